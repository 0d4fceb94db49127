"""Where the trim leaps to a balance that no ship gets to by heeling, so that her range ends.

The solver takes each heel by itself, from the upright trim. So it may find a balance nearer to that trim than the
ship now lies, or one towards the other end when she has gone over on the first.
"""

import math
from collections.abc import Callable, Iterator
from itertools import pairwise

from hydro.floating.closing import ANGLE_TOLERANCE, CLEAR_OF_GAP

Trims = Callable[[list[float]], list[float]]  # Degrees of pitch from that of the upright ship, at some heels.
# That at the second of two heels, for a ship that keeps all the buoyancy which she has at the first.
Unbroken = Callable[[float, float], float]

_LEAP = 5.0  # Degrees of pitch.
_CUTS = 8


def first_leap(trims: Trims, heels: list[float], unbroken: Unbroken) -> tuple[float, float] | None:
    """The heels either side of the first leap back towards the upright trim or beyond it, or of a gap on the way.

    A ship does fall further from that trim. Where she loses buoyancy she may fall either way, unless it is the leap
    itself that floods her.
    """
    for heel, next_heel in _jumps(trims, heels):
        aside = math.copysign(CLEAR_OF_GAP, next_heel - heel)  # At the jump itself, rounding picks either balance.
        before, beyond = trims([heel - aside, next_heel + aside])
        if math.isnan(beyond - before):
            return heel, next_heel
        if before * (beyond - before) < 0 and not abs(unbroken(heel - aside, next_heel + aside) - before) <= _LEAP:
            return heel, next_heel
    return None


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
