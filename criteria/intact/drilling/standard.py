"""The criteria for every kind of unit: IS Code B 2.6.3.1."""

import math

from criteria.intact.case import Case
from criteria.intact.drilling.axes import axes_of, ending_note, sketch
from criteria.intact.drilling.curves import AxisCurves
from criteria.intact.drilling.wind import wind_speed
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, MissingInputError, angle_words, at_least
from hullgeom.messages import sentences, tr

UPRIGHT = 0.5  # Degrees of list that still count as upright, as in an inclining test. No unit floats exactly level.
_NO_GM = 1e-6  # Metres. A unit that is alike about all axes and lolls in trim has a slope of zero, not less.
NO_GM = tr("GM is not positive.")
OVERWHELMED = tr("The righting moment never reaches the wind's.")


def area_ratio(curves: AxisCurves, speed: float, limit: float, *, past_second_intercept: bool) -> Measure:
    """B 2.6.3.1.1 ends both areas at downflooding or the second intercept, and B 2.6.3.1.2 at downflooding.

    A unit cannot rely on what it regains after the second intercept, so the lesser ratio counts if that comes first.
    """
    flooding, opening = curves.downflooding or (None, None)
    first, second = curves.first_intercept(speed), curves.second_intercept(speed, 180 if flooding is None else flooding)
    ends = {} if second is None else {"second_intercept": second}
    if second is None or past_second_intercept:
        ends |= {"end_of_curve": curves.end} if flooding is None else {"downflooding": flooding}

    def ratio(end: float) -> float:
        heeling = curves.wind_area(speed, 0, end)
        return curves.righting_area(0, end) / heeling if heeling > 0 else 0.0

    limited_by, end = min(ends.items(), key=lambda named: ratio(named[1]))
    notes = [OVERWHELMED] * (first is None) + [ending_note(end)] * (limited_by == "end_of_curve")
    moment = curves.wind_lever(speed, 0.0) * curves.afloat.loading.displacement
    return at_least(
        ratio(end),
        limit,
        note=sentences(*notes),
        sketch=sketch(curves, speed, (tr("under GZ"), 0, end), first_intercept=first, limiting_angle=end),
        wind_speed=Detail(tr("wind speed"), speed, "m/s"),
        upright_wind_moment=Detail(tr("wind moment upright"), moment, "t·m"),
        first_intercept=Detail(tr("first intercept"), first, "°"),
        second_intercept=Detail(tr("second intercept"), second, "°"),
        downflooding_angle=Detail(tr("downflooding angle"), flooding, "°"),
        downflooding_opening=Detail(tr("downflooding opening"), opening),
        limiting_angle=Detail(tr("limiting angle"), end, "°"),
        limited_by=Detail(tr("what sets that angle"), limited_by, words=angle_words(limited_by)),
        righting_area=Detail(tr("righting area"), curves.righting_area(0, end), "m·rad"),
        heeling_area=Detail(tr("heeling area"), curves.wind_area(speed, 0, end), "m·rad"),
    )


def least_righting_lever(curves: AxisCurves, speed: float) -> Measure:
    """B 2.6.3.1.3. Between the intercepts GZ exceeds the wind's lever, so only the heels before the first can fail.

    They are taken from `UPRIGHT` on, and GM stands for those before it.
    """
    first = curves.first_intercept(speed)
    wind, gm = Detail(tr("wind speed"), speed, "m/s"), Detail(tr("GM about that axis"), curves.gm, "m")
    if first is None or curves.gm <= _NO_GM:
        return at_least(None, 0.0, note=OVERWHELMED if first is None else NO_GM, wind_speed=wind, gm=gm)
    curves.gz(UPRIGHT)  # Raises if the curve ends sooner.
    least = min(curves.least_gz(UPRIGHT, max(first, UPRIGHT)), curves.gm * math.sin(math.radians(UPRIGHT)))
    upright, intercept = Detail(tr("GZ upright"), curves.gz(0.0), "m"), Detail(tr("first intercept"), first, "°")
    return at_least(least, 0.0, wind_speed=wind, gm=gm, upright_gz=upright, first_intercept=intercept)


@criterion("wind_area_ratio", "B 2.6.3.1.1", tr("Righting area over wind heeling area"), sided=False)
def hull_area_ratio(case: Case) -> Measure:
    axes, speed = axes_of(case), wind_speed(case.ship, case.ship.wind)
    return axes.critical(lambda curves: area_ratio(curves, speed, 1.4, past_second_intercept=False))


@criterion("wind_area_ratio", "B 2.6.3.1.2", tr("Righting area over wind heeling area"), sided=False)
def column_area_ratio(case: Case) -> Measure:
    axes, speed = axes_of(case), wind_speed(case.ship, case.ship.wind)
    require_openings(case)
    return axes.critical(lambda curves: area_ratio(curves, speed, 1.3, past_second_intercept=True))


@criterion("positive_righting", "B 2.6.3.1.3", tr("Least GZ between upright and the intercepts"), "m", sided=False)
def positive_righting(case: Case) -> Measure:
    axes, speed = axes_of(case), wind_speed(case.ship, case.ship.wind)
    return axes.critical(lambda curves: least_righting_lever(curves, speed))


def require_openings(case: Case) -> None:
    """For a criterion that is about downflooding."""
    if not case.afloat.vessel.downflooding_openings:
        raise MissingInputError(tr("an unprotected opening, for downflooding"))
