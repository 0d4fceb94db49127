"""The rest of curves that were left once they had shown enough."""

from collections.abc import Iterable

from hydro.flooding.floodings import WHOLE_CURVE, Flooding, Residual
from hydro.flooding.solving import Solver
from hydro.parallel import Progress, run_jobs

_JOB = 100  # Floodings.


class WholeCurves:
    """They are solved on this machine, when they are first asked for."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._solved: dict[Flooding, tuple[Residual, ...]] = {}

    def of(self, residual: Residual) -> Residual:
        """The same ship, to the same side."""
        if residual.flooding.enough == WHOLE_CURVE:
            return residual
        self.solve([residual])
        return self._solved[residual.flooding][residual.number]

    def solve(self, residuals: Iterable[Residual], progress: Progress | None = None) -> None:
        """Together, which is quicker than as each is asked for."""
        cut = dict.fromkeys(one.flooding for one in residuals if one.flooding.enough != WHOLE_CURVE)
        wanted = [flooding for flooding in cut if flooding not in self._solved]
        jobs = [wanted[start : start + _JOB] for start in range(0, len(wanted), _JOB)]
        for job, found in zip(jobs, run_jobs(self._whole, jobs, progress=progress), strict=True):
            self._solved.update(zip(job, found, strict=True))

    def _whole(self, job: list[Flooding]) -> list[tuple[Residual, ...]]:
        whole = [flooding._replace(enough=WHOLE_CURVE) for flooding in job]
        return self._solver.residuals(whole, self._solver(self._solver.packed(whole)))
