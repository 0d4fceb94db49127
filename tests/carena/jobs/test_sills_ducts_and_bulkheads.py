"""Sills, dry ducts, rooms in pieces, and the walls and bottoms that regulations 8 and 9.8 go by."""

import math

import pytest
import trimesh
from pytest import approx

import carena
from carena.jobs.flooding.assessing import floodable_of
from carena.jobs.index.preparing import damage_limit_of, subdivision_of
from criteria.damage.bottom import keel_of
from hydro.flooding.spaces import Floodable
from tests.carena.jobs.test_damage_not_flattered import duct
from tests.carena.jobs.test_flooding import CARGO, flooded
from tests.carena.jobs.test_index import over_a_double_bottom, subdivision
from tests.carena.jobs.test_water_follows_geometry import ENDS, VOID, asked_of, boundary
from tests.ship_files import box_ship, condition, room, write_ship
from tests.spanish import in_spanish

SIDE = '[[damage_cases]]\nname = "Side"\nx = [45, 55]\ny = [-10, -9]\nz = [0, 2]\n'
PERSONS = subdivision(extra="persons = 100\npassengers = 90")


def block(low, high):
    return trimesh.creation.box(bounds=[low, high])


def on_hull(folder, hull, text):
    path = write_ship(folder, text, head=CARGO)
    hull.export(folder / "box.stl")
    return carena.load_ship(path)


def arch(sill, x=(35, 65), named=True):
    """Wings that meet over a hold."""
    hold = room("Hold", x=list(x), y=[-5, 5], z=[0, sill], use=VOID)
    return hold + room("Wings", x=list(x), minus=["Hold"], use=VOID) * named


def pieces_left_open(result):
    return [point for point in result.open_points if point.id == "room_in_pieces" and not point.accepted]


@pytest.mark.parametrize("named", [True, False])
def test_water_does_not_cross_a_dry_sill(tmp_path, named):
    ends = room("Aft", x=[0, 35], use=VOID) + room("Fore", x=[65, 100], use=VOID) + condition(kg=5) + SIDE
    high, none = (carena.damage(box_ship(tmp_path, arch(z, named=named) + ends, head=CARGO)) for z in (9.5, 10))
    heels = [result.cases[0].state.figures()["heel"] for result in (high, none)]
    assert heels[0] == approx(heels[1]) and heels[0] > 5


def test_a_room_that_was_whole_at_one_draught_is_still_parted_at_a_lighter_one(tmp_path):
    vessel = box_ship(tmp_path, arch(2), head=CARGO).vessel
    counts = [len(Floodable(vessel, lightest=draft).rooms) - len(vessel.rooms) for draft in (9, 9, 1, None, 1)]
    assert counts == [0, 0, 2, 0, 2]


@pytest.mark.parametrize(("sill", "pieces"), [(2, 1), (4.5, 3)])
def test_water_crosses_a_sill_that_is_under_water(tmp_path, sill, pieces):
    final = carena.damage(box_ship(tmp_path, arch(sill) + condition(kg=5) + SIDE, head=CARGO)).cases[0].stages[-1]
    # Over the hold the whole breadth is lost, and beside it a half.
    draft = (10000 - 0.95 * 300 * sill) / (2000 - 0.95 * 600)
    assert (len(final.rooms), final.figures()["heel"], final.figures()["mean_draft"]) == approx((pieces, 0, draft))


def test_a_round_tunnel_parts_a_catamarans_room_at_its_crown(tmp_path):
    tunnel = trimesh.creation.cylinder(7, segment=[(-1, 0, 0), (101, 0, 0)], sections=32)
    hull = trimesh.boolean.difference([block((0, -10, 0), (100, 10, 10)), tunnel])
    floodable = floodable_of(on_hull(tmp_path, hull, room("All", use=VOID) + subdivision()), with_voids=True)
    deck, one, other = floodable.rooms
    assert (deck.volume, one.volume, other.volume) == approx((6000, *[(hull.volume - 6000) / 2] * 2), rel=1e-4)
    assert {wall.rooms for wall in floodable.boundaries} == {(1, 0), (2, 0)} and not floodable.apart


@pytest.mark.parametrize("sill", [9.5, 10])
def test_a_name_does_not_flood_both_wings_to_the_ships_gain(tmp_path, sill):
    def result(kg, x):
        return carena.damage(box_ship(tmp_path, arch(sill, x) + condition(kg=kg), head=CARGO), flood=["Wings"])

    tender = result(7, (25, 75))
    (point,) = pieces_left_open(tender)
    assert tender.cases[0].passed and not tender.passed and result(5, (48, 52)).passed
    assert in_spanish(point.message)


def test_pieces_raise_a_point_only_if_they_would_fail_as_one(tmp_path):
    def ship(spans, gm):
        text = room("Holds", x=[spans[0], spans[-1]], minus=f"[{{ x = {spans[1:3]} }}]", use=VOID)
        text += room("Between", x=spans[1:3], use=VOID) + condition(kg=9.1667 - gm) + SIDE
        text += room("Aft", x=[0, spans[0]], use=VOID) + room("Fore", x=[spans[-1], 100], use=VOID)
        return box_ship(tmp_path, text, head=CARGO)

    small, large = (carena.damage(ship(spans, 2)) for spans in ([44, 56, 60, 62], [44, 56, 60, 95]))
    assert small.passed and large.cases[0].passed and pieces_left_open(large)


