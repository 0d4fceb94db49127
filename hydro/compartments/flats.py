"""The sides of a room that are square to an axis: its bulkheads, decks and longitudinal walls."""

from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.mesh import area_vectors
from hullgeom.probing import unit, windings
from hullgeom.solid import Solid

_SQUARE = 1 - 1e-9  # A cosine.
_SKIN = 0.02  # Metres: a side with the sea this near behind it is the shell.
_LEAST_AREA = 0.01  # m²: less than this is a facet of the hull that happens to lie square.


class Flat(NamedTuple):
    """`side` is 1 if the room lies on the high side of `place`, and else -1. `box` has its two extreme corners."""

    place: float
    side: int
    box: Floats
    is_shell: bool


def flats_of(room: Solid, hull: Solid, axis: int) -> list[Flat]:
    """From low to high. The faces that lie within a millimetre, and look the same way, are one."""
    facing = unit(area_vectors(room.triangles))
    is_square = (np.abs(facing[:, axis]) >= _SQUARE) & (room.face_areas > 0)
    if not is_square.any():
        return []
    triangles, facing, areas = room.triangles[is_square], facing[is_square], room.face_areas[is_square]
    is_shell = windings(hull, triangles.mean(axis=1) + _SKIN * facing) <= 0
    marks = np.column_stack([triangles[:, 0, axis].round(3), -np.sign(facing[:, axis]), is_shell])
    flats = []
    for mark in np.unique(marks, axis=0):
        its = (marks == mark).all(axis=1)
        if areas[its].sum() > _LEAST_AREA:
            corners = triangles[its].reshape(-1, 3)
            box = np.array([corners.min(axis=0), corners.max(axis=0)])
            flats.append(Flat(round(float(corners[0, axis]), 9), int(mark[1]), box, bool(mark[2])))
    return flats
