"""The places of some walls that make the attained index greatest."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

from carena.jobs.index.job import SubdivisionIndex, subdivision_index
from carena.jobs.index.preparing import subdivision_of
from carena.jobs.optimise import changes
from carena.jobs.optimise.changes import ConditionChange, FittingChange, RoomChange
from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.search import Search
from carena.jobs.optimise.soundness import Soundness
from carena.jobs.optimise.travel import Travel
from carena.jobs.optimise.trials import Run, Standing, Trials
from carena.jobs.optimise.volumes import check_reachable, least_volumes_of, too_small
from carena.jobs.optimise.walls import AXES, WrittenMove, walls_of, whole_frame_at
from carena.ship.model import Ship
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.parallel import Progress
from hydro.records import Record

MOST_RUNS = 10_000
RUNS_A_WALL = 30


class Move(NamedTuple):
    """A wall's place along its `axis`, x, y or z. It was tried from `low` to `high`, and may be on a `frame` now."""

    axis: str
    before: float
    after: float
    low: float
    high: float
    frame: int | None


@dataclass(frozen=True, eq=False)
class Optimisation:
    """`ship` has the best layout that was found, and is the one given if none was better.

    `too_small` names the rooms that no layout gave their least volume. `interrupted` says that Ctrl-C ended the search.
    """

    index_before: SubdivisionIndex
    index_after: SubdivisionIndex
    moves: tuple[Move, ...]
    runs: tuple[Run, ...]
    rooms: tuple[RoomChange, ...]
    fittings: tuple[FittingChange, ...]
    conditions: tuple[ConditionChange, ...]
    too_small: tuple[str, ...]
    budget: int
    seed: int
    interrupted: bool
    notes: tuple[str, ...]

    def __repr__(self) -> str:
        return f"<Optimisation of {self.ship.name!r}: passed={self.passed}, A={self.before:.5f} to {self.after:.5f}>"

    @property
    def ship(self) -> Ship:
        """To save, or to check."""
        return self.index_after.ship

    @property
    def before(self) -> float:
        """A, of the ship as given."""
        return self.index_before.attained

    @property
    def after(self) -> float:
        """A, of `ship`."""
        return self.index_after.attained

    @property
    def passed(self) -> bool:
        """Whether the index of `ship` complies, and her rooms have their least volumes."""
        return self.index_after.passed and not self.too_small

    @property
    def open_points(self) -> tuple[OpenPoint, ...]:
        """Those of the index of `ship`."""
        return self.index_after.open_points

    @property
    def best_run(self) -> int:
        """The number of the run that found `ship`, from 1."""
        places = tuple(move.after for move in self.moves)
        return next(number for number, run in enumerate(self.runs, 1) if run.places == places)

    def to_records(self) -> list[Record]:
        """One dictionary a move."""
        return [move._asdict() for move in self.moves]


def optimise(
    ship: Ship,
    moves: Sequence[WrittenMove],
    *,
    least_volumes: Mapping[str, float] | None = None,
    least_share: float = 0.0,
    snap: bool = False,
    budget: int | None = None,
    seed: int = 0,
    edition: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    watch: Callable[[Run], object] | None = None,
) -> Optimisation:
    """Move walls to make A greatest, while the index's other criteria and the rooms' least volumes hold.

    A move is "X:LOW:HIGH" or (X, LOW, HIGH) for a bulkhead, in metres or frames; "z=1.5:1.2:2" or ("z", 1.5, 1.2, 2)
    for a deck; and likewise with y. `budget` is the most layouts to try, and `watch` is given each as it is done.
    Ctrl-C ends the search, and the best so far is returned.
    """
    with naming(ship.path):
        if ship.file.hull is None:
            raise InputError(tr("to be optimised, a ship needs [hull], rooms and a [subdivision] table"))
        collision = subdivision_of(ship, edition).collision_bulkhead()
        walls = walls_of(ship, [moves] if isinstance(moves, str) else list(moves))
        most = RUNS_A_WALL * len(walls) if budget is None else int(budget)
        if not 1 <= most <= MOST_RUNS or (seed := int(seed or 0)) < 0:
            raise InputError(tr("the budget must be from 1 to {:,} runs, and the seed 0 or more", MOST_RUNS))
        least, mover = least_volumes_of(ship, least_volumes or {}, least_share), Mover(ship, walls)
        travel, soundness = Travel(mover, collision, snap=snap), Soundness(mover)
        soundness.probe(travel)
        check_reachable(mover, travel, least)
    tell, show, done = progress or (lambda *_: None), watch or (lambda _: None), 0

    def index_of(layout: Ship) -> SubdivisionIndex:
        return subdivision_index(layout, edition=edition, executor=executor, progress=lambda *_: tell(done, most))

    def report_last() -> None:
        nonlocal done
        done = len(trials.runs)
        show(trials.runs[-1])
        tell(done, most)

    def run(places: Sequence[float]) -> Standing:
        standing = trials.run(places)
        report_last()
        return standing

    trials, interrupted = Trials(mover, soundness, least, index_of), False
    try:
        report_last()
        Search(travel, [wall.at for wall in walls], trials.given, run).run(most, seed)
    except KeyboardInterrupt:
        interrupted = True
    _, index, best = trials.best
    moved = [
        Move(AXES[wall.axis], wall.at, place, its[0], its[-1], whole_frame_at(ship.file.frames, wall.axis, place))
        for wall, place, its in zip(walls, best.places, travel.places, strict=True)
    ]
    return Optimisation(
        index_before=trials.first,
        index_after=index,
        moves=tuple(moved),
        runs=tuple(trials.runs),
        rooms=tuple(changes.room_changes(ship, index.ship, least)),
        fittings=tuple(changes.fitting_changes(mover, best.places)),
        conditions=tuple(changes.condition_changes(ship, index.ship)),
        too_small=tuple(too_small(index.ship, least)),
        budget=most,
        seed=seed,
        interrupted=interrupted,
        notes=(
            *travel.notes,
            *changes.edition_notes(index),
            *(changes.notes_on(trials.first, index) if index is not trials.first else ()),
        ),
    )
