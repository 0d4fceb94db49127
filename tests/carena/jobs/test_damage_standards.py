"""Generated damages, judged. The twin is the solver of intact curves, with each criterion measured here."""

import json
import pickle
from concurrent.futures import Executor, Future
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.damage.generating import STANDARDS
from carena.jobs.damage.points import standard_points
from carena.jobs.limits.search import LimitSearch
from carena.jobs.limits.standards import standard_limits
from criteria.damage import standard_limit
from criteria.damage.deterministic import DETERMINISTIC
from hullgeom.prisms import block
from hydro.flooding.floodings import WHOLE_CURVE, Flooding, Intact
from hydro.flooding.outflow import part_filled

DISPLACEMENT = 1.025 * 100 * 20 * 5
DECK = [(x, y, 12) for x in (0, 100) for y in (-10, 10)]


def barge(kg=6.0, *, fill=0.0, density=0.9, kind="tanker", wall=4, **more):
    """100 by 20 by 12 m at a draught of 5 m. Amidships she has a tank to each side, 24 m long and from y = `wall`."""
    tank = {
        "x": [38, 62],
        "y": [wall, 10],
        "use": "cargo_liquid",
        "density": density,
        "structure": 0.05,
        "mirror": True,
    }
    rooms = [{"name": "Tank", **tank}, {"name": "Middle", "x": [38, 62], "y": [-wall, wall], "use": "stores"}]
    ends = [0, 9, 19, 29, 38], [62, 71, 81, 91, 100]
    rooms += [{"name": f"At {x}", "x": [x, to], "use": "stores"} for its in ends for x, to in pairwise(its)]
    rooms[3]["use"] = "machinery"
    cargo = 2 * fill * density * 0.95 * 24 * (10 - wall) * 12
    height = (DISPLACEMENT * kg - cargo * fill * 6) / (DISPLACEMENT - cargo)
    weight = {"name": "Rest", "mass": DISPLACEMENT - cargo, "at": [50, 0, height]}
    return carena.make_ship(
        {
            "type": kind,
            "hull": {"file": block((0, -10, 0), (100, 10, 12)), "ap": 0, "fp": 100, "load_line": 5},
            "rooms": rooms,
            "openings": [{"name": "Vent", "at": [50, 0, 20]}],
            "conditions": [{"name": "A", "weights": [weight], "tanks": [{"room": "Tank", "fill": fill}] * bool(fill)}],
            **more,
        }
    )


def twins_margin(ship, rooms, rules):
    """The least, as a share of its limit, of the final stage."""
    code, state = rules.partition("-")[0], carena.stability(ship, heels=[0], flood=rooms)
    rest = state.position.heel
    heels = rest + np.copysign(1, rest) * np.linspace(0, 20, 41)
    curve = carena.stability(ship, heels=heels, flood=rooms).curve
    gz, is_dry = np.copysign(1, rest) * curve.gz, state.position.waterplane.heights(DECK).min() > 0
    limit = {"igc": 30, "icll": 15 + 2 * is_dry, "osv": 15 + 2 * is_dry}.get(code, 25 + 5 * is_dry)
    margins = [1 - abs(rest) / limit]
    margins += [gz[-1], gz.max() / 0.1 - 1] * (code != "icll")
    margins += [np.trapezoid(gz, dx=np.radians(0.5)) / 0.0175 - 1] * (code not in ("icll", "osv"))
    return min(margins)


@pytest.mark.parametrize("rules", STANDARDS)
def test_a_ship_that_just_passes_and_one_that_just_fails(rules):
    def judged(kg):
        return carena.damage(barge(kg, wall=1), generate=rules, conditions=["A"]).cases

    low, high = 6.0, 8.5
    for _ in range(8):
        kg = (low + high) / 2
        low, high = (kg, high) if all(case.passed or case.advisory for case in judged(kg)) else (low, kg)
    failing = judged(high)
    margins = [twins_margin(barge(kg, wall=1), failing[0].rooms, rules) for kg in (low, high)]
    assert margins[0] > 0 > margins[1] and not failing[0].passed
    severities = [case.governing.severity for case in failing if not case.advisory]
    assert severities == sorted(severities, reverse=True) and len({case.rooms for case in failing}) == len(failing)


