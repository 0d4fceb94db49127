"""From files, or another library's meshes, to a hull."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from carena.ship.held import Repaired, geometry_of, with_history
from carena.ship.reuse import difference, make_solid, reused
from carena.tables import is_table
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.formats import Geometry, mesh_from_object, read_geometry
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.files import extension_of
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.placement import Placement
from hullgeom.repair import DefectError, Repair
from hullgeom.repair.account import place_of
from hullgeom.solid import Solid
from hullgeom.symmetry import middle_of
from hullgeom.wells import cover_wells, find_wells
from hydro.hulls.hull import Hull
from hydro.hulls.turning import axes_that_close


def read_hull(
    source: Any,
    added: Sequence[Any],
    cutters: Sequence[Any],
    placement: Placement,
    *,
    ap: float | None,
    fp: float | None,
    mirror: bool | None,
    wells: str,
) -> Hull:
    """Repaired, and in the ship's axes. The arguments are those of `load_hull`."""
    notes: list[str] = []
    earlier: list[Repair] = []
    first = read_placed(source, placement)
    zero = placement.zero(first.mesh.bounds[0, 2])

    def part(geometry: Geometry, name: str, *, is_skin: bool = True) -> Mesh:
        notes.extend(note if geometry is first else tr("{}: {}", name, note) for note in geometry.notes)
        mesh = geometry.mesh.translated(-zero) if zero.any() else geometry.mesh
        if isinstance(geometry, Repaired) and is_skin:
            with naming(name):
                _check_unchanged(mesh)
            earlier.extend(replace(one, edges=one.edges - zero) for one in geometry.repairs)
        return mesh

    parts = [part(first, name_of(source)), *(part(read_placed(other, placement), name_of(other)) for other in added)]
    name = " + ".join(name_of(each) for each in (source, *added))
    with naming(name):
        check_triangles(sum(len(mesh.faces) for mesh in parts))
        for other, mesh in zip(added, parts[1:], strict=True):
            _check_near(mesh, parts[0], name_of(other))
        try:
            solid, repairs = make_solid(parts, mirror=mirror)
        except DefectError as defect:
            defect.args = (str(defect) + axes_that_close(parts, placement, mirror),)
            raise
    repairs = (*earlier, *repairs)
    for other in cutters:
        cutter = part(read_placed(other, placement), name_of(other), is_skin=False)
        solid, cut = _subtract(solid, cutter, name_of(other), mirror)
        repairs += cut
    if wells == "dry":
        with naming(name):
            solid, covered = _covered(solid)
        repairs += covered
    if (rest := _zero_named(placement, solid, parts[0])).any():
        solid = reused(Solid.translated)(solid, -rest)
        repairs = tuple(replace(one, edges=one.edges - rest) for one in repairs)
    x, y, z = (zero + rest).tolist()
    placement = replace(placement, origin=x, centreline=y, baseline=z)
    return reused(Hull)(solid, name=name, ap=ap, fp=fp, repairs=repairs, notes=tuple(notes), placement=placement)


def read_placed(source: Any, placement: Placement, *, own_unit_first: bool = False) -> Geometry:
    """One source's triangles in metres and the ship's axes, not yet moved to their zero."""
    with naming(name_of(source)):
        geometry = _read(source)
        notes = list(geometry.notes)
        if own_unit_first and geometry.unit:
            placement = replace(placement, units=None)
        if geometry.unit and abs(placement.metres(geometry.unit) / geometry.unit - 1) > 1e-9:
            asked, own = placement.units, geometry.unit
            notes.append(tr("read in {}, as asked, although the file's own unit is {:g} m", asked, own))
        matrix, geometry = placement.matrix(geometry.unit), replace(geometry, unit=1.0, notes=tuple(notes))
        if isinstance(geometry, Repaired):
            return geometry.transformed(matrix)
        return replace(geometry, mesh=geometry.mesh.transformed(matrix))


