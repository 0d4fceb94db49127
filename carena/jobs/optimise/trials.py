"""Trying layouts: each is built, held against what must not be lost, and given its index."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.optimise.moving import Mover
from carena.jobs.optimise.soundness import Soundness, first_cause
from carena.jobs.optimise.volumes import too_small
from carena.ship.model import Ship
from carena.ship.sources import make_ship
from criteria.open_points import OpenPoint
from criteria.verdicts import ROUNDING
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.flooding.arrangement import SAME_PLACE

Rejection = Literal["unsound", "volume", "open_point", "unsolved", "criterion"]

_LEAST_GAIN = 1e-7  # Of A: no wall is moved for less.


@dataclass(frozen=True)
class Run:
    """One layout, with the `places` of the walls in the order of the moves. The first is the ship as given.

    `attained` is None if it was rejected before its index. `is_best` says that it was better than all before it.
    """

    places: tuple[float, ...]
    attained: float | None
    is_best: bool = False
    rejected: Rejection | None = None
    reason: str | None = None


class Standing(NamedTuple):
    """Less is better. `breach` is how far a layout is from being allowed at all, and is infinite if nothing tells.

    An allowed one has `failed` if it still fails something that the given ship did, and `shortfall` is by how much.
    `slacks` has what is left to spare of the least volumes, and of each criterion of the given ship.
    """

    breach: float
    failed: bool = False
    loss: float = math.inf  # Of A, from 1.
    shortfall: float = math.inf
    slacks: tuple[float, ...] = ()


class _RejectedError(Exception):
    """Its arguments are a `Rejection` and the reason."""


class Trials:
    """It keeps its `runs`, and the index of the `best`, whatever ends the search."""

    def __init__(
        self,
        mover: Mover,
        soundness: Soundness,
        least_volumes: Mapping[str, float],
        index_of: Callable[[Ship], SubdivisionIndex],
    ) -> None:
        self._mover, self._soundness, self._least, self._index_of = mover, soundness, least_volumes, index_of
        self.first = first = index_of(mover.ship)
        # What the given ship fails must get no worse, and all else must pass.
        self._floors = {id_: min(margin, 0.0) for id_, margin in _margins(first).items()}
        self.given = self._standing(first)
        self.runs = [Run(tuple(wall.at for wall in mover.walls), first.attained, is_best=True)]
        self.best = self.given, first, self.runs[0]  # In one value, so that Ctrl-C cannot part them.

    def run(self, places: Sequence[float]) -> Standing:
        """Try one more."""
        index, standing = None, Standing(math.inf)
        try:
            index = self._index_of(self._built(places))
            self._check_trusted(index)
            standing = self._standing(index)
            self._check_limits(index)
        except _RejectedError as error:
            self.runs.append(Run(tuple(places), index.attained if index else None, False, *error.args))
            return standing
        is_best = (0.0, standing.failed, standing.loss + _LEAST_GAIN) < self.best[0][:3]
        self.runs.append(Run(tuple(places), index.attained, is_best))
        if is_best:
            self.best = standing, index, self.runs[-1]
        return standing

    def _built(self, places: Sequence[float]) -> Ship:
        try:
            ship = make_ship(self._mover.data_at(places))
            if fault := next(self._soundness.faults(ship), None):
                raise _RejectedError("unsound", fault)
            _check_no_new(self._mover.ship.open_points, ship.open_points)
        except InputError as error:
            raise _RejectedError("unsound", first_cause(error)) from None
        return ship

    def _check_trusted(self, index: SubdivisionIndex) -> None:
        _check_no_new(self.first.open_points, index.open_points)
        given, now = self.first.collision_bulkhead, index.collision_bulkhead
        if now.x < min(given.x, given.aft_limit) - SAME_PLACE:
            raise _RejectedError("open_point", tr("the collision bulkhead is further from its place in regulation 12"))
        if index.unsolved:
            raise _RejectedError("unsolved", tr("a flooding could not be solved: {}", tr_join(index.unsolved[0])))

    def _check_limits(self, index: SubdivisionIndex) -> None:
        if names := too_small(index.ship, self._least):
            raise _RejectedError("volume", tr("under the least volume: {}", tr_join(names)))
        slacks = self._slacks(index)
        for one in index.criteria:
            if slacks.get(one.id, 0.0) < -ROUNDING:
                name = tr("{} ({})", one.description, one.clause)
                words = tr("{} gets worse", name) if self._floors.get(one.id) else tr("{} fails", name)
                raise _RejectedError("criterion", words)

    def _slacks(self, index: SubdivisionIndex) -> dict[str, float]:
        return {id_: margin - self._floors.get(id_, 0.0) for id_, margin in _margins(index).items()}

    def _standing(self, index: SubdivisionIndex) -> Standing:
        volumes = [index.ship.rooms[name].capacity / least - 1 for name, least in self._least.items() if least]
        slacks, margins = self._slacks(index), _margins(index).values()
        breach, shortfall = (
            -sum(one for one in its if one < -ROUNDING) for its in ([*volumes, *slacks.values()], margins)
        )
        spare = (min(volumes, default=0.0), *(slacks.get(id_, 0.0) for id_ in self._floors))
        return Standing(breach, bool(shortfall or index.unsolved), 1 - index.attained, shortfall, spare)


def _check_no_new(before: Iterable[OpenPoint], after: Iterable[OpenPoint]) -> None:
    """An accepted id counts too: nobody has vouched for a point that was not there."""
    old, new = (Counter((one.id, one.condition) for one in points) for points in (before, after))
    if ids := dict.fromkeys(id_ for id_, _ in new - old):
        raise _RejectedError("open_point", tr("a new open point: {}", tr_join(ids)))


def _margins(index: SubdivisionIndex) -> dict[str, float]:
    """Of all that must hold besides A itself."""
    deciding = (one for one in index.criteria if one.id != "attained" and not one.advisory)
    return {one.id: -1.0 if one.margin is None else one.margin for one in deciding}
