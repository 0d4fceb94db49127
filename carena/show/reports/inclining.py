"""The report of an inclining test or a lightweight survey, and the plot of IS Code annex 1 4.3.2."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.incline.job import Inclining
from carena.jobs.incline.points import NOTABLE_KG
from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.formats.text import printable
from carena.show.reports import common
from carena.show.reports.drawing import ACCENT, INK, title
from carena.show.reports.points import with_points
from carena.show.reports.verdicts import RECORD_COLUMNS, verdict_table
from criteria.inclining import STRAIGHT
from criteria.verdicts import complies
from hydro.inclining.experiment import Experiment
from hydro.records import Record, record
from hydro.vessels.loading import Weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CENTRE = [Column(key, key.upper(), "m", 3) for key in ("lcg", "tcg", "kg")]
_GM, _ERROR = Column("gm", "GM", "m", 3), Column("standard_error", "Standard error", "m", 4)
_NAMES = {"kn": "KN at each heel", "gm": "Classic GM"}
_REASONS = {
    "kn": "from the hull's KN at each measured heel, at free trim and with the liquids running, because that does not"
    " take the metacentre as fixed",
    "gm": "by the classic GM method, as was asked; it takes the metacentre as fixed",
}
_LEVELS = (
    *(Column("name", "Place"), Column("kind", "Kind"), Column("side", "Side"), Column("reading", "Reading", "m", 3)),
    *(Column(axis, axis, "m", 3) for axis in "xyz"),
    Column("residual", "Residual", "m", 3),
)
_MARKERS = "os^Dv"


def inclining_report(result: Inclining) -> Description:
    """In the order of the work: waterline, shifts, KG, lightship, checks."""
    ship, experiment, waterline = result.ship, result.experiment, _waterline(result)
    levels, weights = [record(**vars(level)) for level in result.levels], _weights(result)
    tables = [Table("Waterline readings", _LEVELS, levels)] if levels else []
    tables += _experiment_tables(result, experiment) if experiment else []
    digits = decimals_for([result.displacement], 2)
    free = Column("free_surface_moment", "Free surface", "t·m", digits)
    masses = [Column("mass", "Mass", "t", digits), *_CENTRE, free]
    tables.append(Table("Lightship", [Column("name", "Item"), Column("remark", ""), *masses], weights))
    return Description(
        title="Inclining test" if experiment else "Lightweight survey",
        dated=True,
        facts=_facts(result, waterline, digits),
        tables=[*tables, verdict_table("Checks", result.criteria)],
        records=Table("All checks", RECORD_COLUMNS, result.to_records()),
        data={
            "ship": ship.name,
            "passed": result.passed,
            **record(displacement=result.displacement, gm=result.gm, km=result.km, density=result.density),
            "free_surface_correction": result.free_surface_correction,
            "lightship": result.lightship.to_record() if result.lightship else None,
            "reference": result.reference.to_record() if result.reference else None,
            "method": experiment.method if experiment else None,
            "methods": {row["method"]: row for row in _methods(result, experiment)} if experiment else {},
            "gm_without_outliers": experiment.gm_without_outliers if experiment else None,
            "waterline": waterline | {"readings": levels},
            "devices": _devices(experiment) if experiment else [],
            "readings": experiment.to_records() if experiment else [],
            "weights": weights,
            "criteria": result.to_records(),
        },
        notices=[*ship.notes, *common.hull_notices(ship.hull), *result.notes, *_notices(result)],
        succeeded=result.passed,
        draw=partial(_draw, result),
        open_points=result.open_points,
    )


def _waterline(result: Inclining) -> Record:
    hull, line = result.ship.hull, result.waterline
    aft, forward = (hull.draft_at(line.chord, x) for x in (hull.ap, hull.fp))
    return record(
        draft=(aft + forward) / 2 + (line.sag or 0.0),
        draft_aft=aft,
        draft_forward=forward,
        trim=forward - aft,
        heel=line.heel if line.heel_is_known else None,
        sag=line.sag,
        sag_displacement=result.sag_displacement,
        equivalent_draft=hull.draft_at(line.plane, hull.midship),
    )


def _facts(result: Inclining, line: Record, digits: int) -> dict[str, str]:
    experiment, light, sag = result.experiment, result.lightship, line["sag"]
    facts = {"Ship": result.ship.name, **common.hull_facts(result.ship.hull, result.density)}
    if result.readings.name:
        facts["Readings"] = result.readings.name
    heel = "list not known" if line["heel"] is None else common.heel_words(line["heel"])
    facts["Waterline"] = (
        f"{line['draft_aft']:.3f} m aft, {line['draft']:.3f} m amidships, {line['draft_forward']:.3f} m forward;"
        f" {common.trim_words(line['trim'])}; {heel}"
    )
    facts["Hog or sag"] = "not known: it takes readings amidships as well as at the ends"
    if sag is not None:
        facts["Hog or sag"] = (
            f"{abs(sag):.3f} m of {'sag' if sag > 0 else 'hog'}, for which {result.sag_displacement:+z.{digits}f} t is"
            " in the displacement"
        )
    facts["Displacement"] = f"{result.displacement:,.{digits}f} t, of the mesh: nothing is added for shell plating"
    if experiment:
        facts["GM"] = f"{experiment.gm:.3f} m as measured, with the free surfaces that there were"
    source = "the reference lightship's" if result.readings.kg is None else "as given"
    facts["KG"] = _REASONS[experiment.method] if experiment else f"NOT MEASURED: it is {source}"
    facts["Lightship"] = "not found"
    if light:
        facts["Lightship"] = f"mass = {light.mass:.{digits}f}, at = [{', '.join(f'{v:z.3f}' for v in light.at)}]"
    failed = any(verdict.passed is False and not verdict.advisory for verdict in result.criteria)
    words = "the checks are met" if result.passed else "A CHECK FAILS" if failed else "NOT FULLY ASSESSED"
    if light and complies(result.criteria) and not result.passed:
        words = "NOT SHOWN TO COMPLY"
    facts["Result"] = with_points(words, result.passed, result.open_points)
    return facts


def _centre(centre: tuple[float, float, float]) -> Record:
    return dict(zip(("lcg", "tcg", "kg"), centre, strict=True))


def _weights(result: Inclining) -> list[Record]:
    weights = [Weight("Ship as found", result.displacement, result.centre), *result.corrections]
    for name, light in (("Lightship", result.lightship), ("Reference, to compare", result.reference)):
        weights += [Weight(name, light.mass, light.at)] if light else []
    return [
        record(
            name=one.name,
            remark=one.remark,
            mass=one.mass,
            **_centre(one.centre),
            free_surface_moment=one.free_surface_moment or None,
        )
        for one in weights
    ]


def _methods(result: Inclining, experiment: Experiment) -> list[Record]:
    light, mass = result.lightship, result.displacement
    return [
        record(
            method=method,
            name=_NAMES[method],
            used=method == experiment.method,
            gm=found.gm,
            solid_gm=result.km - found.centre[2],
            **_centre(found.centre),
            standard_error=found.error,
            lightship_kg=light and light.kg + experiment.rise_by(method, mass, light.mass),
        )
        for method, found in experiment.estimates.items()
    ]


def _devices(experiment: Experiment) -> list[Record]:
    return [
        record(name=one.name, kind=one.kind, length=one.length, gm=one.gm, standard_error=one.error)
        for one in experiment.devices
    ]


def _experiment_tables(result: Inclining, experiment: Experiment) -> list[Table]:
    shifts, moments = experiment.shifts, experiment.moments.tolist()
    columns = [Column("shift", "Shift"), Column("moment", "Moment", "t·m", decimals_for(moments, 1))]
    rows = [record(shift=n, moment=m, heel=h) for n, m, h in zip(shifts.names, moments, experiment.heels, strict=True)]
    for index, device in enumerate(experiment.devices):
        unit, digits = ("m", 4) if device.length else ("°", 3)
        columns.append(Column(f"device {index}", device.name, unit, digits, starred_by=f"outlier {index}"))
        for row, deflection, off in zip(rows, shifts.deflections[:, index], experiment.outliers[:, index], strict=True):
            row.update(record(**{f"device {index}": deflection, f"outlier {index}": bool(off)}))
    devices = [Column("name", "Device"), Column("kind", "Kind"), Column("length", "Length", "m", 3), _GM, _ERROR]
    together = record(name="All", kind="", gm=experiment.gm, standard_error=experiment.estimates["gm"].error)
    methods = [Column("name", "Method"), Column("used", "Used"), _GM, Column("solid_gm", "Solid GM", "m", 3), *_CENTRE]
    return [
        Table("Shifts: from the start, positive to starboard", [*columns, Column("heel", "Heel", "°", 3)], rows),
        Table("GM as measured", devices, [*_devices(experiment), together]),
        Table(
            f"As inclined: KM {result.km:.3f} m at this trim; free surfaces {result.free_surface_correction:.3f} m",
            [*methods, _ERROR, Column("lightship_kg", "Lightship KG", "m", 3)],
            _methods(result, experiment),
        ),
    ]


def _notices(result: Inclining) -> list[str]:
    notices, experiment = [], result.experiment
    if not result.waterline.heel_is_known:
        notices.append("The list is not known. The ship is taken as upright, so TCG is assumed and not measured.")
    if experiment:
        named = [f"{row['device']} at shift {row['shift']}" for row in experiment.to_records() if row["outlier"]]
        if named:
            without = f" Without them GM is {gm:.3f} m." if (gm := experiment.gm_without_outliers) else ""
            notices.append(f"Off the line, marked *, and still counted: {'; '.join(named)}.{without}")
        gap = experiment.estimates["gm"].centre[2] - experiment.estimates["kn"].centre[2]
        if abs(gap) > NOTABLE_KG:
            notices.append(
                f"The classic method puts G {abs(gap):.3f} m too {'high' if gap > 0 else 'low'}: the metacentre,"
                " or a free surface, changes within the heels of the test."
            )
    if result.lightship is None:
        notices.append("There is no lightship, because test_weights does not say what is to come off, and from where.")
    failed = [verdict for verdict in result.criteria if verdict.passed is False and not verdict.advisory]
    if failed:
        notices.append(
            f"Failed: {', '.join(one.id for one in failed)}. The lightship is not fit to be used as it stands."
        )
    if not experiment and any(one.id.startswith(("sister", "periodic")) for one in failed):
        notices.append(
            "The deviation is beyond its limit, so the reference's KG does not hold: the ship must be inclined."
        )
    if advice := [one.id for one in result.criteria if one.advisory and one.passed is False]:
        notices.append(f"Advice that is not met, and does not decide the result: {', '.join(advice)}.")
    notices += [f"{one.id} was not assessed: it needs {one.missing}." for one in result.criteria if one.missing]
    return [*notices, "Provisional limits are not the Code's, which gives no figure there."]


def _draw(result: Inclining, figure: Figure) -> None:
    experiment = result.experiment
    names = ["line", "residuals"] * bool(experiment) + ["waterline"] * bool(result.levels or not experiment)
    heights = [{"line": 3.2, "residuals": 1.1, "waterline": 1.3}[name] for name in names]
    figure.set_size_inches(9, 2.4 + 1.35 * sum(heights))
    panels = figure.subplot_mosaic([[name] for name in names], height_ratios=heights)
    words = f"Displacement {result.displacement:,.1f} t"
    if experiment:
        _draw_shifts(experiment, panels["line"], panels["residuals"])
        kgs = ", ".join(f"{found.centre[2]:.3f} m by {key.upper()}" for key, found in experiment.estimates.items())
        words += f"; GM {experiment.gm:.3f} m as measured; KG as inclined {kgs}"
    if "waterline" in panels:
        _draw_waterline(result, panels["waterline"])
    title(
        figure, "Inclining test" if experiment else "Lightweight survey", result.ship.hull, words, name=result.ship.name
    )


def _draw_shifts(experiment: Experiment, panel: Axes, below: Axes) -> None:
    moments, tangents, line = experiment.moments, experiment.shifts.tangents, experiment.line
    shares = 100 * experiment.chosen.residuals / experiment.shifts.amplitude
    ends = np.array([moments.min(), moments.max()])
    panel.plot(ends, line.intercepts.mean() + line.slope * ends, color="black", lw=0.9, label="Least squares")
    for index, device in enumerate(experiment.devices):
        label, marker = f"{printable(device.name)}: GM {device.gm:.3f} m", _MARKERS[index % len(_MARKERS)]
        for axes, values in ((panel, tangents), (below, shares)):
            axes.plot(moments, values[:, index], marker, color=f"C{index}", mfc="none", ms=6, label=label)
    if experiment.outliers.any():
        rows = np.nonzero(experiment.outliers)[0]
        for axes, values in ((panel, tangents), (below, shares)):
            axes.plot(moments[rows], values[experiment.outliers], "x", color=ACCENT, ms=11, label="Off the line")
    # Shifts that return to about the same moment share a label.
    order = np.argsort(moments)
    places = np.cumsum(np.diff(moments[order], prepend=moments.min()) > np.ptp(moments) / 40)[np.argsort(order)]
    for place in np.unique(places):
        same = places == place
        names = ", ".join(printable(name) for name, here in zip(experiment.shifts.names, same, strict=True) if here)
        point = moments[same].mean(), np.nanmax(tangents[same])
        panel.annotate(names, point, xytext=(-5, 6), textcoords="offset points", ha="right", color="0.3")
    panel.set(ylabel="Tangent of the heel, positive to starboard")
    panel.legend(loc="upper left")
    below.sharex(panel)
    below.axhspan(-100 * STRAIGHT, 100 * STRAIGHT, color=INK, alpha=0.08, lw=0)
    below.set(xlabel="Heeling moment to starboard (t·m)", ylabel=f"Off the {experiment.method.upper()} fit (%)")


def _draw_waterline(result: Inclining, panel: Axes) -> None:
    hull, line = result.ship.hull, result.waterline
    x = np.linspace(hull.ap, hull.fp, 41)
    panel.plot(x, 1000 * line.sag_at(hull, x), color="black", lw=0.9)
    for side, marker in (("port", "<"), ("starboard", ">"), (None, "o")):
        points = [(level.x, level.y, level.z) for level in result.levels if level.side == side]
        if points:
            above = 1000 * line.chord.heights(points)
            panel.plot([point[0] for point in points], above, marker, color=INK, mfc="none", label=side or "centreline")
    panel.set(xlabel="x (m)", ylabel="Sag (mm)", title="Waterline readings, less trim and list")
    if result.levels:
        panel.legend(ncols=3)
