"""Running many lines of enquiry at once, so that their floodings are solved in batches and each only once."""

from collections.abc import Generator, Sequence
from typing import Any, TypeVar

from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import Flooding, Residual
from hydro.flooding.solving import Solver
from hydro.parallel import Progress

_Result = TypeVar("_Result")
# It yields the floodings that it needs next, and is sent their residuals.
Enquiry = Generator[list[Flooding], list[tuple[Residual, ...]], _Result]

_BATCH = 1024  # Floodings: well under a second, so that Ctrl-C is heard.


class Rounds:
    """Remembers every flooding that it has solved. It serves one thread."""

    def __init__(self, solver: Solver, *, progress: Progress | None = None) -> None:
        self._solver, self._progress = solver, progress
        self.solved: dict[Flooding, tuple[Residual, ...]] = {}
        self.equilibria = 0

    @property
    def unsolved(self) -> list[int]:
        """The lost rooms of each flooding for which the solver found no answer."""
        every = self.solved.items()
        return [flooding.lost for flooding, sides in every for one in sides if one.status is Status.NOT_CONVERGED]

    def run(self, enquiries: Sequence[Enquiry[_Result]]) -> list[_Result]:
        """What each enquiry returns."""
        results: list[Any] = [None] * len(enquiries)
        waiting: list[tuple[int, list[Flooding] | None]] = [(index, None) for index in range(len(enquiries))]
        look_up = self.solved.get
        while waiting:
            missing: list[Flooding] = []
            resumed, waiting = waiting, []
            for index, wanted in resumed:
                try:
                    wanted = next(enquiries[index]) if wanted is None else wanted
                    while all(found := list(map(look_up, wanted))):
                        wanted = enquiries[index].send(found)  # type: ignore[arg-type]
                except StopIteration as finished:
                    results[index] = finished.value
                else:
                    missing += wanted
                    waiting.append((index, wanted))
            self._solve([one for one in dict.fromkeys(missing) if one not in self.solved])
            if self._progress:
                self._progress(len(enquiries) - len(waiting), len(enquiries))
        return results

    def _solve(self, floodings: list[Flooding]) -> None:
        for start in range(0, len(floodings), _BATCH):
            some = floodings[start : start + _BATCH]
            batch = self._solver(self._solver.packed(some))
            self.solved.update(zip(some, self._solver.residuals(some, batch), strict=True))
            self.equilibria += batch.equilibria


def recorded(enquiry: Enquiry[_Result], met: list[tuple[Residual, ...]]) -> Enquiry[_Result]:
    """The same enquiry, which adds all that it is told to `met`."""
    try:
        wanted = next(enquiry)
        while True:
            found = yield wanted
            met += found
            wanted = enquiry.send(found)
    except StopIteration as finished:
        result: _Result = finished.value
        return result
