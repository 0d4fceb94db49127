"""Damage cases, as users are given them."""

from dataclasses import dataclass, field
from typing import NamedTuple

from carena.jobs.flooding.states import FloodedState, solve_curves
from carena.ship.model import Ship
from criteria.open_points import OpenPoint, all_accepted
from criteria.verdicts import Criterion, complies, worst_deciding
from hullgeom.arrays import Floats
from hydro.parallel import Progress
from hydro.records import Record
from hydro.vessels.loading import Weight


@dataclass(frozen=True, eq=False)
class DamageCase:
    """One damage in one condition. `state` is the one of its `stages` that decides.

    `rooms` are those breached, by the box `extent` if there is one. `s` is None under rules other than `solas`.
    A generated case has a `kind`, and perhaps a `side`. An `advisory` one is only to be reported.
    `heeling_moment` is that of SOLAS II-1 regulation 7-2.4, in t·m; the other rules have none, so it is zero.
    """

    name: str
    condition: str
    rules: str
    rooms: tuple[str, ...]
    extent: Floats | None
    s: float | None
    criteria: tuple[Criterion, ...]
    state: FloodedState
    stages: tuple[FloodedState, ...] = field(repr=False)
    equalising_time: float | None = None
    kind: str | None = None
    side: str | None = None
    advisory: bool = False
    heeling_moment: float = 0.0

    @property
    def passed(self) -> bool:
        """Whether every one of `criteria` is met."""
        return complies(self.criteria)

    @property
    def governing(self) -> Criterion:
        """The one of `criteria` that fails by most, or has the least margin, as a share of its limit."""
        return worst_deciding(self.criteria) or self.criteria[0]

    def to_record(self) -> Record:
        """With the figures of its state."""
        keys = ("name", "condition", "rules", "rooms", "s", "passed", "equalising_time")
        own = {key: getattr(self, key) for key in (*keys, "kind", "side", "advisory", "heeling_moment")}
        return own | {"governed_by": self.governing.id, "flooded_rooms": self.state.rooms} | self.state.figures()


class StandardUsed(NamedTuple):
    """One whose `damages` were generated. `basis` gives their extents, and where they may lie."""

    rules: str
    basis: str
    damages: int


@dataclass(frozen=True, eq=False)
class Damage:
    """Every named case in the first condition, then in the next; then those of each of `standards`, the worst first.

    `provisional` names the unconfirmed figures in use. `notional_weights` make up the KG of ICLL's own condition.
    """

    ship: Ship
    cases: tuple[DamageCase, ...]
    notes: tuple[str, ...]
    provisional: tuple[str, ...]
    open_points: tuple[OpenPoint, ...] = ()
    standards: tuple[StandardUsed, ...] = ()
    notional_weights: tuple[Weight, ...] = field(default=(), repr=False)

    def __repr__(self) -> str:
        return f"<Damage of {self.ship.name!r}: passed={self.passed}, {len(self.cases)} cases>"

    @property
    def passed(self) -> bool:
        """Whether every case is survived, with no point left open."""
        return all(case.passed or case.advisory for case in self.cases) and all_accepted(self.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a case."""
        return [case.to_record() for case in self.cases]


def solve_stages(result: Damage, progress: Progress | None = None) -> None:
    """The whole curve of every stage, which is otherwise followed to its end when it is first asked for."""
    solve_curves((stage for case in result.cases for stage in case.stages), progress)
