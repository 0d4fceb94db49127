"""Closing in on where a quantity stops being positive, on curves that have kinks, jumps and ends."""

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

ANGLE_TOLERANCE = 1e-7  # Degrees.
# Degrees. Within some 1e-6° of a plunge, rounding decides whether a balance is found. A curve ends this far short.
CLEAR_OF_GAP = 1e-3
# By how much a guess may miss, over the square of the bracket in degrees. They set the pace, and not the answer.
_CUBIC_MISS, _CHORD_MISS = 1e-3, 0.02
_CUTS = 8  # Each call of the solver costs far more than a heel in it.


class Sample(NamedTuple):
    """A quantity at a heel in degrees, and its slope a radian. Either may be NaN."""

    heel: float
    value: float
    slope: float


Probe = Callable[[list[float]], list[Sample]]
Margin = Callable[[Sample], tuple[float, float]]  # What is positive on the near side of a search, and its slope.


def first_not_positive(probe: Probe, samples: Iterable[Sample]) -> tuple[Sample, Sample] | None:
    """Just before and after the value first stops being positive; both are the first sample if that is not."""
    before = None
    for sample in samples:
        if not sample.value > 0:
            return close_in(probe, before or sample, sample, lambda one: (one.value, one.slope))
        before = sample
    return None


def close_in(
    probe: Probe, inside: Sample, outside: Sample, margin: Margin, tolerance: float = ANGLE_TOLERANCE
) -> tuple[Sample, Sample]:
    """The samples either side of where the margin stops being positive.

    Each round tries a heel to either side of a guess. After a miss, or with nothing to guess from, the bracket is
    cut in eight as well, so that it closes whatever the curve does.
    """
    missed = False
    while (width := abs(span := outside.heel - inside.heel)) > tolerance:
        guess, miss = _guess(margin(inside), margin(outside), math.radians(span))
        aside = max(miss * width, 0.4 * ANGLE_TOLERANCE / width)
        shares = [share for share in (guess - aside, guess + aside) if 0 < share < 1]
        if missed or not shares:
            shares = sorted({*shares, *(cut / _CUTS for cut in range(1, _CUTS))})
        for sample in probe([inside.heel + share * span for share in shares]):
            if not margin(sample)[0] > 0:
                outside = sample
                break
            inside = sample
        missed = abs(outside.heel - inside.heel) > min(2.5 * aside, 0.5) * width
    return inside, outside


def _guess(inside: tuple[float, float], outside: tuple[float, float], span: float) -> tuple[float, float]:
    """The share of the way at which the margin is zero, or NaN; and how far such a guess may miss."""
    if not inside[0] > 0 >= outside[0]:
        return math.nan, 0.0
    rise = outside[0] - inside[0]
    first, last = inside[1] * span / rise, outside[1] * span / rise
    share = chord = -inside[0] / rise
    if not (0 < first < 3 and 0 < last < 3):  # Within these the cubic through both ends has a single root.
        return chord, _CHORD_MISS
    square, cube = 3 - 2 * first - last, first + last - 2
    for _ in range(3):
        slope = first + share * (2 * square + 3 * cube * share)
        share = min(max(share - (share * (first + share * (square + cube * share)) - chord) / slope, 0.0), 1.0)
    return share, _CUBIC_MISS
