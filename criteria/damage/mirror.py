"""When a breach has the outcome of its mirror image, so that the two are solved once.

The hull and the loading must be symmetric to rounding, and so must every room that gets wet or is joined to
one, with all the ways into it. An opening with no twin must stay out of the water, and so must the place where
its twin would be.
"""

from collections import Counter
from collections.abc import Collection, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.survival import Assessor
from hullgeom.arrays import Floats
from hullgeom.symmetry import are_mirrored
from hydro.compartments.opening import UNCLOSED
from hydro.compartments.room import Room
from hydro.flooding.floodings import Intact, Residual
from hydro.flooding.solving import Watched
from hydro.flooding.spaces import bits, flags_of, mask_of, masks_of, spread

_DECIMALS = 8  # Of a metre. Points that round apart are merely taken to differ.
_HULL_CUTS, _ROOM_CUTS = 24, 3


class _Fitting(NamedTuple):
    """An opening, a boundary or a device. `traits` are all else of it that bears on s."""

    rooms: Sequence[int]
    points: Floats
    traits: Hashable


class Mirror:
    """Of one ship. The solver is to watch the points of `watched`."""

    def __init__(self, assessor: Assessor) -> None:
        floodable, hull = assessor.floodable, assessor.floodable.vessel.hull.solid
        self._y, self._sides = float(hull.origin[1]), assessor.sides
        is_symmetric = are_mirrored(hull, hull, self._y, _HULL_CUTS)
        is_symmetric &= all(are_mirrored(one.solid, one.solid, self._y, _ROOM_CUTS) for one in floodable.stows)
        self._twins = _twins_of(floodable.rooms, self._y) if is_symmetric else {}
        self._watched_bit = 1 << len(floodable.openings)

        walls = {one.opening for one in floodable.boundaries}
        ducted = {number for duct in floodable.ducts for number in duct.openings}
        openings = [
            _Fitting(
                floodable.sides_of(one), one.points, (one.kind, one.progressive, number in walls, number in ducted)
            )
            for number, one in enumerate(floodable.openings)
        ]
        ways = [one for number, one in enumerate(openings) if number in walls | ducted]
        ways += [_Fitting(one.rooms, np.empty((0, 3)), None) for one in floodable.boundaries if one.opening is None]
        ways += [_Fitting(one.rooms, one.points, (one.area, one.k, one.has_valve)) for one in assessor.devices]
        odd = {room for number in self._alone(ways) for room in ways[number].rooms}
        port, starboard = assessor.sides
        odd |= {room for room, twin in self._twins.items() if (port >> room ^ starboard >> twin) & 1}
        even = mask_of(room for room, twin in self._twins.items() if not {room, twin} & odd)
        # A room that is joined to an odd one is odd too: that may be tried as a full tank, which no flooding shows.
        self._odd = spread(floodable.every_room & ~even, assessor.joined_pairs)
        self._odd |= ~floodable.every_room  # So is any stow or pipe that a breach reaches.

        alone = [number for number in self._alone(openings) if number not in walls | ducted]
        unclosed = [number for number in alone if floodable.openings[number].kind in UNCLOSED]
        points = (np.concatenate([np.empty((0, 3)), *(openings[n].points for n in its)]) for its in (alone, unclosed))
        self.watched = Watched(*(np.concatenate([its, self._reflected(its)]) for its in points))

    def paired(self, breaches: Collection[int], intact: Intact) -> dict[int, int | None]:
        """Those to be solved, each with any other of them that is its image. The one to starboard stands for both."""
        shares, (port, starboard) = intact.permeabilities, self._sides
        is_alike = all(shares[room] == shares[twin] for room, twin in self._twins.items() if not self._odd >> room & 1)
        if not is_alike or round(intact.cog[1] - self._y, _DECIMALS) or intact.liquids:
            return dict.fromkeys(breaches)
        even = [rooms for rooms in breaches if not rooms & self._odd]
        flags = flags_of(even, len(shares))[:, : len(shares)]
        mirrored = masks_of(flags[:, [self._twins.get(room, room) for room in range(len(shares))]])
        images: dict[int, int | None] = dict.fromkeys(breaches)
        for rooms, image in zip(even, mirrored, strict=True):
            if image in images and ((rooms & port).bit_count(), rooms) < ((rooms & starboard).bit_count(), image):
                images[rooms] = image
                del images[image]
        return images

    def image_of(self, rooms: int) -> int:
        """Of rooms that all have twins."""
        return mask_of(self._twins[room] for room in bits(rooms))

    def holds_for(self, sides: tuple[Residual, ...]) -> bool:
        """Whether a flooding's image would have come out alike. A ship that lolls has its starboard rest first."""
        one, other = sides[0], sides[-1]
        is_watched = (one.immersed | other.immersed) & self._watched_bit
        return not (is_watched or one.flooding.wet & self._odd or one.heel != other.heel)

    def _reflected(self, points: Floats) -> Floats:
        return points * (1, -1, 1) + (0, 2 * self._y, 0)

    def _alone(self, fittings: Sequence[_Fitting]) -> list[int]:
        """The numbers of those that have no twin among the others, and are not their own."""

        def key(rooms: Collection[int], points: Floats, traits: Hashable) -> Hashable:
            return tuple(sorted(rooms)), frozenset(map(tuple, points.round(_DECIMALS).tolist())), traits

        keys = [key(*one) for one in fittings]
        images = [
            key([self._twins.get(room, -1) for room in one.rooms], self._reflected(one.points), one.traits)
            for one in fittings
        ]
        counts = Counter(keys)
        return [number for number, image in enumerate(images) if counts[image] != counts[keys[number]]]


def _twins_of(rooms: Sequence[Room], y: float) -> dict[int, int]:
    """Each room's image, of the same use, both ways round. A room on the centreline is its own."""
    centres = np.nan_to_num([(room.solid.volume, *room.solid.centre) for room in rooms]) - (0, 0, y, 0)
    nearest = [int(np.abs(centres - image).sum(axis=1).argmin()) for image in centres * (1, 1, -1, 1)]
    twins: dict[int, int] = {}
    for number, twin in enumerate(nearest):
        one, other = rooms[number], rooms[twin]
        is_likely = number <= twin and nearest[twin] == number and one.use == other.use
        if is_likely and are_mirrored(one.solid, other.solid, y, _ROOM_CUTS):
            twins |= {number: twin, twin: number}
    return twins
