"""The errors, notes and points of a ship file keep their marks, however they are gathered and carried."""

import copy

import pytest
from pydantic import ValidationError

import carena
from carena.jobs.incline.schema import Readings
from carena.ship.errors import Errors
from carena.ship.schema.remarks import TableRemark
from carena.ship.schema.ship import ShipFile
from carena.ship.validating import Origins, validate
from hullgeom.messages import lines_in
from tests.ship_files import box_ship, opening, room
from tests.spanish import in_spanish

LISTED = '[[conditions]]\nname = "A"\nweights = "w.csv"\n'
COLUMNS = "name,mass,x,y,z\n"


@pytest.mark.parametrize(
    ("text", "table", "expected"),
    [
        ("bilg = 1", "", "hull: clave desconocida 'bilg'; ¿quería decir 'bilge'?"),
        ("breadth = 1,5", "", "; los decimales llevan punto"),
        ("[[rooms]]\nx = [5, 0]", "", "rooms n.º 1, x: un intervalo va de menor a mayor, no de 5 a 0"),
        (room("A\\nB", use='"viod"'), "", "rooms \"A B\", use: no se conoce 'viod'; ¿quería decir 'void'?"),
        (room("A", x=[0, 20]) + room("B", x=[19, 30]), "", '"A" y "B" se solapan en 200 m³'),
        (
            "".join(opening(name, (5, 5, 11), 'room = "Q"') for name in "ABCDEF"),
            "",
            'openings "D" y openings "E" y otros: no existe el espacio \'Q\'; no hay ninguna opción',
        ),
        (LISTED, COLUMNS + "A,1,1,0,1\n,2,1,0,1\n", "weights n.º 2 (w.csv, fila 3): falta name"),
        (
            LISTED,
            COLUMNS + "A,1,1,,1\n" * 52,
            "no indica el TCG; escriba 0 para crujía\n{path}: weights: w.csv: y 2 más",
        ),
        (LISTED, "name,mass,x,z,Q\nA,1,1,1,1\n", "la fila 1 no tiene columna para y (TCG); no se entienden estos"),
    ],
)
def test_an_error(tmp_path, text, table, expected):
    (tmp_path / "w.csv").write_text(table)
    with pytest.raises(carena.InputError) as caught:
        box_ship(tmp_path, text)
    assert expected.format(path=tmp_path / "ship.toml") in in_spanish(str(caught.value))


@pytest.mark.parametrize(
    ("model", "keys"),
    [
        (ShipFile, {"format": 3, "name": "", "hull": 1, "rooms": 1, "accept": 1}),
        (ShipFile, {"format": 10**400, "name": "n" * 201, "accept": {"a": 1, "b": "\ud800"}}),
        (ShipFile, {"hull": {"scale": 0, "keel_area": -1, "length": 2e9, "depth": "a", "breadth": float("inf")}}),
        (ShipFile, {"rooms": [{"structure": 0.5, "outside_hull": 1, "x": 1, "y": [1, 2, 3], "plan": []}]}),
        (ShipFile, {"rules": {"passengers": 1.5, "passenger_mass": 0.07, "sets": []}}),
        (TableRemark, {"datum_x": "a"}),
        (Readings, {"density": [], "devices": [{"name": "A", "length": 1}] * 21}),
    ],
)
def test_each_of_pydantics_errors_has_words_of_ours(model, keys):
    with pytest.raises(ValidationError) as theirs:
        model.model_validate(keys)
    with pytest.raises(carena.InputError) as ours:
        validate(model, keys, Origins({}, ()), Errors())
    lines = lines_in(str(ours.value))
    assert len({in_spanish(line) for line in lines}) == theirs.value.error_count()
    for limit in (error["msg"] for error in theirs.value.errors() if "_than" in error["type"]):
        assert limit.removeprefix("Input") in str(ours.value)


def test_what_a_table_raised_keeps_its_marks_in_a_ships_data(tmp_path):
    (tmp_path / "w.csv").write_text("name,mass,LCG (m aft of midships),y,z\nA,10,1,0,1\nB,5,0,0,0\nTotal,20,,,\n")
    ship = box_ship(tmp_path, LISTED)
    for other in (ship, carena.make_ship(copy.deepcopy(dict(ship.to_dict())))):
        (point,) = (one for one in other.open_points if one.id == "total_disagrees")
        assert in_spanish(point.message).startswith(
            "En w.csv, el total de la fila 4 es 20, pero las filas leídas suman"
        )
        assert [in_spanish(note).partition("' ")[2] for note in other.notes] == [
            "se lee desde la sección maestra, en x = 50 m.",
            "se lee como positiva a popa.",
        ]
