"""What `[damage]` takes, and the slips that would give a ship too few damages."""

import json

import pytest

import carena
from carena.jobs.damage.generating import STANDARDS, filed_standards, required_standard
from carena.jobs.samples import schema_text
from carena.ship.points.ids import IDS
from criteria.damage.generated import damages
from hullgeom.errors import InputError
from hydro.flooding import reach
from tests.damage_twin import barge, generated
from tests.raised import ids_of
from tests.shapes import ROOT
from tests.spanish import in_spanish


def ship_of(length=160, changed=None, **keys):
    """It displaces 123 t to each metre of its length."""
    walls = [0, 0.05, 0.2, 0.4, 0.7, 0.85, 1]
    rooms = [{"name": f"R{n}", "x": [length * walls[n], length * walls[n + 1]], "use": "stores"} for n in range(6)]
    for number, change in ({1: {"use": "machinery"}} | (changed or {})).items():
        rooms[number] |= change
    return barge(rooms, length, **({"lightship": {"mass": 4000, "at": [length / 2, 0, 5]}} | keys))


def loaded(mass, **keys):
    return [{"name": "Full", "weights": [{"name": "Cargo", "mass": mass, "at": [80, 0, 4]}], **keys}]


SLIPS = [
    ("marpol", {}, None),
    ("marpol", {"hull": {"load_line": None}, "conditions": loaded(12_000)}, "no_summer_waterline"),
    ("marpol", {"conditions": loaded(16_500)}, None),
    ("marpol", {"conditions": loaded(17_000)}, "load_line_disagrees"),
    # The hull's own length is 160 m; 155 m brings no other damages, and 150 m does.
    ("marpol", {"hull": {"length": 155}}, None),
    ("marpol", {"hull": {"length": 150}}, "length_disagrees"),
    ("marpol", {"length": 150.4, "hull": {"length": 150}}, "length_disagrees"),
    ("marpol", {"length": 149.5, "hull": {"length": None}}, "length_in_doubt"),
    ("marpol", {"length": 149, "hull": {"length": None}}, None),
    ("marpol", {"length": 154, "hull": {"length": None, "ap": None}}, "length_in_doubt"),
    ("marpol", {"length": 150}, None),
    ("marpol", {"hull": {"breadth": 19.7}}, None),
    ("marpol", {"hull": {"breadth": 19.7}, "changed": {3: {"y": [-6.03, 6.03], "z": [2, 10]}}}, "breadth_disagrees"),
    # At 200 m the displacement is 24,600 t.
    ("marpol", {"length": 200, "lightship": {"mass": 4700, "at": [100, 0, 5]}}, "deadweight_in_doubt"),
    ("marpol", {"length": 200, "lightship": {"mass": 4900, "at": [100, 0, 5]}}, None),
    ("marpol", {"length": 200, "damage": {"deadweight": 19_900}}, "deadweight_in_doubt"),
    ("marpol", {"length": 200, "damage": {"deadweight": 20_000}}, None),
    ("marpol", {"length": 260, "lightship": None, "damage": {"deadweight": 26}}, "deadweight_in_doubt"),
    ("marpol", {"changed": {2: {"use": "machinery"}}, "length": 140}, "machinery_space_in_doubt"),
    ("marpol", {"changed": {2: {"use": "machinery"}}, "damage": {"machinery_space": "R1"}}, None),
    ("marpol", {"changed": {0: {"use": "machinery", "z": [7, 10]}, 1: {"use": None}}}, "machinery_space_in_doubt"),
    ("marpol", {"damage": {"machinery_space": "R0"}}, "machinery_space_in_doubt"),
    (
        "marpol",
        {"changed": {2: {"use": "machinery"}}, "damage": {"machinery_space": ["R1", "R2"]}},
        "machinery_space_in_doubt",
    ),
    (
        "marpol",
        {"conditions": loaded(100, tanks=[{"room": "R1", "fill": 0.5, "density": 0.9}])},
        "machinery_space_in_doubt",
    ),
    ("ibc-2", {"damage": {"machinery_space": "R0"}}, None),
    ("marpol", {"type": "cargo"}, "standard_disagrees"),
    ("marpol", {"type": None}, "standard_disagrees"),
    ("osv", {"length": 90}, "standard_disagrees"),
    ("osv", {"length": 100, "type": "supply"}, None),
    ("osv", {"length": 101, "type": "supply"}, "standard_disagrees"),
    (
        "osv",
        {"length": 79.8, "type": "supply", "hull": {"length": None}, "changed": {3: {"y": [-9.1, 9.1]}}},
        "length_in_doubt",
    ),
    ("igc-2pg", {}, "standard_disagrees"),
    ("icll", {"type": "cargo", "damage": {"freeboard": "A"}}, "standard_disagrees"),
    ("icll", {"type": "cargo", "length": 100, "damage": {"freeboard": "B-60"}}, "standard_disagrees"),
    ("icll", {"type": "cargo", "damage": {"freeboard": "B-60"}}, None),
    ("marpol", {"damage": {"freeboard": "A"}}, "unused_key"),
    ("marpol", {"damage": {"generate": "icll", "freeboard": "A"}}, None),
]