def name_of(source: Any) -> str:
    """A path as it was given, a hull's own name, or the kind of another object."""
    if isinstance(source, Hull):
        return source.name
    return os.fspath(source) if isinstance(source, str | os.PathLike) else type(source).__name__


def perpendiculars_of(hull: Hull, placement: Placement, ap: Any, fp: Any) -> tuple[Any, Any]:
    """Those given, or else those that a `Hull` was given."""
    ends = zip((hull.ap, hull.fp), hull.solid.bounds[:, 0], strict=True)
    own = [x if hull.perpendiculars_given or x != end else None for x, end in ends]
    found = (own[0] if ap is None else ap, own[1] if fp is None else fp)
    is_moved = placement.origin != 0 or (placement.matrix(1.0)[0] != (1, 0, 0)).any()
    if is_moved and found != (ap, fp):
        raise InputError(tr("{}: the geometry options move it from its perpendiculars; give ap and fp anew", hull.name))
    return found


@reused
def _covered(solid: Solid) -> tuple[Solid, tuple[Repair, ...]]:
    return cover_wells(solid, find_wells(solid))


def _check_unchanged(mesh: Mesh) -> None:
    """Repair takes a sealed hollow for a stray part, and would give its buoyancy back."""
    if abs(make_solid([mesh], mirror=None)[0].volume / Solid(mesh.vertices, mesh.faces).volume - 1) > 1e-9:
        fault = tr("this Hull has a sealed hollow, or parts that overlap; give the meshes that it was made of")
        raise InputError(fault)


def _zero_named(placement: Placement, solid: Solid, main: Mesh) -> Floats:
    """Where words put the zero of the repaired hull. Its mesh may have ended in something that repair ignored."""
    aft, fore = main.bounds[:, 0].clip(*solid.bounds[:, 0])
    y = middle_of(solid).y if placement.centreline == "middle" else 0.0
    z = max(solid.bounds[0, 2], 0.0) if placement.baseline == "keel" else 0.0
    return np.array([placement.origin_between(aft, fore), y, z])


def _read(source: Any) -> Geometry:
    if isinstance(source, Hull):
        return geometry_of(source)
    if not isinstance(source, str | os.PathLike):
        return Geometry(mesh_from_object(source))
    if is_table(Path(source)):
        from carena.tables.offsets import read_offsets

        return read_offsets(Path(source))
    geometry = read_geometry(Path(source))
    return with_history(geometry, Path(source)) if extension_of(Path(source)) == ".ply" else geometry


def _check_near(part: Mesh, hull: Mesh, name: str) -> None:
    """A part in other units or axes would add buoyancy far from the ship."""
    apart = max((part.bounds[0] - hull.bounds[1]).max(), (hull.bounds[0] - part.bounds[1]).max())
    if apart > hull.size or part.size > 10 * hull.size:
        place = place_of(part.bounds)
        raise InputError(tr("{} lies at {}, far from the hull; all parts must share units and axes", name, place))


def _subtract(solid: Solid, mesh: Mesh, name: str, mirror: bool | None) -> tuple[Solid, tuple[Repair, ...]]:
    with naming(name):
        cutter, repairs = make_solid(mesh, mirror=mirror, flat_ends=True)
        rest = difference(solid, [cutter])
        taken = solid.volume - rest.volume
        if taken <= 1e-12 * solid.volume:
            raise InputError(tr("it lies at {}, and takes nothing from the hull", place_of(mesh.bounds)))
        if not len(rest.faces):
            raise InputError(tr("it takes the whole hull away"))
    area = float(rest.face_areas.sum() - solid.face_areas.sum())
    its_own = tuple(replace(repair, message=tr("{}: {}", name, repair.message)) for repair in repairs)
    return rest, (*its_own, Repair("subtraction", tr("took away {:.6g} m³ for {}", taken, name), 1, area=area))
