"""Each slip raises its point, which stops "complies" until it is accepted; and a sound ship raises none."""

import math
import re
import shutil

import numpy as np
import pytest

import carena
from carena.ship.points.ids import IDS
from hullgeom import Mesh
from tests.shapes import CASES, ROOT, barge, block, prism
from tests.ship_data import GONE, SOUND, changed, saved, sound_but
from tests.spanish import in_spanish

WEIGHT, CARGO = "conditions.0.weights.1", "conditions.0.deck_cargo"
TANK = {"name": "Tank", "x": [45, 55], "y": [-2, 2], "z": [0, 2]}
HOLD = {"name": "Hold", "x": [45, 55], "z": [2, 10]}
BOXES = {"name": "Boxes", "mass": 100, "x": [40, 60], "y": [-5, 5], "z": [10, 12]}
LOGS = BOXES | {"kind": "timber", "mass": 600, "x": [25, 92], "y": [-10, 10]}
CROWD = {"type": "passenger", "rules": {"speed_knots": 10, "passengers": 200, "passenger_vcg": 11}}
DECKS = {"rules.crowding_decks": [{"x": [30, 70], "y": [-9, 9], "z": 10}]}
FAST = {"type": "high_speed", "rules": {"wind_speed": 20, "crowding_moment": 0, "sets": ["high_speed_monohull"]}}
GRAIN = {"rooms": [HOLD], "conditions.0.grain": [{"room": "Hold", "stowage_factor": 1.4, "fill": 0.5}]}
SLIPS = [
    ("no_openings", {"openings": GONE}),
    ("no_openings", {"openings.0.kind": "weathertight"}),
    ("no_windage", {"windage": GONE}),
    ("no_windage", {"windage.profile": [[0, 0], [100, 0], [100, 10], [0, 10]]}),
    ("no_load_line", {"hull.load_line": GONE}),
    ("no_type", {"type": GONE, "rules.sets": ["general", "weather"]}),
    ("no_speed", FAST),
    ("no_ballast_tanks", {"type": "tanker"}),
    ("omitted_rules", {"rules.sets": ["general"]}),
    ("omitted_rules", {"rules.sets": ["general", "a562"]}),
    ("omitted_rules", {"type": "fishing", "rules.sets": ["fao"]}),
    ("omitted_rules", {"type": "tanker", "rooms": [TANK | {"contents": "ballast"}], "rules.in_port": True}),
    (
        "omitted_rules",
        {"rooms": [TANK | {"contents": "ballast"}], "conditions.0.rules": {"sets": ["tanker"], "in_port": True}},
    ),
    (
        "no_contents",
        {
            "type": "tanker",
            "rooms": [TANK | {"contents": "ballast"}, HOLD | {"density": 0.8}],
            "conditions.0.tanks": [{"room": "Hold", "fill": 0.98}],
        },
    ),
    ("weight_without_windage", {WEIGHT: {"name": "Boxes", "mass": 400, "at": [50, 0, 14]}}),
    ("short_timber_stow", {"hull.timber_load_line": 6.2, CARGO: [LOGS | {"x": [25, 78]}]}),
    ("unused_key", {"rules.speed_knots": 12}),
    ("unused_key", {"conditions.0.rules.gear_heel_limit": 10}),
    ("unused_key", {"icing.decks": [{"area": 2000, "at": [50, 0, 10]}]}),
    ("unused_key", {"booklet": {"hydrostatics": "none.csv", "downflooding_angle": 20}}),
    ("unused_lever", {"levers": [{"name": "Tow", "lever": 0.1}]}),
    ("length_disagrees", {"hull.length": 328}),
    ("length_disagrees", {"hull.length": 90}),
    ("breadth_disagrees", {"hull.breadth": 22}),
    ("depth_disagrees", {"hull.depth": 8}),
    ("perpendiculars_disagree", {"hull.ap": -8}),
    ("load_line_disagrees", {"hull.load_line": 6000}),
    ("load_line_disagrees", {"hull.timber_load_line": 8.2}),
    ("keel_area_disagrees", {"hull.keel_area": 200}),
    ("windage_disagrees", {"windage.profile": [[5, 10], [250, 10], [25, 12]]}),
    ("deck_edge_in_doubt", {"hull.deck_edge": [[30, 10, 10], [100, 10, 10]]}),
    ("deck_edge_in_doubt", {"hull.deck_edge": [[0, 1, 10], [100, 1, 10]]}),
    ("deck_edge_in_doubt", {"hull.deck_edge": [[0, 10, 12], [100, 10, 12]]}),
    ("opening_unsupported", {"openings.0.at": [50, 6, 21]}),
    ("opening_misplaced", {"openings.0.at": [50, 6, 31]}),
    ("weight_misplaced", {CARGO: [LOGS | {"buoyant": True, "y": [-13, 13]}]}),
    (
        "no_contents",
        {
            "rooms": [TANK | {"density": 0.9}, HOLD | {"contents": "fuel"}],
            "conditions.0.tanks": [{"room": "Tank", "fill": 0.5}],
        },
    ),
    ("grain_moment_disagrees", GRAIN | {"conditions.0.grain.0.fill": 1, "conditions.0.grain.0.volumetric_moment": 0}),
    ("omitted_rules", {"type": "special_purpose", "rules.passengers": 300}),
    ("deck_edge_in_doubt", {"hull.deck_edge": [[0, 10, 10.5], [100, 10, 10.5]]}),
    ("opening_misplaced", {"openings.0.at": [115, 6, 11.5]}),
    (
        "opening_misplaced",
        {"rooms": [TANK, HOLD], "openings.1": {"name": "Boxes", "at": [80, 0, 11], "between": ["Tank", "Hold"]}},
    ),
    ("weight_misplaced", {WEIGHT: {"name": "Boxes", "mass": 100, "at": [50, 0, -4]}}),
    ("weight_misplaced", {WEIGHT: {"name": "Boxes", "mass": 1, "at": [125, 0, 4]}}),
    ("weight_misplaced", {WEIGHT: {"name": "Boxes", "mass": 9, "at": [50, 0, 11], "suspended_from": [50, 0, 2]}}),
    ("weight_misplaced", {CARGO: [BOXES | {"at": [50, 0, 1]}]}),
    ("type_disagrees", {"rules.passengers": 13}),
    ("few_passengers", CROWD | DECKS | {"rules.passengers": 12}),
    ("type_disagrees", {"type": "passenger", "rules": {"speed_knots": 10, "passengers": 0}}),
    ("type_disagrees", {"type": "pontoon"}),
    ("type_disagrees", {"type": "supply"}),
    ("type_disagrees", {"rooms": [HOLD | {"x": [10, 90], "contents": "cargo"}]}),
    ("type_disagrees", FAST | {"rules.speed_knots": 20}),
    ("rule_input_disagrees", {"rules.wind_pressure": 50.4}),
    ("rule_input_disagrees", {"rules.roll_period": 100}),
    ("rule_input_disagrees", {"rules.roll_angle": 0.35}),
    ("rule_input_disagrees", CROWD | DECKS | {"rules.passenger_vcg": 110}),
    ("rule_input_disagrees", CROWD | DECKS | {"rules.crowding_decks.0.x": [30, 700]}),
    ("rule_input_disagrees", CROWD | DECKS | {"rules.crowding_decks.0.z": 1, "rules.passenger_vcg": 2}),
    (
        "rule_input_disagrees",
        {"type": "passenger", "rules": {"speed_knots": 10, "passengers": 900, "crowding_moment": 50}},
    ),
    (
        "rule_input_disagrees",
        {"rules": {"sets": ["container", "weather"], "coamings": {"length": 90, "breadth": 16, "height": 1}}},
    ),
    (
        "rule_input_disagrees",
        {
            "type": "fishing",
            "rules": {"approved_gm": 0.2, "complete_superstructure": True},
            "rules.superstructure_length": 30,
        },
    ),
    ("grain_moment_disagrees", GRAIN | {"rules.grain_moment": 100}),
    ("grain_moment_disagrees", GRAIN | {"conditions.0.grain.0.volumetric_moment": 100}),
    ("icing_too_light", {"conditions.0.icing": 0.4}),
    ("icing_too_light", {"conditions.0.icing": True, "icing.decks": [{"area": 200, "at": [50, 0, 1]}]}),
    ("unlikely_density", {"conditions.0.density": 1.25}),
    ("unlikely_density", {"rooms": [TANK | {"contents": "fuel", "density": 0.095}]}),
    ("unlikely_factor", {"rooms": [TANK | {"structure": 0.2}]}),
    ("unlikely_factor", {"free_surface": {"exempt_small_tanks": True, "least_displacement": 100000}}),
    ("unlikely_factor", {CARGO: [LOGS | {"absorption": 0.01}], "conditions.0.arrival": True}),
    ("unlikely_factor", {CARGO: [LOGS | {"buoyant": True, "permeability": 0.0, "mass": 60}]}),
    ("unlikely_factor", {CARGO: [BOXES | {"kind": "pipes", "net_volume": 3}]}),
]


