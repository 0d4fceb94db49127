"""Making a half hull whole."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools
from hullgeom.kernel.grouping import connect
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr
from hullgeom.repair import tolerances
from hullgeom.repair.account import Repair
from hullgeom.repair.siding import keel_runs
from hullgeom.repair.tidy import weld_equal
from hullgeom.repair.topology import Edges

_ONE_SIDED = 0.8  # Share of the skin; the rest may be a rudder or a mast that was drawn whole.
_SYMMETRIC = 0.02  # Share of the breadth, by which the centre of a whole hull's skin may miss its middle.
_ALIKE = 0.9  # Share of the straight length of one sheer, which the other has too.
_OPEN_LENGTH = 0.25  # Share of the length over which the centreplane must be open.
_OPEN_LENGTH_ELSEWHERE = 0.7  # The same for a plane other than y = 0, which needs more to be believed.


class _Half(NamedTuple):
    centreline: float
    side: float  # 1 to port, -1 to starboard.


def mirror_halves(parts: Sequence[Mesh], mirror: bool | None) -> tuple[list[Mesh], list[Repair]]:
    """Mirror each part that is open along the centreplane. True mirrors all in y = 0, and False none."""
    if mirror is False:
        return list(parts), []
    halves = [_as_half(part, anywhere=len(parts) == 1) for part in parts]
    if mirror:
        halves = [_Half(0.0, 1.0 if part.bounds[:, 1].sum() >= 0 else -1.0) for part in parts]
    elif len({half.side for half in halves if half}) > 1:
        return list(parts), []  # The other side is in another file.
    wholes, repairs = [], []
    for part, half in zip(parts, halves, strict=True):
        whole, repair = _mirrored(part, half) if half else (part, [])
        wholes.append(whole)
        repairs += repair
    return wholes, repairs


def _as_half(mesh: Mesh, *, anywhere: bool) -> _Half | None:
    edges = Edges(mesh)
    rim, near = edges.segments(edges.free), tolerances.WIDEST_CRACK * mesh.size
    if not len(rim):
        return None
    middles = mesh.vertices[mesh.faces, 1].mean(axis=1)

    def open_length(y: float, within: float = near) -> float:
        along = rim[(np.abs(rim[..., 1] - y) <= within).all(axis=1), :, 0]
        return float(np.abs(np.diff(along)).sum() / mesh.extents[0]) if mesh.extents[0] else 0.0

    # A whole hull with one side in y = 0 is open there too, but only along its sheer.
    seam = rim[(np.abs(rim[..., 1]) <= near).all(axis=1)]
    lopsidedness = abs(np.average(middles, weights=mesh.face_areas + 1e-300) - mesh.bounds[:, 1].mean())
    is_whole = lopsidedness < _SYMMETRIC * mesh.extents[1] and not keel_runs(mesh, seam).any()
    is_whole &= open_length(max(mesh.bounds[:, 1], key=abs)) > _ALIKE * open_length(0.0)
    for side in (1.0, -1.0):
        one_sided = mesh.face_areas[side * middles > 0].sum() >= _ONE_SIDED * mesh.face_areas.sum()
        # A deck runs on to the centreline. If it stops where the keel does, the whole half was moved.
        is_moved = open_length(mesh.bounds[int(side < 0), 1]) >= 2 * _OPEN_LENGTH_ELSEWHERE
        has_siding = not is_moved and keel_runs(mesh, rim).sum() >= _OPEN_LENGTH_ELSEWHERE
        is_open = has_siding or (open_length(0.0) >= _OPEN_LENGTH and not is_whole)
        if one_sided and is_open and _side_faces(mesh, _Half(0.0, side)).any():
            # A half that overlaps y = 0 all along, by less than a crack, was moved too.
            inner, touching = float(mesh.bounds[int(side < 0), 1]), tolerances.TOUCHING * mesh.size
            overlaps = side * inner < -touching and open_length(inner, touching) >= _OPEN_LENGTH_ELSEWHERE
            return _Half(inner if anywhere and overlaps else 0.0, side)
    for side, (inner, outer) in ((1.0, mesh.bounds[:, 1]), (-1.0, mesh.bounds[::-1, 1])):
        if anywhere and open_length(inner) >= _OPEN_LENGTH_ELSEWHERE and _is_open_towards(mesh, inner, outer, near):
            return _Half(float(inner), side)
    return None


def _is_open_towards(mesh: Mesh, inner: float, outer: float, near: float) -> bool:
    """Whether one side has no wall, and the other is not just such a wall: a whole hull that lost its flat side."""
    facing = np.abs(area_vectors(mesh.triangles)[:, 1])
    across = mesh.vertices[mesh.faces, 1]
    inner_wall, outer_wall = (facing[(np.abs(across - y) <= near).all(axis=1)].sum() for y in (inner, outer))
    # A half hull covers its profile once, and a whole one twice.
    profile = mesh.extents[0] * mesh.extents[2]
    return bool(inner_wall < 0.1 * profile and outer_wall < 0.6 * facing.sum() and facing.sum() < 1.1 * profile)


def _side_faces(mesh: Mesh, half: _Half) -> Bools:
    """The faces of those connected pieces that keep to the half's side."""
    pieces, _ = connect(len(mesh.vertices), np.concatenate([mesh.faces[:, :2], mesh.faces[:, 1:]]))
    beyond = half.side * (mesh.vertices[:, 1] - half.centreline) < -tolerances.WIDEST_CRACK * mesh.size
    return (np.bincount(pieces, beyond) == 0)[pieces[mesh.faces[:, 0]]]


def _mirrored(mesh: Mesh, half: _Half) -> tuple[Mesh, list[Repair]]:
    vertices = mesh.vertices - (0, half.centreline, 0)
    edges = Edges(mesh)
    rim = np.concatenate([edges.tails[edges.free], edges.heads[edges.free]])
    vertices[rim[np.abs(vertices[rim, 1]) <= tolerances.TOUCHING / 4 * mesh.size], 1] = 0.0
    centred = Mesh(vertices, mesh.faces)
    image = centred.selected(_side_faces(mesh, half)).mirrored()
    if not len(image.faces):
        return mesh, []
    whole = weld_equal(Mesh.joined([centred, image])).translated((0, half.centreline, 0))
    # A face in the centreplane was a cap, or a fin of no thickness: neither belongs to the whole.
    whole = whole.selected(~(whole.vertices[whole.faces, 1] == half.centreline).all(axis=1))
    seam = edges.segments(edges.free)
    which = tr("the port half") if half.side > 0 else tr("the starboard half")
    repair = Repair(
        "mirror",
        tr("mirrored {} in y = {:z.6g}", which, half.centreline),
        len(image.faces),
        area=float(whole.face_areas.sum() - mesh.face_areas.sum()),
        edges=seam[(np.abs(seam[..., 1] - half.centreline) <= tolerances.WIDEST_CRACK * mesh.size).all(axis=1)],
    )
    return whole, [repair]
