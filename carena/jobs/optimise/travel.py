"""How far each wall can go within its limits, and the places that are tried on the way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.walls import AXES, Wall, frame_at
from carena.ship.errors import Errors
from criteria.damage.collision import CollisionBulkhead
from hullgeom.errors import InputError
from hullgeom.messages import capitalised, tr
from hydro.compartments.flats import Flat, flats_of
from hydro.flooding.arrangement import SAME_PLACE, distinct

STEP = 0.01  # Metres between the places that are tried, without frames.
_LEAST_GAP = 0.6  # Metres between two walls of a room, unless they are nearer already: a manhole's width.
_LEAST_PASSAGE = 2.0  # Likewise across a neck in a room: water is taken to pass that at once, however narrow it is.
_MOST_PLACES = 100_000
_ROUNDING = 1e-7


class End(NamedTuple):
    """One end of a gap: the wall of that number times `sign`; or, where that is 0, a fixed `place`."""

    wall: int
    sign: int
    place: float

    def at(self, places: Sequence[float]) -> float:
        """With the walls at some places."""
        return self.sign * places[self.wall] if self.sign else self.place


class Gap(NamedTuple):
    """It must not close up. `cause` names what it is in, and `is_whole` says that a room has no more than this."""

    low: End
    high: End
    cause: str
    is_whole: bool = False
    wanted: float = _LEAST_GAP

    @property
    def least(self) -> float:
        """In metres."""
        return max(min(self.high.place - self.low.place, self.wanted), 0.0)


class Travel:
    """`places` has those that each wall may take. `notes` say why some fall short of its limits."""

    def __init__(self, mover: Mover, collision: CollisionBulkhead, *, snap: bool) -> None:
        self._ship, self._walls, self._snap = mover.ship, mover.walls, snap
        if snap and self._ship.file.frames is None:
            raise InputError(tr("walls can snap to frames only if the ship file has [frames]"))
        self._collision = collision
        self.notes: list[str] = []
        self._gaps = list(dict.fromkeys([*self._in_rooms(), *self._to_outlines(mover)]))
        errors = Errors()
        self.places = errors.each(self._places, range(len(self._walls)))
        errors.raise_any()
        self._shared = [gap for gap in self._gaps if gap.low.sign and gap.high.sign]

    def crowding(self, places: Sequence[float]) -> float:
        """By how many metres in all the moving walls come too near each other."""
        lacks = (gap.least - gap.high.at(places) + gap.low.at(places) for gap in self._shared)
        return sum(lack for lack in lacks if lack > _ROUNDING)

    def alone(self, number: int) -> Iterator[list[float]]:
        """The layouts with one wall as far each way as it can go, and the others where they are."""
        homes = [wall.at for wall in self._walls]
        for way in (1, -1):
            beyond = (place for place in self.places[number][::-way] if way * (place - homes[number]) > 0)
            layouts = ([*homes[:number], place, *homes[number + 1 :]] for place in beyond)
            if layout := next((one for one in layouts if not self.crowding(one)), None):
                yield layout

    def _end(self, axis: int, place: float) -> End:
        signs = ((n, wall.sign_at(place)) for n, wall in enumerate(self._walls) if wall.axis == axis)
        return End(*next((pair for pair in signs if pair[1]), (0, 0)), place)

    def _in_rooms(self) -> Iterator[Gap]:
        """Between each side of a room and the next, so that no walls cross and no duct or recess closes."""
        bounded = {(face.room, wall.axis): None for wall in self._walls for face in wall.faces}
        for room, axis in bounded:
            flats, name = flats_of(room.solid, self._ship.hull.solid, axis), tr('the room "{}"', room.name)
            places = distinct(np.array([*(flat.place for flat in flats), *room.solid.bounds[:, axis]]))
            ends = [self._end(axis, place) for place in places.tolist()]
            for low, high in pairwise(ends):
                is_neck = len(ends) > 2 and _looks(flats, low.place, 1) and _looks(flats, high.place, -1)
                yield Gap(low, high, name, wanted=_LEAST_PASSAGE if is_neck else _LEAST_GAP)
            yield Gap(ends[0], ends[-1], name, is_whole=True)

    def _to_outlines(self, mover: Mover) -> Iterator[Gap]:
        for fitting, tie in mover.obstacles:
            axis, side = self._walls[tie.wall].axis, tie.face.flat.side
            wall = End(tie.wall, tie.face.sign, tie.face.flat.place)
            edge = End(0, 0, side * float((side * fitting.points[:, axis]).min()))
            yield Gap(wall, edge, fitting.name) if side > 0 else Gap(edge, wall, fitting.name)

    def _places(self, number: int) -> list[float]:
        wall = self._walls[number]
        ends, causes = {-1: wall.low, 1: wall.high}, {}
        for way, limit, cause in self._stops(number):
            if way * (ends[way] - limit) > _ROUNDING:
                ends[way], causes[way] = limit, cause
        low, high = min(ends[-1], wall.at), max(ends[1], wall.at)
        for way, cause in causes.items():
            stop = high if way > 0 else low
            self.notes.append(capitalised(tr("{} can go only to {:.3f}, because of {}.", wall.name, stop, cause)))
        places = self._frames(wall, low, high) if self._snap and not wall.axis else _steps(wall.at, low, high)
        if not any(abs(place - wall.at) > SAME_PLACE for place in places):
            cause = next(iter(causes.values()), tr("its limits"))
            raise InputError(tr("{} has no other place to go to, because of {}", wall.name, cause))
        return places

    def _stops(self, number: int) -> Iterator[tuple[int, float, str]]:
        """The way in which something fixed stops a wall, where it does, and what it is."""
        wall, collision = self._walls[number], self._collision
        if wall.axis == 0 and wall.sign_at(collision.x):  # If it is too far aft already, it goes no further.
            cause = tr("regulation 12, on the collision bulkhead")
            yield from ((-1, min(collision.aft_limit, wall.at), cause), (1, collision.fore_limit, cause))
        for gap in self._gaps:
            for own, other, outward in ((gap.low, gap.high, 1), (gap.high, gap.low, -1)):
                if not own.sign or own.wall != number or (other.sign and other.wall != number):
                    continue
                # A wall and its own mirror image meet on the centreline.
                far, least = (0.0, gap.least / 2) if other.sign else (other.place, gap.least)
                way, limit = outward * own.sign, wall.high if outward * own.sign > 0 else wall.low
                if gap.is_whole and way * (limit - own.sign * far) >= 0:
                    words = tr("{} cannot go to {} = {:g}", wall.name, AXES[wall.axis], limit)
                    raise InputError(
                        tr("{}: {} ends at {:g}, and would vanish", words, gap.cause, own.sign * far + 0.0)
                    )
                cause = tr("a side of {} at {:g}", gap.cause, own.sign * other.place)
                yield way, own.sign * (far - outward * least), cause

    def _frames(self, wall: Wall, low: float, high: float) -> list[float]:
        frames = self._ship.file.frames
        assert frames is not None
        if frames.positions:
            low, high = max(low, frames.positions[0][1]), min(high, frames.positions[-1][1])
        if low > high:
            return []
        first, last = math.ceil(frame_at(frames, low) - _ROUNDING), math.floor(frame_at(frames, high) + _ROUNDING)
        if last - first > _MOST_PLACES:
            raise InputError(tr("{} has more than {:,} frames within its limits", wall.name, _MOST_PLACES))
        places = map(frames.x_of, range(first, last + 1))
        return [wall.at if abs(place - wall.at) <= SAME_PLACE else place for place in places]


def _looks(flats: Sequence[Flat], place: float, side: int) -> bool:
    return any(flat.side == side and abs(flat.place - place) <= SAME_PLACE for flat in flats)


def _steps(at: float, low: float, high: float) -> list[float]:
    first, last = math.ceil(low / STEP - _ROUNDING), math.floor(high / STEP + _ROUNDING)
    steps = (round(step * STEP, 9) for step in range(first, last + 1, 1 + (last - first) // _MOST_PLACES))
    return sorted([at, *(place for place in steps if abs(place - at) > 3 * SAME_PLACE)])
