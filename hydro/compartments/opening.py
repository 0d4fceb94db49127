"""Openings through which water may pass."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullgeom.arrays import Floats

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


def points_of(openings: Iterable[Opening]) -> Floats:
    """Those of one after another, shape (n, 3)."""
    return np.concatenate([np.empty((0, 3)), *(one.points for one in openings)])
