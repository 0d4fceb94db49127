"""Every distinct set of rooms that the damages of a standard can open."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from criteria.damage.bottom import keel_of
from criteria.damage.factors import is_cargo_space
from criteria.damage.generated.bulkheads import Bulkhead, Heights, Subdivision
from criteria.damage.generated.placing import MachinerySpace, Placing, placing_of
from criteria.damage.generated.standards import FORWARD_PART, Demand, Size
from criteria.loading.free_surface import is_cargo_tank
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.compartments.room import Room
from hydro.flooding.approach import Approach
from hydro.flooding.reach import Faces, Grid, Reach, reach_of
from hydro.flooding.shell import THINNEST_SKIN, Shell, on_shell
from hydro.flooding.sliding import Stretch, slide
from hydro.flooding.spaces import Floodable, bits, mask_of

MOST_DAMAGES = 20_000
_KINDS = ("side", "bottom", "raking")
_CELLS = 4  # To a damage's length or width, where the hull is curved or a wall slopes.
_BANDS = 8  # To the ship's depth, likewise.
_OFF_CENTRE = 1e-3  # Of the breadth.


class Breach(NamedTuple):
    """`rooms` is a mask over a `Floodable`'s, and `extent` the lowest and highest corner of a damage that opens them.

    `kind` is side, bottom or raking; `side` is port, starboard or None. Unless it `is_required`, it is only reported.
    """

    rooms: int
    kind: str
    side: str | None
    extent: Floats
    is_required: bool


class Setting(NamedTuple):
    """Damages are measured from the summer `draft`, the `deck`, and the forward end of the `length`.

    `machinery` is the machinery space, if the standard is milder for it.
    """

    draft: float
    deck: float
    fp: float
    length: float
    machinery: MachinerySpace | None


class Damages:
    """Of one ship under one standard. `whole` has the bulkheads that stay so, by where the damage comes from."""

    def __init__(self, floodable: Floodable, demand: Demand, setting: Setting) -> None:
        self._floodable, self._demand, self._setting = floodable, demand, setting
        self._hull, self._faces = floodable.vessel.hull.solid, Faces.of([room.solid for room in floodable.rooms])
        self._heights = Heights(keel_of(floodable), setting.draft, setting.deck)
        self._found: dict[int, Breach] = {}
        self.whole: dict[str, Sequence[Bulkhead]] = {}
        self._machinery = setting.machinery
        self._side("starboard", -1.0)
        self._side("port", 1.0)
        if demand.bottom and demand.forward_bottom:
            self._bottom(demand.bottom, demand.forward_bottom)

    @property
    def breaches(self) -> tuple[Breach, ...]:
        """By kind, and then from aft."""
        return tuple(
            sorted(self._found.values(), key=lambda one: (_KINDS.index(one.kind), *one.extent[:, 0], one.rooms))
        )

    def _side(self, side: str, sign: float) -> None:
        demand, deck, size = self._demand, self._setting.deck, self._demand.side
        approach = Approach.from_side(self._hull, self._setting.draft, sign)
        cell = min(size.length, self._setting.length / 10) / _CELLS, (deck - self._heights.keel) / _BANDS
        grid = Grid(cell, levels=[deck] * demand.is_under_deck)
        reach = reach_of(self._faces, approach, size.width, grid)
        reach = reach.under(deck) if demand.is_under_deck else reach
        placing = self._placing(side, reach)
        for place in placing.stretches:
            self._add("side", side, slide(reach, place, size.length, np.inf), placing)
        self._local(side, approach, grid, placing, size._replace(width=np.inf))

    def _bottom(self, size: Size, forward: Size) -> None:
        keel, (draft, _, fp, length, _), raking = self._heights.keel, self._setting, self._demand.raking
        approach = Approach.from_below(self._hull, keel, (keel + draft) / 2)
        # A damage that is partly in the forward part has its size, and so have all that are less than that one.
        start = fp - FORWARD_PART * length - forward.length
        grid = Grid((forward.length / _CELLS, size.width / _CELLS), borders=[start])
        reach = reach_of(self._faces, approach, size.height, grid)
        placing = self._placing("bottom", reach)
        for place in placing.stretches:
            self._add("bottom", None, slide(reach, place, size.length, size.width), placing)
            self._add("bottom", None, slide(reach, place.within(start, np.inf), forward.length, forward.width), placing)
        self._local(None, approach, grid, placing, size)
        if raking:
            end = fp - raking.length
            faces = self._faces.selected(self._faces.triangles[..., 0].max(axis=1) > end)
            skin = reach_of(on_shell(faces, self._hull, approach), approach, size.height, grid._replace(borders=[end]))
            skin = skin._replace(depths=np.where(np.isfinite(skin.depths), 0.0, np.inf), limit=THINNEST_SKIN)
            self._add("raking", None, slide(skin, Stretch(end), np.inf, raking.width), Placing())

    def _local(self, side: str | None, approach: Approach, grid: Grid, placing: Placing, size: Size) -> None:
        """IGC 2.3.2: within a depth of the shell itself, in the cargo area, and as large as other damage there."""
        if (depth := self._demand.local) is None:
            return
        rooms = [room for room in self._floodable.rooms if is_cargo_tank(room) or is_cargo_space(room)]
        solids = [room.solid for room in rooms if len(room.solid.faces)] or [self._hull]
        ends = np.array([solid.bounds[:, 0] for solid in solids])
        aft, fore = ends.min() - size.length, ends.max() + size.length  # The cofferdams at its ends belong to it.
        x, shell = self._faces.triangles[..., 0], Shell(self._hull, approach, depth)
        faces = self._faces.selected((x.max(axis=1) > aft) & (x.min(axis=1) < fore))
        near = reach_of(faces, approach, depth, grid._replace(borders=[aft, fore]), shell.distances)
        for place in placing.stretches:
            self._add("side", side, slide(near, place.within(aft, fore), size.length, size.width), placing)

    def _placing(self, name: str, reach: Reach) -> Placing:
        demand = self._demand
        if demand.where == "anywhere" and not demand.excused:
            return Placing()
        subdivision = Subdivision(self._floodable.rooms, reach, self._heights, demand.bulkheads)
        placing = placing_of(demand, subdivision, self._machinery)
        self.whole[name] = sorted({*placing.whole, *(() if placing.bars_only_excused else placing.barred)})
        return placing

    def _add(self, kind: str, side: str | None, found: Iterable[tuple[int, Floats]], placing: Placing) -> None:
        for opened, box in found:
            for rooms in self._readings(opened) if placing.allows(opened) else ():
                known, is_required = self._found.get(rooms), placing.requires(rooms)
                if known is None or (is_required and not known.is_required):
                    extent = np.clip(box, *self._hull.bounds)
                    self._found[rooms] = Breach(rooms, kind, side or self._side_of(rooms), extent, is_required)
                elif side and known.side not in (side, None) and known.kind == kind:
                    self._found[rooms] = known._replace(side=None)
            if len(self._found) > MOST_DAMAGES:
                fault = tr("its damages open over {:,} different sets of rooms, which is the limit", MOST_DAMAGES)
                raise InputError(tr("{}; join the smallest rooms to their neighbours", fault))

    def _readings(self, opened: int) -> Iterator[int]:
        """The rooms that a damage opens; and with those that a standard takes to flood together with them."""
        yield opened
        if self._machinery and self._demand.where != "anywhere" and opened & self._machinery.rooms:
            yield opened | self._machinery.rooms
        if self._demand.opens_holds:
            yield opened | mask_of(hold for tank, hold in self._doors if opened >> tank & 1)

    @cached_property
    def _doors(self) -> list[tuple[int, int]]:
        """ICLL 27(12)(e): a tank and a hold that have an opening between them, even one that can be shut."""
        floodable = self._floodable
        pairs = [
            [floodable.piece_at(name, opening.points.mean(axis=0)) for name in opening.rooms]
            for opening in floodable.vessel.openings
            if len(opening.rooms) == 2 and all(name in floodable.pieces for name in opening.rooms)
        ]
        both_ways = (pair for one, other in pairs for pair in ((one, other), (other, one)))
        rooms = floodable.rooms
        return [
            (tank, hold) for tank, hold in both_ways if rooms[tank].use in ("liquid", "void") and _is_hold(rooms[hold])
        ]

    def _side_of(self, rooms: int) -> str | None:
        """That which their centre is on."""
        solids = [self._floodable.rooms[number].solid for number in bits(rooms)]
        centre = sum(solid.volume * solid.centre[1] for solid in solids) / sum(solid.volume for solid in solids)
        off = (centre - self._hull.origin[1]) / self._hull.extents[1]
        return None if abs(off) < _OFF_CENTRE else "port" if off > 0 else "starboard"


def _is_hold(room: Room) -> bool:
    return room.use is None or is_cargo_space(room)
