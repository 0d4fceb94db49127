"""The steps by which water spreads from a breach, through devices and boundaries: explanatory notes to 7-2.2."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from criteria.damage.cross_flooding import INSTANT, LONGEST, Device, Transfer
from criteria.damage.stages import UNEQUALISED, is_lost
from hullgeom.messages import tr
from hydro.flooding.floodings import Flooding, Residual
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Floodable, bits, mask_of

_PHASES = (1 / 3, 2 / 3)  # Of a stage's floodwater: the notes ask for two before the full one.
_ALL_BUT = 0.9  # With this share across, the phases that are left lie close between two that are judged.


class Step(NamedTuple):
    """A state that is yet to be judged. Each of `filling` is some rooms and their volume of water.

    Of one that `is_passing`, only the ship's rest is looked at.
    """

    name: str
    wet: int
    filling: tuple[tuple[int, float], ...] = ()
    is_final: bool = False
    is_passing: bool = False

    @property
    def rooms(self) -> int:
        """Those that are wet, or filling."""
        return self.wet | sum([rooms for rooms, _ in self.filling]) if self.filling else self.wet


class Spreader:
    """For one ship. `joined` are the rooms that water can pass to or from."""

    def __init__(self, floodable: Floodable, devices: Sequence[Device], *, with_phases: bool) -> None:
        self.floodable, self._with_phases = floodable, with_phases
        self.pairs = [way.rooms for ways in (floodable.boundaries, devices) for way in ways]
        self.joined = mask_of(room for pair in self.pairs for room in pair)
        self._walled = mask_of(room for boundary in floodable.boundaries for room in boundary.rooms)
        self._devices = [(device, mask_of(device.rooms)) for device in devices]

    def spread(
        self, wet: int, steps: list[Step], flooding: Callable[[Step], Flooding]
    ) -> Enquiry[tuple[int, float | None]]:
        """Add the stages by which water spreads: cross-flooding first, then each non-watertight boundary in turn."""
        elapsed = None
        inlets: dict[int, float] = {}
        # Only the breach itself may go unjudged before cross-flooding: example 2 of the notes.
        is_full_phase = bool(steps)
        while wet & self.joined:
            if devices := [device for device, pair in self._devices if (pair & wet).bit_count() == 1]:
                start = elapsed or 0.0
                crossed, time = yield from self._cross_flood(
                    wet, devices, steps, flooding, start, inlets, is_full_phase
                )
                if crossed:
                    wet, elapsed, is_full_phase = wet | crossed, time, False
                    continue
            if not (wet & self._walled and (beyond := (yield from self._cross_boundaries(wet, steps, flooding)))):
                break
            wet, is_full_phase = wet | beyond, True
        return wet, elapsed

    def _cross_boundaries(self, wet: int, steps: list[Step], flooding: Callable[[Step], Flooding]) -> Enquiry[int]:
        """The rooms behind the boundaries that the water stands against."""
        past = self.floodable.past_boundaries
        if not past(wet, ()):
            return 0
        (sides,) = yield [flooding(Step("", wet, is_passing=True))]
        if any(map(is_lost, sides)) or not (beyond := past(wet, [side.waterplane for side in sides])):
            return 0
        ((after, *_),) = yield [flooding(Step("", wet | beyond))]
        # A sill that comes out of the water as the ship rights leaves her short of equalised.
        cut_off = 0 if is_lost(after) else beyond & ~past(wet, [after.waterplane])
        name = tr("stage {}", 1 + sum(not step.filling for step in steps))
        steps.append(Step(name, wet, is_final=any(after.volume_in(room) > 0 for room in bits(cut_off))))
        steps += yield from self.phases(tr("after {}", name), wet, beyond, flooding)
        return beyond

    def phases(self, name: str, wet: int, rooms: int, flooding: Callable[[Step], Flooding]) -> Enquiry[list[Step]]:
        """Part-filled phases: a fixed volume under one surface."""
        if not self._with_phases:
            return []
        ((filled, *_),) = yield [flooding(Step(name, wet | rooms))]
        if is_lost(filled):
            return [Step(name, wet | rooms)]
        rooms &= filled.flooding.lost
        volume = sum(map(filled.volume_in, bits(rooms)))
        shares = _PHASES if volume > 0 else ()
        return [Step(tr("{}, {:.0%} in", name, share), wet, ((rooms, share * volume),)) for share in shares]

    def _cross_flood(
        self,
        wet: int,
        devices: list[Device],
        steps: list[Step],
        flooding: Callable[[Step], Flooding],
        start: float,
        inlets: dict[int, float],
        is_full_phase: bool,
    ) -> Enquiry[tuple[int, float]]:
        """The rooms that `devices` fill from `start` seconds after the breach, and when they are full.

        `inlets` has the effective area between the sea and each room that devices have filled, and gains these rooms.
        """
        ((before, *_),) = yield [flooding(Step("", wet, is_passing=True))]
        if is_lost(before):  # It must stay afloat for long enough to equalise.
            steps.append(Step(UNEQUALISED, wet, is_final=True))
            return 0, 0.0
        feeds: dict[int, list[Device]] = {}
        heads: dict[int, float] = {}  # The least of each room's devices.
        for device in devices:
            if (head := device.head(before.waterplane)) > 0:
                room = device.rooms[wet >> device.rooms[0] & 1]  # The dry one.
                feeds.setdefault(room, []).append(device)
                heads[room] = min(head, heads.get(room, head))
        rooms = mask_of(feeds)
        if not rooms:
            return 0, 0.0
        ((after, *_),) = yield [flooding(Step("", wet | rooms))]
        if is_lost(after):
            return rooms, start
        inlets |= _effective_areas(feeds, inlets)
        transfers = {room: self._transfer(room, inlets[room], head, after) for room, head in heads.items()}
        time = start + max(transfer.time for transfer in transfers.values())

        def at(seconds: float, name: str, is_final: bool = False) -> Step:
            seconds -= start
            done = mask_of(room for room, transfer in transfers.items() if transfer.time <= seconds)
            filling = tuple((1 << room, it.after(seconds)) for room, it in transfers.items() if it.time > seconds > 0)
            return Step(name, wet | done, filling, is_final)

        # A device that comes out of the water as the ship rights stops flowing, so she may be left short of equalised.
        if any(all(device.head(after.waterplane) <= 0 for device in its) for its in feeds.values()):
            steps.append(Step(tr("before cross-flooding, which stops early"), wet, is_final=True))
        elif is_full_phase or any(device.has_valve for its in feeds.values() for device in its):
            steps.append(Step(UNEQUALISED, wet))
        if time > INSTANT:
            first = max(start, INSTANT)
            all_but_over = all(it.after(first - start) >= _ALL_BUT * it.volume for it in transfers.values())
            moments = [first + share * (time - first) for share in ((0,) if all_but_over else (0, *_PHASES))]
            steps += [at(seconds, tr("cross-flooding, at {:.0f} s", seconds)) for seconds in moments]
        if time > LONGEST >= start:
            steps.append(at(LONGEST, tr("cross-flooding, at 10 min"), is_final=True))
        return rooms, time

    def _transfer(self, room: int, area: float, first: float, after: Residual) -> Transfer:
        # A room that fills to its top leaves the sea standing above it.
        last = -after.waterplane.highest(self.floodable.rooms[room].solid.vertices)
        return Transfer(after.volume_in(room), area, first, min(max(last, 0.0), first))


def _effective_areas(feeds: dict[int, list[Device]], inlets: dict[int, float]) -> dict[int, float]:
    """Between the sea and each room that is fed. In parallel the areas add, and in series the losses."""
    if not inlets:
        return {room: sum([device.effective_area for device in devices]) for room, devices in feeds.items()}
    links: defaultdict[tuple[int, int], float] = defaultdict(float)
    for room, devices in feeds.items():
        for device in devices:
            links[sum(device.rooms) - room, room] += device.effective_area
    areas = dict.fromkeys(feeds, 0.0)
    for (source, room), area in links.items():
        # All that leaves a room must first come in by its own inlet.
        leaving = sum(other for (its_source, _), other in links.items() if its_source == source)
        areas[room] += area / math.hypot(1, leaving / inlets.get(source, math.inf))
    return areas
