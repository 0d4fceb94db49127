"""A cover for each well, at its rim.

At any attitude a well is dry up to the plane through its lowest pass. The cover is the highest of those planes, so
it follows a sheer and dips to a scupper, and it is wet only when the rim is.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats, as_point
from hullgeom.booleans import union
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr, tr_count
from hullgeom.plane import Plane
from hullgeom.prisms import extruded
from hullgeom.probing import unit
from hullgeom.repair.account import Repair
from hullgeom.repair.shells import fill_cavities
from hullgeom.solid import Solid
from hullgeom.wells.finding import Well, find_wells, held_by, shells_of
from hullgeom.wells.passes import Passes

_HAIR = 1e-7  # Share of the diagonal: a lid's thickness, and how far it is let into the walls.
_OVERLAP = 100  # Hairs by which a plate runs on below its neighbour.
_CLOSE = 2e-5  # The same, by which a cover may miss the rim.
_STEEPEST = 0.5  # Cosine of a lid's slope.
_MOST_TRIES, _MOST_LIDS = 600, 48
_LEVEL = 0.95  # Cosine.
_MUCH, _SIDE_TO_SIDE = 0.15, 0.9  # Shares of the plan at the brim, and of the breadth.
_UP = (0.0, 0.0, 1.0)
_TILTS = [(np.cos(turn), np.sin(turn), 1.0) for turn in np.radians(np.arange(1, 360, 22.5))]


class _Lid(NamedTuple):
    plane: Plane
    outline: Floats  # Segments, shape (n, 2, 3), in the plane's own axes.


def cover_wells(solid: Solid, wells: Sequence[Well]) -> tuple[Solid, tuple[Repair, ...]]:
    """The solid with its wells counted in, and the account. The first repair's edges are their rims."""
    if not wells:
        return solid, ()
    passes, hair = Passes(solid), _HAIR * solid.size
    covers = [_Basin(solid, well, passes).lids() for well in wells]
    is_void = shells_of(solid)[1][solid.faces[:, 0]]
    skin = solid.selected(~is_void)
    # Plates that cross are slow to unite, so each is first cut down to where it is the highest. That could leak.
    for is_cut in (True, False):
        plates = [_plate(lid, lids if is_cut else [], hair) for lids in covers for lid in lids]
        covered, _ = fill_cavities(union([skin, *(plate for plate in plates if len(plate.faces))]))
        if not find_wells(covered):
            break
    if is_void.any():  # What was taken away on purpose stays so.
        covered = Solid.joined([covered, solid.selected(is_void)])
    rims = np.concatenate([_exposed_edges(lids, hair) for lids in covers])
    number = tr_count("{:,} well", "{:,} wells", len(wells))
    message = tr("covered {} at the rim, so that {:.6g} m³ is dry", number, covered.volume - solid.volume)
    area = float(covered.face_areas.sum() - solid.face_areas.sum())
    repairs = [Repair("well", message, len(wells), area, edges=rims)]
    if count := sum(_is_within_bulwarks(covered, solid, well) for well in wells):
        repairs.append(Repair("bulwark", tr("counted the space within a bulwark as buoyant"), count))
    return covered, tuple(repairs)


def _is_within_bulwarks(covered: Solid, solid: Solid, well: Well) -> bool:
    """Whether much of its floor is a deck: high in the hull, and from side to side."""
    triangles = solid.vertices[solid.faces[np.isin(solid.faces, well.vertices).all(axis=1)]]
    vectors, keel = area_vectors(triangles), solid.bounds[0, 2]
    is_deck = (unit(vectors)[:, 2] > _LEVEL) & (triangles[..., 2].min(axis=1) > (keel + well.brim) / 2)
    plan = covered.below(Plane(_UP, well.brim - _CLOSE * solid.size)).area
    is_large = vectors[is_deck, 2].sum() > _MUCH * plan
    return bool(is_large and np.ptp(triangles[is_deck, :, 1]) > _SIDE_TO_SIDE * solid.extents[1])


