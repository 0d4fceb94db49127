"""The searches on a curve, which keep their samples and guess from slopes, against halving and quadrature."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from hydro import FloatingBody, LeverCurve, NoEquilibriumError, RightingCurve, Status
from hydro.floating.closing import Sample, close_in
from hydro.floating.levers import Constant, with_slope
from hydro.floating.sampling import Samples
from tests.odd_ships import odd_ship
from tests.shapes import barge

ROOT = 20.371
SHAPES = {
    "smooth": (lambda heel: np.sin(np.radians(ROOT - heel)), 2),
    "kink at the root": (lambda heel: (ROOT - heel) * np.where(heel < ROOT, 1, 50), 12),
    "flat at the root": (lambda heel: (ROOT - heel) ** 3, 12),
    "jump": (lambda heel: np.where(heel < ROOT, 1 + heel, -0.01), 12),
    "end": (lambda heel: np.where(heel < ROOT, heel, np.nan), 9),
}


@pytest.mark.parametrize("ends", [(20.0, 21.0), (20.37, 20.9)])
@pytest.mark.parametrize("shape", SHAPES)
def test_a_bracket_closes_in_few_calls_whatever_the_curve_does(shape, ends):
    (function, most), calls = SHAPES[shape], []

    def probe(heels):
        calls.append(heels)
        return list(map(Sample, heels, *with_slope(function, np.array(heels))))

    inside, outside = close_in(probe, *probe(list(ends)), lambda sample: (sample.value, sample.slope))
    assert inside.heel < ROOT <= outside.heel <= inside.heel + 1e-7
    assert len(calls) - 1 <= most


class Stepped(LeverCurve):
    """Lopsided, with a kink at 12.3°, a step at 41.7°, and an end at 75.5°."""

    breaks = (41.7,)

    def levers(self, heels):
        angles = np.radians(heels)
        gz = np.sin(2 * angles) - 0.01 * np.maximum(heels - 12.3, 0) - 0.2 * (heels >= 41.7)
        slope = 2 * np.cos(2 * angles) - math.degrees(0.01) * (heels > 12.3)
        return np.where(heels < 75.5, gz, np.nan), np.where(heels < 75.5, slope, np.nan)

    def status_at(self, heel):
        return Status.OK if heel < 75.5 else Status.PLUNGES


@pytest.mark.parametrize("lever", [Constant(0.1), lambda heels: 0.2 * np.cos(np.radians(heels))])
@pytest.mark.parametrize("side", ["starboard", "port"])
@pytest.mark.parametrize(
    "ends", [(0, 30), (-33.3, 60), (50.2, -7), (41.6, 41.8), (12.1, 12.4), (30, 30), (-75.4, 75.4)]
)
def test_an_area_is_that_of_quadrature(ends, side, lever):
    curve = Stepped().towards(side).minus(lever)
    slow = quad(
        curve.gz, *ends, points=[heel for heel in (-41.7, -12.3, 12.3, 41.7) if min(ends) < heel < max(ends)] or None
    )
    assert curve.area(*ends) == approx(math.radians(slow[0]), abs=1e-7)


def test_an_area_over_a_gap_is_refused():
    with pytest.raises(NoEquilibriumError) as refusal:
        Stepped().minus(Constant(0.1)).area(0, 75.6)
    assert refusal.value.status is Status.PLUNGES


@pytest.mark.parametrize(("start", "stop"), [(0, 60), (60, -60), (-30.005, 29.995), (41.9, 41.2), (30, 31)])
def test_samples_are_the_ends_the_whole_degrees_and_both_sides_of_a_step(start, stop):
    low, high = sorted((start, stop))
    whole = [heel for heel in range(-90, 91) if low + 0.01 < heel < high - 0.01]
    beside = [heel for heel in (41.7 - 1e-7, 41.7 + 1e-7) if low < heel < high]
    assert Stepped().samples(start, stop).tolist() == sorted([low, high, *whole, *beside], reverse=start > stop)


def test_no_figure_depends_on_what_was_asked_before():
    questions = [
        lambda curve: curve.area(3.3, 47.1),
        lambda curve: curve.sides,
        lambda curve: curve.towards("port").minus(Constant(0.2)).rest(),
        lambda curve: curve.immersion([(10, -10, 10)], 0, 90),
        lambda curve: curve.peak(30, 50),
    ]

    def fresh():
        return RightingCurve(FloatingBody(barge(), mass=9000, cog=(47, 0.1, 6.5)))

    used = fresh()
    assert [ask(used) for ask in questions] == [ask(fresh()) for ask in questions]


@pytest.mark.parametrize("options", [{}, {"fixed_trim": True}, {"azimuth": 20.0}])
@pytest.mark.parametrize("seed", [0, 1, 5, 6, 12, 15, 21])
def test_an_area_by_work_is_that_of_halving(seed, options, tmp_path):
    curve = odd_ship(tmp_path, seed)[0].afloat("A", **options).curve
    reach = 0.95 * min(abs(side.vanishing_angle or 1.0) for side in curve.sides)
    slow = Samples(curve.levers, curve.breaks)
    for ends in [(0, reach), (0, -reach), (reach / 3, -reach / 2)]:
        assert curve.area(*ends) == approx(slow.area(*ends), abs=1e-7)


def test_the_work_spares_the_solver(monkeypatch):
    curve = RightingCurve(FloatingBody(barge(), mass=9000, cog=(47, 0.1, 6.5)))
    slow = math.radians(quad(curve.gz, 0, 20)[0])
    curve.peak(0, 20)
    monkeypatch.setattr(FloatingBody, "_solve", None)
    assert curve.area(0, 20) == approx(slow, abs=1e-9)


class Frayed(Stepped):
    """For 1e-5° before its end, it has a lever at some heels only."""

    def levers(self, heels):
        lost = (heels > 75.5 - 1e-5) & (np.sin(1e9 * heels) > 0)
        gz, slope = super().levers(heels)
        return np.where(lost, np.nan, gz + 1), np.where(lost, np.nan, slope)


@pytest.mark.parametrize("stop", [180.0, 75.50005, 75.6])
def test_a_range_that_ends_in_rounding_has_its_area_and_peak(stop):
    curve = Frayed()
    end, status = curve.range_end(0.0, stop)
    assert (end, status) == (approx(75.499, abs=2e-5), Status.PLUNGES)
    assert curve.area(0, end) == approx(Stepped().area(0, end) + math.radians(end), abs=1e-7)
    assert curve.peak(75, end)[0] == 75
