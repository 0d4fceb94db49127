"""Closing cracks and T-junctions, the narrowest first.

Only free edges take part, so a sound surface is never disturbed, however fine its detail.
"""

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.kernel.grouping import connect
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr, tr_count
from hullgeom.probing import unit
from hullgeom.repair import tolerances
from hullgeom.repair.account import Repair
from hullgeom.repair.tidy import collapsed, repeated
from hullgeom.repair.topology import Edges

_GROWTH = 4.0  # Of the reach, from one round to the next.
_PASSES = 3  # At one reach, since each join can bring others within it.
_WELD_SHARE = 0.25  # Of a vertex's shortest free edge: any further, and it might meet its own neighbour.
_PARALLEL = 0.7  # Cosine between the two sides of a crack.
_FOLDED = 0.5  # Cosine between faces that hang side by side, like those under the rim of a sharp bow.
_NEIGHBOURS = 8
_BATCH = 200_000


def stitch(mesh: Mesh, *, weld_only: bool = False) -> tuple[Mesh, list[Repair]]:
    """Join free edges that run together. `weld_only` joins no more than vertices that all but touch."""
    edges = Edges(mesh)
    if not len(edges.free):
        return mesh, []
    seam = _Seam(mesh, edges)
    widest = (tolerances.TOUCHING if weld_only else tolerances.WIDEST_CRACK) * mesh.size
    rounds = int(np.log(widest / (tolerances.ROUNDING * mesh.size)) / np.log(_GROWTH))
    for reach in widest / _GROWTH ** np.arange(rounds, -1, -1):
        for _ in range(_PASSES):
            if not (seam.weld(reach) | (not weld_only and seam.split(reach))):
                break
    if not seam.joins:
        return mesh, []
    stitched = seam.whole_mesh()
    places = np.concatenate(seam.places)
    points = tr_count("{:,} point", "{:,} points", seam.joins)
    what = tr("welded {} with neighbours", points) if weld_only else tr("stitched cracks and T-junctions at {}", points)
    repair = Repair(
        "weld" if weld_only else "crack",
        tr("{}, up to {:.2g} m apart", what, seam.widest),
        seam.joins,
        area=float(stitched.face_areas.sum() - mesh.face_areas.sum()),
        volume_bound=seam.volume_bound,
        edges=places,
    )
    return stitched, [repair]


