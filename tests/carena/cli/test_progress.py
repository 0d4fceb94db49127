"""How much is done, and how long the rest will take."""

import json
from collections import defaultdict

import pytest
import trimesh

import carena
from carena.cli.terminal import Pace, Steps
from carena.jobs.stages import counted, stages
from carena.show.formats import data
from carena.show.formats.press import Press
from carena.show.translation import Translator
from hullgeom.formats import stl
from hullgeom.messages import tr
from hullgeom.steps import heard_by, in_step
from tests.shapes import CASES, ROOT


def paced(*reports):
    pace = Pace()
    for report in reports:
        pace.update(*report)
    return pace


@pytest.mark.parametrize(
    ("reports", "now", "expected"),
    [
        ([], 3, "3 s"),
        ([(1, 12, 10)], 11, "[#           ] 1 of 12 in 11 s"),
        # The ten seconds of the first, which may have compiled, are no guide to the rest.
        ([(1, 12, 10), (3, 12, 14)], 14, "[###         ] 3 of 12 in 14 s, about 18 s left"),
        ([(1, 1201, 0), (2, 1201, 3)], 3, "[            ] 2 of 1,201 in 3 s, about 60 min left"),
        ([(1, 4, 1), (4, 4, 90), (1, 4, 100), (2, 4, 101)], 101, "[######      ] 2 of 4 in 101 s, about 2 s left"),
        ([(1, 2, 1), (2, 2, 4)], 5, "[############] 2 of 2 in 5 s"),
    ],
)
def test_the_time_left_follows_from_the_pace(reports, now, expected):
    assert paced(*reports).words(now) == expected


def test_a_share_in_spanish():
    words = paced((100, 1000, 1), (500, 1000, 5)).words(5, as_share=True)
    assert Translator("es")(words) == "[######      ] 50 % en 5 s, quedan unos 5 s"


def test_stages_count_by_their_weights_and_never_go_back():
    seen = []
    first, _, last = stages(lambda done, total: seen.append(done / total), 1, 0, 3)
    assert list(counted("ab", first)) == ["a", "b"]
    for done in (2, 1, 3):
        last(done, 3)
    assert seen == [0.125, 0.25, 0.75, 0.75, 1]


def heard(function, *arguments, **options):
    seen = []
    function(*arguments, **options, progress=lambda done, total: seen.append(done / total))
    assert seen == sorted(seen) and seen[-1] == 1
    return seen


def test_long_jobs_report_up_to_their_end(tmp_path, monkeypatch):
    monkeypatch.setattr(Press, "add", lambda *_: bytes)
    ship = carena.load_ship(ROOT / "meshes" / "fishing" / "ship.toml")
    assert len(heard(carena.tank_tables, ship, trims=[0, 1])) == 2 * len(ship.rooms)
    assert len(set(heard(carena.write_booklet, ship, tmp_path / "b.html", drafts=[2, 2.5], trims=[0]))) > 8
    carena.report(carena.hydrostatics(ship, drafts=[1, 1.5, 2, 2.5])).save(tmp_path / "table.csv")
    assert len(set(heard(carena.validate, tmp_path / "table.csv", hull=ship))) > 3


def test_the_outermost_step_is_shown_and_only_the_time_between_steps():
    steps, label = Steps(), tr("writing")
    for report in (("A", 1, 10, 1), ("B", 1, 2, 2), ("A", 5, 10, 5)):
        steps.update(*report)
    assert Translator("es")(steps.words(label, 5)) == "escribiendo: A [######      ] 50 % en 5 s, quedan unos 5 s"
    for name in "AB":
        steps.update(name, 2, 2, 6)
    assert steps.words(label, 7) == "writing 7 s"


def steps_of(work):
    seen = defaultdict(list)
    with heard_by(lambda name, done, total: seen[name].append(done / total if total else 1)):
        work()
    assert all(shares[-1] == 1 for shares in seen.values())
    return {name: len(set(shares)) for name, shares in seen.items()}


@pytest.mark.parametrize("count", [0, 1, 199, 200, 1001])
def test_a_step_gives_every_item_and_reports_seldom(count):
    given = []
    assert steps_of(lambda: given.extend(in_step("A", range(count))))["A"] <= 201
    assert given == list(range(count))


def test_reading_reports_its_steps(tmp_path, monkeypatch):
    monkeypatch.setattr(stl, "_CHUNK", 2000)
    ball = trimesh.creation.icosphere(2, 7.7)
    ball.export(tmp_path / "ball.stl", file_type="stl_ascii")
    assert steps_of(lambda: carena.load_hull(tmp_path / "ball.stl"))["its text"] > 10
    ball.slice_plane((0, 0, 3), (0, 0, -1)).export(tmp_path / "open.obj")
    opened = steps_of(lambda: carena.load_hull(tmp_path / "open.obj"))
    assert opened["its text"] > 10 and opened["mending"] > 3
    assert steps_of(lambda: carena.load_ship(CASES / "index-wings.toml"))["cutting rooms"] > 10


def test_writing_reports_its_steps_and_json_is_as_if_written_whole(tmp_path, monkeypatch):
    monkeypatch.setattr(data, "_ROWS_AT_ONCE", 8)
    report = carena.report(carena.subdivision_index(CASES / "index-plain.toml"))
    for name, step in (("i.json", "Subdivision index"), ("i.csv", "All cases"), ("i.xlsx", "All cases")):
        assert steps_of(lambda name=name: report.save(tmp_path / name))[step] > 7
    text = (tmp_path / "i.json").read_text()
    assert text == json.dumps(json.loads(text), indent=1) + "\n" and len(json.loads(text)["cases"]) == 57
