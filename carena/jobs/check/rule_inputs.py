"""The figures of `[rules]`, held against the ship. Each is looked at only if a rule has read it."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from carena.jobs.check.judge import Judge, Judgment
from criteria.intact import definitions, weather
from criteria.intact.particulars import Particulars
from criteria.intact.passenger import PASSENGER_MASS, crowding_moments
from criteria.verdicts import Details, MissingInputError
from hullgeom.messages import sentences, tr

_SLOWEST_ROLL, _LEAST_ROLL = 1.5, 0.5  # Times the period and the angle of A 2.3.4.
_LEAST_WIND = 0.25  # Of the Code's pressure: that of half its wind.
_WIDEST_TURN = 10.0  # Lengths. A ship turns in two to four.
_NEAREST_CROWD = 0.15  # Of the breadth, off the centreline. SOLAS II-1/7-2.4.1 takes 0.45.
_ABOVE_A_DECK = 1.5  # Metres. A 3.1.1.2 takes 1.
_MAY_MISS = 0.05


def doubtful_inputs(judge: Judge, judged: Judgment) -> Iterator[str]:
    """Each as a sentence, with the way to mend it."""
    read, ship = set(judged.cases[0].ship.asked), judged.cases[0].ship.without()
    for words in (*_rolling(ship, read), *_crowding(judge, judged, read), *_sizes(judge, ship, read)):
        yield sentences(words, tr("Correct it."))


def _rolling(ship: Particulars, read: set[str]) -> Iterator[str]:
    if "wind_pressure" in read and ship.given("wind_pressure", math.inf) < _LEAST_WIND * weather.PRESSURE:
        yield tr("The wind_pressure is {:g} Pa, where the Code takes 504.", ship.wind_pressure)
    period, angle = ship.given("roll_period"), ship.given("roll_angle")
    if "keel_area" not in read or not (period or angle):  # Only the weather criterion reads the keels' area.
        return
    try:
        usual = Details(weather.roll(ship.without("roll_period", "roll_angle")))
    except MissingInputError:
        return
    if period and period > _SLOWEST_ROLL * usual["roll_period"]:
        yield tr("The roll_period is {:g} s, where A 2.3.4 gives {:.1f} s at this GM.", period, usual["roll_period"])
    if angle and angle < _LEAST_ROLL * usual["roll_angle"]:
        yield tr("The roll_angle is {:g}°, where A 2.3.4 gives {:.1f}°.", angle, usual["roll_angle"])


def _crowding(judge: Judge, judged: Judgment, read: set[str]) -> Iterator[str]:
    ship, file = judged.cases[0].ship.without(), judge.ship.file
    count, decks = ship.given("passengers"), ship.given("crowding_decks")
    if "crowding_moment" in read and (given := ship.given("crowding_moment")) is not None:
        fewest = definitions.MOST_PASSENGERS + 1 if file.type in definitions.WITH_PASSENGERS else 0
        least = (fewest if count is None else count) * PASSENGER_MASS * _NEAREST_CROWD * ship.given("breadth", 0.0)
        with suppress(MissingInputError):
            on_decks = [replace(case, ship=case.ship.without("crowding_moment")) for case in judged.cases]
            least = max(crowding_moments(case)[0] for case in on_decks) * (1 - _MAY_MISS)
        if given < least:
            yield tr("The crowding_moment is {:g} t·m, and the passengers make at least {:.1f} t·m.", given, least)
    if not decks or "crowding_decks" not in read:
        return
    if ship.given("passenger_vcg", -math.inf) > max(deck.z for deck in decks) + _ABOVE_A_DECK:
        yield tr("The passenger_vcg of {:g} m is above the passengers on the highest deck.", ship.passenger_vcg)
    if file.hull:
        (aft, starboard, _), (fore, port, _) = judge.ship.hull.solid.bounds.tolist()
        slack = _MAY_MISS * (fore - aft)
        if any(deck.x[0] < aft - slack or deck.x[1] > fore + slack for deck in decks) or any(
            deck.y[0] < starboard - slack or deck.y[1] > port + slack for deck in decks
        ):
            yield tr("One of the crowding_decks lies outside the ship.")
    if max(deck.z for deck in decks) < ship.draft / 2:
        yield tr("The crowding_decks are far below the waterline: their z is a height above the baseline.")


def _sizes(judge: Judge, ship: Particulars, read: set[str]) -> Iterator[str]:
    length, breadth, depth = (ship.given(key, math.inf) for key in ("greatest_length", "breadth", "depth"))
    most = {"turn_radius": _WIDEST_TURN * length, "superstructure_length": (1 + 2 * _MAY_MISS) * length}
    if judge.condition:  # A limit is asked for at any draught.
        most["lightest_draft"] = (1 + _MAY_MISS) * ship.draft
    for key, greatest in most.items():
        if key in read and (given := ship.given(key, 0.0)) > greatest:
            yield tr("The {} is {:g} m, and for this ship it can hardly be over {:.2f} m.", key, given, greatest)
    if "coamings" in read and (coamings := ship.given("coamings")):
        sizes = zip(coamings, (length / 2, breadth, depth / 3), strict=True)
        if any(size > (1 + _MAY_MISS) * greatest for size, greatest in sizes):
            yield tr("The coamings are larger than the middle half of the ship can carry.")
    if "complete_superstructure" in read and ship.given("complete_superstructure") and judge.ship.file.hull:
        covered = ship.given("superstructure_length", length)
        if covered < (1 - 2 * _MAY_MISS) * ship.length:
            yield tr("The superstructure is given as complete, but its length as {:g} m.", covered)
