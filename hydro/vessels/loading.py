"""A loading condition as physics sees it: weights, and how liquids among them move."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from typing import Any

import numpy as np

from hullgeom.arrays import Floats, Point, as_point
from hullgeom.booleans import silhouette
from hullgeom.solid import Solid
from hydro.compartments.notional import NotionalMoment, together
from hydro.compartments.room import Room
from hydro.floating.body import SEA_WATER, Liquid
from hydro.floating.levers import Lever


@dataclass(frozen=True)
class Weight:
    """One line of the deadweight table. A liquid's `centre` is with the ship level.

    `free_surface_moment`, in t·m, corrects GM. `remark` says which rule gave it, or the weight.
    """

    name: str
    mass: float
    centre: Point
    free_surface_moment: float = 0.0
    volume: float | None = None
    fill: float | None = None
    density: float | None = None
    remark: str = ""


@dataclass(frozen=True)
class Shift:
    """A liquid that runs from `centre` as the ship inclines. Only that movement counts: its mass is a weight."""

    liquid: Liquid
    centre: Point

    @property
    def container(self) -> Solid:
        """The tank that it lies in."""
        space = self.liquid.space
        return space if isinstance(space, Solid) else space[0][0]


@dataclass(frozen=True, eq=False)
class DeckLoad:
    """Cargo on deck, which catches wind and ice. It floats with the share `buoyancy` of its volume."""

    name: str
    solid: Solid
    buoyancy: float = 0.0

    @cached_property
    def profile(self) -> Any:
        """Its side outline, as a shapely geometry."""
        return silhouette(self.solid, (0, 2))


@dataclass(frozen=True, eq=False, kw_only=True)
class Loading:
    """Free surfaces act on the curve through `shifts`, which are solved, and `moments`, in t·m against heel."""

    weights: tuple[Weight, ...]
    shifts: tuple[Shift, ...] = ()
    moments: tuple[Lever, ...] = ()
    deck_loads: tuple[DeckLoad, ...] = ()
    density: float = SEA_WATER

    @cached_property
    def displacement(self) -> float:
        """In tonnes."""
        return sum(weight.mass for weight in self.weights)

    @cached_property
    def cog(self) -> Point:
        """With every liquid level and frozen."""
        moments = (sum(weight.centre[axis] * weight.mass for weight in self.weights) for axis in range(3))
        return as_point([moment / self.displacement for moment in moments])

    @property
    def free_surface_correction(self) -> float:
        """The loss of GM, in metres."""
        return sum(weight.free_surface_moment for weight in self.weights) / self.displacement

    @property
    def corrected_kg(self) -> float:
        """Raised by that."""
        return self.cog[2] + self.free_surface_correction

    def fixed_part(self, shifts: Sequence[Shift]) -> tuple[float, Floats]:
        """The mass and the centre of all but some liquids."""
        masses = np.array([shift.liquid.volume * shift.liquid.density for shift in shifts])
        mass = self.displacement - float(masses.sum())
        moment = self.displacement * np.array(self.cog) - masses @ np.reshape([one.centre for one in shifts], (-1, 3))
        return mass, moment / (mass or 1.0)  # With no mass but liquids, a body refuses.

    def correction(self, heels: Floats) -> Floats:
        """The loss of GZ, in metres, that `moments` cause."""
        moments = [moment(heels) for moment in self._fewest_moments] or [np.zeros(heels.shape)]
        return reduce(np.add, moments) / self.displacement

    def about(self, azimuth: float, pitch: float) -> Loading:
        """With its `moments` for a ship that floats upright at `pitch`, and heels about that axis."""
        moments = (each.about(azimuth, pitch) if isinstance(each, NotionalMoment) else each for each in self.moments)
        return replace(self, moments=tuple(moments))

    @cached_property
    def _fewest_moments(self) -> list[Lever]:
        notional = [each for each in self.moments if isinstance(each, NotionalMoment)]
        others = [each for each in self.moments if not isinstance(each, NotionalMoment)]
        return [*others, together(notional)] if notional else others


@dataclass(frozen=True)
class InertiaMoment:
    """A free surface taken as a rise of G (IS Code B 3.1.9.2). It is in `room`, if that is modelled."""

    moment: float
    room: Room | None = None

    def __call__(self, heels: Floats) -> Floats:
        """In t·m."""
        return self.moment * np.sin(np.radians(heels))
