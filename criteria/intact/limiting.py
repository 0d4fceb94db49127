"""The greatest KG at which a set of criteria is met (IS Code A 2.1.7).

Forecasts, which cost little, say where to look. Both ends of every limit are then seen in whole judgments.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from criteria.intact.bracket import Bracket, Verdicts
from criteria.verdicts import Criterion, complies, worst_deciding

_TOLERANCE = 1e-4  # Metres.
_LOW_TOLERANCE = 0.01
_LOW_STEPS = (8, 4)  # Those that are tried below the first that passes.
_STEPS = 24  # From the baseline to the metacentre.
_HIGHEST = 2 * _STEPS
_FORECASTS = 3  # Tries by forecast, at a climb or at closing in, before whole judgments alone go on.


class Limit(NamedTuple):
    """`kg` is None if no height passes. `governing` fails just above it; Below `least` one fails too."""

    kg: float | None
    governing: Criterion | None
    least: float | None = None


class Forecast(NamedTuple):
    """Verdicts that may each be out by the share `doubt` of its limit."""

    verdicts: list[Criterion]
    doubt: float

    @property
    def complies(self) -> bool | None:
        """None if it is too near to tell."""
        worst = worst_deciding(self.verdicts)
        if worst is None or worst.missing or not abs(worst.severity[1]) > self.doubt:
            return None
        return complies(self.verdicts)


Foresee = Callable[[float, bool], Forecast]  # From a KG, and whether rough angles will do.


def greatest_kg(judge: Verdicts, metacentre: float, foresee: Foresee | None = None) -> Limit:
    """Climb from a low KG that passes to the first that fails, and close in from below: the answer itself passes.

    Criteria need not fail for good once they have failed, so a search from above could end on an island.
    `foresee` is to be exact at a KG that has been judged, and better the nearer it is to one.
    """
    step, verdicts = max(metacentre, 0.1) / _STEPS, cache(judge)
    for _ in range(_FORECASTS if foresee else 0):
        with suppress(_MisledError):  # The judgments that showed it make the next forecasts better.
            return _Climb(verdicts, step, foresee).limit()
    return _Climb(verdicts, step, None).limit()


class _MisledError(Exception):
    """A whole judgment has contradicted a forecast."""


class _Climb:
    def __init__(self, verdicts: Verdicts, step: float, foresee: Foresee | None) -> None:
        self._verdicts, self._step, self._foresee = verdicts, step, foresee
        self._seen: dict[float, list[Criterion]] = {}  # At each step of the climb, judged or foreseen.

    def limit(self) -> Limit:
        verdicts, step, half = self._verdicts, self._step, _STEPS // 2
        for first in (*range(half, -1, -1), *range(half + 1, _STEPS)):
            if self._passes(first):
                break
            deciding = [verdict for verdict in verdicts(first * step) if not verdict.advisory]
            self._confirm(not complies(deciding))
            wanting = {verdict.missing for verdict in deciding if not verdict.passed}
            if None not in wanting and (not wanting or wanting & {verdict.missing for verdict in verdicts(0.0)}):
                return Limit(None, worst_deciding(deciding))  # Only an input is wanting, and no KG will supply it.
        else:
            return Limit(None, worst_deciding(verdicts(0.0)))
        last = next((index for index in range(first, _HIGHEST) if not self._passes(index + 1)), None)
        if last is None:
            self._confirm(self._foresee is None)  # That there is no limit is not left to forecasts.
            return Limit(None, None)
        passing, failing = self._closed(last, last + 1, _TOLERANCE)
        return Limit(passing, worst_deciding(verdicts(failing)), self._least(first))

    def _least(self, first: int) -> float | None:
        """A stiff ship rolls quickly, so a low KG may fail the weather criterion."""
        above = first
        for index in [first - 1] if first > _STEPS // 2 else [index for index in _LOW_STEPS if index < first]:
            if not self._passes(index):
                return self._closed(above, index, _LOW_TOLERANCE)[0]
            above = index
        return None

    def _passes(self, index: int) -> bool:
        kg = index * self._step
        if kg not in self._seen:
            forecast = self._foresee(kg, True) if self._foresee else None
            self._seen[kg] = self._verdicts(kg) if forecast is None or forecast.complies is None else forecast.verdicts
        return complies(self._seen[kg])

    def _closed(self, passes: int, fails: int, tolerance: float) -> tuple[float, float]:
        """Between two steps, the KGs either side of the limit."""
        passing, failing = passes * self._step, fails * self._step
        parts = 2 ** max(math.ceil(math.log2(abs(failing - passing) / tolerance)), 0)
        bracket = Bracket(passing, failing, parts, self._seen[passing], self._seen[failing])
        if foresee := self._foresee:
            for _ in range(_FORECASTS):
                if not bracket.is_closed:
                    foreseen = bracket.copy()
                    foreseen.close(lambda kg: foresee(kg, False).verdicts)
                    for number in (foreseen.passing, foreseen.failing):
                        if bracket.passing < number < bracket.failing:
                            bracket.judge(number, self._verdicts)
        bracket.close(self._verdicts)
        passing, failing = bracket.kg(bracket.passing), bracket.kg(bracket.failing)
        self._confirm(complies(self._verdicts(passing)) and not complies(self._verdicts(failing)))
        return passing, failing

    def _confirm(self, holds: bool) -> None:
        if not holds:
            raise _MisledError
