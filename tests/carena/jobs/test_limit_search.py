"""The search for a limiting KG, which is guided by forecasts, against one that judges every KG whole and halves."""

import math
import random
from itertools import pairwise

import pytest
from pytest import approx

import carena
from carena.jobs.limits import trials
from carena.jobs.limits.search import LimitSearch
from criteria.intact.limiting import Forecast, greatest_kg
from criteria.verdicts import Criterion, complies
from tests.odd_ships import odd_ship
from tests.shapes import ROOT
from tests.ship_data import sound_but


def slow_limit(judge, metacentre):
    """The greatest KG and the least, or None for either."""

    def passes(kg):
        return complies(judge(kg))

    def halved(passing, failing, tolerance):
        while abs(failing - passing) > tolerance:
            middle = (passing + failing) / 2
            passing, failing = (middle, failing) if passes(middle) else (passing, middle)
        return passing

    step = metacentre / 24
    first = next((index for index in (*range(12, -1, -1), *range(13, 24)) if passes(index * step)), None)
    if first is None:
        return None, None
    last = next(index for index in range(first, 48) if not passes((index + 1) * step))
    lower = [first, first - 1] if first > 12 else [first, *(index for index in (8, 4) if index < first)]
    pairs = pairwise(lower)
    least = next((halved(above * step, below * step, 0.01) for above, below in pairs if not passes(below * step)), None)
    return halved(last * step, (last + 1) * step, 1e-4), least


@pytest.mark.parametrize("seed", range(12))
def test_an_odd_ship_has_the_limit_of_the_slow_search(seed, tmp_path):
    ship, options = odd_ship(tmp_path, seed)
    (row,) = carena.limits(ship, **options).rows
    _, metacentre, whole = LimitSearch(ship, "A", ["A"], options["rules"])._trials(row.draft, row.trim)
    assert (row.max_kg, row.min_kg) == approx(slow_limit(whole.verdicts, metacentre), abs=1e-9)


@pytest.mark.parametrize(("rules", "height", "top"), [("weather", 10.13935, 40), ("general", 10.1402, 20)])
def test_a_small_opening_that_goes_under_within_30_degrees_at_some_kgs_only(rules, height, top, tmp_path):
    changes = {
        "windage.profile": [[0, 10], [100, 10], [100, top], [0, top]],
        "openings": [{"name": "Pipe", "at": [5, 8, height], "kind": "small", "mirror": True}],
    }
    ship = sound_but(tmp_path, changes)
    (row,) = carena.limits(ship, drafts=[5], trims=[-1], rules=rules).rows
    _, metacentre, whole = LimitSearch(ship, None, ship.conditions, rules)._trials(5, -1)
    assert (row.max_kg, row.min_kg) == approx(slow_limit(whole.verdicts, metacentre), abs=1e-9)
    assert row.min_kg or row.max_kg < 5


def one(margin):
    return [Criterion(id="one", clause="", description="", value=margin and 1 + margin, limit=1.0)]


MARGINS = {
    "straight": lambda kg: 9.37 - kg,
    "curved": lambda kg: math.exp(9.37 - kg) - 1,
    "jump": lambda kg: 0.5 if kg < 9.37 else -0.5,
    "no value": lambda kg: 0.5 if kg < 9.37 else None,
    "plateau": lambda kg: max(9.3 - kg, 1e-300) if kg < 9.37 else 9.37 - kg - 1e-3,
    "island above": lambda kg: max(7.2 - kg, 0.7 - abs(kg - 9)),
    "too stiff below": lambda kg: min(9.37 - kg, kg - 3.1),
    "only high": lambda kg: min(9.37 - kg, kg - 7.7),
}


@pytest.mark.parametrize("error", [None, 0.0, 0.003, -0.003, 0.9, -0.9])
@pytest.mark.parametrize("shape", MARGINS)
def test_both_ends_are_judged_whole_however_the_forecast_errs(shape, error):
    margin, judged = MARGINS[shape], {}

    def judge(kg):
        return judged.setdefault(kg, one(margin(kg)))

    def foresee(kg, rough):
        return Forecast(judged.get(kg) or one(margin(kg + error)), abs(error))

    limit = greatest_kg(judge, 12.0, None if error is None else foresee)
    assert complies(judged[limit.kg])
    assert any(0 < kg - limit.kg <= 1e-4 and not complies(verdicts) for kg, verdicts in judged.items())
    assert (limit.kg, limit.least) == approx(slow_limit(lambda kg: one(margin(kg)), 12.0), abs=1e-9)


