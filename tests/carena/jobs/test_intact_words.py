"""What the intact jobs say to people names no id, and comes whole into Spanish."""

from typing import get_args

import pytest

import carena
from criteria import MissingInputError, Particulars
from criteria.intact.own import Quantity
from hullgeom.errors import InputError
from tests.ship_data import sound_but
from tests.spanish import in_spanish

TANK = {"name": "T", "x": [45, 55], "y": [-2, 2], "z": [0, 2], "density": 1}
PIPES = {"name": "P", "kind": "pipes", "mass": 100, "x": [40, 60], "y": [-5, 5], "z": [10, 12]}
ALL = "conditions.0.weights.0"


@pytest.mark.parametrize(
    ("tank", "spanish"),
    [
        ({"fill": 2}, "se supera su capacidad: se piden 160 m³, y caben 80 m³; fill es una fracción, de 0 a 1"),
        ({"sounding": 3}, "se supera su capacidad: la sonda es de 3 m, y el tubo mide 2.000 m"),
        ({"ullage": 3}, "el vacío es de 3 m, y el tubo mide 2.000 m"),
    ],
)
def test_an_error_in_a_condition(tmp_path, tank, spanish):
    with pytest.raises(InputError) as error:
        sound_but(tmp_path, {"rooms": [TANK], "conditions.0.tanks": [{"room": "T", **tank}]})
    assert in_spanish(str(error.value)).endswith(f'conditions "A": tanks "T": {spanish}')


def test_the_weights_that_rules_add(tmp_path):
    changes = {"lightship": {"mass": 1, "at": [50, 0, 5]}, "conditions.0.deck_cargo": [PIPES]}
    weights = carena.stability(sound_but(tmp_path, changes), heels=[0]).weights
    assert [in_spanish(weights[place].name) for place in (0, -1)] == ["Buque en rosca", "Agua en P"]
    assert in_spanish(weights[-1].remark) == "10.0% del volumen neto, B 3.4.2.7.4"


def test_a_ship_that_is_lost(tmp_path):
    (verdict, *_) = carena.check(sound_but(tmp_path, {f"{ALL}.mass": 30000})).conditions[0].criteria
    assert (verdict.note, in_spanish(verdict.note)) == ("The ship sinks.", "El buque se hunde.")


def test_a_limit_says_what_it_allows_for_and_what_governs_it(tmp_path):
    found = carena.limits(sound_but(tmp_path, {f"{ALL}.at": [50, 0.01, 6.5]}), drafts=[5], rules="general")
    assert "Los límites tienen en cuenta un momento escorante permanente de 102.5 t·m a babor." in map(
        in_spanish, found.notes
    )
    assert in_spanish(found.rows[0].governing_words) == "GM, corregido por superficies libres"
    assert "governing_words" not in found.to_records()[0]


def test_the_alternative_names_what_was_not_met_by_its_description(tmp_path):
    """The vent goes under at 28°, so that the curve has nothing from 30° on."""
    ship = sound_but(tmp_path, {"openings.0.at": [15, 10, 10.3]})
    note = carena.check(ship, rules="supply").conditions[0].criteria[0].note
    assert "GZ at 30° or more (A 2.2.2)" in note and "_" not in note
    assert "GZ a 30° o más (A 2.2.2)" in in_spanish(note)


def test_a_users_criterion_with_no_description_gets_that_of_its_quantity(tmp_path):
    plain = [one for one in get_args(Quantity) if one not in ("gz", "area_ratio")]  # Those need more keys.
    entries = [{"id": f"my_{one}", "quantity": one, "at_least": 0} for one in plain]
    verdicts = carena.check(sound_but(tmp_path, {"criteria": entries}), rules="own")
    words = [in_spanish(one.description) for one in verdicts.conditions[0].criteria if one.id != "load_line"]
    assert len(set(words)) == 8 and words[3] == "Escora del GZ máximo"


def test_a_measurement_that_is_wanting_is_named_in_words():
    with pytest.raises(MissingInputError) as error:
        _ = Particulars().half_draft_breadth
    assert in_spanish(str(error.value)) == "un casco, para la manga a la mitad del calado"
