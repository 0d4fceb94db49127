"""From a ship file's muster decks and survival craft to their heeling moments, in t·m."""

from carena.ship.model import Ship
from criteria.damage.moments import Craft, mustered_moment, survival_craft_moment
from criteria.intact.particulars import CrowdDeck
from criteria.verdicts import MissingInputError
from hullgeom.errors import InputError
from hullgeom.messages import tr


def passenger_moment_of(ship: Ship, passengers: int) -> float | None:
    """None if the file gives no muster decks, so that the formula stands."""
    if not (section := ship.file.subdivision) or not section.muster_decks:
        return None
    decks = [CrowdDeck(deck.x, deck.y, deck.z) for deck in section.muster_decks]
    try:
        return mustered_moment(decks, passengers, centreline_of(ship))
    except MissingInputError:
        words = tr("subdivision: muster_decks have no room for {} passengers, at four to a square metre", passengers)
        raise InputError(words) from None


def craft_moment_of(ship: Ship) -> float:
    """As it is given, or from the craft."""
    if not (section := ship.file.subdivision) or not section.survival_craft:
        return (section and section.survival_craft_moment) or 0.0
    middle = centreline_of(ship)
    craft = [
        Craft(one.count * one.mass, one.count * one.load, one.stowed_y - middle, one.launch_y - middle)
        for one in section.survival_craft
    ]
    return survival_craft_moment(craft)


def centreline_of(ship: Ship) -> float:
    """Its y."""
    return float(ship.vessel.bare_hull.bounds[:, 1].mean())
