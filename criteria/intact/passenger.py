"""Passenger ships: crowding and turning, IS Code A 3.1."""

import numpy as np

from criteria.intact.case import Case, Heeled
from criteria.intact.crowds import crowd, greatest_climb
from criteria.intact.particulars import Particulars
from criteria.intact.rule import criterion
from criteria.verdicts import Detail, Measure, at_most
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hydro.floating.body import GRAVITY
from hydro.floating.levers import SIGNS

KNOT = 1852 / 3600  # m/s
PASSENGER_MASS = 0.075  # t, A 3.1.1.1
_SETTLED = 1e-6  # Degrees.


def crowding_moments(case: Case, heel: float = 0.0) -> tuple[float, float]:
    """The heeling moment of the crowd, and the vertical moment of its climbing to those decks, in t·m.

    The crowd is the one that has most moment at `heel`. Upright, that is the one furthest from the centreline.
    """
    ship = case.ship
    if ship.given("crowding_moment") is not None:
        return ship.crowding_moment, 0.0
    if ship.passengers == 0:
        return 0.0, 0.0
    mass = ship.passengers * ship.given("passenger_mass", PASSENGER_MASS)
    distance, height = crowd(ship.crowding_decks, ship.passengers, -SIGNS[case.side], heel)
    return mass * distance, mass * max(height - ship.passenger_vcg, 0.0)


def worst_crowd(case: Case) -> tuple[Heeled, float, float]:
    """A 3.1.1.4: the ship under the crowd that heels her most, and its two `crowding_moments`.

    The passengers move to where they have most moment at the heel that they have caused, until she heels no further.
    """

    def crowded(heel: float) -> tuple[Heeled, float, float]:
        across, up = crowding_moments(case, heel)

        def lever(heels: Floats) -> Floats:
            return (across * np.cos(np.radians(heels)) + up * np.sin(np.radians(heels))) / case.ship.displacement

        return case.under(lever), across, up

    worst = crowded(0.0)
    while (moved := crowded(worst[0].heel))[0].heel > worst[0].heel + _SETTLED:
        worst = moved
    return worst


def rise_of_g(ship: Particulars) -> float:
    """A 3.1.1.4, for the least GM: by how much G rises when the passengers fill the decks from the highest down."""
    if not (ship.given("crowding_decks") and ship.given("passengers")):
        return 0.0
    climbed = greatest_climb(ship.crowding_decks, ship.passengers, ship.passenger_vcg)
    return climbed * ship.given("passenger_mass", PASSENGER_MASS) / ship.displacement


def turning_moment(ship: Particulars, kg: float) -> float:
    """A 3.1.2, in kN·m. With G below half the draught the ship leans inward, which counts alike."""
    speed = ship.speed_knots * KNOT
    return 0.200 * speed**2 / ship.waterline_length * ship.displacement * abs(kg - ship.draft / 2)


@criterion("crowding", "A 3.1.1", tr("Heel from passengers crowding to one side"), "°")
def crowding(case: Case) -> Measure:
    heeled, across, up = worst_crowd(case)
    sketch = heeled.sketch(tr("crowding"), heel=heeled.heel)
    return at_most(
        heeled.heel,
        min(10.0, case.downflooding),
        sketch=sketch,
        moment=Detail(tr("heeling moment"), across, "t·m"),
        vertical_moment=Detail(tr("vertical moment"), up, "t·m"),
    )


@criterion("turning", "A 3.1.2", tr("Heel in a turn"), "°")
def turning(case: Case) -> Measure:
    rise = rise_of_g(case.ship)
    moment = turning_moment(case.ship, case.ship.kg + rise)
    lever = moment / (GRAVITY * case.ship.displacement)
    heeled = case.under(lambda heels: lever + rise * np.sin(np.radians(heels)))
    sketch, limit = heeled.sketch(tr("turning"), heel=heeled.heel), min(10.0, case.downflooding)
    return at_most(
        heeled.heel,
        limit,
        sketch=sketch,
        moment_knm=Detail(tr("heeling moment"), moment, "kN·m"),
        lever=Detail(tr("turning lever"), lever, "m"),
        rise_of_g=Detail(tr("rise of G"), rise, "m"),
    )


PASSENGER = (crowding, turning)
