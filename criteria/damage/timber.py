"""The buoyancy of a timber deck cargo in the index: notes to 7-3.2, which refer to MSC/Circ.998."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.booleans import intersection
from hullgeom.prisms import block
from hullgeom.solid import Solid
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.stows import Stow
from hydro.hulls.decks import sheer_line
from hydro.vessels.vessel import Vessel

MOST_BUOYANCY = 0.75  # Of the stow's volume.


def standard_height(length: float) -> float:
    """Of a superstructure: ICLL regulation 33. `length` is L."""
    return float(np.interp(length, (75, 125), (1.8, 2.3)))


def stows_of(timber: Solid, buoyancy: float, vessel: Vessel, borders: Floats, length: float) -> list[Stow]:
    """One to each zone where it stands a standard height above the lowest of the deck there, and up to that height."""
    if not len(timber.faces):
        return []
    (aft, starboard, bottom), (fore, port, top) = timber.bounds.tolist()
    sheer, stows = sheer_line(vessel.deck_edge, vessel.hull.midship), []
    for start, stop in pairwise(np.clip(borders, aft, fore).tolist()):
        if stop - start <= 3 * SAME_PLACE:
            continue
        whole = intersection([timber, block((start, starboard, bottom), (stop, port, top))])
        if not len(whole.faces):
            continue
        deck = _lowest(*sheer, whole.bounds[:, 0].tolist())
        level = deck + standard_height(length)
        if whole.bounds[0, 2] + SAME_PLACE < level <= whole.bounds[1, 2] + SAME_PLACE:
            part = intersection([whole, block((start, starboard, bottom), (stop, port, level))])
            stows.append(Stow(part, min(deck, float(part.bounds[0, 2])), min(buoyancy, MOST_BUOYANCY)))
    return stows


def _lowest(x: Floats, z: Floats, ends: Sequence[float]) -> float:
    return float(z[(x > ends[0]) & (x < ends[1])].min(initial=np.interp(ends, x, z).min()))
