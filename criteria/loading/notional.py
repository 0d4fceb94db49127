"""The notional initial condition of ICLL regulation 27(11)."""

from collections.abc import Iterable, Sequence

import numpy as np

from criteria.loading.free_surface import CONSUMABLES, Tank, consumable_groups, is_cargo_tank
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hullgeom.plane import sin_cos
from hullgeom.solid import Portion
from hydro.compartments.room import Room
from hydro.floating.body import SEA_WATER
from hydro.vessels.loading import Loading, Weight

USUAL_DENSITIES = {"ballast": 1.025, "fresh_water": 1.0, "fuel": 0.95, "diesel": 0.9, "lube_oil": 0.9}  # (b)(vii)
_HOLDS = ("dry_cargo", "containers", "roro", "timber", "wood_chips")
_LIQUID_CARGO_FILL = 0.98  # (b)(ii)
_CONSUMABLES_LEFT = 0.5  # (b)(iv)
_CARGO_HEEL = 5.0  # Degrees, as in IS Code B 3.1.2.
_MOST_NODES = 10_000  # Of the search for the full tanks. A real ship's takes a few.


def carries_cargo(room: Room) -> bool:
    """A hold, or a cargo tank."""
    return room.use in _HOLDS or is_cargo_tank(room)


def cargo_volume(room: Room) -> float:
    """(b)(ii): a hold is full, and a tank 98 % full."""
    return room.capacity * (_LIQUID_CARGO_FILL if is_cargo_tank(room) else 1.0)


def homogeneous_cargo(rooms: Sequence[Room], mass: float) -> list[Weight]:
    """(b)(i) and (ii): `mass` tonnes, at one density in all of `rooms`."""
    density, weights = mass / sum(map(cargo_volume, rooms)), []
    for room in rooms:
        volume = cargo_volume(room)
        moment = density * _cargo_surface(room, volume) if is_cargo_tank(room) else 0.0
        centre, fill = room.holding(volume).centre, volume / room.capacity
        weights.append(Weight(room.name, density * volume, centre, moment, volume, fill, density, tr("cargo")))
    return weights


def half_consumables(rooms: Iterable[Room]) -> list[Weight]:
    """(b)(iv): half the ship's capacity of each liquid, stowed as high as may be, with the worst tanks slack."""
    tanks, weights = [room for room in rooms if not carries_cargo(room)], []
    for contents in CONSUMABLES:
        if its := [room for room in tanks if room.contents == contents]:
            weights += _half_of(its, USUAL_DENSITIES[contents])
    return weights


def virtual_condition(weights: Sequence[Weight], summer: Portion) -> Loading:
    """(a) and (b)(vi), method 1: one weight, over the centre of buoyancy, at the corrected KG of `weights`."""
    x, y, _ = summer.centre
    kg = Loading(weights=tuple(weights)).corrected_kg
    return Loading(weights=(Weight(tr("Notional condition"), SEA_WATER * summer.volume, (x, y, kg)),))


def _cargo_surface(room: Room, volume: float) -> float:
    """In m⁴. One rise of G serves both GM and GZ, so it is the greater of the inertia and the real shift at 5°."""
    (_, y, z), (sin, cos) = room.holding(volume).centre, sin_cos(_CARGO_HEEL)
    heeled = [room.holding(volume, heel=heel) for heel in (_CARGO_HEEL, -_CARGO_HEEL)]
    shifts = [volume * (abs(one.centre[1] - y) * cos / sin + one.centre[2] - z) for one in heeled]
    return max(*shifts, *(one.inertia for one in heeled))


def _half_of(rooms: Sequence[Room], density: float) -> list[Weight]:
    slack = [tank.room for tank in consumable_groups([Tank(room, 0.0, density) for room in rooms])[0]]
    groups = [slack, *([room] for room in rooms if room not in slack)]
    capacities = np.array([sum(room.capacity for room in group) for group in groups])
    moments = np.array([sum(room.capacity * room.solid.centre[2] for room in group) for group in groups])
    weights = []
    for group, fill in zip(groups, _highest_fills(capacities, moments).tolist(), strict=True):
        for room in group if fill or group is slack else ():
            volume, moment, remark = fill * room.capacity, 0.0, tr("full")
            if group is slack or fill < 1:
                moment, remark = density * room.greatest_inertia, tr("slack, at the centre of its volume")
            weights.append(
                Weight(room.name, density * volume, room.solid.centre, moment, volume, fill, density, remark)
            )
    return weights


def _highest_fills(capacities: Floats, moments: Floats) -> Floats:
    """Of tanks that hold half their joint capacity with the greatest moment. All but the first are full or empty.

    Where no such choice makes up the half, one more is slack.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    shares = capacities / capacities.sum()
    whole = np.arange(len(shares)) > 0
    half = LinearConstraint(shares[None], _CONSUMABLES_LEFT, _CONSUMABLES_LEFT)
    options = {"mip_rel_gap": 0.0, "node_limit": _MOST_NODES}
    found = milp(-moments, integrality=whole, bounds=Bounds(0, 1), constraints=half, options=options)
    if found.success:
        fills = np.where(whole, np.abs(found.x.round()), 0.0)
        fills[0] = np.clip((_CONSUMABLES_LEFT - fills @ shares) / shares[0], 0, 1)
        return fills
    from_the_top, fills = np.argsort(-moments / capacities, kind="stable"), np.zeros(len(shares))
    above = np.cumsum(shares[from_the_top]) - shares[from_the_top]
    fills[from_the_top] = np.clip((_CONSUMABLES_LEFT - above) / shares[from_the_top], 0, 1).round(12)
    return fills
