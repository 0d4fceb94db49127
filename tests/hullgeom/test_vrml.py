"""VRML 1 and 2, against a body whose measures are known."""

import gzip

import numpy as np
import pytest

import carena
from hullgeom import InputError
from hullgeom.formats.vrml.reader import read_vrml
from tests.hullgeom.format_samples import AREA, FACES, POINTS, VOLUME, assert_measures, read_saved, rows
from tests.shapes import shared_file

ONE, TWO = "#VRML V1.0 ascii\n", "#VRML V2.0 utf8\n"
POINT = f"point [{rows(POINTS)}]"
INDEX, BACKWARD = (f"coordIndex [{rows([*face[::way], -1] for face in FACES)}]" for way in (1, -1))
COORDINATES, FACE_SET = f"Coordinate3 {{ {POINT} }}", f"IndexedFaceSet {{ {INDEX} }}"
BODY = COORDINATES + FACE_SET
SHAPE = f"Shape {{ geometry IndexedFaceSet {{ coord Coordinate {{ {POINT} }} {INDEX} }} }}"
QUARTER = f"0 0 2 {np.pi / 2}"
MOVE = "Translation { translation 10 0 0 }"
HOME, MOVED = [[0, 0, 0.5], [4, 3, 2.75]], [[10, 0, 0.5], [14, 3, 2.75]]
SCENES = {
    "a separator keeps its transform": (f"{ONE}Separator {{ Separator {{ {MOVE} }} {BODY} }}", HOME),
    "and its points": (f"{ONE}{COORDINATES} Separator {{ Coordinate3 {{ point 0 0 0 }} }} {FACE_SET}", HOME),
    "a group does not": (f"{ONE}Group {{ {MOVE} {COORDINATES} }} {FACE_SET}", MOVED),
    "a transform separator": (f"{ONE}TransformSeparator {{ {MOVE} {COORDINATES} }} {FACE_SET}", HOME),
    "the last acts first": (f"{ONE}{MOVE} Rotation {{ rotation {QUARTER} }} {BODY}", [[7, 0, 0.5], [10, 4, 2.75]]),
    "a matrix": (
        f"{ONE}MatrixTransform {{ matrix 0 1 0 0 -1 0 0 0 0 0 1 0 10 0 0 1 }} {BODY}",
        [[7, 0, 0.5], [10, 4, 2.75]],
    ),
    "a mirror": (f"{ONE}Scale {{ scaleFactor 1 -1 1 }} {BODY}", [[0, -3, 0.5], [4, 0, 2.75]]),
    "clockwise": (f"{ONE}ShapeHints {{ vertexOrdering CLOCKWISE }} {BODY.replace(INDEX, BACKWARD)}", HOME),
    "a switch": (f"{ONE}Switch {{ {MOVE} }} Switch {{ whichChild -3 {MOVE} {BODY} }}", MOVED),
    "pixels": (f"{ONE}Texture2 {{ image 2 1 3 0xFF0000 0 }} {BODY}", HOME),
    "a spare point and no last -1": (ONE + BODY.replace("]", "99 99 99]", 1).replace("-1\n]", "]"), HOME),
    "a transform keeps to its children": (f"{TWO}Transform {{ translation 9 9 9 }} {SHAPE}", HOME),
    "about a centre": (
        f"{TWO}Transform {{ children {SHAPE} center 4 0 0 rotation {QUARTER} translation 0 0 1 }}",
        [[1, -4, 1.5], [4, 0, 3.75]],
    ),
    "a turned mirror": (
        f"{TWO}Transform {{ scale -1 1 1 scaleOrientation {QUARTER} children [{SHAPE}] }}",
        [[0, -3, 0.5], [4, 0, 2.75]],
    ),
    "not ccw": (TWO + SHAPE.replace(INDEX, f"ccw FALSE {BACKWARD}"), HOME),
    "the finest level": (f"{TWO}LOD {{ range [9] level [{SHAPE}, Shape {{ geometry Sphere {{}} }}] }}", HOME),
    "a choice": (f"{TWO}Switch {{ whichChoice 1 choice [Inline {{}} {SHAPE}] }}", HOME),
    "no proxy": (f"{TWO}Collision {{ proxy Shape {{ geometry Box {{}} }} children {SHAPE} }}", HOME),
    "what has no shape": (
        f'{TWO}WorldInfo {{ info ["# }}", "a \\" {{"] }} # {SHAPE[:5]} {{\n'
        "PROTO Eye [field SFBool on TRUE] { Viewpoint {} }"
        f' Eye {{}} DEF 1s Script {{ eventIn SFTime go url "x" }} {SHAPE} ROUTE a.b TO c.d',
        HOME,
    ),
}


