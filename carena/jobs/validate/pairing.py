"""Giving each table its geometry, and the assumptions that it is to be worked out on."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

import numpy as np

from carena.jobs.validate.rooms import RoomFinder
from carena.ship.model import Ship
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.audit.quantities import QUANTITIES, checked_keys
from hydro.audit.recompute import Subject
from hydro.floating.body import SEA_WATER
from hydro.hulls.hull import Hull
from hydro.tabulated.booklet_table import BookletTable

_SAME_PERPENDICULAR = 0.001  # m.


class Pairing(NamedTuple):
    """`tables` are all that were read; a tank's now bears its room's name. `unchecked` tells of those left over."""

    tables: tuple[BookletTable, ...]
    subjects: tuple[Subject, ...]
    unchecked: list[str]
    notes: list[str]


def pair_up(
    tables: Sequence[BookletTable],
    geometry: Hull | Ship,
    *,
    rooms: Mapping[str, str],
    density: float | None,
    fixed_trim: bool | None,
) -> Pairing:
    """`density` and `fixed_trim` overrule the tables. Where both are silent, it is sea water and free trim."""
    hull = geometry.hull if isinstance(geometry, Ship) else geometry
    finder = RoomFinder(geometry.rooms if isinstance(geometry, Ship) else {}, rooms)
    hulls = {ends: _between(hull, ends) for ends in {table.stated.perpendiculars for table in tables}}
    named, subjects, unchecked = [], [], []
    for table in tables:
        room = finder.room_of(table) if table.kind == "tank" else None
        named.append(replace(table, room=room.name) if room else table)
        if table.kind == "tank" and room is None:
            cause = tr('name its room, as in --room "{}=ROOM"', table.room or table.title or PurePath(table.file).name)
            cause = cause if isinstance(geometry, Ship) else tr("a tank needs a ship file")
            unchecked.append(tr("{}: {}", table.name, cause))
            continue
        water = SEA_WATER if room else density or table.stated.density or SEA_WATER
        fixed = bool(table.stated.fixed_trim if fixed_trim is None else fixed_trim)
        subjects.append(Subject(named[-1], hulls[table.stated.perpendiculars], water, fixed, room))
        lacking = (QUANTITIES[key].label for key in checked_keys(table) if key not in subjects[-1].keys)
        if labels := tr_join(lacking, tr(" and ")):
            unchecked.append(tr("{}: give its room a density, to compare the {}", table.name, labels))
    for label in rooms.keys() - finder.used:
        raise InputError(tr("no tank table is called {!r}", label))
    notes = [
        tr("The perpendiculars are those that the table states: x = {:z.3f} and {:z.3f} m.", other.ap, other.fp)
        for other in hulls.values()
        if other is not hull
    ]
    return Pairing(tuple(named), tuple(subjects), unchecked, notes)


def _between(hull: Hull, ends: tuple[float, float] | None) -> Hull:
    """A table's own perpendiculars serve where the hull was given none."""
    if not ends or hull.perpendiculars_given or np.allclose(ends, (hull.ap, hull.fp), 0, _SAME_PERPENDICULAR):
        return hull
    return Hull(hull.solid, name=hull.name, ap=ends[0], fp=ends[1], repairs=hull.repairs, placement=hull.placement)
