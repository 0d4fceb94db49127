"""Regulation 12.1 to 12.4: where the collision bulkhead may be, and where the rooms put it."""

from typing import NamedTuple

import numpy as np

from hullgeom.solid import Solid
from hydro.flooding.arrangement import SAME_PLACE, clipped
from hydro.flooding.spaces import Floodable, bits, mask_of, spread


class CollisionBulkhead(NamedTuple):
    """The first watertight bulkhead that is no nearer the bow than `fore_limit`. Each figure is an x.

    `x` is that of its aftmost step or recess, which bounds the `room`. The limits are measured from `reference`.
    """

    x: float
    room: str
    aft_limit: float
    fore_limit: float
    reference: float

    @property
    def is_within_limits(self) -> bool:
        """12.1 and 12.3."""
        return self.x >= self.aft_limit - SAME_PLACE


def distances(length: float) -> tuple[float, float]:
    """12.1: the least and the greatest, from the forward perpendicular. `length` is L."""
    return min(0.05 * length, 10.0), max(0.08 * length, 0.05 * length + 3)


def bulb_allowance(length: float, bulb: float) -> float:
    """12.2: how far before that perpendicular they start, where the hull under water reaches `bulb` beyond it."""
    return min(max(bulb, 0.0) / 2, 0.015 * length, 3.0)


def collision_bulkhead(floodable: Floodable, length: float, deepest: float) -> CollisionBulkhead:
    """Under the lowest point of the deck edge. A wall with a door or any other opening there is none: 12.4."""
    vessel = floodable.vessel
    stem = vessel.measured.waterline[1]  # The fore end of L, wherever the file has its fp.
    reference = stem + bulb_allowance(length, _ends_below(vessel.hull.solid, deepest)[1] - stem)
    fore_limit, aft_limit = (reference - distance for distance in distances(length))
    deck = float(vessel.deck_edge[..., 2].min(initial=vessel.bare_hull.bounds[1, 2])) - SAME_PLACE

    def is_forward(solid: Solid) -> bool:
        limit = fore_limit + SAME_PLACE
        return bool(len(solid.faces)) and solid.bounds[1, 0] > limit and _ends_below(solid, deck)[1] > limit

    forward = mask_of(number for number, room in enumerate(floodable.rooms) if is_forward(room.solid))
    peak = [floodable.rooms[room] for room in bits(spread(forward, _pierced(floodable, deck)))]
    ends = [(_ends_below(room.solid, deck)[0], room.name) for room in peak if len(room.solid.faces)]
    return CollisionBulkhead(*min(ends, default=(-np.inf, "")), aft_limit, fore_limit, reference)


def _pierced(floodable: Floodable, deck: float) -> list[tuple[int, int]]:
    """The pairs of rooms with a way between them under the deck, but for a pipe with a valve."""
    doors = [one for one in floodable.vessel.openings if one.kind == "watertight" and len(one.rooms) == 2]
    pairs = [boundary.rooms for boundary in floodable.boundaries if boundary.opening is None]
    for opening in (*floodable.openings, *doors):
        if opening.points[:, 2].min() >= deck or opening.kind in ("escape_route", "immersion_limit"):
            continue
        rooms = floodable.rooms_behind(opening) if opening in doors else floodable.sides_of(opening)
        pairs += [(rooms[0], rooms[1])] if len(rooms) == 2 else []
    return pairs


def _ends_below(solid: Solid, top: float) -> tuple[float, float]:
    """The least and the greatest x of what is under a height."""
    triangles = solid.triangles
    edges = triangles[triangles[..., 2].min(axis=1) < top][:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2, 3)
    x = clipped(edges[edges[..., 2].min(axis=1) < top], 2, -np.inf, top)[..., 0]
    return float(x.min(initial=np.inf)), float(x.max(initial=-np.inf))
