"""Which layouts to try. They are tried one after another, so the order depends on the seed alone.

A has steps and several peaks along each wall, and ridges along which neighbours must move together. So each round
scans the walls one by one, climbs with scipy's COBYQA, and steps to the brink of whatever stopped that. What is left of
the budget goes to scipy's differential evolution.
"""

from __future__ import annotations

import contextlib
import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any

import numpy as np

from carena.jobs.optimise.travel import Travel
from carena.jobs.optimise.trials import Standing
from hullgeom.arrays import Floats

_Layout = tuple[int, ...]  # The number of each wall's place.
_Aim = Callable[[Standing], float]

_SCANNED = 5  # Places of a wall, in one scan.
_CLIMB, _BRINK, _BREED = 10, 6, 40  # Runs to each wall, at most, in a round.
_FIRST_RADIUS, _LAST_RADIUS = 0.125, 0.002  # Shares of a wall's travel.
_POPULATION = 3  # To each wall.
_REJECTED, _WORST = 0.005, 10.0  # What a layout with no figures is taken to lose: to a model, and to a population.
_TIE = 0.01  # The weight of A beside a shortfall.
_IDLE_ROUNDS = 3


class _SpentError(Exception):
    """The runs that were allowed are used up."""


def _allowed_first(standing: Standing) -> tuple[float, ...]:
    return standing.breach, standing.failed, standing.loss


def _loss(standing: Standing) -> float:
    return standing.loss + standing.failed


def _shortfall(standing: Standing) -> float:
    """It leads towards the criteria that the given ship fails, whatever that costs of A."""
    return standing.shortfall + _TIE * standing.loss


class Search:
    """`judge` is asked once about each layout, and never about walls that crowd each other."""

    def __init__(
        self, travel: Travel, homes: Sequence[float], given: Standing, judge: Callable[[Sequence[float]], Standing]
    ) -> None:
        self._travel, self._judge = travel, judge
        self._lasts = np.array([len(its) - 1 for its in travel.places])
        pairs = zip(travel.places, homes, strict=True)
        self._start = tuple(int(np.abs(np.subtract(its, home)).argmin()) for its, home in pairs)
        self._known = {self._start: given} if self._places(self._start) == list(homes) else {}
        self._runs = self._allowed = 1

    def run(self, budget: int, seed: int) -> None:
        """Until the `budget` is spent, with the given ship as its first run, or there is nothing new to try."""
        self._allowed, random, idle = budget, np.random.default_rng(seed), 0
        with contextlib.suppress(_SpentError):
            self._standing(self._start)
            if math.prod(len(its) for its in self._travel.places) <= budget:
                for layout in product(*(range(last + 1) for last in self._lasts)):
                    self._standing(layout)
                return
            while idle < _IDLE_ROUNDS:
                runs = self._runs
                self._round(_loss, random)
                if self._known[self._best()].failed:
                    self._round(_shortfall, random)
                self._round(_loss, random)
                with self._at_most(_BREED):
                    self._breed(random)
                idle = 0 if self._runs > runs else idle + 1

    def _round(self, aim: _Aim, random: np.random.Generator) -> None:
        shares = np.linspace(0, 1, _SCANNED)
        if self._runs > 2:  # Later scans fall between the first one's places.
            shares = shares[:-1] + random.random() * shares[1]
        for wall in random.permutation(len(self._lasts)).tolist():
            start = self._most_promising(aim)
            for share in shares:
                self._standing(_with(start, wall, round(share * self._lasts[wall])))
        with self._at_most(_CLIMB):
            self._climb(aim)
        if aim is _loss:
            with self._at_most(_BRINK):
                self._to_the_brink()

    def _climb(self, aim: _Aim) -> None:
        from scipy.optimize import NonlinearConstraint, minimize

        start = self._most_promising(aim)
        if math.isinf((base := self._known[start]).breach):
            return
        # A layout with no figures is made out to be a little worse than the start, as a cliff would spoil the model.
        stand_in = base._replace(loss=base.loss + _REJECTED, shortfall=base.shortfall + _REJECTED)

        def standing(shares: Floats) -> Standing:
            found = self._standing(self._layout(shares))
            return stand_in if math.isinf(found.breach) else found

        def value(shares: Floats) -> float:
            found = standing(shares)
            return aim(found._replace(failed=False)) + found.shortfall * (not base.failed)

        held = NonlinearConstraint(lambda shares: standing(shares).slacks, 0, np.inf)
        radii = {
            "initial_tr_radius": max(_FIRST_RADIUS, 1 / max(self._lasts.max(), 2)),
            "final_tr_radius": _LAST_RADIUS,
        }
        minimize(
            value, self._shares(start), method="COBYQA", bounds=[(0, 1)] * len(start), constraints=held, options=radii
        )

    def _to_the_brink(self) -> None:
        """Ever shorter steps of one wall, which no smooth model would take up to a cliff."""
        steps = np.maximum(self._lasts // 32, 1)
        while steps.any():
            for wall in np.flatnonzero(steps).tolist():
                best = self._best()
                for place in np.clip(best[wall] + steps[wall] * np.array([1, -1]), 0, self._lasts[wall]).tolist():
                    self._standing(_with(best, wall, place))
                    if self._best() != best:
                        break
                else:
                    steps[wall] //= 3

    def _breed(self, random: np.random.Generator) -> None:
        """Around the best layout, and further afield."""
        from scipy.optimize import differential_evolution

        def value(shares: Floats) -> float:
            return min(_penalised(_loss, self._standing(self._layout(shares))), _WORST)

        best, count = self._best(), max(_POPULATION * len(self._lasts), 6)
        spreads = np.linspace(0, 0.4, count)[:, None] * random.standard_normal((count, len(best)))
        options: dict[str, Any] = {"seed": random, "tol": 0, "polish": False, "maxiter": _BREED}
        differential_evolution(value, [(0, 1)] * len(best), init=np.clip(self._shares(best) + spreads, 0, 1), **options)

    def _best(self) -> _Layout:
        return min(self._known, key=lambda layout: _allowed_first(self._known[layout]))

    def _most_promising(self, aim: _Aim) -> _Layout:
        """It may break a limit by less than it gains, since another wall can often mend that."""
        return min(self._known, key=lambda layout: _penalised(aim, self._known[layout]))

    def _layout(self, shares: Floats) -> _Layout:
        """From each wall's share of its travel."""
        return tuple(np.rint(np.clip(shares, 0, 1) * self._lasts).astype(int).tolist())

    def _shares(self, layout: _Layout) -> Floats:
        return np.array(layout) / np.maximum(self._lasts, 1)

    def _standing(self, layout: _Layout) -> Standing:
        if layout not in self._known:
            if self._travel.crowding(places := self._places(layout)):
                self._known[layout] = Standing(math.inf)
            elif self._runs >= self._allowed:
                raise _SpentError
            else:
                self._runs += 1
                self._known[layout] = self._judge(places)
        return self._known[layout]

    def _places(self, layout: _Layout) -> list[float]:
        return [its[number] for its, number in zip(self._travel.places, layout, strict=True)]

    @contextlib.contextmanager
    def _at_most(self, runs_a_wall: int) -> Iterator[None]:
        budget = self._allowed
        self._allowed = min(budget, self._runs + runs_a_wall * len(self._lasts))
        try:
            yield
        except _SpentError:
            if self._runs >= budget:
                raise
        finally:
            self._allowed = budget


def _with(layout: _Layout, wall: int, place: int) -> _Layout:
    return (*layout[:wall], place, *layout[wall + 1 :])


def _penalised(aim: _Aim, standing: Standing) -> float:
    return aim(standing) + standing.breach