@pytest.mark.parametrize(("rules", "keys", "expected"), SLIPS)
def test_a_slip_is_an_open_point(rules, keys, expected):
    found, _ = generated(ship_of(**keys), rules)
    assert ids_of(found.open_points, IDS) == {expected} - {None}


@pytest.mark.parametrize("rules", STANDARDS)
def test_each_standard_says_what_it_rests_on_in_both_languages(rules):
    found, _ = generated(ship_of(140, {3: {"z": [0, 8]}}), rules)
    assert "140.00 m" in found.basis and bool(found.provisional) == rules.startswith("igc")
    for words in (found.basis, *found.notes, *found.provisional):
        in_spanish(words)


def test_a_key_that_no_filed_standard_reads_holds_back_the_limits():
    assert ids_of(ship_of(damage={"generate": "marpol", "igc_edition": 1983}).points_for("limits"), {"unused_key"})
    assert not ids_of(ship_of(damage={"generate": "igc-1g", "igc_edition": 1983}).open_points, {"unused_key"})


@pytest.mark.parametrize(
    ("rules", "keys", "words"),
    [
        ("marpl", {}, "did you mean 'marpol'"),
        ("marpol", {"hull": {"load_line": None}}, "give .hull. load_line"),
        ("marpol", {"hull": {"load_line": 6000}}, "not between the keel and the deck"),
        ("marpol", {"damage": {"machinery_space": "R11"}}, "machinery_space: there is no room 'R11'"),
        ("marpol", {"damage": {"generate": "ibc2"}}, "generate.*ibc-2"),
        ("marpol", {"damage": {"deadweight": -1}}, "deadweight"),
    ],
)
def test_bad_input_is_an_error(rules, keys, words):
    with pytest.raises(InputError, match=words):
        generated(ship_of(**keys), rules)


@pytest.mark.parametrize(("module", "limit"), [(damages, "MOST_DAMAGES"), (reach, "MOST_ENTRIES")])
def test_too_many_are_refused(module, limit, monkeypatch):
    monkeypatch.setattr(module, limit, 5)
    with pytest.raises(InputError, match=r"limit|too many"):
        generated(ship_of(), "marpol")


@pytest.mark.parametrize("format_", [1, 2])
@pytest.mark.parametrize(
    ("generate", "filed"), [("marpol", ("marpol",)), (["icll", "marpol", "icll"], ("icll", "marpol"))]
)
def test_the_table_survives_saving(format_, generate, filed, tmp_path):
    table = {"generate": generate, "deadweight": 15_000, "machinery_space": "R1"}
    ship = carena.load_ship(carena.make_ship(ship_of(format=format_, damage=table).to_dict()).save(tmp_path / "a.toml"))
    assert (filed_standards(ship), ship.to_dict()["damage"]) == (filed, table)


def test_editors_are_told_that_a_name_or_a_list_will_do():
    one, listed = json.loads(schema_text())["$defs"]["DamageSection"]["properties"]["generate"]["anyOf"]
    assert tuple(one["enum"]) == STANDARDS and listed["items"] == one


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({}, "MARPOL"),
        ({"damage": {"generate": "icll"}}, "MARPOL"),
        ({"damage": {"generate": "igc-2g"}}, None),
        ({"type": "supply", "length": 70}, "supply"),
        ({"type": "supply", "length": 70, "damage": {"generate": "osv"}}, None),
        ({"type": "supply", "length": 110}, None),
        ({"type": "cargo"}, None),
    ],
)
def test_the_standard_that_a_type_requires(keys, expected):
    words = required_standard(ship_of(**keys))
    assert words is None if expected is None else expected in words


def test_the_sample_tanker_is_raked_and_leaves_no_point_open():
    found, by_names = generated(carena.load_ship(ROOT / "meshes" / "tanker" / "ship.toml"), "marpol")
    # 0.4 L from the forward perpendicular is x = 105 m, in the fourth pair of tanks.
    longest = {"Fore peak", *(f"Ballast {number} {side}" for number in range(1, 5) for side in "PS")}
    assert by_names[frozenset(longest)].kind == "raking" and not found.open_points
    assert set().union(*(names for names, one in by_names.items() if one.kind == "raking")) == longest
    assert not any({"Engine room", "Bunker cofferdam"} <= names for names in by_names)
