"""Finding the plane that holds a given volume in a weighted set of solids.

The sea around a hull and the liquid in a tank are the same problem, so both are a *group*.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Floats, Ints
from hullgeom.kernel.clip import Frame, Integrals, clip_inline, dot, reach
from hullgeom.kernel.compiled import subroutine
from hullgeom.kernel.tree import Queues, Trees
from hydro.solver import tolerances
from hydro.solver.search import Search, advance

GROUP = np.dtype(
    [
        ("first", "i8"),  # Its solids are members[first:last].
        ("last", "i8"),
        ("volume", "f8"),  # To be held below the plane.
        ("capacity", "f8"),
        ("share", "f8"),  # Density over the ship's displacement.
        ("centre", "f8", 3),  # Of its bounding box.
        ("half_extents", "f8", 3),
        ("pivot", "f8", 3),  # The last centre of flotation: a plane turned about it keeps its volume.
        ("level", "f8"),
    ]
)


class Spaces(NamedTuple):
    """Group 0 gives buoyancy and the others are liquids. `groups` and `queues` are written to."""

    trees: Trees
    members: Ints
    weights: Floats
    groups: NDArray[Any]
    queues: Queues


class Filling(NamedTuple):
    """Moments of a group's volume, and second moments of its surface about its own centre."""

    found: bool
    exact: bool
    layer: float  # Metres by which the level was finished without a clip.
    x: float
    y: float
    z: float
    xx: float
    xy: float
    yy: float


@subroutine
def _clip_group(spaces: Spaces, first: int, last: int, frame: Frame, level: float) -> Integrals:
    sums = Integrals(0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    for member in range(first, last):
        weight = spaces.weights[member]
        part = clip_inline(spaces.trees, spaces.members[member], frame, level, spaces.queues)
        sums = Integrals(
            sums.volume + weight * part.volume,
            sums.volume_x + weight * part.volume_x,
            sums.volume_y + weight * part.volume_y,
            sums.volume_z + weight * part.volume_z,
            sums.area + weight * part.area,
            sums.area_x + weight * part.area_x,
            sums.area_y + weight * part.area_y,
            sums.area_xx + weight * part.area_xx,
            sums.area_xy + weight * part.area_xy,
            sums.area_yy + weight * part.area_yy,
        )
    return sums


@subroutine
def fill(spaces: Spaces, index: int, frame: Frame, slack: float) -> Filling:
    """Level a group, starting from its pivot. With `slack`, stop early and say that it is not exact."""
    group = spaces.groups[index]
    half = group.half_extents
    exact = tolerances.VOLUME * group.volume + tolerances.ROUNDING * 8 * half[0] * half[1] * half[2]
    enough = max(exact, slack * min(group.volume, group.capacity - group.volume))
    least_area = tolerances.ROUNDING * 100 * dot(half, half)
    middle, rise = dot(frame.up, group.centre), reach(half, frame.up) * (1 + 1e-9)
    low, high = middle - rise, middle + rise
    start = min(max(dot(frame.up, group.pivot), low), high)
    if min(group.volume, group.capacity - group.volume) <= exact:
        # Empty or pressed full: there is no surface, not even against a flat top.
        start = low if group.volume <= exact else high
    search = Search(start, low, high, math.inf)
    for _ in range(tolerances.SEARCH_STEPS):
        level = search.trial
        cut = _clip_group(spaces, group.first, group.last, frame, level)
        missing = group.volume - cut.volume
        has_surface = cut.area > least_area
        layer = missing / cut.area if has_surface else math.inf
        layer_fits = search.low <= level + layer <= search.high
        if abs(missing) <= exact or (abs(missing) <= enough and layer_fits):
            x, y = dot(frame.forward, group.centre), dot(frame.port, group.centre)
            if has_surface:
                x, y = cut.area_x / cut.area, cut.area_y / cut.area
            group.level = level + layer if layer_fits else level
            for axis in range(3):
                group.pivot[axis] = x * frame.forward[axis] + y * frame.port[axis] + group.level * frame.up[axis]
            surface = 1.0 if has_surface else 0.0
            return Filling(
                True,
                abs(missing) <= exact,
                group.level - level,
                cut.volume_x + missing * x,
                cut.volume_y + missing * y,
                cut.volume_z + missing * level,
                surface * (cut.area_xx - x * cut.area_x),
                surface * (cut.area_xy - x * cut.area_y),
                surface * (cut.area_yy - y * cut.area_y),
            )
        search = advance(search, -missing, cut.area if has_surface else 0.0, math.inf)
    return Filling(False, False, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@subroutine
def copy_groups(groups: NDArray[Any], to: NDArray[Any]) -> None:
    """As many as both have. Their pivots are where the next search starts."""
    for index in range(min(len(groups), len(to))):
        to[index] = groups[index]
