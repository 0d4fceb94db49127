"""Oil, timber and grain: IS Code A 3.2 to 3.4."""

from dataclasses import replace
from typing import Any

import numpy as np

from criteria.intact import general, weather
from criteria.intact.case import Case, Heeled, Variation
from criteria.intact.particulars import Particulars
from criteria.intact.rule import Rule, criterion
from criteria.verdicts import Detail, Measure, at_least, at_most
from hullgeom.messages import tr
from hydro.compartments.room import Room

_PARTLY_FILLED_FACTOR, _GRAIN_SHIFT = 1.12, 25.0  # Grain Code part B.
_FILLED_SHIFT, _LEAST_VOID = 15.0, 0.1  # Likewise; degrees and metres.
_LEFT_BY_DIVISIONS = 0.25
_FILLED_HOLD = 0.95  # Of its capacity.
SHORTEST_TIMBER_SHIP = 24.0  # A 3.3.1


def _with_slack_ballast(rule: Rule, clause: str) -> Rule:
    return replace(rule.cited(clause), measure=lambda case: rule(case.varied(Variation(slack_ballast=True))))


TANKER_IN_PORT = (_with_slack_ballast(general.gm, "A 3.2, MARPOL I/27.1.1"),)
TANKER_AT_SEA = tuple(_with_slack_ballast(rule, "A 3.2, MARPOL I/27.1.2") for rule in general.GENERAL)
TANKER_WIDE_SHALLOW = tuple(_with_slack_ballast(rule, "A 3.2, " + rule.heading.clause) for rule in general.WIDE_SHALLOW)


@criterion("area_0_40", "A 3.3.2.1", tr("Area under GZ to 40° or downflooding"), "m·rad")
def timber_area(case: Case) -> Measure:
    return general.area_between(case, 0, 40, 0.08)


@criterion("max_gz", "A 3.3.2.2", tr("Greatest GZ"), "m")
def timber_lever(case: Case) -> Measure:
    return general.peak_lever(case, 0.25)


@criterion("gm", "A 3.3.2.3", tr("GM, with absorbed water and ice"), "m", sided=False)
def timber_gm(case: Case) -> Measure:
    return at_least(case.ship.gm, 0.10)


TIMBER = (
    timber_area,
    timber_lever,
    timber_gm,
    *weather.weather_rules(lambda _: weather.PRESSURE, "A 3.3.2.4", deck_edge=False),
)


def is_filled(room: Room, volume: float) -> bool:
    """Whether the voids under the deck, and not the surface of the grain, decide how far it can shift."""
    return volume >= _FILLED_HOLD * room.capacity


def least_moment(room: Room, volume: float) -> float:
    """Grain Code part B, in m⁴: in a partly filled hold the surface shifts to 25°, and a factor of 1.12 applies.

    For a filled hold it is only a floor: the void shifts to 15°, as far as a centreline division and girders let it.
    """
    if not is_filled(room, volume):
        return _PARTLY_FILLED_FACTOR * _shift_moment(room, volume, _GRAIN_SHIFT)
    settled = room.capacity * (1 - _LEAST_VOID / max(room.solid.extents[2], 2 * _LEAST_VOID))
    return _LEFT_BY_DIVISIONS * _shift_moment(room, min(volume, settled), _FILLED_SHIFT)


def _shift_moment(room: Room, volume: float, shift: float) -> float:
    level = room.holding(volume).centre[1]
    return max(volume * abs(room.holding(volume, heel=heel).centre[1] - level) for heel in (shift, -shift))


def grain_moment(ship: Particulars) -> float:
    """In t·m: the one given, or else the sum over the holds."""
    if ship.given("grain_moment") is not None:
        return ship.grain_moment
    return sum(hold.volumetric_moment / hold.stowage_factor for hold in ship.grain)


def _shifted(case: Case) -> tuple[Heeled, dict[str, Any]]:
    """Grain Code A 7: a straight line from λ0 upright to 0.8 λ0 at 40°."""
    moment = grain_moment(case.ship)
    upright = moment / case.ship.displacement
    heeled = case.under(lambda heels: upright * (1 - 0.005 * np.abs(heels)))
    return heeled, {
        "moment": Detail(tr("heeling moment"), moment, "t·m"),
        "lambda_0": Detail(tr("heeling lever upright λ0"), upright, "m"),
        "lambda_40": Detail(tr("heeling lever at 40° λ40"), 0.8 * upright, "m"),
    }


@criterion("grain_heel", tr("A 3.4, Grain Code A 7.1"), tr("Heel from a shift of grain"), "°")
def grain_heel(case: Case) -> Measure:
    (heeled, details), edge = _shifted(case), case.deck_edge_angle
    return at_most(heeled.heel, min(12.0, edge), deck_edge_angle=Detail(tr("deck-edge angle"), edge, "°"), **details)


@criterion("grain_area", tr("A 3.4, Grain Code A 7.1.2"), tr("Residual area after a shift of grain"), "m·rad")
def grain_area(case: Case) -> Measure:
    heeled, details = _shifted(case)
    stop = min(heeled.peak()[0], 40.0)
    sketch = heeled.sketch(tr("grain"), area=(heeled.heel, stop), heel=heeled.heel, end=stop)
    area = heeled.area(heeled.heel, stop)
    return at_least(area, 0.075, sketch=sketch, grows=True, **general.area_ends(heeled.heel, stop), **details)


@criterion("grain_gm", tr("A 3.4, Grain Code A 7.1.3"), tr("GM with grain"), "m", sided=False)
def grain_gm(case: Case) -> Measure:
    return at_least(case.ship.gm, 0.30)


GRAIN = (grain_heel, grain_area, grain_gm)
