"""The greatest KG and the least GM over draughts and trims."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

from numpy.typing import ArrayLike

from carena.jobs.check.judge import Rules
from carena.jobs.flooding.timber import timber_conditions
from carena.jobs.index.preparing import damage_limit_of
from carena.jobs.limits.search import LimitingKg as LimitingKg
from carena.jobs.limits.search import Limits as Limits
from carena.jobs.limits.search import LimitSearch
from carena.jobs.limits.serving import what_differs
from carena.jobs.stages import stages
from carena.ship.model import Ship
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join
from hydro.hulls.upright import Waterline, waterlines
from hydro.parallel import Progress

_DAMAGE_IN_ROWS = 100  # About as long as the damage limit takes.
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
    A ship with `[subdivision]` has the limit of SOLAS II-1 joined to the intact one, unless `intact_only`.
    """
    jobs, damage = _waterlines(drafts, trims), None
    others = [name for name in ship.conditions if what_differs(ship, name)] if condition is None else []
    served = [name for name in ship.conditions if name not in others] if condition is None else [condition]
    search = LimitSearch(ship, condition, served, rules)
    if ship.file.subdivision and ship.file.hull and not intact_only:
        flooding, progress = stages(progress, _DAMAGE_IN_ROWS, len(jobs))
        with naming(ship.path):
            damage = damage_limit_of(ship, edition, executor, timber=condition in timber_conditions(ship))
            damage.search([trim for trim, _, _ in jobs], flooding)
    found, notes = search.limits(jobs, damage, progress), []
    if ship.file.subdivision and not ship.file.hull and not intact_only:
        notes.append(tr("These limits are intact only: the damage limit of [subdivision] needs [hull] and its rooms."))
    if ship.file.subdivision and intact_only:
        notes.append(tr("These limits are intact only. The least GM of damage stability must be met as well."))
    if ship.file.damage_cases:
        notes.append(tr("These limits do not allow for the [[damage_cases]]: run `carena damage` on each condition."))
    if others:
        listed = tr_join(f'"{name}"' for name in others)
        notes.append(tr("These limits do not serve {}. Each has a limit of its own: name it as the condition.", listed))
    return replace(found, notes=(*found.notes, *notes))


def limits_serving(
    ship: Ship,
    condition: str | None,
    served: Sequence[str],
    drafts: ArrayLike,
    trims: ArrayLike,
    progress: Progress | None = None,
) -> Limits:
    """Intact limits by the rules of `condition`, which allow for the list and liquids of all those `served`."""
    return LimitSearch(ship, condition, served, None).limits(_waterlines(drafts, trims), None, progress)


def _waterlines(drafts: ArrayLike, trims: ArrayLike) -> list[Waterline]:
    jobs = waterlines(drafts, None, trims)
    if len(jobs) > MOST_WATERLINES:
        raise InputError(tr("the lists make {:,} waterlines, and the limit is {:,}", len(jobs), MOST_WATERLINES))
    return jobs