class _Basin:
    def __init__(self, solid: Solid, well: Well, passes: Passes) -> None:
        self.solid, self.well, self.passes = solid, well, passes
        self.outside = solid.vertices[:, 2] < well.brim
        self.outside[well.vertices] = False

    def lids(self) -> list[_Lid]:
        """A level one, and others for as long as they raise the cover."""
        level = self._lid(_UP)
        assert level is not None
        lids, close = [level], _CLOSE * self.solid.size
        normals, middles = self._facets(close)
        # How high each facet's middle is above each facet's plane, and above the cover so far.
        heights = normals @ middles.T - (normals * middles).sum(axis=1, keepdims=True)
        misses, untried = level.plane.heights(middles), np.ones(len(normals), dtype=bool)
        while len(lids) < _MOST_LIDS and untried.any():
            gains = np.where(untried[:, None], misses - heights, 0.0).clip(0)
            best = int((gains**2).sum(axis=1).argmax())
            if gains.max() <= close:
                break
            untried[best] = False
            if lid := self._lid(as_point(normals[best])):
                lids.append(lid)
                misses = np.minimum(misses, lid.plane.heights(middles))
        return lids

    def _facets(self, close: float) -> tuple[Floats, Floats]:
        """The normals of the rim's convex hull from below, and a point in each. Each is tried for a lower pass."""
        from scipy.spatial import ConvexHull

        vertices = self.solid.vertices
        tried: set[tuple[float, ...]] = set()
        corners = {self._spill(np.array(normal))[0] for normal in (_UP, *_TILTS)}
        while True:
            rim = vertices[sorted(corners)]
            # Points high above keep the hull from being flat.
            above = rim.mean(axis=0) + np.array([[1, 0, 1e3], [-1, 1, 1e3], [-1, -1, 1e3]]) * 1e-2 * self.solid.size
            points = np.concatenate([rim, above])
            wrap = ConvexHull(points - rim[0])
            facets = np.unique(wrap.equations.round(9), axis=0, return_index=True)[1]
            facets = facets[-wrap.equations[facets, 2] > _STEEPEST]
            normals, count = -wrap.equations[facets, :3], len(corners)
            for normal in normals:
                if (key := tuple(normal.round(9))) not in tried and len(tried) < _MOST_TRIES:
                    tried.add(key)
                    corner, _ = self._spill(normal)
                    if vertices[corner] @ normal < (rim @ normal).min() - close:
                        corners.add(corner)
            if len(corners) == count:
                return normals, points[wrap.simplices[facets]].mean(axis=1)

    def _spill(self, normal: Floats) -> tuple[int, Floats]:
        """The vertex over which the well spills when `normal` is up, and each vertex's pass from its floor."""
        heights, own = self.solid.vertices @ normal, self.well.vertices
        levels = np.full(len(heights), np.inf)
        return self.passes.lower(levels, heights, own[[heights[own].argmin()]], self.outside), levels

    def _lid(self, normal: Sequence[float]) -> _Lid | None:
        """None if the well holds nothing at that attitude."""
        corner, levels = self._spill(np.array(normal))
        plane, wet = Plane(as_point(normal), float(levels[corner])), levels < levels[corner]
        faces = self.solid.faces[wet[self.solid.faces].any(axis=1)]
        points = self.solid.vertices @ np.array(plane.axes).T
        points[:, 2] = self.solid.vertices @ np.array(normal) - levels[corner]
        if held_by(points[faces], 0.0).sum() <= 0:
            return None
        edges = faces[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2)
        edges = edges[wet[edges].sum(axis=1) == 1]
        # From the dry end, so that the two faces at an edge give the very same point.
        dry, under = points[np.where(wet[edges[:, :1]], edges[:, ::-1], edges).T]
        ends = dry + (under - dry) * (dry[:, 2] / (dry[:, 2] - under[:, 2]))[:, None]
        ends[:, 2] = plane.offset
        return _Lid(plane, ends.reshape(-1, 2, 3))


def _plate(lid: _Lid, others: Sequence[_Lid], hair: float) -> Mesh:
    """Less its parts that lie well below any of the `others`."""
    import shapely

    shore = shapely.union_all(shapely.linestrings(lid.outline[..., :2]), grid_size=hair / 100)
    area = shapely.set_precision(shapely.build_area(shore), 0).simplify(hair / 10).buffer(hair, join_style="bevel")
    axes, reach = np.array(lid.plane.axes), 2 * np.abs(lid.outline[..., :2]).max()
    for other in others:
        # The height of this plane above the other is `rise` at its own origin, and grows along `slope`.
        *slope, upright = axes @ other.plane.normal
        rise, steepness = upright * lid.plane.offset - other.plane.offset + _OVERLAP * hair, float(np.hypot(*slope))
        if steepness * reach > max(rise, 0.0):
            way, start = np.array(slope) / steepness, -rise / steepness
            corners = [(start, -reach), (start + 2 * reach, -reach), (start + 2 * reach, reach), (start, reach)]
            area = area.intersection(shapely.Polygon(corners @ np.array([way, (-way[1], way[0])])))
    if not area.area:
        return Mesh((), ())
    return extruded(area, 2, lid.plane.offset - hair, lid.plane.offset).transformed(np.array(lid.plane.axes).T)


def _exposed_edges(lids: list[_Lid], hair: float) -> Floats:
    """The parts of the lids' outlines that lie under no other lid."""
    edges = np.concatenate([lid.outline @ np.array(lid.plane.axes) for lid in lids])
    for lid in lids:
        heights = lid.plane.heights(edges) + hair / 100
        kept = (heights >= 0).any(axis=1)
        edges, heights = edges[kept], heights[kept]
        rise = heights[:, :1] - heights[:, 1:]
        shares = np.divide(heights[:, :1], rise, out=np.zeros_like(rise), where=rise != 0)
        crossings = edges[:, 0] + shares * (edges[:, 1] - edges[:, 0])
        edges = np.where(heights[..., None] >= 0, edges, crossings[:, None])
    return edges
