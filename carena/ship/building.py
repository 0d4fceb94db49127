"""From a ship file's contents to a vessel."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np

from carena.ship.contents import Find
from carena.ship.errors import Errors
from carena.ship.reuse import difference, intersection, reused, union
from carena.ship.rooms import Enclosure, Rooms, twin_names
from carena.ship.schema.geometry import HullSection, OpeningSection, SuperstructureSection
from carena.ship.schema.ship import ShipFile
from carena.ship.schema.values import nearest
from carena.ship.shapes import ShapeMaker, as_solid, has_own_mesh, no_rooms
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.mesh import Mesh
from hullgeom.messages import tr, tr_join
from hullgeom.placement import Placement
from hullgeom.plane import Plane
from hullgeom.prisms import polygon
from hullgeom.sections import section as cut
from hullgeom.solid import Solid
from hydro.compartments.opening import Opening
from hydro.hulls.decks import above_deck
from hydro.hulls.hull import Hull
from hydro.vessels.vessel import Mark, Superstructure, Vessel

_GEOMETRY_OPTIONS = (*vars(Placement()), "ap", "fp", "mirror", "wells")
_PROFILE, _DECK_EDGE = "windage, profile", "hull, deck_edge"  # Not translated: keys.
_FAR = 0.5  # Share of the hull's diagonal: a point further than this outside its box is in other units.


def build_vessel(
    find: Find, file: ShipFile, section: HullSection, load_hull: Callable[..., Hull]
) -> tuple[Vessel, list[str | OpenPoint]]:
    """The vessel, and what its user should know about how it was built."""
    errors, mesh, profile, deck_edge = Errors(), None, None, None
    with errors.kept(), naming("hull"):
        mesh = load_hull(
            find(section.file),
            add=[find(name) for name in section.add],
            subtract=[find(name) for name in section.subtract],
            **{option: getattr(section, option) for option in _GEOMETRY_OPTIONS},
        )
    with errors.kept():
        check_unique("marks", (mark.name for mark in file.marks))
    with errors.kept(), naming(_PROFILE):
        profile = polygon(file.windage.profile) if file.windage.profile else None
    if mesh is None:
        errors.raise_any()
    assert mesh is not None
    maker = ShapeMaker(find, mesh)
    enclosure, superstructures = _superstructures(file.superstructures, mesh.solid, maker, errors)
    hull = mesh if enclosure.whole is mesh.solid else reused(Hull.with_solid)(mesh, enclosure.whole)
    rooms = Rooms(file.rooms, enclosure, maker, errors)
    spaces = [*rooms.built, *(part.name for part in file.superstructures)]
    with errors.kept():
        check_unique(tr_join(("rooms", "superstructures"), tr(" and ")), spaces)
    made = errors.each(lambda entry: _openings(entry, rooms, spaces, hull), file.openings)
    openings = [opening for pair in made for opening in pair]
    with errors.kept():
        check_unique("openings", (opening.name for opening in openings))
    with errors.kept():
        deck_edge = _deck_edge(section.deck_edge, hull) if section.deck_edge else None
    vessel = Vessel(
        hull=hull,
        bare_hull=enclosure.bare,
        rooms=rooms.built,
        openings=tuple(openings),
        superstructures=superstructures,
        marks=tuple(Mark(mark.name, mark.x, mark.y, mark.base) for mark in file.marks),
        given_deck_edge=deck_edge,
        given_profile=profile,
    )
    for part in superstructures if len(made) == len(file.openings) else ():
        if part.buoyant and not len(vessel.inlets(part)):
            fault = tr("it counts until its openings dip, but none leads into it")
            errors.add(InputError(tr("{}: {}", f'superstructures "{part.name}"', fault)))
    errors.raise_any()
    return vessel, [*maker.notes, *rooms.notes]


def check_unique(kind: str, names: Iterable[str]) -> None:
    """Names are how things are found and reported."""
    errors = Errors()
    for name, count in Counter(names).items():
        if count > 1:
            errors.add(InputError(tr('{}: two are named "{}"', kind, name)))
    errors.raise_any()


def check_near(points: Any, hull: Hull) -> Floats:
    """The points as an array, unless one is so far from the ship that it must be a slip."""
    array = np.array(points, dtype=np.float64, ndmin=2)
    beyond = np.maximum(hull.solid.bounds[0] - array, array - hull.solid.bounds[1]).max(axis=1)
    if beyond.max() > _FAR * hull.solid.size + 50:
        point = array[beyond.argmax()].tolist()
        raise InputError(tr("{} is {:,.0f} m outside the hull; is it in metres?", point, beyond.max()))
    return array


def _superstructures(
    sections: list[SuperstructureSection], mesh: Solid, maker: ShapeMaker, errors: Errors
) -> tuple[Enclosure, tuple[Superstructure, ...]]:
    """The hull with those that are watertight, and the others."""
    if not sections:
        return Enclosure(mesh, mesh, {}, ()), ()
    plan = reused(above_deck)(mesh, maker.reach[1, 2])
    shapes = errors.each(lambda section: (section, _outline(section, maker, plan)), sections)
    marked = [shape for section, shape in shapes if section.in_mesh]
    bare = difference(mesh, marked) if marked else mesh
    taken, watertight, others = [bare], {}, []
    shapes.sort(key=lambda pair: ("always", "until_openings_dip", "never").index(pair[0].buoyant))
    for section, outline in shapes:
        shape = intersection([mesh, outline]) if section.in_mesh else outline
        solid = difference(shape, taken)
        if solid.volume <= 1e-9 * mesh.volume:
            hint = "" if section.in_mesh else tr("; if it is a part of the mesh, give in_mesh = true")
            fault = tr("it adds nothing to the hull") + hint
            errors.add(InputError(tr("{}: {}", f'superstructures "{section.name}"', fault)))
            continue
        taken.append(as_solid(shape))
        if section.buoyant == "always":
            watertight[section.name] = as_solid(shape)
        else:
            others.append(Superstructure(section.name, solid, section.buoyant == "until_openings_dip"))
    unbuilt = {section.name for section in sections if section.buoyant == "always"} - watertight.keys()
    whole = union([bare, *watertight.values()]) if watertight else bare
    return Enclosure(whole, bare, watertight, unbuilt), tuple(others)


def _outline(section: SuperstructureSection, maker: ShapeMaker, over_the_deck: Mesh) -> Mesh:
    with naming(f'superstructures "{section.name}"'):
        shape = maker.make(section, no_rooms)
        if section.in_mesh:
            return shape
        outline = shape if has_own_mesh(section) else intersection([shape, over_the_deck])
        if len(outline.faces) and outline.bounds[1, 2] == maker.reach[1, 2]:
            raise InputError(tr("it needs a top; give z"))
        return outline


def _openings(section: OpeningSection, rooms: Rooms, spaces: list[str], hull: Hull) -> list[Opening]:
    with naming(f'openings "{section.name}"'):
        points = check_near(section.outline or section.at, hull)
        name, twin = twin_names(section.name, section.mirror, points[:, 1].mean())
        into = tuple(
            rooms.on_side(room, points[:, 1].mean()) for room in section.between or filter(None, [section.room])
        )
        for room in into:
            if room not in spaces and room not in rooms.unbuilt:
                raise InputError(tr("there is no room {!r}; {}", room, nearest(room, spaces)))
        if len(set(into)) < len(into):
            raise InputError(tr("it must be between two different rooms"))
    is_inner = section.kind == "unprotected" and section.between is not None
    progressive = is_inner if section.progressive is None else section.progressive
    openings = [
        Opening(name=name, points=points, kind=section.kind, rooms=into, progressive=progressive, head=section.head)
    ]
    if twin:
        images = tuple(rooms.twins.get(room, room) for room in into)
        openings.append(replace(openings[0], name=twin, points=points * (1, -1, 1), rooms=images))
    return openings


def _deck_edge(points: Any, hull: Hull) -> Floats:
    with naming(_DECK_EDGE):
        if isinstance(points, float):
            segments = cut(hull.solid, Plane((0.0, 0.0, 1.0), points)).segments
            if not len(segments):
                raise InputError(tr("the hull does not reach z = {:g}", points))
            return segments
        line = check_near(points, hull)
    segments = np.stack([line[:-1], line[1:]], axis=1)
    one_sided = line[:, 1].min() >= 0 or line[:, 1].max() <= 0
    return np.concatenate([segments, segments * (1, -1, 1)]) if one_sided else segments
