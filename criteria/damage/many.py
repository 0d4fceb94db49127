"""Many breaches in several conditions under one deterministic standard, in jobs for threads or a cluster."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import chain

from criteria.damage.cross_flooding import Device
from criteria.damage.deterministic import Survivability
from criteria.damage.unequalised import Judged, every_way
from hydro.flooding.draining import Draining
from hydro.flooding.rounds import Rounds
from hydro.flooding.solving import Solver
from hydro.flooding.spaces import Floodable
from hydro.parallel import Progress, run_jobs

_JOB = 40  # Breaches.


@dataclass(frozen=True, eq=False)
class Judging:
    """There is one of `conditions` to each loading. It is sent to a cluster once."""

    floodable: Floodable
    devices: Sequence[Device]
    solver: Solver
    standard: Survivability
    conditions: Sequence[Draining]

    def __call__(self, job: tuple[int, Sequence[int]]) -> list[Judged]:
        """Some breaches, in the condition of that number."""
        draining = self.conditions[job[0]]
        enquiries = [every_way(self.floodable, self.devices, draining, rooms, self.standard) for rooms in job[1]]
        return Rounds(self.solver).run(enquiries)

    def of(self, breaches: Sequence[int], executor: Executor | None, progress: Progress | None) -> list[list[Judged]]:
        """By condition and breach."""
        # The first job is done here alone, so that any compiling is done once. It is kept small.
        parts = [breaches[:1], *(breaches[start : start + _JOB] for start in range(1, len(breaches), _JOB))]
        jobs = [(number, part) for number in range(len(self.conditions)) for part in parts if part]
        found = list(chain(*run_jobs(self, jobs, executor=executor, progress=progress)))
        return [found[number * len(breaches) :][: len(breaches)] for number in range(len(self.conditions))]
