"""One Rhino object as triangles."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import rhino3dm
import shapely

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats.cad.nurbs import Nurbs, polyline
from hullgeom.formats.cad.patch import trimmed_patch, whole_patch
from hullgeom.formats.ceilings import check_triangles
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

EXPORT_ADVICE = tr("export the hull from Rhino as STEP, or as a fine mesh")
_ROUGH_SHARE = 0.003
# Edges are cheap, and the error of a face's outline adds to that of its inside.
_EDGE_SHARE = 0.5
# Rhino joins faces across twice the file's tolerance, and imported ones are often further apart.
_SLACK_IN_TOLERANCES = 5


@dataclass(frozen=True)
class Shape:
    """An object's faces; `borrowed` of them are Rhino's own render meshes."""

    meshes: list[Mesh]
    borrowed: int = 0


def stored_mesh(mesh: Any) -> Mesh:
    """A Rhino mesh, in which a triangle is a quadrangle with its last corner repeated."""
    check_triangles(len(mesh.Faces) + mesh.Faces.QuadCount)
    vertices, faces = mesh.Vertices, mesh.Faces
    points = [(point.X, point.Y, point.Z) for point in map(vertices.Point3dAt, range(len(vertices)))]
    corners = np.array([faces[number] for number in range(len(faces))], dtype=np.int64).reshape(-1, 4)
    quadrangles = corners[corners[:, 2] != corners[:, 3]]
    # The shorter diagonal, as Rhino does; but a notched quadrangle is only covered from its notch.
    a, b, c, d = Mesh(points, quadrangles[:, 1:]).vertices[quadrangles].swapaxes(0, 1)
    folds_on_ac = (np.cross(b - a, c - a) * np.cross(c - a, d - a)).sum(axis=1) < 0
    folds_on_bd = (np.cross(c - b, d - b) * np.cross(d - b, a - b)).sum(axis=1) < 0
    shorter_bd = np.linalg.norm(d - b, axis=1) < np.linalg.norm(c - a, axis=1)
    turned = np.where(folds_on_ac == folds_on_bd, shorter_bd, folds_on_ac)
    quadrangles[turned] = np.roll(quadrangles[turned], -1, axis=1)
    triangles = corners[corners[:, 2] == corners[:, 3], :3]
    whole = Mesh(points, np.concatenate([triangles, quadrangles[:, :3], quadrangles[:, [0, 2, 3]]]))
    return whole.selected(np.arange(len(whole.faces)))


def curved_shape(geometry: Any, gap: float | None, file_tolerance: float) -> Shape:
    """A Brep, extrusion or surface, to `gap`. Without one it is rough, and leaves out any face that fails."""
    rough = gap is None
    if gap is None:
        box = geometry.GetBoundingBox()
        gap = _ROUGH_SHARE * box.Min.DistanceTo(box.Max)
    if isinstance(geometry, rhino3dm.Brep):
        return _brep(geometry, gap, file_tolerance, rough)
    if not isinstance(geometry, rhino3dm.Extrusion):
        return Shape([whole_patch(_surface(geometry), gap)])
    try:
        if (brep := geometry.ToBrep(True)) is None:
            raise InputError(tr("it is not a valid extrusion; {}", EXPORT_ADVICE))
        return _brep(brep, gap, file_tolerance, rough)
    except InputError:
        if (stored := geometry.GetMesh(rhino3dm.MeshType.Any)) is None:
            raise
        return Shape([stored_mesh(stored)], borrowed=1)


def _brep(brep: Any, gap: float, file_tolerance: float, rough: bool) -> Shape:
    if not len(brep.Faces):
        raise InputError(tr("it has no faces, so it may be damaged; {}", EXPORT_ADVICE))
    edges: dict[int, Floats] = {}

    def path(trim: Any) -> Floats:
        if trim.EdgeIndex not in edges:
            edges[trim.EdgeIndex] = polyline(_curve(brep.Edges[trim.EdgeIndex]), gap * _EDGE_SHARE)
        return edges[trim.EdgeIndex][:: -1 if trim.IsReversed else 1]

    def tessellated(face: Any) -> Mesh:
        surface = _surface(face.UnderlyingSurface())
        try:
            # A trim at a pole has no edge.
            loops = [[path(trim) for trim in loop.Trims if trim.EdgeIndex >= 0] for loop in _loops(face)]
            if not loops or not all(loops):
                raise InputError(tr("it has no outline"))
            return trimmed_patch(surface, loops, gap, 2 * gap + _SLACK_IN_TOLERANCES * file_tolerance)
        except (InputError, shapely.errors.GEOSException):
            alone = face.DuplicateFace(False)
            if alone is None or not alone.IsSurface:
                raise
            return whole_patch(surface, gap)

    meshes, borrowed = [], 0
    for number in range(len(brep.Faces)):
        face = brep.Faces[number]
        try:
            mesh = tessellated(face)
            meshes.append(Mesh(mesh.vertices, mesh.faces[:, ::-1]) if face.OrientationIsReversed else mesh)
        except (InputError, shapely.errors.GEOSException) as error:
            stored = face.GetMesh(rhino3dm.MeshType.Any)
            if stored is not None and len(stored.Faces):
                meshes.append(stored_mesh(stored))
                borrowed += 1
            elif not rough:
                cause = tr("face {} cannot be tessellated ({}) and has no render mesh", number, error)
                raise InputError(tr("{}; {}", cause, EXPORT_ADVICE)) from None
    return Shape(meshes, borrowed)


def _loops(face: Any) -> list[Any]:
    """The outer loop, then the holes. Slits and curves on the surface bound nothing."""
    kinds = rhino3dm.BrepLoopType
    outer = [loop for loop in face.Loops if loop.LoopType == kinds.Outer]
    if len(outer) != 1 or any(loop.LoopType == kinds.Unknown for loop in face.Loops):
        return []
    return [*outer, *(loop for loop in face.Loops if loop.LoopType == kinds.Inner)]


def _curve(curve: Any) -> Nurbs:
    if (form := curve.ToNurbsCurve()) is None:
        raise InputError(tr("an edge has no NURBS form"))
    points = form.Points
    return Nurbs([_knots(form.Knots)], np.array([_weighted(points[number]) for number in range(len(points))]))


def _surface(surface: Any) -> Nurbs:
    if surface is None or (form := surface.ToNurbsSurface()) is None:
        raise InputError(tr("its surface has no NURBS form"))
    net = form.Points
    points = [[_weighted(net.GetControlPoint(u, v)) for v in range(net.CountV)] for u in range(net.CountU)]
    return Nurbs([_knots(form.KnotsU), _knots(form.KnotsV)], np.array(points))


def _knots(knots: Any) -> Floats:
    """Rhino leaves out the first and the last knot, which have no effect."""
    return np.pad([knots[number] for number in range(len(knots))], 1, mode="edge")


def _weighted(point: Any) -> tuple[float, float, float, float]:
    return point.X, point.Y, point.Z, point.W
