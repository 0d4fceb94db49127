"""What must hold between a booklet's columns, whatever the hull."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.messages import tr
from hydro.audit.findings import Entry, Finding
from hydro.audit.quantities import QUANTITIES, argument_of
from hydro.audit.slips import series
from hydro.audit.words import estimate, position, printed_words
from hydro.tabulated.booklet_table import BookletTable

_SUM_SLACK = 0.002  # Share of KM, for columns that were worked out or faired apart.
_PITCH_SLACK = 0.02  # Share of BM: what the cosine takes at 11° of pitch.
_LAYER_SLACK = 0.02  # Share of a layer. Plating is often in the displacement and not in the TPC.
_SLOPE_SLACK = 0.02
_SMALL_HEEL, _NEXT_HEEL = 10.0, 20.0


def metacentre_sums(table: BookletTable) -> Iterator[Finding | None]:
    """KM = KB + BM. Like the others here, it yields once for each check that could be made: None if that passed."""
    for total, radius in (("kmt", "bmt"), ("kml", "bml")):
        keys = (total, "vcb", radius)
        if all(key in table for key in keys):
            summed = table["vcb"] + table[radius]
            slack = sum(table.rounding(key) for key in keys) + _SUM_SLACK * np.abs(summed)
            wrong = np.abs(table[total] - summed) > slack + _PITCH_SLACK * table[radius] * (table["trim"] != 0)
            source = tr("KB + {} gives", QUANTITIES[radius].label)
            yield _finding(table, keys, np.arange(len(table)), wrong, summed, source)


def layers(table: BookletTable) -> Iterator[Finding | None]:
    """Each layer of displacement lies between what the TPC below it and the TPC above it give."""
    for key, rate, scale in (("displacement", "tpc", 100), ("volume", "waterplane_area", 1)):
        if table.kind != "hydrostatics" or not all(one in table for one in ("draft", key, rate)):
            continue
        for rows in series(table, key):
            rows = rows[table[rate][rows] > 0]
            if len(rows) < 2:
                continue
            rates, depths, values = scale * table[rate][rows], np.diff(table["draft"][rows]), table[key][rows]
            change = np.pad(np.abs(np.diff(rates)), 1)
            # Where the waterplane turns, it may peak between two rows.
            turning = np.pad(np.diff(rates)[1:] * np.diff(rates)[:-1] < 0, 1, constant_values=True)
            doubt = change[1:-1] / 2 + np.maximum(change[:-2], change[2:]) * (turning[:-1] | turning[1:]) / 2
            mean, rounding = (rates[1:] + rates[:-1]) / 2, table.rounding(key)[rows]
            slack = depths * (doubt + _LAYER_SLACK * mean + scale * table.rounding(rate)[rows[1:]])
            slack += rounding[1:] + rounding[:-1] + mean * 2 * np.minimum(table.rounding("draft")[rows[1:]], 5e-4)
            if not np.allclose(depths, depths[0]):
                slack += mean * 2 * np.minimum(table.rounding("draft")[rows[1:]], 5e-3)
            miss = np.diff(values) - depths * mean
            wrong = (np.abs(miss) > slack) & (change[1:-1] < 0.25 * mean)
            # A layer may hold a brace or a bulb that neither of its waterplanes shows.
            if wrong.sum() == 1 and miss[wrong][0] > 0 and not wrong[-1]:
                wrong[:] = False
            source = tr("the row below and the {} give", QUANTITIES[rate].label)
            found = _finding(table, (key, rate), rows[1:], wrong, values[1:] - miss, source)
            below = tuple(Entry(table, one, int(at)) for at in rows[:-1][wrong] for one in (key, rate))
            yield found and replace(found, entries=(*found.entries, *below))


def initial_slopes(levers: BookletTable, uprights: Sequence[BookletTable]) -> Iterator[Finding | None]:
    """At small heel KN = KM sin(heel). How KN bends up to the next heel shows how far that can be trusted."""
    key = argument_of(levers)
    curves = {
        float(table["trim"][rows[0]]): (table[key][rows], table["kmt"][rows])
        for table in uprights
        if key in table and "kmt" in table and not levers.stated.azimuth
        for rows in series(table, "kmt", key)
        if len(rows)
    }
    trusted = []
    for rows in series(levers, "kn", "heel"):
        heels = levers["heel"][rows]
        upright, rows = rows[heels == 0], rows[heels > 0][:2]
        if len(rows) < 2 or levers["trim"][rows[0]] not in curves or (np.abs(levers["kn"][upright]) > 1e-3).any():
            continue
        (at, kms), heels = curves[levers["trim"][rows[0]]], levers["heel"][rows]
        level, sines = levers[key][rows[0]], np.sin(np.radians(heels))
        first, second = levers["kn"][rows] / sines
        if heels[0] > _SMALL_HEEL or heels[1] > _NEXT_HEEL or not at[0] <= level <= at[-1]:
            continue
        km = np.interp(level, at, kms)
        between = np.ptp(kms[np.searchsorted(at, level) - 1 :][:2]) / 2 if level not in at else 0.0
        if abs(second - first) < 0.1 * km:
            slack = _SLOPE_SLACK * km + 1.5 * abs(second - first) + between + levers.rounding("kn")[rows[0]] / sines[0]
            trusted.append((rows[0], km * sines[0], abs(first - km) > slack))
    if trusted:
        rows, expected, wrong = (np.array(column) for column in zip(*trusted, strict=True))
        # One row may have a deck edge or a chine at the water.
        yield _finding(levers, ("kn",), rows, wrong & (2 * wrong.sum() > len(wrong)), expected, tr("KM sin(heel) is"))


def _finding(
    table: BookletTable, keys: Sequence[str], rows: Ints, wrong: Bools, expected: Floats, source: str
) -> Finding | None:
    if not wrong.any():
        return None
    key = keys[0]
    worst = int(np.argmax(np.where(wrong, np.abs(table[key][rows] - expected), -1)))
    message = tr("{}, where {} {}.", printed_words(table, key, rows[worst]), source, estimate(key, expected[worst]))
    if wrong.sum() > 1:
        first, last = (position(table, at, with_heel=False) for at in rows[wrong][[0, -1]])
        message += tr(" {} of {} rows disagree so, from {} to {}.", wrong.sum(), len(rows), first, last)
    entries = tuple(Entry(table, one, int(at)) for at in rows[wrong] for one in keys)
    return Finding("inconsistent", table.name, message, entries=entries)
