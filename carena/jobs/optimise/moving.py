"""A ship's data, with its walls at other places."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import pairwise
from operator import getitem
from typing import Any

import numpy as np

from carena.jobs.optimise.fittings import Fitting, Path, Tie, fittings_of, shift_of, ties_of
from carena.jobs.optimise.walls import AXES, Wall, whole_frame_at
from carena.ship.contents import Keys
from carena.ship.model import Ship
from carena.ship.schema.geometry import Shape
from carena.ship.sources import make_ship
from hullgeom.arrays import Floats
from hydro.flooding.arrangement import SAME_PLACE

_OUTLINES = {"plan": (0, 1), "profile": (0, 2), "section": (1, 2)}
_ACROSS = 0.5  # Metres by which a damage box still crosses a bulkhead that has come up to its end.

_Edits = Iterator[tuple[Path, int, float]]  # Where a coordinate is, its axis, and its new value.


class Mover:
    """It holds all that goes with some walls of a ship."""

    def __init__(self, ship: Ship, walls: Sequence[Wall]) -> None:
        self.ship, self.walls = ship, walls
        self.fittings: list[tuple[Fitting, list[Tie]]] = []
        self.obstacles: list[tuple[Fitting, Tie]] = []  # A hatch or a door is too large to be pushed aside.
        for fitting in fittings_of(ship):
            ties = list(ties_of(fitting, walls, ship))
            stops = [tie for tie in ties if tie.clearance is not None and len(fitting.anchors) > 1]
            self.obstacles += [(fitting, tie) for tie in stops]
            self.fittings.append((fitting, [tie for tie in ties if not any(tie is stop for stop in stops)]))
        rooms = [(("rooms", n), room) for n, room in enumerate(ship.file.rooms) if not room.outside_hull]
        self._shapes = [found for path, room in rooms for found in _shapes_in(path, room)]
        # A sloped plane cannot turn, so the outlines that meet it must keep their slopes too.
        self._keeping_slopes = [wall for wall in walls if any(_meets_a_slope(wall, one) for _, one in self._shapes)]

    def data_at(self, places: Sequence[float]) -> Keys:
        """For `make_ship`. What does not move is left as it was written."""
        data = self.ship.to_dict()
        moved = {wall: place for wall, place in zip(self.walls, places, strict=True) if place != wall.at}
        edits = [edit for path, shape in self._shapes for edit in self._of_shape(path, shape, moved)]
        edits += [*self._of_subdivision(moved), *self._of_boxes(moved), *self._of_fittings(places)]
        for (*keys, last), axis, value in edits:
            frame = whole_frame_at(self.ship.file.frames, axis, value)
            holder: Any = reduce(getitem, keys, data)  # type: ignore[arg-type]
            holder[last] = round(value, 9) + 0.0 if frame is None else f"#{frame}"
        return data

    def unloaded_at(self, places: Sequence[float]) -> Ship:
        """With no conditions, so that a tank that they would overfill does not hide the geometry."""
        return make_ship(self.data_at(places) | {"conditions": None, "criteria": None})

    def shifts_at(self, places: Sequence[float]) -> list[tuple[str, Floats]]:
        """The name of each fitting that moves, and how far it goes."""
        shifts = ((one.name, shift_of(one, ties, self.walls, places).round(6)) for one, ties in self.fittings)
        return [(name, shift) for name, shift in shifts if shift.any()]

    def _of_shape(self, path: Path, shape: Shape, moved: dict[Wall, float]) -> _Edits:
        for axis, key in enumerate(AXES):
            yield from _followed((*path, key), axis, getattr(shape, key) or (), moved)
        for number, plane in enumerate(shape.planes):
            if len(square := np.flatnonzero(plane.normal).tolist()) == 1:
                for _, axis, place in _followed((), square[0], [plane.point[square[0]]], moved):
                    yield (*path, "planes", number, "point", axis), axis, place
        for key, axes in _OUTLINES.items():
            if outline := getattr(shape, key):
                before = np.array(outline)
                after = self._outline(before, axes, moved)
                for corner, column in np.argwhere(after != before).tolist():
                    yield (*path, key, corner, column), axes[column], float(after[corner, column])

    def _outline(self, before: Floats, axes: tuple[int, int], moved: dict[Wall, float]) -> Floats:
        after = before.copy()
        for wall, place in ((wall, place) for wall, place in moved.items() if wall.axis in axes):
            along, corners = axes.index(wall.axis), after.copy()
            signs = [wall.sign_at(value) for value in before[:, along]]
            for corner in np.flatnonzero(signs).tolist():
                after[corner, along] = signs[corner] * place
                beside = [n % len(signs) for n in (corner - 1, corner + 1) if signs[n % len(signs)] != signs[corner]]
                if wall in self._keeping_slopes and len(beside) == 1:
                    edge = corners[beside[0]] - corners[corner]
                    share = (after[corner, along] - corners[corner, along]) / edge[along]
                    after[corner, 1 - along] += share * edge[1 - along]
        return after

    def _of_subdivision(self, moved: dict[Wall, float]) -> _Edits:
        section = self.ship.file.subdivision
        assert section is not None
        yield from _followed(("subdivision", "zones"), 0, section.zones or (), moved)
        for number, part in enumerate(section.bottom_damage if isinstance(section.bottom_damage, list) else ()):
            yield from _followed(("subdivision", "bottom_damage", number), 0, part, moved)

    def _of_boxes(self, moved: dict[Wall, float]) -> _Edits:
        """Along the ship, a box still opens the rooms that it did. Its depth and height are the rule's, and stay."""
        for number, case in enumerate(self.ship.file.damage_cases):
            if case.x is None:
                continue
            path, (aft, fore) = ("damage_cases", number, "x"), case.x
            yield from _followed(path, 0, case.x, moved)
            for wall, place in moved.items():
                if wall.axis == 0 and case.x[0] < wall.at < case.x[1] and not any(map(wall.sign_at, case.x)):
                    aft = min(aft, place - min(wall.at - case.x[0], _ACROSS))
                    fore = max(fore, place + min(case.x[1] - wall.at, _ACROSS))
            yield from (((*path, end), 0, x) for end, x in enumerate((aft, fore)) if x != case.x[end])

    def _of_fittings(self, places: Sequence[float]) -> _Edits:
        for fitting, ties in self.fittings:
            shift = shift_of(fitting, ties, self.walls, places)
            for axis in np.flatnonzero(shift.round(6)).tolist():
                for paths, point in zip(fitting.paths, fitting.points, strict=True):
                    yield paths[axis], axis, float(point[axis] + shift[axis])