def test_the_index_and_the_limit_allow_for_pieces_that_may_be_one(tmp_path):
    limits = range(0, 101, 10)
    text = "".join(room(f"Bottom {x}", x=[x, x + 10], z=[0, 1], use=VOID) for x in limits[:-1])
    text += "".join(room(f"Z{x}", x=[x, x + 10], z=[1, 10], use=VOID) for x in limits[1:-1:2])
    text += room("Rest", z=[1, 10], minus=[f"Z{x}" for x in limits[1:-1:2]], use=VOID) + subdivision()
    doubtful = box_ship(tmp_path, text, head=CARGO)
    result = carena.subdivision_index(doubtful)
    assert result.attained > result.required and pieces_left_open(result)
    vouched = box_ship(tmp_path, text + '[accept]\nroom_in_pieces = "Five holds"\n', head=CARGO)
    joined, apart = (damage_limit_of(ship).at(6, 0) for ship in (doubtful, vouched))
    assert apart and (joined is None or joined.gm > apart.gm)


@pytest.mark.parametrize("rules", ["solas", "marpol"])
@pytest.mark.parametrize("side", [1, -1])
def test_a_dry_duct_that_goes_under_within_the_range_ends_it(tmp_path, rules, side):
    # It dips at 8°, and the loss of the room behind it would sink her.
    at = (60, 10 * side, 6.25 + 10 * math.tan(math.radians(8)))
    text = room("Hold", x=[40, 60], permeability=1) + room("Next", x=[60, 100], permeability=1) + condition()
    text += duct("Hold", "Next", 1, at)
    case = flooded(tmp_path, text, ["Hold"], rules=rules)
    assert not case.passed and case.s in (None, approx((8 / 16) ** 0.25, abs=1e-3))
    assert flooded(tmp_path, text + "valve = true\n", ["Hold"], rules=rules).passed


def test_a_dry_duct_with_an_end_on_each_side_never_flows(tmp_path):
    text = room("Hold", x=[40, 60], permeability=1) + room("Next", x=[60, 100], permeability=1) + condition()
    across = duct("Hold", "Next", 1).replace("at = [45, 0, 1]", "ends = [[60, 9, 6.5], [60, -9, 6.5]]")
    assert flooded(tmp_path, text + across, ["Hold"]).s == 1


@pytest.mark.parametrize(
    ("floor", "above", "is_stopped"),
    [
        (6.05, "divided", True),
        (6.05, "leaky", False),
        (7.5, "leaky", False),
        (6.05, "hall", False),
        (9, "hall", True),
        (7, "garage", True),
        (7, "from end to end", True),
        (3, "leaky below", False),
    ],
)
def test_regulation_8_stops_only_at_a_wall_that_reaches_the_bulkhead_deck(tmp_path, floor, above, is_stopped):
    def rooms(z, **spans):
        return "".join(room(name, x=x, z=z, use=VOID) for name, x in spans.items())

    low, high, others = [0, floor], [floor, 10], {"Aft": [0, 20], "C": [20, 40], "D": [60, 80], "Fore": [80, 100]}
    divided = rooms(high, Over=[40, 50], Beyond=[50, 60])
    text = rooms(low, A=[40, 50], B=[50, 60]) + rooms(low if above == "from end to end" else [0, 10], **others)
    text += {
        "divided": divided,
        "leaky": divided + boundary("Over", "Beyond"),
        "leaky below": divided + boundary("A", "B"),
        "hall": rooms(high, Hall=[40, 60]),
        "garage": room("Garage", x=[40, 60], z=high, use='"roro"'),
        "from end to end": rooms(high, Hall=[0, 100]),
    }[above]
    assert any({"A", "B"} <= set(its) for its in asked_of(tmp_path, PERSONS + text, "side_damage")) != is_stopped


@pytest.mark.parametrize("length", [8, 100])
def test_a_skeg_does_not_lower_the_keel_line(tmp_path, length):
    hull = trimesh.boolean.union([block((0, -10, 1.1), (100, 10, 10)), block((0, -0.2, 0), (length, 0.2, 2))])
    ship = on_hull(tmp_path, hull, ENDS + room("Engine", x=[40, 60], use='"machinery"') + subdivision())
    ready = subdivision_of(ship)
    assert keel_of(ready.floodable) == approx(1.1)
    assert ("Engine",) in map(ready.floodable.names, ready.requirements[0].breaches)


def test_a_rise_of_floor_does_not_raise_it(tmp_path):
    corners = [(x, side * y, z) for x in (0, 100) for side in (-1, 1) for y, z in ((0, 0), (10, 3), (10, 10))]
    assert keel_of(floodable_of(on_hull(tmp_path, trimesh.convex.convex_hull(corners), ENDS), with_voids=False)) == 0


@pytest.mark.parametrize("second", [{"use": '"machinery"'}, {"use": VOID}, {"permeability": 0.95}])
def test_only_the_last_room_is_a_peak(tmp_path, second):
    text = room("Peak", x=[0, 4], use=VOID) + room("Second", x=[4, 10], **second) + over_a_double_bottom([10, 50, 100])
    assert ("Second",) in asked_of(tmp_path, subdivision() + text, "bottom_damage", CARGO)


def test_a_small_cargo_ships_bottom_damage_stays_between_bulkheads(tmp_path):
    head = CARGO.replace("fp = 100", "fp = 70") + "scale = 0.7\n"
    text = subdivision(deepest=5) + room("A", x=[0, 35], use='"dry_cargo"') + room("B", x=[35, 70], use='"dry_cargo"')
    assert asked_of(tmp_path, text, "bottom_damage", head) == {("A",), ("B",)}
    assert asked_of(tmp_path, text, "bottom_damage", head, 2009) == {("A",), ("B",), ("A", "B")}
