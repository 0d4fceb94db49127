"""Where the water of one flooding lies, and the ship with that water in her."""

from typing import NamedTuple

from hullgeom.forest import Forest
from hullgeom.plane import Plane
from hullgeom.solid import Solid
from hydro.compartments.room import surface_of
from hydro.floating.body import FloatingBody, Liquid
from hydro.flooding.floodings import Flooding
from hydro.flooding.spaces import Floodable, bits


class Water(NamedTuple):
    """The floodwater under `surface` in a room, of whose volume it takes `share`."""

    room: str
    solid: Solid
    share: float
    surface: Plane


def body_of(flooding: Flooding, floodable: Floodable, forest: Forest | None = None) -> FloatingBody:
    """Water that is still coming in is in its displacement."""
    intact, rooms, tanks = flooding.intact, floodable.rooms, list(floodable.vessel.rooms.values())
    lost = floodable.lost_buoyancy({room: intact.permeabilities[room] for room in bits(flooding.lost)})
    liquids = [
        Liquid([(rooms[room].solid, intact.permeabilities[room]) for room in bits(space)], volume, density)
        for (space, volume), density in zip(flooding.filling, flooding.densities, strict=True)
    ]
    liquids += [tanks[liquid.room].liquid(liquid.volume, liquid.density) for liquid in intact.liquids]
    buoyancy = [(floodable.vessel.hull.solid, 1.0), *lost]
    buoyancy += [(stow.solid, share) for stow, share in zip(floodable.stows, intact.stows, strict=True) if share]
    return FloatingBody(
        buoyancy,
        mass=intact.mass,
        cog=intact.cog,
        liquids=liquids,
        density=intact.density,
        pitch=intact.pitch,
        forest=forest,
    )


def waters_of(flooding: Flooding, floodable: Floodable, sea: Plane) -> list[Water]:
    """When the ship floats at `sea`."""
    rooms, shares = floodable.rooms, flooding.intact.permeabilities
    surfaces = dict.fromkeys(bits(flooding.lost), sea)
    for space, volume in flooding.filling:
        surface = surface_of([(rooms[room].solid, shares[room]) for room in bits(space)], volume, sea.normal)
        surfaces |= dict.fromkeys(bits(space), surface)
    return [Water(rooms[room].name, rooms[room].solid, shares[room], surface) for room, surface in surfaces.items()]
