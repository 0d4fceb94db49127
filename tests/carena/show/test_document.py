"""The booklet says what was computed, and a failure cannot be missed."""

import hashlib
import html
import json
import re
import shutil

import pypdf
import pytest

import carena
from carena.show.booklet import ranges, writing
from carena.show.booklet.grids import Strip, fitted
from carena.show.booklet.inputs import checksum, input_files
from carena.show.formats.press import Press
from tests.carena.jobs.test_index import over_a_double_bottom
from tests.shapes import ROOT
from tests.ship_files import HEAD, condition, opening, room, write_ship

CARGO = HEAD.replace("[hull]", 'type = "cargo"\n[rules]\nsets = ["general"]\n[hull]')
FISHING = CARGO.replace("cargo", "fishing")
ONE_ROW = {"drafts": [5], "trims": [0]}
ODD = """<b>&amp; #panic() $x$ *y* _z_ @w ] \\ "q" Ωμέγα Ж"""


@pytest.fixture
def no_charts(monkeypatch):
    """They take most of the time."""
    blank = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 1"/>'
    monkeypatch.setattr(Press, "add", lambda *_: lambda: blank)


def written(path, **options):
    """The result, and the page's text with its cells parted by bars."""
    result = carena.write_booklet(carena.load_ship(path), path.with_name("booklet.html"), **options)
    page = path.with_name("booklet.html").read_text(encoding="utf-8").partition("</style>")[2]
    return result, html.unescape(re.sub(r"(<[^>]*>\s*)+", "|", page))


def pages_of(path):
    return [page.extract_text().replace("\u200b", "") for page in pypdf.PdfReader(path).pages]


def test_the_box_has_its_own_figures(tmp_path, no_charts):
    result, text = written(write_ship(tmp_path, condition(), head=CARGO), **ONE_ROW)
    assert result.passed and "All that was assessed complies." in text and "DOES NOT COMPLY" not in text
    assert "|5.000|10000.0|10250.0|50.000|0.000|2.500|" in text  # Hydrostatics.
    assert "|A|10250.0|5.000|6.000|3.167|" in text  # The summary.
    assert "no approval from a class society" in text and str(tmp_path) not in text
    for lacking in ("Capacities", "Sounding tables", "Inclining report", "Inclining in service"):
        assert f"|{lacking}|NOT SUPPLIED|" in text


def test_a_failure_is_on_every_page_and_names_stay_text(tmp_path, carena_cli):
    name = json.dumps(ODD)[1:-1]
    body = room(name, x=[0, 10]) + opening(name, (50, 5, 14)) + condition() + condition(kg=9.1, name=name)
    ship = write_ship(tmp_path, body, head=f'name = "{name}"\n{CARGO}')
    run = carena_cli("booklet", ship, "-o", tmp_path / "b.pdf", "--drafts", "4,5")
    assert run.status == 1 and "DOES NOT COMPLY" in run.out and ODD in run.errors[0]
    pages = pages_of(tmp_path / "b.pdf")
    assert f"{ODD}: DOES NOT COMPLY" in pages[0] and len(pages) > 15
    for page in pages:
        assert "DOES NOT COMPLY, or could not be shown to" in page and ODD in page
        assert re.search(rf"Carena {carena.__version__} · \d{{4}}-\d\d-\d\d \d\d:\d\d .* metres, tonnes", page)


def test_html_escapes_names_and_needs_no_other_file(tmp_path, no_charts):
    name = json.dumps(ODD)[1:-1]
    path = write_ship(tmp_path, room(name, x=[0, 10]) + condition(name=name), head=f'name = "{name}"\n{CARGO}')
    _, text = written(path, **ONE_ROW)
    page = path.with_name("booklet.html").read_text(encoding="utf-8")
    assert text.count(ODD) > 6 and "<b>" not in page
    assert all(link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)"', page))
    assert set(re.findall(r'href="#([^"]*)"', page)) == set(re.findall(r' id="([^"]*)"', page))


def test_no_conditions_is_no_pass(tmp_path, no_charts):
    result, text = written(write_ship(tmp_path, ""), **ONE_ROW)
    assert not result.passed and "|Intact stability|NOT ASSESSED" in text


def test_deck_cargo_has_a_limit_of_its_own(tmp_path, no_charts):
    cargo = 'deck_cargo = [{ name = "Boxes", mass = 1, x = [10, 90], y = [-9, 9], z = [10, 30] }]'
    _, text = written(write_ship(tmp_path, condition() + condition(cargo, name="B"), head=CARGO), **ONE_ROW)
    assert re.search(
        r'Limits with no deck cargo\|Rules.*?\|Conditions\|A\|.*Limits as in "B".*?\|Conditions\|B\|', text
    )


@pytest.mark.parametrize(("lcg", "kg", "verdict"), [(50, 6.4, "FAILED"), (52, 5, "NOT ASSESSED"), (50, 5, None)])
def test_each_condition_is_held_to_the_gm_of_the_index(tmp_path, no_charts, lcg, kg, verdict):
    """All three meet the intact criteria, and the index is met at a GM of 3 m."""
    rooms = over_a_double_bottom(range(0, 101, 20))
    drafts = "[subdivision]\ndeepest = { draft = 5, gm = 3 }\npartial = { gm = 3 }\nlight = { draft = 3, gm = 3 }\n"
    loaded = condition(kg=kg).replace("[50,", f"[{lcg},")
    result, text = written(write_ship(tmp_path, rooms + drafts + loaded, head=CARGO), **ONE_ROW)
    assert "|Intact stability|complies|" in text and "Subdivision index: complies|" in text
    assert [failure.split(": ")[2] for failure in result.failures] == [verdict] * bool(verdict)


