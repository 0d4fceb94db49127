"""A breach stands for its mirror image only where that changes no s. The slow twin solves every breach itself."""

import copy

import pytest
from pytest import approx

import carena
from criteria.damage.mirror import Mirror
from hullgeom.booleans import union
from hullgeom.prisms import block
from hullgeom.symmetry import are_mirrored


def symmetric(middle=0.0):
    """A box, 100 by 20 by 10 m, with five holds between wings, of which two pairs are tanks."""
    rooms, openings, connections = [], [], []
    for number in range(5):
        x, use = [20 * number, 20 * number + 20], "liquid" if number in (1, 3) else "void"
        rooms.append({"name": f"Hold {number}", "x": x, "y": [middle - 7, middle + 7], "z": [0, 8], "use": "stores"})
        for side, sign in (("P", 1), ("S", -1)):
            name, y = f"Wing {number} {side}", sorted([middle + 7 * sign, middle + 10 * sign])
            rooms.append({"name": name, "x": x, "y": y, "z": [0, 8], "use": use})
            at = [x[0] + 5, middle + 9 * sign, 9.5]
            openings.append({"name": f"Pipe {number} {side}", "at": at, "kind": "weathertight", "room": name})
    rooms.append({"name": "Deck", "z": [8, 10], "use": "void"})
    for side, sign in (("P", 1), ("S", -1)):
        openings.append({"name": f"Vent {side}", "at": [50, middle + 6 * sign, 10], "room": "Deck"})
        connections.append({"between": [f"Wing 4 {side}", "Hold 4"], "kind": "non_watertight"})
    duct = {"kind": "cross_flooding", "area": 0.4, "k": 2, "at": [50, middle, 1]}
    connections.append({"between": ["Wing 2 P", "Wing 2 S"], **duct})
    drafts = {"deepest": {"draft": 5, "gm": 1.6}, "partial": {"gm": 1.6}, "light": {"draft": 4, "gm": 2}}
    return {
        "type": "passenger",
        "hull": {"file": block((0, middle - 10, 0), (100, middle + 10, 10)), "ap": 0, "fp": 100},
        "rooms": rooms,
        "openings": openings,
        "connections": connections,
        "subdivision": drafts | {"persons": 30, "passengers": 20, "survival_craft_moment": 300},
    }


def named(data, table, name):
    return next(row for row in data[table] if row["name"] == name)


def with_opening(y, z, **keys):
    return lambda data: data["openings"].append({"name": "Odd", "at": [30, y, z], "room": "Hold 0", **keys})


def with_a_sponson(data):
    data["hull"]["file"] = union([data["hull"]["file"], block((40, 10, 6), (60, 11, 9)), block((0, -11, 0), (1, 0, 1))])


def with_vents_into_two_rooms(data):
    with_opening(7, 7.5)(data)
    data["openings"].append({"name": "Other", "at": [30, -7, 7.5], "room": "Hold 2"})


def with_doors_to_a_boundary(data):
    for side, y in (("P", 7), ("S", -7)):
        data["openings"].append({"name": f"Door {side}", "at": [10, y, 1], "between": [f"Wing 0 {side}", "Hold 0"]})
    data["connections"].append({"between": ["Hold 0", "Wing 1 P"], "kind": "non_watertight"})


def with_pipe(**keys):
    pipe = {"name": "Line", "path": [[30, 6, 2], [10, 6, 2], [10, 9, 2]], "diameter": 0.2}
    return lambda data: data.update(pipes=[pipe | keys])


WELL = {"name": "Well", "room": "Hold 1", "x": [22, 24], "y": [7, 9], "z": [1, 2]}
BEYOND = {"between": ["Hold 4", "Wing 3 P"], "kind": "non_watertight"}
ONE_SIDED = {
    "hull": with_a_sponson,
    "permeability": lambda data: named(data, "rooms", "Wing 0 P").update(permeability=0.4),
    "permeability at one draught": lambda data: named(data, "rooms", "Wing 0 P").update(
        permeabilities=[0.95, 0.4, 0.95]
    ),
    "use": lambda data: named(data, "rooms", "Wing 0 S").update(use="roro"),
    "room": lambda data: named(data, "rooms", "Wing 0 P").update(y=[8.5, 10]),
    "boundary": lambda data: data["connections"].pop(0),
    "boundary further on": lambda data: data["connections"].append(BEYOND),
    "boundary behind doors": with_doors_to_a_boundary,
    "duct": lambda data: data["connections"][2].update(between=["Wing 2 P", "Hold 2"]),
    "vent": lambda data: named(data, "openings", "Vent P").update(at=[50, 6, 8.2]),
    "kind": lambda data: named(data, "openings", "Pipe 0 S").update(kind="unprotected"),
    "room behind": with_vents_into_two_rooms,
    "hatch to port": with_opening(7, 6.8, kind="weathertight"),
    "hatch to starboard": with_opening(-7, 6.8, kind="weathertight"),
    "head of a door": with_opening(7, 2, kind="watertight", head=4.8),
    "escape": with_opening(7, 6.8, kind="escape_route"),
    "pipe": with_pipe(room="Hold 1"),
    "open pipe": with_pipe(between=["Hold 1", "Wing 0 P"]),
    "well": lambda data: data["subdivision"].update(bottom_wells=[WELL]),
    "door that floods": with_opening(7, 6.8, kind="weathertight", progressive=True),
}


