"""Union, difference and intersection of solids, by manifold3d in double precision."""

from collections.abc import Sequence
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.solid import Solid

_FAR_MORE = 4
_converted: WeakKeyDictionary[Mesh, Any] = WeakKeyDictionary()  # Every room is cut from the same hull.
_shadows: WeakKeyDictionary[Mesh, dict[tuple[int, int], Any]] = WeakKeyDictionary()


def union(solids: Sequence[Mesh]) -> Solid:
    """All that is in any of the solids."""
    return _combine(solids, "Add")  # Not translated: manifold3d's name.


def difference(solid: Mesh, cutters: Sequence[Mesh]) -> Solid:
    """What is left of a solid outside the cutters."""
    return _combine([solid, *cutters], "Subtract")  # Not translated: manifold3d's name.


def intersection(solids: Sequence[Mesh]) -> Solid:
    """What is in all of the solids; it may be empty."""
    return _combine(solids, "Intersect")  # Not translated: manifold3d's name.


def silhouette(solid: Mesh, axes: tuple[int, int]) -> Any:
    """A solid's shadow on the plane of two axes, as a shapely geometry."""
    shadows = _shadows.setdefault(solid, {})
    if axes not in shadows:
        shadows[axes] = _shadow(solid, axes)
    return shadows[axes]


def _shadow(solid: Mesh, axes: tuple[int, int]) -> Any:
    import shapely

    turn = np.eye(3)[[*axes, 3 - sum(axes)]]
    turned = Mesh(solid.vertices, solid.faces).transformed(turn)  # A solid would be checked and measured again.
    rings = [shapely.LinearRing(ring) for ring in _manifold(turned, np.zeros(3)).project().to_polygons()]
    shadow = shapely.Polygon()
    for ring in sorted(rings, key=lambda ring: -shapely.Polygon(ring).area):
        area = shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)
        shadow = shadow.union(area) if ring.is_ccw else shadow.difference(area)
    return shadow


def _combine(solids: Sequence[Mesh], operation: str) -> Solid:
    import manifold3d

    # Its tolerance grows with distance from the origin. A round shift keeps shared planes exactly shared.
    first = solids[0]
    far = np.abs(first.bounds).min(axis=0) > 100 * first.size
    origin = np.where(far, first.bounds[0].round(), 0.0)
    parts = [_manifold(solid, origin) for solid in solids]
    kind = getattr(manifold3d.OpType, operation)
    if kind == manifold3d.OpType.Subtract:
        parts = _less_large_cutters(*parts)
    result = manifold3d.Manifold.batch_boolean(parts, kind).to_mesh64()
    return Solid(np.asarray(result.vert_properties)[:, :3] + origin, result.tri_verts)


def _less_large_cutters(solid: Any, *cutters: Any) -> list[Any]:
    """The solid without each cutter that has far more faces, and the other cutters.

    manifold3d joins the cutters first, and to join a hull to anything costs many times the cut itself.
    """
    large = _FAR_MORE * solid.num_tri()
    for cutter in (cutter for cutter in cutters if cutter.num_tri() > large):
        solid -= cutter
        solid.num_tri()  # Does the cut now: it would be put off, and its cutter joined to the others after all.
    return [solid, *(cutter for cutter in cutters if cutter.num_tri() <= large)]


def _manifold(solid: Mesh, origin: Floats) -> Any:
    import manifold3d

    if solid in _converted and not origin.any():
        return _converted[solid]
    manifold = manifold3d.Manifold(manifold3d.Mesh64(solid.vertices - origin, solid.faces.astype(np.uint64)))
    # Before version 4 a bad mesh gives an empty result in place of an exception.
    if manifold.status() != manifold3d.Error.NoError:
        raise ValueError(tr("manifold3d refused a solid: {}", manifold.status()))
    if not origin.any():
        _converted[solid] = manifold
    return manifold
