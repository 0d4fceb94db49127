"""The least of a function of azimuth."""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

_SCAN_STEP = 10.0  # Degrees.
_CLOSER_STEPS = 4  # To each scan step, about a trough: two openings may each make their own within it.
_FOLLOWED = 15.0  # Degrees to either side.
_TOLERANCE = 0.02  # Degrees.
_LOST = -1e9  # For minus infinity, which the minimiser cannot subtract.
_ALIKE = 1e-7  # Of the function's own unit: rounding, between the mirror images of a symmetric unit.


def least_around(
    function: Callable[[float], float], prepare: Callable[[list[float]], object] = lambda _: None
) -> float:
    """The azimuth, from 0° to 360°. Each trough of a scan that could hold the least value is followed to its foot.

    The function may have kinks and jumps, so the answer is the least that was seen. Minus infinity ends the search.
    `prepare` is told of each run of azimuths before they are asked for.
    """
    from scipy.optimize import minimize_scalar

    best, least = 0.0, math.inf

    @cache
    def value(azimuth: float) -> float:
        nonlocal best, least
        found = function(azimuth % 360) if least > -math.inf else least
        if found < least - _ALIKE:
            best, least = azimuth % 360, found
        return found if least > -math.inf else 0.0

    def troughs(azimuths: list[float]) -> list[float]:
        """Those between the first and the last, lowest first, without mirror images."""
        if least > -math.inf:
            prepare(list(dict.fromkeys(azimuth % 360 for azimuth in azimuths)))
        values = np.array([value(azimuth % 360) for azimuth in azimuths])
        rows = np.column_stack([values[1:-1], np.sort([values[:-2], values[2:]], axis=0).T])
        kept: list[int] = []
        for index in np.argsort(rows[:, 0].round(6), kind="stable"):
            here, lower, higher = rows[index]
            could_be_least = here <= lower + _ALIKE and higher > here + _ALIKE and here - 2 * (higher - here) <= least
            if could_be_least and not any(np.abs(rows[index] - rows[other]).max() <= _ALIKE for other in kept):
                kept.append(index)
        return [azimuths[index + 1] for index in kept]

    value(0.0)
    closer = _SCAN_STEP / _CLOSER_STEPS
    for coarse in troughs(np.arange(-_SCAN_STEP, 361, _SCAN_STEP).tolist()):
        for fine in troughs((coarse + closer * np.arange(-_CLOSER_STEPS, _CLOSER_STEPS + 1)).tolist()):
            minimize_scalar(value, bounds=(fine - closer, fine + closer), options={"xatol": _TOLERANCE})
    return float(best)


def least_of(function: Callable[[float], float], azimuths: Sequence[float]) -> float:
    """The first of those that are alike, as in a whole search."""
    least = min(map(function, azimuths))
    return next(azimuth for azimuth in azimuths if function(azimuth) <= least + _ALIKE)


def least_near(function: Callable[[float], float], azimuth: float) -> float:
    """The foot of a trough that has moved from `azimuth` by less than 15°; else that azimuth."""
    from scipy.optimize import minimize_scalar

    bounds, options = (azimuth - _FOLLOWED, azimuth + _FOLLOWED), {"xatol": _TOLERANCE}
    foot = minimize_scalar(lambda near: max(function(near % 360), _LOST), bounds=bounds, options=options).x % 360
    return float(foot) if function(foot) < function(azimuth) - _ALIKE else azimuth
