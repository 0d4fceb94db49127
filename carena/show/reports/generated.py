"""The verdicts on generated damages, which are too many to list: by condition, and the worst of them."""

from collections.abc import Sequence

from carena.jobs.damage.job import Damage, DamageCase
from carena.show.formats.report import Column, Table
from carena.show.reports import common
from carena.show.reports.condition import weights_table
from carena.show.reports.words import worded
from hullgeom.messages import tr, tr_in, tr_join
from hydro.floating.equilibrium import STATUS_WORDS
from hydro.records import Record

KINDS = {one: one for one in (tr_in("damage", "side"), tr_in("damage", "bottom"), tr_in("damage", "raking"))}
_CONDITION, _NAME = Column("condition", tr("Condition")), Column("name", tr("Damage"))
_GOVERNING = (
    *(Column("criterion", tr("Governed by")), Column("value", tr("Value"), "", 4)),
    *(Column("limit", tr("Limit"), "", 4), Column("words", tr("Verdict"))),
)


def case_words(case: DamageCase) -> str:
    """Its verdict."""
    words = tr("passed")
    if not case.passed:
        words = tr("FAILED") if case.state.waterplane else tr("FAILED: {}", STATUS_WORDS[case.state.status])
    return tr_join([words, *[tr("advisory")] * case.advisory])


def by_condition(result: Damage, rules: str) -> dict[str, list[DamageCase]]:
    """The cases of one standard, the worst first, with the conditions in the ship file's order."""
    found: dict[str, list[DamageCase]] = {name: [] for name in result.ship.conditions}
    for case in result.cases:
        if case.kind and case.rules == rules:
            found.setdefault(case.condition, []).append(case)
    return {name: cases for name, cases in found.items() if cases}


def condition_table(result: Damage, rules: str) -> Table:
    """Each condition's worst case under one standard."""
    rows = [
        _row(cases[0]) | {"damages": len(cases), "failed": sum(not (case.passed or case.advisory) for case in cases)}
        for cases in by_condition(result, rules).values()
    ]
    counts = Column("damages", tr("Damages"), "", 0), Column("failed", tr("Failed"), "", 0)
    columns = [_CONDITION, *counts, Column("name", tr("The worst")), *_GOVERNING]
    basis = [one.basis for one in result.standards if one.rules == rules]
    return Table(tr("Generated damages: {}", rules), columns, rows, notes=basis)


def worst_table(cases: Sequence[DamageCase]) -> Table:
    """With the rooms of each beneath it."""
    columns = [_NAME, _CONDITION, Column("side", tr("Side")), Column("stage", tr("Stage")), common.HEEL, *_GOVERNING]
    notes = list(dict.fromkeys(tr("{}: {}.", case.name, tr_join(case.rooms)) for case in cases))
    return Table(tr("The worst cases"), columns, worded(map(_row, cases)), leading=2, notes=notes)


def notional_tables(result: Damage) -> list[Table]:
    """How the KG of the Load Line Convention's own condition was made up, if that was judged."""
    weights = result.notional_weights
    return [weights_table(tr("The notional condition of ICLL 27"), weights)] if weights else []


def _row(case: DamageCase) -> Record:
    one = case.governing
    return {
        "name": case.name,
        "condition": case.condition,
        "side": case.side,
        "stage": case.state.name,
        "heel": case.state.figures()["heel"],
        "criterion": tr("{} ({})", one.description, one.unit) if one.unit else one.description,
        "value": one.value,
        "limit": one.limit,
        "words": case_words(case),
    }
