"""The polygons of the nodes that bound a volume, and many of them in their places as one mesh."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Ints
from hullgeom.formats.polygons import triangulate
from hullgeom.formats.vrml.nodes import Node
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

_FACE_SET_FIELDS = (  # Not translated: VRML's names.
    "coord coordIndex ccw color colorIndex colorPerVertex convex creaseAngle materialIndex normal normalIndex"
    " normalPerVertex solid texCoord texCoordIndex textureCoordIndex vertexProperty"
)
_BOX_CORNERS = np.array(list(np.ndindex(2, 2, 2))) - 0.5
_BOX_SIDES = np.array([0, 1, 3, 2, 4, 6, 7, 5, 0, 4, 5, 1, 2, 3, 7, 6, 0, 2, 6, 4, 1, 5, 7, 3])


class Polygons(NamedTuple):
    """One run of point numbers, and how many of them each polygon takes."""

    points: Floats
    corners: Ints
    sizes: Ints

    @property
    def triangle_count(self) -> int:
        """The fewest that they can be split into."""
        return len(self.corners) - 2 * len(self.sizes)

    def turned(self) -> "Polygons":
        """Facing the other way."""
        return Polygons(self.points, self.corners[::-1], self.sizes[::-1])


def points_of(node: Node) -> Floats:
    """Of a Coordinate or Coordinate3 node, or of Open Inventor's VertexProperty."""
    if node.kind != "VertexProperty":
        node.check_fields("point")
    numbers = node.numbers("vertex" if node.kind == "VertexProperty" else "point")
    if len(numbers) % 3:
        raise node.error(tr("has {:,} numbers, which is not three for each point", len(numbers)))
    return numbers.reshape(-1, 3)


def face_set(node: Node, points: Floats) -> Polygons:
    """An IndexedFaceSet, with only the points that it uses: some exporters pad the list with the origin."""
    node.check_fields(_FACE_SET_FIELDS)
    indexes = np.append(node.numbers("coordIndex"), -1)
    if len(wrong := indexes[(indexes < -1) | (indexes >= len(points)) | (indexes % 1 != 0)]):
        raise node.error(tr("refers to point {:g}, and has {:,} points, numbered from 0", wrong[0], len(points)))
    sizes = np.diff(np.flatnonzero(indexes < 0), prepend=-1) - 1
    used, corners = np.unique(indexes[indexes >= 0][np.repeat(sizes >= 3, sizes)], return_inverse=True)
    return Polygons(points[used.astype(np.int64)], corners, sizes[sizes >= 3])


def box(node: Node) -> Polygons:
    """VRML 1's Cube, or VRML 2's Box."""
    node.check_fields("size" if node.kind == "Box" else "width height depth")  # Not translated: VRML's names.
    sides = [node.vector(name, (2,))[0] for name in ("width", "height", "depth")]
    return Polygons(_BOX_CORNERS * np.abs(node.vector("size", sides)), _BOX_SIDES, np.full(6, 4))


def joined(instances: Sequence[tuple[Polygons, Floats]]) -> Mesh:
    """Each under its matrix. A mirror image still faces outward."""
    if not instances:
        return Mesh((), ())
    parts = [shape.turned() if np.linalg.det(matrix) < 0 else shape for shape, matrix in instances]
    starts = np.cumsum([0, *(len(part.points) for part in parts[:-1])])
    return triangulate(
        np.concatenate([shape.points @ matrix[:3, :3].T + matrix[:3, 3] for shape, matrix in instances]),
        np.concatenate([part.corners + start for part, start in zip(parts, starts, strict=True)]),
        np.concatenate([part.sizes for part in parts]),
    )
