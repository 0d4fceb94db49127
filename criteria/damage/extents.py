"""The damage cases of the index: groups of zones, penetrations, decks, and the lesser extents below them."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from criteria.damage.probability import HIGHEST_ABOVE_WATER, Breaches, v
from hullgeom.arrays import Floats
from hydro.flooding.arrangement import SAME_PLACE


class Height(NamedTuple):
    """A breach up to `top`. `extents` are the sets of rooms that it opens on its way down: the whole one first."""

    top: float
    v: float
    extents: tuple[int, ...]


class Damage(NamedTuple):
    """Zones count from 0. `p` has r in it; `r` is this penetration's share of its group."""

    first_zone: int
    last_zone: int
    penetration: float
    p: float
    r: float
    heights: tuple[Height, ...]


def damages(
    breaches: Breaches, borders: Sequence[float], depths: Floats, levels: Floats, draft: float
) -> Iterator[Damage]:
    """All that can happen to one side at one draught. `depths` is by zone, room and band."""
    half, floors = breaches.breadth / 2, [-np.inf, *levels.tolist()]
    heights_at = partial(_heights, _Decks.of(floors, draft))
    for first in range(len(borders) - 1):
        least = depths[first]
        for last in range(first, len(borders) - 1):
            group = borders[first : last + 2]
            if not breaches.can_span(group):
                break
            least = np.minimum(least, depths[last])
            whole, before = breaches.of_group(group, half), 0.0
            for penetration, heights in _layers(least, half, heights_at):
                within = breaches.of_group(group, penetration)
                yield Damage(
                    first, last, penetration, within - before, (within - before) / whole if whole else 0.0, heights
                )
                before = within


class _Decks(NamedTuple):
    """The floor of each band that a breach can reach, and its v if it is above the water."""

    floors: list[tuple[float, float | None]]
    top: float

    @classmethod
    def of(cls, floors: Sequence[float], draft: float) -> "_Decks":
        top = draft + HIGHEST_ABOVE_WATER
        return cls([(floor, v(floor, draft) if floor > draft else None) for floor in floors if floor < top], top)


def _heights(decks: _Decks, bands: Sequence[int]) -> tuple[Height, ...]:
    """7-2.6: one for each deck above the water that shields a further room. `bands` are the rooms opened in each.

    A level with no room under it, as beneath an overhang, is no deck.
    """
    heights, opened, below = [], 0, 0.0
    for band, (floor, its_v) in enumerate(decks.floors):
        if its_v is not None and opened and bands[band] & ~opened:
            heights.append(Height(floor, its_v - below, downward(bands[:band])))
            below = its_v
        opened |= bands[band]
    return (*heights, Height(decks.top, 1 - below, downward(bands[: len(decks.floors)])))


def downward(bands: Sequence[int]) -> tuple[int, ...]:
    """The rooms that a breach opens from the top of these bands down to each deck, the most first."""
    return tuple(filter(None, dict.fromkeys(accumulate(reversed(bands), or_))))[::-1] or (0,)


def any_height(bands: Sequence[int]) -> tuple[int, ...]:
    """The rooms that a breach opens between any two decks, the most first."""
    return tuple(dict.fromkeys(rooms for top in range(len(bands), 0, -1) for rooms in downward(bands[:top])))


def opened(reached: Floats, depth: float) -> list[int]:
    """For each band, the rooms that are nearer the shell than `depth`. `reached` is by room and band."""
    packed = np.packbits(depth > reached.T, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def _layers(
    least: Floats, half: float, heights_at: Callable[[Sequence[int]], tuple[Height, ...]]
) -> list[tuple[float, tuple[Height, ...]]]:
    """Each penetration beyond which a breach opens something else, with what it opens up to there."""
    rooms, bands = np.nonzero(np.isfinite(least))
    order = np.argsort(least[rooms, bands], kind="stable")
    entries = zip(least[rooms, bands][order].tolist(), rooms[order].tolist(), bands[order].tolist(), strict=True)
    layers: list[tuple[float, tuple[Height, ...]]] = []
    open_in, passed = [0] * least.shape[1], 0.0
    for depth, room, band in (*entries, (half, 0, 0)):
        if (depth > passed + SAME_PLACE and any(open_in)) or depth == half:
            heights, passed = heights_at(open_in), depth
            if layers and layers[-1][1] == heights:
                layers.pop()
            layers.append((depth, heights))
        if not any(open_in):  # A breach opens something, however shallow it is.
            passed = depth
        open_in[band] |= 1 << room
    return layers
