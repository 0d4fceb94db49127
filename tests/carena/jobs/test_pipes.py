"""Pipes that a breach cuts. The ship survives the loss of her stern alone, so that A is the p of that one damage."""

import json

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.flooding.assessing import floodable_of
from carena.jobs.index.preparing import damage_limit_of
from criteria.damage.pipes import minor_area
from hullgeom.prisms import block
from hydro.flooding.piping import further_rooms
from tests.damaged_ships import FERRY, changed, saved

# For Ls = 100 m and B = 20 m: the p of an end zone of 20 m, and of its outer 4 m.
STERN, STERN_WING = 0.166992, 0.103479
LINE = {"name": "Line", "room": "Hold", "path": [[21, 5.9, 2], [5, 5.9, 2]], "diameter": 0.2}
DRAFTS = {"deepest": {"draft": 3, "kg": 5}, "partial": {"kg": 5}, "light": {"draft": 2.9, "kg": 5}}


def box(**keys):
    return carena.make_ship(
        {"type": "cargo", "hull": {"file": block((0, -10, 0), (100, 10, 10)), "ap": 0, "fp": 100}} | keys
    )


def barge(*pipes, **subdivision):
    rooms = [{"name": "Stern", "x": [0, 20], "use": "void"}, {"name": "Hold", "x": [20, 100], "use": "void"}]
    cases = [{"name": str(y), "x": [8, 12], "y": [y, 10]} for y in (6.01, 5.99)] + [{"name": "All", "rooms": ["Stern"]}]
    conditions = [{"name": "A", "weights": [{"name": "All", "mass": 6150, "at": [50, 0, 5]}]}]
    return box(
        rooms=rooms, pipes=list(pipes), subdivision=DRAFTS | subdivision, damage_cases=cases, conditions=conditions
    )


def attained(*pipes, **subdivision):
    return carena.subdivision_index(barge(*pipes, **subdivision)).attained


def test_a_pipe_costs_the_damages_that_reach_it_on_its_side():
    assert attained() == approx(STERN, abs=1e-6)
    result = carena.subdivision_index(barge(LINE), monte_carlo=40_000)
    assert result.attained == approx((STERN + STERN_WING) / 2, abs=1e-5)
    assert [one.sum_of_p for one in result.conditions] == approx([1] * 3)
    (cut,) = (case for case in result.cases if case.pipes and case.draft == "deepest")
    assert (cut.side, cut.rooms, cut.pipes, cut.state.rooms) == ("port", ("Stern",), ("Line",), ("Stern", "Hold"))
    assert "through Line" in str(carena.report(result))


def test_sampled_breaches_cut_it_too():
    line = LINE | {"path": [[21, 5.9, 2], [0, 5.9, 2]]}
    sampled = carena.subdivision_index(barge(line), monte_carlo=40_000).monte_carlo
    assert sampled.attained == approx((STERN + STERN_WING) / 2, abs=3 * sampled.standard_error)


def test_a_pipe_that_is_open_at_both_ends_need_not_be_cut_unless_it_rises_clear():
    low = {"name": "Line", "between": ["Hold", "Stern"], "path": [[21, 0, 1], [19, 0, 1]], "diameter": 0.2}
    assert attained(low) == 0
    high = low | {"path": [[21, 0, 1], [21, 0, 9.9], [19, 0, 9.9], [19, 0, 1]]}
    assert 0.9 * STERN < attained(high) < STERN  # It is cut only by a breach to the centreline.


@pytest.mark.parametrize("rules", ["solas", "marpol", "icll"])
def test_a_named_damage_cuts_what_is_in_its_box_or_its_rooms(rules):
    assert [case.passed for case in carena.damage(barge(), rules=rules).cases] == [True] * 3
    cases = carena.damage(barge(LINE), rules=rules).cases
    assert [case.passed for case in cases] == [True, False, False]
    assert (cases[1].rooms, cases[1].state.rooms) == (("Stern",), ("Stern", "Hold"))


def test_the_further_rooms_of_a_box():
    floodable = floodable_of(barge(LINE), with_voids=False)
    boxes = [[(0, 6, 0), (9, 10, 9)], [(0, 5.9, 0), (9, 10, 9)], [(0, 0, 2.1), (9, 10, 9)], [(0, 0, 0), (5, 10, 9)]]
    assert [further_rooms(floodable, 0b01, np.array(one, dtype=float)) for one in boxes] == [0, 0b10, 0, 0]


def test_minor_flooding_goes_by_the_area_of_all_pipes_between_two_rooms():
    assert (minor_area(150), minor_area(250)) == approx((710e-6, np.pi * 0.025**2))
    small = LINE | {"diameter": 0.03, "minor": True}  # 707 mm².
    assert attained(small) == approx(STERN, abs=1e-6)
    assert attained(small | {"diameter": 0.0301}) < 0.9 * STERN
    both = carena.subdivision_index(barge(small, small | {"name": "Other"}))
    assert both.attained < 0.9 * STERN and any("1414 mm²" in note for note in both.notes)
    assert [carena.damage(barge(small), cases=["All"], rules=its).cases[0].passed for its in ("solas", "marpol")] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("valve", "stiffening", "is_old", "is_wall"),
    [(0.3, 0.3, False, True), (0.31, 0.3, False, False), (0.46, 0.6, False, False), (0.46, 0.6, True, True)],
)
def test_a_valve_close_to_its_bulkhead_is_a_part_of_it(valve, stiffening, is_old, is_wall):
    stub = LINE | {"path": [[21, 5.9, 2], [20 - valve, 5.9, 2]], "stiffening": stiffening}
    assert (attained(stub, constructed_before_2024=is_old) == approx(STERN, abs=1e-6)) == is_wall


