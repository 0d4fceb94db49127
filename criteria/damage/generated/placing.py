"""The stretches of a ship's length within which a damage may lie."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.generated.bulkheads import Bulkhead
from criteria.damage.generated.standards import Where
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.sliding import Stretch

_AT = 0.1  # Metres.


class MachinerySpace(NamedTuple):
    """Its `rooms` lie from `aft` to `fore`."""

    rooms: int
    aft: float
    fore: float

    def bounds_among(self, bulkheads: Sequence[Bulkhead]) -> list[Bulkhead]:
        """Its after bulkhead and its forward one, of those that are there."""
        outer = [one for one in bulkheads if not (one.abaft & self.rooms and one.before & self.rooms)]
        after = [one for one in outer if one.before & self.rooms or _is_at(one, self.aft)]
        forward = [one for one in outer if one.abaft & self.rooms or _is_at(one, self.fore)]
        return sorted({*after[:1], *forward[-1:]})


def _is_at(bulkhead: Bulkhead, x: float) -> bool:
    return bulkhead.aft - _AT <= x <= bulkhead.fore + _AT


def stretches(
    where: Where, bulkheads: Sequence[Bulkhead], spacing: float, machinery: Sequence[Bulkhead]
) -> list[Stretch]:
    """`machinery` are those of the `bulkheads` that bound a machinery space, and that the standard spares for that."""
    if where == "anywhere":
        return [Stretch()]
    if where == "spares_machinery":
        bulkheads, spacing = machinery, 0.0
    ends = [Bulkhead(-np.inf, -np.inf, 0, 0), *bulkheads, Bulkhead(np.inf, np.inf, 0, 0)]
    runs = _compartments(ends, spacing)
    if where == "two_compartments":
        runs |= {(aft, fore) for aft, one in runs for other, fore in runs if one == other}
        # Its bulkheads are spared however near they are to the next.
        runs = {(aft, fore) for aft, fore in runs if not set(machinery) & set(ends[aft + 1 : fore])}
    widest = [
        run for run in runs if not any(other != run and other[0] <= run[0] and run[1] <= other[1] for other in runs)
    ]
    return [
        Stretch(ends[aft].aft, ends[fore].fore, ends[aft].abaft | ends[fore].before) for aft, fore in sorted(widest)
    ]


def _compartments(ends: Sequence[Bulkhead], spacing: float) -> set[tuple[int, int]]:
    """The numbers of the two ends of each. One that is too short is joined to either neighbour in turn.

    So a damage that starts at one bulkhead breaches all that it then reaches. The peaks are never too short.
    """
    least = spacing - SAME_PLACE
    return {
        (aft, fore)
        for aft in range(len(ends))
        for fore in range(aft + 1, len(ends))
        if fore == aft + 1 or min(ends[fore - 1].aft - ends[aft].fore, ends[fore].aft - ends[aft + 1].fore) < least
    }
