"""Whether a ship with its walls moved is still the ship that was given, in all but their places."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from carena.jobs.optimise.fittings import points_in_rooms, touches
from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.travel import Travel
from carena.jobs.optimise.walls import AXES
from carena.ship.errors import Errors
from carena.ship.model import Ship
from hullgeom.errors import InputError
from hullgeom.messages import lines_in, tr
from hydro.compartments.flats import flats_of
from hydro.compartments.room import Room
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.contacts import bodies_of

_LEAST_LOSS = 1e-6  # Share of the hull: less than this is rounding.
_LEAST_PIECE = 0.01  # Share of a room.


class Soundness:
    """It holds what each layout is compared with."""

    def __init__(self, mover: Mover) -> None:
        self._mover, self._ship = mover, mover.ship
        self._in_rooms = [touches(self._ship, room, point) for _, room, point in points_in_rooms(self._ship)]
        self._pieces = {name: _pieces(room) for name, room in self._ship.rooms.items()}

    def faults(self, ship: Ship) -> Iterator[str]:
        """Each could make A greater than that of the ship that would be built."""
        gained = sum(room.volume for room in ship.rooms.values()) - sum(one.volume for one in self._ship.rooms.values())
        if abs(gained) > _LEAST_LOSS * ship.hull.solid.volume:
            lost = tr("{:.4g} m³ would fall to no room; give a room on each side of the wall", -gained)
            yield lost if gained < 0 else tr("{:.4g} m³ would be taken from a mesh's room, or from no room", gained)
        if ship.rooms.keys() != self._ship.rooms.keys():
            yield tr("a mirrored room would cross the centreline")
            return
        for name, room in ship.rooms.items():
            if room.solid is not self._ship.rooms[name].solid and _pieces(room) != self._pieces[name]:
                yield tr('the room "{}" would come apart, or its pieces would join', name)
        for (name, room_name, point), was_in in zip(points_in_rooms(ship), self._in_rooms, strict=True):
            if was_in and not touches(ship, room_name, point):
                yield tr('{} would be left outside its room "{}"', name, room_name)

    def probe(self, travel: Travel) -> None:
        """Take each wall alone to both ends of its travel, and refuse one that does not go there rightly."""
        errors = Errors()
        for number in range(len(self._mover.walls)):
            with errors.kept():
                for places in travel.alone(number):
                    self._probe(number, places)
        errors.raise_any()

    def _probe(self, number: int, places: Sequence[float]) -> None:
        wall = self._mover.walls[number]
        try:
            ship = self._mover.unloaded_at(places)
        except InputError as error:
            fault: str | None = first_cause(error)
        else:
            fault = next(self.faults(ship), None) or next(self._left_behind(ship, number, places[number]), None)
        if fault:
            words = tr("{} cannot go to {} = {:g}", wall.name, AXES[wall.axis], places[number])
            raise InputError(tr("{}: {}", words, fault))

    def _left_behind(self, ship: Ship, number: int, place: float) -> Iterator[str]:
        wall = self._mover.walls[number]
        for name in dict.fromkeys(face.room.name for face in wall.faces):
            flats = flats_of(ship.rooms[name].solid, ship.hull.solid, wall.axis)
            if abs(place - wall.at) > SAME_PLACE and any(wall.sign_at(one.place) and not one.is_shell for one in flats):
                yield tr('the side of "{}" would stay behind, since a mesh or a superstructure makes it', name)


def first_cause(error: InputError) -> str:
    """Of a layout that cannot be built."""
    return lines_in(str(error))[0]


def _pieces(room: Room) -> int:
    return len(bodies_of(room.solid, _LEAST_PIECE * room.volume))
