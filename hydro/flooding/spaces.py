"""The rooms that can flood, and the openings between them and the sea. A set of either is a bit mask."""

import copy
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import reduce
from itertools import product
from operator import or_, xor
from typing import NamedTuple, Self
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Bools, Floats, Point
from hullgeom.booleans import difference, intersection
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.prisms import block
from hullgeom.solid import Solid
from hydro.compartments.opening import Opening, as_flooded
from hydro.compartments.room import Room
from hydro.flooding.contacts import bodies_of, distance_to, nearest_point, shared_wall, without_crumbs
from hydro.flooding.pipes import Pipe, PipePlan
from hydro.flooding.sills import Sill, split_at_sills
from hydro.flooding.stows import Stow
from hydro.vessels.vessel import Vessel

_GRAZED = 1e-9  # Share of the hull: a box that only touches a room does not open it.
_LEAST_VOID = 1e-5  # Share of the hull: less than this between rooms is a misfit of meshes.
_LEAST_PIECE = 0.01  # Share of a room: a smaller piece is an offcut, and floods with the rest.

# With what each was tried by. Ships that are made from one another share most of their rooms' solids.
_found_whole: WeakKeyDictionary[Solid, tuple[float, float | None, float]] = WeakKeyDictionary()


def bits(mask: int) -> Iterator[int]:
    """The numbers in a set."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def mask_of(numbers: Iterable[int]) -> int:
    """The set of some numbers."""
    mask = 0
    for number in numbers:
        mask |= 1 << number
    return mask


def flags_of(masks: Sequence[int], count: int) -> Bools:
    """A row to each set, of at least `count` columns."""
    width = count // 8 + 1
    packed = np.frombuffer(b"".join([mask.to_bytes(width, "little") for mask in masks]), dtype=np.uint8)
    return np.unpackbits(packed.reshape(len(masks), width), axis=1, bitorder="little").view(bool)


def masks_of(flags: Bools) -> list[int]:
    """The set that each row stands for."""
    packed = np.packbits(flags, axis=1, bitorder="little")
    data, width = packed.tobytes(), packed.shape[1]
    return [int.from_bytes(data[start : start + width], "little") for start in range(0, len(data), width)]


class Boundary(NamedTuple):
    """A wall or a deck that is not watertight. `opening` has its corners, unless the two rooms do not touch."""

    name: str
    rooms: tuple[int, int]
    opening: int | None


class Duct(NamedTuple):
    """`points` are its end in each of its `rooms`, and then any highest point between them."""

    rooms: tuple[int, int]
    points: Floats
    openings: tuple[int, ...]  # One for each point, unless it has a valve.


class DuctPlan(NamedTuple):
    """A duct as it is given. Each of its `ends` is yet to be brought to the nearest point of its room."""

    name: str
    between: tuple[str, str]
    ends: Sequence[Point]
    top: Point | None
    has_valve: bool


class Floodable:
    """`rooms` are the vessel's, cut to the hull, with each further piece of a room as one of its own.

    `with_voids` adds each part of the hull that is in no room. `boundaries` are the name and the two rooms of each
    one that is not watertight. Superstructures that are not enclosed count as the weather. Given the `lightest`
    draught, a room is also parted at each sill that may be out of the water, and the sill is a boundary.
    Of the `pipes`, those that are waived come last. In a breach, the `stows` are numbered on from the rooms,
    and the pipes from them.
    """

    stows: Sequence[Stow] = ()

    def __init__(
        self,
        vessel: Vessel,
        *,
        with_voids: bool = False,
        boundaries: Iterable[tuple[str, str, str]] = (),
        ducts: Iterable[DuctPlan] = (),
        lightest: float | None = None,
        pipes: Iterable[PipePlan] = (),
    ) -> None:
        self.vessel, hull = vessel, vessel.hull.solid
        split = [(room, *_pieces(room, hull, lightest)) for room in vessel.rooms.values()]
        inside = [piece for _, its, _ in split for piece in its]
        self.named = len(inside)
        # The first pieces keep the vessel's numbers.
        self.rooms: list[Room] = [its[0] for _, its, _ in split]
        self.wholes: list[Room] = list(vessel.rooms.values())  # What each is a piece of.
        self.pieces: dict[str, list[int]] = {}
        sills: list[Sill] = []
        for number, (room, its, its_sills) in enumerate(split):
            self.pieces[room.name] = [number, *self._add_pieces(room, its[1:])]
            sills += _renumbered(its_sills, self.pieces[room.name])
        for void in _voids(hull, inside) if with_voids else ():
            its, its_sills = _pieces(void, hull, lightest)
            sills += _renumbered(its_sills, self._add_pieces(void, its))
        self._sills = [(sill.lower, sill.upper) for sill in sills]
        # The rooms whose pieces do not all meet, even over a sill.
        self.apart = {name: mask_of(its) for name, its in self.pieces.items() if mask_of(its) != self.body_of(its[0])}
        self.every_room = (1 << len(self.rooms)) - 1
        self._weather = weather = {part.name for part in vessel.superstructures}
        self._sides = {
            opening: self.rooms_behind(opening)
            for opening in map(as_flooded, vessel.openings)
            if opening.kind != "watertight" and not (opening.rooms and weather.issuperset(opening.rooms))
        }
        self.boundaries = [boundary for entry in boundaries for boundary in self._add_boundary(*entry)]
        self.boundaries += [self._add_sill(sill) for sill in sills]
        self._walls = mask_of(boundary.opening for boundary in self.boundaries if boundary.opening is not None)
        self.ducts = [self._add_duct(plan) for plan in ducts]
        self.pipes = [self._add_pipe(plan) for plan in sorted(pipes, key=lambda plan: plan.is_waived)]
        self._ways = self._walls | mask_of(number for duct in self.ducts for number in duct.openings)
        self.openings: list[Opening] = list(self._sides)
        self._outer = mask_of(n for n, opening in enumerate(self.openings) if len(self.sides_of(opening)) < 2)
        self._counted: dict[int, int] = {}
        self._of_room = [
            mask_of(n for n, opening in enumerate(self.openings) if number in self.sides_of(opening))
            for number in range(len(self.rooms))
        ]
        self._opened = mask_of(number for number, its in enumerate(self._of_room) if its)
        self._names: dict[tuple[int, int], tuple[str, ...]] = {}

    def with_stows(self, stows: Sequence[Stow]) -> Self:
        """A copy."""
        other = copy.copy(self)
        other.stows = stows
        return other

    @property
    def first_pipe(self) -> int:
        """Its number in a breach."""
        return len(self.rooms) + len(self.stows)

    def piece_at(self, name: str, point: ArrayLike) -> int:
        """The number of a room; of one in pieces, that of the nearest."""
        pieces = self.pieces[name]
        return pieces[0] if len(pieces) == 1 else min(pieces, key=lambda n: distance_to(self.rooms[n].solid, point))

    def rooms_in(self, corners: Floats) -> int:
        """Those that a box opens."""
        if not (corners[1] > corners[0]).all():
            return 0
        box, least = block(*corners), _GRAZED * self.vessel.hull.solid.volume
        solids = enumerate(room.solid for room in self.rooms)
        return mask_of(n for n, solid in solids if len(solid.faces) and intersection([solid, box]).volume > least)

    def body_of(self, piece: int) -> int:
        """A piece, with all that meet it over sills."""
        return spread(1 << piece, self._sills)

    def joined(self, rooms: int) -> int:
        """With every piece of those of them whose pieces do not all meet."""
        return reduce(or_, (pieces for pieces in self.apart.values() if pieces & rooms), rooms)

    def lost_buoyancy(self, permeabilities: Mapping[int, float]) -> list[tuple[Solid, float]]:
        """Of the rooms that are open to the sea, by their numbers: each one's solid, and its weight beside the hull."""
        return [(self.rooms[room].solid, -share) for room, share in permeabilities.items()]

    def sides_of(self, opening: Opening) -> list[int]:
        """The rooms that an opening leads into."""
        return self._sides[opening]

    def openings_that_count(self, wet: int, wet_later: int = 0) -> int:
        """Those between a wet side and a dry one that stays dry. The sea is wet."""
        counted = self._between(wet) & self._between(wet | wet_later) if wet_later else self._between(wet)
        return counted & ~self._ways

    def boundaries_around(self, wet: int) -> int:
        """As a set of openings: the boundaries between a wet room and a dry one."""
        return self._walls and self._between(wet) & self._walls

    def past_boundaries(self, wet: int, seas: Sequence[Plane]) -> int:
        """The dry rooms behind the boundaries that lie under each of the `seas`."""
        return ~wet & mask_of(
            room
            for _, rooms, wall in self.boundaries
            if mask_of(rooms) & wet
            and (wall is None or all(sea.heights(self.openings[wall].points).min() < 0 for sea in seas))
            for room in rooms
        )

    def rooms_behind(self, opening: Opening) -> list[int]:
        """Those that any of the vessel's openings leads into, though it be watertight."""
        names = [name for name in opening.rooms if name not in self._weather]
        # An enclosed superstructure may hold any of the rooms, so an opening into it counts whatever is flooded.
        if not all(name in self.pieces for name in names):
            return []
        return [self.piece_at(name, opening.points.mean(axis=0)) for name in names]

    def _add_boundary(self, name: str, one: str, other: str) -> list[Boundary]:
        found = []
        for pair in product(self.pieces[one], self.pieces[other]):
            corners = shared_wall(*(self.rooms[room].solid for room in pair))
            if len(corners):
                found.append(Boundary(name, pair, len(self._sides)))
                self._sides[Opening(name=name, points=corners, rooms=(one, other))] = list(pair)
        return found or [Boundary(name, (self.pieces[one][0], self.pieces[other][0]), None)]

    def _add_pieces(self, whole: Room, pieces: Sequence[Room]) -> list[int]:
        self.rooms += pieces
        self.wholes += [whole] * len(pieces)
        return list(range(len(self.rooms) - len(pieces), len(self.rooms)))

    def _add_sill(self, sill: Sill) -> Boundary:
        name, pair = self.rooms[sill.lower].name, (sill.lower, sill.upper)
        self._sides[Opening(name=name, points=sill.corners)] = list(pair)
        return Boundary(name, pair, len(self._sides) - 1)

    def _add_duct(self, plan: DuctPlan) -> Duct:
        one, other = map(self.piece_at, plan.between, plan.ends)
        ends = [nearest_point(self.rooms[room].solid, at) for room, at in zip((one, other), plan.ends, strict=True)]
        points, first = np.array([*ends, plan.top] if plan.top else ends), len(self._sides)
        for point in () if plan.has_valve else points:
            self._sides[Opening(name=plan.name, points=point[None], rooms=plan.between)] = [one, other]
        return Duct((one, other), points, tuple(range(first, len(self._sides))))

    def _add_pipe(self, plan: PipePlan) -> Pipe:
        rooms = [self.piece_at(name, at) for name, at in plan.ends]
        if plan.crest is not None:
            names = tuple(name for name, _ in plan.ends)
            self._sides[Opening(name=plan.name, points=plan.crest, rooms=names, progressive=True)] = rooms
        return Pipe(plan, mask_of(rooms))

    def _between(self, wet: int) -> int:
        wet &= self._opened
        if wet not in self._counted:
            self._counted[wet] = reduce(xor, (self._of_room[room] for room in bits(wet)), self._outer)
        return self._counted[wet]

    def names(self, rooms: int) -> tuple[str, ...]:
        """In the ship file's order. The stows and pipes of a breach are left out."""
        names: tuple[str, ...] = ()
        rooms &= self.every_room
        # Sixteen rooms at a time, since the index has very many sets that are much alike.
        for first in range(0, rooms.bit_length(), 16):
            if (key := (first, rooms >> first & 0xFFFF)) not in self._names:
                self._names[key] = tuple(self.rooms[first + room].name for room in bits(key[1]))
            names += self._names[key]
        return names


