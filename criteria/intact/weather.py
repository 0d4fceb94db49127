"""Severe wind and rolling: IS Code A 2.3, and resolution A.562(14) before it."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from criteria.intact.case import Case, constant
from criteria.intact.particulars import Particulars
from criteria.intact.rule import Rule, criterion
from criteria.verdicts import Detail, Measure, MissingInputError, Sketch, at_least, at_most
from hullgeom.messages import sentences, tr, tr_join
from hydro.floating.body import GRAVITY
from hydro.floating.levers import goes_over_on_end

PRESSURE = 504.0  # Pa, A 2.3.2.
A562_PRESSURE = 0.0514 * 1000 * GRAVITY  # It gives t/m².

# Tables 2.3.4-1 to 2.3.4-4.
_X1 = (
    [2.4, 2.5, 2.6, 2.7, 2.8, 2.9, 3.0, 3.1, 3.2, 3.4, 3.5],
    [1, 0.98, 0.96, 0.95, 0.93, 0.91, 0.9, 0.88, 0.86, 0.82, 0.8],
)
_X2 = ([0.45, 0.50, 0.55, 0.60, 0.65, 0.70], [0.75, 0.82, 0.89, 0.95, 0.97, 1.00])
_K = ([0, 1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0], [1.0, 0.98, 0.95, 0.88, 0.79, 0.74, 0.72, 0.70])
_S = ([6, 7, 8, 12, 14, 16, 18, 20], [0.100, 0.098, 0.093, 0.065, 0.053, 0.044, 0.038, 0.035])

Pressure = Callable[[Particulars], float]


def wind_lever(ship: Particulars, pressure: float) -> dict[str, Any]:
    """A 2.3.2: lw1, with what goes into it. Z runs to the centre of the underwater lateral area."""
    area, height = ship.windage.area, ship.windage.lever
    lever = pressure * area * height / (1000 * GRAVITY * ship.displacement)
    return {
        "lw1": Detail(tr("steady wind lever lw1"), lever, "m"),
        "pressure": Detail(tr("wind pressure P"), pressure, "Pa"),
        "windage_area": Detail(tr("windage area A"), area, "m²"),
        "windage_lever": Detail(tr("arm of the wind Z"), height, "m"),
    }


def roll(ship: Particulars) -> dict[str, Any]:
    """A 2.3.4: the angle of roll to windward, with its factors. B is the moulded breadth, and KG is corrected."""
    length, breadth, draft = ship.waterline_length, ship.breadth, ship.draft
    if draft <= 0 or length <= 0:
        raise MissingInputError(tr("a draught above the baseline"))
    block = ship.volume / (length * breadth * draft)
    keels = 100 * ship.given("keel_area", 0.0) / (length * breadth)
    k = 0.7 if ship.given("bilge") == "sharp" else float(np.interp(keels, *_K))
    x1, x2 = float(np.interp(breadth / draft, *_X1)), float(np.interp(block, *_X2))
    r = max(0.73 + 0.6 * (ship.kg - draft) / draft, 0.0)
    c = 0.373 + 0.023 * breadth / draft - 0.043 * length / 100
    period = ship.given("roll_period") or (2 * c * breadth / math.sqrt(ship.gm) if ship.gm > 0 else math.inf)
    s = float(np.interp(period, *_S))
    angle = ship.given("roll_angle") or 109 * k * x1 * x2 * math.sqrt(r * s)
    return {
        "roll_angle": Detail(tr("angle of roll"), angle, "°"),
        "k": Detail(tr("bilge factor k"), k),
        "x1": Detail(tr("breadth factor X1"), x1),
        "x2": Detail(tr("fullness factor X2"), x2),
        "r": Detail(tr("KG factor r"), r),
        "s": Detail(tr("wave steepness s"), s),
        "roll_period": Detail(tr("period of roll T"), period, "s"),
        "c": Detail(tr("period coefficient C"), c),
        "block_coefficient": Detail(tr("block coefficient"), block),
        "breadth": Detail(tr("moulded breadth"), breadth, "m"),
        "draft": Detail(tr("draught"), draft, "m"),
        "waterline_length": Detail(tr("waterline length"), length, "m"),
        "kg": Detail(tr("corrected KG"), ship.kg, "m"),
    }


def validity(ship: Particulars, period: float) -> str:
    """A 2.3.5: a note if the ship is unlike those that the roll formula came from."""
    slenderness, height = ship.breadth / ship.draft, ship.kg / ship.draft - 1
    outside = [tr("B/d is {:.2f}, not under 3.5", slenderness)] * (slenderness >= 3.5)
    outside += [tr("KG/d - 1 is {:.2f}, not from -0.3 to 0.5", height)] * (not -0.3 <= height <= 0.5)
    outside += [tr("the roll period is {:.1f} s, not under 20", period)] * (period >= 20)
    if not outside or ship.given("roll_angle"):
        return ""
    return tr("Outside the range of the roll formula (A 2.3.5): {}.", tr_join(outside, "; "))


def steady_heel(case: Case, pressure: float, *, deck_edge: bool = True) -> Measure:
    """A 2.3.1.2: no more than 16°, nor 80 % of the angle at which the deck edge goes under."""
    wind = wind_lever(case.ship, pressure)
    edge = case.deck_edge_angle if deck_edge else math.inf
    heel = case.under(wind["lw1"].value).heel
    return at_most(heel, min(16.0, 0.8 * edge), **wind, deck_edge_angle=Detail(tr("deck-edge angle"), edge, "°"))


def area_ratio(case: Case, wind: dict[str, Detail], rolling: dict[str, Detail]) -> Measure:
    """A 2.3.1.4: area b, against the gust, is to be no less than area a, from the roll to windward."""
    lw1, roll_angle = wind["lw1"].value, rolling["roll_angle"].value
    steady, gust = case.under(lw1), case.under(1.5 * lw1)
    windward, end = steady.heel - roll_angle, gust.end(50.0)
    area_a, area_b = -gust.residual.area(windward, gust.heel), gust.area(gust.heel, 50.0)
    sketch = Sketch(
        case.curve,
        (("lw1", constant(lw1)), ("lw2", constant(1.5 * lw1))),
        ((tr("steady heel"), steady.heel), (tr("roll to windward"), windward), (tr("end of b"), end)),
        (("a", windward, gust.heel, gust.lever), ("b", gust.heel, max(end, gust.heel), gust.lever)),
    )
    # Past the range to windward area a shrinks, so the ratio would improve as the ship went over.
    returns = (
        area_a > 0 and steady.residual.gz(windward) < 0 and not goes_over_on_end(case.curve, steady.heel, windward)
    )
    note = "" if returns else tr("Rolled to windward, the ship is beyond its range of stability.")
    figures: dict[str, Any] = {
        "lw1": wind["lw1"],
        "lw2": Detail(tr("gust lever lw2"), 1.5 * lw1, "m"),
        "steady_heel": Detail(tr("steady heel"), steady.heel, "°"),
        "roll_angle": rolling["roll_angle"],
        "gust_heel": Detail(tr("heel in the gust"), gust.heel, "°"),
        "end_angle": Detail(tr("end of area b"), end, "°"),
        "area_a": Detail(tr("area a"), area_a, "m·rad"),
        "area_b": Detail(tr("area b"), area_b, "m·rad"),
    }
    figures |= wind | rolling
    return at_least(area_b / area_a if returns else None, 1.0, note=note, sketch=sketch, grows=True, **figures)


def weather_rules(pressure: Pressure, clause: str, *, deck_edge: bool = True) -> tuple[Rule, Rule]:
    """The two criteria, for one wind pressure in Pa. An approved `wind_pressure` takes its place."""

    @criterion("steady_heel", f"{clause}.2" if clause == "A 2.3.1" else clause, tr("Heel under steady wind"), "°")
    def heel(case: Case) -> Measure:
        return steady_heel(case, case.ship.given("wind_pressure") or pressure(case.ship), deck_edge=deck_edge)

    @criterion("weather", f"{clause}.4" if clause == "A 2.3.1" else clause, tr("Wind and rolling: area b over area a"))
    def areas(case: Case) -> Measure:
        ship = case.ship
        wind, rolling = wind_lever(ship, ship.given("wind_pressure") or pressure(ship)), roll(ship)
        notes = [validity(ship, rolling["roll_period"].value)]
        notes += [tr("No bilge is given, so a round one is taken, which rolls most.")] * (not ship.given("bilge"))
        measure = area_ratio(case, wind, rolling)
        return replace(measure, note=sentences(measure.note, *notes))

    return heel, areas


WEATHER = weather_rules(lambda _: PRESSURE, "A 2.3.1")
_a562_heel, _a562_areas = weather_rules(lambda _: A562_PRESSURE, "A.562 2.1.4")
A562 = (_a562_heel.cited("A.562 2.1.2", advisory=True), _a562_areas)
