"""What makes the index quick changes no s: curves left early, outcomes taken over, and a steered search."""

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.index.preparing import damage_limit_of
from criteria.damage import survival
from criteria.damage.least_gm import PRECISION
from hullgeom.booleans import union
from hullgeom.prisms import block
from tests.carena.jobs.test_index import CARGO, PASSENGER, PLAIN, random_layout, subdivision
from tests.ship_files import box_ship, condition, opening, room

PEOPLE = "persons = 30\npassengers = 20\nsurvival_craft_moment = 900"
WAYS = """
[[connections]]
between = ["Wing 3", "Hold 3"]
kind = "cross_flooding"
area = 0.3
k = 2
at = [50, 0, 2]
[[connections]]
between = ["Hold 5", "Tween 5"]
kind = "non_watertight"
"""
DOOR = opening("Door", (10, 0, 6.3), 'between = ["Hold 0", "Hold 1"]\nprogressive = true')


def odd_ship(folder, seed, gm, head=CARGO):
    text = random_layout(seed).replace('"stores"', '"roro"', 3) + WAYS + DOOR
    return box_ship(folder, text + subdivision((gm,) * 3, PEOPLE * (head is PASSENGER)), head=head)


def every_s(result):
    return [case.s for case in result.cases]


@pytest.mark.parametrize(
    ("seed", "gm", "head"), [(0, 0.3, CARGO), (1, 1.5, CARGO), (2, 1, PASSENGER), (3, 3, PASSENGER)]
)
def test_s_is_that_of_the_whole_curve(tmp_path, monkeypatch, seed, gm, head):
    ship = odd_ship(tmp_path, seed, gm, head)
    quick = carena.subdivision_index(ship)
    monkeypatch.setattr(survival, "_needs", lambda *_: survival._WHOLE_CURVES)
    whole = carena.subdivision_index(ship)
    assert every_s(quick) == every_s(whole) == [case.state.s for case in quick.cases]
    assert {0, 1} < set(every_s(quick)) and quick.equilibria != whole.equilibria
    assert max(case.state.figures()["range"] or 0 for case in quick.cases) > 30


def rooms_of(data, part):
    return [room for room in data["rooms"] if part in room["name"]]


def move_a_bulkhead(data):
    for one in rooms_of(data, "5"):
        one["x"][1] -= 1
    for one in rooms_of(data, "6"):
        one["x"][0] -= 1


PIPE = {"name": "Line", "path": [[50, -8, 3], [99, -8, 3]], "diameter": 0.2}
BOATS = {"count": 10, "mass": 10, "load": 20, "stowed_y": 9, "launch_y": 13}
SLIDING = {"name": "Sliding", "kind": "watertight", "at": [70, 0, 2], "between": ["Hold 4", "Hold 5"]}
CHANGES = {
    "bulkhead": move_a_bulkhead,
    "permeability": lambda data: rooms_of(data, "Hold 4")[0].update(permeability=0.2),
    "permeabilities": lambda data: rooms_of(data, "Hold 4")[0].update(permeabilities=[0.7, 0.2, 0.95]),
    "fittings": lambda data: data["connections"][0].update(
        fittings=[{"kind": "girder_bay", "length": 1, "count": 100}]
    ),
    "air pipe": lambda data: data["connections"][0].update(air_pipe={"area": 0.001, "k": 9}),
    "use": lambda data: rooms_of(data, "Wing 4")[0].update(use="liquid"),
    "behind a door": lambda data: rooms_of(data, "Hold 0")[0].update(permeability=0.2),
    "beyond a duct": lambda data: rooms_of(data, "Hold 3")[0].update(permeability=0.2),
    "duct": lambda data: data["connections"][0].update(area=0.01),
    "open pipe": lambda data: data.update(pipes=[PIPE | {"between": ["Hold 3", "Hold 6"]}]),
    "head of a door": lambda data: data["openings"].append(SLIDING | {"head": 1}),
    "no boundary": lambda data: data["connections"].pop(),
    "door": lambda data: data["openings"][1].update(progressive=False),
}
# With these, nothing that was known holds, though a room changes too.
OF_THE_SHIP = {
    "vent": lambda data: data["openings"][0].update(at=[30, 8, 7]),
    "gm": lambda data: [data["subdivision"][name].update(gm=0.9) for name in ("deepest", "partial", "light")],
    "moment": lambda data: data["subdivision"].update(survival_craft_moment=3000),
    "craft": lambda data: data["subdivision"].update(survival_craft_moment=None, survival_craft=[BOATS]),
    "edition": lambda data: data["subdivision"].update(edition=2009),
}


