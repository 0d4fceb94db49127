"""A quantity against heel, sampled at whole degrees once for all the searches on it.

The degrees are worked out in fixed blocks, from upright outwards, so no figure depends on what was asked before it.
"""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import accumulate, chain, pairwise, starmap
from operator import itemgetter

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats
from hydro.floating.closing import ANGLE_TOLERANCE, Sample

Quantity = Callable[[Floats], tuple[Floats, Floats]]  # Values and slopes a radian, from heels in degrees.

BLOCK = 25  # Degrees. Few criteria look beyond 50°, and heels near 180° are the slow ones.
_CROWDED = 0.01  # Degrees. A whole degree so near an end of a search is left out.
AREA_TOLERANCE = 1e-8  # Metre-radians, for each sampled interval.
_HEEL = itemgetter(0)
_SAMPLE: Callable[[tuple[float, float, float]], Sample] = partial(tuple.__new__, Sample)  # Thrice as fast as Sample().


class Samples:
    """Block 0 runs from upright to 25°, and block -1 to -25°. The quantity jumps at `breaks`.

    `shortcut` gives the integral from each heel of a block to the next, or NaN where it must be found by halving.
    """

    def __init__(
        self, quantity: Quantity, breaks: Sequence[float], shortcut: Callable[[Floats], Floats] | None = None
    ) -> None:
        self._quantity, self._breaks, self._shortcut = quantity, tuple(sorted(breaks)), shortcut
        self._blocks: dict[int, list[Sample]] = {}
        self._areas: dict[int, list[tuple[float, float, float]]] = {}
        self._rough: dict[int, list[float]] = {}
        self._known: dict[float, Sample] = {}

    def probe(self, heels: list[float]) -> list[Sample]:
        """At any heels, in one call."""
        values, slopes = self._quantity(np.array(heels, dtype=np.float64))
        return list(map(_SAMPLE, zip(heels, values.tolist(), slopes.tolist(), strict=True)))

    def at(self, heel: float) -> Sample:
        """At one heel."""
        if heel not in self._known:
            self._known[heel] = self.probe([float(heel)])[0]
        return self._known[heel]

    def keep(self, *samples: Sample) -> None:
        """The end of one search is often the start of the next."""
        for sample in samples:
            self._known.setdefault(sample.heel, sample)

    def along(self, start: float, stop: float) -> Iterator[Sample]:
        """Both ends, the whole degrees between them, and each side of every jump. Only what is read is worked out."""
        return chain.from_iterable(self._runs(start, stop))

    def area(self, start: float, stop: float) -> float:
        """The integral over radians; NaN if there is a gap in it."""
        low, high = sorted((start, stop))
        area, starts, stops = 0.0, [], []
        for number in _blocks_of(low, high):
            for left, right, whole in self._steps(number):
                if low <= left and right <= high:
                    area += whole
                elif left < high and low < right:
                    starts.append(max(left, low))
                    stops.append(min(right, high))
        area += integral(self._quantity, starts, stops) if starts else 0.0
        return area if start < stop else -area

    def between(self, heels: Floats) -> tuple[Floats, Floats]:
        """Values and slopes on the cubics through the samples."""
        values, slopes = np.array([self._cubic(heel) for heel in heels.tolist()]).T
        return values, slopes

    def _cubic(self, heel: float) -> tuple[float, float]:
        """The value and slope of the cubic through the samples to either side."""
        block = self._block(_block_of(heel))
        place = max(bisect_left(block, heel, key=_HEEL), 1)
        (left, start, first), (right, end, last) = block[place - 1], block[place]
        if heel in (left, right):
            return (start, first) if heel == left else (end, last)
        share, width = (heel - left) / (right - left), math.radians(right - left)
        chord = (end - start) / width
        square, cube = 3 * chord - 2 * first - last, first + last - 2 * chord
        value = start + width * share * (first + share * (square + share * cube))
        return value, first + share * (2 * square + 3 * share * cube)

    def rough_area(self, start: float, stop: float) -> float:
        """Under those cubics."""
        low, high = sorted((start, stop))
        area = self._rough_area_to(high) - self._rough_area_to(low)
        return area if start < stop else -area

    def _rough_area_to(self, heel: float) -> float:
        """From upright."""
        number = _block_of(heel)
        nearer = range(number) if number >= 0 else range(number + 1, 0)
        block, areas = self._block(number), self._rough_areas(number)
        place = bisect_right(block, heel, key=_HEEL) - 1 if number >= 0 else bisect_left(block, heel, key=_HEEL)
        area = areas[place] + _under_cubic(block[place], (heel, *self._cubic(heel)))
        return area + sum(self._rough_areas(one)[-1 if one >= 0 else 0] for one in nearer)

    def _rough_areas(self, number: int) -> list[float]:
        """To each sample of a block, from its end that is nearer to upright."""
        if number not in self._rough:
            way = 1 if number >= 0 else -1
            steps = starmap(_under_cubic, pairwise(self._block(number)[::way]))
            self._rough[number] = list(accumulate(steps, initial=0.0))[::way]
        return self._rough[number]

    def _runs(self, start: float, stop: float) -> Iterator[list[Sample]]:
        yield [self._on_block(start) or self.at(start)]
        low, high = sorted((start, stop))
        way = 1 if start < stop else -1
        for number in _blocks_of(low, high)[::way]:
            block = self._block(number)
            # Two blocks share a degree, and the first to be met gives it.
            first, last = bisect_right(block, low, key=_HEEL), bisect_left(block, high, key=_HEEL)
            run = block[max(first, 1) : last] if way > 0 else block[first : min(last, len(block) - 1)]
            if run and (run[0].heel - low <= _CROWDED or high - run[-1].heel <= _CROWDED):
                run = [one for one in run if one.heel % 1 or low + _CROWDED < one.heel < high - _CROWDED]
            yield run[::way]
        yield [self._on_block(stop) or self.at(stop)]

    def _on_block(self, heel: float) -> Sample | None:
        if heel % 1 or not heel:
            return None
        block = self._block(_block_of(heel))
        return block[bisect_left(block, heel, key=_HEEL)]

    def _block(self, number: int) -> list[Sample]:
        """By rising heel."""
        if number not in self._blocks:
            self._blocks[number] = self.probe(_heels_of(number, self._breaks))[:: 1 if number >= 0 else -1]
        return self._blocks[number]

    def _steps(self, number: int) -> list[tuple[float, float, float]]:
        """The two heels of each step in a block, and the area between them."""
        if number not in self._areas:
            rows, way = np.array(self._block(number)), 1 if number >= 0 else -1
            areas = way * self._shortcut(rows[::way, 0])[::way] if self._shortcut else np.full(len(rows) - 1, math.nan)
            if (wanted := np.isnan(areas)).any():
                areas[wanted] = _areas_between(self._quantity, rows[:-1][wanted], rows[1:][wanted])
            self._areas[number] = list(zip(rows[:-1, 0].tolist(), rows[1:, 0].tolist(), areas.tolist(), strict=True))
        return self._areas[number]


