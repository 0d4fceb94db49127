"""Openings, ducts, pipes and wells: which of them a wall carries, and which it pushes ahead of it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from carena.jobs.flooding.assessing import name_of
from carena.jobs.optimise.walls import AXES, Face, Wall
from carena.ship.model import Ship
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hullgeom.probing import windings
from hydro.flooding.contacts import distance_to

Path = tuple[str | int, ...]  # The keys that lead to a value in a ship's data.

_ON = 0.05  # Metres: no further than this from a wall or a room, a point is on it.
_NEAR, _STANDS_ON = 0.5, 2.0  # Metres from a wall, and above a deck: a sill or a control is placed from those.
_CLEARANCE = 0.25  # Metres between a wall and what it pushes.
_AROUND = _ON * np.concatenate([np.eye(3), -np.eye(3)])


class Fitting(NamedTuple):
    """`points` that move as one along the `axes`, each with the paths of its x, y and z. The `anchors` decide when."""

    kind: Literal["opening", "inner_opening", "device", "sounding_pipe", "pipe", "valve", "well"]
    name: str
    paths: list[list[Path]]
    points: Floats
    anchors: Floats
    rooms: tuple[str, ...]
    axes: tuple[int, ...] = (0, 1, 2)


class Tie(NamedTuple):
    """Of a fitting to a `face` of the wall of that number. One that is not carried keeps `clearance` ahead of it."""

    wall: int
    face: Face
    clearance: float | None


def fittings_of(ship: Ship) -> Iterator[Fitting]:
    """As the file has them: mirror images follow by themselves."""
    file = ship.file
    for number, opening in enumerate(file.openings):
        points, name = np.array(opening.outline or opening.at, ndmin=2), tr('the opening "{}"', opening.name)
        keys: list[Path] = [("outline", n) for n in range(len(points))] if opening.outline else [("at",)]
        rooms = _rooms(ship, opening.between or [opening.room or ""], points)
        paths = [_paths("openings", number, *key) for key in keys]
        yield Fitting("inner_opening" if opening.between else "opening", name, paths, points, points, rooms)
    for number, duct in enumerate(file.connections):
        name = tr('the device "{}"', name_of(duct))
        if duct.at:
            at = np.array([duct.at])
            yield Fitting("device", name, [_paths("connections", number, "at")], at, at, duct.between)
        for end, at in enumerate(np.array([end]) for end in duct.ends or ()):
            yield Fitting("device", name, [_paths("connections", number, "ends", end)], at, at, (duct.between[end],))
    for number, room in enumerate(file.rooms):
        if room.sounding_pipe and not room.outside_hull:
            points, name = np.array(room.sounding_pipe), tr('the sounding pipe of "{}"', room.name)
            paths = [_paths("rooms", number, "sounding_pipe", n) for n in range(len(points))]
            foot, rooms = points[:1], _rooms(ship, [room.name], points[:1])
            yield Fitting("sounding_pipe", name, paths, points, foot, rooms, (0, 1))
            yield Fitting("sounding_pipe", name, paths[:1], foot, foot, rooms, (2,))
    for number, pipe in enumerate(file.pipes):
        open_to = dict(zip((0, len(pipe.path) - 1), pipe.rooms, strict=False))
        for bend, at in enumerate(np.array(pipe.path)[:, None]):
            name, rooms = (
                tr('point {} of the pipe "{}"', bend + 1, pipe.name),
                _rooms(ship, [open_to.get(bend, "")], at),
            )
            paths = [_paths("pipes", number, "path", bend)]
            if bend == len(pipe.path) - 1 and bend not in open_to:  # A wall that passed it would shorten the pipe.
                around = tuple(
                    its for its, room in ship.rooms.items() if len(room.solid.faces) and touches(ship, its, at[0])
                )
                yield Fitting("valve", name, paths, at, at, around)
            else:
                yield Fitting("pipe", name, paths, at, at, rooms)
    for number, well in enumerate(file.subdivision.bottom_wells if file.subdivision else ()):
        corners, rim = np.transpose([well.x, well.y, well.z]), np.transpose([well.x, well.y, [well.z[1]] * 2])
        paths = [[("subdivision", "bottom_wells", number, key, end) for key in AXES] for end in (0, 1)]
        yield Fitting("well", tr('the well "{}"', well.name), paths, corners, rim, _rooms(ship, [well.room], rim))


def ties_of(fitting: Fitting, walls: Sequence[Wall], ship: Ship) -> Iterator[Tie]:
    """A fitting on or near a wall is carried. Any other stays, until the end of its own room comes up to it."""
    for axis in fitting.axes:
        faces = [(n, face) for n, wall in enumerate(walls) if wall.axis == axis for face in wall.faces]
        faces.sort(key=lambda pair: np.abs(fitting.anchors[:, axis] - pair[1].flat.place).min())
        if carrier := next((pair for pair in faces if _carries(pair[1], axis, fitting, ship)), None):
            yield Tie(*carrier, None)
            continue
        for number, face in faces:
            ahead = float((face.flat.side * (fitting.anchors[:, axis] - face.flat.place)).min())
            if face.room.name in fitting.rooms and face.ends_room(axis) and ahead > -_ON:
                yield Tie(number, face, min(ahead, _CLEARANCE))


def shift_of(fitting: Fitting, ties: Sequence[Tie], walls: Sequence[Wall], places: Sequence[float]) -> Floats:
    """How far a fitting goes along each axis, with the walls at some places."""
    shift = np.zeros(3)
    for number, face, clearance in ties:
        axis, side = walls[number].axis, face.flat.side
        travel = face.sign * (places[number] - walls[number].at)
        if clearance is None:
            shift[axis] = travel
        else:
            ahead = (side * (fitting.anchors[:, axis] + shift[axis] - face.flat.place - travel)).min()
            shift[axis] += side * max(clearance - ahead, 0.0)
    return shift


def points_in_rooms(ship: Ship) -> Iterator[tuple[str, str, Floats]]:
    """Each point that belongs to a room, with its name and the room's: in the same order wherever the walls are."""
    for opening in ship.openings:
        for room in filter(ship.rooms.__contains__, opening.rooms):
            yield from ((tr('the opening "{}"', opening.name), room, point) for point in opening.points)
    for fitting in fittings_of(ship):
        if fitting.kind not in ("opening", "inner_opening", "valve"):  # A valve's room is found, not given.
            yield from ((fitting.name, room, fitting.anchors.mean(axis=0)) for room in fitting.rooms)


