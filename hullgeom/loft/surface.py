"""Sections to a mesh, ruled straight from each to the next. It faces outward and its ends are closed."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.loft.bulkheads import bulkhead, tangled_area
from hullgeom.loft.outline import MIRROR, Section, area, sides, to_centreline
from hullgeom.loft.pairing import Rungs, match_in_order, ring_rungs, rungs
from hullgeom.loft.panels import joined_up, triangulated
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr

MOST_POINTS = 200_000
MOST_POINTS_IN_A_SECTION = 2_000
LARGEST_COORDINATE = 1e9
# Points nearer than this share of the hull's size are one point.
_SAME_POINT = 1e-9
# Rounded offsets make tiny loops. One above this share of the largest section is a mistake.
_HARMLESS_LOOP = 1e-3
_NO_RING = np.empty((0, 2))


def loft_halves(sections: Sequence[Section], *, deck: bool, in_lines: bool = False) -> Mesh:
    """Both sides of a hull from its port half sections, in order of x, each from the keel up.

    The bottom is closed level to the centreline, and with `deck` so is the top. With `in_lines`, the nth points of
    all sections are known to make a fore-and-aft line; otherwise the sections' shapes say what joins what.
    """
    check_size(sections)
    for x, points in sections:
        if points[:, 0].min() < 0:
            raise InputError(tr("the half section at x = {:g} crosses the centreline", x))
    join = _in_order if in_lines or run_in_lines(sections) else rungs
    lines = [Section(x, to_centreline(points, top=deck)) for x, points in sections]
    port = _skin(lines, [to_centreline(points) for _, points in sections], join, half=True)
    return joined_up(Mesh.joined([port, port.mirrored()]))


def loft_whole(sections: Sequence[Section], *, deck: bool) -> Mesh:
    """A hull from whole sections in order of x: rings with `deck`, or else lines from one sheer round to the other."""
    check_size(sections)
    sections = [Section(x, points if area(points) >= 0 else points[::-1]) for x, points in sections]
    if not deck:
        sections = [Section(x, _down_and_up(points)) for x, points in sections]
    halves = [_half_if_symmetric(points, deck) for _, points in sections]
    port = [Section(x, half) for (x, _), half in zip(sections, halves, strict=True) if half is not None]
    if len(port) == len(sections):
        return loft_halves(port, deck=deck)
    join = ring_rungs if deck else _in_order if run_in_lines(sections) else rungs
    return _skin(sections, [points for _, points in sections], join, half=False)


def run_in_lines(sections: Sequence[Section]) -> bool:
    """Whether the nth points of all sections make a fore-and-aft line, as in a table of chines."""
    lines = [points for _, points in sections]
    if len({len(points) for points in lines} - {1}) > 1:
        return False
    return all(match_in_order(*_in_order(aft, fore)) for aft, fore in pairwise(lines))


def volume_within(mesh: Mesh) -> float:
    """The volume of a loft; an open one is taken as closed straight across, between sheers of one height."""
    triangles = mesh.triangles - mesh.bounds.mean(axis=0)
    return float(area_vectors(triangles)[:, 1] @ triangles[:, :, 1].mean(axis=1))


def check_size(sections: Sequence[Section]) -> None:
    """Refuse what is too little or too much to loft."""
    if len({x for x, _ in sections}) < 2:
        raise InputError(tr("a hull needs sections at two or more values of x"))
    if (total := sum(len(points) for _, points in sections)) > MOST_POINTS:
        raise InputError(tr("the sections have {:,} points, and the limit is {:,}", total, MOST_POINTS))
    for x, points in sections:
        count, most = len(points), MOST_POINTS_IN_A_SECTION
        if not 0 < count <= most:
            raise InputError(tr("the section at x = {:g} has {:,} points, and must have 1 to {:,}", x, count, most))
        if not (np.abs(np.append(points, x)) <= LARGEST_COORDINATE).all():
            raise InputError(tr("the section at x = {:g} has a coordinate beyond {:g}", x, LARGEST_COORDINATE))


def _in_order(aft: Floats, fore: Floats) -> Rungs:
    if len(aft) != len(fore):
        count = max(len(aft), len(fore))
        aft, fore = (line if len(line) == count else line[[0] * count] for line in (aft, fore))
    return aft, fore


def _down_and_up(line: Floats) -> Floats:
    """A stem as an open whole section: both its ends are at the top."""
    if np.ptp(line[:, 0]):
        return line if np.ptp(line[:, 1]) or line[0, 0] < line[-1, 0] else line[::-1]
    rising = np.unique(line, axis=0)
    return np.vstack([rising[:0:-1], rising])


def _half_if_symmetric(points: Floats, ring: bool) -> Floats | None:
    if not ring:
        half = points[len(points) // 2 :]
        return half if np.array_equal(points[::-1] * MIRROR, points) and half[:, 0].min() >= 0 else None
    if not points[:, 0].any():
        return np.unique(points, axis=0)
    halves = sides(points)
    return halves[0] if halves and np.array_equal(*halves) else None


def _skin(lines: Sequence[Section], rings: list[Floats], join: Callable[[Floats, Floats], Rungs], half: bool) -> Mesh:
    given = np.vstack([_placed(x, points) for x, points in lines])
    tolerance = _SAME_POINT * float(np.linalg.norm(np.ptp(given, axis=0)))
    _check_order(lines, tolerance)
    largest = max(map(area, rings))
    for (x, _), ring in zip(lines, rings, strict=True):
        if tangled_area(ring, tolerance) > _HARMLESS_LOOP * largest + tolerance**2:
            raise InputError(tr("the section at x = {:g} crosses itself, or its points run backward", x))
    if largest <= tolerance**2:
        raise InputError(tr("none of the sections encloses an area"))

    def flat(x: float, aft: Floats, fore: Floats) -> Floats:
        return _placed(x, bulkhead(aft, fore, tolerance)[:, [0, 1, 2, 2]])

    found = []
    behind = _NO_RING
    for index, (aft, fore) in enumerate(pairwise(lines)):
        if aft.x == fore.x:
            continue
        if behind is not rings[index]:
            found.append(flat(aft.x, behind, rings[index]))
        tails, heads = (
            _placed(x, ends) for x, ends in zip((aft.x, fore.x), join(aft.points, fore.points), strict=True)
        )
        found.append(np.stack([tails[:-1], tails[1:], heads[1:], heads[:-1]], axis=1))
        behind = rings[index + 1]
    panels = np.concatenate([*found, flat(lines[-1].x, behind, _NO_RING)])
    if half:
        panels = panels[panels[:, :, 1].any(axis=1)]
    if not len(panels):
        raise InputError(tr("the sections enclose no volume"))
    return triangulated(panels, given, tolerance)


def _check_order(sections: Sequence[Section], tolerance: float) -> None:
    for aft, fore in pairwise(sections):
        if fore.x < aft.x:
            raise InputError(tr("the section at x = {:g} is out of order", fore.x))
        if 0 < fore.x - aft.x <= 10 * tolerance:
            raise InputError(tr("two sections near x = {:g} are too close for the size of the hull", fore.x))


def _placed(x: float, points: Floats) -> Floats:
    return np.insert(np.asarray(points, dtype=np.float64), 0, x, axis=-1)
