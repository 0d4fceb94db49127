"""Solving floodings in batches. A `Solver` holds arrays alone, so it is cheap to send to a cluster."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats, Ints, Point, as_point
from hullgeom.forest import Forest
from hullgeom.kernel.tree import new_queues
from hullgeom.plane import Plane
from hydro.compartments.opening import UNCLOSED
from hydro.floating.equilibrium import STATUS_OF_CODE, Status
from hydro.flooding.spaces import Floodable, bits
from hydro.solver.levels import GROUP, Spaces
from hydro.solver.residual import FLOODING, RESIDUAL, UNUSED, Points, survey

_KIND_NUMBERS = dict.fromkeys(UNCLOSED, 0) | {"weathertight": 1, "escape_route": 2, "immersion_limit": 3}


class Carried(NamedTuple):
    """A liquid in a room that is not breached."""

    room: int
    volume: float
    density: float


@dataclass(frozen=True, eq=False)
class Intact:
    """The ship before flooding, with each room's permeability. `mass` and `cog` are of all but the `liquids`."""

    mass: float
    cog: Point
    pitch: float
    density: float
    permeabilities: tuple[float, ...]
    liquids: tuple[Carried, ...] = ()

    @cached_property
    def displacement(self) -> float:
        """In tonnes. GZ is always on this, however much water comes in."""
        return self.mass + sum(liquid.volume * liquid.density for liquid in self.liquids)


class Flooding(NamedTuple):
    """`lost` rooms are open to the sea. Each of `filling` is some rooms, and the volume under their one surface."""

    intact: Intact
    lost: int
    openings: int
    filling: tuple[tuple[int, float], ...] = ()

    @property
    def wet(self) -> int:
        """The rooms of both kinds."""
        return self.lost | sum(rooms for rooms, _ in self.filling)


class Residual:
    """A flooded ship at rest, and its curve to one side. Angles are in degrees; without status `ok` there are none."""

    __slots__ = ("_origin", "_row", "_water", "flooding")

    def __init__(self, flooding: Flooding, row: Any, water: Floats, origin: Point) -> None:
        self.flooding, self._row, self._water, self._origin = flooding, row, water, origin

    @property
    def status(self) -> Status:
        """What became of the ship."""
        return STATUS_OF_CODE[self._row["status"]]

    @property
    def heel(self) -> float:
        """At rest, positive to starboard."""
        return math.degrees(self._row["heel"])

    @property
    def gm(self) -> float:
        """The slope of the curve at rest."""
        return float(self._row["gm"])

    @property
    def upright_gm(self) -> float:
        """The slope of the curve with the ship held upright. It is negative if she lolls."""
        return float(self._row["upright_gm"])

    @property
    def range(self) -> float:
        """From rest to where GZ vanishes, or an unprotected opening goes under."""
        return math.degrees(self._row["range"])

    @property
    def max_gz(self) -> float:
        """Within the range."""
        return float(self._row["max_gz"])

    @property
    def within_20(self) -> tuple[float, float]:
        """The greatest GZ and the area under it, over the first 20° of the range."""
        return float(self._row["near_gz"]), float(self._row["near_area"])

    @property
    def ended_by(self) -> int | None:
        """The opening that ends the range, if one does."""
        return None if self._row["ended_by"] == UNUSED else int(self._row["ended_by"])

    @property
    def first_weathertight(self) -> tuple[int, float | None] | None:
        """The weathertight opening that goes under first, and the heel; if none does within the range, the lowest."""
        number, heel = int(self._row["weathertight"]), math.degrees(self._row["weathertight_heel"])
        return None if number == UNUSED else (number, None if math.isnan(heel) else heel)

    @property
    def waterplane(self) -> Plane:
        """At rest."""
        return Plane(up := tuple(self._row["up"].tolist()), float(self._row["level"]) + sum(map(mul, up, self._origin)))

    @property
    def curve(self) -> Floats:
        """Rows of heel and GZ, through the range."""
        return self._row["curve"][: self._row["points"]].astype(np.float64)

    @property
    def floodwater_volume(self) -> float:
        """In all rooms, at rest."""
        return float(self._water[:, 0].sum())

    def lowest(self, kind: str) -> tuple[float, int | None]:
        """The height above the water, at rest, of the lowest opening of a kind that counts, and its number."""
        number = int(self._row["lowest"][_KIND_NUMBERS[kind]])
        return float(self._row["clearance"][_KIND_NUMBERS[kind]]), None if number == UNUSED else number

    @property
    def least_clearance(self) -> float:
        """The same, over all kinds."""
        return min(self._row["clearance"].tolist())

    def volume_in(self, room: int) -> float:
        """Of the sea water in one room, at rest; none unless it is open to the sea."""
        lost = self.flooding.lost
        return float(self._water[(lost & ((1 << room) - 1)).bit_count(), 0]) if lost >> room & 1 else 0.0

    def floodwater(self) -> dict[int, tuple[float, Point | None]]:
        """The volume and centre of the sea water in each flooded room, at rest."""
        rooms = [*bits(self.flooding.lost), *(room for rooms, _ in self.flooding.filling for room in bits(rooms))]
        return {
            room: (volume, as_point(np.add(self._origin, np.divide(moment, volume))) if volume > 1e-9 else None)
            for room, (volume, *moment) in zip(rooms, self._water.tolist(), strict=False)
        }


