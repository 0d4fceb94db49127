"""A loading condition once some of its rooms are breached: for the solver of many floodings, or to be heeled at will.

Both functions are given the permeability of each breached room, by its number.
"""

from collections.abc import Collection, Mapping, Sequence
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
from hydro.vessels.loading import InertiaMoment, Loading, Shift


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
    loading = _weighing(drained(loading, [floodable.wholes[room] for room in permeabilities]))
    shares = tuple(permeabilities.get(number, 0.0) for number in range(len(floodable.rooms)))
    return _intact(loading, floodable, *stand_ins(loading, pitch), shares, pitch)


def _weighing(loading: Loading) -> Loading:
    if loading.displacement <= 0:
        raise InputError(tr("without the breached tanks' contents the ship weighs nothing"))
    return loading


def _intact(
    loading: Loading, floodable: Floodable, shifts: list[Shift], rise: float, shares: tuple[float, ...], pitch: float
) -> Intact:
    numbers = {room.solid: number for number, room in enumerate(floodable.vessel.rooms.values())}
    mass, cog = loading.fixed_part(shifts)
    cog[2] += np.divide(rise, mass)
    liquids = [Carried(numbers[one.container], one.liquid.volume, one.liquid.density) for one in shifts]
    return Intact(mass, as_point(cog), pitch, loading.density, shares, tuple(one for one in liquids if one.volume > 0))


class Draining:
    """One loading, as the solver takes it once any rooms are breached. It may be sent to a cluster.

    `permeabilities` are of all the rooms that can flood.
    """

    def __init__(self, loading: Loading, floodable: Floodable, permeabilities: Sequence[float], pitch: float) -> None:
        self._loading, self._floodable, self._pitch = loading, floodable, pitch
        self.permeabilities = tuple(permeabilities)
        self._liquids = {weight.name: weight for weight in loading.weights if weight.volume is not None}
        slack = {each.room for each in loading.moments if isinstance(each, InertiaMoment)}
        slack |= {one.room for each in loading.moments if isinstance(each, NotionalMoment) for one in each.effects}
        self._slack = mask_of(number for number, room in enumerate(floodable.wholes) if room in slack)
        self._holding = self._slack | mask_of(
            n for n, room in enumerate(floodable.wholes) if room.name in self._liquids
        )
        self._stand_ins: dict[int, tuple[list[Shift], float]] = {}
        self._intacts: dict[int, Intact] = {}

    def intact(self, breached: int) -> Intact:
        """Without the contents of those rooms."""
        if (key := breached & self._holding) not in self._intacts:
            loading, gone = self._without(key), {self._floodable.wholes[room].solid for room in bits(key)}
            # Stand-ins take long to find, and only the tanks that they stand for change them.
            if (slack := key & self._slack) not in self._stand_ins:
                self._stand_ins[slack] = stand_ins(self._without(slack), self._pitch)
            shifts, rise = self._stand_ins[slack]
            shifts = [shift for shift in shifts if shift.container not in gone]
            if loading.fixed_part(shifts)[0] <= 0:  # They outweigh what is left of her.
                shifts, rise = stand_ins(loading, self._pitch)
            found = _intact(loading, self._floodable, shifts, rise, self.permeabilities, self._pitch)
            self._intacts.setdefault(key, found)
        return self._intacts[key]

    def _without(self, rooms: int) -> Loading:
        return _weighing(drained(self._loading, [self._floodable.wholes[room] for room in bits(rooms)]))

    def contents(self, room: int, breached: int) -> tuple[float, float]:
        """The mass and the volume that run out of one of some breached rooms. A tank's pieces share its contents."""
        floodable = self._floodable
        if (liquid := self._liquids.get(floodable.wholes[room].name)) is None or not liquid.volume:
            return 0.0, 0.0
        pieces = [piece for piece in floodable.pieces[liquid.name] if breached >> piece & 1]
        share = floodable.rooms[room].volume / (sum(floodable.rooms[piece].volume for piece in pieces) or 1.0)
        return share * liquid.mass, share * liquid.volume
