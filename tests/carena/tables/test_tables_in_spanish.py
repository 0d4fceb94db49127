"""What the readers of tables say in Spanish, and that the Spanish which they suggest is read."""

import pytest

from carena.tables.booklet import read_booklet_tables
from carena.tables.booklet.trims import given_trims
from carena.tables.offsets import read_offsets
from hullgeom.errors import InputError
from hullgeom.loft import volume_within
from tests.pdf_pages import Canvas, write_pdf
from tests.spanish import in_spanish

HYDROSTATICS = "draft,displacement,kmt\n1,2050,33.8\n2,4100,17.7\n3,6150,12.6\n"
NUMBERED = "Sección,LA 0 m,LA 1 m,LA 2 m\n0,3,3,3\n1,3,3,3\n2,3,3,3\n"


@pytest.fixture
def csv(tmp_path):
    def write(text):
        path = tmp_path / "table.csv"
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.mark.parametrize(
    ("read", "text", "spanish"),
    [
        (read_booklet_tables, HYDROSTATICS.replace("4100", "41O0"), "línea 3, columna 2: '41O0' no es un número"),
        (
            read_booklet_tables,
            HYDROSTATICS + "4,8200,10\n,,9.5\n",
            "falta a su lado un valor de calado o desplazamiento",
        ),
        (read_booklet_tables, "D,Xq\n1,2\n2,3\n3,4\n", "columnas 'D' (D puede ser el calado, el puntal o el"),
        (read_offsets, NUMBERED, "inicia secciones que solo parecen estar numeradas, de 0 a 2; añada sus posiciones"),
        (read_offsets, "x,z=0,z=1,keel,keel height\n0,1,1,0,0\n9,1,1,0,0\n", "es una segunda altura de quilla"),
        (read_offsets, "x (m),y (mm),z\n0,0,0\n9,1,1\n", "usa a la vez m y mm, y no da unidad para alturas"),
    ],
)
def test_an_error_is_spanish_throughout(csv, read, text, spanish):
    with pytest.raises(InputError) as raised:
        read(csv(text))
    assert spanish in in_spanish(str(raised.value))


def test_what_is_not_applied_is_quoted_as_it_was_written(csv):
    (qualifier,) = read_booklet_tables(csv("Agua dulce\n" + HYDROSTATICS)).qualifiers
    assert in_spanish(qualifier.words) == "no se aplica el tipo de agua que figura en 'Agua dulce'"


def test_a_remark_names_the_heel_and_the_guess(csv):
    read = read_booklet_tables(csv("displacement,10,20,30\n2050,1.1,2.1,3.1\n4100,1.2,2.2,3.2\n"))
    remark = "con escora 10; se toma por KN, pues ningún título la nombra; no se indica unidad"
    assert in_spanish(read.columns[1].remark) == remark


def test_a_scan_is_named_by_its_pages(tmp_path):
    pytest.importorskip("pdfplumber")
    table = Canvas().rows(200, [line.split(",") for line in HYDROSTATICS.split()])
    read = read_booklet_tables(write_pdf(tmp_path / "booklet.pdf", table, Canvas().picture(), Canvas().picture()))
    assert list(map(in_spanish, read.unread)) == ["páginas 2-3: una imagen escaneada, sin capa de texto"]
    assert in_spanish(read.tables[0].place("kmt", 0).words) == "página 1, línea 2, columna 3"


def test_the_suggested_spacings_place_a_box(csv):
    notes = "Separación de secciones 2.5 m\nSeparación de líneas de agua 0.5 m\n"
    box = read_offsets(csv(notes + NUMBERED.replace(" m", "")))
    assert volume_within(box.mesh) == pytest.approx(5 * 6 * 1)
    assert "las líneas de agua se sitúan multiplicando su número por 0.5 m" in map(in_spanish, box.notes)


def test_the_suggested_headings_give_a_keel_and_a_deck(csv):
    header = "x (m),LA 1 m,LA 2 m,altura de quilla,altura de cubierta,semimanga de cubierta\n"
    prism = read_offsets(csv(header + "0,3,3,0,4,3\n20,3,3,0,4,3\n"))
    assert volume_within(prism.mesh) == pytest.approx(20 * (6 * 1 / 2 + 6 * 3))


@pytest.mark.parametrize("title", ["asiento = -1.0 m", "1.0 m a popa"])
def test_the_suggested_titles_give_a_trim_by_the_stern(csv, title):
    assert set(read_booklet_tables(csv(f"{title}\n{HYDROSTATICS}")).tables[0]["trim"]) == {-1}
    assert given_trims({"KN": "1 m a popa"})["KN"].value == -1
