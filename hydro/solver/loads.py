"""One hull under many loads, in one call: from Python, setting up each load would take longer than solving it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Floats
from hullgeom.kernel.compiled import kernel
from hydro.solver import tolerances
from hydro.solver.balance import Body
from hydro.solver.sweep import sweep
from hydro.solver.trim import SINKS

LOAD = np.dtype([("volume", "f8"), ("cog", "f8", 3), ("pitch", "f8")])  # G is from the forest's origin.


@kernel
def sweep_loads(body: Body, loads: NDArray[Any], heels: Floats, states: NDArray[Any], levels: Floats) -> None:
    """A `sweep` of a body with no liquids, for each load in place of its own. No load depends on the one before."""
    hull = body.spaces.groups[0]
    for row in range(len(loads)):
        load = loads[row]
        if load.volume > hull.capacity * (1 + tolerances.VOLUME):
            for column in range(len(heels)):
                states[row, column].status = SINKS
            continue
        hull.volume, hull.share = min(load.volume, hull.capacity), 1 / load.volume
        for axis in range(3):
            hull.pivot[axis] = hull.centre[axis]
        cog = load.cog[0], load.cog[1], load.cog[2]
        loaded = Body(body.spaces, cog, body.axis, load.pitch, body.free_trim, body.size, body.steepest)
        sweep(loaded, heels, False, states[row], levels[row])