BANDS = {  # Steps are 0.5 m apart, and each of these passes at all of them up to 9 m.
    "a trough": (lambda kg: min(abs(kg - 7.3) - 0.04, 9.37 - kg), 7.26, None),
    "a jump back": (lambda kg: 7.41 - kg if kg < 7.46 else 9.37 - kg, 7.41, None),
    "a jump back in the last step": (lambda kg: 9.1 - kg if kg < 9.15 else 9.4 - kg, 9.1, None),
    "a trough below the start": (lambda kg: min(abs(kg - 5.1) - 0.1, 9.37 - kg), 9.37, 5.2),
}


@pytest.mark.parametrize("foreseen", [False, True])
@pytest.mark.parametrize("shape", BANDS)
def test_a_band_between_two_steps_is_found_from_the_margins(shape, foreseen):
    margin, greatest, least = BANDS[shape]
    foresee = (lambda kg, _: Forecast(one(margin(kg)), 0.0)) if foreseen else None
    limit = greatest_kg(lambda kg: one(margin(kg)), 12.0, foresee)
    assert (limit.kg, limit.least) == (approx(greatest, abs=1e-4), approx(least, abs=0.01))


def test_a_band_that_no_margin_foretells_is_found_in_an_abrupt_ship():
    def judge(kg):
        return one(-1.0 if 7.1 < kg < 7.23 else 9.37 - kg)

    assert greatest_kg(judge, 12.0, is_abrupt=lambda kg: True).kg == approx(7.1, abs=1e-4)


def test_a_pass_that_is_in_doubt_is_judged():
    """At one step the forecast passes by a hair, and the ship fails."""

    def margin(kg, dip):
        return dip if abs(kg - 7.5) < 0.1 else 10 - kg

    limit = greatest_kg(lambda kg: one(margin(kg, -0.01)), 12.0, lambda kg, _: Forecast(one(margin(kg, 0.01)), 0.02))
    assert limit.kg == approx(7.4, abs=1e-4)


def test_a_forecast_cannot_say_that_there_is_no_limit():
    limit = greatest_kg(lambda kg: one(9.37 - kg), 12.0, lambda kg, _: Forecast(one(5.0), 0.0))
    assert limit.kg == approx(9.37, abs=1e-4)


@pytest.mark.parametrize("seed", range(6))
def test_a_forecast_is_within_its_doubt(seed, tmp_path):
    ship, options = odd_ship(tmp_path, seed)
    search = LimitSearch(ship, "A", ["A"], "general")
    _, metacentre, at = search._trials(*options["drafts"], *options["trims"])
    kg = random.Random(seed).uniform(0.4, 0.7) * metacentre
    forecast = at._forecast(kg, rough=True)
    for foreseen, judged in zip(forecast.verdicts, at.verdicts(kg), strict=True):
        assert foreseen.severity[1] == approx(judged.severity[1], rel=forecast.doubt, abs=forecast.doubt)


@pytest.mark.parametrize(("name", "draft", "most"), [("cargo", 7.0, 2), ("semisub", 21.0, 2)])
def test_a_row_takes_few_whole_judgments(name, draft, most, monkeypatch):
    made, limit = [], trials.Trials.__init__
    monkeypatch.setattr(trials.Trials, "__init__", lambda self, *given: (made.append(self), limit(self, *given))[1])
    (row,) = carena.limits(
        carena.load_ship(ROOT / "meshes" / name / "ship.toml"), drafts=[draft], intact_only=True
    ).rows
    assert len(made[0].judged) <= most and complies(made[0].judged[row.max_kg].verdicts)
    assert not complies(made[0].verdicts(row.max_kg + 1e-4))


def test_a_unit_is_climbed_again_if_its_first_axes_were_not_the_critical_ones(monkeypatch):
    ship, climbs = carena.load_ship(ROOT / "meshes" / "semisub" / "ship.toml"), []
    monkeypatch.setattr(trials, "greatest_kg", lambda *given: climbs.append(greatest_kg(*given)) or climbs[-1])
    (usual,) = carena.limits(ship, drafts=[21], condition="operating").rows
    monkeypatch.setattr(trials, "_FIRST_AXES", [90.0])
    (misled,) = carena.limits(ship, drafts=[21], condition="operating").rows
    assert len(climbs) == 3 and misled.max_kg == usual.max_kg
