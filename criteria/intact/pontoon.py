"""Pontoons: IS Code B 2.2."""

import math

import numpy as np

from criteria.intact.case import Case
from criteria.intact.general import area_between
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, at_least, at_most
from hullgeom.messages import tr
from hydro.floating.body import GRAVITY

_PRESSURE = 540.0  # Pa


@criterion("area_to_peak", "B 2.2.4.1", tr("Area under GZ to its peak"), "m·rad")
def area(case: Case) -> Measure:
    return area_between(case, 0, case.free.peak()[0], 0.08)


@criterion("wind_heel", "B 2.2.4.2", tr("Heel under wind, against half the freeboard"), "°")
def wind_heel(case: Case) -> Measure:
    ship = case.ship
    height = ship.windage.centre[1] - ship.draft / 2 if ship.windage.area else 0.0
    lever = _PRESSURE * ship.windage.area * height / (1000 * GRAVITY * ship.displacement)
    heeled, limit = case.under(lever), min(_half_freeboard_angle(case), case.downflooding)
    sketch = heeled.sketch(tr("wind"), heel=heeled.heel, half_freeboard=limit)
    return at_most(
        heeled.heel,
        limit,
        sketch=sketch,
        lever=Detail(tr("wind lever"), lever, "m"),
        windage_area=Detail(tr("windage area A"), ship.windage.area, "m²"),
        windage_lever=Detail(tr("arm of the wind Z"), height, "m"),
    )


@criterion("range", "B 2.2.4.3", tr("Range of stability"), "°")
def stability_range(case: Case) -> Measure:
    start, end = max(case.free.heel, 0.0), case.free.end()
    limit = float(np.interp(case.ship.length, [100, 150], [20, 15]))
    sketch = case.free.sketch(end_of_range=end)
    return at_least(
        max(end - start, 0.0),
        limit,
        sketch=sketch,
        grows=True,
        start=Detail(tr("start of the range"), start, "°"),
        stop=Detail(tr("end of the range"), end, "°"),
    )


def _half_freeboard_angle(case: Case) -> float:
    """The first heel at which a point of the side, midway between the deck edge and the water, goes under."""
    afloat = case.afloat
    edge, plane = afloat.vessel.deck_edge.reshape(-1, 3), afloat.curve.upright.waterplane
    if plane is None:
        return 0.0
    halfway = edge - np.outer(plane.heights(edge) / plane.normal[2] / 2, (0, 0, 1))
    angle = afloat.curve.dip_angle(halfway, case.side)
    return math.inf if angle is None else abs(angle)


PONTOON = (area, wind_heel, stability_range)