def _shapes_in(path: Path, shape: Shape) -> Iterator[tuple[Path, Shape]]:
    yield path, shape
    for key in ("parts", "minus"):
        for number, inner in enumerate(getattr(shape, key)):
            if isinstance(inner, Shape):
                yield from _shapes_in((*path, key, number), inner)


def _followed(path: Path, axis: int, values: Sequence[float], moved: dict[Wall, float]) -> _Edits:
    """Those of a list that are at a wall."""
    for number, value in enumerate(values):
        for wall, place in moved.items():
            if wall.axis == axis and (sign := wall.sign_at(value)):
                yield (*path, number), axis, sign * place


def _meets_a_slope(wall: Wall, shape: Shape) -> bool:
    """Whether a shape has both the wall and a plane that slopes towards it."""
    places = list(getattr(shape, AXES[wall.axis]) or ())
    for key, axes in _OUTLINES.items():
        corners = [corner[axes.index(wall.axis)] for corner in getattr(shape, key) or () if wall.axis in axes]
        places += [one for one, other in pairwise(corners + corners[:1]) if abs(one - other) <= SAME_PLACE]
    is_sloped = any(plane.normal[wall.axis] and np.count_nonzero(plane.normal) > 1 for plane in shape.planes)
    return is_sloped and any(map(wall.sign_at, places))
