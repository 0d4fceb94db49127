"""The stretches of a ship's length within which a damage may lie."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.generated.bulkheads import Bulkhead, Subdivision
from criteria.damage.generated.standards import Demand
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.sliding import Stretch

_AT = 0.1  # Metres.


class MachinerySpace(NamedTuple):
    """Its `rooms` lie from `aft` to `fore`."""

    rooms: int
    aft: float
    fore: float

    def bounds_among(self, bulkheads: Sequence[Bulkhead]) -> tuple[Bulkhead | None, Bulkhead | None]:
        """Its after bulkhead and its forward one, if they are there."""
        outer = [one for one in bulkheads if not (one.abaft & self.rooms and one.before & self.rooms)]
        after = (one for one in outer if one.before & self.rooms or _is_at(one, self.aft))
        forward = (one for one in reversed(outer) if one.abaft & self.rooms or _is_at(one, self.fore))
        return next(after, None), next(forward, None)


class Placing(NamedTuple):
    """Where damage from one side, or from below, may lie. It leaves the bulkheads `whole`.

    No damage opens rooms on both sides of a bulkhead in `barred`. One that opens an `excused` room is only reported,
    unless it also opens one that is `unexcused`.
    """

    stretches: Sequence[Stretch] = (Stretch(),)
    whole: Sequence[Bulkhead] = ()
    barred: Sequence[Bulkhead] = ()
    excused: int = 0
    unexcused: int = 0
    bars_only_excused: bool = False

    def allows(self, rooms: int) -> bool:
        """Whether a damage within one of the stretches may open some rooms."""
        if self.bars_only_excused and not rooms & self.excused:
            return True
        return not any(rooms & one.abaft and rooms & one.before for one in self.barred)

    def requires(self, rooms: int) -> bool:
        """Whether their flooding must be survived."""
        return not rooms & self.excused or bool(rooms & self.unexcused)


def placing_of(demand: Demand, subdivision: Subdivision, machinery: MachinerySpace | None) -> Placing:
    """`machinery` is given only if the standard is milder for it."""
    main = subdivision.main_bulkheads()
    after, forward = machinery.bounds_among(main) if machinery else (None, None)
    its_own = sorted({one for one in (after, forward) if one})
    excused = machinery.rooms if machinery and demand.excused else 0
    if demand.where == "anywhere":  # What is excused is reported only within its own bulkheads.
        return Placing(barred=its_own, excused=excused, bars_only_excused=True)
    if demand.where == "spares_machinery":
        return Placing(_stretches(its_own, 0.0), its_own)
    # Where a bulkhead of the machinery space does not count, damage to the next compartment floods that space too.
    aft, fore = (machinery.aft, machinery.fore) if machinery else (-np.inf, np.inf)
    unexcused = subdivision.reaching_past(-np.inf if after else aft, np.inf if forward else fore)
    # So it does where the next compartment is too short for both its bulkheads to count.
    unexcused |= (after.abaft if after else 0) | (forward.before if forward else 0)
    stretches = _stretches(main, demand.bulkheads.spacing, its_own if demand.where == "two_compartments" else None)
    return Placing(
        stretches, main, subdivision.tank_bulkheads() if demand.bulkheads.of_tanks else (), excused, unexcused
    )


def _is_at(bulkhead: Bulkhead, x: float) -> bool:
    return bulkhead.aft - _AT <= x <= bulkhead.fore + _AT


def _stretches(
    bulkheads: Sequence[Bulkhead], spacing: float, spared: Sequence[Bulkhead] | None = None
) -> list[Stretch]:
    """Each compartment; or, given the bulkheads that are `spared` even so, each two together."""
    ends = [Bulkhead(-np.inf, -np.inf, 0, 0), *bulkheads, Bulkhead(np.inf, np.inf, 0, 0)]
    runs = _compartments(ends, spacing)
    if spared is not None:
        runs |= {(aft, fore) for aft, one in runs for other, fore in runs if one == other}
        runs = {(aft, fore) for aft, fore in runs if not set(spared) & set(ends[aft + 1 : fore])}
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
