"""A ship, and what is asked of one."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from carena.ship.conditions import Condition
from carena.ship.contents import Contents
from carena.ship.dimensions import Dimensions, dimensions_of
from carena.ship.points.accepting import vouched
from carena.ship.points.raising import points_of_file
from carena.ship.schema.ship import ShipFile
from carena.ship.schema.values import nearest
from criteria.intact.drilling_unit import DrillingUnit
from criteria.loading.free_surface import METHODS, Method
from criteria.open_points import Job, OpenPoint
from hullgeom.booleans import intersection
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.compartments.opening import Opening
from hydro.compartments.room import Room
from hydro.hulls.hull import Hull
from hydro.tabulated.ship import TabulatedShip
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import Loading
from hydro.vessels.tabulated_afloat import TabulatedAfloat
from hydro.vessels.vessel import Vessel


@dataclass(frozen=True, eq=False)
class Ship:
    """A ship file, built and checked. `notes` are what its user should know about that.

    Its `form` is its geometry, or the tables that stand in for that. `path` is the file that it was read from;
    a ship that `make_ship` gave has none, and there has its name in angle brackets, for messages.
    """

    name: str
    path: str
    notes: tuple[str, ...]
    file: ShipFile
    form: Vessel | TabulatedShip
    _conditions: Mapping[str, Condition]
    contents: Contents
    drilling_unit: DrillingUnit | None = None
    _raised_in_reading: tuple[OpenPoint, ...] = ()

    def __repr__(self) -> str:
        form = f"{len(self.rooms)} rooms" if isinstance(self.form, Vessel) else "tables"
        return f"<Ship {self.name!r}: {form}, {len(self._conditions)} conditions>"

    def to_dict(self) -> dict[str, Any]:
        """The ship file's keys, as a copy to edit and give to `make_ship`. Tables are read in, and paths are in full.

        The notes and open points that arose in reading a table stay beside its rows, under `from_tables`.
        """
        return self.contents.to_dict()

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write a ship file, whole or not at all, and give its path. Meshes that are in no file are written beside it.

        It keeps the comments and order of the file that the ship was read from, and the tables whose rows are
        unchanged. It may replace that file, unless something else has changed it, but never a mesh or a table.
        """
        from carena.ship.writing import write_ship  # Only this needs tomlkit.

        if not isinstance(path, str | os.PathLike):
            raise InputError(tr("save: path must be a path, not {!r:.60}", path))
        write_ship(self.contents, Path(path))
        return Path(path)

    @property
    def vessel(self) -> Vessel:
        """The geometry. Whatever asks for it of a ship that is known only by tables ends with an `InputError`."""
        if not isinstance(self.form, Vessel):
            raise InputError(tr("{}: this needs [hull]; [booklet] alone serves only gz, check and limits", self.path))
        return self.form

    @property
    def source(self) -> Hull | TabulatedShip:
        """What its righting levers come from."""
        return self.hull if isinstance(self.form, Vessel) else self.form

    @property
    def hull(self) -> Hull:
        """All that is watertight: the mesh, with the superstructures that are always buoyant."""
        return self.vessel.hull

    @property
    def rooms(self) -> Mapping[str, Room]:
        """By name."""
        return self.vessel.rooms

    @property
    def openings(self) -> tuple[Opening, ...]:
        """Mirror images included."""
        return self.vessel.openings

    @property
    def conditions(self) -> tuple[str, ...]:
        """The names of the loading conditions."""
        return tuple(self._conditions)

    @cached_property
    def dimensions(self) -> Dimensions:
        """The rule length, and the moulded breadth and depth, with the source of each."""
        return dimensions_of(self.file, self.form)

    @cached_property
    def open_points(self) -> tuple[OpenPoint, ...]:
        """Those that the file raises before any rule is applied."""
        found = points_of_file(self.file, self.form, self.dimensions, list(self._conditions.values()))
        return vouched(self.file, [*self._raised_in_reading, *found])

    @cached_property
    def unassigned_volume(self) -> float:
        """Of the hull, in no room."""
        hull = self.hull.solid
        uncut = {room for room in self.rooms.values() if not room.cut_by_hull}
        inside = (
            intersection([hull, room.solid]).volume if room in uncut else room.volume for room in self.rooms.values()
        )
        return max(hull.volume - sum(inside), 0.0)

    def points_for(
        self, job: Job, raised: Iterable[OpenPoint] = (), conditions: Collection[str] = ()
    ) -> tuple[OpenPoint, ...]:
        """Its own that bear on a job in some conditions, and those that the job `raised`, each with any reason."""
        own = (one for one in self.open_points if job in one.bears_on and one.condition in (None, *conditions))
        return vouched(self.file, [*own, *raised])

    def condition(self, name: str | None) -> Condition:
        """By name; None will do where there is only one."""
        if name is None and len(self._conditions) == 1:
            name = self.conditions[0]
        if name is None or name not in self._conditions:
            fault = tr("name a condition") if name is None else tr("there is no condition {!r}", name)
            raise InputError(tr("{}: {}; {}", self.path, fault, nearest(name or "", self._conditions)))
        return self._conditions[name]

    def method(self, free_surface: str | None) -> Method:
        """The free-surface method of a run: the one named, or else the ship file's."""
        if isinstance(self.form, TabulatedShip):
            if free_surface not in (None, "actual"):
                fault = tr("the free-surface method {!r} needs [hull] and its tanks", free_surface)
                raise InputError(tr("{}: {}", self.path, fault))
            return "actual"
        if free_surface is None:
            return self.file.free_surface.method
        for method in METHODS:
            if method == free_surface:
                return method
        raise InputError(tr("{!r} is no free-surface method; {}", free_surface, nearest(free_surface, METHODS)))

    def afloat(
        self,
        condition: str | None = None,
        *,
        free_surface: str | None = None,
        fixed_trim: bool = False,
        azimuth: float = 0.0,
    ) -> Afloat:
        """The ship in a condition, with nothing worked out yet."""
        vessel, chosen, method = self.vessel, self.condition(condition), self.method(free_surface)
        with naming(self.path):
            return Afloat(vessel, chosen.loading(method), fixed_trim=fixed_trim, azimuth=azimuth)

    def floated(self, loading: Loading) -> Afloat | TabulatedAfloat:
        """Under any loading, by its hull or by its tables."""
        return Afloat(self.form, loading) if isinstance(self.form, Vessel) else TabulatedAfloat(self.form, loading)
