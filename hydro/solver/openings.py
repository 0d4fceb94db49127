"""The heights of openings above the water, at one attitude."""

import math
from typing import NamedTuple

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.kernel.clip import dot, reach
from hullgeom.kernel.compiled import subroutine
from hydro.solver.balance import Balance, Body

ENDS_THE_RANGE, WEATHERTIGHT, KINDS = 0, 1, 4  # Points of the first kind end the curve where they go under.
WATCHED = KINDS  # Points that end no curve, but of which it is asked whether they might have.
UNUSED = -1


class Points(NamedTuple):
    """The corners of all openings, and which openings count in the flooding at hand."""

    places: Floats
    openings: Ints
    kinds: Ints
    counted: Bools


@subroutine
def lowest_of(points: Points, kind: int, state: Balance, level: float) -> tuple[float, int]:
    """The clearance and the number of the lowest opening of a kind that counts."""
    least, opening = math.inf, UNUSED
    for point in range(len(points.places)):
        if points.kinds[point] == kind and points.counted[points.openings[point]]:
            height = dot(state.frame.up, points.places[point]) - level
            if height < least:
                least, opening = height, points.openings[point]
    return least, opening


@subroutine
def mark_immersed(points: Points, state: Balance, level: float, immersed: Bools) -> None:
    """Every opening that has a corner under water, whether it counts or not."""
    for point in range(len(points.places)):
        if dot(state.frame.up, points.places[point]) - level <= 0:
            immersed[points.openings[point]] = True


@subroutine
def lowest_unclosed(body: Body, points: Points, state: Balance) -> tuple[float, float]:
    """The clearance of the lowest opening that ends the range, and its rise for a radian of heel."""
    sea, least, rate = body.spaces.groups[0], math.inf, 0.0
    for point in range(len(points.places)):
        if points.kinds[point] == ENDS_THE_RANGE and points.counted[points.openings[point]]:
            place = points.places[point]
            height = dot(state.frame.up, place) - sea.level
            if height < least:
                least, rate = height, dot(state.frame.port, place) - dot(state.frame.port, sea.pivot)
    return least, rate


@subroutine
def clearance_within(body: Body, points: Points, state: Balance, turn: float) -> tuple[float, float]:
    """The least that an opening which ends the range can have within a `turn` of heel; and that of a watched point.

    The ship turns about her centre of flotation, which may leap to either side, as when one hull of two lifts.
    """
    sea, least, watched = body.spaces.groups[0], math.inf, math.inf
    furthest = abs(dot(state.frame.port, sea.centre)) + reach(sea.half_extents, state.frame.port)
    for point in range(len(points.places)):
        kind = points.kinds[point]
        if kind == WATCHED or (kind == ENDS_THE_RANGE and points.counted[points.openings[point]]):
            arm = abs(dot(state.frame.port, points.places[point])) + furthest
            height = dot(state.frame.up, points.places[point]) - sea.level - arm * turn
            least, watched = (least, min(watched, height)) if kind == WATCHED else (min(least, height), watched)
    return least, watched
