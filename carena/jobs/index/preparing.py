"""From a ship file to what the index and the damage limit are worked out on."""

from collections.abc import Iterator
from concurrent.futures import Executor

from carena.jobs.flooding.assessing import breadth_of, devices_of, filed_of, floodable_of, standard_of
from carena.jobs.flooding.pipes import pipe_notices
from carena.jobs.flooding.points import arrangement, particulars, people, pipes
from carena.jobs.flooding.timber import at_timber_drafts, has_timber_index, timber_stows
from carena.ship.model import Ship
from carena.ship.points.accepting import reason_for
from criteria.damage.cross_flooding import Device
from criteria.damage.factors import DRAFTS, Standard, rule_permeability
from criteria.damage.gm_limit import DamageLimit
from criteria.damage.layout import Layout
from criteria.damage.probability import Breaches
from criteria.damage.subdivision import Arrangement, Subdivision
from criteria.damage.survival import Assessor
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.flooding.spaces import Floodable, mask_of
from hydro.parallel import Progress


def subdivision_of(
    ship: Ship,
    edition: int | None = None,
    executor: Executor | None = None,
    progress: Progress | None = None,
    *,
    timber: bool = False,
) -> Subdivision:
    """With `timber`, at its draughts and with its buoyancy. Errors leave the file's name to the caller."""
    ship = at_timber_drafts(ship) if timber else ship
    section, filed = ship.file.subdivision, filed_of(ship)
    if section is None:
        raise InputError(tr("the index needs a [subdivision] table, with the three draughts"))
    if not ship.rooms:
        raise InputError(tr("the index needs rooms"))
    standard = standard_of(ship, edition)
    if standard.as_passenger_ship and section.persons is None:
        raise InputError(tr("subdivision: persons, the number on board, is needed for the required index"))
    if not all(ship.hull.at_draft(filed[name].draft).area for name in ("deepest", "light")):
        raise InputError(tr("subdivision: the hull has no waterplane at one of the draughts"))
    floodable, (stern, bow) = floodable_of(ship, with_voids=True), ship.hull.solid.bounds[:, 0].tolist()
    breaches = Breaches(section.terminals or (stern, bow), breadth_of(ship, filed["deepest"].draft)[0])
    if timber:
        if standard.as_passenger_ship:
            raise InputError(tr("subdivision, timber: only a cargo ship may count timber on deck"))
        borders = Layout(floodable, breaches, filed["deepest"].draft, zones=section.zones).borders
        floodable = floodable.with_stows(timber_stows(ship, borders))
    parts = [breaches.terminals] if section.bottom_damage is True else section.bottom_damage or []
    length, devices, is_tanker = ship.dimensions.length, devices_of(ship, floodable), ship.file.type == "tanker"
    given = Arrangement(breaches, length, section.zones, parts, section.large_lower_holds, is_tanker)
    points = ship.points_for("index", _points(ship, floodable, standard, devices))
    ready = Subdivision(Assessor(floodable, standard, devices), filed, given, points, executor, progress)
    ready.notices += pipe_notices(ship)
    if timber:
        volume = sum(stow.solid.volume * stow.buoyancy for stow in floodable.stows)
        ready.notices.append(
            tr("Timber on deck gives {:,.1f} m³ of buoyancy, at the deepest and partial draughts.", volume)
        )
        ready.provisional.append(tr("the standard height of a superstructure, up to which timber counts"))
    elif has_timber_index(ship):
        ready.notices.append(
            tr("This is without timber on deck. For [subdivision.timber], see `carena index --timber`.")
        )
    return ready


def damage_limit_of(
    ship: Ship, edition: int | None = None, executor: Executor | None = None, *, timber: bool = False
) -> DamageLimit:
    """Likewise. It holds for a room in pieces taken either way, unless the pieces are vouched for."""
    ready = subdivision_of(ship, edition, executor, timber=timber)
    if not reason_for(ship.file, "room_in_pieces"):
        ready.join_pieces()
    return DamageLimit(ready)


def _points(ship: Ship, floodable: Floodable, standard: Standard, devices: list[Device]) -> Iterator[OpenPoint]:
    section = ship.file.subdivision
    assert section is not None
    if ship.file.hull and ship.file.hull.load_line is None:
        words = tr("Nothing shows that the deepest draught is the load line. Give [hull] load_line.")
        yield OpenPoint("no_load_line", words)
    yield from particulars.length_points(ship, section)
    yield from particulars.breadth_points(ship, section)
    yield from particulars.draft_points(ship, section)
    yield from particulars.trim_points(ship, section)
    yield from particulars.kg_points(ship)
    yield from people.passenger_ship_points(ship, standard)
    yield from people.head_count_points(ship, standard)
    yield from arrangement.opening_points(floodable)
    yield from arrangement.connection_points(ship, floodable, devices)
    yield from pipes.well_points(ship, standard.edition)
    yield from arrangement.unnamed_space_points(floodable, mask_of(range(len(floodable.rooms))))
    for room in ship.rooms.values():  # A cargo space's is greatest at the light draught.
        yield from arrangement.permeability_points(room, rule_permeability(room, DRAFTS.index("light")))
