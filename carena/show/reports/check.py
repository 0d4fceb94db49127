"""The verdicts on each condition."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from carena.jobs.check.job import Check, ConditionCheck
from carena.ship.model import Ship
from carena.show.formats.report import Column, Description, Table
from carena.show.reports import common
from carena.show.reports.check_chart import draw_check
from carena.show.reports.points import with_points
from carena.show.reports.verdicts import RECORD_COLUMNS, verdict_table
from carena.show.reports.words import worded
from criteria.damage.filed import falls_short
from criteria.loading.free_surface import METHODS
from criteria.verdicts import Criterion, complies
from hullgeom.messages import tr, tr_join
from hydro.records import Record, record

_AT_REST = (
    *(Column("name", tr("Condition")), common.DRAFT, common.TRIM),
    *(Column("heel", tr("List to starboard"), "°", 2), Column("least_freeboard", tr("Least freeboard"), "m", 3)),
)
_SUMMARY = (
    Column("name", tr("Condition")),
    Column("displacement", tr("Displacement"), "t", 1),
    common.DRAFT,
    Column("kg", tr("KG, corrected"), "m", 3),
    Column("gm", "GM", "m", 3),
    Column("downflooding_angle", tr("Downflooding"), "°", 2),
    Column("words", tr("Verdict")),
)


def check_report(result: Check) -> Description:
    """The summary comes last, where the eye ends."""
    ship, conditions = result.ship, result.conditions
    summaries = [_summary(condition) for condition in conditions]
    tables = [verdict_table(tr("{}: {}", one.name, _words(one)), one.criteria) for one in conditions]
    rows = [row | {"words": _words(one)} for row, one in zip(summaries, conditions, strict=True)]
    criteria = [verdict for condition in conditions for verdict in condition.criteria]
    damage = [Column("damage_gm", tr("GM for damage"), "m", 3)] * any(one.damage_gm is not None for one in conditions)
    columns = [*_SUMMARY[:-2], *damage, *_SUMMARY[-2:]]
    every = [Column("condition", tr("Condition")), *RECORD_COLUMNS]
    basis = common.trim_basis(ship.source)
    return Description(
        title=tr("Intact stability"),
        dated=True,
        facts={
            tr("Ship"): ship.name,
            **common.hull_facts(ship.source),
            **common.dimension_facts(ship),
            **_derived(ship),
            tr("Rules"): tr_join(dict.fromkeys(name for one in conditions for name in one.rules)),
            tr("Basis"): tr("clauses A and B are the 2008 IS Code's; {}; each criterion on its worse side", basis),
            tr("Free surface"): METHODS[ship.method(result.free_surface)],
            tr("Result"): _result(result),
        },
        tables=[*tables, Table(tr("At rest"), _AT_REST, rows), Table(tr("Summary"), columns, rows)],
        records=Table(tr("All criteria"), every, worded(result.to_records())),
        data={
            "ship": ship.name,
            "passed": result.passed,
            "provisional": any(verdict.provisional for verdict in criteria),
            "free_surface": result.free_surface,
            "dimensions": common.dimension_data(ship),
            "conditions": [
                row | {"criteria": [verdict.to_record() for verdict in one.criteria]}
                for row, one in zip(summaries, conditions, strict=True)
            ],
        },
        notices=[*ship_notices(ship), *scope_notices(ship), *_notices(conditions, criteria)],
        succeeded=result.passed,
        draw=partial(draw_check, result, [row["words"] for row in rows]),
        open_points=result.open_points,
    )


def ship_notices(ship: Ship) -> list[str]:
    """What any verdict on this ship rests on."""
    points = {point.message for point in ship.open_points}
    return [notice for notice in (*ship.notes, *common.hull_notices(ship.source)) if notice not in points]


def _derived(ship: Ship) -> dict[str, str]:
    """Where the deck edge and the windage come from."""
    file = ship.file
    if file.hull is None:
        return {}
    edge = ship.vessel.deck_edge[..., 2] if len(ship.vessel.deck_edge) else np.full(1, np.nan)
    parts = [tr("the mesh"), *[tr("superstructures")] * bool(file.superstructures)]
    parts += [tr("rooms on deck")] * (len(ship.vessel.bodies) > 1 + len(ship.vessel.superstructures))
    parts += [tr("the given profile")] * bool(file.windage.profile)
    parts += [tr("deck cargo")] * any(one.deck_cargo for one in file.conditions)
    source = tr("as given") if file.hull.deck_edge else tr("found in the mesh")
    deck_edge = tr("{}, from z = {:.3f} to {:.3f} m", source, edge.min(), edge.max())
    return {tr("Deck edge"): deck_edge, tr("Wind acts on"): tr_join(parts)}


def _result(result: Check) -> str:
    is_met = all(complies(one.criteria) for one in result.conditions)
    bad = tr("NOT SHOWN TO COMPLY") if is_met else tr("DOES NOT COMPLY, or could not be shown to")
    words = tr("complies") if result.passed else bad
    words += tr(", intact only") * (result.passed and bool(scope_notices(result.ship)))
    return with_points(words, result.passed, result.open_points)


def scope_notices(ship: Ship) -> list[str]:
    """That a ship which has damage rules to meet is not judged by them here."""
    # Not translated: commands.
    commands = ["`carena index`"] * bool(ship.file.subdivision) + ["`carena damage`"] * bool(ship.file.damage_cases)
    words = tr("Only intact stability is judged here. For damage stability, run {}.", tr_join(commands, tr(" and ")))
    return [words] * bool(commands)


def _words(condition: ConditionCheck) -> str:
    if condition.passed:
        is_below = condition.damage_gm and falls_short(condition.cases[0].ship.gm, condition.damage_gm)
        return tr("complies intact, BELOW the GM for damage") if is_below else tr("complies")
    if complies(condition.criteria):
        return tr("NOT SHOWN TO COMPLY")
    failed = any(verdict.passed is False and not verdict.advisory for verdict in condition.criteria)
    return tr("DOES NOT COMPLY") if failed else tr("NOT FULLY ASSESSED")


def _summary(condition: ConditionCheck) -> Record:
    first = min(condition.cases, key=lambda case: case.downflooding)
    return record(
        name=condition.name,
        passed=condition.passed,
        rules=list(condition.rules),
        **{key: first.ship.given(key) for key in ("displacement", "draft", "kg", "gm")},
        **{key: getattr(condition, key) for key in ("heel", "trim", "least_freeboard", "damage_gm")},
        downflooding_angle=first.downflooding,
        downflooding_opening=first.downflooding_opening,
    )


def _notices(conditions: Sequence[ConditionCheck], criteria: list[Criterion]) -> list[str]:
    notices = [note for one in conditions for note in one.notes]
    notices += [tr("{}: {}.", one.name, _words(one)) for one in conditions if not one.passed]
    notices += [
        tr("{} was not assessed: it needs {}.", one.description, one.missing) for one in criteria if one.missing
    ]
    if any(verdict.provisional for verdict in criteria):
        notices.append(tr("Provisional verdicts rest on figures that were not confirmed in the rule's own text."))
    return list(dict.fromkeys(notices))
