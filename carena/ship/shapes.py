"""From a shape in the ship file to a solid."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from carena.ship.contents import Find
from carena.ship.hulls import read_placed
from carena.ship.reuse import difference, intersection, make_solid, union
from carena.ship.schema.geometry import Shape
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.formats.geometry import doubts_among
from hullgeom.mesh import Mesh
from hullgeom.messages import sentences, tr
from hullgeom.plane import Plane
from hullgeom.prisms import block, extruded, half_space, polygon
from hullgeom.solid import Solid
from hydro.hulls.hull import Hull

_NOTHING = Mesh(np.empty((0, 3)), np.empty((0, 3)))


class ShapeMaker:
    """Makes shapes for one ship. A missing or infinite range reaches well beyond the hull."""

    def __init__(self, find: Find, hull: Hull) -> None:
        self._find, self.hull = find, hull
        self.reach: Floats = hull.solid.bounds + np.array([[-1], [1]]) * hull.solid.size
        self.notes: list[str | OpenPoint] = []
        self._meshes: dict[tuple[str, str | None], Solid] = {}

    def make(self, shape: Shape, room_named: Callable[[str], Mesh], *, mirrored: bool = False) -> Mesh:
        """`room_named` gives the rooms that `minus` names, already on the right side."""
        limits = [limit.mirrored() if mirrored else limit for limit in self._limits(shape)]
        if shape.parts:
            limits.append(union([self.make(part, room_named, mirrored=mirrored) for part in shape.parts]))
        limits = limits or [block(*self.reach)]
        solid = limits[0] if len(limits) == 1 else intersection(limits)
        holes = [
            room_named(m) if isinstance(m, str) else self.make(m, room_named, mirrored=mirrored) for m in shape.minus
        ]
        return difference(solid, holes) if holes else solid

    def _limits(self, shape: Shape) -> list[Mesh]:
        limits: list[Mesh] = [self._mesh(shape.file, shape.units)] if shape.file else []
        if shape.x or shape.y or shape.z:
            ranges = zip((shape.x, shape.y, shape.z), self.reach.T, strict=True)
            ends = np.array([given or whole for given, whole in ranges]).T
            low, high = np.maximum(ends[0], self.reach[0]), np.minimum(ends[1], self.reach[1])
            limits.append(block(low, high) if (low < high).all() else _NOTHING)
        for axis, key in enumerate(("section", "profile", "plan")):
            if points := getattr(shape, key):
                with naming(key):
                    limits.append(extruded(polygon(points), axis, *self.reach[:, axis]))
        with naming("planes"):
            return limits + [half_space(Plane.through(wall.point, wall.normal), self.reach) for wall in shape.planes]

    def _mesh(self, name: str, units: str | None) -> Solid:
        if (name, units) not in self._meshes:
            placement = self.hull.placement
            in_units = replace(placement, units=units or placement.units)
            geometry = read_placed(self._find(name), in_units, own_unit_first=not units)
            with naming(name):
                solid, repairs = make_solid(geometry.mesh.translated(-placement.zero()), mirror=False, flat_ends=True)
            self.notes += [tr("{}: {}", name, one.message) for one in repairs if abs(one.area) > 1e-3 * solid.size**2]
            doubts = (sentences(doubt, tr("That is in {}.", name)) for doubt in doubts_among(geometry.notes))
            self.notes += [OpenPoint("hull_in_doubt", doubt) for doubt in doubts]
            self._meshes[name, units] = solid
        return self._meshes[name, units]


def has_own_mesh(shape: Shape) -> bool:
    """Whether a file, and not the hull, bounds the shape."""
    return shape.file is not None or (bool(shape.parts) and all(map(has_own_mesh, shape.parts)))


def rooms_taken_from(shape: Shape) -> Iterator[str]:
    """The names in its `minus`, and in those of the shapes within it."""
    for inner in (*shape.parts, *shape.minus):
        yield from [inner] if isinstance(inner, str) else rooms_taken_from(inner)


def no_rooms(name: str) -> Mesh:
    """For `make`, where a shape is no room."""
    raise InputError(tr("minus takes shapes here, not the name {!r}", name))


def as_solid(mesh: Mesh) -> Solid:
    """A shape that is closed by construction."""
    return mesh if isinstance(mesh, Solid) else Solid(mesh.vertices, mesh.faces)
