"""The attained index, against a separate implementation, sampling, and its own symmetries."""

import csv
import io
import json
import shutil
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import carena
from hydro.flooding.solving import Solver
from hydro.solver.trim import NOT_CONVERGED
from tests.shapes import CASES, ROOT
from tests.ship_files import HEAD, box_ship, opening, room, write_ship

CARGO, PASSENGER = 'type = "cargo"\n' + HEAD, 'type = "passenger"\n' + HEAD
BULKHEADS = (0, 8, 22, 36, 50, 64, 78, 92, 100)
PLAIN = "".join(room(f"Z{n}", x=list(BULKHEADS[n - 1 : n + 1]), permeability=0.95) for n in range(1, 9))


def over_a_double_bottom(bulkheads):
    return "".join(
        room(f"Z{x[0]}", x=list(x), z=[1, 10], permeability=0.95)
        + room(f"Bottom {x[0]}", x=list(x), z=[0, 1], use='"void"')
        for x in pairwise(bulkheads)
    )


def subdivision(gms=(1.2, 1.4, 2.0), extra="", deepest=6):
    drafts = f"deepest = {{ draft = {deepest}, gm = {gms[0]} }}\npartial = {{ gm = {gms[1]} }}\n"
    return f"[subdivision]\n{drafts}light = {{ draft = 4, gm = {gms[2]} }}\n{extra}\n"


def random_layout(seed, side=1):
    """Wings to one side only, a double bottom and a tween deck, each at its own place in each zone."""
    random, text = np.random.default_rng(seed), ""
    limits = [0, *np.sort(random.choice(np.arange(6, 96, 4), 6, replace=False)).tolist(), 100]
    for n in range(7):
        x, wall, deck = limits[n : n + 2], round(random.uniform(2, 9), 2), round(random.uniform(6.5, 9), 2)
        wing, rest = sorted((side * wall, side * 10)), sorted((side * -10, side * wall))
        text += room(f"Bottom {n}", x=x, z=[0, 1.5], use='"liquid"')
        text += room(f"Wing {n}", x=x, y=wing, z=[1.5, deck], use='"void"')
        text += room(f"Hold {n}", x=x, y=rest, z=[1.5, deck], use='"dry_cargo"')
        text += room(f"Tween {n}", x=x, z=[deck, 10], use='"stores"')
    return text + opening("Vent", (30, side * 8, 10.5), 'room = "Hold 2"')


@pytest.mark.parametrize("name", ["index-plain", "index-wings"])
def test_the_worked_cases(carena_cli, name):
    expected = json.loads((CASES / f"{name}.expected.json").read_text())
    result = carena_cli("index", CASES / f"{name}.toml", "--format", "json")
    found = result.json()
    assert found["attained"] == approx(expected["attained"], abs=2e-4)
    assert found["partial"] == approx(expected["partial"], abs=3e-4)
    assert (result.status, found["passed"]) == ((1, False) if name == "index-plain" else (0, True))
    cases = {(case["draft"], *case["x"], round(case["b"], 2), case["top"]): case for case in found["cases"]}
    assert len(cases) == len(expected["cases"])
    for case in expected["cases"]:
        ours = cases[case["draft"], *case["x"], case["b"], case["top"]]
        assert (ours["p"], ours["v"]) == approx((case["p"], case["v"]), abs=1e-4)
        assert ours["s"] == approx(case["s"], abs=0.01)
        assert sorted(ours["rooms"]) == sorted(case["rooms"])


@pytest.mark.parametrize("seed", range(3))
def test_random_layouts_add_up_mirror_and_agree_with_sampling(tmp_path, seed):
    ship, mirrored = (box_ship(tmp_path, subdivision() + random_layout(seed, side), head=CARGO) for side in (1, -1))
    result = carena.subdivision_index(ship, monte_carlo=20_000, seed=seed)
    assert [one.sum_of_p for one in result.conditions] == approx([1] * 3, abs=1e-12)
    assert sum(group.p for group in result.by_zones()) == approx(1)
    assert sum(case.lost for case in result.ranked()) == approx(1 - result.attained, abs=1e-3)
    assert {case.side for case in result.cases} == {"starboard", "port"}
    assert carena.subdivision_index(mirrored).attained == approx(result.attained, abs=1e-6)
    assert result.monte_carlo.attained == approx(result.attained, abs=3 * result.monte_carlo.standard_error)


