"""Whether each loading condition complies."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache

from carena.jobs.check.judge import Judge, Judgment, Rules
from carena.jobs.check.points import notes_of, points_of, unused_keys, unused_points
from carena.jobs.flooding.assessing import filed_limit
from carena.jobs.flooding.timber import at_timber_drafts, timber_conditions
from carena.jobs.stability.job import over_load_line
from carena.ship.model import Ship
from criteria.damage.filed import FiledLimit, falls_short
from criteria.intact.afloat import Float, rim_angles
from criteria.intact.case import Case, Variation
from criteria.loading.load_line import LOAD_LINE
from criteria.loading.slope import slope_of
from criteria.open_points import OpenPoint, all_accepted, each_once
from criteria.verdicts import Criterion, MissingInputError, complies
from hullgeom import checks
from hullgeom.errors import InputError, naming
from hullgeom.messages import sentences, tr
from hydro.floating.levers import NoEquilibriumError
from hydro.parallel import Progress
from hydro.records import Record
from hydro.vessels.afloat import Afloat
from hydro.vessels.tabulated_afloat import TabulatedAfloat


@dataclass(frozen=True)
class ConditionCheck:
    """`rules` names the sets that were applied. `cases` are what they were given: starboard, then port.

    `notes` say what was assumed for want of an input. `unused` are the keys of `[rules]` that no rule read.
    `heel`, `trim` and `least_freeboard` are at rest. `damage_gm` is the GM that `[subdivision]` gives at its draught.
    """

    name: str
    rules: tuple[str, ...]
    criteria: tuple[Criterion, ...]
    cases: tuple[Case, ...] = field(repr=False)
    notes: tuple[str, ...] = ()
    unused: frozenset[str] = frozenset()
    open_points: tuple[OpenPoint, ...] = ()
    heel: float | None = None
    trim: float | None = None
    least_freeboard: float | None = None
    damage_gm: float | None = None

    def __repr__(self) -> str:
        return f"<ConditionCheck {self.name!r}: passed={self.passed}, {len(self.criteria)} criteria>"

    @property
    def passed(self) -> bool:
        """False if any criterion that decides has failed or was not assessed, or if a point is left open."""
        return complies(self.criteria) and all_accepted(self.open_points)


@dataclass(frozen=True, eq=False)
class Check:
    """The verdicts on some conditions of a ship."""

    ship: Ship
    free_surface: str
    conditions: tuple[ConditionCheck, ...]

    def __repr__(self) -> str:
        return f"<Check of {self.ship.name!r}: passed={self.passed}, {len(self.conditions)} conditions>"

    @property
    def passed(self) -> bool:
        """Whether every condition complies."""
        return all(condition.passed for condition in self.conditions)

    @property
    def open_points(self) -> tuple[OpenPoint, ...]:
        """Those of all the conditions, each once."""
        return each_once(point for condition in self.conditions for point in condition.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a criterion, with its condition."""
        return [{"condition": one.name, **verdict.to_record()} for one in self.conditions for verdict in one.criteria]


def check(
    ship: Ship,
    *,
    conditions: Sequence[str] | None = None,
    rules: Rules = None,
    free_surface: str | None = None,
    progress: Progress | None = None,
) -> Check:
    """Judge some conditions, or all. `rules` are names of rule sets and `criteria.Rule`s; by default, the file's."""
    names = ship.conditions if conditions is None else checks.names(conditions)
    if not names:
        raise InputError(tr("{}: there are no conditions to check", ship.path))
    results, judgments = [], []
    for name in names:
        judge, floated = Judge(ship, ship.condition(name), rules), _floater(ship, name, free_surface)
        judgments.append((judge, judge(floated)))
        results.append(_check_condition(judge, floated, judgments[-1][1]))
        if progress:
            progress(len(results), len(names))
    if ship.file.subdivision and ship.file.hull:
        limit, with_timber = filed_limit(ship), timber_conditions(ship)
        timber = filed_limit(at_timber_drafts(ship)) if with_timber else limit
        results = [_against_damage_limit(one, timber if one.name in with_timber else limit) for one in results]
    idle = unused_points(judgments, names)
    results = [
        replace(one, open_points=ship.points_for("check", [*one.open_points, *idle], [one.name])) for one in results
    ]
    return Check(ship, ship.method(free_surface), tuple(results))


