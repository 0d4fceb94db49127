"""The verdicts that a booklet reports, each worked out once."""

from dataclasses import dataclass
from pathlib import Path

from carena.jobs.check.job import Check, check
from carena.jobs.damage.generating import filed_standards
from carena.jobs.damage.job import Damage, damage
from carena.jobs.flooding.timber import has_timber_index
from carena.jobs.incline.job import Inclining, incline
from carena.jobs.index.job import SubdivisionIndex, subdivision_index
from carena.jobs.stability.job import Stability, stability
from carena.jobs.stages import counted, stages
from carena.ship.model import Ship
from hydro.parallel import Progress
from hydro.tabulated.ship import TabulatedShip

_HEELS = (*range(0, 60, 5), 60, 70, 80, 90)


@dataclass(frozen=True, eq=False)
class Results:
    """None stands for what the inputs do not ask for. `states` are the conditions, each heeled to its worse side."""

    ship: Ship
    check: Check | None
    states: list[Stability]
    inclining: Inclining | None
    damage: Damage | None
    index: SubdivisionIndex | None
    timber_index: SubdivisionIndex | None


def results_of(ship: Ship, readings: Path | None, intact: Progress, flooding: Progress) -> Results:
    """The quick ones come first, so that bad input shows early."""
    checking, floating = stages(intact, 1, 1)
    standards = filed_standards(ship)
    has_damages = bool((ship.file.damage_cases and ship.conditions) or standards)
    named, indexing = stages(flooding, has_damages + 4 * len(standards), 8 * bool(ship.file.subdivision))
    inclining = incline(ship, readings) if readings else None
    checked = check(ship, progress=checking) if ship.conditions else None
    states = [_state(ship, name) for name in counted(ship.conditions, floating)]
    damaged = damage(ship, progress=named) if has_damages else None
    index = subdivision_index(ship, progress=indexing) if ship.file.subdivision else None
    timber = subdivision_index(ship, timber=True) if has_timber_index(ship) else None
    return Results(ship, checked, states, inclining, damaged, index, timber)


def _state(ship: Ship, name: str) -> Stability:
    last = ship.form.heels.max(initial=0.0) if isinstance(ship.form, TabulatedShip) else _HEELS[-1]
    heels = [heel for heel in _HEELS if heel <= last]
    state = stability(ship, name, heels=heels)
    return stability(ship, name, heels=[-heel for heel in heels]) if state.curve.side == "port" else state
