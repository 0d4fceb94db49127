"""A lever against heel, with its angles and areas solved to a tolerance, whatever the lever comes from.

Each search samples the curve at whole degrees of its own and then refines, so no result depends on
the heels that a user lists.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Bools, Floats
from hullgeom.messages import tr
from hydro.floating.equilibrium import CAPSIZED, STATUS_WORDS, Status

Side = Literal["starboard", "port"]
SIGNS: dict[Side, float] = {"starboard": 1.0, "port": -1.0}
SIDE_WORDS = {"starboard": tr("starboard"), "port": tr("port")}
Lever = Callable[[Floats], Floats]  # Metres, from heels in degrees.

_SAMPLE_STEP = 1.0  # Degrees. The slope at each sample shows a turn between two of them.
_BLOCK = 30  # Samples solved at a time: most searches end early, and heels near 180° are the slow ones.
_ANGLE_TOLERANCE = 1e-7  # Degrees.
_AREA_TOLERANCE = 1e-8  # Metre-radians, for each sampled interval.
_ZERO_LEVER = 1e-9  # Metres: above the solver's rounding, below any real lever.
_ALIKE = 1e-3  # Metres. Sides that differ by less are alike: few meshes are symmetric to the last digit.


@dataclass(frozen=True)
class SideSummary:
    """The range of positive stability to one side. Angles carry their sign; `max_gz` is positive.

    With figures and a status other than `ok`, the range ends where the curve does: the ship plunges there.
    A ship that rights itself from any heel has a vanishing angle of 180°. With `beyond_tables` the curve ends while
    the ship still rights itself: there is no vanishing angle, and a peak only if GZ has turned by then.
    """

    side: Side
    status: Status
    equilibrium_heel: float | None = None
    max_gz: float | None = None
    max_gz_angle: float | None = None
    vanishing_angle: float | None = None


class NoEquilibriumError(ArithmeticError):
    """A figure needs the ship to float at a heel where it does not."""

    def __init__(self, status: Status, heel: float) -> None:
        super().__init__(status, heel)
        self.status, self.heel = status, heel

    def __str__(self) -> str:
        return tr("no equilibrium at {:g}° of heel: {}", self.heel, STATUS_WORDS[self.status])


class LeverCurve(ABC):
    """GZ, positive when it turns the ship to port. A figure that needs a gap in it raises `NoEquilibriumError`."""

    breaks: tuple[float, ...] = ()  # Heels at which the curve jumps.
    reach = 180.0  # Degrees to either side. A curve from tables is not known beyond,
    wanting = ""  # for want of this.

    @abstractmethod
    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope, in metres a radian; NaN where there is none."""

    @abstractmethod
    def status_at(self, heel: float) -> Status:
        """Why there is no lever at a heel, or `ok`."""

    def gz(self, heel: float) -> float:
        """At one heel."""
        return float(self._found(heel)[0, 1])

    def minus(self, lever: Lever) -> LeverCurve:
        """What is left against a heeling lever that turns the ship to starboard."""
        return _Derived(self, 1.0, lever)

    def towards(self, side: Side) -> LeverCurve:
        """The curve as if `side` were starboard, so that its heels and righting levers are positive."""
        return self if side == "starboard" else _Derived(self, -1.0, None)

    def area(self, start: float, stop: float) -> float:
        """The integral of GZ over heel, in metre-radians."""
        ends = self._found(self.samples(start, stop))
        left, right, area = ends[:-1], ends[1:], 0.0
        while len(left):
            middle = self._found((left[:, 0] + right[:, 0]) / 2)
            halves = _cubic_area(left, middle) + _cubic_area(middle, right)
            rough = np.abs(halves - _cubic_area(left, right)) > _AREA_TOLERANCE
            rough &= np.abs(right[:, 0] - left[:, 0]) > _ANGLE_TOLERANCE
            area += halves[~rough].sum()
            left, right = np.vstack([left[rough], middle[rough]]), np.vstack([middle[rough], right[rough]])
        return float(area)

    def peak(self, start: float, stop: float) -> tuple[float, float]:
        """The heel and size of the greatest lever against heeling from `start` towards `stop`."""
        sampled = self._found(self.samples(start, stop))
        points = np.vstack([*map(self._found, self._turns(sampled, crest=True)), sampled])
        levers = math.copysign(1, stop - start) * points[:, 1]
        return float(points[levers.argmax(), 0]), float(levers.max())

    def rest(self, start: float = 0.0) -> float:
        """Where the ship stops when let go at `start`; from a crest it falls to starboard.

        Raises `NoEquilibriumError` if it capsizes.
        """
        _, gz, slope = self._found(start)[0]
        if abs(gz) <= _ZERO_LEVER and slope >= 0:
            return start
        way = -1.0 if gz > _ZERO_LEVER else 1.0
        ends = self._run_of(-way, start, way * 90, 0.0)
        if ends is None or abs(ends[1]) >= CAPSIZED:
            raise NoEquilibriumError(Status.CAPSIZES, way * 90)
        self._found(ends[1])
        return ends[1]

    def range_end(self, start: float, stop: float) -> tuple[float, Status]:
        """The last heel from `start` towards `stop` at which the ship still rights itself, and the status beyond."""
        ends = self._run_of(math.copysign(1, stop - start), start, stop, _ZERO_LEVER)
        if ends is None or abs(stop - ends[0]) < 1e-4:
            return stop, Status.OK
        beyond = self.status_at(ends[1])
        if beyond in (Status.NOT_CONVERGED, Status.BEYOND_TABLES):
            raise NoEquilibriumError(beyond, ends[1])
        return ends[0], beyond

    @cached_property
    def sides(self) -> tuple[SideSummary, SideSummary]:
        """Starboard, then port."""
        return self._summarise("starboard"), self._summarise("port")

    @cached_property
    def worse_side(self) -> SideSummary:
        """A side with no answer; else the side of the list; else that of the lower peak; else starboard."""
        starboard, port = self.sides
        if starboard.equilibrium_heel is None or port.equilibrium_heel is None:
            return starboard if starboard.equilibrium_heel is None else port
        if abs(self.gz(0.0)) > _ALIKE:
            return port if self.gz(0.0) > 0 else starboard
        if starboard.max_gz is None or port.max_gz is None:
            return starboard
        return port if port.max_gz < starboard.max_gz - _ALIKE else starboard

    def samples(self, start: float, stop: float) -> Floats:
        """Both ends, the whole steps between them, and each side of every jump."""
        low, high = sorted((start, stop))
        between = np.arange(math.floor(low / _SAMPLE_STEP) + 1, math.ceil(high / _SAMPLE_STEP)) * _SAMPLE_STEP
        between = between[(between > low + _SAMPLE_STEP / 100) & (between < high - _SAMPLE_STEP / 100)]
        beside = np.add.outer(self.breaks, [-_ANGLE_TOLERANCE, _ANGLE_TOLERANCE]).ravel()
        between = np.union1d(between, beside[(beside > low) & (beside < high)])
        return np.concatenate([[start], between if start < stop else between[::-1], [stop]])

    def first_failure(self, holds: Callable[[Floats], Bools], start: float, stop: float) -> tuple[float, float] | None:
        """The heels just before and after a condition stops holding; both are `start` if it fails there."""
        heels = self.samples(start, stop)
        for block in range(0, len(heels), _BLOCK):
            failed = block + np.flatnonzero(~holds(heels[block : block + _BLOCK]))
            if len(failed):
                return _bisect(holds, heels[max(failed[0] - 1, 0)], heels[failed[0]])
        return None

    def _found(self, heels: ArrayLike) -> Floats:
        """Rows of heel, GZ and slope."""
        angles = np.array(heels, dtype=np.float64, ndmin=1)
        points = np.column_stack([angles, *self.levers(angles)])
        for heel in angles[np.isnan(points[:, 1])][:1]:
            raise NoEquilibriumError(self.status_at(heel), float(heel))
        return points

    def _summarise(self, side: Side) -> SideSummary:
        sign = SIGNS[side]
        try:
            start = self.rest()
            if sign * start < 0 and self._found(0.0)[0, 2] < 0:
                start = self.rest(-start)  # A ship that lolls may have a place of rest on this side as well.
            end, status = self.range_end(start, sign * self.reach)
            heel, lever = self.peak(start, end)
        except NoEquilibriumError as gap:
            return SideSummary(side, gap.status)
        if self.reach < 180 and end == sign * self.reach:
            peak = (lever, heel) if abs(heel) < self.reach else (None, None)
            return SideSummary(side, Status.BEYOND_TABLES, start, *peak)
        return SideSummary(side, status, start, max(lever, 0.0), heel, end)

    def _run_of(self, sign: float, start: float, stop: float, least: float) -> tuple[float, float] | None:
        """The heels either side of where sign × GZ first falls to `least` after `start`."""

        def holds(heels: Floats) -> Bools:
            return (sign * self.levers(heels)[0] > least) | (heels == start)

        ends = self.first_failure(holds, start, stop)
        # GZ may cross and come back between two samples.
        sampled = self._found(self.samples(start, ends[0] if ends else stop))
        for turn in self._turns(sampled, crest=sign * (stop - start) < 0):
            if sign * self.gz(turn) <= least:
                before = sampled[np.abs(sampled[:, 0] - start) <= abs(turn - start), 0][-1]
                return _bisect(holds, before, turn)
        return ends

    def _turns(self, sampled: Floats, *, crest: bool) -> list[float]:
        """The heels where the lever against the samples' own direction has a maximum, or a minimum."""

        def not_yet(heels: Floats) -> Bools:
            return (self._found(heels)[:, 2] > 0) == crest

        before = (sampled[:, 2] > 0) == crest
        return [_bisect(not_yet, *sampled[i : i + 2, 0])[0] for i in np.flatnonzero(before[:-1] & ~before[1:])]


