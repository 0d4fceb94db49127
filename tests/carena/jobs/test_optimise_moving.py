"""What goes with a wall, what stays, and what is refused. The figures are those of boxes."""

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.soundness import Soundness
from carena.jobs.optimise.walls import walls_of
from hullgeom import forms
from tests.damaged_ships import changed
from tests.shapes import ROOT
from tests.spanish import in_spanish

BARGE = {
    "type": "cargo",
    "frames": {"spacing": 0.5},
    "hull": {"file": str(ROOT / "meshes" / "box.stl"), "ap": 0, "fp": 100, "load_line": 5},
    "rooms": [
        {"name": "Aft", "x": [0, 30], "use": "void"},
        {"name": "Bottom", "x": [30, "#140"], "z": [0, 2], "contents": "ballast"},
        {"name": "Wing", "x": [30, 70], "y": [7, 10], "z": [2, 10], "contents": "ballast", "mirror": True},
        {"name": "Hold", "x": [30, 70], "y": [-7, 7], "z": [2, 10], "use": "dry_cargo"},
        {"name": "Fore", "x": [70, 94], "use": "void"},
        {"name": "Peak", "x": [94, 100], "use": "void"},
    ],
    "openings": [{"name": "Vent", "at": [50, 5, 11], "room": "Hold", "mirror": True}],
    "subdivision": {"deepest": {"draft": 5, "gm": 2}, "partial": {"gm": 2}, "light": {"draft": 4, "gm": 3}},
}


def barge(changes=None, **keys):
    return carena.make_ship(changed(BARGE, changes or {}) | keys)


def moved(ship, places):
    """The ship with the wall at each (axis, place) at another, which must be sound."""
    mover = Mover(ship, walls_of(ship, [(axis, at, at - 20, at + 20) for axis, at in places]))
    other = carena.make_ship(mover.data_at(list(places.values())))
    assert list(Soundness(mover).faults(other)) == []
    return other


def volumes(ship):
    return {name: room.volume for name, room in ship.rooms.items()}


def refusal(ship, *moves, **options):
    with pytest.raises(carena.InputError) as error:
        carena.optimise(ship, moves, progress=lambda *_: pytest.fail("the long work began"), **options)
    in_spanish(error.value.args[0])
    return str(error.value)


def test_bulkheads_decks_and_both_side_walls_move_together():
    ship = moved(barge(), {("x", 30): 33.0, ("x", 70): 68.25, ("y", 7): 6.0, ("z", 2): 1.5})
    wing = 35.25 * 4 * 8.5
    expected = {"Aft": 6600, "Bottom": 35.25 * 30, "Wing P": wing, "Wing S": wing, "Hold": 3 * wing, "Fore": 5150}
    assert volumes(ship) == approx(expected | {"Peak": 1200})
    assert ship.to_dict()["rooms"][1]["x"] == ["#66", 68.25]


@pytest.mark.parametrize(
    "shape",
    [
        {"plan": [[-1, -11], [30, -11], [30, 11], [-1, 11]]},
        {"profile": [[-1, -1], ["#60", -1], [30, 11], [-1, 11]]},
        {"planes": [{"point": [30, 3, 4], "normal": [2, 0, 0]}]},
        {"parts": [{"x": [0, 30], "z": [0, 5]}, {"x": [0, 30], "z": [5, 10]}]},
        {"minus": [{"x": [30, np.inf]}]},
        {"x": [0, 70], "minus": ["Bottom", "Wing", "Hold"]},
        {"file": forms.box(100, 20, 10), "x": [-1, 30]},
    ],
    ids=lambda shape: "-".join(shape),
)
def test_however_a_room_is_given(shape):
    ship = barge(rooms=[{"name": "Aft", **shape}, *BARGE["rooms"][1:]])
    assert [moved(ship, {("x", 30): x}).rooms["Aft"].volume for x in (27.3, 34.0)] == approx([5460, 6800])


