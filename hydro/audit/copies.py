"""Rows that are there twice, tables that were copied from one another, and tables that contradict one another."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Ints
from hullgeom.messages import sentences, tr, tr_join
from hydro.audit.findings import Entry, Finding
from hydro.audit.quantities import argument_of, checked_keys, credited_rounding
from hydro.audit.words import amount, position, printed_words
from hydro.tabulated.booklet_table import BookletTable

_CLEAR = 8  # Roundings. A change of less may print as no change.
_LEAST_ROWS = 3
_FLARED = 0.1  # Share of the waterplane. Sides that change it by more cannot keep every figure through a trim.
_TELLING_TRIM = 0.5  # m.
_AGREEMENT = 0.01  # Share of a value that two tables both give.


class _Page(NamedTuple):
    """The records of one table at one trim, and for a tank at one heel."""

    table: BookletTable
    rows: Ints

    @property
    def trim(self) -> float:
        return float(self.table["trim"][self.rows[0]])

    @property
    def name(self) -> str:
        return tr("{} at trim {:zg} m", self.table.name, self.trim)


def repeated_rows(table: BookletTable) -> Iterator[Finding]:
    """A draught that is there twice, or a row that has the figures of the one before."""
    argument, keys = argument_of(table), checked_keys(table)
    pages = _pages(table)
    has_twins = any(len(np.unique(table[argument][page.rows])) < len(page.rows) for page in pages)
    twice = [rows for rows in table.groups("trim", "heel", argument) if len(rows) > 1] if has_twins else []
    for rows in {(table["trim"][rows[0]], table[argument][rows[0]]): rows for rows in twice}.values():
        if np.isfinite(table[argument][rows[0]]):
            alike = all(np.array_equal(table[key][rows[0]], table[key][rows[1]], equal_nan=True) for key in keys)
            row, other = position(table, rows[0], with_heel=False), tr(", with other figures") * (not alike)
            message = tr("The row of {} is there {} times{}{}.", row, len(rows), _at(table, rows), other)
            yield Finding("duplicate", table.name, message)
    for page in pages if keys else ():
        levels = _levels(table[argument], page.rows)
        if len(levels) < _LEAST_ROWS:
            continue
        values = np.hstack([table[key][levels] for key in keys])
        rounding = np.concatenate([table.rounding(key)[levels[0]] for key in keys])
        change = np.nan_to_num(np.abs(np.diff(values, axis=0)))
        moves, gaps = (change > _CLEAR * rounding + 1e-9).any(axis=1), np.diff(table[argument][levels[:, 0]])
        for at in np.flatnonzero(~change.any(axis=1) & np.isfinite(values[1:]).any(axis=1)).tolist():
            near = [other for other in (at - 1, at + 1) if 0 <= other < len(moves)]
            # A tank is empty or full for several rows on end, and a hull may be wholly under.
            at_end = len(near) == 1 and (table.kind == "tank" or not np.nan_to_num(values[at]).all())
            if moves[near].all() and not at_end and gaps[at] > gaps[near].max() / 4:
                pair = levels[at : at + 2]
                first, second = (position(table, row, with_heel=False) for row in pair[:, 0])
                message = tr("The rows of {} and of {} have the same figures{}.", first, second, _at(table, pair[:, 0]))
                entries = tuple(Entry(table, key, int(row)) for key in keys for row in pair.flat)
                yield Finding("duplicate", table.name, message, entries=entries)


def _levels(argument: Floats, rows: Ints) -> Ints:
    """The records of each draught or sounding, rising. One with more records than others is left out."""
    rows = rows[np.isfinite(argument[rows])]
    rows = rows[np.argsort(argument[rows], kind="stable")]
    _, starts, counts = np.unique(argument[rows], return_index=True, return_counts=True)
    usual = counts.min(initial=len(rows))
    return rows[starts[counts == usual, None] + np.arange(usual)]


def copied_pages(tables: Sequence[BookletTable], *, wary: bool) -> Iterator[Finding]:
    """The same figures for two trims or two rooms. If `wary`, not where a plain shape could give them."""
    alike: dict[tuple[object, ...], list[_Page]] = {}
    for table in tables:
        keys = checked_keys(table)
        for page in _pages(table):
            figures = tuple(np.nan_to_num(table[key][page.rows]).tobytes() for key in (argument_of(table), *keys))
            if keys and len(page.rows) >= _LEAST_ROWS:
                alike.setdefault((table.kind, *keys, *figures), []).append(page)
    for pages in alike.values():
        for one, other in combinations(pages, 2):
            if _must_differ(one, other, wary):
                keys = checked_keys(one.table)
                entries = tuple(Entry(p.table, key, int(at)) for p in (one, other) for key in keys for at in p.rows)
                yield Finding("duplicate", other.table.name, copy_words(other.name, one.name), entries=entries)
                break


def copy_words(copy: str, original: str) -> str:
    """Of two tables or pages, by their names."""
    return tr("{} has the very figures of {}: one is likely a copy of the other.", copy, original)


def contradictions(tables: Sequence[BookletTable]) -> Iterator[Finding | None]:
    """Two tables that give a displacement for the same draught and trim must give the same one."""
    weighed = [table for table in tables if "draft" in table and "displacement" in table]
    for one, other in combinations(weighed, 2):
        densities = {table.stated.density for table in (one, other)}
        if len(densities) > 1 or one.stated.draft_at_lcf != other.stated.draft_at_lcf:
            continue
        places = [{(t["trim"][r[0]], t["draft"][r[0]]): r[0] for r in t.groups("trim", "draft")} for t in (one, other)]
        if pairs := [(at, places[1][place]) for place, at in places[0].items() if place in places[1]]:
            yield _contradiction(one, other, *np.array(pairs).T)


def _contradiction(one: BookletTable, other: BookletTable, own: Ints, theirs: Ints) -> Finding | None:
    key = "displacement"
    slack = _AGREEMENT * one[key][own] + one.rounding(key)[own] + other.rounding(key)[theirs]
    wrong = np.flatnonzero(np.abs(one[key][own] - other[key][theirs]) > slack)
    if not len(wrong):
        return None
    first, second = own[wrong[0]], theirs[wrong[0]]
    message = sentences(
        tr("{}, where {} has {}.", printed_words(other, key, second), one.name, amount(key, one[key][first])),
        tr("The two disagree in {} of the {} rows that they share.", len(wrong), len(own)),
    )
    entries = tuple(Entry(t, key, int(at)) for t, rows in ((one, own), (other, theirs)) for at in rows[wrong])
    return Finding("inconsistent", other.name, message, entries=entries)


def _pages(table: BookletTable) -> list[_Page]:
    return [_Page(table, rows) for rows in table.groups("trim", *["heel"] * (table.kind == "tank"))]


def _must_differ(one: _Page, other: _Page, wary: bool) -> bool:
    table = one.table
    if table.kind == "tank":
        # Twin tanks differ only in their side, and a box holds the same at any trim until it is nearly full.
        rooms = {page.table.room or page.table.name for page in (one, other)}
        same_attitude = one.trim == other.trim
        return "lcg" in table and "tcg" in table and len(rooms) > 1 and same_attitude
    if one.trim == other.trim:
        # A table may well be had in two files, or in two layouts. A second sheet like the first was meant to differ.
        marks = [(its.file, its.stated.density, len(its), set(its.places)) for its in (table, other.table)]
        return table.title != other.table.title and marks[0] == marks[1]
    if not wary:
        return True
    apart, drafts = abs(one.trim - other.trim), np.nan_to_num(table["draft"][one.rows], nan=np.inf)
    if "lcb" in table:
        return bool(apart / 4 > _CLEAR * _finest(table, "lcb"))
    surface = table["tpc" if "tpc" in table else "waterplane_area"][one.rows]
    if np.ptp(surface) > _FLARED * surface.max() and abs(one.trim**2 - other.trim**2) >= _TELLING_TRIM**2:
        return True
    # A box has the same KN and KM for either sign of trim, and they change only with its square.
    key = "kn" if "kn" in table else "kmt"
    rise = abs(one.trim**2 - other.trim**2) / (24 * min(max(drafts.min(), apart), 10))
    return key in table and bool(rise > _CLEAR / 2 * _finest(table, key))


def _finest(table: BookletTable, key: str) -> float:
    rounding: Floats = credited_rounding(table, key)
    return float(np.median(rounding))


def _at(table: BookletTable, rows: Ints) -> str:
    places = [place.words for at in rows[:3] if (place := table.place(argument_of(table), int(at)))]
    return tr(" ({})", tr_join(places, "; ")) if places else ""