def test_further_zone_limits_change_nothing(tmp_path):
    zones = f"zones = {sorted([*BULKHEADS, 15, 40, 41, 99])}"
    plain, finer = (
        carena.subdivision_index(box_ship(tmp_path, subdivision(extra=extra) + PLAIN, head=CARGO))
        for extra in ("", zones)
    )
    assert (len(plain.zones), len(finer.zones)) == (9, 13)
    assert finer.attained == approx(plain.attained, abs=1e-12)


def test_a_sloped_barrier_counts_at_its_mean_distance_up_to_twice_the_least(tmp_path):
    def b_of(aft, fore):
        text = room("Aft", x=[0, 40], use='"void"') + room("Fore", x=[60, 100], use='"void"')
        text += room("Wing", plan=[[40, 10 - aft], [60, 10 - fore], [60, 11], [40, 11]], use='"void"')
        text += room("Hold", x=[40, 60], minus=["Wing"], use='"void"')
        cases = carena.subdivision_index(
            box_ship(tmp_path, subdivision(extra="zones = [40, 60]") + text, head=CARGO)
        ).cases
        return next(case.b for case in cases if case.reached == ("Wing",))

    assert (b_of(3, 5), b_of(2, 8)) == approx((4, 3), abs=0.02)


def test_what_is_in_no_room_floods(tmp_path):
    whole = carena.subdivision_index(box_ship(tmp_path, subdivision() + PLAIN, head=CARGO))
    text = PLAIN.replace(room("Z4", x=[36, 50], permeability=0.95), "")
    gapped = carena.subdivision_index(box_ship(tmp_path, subdivision() + text, head=CARGO))
    assert gapped.attained == approx(whole.attained)
    assert any("2,800 m³" in note for note in gapped.notes)


def test_further_trims_give_the_least_of_each_partial_index(tmp_path):
    def partial(text):
        return carena.subdivision_index(box_ship(tmp_path, text + PLAIN, head=CARGO)).partial

    level, trimmed = partial(subdivision()), partial(subdivision().replace("gm =", "trim = -2, gm ="))
    assert level != approx(trimmed)
    assert partial(subdivision(extra="trims = [-2]")) == approx({key: min(level[key], trimmed[key]) for key in level})


def test_a_low_partial_index_fails_a_ship_whose_a_is_enough(tmp_path):
    text = subdivision((0.05, 3, 3), deepest=7.6) + PLAIN
    result = carena.subdivision_index(box_ship(tmp_path, text.replace("draft = 4", "draft = 2"), head=CARGO))
    assert result.attained > result.required > 2 * result.partial["deepest"]
    assert not result.passed


@pytest.mark.parametrize(("persons", "passed"), [(30, None), (100, True), (500, False)])
def test_regulation_8_opens_a_bulkhead_only_from_400_persons(tmp_path, persons, passed):
    text = subdivision((1, 1, 1), f"persons = {persons}\npassengers = 20", deepest=6.5) + PLAIN
    verdicts = {
        one.id: one.passed for one in carena.subdivision_index(box_ship(tmp_path, text, head=PASSENGER)).criteria
    }
    assert verdicts.get("side_damage") is passed
    assert ("bow_damage" in verdicts) == (persons >= 400)


def test_bottom_damage(tmp_path):
    def result(extra, gm):
        return carena.subdivision_index(box_ship(tmp_path, subdivision((gm,) * 3, extra, 5) + PLAIN, head=CARGO))

    for extra in ("", "bottom_damage = true", "bottom_damage = [[0, 3]]"):
        verdicts = [result(extra, gm).criteria[-1] for gm in (0.6, 4)]
        assert [(one.id, one.passed) for one in verdicts] == [("bottom_damage", False), ("bottom_damage", True)]


def test_a_flooding_that_is_not_solved_counts_as_lost(tmp_path, carena_cli, monkeypatch):
    solve = Solver.__call__

    def failing(self, job):
        batch = solve(self, job)
        batch.results["status"][:, 0] = NOT_CONVERGED
        return batch

    monkeypatch.setattr(Solver, "__call__", failing)
    result = carena_cli("index", write_ship(tmp_path, subdivision() + PLAIN, head=CARGO), "--format", "json")
    assert (result.status, result.json()["attained"]) == (1, 0)
    assert ["Z1"] in result.json()["unsolved"]


