"""One body on Nastran's cards, in each way of writing them."""

import meshio
import numpy as np
import pytest

from hullgeom import InputError
from hullgeom.formats import read_geometry
from hullgeom.formats.nastran.reader import read_nastran
from tests.hullgeom.format_samples import POINTS, QUADS, TRIANGLES, assert_measures, volume
from tests.hullgeom.test_volume_meshes import QUADRATIC, elements


def written(card, form):
    name, *fields = card
    large = "large" in form
    count = 4 if large else 8
    lines = []
    for start in range(0, len(fields), count):
        more = "*" if large else "" if "bare" in form else "+"
        first = (more and f"{more}A{start}") if start else name + "*" * large
        last = more and f"{more}A{start + count}" if start + count < len(fields) else ""
        own = [*map(str, fields[start : start + count]), *[""] * count][:count]
        if "free" in form:
            lines.append(",".join([first, *own, last]).rstrip(",") or ",")
        elif form == "tabs":
            lines.append("\t".join([first, *own, last]).lower() + " $ a remark, with a comma")
        else:
            lines.append(f"{first:8}{''.join(field.rjust(64 // count) for field in own)}{last}")
    return "\n".join(lines)


def read(cards, form="small"):
    deck = "\n".join(written(card, form) for card in cards)
    return read_nastran(f"SOL 101\nCEND\nBEGIN BULK\n{deck}\nENDDATA\n".encode())


def grids(points=POINTS, system=""):
    return [("GRID", 10 * n, system, *point, 7, 123) for n, point in enumerate(points, 1)]


def shells(name, faces, *rest):
    return [(name, n, 1, *(10 * face + 10), *rest) for n, face in enumerate(faces, 1)]


@pytest.mark.parametrize("form", ["small", "bare", "large", "free", "bare free", "large free", "tabs"])
def test_the_fields_after_the_nodes_are_no_nodes(form):
    for cards, offset in (
        (shells("CQUAD4", QUADS, "30.", "0.", "", "", ".01", ".01", ".01", ".01"), False),
        (shells("CTRIA3", TRIANGLES, 10, "5.-3", "", "", 1, "1.", "1.", "1."), True),
        (shells("CQUAD8", QUADS, *[""] * 4, *[".01"] * 4, "0.", "TOP"), True),
    ):
        geometry = read([*cards, ("PSHELL", 1, 1, ".01"), ("CBAR", 99, 2, 10, 20, "1.", "0.", "0."), *grids()], form)
        assert_measures(geometry.mesh)
        assert ("ZOFFS" in "".join(geometry.notes)) == offset


def test_short_numbers_and_blank_zeros():
    spelt = {0: "", 0.5: "5.-1", 2.75: ".275+1", 4: "4.D0"}
    assert_measures(read([*grids([[spelt.get(v, v) for v in p] for p in POINTS]), *shells("CQUAD4", QUADS)]).mesh)


def test_some_middle_nodes_may_be_left_out():
    cards = [*grids([(0, 0, 0), (2, 0, 0), (0, 2, 0), (1, -1, 0)]), ("CTRIA6", 1, 1, 10, 20, 30, 40, "", "", "45.")]
    assert read(cards).mesh.face_areas.sum() == pytest.approx(3)


@pytest.mark.parametrize(
    ("kind", "name"), list(zip(QUADRATIC, ["tetra10", "hexahedron20", "wedge15", "pyramid13"], strict=True))
)
def test_solids_as_meshio_writes_them(tmp_path, kind, name):
    meshio.write(tmp_path / "hull.bdf", elements(kind, name))
    mesh = read_geometry(tmp_path / "hull.bdf").mesh
    assert_measures(mesh, 6 * np.sign(volume(mesh)), 22)


def test_local_systems_rest_on_one_another():
    turned = ("CORD2R", 1, "", 10, 0, 0, 10, 0, 1, 10, 1, 0)  # At x = 10, with its x along y.
    round_it = ("CORD2C", 2, 1, 0, 0, 5, 0, 0, 6, 1, 0, 5)
    ball = ("CORD2S", 3, 2, 2, 90, 0, 2, 90, 1, 3, 90, 0)  # At (8, 0, 5), with its x along −x.
    cards = [("GRID", 10, 1, 1, 2, 3), ("GRID", 20, "", 2, 90, 1), ("GRID", 30, 3, 4, 90, 0), ("GRDSET", "", 2)]
    mesh = read([turned, round_it, ball, *cards, ("CTRIA3", 1, 1, 10, 20, 30)]).mesh
    assert mesh.triangles[0] == pytest.approx(np.array([(8, 1, 3), (8, 0, 6), (4, 0, 5)]))


@pytest.mark.parametrize(
    ("card", "cause"),
    [
        (("CTRIA3", 1, 1, 10, 20, 35), "line 4: CTRIA3 refers to GRID 35"),
        (("CQUAD4", 1, 1, 10, 20, 30), "each of its 4 corners"),
        (("GRID", 1, "", "1.O"), "'1.O' where a number belongs"),
        (("GRID 1 0", 1), "not in fields"),
        (("INCLUDE", "'a.bdf'"), "INCLUDE"),
        (("=", "*1"), "adds nodes"),
        (("CORD2R", 5, 5, 0, 0, 0, 0, 0, 1, 1, 0, 0), "rests on itself"),
    ],
)
def test_refusals(card, cause):
    with pytest.raises(InputError, match=cause):
        read([card, *grids(system=5 if card[0] == "CORD2R" else "")])
