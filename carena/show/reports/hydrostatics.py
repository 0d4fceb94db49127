"""The hydrostatic table and its curves."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.common import BEYOND_RIM, DRAFT, STATUS, TRIM
from carena.show.reports.drawing import BELOW, LINE_STYLES, mark_beyond_rim, title
from carena.show.reports.words import worded
from hullgeom.messages import capitalised, tr
from hydro import HydrostaticTable, Status
from hydro.hulls.wells import wells_under
from hydro.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

COLUMNS = (
    Column("volume", tr("Volume"), "m³", 1),
    Column("displacement", tr("Displacement"), "t", 1),
    Column("lcb", "LCB", "m", 3),
    Column("tcb", "TCB", "m", 3),
    Column("vcb", "KB", "m", 3),
    Column("waterplane_area", tr("Waterplane"), "m²", 1),
    Column("lcf", "LCF", "m", 3),
    Column("bmt", "BMt", "m", 3),
    Column("bml", "BMl", "m", 2),
    Column("kmt", "KMt", "m", 3),
    Column("kml", "KMl", "m", 2),
    Column("tpc", "TPC", "t/cm", 2),
    Column("mct", "MCT", "t·m/cm", 2),
    Column("wetted_area", tr("Wetted area"), "m²", 1),
    Column("waterline_length", tr("Lwl"), "m", 3),
    Column("waterline_breadth", tr("Bwl"), "m", 3),
    Column("midship_area", tr("Midship area"), "m²", 2),
    Column("block_coefficient", "CB", "", 4),
    Column("prismatic_coefficient", "CP", "", 4),
    Column("midship_coefficient", "CM", "", 4),
    Column("waterplane_coefficient", "CW", "", 4),
)
_CHARTED = (
    *("displacement", "lcb", "lcf", "vcb", "kmt", "kml", "tpc", "mct"),
    *("wetted_area", "block_coefficient", "midship_coefficient", "waterplane_coefficient"),
)
_BASIS = tr(
    "upright; no shell plating beyond the mesh; LCB and LCF are x; MCT takes BMl for GMl;"
    " coefficients are on Lwl, Bwl and the draught"
)


def hydrostatics_report(table: HydrostaticTable) -> Description:
    """A table to each trim."""
    hull, rows = table.hull, worded(table.to_records())
    columns = [
        column
        if column.unit in ("m", "")
        else replace(column, digits=decimals_for([row[column.key] for row in rows], column.digits or 0, 4))
        for column in COLUMNS
    ]
    columns = [replace(column, starred_by=BEYOND_RIM.key) for column in columns]
    statuses = [row.status for row in table.rows]
    succeeded = all(status is Status.OK for status in statuses)
    shown = [DRAFT, *columns] if succeeded else [DRAFT, STATUS, *columns]
    planes = (hull.waterplane(row["draft"], trim=row["trim"]) for row in rows if row["draft"] is not None)
    wells = wells_under(hull, planes) if succeeded else None
    notices = common.hull_notices(hull, table.density, wells=wells) + common.status_notices(statuses)
    if any(row.waterplane_area == 0 for row in table.rows):
        ends = hull.solid.bounds[:, 2]
        notices.append(tr("Some draughts have no waterplane: the hull reaches from z = {:z.3f} to {:z.3f} m.", *ends))
    of_trim: dict[float, list[Record]] = {}
    for row in rows:
        of_trim.setdefault(row["trim"], []).append(row)
    by_trim = [Table(capitalised(common.trim_words(trim)), shown, its) for trim, its in of_trim.items()]
    return Description(
        title=tr("Hydrostatics"),
        facts={**common.hull_facts(hull, table.density), tr("Basis"): _BASIS},
        tables=by_trim,
        records=Table(tr("All rows"), [DRAFT, TRIM, *columns, STATUS, BEYOND_RIM], rows),
        data={**common.hull_data(hull, table.density), "rows": rows},
        notices=notices,
        succeeded=succeeded,
        draw=partial(_draw, table, by_trim),
    )


def _draw(result: HydrostaticTable, by_trim: list[Table], figure: Figure) -> None:
    figure.set_size_inches(11, 8)
    panels = figure.subplots(3, 4, sharey=True)
    headings = {column.key: column.heading for column in COLUMNS}
    for panel, key in zip(panels.flat, _CHARTED, strict=True):
        for index, table in enumerate(by_trim):
            points = sorted((row["draft"], row[key]) for row in table.rows if None not in (row["draft"], row[key]))
            # Rounded, or matplotlib magnifies the last digit of a constant into a zigzag.
            values, drafts = [round(value, 8) for _, value in points], [draft for draft, _ in points]
            panel.plot(values, drafts, LINE_STYLES[index % len(LINE_STYLES)], marker=".", ms=3, label=table.title)
            beyond = [(row[key], row["draft"]) for row in table.rows if row["beyond_rim"] and row[key] is not None]
            mark_beyond_rim(panel, [round(value, 8) for value, _ in beyond], [draft for _, draft in beyond])
        panel.set_xlabel(headings[key])
        panel.locator_params("x", nbins=4)
    for panel in panels[:, 0]:
        panel.set_ylabel(DRAFT.heading)
    figure.legend(*panels[0, 0].get_legend_handles_labels(), loc=BELOW, ncols=5)
    title(figure, tr("Hydrostatic curves"), result.hull, tr("water {:g} t/m³", result.density))
