"""Pipes, ducts, tunnels and wells: what leads water into a room from a breach that does not reach the room itself."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.booleans import union
from hullgeom.prisms import block
from hullgeom.probing import unit
from hullgeom.solid import Solid


class PipePlan(NamedTuple):
    """A pipe as it is given: each of `ends` is a room that it is open to, and where.

    `crest` has its highest points, if water can run through it from one room to the other. SOLAS takes no account of
    one that `is_waived`. One that `may_lie_low` does not make the bottom an unusual one.
    """

    name: str
    solid: Solid
    ends: Sequence[tuple[str, Floats]]
    crest: Floats | None = None
    is_waived: bool = False
    may_lie_low: bool = False


class Pipe(NamedTuple):
    """`rooms` is the set that it is open to."""

    plan: PipePlan
    rooms: int


def around(path: Floats, width: float) -> Solid:
    """A square tube about a centre line, with two of its sides upright. It holds a round one of that diameter."""
    lengths = []
    for start, stop in pairwise(path):
        along = unit(stop - start)
        across = unit(np.cross((0, 0, 1), along)) if along[:2].any() else np.array([0.0, 1.0, 0.0])
        length = block((0, -width / 2, -width / 2), (math.dist(start, stop), width / 2, width / 2))
        lengths.append(length.transformed(np.column_stack([along, across, np.cross(along, across)])).translated(start))
    return union(lengths)