def both_ways(data, monkeypatch):
    quick = carena.subdivision_index(carena.make_ship(copy.copy(data)))
    monkeypatch.setattr(Mirror, "paired", lambda _, breaches, intact: dict.fromkeys(breaches))
    slow = carena.subdivision_index(carena.make_ship(copy.copy(data)))
    assert [case.s for case in quick.cases] == approx([case.s for case in slow.cases], abs=1e-6)
    assert [case.state.s for case in quick.cases] == approx([case.s for case in slow.cases], abs=1e-6)
    times = ([case.equalising_time or 0 for case in one.cases] for one in (quick, slow))
    assert next(times) == approx(next(times), abs=1e-3)
    return quick, slow


@pytest.mark.parametrize("middle", [0.0, 10.0])
def test_a_symmetric_ship_is_solved_on_one_side(middle, monkeypatch):
    quick, slow = both_ways(symmetric(middle), monkeypatch)
    assert quick.floodings < 0.7 * slow.floodings and {0, 1} < {case.s for case in quick.cases}


@pytest.mark.parametrize("change", ONE_SIDED)
def test_what_is_on_one_side_only_counts_on_that_side(change, monkeypatch):
    ONE_SIDED[change](data := symmetric())
    quick, _ = both_ways(data, monkeypatch)
    assert {case.side for case in quick.cases} == {"port", "starboard"}  # So the sides differ in s.


def test_a_room_outside_the_hull_is_no_hindrance(monkeypatch):
    data = symmetric()
    data["rooms"].append(
        {"name": "Deck tank", "x": [40, 44], "y": [1, 3], "z": [10, 12], "use": "liquid", "outside_hull": True}
    )
    quick, slow = both_ways(data, monkeypatch)
    assert quick.floodings < 0.7 * slow.floodings


def test_solids_with_one_box_volume_and_centre_need_not_mirror_each_other():
    def steps(*spans):
        return union([block((0, 1, 0), (4, 3, 1)), *(block((aft, 1, 0), (fore, 3, 2)) for aft, fore in spans)])

    ends, middle = steps((0, 1), (3, 4)), steps((1, 3))
    halves = union([block((0, 1, 0), (2, 3, 1)), block((2, 1, 0), (4, 3, 1)), block((1, 1, 1), (3, 3, 2))])
    assert (ends.volume, *ends.centre) == approx((middle.volume, *middle.centre))
    assert are_mirrored(middle, halves, 2.0, 3) and not are_mirrored(middle, ends, 2.0, 3)


@pytest.mark.parametrize("y", [-7, 7])
@pytest.mark.parametrize("z", [7.5, 8.5, 16])
def test_a_vent_on_one_side_costs_only_the_curves_that_come_near_it(y, z, monkeypatch):
    with_opening(y, z)(data := symmetric())
    quick, slow = both_ways(data, monkeypatch)
    assert quick.floodings < (0.8 if z > 10 else 1) * slow.floodings


@pytest.mark.parametrize("use", ["void", "liquid"])
def test_water_that_passes_a_full_tank_to_a_room_on_one_side(use, monkeypatch):
    data = symmetric()
    data["rooms"] = [
        {"name": "Aft", "x": [0, 15], "use": "void"},
        {"name": "Tank", "x": [15, 40], "y": [-8, 8], "use": "liquid"},
        {"name": "Bottom", "x": [40, 60], "y": [-8, 8], "z": [0, 3], "use": "liquid"},
        {"name": "Upper", "x": [40, 60], "z": [3, 10], "use": "stores", "permeability": 0.05},
        {"name": "Hold", "x": [60, 80], "use": "void"},
        {"name": "Fore", "x": [80, 100], "use": "void"},
    ]
    data["connections"] = [{"between": ["Store P", "Tank"], "kind": "non_watertight"}]
    for side, sign in (("P", 1), ("S", -1)):
        y, duct = sorted([8 * sign, 10 * sign]), {"kind": "cross_flooding", "area": 0.5, "k": 2, "valve": True}
        data["rooms"] += [
            {"name": f"Low {side}", "x": [40, 60], "y": y, "z": [0, 3], "use": "void"},
            {"name": f"Store {side}", "x": [15, 40], "y": y, "z": [5.5, 10], "use": use if sign > 0 else "void"},
            {"name": f"Void {side}", "x": [15, 40], "y": y, "z": [0, 5.5], "use": "void"},
        ]
        data["connections"].append({"between": [f"Low {side}", "Tank"], "at": [40, 8 * sign, 6.8], **duct})
    data["openings"] = [{"name": "Vent", "at": [70, 6, 10], "room": "Hold", "mirror": True}]
    drafts = {"deepest": {"draft": 5, "gm": 0.3}, "partial": {"gm": 0.3}, "light": {"draft": 4.5, "gm": 0.3}}
    data["subdivision"] |= drafts | {"survival_craft_moment": 50}
    both_ways(data, monkeypatch)
