"""The part of a solid between two stations, several times sooner than a boolean gives it."""

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from hullgeom.arrays import Floats, Ints
from hullgeom.mesh import Mesh
from hullgeom.solid import Solid

_FACES_A_SLAB = 4000  # Fewer take no less time to cut.


class Slabs:
    """A large solid is sliced once, so that only the slabs at the two ends of a stretch are cut again."""

    def __init__(self, solid: Solid) -> None:
        count = max(len(solid.faces) // _FACES_A_SLAB, 1)
        stations = np.unique(np.quantile(solid.vertices[:, 0], np.linspace(0, 1, count + 1)))
        self._slabs = _cut(solid, pairwise(stations.tolist()))

    def between(self, aft: float, fore: float) -> list[Solid]:
        """The solids that make up the part from one station to another."""
        return [part for slab in self._slabs for part in between(slab, aft, fore)]


def between(solid: Solid, aft: float, fore: float) -> list[Solid]:
    """The part from one station to another, if there is any. It serves for integrals, and not for booleans."""
    start, stop = solid.bounds[:, 0].tolist()
    if max(aft, start) >= min(fore, stop):
        return []
    return [solid] if aft <= start and stop <= fore else _cut(solid, [(aft, fore)])


def _cut(solid: Solid, spans: Iterable[tuple[float, float]]) -> list[Solid]:
    """Each cut is closed by a fan of triangles, which may overlap and cancel."""
    x, slabs = solid.vertices[:, 0][solid.faces.T], []
    starts, stops = x.min(axis=0), x.max(axis=0)
    for aft, fore in spans:
        if len(near := np.flatnonzero((stops > aft) & (starts < fore))):
            vertices, faces = _trimmed(*_trimmed(solid.vertices, solid.faces[near], aft, 1.0), fore, -1.0)
            slab = Mesh(vertices, faces).selected(np.arange(len(faces)))
            slabs.append(Solid(slab.vertices, slab.faces))
    return slabs


def _trimmed(vertices: Floats, faces: Ints, x: float, side: float) -> tuple[Floats, Ints]:
    """What is before `x`, or with a `side` of -1 abaft it. A vertex at `x` is cut off."""
    heights = side * (vertices[:, 0] - x)
    kept = (heights > 0).view(np.int8)
    count = kept[faces[:, 0]] + kept[faces[:, 1]] + kept[faces[:, 2]]
    crossing = np.flatnonzero((count == 1) | (count == 2))
    if not len(crossing):
        return vertices, faces[count == 3]
    # Corner a is the one alone on its side, and the cut crosses its edges at p and q.
    tip_is_kept = count[crossing] == 1
    alone = (kept[faces[crossing]] == tip_is_kept[:, None]).argmax(axis=1)
    a, b, c = faces[crossing, (alone + np.arange(3)[:, None]) % 3]
    ends = np.sort([np.concatenate([a, a]), np.concatenate([b, c])], axis=0)
    edges, numbers = np.unique(ends[0] * len(vertices) + ends[1], return_inverse=True)
    tails, heads = np.divmod(edges, len(vertices))
    shares = heights[tails] / (heights[tails] - heights[heads])
    points = vertices[tails] + shares[:, None] * (vertices[heads] - vertices[tails])
    points[:, 0] = x
    (p, q), hub = len(vertices) + numbers.reshape(2, -1), np.full(len(a), len(vertices))
    tips = np.transpose([(a, p, q), (hub, q, p)], (2, 0, 1))[tip_is_kept]
    bases = np.transpose([(p, b, c), (p, c, q), (hub, p, q)], (2, 0, 1))[~tip_is_kept]
    faces = np.concatenate([faces[count == 3], tips.reshape(-1, 3), bases.reshape(-1, 3)])
    return np.concatenate([vertices, points]), faces