class Job(NamedTuple):
    """Some floodings, as the kernel takes them."""

    floodings: NDArray[Any]
    groups: NDArray[Any]
    members: Ints
    weights: Floats
    counted: Bools
    starts: list[int]


class Batch(NamedTuple):
    """What `Solver` gives for some floodings."""

    results: NDArray[Any]
    water: Floats
    starts: list[int]  # Of each flooding's rooms in `water`.

    @property
    def equilibria(self) -> int:
        """How many were solved, at the least."""
        return int(self.results["equilibria"].sum())


class Solver:
    """For one vessel. A ship that would come to rest beyond `furthest_heel` counts as capsized."""

    def __init__(self, floodable: Floodable, furthest_heel: float = 90.0) -> None:
        hull, rooms = floodable.vessel.hull.solid, [room.solid for room in floodable.rooms]
        # A tank keeps its own shape as a container, though only its part inside the hull can lose buoyancy.
        tanks = [room.solid for room in floodable.vessel.rooms.values()]
        forest = Forest([hull, *rooms, *tanks])
        self._trees, self.origin, self._size = forest.trees, forest.origin, hull.size
        self._furthest = math.radians(furthest_heel)
        self._rooms, self._tanks = ([forest.numbers[solid] for solid in solids] for solids in (rooms, tanks))
        self._net = [1 - room.structure for room in floodable.vessel.rooms.values()]
        self._volumes: list[float] = forest.trees.roots["volume"].tolist()
        self._reach = np.max([np.abs(solid.bounds - self.origin).max(axis=0) for solid in (hull, *tanks)], axis=0)
        openings = floodable.openings
        owners = np.repeat(np.arange(len(openings)), [len(opening.points) for opening in openings]).astype(np.int64)
        places = np.concatenate([np.empty((0, 3)), *(opening.points for opening in openings)]) - self.origin
        kinds = np.array([_KIND_NUMBERS[opening.kind] for opening in openings], dtype=np.int64)[owners]
        self._points = Points(places, owners, kinds, np.zeros(len(openings), dtype=bool))

    def __call__(self, job: Job) -> Batch:
        """Solve some floodings, without the interpreter's lock."""
        results, water = np.zeros((len(job.floodings), 2), dtype=RESIDUAL), np.zeros((2, len(job.members), 4))
        spaces = Spaces(self._trees, job.members, job.weights, job.groups, new_queues(self._trees))
        survey(spaces, job.floodings, self._points, job.counted, self._size, self._furthest, results, water)
        return Batch(results, water, job.starts)

    def packed(self, floodings: Sequence[Flooding]) -> Job:
        """Ready to be solved."""
        members: list[int] = []
        weights: list[float] = []
        groups: list[tuple[int, int, float, float, float]] = []
        rows, starts = [], []

        def add(solids: list[int], shares: list[float], volume: float, share: float) -> None:
            capacity = sum(map(mul, map(self._volumes.__getitem__, solids), shares))
            is_sea = len(groups) == first
            groups.append(
                (len(members), len(members) + len(solids), volume if is_sea else min(volume, capacity), capacity, share)
            )
            members.extend(solids)
            weights.extend(shares)

        for intact, lost, _, filling in floodings:
            first, mass, shares = len(groups), intact.displacement, intact.permeabilities
            starts.append(len(members) + 1)
            rooms, sea = list(bits(lost)), intact.density / mass
            afloat = 1 / sea + sum(volume for _, volume in filling)
            add([0] + [self._rooms[room] for room in rooms], [1.0] + [-shares[room] for room in rooms], afloat, sea)
            for space, volume in filling:
                add([self._rooms[room] for room in bits(space)], [shares[room] for room in bits(space)], volume, sea)
            for liquid in intact.liquids:
                add([self._tanks[liquid.room]], [self._net[liquid.room]], liquid.volume, liquid.density / mass)
            moment = tuple(
                (at - origin) * intact.mass / mass for at, origin in zip(intact.cog, self.origin.tolist(), strict=True)
            )
            rows.append((first, len(groups), moment, math.radians(intact.pitch)))
        counted = self._flags([flooding.openings for flooding in floodings])
        return Job(
            np.array(rows, dtype=FLOODING), self._groups(groups), np.array(members), np.array(weights), counted, starts
        )

    def residuals(self, floodings: Sequence[Flooding], batch: Batch) -> list[tuple[Residual, ...]]:
        """One for each flooding, or one to each side where it is symmetric or all but upright."""
        used, origin = (batch.results["status"][:, 1] != UNUSED).tolist(), as_point(self.origin)
        return [
            tuple(
                Residual(flooding, batch.results[index, side], batch.water[side, start : start + count], origin)
                for side in range(1 + used[index])
            )
            for index, (flooding, start) in enumerate(zip(floodings, batch.starts, strict=True))
            for count in [flooding.wet.bit_count()]
        ]

    def _groups(self, rows: list[tuple[int, int, float, float, float]]) -> NDArray[Any]:
        groups = np.zeros(len(rows), dtype=GROUP)
        for key, column in zip(("first", "last", "volume", "capacity", "share"), zip(*rows, strict=True), strict=True):
            groups[key] = column
        groups["half_extents"] = self._reach
        return groups

    def _flags(self, masks: list[int]) -> Any:
        count = len(self._points.counted)
        packed = np.frombuffer(b"".join(mask.to_bytes(count // 8 + 1, "little") for mask in masks), dtype=np.uint8)
        return np.unpackbits(packed.reshape(len(masks), -1), axis=1, bitorder="little").view(bool)
