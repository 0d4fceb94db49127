"""A file's errors come in one run, a cause to a line, and none that only follows from another."""

import re

import pytest
from pytest import approx

import carena
from tests.inclinings import box_drafts, box_test
from tests.ship_files import box_ship, condition, opening, room


def assert_causes(call, *patterns):
    with pytest.raises(carena.InputError) as caught:
        call()
    lines = str(caught.value).split("\n")
    assert len(lines) == len(patterns), lines
    assert all(any(re.search(pattern, line) for line in lines) for pattern in patterns), lines


def house(name, **keys):
    return room(name, **keys).replace("[[rooms]]", "[[superstructures]]")


CASES = {
    "keys and values": (
        'bilg = 1\nlod_line = 5\nbreadth = -2\ndeck_edge = -1\n[[rooms]]\nname = "A"\ncolour = 1\nx = [5, 0]\n',
        ["'bilg'", "'lod_line'", "breadth: should be greater", "deck_edge: should be greater", "'colour'", "range"],
    ),
    "a misspelt key is not missed too": (
        '[[openings]]\nnmae = "V"\nat = [1, 2, 3]\n[[openings]]\nname = "W"\natt = [1, 2, 3]\n',
        ["'nmae'", "'att'"],
    ),
    "within a shape of several kinds": (room("A", minus="[{ xx = 1, y = [2, 1] }]"), ["'xx'", "y: a range"]),
    "frames that are wrong": ("[frames]\nspacing = -1\n" + room("A", x='["#1", "#5"]'), ["frames, spacing"]),
    "frames that are not there": (room("A", x='["#1", "#5"]') + room("B", x='["#5", "#9"]'), [r"no \[frames\]"]),
    "tables that are not there": (
        '[frames]\npositions = "f.csv"\n[lightship]\nweights = "w.csv"\n' + room("A", x='["#1", 5]', use='"viod"'),
        ["f.csv: No such", "w.csv: No such", "'viod'"],
    ),
    "geometry": (
        house("Poop", x=[0, 10], buoyant='"always"')
        + room("In the poop", within='"Poop"')
        + room("Wing", x=[0, 10], mirror="true")
        + room("Rest", x=[0, 10], minus='["Wing"]')
        + "".join(room(name, x=[x, x + 10]) for name, x in zip("BCDE", (20, 29, 50, 59), strict=True))
        + opening("Vent", (5, 5, 11), 'room = "Wing P"')
        + opening("Far", (5000, 0, 0))
        + "".join(opening(name, (5, 5, 11), 'room = "Hold"') for name in ("One", "Two"))
        + '[[marks]]\nname = "M"\nx = 0\n' * 2,
        ["needs a top", "centreline", '"B" and "C"', '"D" and "E"', '"Far"', "One.*Two.*no room 'Hold'", "marks: two"],
    ),
}


@pytest.mark.parametrize(("text", "patterns"), CASES.values(), ids=list(CASES))
def test_a_ship_file(tmp_path, text, patterns):
    assert_causes(lambda: box_ship(tmp_path, text), *(f"ship.toml: .*{pattern}" for pattern in patterns))


def test_the_rows_of_several_tables(tmp_path):
    (tmp_path / "r.csv").write_text("name,x min,z max (yards),permeability\nA,0,1,0.9\nB,0,2,0.9\nC,10,,95\n")
    (tmp_path / "w.csv").write_text("name,mass,x,y,z\nA,heavy,1,0,high\nB,1,1,0,1\nC,?,1,0,1\n")
    text = 'bilg = 1\n[[rooms]]\ntable = "r.csv"\n[[conditions]]\nname = "A"\nweights = "w.csv"\n'
    assert_causes(lambda: box_ship(tmp_path, text), "yards", "row 4.*permeability", "heavy", "high", r"'\?'", "bilg")


def test_a_great_many_are_counted(tmp_path):
    (tmp_path / "w.csv").write_text("name,mass,x,y,z\n" + "A,heavy,1,0,1\n" * 70)
    text = 'bilg = 1\n[[conditions]]\nname = "A"\nweights = "w.csv"\n'
    assert_causes(lambda: box_ship(tmp_path, text), *["heavy"] * 50, "and 21 more$")


def test_a_file_of_readings(tmp_path):
    ship = box_ship(tmp_path, "")
    devices = [{"name": "Fore", "lenght": 5}, {"name": "Aft", "length": -6}]
    readings = box_test(density=1025, tanks="none.csv") | {"devices": devices, "shifts": "shifts.csv"}
    assert_causes(lambda: carena.incline(ship, readings), "'lenght'", '"Aft", length', "density", "none.csv")
    readings = box_test(
        drafts=[*box_drafts(), {"mark": "Stem", "draft": 5}, {"x": 20, "draft": 5000}],
        tanks=[{"room": "Peak", "fill": 1}],
        weights_on=[{"name": "Boat", "mass": 1, "at": [50000, 0, 12]}],
    )
    readings["shifts"][3]["readings"]["Mid"] = readings["shifts"][4]["readings"]["Mid"] = 0.1
    missed_twice = "shifts .* and shifts .*'Mid'"
    assert_causes(lambda: carena.incline(ship, readings), '"Stem"', "z = 5000", "'Peak'", '"Boat"', missed_twice)


def test_a_long_chain_of_rooms_that_each_lose_the_next(tmp_path):
    text = "".join(room(f"R{n}", x=[n / 4, (n + 1) / 4], minus=[f"R{n + 1}"] * (n < 299)) for n in range(300))
    assert [room.volume for room in box_ship(tmp_path, text + condition()).rooms.values()] == approx([50] * 300)
