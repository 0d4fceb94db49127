"""Solving floodings in batches. A `Solver` holds arrays alone, so it is cheap to send to a cluster."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats, Ints, Point, as_point
from hullgeom.forest import Forest
from hullgeom.kernel.tree import new_queues
from hullgeom.plane import Plane
from hydro.compartments.opening import UNCLOSED, Opening
from hydro.floating.equilibrium import STATUS_OF_CODE, Status
from hydro.flooding.spaces import Floodable, bits
from hydro.solver.levels import GROUP, Spaces
from hydro.solver.openings import UNUSED, WATCHED, Points
from hydro.solver.residual import FLOODING, RESIDUAL, Findings, survey
from hydro.solver.trim import OK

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


class Enough(NamedTuple):
    """How much of a curve is wanted: none from a rest beyond `heel`, and no more than shows this `range` and `gz`.

    What is found beyond that is only known to be no less.
    """

    range: float = math.inf
    gz: float = 0.0
    heel: float = math.inf


WHOLE_CURVE, REST_ALONE = Enough(), Enough(0.0)


class Flooding(NamedTuple):
    """`lost` rooms are open to the sea. Each of `filling` is some rooms, and the volume under their one surface."""

    intact: Intact
    lost: int
    openings: int
    filling: tuple[tuple[int, float], ...] = ()
    enough: Enough = WHOLE_CURVE

    @property
    def wet(self) -> int:
        """The rooms of both kinds."""
        return self.lost | sum([rooms for rooms, _ in self.filling]) if self.filling else self.lost


class Residual:
    """A flooded ship at rest, and its curve to one side. Angles are in degrees; without status `ok` there are none."""

    __slots__ = ("_batch", "_place", "_plane", "flooding", "heel", "immersed", "max_gz", "range", "status")

    status: Status  # What became of the ship.
    heel: float  # At rest, positive to starboard.
    range: float  # From rest to where GZ vanishes, or an unprotected opening goes under.
    max_gz: float  # Within the range.
    immersed: int  # The openings that are under water at rest, whether they count or not.

    def __init__(self, flooding: Flooding, batch: Batch, place: tuple[int, int], figures: tuple[Any, ...]) -> None:
        self.flooding, self._batch, self._place = flooding, batch, place
        self.status, self.heel, self.range, self.max_gz, self.immersed = figures
        self._plane: Plane | None = None

    @property
    def _row(self) -> Any:
        return self._batch.results[self._place]

    @property
    def _water(self) -> Floats:
        start = self._batch.starts[self._place[0]]
        return self._batch.water[self._place[1], start : start + self.flooding.wet.bit_count()]

    @property
    def gm(self) -> float:
        """The slope of the curve at rest."""
        return float(self._row["gm"])

    @property
    def upright_gm(self) -> float:
        """The slope of the curve with the ship held upright. It is negative if she lolls."""
        return float(self._row["upright_gm"])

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
        if self._plane is None:
            *up, offset = self._batch.planes[self._place].tolist()
            self._plane = Plane(tuple(up), offset)
        return self._plane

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

    def volume_in(self, room: int) -> float:
        """Of the sea water in one room, at rest; none unless it is open to the sea."""
        lost = self.flooding.lost
        return float(self._water[(lost & ((1 << room) - 1)).bit_count(), 0]) if lost >> room & 1 else 0.0

    def floodwater(self) -> dict[int, tuple[float, Point | None]]:
        """The volume and centre of the sea water in each flooded room, at rest."""
        rooms = [*bits(self.flooding.lost), *(room for rooms, _ in self.flooding.filling for room in bits(rooms))]
        return {
            room: (volume, as_point(self._batch.origin + np.divide(moment, volume)) if volume > 1e-9 else None)
            for room, (volume, *moment) in zip(rooms, self._water.tolist(), strict=False)
        }


class Watched(NamedTuple):
    """Points that never count. They are as one more opening, after the vessel's, which a residual has as `immersed` if
    any of them is under water at rest, or if one of those `on_curve` may be within the range."""

    at_rest: Floats = np.empty((0, 3))
    on_curve: Floats = np.empty((0, 3))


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
    immersed: Bools
    water: Floats
    starts: list[int]  # Of each flooding's rooms in `water`.
    planes: Floats  # The normal and the offset of the sea, for each of `results`.
    origin: Floats  # Of the moments in `water`.

    @property
    def equilibria(self) -> int:
        """How many were solved, at the least."""
        return int(self.results["equilibria"].sum())


class Solver:
    """For one vessel. A ship that would come to rest beyond `furthest_heel` counts as capsized."""

    def __init__(self, floodable: Floodable, furthest_heel: float = 90.0, watched: Watched | None = None) -> None:
        hull, rooms = floodable.vessel.hull.solid, [room.solid for room in floodable.rooms]
        # A tank keeps its own shape as a container, though only its part inside the hull can lose buoyancy.
        tanks = [room.solid for room in floodable.vessel.rooms.values()]
        forest = Forest([hull, *rooms, *tanks])
        self._trees, self.origin, self._size = forest.trees, forest.origin, hull.size
        self._furthest = math.radians(furthest_heel)
        self._solids = np.array([forest.numbers[solid] for solid in (hull, *rooms, *tanks)], dtype=np.int64)
        self._net = [1 - room.structure for room in floodable.vessel.rooms.values()]
        self._reach = np.max([np.abs(solid.bounds - self.origin).max(axis=0) for solid in (hull, *tanks)], axis=0)
        self._watched = watched = watched or Watched()
        openings = [*floodable.openings, Opening(name="", points=np.concatenate(watched))]
        owners = np.repeat(np.arange(len(openings)), [len(opening.points) for opening in openings]).astype(np.int64)
        places = np.concatenate([opening.points for opening in openings]) - self.origin
        kinds = np.array([_KIND_NUMBERS[opening.kind] for opening in openings], dtype=np.int64)[owners]
        kinds[len(kinds) - len(watched.on_curve) :] = WATCHED
        self._points = Points(places, owners, kinds, np.zeros(len(openings), dtype=bool))

    def __call__(self, job: Job) -> Batch:
        """Solve some floodings, without the interpreter's lock."""
        results, water = np.zeros((len(job.floodings), 2), dtype=RESIDUAL), np.zeros((2, len(job.members), 4))
        spaces = Spaces(self._trees, job.members, job.weights, job.groups, new_queues(self._trees))
        spare = np.zeros(2 * (job.floodings["last"] - job.floodings["first"]).max(), dtype=GROUP)
        found = Findings(results, np.zeros((*results.shape, len(self._points.counted)), dtype=bool), water)
        survey(spaces, job.floodings, self._points, job.counted, self._size, self._furthest, found, spare)
        if len(self._watched.on_curve):
            found.immersed[..., -1] |= (results["status"] == OK) & ~results["watched_stay_dry"]
        offsets = results["level"] + (results["up"] * self.origin).sum(axis=2)
        return Batch(*found, job.starts, np.dstack([results["up"], offsets]), self.origin)

    def packed(self, floodings: Sequence[Flooding]) -> Job:
        """Ready to be solved. A flooding's first group is the sea's, and the hull is that group's first member."""
        intacts = {intact: number for number, intact in enumerate(dict.fromkeys(one.intact for one in floodings))}
        groups: list[tuple[int, int, float, float]] = []  # Each one's solids, ship, volume and share.
        firsts, tanks = [], len(self._solids) - len(self._net)
        for intact, lost, _, filling, _ in floodings:
            number, sea = intacts[intact], intact.density / intact.displacement
            firsts.append(len(groups))
            groups.append((lost << 1 | 1, number, 1 / sea + sum([volume for _, volume in filling]), sea))
            groups += [(space << 1, number, volume, sea) for space, volume in filling]
            for room, volume, density in intact.liquids:
                groups.append((1 << tanks + room, number, volume, density / intact.displacement))
        masks, numbers, volumes, shares = zip(*groups, strict=True)
        owners, columns = np.nonzero(_flags(masks, len(self._solids)))
        is_sea, ships = np.bincount(firsts, minlength=len(groups)) > 0, np.array(numbers)
        weights = np.array([(1.0, *intact.permeabilities, *self._net) for intact in intacts])[ships[owners], columns]
        weights[is_sea[owners] & (columns > 0)] *= -1
        members, packed = self._solids[columns], np.zeros(len(groups), dtype=GROUP)
        ends = np.searchsorted(owners, np.arange(len(groups) + 1))
        capacities = np.bincount(owners, weights * self._trees.roots["volume"][members], len(groups))
        packed["first"], packed["last"], packed["capacity"], packed["share"] = ends[:-1], ends[1:], capacities, shares
        packed["volume"] = np.where(is_sea, volumes, np.minimum(volumes, capacities))
        packed["half_extents"] = self._reach

        rows = np.zeros(len(floodings), dtype=FLOODING)
        rows["first"], rows["last"] = firsts, [*firsts[1:], len(groups)]
        moments = [(one.cog - self.origin) * one.mass / one.displacement for one in intacts]
        rows["moment"] = np.array(moments)[ships[firsts]]
        rows["pitch"] = np.radians([one.pitch for one in intacts])[ships[firsts]]
        span, rows["lever"], heel = zip(*(one.enough for one in floodings), strict=True)
        rows["span"], rows["heel"] = np.radians(span), np.radians(heel)
        counted = _flags([one.openings for one in floodings], len(self._points.counted))
        return Job(rows, packed, members, weights, counted, (ends[firsts] + 1).tolist())

    def residuals(self, floodings: Sequence[Flooding], batch: Batch) -> list[tuple[Residual, ...]]:
        """One for each flooding, or one to each side where it is symmetric or all but upright."""
        indices, sides = np.nonzero(batch.results["status"] != UNUSED)
        status, heel, span, gz = (batch.results[key][indices, sides] for key in ("status", "heel", "range", "max_gz"))
        columns = (column.tolist() for column in (np.degrees(heel), np.degrees(span), gz))
        immersed = _masks(batch.immersed[indices, sides])
        figures = zip(map(STATUS_OF_CODE.__getitem__, status.tolist()), *columns, immersed, strict=True)
        found: list[tuple[Residual, ...]] = [()] * len(floodings)
        for index, side, its in zip(indices.tolist(), sides.tolist(), figures, strict=True):
            found[index] += (Residual(floodings[index], batch, (index, side), its),)
        return found


def _flags(masks: Sequence[int], count: int) -> Any:
    packed = np.frombuffer(b"".join([mask.to_bytes(count // 8 + 1, "little") for mask in masks]), dtype=np.uint8)
    return np.unpackbits(packed.reshape(len(masks), -1), axis=1, bitorder="little").view(bool)


def _masks(flags: Bools) -> list[int]:
    masks, rows = [0] * len(flags), np.flatnonzero(flags.any(axis=1))
    for row, packed in zip(rows.tolist(), np.packbits(flags[rows], axis=1, bitorder="little"), strict=True):
        masks[row] = int.from_bytes(packed.tobytes(), "little")
    return masks
