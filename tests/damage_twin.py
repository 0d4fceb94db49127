"""The slow twin of the generated damages: a box that is slid in small steps, or cut from real solids."""

import itertools
import math

import numpy as np
import shapely

import carena
from carena.jobs.damage.generating import damages_of
from carena.jobs.flooding.assessing import floodable_of
from hullgeom import forms
from hullgeom.booleans import intersection
from hullgeom.plane import Plane
from hullgeom.prisms import block, extruded
from hullgeom.sections import section

STEP = 0.04  # Metres. The walls of a random layout are on a lattice of 0.5 m.


def barge(rooms, length=100, breadth=20, depth=10, **keys):
    """A box, with a load line at 60 % of its depth."""
    hull = {
        "file": forms.box(length, breadth, depth),
        "ap": 0,
        "fp": length,
        "length": length,
        "load_line": 0.6 * depth,
    }
    data = {"type": "tanker", "rooms": rooms} | keys
    return carena.make_ship(data | {"hull": hull | keys.get("hull", {})})


def generated(ship, rules):
    """What is generated, and each of its breaches by the set of its rooms' names."""
    floodable = floodable_of(ship, with_voids=True)
    found = damages_of(ship, floodable, rules)
    by_names = {frozenset(floodable.names(one.rooms)): one for one in found.breaches}
    assert len(by_names) == len(found.breaches)
    return found, by_names


def split_at_random(rng, box, count, axes):
    """Some boxes that fill one. Each is a pair of corners."""
    boxes = [np.array(box, dtype=float)]
    while len(boxes) < count:
        number, axis = rng.integers(len(boxes)), rng.choice(axes)
        low, high = boxes[number][:, axis]
        if high - low >= 1:
            # Half of the cuts are near an end, as double skins and cofferdams are.
            steps = int(rng.integers(1, min(2 * (high - low), rng.choice([12, 1000]))))
            other = boxes[number].copy()
            boxes[number][1, axis] = other[0, axis] = rng.choice([low + steps / 2, high - steps / 2])
            boxes.append(other)
    return boxes


def rooms_of(boxes, owners):
    """Boxes with one owner make one room."""
    parts = {}
    for box, owner in zip(boxes, owners, strict=True):
        parts.setdefault(owner, []).append(dict(zip("xyz", box.T.tolist(), strict=True)))
    return [{"name": owner, "parts": its, "use": "stores"} for owner, its in parts.items()]


def _met(ends, start, stop, size, *, from_start=False, allowed=None):
    """Each set of boxes, as a mask, that some interval of up to a size meets along one axis."""
    weights = 1 << np.arange(len(ends), dtype=np.int64)
    places = np.arange(start + STEP / 4, stop, STEP)
    firsts = np.array([start]) if from_start else places
    size = min(size, stop - start)
    lows = firsts[:, None]
    highs = np.minimum(lows + np.append(np.arange(STEP / 3, size, 10 * STEP), size - 1e-6), stop)
    walls = np.unique(ends)
    lows, highs = np.broadcast_arrays(lows, highs)
    kept = np.ones(lows.shape, dtype=bool) if allowed is None else allowed(lows, highs)
    keys = np.searchsorted(walls, lows[kept], side="right") * 1000 + np.searchsorted(walls, highs[kept])
    chosen = np.unique(keys, return_index=True)[1]
    return set(
        (((ends[:, 1] > lows[kept][chosen, None]) & (ends[:, 0] < highs[kept][chosen, None])) @ weights).tolist()
    )


def slid(boxes, owners, sizes, allowed=None):
    """The sets of names, by kind, that damage opens in a barge. `allowed` says if it may lie from one x to another."""
    x, y, z = np.array(boxes).transpose(2, 0, 1)
    length, half, depth = x.max(), y.max(), z.max()

    def opened(*ways):
        masks = {a & b & c for a, b, c in itertools.product(*ways)} - {0}
        return {frozenset(owner for n, owner in enumerate(owners) if mask >> n & 1) for mask in masks}

    def along(size, start=0.0):
        return _met(x, start, length, size, allowed=allowed)

    (long, deep), found = sizes["side"], {}
    inward = _met(y, -half, half, deep, from_start=True) | _met(-y[:, ::-1], -half, half, deep, from_start=True)
    found["side"] = opened(along(long), inward, _met(z, 0, depth, math.inf))
    found["bottom"] = set()
    for (its_long, wide, high), start in (
        ((sizes["aft"], 0.0), (sizes["forward"], 0.7 * length - long)) if "aft" in sizes else ()
    ):
        found["bottom"] |= opened(
            along(its_long, start), _met(y, -half, half, wide), _met(z, 0, depth, high, from_start=True)
        )
    if "raking" in sizes:
        its_long, wide = sizes["raking"]
        ways = (
            _met(x, length - its_long, length, math.inf),
            _met(y, -half, half, wide),
            _met(z, 0, depth, 0.01, from_start=True),
        )
        found["raking"] = opened(*ways)
    return found


def opened_by(floodable, cutter):
    """The names of the rooms that a solid takes a piece out of."""
    near = (
        room
        for room in floodable.rooms
        if (
            np.minimum(room.solid.bounds[1], cutter.bounds[1]) > np.maximum(room.solid.bounds[0], cutter.bounds[0])
        ).all()
    )
    return frozenset(room.name for room in near if intersection([room.solid, cutter]).volume > 1e-4)


def side_cutter(hull, draft, sign, x, z, depth):
    """A damage whose inner face follows the waterline."""
    waterplane = shapely.union_all(
        shapely.get_parts(
            shapely.polygonize(shapely.linestrings(section(hull, Plane((0, 0, 1), draft)).segments[..., :2].round(6)))
        )
    )
    corners = shapely.get_coordinates(waterplane)[:, 0]
    along = np.unique([*x, *corners[(corners > x[0]) & (corners < x[1])]])
    across = shapely.intersection(waterplane, shapely.linestrings([[(at, -99), (at, 99)] for at in along]))
    inner = np.nan_to_num(shapely.bounds(across)[:, 3]) - depth
    outline = [*zip(along, sign * inner, strict=True), (x[1], sign * 99), (x[0], sign * 99)]
    return extruded(shapely.Polygon(outline), 2, *z)


def bottom_cutter(x, y, height):
    return block((x[0], y[0], -9), (x[1], y[1], height))
