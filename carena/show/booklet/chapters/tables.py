"""Hydrostatics, cross curves, capacities and soundings."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from carena.jobs.tanks import tank_tables
from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, Text
from carena.show.booklet.chapters.shared import own_facts, own_notes, own_notices
from carena.show.booklet.plans import is_symmetric, is_tank
from carena.show.booklet.words import plain
from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.hydrostatics import COLUMNS, hydrostatics_report
from carena.show.reports.kn import kn_report
from carena.show.reports.tanks import tanks_report
from hullgeom.messages import capitalised, tr
from hydro import cross_curves, hydrostatics
from hydro.records import record
from hydro.tabulated.grid import UNITS, Grid
from hydro.tabulated.ship import TabulatedShip, Upright

_HEELS = (5, 10, 15, 20, 25, 30, 40, 50, 60, 70, 80, 90)
_TABULATED = {column.key: column for column in (common.DRAFT, *COLUMNS)}
_FINER = {"mct": 3, "waterplane_area": 2}  # Decimals, for a small boat's tables.
_AS_READ = tr("These are the ship's own tables, as they were read. Carena has not checked them against a hull.")


def hydrostatic_tables(ship: Ship, drafts: Sequence[float], trims: Sequence[float]) -> Chapter:
    """The curves, then a table to each trim."""
    if isinstance(ship.form, TabulatedShip):
        columns = [replace(_TABULATED[key], digits=_FINER.get(key, 3)) for key in Upright._fields]
        return Chapter(tr("Hydrostatics"), [Text(_AS_READ), *_as_read(ship.form.hydrostatics, columns)])
    report = hydrostatics_report(hydrostatics(ship.hull, drafts=drafts, trims=trims))
    assert report.draw is not None
    return _chapter(ship, report, [Chart(tr("Hydrostatic curves"), report.draw, 7.6)])


def cross_curve_tables(ship: Ship, drafts: Sequence[float], trims: Sequence[float]) -> list[Chapter]:
    """At free trim. The chart is of the first starting trim."""
    if isinstance(ship.form, TabulatedShip):
        if ship.form.cross_curves is None:
            return []
        columns = [Column(str(heel), f"{heel:g}°", "m", 3) for heel in ship.form.heels]
        tables = _as_read(ship.form.cross_curves, columns)
        return [Chapter(tr("Cross curves"), [Text(_AS_READ), Text(tr("GZ = KN - KG sin(heel)")), *tables])]
    hull = ship.hull
    # A hull that is not symmetric has other levers to port.
    both = not is_symmetric(hull.solid)
    heels = [*(-heel for heel in reversed(_HEELS) if both), *_HEELS]
    report, first = (
        kn_report(cross_curves(hull, drafts=drafts, trims=its, heels=heels), lcg_given=False)
        for its in (trims, trims[:1])
    )
    assert first.draw is not None
    return [_chapter(ship, report, [Chart(tr("Cross curves"), first.draw, 6.5)])]


def _chapter(ship: Ship, report: Description, charts: list[Chart]) -> Chapter:
    # Said again here, so that these pages can be read, and checked, without the rest.
    ends = {label: fact for label, fact in report.facts.items() if label == tr("Perpendiculars")}
    facts = Facts(ends | own_facts(ship, report))
    blocks: list[Block] = [facts, *own_notes(ship, report), *charts, *report.tables]
    return Chapter(report.title, blocks, notes=own_notices(ship, report))


def _as_read(grid: Grid, columns: list[Column]) -> list[Table]:
    digits = decimals_for(grid.entries[0].tolist(), 1)
    entry = Column("entry", capitalised(grid.entered_by), UNITS[grid.entered_by], digits)
    keys, tables = [column.key for column in (entry, *columns)], []
    for trim, entries, values in zip(grid.trims.tolist(), grid.entries, grid.values, strict=True):
        rows = [record(**dict(zip(keys, row, strict=True))) for row in np.column_stack([entries, values]).tolist()]
        tables.append(Table(capitalised(common.trim_words(trim)), [entry, *columns], rows))
    return tables


def capacities_and_soundings(ship: Ship) -> list[Chapter]:
    """Soundings are of every tank, and of any other room that a condition puts a liquid in."""
    report = tanks_report(ship, tank_tables(ship), with_soundings=True)
    plan, *soundings = report.tables
    rows = [
        {**row, "number": number, "use": plain(row["use"]), "contents": plain(row["contents"])}
        for number, row in enumerate(plan.rows, 1)
    ]
    totals = [plain(note) or "" for note in plan.notes]
    plan = replace(
        plan, columns=[Column("number", tr("No."), "", 0), *plan.columns], rows=rows, leading=2, notes=totals
    )
    filled = {tank.room.name for name in ship.conditions for tank in ship.condition(name).tanks}
    blocks: list[Block] = []
    for table in soundings:
        room = ship.rooms[table.rows[0]["room"]]
        if is_tank(room) or room.name in filled:
            blocks += [Heading(room.name), replace(table, title="")]
    lead = tr(
        "The ship is upright and on an even keel. Mass and free surface are for the room's usual density. For any"
        " other, multiply volume and inertia by it. `carena tanks` gives tables for any trim and heel."
    )
    capacities = Chapter(tr("Capacities"), [Facts(own_facts(ship, report)), plan])
    return [capacities, Chapter(tr("Soundings"), [Text(lead), *blocks])] if blocks else [capacities]
