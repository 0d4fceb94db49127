"""The damage cases of the index: groups of zones, penetrations, decks, and the lesser extents below them."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate
from operator import or_
from typing import NamedTuple

import numpy as np

from criteria.damage.probability import HIGHEST_ABOVE_WATER, Breaches, v
from hullgeom.arrays import Floats
from hydro.flooding.arrangement import SAME_PLACE

# A depth, and what a breach opens there: the set of rooms of each band, end to end in one mask.
_Step = tuple[float, int]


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


class Damages:
    """All that can happen to a ship whose zones end at `borders`, and whose decks are at `levels`.

    Her sides and draughts have much in common, which is worked out once.
    """

    def __init__(self, breaches: Breaches, borders: Sequence[float], levels: Floats, rooms: int) -> None:
        self._breaches, self._borders, self._floors = breaches, borders, [-np.inf, *levels.tolist()]
        self._under = [(1 << band * rooms) - 1 for band in range(len(self._floors) + 1)]  # All that is below each band.
        self._chances: dict[tuple[int, int, float], float] = {}
        self._shielding = cache(lambda holed: _shielding(_bands(holed, rooms)))
        self._extents = cache(lambda holed: downward(_bands(holed, rooms)))

    def at(self, draft: float, *sides: Floats) -> list[list[Damage]]:
        """To each side, given its depths by zone, room and band."""
        top = draft + HIGHEST_ABOVE_WATER
        decks = {band: (floor, v(floor, draft)) for band, floor in enumerate(self._floors) if draft < floor < top}
        heights_of = cache(partial(self._heights, decks, top, sum(floor < top for floor in self._floors)))
        return [list(self._to_side(list(map(_steps, depths)), heights_of)) for depths in sides]

    def _to_side(self, zones: list[list[_Step]], heights_of: Callable[[int], tuple[Height, ...]]) -> Iterator[Damage]:
        half = self._breaches.breadth / 2
        for first in range(len(zones)):
            steps: list[_Step] = []
            for last in range(first, len(zones)):
                if not self._breaches.can_span(self._borders[first : last + 2]):
                    break
                steps = _merged(steps, zones[last])
                whole, before = self._chance(first, last, half), 0.0
                for penetration, heights in _layers(steps, half, heights_of):
                    within = self._chance(first, last, penetration)
                    p, before = within - before, within
                    yield Damage(first, last, penetration, p, p / whole if whole else 0.0, heights)

    def _chance(self, first: int, last: int, penetration: float) -> float:
        if (key := (first, last, penetration)) not in self._chances:
            self._chances[key] = self._breaches.of_group(self._borders[first : last + 2], penetration)
        return self._chances[key]

    def _heights(self, decks: dict[int, tuple[float, float]], top: float, reach: int, holed: int) -> tuple[Height, ...]:
        """7-2.6: one for each deck above the water that shields a further room, and one for the `top` of a breach.

        That is in the lowest `reach` bands. `decks` has the floor and its v, of those that are above the water.
        """
        heights, below = [], 0.0
        for band in self._shielding(holed):
            if band in decks:
                floor, its_v = decks[band]
                heights.append(Height(floor, its_v - below, self._extents(holed & self._under[band])))
                below = its_v
        return (*heights, Height(top, 1 - below, self._extents(holed & self._under[reach])))


def _bands(holed: int, rooms: int) -> list[int]:
    """The set of each band, up to the highest that has any."""
    every = (1 << rooms) - 1
    return [holed >> start & every for start in range(0, holed.bit_length(), rooms)]


def _shielding(bands: Sequence[int]) -> list[int]:
    """Those whose floors shield a further room. A level with no room under it, as beneath an overhang, is no deck."""
    return [band for band, under in enumerate(accumulate(bands[:-1], or_), 1) if under and bands[band] & ~under]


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


def _steps(depths: Floats) -> list[_Step]:
    """Of one zone, from the shell inward. `depths` is by room and band."""
    by_bit = depths.T.ravel()
    bits = np.flatnonzero(np.isfinite(by_bit))
    steps: defaultdict[float, int] = defaultdict(int)
    for depth, bit in zip(by_bit[bits].tolist(), bits.tolist(), strict=True):
        steps[depth] |= 1 << bit
    return sorted(steps.items())


def _merged(steps: list[_Step], others: list[_Step]) -> list[_Step]:
    """Those of more zones together, but for any that opens nothing new."""
    merged, holed = [], 0
    for step in sorted(steps + others):
        if (more := holed | step[1]) != holed:
            merged.append(step)
            holed = more
    return merged


def _layers(
    steps: list[_Step], half: float, heights_of: Callable[[int], tuple[Height, ...]]
) -> list[tuple[float, tuple[Height, ...]]]:
    """Each penetration beyond which a breach opens something else, with what it opens up to there."""
    layers: list[tuple[float, tuple[Height, ...]]] = []
    holed, passed = 0, 0.0
    for depth, more in (*steps, (half, 0)):
        if (depth > passed + SAME_PLACE and holed) or depth == half:
            heights, passed = heights_of(holed), depth
            if layers and layers[-1][1] == heights:
                layers.pop()
            layers.append((depth, heights))
        if not holed:  # A breach opens something, however shallow it is.
            passed = depth
        holed |= more
    return layers
