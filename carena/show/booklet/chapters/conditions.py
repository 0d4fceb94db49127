"""Each loading condition with its verdicts and charts: all that IS Code B 4.1.4.1 lists."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from matplotlib.figure import Figure

from carena.jobs.check.job import Check, ConditionCheck
from carena.jobs.stability.job import Stability
from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, notes
from carena.show.booklet.chapters import shared
from carena.show.formats.report import Description, Table
from carena.show.reports.check import check_report, scope_notices
from carena.show.reports.check_chart import draw_criteria, panel_title, panels_of
from carena.show.reports.condition import condition_report
from criteria.intact.case import Case
from criteria.verdicts import Criterion


def summary(check: Check) -> Table:
    """One row a condition. `words` is its verdict, with any provisional mark."""
    table = check_report(check).tables[-1]
    rows = [
        {**row, "words": row["words"] + ", provisional" * any(verdict.provisional for verdict in one.criteria)}
        for row, one in zip(table.rows, check.conditions, strict=True)
    ]
    return shared.marked(replace(table, rows=rows), [not one.passed for one in check.conditions])


def failures(check: Check) -> list[str]:
    """Each condition that does not comply, with the criteria that it fails."""
    return [
        shared.with_unmet(f"{one.name}: {row['words']}", one.criteria)
        for row, one in zip(summary(check).rows, check.conditions, strict=True)
        if not one.passed
    ]


def loading_conditions(check: Check, states: Sequence[Stability]) -> Chapter:
    """Each starts a page, with its verdict at the head."""
    ship, report, table = check.ship, check_report(check), summary(check)
    blocks: list[Block] = [shared.own_facts(ship, report, "Result"), table, *shared.point_blocks(check.open_points)]
    blocks += notes(_intact_notices(ship, report))
    carried: dict[str, list[str]] = {}
    for row, judged, state in zip(table.rows, check.conditions, states, strict=True):
        its = condition_report(state)
        weights, levers, sides = its.tables
        rules = shared.plain(", ".join(judged.rules)) or ""
        facts = {**shared.own_facts(ship, its, "Condition", "Trim").facts, "Rules": rules}
        blocks += [
            Heading(judged.name, name=True, new_page=True),
            shared.result(f"Intact stability: {row['words']}", judged.passed),
            *shared.point_blocks([point for point in judged.open_points if not point.accepted or point.condition]),
            shared.marked(weights, [weight["remark"] == "total" for weight in weights.rows], "total"),
            Facts(facts),
            shared.verdicts("Criteria", judged.criteria),
            *(_charts(judged) if state.curve.draft is not None else ()),
            levers,
            sides,
            *shared.own_notes(ship, its),
        ]
        remarks = [f"{verdict.description}: {verdict.note}" for verdict in judged.criteria if verdict.note]
        for notice in dict.fromkeys([*shared.own_notices(ship, its), *remarks]):
            carried.setdefault(notice, []).append(judged.name)
    notices = _intact_notices(ship, report) + [
        notice if len(names) == len(states) else f"{'; '.join(names)}: {notice}" for notice, names in carried.items()
    ]
    provisional = any(verdict.provisional for one in check.conditions for verdict in one.criteria)
    return Chapter("Loading conditions", blocks, failures(check), notices, provisional, open_points=check.open_points)


def _intact_notices(ship: Ship, report: Description) -> list[str]:
    """Less the one that points to other commands: the booklet has chapters for those."""
    return [notice for notice in shared.own_notices(ship, report) if notice not in scope_notices(ship)]


def _charts(judged: ConditionCheck) -> list[Chart]:
    return [
        Chart(panel_title(case, criteria) if place else "Righting curve", partial(_draw, case, criteria), 2.7)
        for place, (case, criteria) in enumerate(panels_of(judged))
    ]


def _draw(case: Case, criteria: list[Criterion], figure: Figure) -> None:
    panel = figure.subplots()
    draw_criteria(panel, case, criteria)
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))  # Beside the curve, where it hides nothing.
