"""What makes the index quick changes no s: curves left early, outcomes taken over, and a steered search."""

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.index.preparing import damage_limit_of
from criteria.damage import survival
from criteria.damage.least_gm import PRECISION
from tests.carena.jobs.test_index import CARGO, PASSENGER, PLAIN, random_layout, subdivision
from tests.ship_files import box_ship, opening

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
    assert {0, 1} < set(every_s(quick)) and quick.equilibria < whole.equilibria
    assert max(case.state.figures()["range"] or 0 for case in quick.cases) > 30


def rooms_of(data, part):
    return [room for room in data["rooms"] if part in room["name"]]


def move_a_bulkhead(data):
    for room in rooms_of(data, "5"):
        room["x"][1] -= 1
    for room in rooms_of(data, "6"):
        room["x"][0] -= 1


CHANGES = {
    "bulkhead": move_a_bulkhead,
    "permeability": lambda data: rooms_of(data, "Hold 4")[0].update(permeability=0.2),
    "use": lambda data: rooms_of(data, "Wing 4")[0].update(use="liquid"),
    "behind a door": lambda data: rooms_of(data, "Hold 0")[0].update(permeability=0.2),
    "beyond a duct": lambda data: rooms_of(data, "Hold 3")[0].update(permeability=0.2),
    "duct": lambda data: data["connections"][0].update(area=0.01),
    "no boundary": lambda data: data["connections"].pop(),
    "door": lambda data: data["openings"][1].update(progressive=False),
}
# With these, nothing that was known holds, though a room changes too.
OF_THE_SHIP = {
    "vent": lambda data: data["openings"][0].update(at=[30, 8, 7]),
    "gm": lambda data: [data["subdivision"][name].update(gm=0.9) for name in ("deepest", "partial", "light")],
    "moment": lambda data: data["subdivision"].update(survival_craft_moment=3000),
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
