"""`carena.report` gives what the command gives."""

import base64
import html
import json
import re

import pytest
from python_calamine import CalamineWorkbook

import carena
from carena import InputError
from tests.shapes import ROOT
from tests.ship_files import HEAD, condition, room, write_ship

ODD = "<script>alert(1)</script> $x$ &"
BODY = room("Aft", x=[0, 10], permeability=0.9) + condition(name=ODD)
TABLE = "Draft,Displacement\n" + "".join(f"{t},{2050 * t}\n" for t in (3, 4, 5))
INDEX, CARGO = ROOT / "tests" / "cases" / "index-plain.toml", ROOT / "meshes" / "cargo"
JOBS = {
    "inspect box.stl": lambda ship: carena.load_hull("box.stl"),
    "hydrostatics box.stl --drafts 4,5": lambda ship: carena.hydrostatics(carena.load_hull("box.stl"), drafts=[4, 5]),
    "kn box.stl --drafts 5 --heels 10 --lcg 49": lambda ship: carena.cross_curves(
        carena.load_hull("box.stl"), drafts=[5], heels=[10], lcg=49
    ),
    "gz box.stl --displacement 9000 --cog 50,0,6": lambda ship: carena.gz_curve(
        carena.load_hull("box.stl"), displacement=9000, cog=(50, 0, 6)
    ),
    "gz ship.toml": carena.stability,
    "tanks ship.toml": lambda ship: ship,
    "tanks ship.toml --soundings 2": lambda ship: carena.tank_tables(ship, soundings=[2]),
    "check ship.toml": carena.check,
    "limits ship.toml --drafts 5": lambda ship: carena.limits(ship, drafts=[5]),
    "damage ship.toml --flood Aft": lambda ship: carena.damage(ship, flood=["Aft"]),
    "validate table.csv --hull box.stl": lambda ship: carena.validate("table.csv", hull=carena.load_hull("box.stl")),
    "floodable ship.toml --draft 5 --positions 30": lambda ship: carena.floodable_length(ship, draft=5, positions=[30]),
    "index {index}": lambda ship: carena.subdivision_index(carena.load_ship(INDEX)),
    "incline {ship} {test}": lambda ship: carena.incline(carena.load_ship(CARGO / "ship.toml"), CARGO / "incline.toml"),
}


@pytest.fixture
def ship(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "table.csv").write_text(TABLE, encoding="utf-8")
    write_ship(tmp_path, BODY, head=HEAD.replace("format = 1", 'format = 2\ntype = "cargo"'))
    return carena.load_ship("ship.toml")


@pytest.mark.parametrize("command", JOBS)
def test_every_result_has_a_short_repr_and_gives_its_commands_json(ship, tmp_path, carena_cli, command):
    words = [one.format(index=INDEX, ship=CARGO / "ship.toml", test=CARGO / "incline.toml") for one in command.split()]
    carena.report(result := JOBS[command](ship)).save("report.json")
    assert len(repr(result)) < 120
    saved = json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))
    assert saved == carena_cli(*words, "--format", "json").json()


def test_a_notebook_gets_the_verdict_the_points_and_the_chart_with_names_as_text(ship):
    report = carena.report(carena.check(ship))
    page = report._repr_html_()
    assert "<script" not in page and html.escape(ODD) in page
    for text in page, str(report):
        assert "OPEN POINT, no_openings" in text and "3.167" in text  # GM is 2.5 + 20² / 60 - 6.
    assert base64.b64decode(re.search('base64,(.*?)"', page)[1]).startswith(b"\x89PNG")
    assert len(repr(report)) < 60


def test_the_figure_has_the_curve(ship):
    figure = carena.report(carena.hydrostatics(ship.hull, drafts=[4, 5])).figure()
    lines = [line.get_xydata().round(6).tolist() for axes in figure.axes for line in axes.lines]
    assert [[8200, 4], [10250, 5]] in lines


def test_each_kind_of_file(ship, tmp_path):
    report = carena.report(carena.hydrostatics(ship.hull, drafts=[4, 5]))
    starts = {
        "txt": b"Hydro",
        "CSV": b"draft,",
        "html": b"<!DOCTYPE",
        "png": b"\x89PNG",
        "svg": b"<?xml",
        "pdf": b"%PDF",
    }
    for suffix, start in starts.items():
        report.save(path := tmp_path / f"out.{suffix}")
        assert path.read_bytes().startswith(start)
    report.save("out.xlsx")
    book = CalamineWorkbook.from_path("out.xlsx")
    cells = [cell for name in book.sheet_names for row in book.get_sheet_by_name(name).to_python() for cell in row]
    assert pytest.approx(10250) in cells


def test_an_input_is_spared_and_an_earlier_report_is_not(ship, tmp_path):
    report = carena.report(carena.validate("table.csv"))
    with pytest.raises(InputError, match="will not be written over"):
        report.save(tmp_path / "table.csv")
    assert (tmp_path / "table.csv").read_text(encoding="utf-8") == TABLE
    carena.report(carena.hydrostatics(ship.hull, drafts=[4, 5])).save("own.csv")
    assert carena.validate("own.csv", hull=ship).passed
    carena.report(carena.hydrostatics(ship.hull, drafts=[6])).save("own.csv")
    assert (tmp_path / "own.csv").read_text(encoding="utf-8").splitlines()[1].startswith("6.0,")


@pytest.mark.parametrize(
    ("name", "cause"), [("out.doc", "must end in .txt"), ("no/out.txt", "does not exist"), (None, "a file's name")]
)
def test_a_bad_name(ship, name, cause):
    with pytest.raises(InputError, match=cause):
        carena.report(ship.hull).save(name)


@pytest.mark.parametrize("thing", [None, "ship.toml", (), carena.check])
def test_what_is_no_result(thing):
    with pytest.raises(InputError, match="report needs a result"):
        carena.report(thing)


def test_a_scene_shows_itself_in_a_frame_of_its_own(ship):
    frame = carena.scene(ship, flood=["Aft"])._repr_html_()
    assert frame.count("<") == 2 and 'sandbox="allow-scripts"' in frame
    assert html.escape(ODD) in html.unescape(frame)
