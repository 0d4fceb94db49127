"""The capacities and soundings of a ship's rooms."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from carena.ship.conditions import room_named
from carena.ship.model import Ship
from hullgeom import checks
from hullgeom.errors import naming
from hydro.compartments.soundings import TankTable, sounding_tables
from hydro.parallel import Progress


class TankTables(tuple[TankTable, ...]):
    """A tuple that knows its ship, for a report."""

    ship: Ship


def tank_tables(
    ship: Ship,
    *,
    rooms: Sequence[str] | None = None,
    soundings: ArrayLike | None = None,
    ullages: ArrayLike | None = None,
    trims: ArrayLike = (0.0,),
    heels: ArrayLike = (0.0,),
    progress: Progress | None = None,
) -> tuple[TankTable, ...]:
    """Capacities and soundings of some rooms, or of all, at each trim (m) and heel. By default, at round steps."""
    vessel = ship.vessel
    with naming(ship.path):
        names = vessel.rooms if rooms is None else checks.names(rooms)
        chosen = [room_named(name, vessel) for name in names]
    tables = TankTables(
        sounding_tables(
            ship.hull, chosen, soundings=soundings, ullages=ullages, trims=trims, heels=heels, progress=progress
        )
    )
    tables.ship = ship
    return tables
