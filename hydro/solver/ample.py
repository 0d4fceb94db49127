"""Showing from a few glances that a residual curve has all that is wanted of it."""

import math
from typing import Any

from hullgeom.kernel.compiled import subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Body, pitch_rate
from hydro.solver.glancing import Glance, glance
from hydro.solver.openings import Points, clearance_within
from hydro.solver.sweep import Solved


@subroutine
def is_ample(body: Body, rest: Solved, flooding: Any, points: Points, row: Any) -> bool:
    """Whether a few glances show, with a wide margin, the range, GZ and area that are wanted. If so, they are kept."""
    stride = (flooding.span + tolerances.RANGE) / math.ceil(flooding.span / tolerances.AMPLE_STEP - 1e-9)
    last, highest, span = Glance(True, rest.state.pitch, 0.0, rest.slope, 0.0, rest.state), 0.0, 0.0
    clear_before, watched_before = clearance_within(body, points, rest.state, stride / 2)
    area, watched_stay_dry = 0.0, True
    furthest = flooding.span if flooding.area else math.pi / 4
    while span < flooding.span or (highest < flooding.lever and last.slope > 0 and span < furthest):
        span += stride
        heel = rest.heel + row.side * span
        seen = glance(body, heel, last.pitch + pitch_rate(body, last.state) * row.side * stride)
        for _ in range(tolerances.NEWTON_STEPS):
            if seen.is_plain and seen.doubt > min(tolerances.ROUGH_GLANCE, row.side * seen.gz / 3):
                seen = glance(body, heel, seen.pitch)
        row.equilibria += 1
        before, gz = row.side * last.gz, row.side * seen.gz - seen.doubt
        # Each end's tangent is followed halfway to the other, where it falls.
        between = min(before + min(last.slope, 0.0) * stride / 2, gz - max(seen.slope, 0.0) * stride / 2)
        if not (seen.is_plain and gz > tolerances.AMPLE_LEVER and between >= 0):
            return False
        clear, watched = clearance_within(body, points, seen.state, stride / 2)
        clear, watched = clear - 2 * seen.doubt, watched - 2 * seen.doubt
        needed = tolerances.AMPLE_CLEARANCE + abs(seen.pitch - last.pitch) * body.size
        if not min(clear_before, clear) > needed:
            return False
        # Under the chord, less twice what a cubic would sag.
        area += stride * (before - last.doubt + gz) / 2 + min(last.slope - seen.slope, 0.0) * stride**2 / 6
        watched_stay_dry = watched_stay_dry and min(watched_before, watched) > needed
        last, clear_before, watched_before, highest = seen, clear, watched, max(highest, gz)
    is_enough = highest >= flooding.lever and (area >= flooding.area or not flooding.area)
    if is_enough:
        row.near_gz, row.near_area = (highest, area) if flooding.area else (0.0, 0.0)
        row.range, row.max_gz, row.watched_stay_dry = span, highest, watched_stay_dry
    return bool(is_enough)