def sampled_heels(start: float, stop: float, breaks: Sequence[float]) -> Floats:
    """Those of `Samples.along`."""
    return np.array([sample.heel for sample in Samples(lambda heels: (heels, heels), breaks).along(start, stop)])


def integral(quantity: Quantity, starts: ArrayLike, stops: ArrayLike) -> float:
    """Over short spans of rising heel, in all."""
    return float(integrals(quantity, starts, stops).sum())


def integrals(quantity: Quantity, starts: ArrayLike, stops: ArrayLike) -> Floats:
    """Over each of some short spans."""
    rows = _rows(quantity, np.array([starts, np.add(starts, stops) / 2, stops]).T.ravel())
    return _areas_between(quantity, rows[::3], rows[2::3], rows[1::3])


def _under_cubic(start: tuple[float, float, float], stop: tuple[float, float, float]) -> float:
    """Through two samples."""
    (left, near, first), (right, far, last) = start, stop
    width = math.radians(right - left)
    return width * ((near + far) / 2 + width * (first - last) / 12)


def _block_of(heel: float) -> int:
    """The nearer to upright, of two that share it."""
    return math.ceil(heel / BLOCK) - 1 if heel > 0 else math.floor(heel / BLOCK)


def _blocks_of(low: float, high: float) -> range:
    return range(math.floor(low / BLOCK), math.ceil(high / BLOCK))


@lru_cache(maxsize=64)
def _heels_of(number: int, breaks: tuple[float, ...]) -> list[float]:
    """From upright outwards."""
    low, high = number * BLOCK, (number + 1) * BLOCK
    beside = (heel + aside for heel in breaks for aside in (-ANGLE_TOLERANCE, ANGLE_TOLERANCE))
    return sorted({*map(float, range(low, high + 1)), *(float(heel) for heel in beside if low < heel < high)}, key=abs)


def _rows(quantity: Quantity, heels: Floats) -> Floats:
    return np.array([heels, *quantity(heels)]).T


def _areas_between(quantity: Quantity, left: Floats, right: Floats, middle: Floats | None = None) -> Floats:
    """For each pair of rows of heel, value and slope. Each is halved until its halves agree with it."""
    areas, owners = np.zeros(len(left)), np.arange(len(left))
    while True:
        if middle is None:
            middle = _rows(quantity, (left[:, 0] + right[:, 0]) / 2)
        span, sides, bend = right[:, 0] - left[:, 0], left[:, 1] + right[:, 1], left[:, 2] - right[:, 2]
        width = np.radians(span)
        # Under the cubics through both halves, and the same less that under one cubic through the whole.
        halves = width * ((sides + 2 * middle[:, 1]) / 4 + width * bend / 48)
        gain = halves - width * (sides / 2 + width * bend / 12)
        rough = (np.abs(gain) > AREA_TOLERANCE) & (np.abs(span) > ANGLE_TOLERANCE)
        areas += np.bincount(owners, np.where(rough, 0.0, halves), len(areas))
        if not rough.any():
            return areas
        left, middle, right, owners = left[rough], middle[rough], right[rough], owners[rough].repeat(2)
        left, right, middle = np.hstack([left, middle]).reshape(-1, 3), np.hstack([middle, right]).reshape(-1, 3), None
