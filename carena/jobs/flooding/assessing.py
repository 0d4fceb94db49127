"""From a ship file to what follows floodwater through its rooms."""

from collections.abc import Sequence

from carena.jobs.flooding.losses import flow_area, loss_of
from carena.jobs.flooding.moments import craft_moment_of, passenger_moment_of
from carena.jobs.flooding.pipes import pipes_of
from carena.ship.conditions import room_named
from carena.ship.model import Ship
from carena.ship.schema.damage import ConnectionSection
from carena.ship.schema.ship import ShipFile
from criteria.damage.cross_flooding import Device
from criteria.damage.factors import DRAFTS, SERVICES, Edition, Standard, partial_draft
from criteria.damage.filed import Filed, FiledLimit
from criteria.intact.definitions import MOST_PASSENGERS
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_in
from hydro.floating.body import SEA_WATER
from hydro.flooding.spaces import DuctPlan, Floodable, mask_of
from hydro.hulls.dimensions import breadth_below


def standard_of(ship: Ship, edition: int | None) -> Standard:
    """Errors leave the file's name to the caller."""
    file, section = ship.file, ship.file.subdivision
    if file.type is None:
        raise InputError(tr("type: damage stability needs the ship's type, which decides the formulas"))
    editions: dict[int, Edition] = {2009: 2009, 2020: 2020}
    chosen = edition or (section.edition if section else 2020)
    if chosen not in editions:
        raise InputError(tr("the edition of SOLAS must be 2009 or 2020, not {}", chosen))
    service = SERVICES.get(file.type, "cargo")
    stated = section.passengers if section and section.passengers is not None else file.rules.passengers
    if service == "cargo" and (stated or 0) > MOST_PASSENGERS:
        raise InputError(tr("type: with {} passengers it is a passenger ship, not {!r}", stated, file.type))
    passengers, persons = max(passenger_counts(file), default=None), section.persons if section else None
    if service == "special_purpose" and stated is None and persons is not None:
        passengers = max(persons, passengers or 0)
    if service != "cargo" and passengers is None:
        raise InputError(tr("subdivision: the number of passengers is needed, for their heeling moment"))
    return Standard(
        edition=editions[chosen],
        service=service,
        persons=max(persons or 0, passengers or 0),
        in_lifeboats=section.persons_in_lifeboats if section else 0,
        passengers=passengers or 0,
        passenger_moment=passenger_moment_of(ship, passengers or 0),
        survival_craft_moment=craft_moment_of(ship),
        has_cross_flooding=any(connection.kind == "cross_flooding" for connection in file.connections),
        constructed_before_2024=bool(section and section.constructed_before_2024),
    )


def passenger_counts(file: ShipFile) -> list[int]:
    """All that the file gives: the ship's own first, or else the greatest of its conditions."""
    of_conditions = [one.rules.passengers for one in file.conditions if one.rules.passengers is not None]
    filed = file.subdivision.passengers if file.subdivision else None
    counts = (filed, file.rules.passengers, max(of_conditions, default=None))
    return [count for count in counts if count is not None]


def breadth_of(ship: Ship, draft: float) -> tuple[float, float]:
    """Regulation 2.8: the breadth to use, and the hull's own. The file's deepest draught overrules `draft`."""
    section = ship.file.subdivision
    measured = breadth_below(ship.hull.solid, (section and section.deepest.draft) or draft)
    return (section and section.breadth) or measured, measured


def filed_of(ship: Ship) -> dict[str, Filed]:
    """The draughts of `[subdivision]`, from the deepest. Empty if there is no such section."""
    if not (section := ship.file.subdivision):
        return {}
    deepest, light = section.deepest.draft or 0.0, section.light.draft or 0.0
    drafts, given = (deepest, partial_draft(deepest, light), light), (section.deepest, section.partial, section.light)
    entries = zip(DRAFTS, drafts, given, strict=True)
    return {
        name: Filed(draft, one.trim, (*section.trims, *one.trims), one.kg or 0.0, one.gm)
        for name, draft, one in entries
    }


def filed_limit(ship: Ship) -> FiledLimit:
    """Of a ship that has a hull and `[subdivision]`."""
    return FiledLimit(ship.hull, filed_of(ship), ship.dimensions.length)


def numbers_of(names: Sequence[str], floodable: Floodable) -> int:
    """The set of some named rooms, with all their pieces."""
    return mask_of(piece for name in names for piece in floodable.pieces[room_named(name, floodable.vessel).name])


def name_of(entry: ConnectionSection) -> str:
    """Its own, or one made of its rooms."""
    return entry.name or tr_in("connection", "{} to {}", *entry.between)


def floodable_of(ship: Ship, *, with_voids: bool) -> Floodable:
    """With the file's connections, pipes and wells."""
    for entry in ship.file.connections:
        with naming(tr('connections "{}"', name_of(entry))):
            for room in entry.between:
                room_named(room, ship.vessel)
    boundaries = [(name_of(one), *one.between) for one in ship.file.connections if one.kind == "non_watertight"]
    ducts = [
        DuctPlan(name_of(one), one.between, one.ends or ([one.at] * 2 if one.at else []), one.at, one.valve)
        for one in device_entries(ship)
    ]
    pipes = [one.plan for one in pipes_of(ship)]
    return Floodable(
        ship.vessel, with_voids=with_voids, boundaries=boundaries, ducts=ducts, lightest=_lightest(ship), pipes=pipes
    )


def displacements_of(ship: Ship) -> dict[str, float]:
    """Of each loading condition."""
    return {name: ship.condition(name).mass for name in ship.conditions}


def _lightest(ship: Ship) -> float:
    """The least draught that the file has, in `[subdivision]` or in a condition."""
    hull, section = ship.hull, ship.file.subdivision
    drafts = [section.light.draft or 0.0] if section else []
    if 0 < (least := min(displacements_of(ship).values(), default=0.0)) < SEA_WATER * hull.solid.volume:
        drafts.append(hull.draft_of(least))
    return min(drafts, default=0.0)


def device_entries(ship: Ship) -> list[ConnectionSection]:
    """The connections that are cross-flooding devices."""
    return [entry for entry in ship.file.connections if entry.kind == "cross_flooding"]


def devices_of(ship: Ship, floodable: Floodable) -> list[Device]:
    """The file's cross-flooding devices."""
    devices = []
    for entry, duct in zip(device_entries(ship), floodable.ducts, strict=True):
        k = whole_loss(ship, entry)
        devices.append(Device(name_of(entry), duct.rooms, flow_area(entry), k, duct.points, entry.valve))
    return devices


def whole_loss(ship: Ship, entry: ConnectionSection) -> float:
    """The k of one of them, with all its parts."""
    with naming(tr('connections "{}"', name_of(entry))):
        return loss_of(entry, device_entries(ship))