def test_every_output(tmp_path, carena_cli):
    path = CASES / "index-wings.toml"
    rows = list(csv.DictReader(io.StringIO(carena_cli("index", path, "--format", "csv").out)))
    weights = {"deepest": 0.4, "partial": 0.4, "light": 0.2}
    total = sum(weights[row["draft"]] * np.prod([float(row[key]) for key in ("weight", "p", "v", "s")]) for row in rows)
    assert total == approx(0.629257, abs=1e-4)
    text = carena_cli("index", path, "--details", "--worst", "30", "--plot", tmp_path / "zones.svg").out
    assert "Case 30: stages" in text and "floodwater" in text and (tmp_path / "zones.svg").exists()
    case = carena_cli("index", path, "--details", "--format", "json").json()["cases"][0]
    assert case["curve"][0] == approx([case["heel"], 0], abs=1e-4)
    assert sum(water["volume"] for water in case["floodwater"]) == approx(case["floodwater_volume"])
    assert carena_cli("index", path, "-o", tmp_path / "index.xlsx").status == 0


def test_the_least_gm_just_reaches_r_and_joins_the_intact_limit(tmp_path):
    def ship(gms):
        return box_ship(tmp_path, subdivision(gms) + over_a_double_bottom(BULKHEADS), head=CARGO)

    rows = carena.limits(ship((1, 1, 1)), drafts=[6, 5.2, 4, 5.6, 3], rules="general").rows
    gms = [row.damage_gm for row in rows[:3]]
    at, below = (carena.subdivision_index(ship([gm - less for gm in gms])) for less in (0, 0.0011))
    assert min(at.partial.values()) >= at.required > max(below.partial.values())
    assert (rows[3].damage_gm, rows[4].damage_gm) == approx(((gms[0] + gms[1]) / 2, gms[2]))
    for row in rows:
        assert row.min_gm == max(row.intact_gm, row.damage_gm)
        assert row.max_kg + row.min_gm == approx(row.draft / 2 + 400 / 12 / row.draft)
    assert (rows[0].governed_by, rows[0].governing_words) == ("attained", "Attained index A")
    (alone,) = carena.limits(ship((1, 1, 1)), drafts=[6], rules="general", intact_only=True).rows
    assert (alone.min_gm, alone.damage_gm) == (rows[0].intact_gm, None)


def test_no_limit_is_given_where_no_gm_reaches_r(tmp_path, carena_cli):
    path = write_ship(tmp_path, subdivision() + room("All", permeability=1), head=CARGO)
    result = carena_cli("limits", path, "--drafts", "5", "--rules", "general", "--format", "json")
    assert (result.status, result.json()["rows"][0]["max_kg"]) == (1, None)


def test_limits_from_tables_say_that_the_damage_limit_is_left_out(tmp_path):
    for path in CASES.glob("fao-*"):
        shutil.copy(path, tmp_path)
    path = tmp_path / "fao-boat.toml"
    path.write_text(f"{path.read_text(encoding='utf-8')}\n{subdivision()}", encoding="utf-8")
    assert any("intact only" in note for note in carena.limits(carena.load_ship(path), drafts=[1.4]).notes)


def test_the_sample_cargo_ship_complies():
    result = carena.subdivision_index(carena.load_ship(ROOT / "meshes" / "cargo" / "ship.toml"))
    assert result.passed and not result.unsolved
    assert sum(case.lost for case in result.ranked()) == approx(1 - result.attained)
    assert [one.sum_of_p for one in result.conditions] == approx([1] * 9)


@pytest.mark.parametrize(
    ("text", "head", "words"),
    [
        (PLAIN, CARGO, "[subdivision]"),
        (subdivision(), CARGO, "rooms"),
        (subdivision() + PLAIN, HEAD, "type"),
        (subdivision() + PLAIN, PASSENGER, "passengers"),
        (subdivision(extra="passengers = 100") + PLAIN, CARGO, "passenger ship"),
        (subdivision(deepest=12) + PLAIN, CARGO, "no waterplane"),
        (subdivision().replace("gm = 1.2", "kg = 9") + PLAIN, CARGO, "metacentre"),
    ],
)
def test_bad_input_is_named(tmp_path, carena_cli, text, head, words):
    result = carena_cli("index", write_ship(tmp_path, text, head=head))
    assert (result.status, result.out) == (2, "")
    assert "ship.toml" in result.errors[0] and words in result.errors[0]