def wings(*sides, kg=7.5):
    """A passenger ship with a pipe from her stern to one or both of two long wings."""
    rooms = [
        {"name": "Stern", "x": [0, 5], "use": "void"},
        {"name": "Lining", "x": [5, 100], "use": "void", "permeability": 0, "minus": ["Wing"]},
    ]
    rooms.append({"name": "Wing", "x": [30, 70], "y": [6, 10], "use": "void", "mirror": True})
    paths = {side: [[31, y, 3], [2, y, 3]] for side, y in (("P", 9.5), ("S", -9.5))}
    return box(
        type="passenger",
        rooms=rooms,
        pipes=[{"name": side, "room": f"Wing {side}", "path": paths[side], "diameter": 0.2} for side in sides],
        subdivision={name: its | {"kg": kg} for name, its in DRAFTS.items()} | {"persons": 40, "passengers": 20},
        conditions=[{"name": "A", "weights": [{"name": "All", "mass": 6150, "at": [50, 0, kg]}]}],
    )


def test_one_wing_may_fill_before_the_other():
    ship = wings("P", "S", kg=9)
    one, both = (
        carena.damage(wings(kg=9), flood=["Stern", *its]).cases[0].s for its in (["Wing P"], ["Wing P", "Wing S"])
    )
    case = carena.damage(ship, flood=["Stern"]).cases[0]
    assert case.s == approx(one) and one < both


def test_regulation_8_and_the_least_gm_see_a_pipe():
    store = {"name": "Line", "room": "Engine room", "diameter": 0.2}
    data = {
        "type": "passenger",
        "rooms": [{"name": f"R{n}", "x": [10 * n, 10 * n + 10], "z": [1, 10], "use": "void"} for n in range(10)],
    }
    data["rooms"] += [its | {"name": "Under " + its["name"], "z": [0, 1]} for its in data["rooms"]]
    drafts = {"deepest": {"draft": 6.5, "gm": 2}, "partial": {"gm": 2}, "light": {"draft": 6, "gm": 2}}
    data["subdivision"] = drafts | {"persons": 36, "passengers": 20}

    def ship(y):  # The damage is 1 m deep.
        return box(**data, pipes=[store | {"room": "R0", "path": [[9, y, 3], [15, y, 3]]}])

    def s(y):
        return next(one for one in carena.subdivision_index(ship(y)).criteria if one.id == "side_damage")

    assert s(8.89).passed and not s(8.91).passed and "Line" in s(8.91).note
    clear, cut = (damage_limit_of(ship(y)).at(6.5, 0) for y in (8.89, 8.91))
    assert cut.governed_by == "side_damage" and cut.gm > clear.gm + 0.1


SOUND = {"name": "Line", "room": "Saloon", "path": [[61, 2, 3], [30, 2, 3]], "diameter": 0.1}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"room": "Store"}, "21.0 m from its room"),
        ({"path": [[61, 2, 3], [70, 2, 3]]}, "never leaves"),
        ({"path": [[61, 2, 3], [30, 12, 3]]}, "outside the hull"),
    ],
)
def test_a_pipe_that_cannot_be_there_is_an_open_point(tmp_path, keys, words):
    def points(pipe):
        ship = saved(tmp_path, changed(FERRY, {("pipes",): [pipe]}))
        return [one.message for one in carena.damage(ship).open_points if one.id == "pipe_disagrees"]

    assert not points(SOUND) and words in points(SOUND | keys)[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"room": "Salon"}, "did you mean 'Saloon'"),
        ({"diameter": 150}, "diameter"),
        ({"path": [[61, 2, 3], [61, 2, 3]]}, "at one place"),
        ({"path": [[61000, 2, 3], [30, 2, 3]]}, "in metres"),
        ({"area": 710, "minor": True}, "must be in m²"),
        ({"between": ["Hold", "Store"]}, "cannot both be given"),
    ],
)
def test_bad_pipes(tmp_path, keys, words):
    with pytest.raises(carena.InputError, match=f"(?s)ship.toml.*{words}"):
        carena.damage(saved(tmp_path, changed(FERRY, {("pipes",): [SOUND | keys]})))


def test_pipes_survive_saving_and_reach_the_json(tmp_path, carena_cli):
    path = barge(LINE).save(tmp_path / "ship.toml")
    assert carena.load_ship(path).to_dict()["pipes"] == [LINE]
    cases = json.loads(carena_cli("index", path, "--format", "json").out)["cases"]
    assert {tuple(case["pipes"]) for case in cases} == {(), ("Line",)}
