"""The report of an inclining test or a lightweight survey, and the plot of IS Code annex 1 4.3.2."""

from __future__ import annotations

from collections.abc import Iterator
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
from carena.show.reports.words import worded
from criteria.inclining import STRAIGHT
from criteria.verdicts import complies
from hullgeom.messages import sentences, tr, tr_in, tr_join
from hydro.floating.levers import SIDE_WORDS
from hydro.inclining.experiment import Experiment
from hydro.records import Record, record
from hydro.vessels.loading import Weight

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CENTRE = [Column(key, key.upper(), "m", 3) for key in ("lcg", "tcg", "kg")]
_GM, _ERROR = Column("gm", "GM", "m", 3), Column("standard_error", tr("Standard error"), "m", 4)
_NAMES = {"kn": tr("KN at each heel"), "gm": tr("Classic GM")}
_REASONS = {
    "kn": tr(
        "from the hull's KN at each measured heel, at free trim and with the liquids running, because that does not"
        " take the metacentre as fixed"
    ),
    "gm": tr("by the classic GM method, as was asked; it takes the metacentre as fixed"),
}
_KINDS = {"draft": tr("draught"), "freeboard": tr("freeboard")}
_KINDS |= {"pendulum": tr("pendulum"), "u_tube": tr("U-tube"), "inclinometer": tr("inclinometer")}
_KIND = Column("kind", tr("Kind"))
_LEVELS = (
    *(Column("name", tr("Place")), _KIND, Column("side", tr("Side")), Column("reading", tr("Reading"), "m", 3)),
    *(Column(axis, axis, "m", 3) for axis in "xyz"),
    Column("residual", tr("Residual"), "m", 3),
)
_DEVICES = (Column("name", tr("Device")), _KIND, Column("length", tr_in("device", "Length"), "m", 3), _GM, _ERROR)
_METHODS = (
    *(Column("name", tr("Method")), Column("used", tr("Used")), _GM, Column("solid_gm", tr("Solid GM"), "m", 3)),
    *(*_CENTRE, _ERROR, Column("lightship_kg", tr("Lightship KG"), "m", 3)),
)
_MARKERS = "os^Dv"


