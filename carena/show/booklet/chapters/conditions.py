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
from carena.show.booklet.words import rules_fact
from carena.show.formats.report import Description, Table
from carena.show.reports.check import check_report, scope_notices
from carena.show.reports.check_chart import draw_criteria, panel_title, panels_of
from carena.show.reports.condition import condition_report
from criteria.intact.case import Case
from criteria.verdicts import Criterion
from hullgeom.messages import tr, tr_join


def summary(check: Check) -> Table:
    """One row a condition. `words` is its verdict, with any provisional mark."""
    table = check_report(check).tables[-1]
    rows = [
        {**row, "words": row["words"] + tr(", provisional") * any(verdict.provisional for verdict in one.criteria)}
        for row, one in zip(table.rows, check.conditions, strict=True)
    ]
    return shared.marked(replace(table, rows=rows), [not one.passed for one in check.conditions])


def failures(check: Check) -> list[str]:
    """Each condition that does not comply, with the criteria that it fails."""
    return [
        shared.with_unmet(tr("{}: {}", one.name, row["words"]), one.criteria)
        for row, one in zip(summary(check).rows, check.conditions, strict=True)
        if not one.passed
    ]


def loading_conditions(check: Check, states: Sequence[Stability]) -> Chapter:
    """Each starts a page, with its verdict at the head."""
    ship, report, table = check.ship, check_report(check), summary(check)
    facts = shared.own_facts(ship, report) | rules_fact(name for one in check.conditions for name in one.rules)
    blocks: list[Block] = [Facts(facts), table, *shared.point_blocks(check.open_points)]
    blocks += notes(_intact_notices(ship, report))
    carried: dict[str, list[str]] = {}
    for row, judged, state in zip(table.rows, check.conditions, states, strict=True):
        its = condition_report(state)
        weights, levers, sides = its.tables
        blocks += [
            Heading(judged.name, new_page=True),
            shared.result(tr("Intact stability: {}", row["words"]), judged.passed),
            *shared.point_blocks([point for point in judged.open_points if not point.accepted or point.condition]),
            shared.marked(weights, [weight["remark"] == "total" for weight in weights.rows], "total"),
            Facts(shared.own_facts(ship, its, tr("Condition"), tr("Trim")) | rules_fact(judged.rules)),
            shared.verdicts(tr("Criteria"), judged.criteria),
            *(_charts(judged) if state.curve.draft is not None else ()),
            levers,
            sides,
            *shared.own_notes(ship, its),
        ]
        remarks = [tr("{}: {}", verdict.description, verdict.note) for verdict in judged.criteria if verdict.note]
        for notice in dict.fromkeys([*shared.own_notices(ship, its), *remarks]):
            carried.setdefault(notice, []).append(judged.name)
    notices = _intact_notices(ship, report) + [
        notice if len(names) == len(states) else tr("{}: {}", tr_join(names, "; "), notice)
        for notice, names in carried.items()
    ]
    provisional = any(verdict.provisional for one in check.conditions for verdict in one.criteria)
    return Chapter(tr("Loading conditions"), blocks, failures(check), notices, provisional, check.open_points)


def _intact_notices(ship: Ship, report: Description) -> list[str]:
    """Less the one that points to other commands: the booklet has chapters for those."""
    return [notice for notice in shared.own_notices(ship, report) if notice not in scope_notices(ship)]


def _charts(judged: ConditionCheck) -> list[Chart]:
    return [
        Chart(panel_title(case, criteria) if place else tr("Righting curve"), partial(_draw, case, criteria), 2.7)
        for place, (case, criteria) in enumerate(panels_of(judged))
    ]


def _draw(case: Case, criteria: list[Criterion], figure: Figure) -> None:
    panel = figure.subplots()
    draw_criteria(panel, case, criteria)
    # Beside the curve, where it hides nothing.
    panel.legend(loc="upper left", bbox_to_anchor=(1, 1))  # Not translated: a place in matplotlib.