def test_the_stages_of_the_published_table():
    intact = Intact(1e4, (0, 0, 0), 0.0, 1.025, (0.95,))
    end = SimpleNamespace(flooding=Flooding(intact, 1, 0), volume_in=lambda _: 600.0)
    laden = SimpleNamespace(permeabilities=(0.95,), contents=lambda *_: (900.0, 1000.0))
    rooms = SimpleNamespace(rooms=[SimpleNamespace(volume=1100.0)])
    stages = [part_filled(end, 1, number / 6, laden, rooms) for number in range(1, 6)]
    assert [one.filling[0][1] for one in stages] == approx([933.33, 866.67, 800, 733.33, 666.67], abs=0.01)
    assert [one.densities[0] for one in stages] == approx([0.9134, 0.9288, 0.9469, 0.9682, 0.9937], abs=1e-4)
    assert [one.displacement - 1e4 for one in stages] == approx([750, 600, 450, 300, 150])


def test_a_stage_is_the_intact_ship_with_the_mixture_in_her_tank():
    ship = barge(fill=0.8, density=1.4)
    case = carena.damage(ship, flood=["Tank P"]).cases[0]
    cargo, water, stage = 0.8 * 0.95 * 24 * 6 * 12, case.stages[-1].floodwater["Tank P"][0], case.stages[1]
    volume, mass = (2 * cargo + water) / 3, (2 * 1.4 * cargo + 1.025 * water) / 3
    data = ship.to_dict()
    mixture = {"room": "Tank P", "volume": volume, "density": mass / volume}
    data["conditions"][0]["tanks"] = [mixture, {"room": "Tank S", "fill": 0.8}]
    heels, gz = np.transpose(stage.curve)
    twin = carena.stability(carena.make_ship(data), heels=heels)
    assert (stage.name, stage.displacement) == ("2/6 flooded", approx(DISPLACEMENT - 1.4 * cargo / 3))
    assert stage.figures()["heel"] == approx(twin.position.heel, abs=1e-5) and twin.position.heel > 1  # Away from it.
    assert gz == approx(twin.curve.gz * twin.curve.displacement / stage.displacement, abs=2e-5) and len(gz) > 15


@pytest.mark.parametrize(("rules", "kg"), [("marpol", 8.5), ("osv", 8.8)])
def test_a_ship_that_fails_only_on_the_way(rules, kg):
    found = carena.damage(barge(kg), flood=["At 9", "At 19"], rules=rules)
    (case,), is_left_open = found.cases, rules == "osv"
    assert case.stages[-1].s == 1 and not found.passed
    assert case.passed == (case.state.name == "final") == is_left_open
    assert [one.id for one in found.open_points] == ["intermediate_stage"] * is_left_open


@pytest.mark.parametrize(("kg", "fill"), [(6.5, 0.0), (7.6, 0.3), (7.4, 0.98)])
def test_curves_that_are_left_early_change_no_verdict(kg, fill, monkeypatch):
    def verdicts():
        cases = carena.damage(barge(kg, fill=fill), generate="ibc-1").cases
        return {case.name: (case.passed, [stage.s for stage in case.stages]) for case in cases}

    quick = verdicts()
    monkeypatch.setitem(DETERMINISTIC, "ibc", DETERMINISTIC["ibc"]._replace(enough=WHOLE_CURVE))
    assert quick == verdicts() and any(passed for passed, _ in quick.values())


