"""A ship's geometry: the hull, and all that is in it or stands on it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.booleans import difference, silhouette
from hullgeom.forest import Forest
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.compartments.opening import LET_WATER_IN, UNCLOSED, Opening, points_of
from hydro.compartments.room import Room
from hydro.hulls.decks import deck_edge
from hydro.hulls.dimensions import Measured, measure
from hydro.hulls.hull import Hull

_ADDS = 1e-3  # Share of the side.
_STANDS_OUT = 0.01  # Share of a room. One that was meshed on its own crosses the shell by less.


@dataclass(frozen=True, eq=False)
class Superstructure:
    """A structure outside the watertight hull. If `buoyant`, it floats the ship until an opening into it dips."""

    name: str
    solid: Solid
    buoyant: bool


@dataclass(frozen=True)
class Mark:
    """A draught mark at `x` and `y`, whose zero is at height `base`."""

    name: str
    x: float
    y: float
    base: float = 0.0


@dataclass(frozen=True, eq=False, kw_only=True)
class Vessel:
    """`hull` is all that is watertight; `bare_hull` is that without superstructures, and has the deck edge.

    `given_deck_edge`, segments of shape (n, 2, 3), and `given_profile`, a shapely outline, add to what the mesh shows.
    """

    hull: Hull
    bare_hull: Solid
    rooms: Mapping[str, Room] = field(default_factory=dict)
    openings: tuple[Opening, ...] = ()
    superstructures: tuple[Superstructure, ...] = ()
    marks: tuple[Mark, ...] = ()
    given_deck_edge: Floats | None = None
    given_profile: Any = None

    @cached_property
    def forest(self) -> Forest:
        """The hull and everything else that the solver may be given."""
        others = [part.solid for part in self.superstructures] + [room.solid for room in self.rooms.values()]
        return Forest([self.hull.solid, *others])

    @cached_property
    def deck_edge(self) -> Floats:
        """Segments, shape (n, 2, 3)."""
        if self.given_deck_edge is not None:
            return self.given_deck_edge
        return deck_edge(self.bare_hull)

    @cached_property
    def deck_edge_points(self) -> Floats:
        """The ends of those segments, each once."""
        return np.unique(self.deck_edge.reshape(-1, 3), axis=0)

    @cached_property
    def measured(self) -> Measured:
        """The main dimensions of the hull, to its deck edge."""
        return measure(self.bare_hull, self.deck_edge, self.hull.midship)

    @cached_property
    def bodies(self) -> list[Solid]:
        """All that wind and ice can meet: the hull, the superstructures, and rooms that stand out of the hull."""
        rooms = [room.solid for room in self.rooms.values() if not room.cut_by_hull]
        on_deck = [room for room in rooms if difference(room, [self.hull.solid]).volume > _STANDS_OUT * room.volume]
        return [self.hull.solid, *(part.solid for part in self.superstructures), *on_deck]

    @cached_property
    def profile(self) -> Any:
        """The whole side outline in x and z, as a shapely geometry."""
        import shapely

        return shapely.union_all([*(silhouette(solid, (0, 2)) for solid in self.bodies), self.given_profile])

    @cached_property
    def has_windage(self) -> bool:
        """Whether a superstructure, or a given profile, adds anything to the bare hull's side."""
        if self.superstructures or self.hull.solid is not self.bare_hull:
            return True
        side = silhouette(self.hull.solid, (0, 2))
        return self.given_profile is not None and self.given_profile.difference(side).area > _ADDS * side.area

    @cached_property
    def upperworks(self) -> Any:
        """The part of `profile` that is above the deck amidships."""
        import shapely

        aft, _, fore, top = self.profile.bounds
        return self.profile.intersection(shapely.box(aft, self.measured.deck, fore, max(top, self.measured.deck) + 1))

    def block_coefficient(self, draft: float) -> float:
        """On the length and breadth of a level waterline, and the depth of the keel below it."""
        plane, found = self.hull.waterplane(draft), self.measured
        outline = section(self.bare_hull, plane)
        box = outline.span(0) * outline.span(1) * (draft - found.deck + found.depth)
        return self.bare_hull.below(plane).volume / box if box > 0 else 0.0

    @cached_property
    def weathertight_openings(self) -> tuple[Opening, ...]:
        """Those that face the weather, and are not made to stand under water."""
        return tuple(one for one in self.openings if one.kind == "weathertight" and self._rooms_inside(one) < 2)

    @cached_property
    def weathertight_points(self) -> Floats:
        """Those of one such opening after another."""
        return points_of(self.weathertight_openings)

    @cached_property
    def downflooding_openings(self) -> tuple[Opening, ...]:
        """Those that cannot be closed, and lead into the hull from the weather or an open superstructure."""
        unclosed = (one for one in self.openings if one.kind in UNCLOSED)
        return tuple(one for one in unclosed if not one.rooms or self._rooms_inside(one) == 1)

    def inlets(self, part: Superstructure) -> Floats:
        """The points at which water gets into a superstructure from outside."""
        its = (one for one in self.openings if part.name in one.rooms and not self._rooms_inside(one))
        return points_of(one for one in its if one.kind in LET_WATER_IN)

    def _rooms_inside(self, opening: Opening) -> int:
        outside = {part.name for part in self.superstructures}
        return sum(room not in outside for room in opening.rooms)
