"""An inclining test as people read it: in Spanish, and with no key or id."""

import pytest

import carena
from carena.show.formats.kinds import text_of
from carena.show.reports.inclining import inclining_report
from carena.show.translation import Translator
from tests.inclinings import DEVICES, STANDARD, box_drafts, box_test
from tests.ship_files import box_ship
from tests.spanish import english_in, in_spanish

OTHERS = [{"name": "Tubo", "kind": "u_tube", "length": 15}, {"name": "Nivel", "kind": "inclinometer"}]
SURVEY = {"density": 1.025, "draft": 5, "trim": 0, "survey": "sister", "reference": {"mass": 9000, "at": [50, 0, 7]}}
START = {"readings": {"Fore": 0, "Aft": 0}}


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    return box_ship(tmp_path_factory.mktemp("ship"), "")


def shown(ship, readings, lang):
    say = Translator(lang)
    text = text_of(inclining_report(carena.incline(ship, readings)), "table", say)
    assert not say.untranslated
    return " ".join(text.split())


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        (box_test(devices=[*DEVICES, *OTHERS]), "Tubo tubo en U 15.000"),
        (box_test(drafts=box_drafts(sag=-0.06)), "0.060 m de quebranto"),
        (box_test(heels=0.5 * STANDARD), "No se cumple: Escora a estribor; Escora a babor;"),
        (box_test(density=1.25), "Una densidad de 1.25 t/m³ no es la de ningún puerto. Compruebe"),
        (SURVEY, "NO MEDIDO: es el del buque en rosca de referencia"),
    ],
)
def test_the_report(ship, readings, expected):
    text = shown(ship, readings, "es")
    assert expected in text and not english_in(text)


def test_people_get_words_where_programs_get_keys(ship):
    readings = box_test(heels=0.5 * STANDARD, devices=[*DEVICES, *OTHERS])
    text, data = shown(ship, readings, "en"), inclining_report(carena.incline(ship, readings)).data
    assert "Tubo U-tube" in text and "Failed: Heel to starboard; Heel to port;" in text
    assert not [one["id"] for one in data["criteria"] if "_" in one["id"] and one["id"] in text]
    assert [one["kind"] for one in data["devices"]] == ["pendulum", "pendulum", "u_tube", "inclinometer"]


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"drafts": box_drafts(draft=500)}, "esto sitúa el agua en z = 500, fuera del casco (de 0 a 10)"),
        ({"freeboards": [{"x": 50, "freeboard": 5}]}, "un francobordo necesita side"),
        ({"shifts": [START, {"moment": 400, "readings": {"Fore": 9, "Aft": 0.1}}]}, "una escora de 61°; indique"),
        ({"shifts": [START, START | {"weight": "A", "distance": 30}]}, 'shifts "1": esto deja A fuera de la borda'),
        ({"shifts": [START, START | {"weight": "B", "distance": 3}]}, "test_weights no tiene 'B'"),
    ],
)
def test_errors(ship, more, expected):
    with pytest.raises(carena.InputError) as caught:
        carena.incline(ship, box_test(**more))
    assert expected in in_spanish(str(caught.value))
