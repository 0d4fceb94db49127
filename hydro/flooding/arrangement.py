"""Where a ship's bulkheads and decks are, and how far her waterline reaches."""

from collections.abc import Sequence

import numpy as np

from hullgeom.arrays import Floats, ranges
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.plane import Plane
from hullgeom.probing import unit, windings
from hullgeom.sections import section
from hullgeom.solid import Solid

SAME_PLACE = 1e-3  # Metres: bulkheads, decks and barriers closer than this are one.
_SKIN = 0.02  # Metres: a wall with the sea this near behind it is the shell, as a room meshed on its own has it.
_WIDEST_KEEL = 0.05  # Of the breadth.
_TRANSVERSE, _DECK_LIKE, _SQUARE = 0.7, 0.2, 1 - 1e-9  # Cosines.


def walls(hull: Solid, rooms: Sequence[Solid]) -> tuple[Floats, Floats]:
    """The x of every transverse bulkhead and the z of every deck. One that slopes gives both its ends."""
    triangles = np.concatenate([room.triangles for room in rooms])
    owners = np.repeat(np.arange(len(rooms)), [len(room.faces) for room in rooms])
    vectors = area_vectors(triangles)
    normals = unit(vectors)
    inner = (np.linalg.norm(vectors, axis=1) > SAME_PLACE**2) & (
        windings(hull, triangles.mean(axis=1) + _SKIN * normals) > 0
    )
    found = []
    for axis, least in ((0, _TRANSVERSE), (2, _DECK_LIKE)):
        facing = np.abs(normals[:, axis])
        places = [triangles[inner & (facing >= _SQUARE), 0, axis]]
        sloped = np.flatnonzero(inner & (facing > least) & (facing < _SQUARE))
        groups = 2 * owners[sloped] + (normals[sloped, axis] > 0)
        for group in np.unique(groups):
            corners = triangles[sloped[groups == group], :, axis]
            places.append(np.array([corners.min(), corners.max()]))
        found.append(distinct(np.concatenate(places)))
    return found[0], found[1]


def keel_height(hull: Solid, x: float) -> float:
    """The z of the bottom at one station, or that of the shell beside a bar keel or a skeg."""
    segments = section(hull, Plane((1, 0, 0), x)).segments
    if not len(segments):
        return float(hull.bounds[0, 2])
    middle, half = hull.bounds[:, 1].mean(), _WIDEST_KEEL * hull.extents[1] / 2
    beside = [
        clipped(segments[segments[..., 1].min(axis=1) <= middle - half], 1, -np.inf, middle - half),
        clipped(segments[segments[..., 1].max(axis=1) >= middle + half], 1, middle + half, np.inf),
    ]
    lowest, shell = segments[..., 2].min(), np.concatenate(beside)[..., 2].min(initial=hull.bounds[1, 2])
    return float(shell if shell - lowest > half else lowest)  # No rise of floor is as steep as 45°.


def distinct(places: Floats) -> Floats:
    """In order, with one of each cluster."""
    ordered = np.unique(np.round(places, 9))
    return ordered[np.diff(ordered, prepend=-np.inf) > SAME_PLACE]


def clipped(segments: Floats, axis: int, low: Floats | float, high: Floats | float) -> Floats:
    """The part of each segment that is between two places along an axis. Each must have such a part."""
    ends = np.ascontiguousarray(segments.T)  # By axis, end and segment: numpy is slow along short rows.
    first, step = ends[:, :1], ends[:, 1:] - ends[:, :1]
    whole = np.repeat([[0.0], [1.0]], len(segments), axis=1)
    shares = np.divide(np.clip(ends[axis], low, high) - first[axis], step[axis], out=whole, where=step[axis] != 0)
    return (first + shares * step).T


class Waterline:
    """How far a level waterline reaches to one side: its outermost, and its centreline beyond its ends."""

    def __init__(self, hull: Mesh, draft: float, outward: float) -> None:
        segments = section(hull, Plane((0, 0, 1), draft)).segments[..., :2] * (1, outward)
        segments = segments[np.abs(segments[:, 1, 0] - segments[:, 0, 0]) > 1e-9]
        # Each side of every corner, so that a step in the outline stays a step.
        self.x = np.unique(np.add.outer(segments[..., 0].ravel(), [-1e-7, 1e-7]))
        # A mesh need not have its centreline at y = 0.
        self._centre = float(segments[..., 1].min() + segments[..., 1].max()) / 2
        self.y = np.full_like(self.x, self._centre)
        segment, place = ranges(*np.searchsorted(self.x, np.sort(segments[..., 0]).T))
        (x0, x1), (y0, y1) = segments[segment].T
        np.maximum.at(self.y, place, y0 + (y1 - y0) * (self.x[place] - x0) / (x1 - x0))

    def at(self, x: Floats) -> Floats:
        """Outward from y = 0."""
        return np.interp(x, self.x, self.y, left=self._centre, right=self._centre)

    def between(self, aft: float, fore: float) -> tuple[Floats, Floats]:
        """The outline's corners within a stretch, with its ends."""
        x = np.concatenate([[aft], self.x[(self.x > aft) & (self.x < fore)], [fore]])
        return x, self.at(x)
