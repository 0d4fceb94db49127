"""Loose points to sections, each in order along its girth."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from carena.tables.offsets.found import Offsets
from carena.tables.sheet import Cell
from hullgeom.arrays import Floats
from hullgeom.loft import Section
from hullgeom.loft.outline import MIRROR, area, sides, to_centreline, turns, without_repeats
from hullgeom.loft.surface import check_size
from hullgeom.messages import tr

# Exported coordinates that differ by less than this share of the length are meant to be equal.
_ROUNDING = 1e-7
# Points sorted by height make a section if they turn no more sharply than this, and swing in and out no more often
# than a bulb under a flare with tumblehome does.
_SHARPEST_TURN = np.radians(135)
_MOST_SWINGS = 3
# A top that runs in to the centreline at less than this slope is a deck.
_DECK_SLOPE = 0.25


class _Halves(NamedTuple):
    """Each from the keel up, with y positive."""

    port: Floats
    starboard: Floats


def ordered_sections(points: Floats, cells: Sequence[Cell], unit: float | None, notes: list[str]) -> Offsets:
    """From rows of x, y and z, with a cell of each row for errors to name."""
    tolerance = _ROUNDING * np.ptp(points[:, 0])
    points[np.abs(points[:, 1]) <= tolerance, 1] = 0.0
    by_x = np.argsort(points[:, 0], kind="stable")
    groups = [np.sort(rows) for rows in np.split(by_x, np.flatnonzero(np.diff(points[by_x, 0]) > tolerance) + 1)]
    whole = points[:, 1].min() < 0 < points[:, 1].max()
    if not whole:
        points[:, 1] = np.abs(points[:, 1])
    loose = [Section(float(points[rows[0], 0]), points[rows, 1:]) for rows in groups]
    check_size(loose)
    for index, (x, section) in enumerate(loose):
        cell = cells[groups[index][0]]
        if len(section) == 1 and 0 < index < len(loose) - 1:
            raise cell.error(tr("is the only point at x = {:g}; the points of a section must share one x", x))
        if whole and section[:, 0].any() and not section[:, 0].min() < 0 < section[:, 0].max():
            raise cell.error(tr("begins a section on one side only, at x = {:g}, while others have both sides", x))

    listed = [_as_listed(section, whole) for _, section in loose]
    broad = [pieces for pieces, (_, section) in zip(listed, loose, strict=True) if section[:, 0].any()]
    if None in listed:
        # Where most sections are in order, the others are mistakes, which sorting would hide.
        shuffled = 2 * broad.count(None) >= len(broad) or any(np.ptp(rows) >= len(rows) for rows in groups)
        if shuffled:
            listed = [_by_height(section, whole) for _, section in loose]
            notes.append(tr("the points are not in order along the girth: each section's are sorted by height"))
        if None in listed:
            index = listed.index(None)
            cause = tr("begins a section, at x = {:g}, whose points make no clear outline", loose[index].x)
            remedy = tr("list them in order from the keel up to the deck, with y measured from the centreline")
            raise cells[groups[index][0]].error(tr("{}; {}", cause, remedy))
    sections = [(x, halves) for (x, _), pieces in zip(loose, listed, strict=True) for halves in pieces or ()]
    if points[0, 0] > points[-1, 0]:
        # The two sections of a step are then listed from forward too.
        sections.reverse()
        sections.sort(key=lambda section: section[0])
    return _assembled(sections, unit, notes)


def _assembled(sections: list[tuple[float, _Halves]], unit: float | None, notes: list[str]) -> Offsets:
    ports = [halves.port for _, halves in sections if halves.port[:, 0].any()]
    closed = sum(port[-1, 0] == 0 for port in ports)
    deck = 2 * closed > len(ports)
    if deck and closed < len(ports):
        notes.append(tr("{} of the sections have no deck, and are closed level like the others", len(ports) - closed))
    if not deck and any(len(_without_deck(port)) < len(port) for port in ports):
        sections = [(x, _Halves(*map(_without_deck, halves))) for x, halves in sections]
        notes.append(tr("only some of the sections have a deck, which is left out"))
    if all(np.array_equal(*halves) for _, halves in sections):
        return Offsets([Section(x, halves.port) for x, halves in sections], unit, notes, deck)
    joined = [Section(x, np.vstack([halves.starboard[::-1] * MIRROR, halves.port])) for x, halves in sections]
    notes.append(tr("the two sides differ, and y is taken as positive to port"))
    return Offsets(joined, unit, notes, deck, whole=True)


def _without_deck(half: Floats) -> Floats:
    kept = len(half)
    while half[-1, 0] == 0 and kept > 2:
        inward, rise = (half[kept - 1] - half[kept - 2]) * MIRROR
        if abs(rise) >= _DECK_SLOPE * inward:
            break
        kept -= 1
    return half[:kept]


def _as_listed(points: Floats, whole: bool) -> list[_Halves] | None:
    """The section that the points make in their own order, or the two sections of a step."""
    if section := _one_section(points, whole):
        return [section]
    # The second section of a step starts afresh, at the greatest jump down, or up, in the list.
    rises = np.diff(points[:, 1])
    for cut in (len(points) // 2,) if whole else (rises.argmin() + 1, rises.argmax() + 1):
        pieces = points[:cut], points[cut:]
        if min(map(len, pieces)) < 3:
            continue
        first, second = (_one_section(piece, whole) for piece in pieces)
        alike = whole or pieces[0][0, 0] == pieces[1][0, 0] == 0 or pieces[0][-1, 0] == pieces[1][-1, 0] == 0
        if first and second and alike:
            return [first, second]
    return None


def _one_section(points: Floats, whole: bool) -> _Halves | None:
    if not points[:, 0].any():
        stem = points[np.argsort(points[:, 1])]
        return _Halves(*[np.unique(stem, axis=0) if whole else stem] * 2)
    if not whole:
        half = next((line for line in (points, points[::-1]) if _is_half(line)), None)
        if half is None and np.array_equal(points[0], points[-1]) and len(points) > 3:
            return _one_section(points[:-1], whole)
        return None if half is None else _Halves(half, half)
    if not points[:, 0].min() < 0 < points[:, 0].max():
        return None
    if (pair := sides(points)) and all(map(_is_half, pair)):
        tops = {tuple(np.abs(end)) for end in points[[0, -1]]}
        # A list that runs from one sheer round to the other gives no deck.
        if points[0, 0] * points[-1, 0] < 0 and tops == {tuple(half[-2]) for half in pair}:
            return _Halves(pair[0][:-1], pair[1][:-1])
        return _Halves(*pair)
    # One side may follow the other, or the two may be listed in pairs.
    port, starboard = (without_repeats(half) for half in _split(points))
    found = _one_section(port, False), _one_section(starboard, False)
    return _Halves(found[0].port, found[1].port) if found[0] and found[1] else None


def _split(points: Floats) -> _Halves:
    return _Halves(points[points[:, 0] >= 0], points[points[:, 0] <= 0] * MIRROR + 0.0)


def _is_half(points: Floats) -> bool:
    """Whether a line goes round from the keel up to a sheer, or on in to the centreline, without meeting itself."""
    heights = points[:, 1]
    if not np.ptp(heights):
        return bool((np.diff(points[:, 0]) >= 0).all())
    ring = without_repeats(to_centreline(points))
    ends_on_top = heights[-1] == heights.max() or points[-1, 0] == 0
    if heights[-1] <= heights[0] or not ends_on_top or area(ring) <= 0:
        return False
    if len(ring) > 2 and np.count_nonzero((np.abs(turns(ring)) > _SHARPEST_TURN) & (ring[1:-1, 0] > 0)) > 1:
        return False  # A zigzag, as when a bulbous section is sorted by y.
    on_centreline = ring[ring[:, 0] == 0, 1]
    return bool((np.diff(on_centreline) > 0).all() and shapely.LineString(ring).is_simple)


def _by_height(points: Floats, whole: bool) -> list[_Halves] | None:
    halves = [_sorted_half(half) for half in (_split(points) if whole else (points, points))]
    return None if halves[0] is None or halves[1] is None else [_Halves(halves[0], halves[1])]


def _sorted_half(points: Floats) -> Floats | None:
    """Out along the bottom, up the side and in along the top; None unless that is the only likely outline."""
    points = np.unique(points, axis=0)
    breadths, heights = points.T
    on_top = (heights == heights.max()) & (heights > heights.min())
    between = heights[~on_top & (heights > heights.min())]
    if len(np.unique(between)) < len(between):
        return None
    half = points[np.lexsort((np.where(on_top, -breadths, breadths), heights))]
    if not breadths.any():
        return half
    spreads = np.diff(half[:, 0])
    swings = np.count_nonzero(np.diff(np.sign(spreads[np.abs(spreads) > 0.01 * breadths.max()])))
    side = half[:-1] if half[-1, 0] == 0 else half
    # Off the centreline, the points may as well be a catamaran's, or a tunnel's, unless they only ever widen.
    one_hull = half[0, 0] == 0 or ((np.diff(side[:, 0]) >= 0).all() and (heights == heights.min()).sum() == 1)
    smooth = swings <= _MOST_SWINGS and np.abs(turns(side)).max(initial=0) <= _SHARPEST_TURN
    return half if one_hull and smooth and _is_half(half) else None
