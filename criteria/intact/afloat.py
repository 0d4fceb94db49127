"""Cases from a vessel afloat, and what must hold of it under any rules."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from criteria.intact.case import Case, Variation
from criteria.intact.particulars import Particulars
from criteria.intact.rule import LOSSES
from criteria.verdicts import ROUNDING, Criterion
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.wells import Well
from hydro.floating.equilibrium import Status
from hydro.floating.levers import SIGNS, NoEquilibriumError, Side
from hydro.hulls.hull import AWASH, Hull
from hydro.hulls.wells import is_hold, lever_gained, wells_under
from hydro.vessels.afloat import Afloat, Immersions, Position
from hydro.vessels.tabulated_afloat import TabulatedAfloat
from hydro.vessels.windage import split_profile

Float = Callable[[Variation], Afloat | TabulatedAfloat]

_SAME_HEEL = 0.05  # Degrees.
_WELL_HEELS = 37
_NOTICED_LEVER = 0.002  # Metres.
_AFLOAT = Criterion(id="afloat", clause="B 3.5.2.8", description=tr("At rest, with its openings clear"))
_LOLL = Criterion(
    id="loll", clause="A 2.2.4", description=tr("GM above zero, so that the ship does not loll"), unit="m", limit=0.0
)
_WANTED_WITH_TABLES = {
    **{key: f"[booklet] {key}" for key in ("length", "breadth", "depth")},
    **dict.fromkeys(("loaded_length", "loaded_breadth"), tr("a hull, for the size of the deepest waterline")),
    "waterline_length": "[booklet] length",
    "waterplane_area": tr("TPC or the waterplane area in the hydrostatics"),
    "windage": tr("[booklet] windage_area, and a windage_z above the water, at this draught"),
    "lightest_windage": tr("a hull, for the windage at the lightest draught"),
}


def cases_of(floated: Float, given: Mapping[str, Any], load_line: float | None) -> list[Case]:
    """Starboard and port. `given` are particulars that the geometry does not show, or that overrule it."""

    @cache
    def both(variation: Variation) -> list[Case]:
        afloat = floated(variation)
        geometry = afloat if isinstance(afloat, Afloat) else None
        found = _measured(afloat, given, load_line) if isinstance(afloat, Afloat) else _tabulated(afloat)
        found |= {"displacement": afloat.loading.displacement, "gm": lambda: afloat.gm}
        found |= {"kg": afloat.loading.corrected_kg}
        found |= {key: value for key, value in given.items() if value is not None}
        ship = Particulars(None if geometry else _WANTED_WITH_TABLES, **found)
        try:
            immersions = afloat.immersions
        except NoEquilibriumError:  # `loss_of` fails the ship for it.
            immersions = dict.fromkeys(SIGNS, Immersions(None, None, None))
        return [
            Case(
                afloat.curve.towards(side),
                ship,
                side,
                _size(immersions[side].downflooding_angle),
                _size(edge) if (edge := immersions[side].deck_edge_angle) is not None or geometry else None,
                geometry,
                lambda change, index=index: both(change)[index],  # type: ignore[misc]
                immersions[side].downflooding_opening,
            )
            for index, side in enumerate(SIGNS)
        ]

    return both(Variation())


def loss_of(afloat: Afloat | TabulatedAfloat, cases: Sequence[Case]) -> Criterion | None:
    """A failure for a ship that does not float at rest with its deck and openings clear, which no rule set may pass."""
    try:
        immersions = afloat.immersions
        rests = {case.side: case.free.heel for case in cases}  # A ship that lolls may lie to either side.
    except NoEquilibriumError as lost:
        if lost.status is Status.BEYOND_TABLES:
            return replace(_AFLOAT, missing=afloat.curve.wanting)
        note = LOSSES.get(lost.status) or tr("The solver found no balance.")
    else:
        flooded = [
            found.downflooding_opening
            for side, found in immersions.items()
            if _size(found.downflooding_angle) <= max(rests[side], 0.0)
        ]
        if flooded:
            beyond = tr("The ship rests beyond its downflooding angle.")
            note = tr('"{}" is under water.', flooded[0]) if flooded[0] else beyond
        elif not (note := _awash(afloat, cases)):
            return None
    return replace(_AFLOAT, note=note)


def loll_of(case: Case, verdicts: Sequence[Criterion]) -> Criterion | None:
    """A failure for a ship with no GM, under rules that would pass it."""
    gm = case.ship.given("gm")
    if gm is None or gm > 0 or any(one.passed is False and not one.advisory for one in verdicts):
        return None
    return replace(_LOLL, value=min(gm, -2 * ROUNDING))


def rim_angles(cases: list[Case], kind: str | None = None) -> dict[Side, float] | None:
    """Where the rim goes under, or that of one kind of repair, if to either side that comes before the curve's end."""
    hull = cases[0].geometry.vessel.hull if cases[0].geometry else None
    if hull is None or not len(rim := hull.rim_of(kind) if kind else hull.rim):
        return None
    angles, ends = dict.fromkeys(SIGNS, np.inf), []
    for case in cases:
        try:
            if (angle := case.afloat.curve.dip_angle(rim, case.side)) is not None:
                angles[case.side] = abs(angle)
                ends.append(abs(angle) + _SAME_HEEL < case.free.end())
        except NoEquilibriumError:  # The ship fails for that.
            continue
    return angles if any(ends) else None