def read(text):
    return read_vrml(text.encode())


@pytest.mark.parametrize("name", SCENES)
def test_a_body_is_in_its_place_and_faces_outward(name):
    text, bounds = SCENES[name]
    mesh = read(text).mesh
    assert_measures(mesh)
    assert mesh.bounds == pytest.approx(np.array(bounds))


@pytest.mark.parametrize(
    "text",
    [
        f"{ONE}DEF side Separator {{ {BODY} }} Scale {{ scaleFactor 2 -2 2 }} USE side",
        f"{TWO}DEF side {SHAPE} Transform {{ scale 2 -2 2 children USE side }}",
    ],
    ids=[1, 2],
)
def test_use_repeats_a_shape(tmp_path, text):
    assert_measures(read_saved(tmp_path / "hull.wrz", gzip.compress(text.encode())).mesh, 9 * VOLUME, 5 * AREA)


def test_boxes_are_read_and_what_is_left_out_is_told():
    assert_measures(read(f"{ONE}Cube {{ width 3 depth 5 }}").mesh, 30, 62)
    more = f"Shape {{ geometry IndexedLineSet {{}} }} Switch {{ choice {SHAPE} }}"
    geometry = read(f"{TWO}Shape {{ geometry Box {{ size 3 2 5 }} }} {more}")
    assert_measures(geometry.mesh, 30, 62)
    assert "lines" in geometry.notes[1] and "Switch hides: 1" in geometry.notes[2]


def doubled(times, first):
    steps = (f"DEF a{n + 1} Group {{ children [USE a{n} USE a{n}] }}" for n in range(times))
    return f"{TWO}DEF a0 {first} {' '.join(steps)}"


BAD = {
    "inline": (f'{TWO}\nInline {{ url "deck.wrl" }}', "line 3: Inline brings in another file"),
    "nurbs": (f"{TWO}Shape {{ geometry NurbsSurface {{}} }}", "line 2: NurbsSurface is not read"),
    "a cone": (f"{ONE}Cone {{ parts (SIDES | BOTTOM) }}", "Cone is not read"),
    "a prototype": (f"{TWO}PROTO Hull [] {{ {SHAPE} }} Hull {{}}", "Hull is a PROTO"),
    "no DEF": (f"{TWO}USE hull", "line 2: USE 'hull' has no DEF"),
    "a circle": (f"{TWO}DEF a Group {{ children USE a }}", "within the node that it names"),
    "a misspelt field": (f"{TWO}Transform {{ translaton 1 0 0 }}", "'translaton'"),
    "a lost number": (TWO + SHAPE.replace(" 0.5", "", 1), "line 2: Coordinate has 35 numbers"),
    "a lost point": (ONE + BODY.replace("11", "12"), "line 14: IndexedFaceSet refers to point 12"),
    "cut short": (TWO + SHAPE[:-2], "cut short"),
    "X3D": ("#X3D V3.0 utf8\n", "X3D"),
    "deep": (TWO + "Group { children " * 5000, "limit of 100 levels"),
    "deep by USE": (doubled(200, "Group {}").replace(" USE a", " # ").replace("]", "\n]"), "limit of 100 levels"),
    "many nodes": (doubled(60, SHAPE), "limit is 1,000,000"),
    "many triangles": (doubled(12, SHAPE.replace(INDEX, f"coordIndex [{'0 1 2 -1 ' * 9000}]")), "limit is 20,000,000"),
}


@pytest.mark.parametrize("name", BAD)
def test_what_is_not_read_is_refused(name):
    with pytest.raises(InputError, match=BAD[name][1]):
        read(BAD[name][0])


@pytest.mark.parametrize(("name", "volume"), [("tug-rhino.wrl", 755.7), ("tug-fastship.wrl", 755.3)])
def test_a_tug_from_two_programs(name, volume):
    hull = carena.load_hull(shared_file(f"freeship/{name}"), forward="-x")
    assert hull.at_draft(4).volume == pytest.approx(volume, rel=3e-3)


@pytest.mark.parametrize("name", ["Hull(1)", "Part (1)", "Layer 01", "Main hull"])
def test_names_and_normals_as_exporters_write_them(name):
    faces = "coord Coordinate { point [0 0 0, 2 0 0, 0 3 0] } coordIndex [0 1 2]"
    normals = "normal Normal { vector [-1.#IND00 -1.#IND00 1.#QNAN0] }"
    text = f"#VRML V2.0 utf8\nDEF {name} Shape {{ geometry IndexedFaceSet {{ {normals} {faces} }} }}"
    assert read_vrml(text.encode()).mesh.face_areas.tolist() == [3]
