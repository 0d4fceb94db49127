"""A set of triangles, which need not enclose anything."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Bools, Floats, Ints, read_only
from hullgeom.errors import InputError
from hullgeom.messages import tr


@dataclass(frozen=True, eq=False, init=False, repr=False)
class Mesh:
    """Vertices, shape (n, 3), and triangles as vertex numbers, shape (m, 3). Never changed in place."""

    vertices: Floats
    faces: Ints

    def __init__(self, vertices: ArrayLike, faces: ArrayLike) -> None:
        points = np.array(vertices, dtype=np.float64, order="C")
        corners = np.array(faces, dtype=np.int64, order="C")
        if any(array.size and array.shape[1:] != (3,) for array in (points, corners)):
            raise InputError(tr("a mesh needs three coordinates a vertex and three vertices a face"))
        if not np.isfinite(points).all():
            raise InputError(tr("some coordinates are not finite numbers"))
        check_corners(corners, len(points))
        object.__setattr__(self, "vertices", read_only(points.reshape(-1, 3)))
        object.__setattr__(self, "faces", read_only(corners.reshape(-1, 3)))

    def __repr__(self) -> str:
        return f"<{type(self).__name__} of {len(self.faces)} triangles>"

    @classmethod
    def from_triangles(cls, triangles: ArrayLike) -> Self:
        """Loose triangles, shape (m, 3, 3), each with vertices of its own."""
        points = np.reshape(triangles, (-1, 3))
        return cls(points, np.arange(len(points)).reshape(-1, 3))

    @classmethod
    def joined(cls, meshes: Sequence[Mesh]) -> Self:
        """The triangles of several meshes side by side; nothing is welded or united."""
        starts = np.cumsum([0, *(len(mesh.vertices) for mesh in meshes[:-1])])
        return cls(
            np.concatenate([mesh.vertices for mesh in meshes]),
            np.concatenate([mesh.faces + start for mesh, start in zip(meshes, starts, strict=True)]),
        )

    @property
    def triangles(self) -> Floats:
        """Corner coordinates, shape (m, 3, 3)."""
        return self.vertices.take(self.faces, axis=0)

    @cached_property
    def bounds(self) -> Floats:
        """The least and the greatest x, y and z, shape (2, 3); zeros for an empty mesh."""
        if not len(self.vertices):
            return read_only(np.zeros((2, 3)))
        columns = self.vertices.T
        return read_only(np.array([[axis.min() for axis in columns], [axis.max() for axis in columns]]))

    @property
    def extents(self) -> Floats:
        """Length, breadth and height of the bounding box."""
        return self.bounds[1] - self.bounds[0]

    @cached_property
    def size(self) -> float:
        """The bounding box's diagonal, which tolerances are scaled by."""
        return float(np.linalg.norm(self.extents))

    @cached_property
    def face_areas(self) -> Floats:
        """The area of each triangle."""
        return read_only(np.linalg.norm(area_vectors(self.triangles), axis=1))

    def selected(self, faces: Ints | Bools) -> Mesh:
        """Some of the faces, with only the vertices that they use."""
        kept = self.faces[faces]
        if kept.size < len(self.vertices) // 20:  # Or splitting off many small shells would be quadratic.
            numbers, renumbered = np.unique(kept, return_inverse=True)
            return Mesh(self.vertices[numbers], renumbered.reshape(-1, 3))
        used = np.zeros(len(self.vertices), dtype=bool)
        used[kept] = True
        return Mesh(self.vertices[used], (np.cumsum(used) - 1)[kept])

    def translated(self, offset: ArrayLike) -> Self:
        """A copy moved by `offset`."""
        return type(self)(self.vertices + np.asarray(offset, dtype=np.float64), self.faces)

    def transformed(self, matrix: ArrayLike) -> Self:
        """A copy under a 3 × 3 linear map. After a reflection the faces still point outward."""
        linear = np.asarray(matrix, dtype=np.float64)
        faces = self.faces[:, ::-1] if np.linalg.det(linear) < 0 else self.faces
        return type(self)(self.vertices @ linear.T, faces)

    def mirrored(self) -> Self:
        """A copy reflected in the plane y = 0."""
        return self.transformed(np.diag([1.0, -1.0, 1.0]))


def check_corners(corners: Ints, vertex_count: int) -> None:
    """Call this before vertex numbers from a file are used to index anything."""
    if corners.size and (corners.min() < 0 or corners.max() >= vertex_count):
        raise InputError(tr("a face refers to a vertex that does not exist"))


def area_vectors(triangles: Floats) -> Floats:
    """Each triangle's normal, as long as its area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
