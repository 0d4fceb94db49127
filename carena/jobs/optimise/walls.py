"""The walls that may move, from what the user wrote to the rooms that they bound."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from carena.ship.errors import Errors
from carena.ship.model import Ship
from carena.ship.schema.geometry import Frames
from carena.ship.schema.values import x_of_frame
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join
from hydro.compartments.flats import Flat, flats_of
from hydro.compartments.room import Room
from hydro.flooding.arrangement import SAME_PLACE

AXES = "xyz"
MOST_WALLS = 50
_MESH_MISFIT = 0.1  # Metres: a room that was meshed apart may stand this far off its neighbour's wall.
_MOST_NAMED = 12

WrittenMove = str | Sequence[float | str]


class Face(NamedTuple):
    """A wall as one `room` has it. `sign` is -1 on the mirror image of a longitudinal wall, and else 1."""

    room: Room
    flat: Flat
    sign: int

    def ends_room(self, axis: int) -> bool:
        """Whether none of the room lies behind it."""
        return bool(abs(self.room.solid.bounds[int(self.flat.side < 0), axis] - self.flat.place) <= SAME_PLACE)


@dataclass(frozen=True, eq=False)
class Wall:
    """All the walls that lie square to an `axis` `at` one place, and may go from `low` to `high`."""

    axis: int
    at: float
    low: float
    high: float
    faces: tuple[Face, ...] = ()

    @property
    def name(self) -> str:
        """For messages."""
        return tr("the wall at {} = {:g}", AXES[self.axis], self.at)

    def sign_at(self, place: float, within: float = SAME_PLACE) -> int:
        """1 for a place that is the wall's, -1 for its mirror image's, and else 0."""
        return 1 if abs(place - self.at) <= within else -int(self.axis == 1 and abs(place + self.at) <= within)


def walls_of(ship: Ship, moves: Sequence[WrittenMove]) -> list[Wall]:
    """Errors leave the file's name to the caller."""
    if not 1 <= len(moves) <= MOST_WALLS:
        raise InputError(tr("give from 1 to {} walls to move, each as X:LOW:HIGH, not {}", MOST_WALLS, len(moves)))
    errors = Errors()
    walls = errors.each(lambda move: _found(ship, _read(move, ship.file.frames)), moves)
    errors.raise_any()
    for number, wall in enumerate(walls):
        if any(other.axis == wall.axis and other.sign_at(wall.at) for other in walls[:number]):
            raise InputError(tr("{} is named twice; a longitudinal wall takes its mirror image along", wall.name))
    return walls


def frame_at(frames: Frames, x: float) -> float:
    """Its number, with a fraction between frames. NaN beyond the table."""
    if frames.positions is None:
        return (x - (frames.origin or 0.0)) / (frames.spacing or math.nan)
    numbers, places = zip(*frames.positions, strict=True)
    return float(np.interp(x, places, numbers, left=np.nan, right=np.nan))


def whole_frame_at(frames: Frames | None, axis: int, place: float) -> int | None:
    """The frame that a place is on, if any."""
    if frames is None or axis or not math.isfinite(frame := frame_at(frames, place)):
        return None
    return round(frame) if abs(frame - round(frame)) < 1e-7 else None


def _read(move: WrittenMove, frames: Frames | None) -> Wall:
    parts: list[Any] = list(move.replace("=", ":", 1).split(":") if isinstance(move, str) else move)
    with naming(tr("move {!r:.60}", move)):
        letter = str(parts.pop(0)).strip().lower() if len(parts) == 4 else "x"
        if len(parts) != 3 or letter not in tuple(AXES):
            raise InputError(tr("write X:LOW:HIGH for a bulkhead, y=Y:LOW:HIGH for a side wall, or z=Z:LOW:HIGH"))
        axis = AXES.index(letter)
        at, low, high = (_place(part, axis, frames) for part in parts)
        if not low <= at <= high or high - low <= SAME_PLACE:
            words = tr("its limits must run from low to high and hold the wall, which is at {:g}", at)
            raise InputError(tr("{}, not from {:g} to {:g}", words, low, high))
    return Wall(axis, at, low, high)


def _place(written: Any, axis: int, frames: Frames | None) -> float:
    try:
        place = float(written.replace("−", "-") if isinstance(written, str) else written)
    except (ValueError, TypeError, OverflowError):
        place = math.nan
        if isinstance(written, str) and not axis:
            try:
                place = x_of_frame(written, frames.x_of if frames else None)
            except ValueError as error:
                raise InputError(error.args[0]) from None
    if not math.isfinite(place) or isinstance(written, bool) or not isinstance(written, str | Real):
        raise InputError(tr("{!r:.30} is no place in metres", written))
    return place


def _found(ship: Ship, given: Wall) -> Wall:
    flats = list(_inner_flats(ship, given.axis))
    for room, flat in flats:
        if not room.cut_by_hull and given.sign_at(flat.place, _MESH_MISFIT) and not _is_cut_at(ship, room.name, given):
            words = tr('{} bounds "{}", whose own mesh cannot be changed', given.name, room.name)
            raise InputError(tr("{}; give that room by its limits", words))
    faces = tuple(Face(room, flat, sign) for room, flat in flats if (sign := given.sign_at(flat.place)))
    if not any(face.sign > 0 for face in faces):
        places = sorted({round(flat.place, 3) + 0.0 for _, flat in flats}, key=lambda place: abs(place - given.at))
        listed = tr_join(f"{place:g}" for place in sorted(places[:_MOST_NAMED]))
        hint = tr("the nearest are at {}", listed) if places else tr("no wall inside the hull is square to that axis")
        raise InputError(tr("there is no wall at {} = {:g}; {}", AXES[given.axis], given.at, hint))
    at = next(face.flat.place for face in faces if face.sign > 0)
    if given.axis == 2 and any(abs(z - at) <= SAME_PLACE for z in _heights_of_the_deck(ship)):
        words = tr("{} is the deck of [hull] depth or deck_edge, on which the freeboard rests", given.name)
        raise InputError(tr("{}; change that deck by hand", words))
    return Wall(given.axis, at, min(given.low, at), max(given.high, at), faces)


def _inner_flats(ship: Ship, axis: int) -> Iterator[tuple[Room, Flat]]:
    for room in ship.rooms.values():
        yield from ((room, one) for one in flats_of(room.solid, ship.hull.solid, axis) if not one.is_shell)


def _is_cut_at(ship: Ship, name: str, wall: Wall) -> bool:
    """Whether a range of the room, and not its mesh, makes that side of it."""
    section = next(one for one in ship.file.rooms if name in (one.name, one.mirror, f"{one.name} P", f"{one.name} S"))
    return any(map(wall.sign_at, getattr(section, AXES[wall.axis]) or ()))


def _heights_of_the_deck(ship: Ship) -> list[float]:
    section = ship.file.hull
    assert section is not None
    edge = section.deck_edge
    heights = [point[2] for point in edge] if isinstance(edge, list) else [edge]
    return [z for z in (*heights, section.depth) if z is not None]