def touches(ship: Ship, room: str, point: Floats) -> bool:
    """Whether a point is in a room, or on one of its sides."""
    solid = ship.rooms[room].solid
    return _is_within(point, solid.bounds) and distance_to(solid, point) <= _ON + 1e-6


def _paths(*keys: str | int) -> list[Path]:
    return [(*keys, axis) for axis in range(3)]


def _rooms(ship: Ship, names: Sequence[str], points: Floats) -> tuple[str, ...]:
    """The name of a mirrored pair stands for the one on that side."""
    side = "P" if points[:, 1].mean() > 0 else "S"
    meant = (name if name in ship.rooms else f"{name} {side}" for name in names)
    return tuple(filter(ship.rooms.__contains__, meant))


def _carries(face: Face, axis: int, fitting: Fitting, ship: Ship) -> bool:
    flat, anchors = face.flat, fitting.anchors
    if axis == 2:  # A door stands on its sill.
        anchors = anchors[anchors[:, 2] <= anchors[:, 2].min() + _ON]
    ahead = flat.side * (anchors[:, axis] - flat.place)
    reach = _STANDS_ON if (axis, flat.side) == (2, 1) else _NEAR
    is_facing = _is_within(np.delete(anchors.mean(axis=0), axis), np.delete(flat.box, axis, axis=1))
    away = ahead.min() if fitting.kind == "well" else ahead.max()
    if not is_facing or ahead.min() < -_ON or away > reach:
        return False
    if away <= _ON:
        return True
    # What is in the shell or the weather deck must not be taken out of the sea's way by a wall behind it.
    is_in_shell = fitting.kind == "opening" and (windings(ship.hull.solid, anchors.mean(axis=0) + _AROUND) <= 0).any()
    return not is_in_shell and touches(ship, face.room.name, anchors.mean(axis=0))


def _is_within(point: Floats, box: Floats) -> bool:
    return bool(((point >= box[0] - _ON) & (point <= box[1] + _ON)).all())
