"""The table and the curves of limiting KG and GM."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from carena.jobs.limits.job import LimitingKg, Limits
from carena.show.formats.report import Column, Description, Table
from carena.show.formats.text import printable
from carena.show.reports import common
from carena.show.reports.check import ship_notices
from carena.show.reports.drawing import BELOW, LINE_STYLES, title
from carena.show.reports.points import with_points
from hullgeom.messages import tr, tr_join
from hydro.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_KG, _GM = Column("max_kg", tr("Greatest KG"), "m", 3), Column("min_gm", tr("Least GM"), "m", 3)
_COLUMNS = (
    *(common.DRAFT, common.TRIM, Column("displacement", tr("Displacement"), "t", 1), _KG, _GM),
    *(Column("governed_by", tr("Governed by")), Column("clause", tr("Clause"))),
)
_LEAST_KG = Column("min_kg", tr("Least KG"), "m", 3)
_EACH = (Column("intact_gm", tr("GM, intact"), "m", 3), Column("damage_gm", tr("GM, damage"), "m", 3))


_PROVISIONAL = tr("These limits are provisional: they rest on figures that were not confirmed in the rule's text.")


def limits_report(result: Limits) -> Description:
    """People see each limit rounded to the safe side."""
    ship, rows = result.ship, result.to_records()
    noted = (row for row in result.rows if row.note)
    notices = [tr("At {:g} m, {}: {}", row.draft, common.trim_words(row.trim), row.note) for row in noted]
    if any(row.provisional for row in result.rows):
        notices.append(_PROVISIONAL)
    lent = result.condition and tr('criteria, deck cargo, water and rule inputs of "{}"', result.condition)
    cargo = lent or tr("no deck cargo")
    basis = tr("KG and GM are corrected for free surfaces; {}; {}", common.trim_basis(ship.source), cargo)
    shown = [_rounded(row) | {"governed_by": _governor(one)} for row, one in zip(rows, result.rows, strict=True)]
    columns = [*_COLUMNS, *_EACH * result.with_damage]
    columns += [_LEAST_KG] * any(row.min_kg is not None for row in result.rows)
    is_whole = all(row.max_kg is not None for row in result.rows)
    bad = tr("NOT TO BE USED YET") if is_whole else tr("NO LIMIT CAN BE GIVEN at some waterlines")
    verdict = with_points(tr("these limits hold") if result.passed else bad, result.passed, result.open_points)
    facts = {tr("Rules"): _rules(result), tr("Basis"): basis, tr("Result"): verdict}
    remarks = [Column("provisional", tr("Provisional")), Column("note", tr("Note"))]
    return Description(
        title=tr("Limiting KG"),
        dated=True,
        facts={tr("Ship"): ship.name, **common.hull_facts(ship.source), **common.dimension_facts(ship), **facts},
        tables=[Table(tr("Limits"), columns, shown)],
        records=Table(tr("All digits"), [*columns, *remarks], rows),
        data={
            "ship": ship.name,
            "rules": list(result.rules),
            "standards": list(result.standards),
            "condition": result.condition,
            "passed": result.passed,
            "dimensions": common.dimension_data(ship),
            "rows": rows,
        },
        notices=[*ship_notices(ship), *result.notes, *notices],
        succeeded=result.passed,
        draw=partial(_draw, result, tr("{}\n{}", basis, verdict) if result.open_points else basis),
        open_points=result.open_points,
    )


def _rounded(row: Record) -> Record:
    signs = {"max_kg": 1, "min_gm": -1, "intact_gm": -1, "damage_gm": -1, "min_kg": -1}
    return row | {
        key: sign * (sign * row[key] * 1000 // 1) / 1000 for key, sign in signs.items() if row[key] is not None
    }


def _governor(row: LimitingKg) -> str | None:
    return row.governing_words or row.governed_by


def _rules(result: Limits) -> str:
    by_index = result.with_index * [tr("SOLAS II-1 damage stability")]
    return tr_join([*result.rules, *by_index, *(tr("{} damage stability", name) for name in result.standards)])


def _draw(result: Limits, basis: str, figure: Figure) -> None:
    figure.set_size_inches(11, 5.5)
    panels = figure.subplots(1, 2)
    rows = sorted((row for row in result.rows if row.max_kg is not None), key=lambda row: row.draft)
    for panel, column in zip(panels, (_KG, _GM), strict=True):
        for index, trim in enumerate(dict.fromkeys(row.trim for row in result.rows)):
            its = sorted((row for row in result.rows if row.trim == trim), key=lambda row: row.draft)
            values = [getattr(row, column.key) or float("nan") for row in its]
            panel.plot([row.draft for row in its], values, LINE_STYLES[index % 4], label=common.trim_words(trim))
        for index, name in enumerate(dict.fromkeys(map(_governor, rows))):
            points = [(row.draft, getattr(row, column.key)) for row in rows if _governor(row) == name]
            marker, label = "o^sDvP*X"[index % 8], printable(name or "-")
            panel.plot(*zip(*points, strict=True), marker, color="black", mfc="white", label=label)
        panel.set(xlabel=common.DRAFT.heading, ylabel=column.heading)
    figure.legend(*panels[0].get_legend_handles_labels(), loc=BELOW, ncols=2)
    words = tr("Rules: {}. {}", _rules(result), basis)
    title(figure, tr("Limiting KG and GM"), result.ship.source, words, result.ship.name)
