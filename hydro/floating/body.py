"""A loaded ship, ready for the solver: what floats it, what it weighs, and what liquids it carries."""

import copy
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Floats, as_point
from hullgeom.errors import InputError
from hullgeom.forest import Forest
from hullgeom.kernel.tree import new_queues
from hullgeom.messages import tr
from hullgeom.plane import sin_cos
from hullgeom.solid import Solid
from hydro.floating.equilibrium import CAPSIZED, Equilibria, Equilibrium, Status
from hydro.solver import tolerances
from hydro.solver.balance import Body
from hydro.solver.levels import GROUP, Spaces
from hydro.solver.sweep import STATE, sweep
from hydro.solver.trim import SINKS

SEA_WATER = 1.025
GRAVITY = 9.81  # m/s², as the rules take it.

# A solid, or solids that each count with a weight: the hull with 1 and a flooded room with -permeability.
Space = Solid | Sequence[tuple[Solid, float]]


@dataclass(frozen=True)
class Liquid:
    """A constant volume that finds its own level in a space, under one surface."""

    space: Space
    volume: float
    density: float


class FloatingBody:
    """A ship at constant displacement. It is never changed, so threads can share it.

    `mass` and `cog` are those of all but the `liquids`. The ship heels about the horizontal axis `azimuth`
    degrees to port of the bow. `pitch` is where free trim starts from, and what fixed trim holds.
    Bodies made of the same solids may share a `forest` of them, to save packing it again.
    """

    def __init__(
        self,
        buoyancy: Space,
        *,
        mass: float,
        cog: ArrayLike,
        liquids: Sequence[Liquid] = (),
        density: float = SEA_WATER,
        pitch: float = 0.0,
        azimuth: float = 0.0,
        forest: Forest | None = None,
    ) -> None:
        mass, density = checks.positive(tr("the mass"), mass), checks.positive(tr("the density"), density)
        check_pitch(pitch)
        spaces = [weighted(space) for space in (buoyancy, *(liquid.space for liquid in liquids))]
        members = [member for space in spaces for member in space]
        self._forest = forest or Forest(solid for solid, _ in members)
        self._members = np.array([self._forest.numbers[solid] for solid, _ in members], dtype=np.int64)
        self._weights = np.array([weight for _, weight in members], dtype=np.float64)

        densities = [checks.positive(tr("a liquid's density"), liquid.density) for liquid in liquids]
        volumes = [checks.finite(tr("a liquid's volume"), liquid.volume) for liquid in liquids]
        self.displacement = mass + sum(map(math.prod, zip(densities, volumes, strict=True)))
        groups, first = [], 0
        for space, volume, its_density in zip(
            spaces, [self.displacement / density, *volumes], [density, *densities], strict=True
        ):
            groups.append(self._group(space, first, volume, its_density / self.displacement))
            first += len(space)
        self._groups = np.array(groups, dtype=GROUP)
        self._sinks = self._fit_volumes()
        self._packed = self._groups.tobytes()

        arm = np.subtract(checks.point(tr("the centre of gravity"), cog), self._forest.origin)
        self._fixed_moment = as_point(arm * (mass / self.displacement))
        self.density, self.azimuth = density, checks.finite(tr("the azimuth"), azimuth)
        self._axis = sin_cos(self.azimuth)[::-1]
        self._start_pitch = pitch
        self.size = 2 * math.hypot(*self._groups["half_extents"][0])

    def at_heels(self, heels: ArrayLike, *, fixed_trim: bool = False) -> Equilibria:
        """The ship held at each heel, free to sink and, unless `fixed_trim`, to trim."""
        return self._solve(checks.numbers("heels", heels), fixed_trim=fixed_trim, free_heel=False)

    def at_heel(self, heel: float, *, fixed_trim: bool = False) -> Equilibrium:
        """As `at_heels`, for one."""
        return self.at_heels([heel], fixed_trim=fixed_trim)[0]

    def at_rest(self, *, heel: float = 0.0, fixed_trim: bool = False) -> Equilibrium:
        """Where the ship stops when let go at `heel`. With nothing to choose between sides, it lolls to starboard.

        If that is on her side or beyond, the status is `capsizes` and the state is the one she ends in.
        """
        state = self._solve(checks.numbers(tr("the heel"), heel), fixed_trim=fixed_trim, free_heel=True)[0]
        return replace(state, status=Status.CAPSIZES) if abs(state.heel) >= CAPSIZED else state

    def _starting_at(self, pitch: float) -> "FloatingBody":
        check_pitch(pitch)
        body = copy.copy(self)
        body._start_pitch = pitch
        return body

    def _solve(self, heels: Floats, *, fixed_trim: bool, free_heel: bool) -> Equilibria:
        states = np.full(len(heels) * STATE.itemsize // 8, np.nan).view(STATE)
        levels = np.full((len(heels), len(self._groups)), np.nan)
        if self._sinks:
            states["status"] = SINKS
        else:
            trees = self._forest.trees
            groups = np.frombuffer(bytearray(self._packed), GROUP)  # NumPy copies records field by field.
            spaces = Spaces(trees, self._members, self._weights, groups, new_queues(trees))
            pitch, steepest = math.radians(self._start_pitch), tolerances.STEEPEST_PITCH
            body = Body(spaces, self._fixed_moment, self._axis, pitch, not fixed_trim, self.size, steepest)
            sweep(body, np.radians(heels), free_heel, states, levels)
        return Equilibria(np.degrees(states["heel"]) if free_heel else heels, states, levels, self._forest.origin)

    def _group(self, space: list[tuple[Solid, float]], first: int, volume: float, share: float) -> tuple[Any, ...]:
        low, high = space[0][0].bounds
        for solid, _ in space[1:]:
            low, high = np.minimum(low, solid.bounds[0]), np.maximum(high, solid.bounds[1])
        centre = (low + high) / 2 - self._forest.origin
        capacity = sum(weight * solid.volume for solid, weight in space)
        return first, first + len(space), volume, capacity, share, centre, (high - low) / 2, centre, 0.0

    def _fit_volumes(self) -> bool:
        """Refuse a liquid that its space cannot hold, and tell whether the ship is too heavy to float."""
        volumes, capacities = self._groups["volume"], self._groups["capacity"]
        too_much = volumes > capacities * (1 + tolerances.VOLUME)
        for index in range(1, len(volumes)):
            if too_much[index] or volumes[index] < 0:
                raise InputError(tr("{:g} m³ of liquid cannot be put in {:g} m³", volumes[index], capacities[index]))
        np.minimum(volumes, capacities, out=volumes)
        return bool(too_much[0])


def check_pitch(pitch: float) -> None:
    """Refuse one that no trim can start from."""
    if abs(checks.finite(tr("the pitch"), pitch)) >= math.degrees(tolerances.STEEPEST_PITCH):
        raise InputError(tr("a pitch of {:g}° stands the ship on end", pitch))


def weighted(space: Space) -> list[tuple[Solid, float]]:
    """Its solids, each with its weight."""
    if isinstance(space, Solid):
        return [(space, 1.0)]
    if not space:
        raise InputError(tr("a space needs at least one solid"))
    return [(solid, checks.finite(tr("a solid's weight"), weight)) for solid, weight in space]
