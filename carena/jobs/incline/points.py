"""The inputs of an inclining, held against the ship and against each other."""

from collections.abc import Iterator, Sequence

import numpy as np

from carena.jobs.incline.schema import ItemSection, Readings
from carena.jobs.incline.shifts import OUTRIGGER
from carena.jobs.incline.weights import Lightship
from carena.ship.conditions import tank_of
from carena.ship.model import Ship
from carena.ship.points.ids import LIST_IDS
from carena.ship.points.loads import density_doubt
from criteria.inclining import LONGEST_PENDULUM
from criteria.open_points import LOADED, OpenPoint
from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr
from hydro.hulls.decks import heights_at
from hydro.inclining.experiment import Experiment
from hydro.inclining.waterline import Waterline
from hydro.vessels.vessel import Vessel

NOTABLE_KG = 0.01  # Metres.
_NATURAL_WATER = (0.99, 1.05)  # t/m³, from a warm river to the Suez Canal.
_SAMPLES_APART = 0.01  # t/m³, which moves the displacement by 1 %.
_GREATEST_SAG = 1 / 250  # Of the length. It is several times what a loaded ship shows.
_MARK_ASTRAY, _BASE_ASTRAY = 0.01, 0.05  # A share of the length, and metres.
_HEAVIEST_TEST = 0.2  # Of the displacement. A few hundredths heel a ship by 4°.
_HEAVY, _UNLIKELY = 0.04, 0.1  # Of the displacement, in one list of corrections to a ship that is all but complete.
_TEST_PARTY = 1.0  # Tonnes: people and their gear, which weigh as much on a boat as on a ship.
_ANY_LIQUID = (0.4, 3.0)  # t/m³, from liquefied gas to drilling mud.
_LOWEST_KG = 0.2  # Of the depth: lower than that of bare bottom and side plating.


def input_points(readings: Readings, ship: Ship, waterline: Waterline, displacement: float) -> Iterator[OpenPoint]:
    """Of the readings as they are written."""
    vessel = ship.vessel
    yield from _water(readings, ship)
    yield from _marks(readings, vessel)
    yield from _waterline(vessel, waterline)
    yield from _devices(readings, vessel)
    yield from _places(readings, vessel)
    yield from _test_weights(readings, vessel, displacement)
    yield from _corrections(readings, vessel, displacement)


def _water(readings: Readings, ship: Ship) -> Iterator[OpenPoint]:
    least, most = min(readings.density), max(readings.density)
    remedy = tr("Check the readings of density.")
    if least < _NATURAL_WATER[0] or most > _NATURAL_WATER[1]:
        odd = least if least < _NATURAL_WATER[0] else most
        yield OpenPoint("unlikely_water", sentences(tr("A density of {:g} t/m³ is that of no harbour.", odd), remedy))
    elif most - least > _SAMPLES_APART:
        words = tr("The samples of water run from {:g} to {:g} t/m³.", least, most)
        yield OpenPoint("unlikely_water", sentences(words, remedy))
    if (given := readings.operating_displacement or 0.0) > (whole := ship.hull.solid.volume * most):
        words = tr("The operating_displacement is {:g} t, but the whole hull displaces {:.0f} t.", given, whole)
        yield OpenPoint("operating_displacement_disagrees", sentences(words, tr("Give it in tonnes.")))


def _marks(readings: Readings, vessel: Vessel) -> Iterator[OpenPoint]:
    """A reading may say again where its mark is."""
    marks = {mark.name: mark for mark in vessel.marks}
    for entry in readings.drafts:
        if (mark := marks.get(entry.mark or "")) and (
            (entry.x is not None and abs(entry.x - mark.x) > _MARK_ASTRAY * vessel.hull.length)
            or (entry.base is not None and mark.base and abs(entry.base - mark.base) > _BASE_ASTRAY)
            or (entry.side and mark.y and _has_twin(mark.x, mark.y, vessel) and (entry.side == "port") != (mark.y > 0))
        ):
            words = tr(
                'The reading at "{}" does not have the x, base or side that the ship file gives that mark.', mark.name
            )
            yield OpenPoint("reading_misplaced", sentences(words, tr("Correct one of them.")))


