"""The righting curve of a floating body, solved at whatever heel is asked."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Bools, Floats
from hydro.floating.body import FloatingBody
from hydro.floating.closing import first_not_positive
from hydro.floating.equilibrium import Equilibria, Equilibrium, Status
from hydro.floating.leaps import first_leap
from hydro.floating.levers import SIGNS, Lever, LeverCurve, NoEquilibriumError, Side, with_slope
from hydro.floating.sampling import Samples


class RightingCurve(LeverCurve):
    """GZ against heel for a floating body, less any `correction` for free surfaces that are not solved.

    Each of `steps` is a heel and the body that takes over beyond it, as when a superstructure floods.
    Those bodies must share the first one's forest and liquids.
    """

    def __init__(
        self,
        body: FloatingBody,
        *,
        fixed_trim: bool = False,
        correction: Lever | None = None,
        steps: Sequence[tuple[float, FloatingBody]] = (),
    ) -> None:
        self.body, self.fixed_trim, self.correction = body, fixed_trim, correction
        self.steps = sorted(steps, key=lambda step: abs(step[0]))
        self.breaks = tuple(heel for heel, _ in steps)
        self._solved: dict[bytes, Equilibria] = {}  # By the run of heels, as every search asks for the same runs.
        self._pitches: dict[float, float] = {}  # At each heel of those runs.

    def at(self, heels: ArrayLike) -> Equilibria:
        """The state at each heel, solved and not interpolated."""
        return self._solve(checks.numbers("heels", heels))

    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope."""
        states = self._remembered(heels)
        return states.gz.copy(), states.gz_slope.copy()

    def status_at(self, heel: float) -> Status:
        """What happens to the ship when it is held at a heel."""
        return self._remembered(heel).status[0]

    @cached_property
    def upright(self) -> Equilibrium:
        """The ship held at no heel. The slope there is GM."""
        return self._remembered(0.0)[0]

    def immersion(self, points: ArrayLike, start: float, stop: float) -> tuple[float, int] | None:
        """The first heel from `start` to `stop` that puts one of the points under, and which; else None.

        Raises `NoEquilibriumError` if the curve ends before that.
        """
        places = np.asarray(points, dtype=np.float64)

        def clearance(heels: Floats) -> tuple[Floats, Floats]:
            states = self._remembered(heels)
            least = states.heights(places).min(axis=1, initial=math.inf)
            return np.where(states.found, least, math.nan), np.full(len(heels), math.nan)

        samples = Samples(clearance, self.breaks)
        ends = first_not_positive(samples.probe, samples.along(start, stop))
        if ends is None:
            return None
        heel = ends[1].heel
        if math.isnan(ends[1].value):
            raise NoEquilibriumError(self._loss_from(heel, math.copysign(1, stop - start)), heel)
        return heel, int(self._remembered(heel).heights(places).argmin())

    def dip(self, points: Floats, side: Side) -> tuple[float, int] | None:
        """As `immersion` from upright to one side, but None also if the ship is lost before then."""
        if not len(points):
            return None
        try:
            return self.immersion(points, 0.0, 180 * SIGNS[side])
        except NoEquilibriumError as gap:
            if gap.status is Status.NOT_CONVERGED:
                raise
            return None

    def dip_angle(self, points: Floats, side: Side) -> float | None:
        """The heel of `dip`."""
        found = self.dip(points, side)
        return found[0] if found else None

    @cached_property
    def _uncorrected(self) -> Samples:
        """Without the correction, whose kinks a cubic would round off."""

        def levers(heels: Floats) -> tuple[Floats, Floats]:
            (gz, slope), lost = (
                self.levers(heels),
                with_slope(self.correction, heels) if self.correction else (0.0, 0.0),
            )
            return gz + lost[0], slope + lost[1]

        return Samples(levers, self.breaks)

    def _remembered(self, heels: ArrayLike) -> Equilibria:
        angles = np.array(heels, dtype=np.float64, ndmin=1)
        if (key := angles.tobytes()) not in self._solved:
            states = self._solved[key] = self._solve(angles)
            self._pitches.update(zip(angles.tolist(), states.pitch.tolist(), strict=True))
        return self._solved[key]

    def _leap(self, heels: list[float]) -> tuple[float, float] | None:
        return first_leap(self._trims, heels, self.breaks)

    def _trims(self, heels: list[float]) -> list[float]:
        if unsolved := [heel for heel in heels if heel not in self._pitches]:
            self._remembered(unsolved)
        pitches, start = self._pitches, self.body._start_pitch
        return [pitches[heel] - start for heel in heels]

    def _solve(self, heels: Floats) -> Equilibria:
        body = self.body
        later: list[tuple[Bools, FloatingBody]] = []
        for step, its_body in self.steps:
            beyond = math.copysign(1, step) * heels >= abs(step)
            if beyond.all():
                body, later = its_body, []
            elif beyond.any():
                later.append((beyond, its_body))
        states = body.at_heels(heels, fixed_trim=self.fixed_trim)
        for beyond, body in later:
            states.replace(beyond, body.at_heels(heels[beyond], fixed_trim=self.fixed_trim))
        if self.correction:
            states.subtract(*with_slope(self.correction, heels))
        return states
