"""The cases of the index, as users are given them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from carena.jobs.flooding.states import FloodedState, states_of
from criteria.damage.factors import WEIGHTS
from criteria.damage.index import Contribution
from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.subdivision import InitialCondition, Subdivision
from hydro.parallel import Progress, collector_paused
from hydro.records import Record, record

_MIRRORED = 1e-6  # The two sides' cases agree to this in a symmetric ship.
_ONE_BY_ONE = 200  # Whoever asks for more states than this is taken to want them all, which is quicker.


@dataclass(frozen=True, slots=True)
class IndexCase:
    """One damage at one draught. It adds `weight` × p × v × s to its partial index.

    `p` has r in it. `reached` are the rooms of its whole extent, and `rooms` those of the extent, perhaps a lesser
    one, that gives s.
    """

    draft: str
    initial_trim: float
    side: str
    weight: float
    zones: tuple[int, int]
    x: tuple[float, float]
    b: float
    top: float
    p: float
    r: float
    v: float
    s: float
    rooms: tuple[str, ...]
    reached: tuple[str, ...]
    equalising_time: float | None
    _flooding: tuple[Undamaged, Outcome] = field(repr=False, compare=False)
    _states: "_States" = field(repr=False, compare=False)

    @property
    def state(self) -> FloodedState:
        """The one of `stages` that gives s."""
        return self._states.of(self._flooding)[0]

    @property
    def stages(self) -> tuple[FloodedState, ...]:
        """Of the flooding that gives s. Their curves are followed to their ends when they are first asked for."""
        return self._states.of(self._flooding)[1]

    @property
    def lost(self) -> float:
        """What it would add to A if it were survived."""
        return WEIGHTS[self.draft] * self.weight * self.p * self.v * (1 - self.s)

    def to_record(self) -> Record:
        """With the figures of its state."""
        # Not translated: keys.
        keys = "draft initial_trim side weight zones x b top p r v s lost rooms reached equalising_time"
        own = record(**{key: getattr(self, key) for key in keys.split()})
        return own | {"flooded_rooms": self.state.rooms} | self.state.figures()


class _States:
    """Those of one index, for all its `floodings`."""

    def __init__(self, ready: Subdivision) -> None:
        self._outcomes, self._floodable = ready.indexer.outcomes, ready.floodable
        self._found: dict[tuple[Undamaged, Outcome], tuple[FloodedState, tuple[FloodedState, ...]]] = {}
        self.floodings: list[tuple[Undamaged, Outcome]] = []

    def of(self, flooding: tuple[Undamaged, Outcome]) -> tuple[FloodedState, tuple[FloodedState, ...]]:
        if flooding not in self._found:
            self.solve([flooding] if len(self._found) < _ONE_BY_ONE else self.floodings)
        return self._found[flooding]

    @collector_paused()
    def solve(self, floodings: list[tuple[Undamaged, Outcome]], progress: Progress | None = None) -> None:
        unknown = [one for one in dict.fromkeys(floodings) if one not in self._found]
        states = [states_of(survival, self._floodable) for survival in self._outcomes.in_full(unknown, progress)]
        self._found.update(zip(unknown, states, strict=True))


def solve_states(cases: Sequence[IndexCase], progress: Progress | None = None) -> None:
    """Of some cases of one index, together, which is quicker than as each is asked for."""
    if cases:
        cases[0]._states.solve([case._flooding for case in cases], progress)


def cases_of(
    ready: Subdivision, conditions: list[InitialCondition], found: list[list[Contribution]]
) -> list[IndexCase]:
    """A symmetric ship has those of her starboard side alone."""
    borders, mirrored = ready.layout.borders.tolist(), all(map(_is_mirrored, found))
    highest, names, states = float(ready.hull.solid.bounds[1, 2]), cache(ready.floodable.names), _States(ready)
    cases = [
        IndexCase(
            condition.name,
            condition.trim,
            side,
            weight=1.0 if mirrored else 0.5,
            zones=(damage.first_zone + 1, damage.last_zone + 1),
            x=(borders[damage.first_zone], borders[damage.last_zone + 1]),
            b=damage.penetration,
            top=min(height.top, highest),
            p=damage.p,
            r=damage.r,
            v=height.v,
            s=outcome.s,
            rooms=names(outcome.breached),
            reached=names(height.extents[0]),
            equalising_time=outcome.equalising_time,
            _flooding=(condition.initial, outcome),
            _states=states,
        )
        for condition, its in zip(conditions, found, strict=True)
        for side, damage, height, outcome in its
        if not (mirrored and side == "port")
    ]
    states.floodings = [case._flooding for case in cases]
    return cases


def _is_mirrored(cases: list[Contribution]) -> bool:
    starboard, port = (
        [(c.damage.p, c.height.v, c.attained) for c in cases if c.side == side] for side in ("starboard", "port")
    )
    return len(starboard) == len(port) and bool(np.abs(np.subtract(starboard, port)).sum() < _MIRRORED)
