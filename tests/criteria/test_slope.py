"""The curve's slope at rest is GM, or the report says why not."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx

import carena
from carena.show.reports.condition import condition_report
from criteria.loading import slope
from hydro.vessels.loading import Loading, Weight
from hydro.vessels.tabulated_curve import TabulatedCurve
from tests.shapes import ROOT
from tests.ship_files import box_ship, condition, opening, room, write_ship
from tests.spanish import in_spanish
from tests.tank_shapes import METHODS, SECTIONS, filled, tank

GM = 55 / 6 - 6


def measured_slope(result):
    rest, curve = result.curve.equilibrium_heel, result.curve.levers
    return (curve.gz(rest + 0.001) - curve.gz(rest)) / math.radians(0.001)


def drawn(result):
    figure = Figure()
    condition_report(result).draw(figure)
    return figure.axes[0], " ".join(figure.get_suptitle().split())


@pytest.mark.parametrize("shape", SECTIONS)
def test_with_a_worst_consumable_they_agree_under_every_method(tmp_path, shape):
    ship = box_ship(tmp_path, tank("T", shape) + condition(filled(T=1.0), mass=8000))
    for method in METHODS:
        afloat = ship.afloat("A", free_surface=method)
        assert (afloat.curve.gz(0.002) - afloat.curve.gz(-0.002)) / math.radians(0.004) == approx(afloat.gm, abs=2e-3)


def test_they_agree_in_the_chart_of_the_readme():
    result = carena.stability(carena.load_ship(ROOT / "meshes/fishing/ship.toml"), "full catch arrival", heels=[0])
    assert (measured_slope(result), result.slope_note) == (approx(result.curve.gm, abs=0.002), "")


LOW_BOTTOM = room("T", x=[10, 90], y=[-9, 9], z=[0, 2], density=1.0)
SLANTED = room("T", x=[20, 80], section=[[-9, 0], [-4, 0], [9, 4], [4, 4]], density=1.0)
HOUSE = (
    '[[superstructures]]\nname = "House"\nx = [40, 60]\ny = [-10, 10]\nz = [10, 13]\nbuoyant = "until_openings_dip"\n'
)
DOOR = opening("Door", (50, -10, 10.1), 'room = "House"')


@pytest.mark.parametrize(
    ("text", "options", "reasons"),
    [
        (condition(tcg=0.6), {}, ["comes to rest at"]),
        (condition(kg=9.3), {}, ["comes to rest at"]),
        (HOUSE + DOOR + condition(mass=18000, tcg=-0.35), {}, ["comes to rest at", "superstructure"]),
        (tank("T", "shallow", contents="cargo") + condition(filled(T=1.0)), {}, ["full cargo tank"]),
        (LOW_BOTTOM + condition(filled(T=0.05)).replace("[50,", "[46,"), {}, ["level trim"]),
        (LOW_BOTTOM + condition(filled(T=0.5)), {"azimuth": 90}, ["another axis"]),
        (LOW_BOTTOM + condition(filled(T=0.5)), {}, []),
        (SLANTED + condition(filled(T=0.5), tcg=0.2), {"free_surface": "k_factor"}, ["k-factor"]),
    ],
)
def test_each_reason_is_given_where_it_holds_and_no_other(tmp_path, text, options, reasons):
    result = carena.stability(box_ship(tmp_path, text), heels=[0], **options)
    assert result.slope_at_rest == approx(measured_slope(result), rel=1e-3)
    sentences = result.slope_note.split(". ")[1:]
    assert len(sentences) == len(reasons) and all(map(str.__contains__, sentences, reasons))
    assert not reasons or in_spanish(result.slope_note).startswith("La pendiente de la curva")


def test_a_waterline_at_a_step_in_the_hull_is_a_reason(tmp_path):
    trunk = '[[superstructures]]\nname = "Top"\nx = [0, 100]\ny = [-5, 5]\nz = [10, 14]\nbuoyant = "always"\n'
    afloat = box_ship(tmp_path, trunk + condition(mass=20499.999, kg=4)).afloat("A")
    assert "lies at a step" in slope.slope_of(afloat).note


def test_cross_curves_that_belie_km_are_a_reason():
    loading = Loading(weights=(Weight("All", 100, (0, 0, 0.5)),))
    curve = TabulatedCurve(loading, 9.0, np.array([10.0, 20, 30]), np.array([0.35, 0.7, 1.0]), "")
    assert "KN in the cross curves" in slope.slope_of(SimpleNamespace(curve=curve, gm=8.5)).note


def test_the_slope_and_its_reason_are_in_text_json_and_chart(tmp_path, carena_cli):
    heel = math.radians(12)
    tcg = math.tan(heel) * (GM + 10 / 3 * math.tan(heel) ** 2)
    expected = GM / math.cos(heel) + 10 * math.tan(heel) ** 2 / math.cos(heel)
    path = write_ship(tmp_path, condition(tcg=tcg))
    found = carena_cli("gz", path, "--format", "json").json()
    assert (found["slope_at_rest"], found["gm"]) == approx((expected, GM))
    assert f"{expected:.3f} m a radian" in found["slope_note"] and "12.00°" in found["slope_note"]
    assert found["slope_note"] in " ".join(carena_cli("gz", path).out.split())
    ship = carena.load_ship(path)
    panel, title = drawn(carena.stability(ship))
    assert slope.slope_of(ship.afloat("A")).note in title
    assert f"slope at rest, {expected:.3f} m a radian" in panel.get_legend_handles_labels()[1]


def test_the_chart_shows_the_side_that_fails_or_says_that_it_does_not(tmp_path):
    # She lists to starboard and has more in hand to port in all, but floods early there.
    ship = box_ship(tmp_path, opening("Vent", (50, 9, 11)) + condition(tcg=-0.02))
    assert drawn(carena.stability(ship))[0].get_xlabel() == "Heel to port (°)"
    assert "The worse side is port" in drawn(carena.stability(ship, heels=[0, 30]))[1]
    # An opening that dips beyond the criteria's angles does not outweigh a list.
    ship = box_ship(tmp_path, opening("Vent", (50, 6, 12)) + condition(tcg=-0.2))
    assert drawn(carena.stability(ship))[0].get_xlabel() == "Heel to starboard (°)"
