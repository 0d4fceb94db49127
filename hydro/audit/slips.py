"""Typing slips: single values that stand off an otherwise smooth column, and columns that run the wrong way.

A hull's curves have corners and steps of their own, at a chine, a bulb or a transom. At those, the values on one side
still lead up to the point. A slip is missed from both sides, and the curve is smooth without it.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.messages import tr
from hydro.audit.findings import Entry, Finding
from hydro.audit.quantities import ACROSS, ALONG, QUANTITIES, argument_of, checked_keys
from hydro.audit.words import amount, cell_words, estimate, printed_words
from hydro.tabulated.booklet_table import BookletTable

LEAST_POINTS = 5
# A tank's surface may be anything from one level to the next.
ERRATIC = ("inertia", "free_surface_moment", "greatest_inertia")
_NEIGHBOURS = 6
_SAME_SPACING = 1e-10
_STANDS_OUT = 8.0  # Times the roughness of its neighbours.
_LEAST_SHARE, _LEAST_LENGTH, _LEAST_ALONG = 0.004, 0.02, 0.08  # A smaller bump may be a facet of the hull's model.
_OUT_OF_SCALE = 5.0
_LEAST_OF_KN = 0.01
_BEND = 0.05  # Share of the greatest KN.
_JUMP = 0.15  # Share of a value.
# These may jump together for one row, where a brace or a step lies in the waterplane.
_OF_THE_SURFACE = ("waterplane_area", "tpc", "lcf", "bmt", "bml", "kmt", "kml", "mct")
_NEVER_FALL = ("displacement", "volume", "mass", "vcb", "vcg")
_NEVER_NEGATIVE = ("displacement", "volume", "mass", "waterplane_area", "tpc", "bmt", "bml", *ERRATIC)


def series(table: BookletTable, key: str, along: str | None = None) -> Iterator[Ints]:
    """The records that make each curve of a quantity, in rising order, with one to each draught."""
    argument = argument_of(table)
    along = along or argument
    heeled = key == "kn" or table.kind == "tank"
    for rows in table.groups("trim", *([argument] if along == "heel" else ["heel"] * heeled)):
        rows = rows[np.isfinite(table[key][rows]) & np.isfinite(table[along][rows])]
        rows = rows[np.unique(table[along][rows], return_index=True)[1]]
        yield rows[::-1] if along == "ullage" else rows


class _Fit(NamedTuple):
    """Of each record, along one direction. `miss` is NaN where a curve has too few points."""

    miss: Floats
    roughness: Floats
    stray: Bools


def slips(table: BookletTable) -> list[Finding]:
    """Each stray value once, with what its neighbours suggest."""
    keys = [key for key in checked_keys(table) if key not in ERRATIC]
    fits = {key: _fit(table, key, argument_of(table)) for key in keys}
    if "kn" in fits:
        fits["kn"] = _both_ways(fits["kn"], _fit(table, "kn", "heel"))
    # Where the waterplane itself jumps, several of its figures do. A wrong draught puts its displacement out too.
    jumps = {key: _jumps(key, table[key], fits[key]) for key in keys if key in _OF_THE_SURFACE}
    jumping = np.sum([np.zeros(len(table)), *jumps.values()], axis=0)
    leaping = np.sum([np.zeros(len(table)), *(_leaps(table[key], fits[key]) for key in jumps)], axis=0)
    moved = np.any([jumping < 0, *(fits[key].stray for key in ("displacement", "volume") if key in fits)], axis=0)
    findings = []
    for key, fit in fits.items():
        excused = (jumping - jumps.get(key, 0) > 0) & ~moved & (key in (*_OF_THE_SURFACE, "lcb"))
        if key == "lcf":  # A little area, far from the middle, moves it a long way.
            for other in fits.keys() & {"waterplane_area", "tpc"}:
                excused |= (np.abs(fits[other].miss) > 2 * _LEAST_SHARE * table[other]) & ~moved
        # A tenfold value, or one of the other sign, is not explained by a mere bump in another.
        is_gross = np.abs(fit.miss) > _OUT_OF_SCALE * _JUMP * np.abs(table[key] - fit.miss)
        if key != "lcf":
            excused &= ~is_gross | (leaping - _leaps(table[key], fit) * (key in jumps) > 0)
        for at in np.flatnonzero(fit.stray & ~excused).tolist():
            printed, meant = printed_words(table, key, at), estimate(key, table[key][at] - fit.miss[at])
            message = tr("{}, where its neighbours suggest about {}: a typing slip is likely.", printed, meant)
            findings.append(Finding("outlier", table.name, message, entries=(Entry(table, key, at),)))
    return findings


def reversals(table: BookletTable) -> Iterator[Finding]:
    """More water never displaces less, nor lowers the centre of an upright volume."""
    for key in (key for key in _NEVER_FALL if key in checked_keys(table)):
        for rows in series(table, key):
            if key in ("vcb", "vcg"):
                if len(rows) and (table["trim"][rows[0]] or np.nan_to_num(table["heel"][rows[0]])):
                    continue
                rows = rows[~(np.fmax(table["volume"], np.fmax(table["displacement"], table["mass"]))[rows] <= 0)]
            values, rounding = table[key][rows], table.rounding(key)[rows]
            falls = np.flatnonzero(-np.diff(values) > rounding[1:] + rounding[:-1] + 1e-6 * np.abs(values[1:]))
            for at in falls[:1]:
                cell = cell_words(table, key, rows[at + 1])
                low, high = amount(key, values[at + 1]), amount(key, values[at])
                message = tr("{} falls to {} from {} at the level below, which no shape can do.", cell, low, high)
                message += tr(" It falls {} times in all.", len(falls)) * (len(falls) > 1)
                entries = tuple(Entry(table, key, int(row)) for row in rows[np.union1d(falls, falls + 1)])
                yield Finding("inconsistent", table.name, message, entries=entries)


def negatives(table: BookletTable) -> Iterator[Finding]:
    """The first value below zero of each quantity that has none."""
    for key in (key for key in _NEVER_NEGATIVE if key in table):
        rows = np.flatnonzero(table[key] < -table.rounding(key) - 1e-9)
        for at in rows[:1].tolist():
            message = tr("{}, and cannot be less than zero.", printed_words(table, key, at))
            yield Finding("outlier", table.name, message, entries=tuple(Entry(table, key, int(row)) for row in rows))


def slipped_levels(table: BookletTable) -> Iterator[Finding]:
    """A last level that is ten times the one which would follow the others, or a first one with the other sign."""
    key = argument_of(table)
    levels = np.unique(table[key][np.isfinite(table[key])])
    for (level, near, far), factor in ((levels[:3], -1), (levels[:-4:-1], 10)) if len(levels) > 3 else ():
        if (meant := 2 * near - far) > 1e-9 and abs(level - factor * meant) < 1e-9 * meant:
            at = int(np.argmax(table[key] == level))
            message = tr("{} is likely a slip for {}.", cell_words(table, key, at), amount(key, meant))
            yield Finding("outlier", table.name, message)


def _fit(table: BookletTable, key: str, along: str) -> _Fit:
    fit = _Fit(np.full(len(table), np.nan), np.full(len(table), np.nan), np.zeros(len(table), dtype=bool))
    for rows in series(table, key, along):
        if len(rows) >= LEAST_POINTS:
            x, y = table[along][rows], table[key][rows]
            expected, fit.roughness[rows] = _from_neighbours(x, y)
            fit.miss[rows] = y - expected
            if along == "heel":  # The deck edge and the bilge bend the curve within one step of heel.
                fit.roughness[rows] = np.maximum(fit.roughness[rows], _BEND * np.abs(y).max() / _STANDS_OUT)
            fit.stray[rows[list(_strays(key, x, y, table.rounding(key)[rows], expected, fit.roughness[rows]))]] = True
    return fit


def _both_ways(down: _Fit, across: _Fit) -> _Fit:
    """A slip in KN is as far off its row as off its column, where both are smooth enough to tell."""
    refuted = np.abs(down.miss - across.miss) > np.fmax(np.abs(down.miss), np.abs(across.miss)) / 2 + 2 * (
        down.roughness + across.roughness
    )
    return _Fit(np.where(down.stray, down.miss, across.miss), down.roughness, (down.stray | across.stray) & ~refuted)


def _leaps(values: Floats, fit: _Fit) -> Bools:
    return np.abs(fit.miss) > _JUMP * np.abs(values)


def _jumps(key: str, values: Floats, fit: _Fit) -> Bools:
    miss = np.abs(fit.miss)
    if key == "lcf":
        return fit.stray
    return _leaps(values, fit) | (miss > np.maximum(_LEAST_SHARE * np.abs(values), 3 * fit.roughness))


def _strays(key: str, x: Floats, y: Floats, rounding: Floats, expected: Floats, roughness: Floats) -> Iterator[int]:
    miss = y - expected
    # With few neighbours, a curve through them is smooth too easily.
    roughness = roughness * (1 if len(x) > _NEIGHBOURS else 4)
    least = _LEAST_ALONG if key in (*ALONG, *ACROSS) else _LEAST_SHARE * np.abs(expected)
    least = np.maximum(least, 6 * rounding + _LEAST_LENGTH * (QUANTITIES[key].unit == "m"))
    if key == "kn":  # Heeled, every edge of the hull meets the water at some draught.
        least = np.maximum(least, np.abs(expected) * (_LEAST_OF_KN if len(x) > _NEIGHBOURS else 2 * _BEND))
    gaps, slopes = np.diff(x), np.diff(y) / np.diff(x)
    from_below, from_above = np.full((2, len(x)), np.nan)
    from_below[2:], from_above[:-2] = np.diff(slopes) * gaps[1:], np.diff(slopes) * gaps[:-1]
    for at in np.flatnonzero(np.abs(miss) > np.maximum(least, _STANDS_OUT * roughness)).tolist():
        if 1 < at < len(x) - 2:
            stray = min(from_below[at] / miss[at], from_above[at] / miss[at]) > 0.5
        elif 0 < at < len(x) - 1:  # One side has no slope to show, so it must also stand outside both neighbours.
            outside = min(np.sign(miss[at]) * (y[at] - y[[at - 1, at + 1]])) > abs(miss[at]) / 2
            stray = outside and np.nanmin([from_below[at] / miss[at], from_above[at] / miss[at]]) > 0.5
            stray &= abs(y[at + 1] - y[at - 1]) < abs(miss[at]) / 2
        else:
            stray = key != "lcf" and _is_out_of_scale(np.abs(gaps[:: -1 if at else 1]), y[:: -1 if at else 1])
        if stray:
            yield at


def _is_out_of_scale(gaps: Floats, y: Floats) -> bool:
    """Whether a first value has slipped its decimal point or its sign, beside steady neighbours."""
    steady = abs(y[2] - y[1]) < 0.2 * abs(y[1]) and abs(gaps[0]) <= 1.5 * abs(gaps[1])
    return bool(steady and y[0] and not 1 / _OUT_OF_SCALE < y[0] / y[1] < _OUT_OF_SCALE)


def _from_neighbours(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Each value as a curve through its neighbours alone gives it, and how far that curve misses them."""
    near, powers, weights = _stencils(x.tobytes())
    coefficients = np.einsum("nij,nj->ni", weights, y[near])
    roughness = np.abs(np.einsum("nji,ni->nj", powers, coefficients) - y[near]).max(axis=1)
    return coefficients[:, 0], roughness * np.abs(weights[:, 0]).sum(axis=1).clip(1, 3) / 1.3


@lru_cache(maxsize=4)  # Every column and trim of a table has the same levels.
def _stencils(levels: bytes) -> tuple[Ints, Floats, Floats]:
    """Each point's neighbours, the powers of their offsets, and the weights that fit a curve to them."""
    x = np.frombuffer(levels)
    count = min(_NEIGHBOURS, len(x) - 1)
    own = np.arange(len(x))[:, None]
    near = np.clip(own - count // 2, 0, len(x) - count - 1) + np.arange(count)
    near += near >= own
    offsets = x[near] - x[own]
    offsets /= np.abs(offsets).max(axis=1, keepdims=True)
    # Evenly spaced points share one fit.
    is_new = np.append(True, np.abs(np.diff(offsets, axis=0)).max(axis=1) > _SAME_SPACING)
    powers, shared = offsets[is_new, :, None] ** np.arange(4 if count > 5 else 3), np.cumsum(is_new) - 1
    return near, powers[shared], np.linalg.pinv(powers)[shared]
