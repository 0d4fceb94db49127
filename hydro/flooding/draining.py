"""A loading condition once some of its rooms are breached: for the solver of many floodings, or to be heeled at will.

Both are given the permeability of each breached room, by its number.
"""

from collections.abc import Collection, Mapping
from dataclasses import replace

import numpy as np

from hullgeom.arrays import as_point
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.compartments.notional import NotionalMoment
from hydro.compartments.opening import UNCLOSED
from hydro.compartments.room import Room
from hydro.flooding.floodings import Carried, Intact
from hydro.flooding.spaces import Floodable, bits, mask_of
from hydro.flooding.stand_ins import stand_ins
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import InertiaMoment, Loading


def drained(loading: Loading, rooms: Collection[Room]) -> Loading:
    """Without the liquids of `rooms`, and without buoyant deck cargo, which a damaged ship cannot count on."""
    names, solids = {room.name for room in rooms}, {room.solid for room in rooms}
    moments = (
        each.without(rooms) if isinstance(each, NotionalMoment) else each
        for each in loading.moments
        if not (isinstance(each, InertiaMoment) and each.room in rooms)
    )
    return replace(
        loading,
        weights=tuple(weight for weight in loading.weights if weight.volume is None or weight.name not in names),
        shifts=tuple(shift for shift in loading.shifts if shift.container not in solids),
        moments=tuple(moments),
        deck_loads=tuple(replace(load, buoyancy=0.0) for load in loading.deck_loads),
    )


def as_afloat(
    loading: Loading, floodable: Floodable, permeabilities: Mapping[int, float], *, fixed_trim: bool, azimuth: float
) -> Afloat:
    """Only the openings between wet and dry count, and a small one at any heel."""
    vessel, counted = floodable.vessel, bits(floodable.openings_that_count(mask_of(permeabilities)))
    unclosed = (floodable.openings[number] for number in counted if floodable.openings[number].kind in UNCLOSED)
    openings = tuple(replace(opening, kind="unprotected", rooms=()) for opening in unclosed)
    superstructures = tuple(replace(part, buoyant=False) for part in vessel.superstructures)
    return Afloat(
        replace(vessel, openings=openings, superstructures=superstructures),
        drained(loading, [floodable.wholes[room] for room in permeabilities]),
        fixed_trim=fixed_trim,
        azimuth=azimuth,
        lost=floodable.lost_buoyancy(permeabilities),
    )


def as_intact(loading: Loading, floodable: Floodable, permeabilities: Mapping[int, float], pitch: float) -> Intact:
    """For the solver."""
    loading = drained(loading, [floodable.wholes[room] for room in permeabilities])
    if loading.displacement <= 0:
        raise InputError(tr("without the breached tanks' contents the ship weighs nothing"))
    numbers = {room.solid: number for number, room in enumerate(floodable.vessel.rooms.values())}
    shifts, rise = stand_ins(loading, pitch)
    mass, cog = loading.fixed_part(shifts)
    cog[2] += np.divide(rise, mass)
    liquids = [Carried(numbers[one.container], one.liquid.volume, one.liquid.density) for one in shifts]
    shares = tuple(permeabilities.get(number, 0.0) for number in range(len(floodable.rooms)))
    return Intact(mass, as_point(cog), pitch, loading.density, shares, tuple(one for one in liquids if one.volume > 0))
