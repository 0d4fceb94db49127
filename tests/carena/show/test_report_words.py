"""People get words, in their language; programs get keys, in any."""

import re
from typing import get_args

import pytest

import carena
from carena.show.formats.chart import as_figure
from carena.show.reports import words
from carena.show.reports.check import check_report
from carena.show.reports.common import grouped
from carena.show.reports.limits import limits_report
from carena.show.translation import Translator
from hydro.compartments.room import Contents, Use
from tests.shapes import ROOT
from tests.ship_files import HEAD, box_ship, condition, room, write_ship
from tests.spanish import english_in

CARGO = HEAD.replace("format = 1", 'format = 1\ntype = "cargo"')
# The user's names here are also words that Carena translates.
BODY = room("ballast", x=[0, 10], use='"liquid"', contents='"fresh_water"') + condition(name="port", tcg=0.1)


def test_every_use_content_and_repair_has_its_word():
    assert (set(words.USES), set(words.CONTENTS)) == (set(get_args(Use)), set(get_args(Contents)))
    manual = (ROOT / "docs" / "repair.md").read_text(encoding="utf-8")
    listed = manual.partition("| Kind | Defect")[2].partition("\n\n")[0]
    kinds = {kind for line in listed.split("\n")[2:] for kind in re.findall(r"\w+", line.split("|")[1])}
    assert set(words.REPAIRS) == kinds | {"gap"}


def test_thousands_are_not_parted_by_what_spanish_reads_as_a_decimal_comma():
    assert (grouped(12345.678, 2), Translator("es")(grouped(12345.678, 2))) == ("12,345.68", "12345.68")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("inspect box.stl", ["encierra 20000.0 m³", "x de 0.000 a 100.000 m"]),
        ("hydrostatics box.stl --displacements 1e5", ["Asiento a nivel", "se hunde (1 de los resultados)"]),
        ("kn box.stl --drafts 5 --heels 10 --trims=-1", ["KN partiendo de 1.000 m apopante"]),
        ("gz ship.toml --heels 0,10", ["Condición port", "Banda más desfavorable babor", "° a babor"]),
        ("tanks ship.toml", ["ballast líquidos agua dulce", "agua dulce: ", "18000.0 m³ del casco"]),
        ("check ship.toml --rules passenger", ["port: EVALUACIÓN INCOMPLETA", "no se ha evaluado; se necesita"]),
        ("damage ship.toml --flood ballast", ["Estabilidad con avería", "port", "resuelto"]),
    ],
)
def test_a_report_in_spanish_keeps_only_the_users_names(tmp_path, monkeypatch, carena_cli, command, expected):
    monkeypatch.chdir(tmp_path)
    write_ship(tmp_path, BODY, head=CARGO)
    text = " ".join(carena_cli(*command.split(), "--lang", "es").out.split())
    assert [phrase for phrase in expected if phrase not in text] == []
    assert not english_in(text)
    assert carena_cli(*command.split(), "--format", "csv", "--lang", "es").out == (
        carena_cli(*command.split(), "--format", "csv").out
    )


def test_a_limit_names_its_criterion_in_words_for_people_and_by_id_for_programs(tmp_path):
    limits = carena.limits(box_ship(tmp_path, condition()), drafts=[5], rules=["general"])
    (row,), report = limits.rows, limits_report(limits)
    assert report.tables[0].rows[0]["governed_by"] == row.governing_words != row.governed_by
    assert report.records.rows[0]["governed_by"] == report.data["rows"][0]["governed_by"] == row.governed_by
    (legend,) = as_figure(report.draw).legends
    assert [text.get_text() for text in legend.get_texts()] == ["even keel", row.governing_words]
    spanish = as_figure(report.draw, Translator("es"))
    heading = spanish.get_suptitle()
    assert heading.startswith("KG máximo y GM mínimo") and not english_in(heading)
    assert max(map(len, heading.split("\n"))) <= 13 * spanish.get_figwidth()


def test_a_notice_names_a_criterion_by_its_description(tmp_path):
    check = carena.check(box_ship(tmp_path, condition()), rules=["passenger"])
    assert "Heel in a turn was not assessed: it needs [rules] speed_knots." in str(carena.report(check))


def test_the_hydrostatic_curves_leave_out_a_displacement_that_sinks():
    table = carena.hydrostatics(carena.load_hull(ROOT / "meshes" / "box.stl"), displacements=[8200, 1e5])
    assert carena.report(table).figure().axes[0].lines[0].get_xydata().tolist() == [pytest.approx([8200, 4])]


def test_a_long_title_keeps_its_verdict_on_one_line(tmp_path):
    name = "salida a plena carga con cubertada de madera"
    check = carena.check(box_ship(tmp_path, condition(name=name), head=CARGO.replace("format = 1", "format = 2")))
    figure = as_figure(check_report(check).draw, Translator("es"))
    assert figure.axes[0].get_title() == f"{name}:\nNO SE HA DEMOSTRADO QUE CUMPLA"
