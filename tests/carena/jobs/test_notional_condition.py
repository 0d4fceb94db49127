"""ICLL 27(11) on the box of 100 m by 20 m by 10 m, which displaces 12,300 t at its load line of 6 m."""

import math
import re
from itertools import product

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.damage.notional import notional_condition
from criteria.loading.notional import half_consumables
from hullgeom.prisms import block
from hullgeom.solid import Solid
from hydro.compartments.room import Room
from tests.shapes import ROOT
from tests.ship_data import GONE, changed
from tests.spanish import in_spanish

BULKER = {
    "format": 2,
    "type": "cargo",
    "hull": {"file": str(ROOT / "meshes" / "box.stl"), "ap": 0, "fp": 100, "load_line": 6.0},
    "lightship": {"mass": 3000, "at": [45, 0.1, 6]},
    "rooms": [
        {"name": "Hold 1", "x": [50, 80], "z": [4, 10], "use": "dry_cargo"},  # 3,600 m³ at 7 m
        {"name": "Hold 2", "x": [20, 50], "z": [2, 10], "use": "dry_cargo"},  # 4,800 m³ at 6 m
        {"name": "Bottom", "x": [20, 80], "minus": ["Hold 1", "Hold 2"], "contents": "ballast"},
        {"name": "Engine room", "x": [0, 20], "use": "machinery"},
        {"name": "Peak", "x": [80, 100], "use": "void"},
    ],
}
CARGO_Z = (3600 * 7 + 4800 * 6) / 8400
KG = (3000 * 6 + 9300 * CARGO_Z) / 12300
FUEL = {
    "rooms.4.x": [90, 100],
    "rooms.5": {"name": "Wing", "x": [80, 90], "y": [2, 10], "z": [0, 2], "contents": "fuel", "mirror": True},
    "rooms.6": {"name": "High", "x": [80, 90], "y": [-2, 2], "z": [6, 10], "contents": "fuel"},
    "rooms.7": {"name": "Low", "x": [80, 90], "y": [-2, 2], "z": [0, 2], "contents": "fuel"},
    "rooms.8": {"name": "Void", "x": [80, 90], "minus": ["Wing", "High", "Low"], "use": "void"},
}


def notional(changes):
    return notional_condition(carena.make_ship(changed(BULKER, changes)))


def carrying(*weights, **more):
    return {"conditions": [{"name": "Loaded", "weights": list(weights), **more}]}


def in_holds(first, second):
    holds = {"Hold 1": first, "Hold 2": second}
    return [{"name": room, "mass": mass, "room": room} for room, mass in holds.items() if mass]


def ids(found):
    return [point.id for point in found.open_points]


def test_she_floats_level_at_the_load_line_with_one_density_in_her_holds():
    ship = carena.make_ship(BULKER)
    found = notional_condition(ship)
    position = ship.floated(found.loading).position
    assert (position.draft, position.trim, position.heel) == approx((6, 0, 0), abs=1e-8)
    assert found.loading.cog == approx((50, 0, KG))
    masses = {"Lightship": 3000, "Hold 1": 9300 * 3600 / 8400, "Hold 2": 9300 * 4800 / 8400}
    assert {weight.name: weight.mass for weight in found.weights} == approx(masses)
    assert not found.notes and not found.open_points


def test_half_the_fuel_is_stowed_high_and_the_widest_pair_is_slack():
    """Of 560 m³, 280 are on board: 160 in the high tank, 80 in the low one or not, and the rest in the wings."""
    found = notional({**FUEL, "rooms.7.z": [2, 4], "rooms.6.density": 0.99})
    fuel = {weight.name: weight.volume for weight in found.weights if weight.density == 0.95}
    assert fuel == approx({"High": 160, "Low": 80, "Wing P": 20, "Wing S": 20})
    moment = 0.95 * (160 * 8 + 80 * 3 + 40 * 1 + 2 * 10 * 8**3 / 12)
    assert found.loading.cog[2] == approx((18000 + moment + (9300 - 266) * CARGO_Z) / 12300)
    assert not found.loading.shifts and not found.loading.moments and not found.loading.free_surface_correction
    assert not any(weight.volume for weight in found.loading.weights)
    assert "High" in in_spanish(*found.notes)


def tank(name, length, breadth, low, high):
    mesh = block((0, -breadth / 2, low), (length, breadth / 2, high))
    return Room(name=name, solid=Solid(mesh.vertices, mesh.faces), use="liquid", contents="fresh_water")


@pytest.mark.parametrize("seed", range(8))
def test_no_choice_of_full_tanks_is_higher(seed):
    random = np.random.default_rng(seed)
    sizes = zip(random.uniform(2, 12, 7), random.uniform(0, 8, 7), strict=True)
    others = [tank(str(number), length, 2, low, low + 2) for number, (length, low) in enumerate(sizes)]
    wide, moments = tank("Wide", 2, 10, 3, 4), []
    half = sum(room.volume for room in (wide, *others)) / 2
    for fills in product((0, 1), repeat=7):
        full = [room for room, fill in zip(others, fills, strict=True) if fill]
        if 0 <= (rest := half - sum(room.volume for room in full)) <= 20:
            moments.append(3.5 * rest + sum(room.volume * room.solid.centre[2] for room in full))
    weights = half_consumables([*others, wide])
    assert sum(weight.mass for weight in weights) == approx(half)
    assert sum(weight.mass * weight.centre[2] for weight in weights) == approx(max(moments))
    assert sum(weight.free_surface_moment for weight in weights) == approx(2 * 10**3 / 12)


