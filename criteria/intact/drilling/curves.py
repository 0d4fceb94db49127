"""The righting and wind heeling curves about one axis (IS Code B 2.6.2.1), as levers.

A check looks at a hundred axes, so each is solved once, at heels that are set closer until a cubic between them
holds to a tolerance. Intercepts and areas are those of the cubics.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np

from criteria.verdicts import MissingInputError
from hullgeom.arrays import Bools, Floats
from hullgeom.messages import tr
from hydro.floating.closing import Sample, close_in
from hydro.floating.equilibrium import Equilibria, Status
from hydro.floating.levers import Lever, LeverCurve, NoEquilibriumError
from hydro.vessels.afloat import SMALL_OPENINGS_COUNT_TO, Afloat

WindMoment = Callable[[Floats, Equilibria], Floats]  # In t·m for 1 m/s, from heels and the states at them.

_BLOCK = 30  # Whole degrees solved at a time.
_MISFIT = 2e-4  # Metres by which a step in GZ may differ from what the slopes at its ends foretell.
_NARROWEST = 1e-3  # Degrees between two heels.
_ASIDE = _NARROWEST / 20
_TWIST = 1.0  # Degrees of pitch between two heels. Across the narrowest step, more than this is a jump.
_HEEL, _GZ, _SLOPE, _PITCH, _WIND, _HEIGHTS = range(6)  # Columns; each point of an opening has one from the last on.


class AxisCurves(LeverCurve):
    """Heels run from upright, which is at `origin` of the afloat's own heel.

    The curve ends where the unit loses its stability in trim, whether it then goes over or falls into another
    attitude. What lies beyond such a jump cannot be reached by heeling, and counts for nothing.
    `gm` is the slope at upright, less `gm_allowance`.
    """

    def __init__(
        self, afloat: Afloat, moment: WindMoment, *, origin: float, wind_known_to: float, gm_allowance: float
    ) -> None:
        self.afloat, self.origin = afloat, origin
        self._moment, self._wind_known_to = moment, wind_known_to
        openings = afloat.vessel.downflooding_openings
        self.openings = [opening for opening in openings for _ in opening.points]  # One for each point.
        self._points = np.concatenate([np.empty((0, 3)), *(opening.points for opening in openings)])
        self._beyond: Status | None = None
        self._crossed: dict[tuple[float, float], list[float]] = {}
        self._rows = np.empty((0, _HEIGHTS + len(self._points)))
        self._extend()
        self.gm = float(self._rows[0, _SLOPE]) - gm_allowance

    def states(self, heels: Floats) -> Equilibria:
        """Solved afresh."""
        return self.afloat.curve.at(heels + self.origin)

    def opening_heights(self, heel: float) -> Floats:
        """Of each point of `openings` above the water."""
        return self._heights(np.array([heel]))[0]

    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope; NaN beyond the end."""
        self._reach(heels.max())
        return self._gz(heels), np.degrees(self._gz(heels, 1))

    def status_at(self, heel: float) -> Status:
        """Why the curve has ended, or `ok`."""
        self._reach(heel)
        return Status.OK if heel <= self._last else self._beyond or Status.OK

    def wind(self, speed: float) -> Lever:
        """The heeling lever of a wind in m/s."""

        def at(heels: Floats) -> Floats:
            self._reach(heels.max())
            levers = speed**2 * np.interp(heels, self._rows[:, _HEEL], self._rows[:, _WIND], right=np.nan)
            return np.where(heels <= self._wind_known_to, levers, np.nan)

        return at

    def wind_lever(self, speed: float, heel: float) -> float:
        """At a heel that the curve has reached."""
        return speed**2 * float(self._wind(heel))

    def righting_area(self, start: float, stop: float) -> float:
        """Likewise, in m·rad."""
        return math.radians(self._gz.integrate(start, stop))

    def wind_area(self, speed: float, start: float, stop: float) -> float:
        """Likewise."""
        self._require_wind(stop)
        return speed**2 * math.radians(self._wind.integrate(start, stop))

    def least_gz(self, start: float, stop: float) -> float:
        """Likewise, in metres."""
        turns = self._gz.derivative().roots(extrapolate=False)
        return float(self._gz([start, stop, *turns[(turns > start) & (turns < stop)]]).min())

    def first_intercept(self, speed: float) -> float | None:
        """Where GZ first exceeds the wind's lever. None if it never does short of 90°."""
        while not (found := self._crossings(speed)) and self._last < 90 and self._extend():
            pass
        self._require_wind(found[0] if found else self._last)
        return found[0] if found and found[0] < 90 else None

    def second_intercept(self, speed: float, before: float = 180.0) -> float | None:
        """Where GZ falls below the wind's lever again. None if the curve ends first, or `before` is reached."""
        while len(found := self._crossings(speed)) < 2 and self._last < before and self._extend():
            pass
        self._require_wind(min(found[1] if len(found) > 1 else self._last, before))
        return found[1] if len(found) > 1 and found[1] <= before else None

    @cached_property
    def downflooding(self) -> tuple[float, str] | None:
        """The heel and the opening. None if the curve ends first."""
        small = np.array([opening.kind == "small" for opening in self.openings], dtype=bool)
        first = self._first_under(np.ones_like(small))
        if first and small[first[1]] and first[0] > SMALL_OPENINGS_COUNT_TO:
            first = self._first_under(~small)
        return (first[0], self.openings[first[1]].name) if first else None

    @cached_property
    def end(self) -> float:
        """The last heel of the curve: 180° if the unit keeps its stability in trim throughout."""
        while self._extend():
            pass
        return self._last

    @property
    def _last(self) -> float:
        return float(self._rows[-1, _HEEL])

    def _heights(self, heels: Floats) -> Floats:
        states = self.states(heels)
        for lost in np.flatnonzero(~states.found)[:1]:
            raise NoEquilibriumError(states.status[lost], float(heels[lost]))
        return states.heights(self._points)

    def _require_wind(self, heel: float) -> None:
        if heel > self._wind_known_to:
            raise MissingInputError(tr("[drilling_unit] wind_tunnel moments beyond {:g}° of heel", self._wind_known_to))

    def _reach(self, heel: float) -> None:
        while self._last < heel and self._beyond is None:
            self._extend()

    def _crossings(self, speed: float) -> list[float]:
        """The heels at which GZ rises above the wind's lever and falls below it, by turns."""
        if (key := (speed, self._last)) not in self._crossed:
            self._crossed[key] = self._find_crossings(speed)
        return self._crossed[key]

    def _find_crossings(self, speed: float) -> list[float]:
        residual = self._gz.construct_fast(self._gz.c - speed**2 * self._wind.c, self._gz.x)
        roots = residual.roots(extrapolate=False)
        ends = np.unique(np.concatenate([[0.0, self._last], roots[~np.isnan(roots)]]).round(9))
        above = residual((ends[:-1] + ends[1:]) / 2) > 0
        return ends[:-1][np.diff(above, prepend=False)].tolist()

    def _first_under(self, counted: Bools) -> tuple[float, int] | None:
        if not counted.any():
            return None
        while not (under := (self._rows[:, _HEIGHTS:][:, counted] <= 0).any(axis=1)).any():
            if not self._extend():
                return None
        row = int(under.argmax())
        dry, wet = (
            Sample(one[_HEEL], one[_HEIGHTS:][counted].min(), math.nan) for one in self._rows[[max(row - 1, 0), row]]
        )

        def clearances(heels: list[float]) -> list[Sample]:
            least = self._heights(np.array(heels))[:, counted].min(axis=1)
            return [Sample(heel, value, math.nan) for heel, value in zip(heels, least.tolist(), strict=True)]

        heel = close_in(clearances, dry, wet, lambda sample: (sample.value, sample.slope))[1].heel
        return float(heel), int(np.where(counted, self.opening_heights(heel), np.inf).argmin())

    def _extend(self) -> bool:
        """Solve another block of heels. False if there is no more curve."""
        if self._beyond is Status.NOT_CONVERGED:
            raise NoEquilibriumError(self._beyond, self._last)
        if self._beyond:
            return False
        start = self._last if len(self._rows) else 0.0
        rows = self._solve(start + np.arange(_BLOCK + 1.0))
        while (rough := self._rough(rows)).any():
            left, widths = rows[:-1][rough, _HEEL], np.diff(rows[:, _HEEL])[rough]
            rows = np.vstack([rows, self._solve((left[:, None] + np.outer(widths, np.arange(1, 6) / 6)).ravel())])
            rows = rows[rows[:, _HEEL].argsort()]
        last = self._last_sound(rows)
        if last < len(rows) - 1:
            lost = last + (not math.isnan(rows[last, _GZ]))
            status = self.states(rows[lost : lost + 1, _HEEL]).status[0]
            self._beyond = Status.PLUNGES if status is Status.OK else status
        elif start + _BLOCK >= 180:
            self._beyond = Status.OK
        self._rows = np.vstack([self._rows[:-1], rows[: last + 1]])
        if len(self._rows) < 2:
            raise NoEquilibriumError(self._beyond or Status.PLUNGES, 0.0)
        self._gz, self._wind = _splines(self._rows)
        return True

    def _solve(self, heels: Floats) -> Floats:
        states = self.states(heels)
        if not states.found.all():  # The solver may stall just where the stiffness in trim passes through zero.
            stalled = np.array([status is Status.NOT_CONVERGED for status in states.status]) & (heels > 0)
            heels = heels + _ASIDE * stalled
            states = self.states(heels) if stalled.any() else states
        wind = self._moment(heels, states) / self.afloat.loading.displacement
        return np.column_stack([heels, states.gz, states.gz_slope, states.pitch, wind, states.heights(self._points)])

    def _rough(self, rows: Floats) -> Bools:
        """The steps that are to be divided, as far as the first at which the curve may end."""
        steps, slopes = np.diff(rows, axis=0), (rows[:-1, _SLOPE] + rows[1:, _SLOPE]) / 2
        misfit = np.abs(steps[:, _GZ] - slopes * np.radians(steps[:, _HEEL]))
        smooth = (misfit <= _MISFIT) & (np.abs(steps[:, _PITCH]) <= _TWIST)
        matters = (np.arange(len(steps)) <= self._last_sound(rows)) & ~np.isnan(rows[:-1, _GZ])
        return ~smooth & matters & (steps[:, _HEEL] > _NARROWEST)

    def _last_sound(self, rows: Floats) -> int:
        """The row before the first gap or jump. A superstructure that floods makes a step, and no end."""
        heels, steps = rows[:, _HEEL], np.diff(rows, axis=0)
        jumps = (np.abs(steps[:, _PITCH]) > _TWIST) & (steps[:, _HEEL] <= _NARROWEST)
        for step in self.afloat.curve.breaks:
            jumps &= (step - self.origin < heels[:-1]) | (step - self.origin > heels[1:])
        return int(np.append(jumps | np.isnan(steps[:, _GZ]), True).argmax())


def _splines(rows: Floats) -> tuple[Any, Any]:
    """GZ as cubics and the wind as straight lines, on the same heels."""
    from scipy.interpolate import PPoly

    heels, gz, slopes, wind = rows[:, _HEEL].copy(), rows[:, _GZ], np.radians(rows[:, _SLOPE]), rows[:, _WIND]
    widths = np.diff(heels)
    chords = np.diff(gz) / widths
    bends = (slopes[:-1] + slopes[1:] - 2 * chords) / widths
    # scipy's CubicHermiteSpline gives the same, but its checks take longer than all the rest.
    cubics = np.array([bends / widths, (chords - slopes[:-1]) / widths - bends, slopes[:-1], gz[:-1]])
    lines = np.vstack([np.zeros((2, len(widths))), np.diff(wind) / widths, wind[:-1]])
    return PPoly.construct_fast(cubics, heels, extrapolate=False), PPoly.construct_fast(lines, heels, extrapolate=False)
