"""Regulation 9: where a ship lacks a double bottom, and the bottom damage that she must survive there."""

from collections.abc import Sequence
from itertools import accumulate, chain
from operator import or_

import numpy as np

from criteria.damage.factors import is_cargo_space
from criteria.damage.layout import Layout
from criteria.damage.minor import Requirement, leaky_pairs, spans
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.solid import Solid
from hydro.compartments.room import Room
from hydro.flooding.arrangement import SAME_PLACE, distinct, keel_height
from hydro.flooding.spaces import Floodable, bits, mask_of, spread
from hydro.vessels.vessel import Vessel

_TANKS = ("liquid", "void")
_PEAK, _LONGEST_PEAK_TANK = 0.1, 0.2  # Shares of the hull's length, from an end.
_NEAR_THE_WATER = 1.0  # Metres over the deepest waterline. An air pipe that ends higher leaves a tank watertight.
_LARGE_HOLD = 0.3  # Share of the deepest waterplane: notes to 9.9.


def bottom_height(breadth: float, edition: int, *, large_lower_holds: bool) -> float:
    """9.8 and 9.9: how far above the keel line bottom damage reaches."""
    usual = min(max(breadth / 20, 0.76 if edition == 2020 else 0.0), 2.0)
    return max(min(breadth / 10, 3.0), usual) if large_lower_holds else usual


def keel_of(floodable: Floodable) -> float:
    """The z of the keel line."""
    return keel_line(floodable.vessel)


def keel_line(vessel: Vessel) -> float:
    """The z of the keel line, which regulation 2 takes amidships: the baseline, unless the bottom is above that."""
    return max(keel_height(vessel.bare_hull, vessel.hull.midship), 0.0)


def large_lower_holds(floodable: Floodable, breadth: float, deepest: float) -> int:
    """9.9: the cargo spaces that are large within the reach of its higher damage."""
    top = keel_of(floodable) + bottom_height(breadth, 2020, large_lower_holds=True) - 2 * SAME_PLACE
    least = _LARGE_HOLD * floodable.vessel.hull.at_draft(deepest).area
    return mask_of(
        number
        for number, room in enumerate(floodable.rooms)
        if is_cargo_space(room) and len(room.solid.faces) and room.solid.below(Plane((0, 0, 1), top)).area > least
    )


def without_double_bottom(floodable: Floodable, height: float, partial: float, deepest: float) -> int:
    """9.2: the rooms between the peaks that come within `height` of the keel line, and are no double bottom.

    A tank or a void is one if its top is no higher than the `partial` draught, and it is watertight against all
    that is none: notes to 9.2 and 9.6. The set also has each pipe or well that leads up from within that height.
    """
    keel, (stern, bow) = keel_of(floodable), floodable.vessel.hull.solid.bounds[:, 0]

    def is_low(solid: Solid) -> bool:
        return bool(len(solid.faces) and solid.bounds[0, 2] - keel < height - 2 * SAME_PLACE)

    low = {number: room for number, room in enumerate(floodable.rooms) if is_low(room.solid)}
    wetted = [room for room in floodable.rooms if len(room.solid.faces) and room.solid.bounds[0, 2] < partial]

    def is_peak(room: Room) -> bool:
        aft, fore = room.solid.bounds[:, 0]
        share = _LONGEST_PEAK_TANK if room.use in (*_TANKS, None) else _PEAK
        near_stern, near_bow = np.array([fore - stern, bow - aft]) <= share * (bow - stern) + SAME_PLACE
        # A steering gear room may overhang a peak tank, but any other room is a peak only if nothing lies beyond it.
        others = [one.solid.bounds[:, 0] for one in (low.values() if room.use in _TANKS else wetted)]
        is_aftmost = all(its_fore > aft + SAME_PLACE for _, its_fore in others)
        is_foremost = all(its_aft < fore - SAME_PLACE for its_aft, _ in others)
        return bool((near_stern and is_aftmost) or (near_bow and is_foremost))

    def is_double_bottom(number: int) -> bool:
        if not len((room := floodable.rooms[number]).solid.faces):
            return False
        top = max(floodable.rooms[piece].solid.bounds[1, 2] for piece in bits(floodable.body_of(number))) - SAME_PLACE
        if room.use is None:  # Only its height tells it from a lower hold.
            return bool(top - keel <= max(2 * height, (partial - keel) / 2))
        return bool(room.use in _TANKS and top <= partial)

    pairs, pipes = (
        leaky_pairs(floodable, deepest + _NEAR_THE_WATER),
        list(enumerate(floodable.pipes, floodable.first_pipe)),
    )
    asked = {*low, *chain(*pairs), *(room for _, pipe in pipes for room in bits(pipe.rooms))}
    above = spread(mask_of(number for number in asked if not is_double_bottom(number)), pairs)
    above &= ~mask_of(number for number, room in low.items() if is_peak(room))
    return above & mask_of(low) | mask_of(
        number
        for number, (plan, rooms) in pipes
        if rooms & above and not (plan.is_waived or plan.may_lie_low) and is_low(plan.solid)
    )


def regulation_9(
    layout: Layout, parts: Sequence[tuple[float, float]], bare: int, height: float, length: float, *, is_small: bool
) -> Requirement:
    """Damage anywhere in the `parts` of the bottom or under the `bare` rooms, and all lesser damage.

    Its top must be one of the levels. In a small cargo ship it stays between a bare room's bulkheads: notes to 9.6.
    """
    borders, breadth = layout.borders.tolist(), layout.breaches.breadth
    top, fp = keel_of(layout.floodable) + height, layout.floodable.vessel.hull.fp
    reach = sum(floor < top - SAME_PLACE for floor in layout.floors)
    breaches: dict[int, None] = {}
    every_room = layout.floodable.every_room
    for first, last in spans(borders, min(length ** (2 / 3) / 3, 14.5), anywhere=True):
        is_asked = any(aft < borders[last + 1] and fore > borders[first] for aft, fore in parts)
        pieces = layout.pieces.in_slabs(first, last)
        aftmost, foremost = (mask_of(pieces.rooms[pieces.slabs == end].tolist()) for end in (first, last))
        under = bare & mask_of(pieces.rooms.tolist())
        if is_small:  # A pipe or a well stays between the bulkheads of any one room there.
            under &= aftmost & foremost | (~every_room if aftmost & foremost & every_room else 0)
        if not (is_asked or under):
            continue
        width = min(breadth / 6, 10.0 if borders[last + 1] > fp - 0.3 * length else 5.0)
        columns = pieces.rooms, pieces.bands, pieces.least(pieces.least_y), pieces.greatest(pieces.greatest_y)
        runs = [run for run in zip(*(column.tolist() for column in columns), strict=True) if run[1] < reach]
        edges = distinct(np.array([y for run in runs for y in run[2:]])).tolist()
        for start, stop in spans(edges, width, anywhere=True):
            hit = [run for run in runs if run[2] < edges[stop + 1] - SAME_PLACE and run[3] > edges[start] + SAME_PLACE]
            if is_asked or under & mask_of(run[0] for run in hit):
                upward = accumulate((mask_of(run[0] for run in hit if run[1] == band) for band in range(reach)), or_)
                breaches.update(dict.fromkeys(filter(None, upward)))
    return Requirement("bottom_damage", "9.8", tr("s after bottom damage {:.2f} m high", height), 1.0, tuple(breaches))
