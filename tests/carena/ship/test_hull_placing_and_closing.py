import numpy as np
import pytest
from pytest import approx

import carena
from carena.show.reports.common import hull_facts, hull_notices
from hullgeom import Mesh, forms
from hullgeom.booleans import difference, union
from hullgeom.formats.stl import write_stl
from hullgeom.prisms import extruded, polygon
from tests import defects, ship_files
from tests.shapes import barge, block, solid, subdivided
from tests.spanish import in_spanish


def without(mesh, *walls):
    """Less the faces in some planes, each given as (axis, value)."""
    lying = [(mesh.triangles[..., axis] == value).all(axis=1) for axis, value in walls]
    return mesh.selected(~np.any(lying, axis=0))


def boat(aft=0, y=0, beam=6, length=20):
    """Wall-sided and 2 m deep, with a wedge for the last quarter: it holds 7/8 of its box."""
    side, shoulder = beam / 2, aft + 0.75 * length
    plan = [(aft, y - side), (shoulder, y - side), (aft + length, y), (shoulder, y + side), (aft, y + side)]
    return solid(extruded(polygon(plan), 2, 0, 2))


def said(hull):
    """Its notices, which must all have Spanish."""
    notices = hull_notices(hull)
    repairs = [one.message for one in hull.repairs if one.kind in ("siding", "high_gap")]
    for text in (*notices, *repairs, *([at] if (at := hull_facts(hull).get("Origin")) else [])):
        in_spanish(text)
    return " ".join(notices)


@pytest.mark.parametrize(("off", "is_told"), [(0.003, False), (0.01, True), (-0.38, True), (40, True)])
def test_a_symmetric_hull_off_the_centreline_is_told_and_centred(off, is_told):
    moved = barge().translated((0, off, 0))
    assert ('centreline = "middle"' in said(carena.load_hull(moved))) == is_told
    for centreline in ("middle", off):
        hull = carena.load_hull(moved, centreline=centreline)
        assert (hull.solid.bounds, said(hull)) == (approx(barge().bounds), "")


def test_a_fitting_on_one_side_does_not_move_the_middle():
    fitted = union([barge(), block((40, 45), (9, 13), (8, 9))])
    assert "--centreline" not in said(carena.load_hull(fitted))
    assert carena.load_hull(fitted.translated((0, 2, 0)), centreline="middle").solid.bounds[0, 1] == approx(-10)


@pytest.mark.parametrize(("origin", "aft"), [("aft", 0), ("middle", -50), ("fore", -100), (-25, -5)])
def test_the_origin_moves(carena_cli, tmp_path, origin, aft):
    (tmp_path / "a.stl").write_bytes(write_stl(barge().translated((-30, 1, 0))))
    result = carena_cli("inspect", tmp_path / "a.stl", f"--origin={origin}", "--centreline", 1, "--format", "json")
    assert result.json()["bounds"] == [[aft, -10, 0], [aft + 100, 10, 10]]


@pytest.mark.parametrize("option", ["origin", "centreline"])
def test_an_unknown_place_is_refused(option):
    with pytest.raises(carena.InputError, match=f"{option}, unless"):
        carena.load_hull(barge(), **{option: "keel"})


def test_parts_rooms_and_superstructures_move_with_the_hull(tmp_path):
    parts = {"hull": barge(), "skeg": block((0, 10), (-1, 1), (-1, 1)), "tank": block((10, 20), (0, 4), (1, 3))}
    for name, mesh in (parts | {"house": block((30, 40), (-5, 5), (10, 13))}).items():
        (tmp_path / f"{name}.stl").write_bytes(write_stl(mesh.translated((-50, 7, 0))))
    head = 'format = 2\n[hull]\nfile = "hull.stl"\nadd = ["skeg.stl"]\norigin = "aft"\ncentreline = "middle"\n'
    house = '[[superstructures]]\nname = "House"\nfile = "house.stl"\nbuoyant = "never"\n'
    ship = ship_files.box_ship(tmp_path, house + ship_files.room("Tank", file='"tank.stl"'), head=head)
    assert ship.hull.solid.bounds.tolist() == [[0, -10, -1], [100, 10, 10]]
    assert ship.rooms["Tank"].solid.centre == approx((15, 2, 2))
    assert ship.vessel.superstructures[0].solid.centre == approx((35, 0, 11.5))


def test_one_doubt_hides_no_other():
    words = said(carena.load_hull(boat().translated((0, 1, -2)), forward="-x", scale=1000))
    assert all(option in words for option in ("--units", "--forward=+x", "--centreline", "--baseline"))


