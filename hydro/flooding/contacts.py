"""Where rooms hang together, where they meet each other, and where a pipe meets them."""

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats
from hullgeom.booleans import intersection
from hullgeom.mesh import area_vectors
from hullgeom.probing import unit, windings
from hullgeom.repair.topology import Edges, cone_volumes
from hullgeom.solid import Solid

_GAPS = (1e-3, 0.1)  # Metres: rooms that were meshed apart may have the thickness of a wall between them.
_LEAST_WALL = 0.1  # m²: less than this is an edge that two rooms share.
_FEW_CORNERS = 100
_ROUNDING = 1e-6  # Share of the least body: a smaller cavity is none.


def bodies_of(solid: Solid, least: float) -> list[Solid]:
    """The parts that do not touch, the largest first. Those of no more than `least` in volume stay with that one."""
    if not len(solid.faces):
        return [solid]
    shells, _ = Edges(solid).patches
    volumes = np.bincount(shells, cone_volumes(solid))
    kept = [shell for shell in np.argsort(-volumes, kind="stable").tolist() if volumes[shell] > least]
    if len(kept) < 2:
        return [solid]
    owners = np.full(len(volumes), kept[0])
    owners[kept] = kept
    # The wall of a cavity belongs to the smallest body around it.
    cavities = np.flatnonzero(volumes < 0)
    on_their_walls = solid.triangles[np.unique(shells, return_index=True)[1][cavities]].mean(axis=1)
    for shell in kept[1:]:
        is_around = windings(solid.selected(shells == shell), on_their_walls) > 0
        owners[cavities[is_around]] = shell
    parts = (solid.selected(owners[shells] == shell) for shell in kept)
    return [Solid(part.vertices, part.faces) for part in parts]


def without_crumbs(solid: Solid, least: float) -> Solid:
    """Less its parts of no more than `least` in volume. Some of those are so thin that they have no inside."""
    shells, _ = Edges(solid).patches
    volumes = np.bincount(shells, cone_volumes(solid))
    is_kept = (volumes > least) | (volumes < -_ROUNDING * least)
    if is_kept.all():
        return solid
    kept = solid.selected(is_kept[shells] & (volumes.max() > least))
    return Solid(kept.vertices, kept.faces)


def shared_wall(one: Solid, other: Solid) -> Floats:
    """The corners of the walls and decks between two rooms, or the outermost of many; none if they do not touch."""
    for gap in _GAPS if len(one.faces) and len(other.faces) else ():
        overlaps = (intersection([one, other.translated(gap * way)]) for way in (*np.eye(3), *-np.eye(3)))
        if corners := [overlap.vertices for overlap in overlaps if overlap.volume > _LEAST_WALL * gap]:
            points = np.concatenate(corners)
            if len(points) <= _FEW_CORNERS:
                return points
            from scipy.spatial import ConvexHull  # It takes longer to load than a small ship's index.

            return points[ConvexHull(points).vertices]
    return np.empty((0, 3))


def nearest_point(solid: Solid, point: ArrayLike) -> Floats:
    """Of a room: the point itself, if that is inside."""
    point = np.asarray(point, dtype=np.float64)
    if not len(solid.faces) or windings(solid, point[None])[0] > 0:
        return point
    # trimesh has this, but takes half a second to load.
    corners = solid.triangles[solid.face_areas > 0]
    edges, normals = np.roll(corners, -1, axis=1) - corners, unit(area_vectors(corners))
    along = (((point - corners) * edges).sum(axis=2) / (edges**2).sum(axis=2)).clip(0, 1)
    is_over = ((np.cross(edges, point - corners) * normals[:, None]).sum(axis=2) >= 0).all(axis=1)
    feet = point - normals * ((point - corners[:, 0]) * normals).sum(axis=1, keepdims=True)
    candidates = np.concatenate([feet[is_over], (corners + along[..., None] * edges).reshape(-1, 3)])
    return np.asarray(candidates[np.linalg.norm(candidates - point, axis=1).argmin()])


def distance_to(solid: Solid, point: ArrayLike) -> float:
    """Nothing, from inside."""
    return float(np.linalg.norm(nearest_point(solid, point) - np.asarray(point)))
