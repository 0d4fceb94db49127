"""A plane as a normal and an offset, so that no attitude is special."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats, Point, as_point
from hullgeom.errors import InputError
from hullgeom.messages import tr

_FEW = 20


@dataclass(frozen=True)
class Plane:
    """The points p with normal·p = offset. The normal points up, away from the side that is kept."""

    normal: Point
    offset: float

    def __post_init__(self) -> None:
        x, y, z = self.normal
        length = math.hypot(x, y, z)
        if not (0 < length < math.inf and math.isfinite(self.offset)):
            raise InputError(tr("a plane needs a finite offset and a finite normal that is not zero"))
        object.__setattr__(self, "normal", (float(x) / length, float(y) / length, float(z) / length))
        object.__setattr__(self, "offset", float(self.offset) / length)

    @classmethod
    def through(cls, point: ArrayLike, normal: ArrayLike) -> Plane:
        """The plane with this normal that holds `point`."""
        return cls(as_point(normal), float(np.dot(point, normal)))

    def heights(self, points: ArrayLike) -> Floats:
        """Signed distances of points above the plane."""
        return np.asarray(points, dtype=np.float64) @ self.normal - self.offset

    def highest(self, points: Floats) -> float:
        """The greatest of `heights`. For a few points, numpy takes longer to call than the sums take."""
        if len(points) > _FEW:
            return float((points @ self.normal).max()) - self.offset
        nx, ny, nz = self.normal
        return max([nx * x + ny * y + nz * z for x, y, z in points.tolist()]) - self.offset

    def flipped(self) -> Plane:
        """The same plane, keeping the other side."""
        return Plane(as_point(-part for part in self.normal), -self.offset)

    @property
    def axes(self) -> tuple[Point, Point, Point]:
        """Right-handed axes: x as it falls on the plane (or y, if x is the normal), across it, and the normal."""
        nx, ny, nz = self.normal
        length = math.hypot(ny, nz)
        across = (0.0, nz / length, -ny / length) if length else (0.0, 0.0, nx)
        along = (across[1] * nz - across[2] * ny, across[2] * nx, -across[1] * nx)
        return along, across, self.normal


def sin_cos(degrees: float) -> tuple[float, float]:
    """Exact at right angles, so that a side can lie in the waterplane as exactly as a deck can."""
    quarters, rest = divmod(degrees, 90)
    if rest == 0:
        return ((0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0))[int(quarters) % 4]
    return math.sin(math.radians(degrees)), math.cos(math.radians(degrees))
