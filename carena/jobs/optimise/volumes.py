"""The least volume of each room."""

import math
from collections.abc import Mapping

from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.travel import Travel
from carena.ship.model import Ship
from carena.ship.schema.values import nearest
from criteria.verdicts import ROUNDING
from hullgeom.errors import InputError
from hullgeom.messages import tr


def least_volumes_of(ship: Ship, named: Mapping[str, float], share: float) -> dict[str, float]:
    """In m³, net of structure. The name of a mirrored pair stands for each; a room that is named has no `share`."""
    if not 0 <= share <= 1:
        raise InputError(tr("the least share of a room's volume must be from 0 to 1, not {:g}", share))
    least = {name: share * room.capacity for name, room in ship.rooms.items() if share}
    for name, volume in sorted(named.items(), key=lambda pair: pair[0] in ship.rooms):
        rooms = [name] if name in ship.rooms else [f"{name} P", f"{name} S"]
        if not all(room in ship.rooms for room in rooms):
            raise InputError(tr("there is no room {!r}; {}", name, nearest(name, ship.rooms)))
        if not 0 <= volume < math.inf:
            raise InputError(tr('the least volume of "{}" must be 0 m³ or more, not {:g}', name, volume))
        least |= dict.fromkeys(rooms, float(volume))
    return least


def too_small(ship: Ship, least: Mapping[str, float]) -> list[str]:
    """The names of those rooms."""
    return [name for name, volume in least.items() if ship.rooms[name].capacity < volume * (1 - ROUNDING)]


def check_reachable(mover: Mover, travel: Travel, least: Mapping[str, float]) -> None:
    """Refuse a volume that a room lacks even with each of its walls as far out as it can go."""
    for name in too_small(mover.ship, least):
        places = [wall.at for wall in mover.walls]
        for number, wall in enumerate(mover.walls):
            ways = {face.sign * face.flat.side for face in wall.faces if face.room.name == name}
            if len(ways) > 1:  # It gains on one side what it loses on another, so only the search can tell.
                break
            if ways:
                places[number] = travel.places[number][0 if ways.pop() > 0 else -1]
        else:
            try:
                most = mover.unloaded_at(places).rooms[name].capacity
            except InputError:
                continue
            if most < least[name] * (1 - ROUNDING):
                words = tr('the room "{}" is to hold {:.6g} m³', name, least[name])
                raise InputError(tr("{}, and within these limits it holds at most {:.6g} m³", words, most))
