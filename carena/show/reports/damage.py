"""The verdict on each named damage case, and a chart of their residual curves."""

from __future__ import annotations

from functools import partial
from operator import methodcaller
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.damage.job import Damage, DamageCase
from carena.show.formats.report import Column, Description, Table
from carena.show.formats.text import printable
from carena.show.reports import common, flooded
from carena.show.reports.drawing import LINE_STYLES, title
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import verdict_table
from carena.show.reports.words import worded
from hullgeom.messages import reworded, tr, tr_join
from hydro.floating.equilibrium import STATUS_WORDS

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_WHICH = (Column("condition", tr("Condition")), Column("name", tr("Damage")))
_BASIS = tr("lost buoyancy at constant displacement, free trim; a breached tank loses its contents")


def damage_report(result: Damage) -> Description:
    """A single case is given in full; of several, the failures are explained."""
    ship, cases, rows = result.ship, result.cases, result.to_records()
    tables, failed = [], [case for case in cases if not case.passed]
    for case in cases:
        if len(cases) == 1:
            tables += flooded.state_tables(case.name, case.state, case.stages, with_s=case.s is not None)
        if len(cases) == 1 or not case.passed:
            tables.append(verdict_table(tr("{}, {}: {}", case.condition, case.name, _words(case)), case.criteria))
    shown = [row | {"words": _words(case)} for row, case in zip(rows, cases, strict=True)]
    columns = [*_WHICH, *flooded.POSITION, *[flooded.S] * any(case.s is not None for case in cases)]
    notes = list(dict.fromkeys(tr("{} ({}): {}.", case.name, case.rules, tr_join(case.rooms)) for case in cases))
    every = [*_WHICH, Column("rules", tr("Rules")), flooded.ROOMS, flooded.S, Column("passed", tr("Passed"))]
    tables.append(Table(tr("Summary"), [*columns, Column("words", tr("Verdict"))], shown, leading=2, notes=notes))
    return Description(
        title=tr("Damage stability"),
        dated=True,
        facts={
            tr("Ship"): ship.name,
            **common.hull_facts(ship.hull),
            tr("Basis"): _BASIS,
            tr("Result"): verdict_words(result.passed, not failed, result.open_points, tr("every case is survived")),
        },
        tables=tables,
        records=Table(tr("All cases"), [*every, *flooded.STATE], worded(map(flooded.with_names_joined, rows))),
        data={
            "ship": ship.name,
            "passed": result.passed,
            "provisional": bool(result.provisional),
            "cases": [
                row
                | {"criteria": [one.to_record() for one in case.criteria]}
                | flooded.details_of(case.state, case.stages)
                for row, case in zip(rows, cases, strict=True)
            ],
        },
        notices=[
            *ship.notes,
            *common.hull_notices(ship.hull),
            *result.notes,
            *flooded.provisional_notices(result.provisional),
            *map(_failure, failed),
        ],
        succeeded=result.passed,
        draw=partial(_draw, result),
        open_points=result.open_points,
    )


def _words(case: DamageCase) -> str:
    if case.passed:
        return tr("passed")
    return tr("FAILED") if case.state.waterplane else tr("FAILED: {}", STATUS_WORDS[case.state.status])


def _failure(case: DamageCase) -> str:
    reason = reworded(case.state.reason, methodcaller("rstrip", "."))
    return tr("{}, {}: FAILED; {}.", case.condition, case.name, reason)


def _draw(result: Damage, figure: Figure) -> None:
    names = list(dict.fromkeys(case.condition for case in result.cases))
    figure.set_size_inches(9, 1 + 3.2 * len(names))
    for name, panel in zip(names, figure.subplots(len(names), squeeze=False)[:, 0], strict=True):
        for number, case in enumerate(case for case in result.cases if case.condition == name):
            curve = np.reshape(case.state.curve, (-1, 2))
            side = -1 if len(curve) and curve[-1, 0] < curve[0, 0] else 1
            label = tr("{}: {}", printable(case.name), _words(case))
            panel.plot(*(side * curve).T, LINE_STYLES[number % 4], marker=".", label=label)
        panel.set(title=printable(name), xlabel=tr("Heel to the low side (°)"), ylabel="GZ (m)")
        panel.legend(fontsize=8)
    title(figure, tr("Residual GZ, from rest to the end of the range"), result.ship.hull, _BASIS, name=result.ship.name)
