"""High-speed craft in the displacement mode: IS Code A 3.5, which refers to annexes 7 and 8 of the 2000 HSC Code.

That Code's text was not to be had, so every verdict here is provisional.
"""

from typing import Any

import numpy as np

from criteria.intact import general
from criteria.intact.case import Case
from criteria.intact.particulars import Particulars
from criteria.intact.passenger import KNOT, crowding, crowding_moments, worst_crowd
from criteria.intact.rule import criterion
from criteria.intact.weather import weather_rules
from criteria.verdicts import Detail, Measure, at_least, at_most
from hullgeom.messages import tr
from hydro.floating.body import GRAVITY

_ANNEX_7, _ANNEX_8 = tr("A 3.5, HSC annex 7"), tr("A 3.5, HSC annex 8")


def wind_pressure(ship: Particulars) -> float:
    """In Pa, at the worst intended wind."""
    return 500 * (ship.wind_speed / 26) ** 2


def gust_lever(ship: Particulars) -> float:
    """HL2: one and a half times the steady lever, on the windage of the lightest service waterline."""
    windage = ship.lightest_windage
    height = windage.centre[1] - ship.lightest_draft / 2
    return 1.5 * wind_pressure(ship) * windage.area * height / (9800 * ship.displacement)


@criterion(
    "area_to_peak", _ANNEX_7 + " 1.1", tr("Area under GZ to its peak, 30° or downflooding"), "m·rad", provisional=True
)
def multihull_area(case: Case) -> Measure:
    stop = min(case.free.peak()[0], 30.0)
    return general.area_between(case, 0, stop, 0.055 * 30 / stop) if stop > 0 else at_least(0.0, 0.055)


@criterion("max_gz_angle", _ANNEX_7 + " 1.2", tr("Heel of the greatest GZ"), "°", provisional=True)
def multihull_peak(case: Case) -> Measure:
    return general.peak_angle(case, 10.0)


@criterion("wind_heel", _ANNEX_7, tr("Heel under a gust"), "°", provisional=True)
def multihull_wind_heel(case: Case) -> Measure:
    lever = gust_lever(case.ship)
    return at_most(case.under(lever).heel, 10.0, hl2=Detail(tr("gust lever HL2"), lever, "m"))


@criterion(
    "residual_area", _ANNEX_7 + " 1", tr("Area against gust with crowding or turning"), "m·rad", provisional=True
)
def multihull_residual_area(case: Case) -> Measure:
    ship = case.ship
    gust, crowd = gust_lever(ship), crowding_moments(case)[0] / ship.displacement
    turn = (ship.speed_knots * KNOT) ** 2 * abs(ship.kg - ship.draft / 2) / (GRAVITY * ship.turn_radius)
    across, up = (moment / ship.displacement for moment in worst_crowd(case)[1:])
    heeled = case.under(lambda heels: gust + np.maximum(max(crowd, turn), across + up * np.sin(np.radians(heels))))
    start, stop = heeled.heel, heeled.heel + ship.given("roll_angle", 15.0)
    sketch = heeled.sketch(tr("gust, and crowding or turning"), area=(start, stop), heel=start)
    levers: dict[str, Any] = {
        "hl2": Detail(tr("gust lever HL2"), gust, "m"),
        "crowding_lever": Detail(tr("crowding lever"), crowd, "m"),
        "turning_lever": Detail(tr("turning lever"), turn, "m"),
    }
    area = heeled.area(start, stop)
    return at_least(area, 0.028, sketch=sketch, grows=True, **general.area_ends(start, heeled.end(stop)), **levers)


_CROWDING = crowding.cited(tr("A 3.5, HSC chapter 2"), provisional=True)
MULTIHULL = (multihull_area, multihull_peak, multihull_wind_heel, multihull_residual_area, _CROWDING)
MONOHULL = (
    *(rule.cited(_ANNEX_8, provisional=True) for rule in (*weather_rules(wind_pressure, ""), *general.EQUIVALENT)),
    _CROWDING,
)
