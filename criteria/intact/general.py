"""The properties of the righting curve: IS Code A 2.2, and the alternative for wide, shallow ships."""

from collections.abc import Callable
from typing import Any

from criteria.intact.case import Case
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, MissingInputError, at_least
from hullgeom.messages import tr

_WIDE = 2.5  # Breadth over depth.
_NOTES = tr("Notes 4.1")


def area_ends(start: float, stop: float) -> dict[str, Any]:
    """The details of any area."""
    return {"start": Detail(tr("start of the area"), start, "°"), "stop": Detail(tr("end of the area"), stop, "°")}


def area_between(case: Case, start: float, stop: float, limit: float, **details: Any) -> Measure:
    """The area under GZ. It counts from upright, so a list or a loll takes its share away."""
    end = case.free.end(stop)
    sketch = case.free.sketch(tr("{:g}° to {:.3g}°", start, max(end, start)), area=(start, stop))
    return at_least(case.free.area(start, stop), limit, sketch=sketch, grows=True, **area_ends(start, end), **details)


def lever_from_30(case: Case, limit: float, note: str = "") -> Measure:
    """The greatest GZ at 30° or more."""
    heel, lever = case.free.peak(30.0)
    note = tr("The curve ends before 30°.") if heel < 30 else note
    return at_least(lever, limit, note=note, grows=True, heel=Detail(tr("heel of that GZ"), heel, "°"))


def peak_lever(case: Case, limit: float) -> Measure:
    """The greatest GZ."""
    heel, lever = case.free.peak()
    sketch = case.free.sketch(greatest_GZ=heel)
    return at_least(lever, limit, sketch=sketch, grows=True, heel=Detail(tr("heel of that GZ"), heel, "°"))


def peak_angle(case: Case, limit: float, note: Callable[[float], str] = lambda heel: "") -> Measure:
    """The heel of the greatest GZ."""
    heel, lever = case.free.peak()
    sketch = case.free.sketch(greatest_GZ=heel)
    greatest = Detail(tr("greatest GZ"), lever, "m")
    return at_least(heel, limit, note=note(heel), sketch=sketch, grows=True, max_gz=greatest)


@criterion("area_0_30", "A 2.2.1", tr("Area under GZ to 30°"), "m·rad")
def area_0_30(case: Case) -> Measure:
    return area_between(case, 0, 30, 0.055)


@criterion("area_0_40", "A 2.2.1", tr("Area under GZ to 40° or downflooding"), "m·rad")
def area_0_40(case: Case) -> Measure:
    return area_between(case, 0, 40, 0.09)


@criterion("area_30_40", "A 2.2.1", tr("Area from 30° to 40° or downflooding"), "m·rad")
def area_30_40(case: Case) -> Measure:
    return area_between(case, 30, 40, 0.03)


@criterion("gz_30", "A 2.2.2", tr("GZ at 30° or more"), "m")
def gz_30(case: Case) -> Measure:
    return lever_from_30(case, 0.20)


@criterion("max_gz_angle", "A 2.2.3", tr("Heel of the greatest GZ"), "°")
def max_gz_angle(case: Case) -> Measure:
    def hint(heel: float) -> str:
        is_wide = case.ship.given("breadth", 0.0) >= _WIDE * case.ship.given("depth", float("inf"))
        words = tr("B/D is 2.5 or more: the Administration may allow wide_shallow in place of general.")
        return words * (is_wide and heel < 25)

    return peak_angle(case, 25.0, hint)


@criterion("gm", "A 2.2.4", tr("GM, corrected for free surfaces"), "m", sided=False)
def gm(case: Case) -> Measure:
    return at_least(case.ship.gm, 0.15)


@criterion("wide_shallow", _NOTES, tr("Breadth over depth, for the alternative to apply"), sided=False)
def is_wide_and_shallow(case: Case) -> Measure:
    if case.ship.depth <= 0:
        raise MissingInputError("[hull] depth")
    return at_least(case.ship.breadth / case.ship.depth, _WIDE)


@criterion("max_gz_angle", _NOTES + ".1", tr("Heel of the greatest GZ"), "°")
def early_max_gz_angle(case: Case) -> Measure:
    return peak_angle(case, 15.0)


@criterion("area_to_peak", _NOTES + ".2", tr("Area under GZ to its peak, within 15° to 30°"), "m·rad")
def area_to_early_peak(case: Case) -> Measure:
    stop = min(max(case.free.peak()[0], 15.0), 30.0)
    return area_between(case, 0, stop, 0.055 + 0.001 * (30 - stop))


GENERAL = (area_0_30, area_0_40, area_30_40, gz_30, max_gz_angle, gm)
EQUIVALENT = (area_to_early_peak, area_30_40, gz_30, early_max_gz_angle, gm)  # For supply vessels and fast craft.
# The notes replace A 2.2.3 alone, so the other clauses stand.
WIDE_SHALLOW = (
    is_wide_and_shallow,
    area_0_30,
    area_0_40,
    area_30_40,
    gz_30,
    early_max_gz_angle,
    area_to_early_peak,
    gm,
)
