import json
import math

import pytest
from pytest import approx
from scipy.optimize import brentq

import carena
from criteria import at_most, criterion
from criteria.verdicts import complies
from tests.shapes import CASES
from tests.ship_files import HEAD, box_ship, condition, opening, room, write_ship

KM = 2.5 + 400 / 60
VENT = opening("Vent", (12, 7, 11.2), "mirror = true")


def typed(ship_type):
    return HEAD.replace("[hull]", f'type = "{ship_type}"\n[hull]') + 'bilge = "sharp"\n'


def wall_sided(heel, kg=6, draft=5):
    bm, angle = 400 / 12 / draft, math.radians(heel)
    return math.sin(angle) * (draft / 2 + bm - kg + bm * math.tan(angle) ** 2 / 2)


def verdicts(ship, **options):
    return {verdict.id: verdict for verdict in carena.check(ship, **options).conditions[0].criteria}


def test_intact_box(carena_cli, tmp_path):
    expected = json.loads((CASES / "intact-box.expected.json").read_text())["dry"]
    result = carena_cli("check", CASES / "intact-box.toml", "--format", "json", "--plot", tmp_path / "a.png")
    found = {verdict["id"]: verdict for verdict in result.json()["conditions"][0]["criteria"]}
    assert (result.status, result.json()["passed"]) == (0, True)
    assert " ".join(found) == "area_0_30 area_0_40 area_30_40 gz_30 max_gz_angle gm steady_heel weather"
    assert set(found["gm"]) >= {"id", "clause", "value", "limit", "passed", "details"}
    for key in ("area_0_30", "area_0_40", "area_30_40", "gm"):
        assert found[key]["value"] == approx(expected[key], abs=1e-5)
    assert found["steady_heel"]["value"] == approx(expected["weather"]["steady_heel"], abs=1e-5)
    assert {key: found["weather"]["details"][key] for key in expected["weather"]} == approx(
        expected["weather"], abs=1e-5
    )


@pytest.mark.parametrize(
    ("ship_type", "draft", "trim"),
    [("cargo", 6, 0), ("cargo", 3, 0), ("supply", 5.5, -1), ("pontoon", 7, 0), ("container", 5, 0)],
)
def test_check_passes_a_millimetre_below_the_limit_and_fails_one_above(tmp_path, ship_type, draft, trim):
    head = typed(ship_type) + "[windage]\nprofile = [[10, 10], [60, 10], [60, 24], [10, 24]]\n" + VENT
    (limit,) = carena.limits(box_ship(tmp_path, "", head=head), drafts=[draft], trims=[trim]).rows
    lcb, vcb = 50 + 100 * trim / 12 / draft, draft / 2 + trim**2 / 24 / draft
    for change, passes in ((-0.001, True), (0.001, False)):
        kg = limit.max_kg + change
        text = condition(mass=2050 * draft, kg=kg).replace("[50,", f"[{lcb + (vcb - kg) * trim / 100},")
        found = verdicts(box_ship(tmp_path, text, head=head))
        assert (complies(found.values()), found[limit.governed_by].passed) == (passes, passes)
        assert limit.governing_words == found[limit.governed_by].description
    assert limit.max_kg + limit.min_gm == approx(vcb + 400 / 12 / draft, abs=1e-3)


def test_limits_say_when_there_is_none(tmp_path, carena_cli):
    path = write_ship(tmp_path, VENT, head=typed("cargo"))
    result = carena_cli("limits", path, "--drafts", "5,8", "--format", "json", "--plot", tmp_path / "a.png")
    first, second = result.json()["rows"]
    assert (result.status, first["governed_by"], second["max_kg"]) == (1, "gm", None)
    assert (first["max_kg"], first["min_gm"]) == approx((KM - 0.15, 0.15), abs=1e-4)
    (row,) = carena.limits(carena.load_ship(path), drafts=[5], rules="general,passenger").rows
    assert row.max_kg is None and "Not assessed" in row.note


def test_a_passenger_ship_without_its_inputs_does_not_comply(tmp_path, carena_cli):
    path = write_ship(tmp_path, condition(), head=typed("passenger"))
    result = carena_cli("check", path, "-o", tmp_path / "a.xlsx")
    assert result.status == 1 and "speed_knots" in " ".join(result.errors)
    assert "NOT ASSESSED" in carena_cli("check", path).out
    assert carena_cli("check", path, "--rules", "general,weather").status == 0


@pytest.mark.parametrize("rules", ["general", "tanker", "roll_period", "high_speed"])
@pytest.mark.parametrize(
    "text",
    [
        condition(mass=30000),
        condition(tcg=8),
        opening("Hole", (50, 9, 4)) + condition(),
        "load_line = 4.9\n" + condition(),
    ],
    ids=["sinks", "capsizes", "floods", "overloaded"],
)
def test_a_lost_or_overloaded_ship_complies_with_nothing(tmp_path, carena_cli, text, rules):
    path = write_ship(tmp_path, text + "[rules]\nin_port = true\nroll_period = 9")
    result = carena_cli("check", path, "--rules", rules, "--format", "json", "--plot", tmp_path / "a.svg")
    failed = {verdict["id"] for verdict in result.json()["conditions"][0]["criteria"] if verdict["passed"] is False}
    assert (result.status, result.json()["passed"]) == (1, False) and failed & {"afloat", "load_line"}


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("", ("--rules", "general"), "no conditions"),
        (condition(), (), "type"),
        (condition(), ("--rules", "wether"), "'weather'"),
    ],
)
def test_nothing_to_check_is_bad_input_and_not_a_pass(tmp_path, carena_cli, text, options, cause):
    result = carena_cli("check", write_ship(tmp_path, text), *options)
    assert result.status == 2 and cause in result.errors[0]


