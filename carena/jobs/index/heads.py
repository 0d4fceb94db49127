"""The heads of water on doors, and the worst waterlines after damage: SOLAS II-1 regulation 17."""

from concurrent.futures import Executor
from dataclasses import asdict, dataclass
from typing import NamedTuple

import numpy as np

from carena.jobs.flooding.moments import centreline_of
from carena.jobs.flooding.points.particulars import uncovered_trim_points
from carena.jobs.flooding.timber import at_timber_drafts, has_timber_index, served_conditions, timber_conditions
from carena.jobs.index.preparing import subdivision_of
from carena.jobs.stages import stages
from carena.ship.model import Ship
from criteria.damage.heads import FINAL, IN_RANGE, INTERMEDIATE, Worst, is_door, judges_range, needed_head, worst_waters
from criteria.damage.subdivision import Subdivision
from criteria.open_points import OpenPoint, all_accepted
from criteria.verdicts import ROUNDING
from hullgeom.errors import naming
from hydro.compartments.opening import Opening
from hydro.parallel import Progress, collector_paused
from hydro.records import Record, record

_SIDES = {"starboard": -0.5, "centreline": 0.0, "port": 0.5}  # Shares of B.


@dataclass(frozen=True)
class DoorHead:
    """The greatest depths of its lowest point, in metres, while one side of it alone is wet.

    A negative one is a height above the water, and None means that no such damage counts. `needed` is what it must
    hold, for the breach of `rooms` at the `draft` named; `head` is what it is built for. `sufficient` is None if
    it needs a head and has none given.
    """

    name: str
    kind: str
    final: float | None
    intermediate: float | None
    in_range: float | None
    needed: float
    head: float | None
    sufficient: bool | None
    rooms: tuple[str, ...]
    draft: str | None


class WorstWaterline(NamedTuple):
    """The highest z of the sea at one place, with the ship at rest. None if no damage has such a stage."""

    x: float
    side: str
    y: float
    final: float | None
    intermediate: float | None


@dataclass(frozen=True, eq=False)
class WaterHeads:
    """Of the damages that add to A, and those of regulations 8 and 9.8. `unsolved` counts floodings with no answer."""

    ship: Ship
    edition: int
    doors: tuple[DoorHead, ...]
    waterlines: tuple[WorstWaterline, ...]
    unsolved: int
    notes: tuple[str, ...]
    provisional: tuple[str, ...]
    open_points: tuple[OpenPoint, ...] = ()

    def __repr__(self) -> str:
        return f"<WaterHeads of {self.ship.name!r}: passed={self.passed}, {len(self.doors)} doors>"

    @property
    def passed(self) -> bool:
        """Whether every door is shown to hold its head, with every flooding solved and no point left open."""
        is_solved = not self.unsolved and any(line.final is not None for line in self.waterlines)
        return all(door.sufficient for door in self.doors) and is_solved and all_accepted(self.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a door."""
        return [record(**asdict(door)) for door in self.doors]


@collector_paused()
def water_heads(
    ship: Ship, *, edition: int | None = None, executor: Executor | None = None, progress: Progress | None = None
) -> WaterHeads:
    """The head that each door must hold, and the worst final and intermediate waterlines, at every draught and trim."""
    doors, raised = list(filter(is_door, ship.openings)), []
    with naming(ship.path):
        ready, middle = subdivision_of(ship, edition, executor), centreline_of(ship)
        across = {side: middle + share * ready.breaches.breadth for side, share in _SIDES.items()}
        places = [(x, side, y) for x in ready.layout.borders.tolist() for side, y in across.items()]
        plan, (plain, loaded) = np.array([(x, y) for x, _, y in places]), stages(progress, 1, has_timber_index(ship))
        worst = worst_waters(ready, doors, plan, executor, plain)
        raised += [*ready.open_points, *uncovered_trim_points(ship, served_conditions(ship, timber=False))]
        if has_timber_index(ship):
            ready = subdivision_of(ship, edition, executor, timber=True)
            worst = worst.joined(worst_waters(ready, doors, plan, executor, loaded))
            raised += [*ready.open_points, *uncovered_trim_points(at_timber_drafts(ship), timber_conditions(ship))]
    levels = zip(places, worst.levels[FINAL], worst.levels[INTERMEDIATE], strict=True)
    return WaterHeads(
        ship=ship,
        edition=ready.standard.edition,
        doors=tuple(_door(door, number, worst, ready) for number, door in enumerate(doors)),
        waterlines=tuple(WorstWaterline(*place, _found(final), _found(stage)) for place, final, stage in levels),
        unsolved=worst.unsolved,
        notes=tuple(ready.notices),
        provisional=tuple(ready.provisional),
        open_points=ship.points_for("index", raised),
    )


def _door(door: Opening, number: int, worst: Worst, ready: Subdivision) -> DoorHead:
    heads = worst.heads[:, number].tolist()
    stage = max(FINAL, INTERMEDIATE, key=heads.__getitem__)
    needed = needed_head(ready.standard, heads[stage], heads[IN_RANGE])
    draft, rooms = worst.causes.get((stage if heads[stage] > 0 or not needed else IN_RANGE, number), (None, 0))
    sufficient = not needed or (None if door.head is None else door.head >= needed - ROUNDING)
    if needed and door.kind == "weathertight" and judges_range(ready.standard):
        sufficient = False
    final, intermediate, in_range = map(_found, heads)
    return DoorHead(
        door.name,
        door.kind,
        final,
        intermediate,
        in_range,
        needed,
        door.head,
        sufficient,
        ready.floodable.names(rooms),
        draft,
    )


def _found(figure: float) -> float | None:
    return float(figure) if np.isfinite(figure) else None
