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
from criteria.damage.filed import falls_short
from criteria.loading.free_surface import METHODS
from criteria.verdicts import Criterion, complies
from hydro.records import Record, record

_AT_REST = (
    *(Column("name", "Condition"), common.DRAFT, common.TRIM),
    *(Column("heel", "List to starboard", "°", 2), Column("least_freeboard", "Least freeboard", "m", 3)),
)
_SUMMARY = (
    Column("name", "Condition"),
    Column("displacement", "Displacement", "t", 1),
    common.DRAFT,
    Column("kg", "KG, corrected", "m", 3),
    Column("gm", "GM", "m", 3),
    Column("downflooding_angle", "Downflooding", "°", 2),
    Column("words", "Verdict"),
)


def check_report(result: Check) -> Description:
    """The summary comes last, where the eye ends."""
    ship, conditions = result.ship, result.conditions
    summaries = [_summary(condition) for condition in conditions]
    tables = [verdict_table(f"{one.name}: {_words(one)}", one.criteria) for one in conditions]
    rows = [row | {"words": _words(one)} for row, one in zip(summaries, conditions, strict=True)]
    criteria = [verdict for condition in conditions for verdict in condition.criteria]
    damage = [Column("damage_gm", "GM for damage", "m", 3)] * any(one.damage_gm is not None for one in conditions)
    columns = [*_SUMMARY[:-2], *damage, *_SUMMARY[-2:]]
    return Description(
        title="Intact stability",
        dated=True,
        facts={
            "Ship": ship.name,
            **common.hull_facts(ship.source),
            **common.dimension_facts(ship),
            **_derived(ship),
            "Rules": ", ".join(dict.fromkeys(name for one in conditions for name in one.rules)),
            "Basis": f"clauses A and B are the 2008 IS Code's; {common.trim_basis(ship.source)};"
            " each criterion on its worse side",
            "Free surface": METHODS[ship.method(result.free_surface)],
            "Result": _result(result),
        },
        tables=[*tables, Table("At rest", _AT_REST, rows), Table("Summary", columns, rows)],
        records=Table("All criteria", [Column("condition", "Condition"), *RECORD_COLUMNS], result.to_records()),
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
    parts = ["the mesh", *["superstructures"] * bool(file.superstructures)]
    parts += ["rooms on deck"] * (len(ship.vessel.bodies) > 1 + len(ship.vessel.superstructures))
    parts += ["the given profile"] * bool(file.windage.profile)
    parts += ["deck cargo"] * any(one.deck_cargo for one in file.conditions)
    source = "as given" if file.hull.deck_edge else "found in the mesh"
    return {"Deck edge": f"{source}, from z = {edge.min():.3f} to {edge.max():.3f} m", "Wind acts on": ", ".join(parts)}


def _result(result: Check) -> str:
    is_met = all(complies(one.criteria) for one in result.conditions)
    bad = "NOT SHOWN TO COMPLY" if is_met else "DOES NOT COMPLY, or could not be shown to"
    words = "complies" if result.passed else bad
    words += ", intact only" * (result.passed and bool(scope_notices(result.ship)))
    return with_points(words, result.passed, result.open_points)


def scope_notices(ship: Ship) -> list[str]:
    """That a ship which has damage rules to meet is not judged by them here."""
    commands = ["`carena index`"] * bool(ship.file.subdivision) + ["`carena damage`"] * bool(ship.file.damage_cases)
    words = f"Only intact stability is judged here. For damage stability, run {' and '.join(commands)}."
    return [words] * bool(commands)


def _words(condition: ConditionCheck) -> str:
    if condition.passed:
        is_below = condition.damage_gm and falls_short(condition.cases[0].ship.gm, condition.damage_gm)
        return "complies intact, BELOW the GM for damage" if is_below else "complies"
    if complies(condition.criteria):
        return "NOT SHOWN TO COMPLY"
    failed = any(verdict.passed is False and not verdict.advisory for verdict in condition.criteria)
    return "DOES NOT COMPLY" if failed else "NOT FULLY ASSESSED"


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
    notices += [f"{one.name}: {_words(one)}." for one in conditions if not one.passed]
    notices += [
        f"{verdict.id} was not assessed: it needs {verdict.missing}." for verdict in criteria if verdict.missing
    ]
    if any(verdict.provisional for verdict in criteria):
        notices.append("Provisional verdicts rest on figures that were not confirmed in the rule's own text.")
    return list(dict.fromkeys(notices))