@pytest.mark.parametrize(("axes", "forward", "up"), [([1, 2, 0], "+z", "+y"), ([2, 0, 1], "+y", "+x")])
def test_the_advice_on_a_turned_hull_names_both_axes(axes, forward, up):
    wigley = solid(forms.wigley(60, 5, 3, stations=21, waterlines=7))
    turned = wigley.transformed(np.eye(3)[axes])
    assert f'forward = "{forward}", up = "{up}"' in carena.load_hull(turned).doubts[0]
    assert carena.load_hull(turned, forward=forward, up=up).solid.centre == approx(wigley.centre)


def test_a_half_on_its_side_is_in_doubt_even_when_centred():
    half = solid(extruded(polygon([(0, 1), (0.6, 0), (2, 0.8), (2.2, 1.7), (1.6, 2), (0.8, 1.8)]), 0, 0, 12))
    assert "two sides differ" in " ".join(carena.load_hull(half, centreline="middle").doubts)


def test_a_decked_half_along_y_is_told_its_axes():
    half = without(difference(boat(), [block((-9, 99), (-9, 0), (-1, 9))]), (1, 0))
    with pytest.raises(carena.InputError, match=r"it closes with --forward=\+y, or"):
        carena.load_hull(half.transformed(np.array([[0, -1, 0], [1, 0, 0], [0, 0, 1]])))


def test_a_half_that_just_overlaps_the_centreplane_is_mirrored_in_its_own():
    half, volume = half_wigley(1, -0.04, decked=False)
    assert carena.load_hull(half).at_draft(2).volume == approx(volume)


@pytest.mark.parametrize("y", [3, -3])
def test_an_open_hull_with_one_side_in_the_centreplane_is_not_doubled(y):
    hull = carena.load_hull(without(boat(y=y), (2, 2)))
    assert hull.at_draft(1).volume == approx(105)
    assert "--centreline middle" in said(hull)


def test_an_open_half_with_a_wall_in_the_centreplane_is_mirrored():
    half = difference(boat(beam=16), [block((-9, 99), (-9, 0), (-1, 9))])
    assert carena.load_hull(without(half, (2, 2))).at_draft(1).volume == approx(280)


def test_a_transom_may_overhang_far():
    raked = solid(extruded(polygon([(-3, 2), (0, 0), (20, 0), (20, 2)]), 1, -3, 3))
    hull = carena.load_hull(raked.selected(~(raked.triangles[..., 0] <= 0).all(axis=1)))
    assert (hull.solid.volume, hull.repairs[0].kind) == (approx(6 * 43), "transom")


def test_a_hold_with_a_bung_hole_is_in_doubt_until_it_is_plugged():
    hopper = difference(barge(), [block((10, 90), (-8, 8), (1, 11))])
    holed = difference(hopper, [block((50, 50.1), (0, 0.1), (-1, 2))])
    assert "is hollow" in " ".join(carena.load_hull(holed, wells="dry").doubts)
    plugged = carena.load_hull(holed, add=[block((49, 51), (-1, 1), (0, 1))], wells="dry")
    assert (plugged.at_draft(5).volume, plugged.doubts) == (approx(10000), ())
    dock, moonpool = block((-1, 101), (-8, 8), (1, 11)), block((30, 70), (-8, 8), (-1, 11))
    for sound in (hopper, difference(barge(), [dock]), difference(barge(), [moonpool])):
        assert carena.load_hull(sound).doubts == ()


def test_a_barge_may_have_its_rake_at_either_end():
    raked = solid(extruded(polygon([(0, 4), (0, 3.8), (10, 0), (50, 0), (50, 4)]), 1, -5, 5))
    assert carena.load_hull(raked).doubts == ()


def test_a_closed_half_is_told_how_to_be_whole():
    assert "mirror = true" in said(carena.load_hull(block((0, 20), (0, 3), (0, 2))))
    wigley = solid(forms.wigley(60, 5, 3, stations=21, waterlines=7))
    half = difference(wigley, [block((-99, 99), (-9, 0), (-1, 9))]).translated((0, 4, 0))
    assert "--centreline=4.0 and --mirror" in said(carena.load_hull(half))
    assert carena.load_hull(half, centreline=4, mirror=True).solid.volume == approx(wigley.volume)


@pytest.mark.parametrize(
    ("axes", "advice"),
    [([-1, -1, 1], "--forward=-x, or"), ([1, -1, -1], "--up=-z, or"), ([-1, 1, -1], "--forward=-x --up=-z")],
)
def test_a_refusal_names_the_axes_that_close_the_mesh(axes, advice):
    with pytest.raises(carena.InputError, match=f"it closes with {advice}"):
        carena.load_hull(without(boat(), (2, 2), (0, 0)).transformed(np.diag(axes)))