def inclining_report(result: Inclining) -> Description:
    """In the order of the work: waterline, shifts, KG, lightship, checks."""
    ship, experiment, waterline = result.ship, result.experiment, _waterline(result)
    levels, weights = [record(**vars(level)) for level in result.levels], _weights(result)
    tables = [Table(tr("Waterline readings"), _LEVELS, worded(levels, kind=_KINDS))] if levels else []
    tables += _experiment_tables(result, experiment) if experiment else []
    digits = decimals_for([result.displacement], 2)
    free = Column("free_surface_moment", tr("Free surface"), "t·m", digits)
    masses = [Column("mass", tr("Mass"), "t", digits), *_CENTRE, free]
    tables.append(Table(tr("Lightship"), [Column("name", tr("Item")), Column("remark", ""), *masses], weights))
    return Description(
        title=_title(result),
        dated=True,
        facts=_facts(result, waterline, digits),
        tables=[*tables, verdict_table(tr("Checks"), result.criteria)],
        records=Table(tr("All checks"), RECORD_COLUMNS, worded(result.to_records())),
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
    aft, middle, forward = line.drafts(hull)
    return record(
        draft=middle,
        draft_aft=aft,
        draft_forward=forward,
        trim=forward - aft,
        heel=line.heel if line.heel_is_known else None,
        sag=line.sag,
        sag_displacement=result.sag_displacement,
        equivalent_draft=hull.draft_at(line.plane, hull.midship),
    )


def _title(result: Inclining) -> str:
    return tr("Inclining test") if result.experiment else tr("Lightweight survey")


def _facts(result: Inclining, line: Record, digits: int) -> dict[str, str]:
    experiment, light, sag = result.experiment, result.lightship, line["sag"]
    facts = {tr("Ship"): result.ship.name, **common.hull_facts(result.ship.hull, result.density)}
    if result.readings.name:
        facts[tr("Readings")] = result.readings.name
    heel = tr("list not known") if line["heel"] is None else common.heel_words(line["heel"])
    aft, middle, forward = line["draft_aft"], line["draft"], line["draft_forward"]
    drafts = tr("{:.3f} m aft, {:.3f} m amidships, {:.3f} m forward", aft, middle, forward)
    facts[tr("Waterline")] = tr_join([drafts, common.trim_words(line["trim"]), heel], "; ")
    bend = tr("not known: it takes readings amidships as well as at the ends")
    if sag is not None:
        way, mass = tr("sag") if sag > 0 else tr("hog"), f"{result.sag_displacement:+z.{digits}f}"
        bend = tr("{:.3f} m of {}, for which {} t is in the displacement", abs(sag), way, mass)
    facts[tr("Hog or sag")] = bend
    mass = common.grouped(result.displacement, digits)
    facts[tr("Displacement")] = tr("{} t, of the mesh: nothing is added for shell plating", mass)
    if experiment:
        facts["GM"] = tr("{:.3f} m as measured, with the free surfaces that there were", experiment.gm)
        facts["KG"] = _REASONS[experiment.method]
    elif result.readings.kg is None:
        facts["KG"] = tr("NOT MEASURED: it is the reference lightship's")
    else:
        facts["KG"] = tr("NOT MEASURED: it is as given")
    # Not translated: the ship file's keys, to be copied there.
    keys = light and f"mass = {light.mass:.{digits}f}, at = [{', '.join(f'{v:z.3f}' for v in light.at)}]"
    facts[tr("Lightship")] = keys or tr("not found")
    failed = any(verdict.passed is False and not verdict.advisory for verdict in result.criteria)
    words = tr("the checks are met") if result.passed else tr("A CHECK FAILS") if failed else tr("NOT FULLY ASSESSED")
    if light and complies(result.criteria) and not result.passed:
        words = tr("NOT SHOWN TO COMPLY")
    facts[tr("Result")] = with_points(words, result.passed, result.open_points)
    return facts


def _centre(centre: tuple[float, float, float]) -> Record:
    return dict(zip(("lcg", "tcg", "kg"), centre, strict=True))


def _weights(result: Inclining) -> list[Record]:
    weights = [Weight(tr("Ship as found"), result.displacement, result.centre), *result.corrections]
    for name, light in ((tr("Lightship"), result.lightship), (tr("Reference, to compare"), result.reference)):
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
    columns = [Column("shift", tr("Shift")), Column("moment", tr("Moment"), "t·m", decimals_for(moments, 1))]
    rows = [record(shift=n, moment=m, heel=h) for n, m, h in zip(shifts.names, moments, experiment.heels, strict=True)]
    for index, device in enumerate(experiment.devices):
        unit, digits = ("m", 4) if device.length else ("°", 3)
        key, outlier = f"device_{index}", f"outlier_{index}"
        columns.append(Column(key, device.name, unit, digits, starred_by=outlier))
        for row, deflection, off in zip(rows, shifts.deflections[:, index], experiment.outliers[:, index], strict=True):
            row.update(record(**{key: deflection, outlier: bool(off)}))
    columns.append(Column("heel", tr("Heel"), "°", 3))
    together = record(name=tr("All"), kind="", gm=experiment.gm, standard_error=experiment.estimates["gm"].error)
    km, free = result.km, result.free_surface_correction
    inclined = tr("As inclined: KM {:.3f} m at this trim; free surfaces {:.3f} m", km, free)
    return [
        Table(tr("Shifts: from the start, positive to starboard"), columns, rows),
        Table(tr("GM as measured"), _DEVICES, [*worded(_devices(experiment), kind=_KINDS), together]),
        Table(inclined, _METHODS, _methods(result, experiment)),
    ]


def _notices(result: Inclining) -> Iterator[str]:
    if not result.waterline.heel_is_known:
        yield tr("The list is not known. The ship is taken as upright, so TCG is assumed and not measured.")
    if experiment := result.experiment:
        named = [tr("{} at shift {}", row["device"], row["shift"]) for row in experiment.to_records() if row["outlier"]]
        if named:
            without = tr("Without them GM is {:.3f} m.", gm) if (gm := experiment.gm_without_outliers) else ""
            yield sentences(tr("Off the line, marked *, and still counted: {}.", tr_join(named, "; ")), without)
        gap = experiment.estimates["gm"].centre[2] - experiment.estimates["kn"].centre[2]
        if abs(gap) > NOTABLE_KG:
            miss = tr("G {:.3f} m too high", gap) if gap > 0 else tr("G {:.3f} m too low", -gap)
            cause = tr("the metacentre, or a free surface, changes within the heels of the test")
            yield tr("The classic method puts {}: {}.", miss, cause)
    if result.lightship is None:
        yield tr("There is no lightship, because test_weights does not say what is to come off, and from where.")
    unmet = [one for one in result.criteria if one.passed is False]
    if failed := tr_join((one.description for one in unmet if not one.advisory), "; "):
        yield tr("Failed: {}. The lightship is not fit to be used as it stands.", failed)
    if not experiment and any(one.id.startswith(("sister", "periodic")) for one in unmet if not one.advisory):
        yield tr("The deviation is beyond its limit, so the reference's KG does not hold: the ship must be inclined.")
    if advice := tr_join((one.description for one in unmet if one.advisory), "; "):
        yield tr("Advice that is not met, and does not decide the result: {}.", advice)
    for one in result.criteria:
        if one.missing:
            yield tr("{} was not assessed: it needs {}.", one.description, one.missing)
    yield tr("Provisional limits are not the Code's, which gives no figure there.")


def _draw(result: Inclining, figure: Figure) -> None:
    experiment = result.experiment
    names = ["line", "residuals"] * bool(experiment) + ["waterline"] * bool(result.levels or not experiment)
    heights = [{"line": 3.2, "residuals": 1.1, "waterline": 1.3}[name] for name in names]
    figure.set_size_inches(9, 2.4 + 1.35 * sum(heights))
    panels = figure.subplot_mosaic([[name] for name in names], height_ratios=heights)
    words = tr("Displacement {:,.1f} t", result.displacement)
    if experiment:
        _draw_shifts(experiment, panels["line"], panels["residuals"])
        kgs = tr_join(tr("{:.3f} m by {}", one.centre[2], key.upper()) for key, one in experiment.estimates.items())
        words += tr("; GM {:.3f} m as measured; KG as inclined {}", experiment.gm, kgs)
    if "waterline" in panels:
        _draw_waterline(result, panels["waterline"])
    title(figure, _title(result), result.ship.hull, words, name=result.ship.name)


def _draw_shifts(experiment: Experiment, panel: Axes, below: Axes) -> None:
    moments, tangents, line = experiment.moments, experiment.shifts.tangents, experiment.line
    shares = 100 * experiment.chosen.residuals / experiment.shifts.amplitude
    ends = np.array([moments.min(), moments.max()])
    panel.plot(ends, line.intercepts.mean() + line.slope * ends, color="black", lw=0.9, label=tr("Least squares"))
    for index, device in enumerate(experiment.devices):
        label, marker = f"{printable(device.name)}: GM {device.gm:.3f} m", _MARKERS[index % len(_MARKERS)]
        for axes, values in ((panel, tangents), (below, shares)):
            axes.plot(moments, values[:, index], marker, color=f"C{index}", mfc="none", ms=6, label=label)
    if experiment.outliers.any():
        rows = np.nonzero(experiment.outliers)[0]
        for axes, values in ((panel, tangents), (below, shares)):
            axes.plot(moments[rows], values[experiment.outliers], "x", color=ACCENT, ms=11, label=tr("Off the line"))
    # Shifts that return to about the same moment share a label.
    order = np.argsort(moments)
    places = np.cumsum(np.diff(moments[order], prepend=moments.min()) > np.ptp(moments) / 40)[np.argsort(order)]
    for place in np.unique(places):
        same = places == place
        names = tr_join((printable(name) for name, here in zip(experiment.shifts.names, same, strict=True) if here))
        point = moments[same].mean(), np.nanmax(tangents[same])
        # Not translated: matplotlib's words.
        panel.annotate(names, point, xytext=(-5, 6), textcoords="offset points", ha="right", color="0.3")
    panel.set(ylabel=tr("Tangent of the heel, positive to starboard"))
    panel.legend(loc="upper left")  # Not translated: likewise.
    below.sharex(panel)
    below.axhspan(-100 * STRAIGHT, 100 * STRAIGHT, color=INK, alpha=0.08, lw=0)
    below.set_xlabel(tr("Heeling moment to starboard (t·m)"))
    below.set_ylabel(tr("Off the {} fit (%)", experiment.method.upper()))


def _draw_waterline(result: Inclining, panel: Axes) -> None:
    hull, line = result.ship.hull, result.waterline
    x = np.linspace(hull.ap, hull.fp, 41)
    panel.plot(x, 1000 * line.sag_at(hull, x), color="black", lw=0.9)
    for side, marker in (("port", "<"), ("starboard", ">"), (None, "o")):
        points = [(level.x, level.y, level.z) for level in result.levels if level.side == side]
        if points:
            above, label = 1000 * line.chord.heights(points), SIDE_WORDS[side] if side else tr("centreline")
            panel.plot([point[0] for point in points], above, marker, color=INK, mfc="none", label=label)
    panel.set(xlabel="x (m)", ylabel=tr("Sag (mm)"), title=tr("Waterline readings, less trim and list"))
    if result.levels:
        panel.legend(ncols=3)
