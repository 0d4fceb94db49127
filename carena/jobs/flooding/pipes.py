"""From a ship file's pipes and wells to what a breach can cut."""

import math
from typing import NamedTuple

import numpy as np

from carena.ship.building import check_near, check_unique
from carena.ship.conditions import room_named
from carena.ship.model import Ship
from carena.ship.schema.piping import BottomWellSection, PipeSection
from criteria.damage.bottom import bottom_height, keel_line
from criteria.damage.pipes import Leak, is_part_of_wall, is_shallow_well, leaking_areas, minor_area
from hullgeom.booleans import union
from hullgeom.errors import naming
from hullgeom.messages import tr, tr_join
from hullgeom.prisms import block
from hydro.compartments.opening import LET_WATER_IN
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.pipes import PipePlan, around
from hydro.hulls.dimensions import breadth_below

COUNTS = tr("floods its room when cut")


class Piped(NamedTuple):
    """A pipe or a well, with how SOLAS takes it. `doubt` says why it is not let off as the file asks."""

    plan: PipePlan
    treatment: str
    doubt: str = ""


def pipes_of(ship: Ship) -> list[Piped]:
    """The file's pipes, and then its wells. Errors leave the file's name to the caller."""
    entries, wells = ship.file.pipes, ship.file.subdivision.bottom_wells if ship.file.subdivision else []
    if not (entries or wells):
        return []
    check_unique("pipes, bottom_wells", [one.name for its in (entries, wells) for one in its])  # Not translated: keys.
    plans = [_plan(entry, ship) for entry in entries]
    leaks = {
        entry.name: Leak(area_of(entry), plan.solid, entry.rooms)
        for entry, plan in zip(entries, plans, strict=True)
        if entry.minor
    }
    solids = {name: room.solid for name, room in ship.rooms.items()}
    areas = dict(zip(leaks, leaking_areas(leaks.values(), solids, _joined(ship)), strict=True))
    pipes = [_treated(entry, plan, areas.get(entry.name), ship) for entry, plan in zip(entries, plans, strict=True)]
    return pipes + [_well(entry, ship) for entry in wells]


def pipe_notices(ship: Ship) -> list[str]:
    """Of those that SOLAS lets off, and those that it does not though the file asks."""
    pipes = pipes_of(ship)
    waived = [tr('"{}" ({})', one.plan.name, one.treatment) for one in pipes if one.plan.is_waived]
    notices = [tr("By the notes to SOLAS II-1, these flood no room: {}.", tr_join(waived))] * bool(waived)
    return notices + [one.doubt for one in pipes if one.doubt]


def area_of(entry: PipeSection) -> float:
    """Of the flow, in m²."""
    return entry.area or math.pi * entry.diameter**2 / 4


def _joined(ship: Ship) -> list[tuple[str, ...]]:
    """The rooms that nothing watertight divides under the deck edge."""
    deck = ship.vessel.deck_edge[..., 2].min(initial=np.inf) - SAME_PLACE
    doors = [one for one in ship.openings if one.kind in LET_WATER_IN and one.points[:, 2].min() < deck]
    pipes = [
        one.between for one in ship.file.pipes if one.between and not one.minor and max(z for *_, z in one.path) < deck
    ]
    ways = [one.between for one in ship.file.connections if not one.valve]
    return [*ways, *pipes, *(tuple(one.rooms) for one in doors)]


def _plan(entry: PipeSection, ship: Ship) -> PipePlan:
    with naming(f'pipes "{entry.name}"'):
        path = check_near(entry.path, ship.hull)
        ends = [
            (room_named(room, ship.vessel).name, path[end]) for room, end in zip(entry.rooms, (0, -1), strict=False)
        ]
    crest = path[path[:, 2] >= path[:, 2].max() - SAME_PLACE] - (0, 0, entry.diameter / 2) if entry.between else None
    return PipePlan(entry.name, around(path, entry.diameter), ends, crest)


def _treated(entry: PipeSection, plan: PipePlan, leaking: float | None, ship: Ship) -> Piped:
    section, waived, doubt = ship.file.subdivision, plan._replace(is_waived=True, crest=None), ""
    if entry.stiffening is not None:
        is_new = not (section and section.constructed_before_2024)
        room = ship.rooms[plan.ends[0][0]].solid
        if is_part_of_wall(np.array(entry.path), room, entry.stiffening, is_from_2024=is_new):
            return Piped(waived, tr("part of the wall"))
        doubt = tr('The pipe "{}" reaches too far from its room to be a part of the wall, so it counts.', entry.name)
    if leaking is not None:
        if leaking <= (most := minor_area(ship.dimensions.length)):
            return Piped(waived, tr("minor flooding"))
        doubt = tr(
            'The pipe "{}" counts: minor flooding allows {:.0f} mm² between two rooms, and there are {:.0f} mm².',
            entry.name,
            1e6 * most,
            1e6 * leaking,
        )
    return Piped(plan, COUNTS, doubt)


def _well(entry: BottomWellSection, ship: Ship) -> Piped:
    section = ship.file.subdivision
    assert section is not None
    with naming(f'bottom_wells "{entry.name}"'):
        corners = check_near(np.transpose([entry.x, entry.y, entry.z]), ship.hull)
        room = room_named(entry.room, ship.vessel).name
    top = np.append(corners[:, :2].mean(axis=0), corners[1, 2])
    plan = PipePlan(entry.name, union([block(*corners)]), [(room, top)])
    breadth = section.breadth or breadth_below(ship.hull.solid, section.deepest.draft or 0.0)
    needed = bottom_height(breadth, 2020, large_lower_holds=False)
    if not is_shallow_well(entry.kind, entry.z[0] - keel_line(ship.vessel), needed):
        return Piped(plan, COUNTS)
    if entry.kind == "drainage":
        return Piped(plan._replace(is_waived=True), tr("a small well, part of the inner bottom"))
    return Piped(plan._replace(may_lie_low=True), COUNTS)
