"""The particulars of `[booklet]`, held against its tables. Tables bound a ship's size only loosely."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from operator import methodcaller

import numpy as np

from carena.ship.dimensions import Dimensions
from carena.ship.points.hull import keel_area
from carena.ship.schema.booklet import BookletSection
from criteria.open_points import INTACT, OpenPoint
from hullgeom.messages import reworded, sentences, tr
from hydro.tabulated.booklet_table import BookletTable
from hydro.tabulated.ship import TabulatedShip, Upright, at_draft
from hydro.vessels.loading import Weight

_SLENDERNESS = (1.5, 14.0)  # Length over the cube root of the volume.
_BLOCK = (0.15, 1.1)
_MOST_WIDTH_FOR_KM = 25.0  # B² over draught times KM. A box has under 12, and a fine hull about as much.
_LENGTHS_MAY_DIFFER = 0.1
_LEAST_SIDE = 0.8  # Of length times freeboard.
_FINEST = 0.3  # A block coefficient.
_RARE_EDGE = 45.0  # Degrees: the freeboard is then half the breadth.
_HEAVY = 0.02
_STEEPEST_EDGE = 1.5  # Times the angle of a wall-sided ship, with a few degrees more.
_USED = {*Upright._fields, "displacement", "volume", "kn"} - {"waterplane_area", "waterline_length"}
_MOST_FINDINGS = 5
_SAME_KG = 0.005  # Metres.


def disagreements(uprights: Sequence[BookletTable], curves: Sequence[BookletTable], kg: float) -> Iterator[OpenPoint]:
    """What `validate` finds without a hull, in the columns that a verdict rests on. `kg` is that of curves of GZ."""
    from hydro.audit.consistency import check_consistency

    levers = [
        replace(one, values={**one.values, "kn": one["kn"] + kg * np.sin(np.radians(one["heel"]))}) for one in curves
    ]
    findings = check_consistency([*uprights, *levers]).findings
    bearing = [one for one in findings if not one.entries or any(entry.key in _USED for entry in one.entries)]
    for finding in bearing[:_MOST_FINDINGS]:
        fault = reworded(finding.message, methodcaller("rstrip", "."))
        words = tr("In {}, figures disagree with the rest of the tables ({}).", finding.table, fault)
        yield OpenPoint("tables_disagree", sentences(words, tr("Hold them against the booklet.")), bears_on=INTACT)
    for table in curves if kg else ():
        for stated in table["kg"][np.abs(table["kg"] - kg) > _SAME_KG][:1]:
            words = tr("The cross curves are for a KG of {:g} m, but assumed_kg is {:g} m.", stated, kg)
            yield OpenPoint("tables_disagree", sentences(words, tr("Correct it.")), bears_on=INTACT)


def table_points(
    section: BookletSection, tables: TabulatedShip, sizes: Dimensions, masses: list[float]
) -> Iterator[OpenPoint]:
    """At the deepest row of the hydrostatics. `masses` are those of the conditions."""
    level = int(np.abs(tables.hydrostatics.trims).argmin())
    row = Upright(*tables.hydrostatics.values[level][-1].tolist())
    volume, draft = float(tables.hydrostatics.entries[level][-1]) / tables.density, row.draft
    drafts = np.interp(masses, tables.hydrostatics.entries[level], tables.hydrostatics.values[level][:, 0]).tolist()
    length, breadth, depth = sizes.length, sizes.breadth, sizes.depth

    def unfit(key: str, id_: str, given: float) -> OpenPoint:
        return OpenPoint(id_, tr("The {} of {:g} m does not fit the hydrostatics. Give it in metres.", key, given))

    if volume <= 0 or draft <= 0:
        return
    others = [
        row.waterline_length,
        *([tables.perpendiculars[1] - tables.perpendiculars[0]] if tables.perpendiculars else []),
    ]
    is_far = any(
        abs(length / other - 1) > _LENGTHS_MAY_DIFFER * (1 + (other == row.waterline_length))
        for other in others
        if other > 0
    )
    if length and (is_far or not _SLENDERNESS[0] <= length / volume ** (1 / 3) <= _SLENDERNESS[1]):
        yield unfit("length", "length_disagrees", length)
    elif breadth and (
        breadth**2 > _MOST_WIDTH_FOR_KM * draft * row.kmt
        or (length and not _BLOCK[0] <= volume / (length * breadth * draft) <= _BLOCK[1])
    ):
        yield unfit("breadth", "breadth_disagrees", breadth)
    if depth and not 0.7 * draft <= depth <= 6 * draft:
        yield unfit("depth", "depth_disagrees", depth)
    if section.load_line and section.load_line >= (depth or 1.5 * draft):
        yield unfit("load_line", "load_line_disagrees", section.load_line)
    yield from keel_area(section, length * breadth or volume / draft / _FINEST)
    deepest = section.load_line or max(drafts, default=draft)
    longest = length or _SLENDERNESS[1] * volume ** (1 / 3)
    yield from _deck_edge(tables, deepest, sizes)
    yield from _windage(tables, deepest, sizes, longest)


def _deck_edge(tables: TabulatedShip, draft: float, sizes: Dimensions) -> Iterator[OpenPoint]:
    angle = at_draft(tables.deck_edge_angle, draft) or 0.0
    if sizes.breadth and sizes.depth > draft:
        wall_sided = math.degrees(math.atan2(2 * (sizes.depth - draft), sizes.breadth))
        if angle > _STEEPEST_EDGE * wall_sided + 3:
            figures = draft, angle, wall_sided
            words = tr("At {:.2f} m the deck_edge_angle is {:.1f}°, but the freeboard makes it {:.1f}°.", *figures)
            yield OpenPoint("deck_edge_in_doubt", sentences(words, tr("Correct it.")), bears_on=INTACT)
    elif angle > _RARE_EDGE:
        words = tr("At {:.2f} m the deck_edge_angle is {:.1f}°, which needs a very high side.", draft, angle)
        mend = tr("Correct it, or give breadth and depth.")
        yield OpenPoint("deck_edge_in_doubt", sentences(words, mend), bears_on=INTACT)


def _windage(tables: TabulatedShip, draft: float, sizes: Dimensions, longest: float) -> Iterator[OpenPoint]:
    area, centre = at_draft(tables.windage_area, draft), at_draft(tables.windage_z, draft)
    if area is None or centre is None:
        return
    if area < _LEAST_SIDE * (side := (sizes.depth - draft) * sizes.length):
        words = tr("At {:.2f} m the windage_area is {:.1f} m², but the bare side has {:.1f} m².", draft, area, side)
        yield OpenPoint("windage_disagrees", sentences(words, tr("Correct it.")), bears_on=INTACT)
    elif 0 < centre - draft < _LEAST_SIDE * (lowest := area / longest / 2):
        least = draft + lowest
        words = tr("At {:.2f} m the windage_z is {:.2f} m, but its area needs over {:.2f} m.", draft, centre, least)
        yield OpenPoint("windage_disagrees", sentences(words, tr("Give it above the baseline.")), bears_on=INTACT)


def weight_points(weights: Iterable[Weight], condition: str | None) -> Iterator[OpenPoint]:
    """With no hull, only the baseline is known. A skeg or a sonar may hang below it, but is light."""
    listed = list(weights)
    whole = sum(weight.mass for weight in listed)
    for weight in listed:
        if (below := -weight.centre[2]) > 0 and weight.mass > _HEAVY * whole:
            words = tr('The weight "{}" is {:.2f} m below the keel. Correct its centre.', weight.name, below)
            yield OpenPoint("weight_misplaced", words, condition=condition, bears_on=INTACT)
