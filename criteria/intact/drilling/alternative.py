"""The alternative criteria for twin-pontoon semi-submersibles in a severe storm: IS Code B 2.6.4.

The keys of the details are the symbols of the forms in B 2.6.4.4 and 2.6.4.5.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from criteria.intact.case import Case
from criteria.intact.drilling.axes import Axes, axes_of, ending_note, sketch
from criteria.intact.drilling.curves import AxisCurves
from criteria.intact.drilling.standard import NO_GM, OVERWHELMED, require_openings
from criteria.intact.drilling.wind import wind_speed
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, MissingInputError, at_least, at_most
from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr
from hullgeom.plane import sin_cos

_SAFETY_FACTOR = 1.1
_DOWNFLOODING_WIND = 0.75  # 75 knots, as a share of the severe storm's 100.
_LEAST_RESERVE = 0.10


class Parameters(NamedTuple):
    """Those of B 2.6.4.3 that are the same about every axis."""

    dm: float
    fbd0: float
    awp: float
    iwp: float
    lccc: float
    lptn: float
    sptn: float
    vc: float
    vp: float
    vt: float

    def named(self, *names: str) -> dict[str, Any]:
        """Some of them, for a form."""
        every = {
            "dm": Detail(tr("draught Dm"), self.dm, "m"),
            "fbd0": Detail(tr("freeboard of the upper deck FBD0"), self.fbd0, "m"),
            "awp": Detail(tr("waterplane area Awp"), self.awp, "m²"),
            "iwp": Detail(tr("least inertia of the waterplane Iwp"), self.iwp, "m⁴"),
            "lccc": Detail(tr("spacing of the corner columns Lccc"), self.lccc, "m"),
            "lptn": Detail(tr("length of a pontoon Lptn"), self.lptn, "m"),
            "sptn": Detail(tr("spacing of the pontoons Sptn"), self.sptn, "m"),
            "vc": Detail(tr("volume of the columns Vc"), self.vc, "m³"),
            "vp": Detail(tr("volume of the pontoons Vp"), self.vp, "m³"),
            "vt": Detail(tr("total volume Vt"), self.vt, "m³"),
        }
        return {name: every[name] for name in names}


def parameters(case: Case) -> Parameters:
    """B 2.6.4.3 names no axis for Iwp. The least is taken, which makes C and X greatest."""
    form, plane = case.ship.drilling_unit.twin_pontoon, case.afloat.curve.upright.waterplane
    if form is None:
        raise MissingInputError("[drilling_unit.twin_pontoon]")
    assert plane is not None
    wet, draft = case.afloat.vessel.hull.solid.below(plane), case.ship.draft
    if not wet.area or draft <= 0:
        raise MissingInputError(tr("a waterplane above the baseline"))
    across, along = wet.inertia_transverse, wet.inertia_longitudinal
    return Parameters(
        dm=draft,
        fbd0=form.deck_height - draft,
        awp=wet.area,
        iwp=(across + along) / 2 - math.hypot((across - along) / 2, wet.inertia_product),
        lccc=form.column_spacing,
        lptn=form.pontoon_length,
        sptn=form.pontoon_spacing,
        vc=form.column_volume,
        vp=form.pontoon_volume,
        vt=form.total_volume,
    )


def dynamic_response(unit: Parameters, *, gm: float, bm: float, vcpw1: float, aw: float) -> tuple[float, float]:
    """B 2.6.4.2.1: C, and the angle of dynamic response in degrees."""
    c = unit.lptn ** (5 / 3) * vcpw1 * aw * unit.vp * unit.vc ** (1 / 3) / (unit.iwp ** (5 / 3) * unit.vt)
    return c, (10.3 + 17.8 * c) / (1 + gm / (1.46 + 0.28 * bm))


def downflooding_reduction(unit: Parameters, *, gm: float, fall: float) -> dict[str, Any]:
    """B 2.6.4.2.2: RDFD and what goes into it, for an opening that the steady wind lowers by `fall`."""
    qsd1 = max(fall, 3.0)
    a = max(unit.fbd0 / unit.dm * unit.sptn * unit.lccc / unit.awp, 4.0)
    k = 0.55 + 0.08 * (a - 4.0) + 0.056 * (1.52 - min(gm, 2.44))
    x = max(unit.dm * unit.vt / unit.vp * unit.awp**2 / unit.iwp * unit.lccc / unit.lptn, 12.19)
    rmw = 9.3 + 0.11 * (x - 12.19)
    rdfd = _SAFETY_FACTOR * (k * qsd1 + rmw)
    return {
        "sf": Detail(tr("safety factor SF"), _SAFETY_FACTOR),
        "qsd1": Detail(tr("fall of the opening in the wind QSD1"), qsd1, "m"),
        "a": Detail(tr("form ratio a"), a),
        "k": Detail(tr("correlation factor k"), k),
        "x": Detail(tr("wave parameter X"), x, "m"),
        "rmw": Detail(tr("motion relative to the waves RMW"), rmw, "m"),
        "rdfd": Detail(tr("reduction of the downflooding distance RDFD"), rdfd, "m"),
    }


def reserve_energy(curves: AxisCurves, speed: float, unit: Parameters, axes: Axes) -> Measure:
    """B 2.6.4.2.1: area B over area A, both under the righting curve itself, in metre-degrees."""
    first, gm = curves.first_intercept(speed), curves.gm
    stiffness = Detail(tr("GM about that axis"), gm, "m")
    if first is None or gm <= 0:
        return at_least(None, _LEAST_RESERVE, note=OVERWHELMED if first is None else NO_GM, gm=stiffness)
    intercept, seen, bm = curves.second_intercept(speed), axes.upright(curves), _metacentric_radius(curves)
    second, aw, vcpw1 = intercept or curves.end, float(seen.area[0]), float(seen.height[0])
    c, dynamic = dynamic_response(unit, gm=gm, bm=bm, vcpw1=vcpw1, aw=aw)
    swing = min(first + 1.15 * dynamic, second)
    area_a, area_b = curves.righting_area(first, swing), curves.righting_area(swing, second)
    if area_a <= 0:
        return at_least(None, _LEAST_RESERVE, note=OVERWHELMED, gm=stiffness)
    net_a, net_b = area_a - curves.wind_area(speed, first, swing), area_b - curves.wind_area(speed, swing, second)
    notes = [ending_note(second)] * (intercept is None)
    if curves.downflooding and curves.downflooding[0] < second:
        notes.append(tr("The areas run on past downflooding, at {:.1f}°.", curves.downflooding[0]))
    angles = {"φ1": first, "end_of_A": swing, "φ2" if intercept else "end_of_curve": second}
    if area_b >= _LEAST_RESERVE * area_a and net_b < _LEAST_RESERVE * net_a:
        notes.append(tr("It would fail if the areas were taken above the wind's curve."))
    return at_least(
        area_b / area_a,
        _LEAST_RESERVE,
        note=sentences(*notes),
        sketch=sketch(curves, speed, ("A", first, swing), ("B", swing, second), **angles),
        wind_speed=Detail(tr("wind speed"), speed, "m/s"),
        gm=stiffness,
        bm=Detail(tr("BM about that axis"), bm, "m"),
        vcpw1=Detail(tr("height of the wind's centre VCPw1"), vcpw1, "m"),
        aw=Detail(tr("effective wind area Aw"), aw, "m²"),
        **unit.named("vt", "vc", "vp", "iwp", "lptn"),
        phi1=Detail(tr("first intercept φ1"), first, "°"),
        phi2=Detail(tr("second intercept φ2"), second, "°"),
        c=Detail(tr("response coefficient C"), c),
        phi_dyn=Detail(tr("angle of dynamic response"), dynamic, "°"),
        area_a=Detail(tr("area A"), math.degrees(area_a), "m·°"),
        area_b=Detail(tr("area B"), math.degrees(area_b), "m·°"),
        net_ratio=Detail(tr("ratio of the areas above the wind's curve"), net_b / net_a if net_a > 0 else None),
        kg=Detail(tr("corrected KG"), curves.afloat.loading.corrected_kg, "m"),
    )


def downflooding_margin(curves: AxisCurves, speed: float, unit: Parameters, upright: Floats) -> Measure:
    """B 2.6.4.2.2: DFD0 less RDFD, at the worst opening. `upright` are the openings' heights above the water."""
    first, wind = curves.first_intercept(speed), Detail(tr("wind speed"), speed, "m/s")
    if first is None:
        return at_least(None, 0.0, note=OVERWHELMED, wind_speed=wind)
    heeled = curves.opening_heights(first)
    forms = [downflooding_reduction(unit, gm=curves.gm, fall=float(fall)) for fall in upright - heeled]
    worst = int(np.argmin(upright - [form["rdfd"].value for form in forms]))
    return at_least(
        float(upright[worst] - forms[worst]["rdfd"].value),
        0.0,
        sketch=sketch(curves, speed, φ1=first),
        wind_speed=wind,
        opening=Detail(tr("opening"), curves.openings[worst].name),
        dfd0=Detail(tr("its height upright DFD0"), float(upright[worst]), "m"),
        gm=Detail(tr("GM about that axis"), curves.gm, "m"),
        **unit.named("fbd0", "dm", "vt", "vp", "awp", "iwp", "lccc", "lptn", "sptn"),
        phi1=Detail(tr("first intercept φ1"), first, "°"),
        dfd1=Detail(tr("its height in the wind DFD1"), float(heeled[worst]), "m"),
        **forms[worst],
        kg=Detail(tr("corrected KG"), curves.afloat.loading.corrected_kg, "m"),
    )


