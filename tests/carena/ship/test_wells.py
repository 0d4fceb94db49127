import math

import numpy as np
import pytest
from pytest import approx

import carena
from carena.show.reports.common import hull_notices
from hullgeom import forms
from hullgeom.booleans import difference, intersection, union
from hullgeom.formats.stl import write_stl
from hullgeom.prisms import extruded, polygon
from hydro.hulls.wells import lever_gained
from tests import ship_files
from tests.shapes import barge, block, solid, subdivided
from tests.spanish import in_spanish

HOLD = block((10, 90), (-8, 8), (1, 11))  # 11,520 m³ of the barge.


def hollowed(*cutters):
    return difference(barge(), cutters)


def within_bulwarks():
    return difference(block((0, 100), (-10, 10), (0, 11)), [block((0.1, 99.9), (-9.9, 9.9), (10, 12))])


def found(mesh):
    return [(well.volume, well.floor, well.brim) for well in carena.load_hull(mesh).wells]


@pytest.mark.parametrize(
    "cutters",
    [
        [block((40, 50), (-3, 3), (-1, 11))],
        [block((40, 50), (-3, 3), (-1, 11)), block((35, 55), (-5, 5), (4, 11))],
        [block((80, 83), (-11, 11), (1, 4))],
        [block((-1, 101), (-5, 5), (-1, 7))],
        [block((10, 30), (-8, 8), (7, 11)), block((-1, 11), (-0.1, 0.1), (7, 7.2))],
        [block((40, 50), (5, 9), (1, 4)), block((40, 50), (8, 11), (3, 4))],
        [block((40, 50), (-3, 3), (2, 8))],
    ],
    ids=["moonpool", "stepped moonpool", "tunnel", "catamaran", "self-draining cockpit", "sea chest", "void"],
)
def test_what_drains_or_is_roofed_over_is_no_well(cutters):
    mesh = hollowed(*cutters)
    assert found(mesh) == []
    assert carena.load_hull(mesh, wells="dry").repairs == carena.load_hull(mesh).repairs


def test_each_of_several_wells_is_found_and_covered():
    mesh = subdivided(hollowed(block((10, 30), (-8, 8), (1, 11)), block((50, 60), (-4, 4), (7, 11))))
    assert found(mesh) == [approx((2880, 1, 10)), approx((240, 7, 10))]
    dry = carena.load_hull(mesh, wells="dry")
    assert (dry.solid.volume, dry.solid.face_areas.sum(), dry.wells) == (approx(20000), approx(6400), ())


def test_a_lip_that_hangs_into_a_hold_does_not_drain_it():
    lip = difference(block((19, 81), (-5, 5), (8, 10)), [block((20, 80), (-4, 4), (7, 11))])
    mesh = union([hollowed(block((10, 90), (-8, 8), (1, 9.5)), block((20, 80), (-4, 4), (9, 11))), lip])
    assert found(mesh) == [approx((20000 - mesh.volume, 1, 10))]
    assert carena.load_hull(mesh, wells="dry").solid.volume == approx(20000)


def test_a_well_in_a_float_spills_at_its_own_rim():
    outrigger = difference(block((20, 60), (15, 19), (2, 6)), [block((30, 50), (16, 18), (3, 7))])
    arms = [block((21, 22), (17, 18), (5, 9)), block((21, 22), (9, 18), (8, 9))]
    assert found(union([barge(), outrigger, *arms])) == found(union([barge(), outrigger])) == [approx((120, 3, 6))]


def test_a_moonpool_within_a_dry_hold_stays_open():
    trunk, pool = block((44, 56), (-4, 4), (0, 10)), block((45, 55), (-3, 3), (-1, 11))
    mesh = difference(union([hollowed(HOLD), trunk]), [pool])
    assert carena.load_hull(mesh, wells="dry").solid.volume == approx(20000 - 600)


def test_a_scupper_is_the_rim():
    mesh = hollowed(HOLD, block((49, 51), (-11, -7), (6, 7)))
    assert found(mesh) == [approx((80 * 16 * 5, 1, 6))]
    curves = carena.cross_curves(carena.load_hull(mesh, wells="dry"), drafts=[4], heels=[-20, 10, 20])
    whole = carena.cross_curves(carena.load_hull(barge()), drafts=[4], heels=[-20, 10, 20])
    assert curves.beyond_rim[0].tolist() == [False, False, True]
    assert curves.kn[0, 0] == approx(whole.kn[0, 0])


def test_the_cover_follows_a_sheer():
    x = np.linspace(0, 100, 11)
    sheer = [(at, 7 + 3 * (at / 50 - 1) ** 2) for at in x]
    whole = solid(extruded(polygon([(100, 0), (0, 0), *sheer]), 1, -10, 10))
    dry = carena.load_hull(difference(whole, [block((1, 99), (-9.5, 9.5), (0.5, 11))]), wells="dry")
    assert dry.solid.volume == approx(whole.volume, rel=1e-6)
    (row,) = carena.hydrostatics(dry, drafts=[6.5], trims=[3]).rows  # The water is above the lowest of the rim.
    assert (row.volume, row.beyond_rim) == (approx(100 * 20 * 6.5), False)


def test_a_planked_boat_floats_as_her_outer_skin():
    outer = solid(forms.wigley(6, 2, 0.6, stations=21, waterlines=7))
    top = outer.bounds[1, 2]
    inner = outer.translated(-outer.origin).transformed(np.diag([0.95, 0.95, 1])).translated(outer.origin)
    boat = difference(outer, [intersection([inner.translated((0, 0, 0.05)), block((-9, 9), (-9, 9), (0, top + 1))])])
    assert carena.load_hull(boat, wells="dry").solid.volume == approx(outer.volume, rel=1e-6)


