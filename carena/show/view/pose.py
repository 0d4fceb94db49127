"""A subject at one attitude, as meshes over a level sea. Every format is made from these.

Not translated: programs find the groups and the parts by their names.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from carena.show.view import shapes
from carena.show.view.styles import STYLES
from carena.show.view.subject import FLOODWATER, Subject, Water
from hullgeom.arrays import Floats, Ints
from hullgeom.booleans import intersection
from hullgeom.mesh import Mesh
from hullgeom.plane import Plane
from hullgeom.prisms import half_space
from hullgeom.sections import section
from hydro.compartments.opening import Opening
from hydro.floating.equilibrium import Status

_MARKER = 0.0042  # An opening's radius, as a share of the hull's diagonal.
_SEA_MARGIN = 0.035  # Likewise.


class Part(NamedTuple):
    """One mesh, in the sea's axes. `volume` is that of the liquid, where it is one."""

    group: str
    name: str
    style: str
    points: Floats
    cells: Ints
    volume: float | None = None


class Pose:
    """At rest, or held at `heel`. A ship that does not float so is drawn upright, with no sea and nothing in it."""

    def __init__(self, subject: Subject, heel: float | None = None) -> None:
        self.subject, self.held_at = subject, heel
        state = subject.rest if heel is None else subject.held(heel)
        self.status = subject.status if heel is None or state is None else state.status
        self.state = state if self.status is Status.OK else None
        self.sea = self.state.waterplane if self.state else None

    @property
    def sign(self) -> float:
        """Of the heels to the side that is looked at: the one that it is held to, or else the subject's."""
        return math.copysign(1, self.held_at) if self.held_at else self.subject.sign

    @cached_property
    def transform(self) -> Floats:
        """From the ship's axes to the sea's, 4 by 4. z becomes the height above the solver's waterplane."""
        matrix = np.eye(4)
        if self.sea:
            middle, matrix[:3, :3] = self.subject.hull.solid.origin, self.sea.axes
            matrix[:3, 3] = (*(middle - matrix[:3, :3] @ middle)[:2], -self.sea.offset)
        return matrix

    @cached_property
    def waters(self) -> list[tuple[Water, Mesh, float]]:
        """Each liquid, its shape in the ship's axes, and its volume."""
        found: list[tuple[Water, Mesh, float]] = []
        for water in self.subject.waters(self.sea) if self.sea else ():
            solid, heights = water.solid, water.surface.heights(water.solid.vertices)
            if heights.min(initial=0.0) < 0:
                wet = solid if heights.max() <= 0 else intersection([solid, half_space(water.surface, solid.bounds)])
                found += [(water, wet, water.share * wet.volume)] if len(wet.faces) else []
        return found

    @cached_property
    def immersed(self) -> list[Opening]:
        """Openings with water against them. One between two rooms is dry until floodwater reaches it."""
        vessel, floods = self.subject.vessel, {w.room: w.surface for w, _, _ in self.waters if w.kind == FLOODWATER}
        if not (vessel and self.sea):
            return []

        def surfaces(opening: Opening) -> list[Plane]:
            is_inside = sum(room in vessel.rooms for room in opening.rooms) == 2
            return [floods[room] for room in opening.rooms if room in floods] if is_inside else [sea]

        sea = self.sea
        return [one for one in vessel.openings if any(plane.heights(one.points).min() <= 0 for plane in surfaces(one))]

    @cached_property
    def parts(self) -> list[Part]:
        """All that is drawn."""
        turn, shift = self.transform[:3, :3], self.transform[:3, 3]
        aboard = (*self._structure(), *self._contents(), *self._markers())
        parts = [part._replace(points=part.points @ turn.T + shift) for part in aboard if len(part.cells)]
        if self.sea:
            # It is the same at every heel, so that only the ship moves.
            hull = self.subject.hull.solid
            half = np.array([hull.extents[0], np.hypot(*hull.extents[1:])]) / 2 + _SEA_MARGIN * hull.size
            corners = [(*(hull.origin[:2] + half * way), 0.0) for way in ((-1, -1), (1, -1), (1, 1), (-1, 1))]
            parts.append(Part("sea", "surface", "sea", *shapes.sheet(corners)))
        return parts

    @cached_property
    def layers(self) -> dict[str, shapes.Shape]:
        """One mesh for each style in use, in the legend's order."""
        found = {style: [(p.points, p.cells) for p in self.parts if p.style == style] for style in STYLES}
        return {style: shapes.joined(its) for style, its in found.items() if its}

    @cached_property
    def ship_points(self) -> Floats:
        """What a camera must take in."""
        return np.concatenate([part.points for part in self.parts if part.style != "sea"])

    def _structure(self) -> Iterator[Part]:
        subject, hull = self.subject, self.subject.hull.solid
        yield Part("hull", "skin", "hull", hull.vertices, hull.faces)
        yield Part("hull", "edges", "hull_edges", *shapes.creases(hull))
        if self.sea:
            yield Part("sea", "waterline", "waterline", *shapes.lines(section(hull, self.sea).segments))
        outside = {part.name: part.solid for part in subject.vessel.superstructures} if subject.vessel else {}
        for group, style, solids in (
            ("superstructures", "superstructure", outside),
            ("deck cargo", "deck_cargo", subject.cargo),
        ):
            for name, solid in solids.items():
                yield Part(group, name, style, solid.vertices, solid.faces)
                yield Part("outlines", name, "hull_edges", *shapes.creases(solid))
        rooms = {name: room.solid for name, room in subject.vessel.rooms.items()} if subject.vessel else {}
        for name, solid in (rooms | dict(subject.flooded)).items():
            yield Part("rooms", name, "flooded_room" if name in subject.flooded else "room", *shapes.creases(solid))
        if subject.breach:
            yield Part("breach", "extent", "breach", subject.breach.vertices, subject.breach.faces)
            yield Part("breach", "edges", "breach_edges", *shapes.creases(subject.breach))

    def _contents(self) -> Iterator[Part]:
        for water, wet, volume in self.waters:
            group = FLOODWATER if water.kind == FLOODWATER else "liquids"
            yield Part(group, water.room, water.kind, wet.vertices, wet.faces, volume)
        for name, solid in self.subject.flooded.items() if not self.sea else ():
            yield Part("open to the sea", name, "open_room", solid.vertices, solid.faces)

    def _markers(self) -> Iterator[Part]:
        vessel, radius = self.subject.vessel, _MARKER * self.subject.hull.solid.size
        for opening in vessel.openings if vessel else ():
            balls = [shapes.ball(point, radius) for point in opening.points]
            yield Part("openings", opening.name, opening.kind, *shapes.joined(balls))
        for opening in self.immersed:
            assert self.sea is not None
            lowest = opening.points[self.sea.heights(opening.points).argmin()]
            yield Part("immersed", opening.name, "immersed", *shapes.cage(lowest, 2.2 * radius))
        if self.state and self.subject.has_gravity:
            yield Part("centres", "G", "G", *shapes.ball(self.state.gravity, 1.2 * radius))
        if self.state:
            yield Part("centres", "B", "B", *shapes.ball(self.state.buoyancy, 1.2 * radius))
