"""GRID cards to points in the basic system of coordinates."""

from collections.abc import Sequence

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.formats.ceilings import MOST_SCENE_LEVELS, check_coordinates
from hullgeom.formats.nastran.cards import Card
from hullgeom.messages import tr

SYSTEMS = ("CORD2R", "CORD2C", "CORD2S")


def placed(grids: Sequence[Card], systems: dict[int, Card], default_system: int) -> Floats:
    """`systems` are the CORD2 cards by number. GRDSET gives the one for a GRID that names none."""
    points = np.array([[card.real(index) for index in (2, 3, 4)] for card in grids]).reshape(-1, 3)
    numbers = np.array([card.whole(1) if card.text(1) else default_system for card in grids])
    for number, first in zip(*np.unique(numbers, return_index=True), strict=True):
        own = numbers == number
        points[own] = _in_basic(points[own], int(number), grids[first], systems)
    return points


def _in_basic(points: Floats, number: int, user: Card, systems: dict[int, Card]) -> Floats:
    if number:
        points = _rectangular(points, _system(number, user, systems).name)
    for _ in range(MOST_SCENE_LEVELS):
        check_coordinates(points)
        if not number:
            return points
        system = _system(number, user, systems)
        number, user = system.whole(1), system
        # Its origin, a point on its z axis and one in its xz plane, as the system that it rests on has them.
        given = np.array([system.real(index) for index in range(2, 11)]).reshape(3, 3)
        check_coordinates(given)
        origin, on_z, in_xz = _rectangular(given, _system(number, user, systems).name) if number else given
        z = on_z - origin
        y = np.cross(z, in_xz - origin)
        axes = np.array([np.cross(y, z), y, z])
        if not (lengths := np.linalg.norm(axes, axis=1, keepdims=True)).all():
            raise system.error(tr("has its three points in one line"))
        points = origin + points @ (axes / lengths)
    raise user.error(tr("rests on itself, or on more than {} other systems", MOST_SCENE_LEVELS))


def _system(number: int, user: Card, systems: dict[int, Card]) -> Card:
    if number not in systems:
        complaint = tr("is in the local coordinate system {}, which no CORD2R, CORD2C or CORD2S card gives", number)
        raise user.error(complaint)
    return systems[number]


def _rectangular(points: Floats, kind: str) -> Floats:
    """From R, θ, z in a cylindrical system, or R, θ, φ in a spherical one, with angles in degrees."""
    if kind == "CORD2R":
        return points
    radius, theta, phi = points[:, 0], np.radians(points[:, 1]), np.radians(points[:, 2])
    if kind == "CORD2C":
        return np.column_stack([radius * np.cos(theta), radius * np.sin(theta), points[:, 2]])
    return radius[:, None] * np.column_stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)])
