"""The transverse bulkheads that a damage leaves whole, found from the rooms that it can reach."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np

from criteria.damage.generated.standards import Bulkheads
from hullgeom.arrays import Bools
from hydro.compartments.room import Room
from hydro.flooding.arrangement import SAME_PLACE, distinct
from hydro.flooding.reach import Reach
from hydro.flooding.spaces import mask_of

_TANKS = ("liquid", "void", "cargo_liquid")
_NEAR = 3 * SAME_PLACE
_THICKEST = 0.1  # Metres: rooms that were meshed apart may have the thickness of a wall between them.
_LARGEST_SIDE_TANK = 0.3  # Of the ship's breadth times her depth, in mean section.
_PEAK = 0.15  # Of the hull's length: the longest after peak tank.


class Heights(NamedTuple):
    """The z of the keel line, of the summer waterline, and of the deck."""

    keel: float
    waterline: float
    deck: float


class Bulkhead(NamedTuple):
    """It lies from `aft` to `fore`, which differ if it has a step. The rooms `abaft` and `before` end at it."""

    aft: float
    fore: float
    abaft: int
    before: int


class Subdivision:
    """Of the part of a ship that damage from one side, or from below, can reach."""

    def __init__(self, rooms: Sequence[Room], reach: Reach, heights: Heights, rule: Bulkheads) -> None:
        self._rule = rule
        bounds = np.array([room.solid.bounds if len(room.solid.faces) else np.full((2, 3), np.nan) for room in rooms])
        (self._afts, starboard, floors), (self._fores, port, tops) = bounds.transpose(1, 2, 0)
        self._starts, self._ends = reach.spans.T
        self._is_under_deck = floors < heights.deck - _NEAR
        self._is_tall = (floors < heights.waterline) & (tops > heights.waterline)
        is_tank = np.array([room.use in _TANKS for room in rooms])
        breadth, middle = np.nanmax(port) - np.nanmin(starboard), (np.nanmax(port) + np.nanmin(starboard)) / 2
        sections = np.array([room.volume for room in rooms]) / (self._fores - self._afts)
        is_slim = sections <= _LARGEST_SIDE_TANK * breadth * (heights.deck - heights.keel)
        is_to_one_side = (starboard > middle - _THICKEST) | (port < middle + _THICKEST)
        self._is_bottom_tank = is_tank & (tops <= (heights.keel + heights.waterline) / 2)
        self._is_side_tank = is_tank & is_slim & is_to_one_side & reach.outermost
        self._is_outer_tank = self._is_bottom_tank | self._is_side_tank
        is_wetted = floors < heights.waterline
        stern, bow = self._afts[is_wetted].min(initial=np.inf), np.nanmax(self._fores)
        is_aftmost = is_wetted & (self._afts <= stern + _NEAR) & (self._fores <= stern + _PEAK * (bow - stern))
        self._is_after_peak = is_tank & is_aftmost & ~self._is_bottom_tank

    def main_bulkheads(self) -> list[Bulkhead]:
        """From aft. Of two readings of one, that which fewer rooms pass is taken, and then the shorter step."""
        found: list[Bulkhead] = []
        for _, _, bulkhead in sorted(self._readings()):
            if all(bulkhead.aft > other.fore + _NEAR or bulkhead.fore < other.aft - _NEAR for other in found):
                found.append(bulkhead)
        return sorted(found)

    def tank_bulkheads(self) -> list[Bulkhead]:
        """MARPOL I/28.2.5: those between side or double-bottom tanks that are long enough, and are part of no step."""
        is_spared = self._is_outer_tank & (self._fores - self._afts >= self._rule.spacing - SAME_PLACE)
        is_main = self._is_tall & ~self._is_side_tank
        for x in distinct(self._fores[is_main]).tolist():
            if (np.abs(self._afts[is_main] - x) <= _THICKEST).any():
                is_spared &= ~self._passes(x - self._rule.step, x + self._rule.step)
        found = []
        for x in distinct(self._fores[is_spared]).tolist():
            abaft, before = (is_spared & (np.abs(ends - x) <= _THICKEST) for ends in (self._fores, self._afts))
            if before.any():
                found.append(Bulkhead(x, x, _mask(abaft), _mask(before)))
        # Two that one damage can reach are one bulkhead with a step.
        step, spacing = self._rule.step + SAME_PLACE, self._rule.spacing - SAME_PLACE
        return [one for one in found if not any(step < abs(one.aft - other.aft) < spacing for other in found)]

    def reaching_past(self, aft: float, fore: float) -> int:
        """The rooms that reach further than a step abaft one place, or before another."""
        return _mask((self._afts < aft - self._rule.step) | (self._fores > fore + self._rule.step))

    def _passes(self, aft: float, fore: float) -> Bools:
        return (self._starts < aft - _NEAR) & (self._ends > fore + _NEAR)

    def _readings(self) -> Iterator[tuple[int, float, Bulkhead]]:
        """Each with the number of rooms that pass it, and the length of its step."""
        is_met = np.isfinite(self._starts) & self._is_under_deck
        peak_ends = self._ends[self._is_after_peak & is_met]
        for start, end in product(distinct(self._starts[is_met]).tolist(), distinct(self._ends[is_met]).tolist()):
            if end - start < -_THICKEST:
                continue
            is_long = end - start > self._rule.step + SAME_PLACE
            if is_long and not (len(peak_ends) and np.abs(peak_ends - end).min() <= _NEAR):
                continue
            aft, fore = sorted((start, end))
            abaft = (self._afts < aft - _NEAR) & (self._ends >= aft - _NEAR) & (self._ends <= fore + _NEAR)
            before = (self._fores > fore + _NEAR) & (self._starts >= aft - _NEAR) & (self._starts <= fore + _NEAR)
            through = self._passes(aft, fore) & self._is_under_deck
            # The step at the top of the after peak tank is none, however long it is.
            if is_long and (abaft & ~self._is_after_peak & (self._ends > aft + self._rule.step + SAME_PLACE)).any():
                continue
            if abaft.any() and before.any() and (not through.any() or self._stands(aft, fore, abaft | before, through)):
                yield int(through.sum()), fore - aft, Bulkhead(aft, fore, _mask(abaft), _mask(before))

    def _stands(self, aft: float, fore: float, parted: Bools, through: Bools) -> bool:
        """Whether it is a main bulkhead although some rooms pass it, as a double bottom may."""
        rule = self._rule
        if (through & ~(self._is_outer_tank if rule.past_tanks else self._is_bottom_tank)).any():
            return False
        is_main = self._is_tall if rule.of_wings else self._is_tall & ~self._is_side_tank
        for ends in (self._afts, self._fores):
            if not (is_main & (ends >= aft - _THICKEST) & (ends <= fore + _THICKEST)).any():
                return False
        # A tank that passes it, and ends part of the way along one of the rooms that it parts, makes a step in it.
        ends = np.concatenate([self._afts[through], self._fores[through]])[:, None]
        inside = (ends > self._afts[parted] + rule.step) & (ends < self._fores[parted] - rule.step)
        return rule.past_tanks or not inside.any()


def _mask(flags: Bools) -> int:
    return mask_of(np.flatnonzero(flags).tolist())
