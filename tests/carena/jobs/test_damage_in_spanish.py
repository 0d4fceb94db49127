"""The words of a flooding, which are put together from several parts, keep their marks all the way to a result."""

import pytest

import carena
from tests.carena.jobs.test_flooding import CARGO, FAR_WING, MIDDLE, PASSENGER, PEOPLE, WING
from tests.carena.jobs.test_index import PLAIN, subdivision
from tests.ship_files import box_ship, condition, opening, room
from tests.spanish import in_spanish

JOINED = PEOPLE + WING + FAR_WING + '[[connections]]\nbetween = ["Wing", "Far wing"]\n'


@pytest.mark.parametrize(
    ("text", "rules", "expected"),
    [
        (MIDDLE + opening("V", (65, -10, 7)), "solas", 'en una gama de 6.0°, limitada por "V".'),
        (room("Hold", x=[20, 80], permeability=1), "solas", "Final: el buque se hunde."),
        (room("Hold", x=[20, 80], permeability=1), "icll", "El buque se hunde."),
    ],
)
def test_why_a_case_fails(tmp_path, text, rules, expected):
    (case,) = carena.damage(box_ship(tmp_path, text + condition(), head=CARGO), flood=["Hold"], rules=rules).cases
    assert in_spanish(case.criteria[0].note).endswith(expected)


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ('kind = "non_watertight"\n', "tras la etapa 1, con el 33% del agua"),
        ('kind = "cross_flooding"\narea = 0.02\nk = 3\nat = [45, 0, 1]\n', "inundación compensatoria, a los 60 s"),
    ],
)
def test_the_names_of_stages(tmp_path, way, expected):
    (case,) = carena.damage(box_ship(tmp_path, JOINED + way + condition(kg=5), head=PASSENGER), flood=["Wing"]).cases
    assert expected in [in_spanish(stage.name) for stage in case.stages[:-1]]


def test_the_verdicts_notes_and_open_points_of_an_index(tmp_path):
    extra = "persons = 50\npassengers = 10\nterminals = [5, 90]\nbreadth = 22\nzones = [50, 130]"
    text = subdivision(extra=extra) + PLAIN.replace("0.95", "0.9", 1)
    index = carena.subdivision_index(box_ship(tmp_path, text, head=PASSENGER))
    words = [one.description for one in index.criteria] + [one.note for one in index.criteria if one.note]
    spanish = [in_spanish(one) for one in (*words, *index.notes, *(point.message for point in index.open_points))]
    assert "Índice parcial, calado máximo" in spanish
    assert any(one.startswith('El espacio "Z1" tiene una permeabilidad de 0.9, inferior al 0.95') for one in spanish)
