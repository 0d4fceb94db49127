"""The cases of the index, as users are given them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from carena.jobs.flooding.states import FloodedState, states_of
from criteria.damage.factors import WEIGHTS
from criteria.damage.index import Contributions
from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.subdivision import InitialCondition, PartialIndex, Subdivision, least_by_draft
from hullgeom.arrays import ranges
from hydro.flooding.piping import pipe_names
from hydro.parallel import Progress, collector_paused
from hydro.records import Record, record

_MIRRORED = 1e-6  # The two sides' cases agree to this in a symmetric ship.
_ONE_BY_ONE = 200  # Whoever asks for more states than this is taken to want them all, which is quicker.


@dataclass(frozen=True, slots=True)
class IndexCase:
    """One damage at one draught. It adds `weight` × p × v × s to its partial index.

    `p` has r in it. `reached` are the rooms of its whole extent, and `rooms` those of the extent, perhaps a lesser
    one, that gives s. `pipes` are the pipes and wells through which that floods further rooms.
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
    pipes: tuple[str, ...]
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
        keys = "draft initial_trim side weight zones x b top p r v s lost rooms reached pipes equalising_time"
        own = record(**{key: getattr(self, key) for key in keys.split()})
        return own | {"flooded_rooms": self.state.rooms} | self.state.figures()


class _States:
    """Those of one index. `floodings` gives all that it has."""

    def __init__(self, ready: Subdivision, floodings: Callable[[], list[tuple[Undamaged, Outcome]]]) -> None:
        self._outcomes, self._floodable, self._floodings = ready.indexer.outcomes, ready.floodable, floodings
        self._found: dict[tuple[Undamaged, Outcome], tuple[FloodedState, tuple[FloodedState, ...]]] = {}

    def of(self, flooding: tuple[Undamaged, Outcome]) -> tuple[FloodedState, tuple[FloodedState, ...]]:
        if flooding not in self._found:
            self.solve([flooding] if len(self._found) < _ONE_BY_ONE else self._floodings())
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


class ZoneGroup(NamedTuple):
    """From its first zone to its last: what it could add to A, and what it does."""

    zones: tuple[int, int]
    p: float
    attained: float


class CaseTable:
    """The cases of one index, as columns. Most reports show few of them, so each is made when it is first asked for.

    A symmetric ship has those of her starboard side alone.
    """

    def __init__(self, ready: Subdivision, partials: Sequence[PartialIndex], found: Sequence[Contributions]) -> None:
        self._conditions, self._found = [one.condition for one in partials], found
        self._borders, self._highest = ready.layout.borders.tolist(), float(ready.hull.solid.bounds[1, 2])
        self._made: dict[int, IndexCase] = {}
        self.weight = 1.0 if all(map(_is_mirrored, found)) else 0.5
        counts = [its.cases.to_starboard if self.weight == 1 else len(its.s) for its in found]
        self._condition_of, self._place_of = ranges(np.zeros(len(counts), dtype=np.int64), np.array(counts))
        self._names, self._pipes = ready.floodable.names, partial(pipe_names, ready.floodable)
        self._states = _States(ready, partial(_floodings, self._conditions, found, counts))

        def column(parts: Iterable[NDArray[Any]]) -> NDArray[Any]:
            return np.concatenate([part[:count] for part, count in zip(parts, counts, strict=True)])

        self._p, self._v = column(its.cases.p for its in found), column(its.cases.v for its in found)
        self._zones = np.array(
            [column(its.cases.first_zone for its in found), column(its.cases.last_zone for its in found)]
        )
        self._s = column(its.s for its in found)
        least, conditions = least_by_draft(partials), self._conditions
        trim_counts = np.array([one.trim == least[one.name].condition.trim for one in conditions])
        self._counted = np.flatnonzero(trim_counts[self._condition_of])
        draft_weights = np.array([WEIGHTS[one.name] for one in conditions])[self._condition_of]
        self._shares = draft_weights * self.weight * self._p * self._v

    def __len__(self) -> int:
        return len(self._s)

    def case(self, number: int) -> IndexCase:
        """Always the same object. They count from 0."""
        if number not in self._made:
            self._made.setdefault(number, self._new_case(self._condition_of.item(number), self._place_of.item(number)))
        return self._made[number]

    def by_zones(self) -> list[ZoneGroup]:
        """At the trims that count."""
        shape, shares = (len(self._borders),) * 2, self._shares[self._counted]
        groups, group_of = np.unique(np.ravel_multi_index(self._zones[:, self._counted], shape), return_inverse=True)
        sums = (np.bincount(group_of, part).tolist() for part in (shares, shares * self._s[self._counted]))
        zones = np.transpose(np.unravel_index(groups, shape)) + 1
        return list(map(ZoneGroup, map(tuple, zones.tolist()), *sums))

    def ranked(self, most: int | None = None) -> list[IndexCase]:
        """Those that lose some of A, at the trims that count, the greatest loss first."""
        lost = self._shares * (1 - self._s)
        losing = self._counted[lost[self._counted] > 0]
        return [self.case(number) for number in losing[np.argsort(-lost[losing], kind="stable")][:most].tolist()]

    def weighted_below(self, p: float) -> list[float]:
        """The weight × p × v of each case that has less than this p."""
        weighted: list[float] = (self.weight * self._p * self._v)[self._p < p].tolist()
        return weighted

    def _new_case(self, of_condition: int, place: int) -> IndexCase:
        condition, found = self._conditions[of_condition], self._found[of_condition]
        cases, extents = found.cases, found.cases.extents_of.item(place)
        first, last, outcome = cases.first_zone.item(place), cases.last_zone.item(place), found.outcomes[extents]
        return IndexCase(
            condition.name,
            condition.trim,
            "starboard" if place < cases.to_starboard else "port",
            weight=self.weight,
            zones=(first + 1, last + 1),
            x=(self._borders[first], self._borders[last + 1]),
            b=cases.penetration.item(place),
            top=min(cases.top.item(place), self._highest),
            p=cases.p.item(place),
            r=cases.r.item(place),
            v=cases.v.item(place),
            s=outcome.s,
            rooms=self._names(outcome.breached),
            reached=self._names(cases.extents[extents][0]),
            equalising_time=outcome.equalising_time,
            pipes=self._pipes(outcome.breached),
            _flooding=(condition.initial, outcome),
            _states=self._states,
        )


def _floodings(
    conditions: Sequence[InitialCondition], found: Sequence[Contributions], counts: Sequence[int]
) -> list[tuple[Undamaged, Outcome]]:
    """Those of the first so many cases of each condition."""
    return [
        (condition.initial, its.outcomes[place])
        for condition, its, count in zip(conditions, found, counts, strict=True)
        for place in its.cases.extents_of[:count].tolist()
    ]


def _is_mirrored(found: Contributions) -> bool:
    cases = found.cases
    starboard, port = np.split(np.column_stack([cases.p, cases.v, cases.p * cases.v * found.s]), [cases.to_starboard])
    return len(starboard) == len(port) and bool(np.abs(starboard - port).sum() < _MIRRORED)
