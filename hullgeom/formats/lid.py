"""The lids that panel codes put on the waterplane, inside the body, against irregular frequencies."""

from dataclasses import replace

import numpy as np

from hullgeom.arrays import Bools
from hullgeom.formats.geometry import Geometry
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr

_LEVEL = 1e-3  # Share of the height. Panel files are often rounded to the millimetre.
# Some codes sink the lid a little, by up to this share of the height.
_SUNK = 0.05
# Away from z = 0, a level top with less than this share of the body's plan is the top of a mast or a funnel.
_LEAST_SHARE = 0.02
# A face whose normal is this near the vertical, by its cosine, is deck and not side.
_DECK = 0.95


def without_lid(geometry: Geometry) -> Geometry:
    """A lid is no deck. Left in, it would pass a wetted surface off as a whole hull.

    The origin is not always on the waterline, and nothing tells a lid from a level deck, so any level top is one.
    """
    mesh = geometry.mesh
    if not len(mesh.faces):
        return geometry
    heights = mesh.vertices[mesh.faces, 2]
    top, height = heights.max(), np.ptp(heights)
    near = _LEVEL * height
    level = np.ptp(heights, axis=1) <= near
    on_top = heights.min(axis=1) >= top - near
    lid = on_top if abs(top) <= near or _covers_the_top(mesh, on_top) else np.zeros_like(on_top)
    for inner in (level & (heights[:, 0] >= top - _SUNK * height), level & (np.abs(heights[:, 0]) <= near)):
        if _parts_the_side(mesh, inner & ~on_top):
            lid = lid | (inner & ~on_top)
    if lid.all() or not lid.any():
        return geometry
    z = float(np.median(heights[lid]))
    note = tr("left out the lid at z = 0, which is no deck")
    if abs(z) > near:
        note = tr("took the level panels at z = {:g} for a lid, and left them out", z)
        note += tr("; if they are a deck, use STL or OBJ")
    return replace(geometry, mesh=mesh.selected(~lid), notes=(*geometry.notes, note))


def _covers_the_top(mesh: Mesh, faces: Bools) -> bool:
    """Whether these faces are broad, and are not just the crown of a deck with camber or sheer."""
    plans = np.abs(area_vectors(mesh.triangles)[:, 2])
    heights = mesh.vertices[mesh.faces, 2]
    beside = ~faces & (heights.max(axis=1) >= heights[faces].min(initial=np.inf))
    sloping_deck = beside & (plans > _DECK * mesh.face_areas)
    return bool(plans[faces].sum() >= _LEAST_SHARE * plans.sum() / 2 and not sloping_deck.any())


def _parts_the_side(mesh: Mesh, faces: Bools) -> bool:
    """Whether the side goes on both above and below these faces, wherever it meets them."""
    if not faces.any():
        return False
    corners = np.unique(mesh.vertices + 0.0, axis=0, return_inverse=True)[1].ravel()[mesh.faces]
    ends = np.sort(np.stack([corners, np.roll(corners, 1, axis=1)]), axis=0)
    edges = ends[0] * len(mesh.vertices) + ends[1]
    others, uses = np.unique(edges[~faces], return_counts=True)
    meeting = uses[np.isin(others, edges[faces])]
    return bool(len(meeting) and (meeting > 1).all())
