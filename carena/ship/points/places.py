"""Openings, marks and weights, held against where the ship is."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from carena.ship.conditions import Condition
from carena.ship.schema.loading import WeightSection
from criteria.open_points import AFLOAT, INTACT, LOADED, OpenPoint
from hullgeom.arrays import Floats
from hullgeom.booleans import silhouette
from hullgeom.messages import sentences, tr
from hydro.vessels.loading import Weight
from hydro.vessels.vessel import Vessel

_TALLEST_VENT = 5.0  # Metres, or half the breadth if that is more. ICLL 19 leaves a vent open from 4.5 m up.
_BESIDE = 0.1  # Of the breadth: a bridge wing or a fender that is not modelled.
_STANDS_HIGH, _HEAVY = 1.5, 0.02  # Metres above the outline, and a share of the displacement.
_OVERHANG = 0.03  # Of a block's plan: the corners of a box, where the deck narrows.
_HAIR = 0.01  # Metres.


def opening_points(vessel: Vessel) -> Iterator[OpenPoint]:
    """An opening that is too high, or joins two rooms that are elsewhere, would never be found under water."""
    box, breadth = _box_round(vessel), vessel.bare_hull.extents[1]
    tallest = max(_TALLEST_VENT, breadth / 2)
    for opening in vessel.openings:
        if opening.kind == "watertight" and opening.head is None:
            continue
        above = max(z - top_at(vessel.profile, x, _BESIDE * breadth) for x, _, z in opening.points.tolist())
        beside = _outside(opening.points[:, :2], box[:, :2])
        joined = [vessel.rooms[name].solid.bounds for name in opening.rooms if name in vessel.rooms]
        apart = min(_outside(opening.points, bounds) for bounds in joined) if len(joined) == 2 else 0.0
        id_, name, mend = "opening_misplaced", opening.name, tr("Correct its place.")
        if beside > _BESIDE * breadth:
            words = tr('The opening "{}" is {:.1f} m outside the ship.', name, beside)
        elif above > tallest:
            id_ = id_ if above > 2 * tallest else "opening_unsupported"  # It may be on a funnel or a mast.
            words = tr('The opening "{}" is {:.1f} m above the ship.', name, above)
            mend = tr("Correct its place, or model what it stands on.")
        elif apart > _BESIDE * breadth:
            words = tr('The opening "{}" is {:.1f} m from the rooms that it joins.', name, apart)
            mend = tr("Correct its place, or give one room.")
        else:
            continue
        yield OpenPoint(id_, sentences(words, mend), bears_on=AFLOAT)


def mark_points(vessel: Vessel) -> Iterator[OpenPoint]:
    """Marks are read only in an inclining test."""
    (low, high), (_, breadth, height) = vessel.bare_hull.bounds, vessel.bare_hull.extents
    for mark in vessel.marks:
        beside = _outside(np.array([[mark.x, mark.y]]), np.array([low[:2], high[:2]]))
        if beside > _BESIDE * breadth or not min(low[2], 0.0) - height / 4 <= mark.base <= high[2]:
            words = tr('The mark "{}" is not on the hull. Correct its x, y or base.', mark.name)
            yield OpenPoint("mark_misplaced", words, bears_on=frozenset({"incline"}))


def profile_points(vessel: Vessel) -> Iterator[OpenPoint]:
    """A profile that reaches below the keel would move the centre of the underwater area."""
    if vessel.given_profile is None:
        return
    (aft, low, fore, high), box = vessel.given_profile.bounds, _box_round(vessel)
    length, _, height = box[1] - box[0]
    if max(box[0, 0] - aft, fore - box[1, 0]) > length / 2 or low < box[0, 2] - height or high > box[1, 2] + 2 * length:
        words = tr("The [windage] profile reaches far beyond the ship. Give it in metres, in the ship's axes.")
        yield OpenPoint("windage_disagrees", words, bears_on=AFLOAT)


def weight_points(vessel: Vessel, weights: Iterable[Weight], condition: str | None) -> Iterator[OpenPoint]:
    """A crane may hold its load beyond the side, but nothing hangs under the keel."""
    box, breadth = _box_round(vessel), vessel.bare_hull.extents[1]
    for weight in weights:
        below, beside = box[0, 2] - weight.centre[2], _outside(np.array([weight.centre[:2]]), box[:, :2])
        if below > _HAIR:
            words = tr('The weight "{}" is {:.2f} m below the keel. Correct its centre.', weight.name, below)
        elif beside > breadth / 2 and weight.remark != "suspended":
            words = tr('The weight "{}" is {:.1f} m outside the ship. Correct its centre.', weight.name, beside)
        else:
            continue
        yield OpenPoint("weight_misplaced", words, condition=condition, bears_on=LOADED)


def load_place_points(vessel: Vessel, condition: Condition) -> Iterator[OpenPoint]:
    """Entries that give two places, and heavy ones that stand on deck with no shape for the wind."""
    import shapely

    section = condition.section
    strays = [entry.name for entry in section.weights if _is_astray(entry, vessel)]
    for cargo in section.deck_cargo:
        if cargo.at and _outside(np.array([cargo.at]), np.transpose([cargo.x, cargo.y, cargo.z])) > _HAIR:
            strays.append(cargo.name)
    for grain in section.grain:
        if grain.at and grain.room and _outside(np.array([grain.at]), vessel.rooms[grain.room].solid.bounds) > _HAIR:
            strays.append(grain.name or grain.room)
    for name in strays:
        words = tr('The centre of "{}" is not where the rest of its entry puts it. Correct one of them.', name)
        yield OpenPoint("weight_misplaced", words, condition=section.name, bears_on=LOADED)
    for load in condition.deck_loads:
        plan = silhouette(load.solid, (0, 1)) if load.buoyancy else None
        if plan and (beyond := plan.difference(silhouette(vessel.hull.solid, (0, 1))).area / plan.area) > _OVERHANG:
            words = tr('{:.0f} % of "{}" is beyond the ship\'s side, and would float there.', 100 * beyond, load.name)
            words = sentences(words, tr("Correct its place."))
            yield OpenPoint("weight_misplaced", words, condition=section.name, bears_on=INTACT)
    outline = shapely.union_all([vessel.profile, *(load.profile for load in condition.deck_loads)])
    unseen = [
        entry
        for entry in section.weights
        if entry.at and entry.mass > 0 and not entry.suspended_from
        if entry.at[2] > top_at(outline, entry.at[0], _STANDS_HIGH) + _STANDS_HIGH
    ]
    if sum(entry.mass for entry in unseen) > _HEAVY * condition.mass:
        name = max(unseen, key=lambda entry: entry.mass).name
        words = tr('"{}" stands above the ship\'s outline, and catches no wind. Give it as deck_cargo.', name)
        yield OpenPoint("weight_without_windage", words, condition=section.name, bears_on=INTACT)


def _is_astray(entry: WeightSection, vessel: Vessel) -> bool:
    """A hanging load that is below its hook, as it should be, may give both places."""
    if entry.suspended_from is None:
        return False
    room = vessel.rooms.get(entry.room or "")
    own = entry.at or (room.solid.centre if room else None)
    return own is not None and own[2] > entry.suspended_from[2]


def _box_round(vessel: Vessel) -> Floats:
    corners = np.concatenate([body.bounds for body in vessel.bodies])
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _outside(points: Floats, box: Floats) -> float:
    """By how much the furthest point is beyond a box; negative if all are within it."""
    return float(np.maximum(box[0] - points, points - box[1]).max())


def top_at(outline: Any, x: float, reach: float) -> float:
    """The highest point of a side outline within `reach` of `x`, or of its nearer end."""
    import shapely

    aft, low, fore, high = outline.bounds
    x = min(max(x, aft), fore)
    near = outline.intersection(shapely.box(x - reach, low - 1, x + reach, high + 1))
    return float(high if near.is_empty else near.bounds[3])
