"""The s of very many breaches, in jobs for threads or a cluster; and their stages in full, once those are wanted."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import chain, groupby
from operator import attrgetter, itemgetter
from typing import Any, NamedTuple

from criteria.damage.mirror import Mirror
from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.remembered import Known, Remembered
from criteria.damage.stages import FURTHEST_HEEL, Survival
from criteria.damage.survival import Assessor, Initial
from hydro.flooding.floodings import Residual
from hydro.flooding.rounds import Enquiry, Rounds, recorded
from hydro.flooding.solving import Solver
from hydro.parallel import Progress, run_jobs

# Breaches. Jobs are alike for any number of workers, and so is all that is counted in them.
_LEAST_JOB, _GREATEST_JOB, _JOBS_WANTED = 12, 400, 8
_S = attrgetter("s")


class _Job(NamedTuple):
    ship: Undamaged
    images: dict[int, int | None]  # The rooms of each breach, and those of its mirror image if that is wanted too.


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
    mirror: Mirror

    def __call__(self, job: _Job) -> _Done:
        rounds, initial = Rounds(self.solver), job.ship.initial(s_alone=True)
        found = rounds.run([self._with_image(initial, breached, image) for breached, image in job.images.items()])
        return _Done(list(chain(*found)), rounds.unsolved, len(rounds.solved), rounds.equilibria)

    def _with_image(self, initial: Initial, breached: int, image: int | None) -> Enquiry[list[Outcome]]:
        if image is None:
            return [Outcome.of((yield from self.assessor.worst_of(initial, breached)))]
        met: list[tuple[Residual, ...]] = []
        outcome = Outcome.of((yield from recorded(self.assessor.worst_of(initial, breached), met)))
        if all(map(self.mirror.holds_for, met)):
            return [outcome, Outcome(outcome.s, image, self.mirror.image_of(outcome.full), outcome.equalising_time)]
        return [outcome, Outcome.of((yield from self.assessor.worst_of(initial, image)))]

    def in_full(self, job: Sequence[tuple[Undamaged, Outcome]]) -> list[Survival]:
        initials = {ship: ship.initial(s_alone=False) for ship, _ in job}
        return Rounds(self.solver).run([self.assessor.flood(initials[ship], it.breached, it.full) for ship, it in job])


class Outcomes:
    """For one ship. It counts its work, and gathers the rooms of the floodings that were `unsolved`."""

    def __init__(self, assessor: Assessor, executor: Executor | None, progress: Progress | None) -> None:
        mirror = Mirror(assessor)
        self._worker = _Worker(assessor, Solver(assessor.floodable, FURTHEST_HEEL, mirror.watched), mirror)
        self._executor, self._progress = executor, progress
        self.unsolved: dict[int, None] = {}
        self.floodings = self.equilibria = 0
        self._earlier: Remembered | None = None
        self.remembered: Remembered | None = None

    def remember(self, earlier: Remembered | None) -> None:
        """From now on, keep outcomes in `remembered`, and take over those of an `earlier` ship that still hold."""
        self._earlier, self.remembered = earlier, Remembered.of(self._worker.assessor)

    def worst(self, wanted: Iterable[tuple[Undamaged, tuple[int, ...]]]) -> list[Outcome]:
        """The least s of each set of extents, in its initial condition. The first of a set is the whole damage."""
        keys = list(wanted)
        sets: dict[Undamaged, dict[tuple[int, ...], Any]] = {}
        for ship, run in groupby(keys, key=itemgetter(0)):
            sets.setdefault(ship, {}).update(dict.fromkeys([extents for _, extents in run]))
        known = {ship: self._known(ship) for ship in sets}
        wholes = {ship: {extents[0] for extents in its} - known[ship].keys() for ship, its in sets.items()}
        # Lesser extents matter only where the whole one is survived, so their number is at first a guess.
        first = sum(map(len, wholes.values()))
        self._solve(wholes, known, lambda done: (done, 2 * first))
        lessers = {
            ship: {rooms for extents in its if known[ship][extents[0]].s for rooms in extents} - known[ship].keys()
            for ship, its in sets.items()
        }
        total = first + sum(map(len, lessers.values()))
        self._solve(lessers, known, lambda done: (first + done, total))
        for ship, its in sets.items():
            of = known[ship].__getitem__
            for extents in its:
                its[extents] = min(map(of, extents), key=_S) if of(extents[0]).s else of(extents[0])
        return [sets[ship][extents] for ship, extents in keys]

    def _solve(
        self, wanted: dict[Undamaged, set[int]], known: dict[Undamaged, Known], count: Callable[[int], tuple[int, int]]
    ) -> None:
        jobs = self._jobs(wanted)
        sizes = [len(job.images) + sum([image is not None for image in job.images.values()]) for job in jobs]

        def report(done: int, _: int) -> None:
            if self._progress:
                self._progress(*count(sum(sizes[:done])))

        dones = run_jobs(self._worker, jobs, executor=self._executor, progress=report)
        for job, done in zip(jobs, dones, strict=True):
            known[job.ship].update({outcome.breached: outcome for outcome in done.outcomes})
            self.unsolved |= dict.fromkeys(done.unsolved)
            self.floodings += done.floodings
            self.equilibria += done.equilibria

    def _jobs(self, wanted: dict[Undamaged, set[int]]) -> list[_Job]:
        paired = {ship: self._worker.mirror.paired(its, ship.intact) for ship, its in wanted.items()}
        size, others, parts = _job_size(sum(map(len, paired.values()))), ~self._worker.assessor.tanks, []
        for ship, images in paired.items():
            # Those that differ only in their tanks have floodings in common, and are best solved together.
            ordered = sorted(images, key=lambda rooms: (rooms & others, rooms))
            parts += [(ship, ordered[start : start + size]) for start in range(0, len(ordered), size)]
        # The first job is done here alone, so that any compiling is done once. It is kept small.
        parts[:1] = [(ship, part) for ship, its in parts[:1] for part in (its[:1], its[1:]) if part]
        return [_Job(ship, {rooms: paired[ship][rooms] for rooms in part}) for ship, part in parts]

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
