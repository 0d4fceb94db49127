"""A validation as people read it: in Spanish, and with no key but those that they must type."""

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

from tests.carena.tables.booklets import box_row, planted, write
from tests.shapes import ROOT
from tests.spanish import english_in

HULL = ("--hull", ROOT / "tests/cases/box-100x20x10.stl")
DRAFTS = np.arange(2.0, 8.5)


def slipped(key, factor):
    rows = planted(box_row, DRAFTS)
    rows[3][key] *= factor
    return rows


@pytest.mark.parametrize(
    ("rows", "options", "expected"),
    [
        (planted(box_row, DRAFTS), (), "VALIDACIÓN SUPERADA: las tablas por sí solas no muestran ningún fallo"),
        (slipped("kmt", 10), (), "vale 91.667 m, y los valores vecinos sugieren cerca de"),
        (slipped("displacement", 0.1), HULL, "NO SUPERADA: valores fuera de tolerancia: 1 de 56"),
        (slipped("draft", 0.8), (), "duplicado: tabla.csv: La fila de calado 4 m aparece 2 veces"),
        (planted(box_row, DRAFTS, density=1), HULL, "Las cifras corresponden a agua de 1.0000 t/m³, no de 1.025."),
        (planted(box_row, DRAFTS, keel=0.2), HULL, "Calados medidos desde 0.200 m bajo la línea de base"),
        (planted(box_row, DRAFTS, origin=50), HULL, "desde el centro del buque (x = 50.000 m), positivas hacia proa"),
    ],
)
def test_the_report(carena_cli, tmp_path, rows, options, expected):
    result = carena_cli("validate", write(tmp_path / "tabla.csv", rows), *options, "--lang", "es")
    assert expected in " ".join(result.out.split()) and not english_in(result.out) and not result.errors


def test_a_workbook_has_words_where_csv_has_keys(carena_cli, tmp_path):
    command = "validate", write(tmp_path / "table.csv", slipped("vcb", 2)), *HULL
    assert carena_cli(*command, "--format", "csv").out.split("\n")[1].startswith("vcb,5.0,")
    assert carena_cli(*command, "-o", tmp_path / "marked.xlsx").status == 1
    book = CalamineWorkbook.from_path(tmp_path / "marked.xlsx")
    assert book.get_sheet_by_name("All cells").to_python()[1][:2] == ["KB", 5.0]
    assert book.sheet_names[-3:] == ["All cells", "table.csv", "Assumptions"]
