"""Signs, in the sections that were read, of a mistyped offset or of columns in different units."""

import numpy as np

from carena.tables.offsets.found import Offsets
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats.geometry import IF_MISTYPED, IF_UNITS_DIFFER
from hullgeom.messages import tr

# Beyond these proportions a hull is a table in mixed units.
_MOST_SLENDER, _MOST_STUBBY = 100, 5
# Lengths over breadth. Inches that pass for feet, along her or across her, put any boat outside these.
_LIKELY = (0.9, 25)
_SPIKE = 0.2  # Share of the median section's area.
_KINK = 0.2  # A lone spike puts each neighbour out by up to half as much, the other way. A fair curve does not.


def slips_in(offsets: Offsets) -> list[str]:
    """Notes that question the hull. What no hull could be raises `InputError`."""
    return [*_proportions(offsets), *_spikes(offsets)]


def _proportions(offsets: Offsets) -> list[str]:
    points = np.vstack([points for _, points in offsets.sections])
    length, depth = offsets.sections[-1].x - offsets.sections[0].x, np.ptp(points[:, 1])
    breadth = np.ptp(points[:, 0]) if offsets.whole else 2 * points[:, 0].max()
    sizes = length, breadth, depth
    if not min(sizes):
        return []
    if max(sizes) > _MOST_SLENDER * min(sizes) or max(sizes) > _MOST_STUBBY * length:
        remedy = tr(
            "if its columns are in different units, state each, as in 'x (m)', 'z (mm)' and 'half-breadths (mm)'"
        )
        raise InputError(tr("the hull would be {:g} long, {:g} wide and {:g} deep; {}", *sizes, remedy))
    if _LIKELY[0] <= length / breadth <= _LIKELY[1]:
        return []
    return [tr("the length is {:.3g} times the breadth: {}", length / breadth, IF_UNITS_DIFFER)]


def _spikes(offsets: Offsets) -> list[str]:
    """A station that is much larger, or much smaller, than both of its neighbours."""
    x, areas = np.array([(at, _area(points)) for at, points in offsets.sections]).T
    before, after = np.diff(x)[:-1], np.diff(x)[1:]
    is_step = before * after == 0
    between = (areas[:-2] * after + areas[2:] * before) / np.where(is_step, 1, before + after)
    misses = np.where(is_step, 0, areas[1:-1] - between)
    rises = areas[1:-1] - np.array([areas[:-2], areas[2:]])
    for index in range(1, len(misses) - 1):
        sense = np.sign(misses[index])
        kinks = -sense * misses[[index - 1, index + 1]]
        if (sense * rises[:, index]).min() > _SPIKE * np.median(areas) and kinks.min() > _KINK * abs(misses[index]):
            return [tr("the station at x = {:g} is out of line with its neighbours: {}", x[index + 1], IF_MISTYPED)]
    return []


def _area(points: Floats) -> float:
    y, z = points.T
    return abs(float((y[:-1] + y[1:]) @ np.diff(z))) / 2
