"""The search, against a sweep of ships that are written out afresh; and what it must not call the best."""

import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest
from pytest import approx

import carena
from carena.jobs.index.job import subdivision_index
from tests.carena.jobs.test_optimise_moving import BARGE, barge
from tests.shapes import CASES, ROOT
from tests.spanish import english_in

PLAIN = CASES / "index-plain.toml"
FREE_BY_4 = [f"{x}:{x - 4}:{x + 4}" for x in (10, 25, 42, 60, 76, 90)]
FRAMES = [22 + 2 * n for n in range(9)]


def with_bulkhead_at(x, **keys):
    changes = {("rooms", n, "x", int(n == 0)): x for n in range(4)}
    return barge({("frames", "spacing"): 2, ("rooms", 1, "x", 1): 70, **changes}, **keys)


@pytest.fixture(scope="module")
def sweep():
    return {x: carena.subdivision_index(with_bulkhead_at(x)) for x in FRAMES}


def test_the_worked_case_and_its_saved_file(tmp_path, carena_cli):
    for name in (PLAIN.name, "box-100x20x8.stl"):
        shutil.copy(CASES / name, tmp_path)
    ship, saved = tmp_path / PLAIN.name, tmp_path / "better.toml"
    ship.write_text(ship.read_text().replace("x = [10, 25]", "x = [10, 25]  # The engine room"))
    moves = [word for move in FREE_BY_4 for word in ("--move", move)]
    result = carena_cli("optimise", ship, *moves, "--budget", 45, "-o", saved, "--format", "json")
    found = result.json()
    assert (result.status, found["passed_before"], found["passed"]) == (1, False, False)
    assert found["before"] == approx(0.4788, abs=1e-4) and found["after"] >= 0.4906 and len(found["runs"]) == 45
    assert carena.subdivision_index(saved).attained == found["after"]
    first, second = (move["after"] for move in found["moves"][:2])
    assert f"x = [{first}, {second}]  # The engine room" in saved.read_text()
    # Her deepest partial index fails, and her collision bulkhead is too far aft: neither may get worse.
    assert found["criteria"][1]["value"] >= found["criteria_before"][1]["value"] and found["moves"][5]["after"] >= 90
    assert any("must be checked again" in line for line in result.errors)


def test_on_frames_it_finds_the_best_of_a_sweep(sweep):
    result = carena.optimise(with_bulkhead_at(30), "#15:#11:#19", snap=True)
    assert {run.places[0]: run.attained for run in result.runs} == {x: one.attained for x, one in sweep.items()}
    best = max(FRAMES, key=lambda x: sweep[x].attained)
    assert best != 30 and result.moves[0] == ("x", 30, best, 22, 38, best / 2)
    assert (result.after, result.passed) == (sweep[best].attained, sweep[best].passed)


def test_least_volumes_and_tanks_hold_it_back(sweep):
    def best_from(least):
        return max((x for x in FRAMES if x >= least), key=lambda x: sweep[x].attained)

    assert best_from(22) < 26
    options = {"moves": [(30, 22, 36)], "snap": True}
    ship = with_bulkhead_at(30)
    assert carena.optimise(ship, **options, least_share=0.9).moves[0].after == best_from(27)
    grown = carena.optimise(ship, **options, least_volumes={"Aft": 33 * 200})
    assert grown.moves[0].after == best_from(33) and grown.after < grown.before and not grown.too_small
    both = carena.optimise(ship, **options, least_volumes={"Aft": 33 * 200, "Wing": 40 * 24})
    assert (both.ship, both.too_small, both.passed) == (ship, ("Aft",), False)
    tanks = [{"room": "Aft", "volume": 25 * 200, "density": 0.1}, {"room": "Bottom", "fill": 1}]
    loads = [{"name": "Full", "tanks": tanks, "weights": [{"name": "All", "mass": 7500, "at": [53, 0, 5]}]}]
    loaded = carena.optimise(with_bulkhead_at(30, conditions=loads, accept={"trim_not_covered": "A test"}), **options)
    assert "overfilled" in loaded.runs[1].reason and loaded.moves[0].after >= 26
    assert loaded.conditions[0].after - loaded.conditions[0].before == approx((30 - loaded.moves[0].after) * 41)


def test_a_new_open_point_is_not_the_best_even_if_its_id_is_accepted():
    vent = {"name": "Far", "at": [42, 0, 14], "room": "Aft"}  # It may be 15 m from its room.
    ship = with_bulkhead_at(30, openings=[*BARGE["openings"], vent], accept={"opening_far_from_room": "A trunk"})
    result = carena.optimise(ship, "30:22:38", snap=True)
    assert [run.places[0] for run in result.runs if run.rejected == "open_point"] == [22, 24, 26]
    assert result.moves[0].after == 28


