"""What the solver finds: floating states, each with a status."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hullgeom.arrays import Bools, Floats, Point, as_point
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hydro.solver import trim

# At rest on her side or beyond, a ship has capsized. The margin is for the solver's tolerance.
CAPSIZED = 90 - 1e-6
_LEAST_RISE = 0.1  # Cosine of the inclination, about 84°.


class Status(StrEnum):
    """`ok`, or what happened instead."""

    OK = "ok"
    SINKS = "sinks"
    PLUNGES = "plunges"
    CAPSIZES = "capsizes"
    NOT_CONVERGED = "not_converged"
    BEYOND_TABLES = "beyond_tables"


STATUS_WORDS = {
    one: one for one in (tr("ok"), tr("sinks"), tr("plunges"), tr("capsizes"), tr("not_converged"), tr("beyond_tables"))
}
STATUS_OF_CODE = {
    trim.OK: Status.OK,
    trim.SINKS: Status.SINKS,
    trim.PLUNGES: Status.PLUNGES,
    trim.CAPSIZES: Status.CAPSIZES,
    trim.NOT_CONVERGED: Status.NOT_CONVERGED,
}


@dataclass(frozen=True)
class Equilibrium:
    """One floating state, in the ship's axes. Where there is none, numbers are NaN and planes are missing.

    `gz_slope` is in metres a radian, so upright it is GM. `gravity` includes the liquids where they now lie,
    and `liquid_planes` holds their surfaces in the order given.
    """

    status: Status
    heel: float
    pitch: float
    gz: float
    gz_slope: float
    gml: float
    buoyancy: Point
    gravity: Point
    waterplane: Plane | None
    liquid_planes: tuple[Plane, ...]


class Equilibria:
    """The states at a run of heels: arrays for the whole run, or an `Equilibrium` by index."""

    def __init__(self, heels: Floats, states: NDArray[Any], levels: Floats, origin: Floats) -> None:
        self.heel = heels
        self._states, self._levels, self._origin = states, levels, origin

    def __len__(self) -> int:
        return len(self.heel)

    def __getitem__(self, index: int) -> Equilibrium:
        state = self._states[index]
        status = STATUS_OF_CODE[state["status"]]
        planes = []
        if status is Status.OK:
            up, rise = as_point(state["up"]), state["up"] @ self._origin
            planes = [Plane(up, level + rise) for level in self._levels[index]]
        return Equilibrium(
            status=status,
            heel=float(self.heel[index]),
            pitch=math.degrees(state["pitch"]),
            gz=float(state["gz"]),
            gz_slope=float(state["gz_slope"]),
            gml=float(state["gml"]),
            buoyancy=as_point(state["buoyancy"] + self._origin),
            gravity=as_point(state["gravity"] + self._origin),
            waterplane=planes[0] if planes else None,
            liquid_planes=tuple(planes[1:]),
        )

    @property
    def status(self) -> tuple[Status, ...]:
        """What happened at each heel."""
        return tuple(STATUS_OF_CODE[code] for code in self._states["status"].tolist())

    @property
    def found(self) -> Bools:
        """Where the status is `ok`."""
        return self._states["status"] == trim.OK

    @property
    def gz(self) -> Floats:
        """Metres, positive when it turns the ship to port."""
        return self._states["gz"]

    @property
    def gz_slope(self) -> Floats:
        """Metres a radian."""
        return self._states["gz_slope"]

    @property
    def pitch(self) -> Floats:
        """Degrees, positive bow down."""
        return np.degrees(self._states["pitch"])

    def subtract(self, lever: Floats, slope: Floats) -> None:
        """While a run is being put together: correct its levers."""
        self._states["gz"] -= lever
        self._states["gz_slope"] -= slope

    def _copy(self) -> Equilibria:
        states = np.frombuffer(bytearray(self._states.tobytes()), self._states.dtype)
        return Equilibria(self.heel, states, self._levels, self._origin)

    def drafts(self, x: float) -> Floats:
        """Where each waterplane crosses the centreline at `x`; NaN for a ship that is too near its side to have one."""
        rise = self._states["up"][:, 2]
        return -self.heights([(x, 0.0, 0.0)])[:, 0] / np.where(rise > _LEAST_RISE, rise, np.nan)

    def heights(self, points: ArrayLike) -> Floats:
        """Of points above the water, shape (heels, points)."""
        offsets = np.asarray(points, dtype=np.float64).reshape(-1, 3) - self._origin
        return self._states["up"] @ offsets.T - self._levels[:, :1]


def joined(heels: Floats, parts: Sequence[tuple[Bools, Equilibria]]) -> Equilibria:
    """One run, from parts that each hold some of its rows."""
    first = parts[0][1]
    numbers = np.empty((len(heels), first._states.itemsize // 8))  # NumPy would copy records field by field.
    levels = np.empty((len(heels), first._levels.shape[1]))
    for rows, part in parts:
        numbers[rows], levels[rows] = part._states.view(np.float64).reshape(len(part), -1), part._levels
    return Equilibria(heels, numbers.ravel().view(first._states.dtype), levels, first._origin)
