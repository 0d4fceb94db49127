"""The limiting KG of the intact criteria and of generated damage, for each way in which the ship is loaded."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from matplotlib.figure import Figure

from carena.jobs.damage.generating import filed_standards
from carena.jobs.limits.job import limits_serving
from carena.jobs.limits.serving import what_differs
from carena.jobs.limits.standards import OUTSIDE_THE_LIMIT
from carena.jobs.stability.job import Stability
from carena.jobs.stages import stages
from carena.ship.model import Ship
from carena.show.booklet import ranges
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, Text
from carena.show.booklet.chapters.shared import marked, own_facts, own_notes, own_notices
from carena.show.booklet.words import rules_fact
from carena.show.formats.report import Drawing
from carena.show.reports.limits import limits_report
from criteria.open_points import OpenPoint, all_accepted
from hullgeom.messages import tr, tr_join
from hydro.parallel import Progress

_USE = tr(
    "KG, corrected for free surfaces, must not be above the limit for the draught and trim. A limit gives no"
    " leave to load beyond the load line."
)
_BETWEEN = tr("Between two rows, take the lower limit.")
_LISTED_ONLY = tr("These limits hold only at the draughts listed. Do not interpolate between them.")
_DAMAGE = tr("These are the limits of intact stability alone. The least GM of damage stability must be met as well.")
_INDEX = tr("The least GM of the subdivision index must be met as well.")
_NAMED = tr("The named damage cases are judged only in the conditions of this booklet.")


class _Wanted(NamedTuple):
    """One table of limits: by the rules of `condition`, for all those `served`."""

    condition: str | None
    served: list[str]
    drafts: Sequence[float]
    trims: Sequence[float]


def limiting_kg(
    ship: Ship,
    states: list[Stability],
    drafts: Sequence[float] | None,
    trims: Sequence[float] | None,
    progress: Progress,
) -> Chapter:
    """Conditions with deck cargo, a list, or criteria or rule inputs of their own get a limit of their own."""
    # A drilling unit's limit leaps as its pontoons go under, so no line is drawn between its draughts.
    leaps = ship.drilling_unit is not None
    blocks: list[Block] = [Text(_USE), Text(_LISTED_ONLY, "verdict") if leaps else Text(_BETWEEN)]
    blocks += [Text(_INDEX if filed_standards(ship) else _DAMAGE, "verdict")] * bool(ship.file.subdivision)
    blocks += [Text(OUTSIDE_THE_LIMIT, "verdict")] * bool(set(filed_standards(ship)) - {"icll"})
    blocks += [Text(_NAMED, "verdict")] * bool(ship.file.damage_cases)
    notices, provisional = [], False
    points: list[OpenPoint] = []
    wanted = list(_tables(ship, states, drafts, trims))
    searches = stages(progress, *(len(one.drafts) * len(one.trims) for one in wanted))
    for (condition, alike, its_drafts, its_trims), searching in zip(wanted, searches, strict=True):
        found = limits_serving(ship, condition, alike, its_drafts, its_trims, searching)
        report = limits_report(found)
        (table,) = report.tables
        assert report.draw is not None
        charted = len({row.draft for row in found.rows if row.max_kg}) > 1
        served = {tr("Conditions"): tr_join(alike, "; ")} if alike else {}
        served |= {tr("Damages"): tr_join(found.standards)} if found.standards else {}
        blocks += [
            Heading(tr('Limits as in "{}"', found.condition) if found.condition else tr("Limits with no deck cargo")),
            Facts(own_facts(ship, report) | rules_fact(found.rules) | served),
            *[Text(tr("These limits are not to be used while a point is left open."), "alert")]
            * (not all_accepted(found.open_points)),
            *[Chart(tr("Limiting KG and GM"), partial(_draw, report.draw), 3.8)] * (charted and not leaps),
            marked(replace(table, title="", leading=2), [row.max_kg is None for row in found.rows], "total"),
            *own_notes(ship, report),
        ]
        notices += own_notices(ship, report)
        points += found.open_points
        provisional |= any(row.provisional for row in found.rows)
    return Chapter(tr("Limiting KG"), blocks, notes=notices, provisional=provisional, open_points=points)


def _draw(draw: Drawing, figure: Figure) -> None:
    draw(figure)
    for panel in figure.axes:
        panel.locator_params("x", nbins=5)  # The page is narrower than the chart was made for.


def _tables(
    ship: Ship, states: list[Stability], drafts: Sequence[float] | None, trims: Sequence[float] | None
) -> Iterator[_Wanted]:
    groups: dict[str, list[Stability]] = {}
    for state in states:
        groups.setdefault(what_differs(ship, state.condition), []).append(state)
    usual = groups.pop("", [])
    every_trim = trims or ranges.table_trims(ship, states)
    if usual or not (groups and ship.drilling_unit):
        at = drafts or ranges.limit_drafts(ship, states, 6)
        served = [state.condition for state in usual]
        yield _Wanted(None, served, at, every_trim)
    for group in groups.values():
        afloat = [state.curve.draft for state in group if state.curve.draft is not None]
        if not afloat:
            continue
        # A drilling unit works at a few set draughts, and each limit is a search over every wind direction.
        near = sorted({round(draft, 2) for draft in afloat}) if ship.drilling_unit else ranges.around(ship, afloat, 2)
        its_trims = trims or ranges.bracketing(every_trim, [state.curve.trim or 0.0 for state in group])
        served = [state.condition for state in group]
        yield _Wanted(served[0], served, drafts or near, its_trims)
