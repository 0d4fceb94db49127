"""The attained index of one initial condition: regulation 7, summed over zones or sampled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, partial
from itertools import chain, islice, repeat

import numpy as np

from criteria.damage.breaching import Outcomes
from criteria.damage.extents import Damage, Damages, downward, opened
from criteria.damage.layout import Layout
from criteria.damage.outcome import Outcome, Undamaged
from hullgeom.arrays import Floats
from hydro.floating.levers import SIGNS, Side
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.piping import ways_of
from hydro.parallel import collector_paused

_SLICES = 200  # Of the length, in finding which rooms a sampled breach opens.


class Cases:
    """All that can happen at one draught: a case to each height of each damage, the starboard ones first.

    Each array has an entry to each case. `extents` has each set of them once, and `extents_of` are places in that.
    """

    def __init__(self, starboard: list[Damage], port: list[Damage]) -> None:
        damages = starboard + port
        heights = [height for damage in damages for height in damage.heights]
        counts = np.array([len(damage.heights) for damage in damages])
        self.to_starboard = int(counts[: len(starboard)].sum())  # How many cases are.
        self.first_zone = np.repeat([damage.first_zone for damage in damages], counts)
        self.last_zone = np.repeat([damage.last_zone for damage in damages], counts)
        self.penetration = np.repeat([damage.penetration for damage in damages], counts)
        self.p = np.repeat([damage.p for damage in damages], counts)
        self.r = np.repeat([damage.r for damage in damages], counts)
        self.top, self.v = np.array([height.top for height in heights]), np.array([height.v for height in heights])
        places: dict[tuple[int, ...], int] = {}
        self.extents_of = np.array([places.setdefault(height.extents, len(places)) for height in heights])
        self.extents = list(places)


class Contributions:
    """The `cases` of one initial condition, with an outcome to each of their `extents`, and an `s` to each case."""

    def __init__(self, cases: Cases, outcomes: list[Outcome]) -> None:
        self.cases, self.outcomes = cases, outcomes
        self.s = np.array([outcome.s for outcome in outcomes], dtype=np.float64)[cases.extents_of]

    @property
    def attained(self) -> float:
        """7.4: the sum of p v s, as the mean of the two sides."""
        return float(sum((self.cases.p * self.cases.v * self.s).tolist()) / 2)

    @property
    def sum_of_p(self) -> float:
        """What it would be if all were survived."""
        return float(sum((self.cases.p * self.cases.v).tolist()) / 2)


class Indexer:
    """Keeps what does not depend on KG, so that it can be tried again with another.

    With `joins_pieces`, a room in pieces is also tried as if they were one.
    """

    joins_pieces = False

    def __init__(self, layout: Layout, outcomes: Outcomes, drafts: Sequence[float]) -> None:
        self.layout, self.outcomes, self._drafts = layout, outcomes, drafts

    def worst(self, wanted: Iterable[tuple[Undamaged, tuple[int, ...]]]) -> list[Outcome]:
        """Of each set of extents, in its initial condition."""
        if self.joins_pieces:
            wanted = ((ship, (*extents, *map(self.layout.floodable.joined, extents))) for ship, extents in wanted)
        if self.layout.count > self.layout.floodable.first_pipe:
            ways = cache(partial(ways_of, self.layout.floodable))
            every_way = cache(lambda extents: tuple(dict.fromkeys(chain(*map(ways, extents)))))
            wanted = ((ship, every_way(extents)) for ship, extents in wanted)
        return self.outcomes.worst(wanted)

    def contributions(self, initials: Sequence[tuple[Undamaged, float]]) -> list[Contributions]:
        """For each initial condition with its draught, all in one parallel run."""
        cases = [self.cases_at(draft) for _, draft in initials]
        wanted = (zip(repeat(initial), its.extents) for (initial, _), its in zip(initials, cases, strict=True))
        outcomes = iter(self.worst(chain(*wanted)))
        return [Contributions(its, list(islice(outcomes, len(its.extents)))) for its in cases]

    def sampled(self, initials: Sequence[tuple[Undamaged, float]], count: int, seed: int) -> Floats:
        """The s of `count` random breaches, a row to each initial condition.

        No zone, plane or formula for p is used: each breach follows the waterline, and opens what it meets.
        """
        layout, random = self.layout, np.random.default_rng(seed)
        borders, depths = layout.sliced(layout.breaches.length / _SLICES)
        aft, fore, penetrations, rises = layout.breaches.sample(random, count)
        firsts, lasts = (np.clip(np.searchsorted(borders, x) - 1, 0, len(borders) - 2).tolist() for x in (aft, fore))
        spans = list(zip(firsts, lasts, np.maximum(penetrations, SAME_PLACE).tolist(), strict=True))

        def extents(draft: float) -> Iterator[tuple[int, ...]]:
            holed = [layout.holed_at(draft, depths[side]).astype(np.float32) for side in SIGNS]
            reaches = np.searchsorted(layout.floors, draft + rises).tolist()
            for number, ((first, last, penetration), reach) in enumerate(zip(spans, reaches, strict=True)):
                # The sides in turn, so that neither gets more by chance.
                bands = opened(holed[number % 2][first : last + 1].min(axis=0), penetration)
                lowest = next((band for band, rooms in enumerate(bands) if rooms), 0)
                yield downward(bands[: max(reach, lowest + 1)])

        wanted = ((initial, its) for initial, draft in initials for its in extents(draft))
        return np.reshape([outcome.s for outcome in self.worst(wanted)], (len(initials), count))

    def cases_at(self, draft: float) -> Cases:
        """All that can happen at one of the `drafts`."""
        return self._cases[draft]

    @cached_property
    @collector_paused()
    def _cases(self) -> dict[float, Cases]:
        layout = self.layout
        damages = Damages(layout.breaches, layout.borders.tolist(), layout.levels, layout.count)

        def holed(draft: float, side: Side) -> Floats:
            return layout.holed_at(draft, layout.depths[side].mean)

        return {
            draft: Cases(*damages.at(draft, holed(draft, "starboard"), holed(draft, "port"))) for draft in self._drafts
        }