def test_an_unsolved_flooding_is_not_the_best(monkeypatch):
    def failing(ship, **options):
        index = subdivision_index(ship, **options)
        return replace(index, unsolved=(("Aft",),)) if ship.rooms["Aft"].volume < 5500 else index

    monkeypatch.setattr("carena.jobs.optimise.job.subdivision_index", failing)
    result = carena.optimise(with_bulkhead_at(30), "30:24:30", snap=True)
    assert [run.rejected for run in result.runs] == [None, "unsolved", "unsolved", None]
    assert result.moves[0].after == 28


def test_regulation_9_8_keeps_the_double_bottom():
    """Below B/20, the hold must survive bottom damage, and it is too long for that."""
    rooms = [{"name": "Bottom", "z": [0, 1.2], "use": "void"}, {"name": "Hold", "z": [1.2, 10], "use": "dry_cargo"}]
    result = carena.optimise(barge(rooms=rooms), "z=1.2:0.8:1.2", budget=6)
    assert {run.rejected for run in result.runs if run.places[0] < 0.99} == {"criterion"}
    assert result.moves[0].after >= 1


def test_it_says_that_the_timber_index_was_not_judged():
    timber = {"deepest": {"draft": 5.2, "gm": 2}, "partial": {"gm": 2}}
    result = carena.optimise(barge({("subdivision", "timber"): timber}), "30:28:30", budget=2)
    assert result.after > result.before and "index --timber" in " ".join(result.notes)


def test_walls_that_share_a_room_never_cross():
    result = carena.optimise(barge(), ["30:25:75", "70:25:75"], budget=12)
    assert len(result.runs) == 12 and all(fore - aft >= 0.6 - 1e-9 for aft, fore in (run.places for run in result.runs))


def test_any_workers_give_the_same_runs_and_each_is_the_index_of_a_fresh_ship():
    pipe = {"name": "Line", "room": "Fore", "diameter": 0.3, "path": [[72, 8, 4], [25, 8, 4]]}
    moves, results = ["30:26:34", "y=7:6:8", "z=2:1.5:2.5"], []
    for workers in (1, 3):
        with ThreadPoolExecutor(workers) as executor:
            results.append(carena.optimise(barge(pipes=[pipe]), moves, budget=16, seed=4, executor=executor))
    assert results[0].runs == results[1].runs and results[0].after > results[0].before
    assert carena.subdivision_index(carena.make_ship(dict(results[0].ship.to_dict()))).attained == results[0].after


def test_ctrl_c_keeps_the_best_and_says_so_in_every_format(tmp_path):
    seen = []

    def stop_in_the_fourth(done, total):
        if done == 3:
            raise KeyboardInterrupt

    result = carena.optimise(with_bulkhead_at(30), "30:22:38", progress=stop_in_the_fourth, watch=seen.append)
    assert result.interrupted and list(result.runs) == seen and result.after == max(run.attained for run in seen)
    english, spanish = (carena.report(result, lang=lang) for lang in ("en", "es"))
    assert "STOPPED by Ctrl-C" in str(english) and english_in(str(spanish)) == []
    assert "Ctrl-C" in spanish.figure().get_suptitle()
    for suffix in ("csv", "xlsx", "html"):
        english.save(tmp_path / f"report.{suffix}")
    assert (tmp_path / "report.csv").read_text().splitlines()[1] == "x,30.0,22.0,11,22.0,38.0"


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_the_command_saves_its_best_at_ctrl_c(tmp_path):
    saved, moves = tmp_path / "best.toml", [f"--move={move}" for move in FREE_BY_4]
    command = [sys.executable, "-m", "carena", "optimise", PLAIN, *moves, "--budget", "10000", "-o", saved]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        assert any("A = 0.4" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        out, _ = process.communicate()
    assert process.returncode == 130 and "STOPPED by Ctrl-C" in out
    assert f"to {carena.subdivision_index(saved).attained:.5f}" in out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["-o", PLAIN], "will not be written over"),
        (["-o", "no/such/folder.toml"], "does not exist"),
        (["-o", "ship.tml"], "must end in .toml"),
        (["--least-volume", "Z1"], "a room's name, = and its volume"),
    ],
)
def test_the_command_refuses_before_it_works(carena_cli, options, words):
    result = carena_cli("optimise", PLAIN, "--move", "25:21:29", *options)
    assert (result.status, result.out) == (2, "") and words in result.errors[0]


@pytest.mark.parametrize(
    "wrong", [{"moves": 25}, {"moves": (25, 21, 29)}, {"budget": 2.5}, {"least_volumes": {"Z1": "1"}}]
)
def test_arguments_are_checked(wrong):
    with pytest.raises(carena.InputError, match=f"optimise: {next(iter(wrong))} must be"):
        carena.optimise(PLAIN, **{"moves": ["25:21:29"]} | wrong)