def spread(wet: int, pairs: Sequence[tuple[int, int]]) -> int:
    """The rooms that water reaches, when it passes freely within each pair."""
    while beyond := mask_of([room for a, b in pairs if (wet >> a | wet >> b) & 1 for room in (a, b)]) & ~wet:
        wet |= beyond
    return wet


def _pieces(room: Room, hull: Solid, lightest: float | None) -> tuple[list[Room], list[Sill]]:
    solid = room.solid if room.cut_by_hull else intersection([hull, room.solid])
    least = max(_LEAST_VOID * hull.volume, _LEAST_PIECE * solid.volume)
    solids, sills = _parted(solid, least, lightest, float(hull.bounds[:, 1].mean()))
    if len(solids) == 1:
        return [room if room.cut_by_hull else replace(room, solid=solid)], []
    named = [replace(room, name=tr("{} (piece {})", room.name, n), solid=piece) for n, piece in enumerate(solids, 1)]
    return named, sills


def _parted(solid: Solid, least: float, lightest: float | None, middle: float) -> tuple[list[Solid], list[Sill]]:
    if _found_whole.get(solid) == (least, lightest, middle):
        return [solid], []
    solids: list[Solid] = []
    sills: list[Sill] = []
    for body in bodies_of(solid, least):
        its, its_sills = ([body], []) if lightest is None else split_at_sills(body, least, lightest, middle)
        sills += _renumbered(its_sills, range(len(solids), len(solids) + len(its)))
        solids += its
    if len(solids) == 1:
        _found_whole[solid] = least, lightest, middle
    return solids, sills


def _renumbered(sills: Iterable[Sill], numbers: Sequence[int]) -> list[Sill]:
    return [Sill(numbers[lower], numbers[upper], corners) for lower, upper, corners in sills]


def _voids(hull: Solid, rooms: Sequence[Room]) -> list[Room]:
    """Left buoyant, what is in no room would keep a ship afloat that the breach has opened to the sea."""
    solids, least = [room.solid for room in rooms if len(room.solid.faces)], _LEAST_VOID * hull.volume
    if hull.volume - sum(solid.volume for solid in solids) <= least:
        return []
    left = without_crumbs(difference(hull, solids), least)
    parts = [part for part in bodies_of(left, 0.0) if part.volume > least]
    return [Room(name=tr("(no room {})", number), solid=part, use="void") for number, part in enumerate(parts, 1)]
