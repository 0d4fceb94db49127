"""Deck cargo that floats until a breach reaches it."""

from typing import NamedTuple

from hullgeom.booleans import union
from hullgeom.prisms import block
from hullgeom.solid import Solid


class Stow(NamedTuple):
    """It floats with the share `buoyancy` of its volume, and is lost to a breach that goes above its `deck`, a z."""

    solid: Solid
    deck: float
    buoyancy: float

    @property
    def exposed(self) -> Solid:
        """The box round it, down to its deck."""
        (aft, starboard, _), high = self.solid.bounds
        return union([block((aft, starboard, self.deck), high)])
