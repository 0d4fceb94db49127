"""The capacity plan, and sounding and ullage tables."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Floats, Point
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.compartments.room import Room
from hydro.floating.heels import checked_heels
from hydro.hulls.hull import Hull
from hydro.hulls.upright import check_rows
from hydro.parallel import Progress
from hydro.records import Record, record

_USUAL_ROWS = 25


@dataclass(frozen=True)
class Sounding:
    """One level. `inertia` is in m⁴; `mass` and `free_surface_moment` are NaN if the room has no density."""

    trim: float
    heel: float
    sounding: float
    ullage: float
    volume: float
    fill: float
    mass: float
    centre: Point
    inertia: float
    free_surface_moment: float

    def to_record(self) -> Record:
        """With the centre as `lcg`, `tcg` and `vcg`."""
        figures = {key: value for key, value in vars(self).items() if key != "centre"}
        return record(**figures, **dict(zip(("lcg", "tcg", "vcg"), self.centre, strict=True)))


@dataclass(frozen=True)
class TankTable:
    """A room and its levels, for each trim and heel in turn."""

    room: Room
    soundings: tuple[Sounding, ...]

    def __repr__(self) -> str:
        return f"<TankTable of {self.room.name!r}: {len(self.soundings)} soundings>"

    def to_records(self) -> list[Record]:
        """One dictionary a level, with None for NaN."""
        return [row.to_record() for row in self.soundings]


def sounding_tables(
    hull: Hull,
    rooms: Sequence[Room],
    *,
    soundings: ArrayLike | None,
    ullages: ArrayLike | None,
    trims: ArrayLike,
    heels: ArrayLike,
    progress: Progress | None = None,
) -> tuple[TankTable, ...]:
    """Listed levels that a room's pipe does not reach are left out of that room's table."""
    if soundings is not None and ullages is not None:
        raise InputError(tr("give either soundings or ullages"))
    attitudes = list(product(checks.numbers("trims", trims).tolist(), checked_heels(heels).tolist()))
    levels = [_levels(room, soundings, ullages) for room in rooms]
    total, done, tables = len(attitudes) * sum(map(len, levels)), 0, []
    check_rows(total)
    for room, its in zip(rooms, levels, strict=True):
        rows: list[Sounding] = []
        for trim, heel in attitudes:
            up = hull.waterplane(0.0, trim=trim, heel=heel).normal
            rows += [_row(room, trim, heel, up, level) for level in its.tolist()]
            done += len(its)
            if progress:
                progress(done, total)
        tables.append(TankTable(room, tuple(rows)))
    return tuple(tables)


def _levels(room: Room, soundings: ArrayLike | None, ullages: ArrayLike | None) -> Floats:
    length = room.pipe_length
    if soundings is not None:
        listed = checks.numbers("soundings", soundings)
    elif ullages is not None:
        listed = length - checks.numbers("ullages", ullages)
    else:
        decade = 10 ** math.floor(math.log10(length / _USUAL_ROWS))
        step = next(step * decade for step in (1, 2, 5, 10) if step * decade * _USUAL_ROWS >= length)
        return np.append(np.arange(0, length - step / 100, step).round(9), length)
    return np.clip(listed[np.abs(listed - length / 2) <= length / 2 + 1e-9], 0, length)


def _row(room: Room, trim: float, heel: float, up: Point, sounding: float) -> Sounding:
    liquid = room.at_sounding(sounding, up)
    fill, density = liquid.volume / room.capacity, room.density or math.nan
    inertia = liquid.inertia if fill < 1 - 1e-9 else 0.0  # Pressed against a flat top, there is no free surface.
    mass, moment = density * liquid.volume, density * inertia
    return Sounding(
        trim, heel, sounding, room.pipe_length - sounding, liquid.volume, fill, mass, liquid.centre, inertia, moment
    )
