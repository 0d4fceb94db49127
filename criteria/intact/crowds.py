"""Where passengers stand when they crowd: IS Code A 3.1.1.2 and A 3.1.1.4."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from criteria.intact.particulars import CrowdDeck
from criteria.verdicts import MissingInputError
from hullgeom.arrays import Floats
from hullgeom.messages import tr

_TO_A_SQUARE_METRE = 4  # A 3.1.1.4
_STANDING = 1.0  # Metres above the deck, A 3.1.1.2.
_LEVEL_DIGITS = 3  # Areas at one height, to the millimetre, are parts of one deck.


def crowd(decks: Sequence[CrowdDeck], count: int, outward: float, heel: float = 0.0) -> tuple[float, float]:
    """The distance off the centreline and the height of the crowd that has most moment at `heel`.

    `outward` is the sign of y on the low side. The crowd fills the decks beyond one upright plane, which on a heeled
    ship reaches further inboard the higher the deck.
    """
    lengths, starboard, port, heights = _strips(decks).T
    lean = heights * math.tan(math.radians(heel))
    inner, outer = np.sort(outward * np.array([starboard, port]), axis=0) + lean
    edges = np.unique([inner, outer])[::-1]
    areas = [lengths @ (outer - np.clip(edge, inner, outer)) for edge in edges]
    needed = count / _TO_A_SQUARE_METRE
    if not areas or areas[-1] < needed * (1 - 1e-9):
        raise MissingInputError(tr("[rules] crowding_decks with room for {} passengers", count))
    # Between decks that lie apart the area does not grow, so take the outermost edge that gives enough.
    beyond = int(np.searchsorted(areas, needed))
    edge = np.interp(needed, areas[beyond - 1 : beyond + 1], edges[beyond - 1 : beyond + 1])
    starts = np.clip(edge, inner, outer)
    shares = lengths * (outer - starts)
    return float(np.average((starts + outer) / 2 - lean, weights=shares)), float(np.average(heights, weights=shares))


def greatest_climb(decks: Sequence[CrowdDeck], count: int, start: float) -> float:
    """The metres that passengers climb in all, from the height `start`, to fill the decks from the highest down."""
    below, climbed = float(count), 0.0
    for length, starboard, port, height in sorted(_strips(decks).tolist(), key=lambda strip: -strip[3]):
        standing = min(below, _TO_A_SQUARE_METRE * length * (port - starboard))
        below, climbed = below - standing, climbed + standing * (height - start)
    return max(climbed, 0.0)


def _strips(decks: Sequence[CrowdDeck]) -> Floats:
    """Rows of length, least and greatest y, and a passenger's height. Where areas overlap, the deck counts once."""
    levels: dict[float, list[CrowdDeck]] = {}
    for deck in decks:
        levels.setdefault(round(deck.z, _LEVEL_DIGITS), []).append(deck)
    strips = []
    for level in levels.values():
        for low, high in pairwise(np.unique([deck.y for deck in level]).tolist()):
            length, reached = 0.0, -math.inf
            for aft, fore in sorted(sorted(deck.x) for deck in level if min(deck.y) <= low and high <= max(deck.y)):
                length, reached = length + max(fore - max(aft, reached), 0.0), max(reached, fore)
            strips.append((length, low, high, max(deck.z for deck in level) + _STANDING))
    return np.reshape(strips, (-1, 4))
