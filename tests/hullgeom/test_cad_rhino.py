"""Rhino files that the tests write, against closed forms, and a published hull."""

import base64
import math
import random

import numpy as np
import pytest
import rhino3dm
from rhino3dm import Brep, Point3d, Transform, UnitSystem

from hullgeom import InputError
from hullgeom.formats.cad import rhino, rhino_shapes
from hullgeom.formats.cad.readers import read_3dm
from hullgeom.mesh import area_vectors
from tests.hullgeom.test_cad_step import cache_folder, volume  # noqa: F401
from tests.shapes import shared_file

SPHERE = rhino3dm.Sphere(Point3d(1, 2, 3), 5)
CYLINDER = rhino3dm.Cylinder(rhino3dm.Circle(Point3d(1, 1, 0), 2), 30)


def box(x=0):
    return Brep.CreateFromBoundingBox(rhino3dm.BoundingBox(x, 0, 0, x + 100, 20, 10))


def revolved(curve, axis):
    line = rhino3dm.Line(Point3d(0, 0, 0), Point3d(*axis))
    return Brep.CreateFromRevSurface(rhino3dm.RevSurface.Create(curve, line, 0, 2 * math.pi), True, True)


def mesh_of(points, *faces):
    mesh = rhino3dm.Mesh()
    for point in points:
        mesh.Vertices.Add(*point)
    for face in faces:
        mesh.Faces.AddFace(*face)
    return mesh


def model_of(*geometries, unit=UnitSystem.Meters):
    model = rhino3dm.File3dm()
    model.Settings.ModelUnitSystem = unit
    model.Layers.Add(rhino3dm.Layer())
    for geometry in geometries:
        model.Objects.Add(geometry, None)
    return model


def saved(model, version=8):
    options = rhino3dm.File3dmWriteOptions()
    options.Version = version
    return base64.b64decode(model.Encode(options))


def in_process(model):
    return rhino.tessellate(saved(model))


def test_a_box_is_read_in_silence(capfd):
    geometry = read_3dm(saved(model_of(box(), rhino3dm.LineCurve(Point3d(0, 0, 0), Point3d(1e6, 1e6, 1e6)))))
    assert volume(geometry.mesh) == pytest.approx(20_000)
    assert geometry.notes == ("the file declares metres; tessellated to a tolerance of 0.001 metres",)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("name", "unit", "version"),
    [("Millimeters", 0.001, 4), ("Inches", 0.0254, 5), ("Feet", 0.3048, 7), ("None", None, 8)],
)
def test_numbers_and_axes_are_the_files_own(name, unit, version):
    geometry = rhino.tessellate(saved(model_of(box(7), unit=getattr(UnitSystem, name)), version))
    assert geometry.unit == unit
    assert geometry.mesh.bounds == pytest.approx(np.array([[7, 0, 0], [107, 20, 10]]))


@pytest.mark.parametrize(
    ("geometry", "expected"),
    [
        pytest.param(Brep.CreateFromSphere(SPHERE), 500 / 3, id="sphere"),
        pytest.param(SPHERE.ToNurbsSurface(), 500 / 3, id="bare surface"),
        pytest.param(CYLINDER.ToBrep(True, True), 120, id="cylinder"),
        pytest.param(rhino3dm.Extrusion.CreatePipeExtrusion(CYLINDER, 1, True, True), 90, id="pipe"),
        pytest.param(revolved(rhino3dm.LineCurve(Point3d(0, 0, 0), Point3d(2, 0, 6)), (0, 0, 1)), 8, id="cone"),
    ],
)
def test_curved_solids_have_their_volumes(geometry, expected):
    result = in_process(model_of(geometry))
    assert volume(result.mesh) == pytest.approx(expected * math.pi, rel=3e-4)
    assert len(result.notes) == 1


@pytest.mark.parametrize("scale", [0.01, 1000])
def test_a_cylinder_is_as_good_at_any_size(scale):
    cylinder = CYLINDER.ToBrep(True, True)
    cylinder.Scale(scale)
    mesh = in_process(model_of(cylinder)).mesh
    assert volume(mesh) == pytest.approx(120 * math.pi * scale**3, rel=3e-4)
    assert np.abs(area_vectors(mesh.triangles).sum(axis=0)).max() < 1e-9 * mesh.face_areas.sum()


def test_a_notched_quadrangle_is_cut_from_its_notch():
    arrow = mesh_of([(0, 1, 0), (10, 0, 0), (0, -1, 0), (12, 0, 0)], (0, 1, 2, 3))
    geometry = in_process(model_of(arrow))
    assert geometry.mesh.face_areas.sum() == pytest.approx(2)
    assert geometry.notes == ("the file declares metres",)