@pytest.fixture(scope="module")
def parent(tmp_path_factory):
    ship = odd_ship(tmp_path_factory.mktemp("ship"), 2, 2, PASSENGER)
    return ship, carena.subdivision_index(ship), dict(ship.contents.family)


@pytest.mark.parametrize("change", CHANGES | OF_THE_SHIP)
def test_a_changed_ship_has_the_index_that_she_would_have_afresh(parent, change):
    ship, before, family = parent
    ship.contents.family.update(family)
    data = ship.to_dict()
    (CHANGES | OF_THE_SHIP)[change](data)
    if change in OF_THE_SHIP:
        CHANGES["permeability"](data)
    changed, afresh = (carena.subdivision_index(carena.make_ship(its)) for its in (data, dict(data)))
    assert every_s(changed) == approx(every_s(afresh), abs=1e-6) and changed.attained != before.attained
    assert [case.state.s for case in changed.cases] == approx(every_s(afresh), abs=1e-6)
    assert (changed.floodings < afresh.floodings) == (change in CHANGES)


@pytest.mark.parametrize(
    "change", [lambda data: data["pipes"][0].update(room="Hold 1"), CHANGES["beyond a duct"]], ids=["pipe", "its room"]
)
def test_what_a_cut_pipe_floods_is_never_taken_over(parent, change):
    ship = carena.make_ship(dict(parent[0].to_dict()) | {"pipes": [PIPE | {"room": "Hold 3"}]})
    before, data = carena.subdivision_index(ship), ship.to_dict()
    change(data)
    rooms_of(data, "Tween 0")[0].update(permeability=0.59)
    changed, afresh = (carena.subdivision_index(carena.make_ship(its)) for its in (data, dict(data)))
    assert every_s(changed) == approx(every_s(afresh), abs=1e-6) and changed.attained != before.attained
    assert changed.floodings < afresh.floodings


@pytest.mark.parametrize("seed", range(2))
def test_the_least_gm_passes_at_every_trim_and_a_lower_one_does_not(tmp_path, seed):
    def index(gms):
        return box_ship(tmp_path, random_layout(seed) + subdivision(gms, "trims = [-1, 0.4]"), head=CARGO)

    limit = damage_limit_of(index((2, 2, 2)))
    gms = np.array([limit.at(draft, 0).gm for draft in (6, 5.2, 4)])
    passing, lower = (
        carena.subdivision_index(index(its.tolist())) for its in (gms, np.maximum(gms - 2 * PRECISION, 1e-4))
    )
    governed = [name for name, draft in zip(passing.partial, (6, 5.2, 4), strict=True) if limit.at(draft, 0).gm > 0.01]
    assert governed and min(passing.partial.values()) >= passing.required - 1e-9
    assert all(lower.partial[name] < lower.required for name in governed)


def test_the_damage_limit_tells_its_progress_before_the_first_row(tmp_path):
    ship, told = box_ship(tmp_path, PLAIN + subdivision(), head=CARGO), []
    carena.limits(ship, drafts=[5, 6], rules="general", progress=lambda done, total: told.append(done / total))
    assert told == sorted(told) and len(set(told)) > 4 and told[0] < 0.1 and told[-1] == 1


def of_blocks(*blocks, **keys):
    """A cargo ship whose hull is some blocks 100 m long, each from y and z to y and z."""
    hull = union([block((0, *low), (100, *high)) for low, high in blocks])
    return carena.make_ship({"type": "cargo", "hull": {"file": hull, "ap": 0, "fp": 100}, **keys})


