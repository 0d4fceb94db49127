"""The outer skin of several solids, part by part."""

from collections.abc import Sequence

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.mesh import Mesh
from hullgeom.messages import tr


def outer_skins(solids: Sequence[Mesh]) -> list[Floats]:
    """For each solid, the triangles of it that neither touch nor lie within another, shape (n, 3, 3)."""
    import manifold3d

    origin = solids[0].bounds[0].round()
    parts = []
    for number, solid in enumerate(solids):
        # A fourth coordinate is carried through the union, and tells whose each triangle is.
        marked = np.insert(solid.vertices - origin, 3, number, axis=1)
        parts.append(manifold3d.Manifold(manifold3d.Mesh64(marked, solid.faces.astype(np.uint64))))
        if parts[-1].status() != manifold3d.Error.NoError:
            raise ValueError(tr("manifold3d refused a solid: {}", parts[-1].status()))
    whole = manifold3d.Manifold.batch_boolean(parts, manifold3d.OpType.Add).to_mesh64()
    corners = np.asarray(whole.vert_properties)[np.asarray(whole.tri_verts, dtype=np.int64)]
    owners = corners[:, 0, 3].round()
    return [corners[owners == number, :, :3] + origin for number in range(len(solids))]


def split_by_box(triangles: Floats, bounds: Floats) -> tuple[Floats, Floats]:
    """What is within a box and what is outside it. `bounds`, shape (2, 3), may be infinite."""
    outside = [triangles[:0]]
    for (end, axis), level in np.ndenumerate(bounds):
        if np.isfinite(level):
            beyond = (triangles[..., axis] - level) * (1 if end else -1)
            triangles, cut_off = _split(triangles, beyond)
            outside.append(cut_off)
    return triangles, np.concatenate(outside)


def centreline_plate(outline: object) -> Floats:
    """Both faces of a shapely outline in x and z."""
    import shapely

    flat = shapely.get_coordinates(shapely.constrained_delaunay_triangles(outline)).reshape(-1, 4, 2)[:, :3]
    triangles = np.insert(flat, 1, 0.0, axis=2)
    return np.concatenate([triangles, triangles[:, ::-1]])


def _split(triangles: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """The parts with negative heights, and the rest."""
    count = (heights < 0).sum(axis=1)
    crossed = (count == 1) | (count == 2)
    tip_is_low = count[crossed] == 1
    order = (((heights[crossed] < 0) == tip_is_low[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
    tip, left, right = np.take_along_axis(triangles[crossed], order[..., None], axis=1).transpose(1, 0, 2)
    at_tip, at_left, at_right = np.take_along_axis(heights[crossed], order, axis=1).T[..., None]
    near = tip + (left - tip) * at_tip / (at_tip - at_left)
    far = tip + (right - tip) * at_tip / (at_tip - at_right)
    pieces = np.concatenate([np.stack(c, axis=1) for c in ((tip, near, far), (near, left, right), (near, right, far))])
    is_low = np.concatenate([tip_is_low, ~tip_is_low, ~tip_is_low])
    return (
        np.concatenate([triangles[count == 3], pieces[is_low]]),
        np.concatenate([triangles[count == 0], pieces[~is_low]]),
    )
