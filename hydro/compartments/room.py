"""A room, and a liquid lying in it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from hullgeom.arrays import Floats, Point
from hullgeom.plane import Plane
from hullgeom.solid import Solid
from hydro.floating.body import FloatingBody, Liquid

Use = Literal[
    "accommodation",
    "machinery",
    "stores",
    "void",
    "liquid",
    "dry_cargo",
    "containers",
    "roro",
    "cargo_liquid",
    "timber",
    "wood_chips",
]
Contents = Literal["ballast", "fresh_water", "fuel", "diesel", "lube_oil", "cargo", "other"]

_LEVELS = 64  # Tried in each of three passes, in the search for the widest surface.
_BESIDE = 1e-5  # Metres above and below a flat.


@dataclass(frozen=True)
class Filling:
    """A liquid under one plane. Volume and `inertia`, the surface's transverse one, are net of structure."""

    volume: float
    centre: Point
    inertia: float
    plane: Plane


@dataclass(frozen=True, eq=False, kw_only=True)
class Room:
    """`structure` is the share of the moulded volume that steel takes from a liquid.

    `sounding_pipe` runs from its foot to its top, shape (n, 3). `density` is that of the usual contents.
    `permeabilities` are at the deepest, partial and light draughts, and `permeability` is then the greatest of them.
    """

    name: str
    solid: Solid
    use: Use | None = None
    permeability: float | None = None
    permeabilities: tuple[float, float, float] | None = None
    contents: Contents | None = None
    density: float | None = None
    structure: float = 0.0
    sounding_pipe: Floats | None = None
    cut_by_hull: bool = True  # If not, some of it may lie outside the hull.

    @property
    def volume(self) -> float:
        """Moulded."""
        return self.solid.volume

    @property
    def capacity(self) -> float:
        """Net of structure."""
        return self.volume * (1 - self.structure)

    @cached_property
    def pipe(self) -> Floats:
        """The sounding pipe; without one, the vertical through the room's centre, from its lowest to its highest."""
        if self.sounding_pipe is not None:
            return self.sounding_pipe
        return np.array([(*self.solid.centre[:2], z) for z in self.solid.bounds[:, 2]])

    @cached_property
    def pipe_length(self) -> float:
        """The sounding of a liquid that stands at the pipe's top."""
        return float(self._along_pipe[-1])

    def liquid(self, volume: float, density: float) -> Liquid:
        """For the solver."""
        return Liquid([(self.solid, 1 - self.structure)], volume, density)

    def below(self, plane: Plane) -> Filling:
        """The liquid under a plane. An empty room's centre is NaN."""
        part, net = self.solid.below(plane), 1 - self.structure
        return Filling(net * part.volume, part.centre, net * part.inertia_transverse, plane)

    def at_sounding(self, sounding: float, normal: Point = (0.0, 0.0, 1.0)) -> Filling:
        """The liquid that stands `sounding` up the pipe, when `normal` is up."""
        point = [np.interp(sounding, self._along_pipe, axis) for axis in self.pipe.T]
        return self.below(Plane.through(point, normal))

    def holding(self, volume: float, *, heel: float = 0.0) -> Filling:
        """A volume above zero, at level trim."""
        if volume >= self.capacity * (1 - 1e-9):
            return Filling(volume, self.solid.centre, 0.0, Plane((0.0, 0.0, 1.0), self.solid.bounds[1, 2]))
        return _slack_filling(self, volume, heel)

    @cached_property
    def widest(self) -> Filling:
        """The level filling whose surface has the greatest inertia."""
        low, high = self.solid.bounds[:, 2]
        heights = self.solid.triangles[:, :, 2]
        # A wide layer may be thinner than the search's step, but it lies against a flat.
        flats = np.unique(heights[np.ptp(heights, axis=1) == 0, 0])
        beside_flats = np.add.outer(flats[:_LEVELS], [-_BESIDE, _BESIDE]).ravel()
        net = 1 - self.structure
        for _ in range(3):
            levels = np.linspace(low, high, _LEVELS)
            best = int(np.argmax(net * self.solid.level_inertias(levels)))
            low, high = levels[max(best - 1, 0)], levels[min(best + 1, _LEVELS - 1)]
        tried = np.append(levels[best], beside_flats)
        return self.below(Plane((0.0, 0.0, 1.0), tried[np.argmax(net * self.solid.level_inertias(tried))]))

    @property
    def greatest_inertia(self) -> float:
        """Of any level surface in the room, in m⁴."""
        return self.widest.inertia

    @cached_property
    def _along_pipe(self) -> Floats:
        return np.concatenate([[0.0], np.cumsum(np.linalg.norm(np.diff(self.pipe, axis=0), axis=1))])


@lru_cache(maxsize=256)  # A loading asks for each of its fillings several times.
def _slack_filling(room: Room, volume: float, heel: float) -> Filling:
    """A liquid lies in a room as a hull of that shape would float."""
    body = FloatingBody(room.solid, mass=volume, cog=(0, 0, 0), density=1 - room.structure)
    state = body.at_heel(heel, fixed_trim=True)
    assert state.waterplane is not None
    return Filling(volume, state.buoyancy, room.below(state.waterplane).inertia, state.waterplane)


def surface_of(space: Sequence[tuple[Solid, float]], volume: float, up: Point) -> Plane:
    """The one surface of a volume that lies in some solids, taking a share of each."""
    from scipy.optimize import brentq

    def excess(level: float) -> float:
        return sum(share * solid.below(Plane(up, level)).volume for solid, share in space) - volume

    heights = np.concatenate([solid.vertices @ up for solid, _ in space])
    low, high = float(heights.min()), float(heights.max())
    return Plane(up, high if excess(high) <= 0 else low if excess(low) >= 0 else brentq(excess, low, high))
