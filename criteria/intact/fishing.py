"""Fishing vessels: IS Code B 2.1, and the FAO guide for small ones."""

import math

import numpy as np

from criteria.intact import general
from criteria.intact.case import Case, Variation
from criteria.intact.particulars import Particulars
from criteria.intact.rule import criterion
from criteria.intact.weather import PRESSURE, weather_rules
from criteria.verdicts import Detail, Measure, MissingInputError, at_least, at_most
from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr, tr_join
from hydro.floating.levers import SIGNS
from hydro.vessels.loading import Weight

SMALL = 24.0  # Metres.
SURELY_SMALL = 50.0  # Tonnes: a decked vessel of 24 m is heavier, even when light.
_WIND_TABLE = ([1, 2, 3, 4, 5, 6], [316, 386, 429, 460, 485, 504])  # B 2.1.4.2


def wind_pressure(ship: Particulars) -> float:
    """B 2.1.4: under 45 m, by the height of the windage's centre above the water."""
    return PRESSURE if ship.reaches(45) else float(np.interp(ship.windage.height, *_WIND_TABLE))


def least_gm(ship: Particulars, *, by_length: bool) -> float:
    """0.35 m, or an approved figure down to 0.15 m where the text allows one."""
    if ship.given("approved_gm") is None:
        return 0.35
    if not (ship.given("complete_superstructure") or (by_length and ship.length >= 70)):
        raise MissingInputError(tr("[rules] complete_superstructure, without which approved_gm does not apply"))
    return max(ship.approved_gm, 0.15)


@criterion("gm", "B 2.1.3.1", tr("GM, corrected for free surfaces"), "m", sided=False)
def gm(case: Case) -> Measure:
    return at_least(case.ship.gm, least_gm(case.ship, by_length=True))


@criterion("simplified_gm", "B 2.1.5.1", tr("GM, by the formula for vessels without cross curves"), "m", sided=False)
def simplified_gm(case: Case) -> Measure:
    ship = case.ship
    breadth = ship.loaded_breadth
    board, wide = ship.least_freeboard / breadth, breadth / ship.depth
    covered = ship.superstructure_length / ship.loaded_length
    least = 0.53 + 2 * breadth * (0.075 - 0.37 * board + 0.82 * board**2 - 0.014 * wide - 0.032 * covered)
    if ship.length >= 30:
        return at_least(None, least, note=tr("The formula is for vessels under 30 m."))
    ranges = (("f/B", board, 0.02, 0.2), ("ls/L", covered, 0.0, 0.6), ("B/D", wide, 1.75, 2.15))
    outside = [
        tr("{} is {:.3g}, not {:g} to {:g}", name, value, low, high)
        for name, value, low, high in ranges
        if not low <= value <= high
    ]
    note = tr("It does not replace the criteria on the curve (B 2.1.5.2).")
    note = sentences(note, tr("Outside the formula's range: {}.", tr_join(outside, "; ")) * bool(outside))
    return at_least(
        ship.gm,
        least,
        note=note,
        f_over_b=Detail(tr("freeboard over breadth f/B"), board),
        b_over_d=Detail(tr("breadth over depth B/D"), wide),
        ls_over_l=Detail(tr("superstructure over length ls/L"), covered),
        breadth=Detail(tr("breadth of the deepest waterline"), breadth, "m"),
    )


@criterion("gm", "FAO 5 D", tr("GM, corrected for free surfaces"), "m", sided=False)
def fao_gm(case: Case) -> Measure:
    return at_least(case.ship.gm, least_gm(case.ship, by_length=False))


@criterion("gz_30", "FAO 5 F", tr("GZ at 30° or more"), "m")
def fao_gz_30(case: Case) -> Measure:
    reduction = 0.02 * max(SMALL - case.ship.given("greatest_length", case.ship.given("length", SMALL)), 0.0)
    note = tr("The limit is reduced by {:.0%} for length, which needs the authority's consent.", reduction)
    return general.lever_from_30(case, 0.20 * (1 - reduction), note * (reduction > 0))


@criterion("roll_period", "FAO 3", tr("Measured period of roll"), "s", sided=False)
def roll_period(case: Case) -> Measure:
    """In seconds, under the breadth in metres with full stores, and under 1.2 times it with few."""
    factor = 1.2 if case.ship.given("arrival") else 1.0
    note = tr("A rough test of GM alone, and unfit for a hull that damps its roll.")
    return at_most(
        case.ship.roll_period, factor * case.ship.breadth, note=note, factor=Detail(tr("factor on the breadth"), factor)
    )


@criterion("gear_heel", "B 2.1.2.8, FAO 3", tr("Heel from the pull of fishing gear"), "°")
def gear_heel(case: Case) -> Measure:
    """The downward part hangs from the block; the sideways part is resisted at half the draught.

    Neither text gives a limit, so it is the deck edge or downflooding unless a lower one is given.
    """
    pull, (x, y, z), angle = case.ship.gear
    down, sideways = pull * math.sin(math.radians(angle)), pull * math.cos(math.radians(angle))
    loaded = case.varied(Variation(weights=(Weight(tr("Pull of the gear"), down, (x, -SIGNS[case.side] * abs(y), z)),)))
    ship = loaded.ship

    def lever(heels: Floats) -> Floats:
        heel = np.radians(heels)
        return sideways * ((z - ship.draft / 2) * np.cos(heel) - abs(y) * np.sin(heel)) / ship.displacement

    heeled = loaded.under(lever)
    limit = min(loaded.deck_edge_angle, loaded.downflooding, case.ship.given("gear_heel_limit", 90.0))
    sketch = heeled.sketch(tr("sideways pull"), heel=heeled.heel, limit=limit)
    return at_most(
        heeled.heel,
        limit,
        sketch=sketch,
        downward_pull=Detail(tr("downward pull"), down, "t"),
        sideways_pull=Detail(tr("sideways pull"), sideways, "t"),
    )


FISHING = (*(rule.cited(f"B 2.1.3.1, {rule.heading.clause}") for rule in general.GENERAL[:-1]), gm)
WEATHER = weather_rules(wind_pressure, "B 2.1.4, A 2.3")
FAO = (
    general.area_0_30.cited("FAO 5 A"),
    general.area_0_40.cited("FAO 5 B"),
    general.area_30_40.cited("FAO 5 C"),
    fao_gm,
    general.max_gz_angle.cited("FAO 5 E"),
    fao_gz_30,
)
