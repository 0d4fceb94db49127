"""Simple solids to cut rooms with: blocks, extruded outlines and half-spaces."""

import math
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.repair.topology import Edges

_BLOCK_FACES = [[0, 1, 3], [0, 3, 2], [4, 6, 7], [4, 7, 5], [0, 4, 5], [0, 5, 1]]
_BLOCK_FACES += [[2, 3, 7], [2, 7, 6], [0, 2, 6], [0, 6, 4], [1, 5, 7], [1, 7, 3]]
_SIDES = 64


def block(low: ArrayLike, high: ArrayLike) -> Mesh:
    """Its corners are exactly the numbers given, so neighbouring rooms share their walls exactly."""
    ends = np.array([low, high], dtype=np.float64)
    return Mesh([ends[corner, (0, 1, 2)] for corner in np.ndindex(2, 2, 2)], _BLOCK_FACES)


def polygon(points: ArrayLike) -> Any:
    """A shapely polygon, or an error if the outline crosses itself or encloses nothing."""
    import shapely

    outline = shapely.Polygon(points)
    if not outline.is_valid or not outline.area:
        reason = shapely.is_valid_reason(outline)
        raise InputError(tr("the outline must enclose an area and not cross itself ({})", reason))
    return outline


def round_a_circle(centre: ArrayLike, diameter: float) -> Any:
    """A polygon that holds it, and is up to 0.12 % wider."""
    turns, radius = (np.arange(_SIDES) + 0.5) * 2 * math.pi / _SIDES, diameter / 2 / math.cos(math.pi / _SIDES)
    return polygon(np.add(centre, radius * np.column_stack([np.cos(turns), np.sin(turns)])))


def extruded(outline: Any, axis: int, low: float, high: float) -> Mesh:
    """A shapely outline in the other two axes, in their order, from `low` to `high` along `axis`."""
    import manifold3d
    import shapely

    rings = [
        np.array(ring.coords)[:-1]
        for part in shapely.get_parts(shapely.orient_polygons(shapely.remove_repeated_points(outline)))
        for ring in (part.exterior, *part.interiors)
    ]
    points, top = np.concatenate(rings), np.asarray(manifold3d.triangulate(rings), dtype=np.int64)
    count, starts = len(points), np.cumsum([0, *map(len, rings)])
    here = np.arange(count)
    then = np.concatenate([np.roll(here[start:stop], -1) for start, stop in pairwise(starts)])
    walls = [np.column_stack([here, then, then + count]), np.column_stack([here, then + count, here + count])]
    faces = np.concatenate([top[:, ::-1], top + count, *walls])
    vertices = np.concatenate([np.insert(points, axis, level, axis=1) for level in (low, high)])
    return Mesh(vertices, faces[:, ::-1] if axis == 1 else faces)


def swept_down(surface: Mesh, floor: float) -> Mesh:
    """All that is under an upward-facing surface, down to a level."""
    edges, count = Edges(surface), len(surface.vertices)
    tails, heads = edges.tails[edges.free], edges.heads[edges.free]
    walls = [np.column_stack([heads, tails, tails + count]), np.column_stack([heads, tails + count, heads + count])]
    vertices = np.concatenate([surface.vertices, surface.vertices * (1, 1, 0) + (0, 0, floor)])
    return Mesh(vertices, np.concatenate([surface.faces, surface.faces[:, ::-1] + count, *walls]))


def half_space(plane: Plane, bounds: Floats) -> Mesh:
    """All that is below a plane, as far as it matters within `bounds`."""
    middle = bounds.mean(axis=0)
    height = float(plane.heights(middle))
    reach = float(np.linalg.norm(bounds[1] - bounds[0])) + abs(height)
    upright = block((-reach, -reach, -2 * reach), (reach, reach, 0.0))
    return upright.transformed(np.array(plane.axes).T).translated(middle - height * np.array(plane.normal))
