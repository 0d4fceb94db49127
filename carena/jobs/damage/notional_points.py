"""What could flatter a ship in the notional condition of ICLL regulation 27."""

from collections.abc import Iterator, Sequence

from carena.jobs.damage.service_loads import ServiceLoad, rise_of_g
from carena.ship.model import Ship
from criteria.loading.free_surface import is_cargo_tank
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr, tr_join
from hydro.vessels.loading import Loading, Weight

_NOTABLE_KG = 0.01  # Metres.
_UNNAMED = 0.02  # Share of the hull that may be in no room.
_DRY_CARGO, _LIQUID_CARGO = (0.1, 3.0), (0.4, 2.2)  # t/m³: from vehicles to ore, and from methane to acid.
_MOST_NAMES = 6


def notional_points(
    ship: Ship, services: Sequence[ServiceLoad], stores: Sequence[Weight], cargo: Sequence[Weight], loading: Loading
) -> Iterator[OpenPoint]:
    """Not yet vouched for. `stores` are the weights that it took from a service condition."""
    doubts = {
        "notional_unknown_room": _unknown_rooms(ship),
        "notional_omits_weights": _left_out(services, stores, cargo, loading.displacement),
        "notional_cargo_density": _cargo_density(ship, cargo),
        "notional_kg_low": _low_kg(services, loading.corrected_kg),
    }
    for id_, messages in doubts.items():
        yield from (OpenPoint(id_, words, bears_on=frozenset({"damage", "limits"})) for words in messages)


def _listed(names: Sequence[str]) -> str:
    named, more = tr_join(names[:_MOST_NAMES]), len(names) - _MOST_NAMES
    return tr("{} and {} more", named, more) if more > 0 else named


def _unknown_rooms(ship: Ship) -> Iterator[str]:
    if tanks := [room.name for room in ship.rooms.values() if room.use == "liquid" and not room.contents]:
        words = tr("The notional condition has no cargo or consumable in these tanks: {}.", _listed(tanks))
        yield sentences(words, tr("Give each its contents."))
    if rooms := [room.name for room in ship.rooms.values() if room.use is None]:
        words = tr("The notional condition has no cargo or consumable in these rooms: {}.", _listed(rooms))
        yield sentences(words, tr("Give each its use."))
    if (share := ship.unassigned_volume / ship.hull.solid.volume) > _UNNAMED:
        words = tr("The notional condition has nothing in the {:.0f} % of the hull that is in no room.", 100 * share)
        yield sentences(words, tr("Give every cargo space and tank as a room."))


def _left_out(
    services: Sequence[ServiceLoad], stores: Sequence[Weight], cargo: Sequence[Weight], displacement: float
) -> Iterator[str]:
    """Of the condition in which they count most."""
    carried, found = {weight.name: rise_of_g([weight], cargo) for weight in stores}, []
    for service in services:
        rises = [(rise_of_g([one], cargo) - carried.get(one.name, 0.0), one.name) for one in service.others]
        rises = sorted((rise for rise in rises if rise[0] > 0), reverse=True)
        found.append((sum(moment for moment, _ in rises) / displacement, service.name, [name for _, name in rises]))
    rise, condition, names = max(found, default=(0.0, "", []))
    if rise > _NOTABLE_KG:
        about = condition, rise, _listed(names)
        words = tr('The notional condition leaves out weights of "{}" that would raise G by {:.3f} m: {}.', *about)
        yield sentences(words, tr("Put what is always on board in [lightship]. The regulation has no deck cargo."))


def _cargo_density(ship: Ship, cargo: Sequence[Weight]) -> Iterator[str]:
    is_liquid = all(is_cargo_tank(ship.rooms[weight.name]) for weight in cargo)
    (least, most), density = _LIQUID_CARGO if is_liquid else _DRY_CARGO, cargo[0].density or 0.0
    if not least <= density <= most:
        words = tr("The notional cargo has {:.3g} t/m³, where {:g} to {:g} is likely.", density, least, most)
        yield sentences(words, tr("See that the lightship, the load line and the cargo spaces are right."))


def _low_kg(services: Sequence[ServiceLoad], kg: float) -> Iterator[str]:
    highest = max((one for one in services if one.is_full_load), key=lambda one: one.kg, default=None)
    if highest and highest.kg > kg + _NOTABLE_KG:
        words = tr('The notional KG is {:.3f} m, but at full load "{}" has {:.3f} m.', kg, highest.name, highest.kg)
        yield sentences(words, tr("See that the lightship and the cargo spaces are complete."))
