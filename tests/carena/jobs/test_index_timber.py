"""The index with timber on deck. Its twin is the intact ship's own solver, with the buoyant timber of B 3.5.3."""

import numpy as np
import pytest
from pytest import approx

import carena
from criteria.damage.mirror import Mirror
from criteria.damage.probability import v
from hullgeom.booleans import union
from hullgeom.prisms import block
from hydro.floating.body import FloatingBody
from tests.carena.jobs.test_pipes import box

HEIGHT = 2.05  # The standard one, for L = 100 m.
STOW = {"name": "Timber", "kind": "timber", "mass": 2000, "x": [0, 100], "y": [-10, 10], "z": [10, 14], "buoyant": True}
DRAFTS = {"deepest": {"draft": 8, "kg": 7.2}, "partial": {"kg": 7.2}, "light": {"draft": 7, "kg": 7.2}}
TIMBER = {"deepest": {"draft": 8.2, "kg": 7.2}, "partial": {"kg": 7.2}}


def ship(*stows, timber=TIMBER, **keys):
    weights = [{"name": "All", "mass": 14500, "at": [50, 0, 6.5]}]
    return box(
        rooms=[{"name": f"R{x}", "x": [x, x + 20], "use": "void"} for x in range(0, 100, 20)],
        conditions=[
            {"name": f"T{n}", "weights": weights, "deck_cargo": [its]} for n, its in enumerate(stows or [STOW])
        ],
        subdivision=DRAFTS | {"timber": timber},
        **keys,
    )


def solid(aft, fore, bottom, top):
    return union([block((aft, -10, bottom), (fore, 10, top))])


def middle(result, draft="deepest"):
    return [case for case in result.cases if case.zones == (3, 3) and case.draft == draft and case.side == "starboard"]


def test_timber_floats_but_in_the_zone_of_a_damage_that_goes_above_the_deck():
    result = carena.subdivision_index(ship(), timber=True)
    assert [one.condition.draft for one in result.conditions] == approx([8.2, 7.72, 7])
    assert [one.sum_of_p for one in result.conditions] == approx([1] * 3) and result.provisional
    low, high = middle(result)
    assert (low.top, low.v, high.v) == approx((10, v(10, 8.2), 1 - v(10, 8.2)))
    for case, spans in ((low, [(0, 100)]), (high, [(0, 40), (60, 100)])):
        timber = [(solid(*span, 10, 10 + HEIGHT), 0.75) for span in spans]
        body = FloatingBody(
            [(solid(0, 100, 0, 10), 1), (solid(40, 60, 0, 10), -0.95), *timber], mass=2050 * 8.2, cog=(50, 0, 7.2)
        )
        heels, levers = np.array(case.state.curve).T
        assert np.abs(levers) == approx(np.abs(body.at_heels(heels).gz), abs=1e-4) and np.abs(levers).max() > 0.1
        assert case.state.body.at_heel(10).gz == approx(body.at_heel(10).gz)
    # She sinks past her deck: 16,400 m³ less the hull's 16,200 are borne by three quarters of the timber that is left.
    assert [case.state.figures()["mean_draft"] for case in (low, high)] == approx([10 + 200 / 1500, 10 + 200 / 1200])
    assert low.state.floodwater["R40"][0] == approx(0.95 * 4000)


def test_the_light_draught_has_no_timber_and_the_plain_index_none_at_all():
    plain, timber = (carena.subdivision_index(ship(), timber=its) for its in (False, True))
    assert timber.partial["light"] == approx(plain.partial["light"]) and timber.attained > plain.attained
    assert plain.attained == carena.subdivision_index(ship(timber=None)).attained
    assert any("--timber" in note for note in plain.notes)


def test_sampling_agrees():
    result = carena.subdivision_index(ship(), timber=True, monte_carlo=20_000)
    assert result.monte_carlo.attained == approx(result.attained, abs=3 * result.monte_carlo.standard_error)