def void(name, **extent):
    return {"name": name, "use": "void", **extent}


@pytest.mark.parametrize("height", [4.6, 4.7])
def test_an_opening_that_goes_under_and_out_again_as_one_hull_lifts(height, monkeypatch):
    ship = of_blocks(
        *(((-20, 0), (-15, 12)), ((15, 0), (20, 12)), ((-20, 9), (20, 12))),
        rooms=[void("Aft", x=[0, 49]), void("Middle", x=[49, 51]), void("Fore", x=[51, 100])],
        openings=[{"name": "Vent", "at": [48, -9, height], "room": "Aft"}],
        subdivision={"deepest": {"draft": 3.2, "kg": 7}, "partial": {"kg": 7}, "light": {"draft": 3, "kg": 7}},
    )
    quick = every_s(carena.subdivision_index(ship))
    monkeypatch.setattr(survival, "_needs", lambda *_: survival._WHOLE_CURVES)
    assert quick == every_s(carena.subdivision_index(ship))


def test_a_ship_that_lolls_once_she_has_sunk_is_surveyed_to_both_sides():
    """Her waterplane narrows just above the intact draught. A TCG of 0.05 mm settles no side."""

    def s(tcg):
        ship = of_blocks(
            *(((-10, 0), (10, 6.2)), ((-7, 0), (7, 12)), ((-10, 6.9), (10, 12))),
            rooms=[void("Bottom", x=[30, 70], z=[0, 1.2]), void("Upper", z=[1.2, 12])],
            openings=[{"name": "Vent", "at": [50, -10, 8], "room": "Upper"}],
            conditions=[{"name": "A", "weights": [{"name": "All", "mass": 12300, "at": [50, tcg, 7.5]}]}],
        )
        return carena.damage(ship, flood=["Bottom"]).cases[0].s

    assert [s(5e-5), s(-5e-5)] == approx([s(0)] * 2, abs=1e-3) and s(0) < 0.6


def test_a_ship_and_her_mirror_image_have_one_s_at_their_boundaries(tmp_path):
    """Two boundaries go under at one heel, to port and to starboard. The room behind one is much the larger."""

    def s(side):
        text = room("Hold", x=[45, 55], z=[7.5, 10], use='"void"')
        for name, x, sign in (("Large", [25, 45], side), ("Small", [41, 45], -side)):
            text += room(name, x=x, y=sorted([4 * sign, 10 * sign]), z=[4, 10], use='"void"')
            text += f'[[connections]]\nbetween = ["Hold", "{name}"]\nkind = "non_watertight"\n'
        ship = box_ship(tmp_path, text + condition(mass=12300, kg=7.8), head=CARGO)
        return carena.damage(ship, flood=["Hold"]).cases[0]

    one, other = s(1), s(-1)
    assert one.s == approx(other.s, abs=1e-6) and one.s < 1
    assert one.state.name == other.state.name == "final, heeled to a boundary"


def test_a_range_ends_at_an_opening_that_is_under_water_for_less_than_a_step():
    """The vent is set 1 cm under the water at the heel where it is lowest, which is found by the general solver."""

    def catamaran(height):
        return of_blocks(
            *(((-20, 0), (-15, 12)), ((15, 0), (20, 12)), ((-20, 9), (20, 12))),
            rooms=[void("Aft", x=[0, 49]), void("Top", x=[49, 51], z=[10, 12])],
            openings=[{"name": "Vent", "at": [48, -9, height], "room": "Aft"}],
            conditions=[{"name": "A", "weights": [{"name": "All", "mass": 3400, "at": [50, -0.01, 7]}]}],
        )

    heels = np.arange(5, 16, 0.02)
    heights = catamaran(5).afloat().curve.at(heels).heights([(48, -9, 5)])[:, 0]
    lowest, at = heights.min(), heels[heights.argmin()]
    figures = carena.damage(catamaran(5 - lowest - 0.01), flood=["Top"]).cases[0].state.figures()
    assert figures["critical_opening"] == "Vent" and at - 1 < figures["critical_angle"] < at
