"""How deep a breach must go to open each room: the distance b of regulation 7-1.1.2 and its notes."""

from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hydro.flooding.arrangement import SAME_PLACE, Waterline
from hydro.flooding.pieces import Pieces

# The notes let the assumed plane's two ends differ in their distance from the shell by up to two to one.
_RATIOS = np.geomspace(0.5, 2, 129)
_ROUNDING = 1e-9  # Metres.


class Depths(NamedTuple):
    """By slab, room and band; infinite where a room has nothing. `mean` is the rule's b, and `least` the true one."""

    mean: Floats
    least: Floats


def depths(
    pieces: Pieces,
    shape: tuple[int, int, int],
    borders: Floats,
    waterline: Waterline,
    outward: float,
    most: float,
    reach: int,
) -> Depths:
    """From the side of the deepest waterline whose y has the sign `outward`. No breach goes deeper than `most`.

    The lowest `reach` bands are those that a breach can open.
    """
    found = Depths(np.full(shape, np.inf), np.full(shape, np.inf))
    for slab in np.unique(pieces.slabs).tolist():
        aft, fore = borders[slab] + SAME_PLACE, borders[slab + 1] - SAME_PLACE
        planes, its = _Planes(*waterline.between(aft, fore)), pieces.in_slabs(slab, slab)
        x, y = np.clip(its.x, aft, fore), outward * (its.greatest_y if outward > 0 else its.least_y)
        least = np.maximum(its.least(waterline.at(x) - y), 0.0)
        # A barrier that meets the waterline within the zone has b = 0.
        mean, inboard = np.zeros_like(least), (least > SAME_PLACE) & (its.bands < reach)
        mean[inboard] = planes.in_turn(its.least(planes.through(x, y))[inboard])
        # Whatever the line of the deepest breach reaches is opened by it, even if its mean distance is more.
        mean = np.where(least < most - SAME_PLACE, np.minimum(mean, most - 2 * SAME_PLACE), np.inf)
        found.mean[slab, its.rooms, its.bands], found.least[slab, its.rooms, its.bands] = mean, least
    found.mean[..., reach:] = np.inf
    return found


def holed_at(draft: float, deepest: float, levels: Floats, reached: Floats) -> Floats:
    """A table of depths, with nothing to pass before the outermost room from a draught up to the deepest one.

    Under a flared side that room lies inboard of the deepest waterline, but the shell is no barrier to a breach.
    """
    bands = (np.append(levels, np.inf) > draft + SAME_PLACE) & (np.append(-np.inf, levels) < deepest - SAME_PLACE)
    outermost = np.isfinite(reached) & (reached <= reached.min(axis=1, keepdims=True) + SAME_PLACE)
    return np.where(outermost & bands, 0.0, reached)


class _Planes:
    """The vertical planes of one zone. Each is a ratio, and the distance of its fore end from the shell."""

    def __init__(self, shell_x: Floats, shell_y: Floats) -> None:
        self._x, self._y = shell_x, shell_y
        chord, self._tapers = self._chord_and_tapers(shell_x)
        self._bulges = shell_y - chord
        self._mean_bulge = np.trapezoid(self._bulges, shell_x) / (shell_x[-1] - shell_x[0])

    def through(self, x: Floats, y: Floats) -> Floats:
        """The fore end of the plane through each point, for each ratio."""
        chord, tapers = self._chord_and_tapers(x)
        return (chord - y)[:, None] / tapers

    def in_turn(self, fore_ends: Floats) -> Floats:
        """The b at which each of some barriers is passed, given the deepest planes that stay outside each.

        One plane must stay outside all that are still whole. Those that it touches are the next to go.
        """
        means, whole = np.zeros(len(fore_ends)), np.arange(len(fore_ends))
        while len(whole):
            common = fore_ends[whole].min(axis=0)
            distances = self._mean_distances(common)
            best = int(distances.argmax())
            # A plane that is wedged between two barriers has a ratio between two of those tried.
            near = slice(max(best - 1, 0), best + 2)
            touched = (fore_ends[whole, near] <= common[near] + _ROUNDING).any(axis=1)
            means[whole[touched]], whole = max(distances[best], 0.0), whole[~touched]
        return means

    def _mean_distances(self, fore_ends: Floats) -> Floats:
        # The regulation also holds the mean to twice the least distance, which matters under a hollow waterline.
        nearest = (self._bulges[:, None] + fore_ends * self._tapers).min(axis=0)
        return np.asarray(np.minimum(self._mean_bulge + fore_ends * (_RATIOS + 1) / 2, 2 * nearest))

    def _chord_and_tapers(self, x: Floats) -> tuple[Floats, Floats]:
        along = (x - self._x[0]) / (self._x[-1] - self._x[0])
        return self._y[0] + along * (self._y[-1] - self._y[0]), np.outer(1 - along, _RATIOS) + along[:, None]
