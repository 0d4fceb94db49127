"""A ship's main compartments, as the floodable length of SOLAS II-1 before 2009 sees them."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.factors import EMPTY_TANK, permeability
from criteria.damage.minor import leaky_pairs
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.slabs import between
from hullgeom.solid import Solid
from hydro.compartments.room import Room
from hydro.flooding.arrangement import SAME_PLACE, walls
from hydro.flooding.margin_line import MarginLine
from hydro.flooding.spaces import Floodable

MARGIN = 0.076  # Metres from the top of the bulkhead deck at the side, down to the margin line.
_MISFIT = 0.05  # Metres by which a room that was meshed on its own may cross a bulkhead.
_SLIVER = 1e-3  # Share of a section, or of a compartment.


class Bulkheads(NamedTuple):
    """The x of each, and the tanks and voids that run `through` one of them under water."""

    places: list[float]
    through: list[str]


def main_bulkheads(floodable: Floodable, margin_line: MarginLine, draft: float) -> Bulkheads:
    """The transverse planes that water cannot pass below the margin line.

    Only a tank or a void that is wholly under the waterline, as a double bottom is, may run through one.
    """
    hull, rooms, pairs = floodable.vessel.hull.solid, floodable.rooms, leaky_pairs(floodable)
    places: list[float] = []
    through: dict[str, None] = {}
    for x in walls(hull, [room.solid for room in rooms])[0].tolist():
        top = Plane((0.0, 0.0, 1.0), margin_line.height_at(x))
        least = _SLIVER * _area(hull, x, top)
        abaft, before = (
            {number for number, room in enumerate(rooms) if _area(room.solid, x + step, top) > least}
            for step in (-_MISFIT, _MISFIT)
        )
        crossing = [rooms[number] for number in sorted(abaft & before)]
        leaks = any(_are_parted([rooms[number] for number in pair], x, top) for pair in pairs)
        is_new = abaft - before and before - abaft and (not places or x - places[-1] > 2 * _MISFIT)
        if is_new and not leaks and all(_is_bottom(room, draft) for room in crossing):
            places.append(x)
            through |= dict.fromkeys(room.name for room in crossing)
    return Bulkheads(places, list(through))


def contents_of(rooms: Sequence[Room], margin_line: MarginLine, aft: float, fore: float) -> tuple[list[str], float]:
    """The rooms between two stations, largest first, and their mean permeability, both below the margin line."""
    low, high = margin_line.height_at(aft), margin_line.height_at(fore)
    top = Plane.through((aft, 0.0, low), (low - high, 0.0, fore - aft))
    volumes = np.array([sum(part.below(top).volume for part in between(room.solid, aft, fore)) for room in rooms])
    if not volumes.any():
        return [], EMPTY_TANK
    largest = np.argsort(-volumes.round(6), kind="stable")[: (volumes > _SLIVER * volumes.sum()).sum()]
    mean = np.average([_permeability(room) for room in rooms], weights=volumes)
    return [rooms[number].name for number in largest], float(mean)


def _permeability(room: Room) -> float:
    """Its own, or that of regulation 7-3 at the deepest draught. A liquid cargo runs out."""
    return EMPTY_TANK if room.permeability is None and room.use in (None, "cargo_liquid") else permeability(room, 0)


def _are_parted(rooms: Sequence[Room], x: float, top: Plane) -> bool:
    """Whether two rooms that reach below `top` are on opposite sides of `x`."""
    lows, highs = np.array([room.solid.bounds for room in rooms]).transpose(1, 0, 2)
    is_low = top.heights(lows).max() < 0
    return bool(is_low and highs[:, 0].min() < x + _MISFIT and lows[:, 0].max() > x - _MISFIT)


def _is_bottom(room: Room, draft: float) -> bool:
    return room.use in ("liquid", "void") and room.solid.bounds[1, 2] <= draft + SAME_PLACE


def _area(solid: Solid, x: float, top: Plane) -> float:
    aft, fore = solid.bounds[:, 0]
    return section(solid, Plane((1.0, 0.0, 0.0), x)).area_below(top) if aft < x < fore else 0.0
