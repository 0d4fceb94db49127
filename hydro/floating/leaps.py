"""Where the trim leaps to a balance that no ship gets to by heeling, so that her range ends.

The solver takes each heel by itself, from the upright trim. So it may find a balance nearer to that trim than the
ship now lies, or one towards the other end when she has gone over on the first.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

import numpy as np

from hydro.floating.body import FloatingBody
from hydro.floating.closing import ANGLE_TOLERANCE, CLEAR_OF_GAP

Trims = Callable[[list[float]], list[float]]  # Degrees of pitch from that of the upright ship, at some heels.

_LEAP = 5.0  # Degrees of pitch.
_CUTS = 8


def first_leap(
    trims: Trims, heels: list[float], body_at: Callable[[float], FloatingBody]
) -> tuple[float, float] | None:
    """The heels either side of the first jump in trim that is no plain fall, or of a gap on the way.

    A fall leads further from the upright trim, unless she loses buoyancy there.
    """
    for heel, next_heel in _jumps(trims, heels):
        aside = math.copysign(CLEAR_OF_GAP, next_heel - heel)  # At the jump itself, rounding picks either balance.
        before, beyond = trims([heel - aside, next_heel + aside])
        whole, body = body_at(heel - aside), body_at(next_heel + aside)
        # Buoyancy that is lost only once she has leapt is no cause of the leap.
        unbroken = whole.at_heels([next_heel + aside]).pitch[0] - whole._start_pitch
        is_back = before * (beyond - before) < 0 and not abs(unbroken - before) <= _LEAP
        if math.isnan(beyond - before) or is_back or not _falls(body, next_heel + aside, before, beyond):
            return heel, next_heel
    return None


def _falls(body: FloatingBody, heel: float, trim: float, to: float) -> bool:
    """Whether the ship, let go at one trim, turns towards another and stops there."""
    let_go = body._starting_at(body._start_pitch + trim)
    held = let_go.at_heels([heel], fixed_trim=True)._states[0]
    axis, up = np.array([*body._axis, 0.0]), held["up"]
    bow_down = (held["gravity"] - held["buoyancy"]) @ (axis - (axis @ up) * up)
    stops = let_go.at_heels([heel]).pitch[0] - body._start_pitch
    return bool(bow_down * (to - trim) > 0 and abs(stops - to) <= _LEAP)


def _jumps(trims: Trims, heels: list[float]) -> Iterator[tuple[float, float]]:
    """The heels either side of each jump in trim, and of the start of each gap."""
    for (heel, trim), (next_heel, next_trim) in pairwise(zip(heels, trims(heels), strict=True)):
        if math.isnan(trim) or abs(next_trim - trim) <= _LEAP:
            continue
        if abs(next_heel - heel) <= ANGLE_TOLERANCE:
            yield heel, next_heel
        else:
            between = (heel + (next_heel - heel) * cut / _CUTS for cut in range(1, _CUTS))
            yield from _jumps(trims, [heel, *between, next_heel])
