"""From closed shells to one solid in which every point counts once."""

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.booleans import union
from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_count, tr_in
from hullgeom.probing import SKEW_AXES, cast, spread_over, windings
from hullgeom.repair import tolerances
from hullgeom.repair.account import DefectError, Repair, outlines, place_of
from hullgeom.repair.closing import Capped
from hullgeom.repair.surplus import drop_patches
from hullgeom.repair.topology import Edges, cone_volumes, members
from hullgeom.solid import Solid

_SAME = 1e-9  # Share by which a volume or an area may differ through rounding in a union.
_SHEET = 0.9  # A cap this large beside its shell's own skin has closed a sheet, not a body...
_LARGEST_SHEET = 0.05  # ...unless it holds this share of the main shell's volume, as a shallow pontoon may.
_DEBRIS = 1e-6  # Share of the main shell's volume: scraps that stitching left over.
_SAMPLES = 16
_INSIDE = 0.9
_LINES = 128  # Each way, in the grid that looks for a shell running through itself.


def idle_shells(capped: Capped) -> tuple[Bools, list[Repair]]:
    """Which shells to ignore: sheets, which enclose nothing, and open ones inside the main shell."""
    mesh, shells, is_cap = capped.mesh, capped.shells, capped.is_cap
    volumes = np.bincount(shells, cone_volumes(mesh))
    caps, skins = (np.bincount(shells, mesh.face_areas * flags) for flags in (is_cap, ~is_cap))
    main = int(volumes.argmax())
    if volumes[main] <= tolerances.ROUNDING * mesh.size * skins[main]:
        raise InputError(tr("the mesh encloses no volume"))
    sheets = (caps >= _SHEET * skins) & (volumes < _LARGEST_SHEET * volumes[main])
    sheets |= volumes <= tolerances.ROUNDING * mesh.size * skins / 100
    sheets |= (caps > 0) & (volumes < _DEBRIS * volumes[main])
    inner = np.zeros(len(volumes), dtype=bool)
    tested = np.flatnonzero((caps > 0) & (np.arange(len(volumes)) != main))
    if len(tested):
        points, _ = spread_over(mesh, np.where(is_cap, -1, shells), tested, _SAMPLES)
        inside = windings(mesh.selected(shells == main), points) > 0
        inner[tested] = inside.reshape(-1, _SAMPLES).mean(axis=1) >= np.where(sheets[tested], 0.5, _INSIDE)
    repairs = []
    if (inner | sheets).any():
        skin = mesh.selected(~is_cap)
        for idle, kind in ((inner, "inner"), (sheets & ~inner, "sheet")):
            repairs += drop_patches(skin, shells[~is_cap], np.flatnonzero(idle), kind)[1]
    return inner | sheets, repairs


def unite(mesh: Mesh, shells: Ints) -> tuple[Solid, list[Repair]]:
    """Count overlaps once, and ignore what is enclosed. Shells that lie apart are left as they are."""
    solid = Solid(mesh.vertices, mesh.faces)
    if shells.min() == shells.max():
        return solid, []
    parts = [mesh.selected(faces) for faces in members(shells) if len(faces)]
    if not _any_boxes_meet(np.array([part.bounds for part in parts])):
        return solid, []
    united = union(parts)
    twice = solid.volume - united.volume
    hidden = float(solid.face_areas.sum() - united.face_areas.sum())
    if abs(twice) <= _SAME * solid.volume and hidden <= _SAME * solid.face_areas.sum():
        return solid, []
    message = tr("united {:,} shells, so that {:.6g} m³ inside others counts once", len(parts), max(twice, 0))
    filled, cavities = fill_cavities(united)
    return filled, [Repair("overlap", message, len(parts), area=-hidden), *cavities]


def fill_cavities(solid: Solid) -> tuple[Solid, list[Repair]]:
    """A space that shells shut in between them keeps the sea out, as a hold does under its hatch cover."""
    shells, _ = Edges(solid).patches
    volumes = np.bincount(shells, cone_volumes(solid))
    sealed = volumes < 0
    if not sealed.any():
        return solid, []
    outer, walls = solid.selected(~sealed[shells]), solid.selected(sealed[shells])
    filled = Solid(outer.vertices, outer.faces)
    if filled.shells > 1:  # Something may have stood free in a cavity.
        filled = union([outer.selected(faces) for faces in members(Edges(outer).patches[0])])
    volume = filled.volume - solid.volume
    spaces = tr_count("{:,} space", "{:,} spaces", int(sealed.sum()))
    message = tr("counted {} shut in between shells as buoyant, {:.6g} m³ in all", spaces, volume)
    area = -float(walls.face_areas.sum())
    repair = Repair("cavity", message, int(sealed.sum()), area=area, edges=outlines(walls.triangles))
    return filled, [repair] if volume > _SAME * solid.volume else []


def check_self_overlap(solid: Solid) -> list[Repair]:
    """An independent look at the result: along a grid of lines, the skin must be entered and left in turn."""
    low, high = solid.bounds
    direction = np.eye(3)[2] + (SKEW_AXES[2] - np.eye(3)[2]) / 100
    cells = np.stack(np.meshgrid(*[np.arange(_LINES)] * 2), axis=-1).reshape(-1, 2)
    shares = (cells + np.random.default_rng(0).random(cells.shape)) / _LINES
    points = low + np.column_stack([shares, np.full(len(shares), 0.5)]) * (high - low)
    hits = cast(solid, points, direction)
    order = np.lexsort((hits.distances, hits.points))
    lines, distances = hits.points[order], hits.distances[order]
    entered = np.concatenate([[0], np.cumsum(-hits.senses[order])])
    depth = (entered[1:] - entered[np.searchsorted(lines, lines)])[:-1]
    lengths = np.diff(distances) * (np.diff(lines) == 0) * np.abs(depth - np.clip(depth, 0, 1))
    wrong = np.flatnonzero(lengths > tolerances.ROUNDING * solid.size)
    volume = float(lengths[wrong].sum() * np.prod((high - low)[:2]) / len(points))
    if volume <= 1e-5 * solid.volume:
        return []
    edges = points[lines[wrong], None] + distances[wrong[:, None] + (0, 1), None] * direction
    message = tr("the skin runs through itself, so that about {:.3g} m³ is miscounted", volume)
    if volume > tolerances.SELF_OVERLAP * solid.volume:
        raise DefectError(tr_in("a box in space", "{}, at {}", message, place_of(edges)), solid, edges)
    return [Repair("self_overlap", tr("{}; it was left so", message), 1, volume_bound=volume, edges=edges)]


def _any_boxes_meet(boxes: Floats) -> bool:
    return any(
        ((boxes[:index, 0] <= high) & (boxes[:index, 1] >= low)).all(axis=1).any()
        for index, (low, high) in enumerate(boxes)
    )
