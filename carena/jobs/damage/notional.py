"""The notional initial condition of ICLL regulation 27(11), made from a ship file."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from carena.jobs.damage.notional_points import notional_points
from carena.jobs.damage.service_loads import ServiceLoad, rise_of_g, service_loads
from carena.ship.conditions import lightship_of
from carena.ship.model import Ship
from carena.ship.points.accepting import vouched
from criteria.loading.free_surface import CONSUMABLES
from criteria.loading.notional import (
    USUAL_DENSITIES,
    carries_cargo,
    half_consumables,
    homogeneous_cargo,
    virtual_condition,
)
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hullgeom.solid import Portion
from hydro.compartments.room import Room
from hydro.floating.body import SEA_WATER
from hydro.vessels.loading import Loading, Weight

_HIGHER = 1e-6  # Metres: so that rounding does not choose between equal loadings.


class Notional(NamedTuple):
    """`loading` floats upright and level at the summer draught. It holds no liquid, and its KG is corrected for free
    surfaces: the regulation's method 1. `weights` are how that KG was made up."""

    loading: Loading
    weights: tuple[Weight, ...]
    notes: tuple[str, ...]
    open_points: tuple[OpenPoint, ...]


def notional_condition(ship: Ship) -> Notional:
    """Errors leave the file's name to the caller."""
    summer = _summer_buoyancy(ship)
    displacement, rooms = SEA_WATER * summer.volume, list(ship.rooms.values())
    if not (lightship := lightship_of(ship.file, ship.vessel)):
        raise InputError(tr("the notional condition of ICLL regulation 27 needs a [lightship]"))
    if not (spaces := [room for room in rooms if carries_cargo(room)]):
        fault = tr("the notional condition of ICLL regulation 27 needs cargo spaces")
        raise InputError(tr("{}; {}", fault, tr('give them a use, such as "dry_cargo" or "cargo_liquid"')))
    fixed, notes = [*lightship, *half_consumables(rooms)], list(_density_notes(rooms))
    services, cargo = service_loads(ship, spaces, displacement), _cargo(fixed, spaces, displacement)

    source, stores = _crew_and_stores(services, cargo)
    if stores:
        fixed += [replace(weight, remark=tr('as in "{}"', source)) for weight in stores]
        names = tr_join(weight.name for weight in stores)
        notes.append(tr('For crew and stores, the notional condition has these weights of "{}": {}.', source, names))

    cargo, emptied = _cargo(fixed, spaces, displacement), []
    for service in (one for one in services if one.is_full_load and one.loaded):
        other = _cargo(fixed, service.loaded, displacement)
        if _kg([*fixed, *other]) > _kg([*fixed, *cargo]) + _HIGHER:
            empty = tr_join(room.name for room in spaces if room not in service.loaded)
            words = tr('As in "{}", these cargo spaces are left empty, since that raises G: {}.', service.name, empty)
            cargo, emptied = other, [words]

    weights = (*fixed, *cargo)
    loading = virtual_condition(weights, summer)
    points = notional_points(ship, services, stores, cargo, loading)
    return Notional(loading, weights, (*notes, *emptied), vouched(ship.file, points))


def _summer_buoyancy(ship: Ship) -> Portion:
    if ship.file.hull is None:
        raise InputError(tr("this needs [hull] and its rooms, and the ship has only [booklet]"))
    if (draft := ship.file.hull.load_line) is None:
        raise InputError(tr("the notional condition of ICLL regulation 27 needs [hull] load_line, the summer draught"))
    summer = ship.hull.at_draft(draft)
    if not (summer.volume and summer.area):
        raise InputError(tr("load_line: a waterline at {:g} m does not cut the hull", draft))
    return summer


def _cargo(fixed: Sequence[Weight], spaces: Sequence[Room], displacement: float) -> list[Weight]:
    """What brings her to the summer draught."""
    mass = sum(weight.mass for weight in fixed)
    if mass >= displacement:
        fault = tr("the lightship and half the consumables weigh {:.1f} t, which leaves no cargo", mass)
        raise InputError(tr("{}: {}", fault, tr("she displaces {:.1f} t at the load line", displacement)))
    return homogeneous_cargo(spaces, displacement - mass)


def _crew_and_stores(services: Sequence[ServiceLoad], cargo: Sequence[Weight]) -> tuple[str, list[Weight]]:
    """The file has no capacity for stores. So take the small weights that raise G, of the condition with most."""
    raising = {one.name: [weight for weight in one.small if rise_of_g([weight], cargo) > 0] for one in services}
    return max(raising.items(), key=lambda item: rise_of_g(item[1], cargo), default=("", []))


def _kg(weights: Sequence[Weight]) -> float:
    return Loading(weights=tuple(weights)).corrected_kg


def _density_notes(rooms: Sequence[Room]) -> Iterator[str]:
    consumables = (room for room in rooms if room.contents in CONSUMABLES and not carries_cargo(room))
    if names := [room.name for room in consumables if room.density != USUAL_DENSITIES[room.contents or ""]]:
        yield tr("The notional condition has the regulation's densities in place of those of: {}.", tr_join(names))
