"""The order of the repairs."""

from collections.abc import Sequence

import numpy as np

from hullgeom.arrays import Bools
from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_count, tr_in
from hullgeom.repair import tolerances
from hullgeom.repair.account import DefectError, Repair, place_of
from hullgeom.repair.closing import Capped, cap_openings
from hullgeom.repair.judging import judge_caps, loose_decks
from hullgeom.repair.mirroring import mirror_halves
from hullgeom.repair.orienting import find_shells, separated
from hullgeom.repair.shells import check_self_overlap, idle_shells, unite
from hullgeom.repair.siding import close_siding
from hullgeom.repair.stitching import stitch
from hullgeom.repair.surplus import drop_branches, drop_doubled
from hullgeom.repair.tidy import drop_idle_faces, weld_equal
from hullgeom.repair.topology import Edges, cone_volumes, turned_over
from hullgeom.solid import Solid
from hullgeom.steps import in_step

# The kinds of repair that can leave volume in doubt.
_DOUBTFUL = {"hole": tr("the holes"), "crack": tr("the cracks"), "weld": tr("the welds"), "end": tr("the ends")}
_DOUBTFUL |= {"transom": tr("the transoms"), "self_overlap": tr("the self-overlaps")}


def make_solid(
    mesh: Mesh | Sequence[Mesh], *, mirror: bool | None = None, flat_ends: bool = False
) -> tuple[Solid, tuple[Repair, ...]]:
    """The solid that a mesh, or several together, stand for. A clean mesh keeps its triangles exactly.

    A half that is open along its centreplane is mirrored, unless `mirror` says always or never. With `flat_ends`
    the mesh is no hull but a tunnel or a tank, so any flat opening is closed and none is taken for a deck.
    What cannot be mended honestly raises `InputError`.
    """
    parts, repairs = [], []
    for part in [mesh] if isinstance(mesh, Mesh) else mesh:
        part, dropped = drop_idle_faces(weld_equal(part))
        if not len(part.faces) or not part.size:
            raise InputError(tr("the mesh has no triangles with any area"))
        parts.append(part)
        repairs += dropped
    edges = Edges(parts[0] if len(parts) == 1 else Mesh.joined(parts))
    if not mirror and edges.all_paired and edges.is_orientable:
        capped = _turned_outward(edges)
    else:
        capped, mended = _mend(parts, mirror)
        repairs += mended

    idle, ignored = idle_shells(capped)
    kept = ~idle[capped.shells]
    repairs += ignored + _orientation(capped, kept)
    openings = [opening for opening in capped.openings if not idle[opening.shell]]
    if openings:
        repairs += judge_caps(capped, openings, flat_ends=flat_ends)
    if decks := [repair for repair in repairs if repair.kind == "deck"]:
        repairs += loose_decks(capped, idle, decks[0].area)
    solid, united = unite(capped.mesh if kept.all() else capped.mesh.selected(kept), capped.shells[kept])
    repairs += united + check_self_overlap(solid)
    _check_doubt(solid, repairs)
    return solid, tuple(repairs)


def _mend(parts: list[Mesh], mirror: bool | None) -> tuple[Capped, list[Repair]]:
    parts, repairs = mirror_halves(parts, mirror)
    mesh = parts[0]
    if len(parts) > 1 or repairs:
        mesh, dropped = drop_idle_faces(weld_equal(Mesh.joined(parts)))
        repairs += dropped
    # Doubled surfaces go before cracks are stitched, or they would be stitched to each other.
    steps = (lambda mesh: stitch(mesh, weld_only=True), drop_doubled, stitch, drop_branches, close_siding)
    for step in in_step(tr_in("progress", "mending"), steps):
        mesh, done = step(mesh)
        repairs += done
    if not len(mesh.faces):
        raise InputError(tr("the mesh encloses no volume"))
    shells, turned = find_shells(Edges(mesh))
    return cap_openings(separated(mesh, shells), shells, turned), repairs


def _turned_outward(edges: Edges) -> Capped:
    shells, turned = edges.patches
    inside_out = np.bincount(shells, np.where(turned, -1, 1) * cone_volumes(edges.mesh)) < 0
    turned = turned ^ inside_out[shells]
    return Capped(turned_over(edges.mesh, turned), shells, turned, [])


def _orientation(capped: Capped, kept: Bools) -> list[Repair]:
    faces = np.flatnonzero(capped.turned & kept[: len(capped.turned)])
    if not len(faces):
        return []
    patches = Edges(capped.mesh.selected(faces))
    message = tr("turned {} to point outward", tr_count("{:,} face", "{:,} faces", len(faces)))
    return [Repair("orientation", message, len(faces), edges=patches.segments(patches.free))]


def _check_doubt(solid: Solid, repairs: list[Repair]) -> None:
    share = sum(repair.volume_bound for repair in repairs) / solid.volume
    if share > tolerances.ALL_VOLUME:
        worst = max(repairs, key=lambda repair: repair.volume_bound)
        doubt = tr("they leave {:.2%} of the volume in doubt, and the limit is {:.1%}", share, tolerances.ALL_VOLUME)
        most = tr("the most comes from {} at {}", _DOUBTFUL.get(worst.kind, worst.kind), place_of(worst.edges))
        raise DefectError(tr("its gaps are too large to close honestly: {}; {}", doubt, most), solid, worst.edges)
