"""The pipes and wells that SOLAS takes no account of: the notes to regulations 7.7 and 9."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import combinations, pairwise
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.solid import Solid
from hydro.flooding.contacts import distance_to
from hydro.flooding.piping import enters

WellKind = Literal["drainage", "lubricating_oil", "other"]
LEAST_UNDER_A_WELL = 0.5  # Metres.
_FURTHEST_VALVE = 0.45  # Metres.
_STEPS = 8  # Along each straight length.
_ROUNDING = 1e-9


class Leak(NamedTuple):
    """A pipe that is said to let in little: its area in m², and the names of the rooms that it is open to."""

    area: float
    solid: Solid
    rooms: Collection[str]


def is_part_of_wall(path: Floats, room: Solid, stiffening: float, *, is_from_2024: bool) -> bool:
    """7.7.1 and 7.7.2: whether a pipe keeps, up to its valve, within the depth of the stiffeners of its room's wall."""
    reach = min(stiffening, _FURTHEST_VALVE) if is_from_2024 else stiffening
    points = (point for start, stop in pairwise(path) for point in np.linspace(stop, start, _STEPS, endpoint=False))
    return all(distance_to(room, point) <= reach + _ROUNDING for point in points)


def minor_area(length: float) -> float:
    """7.7.3: the most, in m², that the pipes between two compartments may have in all. `length` is L."""
    return 710e-6 if length <= 150 else math.pi / 4 * (length / 5000) ** 2


def leaking_areas(
    leaks: Iterable[Leak], rooms: dict[str, Solid], joined: Iterable[Collection[str]] = ()
) -> list[float]:
    """For each, the greatest area in all between a compartment that it is open to and another that it runs through.

    Rooms that are `joined` make one compartment. The sums between single rooms count too, as a join may stay dry.
    """
    runs = [(leak, {name for name, room in rooms.items() if enters(leak.solid, room)}) for leak in leaks]
    compartments: dict[str, str] = {}
    for names in joined:
        merged = {compartments.setdefault(name, name) for name in names}
        compartments = {name: min(merged) if its in merged else its for name, its in compartments.items()}
    return list(map(max, _summed(runs, {}), _summed(runs, compartments)))


def _summed(runs: Iterable[tuple[Leak, set[str]]], compartments: dict[str, str]) -> list[float]:
    totals: defaultdict[frozenset[str], float] = defaultdict(float)
    found = []
    for (area, _, open_to), entered in runs:
        ends, met = ({compartments.get(name, name) for name in names} for names in (open_to, {*open_to, *entered}))
        # What is in no room is one more compartment.
        pairs = [frozenset(pair) for pair in combinations(met if len(met) > 1 else {*met, ""}, 2) if {*pair} & ends]
        for pair in pairs:
            totals[pair] += area
        found.append(pairs)
    return [max(totals[pair] for pair in pairs) for pairs in found]


def is_shallow_well(kind: WellKind, clearance: float, double_bottom: float) -> bool:
    """9.3: whether a well whose bottom is `clearance` above the keel line needs no proof by bottom damage."""
    return kind != "other" and clearance >= max(double_bottom / 2, LEAST_UNDER_A_WELL) - _ROUNDING
