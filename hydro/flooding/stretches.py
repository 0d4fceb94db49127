"""An upright hull that is flooded right across between two stations, and the longest such stretch that she bears."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.forest import Forest
from hullgeom.plane import Plane
from hullgeom.slabs import Slabs
from hullgeom.solid import Solid
from hydro.floating.body import FloatingBody
from hydro.floating.equilibrium import Status
from hydro.flooding.margin_line import MarginLine
from hydro.hulls.hull import Hull
from hydro.records import Record, record
from hydro.solver.tolerances import STEEPEST_FLOODED_PITCH

Bound = Literal["margin_line", "end", "plunging", "not_converged"]

# Shares of the hull's length.
_TOUCHING = 1e-8  # Between the margin line and the water; and between two lengths that count as one.
_CLEAR = 1e-5  # A margin line that is further from the water than this is not what bounds the length.
_BALANCED = 1e-10  # Between B and the place that the classic balance wants it in.
_MOST_BALANCINGS = 50  # Each gains the square of the trim angle, so three or four do.
_LEAST_STEP = 1e-3  # Share by which a length that is still dry is made longer.


@dataclass(frozen=True)
class Stretch:
    """The longest that may flood about `x`, and the draughts at the perpendiculars with it flooded.

    It is `limited_by` the `margin_line`; by the `end` of the hull; or by `plunging`, if she would go over on end with
    that line still dry. If it is `not_converged`, its figures are NaN.
    """

    permeability: float
    x: float
    length: float
    limited_by: Bound
    draft_aft: float
    draft_forward: float

    def to_record(self) -> Record:
        """With None for NaN."""
        return record(**vars(self))


class Flooded(NamedTuple):
    """`clearance` is the margin line's least height above the water. It is -inf if she is lost."""

    clearance: float
    waterplane: Plane | None


class UnsolvedError(Exception):
    """The solver found no balance."""


class Stretches:
    """Of a hull that floats level at `draft`, with its margin line dry.

    With a `kg`, B comes under G. With none, B keeps its x in the ship's axes: that is the classic balance.
    """

    def __init__(self, hull: Hull, draft: float, margin_line: MarginLine, kg: float | None) -> None:
        self.hull, self.margin_line, self._draft, self._kg = hull, margin_line, draft, kg
        self.ends: tuple[float, float] = tuple(hull.solid.bounds[:, 0].tolist())
        self._intact, self._length = hull.at_draft(draft), self.ends[1] - self.ends[0]
        self._slabs = Slabs(hull.solid)
        self._whole = Flooded(margin_line.clearance(hull.waterplane(draft)), hull.waterplane(draft))

    @property
    def kml(self) -> float:
        """Of the intact ship."""
        return self._intact.centre[2] + self._intact.inertia_longitudinal / self._intact.volume

    def flooded(self, aft: float, fore: float, permeability: float) -> Flooded:
        """Held upright, and free to sink and trim. Raises `UnsolvedError`."""
        lost = [(slab, -permeability) for slab in self._slabs.between(aft, fore)]
        plane = self._waterplane([(self.hull.solid, 1.0), *lost])
        return Flooded(self.margin_line.clearance(plane) if plane else -math.inf, plane)

    def about(self, x: float, permeability: float) -> Stretch:
        """The floodable length at `x`."""
        room = max(2 * min(x - self.ends[0], self.ends[1] - x), 0.0)
        return self._longest(lambda _: x, room, permeability, self._guess(x, permeability))

    def from_end(self, end: int, permeability: float) -> Stretch:
        """The longest stretch that starts at the stern (0) or the bow (1): where the curve meets an end line."""
        start, sign = self.ends[end], 1 - 2 * end
        guess = self._guess(start + sign * self._length / 10, permeability)
        return self._longest(lambda length: start + sign * length / 2, self._length, permeability, guess)

    def _longest(self, centre: Callable[[float], float], room: float, permeability: float, guess: float) -> Stretch:
        trials = {0.0: self._whole}

        def clearance(length: float) -> float:
            if length not in trials:
                trials[length] = self.flooded(centre(length) - length / 2, centre(length) + length / 2, permeability)
            left = trials[length].clearance
            return 0.0 if abs(left) < _TOUCHING * self._length else max(left, -self._length)

        try:
            _close_in(clearance, min(guess, room), room, _TOUCHING * self._length)
        except UnsolvedError:
            return Stretch(permeability, centre(0.0), math.nan, "not_converged", math.nan, math.nan)
        first_wet = min((length for length in trials if clearance(length) < 0), default=math.inf)
        length = max(length for length in trials if length < first_wet)
        left, plane = trials[length]
        bound: Bound = "end" if length >= room else "margin_line" if left < _CLEAR * self._length else "plunging"
        aft, forward = (self.hull.draft_at(plane, x) if plane else math.nan for x in (self.hull.ap, self.hull.fp))
        return Stretch(permeability, centre(length), length, bound, aft, forward)

    def _waterplane(self, solids: list[tuple[Solid, float]]) -> Plane | None:
        """None if she is lost. The classic balance is the true one of a G that is as high as B comes to be."""
        forest, (x, y, z), pitch = Forest(solid for solid, _ in solids), self._intact.centre, 0.0
        for _ in range(_MOST_BALANCINGS):
            cog = (x, y, z if self._kg is None else self._kg)
            body = FloatingBody(solids, mass=self._intact.volume, cog=cog, density=1.0, pitch=pitch, forest=forest)
            state = body.at_heel(0.0)
            if state.status is Status.NOT_CONVERGED:
                break
            if state.waterplane is None or math.radians(abs(state.pitch)) > STEEPEST_FLOODED_PITCH:
                return None
            miss = abs((state.buoyancy[2] - z) * math.sin(math.radians(state.pitch)))
            if self._kg is not None or miss < _BALANCED * self._length:
                return state.waterplane
            z, pitch = state.buoyancy[2], state.pitch
        raise UnsolvedError

    def _guess(self, x: float, permeability: float) -> float:
        """As if the waterplane did not change as she sank."""
        intact, points = self._intact, self.margin_line.points
        arms = (x - intact.area_centre[0]) * (points[:, 0] - intact.area_centre[0])
        sinkage = 1 / intact.area + arms / intact.inertia_longitudinal  # At each point, for a cubic metre lost.
        volume = 1 / np.max(sinkage / (points[:, 2] - self._draft))
        return float(volume / permeability / ((intact.volume + volume) / self._length))


def _close_in(clearance: Callable[[float], float], guess: float, room: float, tolerance: float) -> None:
    """Try lengths until one has no clearance, a dry one and a wet one are within `tolerance`, or `room` is dry."""
    from scipy.optimize import brentq

    dry, length = 0.0, guess
    while (left := clearance(length)) > 0 and length < room:
        lost = clearance(dry) - left
        further = left / lost * (length - dry) if lost > 0 else length
        dry, length = length, min(length + max(further, _LEAST_STEP * length), 2 * length, room)
    if left < 0:
        brentq(clearance, dry, length, xtol=tolerance)
