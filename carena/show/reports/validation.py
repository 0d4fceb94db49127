"""The verdict on a booklet's tables: how they were read, the worst cells, and the findings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from carena.jobs.validate.job import Validation
from carena.show.formats.marked import FAILED, MarkedDescription
from carena.show.formats.report import Column, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.validation_chart import draw_deviations
from carena.show.reports.words import TRIM_MODES
from criteria.booklet.comparing import Comparison
from hullgeom.messages import capitalised, tr, tr_count, tr_in, tr_join
from hydro.audit.findings import Entry
from hydro.audit.quantities import QUANTITIES, argument_of, checked_keys
from hydro.audit.words import position, quantity_words
from hydro.records import Record, record
from hydro.tabulated.booklet_table import BookletTable

_WORST = 15
_MOST_NAMED = 30  # Headings, in the verdict.
_RIM = common.BEYOND_RIM.key
_FIGURES = [
    Column("booklet", tr("Booklet"), "", 3),
    Column("computed", tr("Computed"), "", 3, starred_by=_RIM),
    Column("difference", tr("Difference"), "", 3),
    Column("allowed", tr("Allowed"), "", 3),
    Column("used", tr("Times allowed"), "", 2),
    Column("passed", tr("Passed")),
]
_QUANTITY = Column("label", tr("Quantity"))
_CELLS = [
    *(common.DRAFT, common.TRIM, common.HEEL, *_FIGURES, common.BEYOND_RIM),
    *(Column("displacement", tr("Displacement"), "t", 1), Column("room", tr("Room"))),
    *(Column(k, capitalised(QUANTITIES[k].label), QUANTITIES[k].unit, 3) for k in ("sounding", "ullage", "fill")),
    *(Column("table", tr("Table")), Column("cell", tr("Cell"))),
]
_FINDING = [Column("table", tr("Table")), Column("message", tr("Message"))]
_KIND = Column("label", tr("Kind"))
_KINDS = {
    "density": tr("density"),
    "shell_plating": tr("shell plating"),
    "draft_datum": tr("datum of draught"),
    "longitudinal_origin": tr("longitudinal origin"),
    "transverse_sign": tr("transverse sign"),
    "trim_sign": tr("sign of trim"),
    "trim_mode": tr("trim mode"),
    "outlier": tr("outlier"),
    "inconsistent": tr("inconsistent"),
    "duplicate": tr("duplicate"),
}


def validation_report(result: Validation) -> MarkedDescription:
    """People get the worst cells and programs get all. A workbook also has each table, with its failures marked."""
    rows, findings = result.to_records(), [finding.to_record() for finding in result.findings]
    cells = [
        row | {"label": quantity_words(one.entry), FAILED: () if one.passed else ("booklet", "used")}
        for row, one in zip(rows, result.rows, strict=True)
    ]
    tables = [*_accounts(result), *([_summary(cells), _worst(result.rows)] if rows else []), *_findings(result)]
    if result.hull:
        whole, key = Table(tr("All cells"), [_QUANTITY, *_CELLS], cells), "quantity"
    else:
        named = [row | {"label": _KINDS[row["kind"]]} for row in findings]
        whole, key = Table(tr("All findings"), [_KIND, *_FINDING], named), "kind"
    beyond = sum(row.beyond_rim for row in result.rows)
    notices = [*(common.hull_notices(result.hull) if result.hull else []), *result.notes]
    notices += [tr("{:,} of the computed values rest on an assumed deck or cover.", beyond)] * bool(beyond)
    return MarkedDescription(
        title=tr("Validation"),
        facts=_facts(result),
        tables=tables,
        records=replace(whole, columns=[Column(key, key), *whole.columns[1:]]),
        data={
            "passed": result.passed,
            "rules": result.tolerances.rule if result.hull else None,
            "findings": findings,
            "unchecked": list(result.unchecked),
            "unchecked_columns": list(result.unchecked_columns),
            "unapplied": list(result.unapplied),
            "columns": [
                {key: getattr(column, key) for key in ("table", "heading", "key", "remark")}
                for column in result.columns
            ],
            "rows": rows,
        },
        notices=[*notices, _verdict(result)],
        succeeded=result.passed,
        draw=partial(draw_deviations, result),
        dated=True,
        sheets=[whole, *_as_printed(result)],
    )


def _findings(result: Validation) -> list[Table]:
    """Counted by kind, and told beneath. No table, if there are none."""
    told = [(_KINDS[one.kind], tr("{}: {}", one.table, one.message)) for one in result.findings]
    told += [(tr("not checked"), cause + ".") for cause in result.unchecked]
    told += [(tr("not applied"), words + ".") for words in result.unapplied]
    counts = [{"label": kind, "count": count} for kind, count in Counter(kind for kind, _ in told).items()]
    notes = [tr("{}: {}", *parts) for parts in told]
    return [Table(tr("Findings"), [_KIND, Column("count", tr("Count"), "", 0)], counts, notes=notes)] * bool(told)


def _verdict(result: Validation) -> str:
    failed, count = sum(not row.passed for row in result.rows), len(result.rows)
    if result.hull is None:
        faults = len(result.findings)
        some = tr_count("the tables themselves show {} fault", "the tables themselves show {} faults", faults)
        text = tr("{}; no hull was compared", some if faults else tr("the tables themselves show no fault"))
    elif failed:
        text = tr("{:,} of {:,} values are outside their tolerances", failed, count)
    elif count:
        text = tr("all {:,} compared values are within their tolerances", count)
    else:
        text = tr("nothing was compared")
    gaps = tr("; {} of the tables or cells could not be checked", len(result.unchecked)) * bool(result.unchecked)
    if idle := result.unchecked_columns:
        more = tr(", and {} more", len(idle) - _MOST_NAMED) * (len(idle) > _MOST_NAMED)
        gaps += tr("; not checked: {}{}", tr_join(map(repr, idle[:_MOST_NAMED])), more)
    if result.unapplied:
        gaps += tr("; not applied: {} of the notes on units, signs, datums or trims", len(result.unapplied))
    return tr("{}: {}{}.", tr("PASSED") if result.passed else tr("NOT PASSED"), text, gaps)


def _facts(result: Validation) -> dict[str, str]:
    files = tr_join(dict.fromkeys(table.file for table in result.tables))
    facts = {tr("Verdict"): _verdict(result), tr("Tables"): files}
    if result.hull is None:
        return facts
    limits = result.tolerances
    taken = tr("the smaller") if limits.takes_smaller else tr("the larger")
    rule = tr("{}: {} of percentage and length, and no less than the printed rounding", limits.title, taken)
    facts |= common.hull_facts(result.hull)
    facts[tr("Tolerances")] = rule + tr("; your own for {}", tr_join(limits.own)) * bool(limits.own)
    if waters := dict.fromkeys(f"{one.density:g}" for one in result.subjects if not one.room):
        facts[tr("Water")] = tr_join(waters, tr(" and ")) + " t/m³"
    levers = ("fixed" if one.fixed_trim else "free" for one in result.subjects if one.table.kind == "cross_curves")
    if modes := tr_join((TRIM_MODES[mode] for mode in dict.fromkeys(levers)), tr(" and ")):
        facts["KN"] = tr("at {} trim, with the table's G, or else KG 0 and the LCG of the starting trim", modes)
    if adopted := dict.fromkeys(finding.kind for finding in result.findings if finding.adopted):
        facts[tr("Adopted")] = tr("{}, as fitted under Findings", tr_join(adopted))
    return facts


def _accounts(result: Validation) -> list[Table]:
    """Tables that were read alike share one account."""
    by_table: dict[str, list[tuple[str, str | None, str]]] = {}
    for column in result.columns:
        by_table.setdefault(column.table, []).append((column.heading, column.key, column.remark))
    alike: dict[tuple[tuple[str, str | None, str], ...], list[str]] = {}
    for name, readings in by_table.items():
        alike.setdefault(tuple(dict.fromkeys(readings)), []).append(name)
    judged = {key for table in result.tables for key in checked_keys(table)}
    idle = {key for table in result.tables if table.kind == "hydrostatics" for key in table.values}
    idle -= {*judged, *QUANTITIES, "trim"}
    ignored, uncompared = tr("ignored"), tr("not compared")
    columns = [Column("heading", tr("Heading")), Column("key", tr("Read as")), Column("remark", tr("Remark"))]
    return [
        Table(
            tr("Columns of {}", names[0]) + tr(", and of {} more", len(names) - 1) * (len(names) > 1),
            columns,
            [
                {"heading": heading, "key": key or ignored, "remark": uncompared if key in idle else remark}
                for heading, key, remark in readings
            ],
            leading=2,
        )
        for readings, names in alike.items()
    ]


def _summary(cells: Sequence[Record]) -> Table:
    by_quantity: dict[str, list[Record]] = {}
    for cell in cells:
        by_quantity.setdefault(cell["label"], []).append(cell)
    lines = []
    for its in by_quantity.values():
        unit, failed = QUANTITIES[its[0]["quantity"]].unit, sum(not cell["passed"] for cell in its)
        lines.append(its[0] | {"unit": unit, "count": len(its), "failed": failed, FAILED: ()})
    counts = [Column("count", tr("Compared"), "", 0), Column("failed", tr_in("count", "Failed"), "", 0)]
    worst = replace(_FIGURES[2], label=tr("Worst difference"), starred_by=_RIM)
    return Table(tr("By quantity"), [_QUANTITY, *counts, worst, Column("unit", tr("Unit")), _FIGURES[4]], lines)


def _worst(rows: Sequence[Comparison]) -> Table:
    lines = []
    for row in rows[:_WORST]:
        table, key, at = row.entry
        where = position(table, at, with_heel=key == "kn" or table.kind == "tank")
        line = row.to_record() | {FAILED: () if row.passed else ("booklet",)}
        lines.append(line | {"label": quantity_words(row.entry), "at": tr_join(filter(None, (table.room, where)))})
    return Table(tr("Worst cells"), [_QUANTITY, Column("at", tr("At")), *_FIGURES], lines, leading=2)


def _as_printed(result: Validation) -> list[Table]:
    failed = {row.entry for row in result.rows if not row.passed}
    if result.hull is None:
        failed = {entry for finding in result.findings for entry in finding.entries}
    beyond = {row.entry for row in result.rows if row.beyond_rim}
    return [_sheet(table, failed, beyond) for table in result.tables if table.kind != "tank" or len(table) > 1]


def _sheet(table: BookletTable, failed: set[Entry], beyond: set[Entry]) -> Table:
    """A table in Carena's units, with KN by heel across."""
    argument, keys = argument_of(table), checked_keys(table)
    placing = [common.TRIM, *[common.HEEL] * (table.kind == "tank"), _column(table, argument, argument)]
    columns: dict[str, Column] = {}
    lines: list[Record] = []
    for rows in table.groups("trim", argument) if "kn" in keys else ([at] for at in range(len(table))):
        entries = [Entry(table, key, int(at)) for key in keys for at in (rows if key == "kn" else rows[:1])]
        # A point that the table repeats gets a column of its own.
        names = [f"KN {table['heel'][at]:zg}°" if key == "kn" else key for _, key, at in entries]
        names = [name + "+" * names[:place].count(name) for place, name in enumerate(names)]
        line = record(**{column.key: table[column.key][rows[0]] for column in placing})
        for name, entry in zip(names, entries, strict=True):
            if name not in columns:
                columns[name] = _column(table, entry.key, name)
            line |= record(**{name: table[entry.key][entry.at], f"{name}*": entry in beyond})
        lines.append(line | {FAILED: [name for name, entry in zip(names, entries, strict=True) if entry in failed]})
    title = table.room if table.room and table.room not in table.title else table.title or table.name
    source = tr_in("file", "From {}", table.name)
    return Table(title, [*placing, *columns.values()], lines, leading=len(placing), notes=[source])


def _column(table: BookletTable, key: str, name: str) -> Column:
    label, unit, digits = QUANTITIES[key]
    if unit != "m":
        digits = decimals_for([value for value in table[key].tolist() if value == value], digits, 4)
    return Column(name, name if key == "kn" else capitalised(label), unit, digits, starred_by=f"{name}*")