def test_a_knuckle_goes_with_its_deck_and_a_sloped_plane_keeps_its_slope():
    hopper = {"name": "Wing", "x": [30, 70], "section": [[5, 2], [11, 2], [11, 11], [7, 11], [7, 4]], "mirror": True}
    hold = {"name": "Hold", "x": [30, 70], "z": [2, 10], "minus": ["Wing"]}
    ship = barge({("rooms", 2): hopper, ("rooms", 3): hold})
    assert moved(ship, {("z", 2): 3.0}).rooms["Wing P"].volume == approx(40 * (3 * 7 + 2 * 1 / 2))
    tapered = {"name": "Wing", "z": [2, 10], "plan": [[30, 7], [70, 3], [70, 11], [30, 11]], "mirror": True}
    ship = barge({("rooms", 2): tapered, ("rooms", 3): hold})
    assert moved(ship, {("x", 30): 40.0}).rooms["Wing P"].volume == approx(8 * 30 * (3 + 7) / 2)
    ship = barge(
        {("rooms", 2): tapered | {"planes": [{"point": [30, 7, 2], "normal": [-0.1, -1, 0]}]}, ("rooms", 3): hold}
    )
    assert moved(ship, {("x", 30): 20.0}).rooms["Wing P"].volume == approx(8 * 50 * (2 + 7) / 2)


def test_zones_bottom_damage_and_damage_boxes_follow():
    cases = [{"name": "To it", "x": [30, 40], "y": [7, 10]}, {"name": "Across", "x": [68, 71], "z": [0, 2]}]
    extras = {("subdivision", "zones"): [15, 30, 70], ("subdivision", "bottom_damage"): [[0, 30]]}
    places = {("x", 30): 28.0, ("x", 70): 73.0, ("y", 7): 8.0, ("z", 2): 1.5}
    file = moved(barge(extras, damage_cases=cases), places).file
    assert (file.subdivision.zones, file.subdivision.bottom_damage) == ([15, 28, 73], [(0, 28)])
    assert [(one.x, one.y, one.z) for one in file.damage_cases] == [
        ((28, 40), (7, 10), None),
        ((68, 73.5), None, (0, 2)),
    ]


@pytest.mark.parametrize(
    ("opening", "wall", "place", "expected"),
    [
        ({"at": [30, 0, 3], "between": ["Aft", "Hold"]}, ("x", 30), 27.0, [27, 0, 3]),
        ({"at": [30.3, 0, 3], "between": ["Aft", "Hold"]}, ("x", 30), 33.0, [33.3, 0, 3]),
        ({"at": [50, -7, 3], "between": ["Wing", "Hold"]}, ("y", 7), 6.0, [50, -6, 3]),
        ({"at": [30, 0, 2.6], "between": ["Aft", "Hold"]}, ("z", 2), 1.5, [30, 0, 2.1]),  # Its sill does not grow.
        ({"at": [50, 0, 2], "kind": "escape_route"}, ("z", 2), 1.5, [50, 0, 1.5]),
        ({"at": [32, 5, 11], "room": "Hold"}, ("x", 30), 33.0, [33.25, 5, 11]),  # Pushed ahead.
        ({"at": [32, 5, 11], "room": "Hold"}, ("x", 30), 27.0, [32, 5, 11]),
        ({"at": [32, 5, 11], "room": "Aft"}, ("x", 30), 33.0, [32, 5, 11]),  # Led there by a trunk.
        ({"at": [50, 7.3, 10], "room": "Wing"}, ("y", 7), 5.0, [50, 7.3, 10]),  # In the weather deck.
        ({"at": [50, 10, 3], "room": "Wing"}, ("z", 2), 2.5, [50, 10, 3]),  # In the shell.
    ],
)
def test_openings(opening, wall, place, expected):
    (found,) = moved(barge(openings=[{"name": "It", **opening}]), {wall: place}).openings
    assert found.points[0] == approx(expected)


def test_ducts_pipes_wells_and_sounding_pipes():
    duct = {"between": ["Wing P", "Wing S"], "kind": "cross_flooding", "area": 1, "k": 2, "at": [31, 0, 6]}
    well = {"name": "Well", "room": "Hold", "x": [30, 31.5], "y": [0, 1], "z": [1.5, 2]}
    ship = barge(
        {("rooms", 2, "sounding_pipe"): [[30.2, 8, 2], [30.2, 8, 11]], ("subdivision", "bottom_wells"): [well]},
        connections=[duct | {"ends": [[31, 7, 6], [31, -7, 6]]}],
        pipes=[{"name": "Line", "room": "Hold", "diameter": 0.2, "path": [[32, 0, 6], [20, 0, 6]]}],
    )
    other = moved(ship, {("x", 30): 33.0, ("y", 7): 6.0, ("z", 2): 2.5})
    (duct,), (pipe,), (well,) = other.file.connections, other.file.pipes, other.file.subdivision.bottom_wells
    assert (duct.at, duct.ends) == ((33.25, 0, 6), ((33.25, 6, 6), (33.25, -6, 6)))
    assert other.rooms["Wing S"].pipe.tolist() == [[33.2, -8, 2.5], [33.2, -8, 11]]
    assert (pipe.path, well.x, well.z) == ([(33.25, 0, 6), (20, 0, 6)], (33, 34.5), (2, 2.5))


