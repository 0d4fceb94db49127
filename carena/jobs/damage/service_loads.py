"""What a ship's loading conditions carry, sorted for her notional condition."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from carena.ship.conditions import Condition
from carena.ship.model import Ship
from criteria.loading.free_surface import CONSUMABLES
from hydro.compartments.room import Room
from hydro.vessels.loading import Loading, Weight

_FULL_LOAD = 0.95  # Of the summer displacement: she may arrive with her bunkers burnt.
_SMALL, _ALL_SMALL = 0.01, 0.02  # Of the same. More than this, singly or together, is not crew and stores.


class ServiceLoad(NamedTuple):
    """`loaded` are the cargo spaces that a condition fills, if it names them. `kg` is corrected for free surfaces.

    `others` are its weights that are not consumables, ballast or cargo in the cargo spaces. Of those, `small` may
    well be crew and stores.
    """

    name: str
    is_full_load: bool
    kg: float
    loaded: list[Room]
    others: list[Weight]
    small: list[Weight]


def service_loads(ship: Ship, spaces: Sequence[Room], displacement: float) -> list[ServiceLoad]:
    """Of each condition. `spaces` are for cargo, and `displacement` is that of the summer draught."""
    return [_sorted(ship, ship.condition(name), spaces, displacement) for name in ship.conditions]


def rise_of_g(weights: Sequence[Weight], cargo: Sequence[Weight]) -> float:
    """The moment, in t·m, that is added when `weights` take the place of as much `cargo`."""
    height = Loading(weights=tuple(cargo)).corrected_kg
    return sum(weight.mass * (weight.centre[2] - height) + weight.free_surface_moment for weight in weights)


def _sorted(ship: Ship, condition: Condition, spaces: Sequence[Room], displacement: float) -> ServiceLoad:
    section, loading = condition.section, condition.loading(ship.method(None))
    corners = np.concatenate([room.solid.bounds for room in spaces])
    low, high = corners.min(axis=0), corners.max(axis=0)

    def is_cargo(weight: Weight) -> bool:
        return bool(((low <= weight.centre) & (weight.centre <= high)).all())

    named = {entry.room for entry in section.weights if entry.mass > 0} | {entry.room for entry in section.grain}
    named |= {tank.room.name for tank in condition.tanks if tank.volume}
    listed, first_on_deck = condition.weights[: len(section.weights)], len(section.weights) + len(section.grain)
    entries = list(zip(section.weights, listed, strict=True))
    placed = [weight for entry, weight in entries if entry.room is None]
    in_bulk = sum(weight.mass for weight in placed if is_cargo(weight)) > _ALL_SMALL * displacement
    is_known = not in_bulk and all(entry.room for entry in section.grain)

    tanks = (tank.room for tank in condition.tanks if tank.room not in spaces)
    unruled = {room.name for room in tanks if room.contents not in (*CONSUMABLES, "ballast")}
    others = [weight for weight in placed if not is_cargo(weight)]
    others += [weight for entry, weight in entries if entry.room and ship.rooms.get(entry.room) not in spaces]
    others += [weight for weight in loading.weights if weight.volume and weight.name in unruled]
    small = [weight for weight in others if abs(weight.mass) <= _SMALL * displacement]
    return ServiceLoad(
        name=section.name,
        is_full_load=condition.mass >= _FULL_LOAD * displacement,
        kg=loading.corrected_kg,
        loaded=[room for room in spaces if is_known and room.name in named],
        others=[*others, *condition.weights[first_on_deck:]],
        small=small if sum(abs(weight.mass) for weight in small) <= _ALL_SMALL * displacement else [],
    )
