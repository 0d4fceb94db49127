"""The line along a ship's side that must stay dry when she floods."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.hulls.decks import heights_at

_BASELINE = Plane((0.0, 0.0, 1.0), 0.0)


@dataclass(frozen=True, eq=False)
class MarginLine:
    """`segments` have the shape (n, 2, 3). The ship is upright, so their y does not matter."""

    segments: Floats

    @cached_property
    def points(self) -> Floats:
        """The ends of the segments, from aft to fore."""
        return np.unique(self.segments.reshape(-1, 3), axis=0)

    def clearance(self, waterplane: Plane) -> float:
        """Its least height above an upright waterplane, square to the baseline."""
        return float(waterplane.heights(self.points).min() / waterplane.normal[2])

    def height_at(self, x: float) -> float:
        """That of its nearest end, where it does not reach."""
        return float(heights_at(self.segments, _BASELINE, x).min())


def under_deck(deck_edge: Floats, depth: float) -> MarginLine:
    """The line that follows a deck's edge, `depth` below it."""
    return MarginLine(deck_edge - (0.0, 0.0, depth))


def level_line(hull: Solid, deck_edge: Floats, z: float) -> MarginLine:
    """From end to end of the hull at that height, and on over any deck that is lower. `z` must cut the hull."""
    edge = deck_edge.reshape(-1, 3)
    side = section(hull, Plane((0.0, 0.0, 1.0), z)).segments.reshape(-1, 3)
    x = np.concatenate([side[:, 0], edge[edge[:, 2] <= z, 0]])
    return MarginLine(np.array([[(x.min(), 0.0, z), (x.max(), 0.0, z)]]))