class _Seam:
    """The faces that touch a free edge, as they are worked on. The rest of the mesh is set aside."""

    def __init__(self, mesh: Mesh, edges: Edges) -> None:
        self.vertices, self.size = mesh.vertices.copy(), mesh.size
        self.joins, self.widest, self.volume_bound = 0, 0.0, 0.0
        self.places: list[Floats] = []
        self._finished: list[Ints] = []
        self._keep_near(mesh.faces, edges.free)

    def whole_mesh(self) -> Mesh:
        faces = np.concatenate([*self._finished, self.faces])
        return Mesh(self.vertices, faces).selected(np.ones(len(faces), dtype=bool))

    def weld(self, reach: float) -> bool:
        """Join vertices that are far closer to each other than to their own neighbours."""
        from scipy.spatial import KDTree

        if not len(self.ends):
            return False
        loose, places = np.unique(self.ends, return_inverse=True)
        radii = np.full(len(loose), reach)
        lengths = np.linalg.norm(np.diff(self.vertices[self.ends], axis=1), axis=2)
        np.minimum.at(radii, places.ravel(), _WELD_SHARE * np.repeat(lengths, 2))
        points = self.vertices[loose]
        distances, others = KDTree(points, balanced_tree=False).query(points, _NEIGHBOURS, distance_upper_bound=reach)
        rows, columns = np.nonzero(distances <= radii[:, None])
        others, distances = others[rows, columns], distances[rows, columns]
        close = (rows != others) & (distances <= radii[others])
        return self._apply(self.faces, loose[np.column_stack([rows[close], others[close]])], split=False)

    def split(self, reach: float) -> bool:
        """Put each free vertex into the nearest free edge across its crack, or onto the end of that edge."""
        if not len(self.ends):
            return False
        vertex, edge, share, gap = self._nearest_edges(reach)
        length = np.linalg.norm(np.diff(self.vertices[self.ends[edge]], axis=1)[:, 0], axis=1)
        at_end = np.minimum(share, 1 - share) * length <= np.maximum(gap, tolerances.ROUNDING * self.size)
        merges = np.column_stack([vertex, self.ends[edge, (share > 0.5).astype(int)]])[at_end]
        faces = self._insert(vertex[~at_end], edge[~at_end], share[~at_end], gap[~at_end])
        return self._apply(faces, merges, split=not at_end.all())

    def _nearest_edges(self, reach: float) -> tuple[Ints, Ints, Floats, Floats]:
        """For each vertex that has one: the edge, how far along it the vertex falls, and how far off."""
        from scipy.spatial import KDTree

        tails, spans = self.vertices[self.ends[:, 0]], np.diff(self.vertices[self.ends], axis=1)[:, 0]
        lengths = np.linalg.norm(spans, axis=1)
        # Long edges are searched in pieces, so that each search stays local.
        pieces = np.ceil(lengths / max(lengths.mean(), reach)).astype(np.int64)
        owners = np.repeat(np.arange(len(pieces)), pieces)
        middles = (np.arange(len(owners)) - np.repeat(np.cumsum(pieces) - pieces, pieces) + 0.5) / pieces[owners]
        tree = KDTree(self.vertices[self.ends.ravel()], balanced_tree=False)
        inward = self._inward(unit(spans))
        found = []
        for start in range(0, len(owners), _BATCH):
            edges, at = owners[start : start + _BATCH], middles[start : start + _BATCH, None]
            near = tree.query_ball_point(tails[edges] + at * spans[edges], lengths[edges] / pieces[edges] / 2 + reach)
            end = np.concatenate([np.empty(0), *near]).astype(np.int64)
            edge = np.repeat(edges, [len(ends) for ends in near])
            found.append(self._across_cracks(end, edge, inward, reach))
        vertex, edge, share, gap = (
            np.concatenate(column) for column in zip([np.empty(0, np.int64)] * 4, *found, strict=True)
        )
        order = np.lexsort((gap, vertex))
        best = order[np.diff(vertex[order], prepend=-1) > 0]
        return vertex[best], edge[best], share[best], gap[best]

    def _across_cracks(self, end: Ints, edge: Ints, inward: Floats, reach: float) -> tuple[Ints, Ints, Floats, Floats]:
        """Keep the pairs where the end's own edge runs beside the other edge."""
        own, vertex = end // 2, self.ends.ravel()[end]
        tail = self.vertices[self.ends[edge, 0]]
        span, offset = self.vertices[self.ends[edge, 1]] - tail, self.vertices[vertex] - tail
        run = self.vertices[self.ends.ravel()[end ^ 1]] - self.vertices[vertex]
        square = _dot(span, span)
        here, step = _dot(offset, span) / square, _dot(run, span) / square
        share = np.clip(here, 0, 1)
        gap = np.linalg.norm(offset - share[:, None] * span, axis=1)
        side_by_side = np.abs(np.clip(here + step, 0, 1) - share) > 0.1 * np.minimum(np.abs(step), 1)
        keep = (gap <= reach) & side_by_side & (np.abs(_dot(unit(run), unit(span))) > _PARALLEL)
        keep &= (self.faces[self.halves[edge] // 3] != vertex[:, None]).all(axis=1)
        keep &= (gap <= tolerances.TOUCHING * self.size) | (_dot(inward[own], inward[edge]) < _FOLDED)
        return vertex[keep], edge[keep], share[keep], gap[keep]

    def _inward(self, directions: Floats) -> Floats:
        """From each free edge into its face."""
        return np.cross(unit(area_vectors(self.vertices[self.faces[self.halves // 3]])), directions)

    def _insert(self, vertex: Ints, edge: Ints, share: Floats, gap: Floats) -> Ints:
        """Cut each face into a fan through the vertices that fall on its edges."""
        chains: dict[int, dict[int, list[int]]] = {}
        order = np.lexsort((share, edge))
        for point, half in zip(vertex[order].tolist(), self.halves[edge[order]].tolist(), strict=True):
            chains.setdefault(half // 3, {}).setdefault(half % 3, []).append(point)
        if not chains:
            return self.faces
        fans = []
        for face, sides in chains.items():
            corners = self.faces[face].tolist()
            triangles = [corners]
            for side, points in sides.items():
                tail, head = corners[side], corners[(side + 1) % 3]
                holder = next(triangle for triangle in triangles if tail in triangle and head in triangle)
                apex = next(corner for corner in holder if corner not in (tail, head))
                triangles.remove(holder)
                triangles += [[a, b, apex] for a, b in zip([tail, *points], [*points, head], strict=True)]
            fans += triangles
        bent = self.vertices[self.faces[self.halves[edge] // 3]]
        swept = np.zeros(len(self.ends))
        np.maximum.at(swept, edge, np.abs(_dot(area_vectors(bent), self.vertices[vertex] - bent[:, 0])) / 2)
        self._note(len(vertex), gap.max(), swept.sum(), np.unique(edge))
        return np.concatenate([np.delete(self.faces, list(chains), axis=0), fans])

    def _apply(self, faces: Ints, merges: Ints, *, split: bool) -> bool:
        """Move each cluster of merged vertices to its middle, and find the edges that are still free."""
        if not (len(merges) or split):
            return False
        loose = _flags(len(self.vertices), self.ends)
        if len(merges):
            moved, links = np.unique(merges, return_inverse=True)
            clusters, _ = connect(len(moved), links)
            leaders = moved[np.unique(clusters, return_index=True)[1]]
            offsets = self.vertices[moved] - self.vertices[leaders][clusters]
            means = (
                np.column_stack([np.bincount(clusters, axis) for axis in offsets.T]) / np.bincount(clusters)[:, None]
            )
            shifts = np.zeros_like(self.vertices)
            shifts[moved] = means[clusters] - offsets
            swept = np.abs(np.einsum("nj,nkj->nk", area_vectors(self.vertices[faces]), shifts[faces])).sum() / 3
            touched = _flags(len(self.vertices), moved)[self.ends].any(axis=1)
            self._note(len(moved) - len(leaders), np.linalg.norm(offsets, axis=1).max(), swept, np.flatnonzero(touched))
            self.vertices[leaders] += means
            renamed = np.arange(len(self.vertices))
            renamed[moved] = leaders[clusters]
            faces = renamed[faces]
        faces = faces[~collapsed(faces)]
        faces = faces[~repeated(faces)]
        edges = Edges(Mesh(self.vertices, faces))
        # An edge with an end outside the seam only looks free: its other face was set aside.
        self._keep_near(faces, edges.free[loose[edges.tails[edges.free]] & loose[edges.heads[edges.free]]])
        return True

    def _keep_near(self, faces: Ints, free: Ints) -> None:
        ends = np.column_stack([faces.ravel()[free], faces[free // 3, (free + 1) % 3]])
        near = _flags(len(self.vertices), ends)[faces].any(axis=1)
        self._finished.append(faces[~near])
        self.faces: Ints = faces[near]
        has_length = (self.vertices[ends[:, 0]] != self.vertices[ends[:, 1]]).any(axis=1)
        self.ends: Ints = ends[has_length]
        self.halves: Ints = (3 * (np.cumsum(near) - 1)[free // 3] + free % 3)[has_length]

    def _note(self, joins: int, gap: float, volume: float, edges: Ints) -> None:
        self.joins += joins
        self.widest = max(self.widest, float(gap))
        self.volume_bound += float(volume)
        self.places.append(self.vertices[self.ends[edges]])


def _dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("nj,nj->n", a, b)


def _flags(count: int, chosen: Ints) -> Bools:
    flags = np.zeros(count, dtype=bool)
    flags[chosen] = True
    return flags
