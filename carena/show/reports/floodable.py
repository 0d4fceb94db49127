"""The tables of the floodable length."""

from __future__ import annotations

import math
from functools import partial

from carena.jobs.floodable.job import FloodableLength
from carena.show.formats.report import Column, Description, Table
from carena.show.reports import common
from carena.show.reports.floodable_chart import draw_floodable
from carena.show.reports.words import worded
from hullgeom.messages import tr, tr_in, tr_join
from hydro.floating.body import SEA_WATER
from hydro.floating.equilibrium import STATUS_WORDS, Status
from hydro.records import Record

_X, _PERMEABILITY = Column("x", "x", "m", 3), Column("permeability", tr("Permeability"), "", 3)
_FLOODABLE = tr("Floodable length")
_BOUNDS = {one: one for one in (tr_in("bound", "margin_line"), tr_in("bound", "end"), tr_in("bound", "plunging"))}
_RECORD_COLUMNS = (
    *(_PERMEABILITY, _X, Column("length", _FLOODABLE, "m", 3), Column("limited_by", tr("Limited by"))),
    *(Column("draft_aft", tr("Draught aft"), "m", 3), Column("draft_forward", tr("Draught forward"), "m", 3)),
)
_COMPARTMENT_COLUMNS = (
    *(Column("number", tr("No."), "", 0), Column("largest", tr("Largest room"))),
    *(Column("aft", tr("From x"), "m", 3), Column("fore", tr("To x"), "m", 3), Column("length", tr("Length"), "m", 3)),
    *(_PERMEABILITY, Column("floodable_length", _FLOODABLE, "m", 3), Column("ratio", tr("Ratio"), "", 3)),
    Column("clearance", tr("Margin line clear"), "m", 3),
)


def floodable_report(result: FloodableLength) -> Description:
    """People get position by permeability; programs get one row a point."""
    rows = worded(result.to_records(), limited_by=_BOUNDS | STATUS_WORDS)
    basis, hull = _basis(result), result.hull
    lengths = [*(row.length for row in result.rows), *(one.floodable_length for one in result.compartments)]
    unsolved = [Status.NOT_CONVERGED for length in lengths if math.isnan(length)]
    notices = [*common.hull_notices(hull, marked=False), *result.notes, *common.status_notices(unsolved)]
    if plunging := sum(row.limited_by == "plunging" for row in result.rows):
        notices.append(tr("In {:,} of the results she would plunge before the margin line is under water.", plunging))
    use = tr("she is held upright, so this shows neither her stability nor that she complies")
    return Description(
        title=_FLOODABLE,
        facts={**common.hull_facts(hull), **basis, tr("Use"): use},
        tables=[_lengths(result), *([_compartments(result)] if result.compartments else [])],
        records=Table(tr("Points"), _RECORD_COLUMNS, rows),
        data={
            "hull": common.hull_data(hull, SEA_WATER)["hull"],
            **{key: getattr(result, key) for key in ("draft", "margin_line", "kg")},
            "balance": "classic" if result.kg is None else "true",
            "rows": rows,
            "compartments": [one.to_record() for one in result.compartments],
        },
        notices=notices,
        succeeded=not unsolved,
        draw=partial(draw_floodable, result, tr_join((tr("{}: {}", *fact) for fact in basis.items()), ". ")),
    )


def _basis(result: FloodableLength) -> dict[str, str]:
    level, kg = result.margin_line, result.kg
    line = tr("76 mm under the deck edge") if level is None else tr("level, at z = {:.3f} m", level)
    classic = tr("classic, which ignores the height of G")
    return {
        tr("Draught"): tr("{:.3f} m, {}", result.draft, common.trim_words(0.0)),
        tr("Margin line"): line,
        tr_in("trim", "Balance"): classic if kg is None else tr("true, with KG {:.3f} m", kg),
    }


def _lengths(result: FloodableLength) -> Table:
    columns, across = {}, dict[float, Record]()
    for row in result.rows:
        key = repr(row.permeability)
        columns[key] = Column(key, f"{row.permeability:g}", "m", 3, starred_by=key + "*")
        cells = {key: None if math.isnan(row.length) else row.length, key + "*": row.limited_by == "end"}
        across.setdefault(row.x, {"x": row.x}).update(cells)
    is_cut = any(row.limited_by == "end" for row in result.rows)
    notes = [tr("* The stretch reaches the end of the hull, with the margin line still dry.")] * is_cut
    return Table(tr("Length by permeability"), [_X, *columns.values()], list(across.values()), notes=notes)


def _compartments(result: FloodableLength) -> Table:
    rows = [
        one.to_record() | {"number": number, "largest": next(iter(one.rooms), None)}
        for number, one in enumerate(result.compartments, 1)
    ]
    has_rooms = any(one.rooms for one in result.compartments)
    columns = [column for column in _COMPARTMENT_COLUMNS if has_rooms or column.key != "largest"]
    notes = [tr("With a ratio over 1, the compartment alone puts the margin line under water.")]
    notes.append(tr("The floodable length of an end compartment is measured from that end."))
    return Table(tr("Compartments"), columns, rows, notes=notes)
