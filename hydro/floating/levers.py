"""A lever against heel, with its angles and areas solved to a tolerance, whatever the lever comes from.

Each search samples the curve at whole degrees of its own and then refines, so no result depends on
the heels that a user lists.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats
from hullgeom.messages import tr
from hydro.floating.closing import ANGLE_TOLERANCE, CLEAR_OF_GAP, Margin, Sample, close_in, first_not_positive
from hydro.floating.equilibrium import CAPSIZED, STATUS_WORDS, Status
from hydro.floating.sampling import BLOCK, Samples, integral, sampled_heels

Side = Literal["starboard", "port"]
SIGNS: dict[Side, float] = {"starboard": 1.0, "port": -1.0}
SIDE_WORDS = {"starboard": tr("starboard"), "port": tr("port")}
Lever = Callable[[Floats], Floats]  # Metres, from heels in degrees.

_ZERO_LEVER = 1e-9  # Metres: above the solver's rounding, below any real lever.
_SLOPE_STEP = 1e-4  # Degrees.
_BESIDE = np.array([[0.0], [_SLOPE_STEP], [-_SLOPE_STEP]])
_LEVEL = math.ulp(0.0)  # So that a slope of zero counts as falling.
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


@dataclass(frozen=True)
class Constant:
    """A lever that is the same at every heel, so that its slope and its area need no working out."""

    metres: float

    def __call__(self, heels: Floats) -> Floats:
        """At each."""
        return np.full(np.shape(heels), self.metres, dtype=np.float64)


class _RunEnd(NamedTuple):
    """The heels either side of it, and the status beyond."""

    inside: float
    outside: float
    beyond: Status


def _short_of(start: float, inside: float, outside: float, loss: Status) -> _RunEnd:
    """The edge of a table is exact, but that of a plunge is not, so a run from `start` ends clear of it."""
    short = 0.0 if loss is Status.BEYOND_TABLES else min(CLEAR_OF_GAP, abs(inside - start))
    return _RunEnd(inside - math.copysign(short, outside - start), outside, loss)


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
    _tolerance = ANGLE_TOLERANCE

    @abstractmethod
    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        """GZ and its slope, in metres a radian; NaN where there is none."""

    @abstractmethod
    def status_at(self, heel: float) -> Status:
        """Why there is no lever at a heel, or `ok`."""

    def gz(self, heel: float) -> float:
        """At one heel."""
        return self._found(heel).value

    def minus(self, lever: Lever) -> LeverCurve:
        """What is left against a heeling lever that turns the ship to starboard."""
        return _Derived(self, 1.0, lever)

    def towards(self, side: Side) -> LeverCurve:
        """The curve as if `side` were starboard, so that its heels and righting levers are positive."""
        return self if side == "starboard" else _Derived(self, -1.0, None)

    def area(self, start: float, stop: float) -> float:
        """The integral of GZ over heel, in metre-radians."""
        area = self._area(start, stop)
        if not math.isnan(area):
            return area

        def found(heels: Floats) -> tuple[Floats, Floats]:
            _, gz, slope = np.array(self._all_found(self._samples.probe(heels.tolist()))).T
            return gz, slope

        # Once more, to name the gap, which may lie between two samples.
        heels = sorted(sample.heel for sample in self._all_found(self._samples.along(start, stop)))
        return math.copysign(1, stop - start) * integral(found, heels[:-1], heels[1:])

    def peak(self, start: float, stop: float) -> tuple[float, float]:
        """The heel and size of the greatest lever against heeling from `start` towards `stop`."""
        sampled, way = self._all_found(self._samples.along(start, stop)), math.copysign(1, stop - start)
        greatest = max([*self._turns(sampled, crest=True), *sampled], key=lambda sample: way * sample.value)
        return greatest.heel, way * greatest.value

    def rest(self, start: float = 0.0) -> float:
        """Where the ship stops when let go at `start`; from a crest it falls to starboard.

        Raises `NoEquilibriumError` if it capsizes.
        """
        _, gz, slope = self._found(start)
        if abs(gz) <= _ZERO_LEVER and slope >= 0:
            return start
        way = -1.0 if gz > _ZERO_LEVER else 1.0
        ends = self._run_of(-way, start, way * 90, 0.0)
        if ends is None or abs(ends.outside) >= CAPSIZED:
            raise NoEquilibriumError(Status.CAPSIZES, way * 90)
        if ends.beyond is not Status.OK:
            raise NoEquilibriumError(ends.beyond, ends.outside)
        return ends.outside

    def range_end(self, start: float, stop: float) -> tuple[float, Status]:
        """The last heel from `start` towards `stop` at which the ship still rights itself, and the status beyond."""
        ends = self._run_of(math.copysign(1, stop - start), start, stop, _ZERO_LEVER)
        if ends is None or abs(stop - ends.inside) < 1e-4:
            return stop, Status.OK
        if ends.beyond in (Status.NOT_CONVERGED, Status.BEYOND_TABLES):
            raise NoEquilibriumError(ends.beyond, ends.outside)
        return ends.inside, ends.beyond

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
        return sampled_heels(start, stop, self.breaks)

    def first_failure(self, holds: Callable[[Floats], Bools], start: float, stop: float) -> tuple[float, float] | None:
        """The heels just before and after a condition stops holding; both are `start` if it fails there."""

        def probe(heels: list[float]) -> list[Sample]:
            held = holds(np.array(heels)).tolist()
            return [
                Sample(heel, 1.0 if it_holds else math.nan, math.nan)
                for heel, it_holds in zip(heels, held, strict=True)
            ]

        heels = self.samples(start, stop).tolist()
        blocks = (probe(heels[first : first + BLOCK]) for first in range(0, len(heels), BLOCK))
        ends = first_not_positive(probe, (sample for block in blocks for sample in block))
        return (ends[0].heel, ends[1].heel) if ends else None

    @cached_property
    def _samples(self) -> Samples:
        return Samples(self.levers, self.breaks)

    @cached_property
    def _closed(self) -> dict[tuple[object, ...], tuple[Sample, Sample]]:
        """Brackets that have been closed: most criteria ask for the same few angles."""
        return {}

    @cached_property
    def _runs(self) -> dict[tuple[float, ...], _RunEnd | None]:
        return {}

    def _area(self, start: float, stop: float) -> float:
        return self._samples.area(start, stop)

    def _found(self, heel: float) -> Sample:
        sample = self._samples.at(heel)
        return self._all_found([sample])[0] if math.isnan(sample.value) else sample

    def _all_found(self, samples: Iterable[Sample]) -> list[Sample]:
        found = []
        for sample in samples:
            if math.isnan(sample.value):
                raise NoEquilibriumError(self.status_at(sample.heel), sample.heel)
            found.append(sample)
        return found

    def _summarise(self, side: Side) -> SideSummary:
        sign = SIGNS[side]
        try:
            start = self.rest()
            if sign * start < 0 and self._found(0.0).slope < 0:
                start = self.rest(-start)  # A ship that lolls may have a place of rest on this side as well.
            end, status = self.range_end(start, sign * self.reach)
            heel, lever = self.peak(start, end)
        except NoEquilibriumError as gap:
            return SideSummary(side, gap.status)
        if self.reach < 180 and end == sign * self.reach:
            peak = (lever, heel) if abs(heel) < self.reach else (None, None)
            return SideSummary(side, Status.BEYOND_TABLES, start, *peak)
        return SideSummary(side, status, start, max(lever, 0.0), heel, end)

    def _run_of(self, sign: float, start: float, stop: float, least: float) -> _RunEnd | None:
        """Where sign × GZ first falls to `least` after `start`, or the curve ends."""
        if (key := (sign, start, stop, least)) not in self._runs:
            self._runs[key] = self._follow(*key)
        return self._runs[key]

    def _follow(self, sign: float, start: float, stop: float, least: float) -> _RunEnd | None:
        samples, way = self._samples.along(start, stop), math.copysign(1, stop - start)
        sampled, end = self._all_found([next(samples)]), None

        def cut_short(end: _RunEnd) -> list[Sample]:
            return [*(one for one in sampled if way * one.heel < way * end.inside), self._found(end.inside)]

        for sample in samples if start != stop else ():
            if not sign * sample.value > least:
                end = self._end_between(start, *self._crossing(sampled[-1], sample, sign, least))
                sampled = cut_short(end)
                break
            sampled.append(sample)
        heels = [one.heel for one in sampled]
        if leap := self._leap([*heels, end.outside] if end and end.beyond is Status.OK else heels):
            end = _short_of(start, *leap, Status.PLUNGES)
            sampled = cut_short(end)
        # GZ may cross and come back between two samples.
        for turn in self._turns(sampled, crest=sign * way < 0):
            if sign * turn.value <= least:
                before = [one for one in sampled if way * one.heel <= way * turn.heel][-1]
                return self._end_between(start, *self._crossing(before, turn, sign, least))
        return end

    def _leap(self, heels: list[float]) -> tuple[float, float] | None:
        """Among heels that have been solved, where the curve goes on in a trim that the ship cannot reach."""
        return None

    def _end_between(self, start: float, inside: Sample, outside: Sample) -> _RunEnd:
        if not math.isnan(outside.value):
            return _RunEnd(inside.heel, outside.heel, Status.OK)
        beyond = self._loss_from(outside.heel, math.copysign(1, outside.heel - start))
        return _short_of(start, inside.heel, outside.heel, beyond)

    def _loss_from(self, edge: float, way: float) -> Status:
        """Why there is no lever from a heel onwards. At the very edge, a second try may find one, or stall."""
        statuses = (self.status_at(edge + way * aside) for aside in (CLEAR_OF_GAP, 0.0))
        return next((status for status in statuses if status is not Status.OK), Status.PLUNGES)

    def _crossing(self, inside: Sample, outside: Sample, sign: float, least: float) -> tuple[Sample, Sample]:
        return self._close(inside, outside, (sign, least), lambda one: (sign * one.value - least, sign * one.slope))

    def _turns(self, sampled: list[Sample], *, crest: bool) -> list[Sample]:
        """Where the lever against the samples' own direction has a maximum, or a minimum."""

        def rise(sample: Sample) -> tuple[float, float]:
            self._all_found([sample])
            return (sample.slope if crest else _LEVEL - sample.slope), math.nan

        pairs = pairwise(sampled)
        return [self._close(one, to, crest, rise)[0] for one, to in pairs if (one.slope > 0) == crest != (to.slope > 0)]

    def _close(self, inside: Sample, outside: Sample, sought: object, margin: Margin) -> tuple[Sample, Sample]:
        key = (inside.heel, outside.heel, sought)
        if key not in self._closed:
            self._closed[key] = close_in(self._samples.probe, inside, outside, margin, self._tolerance)
            self._samples.keep(*self._closed[key])
        return self._closed[key]


