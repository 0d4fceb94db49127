"""The head counts, and what else makes the heeling moment and the survival of a ship with passengers."""

from collections.abc import Iterator
from contextlib import suppress

from carena.jobs.flooding.assessing import passenger_counts
from carena.jobs.flooding.moments import centreline_of
from carena.ship.model import Ship
from criteria.damage.factors import Standard
from criteria.damage.moments import PASSENGER_MASS, mustered_moment
from criteria.intact.definitions import MOST_PASSENGERS
from criteria.intact.particulars import CrowdDeck
from criteria.open_points import OpenPoint
from criteria.verdicts import MissingInputError
from hullgeom.messages import sentences, tr

_LARGEST_CREW = 60  # Of a cargo ship: the SPS Code's R starts to rise here. Twice as many are no crew.
_FEWEST_PASSENGERS = 0.25  # Of all on board. A cruise ship with a crew as large as its guests has twice that.
_LEAST_CAR_DECK = 0.2  # Of the hull's mean area in plan. An engine room has less.
_NEAREST_CROWD = 0.15  # Of the breadth, from the centreline.
_USUAL_CROWD = 0.45  # Of the breadth: regulation 7-2.4.1.1, which any ship may use.
_SAME_MOMENT = 0.98  # As a share.
_MAY_OVERHANG = 0.1  # Of the hull's length or breadth.
_MOST_PLACES = 2  # To a person: lifeboats for all, on each side.


def passenger_ship_points(ship: Ship, standard: Standard) -> Iterator[OpenPoint]:
    """For whatever works out s."""
    section, counts, passengers = ship.file.subdivision, passenger_counts(ship.file), standard.passengers
    if not standard.as_passenger_ship:
        if passengers > MOST_PASSENGERS:
            words = tr("With {} passengers it is a passenger ship, but it is judged as a cargo ship.", passengers)
            yield OpenPoint("passengers_disagree", sentences(words, tr("Correct the type.")))
        if section and (section.muster_decks or section.survival_craft):
            words = tr("A cargo ship has no heeling moment, so its muster_decks and survival_craft are not used.")
            yield OpenPoint("moment_disagrees", sentences(words, tr("Correct the type.")))
        return
    if counts and counts[0] < max(counts):
        words = tr("The ship has {} passengers in one place in the file, and {} in another.", counts[0], max(counts))
        yield OpenPoint("passengers_disagree", sentences(words, tr("The greater number is used. Make them agree.")))
    persons = (section and section.persons) or 0
    if standard.service == "passenger" and passengers < _FEWEST_PASSENGERS * persons:
        words = tr("Only {} of the {} persons on board are passengers, who crowd to one side.", passengers, persons)
        yield OpenPoint("passengers_disagree", sentences(words, tr("Correct one of the numbers.")))
    yield from (OpenPoint("moment_disagrees", words) for words in _moment_doubts(ship, standard))
    if not section or (section.survival_craft_moment is None and not section.survival_craft):
        words = tr("Only passengers and wind make the heeling moment. Give [subdivision] survival_craft_moment.")
        yield OpenPoint("no_survival_craft_moment", words)
    if not any(opening.kind == "escape_route" for opening in ship.openings):
        words = tr("No escape route is given, so none can go under water (regulation 7-2.5.2).")
        yield OpenPoint("no_escape_route", sentences(words, tr('Give [[openings]] of kind = "escape_route".')))
    if not ship.vessel.has_windage:
        words = tr("Nothing but the mesh catches the wind of regulation 7-2.4.")
        yield OpenPoint("no_windage", sentences(words, tr("Give [[superstructures]], or a [windage] profile.")))
    if ship.file.type == "roro_passenger" and standard.edition == 2020:
        yield from (OpenPoint("no_roro_space", words) for words in _roro_doubts(ship))


