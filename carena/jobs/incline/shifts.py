"""From the shifts as they were written down to moments and deflections."""

import math
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from carena.jobs.incline.schema import ItemSection, Readings, ShiftSection
from carena.ship.building import check_unique
from carena.ship.errors import Errors
from carena.ship.schema.values import nearest
from criteria.loading.free_surface import Tank
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.compartments.room import Room
from hydro.hulls.hull import Hull
from hydro.inclining.centre import Step
from hydro.inclining.experiment import Device, Shifts

_ROUNDED = 0.005  # Share by which a figure that is given twice may differ.
OUTRIGGER = 0.25  # Share of the breadth by which a weight may hang outside the hull.


def check_names(readings: Readings) -> None:
    """Of the devices, weights and tanks in the shifts. After any other error, the later shifts mean nothing."""
    errors, devices = Errors(), [device.name for device in readings.devices]
    weights, tanks = [weight.name for weight in readings.test_weights or ()], [tank.room for tank in readings.tanks]
    with errors.kept():
        check_unique("test_weights", weights)
    for number, entry in enumerate(readings.shifts, _starts_with_a_movement(readings)):
        faults = [tr("there is no device {!r}; {}", n, nearest(n, devices)) for n in entry.readings if n not in devices]
        for name in _carried(entry.weight, weights) if entry.weight and entry.distance else ():
            if name not in weights:
                faults.append(tr("test_weights has no {!r} (tonnes go under mass); {}", name, nearest(name, weights)))
        for name in entry.between or ():
            if name not in tanks:
                faults.append(tr("tanks must say what {!r} held at the start; {}", name, nearest(name, tanks)))
        for fault in faults:
            errors.add(InputError(tr("{}: {}", f'shifts "{entry.name or number}"', fault)))
    errors.raise_any()


def _starts_with_a_movement(readings: Readings) -> bool:
    return any(first.distance or first.moment or first.between for first in readings.shifts[:1])


def _carried(written: str, weights: Collection[str]) -> list[str]:
    return [written] if written in weights else [name.strip() for name in written.split("+")]


def shifts_of(readings: Readings, hull: Hull, tanks: Sequence[Tank], heel: float) -> Shifts:
    """`heel` is the initial list. The readings have passed `check_names`."""
    entries, names, notes = list(readings.shifts), [device.name for device in readings.devices], []
    if _starts_with_a_movement(readings):
        entries.insert(0, ShiftSection(readings=dict.fromkeys(names, 0.0)))
        notes.append(tr("The shifts have no row for the start, so every device is taken to have read zero there."))
    deck = _Deck(readings.test_weights or [], hull, tanks, entries)
    rows = []
    for number, entry in enumerate(entries):
        with naming(f'shifts "{entry.name or number}"'):
            if not number and len(entry.readings) < len(names):
                raise InputError(tr("the start needs a reading of every device"))
            step = deck.after(entry)
        if entry.readings:
            rows.append((entry.name or str(number), step, [entry.readings.get(name, math.nan) for name in names]))
    labels, steps, read = zip(*rows, strict=True)
    deflections = np.array(read) - read[0]
    errors, devices = Errors(), [Device(one.name, one.kind, one.length) for one in readings.devices]
    tangents = errors.each(lambda pair: Device.tangents(*pair, heel), zip(devices, deflections.T, strict=True))
    errors.raise_any()
    shifts = Shifts(devices, labels, steps, deflections, np.column_stack(tangents), tuple(notes))
    if not shifts.count:
        raise InputError(tr("shifts: each device must be read after at least one movement"))
    return shifts


class _Deck:
    """Follows the test weights and the pumped water from one shift to the next."""

    def __init__(
        self, weights: Sequence[ItemSection], hull: Hull, tanks: Sequence[Tank], entries: Sequence[ShiftSection]
    ) -> None:
        self._masses = {weight.name: weight.mass for weight in weights}
        self._across = {weight.name: weight.at[1] for weight in weights}
        self._hull, self._moment = hull, 0.0
        self._tanks: Mapping[str, Tank] = {tank.room.name: tank for tank in tanks}
        used = {name for entry in entries for name in entry.between or ()}
        self._pumped: dict[Room, float] = {tank.room: 0.0 for tank in tanks if tank.room.name in used}

    def after(self, entry: ShiftSection) -> Step:
        if entry.between:
            self._pump(*entry.between, entry.mass or 0.0)
        elif entry.distance is not None:
            self._move(entry, -entry.distance if entry.towards == "port" else entry.distance)
        elif entry.moment is not None:
            self._moment = entry.moment
        return Step(round(self._moment, 9), dict(self._pumped))

    def _move(self, entry: ShiftSection, distance: float) -> None:
        mass = entry.mass or 0.0
        if entry.weight and distance:
            mass = self._carry(entry.weight, distance)
            if entry.mass and abs(entry.mass - mass) > _ROUNDED * mass:
                raise InputError(tr("mass is {:g} t, but test_weights makes {} {:g} t", entry.mass, entry.weight, mass))
        moment, given = mass * distance, entry.moment
        self._moment += moment
        ours = moment, self._moment
        if given is not None and all(abs(given - one) > _ROUNDED * max(abs(moment), abs(one)) for one in ours):
            raise InputError(tr("moment is {:g} t·m, but this movement gives {:g}, and all so far {:g}", given, *ours))

    def _carry(self, written: str, distance: float) -> float:
        names = _carried(written, self._masses)
        check_unique("weight", names)
        low, high = self._hull.solid.bounds[:, 1]
        for name in names:
            self._across[name] -= distance
            if max(low - self._across[name], self._across[name] - high) > OUTRIGGER * (high - low):
                hint = tr("y is positive to port, and a distance is that of one movement, positive to starboard")
                raise InputError(tr("this puts {} over the side, at y = {:g}; {}", name, self._across[name], hint))
        return sum(self._masses[name] for name in names)

    def _pump(self, source: str, target: str, mass: float) -> None:
        for name, sign in ((source, -1), (target, 1)):
            room, volume, density = self._tanks[name]
            if density != self._tanks[source].density:
                raise InputError(tr("{} and {} hold liquids of different densities", source, target))
            self._pumped[room] = round(self._pumped[room] + sign * mass / density, 9)
            if not -1e-8 <= (left := volume + self._pumped[room]) <= room.capacity:
                raise InputError(tr("this leaves {:.6g} m³ in {}, which holds {:.6g}", left, name, room.capacity))
