"""The lengths, draughts and trims of `[subdivision]`, held against the hull and its loading."""

from collections.abc import Iterable, Iterator

from carena.jobs.flooding.assessing import breadth_of, displacements_of, filed_limit, filed_of
from carena.ship.conditions import lightship_of
from carena.ship.model import Ship
from carena.ship.schema.damage import SubdivisionSection
from criteria.damage.factors import DRAFT_WORDS
from criteria.damage.filed import is_covered
from criteria.damage.probability import HIGHEST_ABOVE_WATER
from criteria.open_points import OpenPoint
from hullgeom.booleans import intersection
from hullgeom.messages import sentences, tr
from hullgeom.prisms import half_space
from hydro.floating.body import SEA_WATER
from hydro.hulls.upright import draft_and_trim, metacentre

_TERMINALS_MAY_MISS = 0.01  # Of the hull's length, at both ends together.
_BREADTH_MAY_MISS = 0.02
_DRAFT_MAY_MISS = 0.01  # Metres.
_TROPICAL = 1.03  # Of the summer displacement: a 48th of the draught more, and some rounding.
_LIGHTEST, _LOADED = 0.1, 0.9  # Of the deepest displacement: the least that a ship weighs, and the most when empty.
_LIGHTSHIP_MAY_MISS = 0.02
_IN_BALLAST = 0.85  # Of the deepest displacement: a heavier condition says nothing of the light draught.
_LIGHT_MAY_MISS = 0.9  # Of the lightest condition's displacement.
_LIKELY_LIGHT = 1 / 3  # Of the deepest displacement: even a large tanker in ballast has this.
_IN_SERVICE = 0.95  # Of the light draught.
_MOST_TRIM = 0.05  # Of L.


def length_points(ship: Ship, section: SubdivisionSection) -> Iterator[OpenPoint]:
    """The terminals, the zones and the parts with bottom damage."""
    hull = ship.hull.solid
    stern, bow = hull.bounds[:, 0].tolist()
    aft, fore = section.terminals or (stern, bow)
    slack = _TERMINALS_MAY_MISS * (bow - stern)
    if abs(aft - stern) + abs(fore - bow) > slack:
        # Regulation 2.1 leaves out what no breach can reach.
        top = ship.hull.waterplane((section.deepest.draft or 0.0) + HIGHEST_ABOVE_WATER)
        low = intersection([hull, half_space(top, hull.bounds)]).bounds[:, 0]
        if abs(aft - low[0]) + abs(fore - low[1]) > slack:
            ends = aft, fore, stern, bow
            words = tr("The terminals are at x = {:g} and {:g} m, and the hull ends at {:z.3f} and {:z.3f} m.", *ends)
            yield OpenPoint("terminals_disagree", sentences(words, tr("Correct them, or leave them out.")))
    if outside := [x for x in section.zones or () if not aft - slack <= x <= fore + slack]:
        words = tr("The zone limit at x = {:g} m is outside the terminals, and is not used.", outside[0])
        yield OpenPoint("unused_zone_limit", sentences(words, tr("Correct [subdivision] zones.")))
    for start, stop in section.bottom_damage if isinstance(section.bottom_damage, list) else ():
        if stop <= stern or start >= bow:
            words = tr("The bottom damage from x = {:g} to {:g} m misses the hull.", start, stop)
            yield OpenPoint("unused_bottom_damage", sentences(words, tr("Correct [subdivision] bottom_damage.")))


def breadth_points(ship: Ship, section: SubdivisionSection) -> Iterator[OpenPoint]:
    """Regulation 2.8."""
    given, measured = breadth_of(ship, section.deepest.draft or 0.0)
    if abs(given - measured) > _BREADTH_MAY_MISS * measured:
        words = tr("The breadth of [subdivision] is {:g} m, but the hull's is {:.3f} m.", given, measured)
        yield OpenPoint("subdivision_breadth_disagrees", sentences(words, tr("Correct it, or leave it out.")))


