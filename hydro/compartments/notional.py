"""Free surfaces that tanks are taken to have, over and above those that a loading counts already.

They act as a moment against heel, and have no mass: they can neither sink a ship nor trim her.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, partial, reduce
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Ints
from hydro.compartments.room import Room
from hydro.compartments.shifting import HEELS, greatest_shift_of, shift_of
from hydro.floating.levers import Lever

_HEELS, _SIGNS = HEELS.copy(), np.sign(HEELS)  # NumPy would copy a read-only table for each interpolation.
_AXIS_STEP = 15.0  # Degrees of azimuth. A heel axis between two of these has the greater moment of the two.
_PITCH_DIGITS = 2  # Of a degree: ships that trim alike share their tables.
_ALIKE = 1e-4  # Share by which a group must outdo the one before it, so that rounding does not choose between twins.


@dataclass(frozen=True)
class Effect:
    """At each heel, the greatest of: a `formula` in t·m, the shift of each of `volumes`, and that of `any_volume`."""

    room: Room
    density: float
    formula: Lever | None = None
    volumes: tuple[float, ...] = ()
    any_volume: bool = False

    def moments(self, azimuth: float = 0.0, pitch: float = 0.0) -> Floats:
        """In t·m at `HEELS`, positive where it heels the ship further."""
        shifts = [shift_of(self.room, volume, azimuth, pitch) for volume in self.volumes]
        shifts += [greatest_shift_of(self.room, azimuth)] if self.any_volume else []
        ways = [self.density * shift for shift in shifts]
        ways += [_SIGNS * self.formula(HEELS)] if self.formula else []
        return reduce(np.maximum, ways) if ways else np.zeros_like(HEELS)


class Slack(NamedTuple):
    """What a tank is `taken` to do, and how much of that is `counted` elsewhere in the loading."""

    taken: Effect
    counted: Effect


@dataclass(frozen=True)
class NotionalMoment:
    """What is added when the worst of some `groups` of tanks is slack. It never rights the ship.

    The first group is the worst upright. Another counts in full from the heel at which it becomes the worst. It comes
    in evenly from half that heel, because a step in the curve would pass for its peak. Tanks that have `lost` their
    contents add nothing, and no others are taken as slack in their place.
    """

    groups: tuple[tuple[Slack, ...], ...]
    lost: frozenset[Room] = frozenset()
    azimuth: float = 0.0
    pitch: float = 0.0

    def __call__(self, heels: Floats) -> Floats:
        """In t·m."""
        return _from_table(self._moments, heels)

    @property
    def effects(self) -> list[Effect]:
        """Those that the tanks of all the groups are taken to have, unless they are lost."""
        taken = dict.fromkeys(slack.taken for group in self.groups for slack in group)
        return [effect for effect in taken if effect.room not in self.lost]

    def about(self, azimuth: float, pitch: float) -> NotionalMoment:
        """For a ship that floats upright at `pitch`, and heels about that axis."""
        return replace(self, azimuth=azimuth, pitch=round(pitch, _PITCH_DIGITS))

    def without(self, rooms: Collection[Room]) -> NotionalMoment:
        """Once those have lost their contents."""
        return replace(self, lost=self.lost.union(rooms))

    @cached_property
    def _moments(self) -> Floats:
        steps = self.azimuth / _AXIS_STEP
        axes = {whole * _AXIS_STEP % 360 for whole in (math.floor(steps), math.ceil(steps))}
        return _SIGNS * reduce(np.maximum, map(self._added, axes))

    def _added(self, azimuth: float) -> Floats:
        taken = {effect: effect.moments(azimuth, self.pitch) for group in self.groups for effect, _ in group}
        added = np.zeros_like(HEELS)
        worst = self._worst(taken)
        for rank in [0, *(rank for rank in range(1, len(self.groups)) if (worst == rank).any())]:
            excess = sum(
                np.maximum(taken[effect] - counted.moments(azimuth, self.pitch), 0.0)
                for effect, counted in self.groups[rank]
                if effect.room not in self.lost
            )
            added = np.maximum(added, excess * (_coming_in(HEELS[worst == rank]) if rank else 1.0))
        return added

    def _worst(self, taken: dict[Effect, Floats]) -> Ints:
        """The rank of the worst group at each of `HEELS`."""
        worst, most = np.zeros(len(HEELS), dtype=np.int64), np.full(len(HEELS), -np.inf)
        for rank, group in enumerate(self.groups):
            effect = sum(taken[slack.taken] for slack in group) * (1 - _ALIKE * rank)
            worst[effect > most], most = rank, np.maximum(most, effect)
        return worst


def together(moments: Iterable[NotionalMoment]) -> Lever:
    """Their sum, from one table."""
    return partial(_from_table, reduce(np.add, (moment._moments for moment in moments)))


def _from_table(moments: Floats, heels: Floats) -> Floats:
    return np.interp(heels, _HEELS, moments)


def _coming_in(worst_at: Floats) -> Floats:
    """The share of a group that counts at each of `HEELS`."""
    starboard, port = (np.min(side[side > 0], initial=np.inf) for side in (worst_at, -worst_at))
    return np.clip(2 * np.abs(HEELS) / np.where(HEELS > 0, starboard, port) - 1, 0.0, 1.0)
