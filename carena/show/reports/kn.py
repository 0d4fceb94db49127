"""The table and the chart of cross curves."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.drawing import INK, mark_beyond_rim, title
from carena.show.reports.words import worded
from hullgeom.messages import tr, tr_join
from hydro import CrossCurves, Status
from hydro.curves.kn import wet_wells
from hydro.records import record

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_LCG, _KN = Column("lcg", "LCG", "m", 3), Column("kn", "KN", "m", 3)
_MOST_CURVES, _MOST_PANELS = 19, 9


def kn_report(curves: CrossCurves, *, lcg_given: bool) -> Description:
    """People get displacement by heel, a table to each trim; programs get one row a point."""
    hull, rows = curves.hull, worded(curves.to_records())
    displacement = Column("displacement", tr("Displacement"), "t", decimals_for(curves.displacements.tolist(), 1, 4))
    statuses = [status for row in curves.status for status in row]
    upright = tr("the LCG that floats the ship upright at the starting trim")
    lcg = tr("LCG {:.3f} m", curves.lcgs[0]) if lcg_given else upright
    gravity = tr("KG {:.3f} m, TCG {:.3f} m, {}", curves.kg, curves.tcg, lcg)
    heels = [
        replace(_KN, key=str(place), label=f"{heel:zg}°", starred_by=f"{place}*")
        for place, heel in enumerate(curves.heels)
    ]
    shown = [displacement, common.DRAFT, _LCG, *heels]
    for side, listed in enumerate((curves.heels.max() >= 0, curves.heels.min() < 0)):
        if len(hull.rim) and listed:
            shown.append(replace(common.RIM_ANGLE, key=f"rim{side}"))
    record_columns = [
        *(common.DRAFT, common.TRIM, displacement, common.HEEL, _KN, common.PITCH, common.STATUS, _LCG),
        *(Column("tcg", "TCG", "m", 3), Column("kg", "KG", "m", 3), Column("trim_mode", tr("Trim mode"))),
        *(common.BEYOND_RIM, common.RIM_ANGLE),
    ]
    if curves.azimuth:  # A CSV has no other place to say so.
        record_columns.append(Column("azimuth", tr("Azimuth"), "°", 2))
        rows = [row | {"azimuth": curves.azimuth} for row in rows]
    notices = common.hull_notices(hull, curves.density, wells=wet_wells(curves))
    notices += common.status_notices(statuses, curves.pitch.flat)
    if (curves.drafts > hull.solid.bounds[1, 2]).any():
        notices.append(tr("Some draughts are above the top of the hull, at z = {:.3f} m.", hull.solid.bounds[1, 2]))
    return Description(
        title=tr("Cross curves"),
        facts={
            **common.hull_facts(hull, curves.density),
            tr("Trim"): tr("fixed at the starting pitch") if curves.fixed_trim else tr("free at every heel"),
            tr("G assumed"): gravity,
            tr("Heel"): common.heel_axis(curves.azimuth),
            tr("Use"): tr("GZ = KN - KG sin(heel); draughts are those of the upright ship"),
        },
        tables=[
            Table(tr("KN from {}", common.trim_words(trim)), shown, [_across(curves, rows, row) for row in block])
            for trim, block in _blocks(curves).items()
        ],
        records=Table(tr("Points"), record_columns, rows),
        data={
            **common.hull_data(hull, curves.density),
            **{key: getattr(curves, key) for key in ("kg", "tcg", "fixed_trim", "azimuth")},
            "rows": rows,
        },
        notices=notices,
        succeeded=all(status is Status.OK for status in statuses),
        draw=partial(_draw, curves, gravity),
    )


def _blocks(curves: CrossCurves) -> dict[float, list[int]]:
    blocks: dict[float, list[int]] = {}
    for row, trim in enumerate(curves.trims.tolist()):
        blocks.setdefault(trim, []).append(row)
    return blocks


def _across(curves: CrossCurves, records: list[dict[str, Any]], row: int) -> dict[str, Any]:
    points = records[row * len(curves.heels) : (row + 1) * len(curves.heels)]
    cells = {str(place): point["status"] if point["kn"] is None else point["kn"] for place, point in enumerate(points)}
    stars = {f"{place}*": point["beyond_rim"] for place, point in enumerate(points)}
    return points[0] | cells | stars | record(rim0=curves.rim_angles[row, 0], rim1=curves.rim_angles[row, 1])


def _draw(curves: CrossCurves, gravity: str, figure: Figure) -> None:
    blocks = list(_blocks(curves).items())
    left_out = tr("; the first {} trims", _MOST_PANELS) if len(blocks) > _MOST_PANELS else ""
    blocks = blocks[:_MOST_PANELS]
    across = min(len(blocks), 3 if len(blocks) != 4 else 2)
    down = -(-len(blocks) // across)
    figure.set_size_inches(max(9, 5 * across), 1 + 5 * down)
    for place, (trim, block) in enumerate(blocks, 1):
        panel = figure.add_subplot(down, across, place)
        _draw_block(panel, curves, sorted(block, key=lambda row: curves.displacements[row]))
        panel.set(ylabel=_KN.heading, title=tr("From {}", common.trim_words(trim)))
    mode = tr("Fixed trim") if curves.fixed_trim else tr("Free trim")
    axis = tr("; azimuth {:g}°", curves.azimuth) if curves.azimuth else ""
    water = tr("water {:g} t/m³", curves.density)
    title(figure, tr("Cross curves"), curves.hull, tr_join((mode, gravity, water), "; ") + axis + left_out)


def _draw_block(panel: Axes, curves: CrossCurves, rows: list[int]) -> None:
    if len(rows) == 1:
        order = np.argsort(curves.heels)
        panel.plot(curves.heels[order], curves.kn[rows[0], order], color=INK, marker=".")
        beyond = curves.beyond_rim[rows[0]]
        mark_beyond_rim(panel, curves.heels[beyond], curves.kn[rows[0], beyond])
        panel.set_xlabel(tr("Heel (°) at {:,.6g} t", curves.displacements[rows[0]]))
        return
    ends = []
    for column in range(0, len(curves.heels), -(-len(curves.heels) // _MOST_CURVES)):
        x, y = curves.displacements[rows], curves.kn[rows, column]
        (line,) = panel.plot(x, y, marker=".", ms=3, lw=1.1)
        mark_beyond_rim(panel, x[curves.beyond_rim[rows, column]], y[curves.beyond_rim[rows, column]])
        if np.isfinite(y).any():
            last = np.flatnonzero(np.isfinite(y))[-1]
            ends.append((y[last], x[last], f"{curves.heels[column]:zg}°", line.get_color()))
    panel.set_xlabel(tr("Displacement (t)"))
    # Curves bunch together past 60°, so labels are pushed apart and led back by a line.
    (low, high), (left, right) = panel.get_ylim(), panel.get_xlim()
    height = -np.inf
    for y, x, label, colour in sorted(ends):
        height = max(y, height + (high - low) / 32)
        leader = {"arrowstyle": "-", "color": colour, "lw": 0.5, "ls": ":", "relpos": (0, 0.5)}
        panel.annotate(
            label, (x, y), (right + (right - left) / 50, height), va="center", color=colour, arrowprops=leader
        )
    panel.set(xlim=(left, right + (right - left) / 12), ylim=(low, max(high, height + (high - low) / 32)))
