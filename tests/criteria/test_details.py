"""People see each intermediate value by a label and a unit, and programs by its key."""

import ast
import copy
import re
from dataclasses import replace

import pytest

import carena
from carena.show.reports.verdicts import verdict_table
from criteria import Detail, at_most, criterion, inclining
from criteria.intact.own import own_rule
from criteria.intact.particulars import GearPull
from criteria.intact.sets import RULE_SETS
from criteria.verdicts import for_people
from hullgeom.messages import Message
from tests.shapes import ROOT

SOURCE = [
    node
    for folder in ("criteria", "carena/jobs")
    for path in (ROOT / folder).rglob("*.py")
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
    if isinstance(node, ast.Call)
]
GIVEN = {"timber": True, "speed_knots": 20, "crowding_moment": 500, "grain_moment": 500, "wind_speed": 26}
GIVEN |= {"turn_radius": 1e4, "superstructure_length": 5, "roll_period": 9, "gear": GearPull(5, (50, 5, 12), 45)}
GIVEN |= {"loaded_length": 20, "loaded_breadth": 12, "lightest_draft": 4}
SYMBOLS = {"a", "b", "A", "B", "lw1", "lw2", "φ1", "φ2"}


def called(call):
    return getattr(call.func, "id", None)


def unlabelled(verdicts):
    return [(one.id, key) for one in verdicts for key in one.details if key not in getattr(one.details, "labelled", ())]


def unmarked(verdicts):
    """What people see of them, and is neither marked for translation nor a symbol."""
    seen = []
    for one in verdicts:
        seen += [one.description, one.note, *(detail.label for detail in for_people(one.details).values())]
        seen += [detail.words for detail in for_people(one.details).values()]
        seen += [one.clause] * bool(re.search("[a-z]", one.clause))
        seen += [name for part in (one.sketch or ())[1:4] for name, *_ in part]
    return {text for text in seen if "_" in text or not isinstance(text, Message)} - SYMBOLS - {""}


@pytest.fixture(scope="module")
def box():
    return carena.load_ship(ROOT / "tests" / "cases" / "intact-box.toml")


@pytest.mark.parametrize("length", [25, 120])
def test_every_detail_of_a_ship_has_a_label(box, length):
    (case, _) = carena.check(box, conditions=box.conditions[:1], rules="general").conditions[0].cases
    ship = case.ship.without()
    ship._values |= GIVEN | {"length": length, "lightest_windage": ship.windage}
    cases = [replace(case, ship=ship)]
    verdicts = [one for name, judge in RULE_SETS.items() if "drilling" not in name for one in judge(cases)]
    verdicts.append(
        own_rule(id="a", clause="", description="", quantity="area", sense="at_least", limit=0).judge(cases)
    )
    assert unmarked(verdicts) == set()
    verdicts += inclining.sister_ship(inclining.Deviation(1, 1, 1, 100), length) + inclining.slack_tanks([])
    assert [one.id for one in verdicts if one.missing] == []
    assert sum(len(one.details) for one in verdicts) > 300
    assert unlabelled(verdicts) == []


def test_every_detail_of_a_drilling_unit_has_a_label():
    unit = carena.load_ship(ROOT / "meshes" / "semisub" / "ship.toml")
    rules = "drilling_unit,drilling_unit_alternative"
    verdicts = carena.check(unit, conditions=["survival"], rules=rules).conditions[0].criteria
    assert {"limited_by", "phi_dyn", "rdfd"} <= {key for one in verdicts for key in one.details}
    assert unlabelled(verdicts) == []
    assert unmarked(verdicts) == set()
    assert "_" not in " ".join(verdict_table("", verdicts).notes)


def test_no_branch_gives_a_bare_detail():
    """Those that the ships above do not reach. What is not written as a `Detail` on the spot is a name for one."""
    measures = [call for call in SOURCE if called(call) in ("at_least", "at_most", "area_between")]
    written = [
        one.value for call in measures for one in call.keywords if one.arg not in (None, "note", "sketch", "grows")
    ]
    written += [one.value for call in SOURCE for one in call.keywords if one.arg == "details"]
    written += [one for call in SOURCE if called(call) == "Details" for one in getattr(call.args[0], "values", ())]
    others = {
        ast.unparse(one) for one in written if not (isinstance(one, ast.Call) and called(one) in ("Detail", "Details"))
    }
    assert others == {
        "wind",
        "gm",
        "greatest",
        "stiffness",
        "upright",
        "intercept",
        "names",
        "name",
        "tonnes",
        "metres",
        "record(**self.details)",
    }


def test_a_users_own_details_may_be_labelled_or_bare(box):
    @criterion("crane", "Owner 4.2", "Heel with the crane out", "°")
    def crane(case):
        return at_most(1, 5, arm=Detail("outreach", 12.5, "m"), slew=Detail("slew", 90, "°"), hook_load=-2e-14, no=None)

    (verdict,) = carena.check(box, conditions=box.conditions[:1], rules=[crane]).conditions[0].criteria
    assert (
        verdict.details == verdict.to_record()["details"] == {"arm": 12.5, "slew": 90, "hook_load": -2e-14, "no": None}
    )
    assert verdict_table("", [verdict]).notes == [
        "Owner 4.2: Heel with the crane out. To starboard: outreach = 12.5 m; slew = 90°; hook load = 0."
    ]
    assert for_people(copy.deepcopy(verdict.details))["arm"] == Detail("outreach", 12.5, "m")
    assert for_people({"hook_load": 3}) == {"hook_load": Detail("hook load", 3)}
