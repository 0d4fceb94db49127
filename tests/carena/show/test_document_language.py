"""The Spanish booklet has none of Carena's own text in English, and the user's own is kept."""

import html
import re
from dataclasses import replace
from functools import cache, partial
from typing import get_args

import pytest
from matplotlib.figure import Figure
from matplotlib.text import Text

import carena
from carena.jobs.flooding.assessing import standard_of
from carena.jobs.limits.job import LimitingKg, Limits
from carena.ship.schema.damage import ConnectionSection
from carena.ship.schema.ship import ShipType
from carena.show.booklet.words import plain
from carena.show.formats.press import Press
from criteria.damage.survival import assumptions
from criteria.intact.sets import RULE_SETS
from hullgeom.messages import Message
from hydro.compartments.opening import Kind
from hydro.compartments.room import Use
from tests.shapes import ROOT
from tests.ship_files import HEAD, condition, room, write_ship
from tests.spanish import english_in

FISHING = f'type = "fishing"\n{HEAD}'


class Charts:
    """In place of `Press.add`. One of each kind is drawn, for its `words`, but not laid out."""

    def __init__(self):
        self.kinds, self.words = set(), []

    def __call__(self, draw):
        kind = draw.args[0].caption.split(" at ")[0].partition(":")[0]
        if kind not in self.kinds:
            self.kinds.add(kind)
            draw(figure := Figure())
            self.words += [text.get_text() for text in figure.findobj(Text)]
        return bytes


@pytest.fixture
def spanish(tmp_path, monkeypatch):
    """Gives the result, and each text of the page and of its charts between bars."""
    monkeypatch.setattr(Press, "add", charts := Charts())

    def write(ship, undrawn=(), **options):
        charts.kinds.update(undrawn)
        result = carena.write_booklet(ship, tmp_path / "b.html", lang="es", **options)
        page = (tmp_path / "b.html").read_text(encoding="utf-8").partition("</style>")[2]
        assert result.untranslated == ()
        return result, html.unescape(re.sub(r"(<[^>]*>\s*)+", "|", page)) + "|".join(charts.words)

    return write


def english_of_carenas(text, ship):
    """A ship's names are English too, and are let pass."""
    names = str([ship.file.model_dump(), list(ship.rooms), [one.name for one in ship.openings]])
    names = re.sub("['\"]", "", names)
    return {run for piece in set(text.split("|")) for run in english_in(piece)} - set(english_in(names))


def one_limit(ship, condition, served, drafts, trims, progress):
    """In place of the search, which takes seconds a row."""
    return Limits(ship, (), condition, (LimitingKg(drafts[0], 0.0, 1.0, 1.0, 1.0, "gm", "A 2.2.4", False, ""),))


@cache
def small_index(*_):
    """In place of a sample's own, which takes seconds."""
    return carena.subdivision_index(carena.load_ship(ROOT / "tests" / "cases" / "index-plain.toml"))


@pytest.mark.parametrize("sample", ["fishing", "supply", "cargo", "ferry", "semisub"])
def test_no_english_is_left_in_a_sample(sample, monkeypatch, spanish):
    folder = ROOT / "meshes" / sample
    ship = carena.load_ship(folder / "ship.toml")
    if ship.drilling_unit:  # Each of its conditions is a search over every wind direction, and they read alike.
        ship = replace(ship, _conditions={"transit": ship.condition("transit")})
    # These have the same words for every ship, and the next test draws them.
    undrawn = {"Body plan", "Buttocks", "Waterlines", "Centreline section", "Plan", "Hydrostatic curves"}
    notes = assumptions(ship.vessel, standard_of(ship, None))
    monkeypatch.setattr("carena.show.booklet.chapters.limits.limits_serving", one_limit)
    monkeypatch.setattr("carena.show.booklet.chapters.tables.tank_tables", partial(carena.tank_tables, soundings=[0.1]))
    monkeypatch.setattr(
        "carena.show.booklet.results.subdivision_index",
        lambda *_, **__: replace(small_index(), ship=ship, notes=tuple(notes[0]), provisional=tuple(notes[1])),
    )
    _, text = spanish(ship, undrawn, incline=next(folder.glob("incline.toml"), None), drafts=[3], trims=[0])
    assert "|Cuadernillo de estabilidad|" in text and not english_of_carenas(text, ship)
    assert not re.search(r"\d,\d{3}", text)  # It would be read as a decimal comma.


def test_names_are_kept_even_if_they_are_words_of_carenas(tmp_path, spanish):
    body = room("Ballast", x=[0, 10], contents='"ballast"') + condition(name="Summary")
    ship = carena.load_ship(write_ship(tmp_path, body, head=FISHING))
    _, notice = spanish(ship, notice=True)
    _, text = spanish(ship, drafts=[4, 5])
    assert "|Summary|" in notice and not english_of_carenas(notice + text, ship)
    assert all(f"|{words}|" in text for words in ("Ballast", "lastre", "Summary", "Resumen", "pesquero"))


def test_failures_are_printed_in_spanish_and_returned_in_english(tmp_path, spanish):
    cases = room("Hold", x=[10, 90], permeability=1) + '[[damage_cases]]\nname = "Big"\nrooms = ["Hold"]\n'
    head = 'type = "cargo"\n' + HEAD.replace("format = 1", "format = 2")
    ship = carena.load_ship(write_ship(tmp_path, cases + condition(kg=9.1), head=head))
    result, text = spanish(ship, drafts=[5])
    assert result.failures[0].startswith("A: DOES NOT COMPLY; not met: ") and "A, Big: FAILED" in result.failures
    assert "|A: NO CUMPLE; no se satisface: " in text and "|A, Big: NO CUMPLE|" in text
    assert "|Casos de avería: NO CUMPLE|Punto abierto: " in text  # Without the ids that its report lists.
    assert "|NO CUMPLE, o no se ha podido demostrar que cumpla: véase la primera página|" in text
    assert not english_of_carenas(text, ship) and str(tmp_path) not in text


@pytest.mark.parametrize("kind", [ShipType, Kind, Use, ConnectionSection.model_fields["kind"].annotation, RULE_SETS])
def test_each_value_of_a_ship_file_has_words(kind):
    for value in get_args(kind) or kind:
        assert isinstance(plain(value), Message) and plain(value) == value.replace("_", " ")
