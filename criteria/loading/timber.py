"""Whether a timber deck cargo is a full stow: IS Code A 3.3.2, and ICLL regulation 44 for the timber load line."""

import math
from collections.abc import Sequence
from functools import cache
from typing import Any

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


def stowed_share(vessel: Vessel, timber: Sequence[tuple[Solid, float]]) -> float:
    """Of the length between the end superstructures, over which timber stands from side to side.

    Each stack of `timber` comes with its mass, and counts as the box round it.
    """
    import shapely

    blocks = [solid.bounds for solid, mass in timber if mass >= LEAST_STOW_DENSITY * solid.volume]
    aft, fore = _well(vessel)
    plan, stowed = silhouette(vessel.bare_hull, (0, 1)), 0
    stations = aft + (fore - aft) * (np.arange(_STATIONS) + 0.5) / _STATIONS
    lines = shapely.linestrings([[(x, plan.bounds[1] - 1), (x, plan.bounds[3] + 1)] for x in stations])

    @cache
    def stacks_of(numbers: tuple[int, ...]) -> Any:
        return shapely.union_all([shapely.box(*blocks[number][0][1:], *blocks[number][1][1:]) for number in numbers])

    width = cache(lambda numbers, starboard, port: _width(stacks_of(numbers), starboard, port))
    for x, (_, starboard, _, port) in zip(
        stations, shapely.bounds(shapely.intersection(plan, lines)).tolist(), strict=True
    ):
        here = tuple(number for number, (low, high) in enumerate(blocks) if low[0] <= x <= high[0])
        if here and not math.isnan(port):
            needed = port - starboard - 2 * (_GUNWALE * vessel.measured.breadth + _UPRIGHTS)
            stowed += width(here, starboard, port) >= needed and stacks_of(here).area >= _LEAST_HEIGHT * needed
    return stowed / _STATIONS


def _width(stacks: Any, starboard: float, port: float) -> float:
    import shapely

    spans = [shapely.box(part.bounds[0], 0, part.bounds[2], 1) for part in shapely.get_parts(stacks)]
    return float(shapely.union_all(spans).intersection(shapely.box(starboard, 0, port, 1)).area)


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
    wide = [part for body in vessel.bodies if (part := intersection([body, outboard])).volume]
    forward = shapely.union_all([shapely.Polygon(), vessel.given_profile, *(silhouette(part, (0, 2)) for part in wide)])
    ends = [stop for start, stop in houses(vessel.profile) if start < aft + _AT_THE_END * length]
    starts = [start for start, stop in houses(forward) if stop > fore - _AT_THE_END * length]
    return max(ends, default=aft + _OPEN_ENDS[0] * length), min(starts, default=fore - _OPEN_ENDS[1] * length)