def left_open(result):
    return {point.id for point in result.open_points if not point.accepted}


def assert_spanish(points):
    for point in points:
        in_spanish(point.words)


@pytest.mark.parametrize(("id_", "changes"), SLIPS, ids=[id_ for id_, _ in SLIPS])
def test_a_slip_is_an_open_point_until_it_is_accepted(id_, changes, tmp_path):
    result = carena.check(sound_but(tmp_path, changes))
    assert id_ in left_open(result) and not result.passed
    assert_spanish(result.open_points)
    accepted = carena.check(sound_but(tmp_path, changes | {"accept": dict.fromkeys(left_open(result), "It is so")}))
    assert accepted.passed and {point.reason for point in accepted.open_points} == {"It is so"}


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"hull.length": 96, "hull.breadth": 20.1, "hull.depth": 10, "hull.bilge": "sharp", "hull.keel_area": 40},
        {"hull.deck_edge": 10, "openings.0.at": [50, 6, 15]},
        {"rules.passengers": 12, "rules.in_port": False},
        CROWD | DECKS,
        GRAIN,
        {"rules.sets": ["timber"], "hull.timber_load_line": 6.2, CARGO: [LOGS | {"buoyant": True}]},
        {WEIGHT: {"name": "Hook", "mass": 300, "suspended_from": [50, 0, 30]}, "conditions.0.icing": 0.5},
        {"type": "container"},
        {"rooms": [HOLD | {"density": 0.9}], "conditions.0.tanks": [{"room": "Hold", "fill": 0.5}]},
    ],
)
def test_a_sound_ship_needs_no_accept(changes, tmp_path):
    result = carena.check(sound_but(tmp_path, changes))
    assert result.passed and result.open_points == ()


