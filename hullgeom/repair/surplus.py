"""Surfaces that are no part of the outer skin: ones drawn twice, inner walls, and flaps such as bulwarks."""

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.kernel.grouping import connect
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr, tr_count
from hullgeom.probing import SKEW_AXES, cast, spread_over, unit
from hullgeom.repair import tolerances
from hullgeom.repair.account import Repair
from hullgeom.repair.topology import Edges

_SAMPLES = 32
_WORTH_TESTING = 1e-4  # Share of the skin, which bounds the number of regions that are tried.
_LOOSE_OUTLINE = 0.25
_COVERED = 0.85  # Share of a region's area.
_PARALLEL, _FOLDED_FLAT = 0.9, 0.995  # Cosines.
_LARGEST_FLAPS = 0.25  # Share of the skin. More than this above a closed deck is the hull, over its tank top.
_WHY = {"doubled": tr("that lay on another"), "inner": tr("inside the hull"), "sheet": tr("of no thickness")}
_SIGHT_LINES = np.vstack([SKEW_AXES, [[1, 1.1, 1.2], [1, -1.1, 1.3], [-1, 1.2, 1.1], [-1.1, -1, 1.2]]])


def drop_doubled(mesh: Mesh) -> tuple[Mesh, list[Repair]]:
    """Where two surfaces lie on each other, keep one: it was exported twice, or runs on over its neighbour."""
    edges = Edges(mesh)
    normals = unit(area_vectors(mesh.triangles))
    one, other = edges.pairs.T
    agree = np.where(edges.tails[one] == edges.tails[other], -1, 1)
    folded = agree * np.einsum("nj,nj->n", normals[one // 3], normals[other // 3]) < -_FOLDED_FLAT
    faces, covers = _covered_faces(edges, normals)
    covered = np.bincount(faces, minlength=len(mesh.faces)) > 0
    inner = edges.pairs[~folded & covered[one // 3] & covered[other // 3]]
    regions, _ = connect(len(mesh.faces), inner // 3)
    areas = np.bincount(regions, mesh.face_areas * covered)

    # A layer too many ends somewhere. One side of a thin fin is joined all round.
    outline = np.setdiff1d(np.flatnonzero(np.repeat(covered, 3)), inner)
    lengths, ends = edges.lengths(outline), (edges.sharing[outline] != 2) | np.isin(outline, edges.pairs[folded])
    whole, loose = (np.bincount(regions[outline // 3], lengths * flags, len(areas)) for flags in (True, ends))
    tested = np.flatnonzero((areas > _WORTH_TESTING * mesh.face_areas.sum()) & (loose > _LOOSE_OUTLINE * whole))

    dropped = np.zeros(len(areas), dtype=bool)
    order = np.argsort(regions[faces], kind="stable")
    starts = np.searchsorted(regions[faces[order]], np.arange(len(areas) + 1))
    for region in tested[np.lexsort((areas[tested], -(loose[tested] / whole[tested]).round(2)))]:
        its = order[starts[region] : starts[region + 1]]
        remains = ~dropped[regions[covers[its]]] & (regions[covers[its]] != region)
        dropped[region] = mesh.face_areas[np.unique(faces[its[remains]])].sum() >= _COVERED * areas[region]
    return drop_patches(mesh, regions, np.flatnonzero(dropped), "doubled")


def _covered_faces(edges: Edges, normals: Floats) -> tuple[Ints, Ints]:
    """Pairs of faces, where the second passes by the middle of the first, and the first is in an open patch."""
    mesh, (patches, turned) = edges.mesh, edges.patches
    middles, near = mesh.triangles.mean(axis=1), tolerances.DOUBLED * mesh.size
    is_open = edges.open_patches()[patches]
    # The two sides of a thin skeg are close, but they are not one surface.
    tested = is_open & ((np.abs(middles[:, 1]) > near) | (np.abs(normals[:, 1]) < _PARALLEL))
    pairs = []
    for axis, line in enumerate(SKEW_AXES):
        aimed = np.flatnonzero(tested & (np.abs(normals).argmax(axis=1) == axis))
        hits = cast(mesh, middles[aimed], line)
        faces = aimed[hits.points]
        close = (np.abs(hits.distances * normals[faces, axis]) <= near) & (faces != hits.faces)
        pairs.append(np.stack([faces[close], hits.faces[close]]))
    faces, covers = np.concatenate(pairs, axis=1)
    cosines = np.einsum("nj,nj->n", normals[faces], normals[covers])
    # Within one patch, faces that are back to back are the two sides of something thin.
    cosines = np.where(
        patches[faces] == patches[covers], np.where(turned[faces] ^ turned[covers], -cosines, cosines), np.abs(cosines)
    )
    return faces[cosines > _PARALLEL], covers[cosines > _PARALLEL]


def drop_branches(mesh: Mesh) -> tuple[Mesh, list[Repair]]:
    """Where three or more faces meet at an edge, drop the patches that the sea cannot reach, and then the flaps."""
    repairs = []
    for find, kind in ((_hidden, "inner"), (_flaps, "sheet")):
        edges = Edges(mesh)
        if (edges.counts > 2).any():
            mesh, dropped = drop_patches(mesh, edges.patches[0], find(edges), kind)
            repairs += dropped
    return mesh, repairs


def drop_patches(mesh: Mesh, patches: Ints, dropped: Ints, kind: str) -> tuple[Mesh, list[Repair]]:
    """The mesh without some of its patches, and the account of that."""
    faces = np.isin(patches, dropped)
    if faces.all() or not faces.any():
        return mesh, []
    gone = Edges(mesh.selected(faces))
    area = float(mesh.face_areas[faces].sum())
    surfaces = tr_count("{:,} surface", "{:,} surfaces", len(dropped))
    message = tr("ignored {} {}, {:.4g} m² in all", surfaces, _WHY[kind], area)
    outline = gone.segments(gone.free if len(gone.free) else gone.order[gone.starts])
    return mesh.selected(~faces), [Repair(kind, message, len(dropped), area=-area, edges=outline)]


def _branching(edges: Edges) -> Bools:
    """The open patches that reach an edge of three or more faces."""
    patches, _ = edges.patches
    return (np.bincount(patches, (edges.sharing > 2).reshape(-1, 3).any(axis=1)) > 0) & edges.open_patches()


def _hidden(edges: Edges) -> Ints:
    mesh, tested = edges.mesh, np.flatnonzero(_branching(edges))
    each = int(np.clip(200_000 // max(len(tested), 1), 2, _SAMPLES))
    points, _ = spread_over(mesh, edges.patches[0], tested, each)
    seen = np.zeros(len(points), dtype=bool)
    for line in _SIGHT_LINES:
        seen |= _sees_out(mesh, points, line)
    return tested[~seen.reshape(-1, each).any(axis=1)]


def _sees_out(mesh: Mesh, points: Floats, line: Floats) -> Bools:
    hits, clear = cast(mesh, points, line), tolerances.TOUCHING * mesh.size
    ahead, behind = (np.bincount(hits.points, way * hits.distances > clear, len(points)) for way in (1, -1))
    return (ahead == 0) | (behind == 0)


def _flaps(edges: Edges) -> Ints:
    """Patches that end in the air, and stand where two others meet that do not."""
    patches, _ = edges.patches
    count = patches.max() + 1
    crowded = np.flatnonzero(edges.sharing > 2)
    free, joined = (np.bincount(patches[halves // 3], edges.lengths(halves), count) for halves in (edges.free, crowded))
    loose = free > joined / 2
    sound_faces = np.bincount(edges.numbers[crowded], ~loose[patches[crowded // 3]], len(edges.counts))
    needed = np.bincount(patches[crowded // 3], sound_faces[edges.numbers[crowded]] < 2, count) > 0
    flaps = np.flatnonzero(loose & (joined > 0) & ~needed)
    areas = np.bincount(patches, edges.mesh.face_areas)
    return flaps[areas[flaps] <= _LARGEST_FLAPS * areas.sum()]