def test_the_codes_keep_an_immersion_limit_dry():
    data = barge().to_dict()
    data["openings"].append({"name": "Emergency generator", "at": [50, 10, 7], "kind": "immersion_limit"})
    marpol, ibc = (carena.damage(carena.make_ship(data), flood=["Tank P"], rules=one) for one in ("marpol", "ibc"))
    assert marpol.cases[0].passed and (ibc.cases[0].passed, ibc.cases[0].governing.id) == (False, "equipment")


class Sending(Executor):
    def submit(self, work, *arguments):
        work, arguments = pickle.loads(pickle.dumps((work, arguments)))
        (future := Future()).set_result(pickle.loads(pickle.dumps(work(*arguments))))
        return future


def test_a_cluster_gives_what_threads_do(tmp_path):
    ship = barge(fill=0.5, damage={"generate": "marpol"})
    for name, executor in (("here", None), ("there", Sending())):
        carena.report(carena.damage(ship, executor=executor)).save(tmp_path / f"{name}.json")
    here, there = ((tmp_path / f"{name}.json").read_text() for name in ("here", "there"))
    assert here == there
    assert {(case["kind"], case["side"]) for case in json.loads(here)["cases"]} > {("side", "port"), ("bottom", None)}


def test_a_case_is_found_by_its_name():
    ship = barge(damage={"generate": "marpol"})
    worst, other = carena.damage(ship).cases[:6:5]
    found = [carena.damage(ship, cases=[name]).cases for name in ("marpol-worst", other.name)]
    assert [(case.name, case.rooms) for (case,) in found] == [(worst.name, worst.rooms), (other.name, other.rooms)]
    assert worst.name in carena.scene(ship, case="marpol-worst").caption


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"generate": "marpl"}, "marpol"),
        ({"generate": "marpol", "rules": "icll"}, "take no rules"),
        ({"generate": "marpol", "flood": ["Middle"]}, "give either"),
        ({"cases": ["marpol-side-999"]}, "the last of each kind"),
        ({"cases": ["marpol-worst", "typo"]}, "no damage case 'typo'"),
    ],
)
def test_a_slip_is_refused(options, words):
    with pytest.raises(carena.InputError, match=words):
        carena.damage(barge(damage={"generate": "marpol"}), **options)


def test_the_load_line_convention_has_its_own_condition():
    found = carena.damage(barge(lightship={"mass": 6000, "at": [50, 0, 5]}), generate="icll")
    assert {case.condition for case in found.cases} == {"notional condition of ICLL 27"}
    assert sum(weight.mass for weight in found.notional_weights) == approx(DISPLACEMENT)
    assert all(stage.displacement == approx(DISPLACEMENT) for case in found.cases for stage in case.stages)


@pytest.mark.parametrize("density", [0.8, 2.2])
def test_the_limit_passes_at_each_filling_and_a_higher_kg_does_not(density):
    """With heavy cargo, what runs out governs."""

    def passes(kg, fill):
        data = barge(kg, fill=fill, density=density).to_dict()
        data["free_surface"] = {"worst_consumables": False}
        for tank in data["conditions"][0]["tanks"]:  # The one that stays whole is frozen.
            tank["room"] = "Tank P"
            mass = fill * density * 0.95 * 24 * 6 * 12
            data["conditions"][0]["weights"].append({"name": "Frozen", "mass": mass, "at": [50, -7, 6 * fill]})
        cases = carena.damage(carena.make_ship(data), generate="marpol").cases
        return all(case.passed for case in cases if "Tank P" in case.rooms and "Tank S" not in case.rooms)

    ship = barge(density=density, damage={"generate": "marpol"}, lightship={"mass": 10, "at": [50, 0, 6]})
    found = carena.limits(ship, drafts=[5], rules="general")
    (row,) = found.rows
    assert found.standards == ("marpol",) and row.governed_by.startswith("marpol-") and row.min_gm == row.damage_gm
    fills = (0, 0.25, 0.5, 0.75, 0.98)
    assert all(passes(row.max_kg, fill) for fill in fills)
    assert not all(passes(row.max_kg + 0.002, fill) for fill in fills)
    assert carena.limits(ship, drafts=[5], rules="general", intact_only=True).rows[0].max_kg > row.max_kg


