"""The greatest KG and the least GM over draughts and trims."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

from numpy.typing import ArrayLike

from carena.jobs.check.judge import Rules
from carena.jobs.damage.generating import filed_standards
from carena.jobs.flooding.timber import timber_conditions
from carena.jobs.index.preparing import damage_limit_of
from carena.jobs.limits.search import DamageRules, LimitSearch
from carena.jobs.limits.search import LimitingKg as LimitingKg
from carena.jobs.limits.search import Limits as Limits
from carena.jobs.limits.serving import what_differs
from carena.jobs.limits.standards import GeneratedLimit, standard_limits
from carena.jobs.stages import stages
from carena.ship.model import Ship
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join
from hydro.hulls.upright import Waterline, waterlines
from hydro.parallel import Progress

_DAMAGE_IN_ROWS, _STANDARD_IN_ROWS = 100, 10  # About as long as the index's limit takes, and one row of a standard's.
MOST_WATERLINES = 1000


def limits(
    ship: Ship,
    *,
    drafts: ArrayLike,
    trims: ArrayLike = (0.0,),
    rules: Rules = None,
    condition: str | None = None,
    intact_only: bool = False,
    edition: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> Limits:
    """Each limit is on the safe side. A `condition` lends its criteria, deck cargo and water.

    The limits allow for the list and the liquids of that condition, or else of all that need no limit of their own.
    A ship with `[subdivision]` has the limit of SOLAS II-1 joined to the intact one, and likewise those of the
    standards of `[damage]`, unless `intact_only`.
    """
    jobs = _waterlines(drafts, trims)
    others = [name for name in ship.conditions if what_differs(ship, name)] if condition is None else []
    served = [name for name in ship.conditions if name not in others] if condition is None else [condition]
    search = LimitSearch(ship, condition, served, rules)
    with naming(ship.path):
        generated = [] if intact_only else standard_limits(search, executor)
        damage: list[DamageRules] = [*generated]
        if ship.file.subdivision and ship.file.hull and not intact_only:
            flooding, progress = stages(progress, _DAMAGE_IN_ROWS, len(jobs) * (1 + _STANDARD_IN_ROWS * len(generated)))
            by_index = damage_limit_of(ship, edition, executor, timber=condition in timber_conditions(ship))
            by_index.search([trim for trim, _, _ in jobs], flooding)
            damage.append(by_index)
    found, notes = _with_standards(search.limits(jobs, damage, progress), generated), []
    if ship.file.subdivision and not ship.file.hull and not intact_only:
        notes.append(tr("These limits are intact only: the damage limit of [subdivision] needs [hull] and its rooms."))
    if (ship.file.subdivision or filed_standards(ship)) and intact_only:
        notes.append(tr("These limits are intact only. The least GM of damage stability must be met as well."))
    elif left := [name for name in filed_standards(ship) if name not in found.standards]:
        notes.append(tr("These limits do not allow for the damages of {}.", tr_join(left)))
    if ship.file.damage_cases:
        notes.append(tr("These limits do not allow for the [[damage_cases]]: run `carena damage` on each condition."))
    if others:
        listed = tr_join(f'"{name}"' for name in others)
        notes.append(tr("These limits do not serve {}. Each has a limit of its own: name it as the condition.", listed))
    return replace(found, notes=(*found.notes, *notes), with_index=len(damage) > len(generated))


def limits_serving(
    ship: Ship,
    condition: str | None,
    served: Sequence[str],
    drafts: ArrayLike,
    trims: ArrayLike,
    progress: Progress | None = None,
) -> Limits:
    """Without that of the index; by the rules of `condition`, for the list and liquids of all those `served`."""
    search = LimitSearch(ship, condition, served, None)
    with naming(ship.path):
        generated = standard_limits(search, None)
    return _with_standards(search.limits(_waterlines(drafts, trims), generated, progress), generated)


def _with_standards(found: Limits, generated: Sequence[GeneratedLimit]) -> Limits:
    return replace(found, standards=tuple(one.rules for one in generated))


def _waterlines(drafts: ArrayLike, trims: ArrayLike) -> list[Waterline]:
    jobs = waterlines(drafts, None, trims)
    if len(jobs) > MOST_WATERLINES:
        raise InputError(tr("the lists make {:,} waterlines, and the limit is {:,}", len(jobs), MOST_WATERLINES))
    return jobs