def test_a_ship_of_tables_gets_what_can_be_given(tmp_path, no_charts):
    for file in (ROOT / "tests" / "cases").glob("fao-*"):
        shutil.copy(file, tmp_path)
    result, text = written(tmp_path / "fao-boat.toml", lang="es")
    assert result.untranslated == () and "|fao-cross-curves.csv|" in text
    assert "|15.590|1.390|1.898|" in text and "|Tablas de sondas|NO SE APORTA|" in text


def test_the_notice_is_one_page_and_marks_what_fails(tmp_path, no_charts):
    loads = "".join(condition(name=f"Load {n}", kg=6 + 3.1 * (n == 11)) for n in range(12))
    ship = carena.load_ship(write_ship(tmp_path, loads, head=FISHING))
    result = carena.write_booklet(ship, tmp_path / "notice.pdf", notice=True)
    (page,) = pages_of(tmp_path / "notice.pdf")
    assert [failure.partition(":")[0] for failure in result.failures] == ["Load 11"]
    assert "DO NOT SAIL" in page and "no approval" in page and result.checksum in page


def test_the_checksum_is_of_every_input_and_of_nothing_else(tmp_path):
    path = carena.copy_example("fishing", tmp_path / "boat")
    ship = carena.load_ship(path)
    files = input_files(ship, None)
    assert {file.name for file in files} == {"ship.toml", "hull.stl", "departure.csv", "grounds.csv", "arrival.csv"}
    lines = sorted(hashlib.sha256(file.path.read_bytes()).hexdigest() + "\n" for file in files)
    assert checksum(files) == hashlib.sha256("".join(lines).encode()).hexdigest()
    path.write_text(path.read_text(encoding="utf-8").replace("mass = 165", "mass = 166"), encoding="utf-8")
    with pytest.raises(carena.InputError, match="changed since it was loaded"):
        input_files(ship, None)


@pytest.mark.parametrize("fault", [KeyboardInterrupt, OSError])
def test_a_run_that_fails_leaves_the_earlier_file(tmp_path, monkeypatch, no_charts, fault):
    def fail(_):
        raise fault

    path = write_ship(tmp_path, "")
    path.with_name("booklet.html").write_text("earlier")
    before = set(tmp_path.iterdir())
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises((KeyboardInterrupt, carena.InputError)):
        written(path, **ONE_ROW)
    assert path.with_name("booklet.html").read_text() == "earlier" and set(tmp_path.iterdir()) == before


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("b.docx", [], "b.docx: a booklet's name must end in .pdf or .html"),
        ("no/b.html", [], "does not exist"),
        ("b.html", ["--lang", "fr"], "must be en or es"),
        ("b.html", ["--notice"], "ship.toml: the stability notice is for a ship of type"),
        ("b.html", ["--incline", "none.toml"], "none.toml"),
    ],
)
def test_bad_input(tmp_path, carena_cli, name, options, cause):
    run = carena_cli("booklet", write_ship(tmp_path, condition(), head=CARGO), "-o", tmp_path / name, *options)
    assert run.status == 2 and cause in run.errors[0] and not (tmp_path / name).exists()


def test_a_missing_extra_names_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr("carena.show.booklet.pdf.find_spec", lambda _: None)
    with pytest.raises(carena.InputError, match=r'b\.pdf: .*pip install "\.\[pdf\]"'):
        writing.check_request(tmp_path / "b.pdf")


def test_a_wide_table_is_split_with_its_first_column_repeated():
    strips = [Strip(f"c{n}", "m", ["12345.678"], True) for n in range(21)]
    parts = list(fitted(strips, 1, 73))
    assert [label for part in parts for label in part["labels"][1:]] == [strip.label for strip in strips[1:]]
    assert all(part["labels"][0] == "c0" and min(part["widths"]) * 73 >= strips[0].least for part in parts)


def test_round_steps_reach_both_ends():
    assert ranges.spaced(2.31, 2.8, 5) == [2.3, 2.4, 2.5, 2.6, 2.7, 2.8]
    assert ranges.bracketing([0, -1, -2, -3], [-1.3, -1.8]) == [-1, -2]


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_pdf_validates_against_its_own_ship_and_no_other(tmp_path, no_charts, lang):
    def ship(name, top):
        (tmp_path / name).mkdir()
        tank = room("Fuel", use='"liquid"', x=[40, 50], y=[0, 6], z=[1, top])
        return carena.load_ship(write_ship(tmp_path / name, tank + condition(), head=CARGO))

    own, pdf = ship("own", 4), tmp_path / "booklet.pdf"
    carena.write_booklet(own, pdf, drafts=[4, 5], trims=[-1, 0], lang=lang)
    result = carena.validate(pdf, hull=own)
    assert result.passed and not result.unapplied
    assert {"displacement", "kmt", "kn", "volume", "inertia"} <= {row.entry.key for row in result.rows}
    assert {row.entry.table["trim"][row.entry.at] for row in result.rows if row.entry.key == "kn"} == {-1, 0}
    assert not {"Free surface t·m", "Superficie libre t·m"} & set(result.unchecked_columns)
    assert not carena.validate(pdf, hull=ship("other", 4.5)).passed