def test_a_tanker_with_no_standard_has_an_open_point_in_her_booklet(tmp_path):
    assert not standard_points(barge(damage={"generate": "ibc-2"})) and not standard_points(barge(kind="cargo"))
    path = barge().save(tmp_path / "ship.toml")
    failures = carena.write_booklet(path, tmp_path / "booklet.html", drafts=[5], trims=[0]).failures
    assert any("no_damage_standard" in words for words in failures)


def test_a_named_case_gives_its_heeling_moment():
    ship = barge(kind="passenger", rules={"passengers": 1000})
    by_s, by_marpol = (carena.damage(ship, flood=["Middle"], rules=one).cases[0] for one in ("solas", "marpol"))
    assert (by_s.to_record()["heeling_moment"], by_marpol.heeling_moment) == (approx(0.075 * 1000 * 0.45 * 20), 0)


def test_a_limit_is_not_left_above_a_band_that_fails():
    """Once she lolls she is stiffer at rest, and passes again with a higher KG."""
    ship = barge(damage={"generate": "ibc-1"})
    (limit,) = standard_limits(LimitSearch(ship, None, [], "general"), None)
    hold = next(case.name for case in carena.damage(ship).cases if case.rooms == ("At 9", "At 19"))
    limit._limit._tried = [(0, hold)]
    passes = [carena.damage(barge(kg), flood=["At 9", "At 19"]).cases[0].passed for kg in (8.3, 8.5, 8.8)]
    limit._limit._latest, limit._limit._steering = 55 / 6 - 8.8, [standard_limit._Trial(0, 0, hold)]
    assert passes == [True, False, True] and 8.3 < 55 / 6 - limit.at(5, 0).gm < 8.5


@pytest.mark.parametrize("place", [{"room": "Tank P"}, {"at": [50, 7, 5]}])
def test_cargo_that_would_not_run_out_is_an_open_point(place):
    data = barge(damage={"generate": "ibc-2"}).to_dict()
    data["conditions"][0]["weights"].append({"name": "Acid", "mass": 500, **place})
    found = carena.damage(carena.make_ship(data))
    assert {one.id for one in found.open_points} == {"liquid_as_weight", "no_cargo_condition"}
    assert not carena.damage(barge(fill=0.5), generate="ibc-2").open_points


def test_a_room_for_a_liquid_floods_as_a_tank():
    data = barge().to_dict()
    data["rooms"][0] |= {"use": "stores", "contents": "fuel"}
    ships = barge(), carena.make_ship(data)
    one, other = (carena.damage(ship, flood=["Tank P"]).cases[0].state.figures()["heel"] for ship in ships)
    assert one == approx(other)


def test_the_limit_allows_for_the_real_shift_in_tanks_that_stay_whole():
    (row,) = carena.limits(barge(damage={"generate": "marpol"}), drafts=[5], rules="general").rows
    for fill in (0.25, 0.5, 0.75):
        correction = 2 * 0.9 * 0.95 * 24 * 6**3 / 12 / DISPLACEMENT
        assert all(
            case.passed for case in carena.damage(barge(row.max_kg - correction, fill=fill), generate="marpol").cases
        )


def test_a_short_room_beside_the_machinery_space_is_not_excused_with_it():
    data = barge().to_dict()
    spans = {"Engines": (9, 22, "machinery"), "Pumps": (22, 25, "void"), "Slops": (25, 38, "stores")}
    data["rooms"][3:6] = [{"name": name, "x": [aft, fore], "use": use} for name, (aft, fore, use) in spans.items()]
    advisory = {case.rooms: case.advisory for case in carena.damage(carena.make_ship(data), generate="marpol").cases}
    assert (advisory["Engines",], advisory["Engines", "Pumps"]) == (True, False)
