"""The heeling moments of regulation 7-2.4.1 from their parts, in t·m. Each is the greater of the two sides'."""

from collections.abc import Sequence
from typing import NamedTuple

from criteria.intact.crowds import crowd
from criteria.intact.particulars import CrowdDeck

PASSENGER_MASS = 0.075  # Tonnes.


class Craft(NamedTuple):
    """`mass` is aboard her when stowed, and `load` comes aboard. Each y is from the centreline."""

    mass: float
    load: float
    stowed_y: float
    launch_y: float


def mustered_moment(decks: Sequence[CrowdDeck], passengers: int, middle: float) -> float:
    """7-2.4.1.1: four to a square metre, as far to one side as the decks allow. `middle` is the centreline's y."""
    if not passengers:
        return 0.0
    arm = max(crowd(decks, passengers, outward)[0] - outward * middle for outward in (1, -1))
    return passengers * PASSENGER_MASS * arm


def survival_craft_moment(craft: Sequence[Craft]) -> float:
    """7-2.4.1.3: all of one side are swung out and loaded, while the others stay stowed.

    Those who board them give no moment until then. A craft that moves inboard has its worst moment where it is stowed.
    """

    def moment(one: Craft, outward: int) -> float:
        furthest = max(outward * one.stowed_y, outward * one.launch_y)
        return one.mass * (furthest - outward * one.stowed_y) + one.load * furthest if furthest > 0 else 0.0

    return max(sum(moment(one, outward) for one in craft) for outward in (1, -1))