def test_a_hatch_a_neck_and_regulation_12_stop_a_wall():
    hatch = {"name": "Hatch", "outline": [[33, -4, 10], [60, -4, 10], [60, 4, 10]], "room": "Hold"}
    recess = {"name": "Locker", "x": [73, 75], "y": [-2, 2], "z": [4, 6], "use": "stores"}
    ship = barge(openings=[hatch], rooms=[*changed(BARGE, {("rooms", 4, "minus"): ["Locker"]})["rooms"], recess])
    result = carena.optimise(ship, ["30:25:40", "70:65:74", "94:85:99"], budget=1)
    assert [(move.low, move.high) for move in result.moves] == [(25, 32.4), (65, 71), (92, 95)]
    assert [cause in " ".join(result.notes) for cause in ('"Hatch"', '"Fore"', "regulation 12")] == [True] * 3


@pytest.mark.parametrize(
    ("moves", "words"),
    [
        (["31:28:34"], "no wall at x = 31; the nearest are at 30, 70, 94"),
        (["0:-1:1"], "no wall at x = 0"),
        (["z=10:9:11"], "no wall at z = 10"),
        (["30:31:34"], "hold the wall"),
        (["30:34:28"], "from low to high"),
        (["30:28"], "write X:LOW:HIGH"),
        (["w=30:28:32"], "write X:LOW:HIGH"),
        (["30:nan:32"], "no place in metres"),
        (["z=#4:1:3"], "no place in metres"),
        ([(30, None, 32)], "no place in metres"),
        (["30:aft:32"], "no position"),
        (["y=7:6:8", "y=-7:-8:-6"], "named twice"),
        (["30:25:71"], "ends at 70, and would vanish"),
        (["y=7:6:10"], '"Wing P" ends at 10, and would vanish'),
        (["y=7:0:8"], '"Hold" ends at 0, and would vanish'),
        ([], "from 1 to 50 walls"),
    ],
)
def test_moves_that_are_refused(moves, words):
    assert words in refusal(barge(), *moves)


def test_what_cannot_be_moved_rightly_is_refused():
    rooms = BARGE["rooms"]
    assert "own mesh" in refusal(barge(rooms=[{"name": "Aft", "file": forms.box(30, 20, 10)}, *rooms[1:]]), "30:28:32")
    assert "400 m³ would fall to no room" in refusal(barge(rooms=rooms[1:]), "30:28:32")
    assert "freeboard" in refusal(barge({("hull", "deck_edge"): 2.0}), "z=2:1:3")
    halves = {"name": "Fore", "x": [70, 94], "y": [0, 10], "mirror": True}
    assert "overlap" in refusal(barge({("rooms", 4): halves}), "y=0:-1:0")
    sloped = [
        {"name": "Upper", "x": [70, 94], "minus": ["Fore"]},
        {"name": "Fore", "x": [70, 94], "planes": [{"point": [70, 0, 1], "normal": [-0.2, 0, 1]}]},
    ]
    door = {"name": "Door", "at": [71, 0, 1.3], "room": "Upper"}
    ship = barge(rooms=[*rooms[:4], *sloped, rooms[5]], openings=[door])
    assert 'would be left outside its room "Upper"' in refusal(ship, "70:70:76")
    assert "[frames]" in refusal(barge({("rooms", 1, "x"): [30, 70], ("frames",): None}), "30:28:32", snap=True)
    assert "no other place" in refusal(barge(), "30:29.8:30.2", snap=True)
    assert "[subdivision]" in refusal(barge({("subdivision",): None}), "30:28:32")
    assert "holds at most 4704 m³" in refusal(barge(), "30:28:32", least_volumes={"Hold": 5000})
    assert "did you mean 'Hold'" in refusal(barge(), "30:28:32", least_volumes={"Hols": 1})
    assert "from 0 to 1" in refusal(barge(), "30:28:32", least_share=90)
    assert "budget" in refusal(barge(), "30:28:32", budget=0)