def _has_twin(x: float, y: float, vessel: Vessel) -> bool:
    """A mark with none across the ship from it may stand for both sides."""
    return any(other.x == x and other.y * y < 0 for other in vessel.marks)


def _waterline(vessel: Vessel, waterline: Waterline) -> Iterator[OpenPoint]:
    """With few stations the fit takes up a misreading, and leaves no residual to show it."""
    hull = vessel.hull
    if (sag := abs(waterline.sag or 0.0)) > _GREATEST_SAG * hull.length:
        words = tr("The readings bend the hull by {:.3f} m, which is more than a hull bears.", sag)
        yield OpenPoint("unlikely_waterline", sentences(words, tr("Check them, their x, and the base of each mark.")))
    if (freeboard := heights_at(vessel.deck_edge, waterline.plane, hull.midship).min(initial=0.0)) < 0:
        words = tr("The waterline of the readings is {:.3f} m above the deck amidships.", -freeboard)
        yield OpenPoint("unlikely_waterline", sentences(words, tr("Give the readings in metres.")))


def _devices(readings: Readings, vessel: Vessel) -> Iterator[OpenPoint]:
    """One that is given as longer than it is shows less heel, and so more GM. Even a boat may rig a tripod."""
    _, breadth, height = np.ptp(_reach(vessel), axis=0)
    for name, kind, length in ((one.name, one.kind, one.length) for one in readings.devices):
        longest = (1 + OUTRIGGER) * breadth if kind == "u_tube" else height + LONGEST_PENDULUM
        if length and length > longest:
            words = tr('The device "{}" is {:g} m long, and this ship has room for {:.1f} m.', name, length, longest)
            yield OpenPoint("device_too_long", sentences(words, tr("Give its length in metres.")))


def _places(readings: Readings, vessel: Vessel) -> Iterator[OpenPoint]:
    """Masts and deckhouses may not be modelled, so there is much room above."""
    (low, high), (length, breadth, _) = _reach(vessel), np.ptp(_reach(vessel), axis=0)
    beside = OUTRIGGER * breadth
    tests = [(one.name, one.at, breadth) for one in readings.test_weights or ()]
    items = [(one.name, one.at) for one in (*readings.weights_off, *readings.weights_on, *readings.weights_moved)]
    items += [(one.name, one.to) for one in readings.weights_moved]
    for name, at, above in (*tests, *((*item, max(breadth, length / 2)) for item in items)):
        if (at < low - (beside, beside, NOTABLE_KG)).any() or (at > high + np.array([beside, beside, above])).any():
            remedy = tr("Give its centre in metres, in the ship file's axes.")
            yield OpenPoint("weight_misplaced", sentences(tr('The weight "{}" is not on the ship.', name), remedy))


def _test_weights(readings: Readings, vessel: Vessel, displacement: float) -> Iterator[OpenPoint]:
    """What was shifted must be among what comes off, and must have had the room to make its moment."""
    span = (1 + 2 * OUTRIGGER) * float(np.ptp(_reach(vessel)[:, 1]))
    shifts = [entry for entry in readings.shifts if not entry.between]
    if (far := max((abs(entry.distance or 0.0) for entry in shifts), default=0.0)) > span:
        words = tr("A weight is shifted by {:g} m, which is far more than the ship's breadth.", far)
        yield OpenPoint("test_weights_disagree", sentences(words, tr("Give the distances in metres.")))
    if readings.test_weights is None:
        return
    listed = sum(weight.mass for weight in readings.test_weights)
    if listed > _HEAVIEST_TEST * displacement:
        words = tr("The test weights are {:g} t, on a ship of {:.1f} t.", listed, displacement)
        yield OpenPoint("test_weights_disagree", sentences(words, tr("Give them in tonnes.")))
    needed = max((max(entry.mass or 0.0, abs(entry.moment or 0.0) / span) for entry in shifts), default=0.0)
    if needed > 1.005 * (listed + sum(weight.mass for weight in readings.weights_off if not listed)):
        words = tr("The shifts need at least {:.4g} t, but test_weights has {:g} t.", needed, listed)
        remedy = tr("List all that was shifted, or it stays in the lightship; and give moments in t·m.")
        yield OpenPoint("test_weights_disagree" if listed else "no_test_weights", sentences(words, remedy))


