"""Where a ship that is heeled further goes over on one end, though a balance is left towards the other.

The solver gives that balance, as it takes each heel by itself. No ship gets there by heeling, so her range ends.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise

from hydro.floating.closing import CLEAR_OF_GAP, Sample, close_in

Trims = Callable[[list[float]], list[float]]  # Degrees of pitch from that of the upright ship, at some heels.

_LEAP = 5.0  # Degrees of pitch.


def first_leap(trims: Trims, heels: list[float], breaks: Sequence[float]) -> tuple[float, float] | None:
    """The heels either side of where the trim first leaps from one end to the other, or into a gap on its way.

    At one of the `breaks` the ship loses buoyancy, and may well fall the other way.
    """
    for (heel, trim), (next_heel, next_trim) in pairwise(zip(heels, trims(heels), strict=True)):
        if trim * next_trim < 0 and abs(next_trim - trim) > _LEAP:
            inside, outside = _where_it_turns(
                trims, Sample(heel, trim, math.nan), Sample(next_heel, next_trim, math.nan)
            )
            at_a_break = any(abs(step - inside.heel) < CLEAR_OF_GAP for step in breaks)
            if math.isnan(outside.value) or (abs(outside.value - inside.value) > _LEAP and not at_a_break):
                return inside.heel, outside.heel
    return None


def _where_it_turns(trims: Trims, inside: Sample, outside: Sample) -> tuple[Sample, Sample]:
    def probe(heels: list[float]) -> list[Sample]:
        return [Sample(heel, trim, math.nan) for heel, trim in zip(heels, trims(heels), strict=True)]

    end = math.copysign(1, inside.value)
    return close_in(probe, inside, outside, lambda sample: (end * sample.value, math.nan))
