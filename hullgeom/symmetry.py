"""Where a solid's centreplane is, and whether two solids mirror each other."""

from typing import NamedTuple

import numpy as np

from hullgeom.plane import Plane
from hullgeom.probing import cast
from hullgeom.solid import Solid

_LINES = (40, 16)  # Along the length and the height.
_ALIKE = 2e-3  # Share of the breadth, by which two sides that were meshed apart may differ.
_ROUNDING = 1e-6  # Share of the diagonal.
_MOSTLY = 0.6  # Share of the profile. The rest may have a crane or a ramp on one side.
_EXACTLY = 1e-9  # Share of a solid's volume: no more than a level's own tolerance.


class Middle(NamedTuple):
    """The y of a solid's plane of symmetry; if it has none, that of the middle of its breadth.

    `skew` is how far its midpoints typically stray from one plane, as a share of the breadth.
    """

    y: float
    is_symmetric: bool
    skew: float = 0.0


def middle_of(solid: Solid) -> Middle:
    """From the midpoints between its sides, along a grid of lines athwartships."""
    cells = np.stack(np.meshgrid(*map(np.arange, _LINES)), axis=-1).reshape(-1, 2)
    shares = (cells + np.random.default_rng(0).random(cells.shape)) / _LINES
    hits = cast(solid, solid.bounds[0] + np.insert(shares, 1, 0.5, axis=1) * solid.extents, (0, 1, 0))
    port, starboard = np.full(len(cells), -np.inf), np.full(len(cells), np.inf)
    np.maximum.at(port, hits.points, hits.distances)
    np.minimum.at(starboard, hits.points, hits.distances)
    crossed, middle = port > starboard, float(solid.origin[1])
    if not crossed.any():
        return Middle(middle, False)
    offsets = (port[crossed] + starboard[crossed]) / 2
    offset = float(np.median(offsets))
    if (np.abs(offsets - offset) < _ROUNDING * solid.size).mean() >= _MOSTLY:
        return Middle(middle + offset, True)
    # Sides that were meshed apart still agree where they are widest.
    alike = _ALIKE * solid.extents[1]
    skew = float(np.median(np.abs(offsets - offset)) / solid.extents[1])
    if abs(offset) < alike / 4:
        return Middle(middle, bool(abs(solid.centre[1] - middle) < alike), skew)
    is_symmetric = bool((np.abs(offsets - offset) < alike).mean() >= _MOSTLY)
    return Middle(middle + offset * is_symmetric, is_symmetric, skew)


def are_mirrored(one: Solid, other: Solid, y: float, cuts: int) -> bool:
    """Whether they are each other's image in the plane at `y`, to rounding, however each is triangulated.

    Their boxes, volumes and centres must agree, and so must the parts under some oblique `cuts` through them.
    """
    flip, shift, random = np.array([1.0, -1.0, 1.0]), np.array([0.0, 2 * y, 0.0]), np.random.default_rng(0)
    if np.abs(np.sort(one.bounds * flip + shift, axis=0) - other.bounds).max() > _EXACTLY * one.size:
        return False
    if not (one.volume > 0 and other.volume > 0):
        return one.volume == other.volume
    parts = [(one.volume, *one.centre, other.volume, *other.centre)]
    points = one.centre + (random.random((cuts, 3)) - 0.5) * one.extents / 2
    for point, normal in zip(points, random.normal(size=(cuts, 3)) / one.extents, strict=True):
        cut, image = (
            one.below(Plane.through(point, normal)),
            other.below(Plane.through(point * flip + shift, normal * flip)),
        )
        parts.append((cut.volume, *cut.centre, image.volume, *image.centre))
    volume, centre, its_volume, its_centre = np.split(np.nan_to_num(parts), [1, 4, 5], axis=1)
    moments = volume * (centre * flip + shift - its_centre) / one.size
    return bool(np.abs([*(volume - its_volume).ravel(), *moments.ravel()]).max() <= _EXACTLY * one.volume)
