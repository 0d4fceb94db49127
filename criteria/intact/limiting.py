"""The greatest KG at which a set of criteria is met (IS Code A 2.1.7).

Forecasts, which cost little, say where to look. Both ends of every limit are then seen in whole judgments.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from criteria.intact.bands import Margins, Scrutiny, doubtful_spans, margins_of
from criteria.intact.bracket import Bracket, Verdicts
from criteria.verdicts import Criterion, complies, worst_deciding

_TOLERANCE = 1e-4  # Metres.
_LOW_TOLERANCE = 0.01
_LOW_STEPS = (8, 4)  # Those that are tried below the first that passes.
_STEPS = 24  # From the baseline to the metacentre.
_HIGHEST = 2 * _STEPS
_FORECASTS = 3  # Tries by forecast, at a climb or at closing in, before whole judgments alone go on.
# How the KGs between those that pass are looked at, in steps: by forecasts, by whole judgments, and finely.
_FORESEEN, _JUDGED, _FINE = Scrutiny(math.inf, 1 / 24, 0.3), Scrutiny(math.inf, 1 / 24, 0.1), Scrutiny(0.3, 1 / 96, 0.1)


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


def greatest_kg(
    judge: Verdicts,
    metacentre: float,
    foresee: Foresee | None = None,
    is_abrupt: Callable[[float], bool] = lambda kg: False,
) -> Limit:
    """Climb from a low KG that passes to the first that fails, and close in from below: the answer itself passes.

    Criteria need not fail for good once they have failed, so a search from above could end on an island.
    `foresee` is to be exact at a KG that has been judged, and better the nearer it is to one.
    If the ship `is_abrupt` at her limit, verdicts may jump with no warning, and the climb is made again, finely.
    """
    step, judged = max(metacentre, 0.1) / _STEPS, _Judged(judge)
    limit = _by_forecasts(judged, step, foresee) if foresee else None
    limit = limit or _Climb(judged, step, None, _JUDGED).limit()
    return _Climb(judged, step, None, _FINE).limit() if limit.kg is not None and is_abrupt(limit.kg) else limit


class _Judged:
    """Whole judgments, each made once. No later climb forgets a KG that has failed."""

    def __init__(self, judge: Verdicts) -> None:
        self._judge = cache(judge)
        self.failures: set[float] = set()

    def __call__(self, kg: float) -> list[Criterion]:
        if not complies(verdicts := self._judge(kg)):
            self.failures.add(kg)
        return verdicts


def _by_forecasts(judged: _Judged, step: float, foresee: Foresee) -> Limit | None:
    for _ in range(_FORECASTS):
        with suppress(_MisledError):  # The judgments that showed it make the next forecasts better.
            return _Climb(judged, step, foresee, _FORESEEN).limit()
    return None


class _MisledError(Exception):
    """A whole judgment has contradicted a forecast."""


class _Climb:
    def __init__(self, verdicts: _Judged, step: float, foresee: Foresee | None, scrutiny: Scrutiny) -> None:
        self._verdicts, self._step, self._foresee = verdicts, step, foresee
        self._scrutiny = scrutiny._replace(widest=scrutiny.widest * step, narrowest=scrutiny.narrowest * step)
        self._seen: dict[float, list[Criterion]] = {}  # By KG, judged or foreseen.
        self._passing: dict[float, Margins] = {}

    def limit(self) -> Limit:
        verdicts, step, half = self._verdicts, self._step, _STEPS // 2
        for first in (*range(half, -1, -1), *range(half + 1, _STEPS)):
            if self._passes(first * step):
                break
            deciding = [verdict for verdict in verdicts(first * step) if not verdict.advisory]
            self._confirm(not complies(deciding))
            wanting = {verdict.missing for verdict in deciding if not verdict.passed}
            if None not in wanting and (not wanting or wanting & {verdict.missing for verdict in verdicts(0.0)}):
                return Limit(None, worst_deciding(deciding))  # Only an input is wanting, and no KG will supply it.
        else:
            return Limit(None, worst_deciding(verdicts(0.0)))
        for index in range(first + 1, _HIGHEST + 1):
            if not self._passes(index * step):
                break
        # A stiff ship rolls quickly, so a low KG may fail the weather criterion.
        for index in [first - 1] if first > half else [index for index in _LOW_STEPS if index < first]:
            if not self._passes(index * step):
                break
        return self._limit_around(first * step)

    def _limit_around(self, start: float) -> Limit:
        """Close in on the nearest failure to each side, and again whenever a look between two passes finds a nearer."""
        while True:
            above, below = self._nearest_failure(start, 1, _TOLERANCE), self._nearest_failure(start, -1, _LOW_TOLERANCE)
            least, greatest = below[0] if below else -math.inf, above[0] if above else math.inf
            if self._passes_throughout(least, greatest):
                break
        if above is None:
            self._confirm(self._foresee is None)  # That there is no limit is not left to forecasts.
            return Limit(None, None)
        return Limit(greatest, worst_deciding(self._verdicts(above[1])), least if below else None)

    def _nearest_failure(self, start: float, way: int, tolerance: float) -> tuple[float, float] | None:
        """The KGs either side of it."""
        onward = sorted((kg for kg in self._seen if way * kg >= way * start), key=lambda kg: way * kg)
        pairs = (pair for pair in pairwise(onward) if pair[1] not in self._passing)
        return next((self._closed(*pair, tolerance) for pair in pairs), None)

    def _passes_throughout(self, least: float, greatest: float) -> bool:
        """As far as can be seen by halving every span that is in doubt."""
        if failures := [kg for kg in self._verdicts.failures if least < kg < greatest]:
            self._confirm(self._passing.keys().isdisjoint(failures))
            for kg in failures:
                self._see(kg, self._verdicts(kg))
            return False
        while spans := doubtful_spans(
            {kg: margins for kg, margins in self._passing.items() if least <= kg <= greatest}, self._scrutiny
        ):
            if not all(self._passes((low + high) / 2) for low, high in spans):
                return False
        return True

    def _passes(self, kg: float) -> bool:
        if kg not in self._seen:
            forecast = self._foresee(kg, True) if self._foresee and kg not in self._verdicts.failures else None
            self._see(kg, self._verdicts(kg) if forecast is None or forecast.complies is None else forecast.verdicts)
        return kg in self._passing

    def _see(self, kg: float, verdicts: list[Criterion]) -> None:
        self._seen[kg] = verdicts
        if complies(verdicts):
            self._passing[kg] = margins_of(verdicts)

    def _closed(self, passing: float, failing: float, tolerance: float) -> tuple[float, float]:
        """Between two KGs that have been seen, those either side of the limit."""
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
        for kg in (passing, failing):
            self._see(kg, self._verdicts(kg))
        return passing, failing

    def _confirm(self, holds: bool) -> None:
        if not holds:
            raise _MisledError
