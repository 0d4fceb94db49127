"""What the shifts show: the regression, each device's own result, and KG by both methods."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.inclining.centre import Estimate, InclinedShip, Step
from hydro.inclining.regression import Line, fit_line, outliers
from hydro.records import Record, record

Method = Literal["kn", "gm"]
METHODS: tuple[Method, ...] = ("kn", "gm")
_WILD_HEEL = 15.0  # Degrees. No test goes so far, and a reading in centimetres does.


class Device(NamedTuple):
    """What measures heel. One with no `length` reads degrees."""

    name: str
    kind: str
    length: float | None

    def tangents(self, deflections: Floats, heel: float) -> Floats:
        """Of the whole heel, from an initial list of `heel`."""
        turns = deflections if self.length is None else np.degrees(np.arctan(deflections / self.length))
        if (greatest := np.nanmax(np.abs(turns))) > _WILD_HEEL:
            hint = tr("; give metres, or a unit in the column's heading") if self.length else ""
            raise InputError(tr('shifts: the readings of "{}" make a heel of {:.0f}°{}', self.name, greatest, hint))
        if self.length is None:
            return np.tan(np.radians(heel + deflections))
        # The batten is fixed in the ship, so it is tangents that add, and not angles.
        return math.tan(math.radians(heel)) + deflections / self.length


@dataclass(frozen=True, eq=False)
class Shifts:
    """The positions at which something was read, from the start.

    `deflections`, a row for each and a column for each device, are from the start; NaN where nothing was read.
    """

    devices: Sequence[Device]
    names: tuple[str, ...]
    steps: tuple[Step, ...]
    deflections: Floats
    tangents: Floats  # Of the whole heel, with the initial list.
    notes: tuple[str, ...]

    @property
    def amplitude(self) -> float:
        """Half the range of the tangents, to which the straightness of the line is referred."""
        return float(np.ptp(np.nanmean(self.tangents, axis=1))) / 2

    @property
    def count(self) -> int:
        """The movements that the least-read device saw."""
        seen = ([self.steps[row] for row in np.flatnonzero(column)] for column in np.isfinite(self.deflections).T)
        return min(sum(before != after for before, after in pairwise(steps)) for steps in seen)


@dataclass(frozen=True)
class DeviceResult:
    """The GM and its standard error by the classic method, from one device alone."""

    name: str
    kind: str
    length: float | None
    gm: float
    error: float


@dataclass(frozen=True, eq=False)
class Experiment:
    """Arrays have a row for each position of the weights, and a column for each device.

    `gm` is as measured: 1 / (displacement · the `line`'s slope). `outliers` are off the fit of `method`; they are
    named, and still count. `gm_without_outliers` tells what they matter.
    """

    shifts: Shifts
    moments: Floats
    line: Line
    gm: float
    devices: tuple[DeviceResult, ...]
    method: Method
    estimates: dict[Method, Estimate]
    outliers: Bools
    gm_without_outliers: float | None

    @property
    def chosen(self) -> Estimate:
        """The one that the lightship rests on."""
        return self.estimates[self.method]

    @property
    def heels(self) -> Floats:
        """Degrees from the start, as the mean of the devices."""
        heels = np.degrees(np.arctan(self.shifts.tangents))
        return np.nanmean(heels - heels[0], axis=1)

    def rise_by(self, method: Method, displacement: float, lightship: float) -> float:
        """How much higher a method puts the lightship's G than the chosen one does."""
        return (self.estimates[method].centre[2] - self.chosen.centre[2]) * displacement / lightship

    def to_records(self) -> list[Record]:
        """One dictionary a reading. The tangent and the heel are from upright, and the deflection from the start."""
        tangents = self.shifts.tangents
        return [
            record(
                shift=self.shifts.names[row],
                moment=self.moments[row],
                device=self.devices[column].name,
                deflection=self.shifts.deflections[row, column],
                tangent=tangents[row, column],
                heel=np.degrees(np.arctan(tangents[row, column])),
                residual=self.chosen.residuals[row, column],
                outlier=bool(self.outliers[row, column]),
            )
            for row, column in np.argwhere(np.isfinite(tangents)).tolist()
        ]


def experiment_of(ship: InclinedShip, shifts: Shifts, method: Method, straight: float) -> Experiment:
    """Nothing is left out, and all readings count alike. One off the line by `straight` of the amplitude is named."""
    tangents = shifts.tangents
    moments = ship.heeling_moments(shifts.steps, tangents)

    def fitted(values: Floats) -> Line:
        rows = np.isfinite(values).any(axis=1)
        return fit_line(moments[rows], values[rows])

    own = []
    for index, device in enumerate(shifts.devices):
        alone = fitted(tangents[:, [index]])
        if not alone.slope > 0:
            fault = tr('shifts: "{}" does not show the ship heeling towards the weights', device.name)
            raise InputError(fault + tr("; distances, moments and readings are all positive to starboard"))
        gm = 1 / (ship.displacement * alone.slope)
        own.append(DeviceResult(*device, gm, gm * alone.error / alone.slope))
    line = fitted(tangents)
    gm, classic = 1 / (ship.displacement * line.slope), ship.by_gm(line, shifts.steps)
    if classic.centre[2] < ship.keel:
        raise InputError(
            tr("shifts: a GM of {:,.2f} m puts G under the keel; are the masses in tonnes, and the lengths right?", gm)
        )
    estimates: dict[Method, Estimate] = {"kn": ship.by_kn(shifts.steps, moments, tangents), "gm": classic}
    off = outliers(moments, estimates[method].residuals, straight * shifts.amplitude)
    slope = fitted(np.where(off, np.nan, tangents)).slope if off.any() else 0.0
    without = 1 / (ship.displacement * slope) if slope > 0 else None
    return Experiment(shifts, moments, line, gm, tuple(own), method, estimates, off, without)
