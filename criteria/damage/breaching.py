"""The s of very many breaches, in jobs for threads or a cluster; and their stages in full, once those are wanted."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import chain, groupby
from operator import itemgetter
from typing import NamedTuple

from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.remembered import Known, Remembered
from criteria.damage.stages import FURTHEST_HEEL, Survival
from criteria.damage.survival import Assessor
from hydro.flooding.rounds import Rounds
from hydro.flooding.solving import Solver
from hydro.parallel import Progress, run_jobs

# Sets of extents. Jobs are alike for any number of workers, and so is all that is counted in them.
_LEAST_JOB, _GREATEST_JOB, _JOBS_WANTED = 12, 400, 8


class _Done(NamedTuple):
    outcomes: list[Outcome]
    unsolved: list[int]
    floodings: int
    equilibria: int


@dataclass(frozen=True, eq=False)
class _Worker:
    """It is sent to a cluster once."""

    assessor: Assessor
    solver: Solver

    def __call__(self, job: tuple[Undamaged, list[tuple[int, ...]]]) -> _Done:
        rounds, initial = Rounds(self.solver), job[0].initial(s_alone=True)
        found = rounds.run([self.assessor.worst_of(initial, extents) for extents in job[1]])
        outcomes = [Outcome(one.s, one.breached, one.full, one.equalising_time) for one in found]
        return _Done(outcomes, rounds.unsolved, len(rounds.solved), rounds.equilibria)

    def in_full(self, job: Sequence[tuple[Undamaged, Outcome]]) -> list[Survival]:
        initials = {ship: ship.initial(s_alone=False) for ship, _ in job}
        return Rounds(self.solver).run([self.assessor.flood(initials[ship], it.breached, it.full) for ship, it in job])


class Outcomes:
    """For one ship. It counts its work, and gathers the rooms of the floodings that were `unsolved`."""

    def __init__(self, assessor: Assessor, executor: Executor | None, progress: Progress | None) -> None:
        self._worker = _Worker(assessor, Solver(assessor.floodable, FURTHEST_HEEL))
        self._executor, self._progress = executor, progress
        self.unsolved: dict[int, None] = {}
        self.floodings = self.equilibria = 0
        self._earlier: Remembered | None = None
        self.remembered: Remembered | None = None

    def remember(self, earlier: Remembered | None) -> None:
        """From now on, keep outcomes in `remembered`, and take over those of an `earlier` ship that still hold."""
        self._earlier, self.remembered = earlier, Remembered.of(self._worker.assessor)

    def worst(self, wanted: Iterable[tuple[Undamaged, tuple[int, ...]]]) -> list[Outcome]:
        """Of each set of extents, in its initial condition."""
        keys, jobs, tanks = list(wanted), [], self._worker.assessor.tanks
        found = {ship: self._known(ship) for ship in dict.fromkeys(ship for ship, _ in keys)}
        distinct = dict.fromkeys(key for key in keys if key[1] not in found[key[0]])
        size = _job_size(len(distinct))
        for ship, its in groupby(distinct, key=itemgetter(0)):
            # Those that differ only in their tanks have floodings in common, and are best solved together.
            ordered = sorted((extents for _, extents in its), key=lambda extents: (extents[0] & ~tanks, extents))
            jobs += [(ship, ordered[start : start + size]) for start in range(0, len(ordered), size)]
        # The first job is done here alone, so that any compiling is done once. It is kept small.
        jobs[:1] = [(ship, part) for ship, its in jobs[:1] for part in (its[:1], its[1:]) if part]
        sizes = [len(extents) for _, extents in jobs]

        def report(done: int, _: int) -> None:
            if self._progress:
                self._progress(sum(sizes[:done]), sum(sizes))

        dones = run_jobs(self._worker, jobs, executor=self._executor, progress=report)
        for (ship, extents), done in zip(jobs, dones, strict=True):
            found[ship].update(zip(extents, done.outcomes, strict=True))
            self.unsolved |= dict.fromkeys(done.unsolved)
            self.floodings += done.floodings
            self.equilibria += done.equilibria
        return [found[ship][extents] for ship, extents in keys]

    def _known(self, ship: Undamaged) -> Known:
        if self.remembered is None:
            return {}
        if ship not in self.remembered.outcomes:
            self.remembered.outcomes[ship] = self._earlier.kept_by(self.remembered, ship) if self._earlier else {}
        return self.remembered.outcomes[ship]

    def in_full(self, wanted: Sequence[tuple[Undamaged, Outcome]], progress: Progress | None = None) -> list[Survival]:
        """With every stage's whole curve. They are solved on this machine, since a cluster may have been left."""
        size = _job_size(len(wanted))
        jobs = [wanted[start : start + size] for start in range(0, len(wanted), size)]
        return list(chain(*run_jobs(self._worker.in_full, jobs, progress=progress)))


def _job_size(count: int) -> int:
    return min(max(math.ceil(count / _JOBS_WANTED), _LEAST_JOB), _GREATEST_JOB)