def test_a_second_tank_is_slack_where_no_full_one_makes_up_the_half():
    weights = half_consumables([tank("Wide", 1, 10, 0, 1), tank("Deep", 10, 2, 1, 6)])
    assert [(one.name, one.mass, one.centre[2], one.free_surface_moment) for one in weights] == [
        ("Wide", 0, approx(0.5), approx(10**3 / 12)),
        ("Deep", approx(55), approx(3.5), approx(10 * 2**3 / 12)),
    ]


def test_a_cargo_tank_is_98_per_cent_full_with_the_shift_of_its_surface():
    found = notional({"rooms.0.use": "cargo_liquid", "rooms.0.z": [2, 10], "rooms.1.use": "cargo_liquid"})
    # At 5° the ullage, 0.16 m by 20 m, is a triangle in the top corner.
    tan = math.tan(math.radians(5))
    width = math.sqrt(2 * 3.2 / tan)
    shift = 60 * 3.2 * ((10 - width / 3) / tan + width * tan / 3 - 0.08)
    assert found.loading.cog[2] == approx((18000 + 9300 * (2 + 7.84 / 2) + 9300 / (0.98 * 9600) * shift) / 12300)


def test_a_hold_that_sails_empty_is_left_so_only_if_that_raises_g():
    high = notional(carrying(*in_holds(9300, 0)))
    assert high.loading.cog[2] == approx((18000 + 9300 * 7) / 12300) and not high.open_points
    assert "Hold 2" in in_spanish(*high.notes)
    for loads in ((0, 9300), (5000, 0)):
        assert notional(carrying(*in_holds(*loads))).loading.cog[2] == approx(KG)


def test_crew_and_stores_count_only_where_they_raise_g():
    small = [{"name": "Stores", "mass": 50, "at": [10, 0, 14]}, {"name": "Spares", "mass": 90, "at": [10, 0, 1]}]
    found = notional(carrying(*small))
    assert found.loading.cog[2] == approx(KG + 50 * (14 - CARGO_Z) / 12300) and not found.open_points
    assert "Stores" in in_spanish(*found.notes) and sum(weight.mass for weight in found.weights) == approx(12300)


DECK_CARGO = {"name": "Boxes", "mass": 500, "x": [30, 60], "y": [-5, 5], "z": [10, 14]}
SLOPS = {"tanks": [{"room": "Peak", "fill": 0.05, "density": 1}]}


@pytest.mark.parametrize(
    ("changes", "id_", "words"),
    [
        ({"rooms.4.use": "liquid"}, "notional_unknown_room", "tanks: Peak"),
        ({"rooms.4.use": GONE}, "notional_unknown_room", "rooms: Peak"),
        ({"rooms.4": GONE}, "notional_unknown_room", "20 %"),
        (carrying(deck_cargo=[DECK_CARGO]), "notional_omits_weights", f"{500 * (12 - CARGO_Z) / 12300:.3f} m: Boxes"),
        (carrying({"name": "Crane", "mass": 400, "at": [10, 0, 20]}), "notional_omits_weights", "Crane"),
        ({"rooms.4.contents": "other", **carrying(**SLOPS)}, "notional_omits_weights", "Peak"),
        ({"lightship.mass": 11880}, "notional_cargo_density", "0.05 t/m³"),
        ({"rooms.0.use": "void", "rooms.1.z": [7, 10]}, "notional_cargo_density", "5.17 t/m³"),
        (carrying({"name": "Cargo", "mass": 9300, "at": [50, 0, 7]}), "notional_kg_low", f"{KG:.3f} m"),
    ],
)
def test_what_could_flatter_her_is_an_open_point(changes, id_, words):
    (point,) = notional(changes).open_points
    assert point.id == id_ and words in point.message and not point.accepted and in_spanish(point.message)
    assert not notional({**changes, "format": 1}).open_points[0].accepted
    assert notional({**changes, "accept": {id_: "It is so"}}).open_points[0].accepted


def test_a_high_kg_in_a_part_load_is_no_point():
    assert not ids(notional(carrying({"name": "Cargo", "mass": 5000, "at": [50, 0, 9]})))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hull.load_line": GONE}, "needs [hull] load_line"),
        ({"hull.load_line": 12}, "a waterline at 12 m does not cut the hull"),
        ({"lightship": GONE}, "needs a [lightship]"),
        ({"rooms.0.use": "void", "rooms.1.use": "stores"}, "needs cargo spaces"),
        ({"lightship.mass": 12400}, "weigh 12400.0 t, which leaves no cargo: she displaces 12300.0 t"),
    ],
)
def test_what_the_file_lacks_is_named(changes, words):
    with pytest.raises(carena.InputError, match=re.escape(words)):
        notional(changes)


def test_the_sample_cargo_ship_is_near_her_own_full_load():
    ship = carena.load_ship(ROOT / "meshes" / "cargo" / "ship.toml")
    found = notional_condition(ship)
    position = ship.floated(found.loading).position
    assert (position.draft, position.trim, position.heel) == approx((8.4, 0, 0), abs=1e-6)
    assert found.loading.cog[2] == approx(ship.afloat("full load departure").loading.corrected_kg, abs=0.15)