def test_a_tankers_ballast_tanks_are_slack_even_when_empty(tmp_path):
    text = room("DB", x=[40, 60], z=[0, 2], contents='"ballast"') + condition("rules = { in_port = true }")
    assert verdicts(box_ship(tmp_path, text, head=typed("tanker")))["gm"].value == approx(
        KM - 6 - 20 * 8000 / 12 / 10000
    )


def test_grain_in_a_partly_filled_hold(tmp_path):
    text = room("Hold", x=[40, 60], y=[-5, 5]) + condition(
        'grain = [{ room = "Hold", mass = 800, stowage_factor = 1.25 }]', mass=9450
    )
    found = verdicts(box_ship(tmp_path, text, head=typed("cargo")))
    moment, kg = 1.12 * 20 * 1000 * math.tan(math.radians(25)) / 12 / 1.25, (9450 * 6 + 800 * 2.5) / 10250
    assert found["grain_heel"].details["moment"] == approx(moment)
    assert found["grain_heel"].value == approx(
        brentq(lambda h: wall_sided(h, kg) - moment / 10250 * (1 - 0.005 * h), 0, 20)
    )
    with pytest.raises(carena.InputError, match="volumetric_moment"):
        box_ship(tmp_path, text.replace("mass = 800", "fill = 1.0"))


def test_crowding_on_a_high_deck(tmp_path):
    rules = "[rules]\npassengers = 800\npassenger_vcg = 11\ncrowding_decks = [{ x = [0, 100], y = [-9, 10], z = 15 }]\n"
    found = verdicts(box_ship(tmp_path, rules + condition()), rules="passenger")["crowding"]
    heel = brentq(lambda h: wall_sided(h, 6 + 60 * 5 / 10250) - 60 * 9 / 10250 * math.cos(math.radians(h)), 0, 20)
    assert (found.side, found.value) == ("port", approx(heel))


@pytest.mark.parametrize(("margin", "passes"), [(0.999, True), (1.001, False)])
def test_the_pull_of_gear_and_a_pontoon_in_wind_at_their_limits(tmp_path, margin, passes):
    # Straight down at the side, the pull is a weight that brings the draught to 5 m.
    pull = margin * wall_sided(8) * 10250 / math.cos(math.radians(8)) / 10
    rules = f"rules = {{ gear = {{ pull = {pull}, at = [50, 10, 6], angle = 90 }}, gear_heel_limit = 8 }}"
    assert (
        verdicts(box_ship(tmp_path, condition(rules, mass=10250 - pull), head=typed("cargo")))["gear_heel"].passed
        == passes
    )
    # Half of 2 m of freeboard goes under at tan = 0.1.
    lever, tan = 540 * 200 * 5 / (9810 * 16400), 0.1
    kg = brentq(lambda kg: margin * wall_sided(math.degrees(math.atan(tan)), kg, 8) - lever, 5, 9)
    assert (
        verdicts(box_ship(tmp_path, condition(mass=16400, kg=kg), head=typed("pontoon")))["wind_heel"].passed == passes
    )


def test_a_sideways_pull_acts_about_half_the_draught(tmp_path):
    ship = box_ship(tmp_path, condition("rules = { gear = { pull = 300, at = [50, 0, 12.5] } }"))
    heel = brentq(lambda h: wall_sided(h) - 3000 / 10250 * math.cos(math.radians(h)), 0, 20)
    assert verdicts(ship, rules="gear")["gear_heel"].value == approx(heel)


def test_own_criteria_in_the_ship_file(tmp_path):
    text = '[[levers]]\nname = "Tow"\nmoment = 3075\n[[levers]]\nname = "Table"\npoints = [[0, 0.1], [90, 0.1]]\n'
    own = {
        "heel": 'levers = ["Tow", "Table"]',
        "area": 'levers = ["Tow"]\nstart = 0\nstop = [40, "deck_edge"]',
        "area_ratio": 'levers = ["Tow"]\nstart = 0\nstop = [20]',
        "gz": "start = 10",
        "range": "stop = [25]",
        "max_gz": "stop = [15]",
        "freeboard": "",
    }
    text += "".join(
        f'[[criteria]]\nid = "{key}"\nquantity = "{key}"\nat_least = 1\n{keys}\n' for key, keys in own.items()
    )

    def area(heel):
        cos = math.cos(math.radians(heel))
        return (KM - 6) * (1 - cos) + 400 / 120 * (1 / cos + cos - 2)

    edge = math.degrees(math.atan(0.5))
    expected = [brentq(lambda h: wall_sided(h) - 0.4, 0, 20), area(edge) - 0.3 * math.radians(edge)]
    expected += [area(20) / (0.3 * math.radians(20)), wall_sided(10), 25, wall_sided(15), 5]
    assert [verdict.value for verdict in verdicts(box_ship(tmp_path, text + condition())).values()] == approx(expected)


def test_own_criteria_in_python(tmp_path):
    @criterion("crane", "Owner 4.2", "Heel with the crane out", "°")
    def crane(case):
        return at_most(case.under(4100 / case.ship.displacement).heel, 5)

    found = verdicts(box_ship(tmp_path, condition()), rules=["general", crane])
    assert (found["crane"].value, found["crane"].passed) == (
        approx(brentq(lambda h: wall_sided(h) - 0.4, 0, 20)),
        False,
    )


def test_an_advisory_limit_does_not_decide(tmp_path):
    result = carena.check(box_ship(tmp_path, "deck_edge = 5.01\n" + condition()), rules="a562")
    assert result.passed and [verdict.passed for verdict in result.conditions[0].criteria] == [False, True]
