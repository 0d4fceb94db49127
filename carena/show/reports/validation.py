"""The verdict on a booklet's tables: how they were read, the worst cells, and the findings."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from carena.jobs.validate.job import Validation
from carena.show.formats.marked import FAILED, MarkedDescription
from carena.show.formats.report import Column, Table, decimals_for
from carena.show.reports import common
from carena.show.reports.validation_chart import draw_deviations
from criteria.booklet.comparing import Comparison
from hydro.audit.findings import Entry
from hydro.audit.quantities import QUANTITIES, argument_of, checked_keys
from hydro.audit.words import position
from hydro.records import Record, record
from hydro.tabulated.booklet_table import BookletTable

_WORST = 15
_MOST_NAMED = 30  # Headings, in the verdict.
_RIM = common.BEYOND_RIM.key
_FIGURES = [
    Column("booklet", "Booklet", "", 3),
    Column("computed", "Computed", "", 3, starred_by=_RIM),
    Column("difference", "Difference", "", 3),
    Column("allowed", "Allowed", "", 3),
    Column("used", "Times allowed", "", 2),
    Column("passed", "Passed"),
]
_RECORDS = [
    *(Column("quantity", "Quantity"), common.DRAFT, common.TRIM, common.HEEL, *_FIGURES, common.BEYOND_RIM),
    *(Column("displacement", "Displacement", "t", 1), Column("room", "Room")),
    *(Column(key, key.capitalize(), QUANTITIES[key].unit, 3) for key in ("sounding", "ullage", "fill")),
    *(Column("table", "Table"), Column("cell", "Cell")),
]
_FINDINGS = [Column("kind", "Kind"), Column("table", "Table"), Column("message", "Message")]


def validation_report(result: Validation) -> MarkedDescription:
    """People get the worst cells and programs get all. A workbook also has each table, with its failures marked."""
    rows, findings = result.to_records(), [finding.to_record() for finding in result.findings]
    notes = [f"{finding.kind}: {finding.table}: {finding.message}" for finding in result.findings]
    notes += [f"not checked: {cause}." for cause in result.unchecked]
    notes += [f"not applied: {words}." for words in result.unapplied]
    counts = [{"kind": kind, "count": sum(note.startswith(f"{kind}:") for note in notes)} for kind in _kinds(notes)]
    tables = [*_accounts(result), *([_summary(result.rows), _worst(result.rows)] if rows else [])]
    if notes:
        tables.append(Table("Findings", [Column("kind", "Kind"), Column("count", "Count", "", 0)], counts, notes=notes))
    marked = [row | {FAILED: () if row["passed"] else ("booklet", "used")} for row in rows]
    beyond = sum(row.beyond_rim for row in result.rows)
    notices = [*(common.hull_notices(result.hull) if result.hull else []), *result.notes]
    notices += [f"{beyond:,} of the computed values rest on an assumed deck or cover."] * bool(beyond)
    return MarkedDescription(
        title="Validation",
        facts=_facts(result),
        tables=tables,
        records=Table("All cells", _RECORDS, marked) if result.hull else Table("All findings", _FINDINGS, findings),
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
        sheets=_as_printed(result),
    )


def _kinds(notes: Sequence[str]) -> list[str]:
    return list(dict.fromkeys(note.partition(":")[0] for note in notes))


def _verdict(result: Validation) -> str:
    failed, count = sum(not row.passed for row in result.rows), len(result.rows)
    if result.hull is None:
        faults = len(result.findings)
        text = f"the tables themselves show {faults or 'no'} fault{'s' * (faults > 1)}; no hull was compared"
    elif failed:
        text = f"{failed:,} of {count:,} values are outside their tolerances"
    else:
        text = f"all {count:,} compared values are within their tolerances" if count else "nothing was compared"
    gaps = f"; {len(result.unchecked)} of the tables or cells could not be checked" * bool(result.unchecked)
    if idle := result.unchecked_columns:
        more = f", and {len(idle) - _MOST_NAMED} more" * (len(idle) > _MOST_NAMED)
        gaps += f"; not checked: {', '.join(map(repr, idle[:_MOST_NAMED]))}{more}"
    if result.unapplied:
        gaps += f"; not applied: {len(result.unapplied)} of the notes on units, signs, datums or trims"
    return f"{'PASSED' if result.passed else 'NOT PASSED'}: {text}{gaps}."


def _facts(result: Validation) -> dict[str, str]:
    facts = {"Verdict": _verdict(result), "Tables": ", ".join(dict.fromkeys(table.file for table in result.tables))}
    if result.hull is None:
        return facts
    limits = result.tolerances
    own = f"; your own for {', '.join(limits.own)}" * bool(limits.own)
    facts |= common.hull_facts(result.hull)
    facts["Tolerances"] = (
        f"{limits.title}: the {'smaller' if limits.takes_smaller else 'larger'} of percentage and length,"
        f" and no less than the printed rounding{own}"
    )
    if waters := dict.fromkeys(f"{one.density:g}" for one in result.subjects if not one.room):
        facts["Water"] = f"{' and '.join(waters)} t/m³"
    levers = [one for one in result.subjects if one.table.kind == "cross_curves"]
    if modes := dict.fromkeys("fixed" if one.fixed_trim else "free" for one in levers):
        facts["KN"] = (
            f"at {' and '.join(modes)} trim, with the table's G, or else KG 0 and the LCG of the starting trim"
        )
    if adopted := dict.fromkeys(finding.kind for finding in result.findings if finding.adopted):
        facts["Adopted"] = f"{', '.join(adopted)}, as fitted under Findings"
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
    columns = [Column("heading", "Heading"), Column("key", "Read as"), Column("remark", "Remark")]
    return [
        Table(
            f"Columns of {names[0]}" + f", and of {len(names) - 1} more" * (len(names) > 1),
            columns,
            [
                {"heading": heading, "key": key or "ignored", "remark": "not compared" if key in idle else remark}
                for heading, key, remark in readings
            ],
            leading=2,
        )
        for readings, names in alike.items()
    ]


def _label(entry: Entry) -> str:
    label = QUANTITIES[entry.key].label
    return f"tank {label}" if entry.table.kind == "tank" else label


def _summary(rows: Sequence[Comparison]) -> Table:
    by_quantity: dict[str, list[Comparison]] = {}
    for row in rows:
        by_quantity.setdefault(_label(row.entry), []).append(row)
    lines = [
        its[0].to_record()
        | {"label": label, "unit": QUANTITIES[its[0].entry.key].unit, "count": len(its)}
        | {"failed": sum(not row.passed for row in its)}
        for label, its in by_quantity.items()
    ]
    counts = [Column("count", "Compared", "", 0), Column("failed", "Failed", "", 0)]
    worst = [replace(_FIGURES[2], label="Worst difference", starred_by=_RIM), Column("unit", "Unit"), _FIGURES[4]]
    return Table("By quantity", [Column("label", "Quantity"), *counts, *worst], lines)


def _worst(rows: Sequence[Comparison]) -> Table:
    lines = []
    for row in rows[:_WORST]:
        table, key, at = row.entry
        where = position(table, at, with_heel=key == "kn" or table.kind == "tank")
        line = row.to_record() | {FAILED: () if row.passed else ("booklet",)}
        lines.append(line | {"label": _label(row.entry), "at": ", ".join(filter(None, (table.room, where)))})
    return Table("Worst cells", [Column("label", "Quantity"), Column("at", "At"), *_FIGURES], lines, leading=2)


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
    return Table(title, [*placing, *columns.values()], lines, leading=len(placing), notes=[f"From {table.name}"])


def _column(table: BookletTable, key: str, name: str) -> Column:
    label, unit, digits = QUANTITIES[key]
    if unit != "m":
        digits = decimals_for([value for value in table[key].tolist() if value == value], digits, 4)
    return Column(name, name if key == "kn" else label[0].upper() + label[1:], unit, digits, starred_by=f"{name}*")
