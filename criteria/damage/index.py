"""The attained index of one initial condition: regulation 7, summed over zones or sampled."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.breaching import Outcomes
from criteria.damage.extents import Damage, Height, damages, downward, opened
from criteria.damage.layout import Layout
from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.penetration import holed_at
from hullgeom.arrays import Floats
from hydro.floating.levers import SIGNS, Side
from hydro.flooding.arrangement import SAME_PLACE

_SLICES = 200  # Of the length, in finding which rooms a sampled breach opens.


class Contribution(NamedTuple):
    """One case. The two sides count alike, so it adds half of p v s to its partial index."""

    side: Side
    damage: Damage
    height: Height
    outcome: Outcome

    @property
    def attained(self) -> float:
        """Its p v s."""
        return self.damage.p * self.height.v * self.outcome.s


class Indexer:
    """Keeps what does not depend on KG, so that it can be tried again with another.

    With `joins_pieces`, a room in pieces is also tried as if they were one.
    """

    joins_pieces = False

    def __init__(self, layout: Layout, outcomes: Outcomes) -> None:
        self.layout, self.outcomes = layout, outcomes
        self._cases: dict[float, list[tuple[Side, Damage, Height]]] = {}

    def worst(self, wanted: Iterable[tuple[Undamaged, tuple[int, ...]]]) -> list[Outcome]:
        """Of each set of extents, in its initial condition."""
        if self.joins_pieces:
            wanted = ((ship, (*extents, *map(self.layout.floodable.joined, extents))) for ship, extents in wanted)
        return self.outcomes.worst(wanted)

    def contributions(self, initials: Sequence[tuple[Undamaged, float]]) -> list[list[Contribution]]:
        """For each initial condition with its draught, all in one parallel run."""
        cases = [self.cases_at(draft) for _, draft in initials]
        wanted = ((initial, case[2].extents) for (initial, _), its in zip(initials, cases, strict=True) for case in its)
        outcomes = iter(self.worst(wanted))
        return [[Contribution(*case, next(outcomes)) for case in its] for its in cases]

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
            holed = [holed_at(draft, layout.deepest, layout.levels, depths[side]).astype(np.float32) for side in SIGNS]
            reaches = np.searchsorted(layout.floors, draft + rises).tolist()
            for number, ((first, last, penetration), reach) in enumerate(zip(spans, reaches, strict=True)):
                # The sides in turn, so that neither gets more by chance.
                bands = opened(holed[number % 2][first : last + 1].min(axis=0), penetration)
                lowest = next((band for band, rooms in enumerate(bands) if rooms), 0)
                yield downward(bands[: max(reach, lowest + 1)])

        wanted = ((initial, its) for initial, draft in initials for its in extents(draft))
        return np.reshape([outcome.s for outcome in self.worst(wanted)], (len(initials), count))

    def cases_at(self, draft: float) -> list[tuple[Side, Damage, Height]]:
        """All that can happen at a draught."""
        if draft not in self._cases:
            layout = self.layout
            self._cases[draft] = [
                (side, damage, height)
                for side, depths in layout.depths.items()
                for holed in [holed_at(draft, layout.deepest, layout.levels, depths.mean)]
                for damage in damages(layout.breaches, layout.borders.tolist(), holed, layout.levels, draft)
                for height in damage.heights
            ]
        return self._cases[draft]


def partial_index(contributions: Iterable[Contribution]) -> float:
    """7.4: the mean of the two sides."""
    return sum(contribution.attained for contribution in contributions) / 2
