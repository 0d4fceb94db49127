"""A ship's own compartments, each beside the floodable length."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from numpy.typing import ArrayLike

from carena.jobs.floodable.basis import Basis
from carena.jobs.flooding.assessing import floodable_of
from carena.ship.model import Ship
from criteria.damage.compartments import contents_of, main_bulkheads
from hullgeom import checks
from hullgeom.errors import InputError
from hullgeom.messages import sentences, tr, tr_join
from hydro.flooding.arrangement import distinct
from hydro.flooding.stretches import Stretches, UnsolvedError
from hydro.records import Record, record

_MOST_BULKHEADS = 200


@dataclass(frozen=True)
class Compartment:
    """`floodable_length` is that at its middle and its own permeability; at an end of the ship, that from the end.

    `clearance` is the margin line's least height above the water with it flooded, or NaN if she does not stay afloat.
    """

    aft: float
    fore: float
    rooms: tuple[str, ...]
    permeability: float
    floodable_length: float
    clearance: float

    @property
    def length(self) -> float:
        """Between its bulkheads."""
        return self.fore - self.aft

    @property
    def ratio(self) -> float:
        """Of its length to the floodable length."""
        return self.length / self.floodable_length if self.floodable_length else math.nan

    def to_record(self) -> Record:
        """With None for NaN."""
        return record(**vars(self), length=self.length, ratio=self.ratio)


class Plan(NamedTuple):
    """A compartment that is yet to be flooded."""

    aft: float
    fore: float
    rooms: Sequence[str]
    permeability: float


def plans_of(
    ship: Ship | None, basis: Basis, ends: tuple[float, float], bulkheads: ArrayLike | None, permeability: float
) -> tuple[list[Plan], list[str]]:
    """With notes. `permeability` is for a hull that has no rooms."""
    places = None if bulkheads is None else _checked(bulkheads, ends)
    if ship is None or not ship.rooms:
        spans = pairwise([ends[0], *places, ends[1]]) if places else ()
        return [Plan(aft, fore, (), permeability) for aft, fore in spans], []
    floodable, notes = floodable_of(ship, with_voids=True), []
    if places is None:
        places, through = main_bulkheads(floodable, basis.margin_line, basis.draft)
        if not places:
            words = tr("No bulkhead of the rooms is watertight up to the margin line, so none is shown.")
            return [], [sentences(words, tr("If the mesh goes above the bulkhead deck, give [hull] deck_edge."))]
        if through:
            words = tr("These rooms run through a bulkhead under water, and flood only up to it: {}.", tr_join(through))
            notes.append(words)
    spans = pairwise([ends[0], *places, ends[1]])
    return [Plan(aft, fore, *contents_of(floodable.rooms, basis.margin_line, aft, fore)) for aft, fore in spans], notes


def compartment_of(stretches: Stretches, plan: Plan) -> Compartment:
    """Its floodable length is NaN if that could not be found."""
    aft, fore, rooms, permeability = plan
    if aft == stretches.ends[0] or fore == stretches.ends[1]:
        longest = stretches.from_end(int(aft != stretches.ends[0]), permeability).length
    else:
        longest = stretches.about((aft + fore) / 2, permeability).length
    try:
        clearance = stretches.flooded(aft, fore, permeability).clearance
    except UnsolvedError:
        longest = clearance = math.nan
    return Compartment(aft, fore, tuple(rooms), permeability, longest, clearance if clearance > -math.inf else math.nan)


def _checked(bulkheads: ArrayLike, ends: tuple[float, float]) -> list[float]:
    places = distinct(checks.numbers("bulkheads", bulkheads)).tolist()
    if len(places) > _MOST_BULKHEADS:
        raise InputError(tr("there are {:,} bulkheads, and the limit is {}", len(places), _MOST_BULKHEADS))
    for x in (x for x in places if not ends[0] < x < ends[1]):
        raise InputError(tr("a bulkhead at x = {:g} m is not within the hull, from {:z.3f} to {:z.3f} m", x, *ends))
    return places
