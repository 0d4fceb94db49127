"""Areas projected on the vertical plane across the wind, above and below an inclined waterplane.

Every face that is turned to the wind counts, so nothing shields what is behind it. For a convex body that is its
outline. The sums are exact on the mesh: each triangle is cut at the water and at each step of the height factor.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.kernel.compiled import inlined, kernel
from hullgeom.mesh import area_vectors
from hullgeom.plane import sin_cos
from hydro.floating.equilibrium import Equilibria

_FACE = np.dtype([("corners", "f8", (3, 3)), ("area", "f8", 3), ("drag", "f8")])
_ATTITUDE = np.dtype([("up", "f8", 3), ("rise", "f8"), ("windward", "f8", 3)])


class Surface(NamedTuple):
    """Outward triangles. `solidity` is the share of their area that is really there; `drag` weights it in air."""

    triangles: Floats
    drag: float
    solidity: float = 1.0


class Projection(NamedTuple):
    """For each state: the weighted area in the wind, the height of its centre, and the depth of the wet area's."""

    area: Floats
    height: Floats
    depth: Floats


class Exposure:
    """Surfaces in a wind whose pressure is weighted by `factors`, each from one of `heights` up to the next."""

    def __init__(self, surfaces: Sequence[Surface], heights: Sequence[float], factors: Sequence[float]) -> None:
        counts = [len(surface.triangles) for surface in surfaces]
        self._faces = np.zeros(sum(counts), dtype=_FACE)
        self._faces["corners"] = np.concatenate([surface.triangles for surface in surfaces])
        self._faces["area"] = np.concatenate([area_vectors(one.triangles) * one.solidity for one in surfaces])
        self._faces["drag"] = np.repeat([surface.drag for surface in surfaces], counts)
        self._steps = np.column_stack([heights, np.diff(factors, prepend=0.0)])

    def project(self, states: Equilibria, azimuth: float) -> Projection:
        """In the wind that heels the ship positively about the axis at `azimuth`. NaN where it does not float."""
        heights = states.heights(np.vstack([np.zeros(3), np.eye(3)]))
        (sine, cosine), up = sin_cos(azimuth), heights[:, 1:] - heights[:, :1]
        windward = up @ np.array([[0, 0, sine], [0, 0, -cosine], [-sine, cosine, 0]])  # up × axis
        attitudes = np.empty(len(up), dtype=_ATTITUDE)
        attitudes["up"], attitudes["rise"] = up, heights[:, 0]
        attitudes["windward"] = windward / np.linalg.norm(windward, axis=1, keepdims=True)
        sums = np.empty((len(up), 4))
        _sum_faces(self._faces, self._steps, attitudes, sums)
        sums[~states.found] = np.nan
        areas, moments = sums[:, ::2], sums[:, 1::2]
        centres = np.divide(moments, areas, out=np.zeros_like(areas), where=areas != 0)
        return Projection(areas[:, 0], centres[:, 0], -centres[:, 1])


def is_compiled() -> bool:
    """Whether anything has been projected in this process."""
    return bool(getattr(_sum_faces, "signatures", True))


@kernel
def _sum_faces(faces: np.ndarray, steps: Floats, attitudes: np.ndarray, sums: Floats) -> None:
    """Each row of `sums` gets the dry area and its moment about the water, then the wet area and its moment."""
    for row in range(len(attitudes)):
        up, rise, windward = attitudes[row].up, attitudes[row].rise, attitudes[row].windward
        dry = dry_moment = wet = wet_moment = 0.0
        for index in range(len(faces)):
            face = faces[index]
            area = _dot(face.area, windward)
            if not area > 0:
                continue
            a, b, c = _dot(face.corners[0], up), _dot(face.corners[1], up), _dot(face.corners[2], up)
            low, middle, high = min(a, b, c) + rise, max(min(a, b), min(max(a, b), c)) + rise, max(a, b, c) + rise
            share, moment = _above(0.0, low, middle, high)
            wet += area * (1 - share)
            wet_moment += area * ((low + middle + high) / 3 - moment)
            for step in range(len(steps)):
                if steps[step, 0] >= high:
                    break
                share, moment = _above(steps[step, 0], low, middle, high)
                dry += area * face.drag * steps[step, 1] * share
                dry_moment += area * face.drag * steps[step, 1] * moment
        sums[row, 0], sums[row, 1], sums[row, 2], sums[row, 3] = dry, dry_moment, wet, wet_moment


@inlined
def _dot(first: Floats, second: Floats) -> float:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


@inlined
def _above(level: float, low: float, middle: float, high: float) -> tuple[float, float]:
    """The share of a triangle that is above a level, and that share times its mean height."""
    if level <= low:
        return 1.0, (low + middle + high) / 3
    if level >= high:
        return 0.0, 0.0
    if level >= middle:
        tip = (high - level) ** 2 / ((high - low) * (high - middle))
        return tip, tip * (high + 2 * level) / 3
    foot = (level - low) ** 2 / ((high - low) * (middle - low))
    return 1 - foot, (low + middle + high - foot * (low + 2 * level)) / 3
