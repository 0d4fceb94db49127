"""A flooding as it is asked of the solver, and the ship that results."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats, Point, as_point
from hullgeom.plane import Plane
from hydro.compartments.opening import UNCLOSED
from hydro.floating.equilibrium import Status
from hydro.flooding.spaces import bits
from hydro.solver.openings import UNUSED

KIND_NUMBERS = dict.fromkeys(UNCLOSED, 0) | {"weathertight": 1, "escape_route": 2, "immersion_limit": 3}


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
    stows: tuple[float, ...] = ()  # The share of each that floats, if the ship has any.

    @cached_property
    def displacement(self) -> float:
        """In tonnes. GZ is always on this, however much water comes in."""
        return self.mass + sum(liquid.volume * liquid.density for liquid in self.liquids)


class Enough(NamedTuple):
    """How much of a curve is wanted: none from a rest beyond `heel`, and no more than shows this `range` and `gz`.

    What is found beyond that is only known to be no less. With an `area`, the range is that of `within_20`.
    """

    range: float = math.inf
    gz: float = 0.0
    heel: float = math.inf
    area: float = 0.0
    upright_gm: bool = False  # A whole curve always has it.


WHOLE_CURVE, REST_ALONE = Enough(), Enough(0.0)


class Mixture(NamedTuple):
    """Sea water with what is left of a breached tank's contents, of which there are `cargo` tonnes."""

    density: float
    cargo: float


class Flooding(NamedTuple):
    """`lost` rooms are open to the sea. Each of `filling` is some rooms, and the volume under their one surface.

    That is sea water, unless there is one of `mixtures` to each.
    """

    intact: Intact
    lost: int
    openings: int
    filling: tuple[tuple[int, float], ...] = ()
    enough: Enough = WHOLE_CURVE
    mixtures: tuple[Mixture, ...] = ()

    @property
    def densities(self) -> list[float]:
        """Of each of `filling`."""
        return [one.density for one in self.mixtures] or [self.intact.density] * len(self.filling)

    @property
    def displacement(self) -> float:
        """What GZ is taken on, in tonnes: all that is aboard but the sea water."""
        return self.intact.displacement + sum([one.cargo for one in self.mixtures])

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
    def sense(self) -> float:
        """One if its curve is followed to starboard, and minus one if to port."""
        return float(self._row["side"])

    @property
    def number(self) -> int:
        """0 for the first of its flooding's sides, and 1 for the second."""
        return self._place[1]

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
        number = int(self._row["lowest"][KIND_NUMBERS[kind]])
        return float(self._row["clearance"][KIND_NUMBERS[kind]]), None if number == UNUSED else number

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
