"""What else is different in a ship whose walls have moved."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from carena.jobs.damage.points import box_of
from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.optimise.moving import Mover
from carena.ship.model import Ship
from hullgeom.messages import sentences, tr, tr_join
from hydro.flooding.spaces import Floodable

_SAME = 1e-9  # As a share.


class RoomChange(NamedTuple):
    """Its volume in m³, net of structure, and the `least` that it was allowed."""

    name: str
    before: float
    after: float
    least: float | None


class ConditionChange(NamedTuple):
    """Its mass in tonnes without allowances, which follows the tanks and holds that are filled by a share."""

    name: str
    before: float
    after: float


class FittingChange(NamedTuple):
    """How far an opening, a point of a duct or a sounding pipe has gone along each axis."""

    name: str
    x: float
    y: float
    z: float


def room_changes(given: Ship, ship: Ship, least: Mapping[str, float]) -> Iterator[RoomChange]:
    """Of those that changed, or are too small."""
    for name, room in given.rooms.items():
        change = RoomChange(name, room.capacity, ship.rooms[name].capacity, least.get(name))
        if abs(change.after - change.before) > _SAME * change.before or change.after < (1 - _SAME) * least.get(name, 0):
            yield change


def condition_changes(given: Ship, ship: Ship) -> Iterator[ConditionChange]:
    """Of those whose mass changed."""
    changes = (ConditionChange(name, given.condition(name).mass, ship.condition(name).mass) for name in ship.conditions)
    return (one for one in changes if abs(one.after - one.before) > _SAME * one.before)


def fitting_changes(mover: Mover, places: Sequence[float]) -> Iterator[FittingChange]:
    """Mirror images go with them, and are not listed."""
    return (FittingChange(name, *(shift + 0.0).tolist()) for name, shift in mover.shifts_at(places))


def notes_on(before: SubdivisionIndex, after: SubdivisionIndex) -> Iterator[str]:
    """What the user must look at again."""
    given, ship = before.ship, after.ship
    yield sentences(
        tr("The loading conditions and intact stability must be checked again: run check, damage and limits."),
        tr("The lightship, weights given by their place, grain moments and the GMs of [subdivision] are unchanged."),
    )
    if ship.file.subdivision and ship.file.subdivision.timber:
        yield tr("The index with timber on deck was not optimised, and may have fallen: run index --timber.")
    for one in before.criteria:
        if one.id not in [other.id for other in after.criteria]:
            yield tr("Regulation {} is no longer assessed: see that it does not apply to the new rooms.", one.clause)
    for name, old, new in zip((one.name for one in ship.file.damage_cases), _opened(given), _opened(ship), strict=True):
        if old != new:
            yield tr('The damage "{}" opened {}, and now opens {}.', name, tr_join(old), tr_join(new))


def edition_notes(index: SubdivisionIndex) -> Iterator[str]:
    """The new ship keeps the edition of her file."""
    if (section := index.ship.file.subdivision) and section.edition != index.edition:
        words = tr(
            "These figures are by the {} edition, but the ship file stays at {}.", index.edition, section.edition
        )
        yield sentences(words, tr("To keep them, change its [subdivision] edition."))


def _opened(ship: Ship) -> Iterator[tuple[str, ...]]:
    """By each damage case's box."""
    floodable = Floodable(ship.vessel) if any(case.x for case in ship.file.damage_cases) else None
    for case in ship.file.damage_cases:
        box = np.clip(box_of(case), *ship.hull.solid.bounds)
        yield floodable.names(floodable.rooms_in(box)) if floodable and case.x else ()
