"""Ships whose curves end by plunging: no verdict hangs on rounding, and no KG below a limit fails."""

import numpy as np
import pytest
from pytest import approx

import carena
from carena.jobs.limits.search import LimitSearch
from criteria.intact.case import Variation
from criteria.verdicts import complies
from hydro import Status
from tests.odd_ships import odd_ship


def trials_of(seed, folder, rules=None):
    ship, options = odd_ship(folder, seed)
    return LimitSearch(ship, "A", ["A"], rules or options["rules"])._trials(*options["drafts"], *options["trims"])[2]


def curve_of(trials, kg):
    return trials.afloat(kg, trials._to_port[0], Variation()).curve


@pytest.mark.parametrize(("seed", "kg"), [(19, 5.15), (29, 4.77), (31, 7.75), (32, 4.35), (46, 3.45)])
def test_the_figures_do_not_hang_on_rounding(seed, kg, tmp_path):
    trials = trials_of(seed, tmp_path)
    first, *others = (trials.verdicts(kg + 1e-6 * nudge) for nudge in range(12))
    assert complies(first) and curve_of(trials, kg).sides[0].status is Status.PLUNGES
    for verdicts in others:
        assert [one.value for one in verdicts] == approx([one.value for one in first], rel=1e-3)


@pytest.mark.parametrize(("seed", "kg", "end"), [(28, 5.765275, 32.5), (246, 6.641818, 41.3)])
def test_a_fall_to_a_further_trim_is_never_taken_for_an_end(seed, kg, end, tmp_path):
    trials = trials_of(seed, tmp_path)
    ends = [min(abs(side.vanishing_angle) for side in curve_of(trials, kg + 1e-7 * nudge).sides) for nudge in range(12)]
    assert ends == approx([ends[0]] * 12, abs=1e-3) and ends[0] > end - 1


def test_a_range_ends_clear_of_the_plunge(tmp_path):
    curve = curve_of(trials_of(31, tmp_path), 7.75)
    end = curve.sides[0].vanishing_angle
    assert curve.at(end + np.linspace(-1e-3, 9e-4, 50)).found.all()
    assert curve.status_at(end + 1.1e-3) is Status.PLUNGES


def test_a_balance_towards_the_other_end_does_not_prolong_the_range(tmp_path):
    """Heeled by steps, she goes over by the bow at 27.5°. Held at 30°, she could balance by the stern."""
    trials = trials_of(14, tmp_path)
    curve = curve_of(trials, 6.2818)
    before, beyond = curve.at([27.5, 30.0]).pitch
    assert before > 50 and beyond < -30
    assert [(side.status, abs(side.vanishing_angle)) for side in curve.sides] == [
        (Status.PLUNGES, approx(27.54, abs=0.01))
    ] * 2
    assert not complies(trials.verdicts(6.2818))


def test_a_gap_between_two_samples_ends_the_range(tmp_path):
    """She floats at 54° and at 55°, in quite different trims, and at 56° she is back near the first."""
    trials = trials_of(31, tmp_path)
    curve = curve_of(trials, 6.656237)
    assert curve.at([54.0, 54.2, 55.0, 56.0]).found.tolist() == [True, False, True, True]
    assert (curve.sides[0].status, curve.sides[0].vanishing_angle) == (Status.PLUNGES, approx(54.05, abs=0.01))
    assert complies(trials.verdicts(6.656237))


def test_a_leap_back_towards_the_upright_trim_ends_the_range(tmp_path):
    curve = curve_of(trials_of(46, tmp_path), 6.13)
    side = curve.sides[0]
    before, beyond = curve.at([side.vanishing_angle, side.vanishing_angle + 0.002]).pitch
    assert side.status is Status.PLUNGES and curve.upright.pitch < beyond < before - 5


def test_a_leap_in_trim_does_not_bring_her_back_from_a_roll_to_windward(tmp_path):
    """She goes over at 19.3°, and rolls to 20.5°."""
    (weather,) = (one for one in trials_of(126, tmp_path, "weather").verdicts(5.8928) if one.id == "weather")
    assert weather.value is None and "beyond its range of stability" in weather.note


@pytest.mark.parametrize(("seed", "island"), [(19, None), (29, 7.05), (32, None)])
def test_no_kg_below_the_limit_fails(seed, island, tmp_path):
    ship, options = odd_ship(tmp_path, seed)
    (row,) = carena.limits(ship, **options).rows
    trials = trials_of(seed, tmp_path)
    assert all(complies(trials.verdicts(kg)) for kg in np.linspace(row.max_kg - 0.7, row.max_kg, 25))
    above = [one for one in trials.verdicts(row.max_kg + 1e-4) if not one.passed]
    assert above and all(one.value == approx(one.limit, rel=0.01) for one in above)
    assert island is None or (island > row.max_kg and complies(trials.verdicts(island)))


def test_a_leap_is_not_excused_by_a_door_that_it_puts_under(tmp_path):
    ship, options = odd_ship(tmp_path, 14)
    data, (half, depth) = ship.to_dict(), ship.vessel.bare_hull.bounds[1, 1:]
    data["superstructures"][0]["x"][0] = 0.1
    ends = []
    for _ in ("without a locker", "with one"):
        search = LimitSearch(carena.make_ship(dict(data)), "A", ["A"], options["rules"])
        ends.append(curve_of(search._trials(*options["drafts"], *options["trims"])[2], 6.2).sides[0].vanishing_angle)
        locker = {"name": "Locker", "x": [0, 0.1], "y": [-half, half], "z": [depth, depth + 0.6]}
        door = {"name": "Aft door", "at": [0, 6, depth + 0.5], "room": "Locker", "mirror": True}
        data["superstructures"] = [*data["superstructures"], locker | {"buoyant": "until_openings_dip"}]
        data["openings"] = [*data["openings"], door]
    assert ends == approx([30.16] * 2, abs=0.05)


def test_a_balance_further_from_the_upright_trim_is_no_fall_if_she_goes_over_the_other_way(tmp_path):
    """She lolls in trim by the bow. Heeled by steps she goes over there, though she could balance by the stern."""
    ship, options = odd_ship(tmp_path, 3343)
    trials = LimitSearch(ship, "A", ["A"], "pontoon")._trials(*options["drafts"], options["trims"][0] - 0.04)[2]
    side = curve_of(trials, 6.140074).sides[0]
    assert (side.status, side.vanishing_angle) == (Status.PLUNGES, approx(23.03, abs=0.05))
