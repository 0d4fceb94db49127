"""What was on board for the test, and what is left when the ship is light."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from carena.jobs.incline.schema import ItemSection, Readings, SoundedSection
from carena.ship.building import check_near, check_unique
from carena.ship.conditions import lightship_of, tank_of
from carena.ship.errors import Errors
from carena.ship.model import Ship
from criteria.inclining import SlackTank, is_slack, side_of, slack_tank
from criteria.loading.free_surface import Tank
from hullgeom.arrays import Point, as_point
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_in
from hydro.compartments.room import Room
from hydro.hulls.upright import draft_and_trim
from hydro.inclining.waterline import Waterline
from hydro.records import Record, record
from hydro.vessels.loading import Loading, Weight
from hydro.vessels.vessel import Vessel


@dataclass(frozen=True)
class Lightship:
    """`mass` and `at` are the ship file's keys."""

    mass: float
    lcg: float
    tcg: float
    kg: float

    @property
    def at(self) -> Point:
        """The centre of gravity."""
        return self.lcg, self.tcg, self.kg

    def to_record(self) -> Record:
        """With `at`."""
        return record(**vars(self), at=list(self.at))


def tanks_of(readings: Readings, vessel: Vessel, waterline: Waterline | None) -> list[Tank]:
    """In the order of the readings. Without a waterline they can still be checked, as if upright."""
    hull, errors, attitude = vessel.hull, Errors(), {}
    with errors.kept():
        check_unique("tanks", (entry.room for entry in readings.tanks))
    if waterline:
        attitude = {"trim": draft_and_trim(hull, waterline.plane)[1], "heel": waterline.heel}

    def tank(entry: SoundedSection) -> Tank:
        unsaid = {key: value for key, value in attitude.items() if key not in entry.model_fields_set}
        return tank_of(entry.model_copy(update=unsaid), vessel)

    tanks = errors.each(tank, readings.tanks)
    errors.raise_any()
    return tanks


def slack_tanks_of(
    readings: Readings, tanks: Sequence[Tank], vessel: Vessel, pumped: Collection[Room]
) -> list[SlackTank]:
    """Without those whose water is the test's weight."""
    hull, stated = vessel.bare_hull, [one for one in readings.weights_off if one.free_surface_moment]
    found = [SlackTank(one.name, None, side_of(hull, one.at[1])) for one in stated]
    for entry, tank in zip(readings.tanks, tanks, strict=True):
        if is_slack(tank) and tank.room not in pumped:
            found.append(slack_tank(hull, tank, entry.double_bottom))
    return found


def corrections_of(readings: Readings, tanks: Sequence[Tank], vessel: Vessel) -> tuple[Weight, ...]:
    """What is added to the ship as she lay to leave the lightship. What comes off has a negative mass."""
    errors = Errors()

    def item(key: str, entry: ItemSection, sign: int, remark: str, at: Point | None = None) -> Weight:
        with errors.kept(), naming(f'{key} "{entry.name}"'):
            check_near(at or entry.at, vessel.hull)
        return Weight(
            entry.name, sign * entry.mass, at or entry.at, getattr(entry, "free_surface_moment", 0.0), remark=remark
        )

    used = {entry.name for entry in readings.test_weights or ()} | {tank.room.name for tank in tanks}
    for name in sorted(used & {entry.name for entry in readings.weights_off}):
        errors.add(
            InputError(tr('weights_off "{}": it comes off already, as a test weight or the contents of a tank', name))
        )
    weights = [item("test_weights", entry, -1, tr("test weight")) for entry in readings.test_weights or ()]
    for entry, tank in zip(readings.tanks, tanks, strict=True):
        room, volume, density = tank
        if volume:
            level, fill, remark = room.holding(volume), volume / room.capacity, tr("tank")
            moment = density * level.inertia * (is_slack(tank) and not entry.viscous)
            weights.append(Weight(room.name, -volume * density, level.centre, moment, volume, fill, density, remark))
    weights += [item("weights_off", entry, -1, tr_in("weight", "off")) for entry in readings.weights_off]
    weights += [item("weights_on", entry, 1, tr_in("weight", "on")) for entry in readings.weights_on]
    for move in readings.weights_moved:
        weights.append(item("weights_moved", move, -1, tr("moved from")))
        weights.append(item("weights_moved", move, 1, tr("moved to"), move.to))
    errors.raise_any()
    return tuple(weights)


def summed(weights: Sequence[Weight]) -> Lightship:
    """Their mass and centre."""
    total = Loading(weights=tuple(weights))
    if total.displacement <= 0:
        raise InputError(
            tr("the weights to come off leave a lightship of {:,.1f} t; are they in tonnes?", total.displacement)
        )
    return Lightship(total.displacement, *total.cog)


def reference_of(readings: Readings, ship: Ship) -> Lightship | None:
    """The readings' own, or else the ship file's."""
    if readings.reference:
        return Lightship(readings.reference.mass, *as_point(readings.reference.at))
    items = lightship_of(ship.file, ship.vessel)
    return summed(items) if items else None
