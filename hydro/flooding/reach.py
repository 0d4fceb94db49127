"""How deep a damage must go to open each room, at each place on a side or on the bottom."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints, ranges
from hullgeom.errors import InputError
from hullgeom.mesh import area_vectors
from hullgeom.messages import tr
from hullgeom.probing import unit
from hullgeom.solid import Solid
from hydro.flooding.approach import Approach
from hydro.flooding.arrangement import SAME_PLACE, clipped
from hydro.flooding.pieces import corners

MOST_ENTRIES = 20_000_000  # Of a table of depths: 160 MB.
_EDGE_ON = 1e-6  # A cosine.
_NARROWEST = 3 * SAME_PLACE  # Of a cell, which stops short of each of its ends.


class Faces(NamedTuple):
    """Those of a number of `rooms`. `owners` has the number of each one's own."""

    triangles: Floats
    normals: Floats
    owners: Ints
    rooms: int

    @classmethod
    def of(cls, rooms: Sequence[Solid]) -> Faces:
        """In the ship's axes."""
        triangles = np.concatenate([room.triangles for room in rooms])
        owners = np.repeat(np.arange(len(rooms)), [len(room.faces) for room in rooms])
        vectors = area_vectors(triangles)
        faces = cls(triangles, unit(vectors), owners, len(rooms))
        return faces.selected(np.linalg.norm(vectors, axis=1) > (SAME_PLACE / 10) ** 2)

    def selected(self, kept: Bools) -> Faces:
        """Some of them."""
        return Faces(self.triangles[kept], self.normals[kept], self.owners[kept], self.rooms)

    def facing(self, approach: Approach) -> Faces:
        """Those by which a damage can enter a room."""
        return self.selected(approach.sign * self.normals[:, approach.axis] > _EDGE_ON)


class Reach(NamedTuple):
    """`depths` is by slab, band and room: the least depth of the room there, or infinity if that is not under `limit`.

    Slabs lie between `borders` in x, and bands between `levels` across. `spans` has the x of both ends of what each
    room has within the limit, or NaN.
    """

    approach: Approach
    limit: float
    borders: Floats
    levels: Floats
    depths: Floats
    spans: Floats

    @property
    def outermost(self) -> Bools:
        """By room: whether it is the first to be met anywhere."""
        first = np.isfinite(self.depths) & (self.depths <= self.depths.min(axis=2, keepdims=True) + SAME_PLACE)
        return np.asarray(first.any(axis=(0, 1)))

    def under(self, top: float) -> Reach:
        """Without the bands that lie beyond one of the levels."""
        bands = int(np.count_nonzero(self.levels[:-1] < top - _NARROWEST))
        return self._replace(levels=self.levels[: bands + 1], depths=self.depths[:, :bands])


class Grid(NamedTuple):
    """How finely a slope or a curve is followed: the greatest `cell`, along and across; and cuts that are wanted."""

    cell: tuple[float, float]
    borders: Sequence[float] = ()
    levels: Sequence[float] = ()


def reach_of(
    faces: Faces, approach: Approach, limit: float, grid: Grid, depth_of: Callable[[Floats], Floats] | None = None
) -> Reach:
    """Cells end wherever a room comes within the `limit`, or leaves it, and at every flat that faces the damage's ends.

    `depth_of` gives the depth of points in the ship's axes, if that is not to be measured from the approach's datum.
    """
    faces = faces.facing(approach)
    if depth_of is None:
        faces = faces.selected(approach.may_reach(approach.own(faces.triangles), limit))
    triangles = approach.own(faces.triangles)
    edges, owners = _edges_within(triangles, faces.owners, approach, limit if depth_of is None else np.inf)
    if not len(edges):
        return Reach(
            approach, limit, np.zeros(1), np.zeros(1), np.empty((0, 0, faces.rooms)), _spans(edges, owners, faces.rooms)
        )
    is_flat = np.abs(faces.normals[:, approach.axis]) > 1 - _EDGE_ON
    flats = triangles[is_flat], faces.owners[is_flat]
    borders, levels = (
        _cuts([_ends(edges[..., axis], owners), _steps(*flats, axis), np.array(wanted)], cell)
        for axis, wanted, cell in ((0, grid.borders, grid.cell[0]), (2, grid.levels, grid.cell[1]))
    )
    shape = (len(borders) - 1, len(levels) - 1, faces.rooms)
    check_entries(int(np.prod(shape)), *shape[:2])
    # Between the hollows of the datum, a flat face is shallowest at one of its own corners.
    finer = _apart([borders, approach.hollows[(approach.hollows > borders[0]) & (approach.hollows < borders[-1])]])
    points, slab, band, room = corners(triangles, faces.owners, np.pad(finer, 1), levels)
    found = approach.depths(points) if depth_of is None else depth_of(approach.of_ship(points))
    kept = (found < limit - SAME_PLACE) & (slab > 0) & (slab < len(finer)) & (band > 0) & (band < len(levels))
    slab = np.searchsorted(borders, finer[slab[kept] - 1], side="right") - 1
    depths = np.full(np.prod(shape), np.inf)
    np.minimum.at(depths, np.ravel_multi_index((slab, band[kept] - 1, room[kept]), shape), found[kept].round(4))
    return Reach(approach, limit, borders, levels, depths.reshape(shape), _spans(edges, owners, faces.rooms))


