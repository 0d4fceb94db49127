"""Watertight openings, held against the geometry. One that names a single room is taken to face the sea."""

from collections.abc import Iterator

import numpy as np

from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr
from hullgeom.probing import windings
from hydro.compartments.opening import Opening
from hydro.flooding.contacts import distance_to
from hydro.vessels.vessel import Vessel

_ON, _NEAR = 0.05, 0.5  # Metres from the shell or a room.
_AROUND = np.concatenate([np.eye(3), -np.eye(3)])  # The last is downward.


def door_points(vessel: Vessel) -> Iterator[OpenPoint]:
    """Without both its rooms, an inner door bears the wrong head, and pierces no bulkhead."""
    for door in vessel.openings:
        if door.kind == "watertight" and len(door.rooms) < 2 and _is_inner(door, vessel):
            words = tr('The watertight opening "{}" is inside the hull, yet is taken to face the sea.', door.name)
            remedy = tr("Give the two rooms that it is between, or correct its place.")
            yield OpenPoint("door_head_in_doubt" if door.head else "door_lacks_room", sentences(words, remedy))


def _is_inner(door: Opening, vessel: Vessel) -> bool:
    """Well inside the hull; or just inside it, or on its bottom, where two rooms meet."""
    hull, middle = vessel.hull.solid, door.points.mean(axis=0)
    if not all(name in vessel.rooms for name in door.rooms):  # It leads into a superstructure.
        return False
    if (windings(hull, middle + _ON * (_AROUND[:-1] + np.array([0, 0, 0.5]))) <= 0).any():
        return False
    if all((windings(hull, point + _NEAR * _AROUND) > 0).all() for point in door.points):
        return True
    solids = (room.solid for room in vessel.rooms.values() if len(room.solid.faces))
    return sum(distance_to(solid, middle) <= _ON for solid in solids) > 1