class _Derived(LeverCurve):
    """Another curve, mirrored or not, less a lever."""

    def __init__(self, source: LeverCurve, sign: float, lever: Lever | None) -> None:
        self._source, self._sign, self._lever = source, sign, lever
        self.breaks = tuple(sign * heel for heel in source.breaks)
        self.reach, self.wanting = source.reach, source.wanting

    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        gz, slope = self._source.levers(self._sign * heels)
        less, less_slope = with_slope(self._lever, heels) if self._lever else (0.0, 0.0)
        return self._sign * gz - less, slope - less_slope

    def status_at(self, heel: float) -> Status:
        return self._source.status_at(self._sign * heel)


def with_slope(lever: Lever, heels: Floats) -> tuple[Floats, Floats]:
    """A lever and its slope in metres a radian, by a central difference."""
    step = 1e-4
    return lever(heels), (lever(heels + step) - lever(heels - step)) / math.radians(2 * step)


def _cubic_area(left: Floats, right: Floats) -> Floats:
    """Under the cubic through each pair of (heel, GZ, slope)."""
    width = np.radians(right[:, 0] - left[:, 0])
    return width * (left[:, 1] + right[:, 1]) / 2 + width**2 * (left[:, 2] - right[:, 2]) / 12


def _bisect(holds: Callable[[Floats], Bools], inside: float, outside: float) -> tuple[float, float]:
    """Close in on where a condition stops holding, with no use of slopes: curves have kinks, jumps and ends.

    Each call of the solver costs far more than a point in it, so the bracket is cut in eight at a time.
    """
    while abs(outside - inside) > _ANGLE_TOLERANCE:
        heels = inside + (outside - inside) * np.arange(9) / 8
        first = 1 + int(np.argmin(np.append(holds(heels[1:-1]), False)))
        inside, outside = heels[first - 1], heels[first]
    return float(inside), float(outside)