def test_a_half_that_may_not_be_mirrored_is_refused_with_the_option():
    with pytest.raises(carena.InputError, match="--mirror"):
        carena.load_hull(without(block((0, 20), (0, 3), (0, 2)), (1, 0)), mirror=False)


def half_wigley(side, off, *, decked):
    wigley = solid(forms.wigley(60, 5, 3, stations=41, waterlines=7))
    triangles = wigley.triangles if decked else defects.without_deck(wigley.triangles, wigley.bounds[1, 2] - 0.01)
    half = Mesh.from_triangles(defects.halved(triangles, side)).translated((0, side * off, 0))
    return half, carena.load_hull(wigley).at_draft(2).volume


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize("siding", [0.05, 0.2])
def test_a_keel_siding_is_closed(side, siding):
    half, volume = half_wigley(side, siding, decked=False)
    hull = carena.load_hull(half)
    assert (hull.at_draft(2).volume, hull.solid.origin[1]) == approx((volume + 2 * siding * 60 * 2, 0))
    assert "siding" in said(hull)
    assert carena.load_hull(half, centreline=side * siding).at_draft(2).volume == approx(volume)


def test_a_half_whose_deck_stops_with_its_keel_was_moved():
    half, volume = half_wigley(1, 0.2, decked=True)
    hull = carena.load_hull(half)
    assert hull.at_draft(2).volume == approx(volume)
    assert "symmetric about y = 0.200" in said(hull)


@pytest.mark.parametrize(("siding", "is_open"), [(0.05, False), (0.2, True)])
def test_a_broad_even_siding_is_a_doubt_in_a_ship_file(tmp_path, siding, is_open):
    (tmp_path / "hull.stl").write_bytes(write_stl(half_wigley(1, siding, decked=False)[0]))
    ship = ship_files.box_ship(tmp_path, "", head='format = 2\n[hull]\nfile = "hull.stl"\n')
    assert ("hull_in_doubt" in {point.id for point in ship.open_points}) == is_open


def test_a_siding_is_closed_between_two_sides_that_are_both_given():
    port = without(block((0, 20), (0.125, 3), (0, 2)), (1, 0.125))
    assert carena.load_hull(Mesh.joined([port, port.mirrored()])).solid.volume == approx(240)


def test_the_transoms_of_floats_are_closed():
    hulls = [without(boat(aft, y, beam, 12), (2, 2), (0, aft)) for aft, y, beam in [(0, 0, 2), (4, 4, 1), (4, -4, 1)]]
    hull = carena.load_hull(Mesh.joined(hulls))
    assert hull.at_draft(1).volume == approx(7 / 8 * 12 * 4)
    assert "x = 4.000" in said(hull)


def test_a_transom_forward_of_a_platform_is_closed():
    whole = union([boat(), block((-3, 1), (-3, 3), (0, 0.5))])
    assert carena.load_hull(without(whole, (0, 0))).solid.volume == approx(210 + 9)


def with_a_wall_missing():
    return without(union([barge(), block((50, 70), (-8, 8), (10, 20))]), (1, -8))


def test_a_gap_high_up_is_a_rim():
    hull = carena.load_hull(with_a_wall_missing())
    curves = carena.cross_curves(hull, drafts=[5], heels=[-40, 20, 40])
    assert (curves.displacements[0], curves.beyond_rim[0].tolist()) == (approx(10250), [False, False, True])
    assert "gap high up" in said(hull)


def test_a_gap_low_down_is_still_refused():
    fine = subdivided(subdivided(barge()))
    x, y, z = fine.triangles.mean(axis=1).T
    with pytest.raises(carena.InputError, match=r"^(?!.*it closes with).*too large to close honestly"):
        carena.load_hull(fine.selected(~((y == 10) & (abs(x - 37.5) < 12.5) & (z > 2.5))))


def test_a_verdict_beyond_a_gap_is_held_open(tmp_path):
    (tmp_path / "hull.stl").write_bytes(write_stl(with_a_wall_missing()))
    head = 'format = 1\ntype = "cargo"\n[hull]\nfile = "hull.stl"\n'
    ship = ship_files.box_ship(tmp_path, ship_files.condition(), head=head)
    for points in (carena.check(ship).open_points, ship.points_for("damage")):
        (point,) = (point for point in points if not point.accepted)
        assert point.id == "covered_gap" and in_spanish(point.message)