def test_blocks_are_nested_scaled_and_mirrored():
    model = model_of()

    def block(name, geometry):
        parts = (geometry,), (rhino3dm.ObjectAttributes(),)
        return model.InstanceDefinitions[model.InstanceDefinitions.Add(name, "", "", "", Point3d(0, 0, 0), *parts)].Id

    inner = block("inner", box())
    outer = block("outer", rhino3dm.InstanceReference(inner, Transform.Translation(0, 30, 0)))
    block("unused", box(5000))
    for matrix in (Transform.Scale(Point3d(0, 0, 0), 2), Transform.Mirror(rhino3dm.Plane.WorldZX())):
        model.Objects.AddInstanceObject(rhino3dm.InstanceReference(outer, matrix))
    mesh = in_process(model).mesh
    assert volume(mesh) == pytest.approx(9 * 20_000)
    assert mesh.bounds == pytest.approx(np.array([[0, -50, 0], [200, 100, 20]]))


def test_what_is_hidden_is_left_out():
    model = model_of(box())
    parent, child = rhino3dm.Layer(), rhino3dm.Layer()
    parent.Name, parent.Visible = "old", False
    parent_index = model.Layers.Add(parent)
    child.Name, child.ParentLayerId = "older", model.Layers[parent_index].Id
    for name, value in (("Visible", False), ("LayerIndex", parent_index), ("LayerIndex", model.Layers.Add(child))):
        attributes = rhino3dm.ObjectAttributes()
        setattr(attributes, name, value)
        model.Objects.AddBrep(box(500), attributes)
    geometry = in_process(model)
    assert volume(geometry.mesh) == pytest.approx(20_000)
    assert geometry.notes[1] == "left out 3 objects, hidden or on hidden layers"


def test_a_trimmed_face_that_fails_is_never_taken_whole(monkeypatch):
    def fail(*_):
        raise InputError("its outline crosses itself")

    monkeypatch.setattr(rhino_shapes, "trimmed_patch", fail)
    disc = Brep.CreateTrimmedPlane(rhino3dm.Plane.WorldXY(), rhino3dm.Circle(1).ToNurbsCurve())
    with pytest.raises(InputError, match=r"face 0 cannot be tessellated.*as STEP"):
        in_process(model_of(box(), disc))

    model = model_of(box(), disc)
    diamond = mesh_of([(1, 0, 0), (0, 1, 0), (-1, 0, 0), (0, -1, 0)], (0, 1, 2, 3))
    model.Objects[1].Geometry.Faces[0].SetMesh(diamond, rhino3dm.MeshType.Render)
    geometry = in_process(model)
    assert geometry.mesh.face_areas.sum() == pytest.approx(6400 + 2)
    assert "render mesh, which may be coarse, for 1 face" in geometry.notes[1]


def test_the_tanker_meets_wamit():
    mesh = rhino.tessellate(shared_file("mss_tanker/tanker_246m.3dm").read_bytes()).mesh
    assert 2 * volume(mesh) == pytest.approx(92_312, rel=5e-4)
    assert -2 * area_vectors(mesh.triangles)[:, 2].sum() == pytest.approx(10_222, rel=5e-4)


TWO_BOXES = saved(model_of(box(), box(200)))


@pytest.mark.parametrize("data", [b"", b"ISO-10303-21;", TWO_BOXES[:40], TWO_BOXES[:-1]], ids=len)
def test_other_and_truncated_files_are_refused(data):
    with pytest.raises(InputError, match=r"not a Rhino|cut short"):
        read_3dm(data)


@pytest.mark.parametrize(
    ("geometry", "cause"), [(rhino3dm.Circle(1).ToNurbsCurve(), "no visible surfaces"), (rhino3dm.SubD(), "ToNURBS")]
)
def test_files_without_usable_faces_are_refused(geometry, cause):
    with pytest.raises(InputError, match=cause):
        in_process(model_of(geometry))


@pytest.mark.parametrize(("offset", "cause"), [(32, "has no faces"), (33, "objects cannot be read")])
def test_an_object_that_rhino3dm_empties_or_skips_is_missed(offset, cause):
    brep_class = bytes.fromhex("c5dbb560")
    place = TWO_BOXES.index(brep_class) + offset
    with pytest.raises(InputError, match=cause):
        rhino.tessellate(TWO_BOXES[:place] + b"\xf0" + TWO_BOXES[place + 1 :])


@pytest.mark.parametrize("seed", range(2))
def test_a_mutated_file_is_refused_or_right(seed):
    chance, data = random.Random(seed), bytearray(TWO_BOXES)
    data[chance.randrange(len(data))] ^= 1 << chance.randrange(8)
    try:
        geometry = read_3dm(bytes(data))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert volume(geometry.mesh) == pytest.approx(40_000)