def draft_points(ship: Ship, section: SubdivisionSection) -> Iterator[OpenPoint]:
    """Regulations 2.10 and 2.11."""
    deepest, light = section.deepest.draft or 0.0, section.light.draft or 0.0
    most, least = (SEA_WATER * ship.hull.at_draft(draft).volume for draft in (deepest, light))
    load_line = ship.file.hull and ship.file.hull.load_line
    if load_line and deepest < load_line - _DRAFT_MAY_MISS:
        words = tr(
            "The deepest draught of [subdivision] is {:g} m, and the load line is at {:g} m.", deepest, load_line
        )
        yield OpenPoint("deepest_draft_disagrees", sentences(words, tr("Make them agree.")))
    masses = displacements_of(ship)
    for name, mass in () if load_line else masses.items():
        if mass > _TROPICAL * most:
            words = tr(
                'The condition "{}" displaces {:.1f} t, and the deepest draught only {:.1f} t.', name, mass, most
            )
            remedy = tr("Give the load line as the deepest draught.")
            yield OpenPoint("deepest_draft_disagrees", sentences(words, remedy))
    lightship = sum(weight.mass for weight in lightship_of(ship.file, ship.vessel))
    # A file may give the whole loaded ship as its lightship.
    has_lightship = _LIGHTEST * most < lightship < _LOADED * most
    empty = lightship if has_lightship else _LIGHTEST * most
    least = max(least, SEA_WATER * ship.hull.at_draft(light, trim=section.light.trim).volume)
    displaces = tr("At the light draught of {:g} m the ship displaces {:.1f} t", light, least)
    if least < (1 - _LIGHTSHIP_MAY_MISS) * empty:
        words = displaces + tr(", less than she can weigh empty.")
        yield OpenPoint("light_draft_disagrees", sentences(words, tr("Give the lightest draught in service.")))
        return
    lightest = min(masses.values(), default=most)
    is_listed = lightest < _IN_BALLAST * most
    if least < (_LIGHT_MAY_MISS * lightest if is_listed else 0.0 if has_lightship else _LIKELY_LIGHT * most):
        words = displaces + tr(", and no condition is near that.")
        remedy = tr("Give the lightest draught in service, or add its condition.")
        yield OpenPoint("light_draft_unsupported", sentences(words, remedy))


def trim_points(ship: Ship, section: SubdivisionSection) -> Iterator[OpenPoint]:
    """Regulation 7.2, and the notes to 5-1.4."""
    length = ship.dimensions.length
    for name in ("deepest", "partial"):
        if not is_covered(0.0, filed_of(ship)[name].trims, length):
            words = tr("The {} draught is not worked out at level trim, as regulation 7.2 asks.", DRAFT_WORDS[name])
            yield OpenPoint("no_level_trim", sentences(words, tr("Add 0 to [subdivision] trims.")))
    greatest = max((trim for one in filed_of(ship).values() for trim in one.trims), key=abs)
    if abs(greatest) > _MOST_TRIM * length:
        words = tr("A trim of {:g} m is {:.0%} of the ship's length.", greatest, abs(greatest) / length)
        yield OpenPoint("unlikely_trim", sentences(words, tr("Correct it in [subdivision].")))


def uncovered_trim_points(ship: Ship, conditions: Iterable[str]) -> Iterator[OpenPoint]:
    """Regulation 7.2: the index is needed at every trim in service. Lighter conditions are temporary ones."""
    limit = filed_limit(ship)
    for name in conditions:
        if plane := ship.afloat(name).curve.body.at_heel(0.0).waterplane:
            draft, trim = draft_and_trim(ship.hull, plane)
            if draft >= _IN_SERVICE * limit.drafts[0] and not limit.covers(draft, trim):
                words = tr('The condition "{}" has a trim of {:.2f} m', name, trim)
                words += tr(", over 0.5 % of L from any that is worked out.")
                yield OpenPoint("trim_not_covered", sentences(words, tr("Add one to [subdivision] trims.")))


def kg_points(ship: Ship) -> Iterator[OpenPoint]:
    """No ship that these rules are for has her centre of gravity so low."""
    for name, given in reversed(filed_of(ship).items()):
        kb = ship.hull.at_draft(given.draft).centre[2]
        kg = given.kg if given.gm is None else metacentre(ship.hull, given.draft, 0.0) - given.gm
        if kg < kb:
            draft = DRAFT_WORDS[name]
            words = tr(
                "At the {} draught KG is {:.3f} m, which is below the centre of buoyancy, at {:.3f} m.", draft, kg, kb
            )
            yield OpenPoint("unlikely_kg", sentences(words, tr("Correct its kg or gm in [subdivision].")))
