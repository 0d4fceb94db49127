"""Liquid cargo that the ship file does not give as such, and that would therefore not run out of a breached tank."""

from collections.abc import Collection, Iterator

import numpy as np

from carena.ship.model import Ship
from criteria.loading.free_surface import is_cargo_tank
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr
from hullgeom.probing import windings

_FOR_TANKERS = ("marpol", "ibc", "igc")
_LARGE = 0.01  # Of the displacement.
_DENSEST = 3.0  # t/m³. A weight that a tank could not hold even so stands for more than its contents.


def weight_points(ship: Ship, conditions: Collection[str]) -> Iterator[OpenPoint]:
    """Weights that are put in a tank by its name, or by a place inside it while it holds no liquid."""
    tanks = [room for room in ship.rooms.values() if room.contents or room.use in ("liquid", "cargo_liquid")]
    for name in conditions:
        condition = ship.condition(name)
        empty = [room for room in tanks if not any(one.room is room and one.volume for one in condition.tanks)]
        for entry in (entry for entry in condition.section.weights if entry.mass > _LARGE * condition.mass):
            holding = [room for room in tanks if room.name == entry.room]
            if entry.at:
                able = (room for room in empty if entry.mass <= _DENSEST * room.capacity)
                holding += [room for room in able if windings(room.solid, np.array([entry.at]))[0] > 0.5]
            for room in holding[:1]:
                words = tr('The weight "{}" is in the tank "{}", and does not run out of it.', entry.name, room.name)
                message = sentences(words, tr("If it is a liquid, give it among the tanks."))
                yield OpenPoint("liquid_as_weight", message, condition=name)


def cargo_points(ship: Ship, rules: str, *, for_limits: bool) -> Iterator[OpenPoint]:
    """A tanker's standard is about her with cargo. A limit needs no such condition, but only the cargo's density."""
    loaded = [tank.room for name in ship.conditions for tank in ship.condition(name).tanks if tank.volume]
    tanks = [room for room in ship.rooms.values() if is_cargo_tank(room)]
    is_known = any(room in loaded or (for_limits and room.density) for room in tanks)
    if not is_known and (rules.partition("-")[0] in _FOR_TANKERS or (for_limits and tanks)):
        words = tr(
            'No condition has liquid in a cargo tank, so nothing shows that her cargo is safe under "{}".', rules
        )
        remedy = tr('Give those tanks the use "cargo_liquid", and fill them in a condition.')
        yield OpenPoint("no_cargo_condition", sentences(words, remedy))
