"""A ship's rooms as a collision sees them."""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise

import numpy as np

from criteria.damage.penetration import Depths, depths, holed_at
from criteria.damage.probability import HIGHEST_ABOVE_WATER, Breaches
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.floating.levers import SIGNS, Side
from hydro.flooding.arrangement import SAME_PLACE, Waterline, distinct, walls
from hydro.flooding.pieces import Pieces, pieces
from hydro.flooding.spaces import Floodable

MOST_ZONES = 200


class Layout:
    """`borders` are the ends of the zones, at every transverse bulkhead unless given; `levels` are the decks.

    A breach meets a pipe as it does a room, so any stows and the pipes that count follow the rooms: `count` in all.
    """

    def __init__(
        self,
        floodable: Floodable,
        breaches: Breaches,
        deepest: float,
        *,
        zones: Sequence[float] | None = None,
        extra_levels: Sequence[float] = (),
    ) -> None:
        self.floodable, self.breaches, self.deepest = floodable, breaches, deepest
        self._solids = [room.solid for room in floodable.rooms]
        self.bulkheads, decks = walls(floodable.vessel.hull.solid, self._solids[: floodable.named] or self._solids)
        self._solids += [stow.exposed for stow in floodable.stows]
        self._solids += [pipe.plan.solid for pipe in floodable.pipes if not pipe.plan.is_waived]
        self.count = len(self._solids)
        aft, fore = breaches.terminals
        inner = distinct(self.bulkheads if zones is None else np.array(zones, dtype=np.float64))
        self.borders: Floats = np.concatenate(
            [[aft], inner[(inner > aft + 3 * SAME_PLACE) & (inner < fore - 3 * SAME_PLACE)], [fore]]
        )
        self.borders = self.borders[np.diff(self.borders, prepend=-np.inf) > 3 * SAME_PLACE]
        if (count := len(self.borders) - 1) > MOST_ZONES:
            raise InputError(tr("subdivision: there are {} zones, and the limit is {}; give zones", count, MOST_ZONES))
        under_stows = [stow.deck for stow in floodable.stows]
        self.levels = distinct(np.array([*decks, *under_stows, *extra_levels, deepest + HIGHEST_ABOVE_WATER]))
        self.floors: list[float] = [-np.inf, *self.levels.tolist()]
        # The number of bands that a breach can open.
        self.reach = sum(floor < deepest + HIGHEST_ABOVE_WATER - SAME_PLACE for floor in self.floors)

    @cached_property
    def pieces(self) -> Pieces:
        """Of each room in each zone and band."""
        return pieces(self._solids, self.borders, self.levels)

    @cached_property
    def depths(self) -> dict[Side, Depths]:
        """By zone, room and band."""
        return self._depths(self.pieces, self.borders)

    def holed_at(self, draft: float, reached: Floats) -> Floats:
        """A table of depths as it stands at one draught. The shell is no barrier before a room.

        A stow is lost with the first room of its zone, however far inboard it stands.
        """
        rooms, stows, pipes = np.split(reached, [len(self.floodable.rooms), self.floodable.first_pipe], axis=1)
        rooms = holed_at(draft, self.deepest, self.levels, rooms)
        stows = np.where(np.isfinite(stows), np.minimum(stows, rooms.min(axis=(1, 2), keepdims=True)), np.inf)
        return np.concatenate([rooms, stows, pipes], axis=1)

    def sliced(self, longest: float) -> tuple[Floats, dict[Side, Floats]]:
        """Borders no further apart than `longest`, with one at every bulkhead, and the true depths between them."""
        aft, fore = self.breaches.terminals
        ends = distinct(np.array([aft, fore, *self.bulkheads[(self.bulkheads > aft) & (self.bulkheads < fore)]]))
        cuts = [np.linspace(a, b, 1 + int(np.ceil((b - a) / longest)))[:-1] for a, b in pairwise(ends)]
        borders = np.append(np.concatenate(cuts), fore)
        found = self._depths(pieces(self._solids, borders, self.levels), borders)
        return borders, {side: its.least for side, its in found.items()}

    def _depths(self, parts: Pieces, borders: Floats) -> dict[Side, Depths]:
        hull, shape = self.floodable.vessel.hull.solid, (len(borders) - 1, len(self._solids), len(self.floors))
        half = self.breaches.breadth / 2
        return {
            side: depths(parts, shape, borders, Waterline(hull, self.deepest, -sign), -sign, half, self.reach)
            for side, sign in SIGNS.items()
        }
