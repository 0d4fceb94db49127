"""Named and generated damage cases in the ship's loading conditions."""

from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import chain, cycle
from typing import NamedTuple, get_args

from carena.jobs.damage.cargo_points import cargo_points, weight_points
from carena.jobs.damage.cases import Damage as Damage
from carena.jobs.damage.cases import DamageCase as DamageCase
from carena.jobs.damage.cases import StandardUsed
from carena.jobs.damage.generated import Found, GeneratedSet, standard_in
from carena.jobs.damage.generating import filed_standards
from carena.jobs.damage.judge import Judge
from carena.jobs.damage.notional import notional_condition
from carena.jobs.damage.points import case_points
from carena.jobs.flooding.assessing import filed_of, floodable_of
from carena.jobs.stages import stages
from carena.ship.building import check_unique
from carena.ship.model import Ship
from carena.ship.schema.damage import DamageCaseSection, DamageRules
from carena.ship.schema.values import nearest
from criteria.damage.deterministic import DETERMINISTIC
from criteria.damage.loaded import Loaded
from criteria.damage.survival import assumptions
from hullgeom import checks
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join
from hydro.flooding.rounds import Rounds
from hydro.parallel import Progress, collector_paused
from hydro.vessels.afloat import Afloat

NOTIONAL = tr("notional condition of ICLL 27")
_NO_CASES = tr("it has no [[damage_cases]]; add some, or name the rooms to flood or a standard to generate")


class _Asked(NamedTuple):
    entries: list[DamageCaseSection]
    standards: dict[str, list[str]]  # With the names of the cases that are wanted of each, or none for all.


@collector_paused()
def damage(
    ship: Ship,
    *,
    conditions: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
    flood: Sequence[str] | None = None,
    rules: str | None = None,
    generate: Sequence[str] | None = None,
    edition: int | None = None,
    free_surface: str | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Damage:
    """Judge the file's damage cases and standards; or else some `cases`, the flooding of the rooms `flood`, or all the
    damages of the standards in `generate`. `rules`, for named cases, is solas, marpol, icll, osv, ibc or igc."""
    hull, method = ship.hull, ship.method(free_surface)
    with naming(ship.path):
        entries, standards = _asked(ship, cases, flood, generate, rules)
    # The Load Line Convention has a condition of its own, and asks nothing of the others.
    is_notional = conditions is None and "icll" in standards
    needs_own = bool(entries or set(standards) - {"icll"}) or not is_notional
    names = [*(ship.conditions if conditions is None else checks.names(conditions))] * needs_own
    afloat = {name: ship.afloat(name, free_surface=method) for name in names}
    with naming(ship.path):
        if needs_own and not names:
            raise InputError(tr("there are no conditions to damage"))
        with_voids = bool(standards) or any(entry.x for entry in entries)
        judge = Judge(ship, floodable_of(ship, with_voids=with_voids), rules, edition)
        loaded = {name: Loaded(intact, judge.floodable, filed_of(ship)) for name, intact in afloat.items()}
        sets = [GeneratedSet(judge, name) for name in standards]
        notional = notional_condition(ship) if is_notional else None
        naming_them, *generating = stages(progress, len(entries), *(len(one.breaches) for one in sets))
        found = [_named(judge, entries, loaded, naming_them if sets else progress)]
        for one, its_progress in zip(sets, generating, strict=True):
            its = loaded
            if notional and one.rules == "icll":
                its = {NOTIONAL: Loaded(Afloat(ship.vessel, notional.loading), judge.floodable, {})}
            found.append(one.judged(its, standards[one.rules], executor, its_progress))
    named, every = found[0].cases, [case for one in found for case in one.cases]
    by_solas = any(case.rules == "solas" for case in named)
    notes, provisional = assumptions(ship.vessel, judge.assessor.standard if by_solas else None)
    notes += [*(note for one in loaded.values() for note in one.notes), *judge.notes(every)]
    raised = [*judge.points(every, loaded), *(point for one in found for point in one.points)]
    provisional += [its for case in named if case.s is None for its in DETERMINISTIC[case.rules].provisional]
    for entry, case in zip(cycle(entries), named):
        raised += case_points(entry, case.s, hull.solid)
    for one in sets:
        notes += one.generated.notes
        provisional += [*one.generated.provisional, *one.standard.provisional]
        raised += [*one.generated.open_points, *cargo_points(ship, one.rules, for_limits=False)]
    raised += weight_points(ship, names if sets else ())
    if "icll" in standards and not notional:
        notes.append(tr("ICLL 27 was judged in the conditions named, and not in the notional one that it asks for."))
    if notional:
        notes, raised = [*notes, *notional.notes], [*raised, *notional.open_points]
    return Damage(
        ship,
        tuple(every),
        tuple(dict.fromkeys(notes)),
        tuple(dict.fromkeys(provisional)),
        ship.points_for("damage", raised, names),
        standards=tuple(StandardUsed(one.rules, one.generated.basis, len(one.breaches)) for one in sets),
        notional_weights=notional.weights if notional else (),
    )


def _named(
    judge: Judge, entries: Sequence[DamageCaseSection], loaded: dict[str, Loaded], progress: Progress | None
) -> Found:
    breaches, rounds = [judge.breach(entry) for entry in entries], Rounds(judge.solver, progress=progress)
    wanted = [(*case, *pair) for pair in loaded.items() for case in zip(entries, breaches, strict=True)]
    found = rounds.run([judge.case(*case) for case in wanted])
    doubts = rounds.run([judge.piece_points(*case) for case, its in zip(wanted, found, strict=True) if its.passed])
    return Found(found, list(chain(*doubts)))


def _asked(
    ship: Ship,
    cases: Sequence[str] | None,
    flood: Sequence[str] | None,
    generate: Sequence[str] | None,
    rules: str | None,
) -> _Asked:
    if rules not in (None, *get_args(DamageRules)):
        raise InputError(tr("{!r} are no damage rules; {}", rules, nearest(rules or "", get_args(DamageRules))))
    names, rooms, standards = (checks.names(() if one is None else one) for one in (cases, flood, generate))
    if rooms and names:
        raise InputError(tr("give either damage cases or rooms to flood"))
    if standards and (rooms or names):
        raise InputError(tr("give either a standard to generate, or damage cases, or rooms to flood"))
    if rooms:
        return _Asked([DamageCaseSection.model_construct(name=tr_join(rooms), rooms=rooms)], {})
    check_unique("damage_cases", (entry.name for entry in ship.file.damage_cases))
    filed = {entry.name: entry for entry in ship.file.damage_cases}
    asked = _Asked([], {name: [] for name in standards})
    if not (standards or names):
        asked = _Asked(list(filed.values()), {name: [] for name in filed_standards(ship)})
    for name in dict.fromkeys(names):
        if name in filed:
            asked.entries.append(filed[name])
        elif standard := standard_in(name):
            asked.standards.setdefault(standard, []).append(name)
        elif not (filed or filed_standards(ship)):
            raise InputError(_NO_CASES)
        else:
            known = [*filed, *(f"{one}-worst" for one in filed_standards(ship))]
            raise InputError(tr("there is no damage case {!r}; {}", name, nearest(name, known)))
    if not (asked.entries or asked.standards):
        raise InputError(_NO_CASES)
    if rules and not asked.entries:
        raise InputError(tr("generated damages are judged by their own standard, so they take no rules"))
    return asked
