"""The account of what was done to a mesh."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_join


@dataclass(frozen=True)
class Repair:
    """One kind of change. `area` is the skin that it added, negative if it took some away.

    `volume_bound` is the most by which it can have made the volume wrong. `edges`, shape (n, 2, 3), show where.
    """

    kind: str
    message: str
    count: int
    area: float = 0.0
    volume_bound: float = 0.0
    edges: Floats = field(default_factory=lambda: np.empty((0, 2, 3)), compare=False, repr=False)


class DefectError(InputError):
    """A mesh that cannot be mended honestly. It keeps the `mesh` and the `edges` at fault, for a picture."""

    def __init__(self, message: str, mesh: Mesh, edges: Floats) -> None:
        super().__init__(message)
        self.mesh, self.edges = mesh, edges

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.mesh, self.edges)


def outlines(triangles: Floats) -> Floats:
    """The edges of triangles, to show where they are."""
    return triangles[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2, 3)


def place_of(points: Floats) -> str:
    """A box around some points, as a user can find it in CAD."""
    flat = points.reshape(-1, 3)
    ranges = zip("xyz", flat.min(axis=0).round(3) + 0.0, flat.max(axis=0).round(3) + 0.0, strict=True)
    return tr_join(tr("{} {:.3f} to {:.3f}", axis, low, high) for axis, low, high in ranges)
