"""Regulation 17: the worst waterlines of the damages that count, and the heads of water that they put on doors."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

import numpy as np

from criteria.damage.factors import INTERMEDIATE_TARGETS, Standard
from criteria.damage.index import Contributions
from criteria.damage.outcome import Undamaged
from criteria.damage.stages import FURTHEST_HEEL, Stage, Survival
from criteria.damage.subdivision import Subdivision
from criteria.damage.survival import Assessor
from hullgeom.arrays import Floats
from hullgeom.forest import Forest
from hydro.compartments.opening import Opening
from hydro.flooding.floodings import Residual
from hydro.flooding.piping import ways_of
from hydro.flooding.rounds import Rounds
from hydro.flooding.solving import Solver
from hydro.flooding.spaces import mask_of
from hydro.flooding.waters import body_of
from hydro.parallel import Progress, run_jobs

FINAL, INTERMEDIATE, IN_RANGE = range(3)
_LEAST_HEAD = 1.0  # Metres: notes to 17.3.
_STEPS = 4  # Through the range.
_JOB = 200  # Breaches.


class Worst(NamedTuple):
    """Heads are by stage and door, and levels by stage and place. Either is -inf where no damage gives one.

    `causes` has the name of the draught, and the breach, of each head.
    """

    heads: Floats
    causes: dict[tuple[int, int], tuple[str, int]]
    levels: Floats
    unsolved: int

    def joined(self, other: "Worst") -> "Worst":
        """The greater of each."""
        causes = self.causes | {key: its for key, its in other.causes.items() if other.heads[key] > self.heads[key]}
        heads, levels = np.maximum(self.heads, other.heads), np.maximum(self.levels, other.levels)
        return Worst(heads, causes, levels, self.unsolved + other.unsolved)


def is_door(opening: Opening) -> bool:
    """Any watertight opening, or a weathertight one between two rooms."""
    return opening.kind == "watertight" or (opening.kind == "weathertight" and len(opening.rooms) == 2)


def judges_range(standard: Standard) -> bool:
    """Whether doors must also hold the water that reaches them as the ship heels through her range."""
    return standard.as_passenger_ship and standard.edition == 2020


def needed_head(standard: Standard, at_rest: float, in_range: float) -> float:
    """Notes to 17.1, 17.2 and 17.3: what a door must hold, given its greatest heads. Zero if it stays dry."""
    if not judges_range(standard) or max(at_rest, in_range) <= 0:
        return max(at_rest, 0.0)
    if standard.constructed_before_2024:
        return at_rest if at_rest > 0 else in_range
    return max(at_rest, _LEAST_HEAD)


def worst_waters(
    ready: Subdivision,
    doors: Sequence[Opening],
    places: Floats,
    executor: Executor | None,
    progress: Progress | None,
) -> Worst:
    """Over every damage that adds to A, or that regulation 8 or 9.8 asks for, and is survived. `places` are x and y."""
    conditions = ready.every_condition()
    found = ready.indexer.contributions([(one.initial, one.draft) for one in conditions])
    asked = [rooms for requirement in ready.requirements for rooms in requirement.breaches]
    jobs = []
    for condition, its in zip(conditions, found, strict=True):
        ways = sorted({way for rooms in {*_contributing(its), *asked} for way in ways_of(ready.floodable, rooms)})
        jobs += [(condition.name, condition.initial, ways[start : start + _JOB]) for start in range(0, len(ways), _JOB)]
    surveyor = _Surveyor(ready.assessor, Solver(ready.floodable, FURTHEST_HEEL), doors, places)
    worst = surveyor.nothing()._replace(unsolved=len(ready.indexer.outcomes.unsolved))
    for part in run_jobs(surveyor, jobs, executor=executor, progress=progress):
        worst = worst.joined(part)
    return worst


def _contributing(found: Contributions) -> Iterator[int]:
    cases = found.cases
    places = np.unique(cases.extents_of[np.abs(cases.p * cases.v * found.s) > 1e-12])
    return chain(*(cases.extents[place] for place in places.tolist()))


@dataclass(frozen=True, eq=False)
class _Surveyor:
    """It is sent to a cluster once."""

    assessor: Assessor
    solver: Solver
    doors: Sequence[Opening]
    places: Floats

    def nothing(self) -> Worst:
        return Worst(np.full((3, len(self.doors)), -np.inf), {}, np.full((2, len(self.places)), -np.inf), 0)

    def __call__(self, job: tuple[str, Undamaged, list[int]]) -> Worst:
        condition, ship, breaches = job
        assessor, floodable, rounds = self.assessor, self.assessor.floodable, Rounds(self.solver)
        initial, worst, unsolved = ship.initial(s_alone=True), self.nothing(), 0
        ways = [(rooms, full) for rooms in breaches for full in (0, *assessor.full_tanks(rooms))]
        survivals = rounds.run([assessor.flood(initial, *way) for way in ways])
        forest = Forest(
            [floodable.vessel.hull.solid, *(one.solid for its in (floodable.rooms, floodable.stows) for one in its)]
        )
        sides = [mask_of(floodable.rooms_behind(door)) for door in self.doors]
        for (residual, is_final, wet), breach in _states(survivals, rounds).items():
            row, sea = FINAL if is_final else INTERMEDIATE, residual.waterplane
            levels = (sea.offset - self.places @ sea.normal[:2]) / sea.normal[2]
            np.maximum(worst.levels[row], levels, out=worst.levels[row])
            # With one room, the other side is the sea. With none, nothing says that it is ever dry.
            loaded = [n for n, its in enumerate(sides) if (its & wet).bit_count() == max(its.bit_count() - 1, 0)]
            if not loaded:
                continue
            heeled = body_of(residual.flooding, floodable, forest).at_heels(self._heels(residual, is_final, wet))
            unsolved += not heeled.found.all()
            for door in loaded:
                points = self.doors[door].points
                depths = -sea.heights(points).min(), -heeled.heights(points)[heeled.found].min(initial=np.inf)
                for stage, depth in ((row, depths[0]), (IN_RANGE, max(depths))):
                    if depth > worst.heads[stage, door]:
                        worst.heads[stage, door], worst.causes[stage, door] = depth, (condition, breach)
        return worst._replace(unsolved=unsolved + len(rounds.unsolved))

    def _heels(self, residual: Residual, is_final: bool, wet: int) -> Floats:
        """Through the range that s asks for, or as much of it as there is."""
        is_roro = bool(wet & self.assessor.roro)
        _, asked = self.assessor.standard.final_targets(is_roro) if is_final else INTERMEDIATE_TARGETS
        span = residual.sense * min(asked, residual.range)
        return np.asarray(residual.heel + span * np.arange(1, _STEPS + 1) / _STEPS)


def _states(survivals: Sequence[Survival], rounds: Rounds) -> dict[tuple[Residual, bool, int], int]:
    """A breach for each stage that is survived, to either side, with whether it is final and the rooms that are wet."""

    def wet_in(stage: Stage, survival: Survival) -> int:
        return stage.residual.flooding.wet | survival.full & survival.breached

    return {
        (side, stage.is_final, wet_in(stage, survival)): survival.breached
        for survival in reversed(survivals)
        if survival.s
        for stage in survival.stages
        for side in rounds.solved[stage.residual.flooding]
    }
