"""Slips in doors, pipes, craft and timber that would flatter a ship, each beside its sound twin."""

import pytest
from pytest import approx

import carena
from carena.jobs.flooding.pipes import COUNTS, pipes_of
from carena.jobs.index.preparing import subdivision_of
from tests.carena.jobs import test_index_timber as timber
from tests.carena.jobs.test_damage_parts import BOATS, moment, open_ids
from tests.carena.jobs.test_optimise_moving import barge, moved
from tests.damaged_ships import FERRY, changed, saved

WALLS = [0, 6, 25, 45, 60, 78, 94, 100]
VENT = {"name": "Vent", "at": [50, 0, 14], "room": "R3"}


def cargo(folder, *openings, **keys):
    spans = [{"x": WALLS[n : n + 2], "use": "void"} for n in range(7)]
    rooms = [its | {"name": f"R{n}", "z": [1.5 * (0 < n < 6), 10]} for n, its in enumerate(spans)]
    rooms += [its | {"name": f"DB{n}", "z": [0, 1.5]} for n, its in enumerate(spans) if 0 < n < 6]
    data = {
        "format": 2,
        "type": "cargo",
        "hull": {"file": "box.stl", "ap": 0, "fp": 100, "length": 100, "breadth": 20, "depth": 10, "load_line": 6},
        "lightship": {"mass": 9225, "at": [50, 0, 6.5]},
        "rooms": rooms,
        "openings": [VENT, *openings],
        "subdivision": {"deepest": {"draft": 6, "kg": 6.5}, "partial": {"kg": 6.5}, "light": {"draft": 5, "kg": 6.5}},
    }
    return saved(folder, data | keys)


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"at": [25, 0, 1.6], "between": ["R1", "R2"]}, set()),
        ({"at": [25, 0, 1.6], "room": "R1"}, {"door_lacks_room"}),
        ({"at": [25, 9.8, 1.6], "room": "R1", "head": 5}, {"door_head_in_doubt"}),
        ({"at": [94, 0, 0]}, {"door_lacks_room"}),
        ({"at": [20, 10, 1.5], "room": "R1", "head": 9}, set()),
        ({"at": [20, 9.8, 7], "room": "R1"}, set()),
        ({"at": [25, 0, 10], "room": "R1"}, set()),
    ],
)
def test_an_inner_door_needs_both_its_rooms(tmp_path, keys, expected):
    assert open_ids(subdivision_of(cargo(tmp_path, {"name": "Door", "kind": "watertight"} | keys))) == expected


def test_format_1_complies_with_a_door_of_one_room_and_an_air_pipe_that_ends_inside(tmp_path):
    door = {"name": "Door", "kind": "watertight", "at": [25, 0, 1.6], "room": "R1"}
    pipe = {"name": "Air pipe", "at": [50, 9, 9], "between": ["DB3", "R3"]}
    assert carena.subdivision_index(cargo(tmp_path, door, pipe, format=1)).passed
    low = carena.subdivision_index(cargo(tmp_path, pipe | {"at": [50, 9, 6.5]}))
    assert "bottom_damage" in [one.id for one in low.criteria]


@pytest.mark.parametrize(("z", "expected"), [(2, set()), (11, set()), (20, {"pipe_disagrees"})])
def test_a_pipe_far_above_the_ship(tmp_path, z, expected):
    pipe = {"name": "Line", "between": ["R3", "R1"], "diameter": 0.2, "path": [[46, 8, 2], [30, 8, z], [10, 8, 2]]}
    assert open_ids(subdivision_of(cargo(tmp_path, pipes=[pipe]))) == expected


def test_minor_pipes_are_summed_by_compartment(tmp_path):
    """Each has 707 mm², of the 710 allowed."""
    pipes = [
        {"name": room, "between": ["R2", room], "diameter": 0.03, "minor": True, "path": path}
        for room, path in (("R3", [[44, 0, 2], [46, 0, 2]]), ("DB3", [[44, 0, 2], [44, 0, 1], [46, 0, 1]]))
    ]
    joined = [{"between": ["R3", "DB3"], "kind": "non_watertight"}]
    for connections, counts in (([], False), (joined, True)):
        found = pipes_of(cargo(tmp_path, pipes=pipes, connections=connections))
        assert [one.treatment == COUNTS for one in found] == [counts] * 2


@pytest.mark.parametrize(("kg", "fails"), [(6.5, False), (8.5, True)])
def test_the_plain_index_answers_for_that_with_timber(tmp_path, kg, fails):
    hatch = {"name": "Hatch", "at": [30, 9, 10.3], "kind": "weathertight", "room": "R2", "mirror": True}
    data = cargo(tmp_path, hatch, conditions=[{"name": "Logs", "deck_cargo": [timber.STOW]}]).to_dict()
    data["subdivision"]["timber"] = {"deepest": {"draft": 6, "kg": kg}, "partial": {"kg": kg}}
    plain = carena.subdivision_index(carena.make_ship(data))
    assert all(one.passed for one in plain.criteria)
    assert ("timber_index_fails" in open_ids(plain)) == fails


def test_a_craft_that_is_launched_inside_the_side(tmp_path):
    craft = BOATS | {"stowed_y": -0.5, "launch_y": 3.6}
    assert moment(tmp_path, survival_craft_moment=None, survival_craft=[craft])[1] == {"moment_disagrees"}


@pytest.mark.parametrize(("half", "is_raised"), [(4, True), (10, False)])
def test_muster_decks_against_crowding_decks(tmp_path, half, is_raised):
    decks = {
        ("subdivision", "muster_decks"): [{"x": [10, 80], "y": [-half, half], "z": 15}],
        ("rules", "crowding_decks"): [{"x": [10, 80], "y": [-10, 10], "z": 15}],
    }
    assert ("moment_disagrees" in open_ids(subdivision_of(saved(tmp_path, changed(FERRY, decks))))) == is_raised


def test_a_wall_pushes_a_valve_ahead_of_it():
    ship = barge(pipes=[{"name": "Line", "room": "Hold", "diameter": 0.2, "path": [[40, 0, 6], [29, 0, 6]]}])
    assert moved(ship, {("x", 30): 27.0}).file.pipes[0].path[-1] == approx((26.75, 0, 6))


def test_optimise_says_that_the_file_keeps_its_edition(tmp_path):
    for edition, is_said in ((2009, True), (2020, False)):
        notes = carena.optimise(cargo(tmp_path), [(25, 22, 26)], budget=1, edition=edition).notes
        assert any("stays at 2020" in note for note in notes) == is_said