def _corrections(readings: Readings, vessel: Vessel, displacement: float) -> Iterator[OpenPoint]:
    """They are estimates, and every error in them goes into the lightship."""
    solids = [item for item in readings.weights_off if not item.free_surface_moment]
    lists: dict[str, Sequence[ItemSection]] = {
        "weights_off": solids,
        "weights_on": readings.weights_on,
        "weights_moved": readings.weights_moved,
    }
    for key, items in lists.items():
        if (mass := sum(item.mass for item in items)) > max(_HEAVY * displacement, _TEST_PARTY):
            id_ = "unlikely_mass" if mass > _UNLIKELY * displacement else "heavy_corrections"
            words = tr("The {} add up to {:g} t, on a ship of {:.1f} t.", key, mass, displacement)
            yield OpenPoint(id_, sentences(words, tr("Give them in tonnes, and any liquids as tanks.")))
    for entry in readings.tanks:
        room, volume, density = tank_of(entry, vessel)
        if volume and (doubt := density_doubt(room.name, room.contents, density, _ANY_LIQUID)):
            yield OpenPoint("unlikely_density", doubt)


def result_points(
    readings: Readings, ship: Ship, experiment: Experiment | None, found: Lightship | None, reference: Lightship | None
) -> Iterator[OpenPoint]:
    """Of the lightship's KG, and of what it rests on."""
    keel, top = _reach(ship.vessel)[:, 2]
    depth = ship.dimensions.depth
    if found and not keel + _LOWEST_KG * depth <= found.kg <= top + ship.dimensions.breadth:
        words = tr("The lightship's KG is {:.3f} m, on a hull {:.3f} m deep.", found.kg, depth)
        remedy = tr("Check the units of the masses, lengths and readings.")
        yield OpenPoint("unlikely_lightship", sentences(words, remedy))
    if experiment:
        if (gap := experiment.estimates["kn"].centre[2] - experiment.chosen.centre[2]) > NOTABLE_KG:
            words = tr("The lightship rests on the classic method, which puts G {:.3f} m too low.", gap)
            yield OpenPoint("classic_kg_too_low", sentences(words, tr("Use the method kn.")))
        return
    if readings.survey and not readings.reference:
        about_lightship = (one for one in ship.open_points if one.condition is None and one.bears_on == LOADED)
        yield from (one for one in about_lightship if one.id in (*LIST_IDS, "weight_misplaced"))
    if (kg := readings.kg) is None:
        return
    if reference and kg < reference.kg - NOTABLE_KG:
        words = tr("The kg of {:g} m is assumed, and is below the reference lightship's {:.3f} m.", kg, reference.kg)
        yield OpenPoint("assumed_kg_disagrees", sentences(words, tr("Leave it out, or incline the ship.")))
    elif not readings.survey and not (ship.file.type == "pontoon" and kg >= depth - NOTABLE_KG):
        words = tr(
            "KG is assumed, where the IS Code allows that only for a sister ship, a periodic survey, or a pontoon"
            " with G at its deck."
        )
        yield OpenPoint("assumed_kg", sentences(words, tr("Incline the ship, or give survey.")))


def _reach(vessel: Vessel) -> Floats:
    """The box round the hull and the side outline."""
    (aft, low, fore, high), (starboard, port) = vessel.profile.bounds, vessel.hull.solid.bounds[:, 1]
    return np.array([[aft, starboard, low], [fore, port, high]])