def wells_that_bear(hull: Hull, cases: list[Case]) -> list[Well]:
    """One that is wet at rest, a hold that the curve reaches, or any whose flooding adds to the righting lever.

    The space within a bulwark floods on the low side, which can only shorten the lever.
    """
    bearing: set[Well] = set()
    for case in cases if hull.wells else ():
        try:
            heels = np.linspace(case.free.heel, case.free.end(), _WELL_HEELS)
        except NoEquilibriumError:
            heels = np.zeros(1)
        states = case.afloat.curve.at(SIGNS[case.side] * heels)
        planes = [plane for row in range(len(states)) if (plane := states[row].waterplane)]
        reached = wells_under(hull, planes)
        bearing |= {*wells_under(hull, planes[:1]), *(well for well in reached if is_hold(hull, well))}
        if not bearing and reached and lever_gained(hull, planes) > _NOTICED_LEVER:
            bearing |= {*reached}
    return [well for well in hull.wells if well in bearing]


def _awash(afloat: Afloat | TabulatedAfloat, cases: Sequence[Case]) -> str:
    """Why the ship at rest is not clear of the water, or nothing."""
    if isinstance(afloat, TabulatedAfloat):
        is_under = any(case.deck_edge is not None and case.deck_edge < case.free.heel for case in cases)
        return tr("The ship rests beyond its deck-edge angle.") * is_under
    vessel = afloat.vessel
    rests = afloat.curve.at([SIGNS[case.side] * case.free.heel for case in cases])
    awash = AWASH * vessel.hull.solid.size
    openings = vessel.weathertight_openings
    if (under := (rests.heights(vessel.weathertight_points) < -awash).any(axis=0)).any():
        return tr('"{}" is under water.', [one.name for one in openings for _ in one.points][under.argmax()])
    depth = -float(rests.heights(vessel.deck_edge_points).min())
    return tr("The deck edge is {:.3f} m under water.", depth) * (depth > awash)


def _size(angle: float | None) -> float:
    return math.inf if angle is None else abs(angle)


def _measured(afloat: Afloat, given: Mapping[str, Any], load_line: float | None) -> dict[str, Any]:
    vessel, loading, plane = afloat.vessel, afloat.loading, afloat.curve.upright.waterplane
    hull = vessel.hull
    always: dict[str, Any] = {}
    if load_line:
        always["loaded_length"] = lambda: section(hull.solid, hull.waterplane(load_line)).span(0)
        always["loaded_breadth"] = lambda: section(hull.solid, hull.waterplane(load_line)).span(1)
    if lightest := given.get("lightest_draft"):
        always["lightest_windage"] = lambda: split_profile(afloat.profile, hull.waterplane(lightest))
    if plane is None:
        return always
    draft = hull.draft_at(plane, hull.midship)
    return always | {
        "draft": draft,
        "volume": loading.displacement / loading.density,
        "waterplane_area": lambda: hull.solid.below(plane).area,
        "waterline_length": lambda: afloat.waterline_length,
        "half_draft_breadth": lambda: section(hull.solid, Plane(plane.normal, plane.offset - draft / 2)).span(1),
        "stern_freeboard": lambda: _at_rest(afloat).freeboard_aft,
        "least_freeboard": lambda: _at_rest(afloat).least_freeboard,
        "windage": lambda: afloat.windage,
    }


def _at_rest(afloat: Afloat) -> Position:
    afloat.curve.rest()  # It raises the reason if there is no such position.
    assert afloat.position is not None
    return afloat.position


def _tabulated(afloat: TabulatedAfloat) -> dict[str, Any]:
    """The ship's length stands in for that of the waterline, if the hydrostatics have none."""
    row, length = afloat.upright, afloat.ship.length
    if row is None:
        return {"length": length}
    return {
        "length": length,
        "draft": afloat.draft,
        "volume": afloat.loading.displacement / afloat.loading.density,
        "waterplane_area": None if math.isnan(row.waterplane_area) else row.waterplane_area,
        "waterline_length": length if math.isnan(row.waterline_length) else row.waterline_length,
        "windage": afloat.windage,
    }