def test_only_what_every_timber_condition_has_counts():
    def draft(*stows):
        return middle(carena.subdivision_index(ship(*stows), timber=True))[0].state.figures()["mean_draft"]

    both = carena.subdivision_index(ship(STOW, STOW | {"y": [-9.5, 9.5], "permeability": 0.4}), timber=True)
    assert any(f"{0.6 * 1900 * HEIGHT:,.1f} m³" in note for note in both.notes)
    assert draft(STOW | {"permeability": 0.1}) == approx(10 + 200 / 1500)
    assert draft(STOW | {"z": [10, 12]}) is None  # Under the standard height it gives nothing, and she sinks.


def test_timber_to_one_side_is_not_mirrored(monkeypatch):
    wings = ship(STOW | {"y": [-9, 10]}).to_dict()
    wings["rooms"] = [its | {"y": [-7, 7]} for its in wings["rooms"]]
    wings["rooms"] += [its | {"name": its["name"] + " wing", "y": [7, 10], "mirror": True} for its in wings["rooms"]]
    wings["subdivision"]["timber"] = {"deepest": {"draft": 9, "kg": 6}, "partial": {"kg": 6}}
    quick = carena.subdivision_index(carena.make_ship(dict(wings)), timber=True)
    monkeypatch.setattr(Mirror, "paired", lambda _, breaches, intact: dict.fromkeys(breaches))
    slow = carena.subdivision_index(carena.make_ship(dict(wings)), timber=True)
    assert [case.s for case in quick.cases] == approx([case.s for case in slow.cases]) and quick.table.weight == 0.5


def test_nothing_is_taken_over_from_a_ship_with_other_timber():
    before = carena.subdivision_index(parent := ship(), timber=True)
    data = parent.to_dict()
    data["conditions"][0]["deck_cargo"][0]["y"] = [-9.2, 9.2]
    data["rooms"][0]["permeability"] = 0.96
    changed, afresh = (carena.subdivision_index(carena.make_ship(its), timber=True) for its in (data, dict(data)))
    assert changed.attained == afresh.attained != before.attained and changed.floodings == afresh.floodings


def test_doors_bear_the_heads_of_the_timber_draughts():
    door = {"name": "Door", "kind": "watertight", "between": ["R20", "R40"], "at": [40, 0, 1]}
    plain, timber = (carena.water_heads(ship(timber=its, openings=[door])).doors[0] for its in (None, TIMBER))
    assert timber.final >= 9 + 200 / 1200 - 1e-6 > plain.final


def test_check_holds_a_timber_condition_to_the_gm_with_timber():
    given = {"deepest": {"draft": 8.2, "gm": 0.3}, "partial": {"gm": 0.3}}
    assert carena.check(ship(timber=given)).conditions[0].damage_gm == approx(0.3)


def test_the_limit_of_a_timber_condition_is_that_with_timber(monkeypatch):
    from carena.jobs.limits import job

    asked, real = [], job.damage_limit_of
    monkeypatch.setattr(
        job, "damage_limit_of", lambda *given, timber: asked.append(timber) or real(*given, timber=timber)
    )
    for condition in (None, "T0"):
        carena.limits(ship(), drafts=[8], condition=condition, rules="general")
    assert asked == [False, True]


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: ship(timber=None), r"needs \[subdivision.timber\]"),
        (lambda: ship(STOW | {"buoyant": False}), "no condition has a full stow"),
        (lambda: ship(STOW | {"x": [0, 50], "mass": 1000}), "no condition has a full stow"),
        (lambda: ship(timber=TIMBER | {"deepest": {"draft": 7.9, "kg": 7}}), "at least as deep"),
        (lambda: ship(timber=TIMBER | {"partial": {"draft": 7.6, "kg": 7}}), "7.720"),
    ],
)
def test_bad_timber(make, words):
    with pytest.raises(carena.InputError, match=words):
        carena.subdivision_index(make(), timber=True)
