"""The time that cross-flooding takes: resolution MSC.362(92). Its text was not to be had, so this is provisional."""

import math
from typing import NamedTuple

from hullgeom.arrays import Floats
from hullgeom.plane import Plane
from hydro.floating.body import GRAVITY

INSTANT, LONGEST = 60.0, 600.0  # Seconds: explanatory notes to 7-2.2.
_PIPE_FRICTION = 0.02  # k, for each diameter of length.


def pipe_loss(length: float, diameter: float) -> float:
    """The k of a straight pipe's friction."""
    return _PIPE_FRICTION * length / diameter


class Device(NamedTuple):
    """A duct or a pipe between two rooms. `k` sums its losses, without the outlet's.

    `points` are its end in each room, and then any highest point between them.
    """

    name: str
    rooms: tuple[int, int]
    area: float
    k: float
    points: Floats
    has_valve: bool = False

    @property
    def effective_area(self) -> float:
        """S times F. Those of devices in parallel add."""
        return self.area / math.sqrt(1 + self.k)

    def head(self, sea: Plane) -> float:
        """How far all of it is under the sea. Water flows only if that is above zero."""
        return -sea.highest(self.points)


class Transfer(NamedTuple):
    """`volume` crosses while the head falls from `first_head` to `last_head`, in step with it."""

    volume: float
    effective_area: float
    first_head: float
    last_head: float

    @property
    def time(self) -> float:
        """In seconds."""
        mean_speed = math.sqrt(2 * GRAVITY) * (math.sqrt(self.first_head) + math.sqrt(self.last_head)) / 2
        return self.volume / (self.effective_area * mean_speed)

    def after(self, seconds: float) -> float:
        """The volume that has crossed. The speed of flow falls evenly with time."""
        if seconds >= self.time:
            return self.volume
        share, first, last = seconds / self.time, math.sqrt(self.first_head), math.sqrt(self.last_head)
        return self.volume * share * (2 * first - (first - last) * share) / (first + last)
