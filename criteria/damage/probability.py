"""How likely a breach is: the factors p and r of SOLAS II-1 regulation 7-1, and v of 7-2.6."""

import math
from collections.abc import Sequence

import numpy as np

from hullgeom.arrays import Floats

_JMAX, _JKN, _PK, _LMAX, _LONG = 10 / 33, 5 / 33, 11 / 12, 60.0, 260.0
_B0 = 2 * (_PK / _JKN - (1 - _PK) / (_JMAX - _JKN))
HIGHEST_ABOVE_WATER = 12.5  # Metres.
_V_POINTS = ([0.0, 7.8, HIGHEST_ABOVE_WATER], [0.0, 0.8, 1.0])


class Breaches:
    """The distribution of collision damage on a ship. Positions are x in the ship's axes."""

    def __init__(self, terminals: tuple[float, float], breadth: float) -> None:
        self.terminals, self.breadth = terminals, breadth
        self.length = terminals[1] - terminals[0]
        greatest = min(_JMAX, _LMAX / min(self.length, _LONG))
        knuckle = greatest / 2 + (1 - math.sqrt(1 + (1 - 2 * _PK) * _B0 * greatest + _B0**2 * greatest**2 / 4)) / _B0
        scale = min(_LONG / self.length, 1.0)
        self.jm, self.jk = jm, jk = greatest * scale, knuckle * scale
        self.b12 = _B0 if self.length <= _LONG else 2 * (_PK / jk - (1 - _PK) / (jm - jk))
        self.b11 = 4 * (1 - _PK) / ((jm - jk) * jk) - 2 * _PK / jk**2
        self.b21 = -2 * (1 - _PK) / (jm - jk) ** 2
        self.b22 = -self.b21 * jm
        self._known: dict[tuple[float, float, float], float] = {}  # Groups, sides and draughts have most in common.

    def p(self, aft: float, fore: float) -> float:
        """7-1.1.1: that a breach lies wholly between two places."""
        j, jk, ends = (fore - aft) / self.length, self.jk, self._terminals_touched(aft, fore)
        q, jn = self._within(j, min(j, jk)), min(j, self.jm)
        if j > jk:
            q += (
                -self.b21 * (jn**3 - jk**3) / 3
                + (self.b21 * j - self.b22) * (jn**2 - jk**2) / 2
                + self.b22 * j * (jn - jk)
            )
        return (q, (q + j) / 2, 1.0)[ends]

    def p_times_r(self, aft: float, fore: float, penetration: float) -> float:
        """7-1.1.2: that it also goes no deeper than `penetration`."""
        j, jb = (fore - aft) / self.length, min(penetration / self.breadth, 0.5) / 15
        c = 12 * jb * (4 - 45 * jb)
        g1, g2 = self.b11 * jb**2 / 2 + self.b12 * jb, self._within(j, min(j, jb))
        return c * self.p(aft, fore) + (1 - c) * (g2, (g2 + g1 * j) / 2, g1)[self._terminals_touched(aft, fore)]

    def of_group(self, borders: Sequence[float], penetration: float) -> float:
        """That a breach opens all the zones between `borders` and no others, no deeper than `penetration`."""
        last = len(borders) - 1
        spans = ((0, last, 1), (0, last - 1, -1), (1, last, -1), (1, last - 1, 1))
        total = 0.0
        for a, b, sign in spans:
            if b > a:
                if (key := (borders[a], borders[b], penetration)) not in self._known:
                    self._known[key] = self.p_times_r(*key)
                total += sign * self._known[key]
        return total

    def can_span(self, borders: Sequence[float]) -> bool:
        """Whether the longest breach reaches across a group's inner zones."""
        return len(borders) <= 3 or borders[-2] - borders[1] < self.jm * self.length

    def sample(self, random: np.random.Generator, count: int) -> tuple[Floats, Floats, Floats, Floats]:
        """Aft end, fore end, penetration and height above the water of breaches drawn from the rule's own model."""
        sizes = np.linspace(0, self.jm, 4001)
        density = np.where(sizes <= self.jk, self.b12 + self.b11 * sizes, self.b22 + self.b21 * sizes)
        shares = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
        length, centre = np.interp(random.random(count), shares / shares[-1], sizes), random.random(count)
        depth = (3.2 - np.sqrt(3.2**2 - 9.6 * random.random(count))) / 4.8
        penetration = np.minimum(depth, 15 * length) * self.breadth
        # One that overhangs a terminal is shortened about its centre.
        half = np.minimum(length / 2, np.minimum(centre, 1 - centre))
        aft, fore = (self.terminals[0] + self.length * (centre + way * half) for way in (-1, 1))
        return aft, fore, penetration, np.interp(random.random(count), _V_POINTS[1], _V_POINTS[0])

    def _within(self, j: float, upper: float) -> float:
        return -self.b11 * upper**3 / 3 + (self.b11 * j - self.b12) * upper**2 / 2 + self.b12 * j * upper

    def _terminals_touched(self, aft: float, fore: float) -> int:
        return int(aft <= self.terminals[0]) + int(fore >= self.terminals[1])


def v(deck: float, draft: float) -> float:
    """7-2.6.1.1: that a breach does not reach above a deck."""
    above = deck - draft
    return max(0.8 * above / 7.8, 0.0) if above <= 7.8 else min(0.8 + 0.2 * (above - 7.8) / 4.7, 1.0)
