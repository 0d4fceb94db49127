"""Running many lines of enquiry at once, so that their floodings are solved in parallel and each only once."""

from collections import deque
from collections.abc import Generator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import Any, TypeVar

from hydro.flooding.solving import Batch, Flooding, Residual, Solver
from hydro.parallel import Progress, cores, wait_for

_Result = TypeVar("_Result")
# It yields the floodings that it needs next, and is sent their residuals.
Enquiry = Generator[list[Flooding], list[tuple[Residual, ...]], _Result]

_BATCH = 128  # Floodings to a job: well under a second, so that Ctrl-C is heard and the cores stay evenly loaded.
_JOBS_AHEAD = 4  # To a core.
_JOBS_AHEAD_ELSEWHERE = 64  # On an executor whose size is not known.


class Rounds:
    """Remembers every flooding that it has solved. Enquiries go on in this thread while others solve."""

    def __init__(self, solver: Solver, *, executor: Executor | None = None, progress: Progress | None = None) -> None:
        self._solver, self._executor, self._progress = solver, executor, progress
        self.solved: dict[Flooding, tuple[Residual, ...]] = {}
        self.equilibria = 0
        self._unsent: list[Flooding] = []
        self._waiting: dict[Flooding, list[tuple[int, Enquiry[Any], list[Flooding]]]] = {}
        self._results: dict[int, Any] = {}

    def run(self, enquiries: Sequence[Enquiry[_Result]]) -> list[_Result]:
        """What each enquiry returns."""
        self._unsent, self._waiting, self._results = [], {}, {}
        running: deque[tuple[list[Flooding], Future[Batch]]] = deque()
        threads, started = cores(), 0
        ahead = _JOBS_AHEAD_ELSEWHERE if self._executor else _JOBS_AHEAD * threads
        with ExitStack() as stack:
            pool = self._executor or stack.enter_context(ThreadPoolExecutor(threads))
            stack.callback(lambda: [future.cancel() for _, future in running])
            while len(self._results) < len(enquiries):
                while started < len(enquiries) and len(self._unsent) < _BATCH and len(running) < ahead:
                    self._advance(started, enquiries[started], None)
                    started += 1
                if len(self._unsent) >= _BATCH or (self._unsent and len(running) < threads):
                    job, self._unsent = self._unsent[:_BATCH], self._unsent[_BATCH:]
                    if self.solved:
                        running.append((job, pool.submit(self._solver, self._solver.packed(job))))
                    else:  # The first runs here, so that any compiling is done once, and can be interrupted.
                        self._settle(job, self._solver(self._solver.packed(job)))
                elif running:
                    self._settle(running[0][0], wait_for(running[0][1]))
                    running.popleft()
                if self._progress:
                    self._progress(len(self._results), len(enquiries))
        return [self._results.pop(index) for index in range(len(enquiries))]

    def _advance(self, index: int, enquiry: Enquiry[Any], wanted: list[Flooding] | None) -> None:
        """As far as what has been solved allows."""
        try:
            wanted = next(enquiry) if wanted is None else wanted
            while None not in (found := [self.solved.get(flooding) for flooding in wanted]):
                wanted = enquiry.send(found)  # type: ignore[arg-type]
        except StopIteration as finished:
            self._results[index] = finished.value
            return
        missing = [flooding for flooding, residuals in zip(wanted, found, strict=True) if residuals is None]
        for flooding in missing:
            if flooding not in self._waiting:
                self._waiting[flooding] = []
                self._unsent.append(flooding)
        self._waiting[missing[-1]].append((index, enquiry, wanted))

    def _settle(self, job: list[Flooding], batch: Batch) -> None:
        self.solved.update(zip(job, self._solver.residuals(job, batch), strict=True))
        self.equilibria += batch.equilibria
        for flooding in job:
            for waiter in self._waiting.pop(flooding):
                self._advance(*waiter)
