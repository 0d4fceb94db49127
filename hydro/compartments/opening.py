"""Openings through which water may pass."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.messages import tr

Kind = Literal["unprotected", "weathertight", "watertight", "small", "escape_route", "immersion_limit"]
UNCLOSED = ("unprotected", "small")  # The kinds that end a range. After damage, a small one is like any other.
LET_WATER_IN = (*UNCLOSED, "weathertight")


@dataclass(frozen=True, eq=False, kw_only=True)
class Opening:
    """It is under water when any of its `points` is. `rooms` holds the one that it leads into, or the two it joins."""

    name: str
    points: Floats
    kind: Kind = "unprotected"
    rooms: tuple[str, ...] = ()
    progressive: bool = False  # Under water in a damaged ship, it floods the dry room instead of ending the case.
    head: float | None = None  # Metres of water over its lowest point, that a watertight one is built to hold.


def as_flooded(opening: Opening) -> Opening:
    """A door with a head is a limit that far above it. On a heeled ship, that goes under a little early."""
    if opening.head is None:
        return opening
    name, points = (
        tr("{}, at its head of {:g} m", opening.name, opening.head),
        np.add(opening.points, (0, 0, opening.head)),
    )
    return replace(opening, name=name, points=points, kind="immersion_limit", progressive=False)


def points_of(openings: Iterable[Opening]) -> Floats:
    """Those of one after another, shape (n, 3)."""
    return np.concatenate([np.empty((0, 3)), *(one.points for one in openings)])