def _moment_doubts(ship: Ship, standard: Standard) -> Iterator[str]:
    if not (section := ship.file.subdivision):
        return
    hull = ship.hull.solid
    low, high = (hull.bounds + _MAY_OVERHANG * hull.extents * [[-1], [1]])[:, :2].tolist()
    for deck in section.muster_decks or ():
        if deck.x[0] < low[0] or deck.x[1] > high[0] or deck.y[0] < low[1] or deck.y[1] > high[1]:
            yield tr("One of the muster_decks lies outside the ship. Correct it.")
    least = standard.passengers * PASSENGER_MASS * _NEAREST_CROWD * hull.extents[1]
    if standard.passenger_moment is not None and standard.passenger_moment < least:
        yield tr("The muster_decks keep the passengers close to the centreline. Give all that they can stand on.")
    elif standard.passenger_moment is not None:
        usual = standard.passengers * PASSENGER_MASS * _USUAL_CROWD * hull.extents[1]
        crowded = max(_crowding_moments(ship, standard.passengers), default=0.0)
        if standard.passenger_moment < _SAME_MOMENT * min(crowded, usual):
            words = tr(
                "The passengers' moment is {:.1f} t·m on the muster_decks, but {:.1f} t·m in the intact rules.",
                standard.passenger_moment,
                crowded,
            )
            yield sentences(words, tr("Give all the decks that they can stand on."))
    for one in section.survival_craft or ():
        stowed, launched = (abs(y - centreline_of(ship)) for y in (one.stowed_y, one.launch_y))
        if not max(stowed, hull.extents[1] / 2) <= launched <= hull.extents[1]:  # It must clear the side.
            words = tr("A survival craft is stowed at y = {:g} m, and launched at {:g} m.", one.stowed_y, one.launch_y)
            yield sentences(words, tr("Give both in the ship's axes, in metres."))


def _crowding_moments(ship: Ship, passengers: int) -> Iterator[float]:
    """By the ship's [rules], and by each condition's."""
    for rules in (ship.file.rules, *(one.rules for one in ship.file.conditions)):
        yield rules.crowding_moment or 0.0
        if decks := [CrowdDeck(deck.x, deck.y, deck.z) for deck in rules.crowding_decks or ()]:
            with suppress(MissingInputError):  # Decks that are too small are a matter for `check`.
                yield mustered_moment(decks, passengers, centreline_of(ship))


def _roro_doubts(ship: Ship) -> Iterator[str]:
    if not any(room.use == "roro" for room in ship.rooms.values()):
        words = tr("This ro-ro ship has no ro-ro space, so no damage is held to the higher GZ and range of 7-2.3.")
        yield sentences(words, tr('Give its vehicle spaces use = "roro".'))
        return
    hull = ship.hull.solid
    least = _LEAST_CAR_DECK * hull.volume / hull.extents[2]
    for room in ship.rooms.values():
        if room.use is None and len(room.solid.faces) and room.solid.volume > least * room.solid.extents[2]:
            words = tr('The room "{}" is large enough to be a ro-ro space, but is not judged as one.', room.name)
            yield sentences(words, tr("Give its use."))


def head_count_points(ship: Ship, standard: Standard) -> Iterator[OpenPoint]:
    """The numbers that R and regulation 8 go by."""
    section = ship.file.subdivision
    assert section is not None
    persons = section.persons or 0
    if not standard.as_passenger_ship:
        if persons > _LARGEST_CREW:
            words = tr(
                "With {} persons on board it is judged as a cargo ship, whose R takes no account of them.", persons
            )
            id_ = "persons_disagree" if persons > 2 * _LARGEST_CREW else "large_crew"
            yield OpenPoint(id_, sentences(words, tr("Correct the type.")))
        return
    if persons < max(standard.passengers, 1):
        words = tr("There are {} passengers among {} persons on board.", standard.passengers, persons)
        yield OpenPoint("persons_disagree", sentences(words, tr("Give all on board as [subdivision] persons.")))
    uses_places = standard.edition == 2009 or standard.service == "special_purpose"
    if uses_places and standard.in_lifeboats > _MOST_PLACES * standard.persons:
        words = tr("There are {} persons in lifeboats, of {} on board.", standard.in_lifeboats, standard.persons)
        yield OpenPoint("persons_disagree", sentences(words, tr("Correct one of the numbers.")))
