"""The particulars of `[hull]`, held against the mesh."""

from collections.abc import Iterator

from carena.ship.dimensions import Dimensions
from carena.ship.schema.geometry import HullSection, ParticularsSection
from carena.ship.schema.ship import ShipFile
from criteria.intact.definitions import RULE_LENGTHS
from criteria.open_points import AFLOAT, INTACT, OpenPoint
from hullgeom.messages import sentences, tr
from hydro.hulls.dimensions import sharpest_bilge
from hydro.hulls.doubts import perpendiculars_doubt, siding_words
from hydro.vessels.edge_doubts import OVERHANG, deck_edge_doubt
from hydro.vessels.vessel import Vessel

_LENGTH_MAY_MISS, _DEPTH_MAY_MISS, _BREADTH_MAY_MISS = 0.05, 0.05, 0.02
_ROUNDING = 0.005  # All that a length may miss by, if it crosses one at which rules change.
_SHARP = 25.0  # Degrees. A double chine turns by more at each corner.
_MOST_KEEL_AREA = 0.07  # Of L times B. Table 2.3.4-3 ends at 0.04.
_MOST_TIMBER_GAIN = 0.1  # Of the depth.
_BROAD_SIDING = 0.02  # Of the breadth, to each side and all along the keel.
_GREAT_REPAIR = 0.01  # Of the volume.


def hull_points(file: ShipFile, section: HullSection, vessel: Vessel, sizes: Dimensions) -> Iterator[OpenPoint]:
    """All of them."""
    yield from _mesh(vessel)
    yield from _main_dimensions(file, section, vessel)
    yield from _load_lines(section, vessel)
    yield from keel_area(section, sizes.length * sizes.breadth)
    if section.bilge == "sharp" and (turn := sharpest_bilge(vessel.bare_hull, vessel.hull.midship)) < _SHARP:
        words = tr(
            "The bilge is given as sharp, but the midship section's sharpest corner turns by only {:.0f}°.", turn
        )
        yield OpenPoint("bilge_disagrees", sentences(words, tr('Give bilge = "round".')), bears_on=INTACT)
    if file.type != "drilling_unit" and (doubt := deck_edge_doubt(vessel)):
        mend = tr("Give [hull] deck_edge along the side, from end to end.")
        yield OpenPoint("deck_edge_in_doubt", sentences(doubt, mend), bears_on=AFLOAT)


def disagreement(key: str, given: float, found: float) -> OpenPoint:
    """For the length, the breadth or the depth."""
    words = tr("The {} is given as {:g} m, but the hull's is {:.3f} m. Correct it, or leave it out.", key, given, found)
    return OpenPoint(f"{key}_disagrees", words)


def keel_area(section: ParticularsSection, plan: float) -> Iterator[OpenPoint]:
    """Against the `plan` area of length times breadth."""
    if 0 < _MOST_KEEL_AREA * plan < section.keel_area:
        area, share = section.keel_area, 100 * section.keel_area / plan
        words = tr("The keel_area of {:g} m² is {:.1f} % of length times breadth. Give it in m².", area, share)
        yield OpenPoint("keel_area_disagrees", words, bears_on=INTACT)


def _mesh(vessel: Vessel) -> Iterator[OpenPoint]:
    hull = vessel.hull
    (aft, fore), margin = hull.solid.bounds[:, 0], OVERHANG * hull.solid.extents[0]
    doubt = perpendiculars_doubt(hull.solid, hull.ap, hull.fp)
    if doubt or hull.ap < aft - margin or hull.fp > fore + margin:
        xs = hull.ap, hull.fp, aft, fore
        words = tr("The perpendiculars are at x = {:g} and {:g} m, but the hull runs from {:z.3f} to {:z.3f} m.", *xs)
        yield OpenPoint("perpendiculars_disagree", sentences(words, tr("Correct [hull] ap and fp.")))
    yield from (OpenPoint("hull_in_doubt", words) for words in hull.doubts if words != doubt)
    for repair in hull.repairs:
        if repair.kind == "siding" and repair.edges[..., 1].min() > _BROAD_SIDING * hull.solid.extents[1]:
            yield OpenPoint("hull_in_doubt", siding_words(repair))
    if (changed := sum(repair.volume_bound for repair in hull.repairs)) > _GREAT_REPAIR * hull.solid.volume:
        words = tr("Repairs may have changed the volume by up to {:.3g} m³; `carena inspect` lists them.", changed)
        yield OpenPoint("hull_in_doubt", words)


def _main_dimensions(file: ShipFile, section: HullSection, vessel: Vessel) -> Iterator[OpenPoint]:
    found = vessel.measured
    if section.length:
        derived, (aft, fore) = found.length(section.ap), found.waterline
        least, most = found.length(None), max(derived, fore - aft)
        overall = float(vessel.bare_hull.extents[0])
        if file.type == "drilling_unit" or overall < RULE_LENGTHS[0]:  # They go by the length overall.
            most = max(most, overall)
        nearest = min(max(section.length, least), most)
        crosses = any((section.length >= step) != (nearest >= step) for step in RULE_LENGTHS)
        if abs(section.length / nearest - 1) > (_ROUNDING if crosses else _LENGTH_MAY_MISS):
            yield disagreement("length", section.length, derived)
    least, most = (1 - _BREADTH_MAY_MISS) * found.breadth, (1 + _BREADTH_MAY_MISS) * found.greatest_breadth
    if section.breadth and not least <= section.breadth <= most:
        yield disagreement("breadth", section.breadth, found.breadth)
    least, most = (1 - _DEPTH_MAY_MISS) * found.depth, (1 + _DEPTH_MAY_MISS) * (found.depth + found.step)
    if section.depth and not least <= section.depth <= most:
        depths = section.depth, found.depth
        words = tr("The depth is given as {:g} m, but the deck edge amidships makes it {:.3f} m.", *depths)
        yield OpenPoint("depth_disagrees", sentences(words, tr("Correct it, or give [hull] deck_edge.")))


def _load_lines(section: HullSection, vessel: Vessel) -> Iterator[OpenPoint]:
    bottom, deck = vessel.bare_hull.bounds[0, 2], vessel.measured.deck
    for key in ("load_line", "timber_load_line"):
        draft = getattr(section, key)
        if draft and not bottom < draft < deck:
            words = tr("The {} of {:g} m is not between the keel and the deck, which is at {:.3f} m.", key, draft, deck)
            mend = tr("Give it in metres above the baseline.")
            yield OpenPoint("load_line_disagrees", sentences(words, mend), bears_on=AFLOAT)
            return
    summer, timber = section.load_line, section.timber_load_line
    if summer and timber and (gain := timber - summer) > _MOST_TIMBER_GAIN * vessel.measured.depth:
        words = tr("The timber_load_line is {:.3f} m above the load_line, which is more than it can gain.", gain)
        yield OpenPoint("load_line_disagrees", sentences(words, tr("Correct one of them.")), bears_on=INTACT)
