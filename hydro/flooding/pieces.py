"""What each room has between two bulkheads and two decks, as seen from above."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints, ranges
from hullgeom.sections import crossings
from hullgeom.solid import Solid
from hydro.flooding.arrangement import SAME_PLACE, clipped

_FACES_AT_ONCE = 2000  # More would outgrow the processor's cache.


class Pieces(NamedTuple):
    """`slabs`, `rooms`, `bands` and `starts` have an entry to each piece, and are sorted in that order.

    From its start, each piece has a run in the others: every x at which it has corners, and their least and greatest y.
    """

    slabs: Ints
    rooms: Ints
    bands: Ints
    starts: Ints
    x: Floats
    least_y: Floats
    greatest_y: Floats

    def least(self, values: Floats) -> Floats:
        """For each piece, of values that go with `x`."""
        return np.minimum.reduceat(values, self.starts)

    def greatest(self, values: Floats) -> Floats:
        """Likewise."""
        return np.maximum.reduceat(values, self.starts)

    def in_slabs(self, first: int, last: int) -> Pieces:
        """Both are included."""
        start, stop = np.searchsorted(self.slabs, (first, last + 1))
        begin, end = np.append(self.starts, len(self.x))[[start, stop]]
        own, runs = slice(start, stop), slice(begin, end)
        places = self.slabs[own], self.rooms[own], self.bands[own]
        return Pieces(*places, self.starts[own] - begin, self.x[runs], self.least_y[runs], self.greatest_y[runs])


class _Intervals(NamedTuple):
    """Along one axis, in order."""

    lows: Floats
    highs: Floats

    @classmethod
    def between(cls, ends: Floats) -> _Intervals:
        """Each stops just short of its ends. The outer ones reach on for ever."""
        return cls(np.append(-np.inf, ends + SAME_PLACE), np.append(ends - SAME_PLACE, np.inf))

    def met_by(self, along: Floats) -> tuple[Ints, Ints]:
        """The pairs of a segment and an interval that it meets. `along` is by segment and end."""
        least, greatest = np.minimum(along[:, 0], along[:, 1]), np.maximum(along[:, 0], along[:, 1])
        return ranges(np.searchsorted(self.highs, least), np.searchsorted(self.lows, greatest, side="right"))

    def entered_by(self, extents: Floats) -> Bools:
        """By extent and interval: whether the one does more than touch the other."""
        return (self.lows < extents[:, 1:]) & (self.highs > extents[:, :1])


def pieces(rooms: Sequence[Solid], borders: Floats, levels: Floats) -> Pieces:
    """Cut rooms into slabs between `borders` in x, and bands between `levels` in z; the outer ones reach on for ever.

    Band k lies under levels[k]. A room that only touches a slab or a band has nothing in it.
    """
    slabs, bands = _Intervals.between(borders[1:-1]), _Intervals.between(levels)
    shape, bounds = (len(slabs.lows), len(rooms), len(bands.lows)), np.array([room.bounds for room in rooms])
    in_slab, in_band = slabs.entered_by(bounds[..., 0]), bands.entered_by(bounds[..., 2]) & (bands.highs > bands.lows)
    found = []
    for numbers in _batches(rooms):
        triangles = np.concatenate([rooms[number].triangles for number in numbers])
        owners = np.repeat(numbers, [len(rooms[number].faces) for number in numbers])
        edges, slab, room = _edges_in(slabs, triangles, owners, bounds[:, 1, 0])
        edge, band = bands.met_by(edges[..., 2])
        is_inside = in_slab[room[edge], slab[edge]] & in_band[room[edge], band]
        edge, band = edge[is_inside], band[is_inside]
        x, y, _ = clipped(edges.take(edge, axis=0), 2, bands.lows[band], bands.highs[band]).reshape(-1, 3).T
        found.append(_merged(np.ravel_multi_index((slab[edge], room[edge], band), shape).repeat(2), x, y, y))
    places, *runs = _merged(*map(np.concatenate, zip(*found, strict=True)))
    starts = np.flatnonzero(np.diff(places, prepend=-1))
    slab, room, band = np.unravel_index(places[starts], shape)
    return Pieces(slab, room, band, starts, *runs)


def corners(triangles: Floats, owners: Ints, borders: Floats, levels: Floats) -> tuple[Floats, Ints, Ints, Ints]:
    """Those of some faces, as `pieces` would cut them; with each one's slab, band and owner."""
    slabs, bands = _Intervals.between(borders[1:-1]), _Intervals.between(levels)
    edges, slab, owner = _edges_in(slabs, triangles, owners, np.full(owners.max(initial=0) + 1, np.inf))
    edge, band = bands.met_by(edges[..., 2])
    points = clipped(edges.take(edge, axis=0), 2, bands.lows[band], bands.highs[band]).reshape(-1, 3)
    return points, slab[edge].repeat(2), band.repeat(2), owner[edge].repeat(2)


def _batches(rooms: Sequence[Solid]) -> Iterator[Ints]:
    """The rooms' numbers."""
    batches = np.cumsum([len(room.faces) for room in rooms]) // _FACES_AT_ONCE
    yield from np.split(np.arange(len(rooms)), np.flatnonzero(np.diff(batches)) + 1)


def _edges_in(slabs: _Intervals, triangles: Floats, owners: Ints, fore_ends: Floats) -> tuple[Floats, Ints, Ints]:
    """Those of the rooms as the slabs cut them, with each one's slab and room. `fore_ends` are the rooms' own."""
    own = triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2, 3)
    edge, slab = slabs.met_by(own[..., 0])
    found = [(clipped(own.take(edge, axis=0), 0, slabs.lows[slab], slabs.highs[slab]), slab, owners[edge // 3])]
    along = np.sort(triangles[..., 0])
    for cuts in slabs:
        face, slab = ranges(*np.searchsorted(cuts, (along[:, 0], along[:, 2]), side="right"))
        is_within = cuts[slab] < fore_ends[owners[face]]
        face, slab = face[is_within], slab[is_within]
        found.append((crossings(triangles[face], triangles[face, :, 0] - cuts[slab, None])[0], slab, owners[face]))
    edges, slab, room = map(np.concatenate, zip(*found, strict=True))
    return edges, slab, room


def _merged(places: Ints, x: Floats, least_y: Floats, greatest_y: Floats) -> tuple[Ints, Floats, Floats, Floats]:
    """In order, with one entry to each x of a place."""
    order = np.argsort(x)
    order = order[np.argsort(places[order], kind="stable")]
    places, x = places[order], x[order]
    firsts = np.flatnonzero((np.diff(places, prepend=-1) != 0) | (np.diff(x, prepend=np.inf) != 0))
    least_y, greatest_y = np.minimum.reduceat(least_y[order], firsts), np.maximum.reduceat(greatest_y[order], firsts)
    return places[firsts], x[firsts], least_y, greatest_y
