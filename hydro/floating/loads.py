"""A bare solid under many loads at once, as tables need it. Each is solved as a `FloatingBody` would be."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Floats
from hullgeom.kernel.tree import new_queues
from hullgeom.plane import sin_cos
from hullgeom.solid import Solid
from hydro.floating.body import check_pitch
from hydro.floating.equilibrium import Equilibria
from hydro.solver import tolerances
from hydro.solver.balance import Body
from hydro.solver.levels import GROUP, Spaces
from hydro.solver.loads import LOAD, sweep_loads
from hydro.solver.sweep import STATE

_NO_POINT = (0.0, 0.0, 0.0)


def under_loads(
    solid: Solid,
    *,
    volumes: Floats,
    cogs: Floats,
    pitches: Sequence[float],
    heels: Floats,
    fixed_trim: bool,
    azimuth: float = 0.0,
) -> Equilibria:
    """Every heel under the first load, then under the next. A load is a displaced volume, a G and a starting pitch."""
    states, levels = _swept(solid, volumes, cogs, pitches, heels, fixed_trim, azimuth)
    return Equilibria(np.tile(heels, len(volumes)), states, levels, solid.origin)


def held_upright(solid: Solid, volumes: Floats, pitches: Sequence[float], x: float) -> tuple[Floats, Floats]:
    """The draught at `x`, and B, for each displaced volume at its own pitch. They are NaN where the solid sinks."""
    states, levels = _swept(solid, volumes, np.zeros((len(volumes), 3)), pitches, np.zeros(1), True, 0.0)
    (along, _, rise), origin = states["up"].T, solid.origin
    return origin[2] + (levels[:, 0] + along * (origin[0] - x)) / rise, states["buoyancy"] + origin


def _swept(
    solid: Solid,
    volumes: Floats,
    cogs: Floats,
    pitches: Sequence[float],
    heels: Floats,
    fixed_trim: bool,
    azimuth: float,
) -> tuple[NDArray[Any], Floats]:
    check_pitch(max(pitches, key=abs))
    loads = np.empty(len(volumes), LOAD)
    loads["volume"], loads["cog"], loads["pitch"] = volumes, cogs - solid.origin, np.radians(pitches)
    hull = np.array([(0, 1, 0.0, solid.volume, 0.0, _NO_POINT, solid.extents / 2, _NO_POINT, 0.0)], GROUP)
    spaces = Spaces(solid.tree, np.zeros(1, np.int64), np.ones(1), hull, new_queues(solid.tree))
    axis = sin_cos(azimuth)[::-1]
    body = Body(spaces, _NO_POINT, axis, 0.0, not fixed_trim, solid.size, tolerances.STEEPEST_PITCH)
    states = np.full((len(loads), len(heels) * STATE.itemsize // 8), math.nan).view(STATE)
    levels = np.full((len(loads), len(heels), 1), math.nan)
    sweep_loads(body, loads, np.radians(heels), states, levels)
    return states.ravel(), levels.reshape(-1, 1)


def is_compiled() -> bool:
    """Whether `under_loads` has run in this process."""
    return bool(getattr(sweep_loads, "signatures", True))
