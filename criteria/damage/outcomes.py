"""The s of very many breaches, in jobs for threads or a cluster; and their stages in full, once those are wanted."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from criteria.damage.stages import FURTHEST_HEEL, Survival
from criteria.damage.survival import Assessor, Initial
from hydro.flooding.rounds import Rounds
from hydro.flooding.solving import Intact, Solver
from hydro.parallel import Progress, run_jobs

_JOB = 400  # Sets of extents. Jobs are alike for any number of workers, and so is all that is counted in them.


class Undamaged(NamedTuple):
    """An initial condition of the index: its rooms hold nothing that could run out."""

    intact: Intact
    heeling_lever: float

    def initial(self, *, s_alone: bool) -> Initial:
        """With nothing known of it yet."""
        return Initial(lambda _: self.intact, self.heeling_lever, s_alone)


class Outcome(NamedTuple):
    """The least s of some extents of damage: it comes of the rooms `breached`, with the tanks of `full` full."""

    s: float
    breached: int
    full: int
    equalising_time: float | None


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

    def worst(self, wanted: Iterable[tuple[Undamaged, tuple[int, ...]]]) -> list[Outcome]:
        """Of each set of extents, in its initial condition."""
        keys, jobs, tanks = list(wanted), [], self._worker.assessor.tanks
        for ship, its in groupby(dict.fromkeys(keys), key=itemgetter(0)):
            # Those that differ only in their tanks have floodings in common, and are best solved together.
            ordered = sorted((extents for _, extents in its), key=lambda extents: (extents[0] & ~tanks, extents))
            jobs += [(ship, ordered[start : start + _JOB]) for start in range(0, len(ordered), _JOB)]
        sizes = [len(extents) for _, extents in jobs]

        def report(done: int, _: int) -> None:
            if self._progress:
                self._progress(sum(sizes[:done]), sum(sizes))

        found: dict[Undamaged, dict[tuple[int, ...], Outcome]] = {ship: {} for ship, _ in jobs}
        dones = run_jobs(self._worker, jobs, executor=self._executor, progress=report)
        for (ship, extents), done in zip(jobs, dones, strict=True):
            found[ship].update(zip(extents, done.outcomes, strict=True))
            self.unsolved |= dict.fromkeys(done.unsolved)
            self.floodings += done.floodings
            self.equilibria += done.equilibria
        return [found[ship][extents] for ship, extents in keys]

    def in_full(self, wanted: Sequence[tuple[Undamaged, Outcome]]) -> list[Survival]:
        """With every stage's whole curve. They are solved on this machine, since a cluster may have been left."""
        jobs = [wanted[start : start + _JOB] for start in range(0, len(wanted), _JOB)]
        return [survival for survivals in run_jobs(self._worker.in_full, jobs) for survival in survivals]
