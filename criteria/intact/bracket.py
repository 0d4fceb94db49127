"""Closing in on the KG at which criteria stop being met, by their margins."""

from __future__ import annotations

import copy
import math
from collections.abc import Callable

from criteria.verdicts import ROUNDING, Criterion, complies

Verdicts = Callable[[float], list[Criterion]]  # At a KG.
_Margins = dict[tuple[int, str], float | None]

_PATIENCE = 3  # Guesses that may pass without the bracket being halved.
_STRIDE = 8  # With nothing to guess from, a step is at most so many times the one before.


class Bracket:
    """KGs are numbered from 0, which passes, to `parts`, which fails. So the answer is the same by any path."""

    def __init__(self, passes: float, fails: float, parts: int, first: list[Criterion], last: list[Criterion]) -> None:
        self._passes, self._fails, self._parts = passes, fails, parts
        self.passing, self.failing = 0, parts
        self._before, self._latest = (0, _margins(first)), (parts, _margins(last))

    @property
    def is_closed(self) -> bool:
        """Whether no KG is left between its ends."""
        return self.failing - self.passing <= 1

    def kg(self, number: int) -> float:
        """In metres."""
        return (
            self._fails if number == self._parts else self._passes + (self._fails - self._passes) * number / self._parts
        )

    def copy(self) -> Bracket:
        """One to try things on."""
        return copy.copy(self)

    def judge(self, number: int, verdicts: Verdicts) -> None:
        """Narrow it by one KG."""
        found = verdicts(self.kg(number))
        self.passing, self.failing = (number, self.failing) if complies(found) else (self.passing, number)
        self._before, self._latest = self._latest, (number, _margins(found))

    def close(self, verdicts: Verdicts) -> None:
        """By secants, which fall back on halving: a margin may jump, or have no value."""
        widths = [math.inf] * _PATIENCE
        while not self.is_closed:
            widths.append(self.failing - self.passing)
            latest, middle = self._latest[0], (self.passing + self.failing) // 2
            guess = self._guess() if widths[-1] <= widths[-1 - _PATIENCE] / 2 else None
            if guess is None:
                stride = _STRIDE * abs(latest - self._before[0])
                guess = min(max(middle, latest - stride), latest + stride)
            self.judge(guess, verdicts)

    def _guess(self) -> int | None:
        """The last KG before the first margin runs out."""
        (before, earlier), (latest, margins) = self._before, self._latest
        roots = []
        for key, margin in margins.items():
            other = earlier.get(key)
            if margin is None:
                return None
            if margin == other == 0:  # It stays at its limit for a while, as a peak does at a kink.
                return None
            if other is not None and (slope := (margin - other) / (latest - before)) < 0:
                roots.append(latest - (margin + ROUNDING) / slope)
        root = min(roots, default=math.nan)
        return max(math.floor(root), self.passing + 1) if self.passing <= root < self.failing else None


def _margins(verdicts: list[Criterion]) -> _Margins:
    return {(place, one.id): one.margin for place, one in enumerate(verdicts) if not one.advisory}