class _Derived(LeverCurve):
    """Another curve, mirrored or not, less a lever."""

    def __init__(self, source: LeverCurve, sign: float, lever: Lever | None) -> None:
        self._source, self._sign, self._lever = source, sign, lever
        self.breaks = tuple(sign * heel for heel in source.breaks)
        self.reach, self.wanting, self._tolerance = source.reach, source.wanting, source._tolerance

    def levers(self, heels: Floats) -> tuple[Floats, Floats]:
        if self._sign > 0:
            gz, slope = self._source.levers(heels)
        else:
            gz, slope = self._source.levers(0.0 - heels)  # With no negative zero.
            gz = -gz
        if self._lever is None:
            return gz, slope
        if isinstance(self._lever, Constant):
            return gz - self._lever.metres, slope
        less, less_slope = with_slope(self._lever, heels)
        return gz - less, slope - less_slope

    def status_at(self, heel: float) -> Status:
        return self._source.status_at(self._sign * heel)

    def _leap(self, heels: list[float]) -> tuple[float, float] | None:
        leap = self._source._leap([self._sign * heel for heel in heels])
        return (self._sign * leap[0], self._sign * leap[1]) if leap else None

    def _area(self, start: float, stop: float) -> float:
        """From the source's own, which serves every lever and both sides."""
        area, lever = self._source._area(self._sign * start, self._sign * stop), self._lever
        if lever is None:
            return area
        if isinstance(lever, Constant):
            return area - lever.metres * math.radians(stop - start)
        low, high = sorted((start, stop))
        heels = np.array([low, *range(math.floor(low) + 1, math.ceil(high)), high], dtype=np.float64)
        less = integral(lambda at: with_slope(lever, at), heels[:-1], heels[1:])
        return area - math.copysign(1, stop - start) * less


def goes_over_on_end(curve: LeverCurve, start: float, stop: float) -> bool:
    """Whether the trim leaps between two heels, so that the rest of the curve is out of the ship's reach."""
    low, high = sorted((start, stop))
    heels = [low, *map(float, range(math.floor(low) + 1, math.ceil(high))), high]
    return curve._leap(heels if start < stop else heels[::-1]) is not None


def with_slope(lever: Lever, heels: Floats) -> tuple[Floats, Floats]:
    """A lever and its slope in metres a radian, by a central difference."""
    values = lever((heels + _BESIDE).ravel())
    if np.ndim(values) == 0:
        return values + np.zeros_like(heels), np.zeros_like(heels)
    at, ahead, behind = values.reshape(3, -1)
    return at, (ahead - behind) / math.radians(2 * _SLOPE_STEP)
