"""The stages in which a breached tank's contents give way to the sea, by added weight: MSC.1/Circ.1461, 9.3."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple, Protocol

import numpy as np

from hullgeom.arrays import Point, as_point
from hydro.flooding.floodings import Flooding, Intact, Mixture, Residual
from hydro.flooding.spaces import Floodable, bits, mask_of

_LEAST_VOLUME = 1e-6  # Cubic metres.
_MOST_LOST = 0.9  # Of the ship's mass.


class Laden(Protocol):
    """A ship whose tanks lose their contents as they are breached."""

    @property
    def permeabilities(self) -> tuple[float, ...]:
        """Of all the rooms that can flood."""

    def intact(self, breached: int) -> Intact:
        """Without the contents of those rooms."""

    def contents(self, room: int, breached: int) -> tuple[float, float]:
        """The mass and the volume that run out of one of some breached rooms."""


class Contents(NamedTuple):
    """Of one tank."""

    mass: float
    volume: float
    centre: Point


class AssumedContents:
    """A ship of which only the `whole` is known, taken to have had some `tanks` filled, by their numbers.

    G is raised by the vertical moment `rise`. Where those that are breached would hold more than the `deadweight`,
    they hold less in proportion.
    """

    def __init__(self, whole: Intact, tanks: Mapping[int, Contents], rise: float, deadweight: float) -> None:
        whole = replace(whole, cog=as_point(np.add(whole.cog, (0, 0, rise / whole.mass))))
        self._whole, self._tanks, self._deadweight = whole, tanks, min(deadweight, _MOST_LOST * whole.mass)
        self.permeabilities, self._holding = whole.permeabilities, mask_of(tanks)
        self._intacts = {0: whole}

    def intact(self, breached: int) -> Intact:
        """Without the contents of those rooms."""
        if (key := breached & self._holding) not in self._intacts:
            whole, rooms = self._whole, list(bits(key))
            masses = self._share(key) * np.array([self._tanks[room].mass for room in rooms])
            moment = np.multiply(whole.cog, whole.mass) - masses @ [self._tanks[room].centre for room in rooms]
            mass = whole.mass - float(masses.sum())
            self._intacts[key] = replace(whole, mass=mass, cog=as_point(moment / mass))
        return self._intacts[key]

    def contents(self, room: int, breached: int) -> tuple[float, float]:
        """The mass and the volume that run out of one of some breached rooms."""
        if room not in self._tanks:
            return 0.0, 0.0
        share, tank = self._share(breached & self._holding), self._tanks[room]
        return share * tank.mass, share * tank.volume

    def _share(self, tanks: int) -> float:
        return min(self._deadweight / sum([self._tanks[room].mass for room in bits(tanks)]), 1.0)


def part_filled(end: Residual, rooms: int, share: float, draining: Laden, floodable: Floodable) -> Flooding:
    """On the way to `end`, when `share` of the sea water is in some of its `rooms`, and as much of their contents out.

    Each has the two as one liquid, under a surface of its own.
    """
    filling, mixtures, density = [], [], end.flooding.intact.density
    for room in bits(rooms):
        mass, volume = draining.contents(room, rooms)
        cargo, water = (1 - share) * mass, share * end.volume_in(room)
        # A full tank holds more than its permeability lets in. Its mass is kept.
        volume = min((1 - share) * volume + water, draining.permeabilities[room] * floodable.rooms[room].volume)
        if volume > _LEAST_VOLUME:
            filling.append((1 << room, volume))
            mixtures.append(Mixture((cargo + density * water) / volume, cargo))
    return end.flooding._replace(lost=end.flooding.lost & ~rooms, filling=tuple(filling), mixtures=tuple(mixtures))