@criterion("pontoon_volume_ratio", "B 2.6.4.1", tr("Vp / Vt, from 0.48 to 0.58"), sided=False)
def pontoon_volume_ratio(case: Case) -> Measure:
    unit = parameters(case)
    return _within(unit.vp / unit.vt, 0.48, 0.58, unit.named("vp", "vt"))


@criterion("waterplane_ratio", "B 2.6.4.1", tr("Awp / Vc^(2/3), from 0.72 to 1.00"), sided=False)
def waterplane_ratio(case: Case) -> Measure:
    unit = parameters(case)
    return _within(unit.awp / unit.vc ** (2 / 3), 0.72, 1.00, unit.named("awp", "vc"))


@criterion("inertia_ratio", "B 2.6.4.1", tr("Iwp / (Vc Lptn / 2), from 0.40 to 0.70"), provisional=True, sided=False)
def inertia_ratio(case: Case) -> Measure:
    unit = parameters(case)
    return _within(unit.iwp / (unit.vc * unit.lptn / 2), 0.40, 0.70, unit.named("iwp", "vc", "lptn"))


@criterion("capsize", "B 2.6.4.2.1", tr("Reserve energy: area B over area A"), provisional=True, sided=False)
def capsize(case: Case) -> Measure:
    unit, axes, speed = parameters(case), axes_of(case), _storm(case)
    if not (axes.unit.elements or axes.unit.zones):
        raise MissingInputError(tr("[drilling_unit] wind_areas, for Aw"))
    return axes.critical(lambda curves: reserve_energy(curves, speed, unit, axes))


