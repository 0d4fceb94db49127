"""Rooms whose lower parts meet only over a sill, as a catamaran's hulls do over the wet deck."""

import math
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.booleans import difference, intersection, union
from hullgeom.plane import Plane
from hullgeom.prisms import half_space
from hullgeom.solid import Solid
from hydro.flooding.contacts import bodies_of, without_crumbs

_UNDER = 1e-4  # Metres: the cut is this far under the sill, so that it parts the room and yet makes no new deck.
_LEAST_DEPTH = 0.05  # Metres: a shallower hollow is a flaw of the mesh.
_HEEL = math.radians(15)  # A sill that stays under water at this heel, before any sinkage, holds nothing back.
_CRUMB = 1e-6  # Share of the least piece: rounding, where a cut grazes a room that was meshed on its own.


class Sill(NamedTuple):
    """Where a `lower` piece opens into the one above it."""

    lower: int
    upper: int
    corners: Floats


def split_at_sills(solid: Solid, least: float, draft: float, middle: float) -> tuple[list[Solid], list[Sill]]:
    """The pieces of one body, the uppermost first. A hollow of no more than `least` in volume is no piece.

    `draft` is the ship's lightest, and `middle` the y of her centreline.
    """
    for height in _saddles(solid):
        cut = half_space(Plane((0, 0, 1), height - _UNDER), solid.bounds)
        bodies = bodies_of(without_crumbs(intersection([solid, cut]), _CRUMB * least), 0.0)
        hollows = [body for body in bodies if body.volume > least]
        if len(hollows) < 2:
            continue
        outboard = max(abs(np.clip(middle, *hollow.bounds[:, 1]) - middle) for hollow in hollows)
        if height + outboard * math.tan(_HEEL) < draft:
            continue
        upper = union([difference(solid, [cut]), *(body for body in bodies if body.volume <= least)])
        pieces, sills = [upper], []
        for hollow in hollows:
            first, (its_pieces, its_sills) = len(pieces), split_at_sills(hollow, least, draft, middle)
            sills.append(Sill(first, 0, hollow.vertices[hollow.vertices[:, 2] > hollow.bounds[1, 2] - _UNDER]))
            sills += [Sill(first + lower, first + above, corners) for lower, above, corners in its_sills]
            pieces += its_pieces
        return pieces, sills
    return [solid], []


def _saddles(solid: Solid) -> list[float]:
    """The heights at which two hollows of the surface meet, the highest first. Every sill is at one of them."""
    if not len(solid.faces):
        return []
    order = np.argsort(solid.vertices[:, 2], kind="stable")
    heights, ranks = solid.vertices[order, 2].tolist(), np.argsort(order)
    low, high = np.sort(ranks[solid.faces[:, [[0, 1], [1, 2], [2, 0]]].reshape(-1, 2)]).T
    drains_to = np.arange(len(order))
    np.minimum.at(drains_to, high, low)
    while (drains_to != (further := drains_to[drains_to])).any():
        drains_to = further
    ridges = np.column_stack([high, drains_to[low], drains_to[high]])[drains_to[low] != drains_to[high]]
    spills_to: dict[int, int] = {}

    def bottom_of(hollow: int) -> int:
        while hollow in spills_to:
            hollow = spills_to[hollow]
        return hollow

    found = set()
    for ridge, *hollows in ridges[np.lexsort(ridges.T[::-1])].tolist():
        deeper, shallower = sorted(map(bottom_of, hollows))
        if deeper != shallower:
            spills_to[shallower] = deeper
            if heights[ridge] - heights[shallower] > _LEAST_DEPTH:
                found.add(round(heights[ridge], 6))
    return sorted(found, reverse=True)