def _floater(ship: Ship, name: str, free_surface: str | None) -> Float:
    condition, method = ship.condition(name), ship.method(free_surface)

    @cache
    def floated(variation: Variation) -> Afloat | TabulatedAfloat:
        if variation.slack_ballast and ship.file.hull is None:
            raise MissingInputError(tr("a hull and its ballast tanks, to take them as slack"))
        with naming(ship.path):
            loading = condition.loading(method, slack_ballast=variation.slack_ballast)
        return ship.floated(replace(loading, weights=loading.weights + variation.weights))

    return floated


def _check_condition(judge: Judge, floated: Float, judged: Judgment) -> ConditionCheck:
    ship, (sets, verdicts, cases), afloat = judge.ship, judged, floated(Variation())
    assert judge.condition is not None
    name = judge.condition.section.name
    if not verdicts:
        raise InputError(tr('{}: no criterion applies to the condition "{}"', ship.path, name))
    if rims := rim_angles(cases):
        within = {(one.id, one.clause): one.value for one in judge(floated, cut_at=rims).verdicts}
        verdicts = [replace(one, beyond_rim=_differ(one.value, within.get((one.id, one.clause)))) for one in verdicts]
    over = over_load_line(ship, name, afloat)
    if over is not None:
        verdicts = [*verdicts, replace(LOAD_LINE, value=over)]
    points, notes = points_of(judge, judged), notes_of(judge, judged)
    notes += [tr("{}: {}", name, note) for note in [slope_of(afloat).note] if note]
    if isinstance(afloat, TabulatedAfloat):
        dry = [tr("No weight has a free_surface_moment, so none is allowed for.")] * (not afloat.loading.moments)
        notes += [tr("{}: {}", name, note) for note in (*afloat.notes, *dry)]
    heel, trim, freeboard = _at_rest(afloat)
    return ConditionCheck(
        name=name,
        rules=tuple(sets),
        criteria=tuple(verdicts),
        cases=tuple(cases),
        notes=tuple(notes),
        unused=unused_keys(judge, judged),
        open_points=tuple(points),
        heel=heel,
        trim=trim,
        least_freeboard=freeboard,
    )


def _differ(value: float | None, other: float | None) -> bool:
    return value is not None and (other is None or not math.isclose(value, other, rel_tol=1e-6, abs_tol=1e-6))


def _at_rest(afloat: Afloat | TabulatedAfloat) -> tuple[float | None, float | None, float | None]:
    """The heel, the trim and the least freeboard."""
    if isinstance(afloat, Afloat):
        at = afloat.position
        return (at.heel, at.trim, at.least_freeboard) if at else (None, None, None)
    try:
        return afloat.curve.rest(), afloat.trim, None
    except NoEquilibriumError:
        return None, afloat.trim, None


def _against_damage_limit(one: ConditionCheck, limit: FiledLimit) -> ConditionCheck:
    """It only informs: whether the index is met at the filed GMs is for `index` to say."""
    draft, gm = (one.cases[0].ship.given(key) for key in ("draft", "gm"))
    if draft is None or gm is None or one.trim is None or math.isnan(least := limit.least_gm(draft)):
        return one
    if falls_short(gm, least):
        note = tr("GM {:z.3f} m is BELOW the {:.3f} m that [subdivision] gives for damage at this draught.", gm, least)
    else:
        note = tr("GM {:z.3f} m meets the {:.3f} m that [subdivision] gives for damage at this draught.", gm, least)
    note = sentences(note, tr("[subdivision] trims do not cover this trim.") * (not limit.covers(draft, one.trim)))
    return replace(one, damage_gm=least, notes=(*one.notes, tr("{}: {}", one.name, note)))