def test_a_command_speaks_of_a_well_when_its_result_depends_on_it(carena_cli, tmp_path):
    (path := tmp_path / "cockpit.stl").write_bytes(write_stl(hollowed(block((10, 30), (-8, 8), (7, 11)))))

    def speaks(*words):
        return "--wells dry" in " ".join(carena_cli(words[0], path, *words[1:], "--format", "json").json()["notices"])

    assert [speaks("hydrostatics", "--drafts", draft) for draft in (7, 7.1)] == [False, True]
    assert [speaks("kn", "--drafts", 5, "--heels", heel) for heel in (14, -14.1)] == [False, True]  # atan(2 / 8)
    assert speaks("inspect") and speaks("gz", "--displacement", 9000, "--cog", "50,0,6")
    assert "clean" not in carena_cli("inspect", path).out
    assert "flooded or dry" in carena_cli("inspect", path, "--wells", "wet").errors[0]


def test_a_dry_hold_marks_what_lies_beyond_its_rim():
    curves = carena.cross_curves(carena.load_hull(hollowed(HOLD), wells="dry"), drafts=[6], heels=[26, 27])
    assert curves.displacements[0] == approx(12300)
    assert curves.beyond_rim[0].tolist() == [False, True]
    # The deck edge is under by then, so the waterline no longer passes through the middle.
    assert math.degrees(math.atan(4 / 10)) < curves.rim_angles[0, 0] < 27


def ship(folder, mesh, text, mass=10250):
    (folder / "hull.stl").write_bytes(write_stl(mesh))
    head = 'format = 1\ntype = "cargo"\n[hull]\nfile = "hull.stl"\nload_line = 6\n'
    return ship_files.box_ship(folder, text + ship_files.condition(mass=mass, kg=5), head=head)


def left_open(result):
    for point in result.open_points:
        in_spanish(point.words)
    return {point.id for point in result.open_points if not point.accepted}


@pytest.mark.parametrize(
    ("mesh", "mass", "is_open"),
    [
        (hollowed(block((40, 60), (-8, 8), (1, 11))), 10250, True),
        (hollowed(block((40, 60), (-8, 8), (3, 11))), 5000, True),
        (within_bulwarks(), 10250, False),
        (hollowed(block((40, 50), (-8, 8), (9, 11))), 10250, False),
    ],
    ids=["wet hold", "hold above the water", "bulwark", "recess"],
)
def test_a_flooded_well_is_a_point_where_it_can_flatter(tmp_path, mesh, mass, is_open):
    made = ship(tmp_path, mesh, "", mass)
    assert ("flooded_well" in left_open(carena.check(made))) == is_open
    assert ("flooded_well" in {point.id for point in made.points_for("damage")}) == is_open


def test_a_dry_well_is_not_credited_beyond_its_rim_in_silence(tmp_path):
    result = carena.check(ship(tmp_path, hollowed(HOLD), 'wells = "dry"\n'))
    assert (left_open(result), result.passed) == ({"covered_well"}, False)
    assert any(one.beyond_rim for one in result.conditions[0].criteria)
    coaming = ship_files.opening("Coaming", (50, 8, 10), "mirror = true")
    assert carena.check(ship(tmp_path, hollowed(HOLD), f'wells = "dry"\n{coaming}')).passed


def test_a_bulwark_gives_no_buoyancy_in_silence(tmp_path):
    vent = ship_files.opening("Vent", (50, 10, 10.5), "mirror = true")
    assert left_open(carena.check(ship(tmp_path, within_bulwarks(), f'wells = "dry"\n{vent}'))) == {"covered_well"}


def test_a_cover_on_a_flooded_hold_does_not_dry_it(tmp_path):
    (tmp_path / "cover.stl").write_bytes(write_stl(block((39, 61), (-9, 9), (10, 11))))
    cover = '[[superstructures]]\nname = "Cover"\nfile = "cover.stl"\nbuoyant = "always"\n'
    made = ship(tmp_path, hollowed(block((40, 60), (-8, 8), (1, 11))), cover)
    assert "flooded_well" in left_open(carena.check(made))


def test_the_lever_that_a_flooded_well_adds():
    hull = carena.load_hull(hollowed(block((40, 60), (-2, 2), (1, 11))))
    # The wall-sided formula: the lost column lies to the high side, and its wedges to the low side.
    heel, depth, area, inertia = math.radians(10), 4, 80, 20 * 4**3 / 12
    moment = math.sin(heel) * (area * depth**2 / 2 - inertia * (1 + math.tan(heel) ** 2 / 2))
    for sign in (1, -1):
        assert lever_gained(hull, [hull.waterplane(5, heel=10 * sign)]) == approx(moment / (10000 - area * depth))


def test_limits_hold_a_flooded_well_open(tmp_path):
    result = carena.limits(ship(tmp_path, hollowed(block((40, 60), (-8, 8), (1, 11))), ""), drafts=[5])
    assert "flooded_well" in left_open(result)


@pytest.mark.parametrize("wells", ["flooded", "dry"])
def test_the_notices_have_spanish(wells):
    hull = carena.load_hull(hollowed(HOLD, block((92, 98), (-4, 4), (5, 11))), wells=wells)
    for text in (*hull_notices(hull), *(repair.message for repair in hull.repairs if repair.kind == "well")):
        assert in_spanish(text)
