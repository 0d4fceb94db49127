"""The righting curve at another height of G, foreseen from a solved one.

Raising G takes rise × sin(heel) from GZ, and changes the attitude only through the trim. A long ship's hardly changes.
"""

from __future__ import annotations

import math

import numpy as np

from hullgeom.arrays import Floats, Point
from hydro.floating.equilibrium import Equilibria
from hydro.floating.righting import Held, RightingCurve

_ROUGH = 0.05  # Degrees.
_TRIM_STEP = 5.0  # Degrees of heel between those at which the neglected trim is looked at.


class RaisedCurve(RightingCurve):
    """`solved`, with G moved by `shift`, which is along the upright ship's vertical. Between samples it is a cubic.

    The angles of a `rough` one are closed only as far as a first guess goes.
    """

    def __init__(self, solved: RightingCurve, shift: Point, *, rough: bool) -> None:
        super().__init__(solved.body, fixed_trim=solved.fixed_trim, correction=solved.correction, steps=solved.steps)
        self._source, self._forward, self._rise = solved, shift[0], shift[2]
        if rough:
            self._tolerance = _ROUGH

    def neglected_trim(self) -> float:
        """The most, in degrees, that the ship would trim by, at the heels that have been looked at."""
        reached = np.frombuffer(b"".join(self._levers) + bytes(8))
        heels = _TRIM_STEP * np.arange(
            math.floor(reached.min() / _TRIM_STEP), math.ceil(reached.max() / _TRIM_STEP) + 1
        )
        states = self._source._remembered(heels)
        pitch = np.radians(states.pitch)
        lever = self._forward * np.cos(pitch) + self._rise * np.sin(pitch) * np.cos(np.radians(heels))
        most = float(np.abs(lever / states._states["gml"]).max())
        return math.inf if math.isnan(most) else math.degrees(most)

    def _corrected_levers(self, heels: Floats) -> tuple[Floats, Floats]:
        (gz, slope), angles = self._source._foreseen(heels), np.radians(heels)
        return gz - self._rise * np.sin(angles), slope - self._rise * np.cos(angles)

    def _leap(self, heels: list[float]) -> None:
        """Only a solved curve knows of one."""

    def _area(self, start: float, stop: float) -> float:
        lost = self._rise * (math.cos(math.radians(start)) - math.cos(math.radians(stop)))
        return self._source._samples.rough_area(start, stop) - lost

    def _solve(self, heels: Floats, held: Held) -> Equilibria:
        states, angles = self._source._remembered(heels)._copy(), np.radians(heels)
        states.subtract(self._rise * np.sin(angles), self._rise * np.cos(angles))
        return states
