"""The righting curve of a floating body, solved at whatever heel is asked."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cached_property, partial

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Floats
from hydro.floating.body import FloatingBody
from hydro.floating.closing import first_not_positive
from hydro.floating.energy import areas_by_work
from hydro.floating.equilibrium import Equilibria, Equilibrium, Status, joined
from hydro.floating.leaps import first_leap
from hydro.floating.levers import SIGNS, Lever, LeverCurve, NoEquilibriumError, Side, with_slope
from hydro.floating.sampling import Samples, integrals

Held = Callable[[FloatingBody, Floats], Equilibria]  # A body's states at some heels.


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
        # By the run of heels, as every search asks for the same runs. The states have no correction.
        self._solved: dict[bytes, Equilibria] = {}
        self._levers: dict[bytes, tuple[Floats, Floats]] = {}
        self._on_cubics: dict[bytes, tuple[Floats, Floats]] = {}
        self._of_bodies: dict[tuple[FloatingBody, bytes], Equilibria] = {}  # Curves of the same bodies may share it.
        self._pitches: dict[float, float] = {}  # At each heel of those runs.

    def at(self, heels: ArrayLike) -> Equilibria:
        """The state at each heel, solved and not interpolated."""
        angles = checks.numbers("heels", heels)
        return self._corrected(self._solve(angles, self._held))

    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope."""
        heels = np.asarray(heels, dtype=np.float64)
        if (key := heels.tobytes()) not in self._levers:
            self._levers[key] = self._corrected_levers(heels)
        gz, slope = self._levers[key]
        return gz.copy(), slope.copy()

    def status_at(self, heel: float) -> Status:
        """What happens to the ship when it is held at a heel."""
        return self._remembered(heel).status[0]

    @cached_property
    def upright(self) -> Equilibrium:
        """The ship held at no heel. The slope there is GM."""
        return self._corrected(self._remembered(0.0)._copy())[0]

    def immersion(self, points: ArrayLike, start: float, stop: float) -> tuple[float, int] | None:
        """The first heel from `start` to `stop` that puts one of the points under, and which; else None.

        Raises `NoEquilibriumError` if the curve ends before that.
        """
        places = np.asarray(points, dtype=np.float64)
        seen: list[tuple[Floats, Floats]] = []  # Heels, and the heights of the points at them.

        def clearance(heels: Floats) -> tuple[Floats, Floats]:
            states = self._remembered(heels)
            heights = states.heights(places)
            seen.append((heels, heights))
            least = heights.min(axis=1) if places.size else np.where(states.found, math.inf, math.nan)
            return least, _slopes_between(heels, least)

        samples = Samples(clearance, self.breaks)
        ends = first_not_positive(samples.probe, samples.along(start, stop))
        if ends is None:
            return None
        heel = ends[1].heel
        if math.isnan(ends[1].value):
            raise NoEquilibriumError(self._loss_from(heel, math.copysign(1, stop - start)), heel)
        heights = next(heights[heels == heel] for heels, heights in reversed(seen) if heel in heels)
        return heel, int(heights[0].argmin())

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

    def _with(
        self, body: FloatingBody, correction: Lever | None = None, steps: Sequence[tuple[float, FloatingBody]] = ()
    ) -> RightingCurve:
        """Another curve of the same ship. No run of heels is solved twice between them."""
        curve = RightingCurve(body, fixed_trim=self.fixed_trim, correction=correction, steps=steps)
        curve._of_bodies = self._of_bodies
        return curve

    @cached_property
    def _samples(self) -> Samples:
        return Samples(self.levers, self.breaks, self._areas_by_work)

    def _areas_by_work(self, heels: Floats) -> Floats:
        areas = areas_by_work(self._remembered(heels))
        for step in self.breaks:  # The work jumps there.
            areas[(heels[:-1] - step) * (heels[1:] - step) <= 0] = math.nan
        if self.correction is None:
            return areas
        return areas - integrals(partial(with_slope, self.correction), heels[:-1], heels[1:])

    @cached_property
    def _uncorrected(self) -> Samples:
        """Without the correction, whose kinks a cubic would round off."""
        return Samples(self._uncorrected_levers, self.breaks)

    def _foreseen(self, heels: Floats) -> tuple[Floats, Floats]:
        """The levers on the cubics through the samples, with no more solving."""
        if (key := heels.tobytes()) not in self._on_cubics:
            self._on_cubics[key] = self._less_correction(heels, *self._uncorrected.between(heels))
        return self._on_cubics[key]

    def _uncorrected_levers(self, heels: Floats) -> tuple[Floats, Floats]:
        states = self._remembered(heels)
        return states.gz, states.gz_slope

    def _corrected_levers(self, heels: Floats) -> tuple[Floats, Floats]:
        return self._less_correction(heels, *self._uncorrected_levers(heels))

    def _less_correction(self, heels: Floats, gz: Floats, slope: Floats) -> tuple[Floats, Floats]:
        if self.correction is None:
            return gz, slope
        lost, lost_slope = with_slope(self.correction, heels)
        return gz - lost, slope - lost_slope

    def _corrected(self, states: Equilibria) -> Equilibria:
        if self.correction:
            states.subtract(*with_slope(self.correction, states.heel))
        return states

    def _leap(self, heels: list[float]) -> tuple[float, float] | None:
        return first_leap(self._trims, heels, self._body_at)

    def _trims(self, heels: list[float]) -> list[float]:
        """Degrees of pitch from that of the upright ship."""
        if unsolved := [heel for heel in heels if heel not in self._pitches]:
            self._remembered(unsolved)
        pitches, start = self._pitches, self.body._start_pitch
        return [pitches[heel] - start for heel in heels]

    def _remembered(self, heels: ArrayLike) -> Equilibria:
        angles = np.array(heels, dtype=np.float64, ndmin=1)
        if (key := angles.tobytes()) not in self._solved:
            states = self._solved[key] = self._solve(angles, self._held_once)
            self._pitches.update(zip(angles.tolist(), states.pitch.tolist(), strict=True))
        return self._solved[key]

    def _solve(self, heels: Floats, held: Held) -> Equilibria:
        """Each heel by the body that floats the ship there."""
        if not self.steps:
            return held(self.body, heels)
        bodies = [self._body_at(heel) for heel in heels.tolist()]
        if len(each := dict.fromkeys(bodies)) == 1:
            return held(bodies[0], heels)
        rows = {body: np.array([one is body for one in bodies]) for body in each}
        return joined(heels, [(its, held(body, heels[its])) for body, its in rows.items()])

    def _body_at(self, heel: float) -> FloatingBody:
        found = self.body
        for step, body in self.steps:
            if heel >= step if step >= 0 else heel <= step:
                found = body
        return found

    def _held(self, body: FloatingBody, heels: Floats) -> Equilibria:
        return body._solve(heels, fixed_trim=self.fixed_trim, free_heel=False)

    def _held_once(self, body: FloatingBody, heels: Floats) -> Equilibria:
        if (key := (body, heels.tobytes())) not in self._of_bodies:
            self._of_bodies[key] = body.at_heels(heels, fixed_trim=self.fixed_trim)
        return self._of_bodies[key]


def _slopes_between(heels: Floats, values: Floats) -> Floats:
    """A radian, from each value's neighbours. They only guide a guess."""
    slopes = np.full(len(heels), math.nan)
    if len(heels) > 1 and np.isfinite(values).all() and (widths := heels[1:] - heels[:-1]).all():
        chords = np.degrees((values[1:] - values[:-1]) / widths)
        slopes[0], slopes[1:-1], slopes[-1] = chords[0], (chords[:-1] + chords[1:]) / 2, chords[-1]
    return slopes