def test_format_1_has_accepted_silence_and_not_disagreement(tmp_path):
    silent = {"format": 1, "openings": GONE, "windage": GONE, "hull.load_line": GONE, "rules.sets": ["weather"]}
    result = carena.check(sound_but(tmp_path, silent))
    assert result.passed
    assert {point.id for point in result.open_points} == {"no_openings", "no_windage", "no_load_line", "omitted_rules"}
    assert left_open(carena.check(sound_but(tmp_path, silent | {"hull.breadth": 65.6}))) == {"breadth_disagrees"}


def test_naming_the_rules_accepts_what_they_omit(tmp_path):
    result = carena.check(sound_but(tmp_path, CROWD | DECKS), rules="general")
    assert result.passed and {point.id for point in result.open_points} == {"omitted_rules", "unused_key"}
    assert not carena.check(sound_but(tmp_path, {"openings": GONE}), rules="general").passed


def test_a_failed_criterion_cannot_be_accepted(tmp_path):
    with pytest.raises(carena.InputError, match="no open point 'gm'"):
        sound_but(tmp_path, {"accept.gm": "Never mind"})
    with pytest.raises(carena.InputError, match="did you mean 'no_openings'"):
        sound_but(tmp_path, {"accept.no_opening": "A pontoon"})
    with pytest.raises(carena.InputError, match="accept, no_openings"):
        sound_but(tmp_path, {"accept.no_openings": " "})


def test_a_point_holds_back_only_what_it_bears_on(tmp_path):
    iced = SOUND["conditions"][0] | {"name": "B", "icing": 0.1}
    ship = sound_but(tmp_path, {"conditions.1": iced, "marks": [{"name": "Aft", "x": 5000}]})
    assert [one.passed for one in carena.check(ship).conditions] == [True, False]
    assert carena.check(ship, conditions=["A"]).passed and carena.limits(ship, drafts=[5]).passed
    assert left_open(carena.limits(ship, drafts=[5], condition="B")) == {"icing_too_light"}
    assert [point.id for point in ship.points_for("incline")] == ["mark_misplaced"]
    assert_spanish(ship.open_points)


def test_points_stand_with_the_verdict_in_every_format(tmp_path, carena_cli):
    path = saved(tmp_path, changed(SOUND, {"openings": GONE, "windage": GONE, "accept.no_windage": "=A bare barge"}))
    for command in (["check"], ["limits", "--drafts", "5"]):
        text, data = carena_cli(*command, path), carena_cli(*command, path, "--format", "json").json()
        assert text.status == 1 and re.search(r"Result +NOT .*; open points: no_openings\n", text.out)
        assert "OPEN POINT, no_openings" in text.out and "Reason: =A bare barge" in " ".join(text.out.split())
        assert [(one["id"], one["accepted"]) for one in data["open_points"]] == [
            ("no_openings", False),
            ("no_windage", True),
        ]
        assert data["passed"] is False and '[accept] no_openings = "' in data["open_points"][0]["message"]
        assert any("OPEN POINT" in line for line in carena_cli(*command, path, "-o", tmp_path / "a.xlsx").errors)