def check_entries(entries: int, slabs: int, bands: int) -> None:
    """Refuse a table that is too large to hold."""
    if entries > MOST_ENTRIES:
        fault = tr("its rooms cut the ship into {:,} by {:,} cells, too many to generate damages from", slabs, bands)
        raise InputError(tr("{}; give the rooms simpler shapes", fault))


def _edges_within(triangles: Floats, owners: Ints, approach: Approach, limit: float) -> tuple[Floats, Ints]:
    """What the edges have within the limit, with depths in place of their second coordinates; and their owners."""
    edges = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2, 3)
    x, ends = edges[..., 0], np.pad(approach.x, 1, constant_values=(-np.inf, np.inf))
    first = np.searchsorted(approach.x, np.minimum(x[:, 0], x[:, 1]), side="right")
    edge, stretch = ranges(first, np.maximum(np.searchsorted(approach.x, np.maximum(x[:, 0], x[:, 1])), first) + 1)
    edges = clipped(edges.take(edge, axis=0), 0, ends[stretch], ends[stretch + 1])
    edges[..., 1] = approach.depths(edges)
    kept = np.minimum(edges[:, 0, 1], edges[:, 1, 1]) < limit - SAME_PLACE
    return clipped(edges[kept], 1, -np.inf, limit - SAME_PLACE), owners[edge[kept] // 3]


def _ends(along: Floats, owners: Ints) -> Floats:
    """Of each stretch that the edges of one room cover without a break. `along` is by edge and end."""
    lows, highs = np.minimum(along[:, 0], along[:, 1]), np.maximum(along[:, 0], along[:, 1])
    apart = owners * (highs.max() - lows.min() + 1)  # So that no two rooms' stretches meet.
    order = np.argsort(lows + apart)
    reached = np.maximum.accumulate((highs + apart)[order])
    starts = np.flatnonzero((lows + apart)[order] > np.append(-np.inf, reached[:-1]) + SAME_PLACE)
    return np.concatenate([lows[order][starts], np.maximum.reduceat(highs[order], starts)])


def _steps(flats: Floats, owners: Ints, axis: int) -> Floats:
    """Along an axis: where a wall that faces the damage has a straight end, as at a step or a knuckle."""
    one, other = flats.reshape(-1, 3), np.roll(flats, 1, axis=1).reshape(-1, 3)
    square = np.abs(one[:, axis] - other[:, axis]) < _EDGE_ON
    keys = np.sort(np.stack([one[square, 2 - axis], other[square, 2 - axis]]), axis=0)
    lines = np.column_stack([one[square, axis], one[square, 1], *keys, owners.repeat(3)[square]]).round(5)
    lines, counts = np.unique(lines, axis=0, return_counts=True)
    return np.asarray(lines[counts != 2, 0])  # Two faces of one wall share an edge within it.


def _spans(edges: Floats, owners: Ints, rooms: int) -> Floats:
    spans = np.full((2, rooms), np.nan)
    np.fmin.at(spans[0], owners, np.minimum(edges[:, 0, 0], edges[:, 1, 0]))
    np.fmax.at(spans[1], owners, np.maximum(edges[:, 0, 0], edges[:, 1, 0]))
    return spans.T


def _cuts(places: list[Floats], longest: float) -> Floats:
    """Those within the range of the first list, with more wherever they are over `longest` apart."""
    low, high = places[0].min(), max(places[0].max(), places[0].min() + 2 * _NARROWEST)
    cuts = _apart([np.array([low, high]), *(its[(its > low) & (its < high)] for its in places[::-1])])
    parts = [np.linspace(a, b, 1 + int(np.ceil((b - a) / longest)))[:-1] for a, b in pairwise(cuts.tolist())]
    return np.append(np.concatenate(parts), high)


def _apart(places: list[Floats]) -> Floats:
    """In order, without any that is too near one before it, or one of an earlier list."""
    kept = np.array([-np.inf, np.inf])
    for its in map(np.unique, places):
        after = np.searchsorted(kept, its)
        fresh: list[float] = []
        for place in its[np.minimum(its - kept[after - 1], kept[after] - its) > _NARROWEST].tolist():
            if not fresh or place > fresh[-1] + _NARROWEST:
                fresh.append(place)
        kept = np.union1d(kept, fresh)
    return kept[1:-1]
