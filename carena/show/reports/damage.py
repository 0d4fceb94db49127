"""The verdict on each damage case, and a chart of their residual curves."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial
from operator import methodcaller
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.damage.cases import solve_stages
from carena.jobs.damage.job import Damage, DamageCase
from carena.show.formats.report import Column, Description, Later, Table
from carena.show.formats.text import printable
from carena.show.reports import common, flooded, generated
from carena.show.reports.drawing import LINE_STYLES, title
from carena.show.reports.generated import case_words
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import verdict_table
from carena.show.reports.words import worded
from hullgeom.messages import reworded, sentences, tr, tr_join
from hydro.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WHICH = (Column("condition", tr("Condition")), Column("name", tr("Damage")))
_MOMENT = Column("heeling_moment", tr("Heeling moment"), "t·m", 0)
_EVERY = (
    *(*_WHICH, Column("rules", tr("Rules")), flooded.ROOMS, flooded.S, Column("passed", tr("Passed")), *flooded.STATE),
    *(Column("kind", tr("Kind")), Column("side", tr("Side")), Column("advisory", tr("Advisory"))),
    *(Column("governed_by", tr("Governed by")), _MOMENT),
)
_CURVES = 6  # Of the worst generated cases of a condition.
_BASIS = tr("lost buoyancy at constant displacement, free trim; a breached tank loses its contents")


def damage_report(result: Damage, *, worst: int = 15) -> Description:
    """A single case is given in full. Of named ones, the failures are explained; of generated ones, the `worst`."""
    ship, cases, rows = result.ship, result.cases, Later(result.to_records)
    named, tables = [case for case in cases if not case.kind], []
    for case in cases[:1] if len(cases) == 1 else ():
        tables += flooded.state_tables(case.name, case.state, case.stages, with_s=case.s is not None)
    tables += [case_verdicts(case) for case in named if len(cases) == 1 or not case.passed]
    tables += [named_table(named)] if named else []
    tables += generated.notional_tables(result)
    for rules, _, _ in result.standards:
        its = [case for case in cases if case.kind and case.rules == rules]
        tables += [generated.condition_table(result, rules), *[generated.worst_table(its[:worst])] * bool(worst)]
        tables.append(case_verdicts(its[0]))
    is_met = all(case.passed or case.advisory for case in cases)
    return Description(
        title=tr("Damage stability"),
        dated=True,
        facts={
            tr("Ship"): ship.name,
            **common.hull_facts(ship.hull),
            tr("Basis"): _BASIS,
            tr("Result"): verdict_words(result.passed, is_met, result.open_points, tr("every case is survived")),
        },
        tables=tables,
        records=Table(tr("All cases"), _EVERY, Later(partial(_flat, rows))),
        data={
            "ship": ship.name,
            "passed": result.passed,
            "provisional": bool(result.provisional),
            "standards": [one._asdict() for one in result.standards],
            "cases": Later(partial(_detailed, result, rows)),
        },
        notices=[
            *ship.notes,
            *common.hull_notices(ship.hull),
            *result.notes,
            *flooded.provisional_notices(result.provisional),
            *(_failure(case) for case in named if not case.passed),
            *_counts(result),
        ],
        succeeded=result.passed,
        draw=partial(draw_curves, result),
        open_points=result.open_points,
        for_files=partial(solve_stages, result),
    )


def case_verdicts(case: DamageCase) -> Table:
    """Those of its deciding stage."""
    return verdict_table(tr("{}, {}: {}", case.condition, case.name, case_words(case)), case.criteria)


def named_table(cases: Sequence[DamageCase]) -> Table:
    """A row to each."""
    columns = [*_WHICH, *flooded.POSITION, *[flooded.S] * any(case.s is not None for case in cases)]
    columns += [*[_MOMENT] * any(case.heeling_moment for case in cases), Column("words", tr("Verdict"))]
    notes = list(dict.fromkeys(tr("{} ({}): {}.", case.name, case.rules, tr_join(case.rooms)) for case in cases))
    rows = [case.to_record() | {"words": case_words(case)} for case in cases]
    return Table(tr("Summary"), columns, rows, leading=2, notes=notes)


def _flat(rows: Sequence[Record]) -> list[Record]:
    return worded(map(flooded.with_names_joined, rows), kind=generated.KINDS)


def _detailed(result: Damage, rows: Sequence[Record]) -> list[Record]:
    solve_stages(result)
    return [
        row | {"criteria": [one.to_record() for one in case.criteria]} | flooded.details_of(case.state, case.stages)
        for row, case in zip(rows, result.cases, strict=True)
    ]


def _counts(result: Damage) -> Iterator[str]:
    """Of the generated cases that fail, which may be very many."""
    for rules, _, _ in result.standards:
        for name, cases in generated.by_condition(result, rules).items():
            if failed := [case for case in cases if not (case.passed or case.advisory)]:
                count = tr("{}: {} of the {} damages of {} FAILED.", name, len(failed), len(cases), rules)
                yield sentences(count, _failure(failed[0]))
            yield from (_failure(case) for case in cases if case.advisory and not case.passed)


def _failure(case: DamageCase) -> str:
    reason = reworded(case.state.reason, methodcaller("rstrip", "."))
    if case.advisory:
        return tr("{}, {}: it need not be survived, and is not; {}.", case.condition, case.name, reason)
    return tr("{}, {}: FAILED; {}.", case.condition, case.name, reason)


def draw_curves(result: Damage, figure: Figure) -> None:
    """A panel to each condition."""
    names = list(dict.fromkeys(case.condition for case in result.cases))
    figure.set_size_inches(9, 1 + 3.2 * len(names))
    for name, panel in zip(names, figure.subplots(len(names), squeeze=False)[:, 0], strict=True):
        its = [case for case in result.cases if case.condition == name]
        drawn = [case for case in its if not case.kind] + [case for case in its if case.kind][:_CURVES]
        for number, case in enumerate(drawn):
            curve = np.reshape(case.state.curve, (-1, 2))
            side = -1 if len(curve) and curve[-1, 0] < curve[0, 0] else 1
            label = tr("{}: {}", printable(case.name), case_words(case))
            panel.plot(*(side * curve).T, LINE_STYLES[number % 4], marker=".", label=label)
        panel.set(title=printable(name), xlabel=tr("Heel to the low side (°)"), ylabel="GZ (m)")
        panel.legend(fontsize=8)
    title(figure, tr("Residual GZ, from rest to the end of the range"), result.ship.hull, _BASIS, name=result.ship.name)
