"""IGES files that the tests write, against closed forms, and a published hull."""

import math

import numpy as np
import pytest
from trimesh.intersections import slice_faces_plane

from hullgeom import InputError, Mesh
from hullgeom.formats.cad import iges
from hullgeom.formats.cad.readers import read_iges
from tests.hullgeom.test_cad_step import cache_folder, mutated, volume  # noqa: F401
from tests.shapes import shared_file


def iges_file(entities, flag=6, name="M", scale=1.0, comma=","):
    """Entities are (status, type, parameters...)."""
    head = [f"1H{comma}", "1H;", "7Ha,b;c/d", "4Hhull", "1Hx", "1Hx", 32, 38, 6, 308, 15, "1Hx", scale, flag]
    head += [f"{len(name)}H{name}", 1, 0.01, "15H20200101.000000", "1.E-6", 1000.0, "", "", 11, 0]
    text = comma.join(map(str, head)) + ";"
    sections = {"S": [""], "G": [text[start : start + 72] for start in range(0, len(text), 72)], "D": [], "P": []}
    for status, *values in entities:
        fields = [f"{value}{comma}" for value in values[:-1]] + [f"{values[-1]};"]
        rows = ["".join(fields[start : start + 3]) for start in range(0, len(fields), 3)]
        owner, first = len(sections["D"]) + 1, len(sections["P"]) + 1
        sections["D"] += [f"{values[0]:8}{first:8}{f'{0:8}' * 6}{status}", f"{values[0]:8}{0:8}{0:8}{len(rows):8}{0:8}"]
        sections["P"] += [f"{row:64}{owner:8}" for row in rows]
    sections["T"] = ["".join(f"{letter}{len(rows):7}" for letter, rows in sections.items())]
    lines = (f"{row:72}{letter}{n:7}\n" for letter, rows in sections.items() for n, row in enumerate(rows, 1))
    return "".join(lines).encode()


def box(status="00000000"):
    corners = np.array(list(np.ndindex(2, 2, 2))) * [100.0, 20.0, 10.0] + [1, 2, 3]
    sides = ((0, 1, 2, 3), (4, 6, 5, 7), (0, 4, 1, 5), (2, 3, 6, 7), (0, 2, 4, 6), (1, 5, 3, 7))
    bilinear = (128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *[0.0, 0.0, 1.0, 1.0] * 2, *[1.0] * 4)
    return [(status, *bilinear, *corners[list(side)].ravel(), 0.0, 1.0, 0.0, 1.0) for side in sides]


def tube(radius, height):
    axis, wall = (0.0, 0.0, 0.0, 0.0, 0.0, 1.0), (radius, 0.0, 0.0, radius, 0.0, height)
    return [("00010000", 110, *axis), ("00010000", 110, *wall), ("00000000", 120, 1, 3, 0.0, 2 * math.pi)]


def in_process(data):
    return iges.tessellate(iges.checked(data))


BOX = iges_file(box())
BOUNDS = np.array([[1, 2, 3], [101, 22, 13]])


@pytest.mark.parametrize(
    ("flag", "name", "unit"),
    [
        (1, "INCH", 0.0254),
        (2, "MM", 0.001),
        (3, "FT", 0.3048),
        (3, "m", 1),
        (4, "FT", 0.3048),
        (6, "M", 1),
        (6, "MM", 1),
        (10, "CM", 0.01),
        ("", "INCH", 0.0254),
        ("", "MM", 0.001),
    ],
)
def test_numbers_and_axes_are_the_files_own(flag, name, unit):
    geometry = in_process(iges_file(box(), flag, name))
    assert geometry.unit == unit
    assert geometry.mesh.bounds == pytest.approx(BOUNDS)
    assert geometry.mesh.face_areas.sum() == pytest.approx(6400)
    assert len(geometry.notes) == (2 if (flag, name) == (6, "MM") else 1)


def test_a_model_scale_goes_into_the_unit():
    geometry = in_process(iges_file(box(), scale=0.125))
    assert geometry.mesh.bounds == pytest.approx(BOUNDS)
    assert geometry.unit == 8
    assert "model scale" in geometry.notes[1]


@pytest.mark.parametrize(
    "data",
    [BOX.replace(b"\n", b"\r\n") + b"\x1a", BOX.replace(b"\n", b""), iges_file(box(), comma="/")],
    ids=["DOS", "no line ends", "another delimiter"],
)
def test_dialects(data):
    assert in_process(data).mesh.bounds == pytest.approx(BOUNDS)


@pytest.mark.parametrize(("flag", "name", "radius"), [(6, "M", 5.0), (2, "MM", 5000.0), (1, "IN", 2.0)])
def test_a_tube_is_as_good_in_any_unit(flag, name, radius):
    mesh = in_process(iges_file(tube(radius, 10 * radius), flag, name)).mesh
    # From a point of its axis, a cylinder's wall spans two thirds of its volume.
    assert abs(volume(mesh)) == pytest.approx(2 / 3 * 10 * math.pi * radius**3, rel=3e-4)


def test_hidden_surfaces_are_mentioned():
    geometry = in_process(iges_file(box("01000000")))
    assert geometry.mesh.face_areas.sum() == pytest.approx(6400)
    assert "6 surfaces that the file marks as hidden" in geometry.notes[1]


def test_kcs_displaces_its_published_volume():
    geometry = read_iges(shared_file("kcs/kcs.iges").read_bytes())
    assert (geometry.unit, len(geometry.notes)) == (1, 1)
    mesh = geometry.mesh.transformed(31.6 * np.eye(3))
    mesh = mesh.translated((0, 0, -mesh.bounds[0, 2] - 10.8))
    vertices, faces, _ = slice_faces_plane(mesh.vertices, mesh.faces, np.array([0, 0, -1.0]), np.zeros(3))
    assert 2 * volume(Mesh(vertices, faces)) == pytest.approx(52_030, rel=5e-4)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "not an IGES file"),
        (b"ISO-10303-21;\nHEADER;\n", "not an IGES file"),
        (BOX[:-81], "cut short"),
        (BOX[: 81 * 30] + BOX[81 * 31 :], "damaged"),
        (iges_file(box(), 3, "CUBIT"), "unit of length"),
        (iges_file([("00000000", 110, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0)]), "no surfaces"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused(data, cause):
    with pytest.raises(InputError, match=cause):
        in_process(data)


@pytest.mark.parametrize("seed", range(5))
def test_a_mutated_file_is_refused_or_right_or_says_what_is_missing(seed):
    try:
        geometry = read_iges(mutated(BOX, seed))
    except InputError as error:
        assert "\n" not in str(error)
    else:
        assert len(geometry.notes) > 1 or geometry.mesh.face_areas.sum() == pytest.approx(6400)
