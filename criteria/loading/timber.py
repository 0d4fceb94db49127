"""Whether a timber deck cargo is a full stow: IS Code A 3.3.2, and ICLL regulation 44 for the timber load line."""

from collections.abc import Sequence
from functools import cache
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from hullgeom.booleans import intersection, silhouette
from hullgeom.prisms import block
from hullgeom.solid import Solid
from hydro.vessels.vessel import Vessel

FULL_STOW = 0.9  # Of the well. The rest is left for cranes, and for getting about.
LEAST_STOW = 0.75  # With less there is no doubt that the timber rules do not apply.
LEAST_STOW_DENSITY = 0.1  # t/m³. A stow of the lightest timber has over twice that.
_LEAST_HEIGHT = 1.8  # Metres: the least standard height of a superstructure.
_GUNWALE, _UPRIGHTS = 0.04, 0.3  # On each side: a share of the breadth, and metres.
_AT_THE_END = 0.2  # Of the length: a superstructure that starts within this of an end closes the well.
_OPEN_ENDS = (0.2, 0.1)  # Of the length, aft and forward: where the well ends with no superstructure.
_WIDE = 0.25  # Of the breadth, off the centreline.
_STATIONS = 200

_stations: WeakKeyDictionary[Vessel, list[list[float]]] = WeakKeyDictionary()  # Every condition has the same.


def stowed_share(vessel: Vessel, timber: Sequence[tuple[Solid, float]]) -> float:
    """Of the length between the end superstructures, over which timber stands from side to side.

    Each stack of `timber` comes with its mass, and counts as the box round it.
    """
    import shapely

    blocks = [solid.bounds.tolist() for solid, mass in timber if mass >= LEAST_STOW_DENSITY * solid.volume]
    if vessel not in _stations:
        _stations[vessel] = _stations_of(vessel)

    @cache
    def area_of(numbers: tuple[int, ...]) -> float:
        boxes = [shapely.box(*blocks[number][0][1:], *blocks[number][1][1:]) for number in numbers]
        return float(shapely.union_all(boxes).area)

    stowed, spared = 0, 2 * (_GUNWALE * vessel.measured.breadth + _UPRIGHTS)
    for x, starboard, port in _stations[vessel]:
        if here := tuple(number for number, (low, high) in enumerate(blocks) if low[0] <= x <= high[0]):
            spans, needed = [(blocks[number][0][1], blocks[number][1][1]) for number in here], port - starboard - spared
            stowed += _covered(spans, starboard, port) >= needed and area_of(here) >= _LEAST_HEIGHT * needed
    return stowed / _STATIONS


def _covered(spans: list[tuple[float, float]], start: float, stop: float) -> float:
    """The length from `start` to `stop` that lies in any of the spans."""
    length = 0.0
    for low, high in sorted(spans):
        low, high = max(low, start), min(high, stop)
        if high > low:
            length, start = length + high - low, high
    return length


def _stations_of(vessel: Vessel) -> list[list[float]]:
    """Along the well, wherever there is hull: x, and the y of the starboard side and of the port side."""
    import shapely

    aft, fore = _well(vessel)
    x = aft + (fore - aft) * (np.arange(_STATIONS) + 0.5) / _STATIONS
    rings = map(shapely.get_coordinates, shapely.get_rings(shapely.get_parts(silhouette(vessel.bare_hull, (0, 1)))))
    x0, y0, x1, y1 = np.vstack([np.hstack([ring[:-1], ring[1:]]) for ring in rings]).T
    stations, edges = np.nonzero((np.minimum(x0, x1) <= x[:, None]) & (x[:, None] <= np.maximum(x0, x1)) & (x0 != x1))
    y = y0[edges] + (y1 - y0)[edges] * (x[stations] - x0[edges]) / (x1 - x0)[edges]
    starboard, port = np.full(_STATIONS, np.inf), np.full(_STATIONS, -np.inf)
    np.minimum.at(starboard, stations, y)
    np.maximum.at(port, stations, y)
    return np.column_stack([x, starboard, port])[starboard <= port].tolist()


def _well(vessel: Vessel) -> tuple[float, float]:
    """From the fore end of the poop or deckhouse to the aft end of the forecastle."""
    import shapely

    (aft, _, _), (fore, _, _) = vessel.bare_hull.bounds.tolist()
    length, level = fore - aft, vessel.measured.deck + _LEAST_HEIGHT

    def houses(outline: Any) -> list[tuple[float, float]]:
        """What is longer than a third of the ship is hatches or cargo."""
        parts = shapely.get_parts(outline.intersection(shapely.box(aft, level, fore, level + length)))
        return [part.bounds[::2] for part in parts if part.area and part.bounds[2] - part.bounds[0] < length / 3]

    # Forward, timber goes on past a crane and over a hatch: only what reaches out towards the side ends it.
    side = vessel.bare_hull.origin[1] + _WIDE * vessel.measured.breadth
    outboard = block((aft, side, level), (fore, side + length, level + length))
    reaching = (body for body in vessel.bodies if body.bounds[1, 1] > side and body.bounds[1, 2] > level)
    wide = [part for body in reaching if (part := intersection([body, outboard])).volume]
    forward = shapely.union_all([shapely.Polygon(), vessel.given_profile, *(silhouette(part, (0, 2)) for part in wide)])
    ends = [stop for start, stop in houses(vessel.profile) if start < aft + _AT_THE_END * length]
    starts = [start for start, stop in houses(forward) if stop > fore - _AT_THE_END * length]
    return max(ends, default=aft + _OPEN_ENDS[0] * length), min(starts, default=fore - _OPEN_ENDS[1] * length)
