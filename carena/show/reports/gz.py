"""The righting curve's table, figures and chart."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from carena.show.formats.report import Column, Description, Table
from carena.show.reports import common
from carena.show.reports.drawing import ACCENT, INK, angle_label, mark_angle, mark_beyond_rim, title
from carena.show.reports.words import worded
from criteria.loading.slope import Slope, slope_at_rest
from hullgeom.messages import sentences, tr, tr_in, tr_join
from hydro import GzCurve, Hull, SideSummary, Status
from hydro.floating.equilibrium import STATUS_WORDS
from hydro.floating.levers import SIDE_WORDS, SIGNS
from hydro.records import Record, record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_TANGENT = 15.0  # Degrees to either side.
_GZ = Column("gz", "GZ", "m", 3, "beyond_rim")
_SIDE_COLUMNS = (
    Column("side", tr("Side")),
    Column("equilibrium_heel", tr("At rest"), "°", 2, "rest_beyond_rim"),
    Column("max_gz", tr("Greatest GZ"), "m", 3, "max_gz_beyond_rim"),
    Column("max_gz_angle", tr_in("angle", "at"), "°", 2, "max_gz_beyond_rim"),
    Column("vanishing_angle", tr("Vanishes"), "°", 2, "vanishing_beyond_rim"),
    common.STATUS,
)
_FIGURES = (
    *("displacement", "cog", "fixed_trim", "azimuth", "draft", "trim", "gm", "side"),
    *("equilibrium_heel", "max_gz", "max_gz_angle", "vanishing_angle"),
)


def gz_report(curve: GzCurve, *, subject: str | None = None, slope: Slope | None = None) -> Description:
    """The listed heels, and the figures of both sides. A loading condition knows more of its `slope` than the curve."""
    hull, rows = curve.source, worded(curve.to_records())
    slope = slope or slope_at_rest(curve.levers, curve.gm)
    sides = worded(_side_record(curve, side, rim) for side, rim in zip(curve.sides, curve.rim_angles, strict=True))
    side_columns = [*_SIDE_COLUMNS, common.RIM_ANGLE] if _has_rim(curve) else _SIDE_COLUMNS
    loading = tr("{:,.6g} t; LCG {:.3f} m, TCG {:.3f} m, KG {:.3f} m", curve.displacement, *curve.cog)
    facts = {
        **common.hull_facts(hull, curve.density),
        tr("Loading"): loading,
        tr("Trim"): tr("fixed at the upright pitch") if curve.fixed_trim else _free_trim(curve),
        tr("Heel"): tr("{}; GZ is positive when it turns the ship to port", common.heel_axis(curve.azimuth)),
        tr("Openings"): tr("none: the whole mesh is taken as watertight at every heel"),
    }
    if curve.draft is not None:
        trim = tr("trim not known") if curve.trim is None else common.trim_words(curve.trim)
        facts[tr("Upright")] = tr("draught {:.3f} m, {}; GM {:z.3f} m", curve.draft, trim, curve.gm)
    facts[tr("At rest")] = _rest_words(curve)
    notices = common.hull_notices(hull, curve.density) + common.status_notices(curve.status, curve.pitch)
    notices += [slope.note] * bool(slope.note)
    for side in curve.sides:
        if side.status is Status.PLUNGES and side.vanishing_angle is not None:
            to = SIDE_WORDS[side.side]
            notices.append(tr("To {} the range ends where the ship loses its stability in trim, not at GZ = 0.", to))
    if any(side.status is Status.BEYOND_TABLES for side in curve.sides):
        within = tr("The greatest GZ is that within the tables.") * (curve.max_gz is not None)
        notices.append(sentences(tr("The range of stability is not known: it needs {}.", curve.levers.wanting), within))
    table = Table(tr("Righting levers"), [common.HEEL, _GZ, common.PITCH, common.STATUS], rows)
    return Description(
        title=tr("Righting curve"),
        facts=facts,
        tables=[table, Table(tr("Range of stability"), side_columns, sides)],
        records=replace(table, columns=[*table.columns, common.BEYOND_RIM]),
        data={
            **common.hull_data(hull, curve.density),
            **{key: getattr(curve, key) for key in _FIGURES},
            "slope_at_rest": slope.value,
            "slope_note": slope.note or None,
            "status": curve.outcome.value,
            "rim_angle": curve.rim_angles[curve.side == "port"],
            "downflooding_angle": None,
            "downflooding_opening": None,
            "sides": sides,
            "rows": rows,
        },
        notices=notices,
        succeeded=curve.max_gz is not None and all(status is Status.OK for status in curve.status),
        draw=partial(_draw, curve, slope, loading, subject),
    )


def _has_rim(curve: GzCurve) -> bool:
    return isinstance(curve.source, Hull) and len(curve.source.rim) > 0


def _free_trim(curve: GzCurve) -> str:
    return tr("free at every heel") if isinstance(curve.source, Hull) else tr("as in the cross curves")


def _side_record(curve: GzCurve, side: SideSummary, rim_angle: float | None) -> Record:
    def beyond_rim(heel: float | None) -> bool:
        if heel is None or not _has_rim(curve):
            return False
        return bool(curve.hull.rim_is_under(curve.righting.at(heel).heights(curve.hull.rim))[0])

    return record(
        **vars(side),
        rim_angle=rim_angle,
        rest_beyond_rim=beyond_rim(side.equilibrium_heel),
        max_gz_beyond_rim=beyond_rim(side.max_gz_angle),
        vanishing_beyond_rim=beyond_rim(side.vanishing_angle),
    )


def _rest_words(curve: GzCurve) -> str:
    if curve.equilibrium_heel is None:
        return tr("{}: {}", STATUS_WORDS[curve.outcome], common.MEANINGS[curve.outcome])
    words = common.heel_words(curve.equilibrium_heel)
    if words == "upright":
        return words
    return tr("lolls {}", words) if curve.gm is not None and curve.gm < 0 else tr("lists {}", words)


def _draw(curve: GzCurve, slope: Slope, loading: str, subject: str | None, figure: Figure) -> None:
    panel = figure.subplots()
    low, high = min(curve.heels.min(), 0.0), max(curve.heels.max(), 0.0)
    # A curve wholly to port is turned over, so that it reads like any other.
    view = -1.0 if high == 0 and low < 0 else 1.0
    smooth = np.linspace(low, high, 361)
    panel.axhline(0, color="black", lw=0.8)
    panel.plot(view * smooth, view * curve.levers.levers(smooth)[0], color=INK, lw=1.8, label="GZ")
    panel.plot(view * curve.heels, view * curve.gz, ".", color=INK, ms=5)
    mark_beyond_rim(panel, view * curve.heels[curve.beyond_rim], view * curve.gz[curve.beyond_rim])
    for rim in curve.rim_angles:
        if rim is not None and low <= rim <= high:
            mark_angle(panel, view * rim, tr("rim goes under"), "--")

    def tangent(heel: float, rise: float, style: str, colour: str, label: str) -> None:
        reach = np.clip([heel - _TANGENT, heel + _TANGENT], low, high)
        line = _gz_at(curve, heel) + rise * np.radians(reach - heel)
        panel.plot(view * reach, view * line, style, color=colour, lw=1, label=label)

    if curve.gm is not None:
        tangent(0.0, curve.gm, "--", "0.4", f"GM {curve.gm:z.3f} m")
    rest = curve.equilibrium_heel
    if slope.note and slope.value is not None and rest is not None and low - 1e-6 <= rest <= high + 1e-6:
        tangent(rest, slope.value, "-", ACCENT, tr("slope at rest, {:z.3f} m a radian", slope.value))
    for side in curve.sides:
        sign = 1 if side.side == "starboard" else -1
        if side.max_gz is None or max(sign * low, sign * high) <= 0:
            continue
        marks = (
            (side.equilibrium_heel, "o", tr("at rest")),
            (side.max_gz_angle, "^", tr("greatest, {:.3f} m", side.max_gz)),
            (side.vanishing_angle, "s", tr("vanishes")),
        )
        for heel, marker, label in marks:
            if heel is not None and low - 1e-6 <= heel <= high and math.isfinite(gz := _gz_at(curve, heel)):
                face = ACCENT if sign == view else "white"
                panel.plot(
                    view * heel, view * gz, marker, color=ACCENT, mfc=face, label=angle_label(view * heel, label)
                )
    panel.set(xlabel=tr("Heel to {} (°)", SIDE_WORDS["starboard" if view > 0 else "port"]), ylabel=_GZ.heading)
    panel.legend(frameon=True, framealpha=1)
    mode = tr("fixed trim") if curve.fixed_trim else common.trim_basis(curve.source)
    axis = tr("; azimuth {:g}°", curve.azimuth) if curve.azimuth else ""
    rest_words = tr("At rest: {}", _rest_words(curve))
    if _misses_the_worse_side(curve):
        rest_words += tr(". The worse side is {}, which these heels do not show", SIDE_WORDS[curve.side])
    words = tr_join(filter(None, (tr("{}; {}{}", loading, mode, axis), rest_words, slope.note)), "\n")
    title(figure, tr("Righting curve"), curve.source, words, subject)


def _misses_the_worse_side(curve: GzCurve) -> bool:
    """Starboard is named where the sides are alike, so heels to port miss nothing unless their levers differ."""
    if (SIGNS[curve.side] * curve.heels > 0).any():
        return False
    return curve.side == "port" or not np.allclose(curve.levers.levers(-curve.heels)[0], -curve.gz, 0, 1e-3, True)


def _gz_at(curve: GzCurve, heel: float) -> float:
    return float(curve.levers.levers(np.array([heel]))[0][0])
