"""Polygons to triangles, in a way that does not depend on the corner or the direction that a file starts with."""

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.formats.ceilings import check_coordinates, check_triangles
from hullgeom.mesh import Mesh, check_corners

# A quad is flat if its diagonals pass closer than this share of its size: about the rounding of single precision.
_FLAT = 1e-6
# A corner is straight if the triangle on it has less than this share of the polygon's area.
_STRAIGHT = 1e-6


def triangulate(vertices: ArrayLike, corners: ArrayLike, sizes: ArrayLike) -> Mesh:
    """Polygons given as one run of vertex numbers, and how many of them each takes.

    A corner that repeats the one before it is dropped. A warped quad becomes four triangles about its centre,
    which bound the same volume as the bilinear patch; either diagonal would be biased, and would make the two
    sides of a symmetric hull differ.
    """
    corners, sizes = np.asarray(corners, dtype=np.int64).ravel(), np.asarray(sizes, dtype=np.int64)
    check_triangles(int(np.maximum(sizes - 2, 0).sum()))
    if (sizes == 3).all():
        return Mesh(vertices, corners.reshape(-1, 3))
    points = Mesh(vertices, ()).vertices
    check_corners(corners, len(points))
    check_coordinates(points)
    corners, sizes = _without_repeats(points, corners, sizes[sizes > 0])
    starts = np.cumsum(sizes) - sizes
    all_points, faces = [points], [np.empty((0, 3), dtype=np.int64)]
    for size in np.unique(sizes[sizes >= 3]):
        rings = corners[starts[sizes == size, None] + np.arange(size)]
        if size == 3:
            faces.append(rings)
            continue
        triangles, centred = (_split_quads if size == 4 else _split_polygons)(points, rings)
        faces += [triangles, _fans(rings[centred], sum(map(len, all_points)))]
        all_points.append(points[rings[centred]].mean(axis=1))
    check_triangles(sum(map(len, faces)))
    return Mesh(np.concatenate(all_points), np.concatenate(faces))


def triangulate_quads(vertices: ArrayLike, quads: Ints) -> Mesh:
    """The same for rows of four vertex numbers."""
    return triangulate(vertices, quads, np.full(len(quads), 4))


def _without_repeats(points: Floats, corners: Ints, sizes: Ints) -> tuple[Ints, Ints]:
    ends = np.cumsum(sizes)
    following = np.arange(1, len(corners) + 1)
    following[ends - 1] = ends - sizes
    places = points[corners]
    kept = (places != places[following]).any(axis=1)
    return corners[kept], np.diff(np.cumsum(kept)[ends - 1], prepend=0)


def _split_quads(points: Floats, quads: Ints) -> tuple[Ints, Bools]:
    """The triangles of the quads that a diagonal splits, and which quads are left."""
    places = points[quads]
    sides = np.roll(places, -1, axis=1) - places
    normals = np.cross(places[:, 2] - places[:, 0], places[:, 3] - places[:, 1])
    squares = np.einsum("ij,ij->i", normals, normals)
    turns = np.einsum("ikj,ij->ik", np.cross(np.roll(sides, 1, axis=1), sides), normals)
    convex = turns.min(axis=1) > _STRAIGHT * squares
    warped = np.abs(np.einsum("ij,ij->i", sides[:, 0], normals)) > _FLAT * squares**0.75
    # Only the diagonal from a reflex corner stays inside. Otherwise place decides, alike to port and starboard.
    x, y, z = np.moveaxis(places, 2, 0)
    first = np.where(convex, np.lexsort((y, z, np.abs(y), x))[:, 0], turns.argmin(axis=1))
    turned = np.take_along_axis(quads, (first[:, None] + np.arange(4)) % 4, axis=1)
    centred = convex & warped
    return turned[~centred][:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3), centred


def _split_polygons(points: Floats, rings: Ints) -> tuple[Ints, Bools]:
    """The triangles of the polygons whose centre does not see every side, and which polygons are left."""
    spokes = points[rings] - points[rings].mean(axis=1, keepdims=True)
    sectors = np.cross(spokes, np.roll(spokes, -1, axis=1))
    normals = sectors.sum(axis=1)
    squares = np.einsum("ij,ij->i", normals, normals)
    shares = np.einsum("ikj,ij->ik", sectors, normals)
    centred = (shares.min(axis=1) > _STRAIGHT * squares / rings.shape[1]) | (squares == 0)
    triangles = [rings[row][_clip_ears(spokes[row], normals[row])] for row in np.flatnonzero(~centred)]
    return np.concatenate([np.empty((0, 3), dtype=np.int64), *triangles]), centred


def _clip_ears(outline: Floats, normal: Floats) -> Ints:
    import manifold3d

    axis = int(np.abs(normal).argmax())
    across = [(axis + 1) % 3, (axis + 2) % 3]
    flat = outline[:, across if normal[axis] > 0 else across[::-1]]
    return np.asarray(manifold3d.triangulate([np.ascontiguousarray(flat)]), dtype=np.int64).reshape(-1, 3)


def _fans(rings: Ints, first_centre: int) -> Ints:
    centres = np.broadcast_to(first_centre + np.arange(len(rings))[:, None], rings.shape)
    return np.stack([rings, np.roll(rings, -1, axis=1), centres], axis=2).reshape(-1, 3)
