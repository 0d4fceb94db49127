"""The damages that a passenger ship must survive outright: regulation 8."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from criteria.damage.extents import any_height, opened
from criteria.damage.factors import Standard
from criteria.damage.layout import Layout
from hullgeom.arrays import Bools, Ints
from hullgeom.messages import tr
from hydro.compartments.opening import LET_WATER_IN
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.spaces import Floodable, mask_of


class Requirement(NamedTuple):
    """Each set of rooms in `breaches` must be survived with `least_s`, at every draught and trim."""

    id: str
    clause: str
    description: str
    least_s: float
    breaches: tuple[int, ...]


def bow_damages(layout: Layout, x: float) -> tuple[int, ...]:
    """The rooms that reach forward of a place, between any two decks."""
    pieces = layout.pieces
    is_in_bow = pieces.greatest(pieces.x) > x
    bands = range(layout.reach)
    return any_height([mask_of(pieces.rooms[is_in_bow & (pieces.bands == band)].tolist()) for band in bands])


def regulation_8(layout: Layout, standard: Standard, length: float, fp: float) -> list[Requirement]:
    """`length` is the load line length L."""
    persons = standard.persons
    if not standard.as_passenger_ship or persons < (240 if standard.service == "special_purpose" else 36):
        return []
    reach, requirements = layout.reach, []
    if persons >= 400:
        bow = bow_damages(layout, fp - 0.08 * length)
        requirements.append(Requirement("bow_damage", "8.1", tr("s with the foremost 0.08 L flooded"), 1.0, bow))
    count = persons if standard.edition == 2020 else 2 * persons - min(standard.in_lifeboats, persons)
    share = float(np.interp(count, (36, 400), (0.5, 1.0)))
    scale = length if standard.edition == 2020 else layout.breaches.length
    long, deep = (
        float(np.interp(share, (0.5, 1), (max(small * size, least), max(2 * small * size, least))))
        for small, size, least in ((0.015, scale, 3.0), (0.05, layout.breaches.breadth, 0.75))
    )
    breaches = {
        rooms: None
        for side in layout.depths.values()
        for first, last in _side_spans(layout, side.least < deep - SAME_PLACE, long, anywhere=count >= 400)
        for rooms in any_height(opened(side.least[first : last + 1].min(axis=0), deep - SAME_PLACE)[:reach])
    }
    description = tr("s after side damage {:.2f} m long and {:.2f} m deep", long, deep)
    return [*requirements, Requirement("side_damage", "8.2, 8.3", description, 0.9, tuple(breaches))]


def leaky_pairs(floodable: Floodable, top: float = np.inf) -> list[tuple[int, int]]:
    """The rooms that no watertight wall divides under the deck edge. Openings from `top` upward are left out."""
    pairs = [boundary.rooms for boundary in floodable.boundaries]
    return pairs + [  # A duct with no valve is among the openings.
        (floodable.sides_of(door)[0], floodable.sides_of(door)[1])
        for door in floodable.openings
        if len(floodable.sides_of(door)) == 2
        and door.kind in LET_WATER_IN
        and door.points[:, 2].min() < min(top, floodable.vessel.deck_edge[..., 2].min()) - SAME_PLACE
    ]


def _bulkheads(layout: Layout, reached: Bools) -> Ints:
    """The numbers of the zone borders that are watertight up to the bulkhead deck. `reached` is by zone, room and band.

    That deck is as high as most of them go. It may step down to a ro-ro space, or by half its height above the water.
    Under the water a room may run through a border, as a bottom tank does.
    """
    floodable, floors, draft = layout.floodable, np.array(layout.floors), layout.deepest
    waterline = int((floors < draft - SAME_PLACE).sum()) - 1
    abaft, before = reached[:-1], reached[1:]
    through = abaft & before
    is_open = through.any(axis=1) & (np.arange(len(floors)) >= waterline)  # By border and band.
    ends_abaft, ends_before = (its & ~through for its in (abaft, before))
    for one, other in leaky_pairs(floodable):
        is_open |= (ends_abaft[:, one] & ends_before[:, other]) | (ends_abaft[:, other] & ends_before[:, one])
    numbers = np.flatnonzero(~is_open[:, : waterline + 1].any(axis=1))
    if not len(numbers):
        return numbers
    bands = is_open[numbers].argmax(axis=1)
    edge = floodable.vessel.deck_edge[..., 2].min()
    tops = np.minimum(np.where(is_open[numbers].any(axis=1), floors[bands], np.inf), edge)
    deck = np.sort(tops)[len(tops) // 2]
    under_roro = (through[numbers, :, bands] & [room.use == "roro" for room in floodable.rooms]).any(axis=1)
    return 1 + numbers[under_roro | (tops >= min(deck, (draft + deck) / 2) - SAME_PLACE)]


def _side_spans(layout: Layout, reached: Bools, size: float, *, anywhere: bool) -> Iterator[tuple[int, int]]:
    """The runs of zones that side damage can open. `reached` is by zone, room and band."""
    borders = layout.borders.tolist()
    stops = [] if anywhere else _bulkheads(layout, reached[:, : len(layout.floodable.rooms)]).tolist()
    ends = [0, *stops, len(borders) - 1]
    for aft, fore in spans([borders[end] for end in ends], size, anywhere=False):
        for first, last in spans(borders[ends[aft] : ends[fore + 1] + 1], size, anywhere=True):
            yield ends[aft] + first, ends[aft] + last


def spans(borders: Sequence[float], size: float, *, anywhere: bool) -> Iterator[tuple[int, int]]:
    """The first and last interval of each run that a damage of `size` can open.

    Unless it may lie `anywhere`, it lies between two borders, which count only if they are `size` apart.
    """
    for first in range(len(borders) - 1):
        for last in range(first, len(borders) - 1):
            if last > first + 1 and borders[last] - borders[first + 1] >= size:
                break
            shorter = min(borders[last] - borders[first], borders[last + 1] - borders[first + 1])
            if anywhere or first == last or shorter < size:
                yield first, last
