"""Container ships over 100 m: IS Code B 2.3."""

import math

from criteria.intact.case import Case
from criteria.intact.general import area_between, lever_from_30, peak_lever
from criteria.intact.particulars import Particulars
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, MissingInputError, at_least
from hullgeom.messages import tr

SHORTEST = 100.0  # Metres, B 2.3.1.


def form_factor(ship: Particulars) -> float:
    """B 2.3.2.6. CB over CW is volume over waterplane area and draught, whatever length and breadth they are on."""
    draft, length = ship.draft, ship.length
    if draft <= 0:
        raise MissingInputError(tr("a draught above the baseline"))
    coaming_length, coaming_breadth, coaming_height = ship.given("coamings", (0.0, 0.0, 0.0))
    trunk = coaming_height * (2 * coaming_breadth - ship.breadth) / ship.breadth * 2 * coaming_length / length
    depth = ship.depth + trunk
    fullness = ship.volume / (ship.waterplane_area * draft)
    shape = draft * depth / ship.half_draft_breadth**2
    return shape * math.sqrt(draft / max(ship.kg, draft)) * fullness**2 * math.sqrt(100 / length)


@criterion("container_length", "B 2.3.1", tr("Length, for these criteria to apply"), "m", sided=False)
def is_long_enough(case: Case) -> Measure:
    note = tr("The criteria came from ships under 200 m: use them with care.") * (case.ship.length > 200)
    return at_least(case.ship.length, SHORTEST, note=note)


def _area(case: Case, start: float, stop: float, least: float) -> Measure:
    factor = form_factor(case.ship)
    return area_between(case, start, stop, least / factor, form_factor=Detail(tr("form factor C"), factor))


@criterion("area_0_30", "B 2.3.2.1", tr("Area under GZ to 30°"), "m·rad")
def area_0_30(case: Case) -> Measure:
    return _area(case, 0, 30, 0.009)


@criterion("area_0_40", "B 2.3.2.1", tr("Area under GZ to 40° or downflooding"), "m·rad")
def area_0_40(case: Case) -> Measure:
    return _area(case, 0, 40, 0.016)


@criterion("area_30_40", "B 2.3.2.2", tr("Area from 30° to 40° or downflooding"), "m·rad")
def area_30_40(case: Case) -> Measure:
    return _area(case, 30, 40, 0.006)


@criterion("gz_30", "B 2.3.2.3", tr("GZ at 30° or more"), "m")
def gz_30(case: Case) -> Measure:
    return lever_from_30(case, 0.033 / form_factor(case.ship))


@criterion("max_gz", "B 2.3.2.4", tr("Greatest GZ"), "m")
def max_gz(case: Case) -> Measure:
    return peak_lever(case, 0.042 / form_factor(case.ship))


@criterion("area_to_downflooding", "B 2.3.2.5", tr("Area under GZ to downflooding"), "m·rad")
def whole_area(case: Case) -> Measure:
    return _area(case, 0, 180, 0.029)


CONTAINER = (is_long_enough, area_0_30, area_0_40, area_30_40, gz_30, max_gz, whole_area)