@criterion("downflooding_margin", "B 2.6.4.2.2", tr("Downflooding distance left"), "m", provisional=True, sided=False)
def downflooding(case: Case) -> Measure:
    unit, axes, speed = parameters(case), axes_of(case), _DOWNFLOODING_WIND * _storm(case)
    require_openings(case)
    heights = np.concatenate([one.points[:, 2] for one in case.afloat.vessel.downflooding_openings]) - unit.dm
    return axes.critical(lambda curves: downflooding_margin(curves, speed, unit, heights))


def _storm(case: Case) -> float:
    return wind_speed(case.ship, case.ship.wind)


def _within(value: float, low: float, high: float, details: dict[str, Any]) -> Measure:
    """Against the nearer end of a range."""
    compare, limit = (at_least, low) if value < (low + high) / 2 else (at_most, high)
    note = "" if low <= value <= high else tr("B 2.6.4 does not apply to this unit.")
    return compare(value, limit, note=note, **details)


def _metacentric_radius(curves: AxisCurves) -> float:
    """BM about the heel axis."""
    plane = curves.states(np.zeros(1))[0].waterplane
    assert plane is not None
    wet, (sine, cosine) = curves.afloat.vessel.hull.solid.below(plane), sin_cos(curves.afloat.azimuth)
    inertia = wet.inertia_transverse * cosine**2 + wet.inertia_longitudinal * sine**2
    return (inertia - 2 * wet.inertia_product * sine * cosine) / wet.volume
