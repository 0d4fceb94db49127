"""What one index leaves to the next, for a ship of which only some rooms have changed.

An outcome is taken over only if everything that it can depend on is the same: the hull, the rules, the initial
condition, every opening to the sea, and each room that water could reach, with all the ways into it.
That of a breach which reaches a pipe or a stow is never taken over.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from criteria.damage.outcome import Outcome, Undamaged
from criteria.damage.survival import Assessor
from hullgeom.solid import Solid
from hydro.flooding.spaces import mask_of, spread

Known = dict[int, Outcome]  # By the rooms breached.


@dataclass(frozen=True, eq=False)
class Remembered:
    """`ship` and each of `rooms` equal another's only if they are the same in all that bears on s."""

    ship: tuple[Any, ...]
    rooms: list[tuple[Any, ...]]
    ways: list[tuple[int, int]]  # The pairs of rooms that water might pass between.
    from_outside: int  # The rooms that it might enter by an opening, whatever is breached.
    outcomes: dict[Undamaged, Known] = field(default_factory=dict)

    @classmethod
    def of(cls, assessor: Assessor) -> Remembered:
        """With no outcomes yet."""
        floodable = assessor.floodable
        openings = [
            (tuple(floodable.sides_of(one)), one.kind, one.progressive, one.points.tobytes())
            for one in floodable.openings
        ]
        links: list[tuple[Any, ...]] = [its for its in openings if len(its[0]) == 2]
        links += [(one.rooms, "boundary", one.opening is None) for one in floodable.boundaries]
        links += [(one.rooms, one.area, one.k, one.has_valve, one.points.tobytes()) for one in assessor.devices]
        outer = [its for its in openings if len(its[0]) != 2]
        rooms = [
            (_shape(room.solid), room.use, [link for link in links if number in link[0]])
            for number, room in enumerate(floodable.rooms)
        ]
        hulls = _shape(floodable.vessel.hull.solid), floodable.vessel.bare_hull.bounds.tobytes()
        stows = [_shape(stow.solid) for stow in floodable.stows]
        entered = mask_of(room for sides, _, is_progressive, _ in outer if is_progressive for room in sides)
        return cls((hulls, stows, assessor.standard, outer, len(rooms)), rooms, [link[0] for link in links], entered)

    def kept_by(self, now: Remembered, ship: Undamaged) -> Known:
        """Those that hold for `now`. A ship with no room changed has none, so that to ask twice is to solve twice."""
        same = [one for one in self.outcomes if _without_rooms(one) == _without_rooms(ship)]
        if self.ship != now.ship or not same:
            return {}
        before = zip(self.rooms, same[0].intact.permeabilities, strict=True)
        after = zip(now.rooms, ship.intact.permeabilities, strict=True)
        changed = mask_of(number for number, (one, other) in enumerate(zip(before, after, strict=True)) if one != other)
        touched = spread(changed, [*self.ways, *now.ways])
        if not changed or touched & now.from_outside:
            return {}
        touched |= -1 << len(self.rooms)
        return {breached: its for breached, its in self.outcomes[same[0]].items() if not breached & touched}


def _shape(solid: Solid) -> tuple[bytes, bytes]:
    return solid.vertices.tobytes(), solid.faces.tobytes()


def _without_rooms(ship: Undamaged) -> tuple[Any, ...]:
    return ship.heeling_lever, vars(ship.intact) | {"permeabilities": (), "displacement": ship.intact.displacement}
