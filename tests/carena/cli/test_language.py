"""`--lang` changes the words, and nothing else."""

import re
from collections import Counter

import pytest
import typer
from python_calamine import CalamineWorkbook

import carena
from carena.cli import app
from tests.shapes import ROOT
from tests.ship_files import HEAD, condition, room, write_ship
from tests.spanish import english_in

COMMANDS = typer.main.get_command(app).commands


@pytest.fixture
def ship(tmp_path):
    """Her names are words of Carena's own. One condition fails."""
    text = room("Ballast", x=[40, 50], use='"void"') + condition(name="Summary") + condition(name="Draught", kg=9.1)
    return write_ship(tmp_path, text, head=f'type = "cargo"\n{HEAD}')


def figures(text):
    return Counter(re.findall(r"-?\d+(?:\.\d+)?", re.sub(r"(?<=\d),(?=\d{3}\b)", "", text.partition("\n")[2])))


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_every_command_has_its_help_in_spanish(command, carena_cli):
    page = carena_cli(*command.split(), "--help", "--lang", "es").out
    assert page.startswith("Uso: carena") and "--lang en|es" in page and english_in(page) == []
    assert carena_cli(*command.split(), "--help").out.startswith("Usage: carena")


@pytest.mark.parametrize(
    "command",
    ["inspect", "kn --drafts 5", "tanks", "gz --condition Draught", "check", "damage --flood Ballast"],
)
def test_figures_status_and_data_are_the_same(command, ship, carena_cli):
    name, *options = command.split()
    english, spanish = (carena_cli(name, ship, *options, "--lang", lang) for lang in ("en", "es"))
    assert english.status == spanish.status != 2 and english_in(spanish.out) == [] != english_in(english.out)
    assert figures(english.out).keys() == figures(spanish.out).keys()
    for kind in ("json", "csv"):
        english, spanish = (carena_cli(name, ship, *options, "--format", kind, "--lang", lang) for lang in ("en", "es"))
        assert english.out == spanish.out and english_in(" ".join(spanish.errors)) == []


def test_a_failure_is_a_failure_in_every_format(ship, tmp_path, carena_cli):
    book = tmp_path / "a.xlsx"
    assert carena_cli("check", ship, "--lang=es", "-o", book).status == 1
    sheets = CalamineWorkbook.from_path(book)
    assert [(row[0], row[-1]) for row in sheets.get_sheet_by_name("Resumen").to_python()[1:]] == [
        ("Summary", "cumple"),
        ("Draught", "NO CUMPLE"),
    ]
    report = carena.report(carena.check(ship), lang="es")
    titles = [panel.get_title() + panel.get_title("left") for panel in report.figure().axes]
    for shown in (str(report), report._repr_html_(), " ".join(titles)):
        assert "Draught: NO CUMPLE" in shown and "Summary: cumple" in shown


@pytest.mark.parametrize(
    ("line", "error"),
    [
        ("kn box.stl --drafts 1:2", "--drafts: un intervalo es inicio:fin:paso, no '1:2'"),
        ("limits ship.toml", "falta --drafts; véase --help"),
        ("kn box.stl --densty 1", "no existe la opción --densty; véase --density"),
        ("kn box.stl --density x", "--density: este valor no puede usarse"),
    ],
)
def test_an_error_in_the_language_of_the_environment(line, error, carena_cli, monkeypatch):
    monkeypatch.chdir(ROOT / "meshes")
    monkeypatch.setenv("CARENA_LANG", "es")
    result = carena_cli(*line.split())
    assert result.status == 2 and len(result.errors) == 1 and result.errors[0].startswith(f"carena: {error}")
    assert error not in " ".join(carena_cli(*line.split(), "--lang", "en").errors)


def test_a_language_that_there_is_not(ship, carena_cli):
    result = carena_cli("check", ship, "--lang", "fr")
    assert (result.status, result.errors) == (2, ["carena: the language must be en or es, not 'fr'"])
    with pytest.raises(carena.InputError, match="en or es"):
        carena.report(carena.load_ship(ship), lang="fr")
