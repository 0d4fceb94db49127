"""Cutting a ship file's rooms from the hull, and checking how they fit."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np

from carena.ship.errors import Errors, FollowOnError
from carena.ship.reuse import difference, intersection, reused, union
from carena.ship.schema.geometry import RoomSection
from carena.ship.schema.values import nearest
from carena.ship.shapes import ShapeMaker, as_solid, has_own_mesh, rooms_taken_from
from criteria.loading.notional import USUAL_DENSITIES
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.mesh import Mesh
from hullgeom.messages import sentences, tr, tr_in
from hullgeom.repair.account import place_of
from hullgeom.solid import Solid
from hullgeom.steps import in_step
from hydro.compartments.layout import overlaps
from hydro.compartments.room import Room

# Rooms that were meshed apart cross each other, and the hull, by their chord error. Shares of the smaller one.
_MESH_MISFIT, _WORTH_A_NOTE = 0.05, 0.005
_CUT_MISFIT = 1e-6
_MESH_REMEDY = tr("See that its mesh has the hull's axes and baseline; for a tank on deck, give outside_hull = true.")


def twin_names(name: str, mirror: bool | str, y: float) -> tuple[str, str | None]:
    """The names of a thing at `y` and of its mirror image."""
    if mirror is not True:
        return name, mirror or None
    if abs(y) < 1e-9:
        raise InputError(tr("it is on the centreline, so it cannot be mirrored"))
    return (f"{name} P", f"{name} S") if y > 0 else (f"{name} S", f"{name} P")


@reused
def _side(hull: Solid, outline: Mesh) -> float:
    return intersection([hull, outline]).centre[1]


class Enclosure(NamedTuple):
    """What rooms are cut from: the `whole` watertight hull, which is the `bare` one and the `enclosed` superstructures.

    `unbuilt` names the superstructures that are lacking because of an error.
    """

    whole: Solid
    bare: Solid
    enclosed: dict[str, Solid]
    unbuilt: Collection[str]


class Rooms:
    """`built` has each room by name, and `twins` the name of each one's mirror image.

    A room that cannot be built leaves its cause in `errors`, and its name in `unbuilt`.
    """

    def __init__(self, sections: list[RoomSection], enclosure: Enclosure, maker: ShapeMaker, errors: Errors) -> None:
        self.built: dict[str, Room] = {}
        self.twins: dict[str, str] = {}
        self.unbuilt: set[str] = set()
        self.notes: list[str | OpenPoint] = []
        self._hull, self._bare, self._enclosed, self._lacking = enclosure
        self._maker, self._errors = maker, errors
        self._names: dict[str, tuple[RoomSection, bool]] = {}  # The section, and whether this is its image.
        self._shapes: dict[str, Mesh] = {}
        self._from_mesh: set[str] = set()
        self._sides: dict[str, float] = {}
        for section in in_step(tr_in("progress", "placing rooms"), sections):
            with self._working_on(section.name, section):
                self._name(section)
        for name, (section, is_image) in in_step(tr_in("progress", "cutting rooms"), self._names.items()):
            with self._working_on(name, section):
                self.built[name] = self._room(name, section, is_image)
        self._check_overlaps()

    def on_side(self, name: str, y: float) -> str:
        """A name as it is, or, for a pair that `mirror = true` named, the one on the side of `y`."""
        return f"{name} {'P' if y > 0 else 'S'}" if name in self._sides and name not in self._names else name

    @contextmanager
    def _working_on(self, name: str, section: RoomSection) -> Iterator[None]:
        """An error ends the work on this room and its mirror image alone."""
        with self._errors.kept(), naming(f'rooms "{name}"'):
            try:
                yield
            except InputError:
                pair = [f"{section.name} {side}" for side in "PS"] if section.mirror is True else [section.mirror]
                self.unbuilt.update(filter(None, [section.name, *pair]))
                raise

    def _name(self, section: RoomSection) -> None:
        side = 0.0
        if section.mirror is True:
            outline = self._maker.make(section.model_copy(update={"minus": []}), self._shape)
            side = outline.bounds[:, 1].sum() if section.outside_hull else _side(self._hull, outline)
            self._sides[section.name] = side
        name, twin = twin_names(section.name, section.mirror, 1.0 if np.isnan(side) else side)
        for each, is_image in ((name, False), (twin, True)):
            if each in self._names:
                raise InputError(tr('two rooms are named "{}"', each))
            if each:
                self._names[each] = section, is_image
        if twin:
            self.twins.update({name: twin, twin: name})

    def _shape(self, name: str) -> Mesh:
        """Before the hull cuts it: taking that from another shape leaves no slivers along the skin."""
        # Those that it loses are made first. Not by recursion, as a chain may be hundreds of rooms long.
        chain = [name]
        while chain and name not in self._shapes:
            last = chain[-1]
            if last in self.unbuilt:
                raise FollowOnError
            if last not in self._names:
                raise self._unknown(last)
            with self._working_on(last, self._names[last][0]):
                if lacking := self._make_after(last, chain):
                    chain.append(lacking)
                else:
                    chain.pop()
        return self._shapes[name]

    def _make_after(self, name: str, chain: list[str]) -> str | None:
        """Make a room's shape; or else name a room that it loses, and whose shape must be made first."""
        section, is_image = self._names[name]

        def meant(other: str) -> list[str]:
            if other in self._sides and other not in self._names:
                return [f"{other} {side}" for side in "PS"]
            return [self.twins.get(other, other) if is_image else other]

        def named(other: str) -> Mesh:
            shapes = [self._shapes[each] for each in meant(other)]
            return union(shapes) if len(shapes) > 1 else shapes[0]

        for other in (each for written in rooms_taken_from(section) for each in meant(written)):
            if other in chain:
                raise InputError(tr('minus: "{}" is taken away from itself, directly or through other rooms', other))
            if other not in self._names and other not in self.unbuilt:
                raise self._unknown(other)
            if other not in self._shapes:
                return other
        self._shapes[name] = self._kept_within(section.within, self._maker.make(section, named, mirrored=is_image))
        return None

    def _unknown(self, name: str) -> InputError:
        return InputError(tr("{}: {}", "minus", tr("there is no room {!r}; {}", name, nearest(name, self._names))))

    def _kept_within(self, place: str | None, shape: Mesh) -> Mesh:
        if place is None:
            return shape
        if place == "hull":
            return intersection([shape, self._bare])
        if place in self._lacking:
            raise FollowOnError
        if place not in self._enclosed:
            hint = nearest(place, ["hull", *self._enclosed])
            raise InputError(tr("within: {!r} is no enclosed superstructure; {}", place, hint))
        return difference(intersection([shape, self._enclosed[place]]), [self._bare])

    def _room(self, name: str, section: RoomSection, is_image: bool) -> Room:
        if is_image and name in self.unbuilt:
            raise FollowOnError
        shape = self._shape(name)
        if not len(shape.faces):
            raise InputError(tr("its limits leave nothing, or lie outside the hull"))
        if section.outside_hull:
            solid = as_solid(shape)
            if np.isin(solid.bounds, self._maker.reach).any():
                raise InputError(tr("a room outside the hull needs limits on every side"))
        else:
            solid = intersection([self._hull, shape])
            if has_own_mesh(section):
                solid = self._own_mesh(name, as_solid(shape), solid)
            elif solid.volume <= 1e-9 * self._hull.volume:
                raise self._outside(tr("it lies outside the hull, which is at {}", place_of(self._hull.bounds)))
        pipe = np.array(section.sounding_pipe) * (1, -1 if is_image else 1, 1) if section.sounding_pipe else None
        if pipe is not None and (np.diff(pipe[:, 2]) <= 0).any():
            raise InputError(tr("sounding_pipe: it must rise from its foot to its top"))
        return reused(Room)(
            name=name,
            solid=solid,
            use=section.use or ("liquid" if section.contents else None),
            permeability=max(section.permeabilities) if section.permeabilities else section.permeability,
            permeabilities=section.permeabilities,
            contents=section.contents,
            density=section.density or USUAL_DENSITIES.get(section.contents or ""),
            structure=section.structure,
            sounding_pipe=pipe,
            cut_by_hull=not (section.outside_hull or has_own_mesh(section)),
        )

    def _own_mesh(self, name: str, mesh: Solid, inside: Solid) -> Solid:
        self._from_mesh.add(name)
        outside = mesh.volume - inside.volume
        low, high = self._hull.bounds
        # Within the hull's box it may be a tank on deck. Beyond it, its units or axes are wrong.
        if outside > mesh.volume / 2 and ((mesh.centre < low) | (mesh.centre > high)).any():
            place = place_of(mesh.bounds)
            raise self._outside(tr("it lies outside the hull, at {}; see its units, or outside_hull", place))
        words = tr('Of room "{}", {:.4g} m³ ({:.1%}) lies outside the hull.', name, outside, outside / mesh.volume)
        if outside > _WORTH_A_NOTE * mesh.volume:
            self.notes.append(words)
        if outside > _MESH_MISFIT * mesh.volume:
            self.notes.append(OpenPoint("room_outside_hull", sentences(words, _MESH_REMEDY)))
        return mesh

    def _outside(self, fault: str) -> InputError:
        """It may be in a superstructure that could not be built."""
        return FollowOnError() if self._lacking else InputError(fault)

    def _check_overlaps(self) -> None:
        for overlap in overlaps(list(self.built.values())):
            words = tr('"{}" and "{}" overlap by {:.4g} m³', *overlap.rooms, overlap.volume)
            if overlap.share > (_MESH_MISFIT if self._from_mesh.intersection(overlap.rooms) else _CUT_MISFIT):
                self._errors.add(InputError(tr("rooms: {}. `minus` takes one room from another", words)))
            elif overlap.share > _WORTH_A_NOTE:
                self.notes.append(tr("Rooms {}, {:.1%} of the smaller.", words, overlap.share))