@pytest.mark.parametrize("options", [{"notice": True}, {"drafts": [5], "trims": [0]}])
def test_the_booklet_and_the_notice_give_them_first(options, tmp_path):
    changes = {"type": "fishing", "openings": GONE, "windage": GONE, "accept.no_windage": "A <b>bare</b> barge"}
    written = carena.write_booklet(sound_but(tmp_path, changes), tmp_path / "b.html", lang="es", **options)
    page = (tmp_path / "b.html").read_text(encoding="utf-8")
    assert not written.passed and written.untranslated == ()
    assert page.index("Punto abierto") < page.index("A &lt;b&gt;bare&lt;/b&gt; barge") < page.index("Precauciones")


def test_an_added_deck_is_a_point_only_if_a_figure_rests_on_it(tmp_path):
    """The rim is 5 m above the water and 10 m out, so it goes under at 26.6°."""
    box = barge()
    open_box = Mesh(box.vertices, box.faces[box.triangles[..., 2].min(axis=1) < 10])
    result = carena.check(sound_but(tmp_path, {}, open_box))
    marked = {one.id for one in result.conditions[0].criteria if one.beyond_rim}
    assert (
        left_open(result) == {"added_deck"} and {"area_0_30", "gz_30"} <= marked and not marked & {"gm", "steady_heel"}
    )
    assert_spanish(result.open_points)
    assert not carena.check(sound_but(tmp_path, {"openings.0.at": [50, 10, 10]})).open_points


def test_points_of_the_hulls_form(tmp_path):
    small = {"windage": GONE, "openings": GONE, "conditions": []}

    def ids(hull, **changes):
        points = sound_but(tmp_path, small | changes, hull).open_points
        assert_spanish(points)
        return {point.id for point in points} - {"no_openings"}

    sharp = {"hull.bilge": "sharp"}
    assert ids(
        prism([(10 * math.cos(a), 10 - 10 * math.sin(a)) for a in np.linspace(0, math.pi, 33)], 100), **sharp
    ) == {"bilge_disagrees"}
    assert ids(prism([(0, 0), (9, 2), (10, 10), (-10, 10), (-9, 2)], 100), **sharp) == set()
    assert ids(block((0, 100), (-10, 10), (2, 12))) == {"hull_in_doubt"}
    assert ids(block((0, 100), (-15, 15), (0, 9)), type="pontoon") == set()
    assert ids(prism([(0, 0), (15, 4), (15, 9), (-15, 9), (-15, 4)], 100), type="pontoon") == {"type_disagrees"}
    unit = {"type": "drilling_unit", "drilling_unit": {"kind": "column_stabilised"}}
    assert ids(barge(), **unit) == {"unit_kind_in_doubt"}


@pytest.mark.parametrize(
    ("keys", "id_"),
    [
        ("length = 12000", "length_disagrees"),
        ("breadth = 13", "breadth_disagrees"),
        ("depth = 1800", "depth_disagrees"),
        ("load_line = 1400", "load_line_disagrees"),
        ("breadth = 4\ndepth = 1.8\nload_line = 1.5\ndeck_edge_angle = 40", "deck_edge_in_doubt"),
        ("deck_edge_angle = 57", "deck_edge_in_doubt"),
        ("keel_area = 2e6", "keel_area_disagrees"),
        ("length = 12\nload_line = 1.3\nwindage_area = 36\nwindage_z = 1.5", "windage_disagrees"),
        ("length = 12\ndepth = 1.8\nload_line = 1.3\nwindage_area = 1\nwindage_z = 2", "windage_disagrees"),
    ],
)
def test_particulars_are_held_against_tables_too(keys, id_, tmp_path):
    for path in CASES.glob("fao-*"):
        shutil.copy(path, tmp_path)
    text = (CASES / "fao-boat.toml").read_text(encoding="utf-8").replace("[booklet]", f"[booklet]\n{keys}")
    (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
    ship = carena.load_ship(tmp_path / "ship.toml")
    assert left_open(ship) == {id_}
    assert_spanish(ship.open_points)


def test_the_manual_lists_every_point_with_what_format_1_does():
    pages = "".join(page.read_text(encoding="utf-8") for page in (ROOT / "docs").glob("*.md"))
    tables = "".join(re.findall(r"^\| Id \| Raised .*\n(?:\|.*\n)+", pages, re.MULTILINE))
    first_cells = "".join(re.findall(r"^\|[^|]*", tables, re.MULTILINE))
    assert {(id_, bool(mark)) for id_, mark in re.findall(r"`(\w+)`( †)?", first_cells)} == set(IDS.items())
