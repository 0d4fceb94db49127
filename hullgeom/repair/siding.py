"""Closing the slot that is left where lines are drawn to the side of a keel bar, a stem and a sternpost."""

import numpy as np

from hullgeom.arrays import Bools, Floats
from hullgeom.kernel.grouping import connect
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.repair import tolerances
from hullgeom.repair.account import Repair
from hullgeom.repair.topology import Edges

_ASKEW = 0.3  # Sine. An edge that leaves the centreplane faster is that of a deck or a transom.
_KEEL_LENGTH = 0.25  # Share of the length.
_WIDER_STEM = 2.0  # Times the keel's siding.
_A_SIDE = 0.5  # Share of the half-breadth that a piece reaches, if it is a side of the hull and no appendage.


def keel_runs(mesh: Mesh, segments: Floats) -> Floats:
    """How far each segment runs fore and aft low down beside y = 0, as a share of the mesh's length."""
    low = segments[..., 2].mean(axis=1) < mesh.bounds[:, 2].mean()
    beside = _is_beside(segments, tolerances.HALF_SIDING * np.abs(mesh.bounds[:, 1]).max())
    return np.abs(segments[:, 1, 0] - segments[:, 0, 0]) * (low & beside) / max(mesh.extents[0], 1e-300)


def close_siding(mesh: Mesh) -> tuple[Mesh, list[Repair]]:
    """Join each free edge along the keel to its mirror image, straight across."""
    edges = Edges(mesh)
    ends, segments = np.column_stack([edges.tails, edges.heads])[edges.free], edges.segments(edges.free)
    runs = keel_runs(mesh, segments) * (segments[..., 1].sum(axis=1) > 0)
    if runs.sum() < _KEEL_LENGTH:
        return mesh, []
    from scipy.spatial import KDTree

    free = np.unique(ends)
    misses, nearest = KDTree(mesh.vertices[free]).query(segments * (1, -1, 1))
    images = free[nearest]
    rims, _ = connect(len(mesh.vertices), ends)
    pieces, _ = connect(len(mesh.vertices), np.concatenate([mesh.faces[:, :2], mesh.faces[:, 1:]]))
    reaches = np.zeros(len(mesh.vertices))
    np.maximum.at(reaches, pieces, mesh.vertices[:, 1])
    one, other = ends[:, 0], images[:, 0]
    # Two holes that mirror each other have sound skin between them.
    facing = ((rims[one] == rims[other]) | (pieces[one] != pieces[other])) & (segments[..., 1].sum(axis=1) > 0)
    facing &= (misses.max(axis=1) <= tolerances.TOUCHING * mesh.size) & (reaches[pieces[one]] > _A_SIDE * reaches.max())
    facing &= (np.bincount(rims[one], runs * facing) >= _KEEL_LENGTH)[rims[one]]
    if not facing.any():
        return mesh, []
    half = float(segments[facing & (runs > 0), :, 1].max())
    chosen = facing & _is_beside(segments, _WIDER_STEM * half)
    (tails, heads), (far_tails, far_heads) = ends[chosen].T, images[chosen].T
    strip = np.concatenate([np.column_stack([heads, tails, far_tails]), np.column_stack([heads, far_tails, far_heads])])
    strip = strip[(strip != np.roll(strip, 1, axis=1)).all(axis=1)]
    area = float(Mesh(mesh.vertices, strip).face_areas.sum())
    message = tr("closed a keel siding up to {:.4g} m wide with a flat strip", 2 * half)
    closed = Mesh(mesh.vertices, np.concatenate([mesh.faces, strip]))
    return closed, [Repair("siding", message, 1, area, edges=segments[chosen])]


def _is_beside(segments: Floats, widest: float) -> Bools:
    spans = segments[:, 1] - segments[:, 0]
    along = np.abs(spans[:, 1]) <= _ASKEW * np.linalg.norm(spans, axis=1)
    return along & (np.abs(segments[..., 1]).max(axis=1) <= widest)
