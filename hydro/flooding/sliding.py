"""Every set of rooms that a box can open, as it slides over a side or a bottom and shrinks in every way."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.reach import Reach, check_entries
from hydro.flooding.spaces import flags_of, masks_of

_WORD = 62  # Rooms whose set fits in one of numpy's integers.
_ENTRIES_AT_ONCE = 500_000
_NEAR = 3 * SAME_PLACE


class Stretch(NamedTuple):
    """A part of the length. The rooms `spared` reach into it only by a step of a bulkhead that stays whole."""

    aft: float = -np.inf
    fore: float = np.inf
    spared: int = 0

    def within(self, aft: float, fore: float) -> "Stretch":
        """What it has between two places. That may be nothing."""
        return Stretch(max(self.aft, aft), min(self.fore, fore), self.spared)


class _Opened(NamedTuple):
    """By damage: its rooms, its slabs after the first, its first and last band among `levels`, and its depth."""

    rooms: Bools
    more_slabs: Ints
    levels: Floats
    bands: Ints
    depths: Floats


def slide(reach: Reach, stretch: Stretch, length: float, width: float) -> Iterator[tuple[int, Floats]]:
    """Each set once, with the box of a damage that opens it, in the ship's axes. `width` is the greatest across.

    A damage is as deep as the reach's limit, or less. Two walls that are just its size apart are not both breached.
    """
    slabs = np.flatnonzero((reach.borders[1:] > stretch.aft + _NEAR) & (reach.borders[:-1] < stretch.fore - _NEAR))
    if not len(slabs) or not reach.depths.size:
        return
    count = reach.depths.shape[2]
    depths = np.where(flags_of([stretch.spared], count)[0, :count], np.inf, reach.depths[slabs])
    is_new = _differs(depths, 0).any(axis=1)
    depths, borders = depths[is_new], np.append(reach.borders[slabs[is_new]], reach.borders[slabs[-1] + 1])
    is_met, seen = np.asarray(np.isfinite(depths).any(axis=1)), set()
    for first, last in enumerate(_lasts(borders, length).tolist()):
        if not is_met[first].any():
            continue
        rooms = np.flatnonzero(is_met[first : last + 1].any(axis=0))
        run = np.minimum.accumulate(depths[first : last + 1][..., rooms])
        for opened in _across(run, reach.levels, width):
            flags = np.zeros((len(opened.rooms), count), dtype=bool)
            flags[:, rooms] = opened.rooms
            for number, mask in enumerate(masks_of(flags)):
                if mask not in seen:
                    seen.add(mask)
                    along = _fitted(borders, first, first + opened.more_slabs[number], length)
                    across = _fitted(opened.levels, opened.bands[number, 0], opened.bands[number, 1], width)
                    yield mask, _box(reach, along, across, min(opened.depths[number], reach.limit))


def _across(run: Floats, levels: Floats, width: float) -> Iterator[_Opened]:
    """`run` has the depths by the last slab, band and room. A few slabs are taken at a time, to spare memory."""
    is_new = _differs(run, 1).any(axis=0)
    run, levels = run[:, is_new], np.append(levels[:-1][is_new], levels[-1])
    lasts = _lasts(levels, width)
    bands = np.arange(len(lasts))
    bands = np.minimum(bands[:, None] + np.arange((lasts - bands).max() + 1), lasts[:, None])
    check_entries(bands.size * run.shape[2], len(run), len(lasts))
    slabs = np.flatnonzero(_differs(run, 0).any(axis=1))
    step = max(_ENTRIES_AT_ONCE // (bands.size * run.shape[2]), 1)
    for start in range(0, len(slabs), step):
        some = slabs[start : start + step]
        opened, (slab, band, more), deep = _sets(np.minimum.accumulate(run[some][:, bands], axis=2))
        yield _Opened(opened, some[slab], levels, np.column_stack([band, band + more]), deep)


def _differs(depths: Floats, axis: int) -> Bools:
    """Whether the rooms of each cell differ from those of the cell before it along an axis."""
    later, earlier = ((*(slice(None),) * axis, part) for part in (slice(1, None), slice(-1)))
    differs = np.ones(depths.shape[:-1], dtype=bool)
    differs[later] = (depths[later] != depths[earlier]).any(axis=-1)
    return differs


def _lasts(cuts: Floats, size: float) -> Ints:
    """For each cell, the furthest that a damage of a size can enter as well."""
    return np.searchsorted(cuts[:-1], cuts[1:] + size - SAME_PLACE) - 1


def _sets(boxes: Floats) -> tuple[Bools, Ints, Floats]:
    """`boxes` has the depths by the last slab, the first band, the number of further bands, and room.

    Gives the rooms of each distinct set, those first three numbers for each, and how deep each damage may go.
    """
    is_new = _differs(boxes, 0) & _differs(boxes, 2)
    rows, rooms = boxes[is_new], boxes.shape[3]
    order = np.argsort(rows, axis=1)
    rising = np.take_along_axis(rows, order, axis=1)
    nexts = np.column_stack([rising[:, 1:], np.full(len(rows), np.inf)])
    row, room = np.nonzero(nexts > rising + SAME_PLACE)
    bits = np.array([1 << number for number in range(rooms)], dtype=np.int64 if rooms <= _WORD else object)
    chosen = np.unique(bits[order].cumsum(axis=1)[row, room], return_index=True)[1]
    row, room = row[chosen], room[chosen]
    return rows[row] <= rising[row, room, None], np.argwhere(is_new)[row].T, nexts[row, room]


def _fitted(cuts: Floats, first: int, last: int, size: float) -> tuple[float, float]:
    """Both ends of a damage that takes in as much of a run of cells as its size allows."""
    low, inner_low, inner_high, high = cuts[[first, first + 1, last, last + 1]].tolist()
    if high - low <= size:
        return low, high
    if first == last:
        return (low + high - size) / 2, (low + high + size) / 2
    spare = size - (inner_high - inner_low)
    start = max(low, inner_low - max(spare / 2, spare - (high - inner_high)))
    return start, start + size


def _box(reach: Reach, along: tuple[float, float], across: tuple[float, float], depth: float) -> Floats:
    """Its inner face is flat, so under a curved datum it has the depth of the damage only at its middle."""
    approach = reach.approach
    inner = float(approach.datum(np.array(sum(along) / 2))) - depth
    box = approach.of_ship(np.array([(along[0], inner, across[0]), (along[1], np.inf, across[1])]))
    return np.sort(box, axis=0)
