"""Verdicts as a table, and their intermediate values."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from carena.show.formats.report import Column, Table
from criteria.verdicts import Criterion, Detail, for_people
from hullgeom.messages import sentences, tr, tr_join
from hydro.floating.levers import SIDE_WORDS
from hydro.records import record

WORDS = {"passed": tr("passed"), "failed": tr("FAILED"), "not_assessed": tr("NOT ASSESSED")}
RECORD_COLUMNS = (
    *(Column("id", tr("Id")), Column("clause", tr("Clause")), Column("description", tr("Description"))),
    *(Column("value", tr("Value"), "", 4), Column("limit", tr("Limit"), "", 4), Column("margin", tr("Margin"), "", 4)),
    *(Column("unit", tr("Unit")), Column("sense", tr("Sense")), Column("passed", tr("Passed"))),
    *(Column("verdict", tr("Verdict")), Column("side", tr("Side")), Column("missing", tr("Missing"))),
    *(Column("advisory", tr("Advisory")), Column("provisional", tr("Provisional")), Column("note", tr("Note"))),
    Column("beyond_rim", tr("Beyond rim")),
)
_COLUMNS = (
    Column("description", tr("Criterion")),
    Column("clause", tr("Clause")),
    Column("value", tr("Value"), "", 3, "beyond_rim"),
    Column("sign", ""),
    Column("limit", tr("Limit"), "", 3),
    Column("unit", tr("Unit")),
    Column("margin", tr("Margin"), "", 3),
    Column("words", tr("Verdict")),
)


def verdict_table(title: str, criteria: Sequence[Criterion]) -> Table:
    """The notes under it hold what a surveyor needs to follow each figure."""
    rows, notes = [], []
    for verdict in criteria:
        marks = [tr("advisory")] * verdict.advisory + [tr("provisional")] * verdict.provisional
        sign = "" if verdict.limit is None else ">=" if verdict.sense == "at_least" else "<="
        rows.append(verdict.to_record() | {"sign": sign, "words": tr_join([WORDS[verdict.verdict], *marks])})
        figures = tr_join(filter(None, map(_worded, for_people(verdict.details).values())), "; ")
        parts = [tr("It needs {}.", verdict.missing) if verdict.missing else "", verdict.note]
        if figures:
            side = verdict.side and SIDE_WORDS.get(verdict.side, verdict.side)
            parts.append(tr("To {}: {}.", side, figures) if side else tr("Figures: {}.", figures))
        if any(parts):
            notes.append(tr("{}: {}. {}", verdict.clause, verdict.description, sentences(*parts)))
    return Table(title, with_whole_limits(_COLUMNS, criteria), rows, notes=notes)


def with_whole_limits(columns: Sequence[Column], criteria: Iterable[Criterion]) -> list[Column]:
    """With a fourth decimal, if a limit such as 0.0175 m·rad has just that many."""
    is_finer = any(one.limit and one.limit == round(one.limit, 4) != round(one.limit, 3) for one in criteria)
    return [replace(one, digits=4) if is_finer and one.key in ("value", "limit", "margin") else one for one in columns]


def _worded(detail: Detail) -> str:
    """Nothing for a value that there is not. Rounding noise, such as -2e-14, is zero."""
    (value,) = record(value=detail.value).values()
    if value is None:
        return ""
    figure = f"{round(value, 9):z.5g}" if isinstance(value, float | int) else detail.words or value
    return tr("{} = {}{}{}", detail.label, figure, "" if detail.unit in ("", "°") else " ", detail.unit)
