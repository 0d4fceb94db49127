"""Where the stations, the waterlines and the half-breadths of a grid are, and which way round it lies."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise, takewhile

import numpy as np

from carena.tables.headers import split_unit
from carena.tables.offsets.found import NotOffsetsError, check_remark
from carena.tables.offsets.vocabulary import EDGE_ROLES, LEVEL_ROLES, STATION_ROLES, Label, label_of, role_of
from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.errors import InputError
from hullgeom.messages import tr

# Without labels, the stations are the headings that span this many times as much as the others.
_BEYOND_DOUBT = 3
_MOST_HEADINGS = 4


@dataclass(frozen=True)
class Layout:
    """A grid turned so that its stations run down. Each heading is a name, or None, with a label for every line."""

    stations: list[tuple[Label | None, list[Label]]]
    levels: list[tuple[Label | None, list[Label]]]
    body: list[Row]
    titles: Sequence[Row]
    corner: list[Label]
    across: bool
    told_by: str


def find_layout(sheet: Sheet) -> Layout:
    """The grid on a sheet."""
    rows, titles = _block(sheet)
    height, width = _corner_size(rows, sheet)
    corner = [[_names(cell, sheet) for cell in row[:width]] for row in rows[:height]]
    top = [[label_of(cell, sheet) for cell in row[width:]] for row in rows[:height]]
    left = [[label_of(row[column], sheet) for row in rows[height:]] for column in range(width)]
    body = [row[width:] for row in rows[height:]]
    across, told_by = _stations_across(corner, top, left, rows[0][0])
    by_row = [[name for names in row for name in names] for row in corner]
    by_column = [[name for row in corner for name in row[column]] for column in range(width)]
    if across:
        top, left, by_row, by_column, body = left, top, by_column, by_row, list(zip(*body, strict=True))
    return Layout(
        _named(left, by_column, STATION_ROLES),
        _named(top, by_row, LEVEL_ROLES),
        body,
        titles,
        [name for names in by_row for name in names],
        across,
        told_by,
    )


def _block(sheet: Sheet) -> tuple[list[Row], list[Row]]:
    """The rows of the grid with its headings, and the titles and notes round it."""
    start = next((index for index, row in enumerate(sheet.rows) if heads_a_grid(row, sheet)), None)
    if start is None:
        raise NotOffsetsError(
            tr(
                "it holds no table of offsets: neither columns x, y and z, a grid of stations by waterlines, nor"
                " heights and half-breadths of a sheer, chine and keel"
            )
        )
    if start and sum(not cell.is_blank for cell in sheet.rows[start - 1]) > 1:
        above = [label_of(cell, sheet) for cell in sheet.rows[start - 1]]
        start -= any(label.role for label in above) and not any(label.number for label in above)
    heading = [cell.text for cell in sheet.rows[start]]
    rows, titles = [sheet.rows[start]], list(sheet.rows[:start])
    for row in sheet.rows[start + 1 :]:
        labels = [label_of(cell, sheet) for cell in row[:_MOST_HEADINGS] if not cell.is_blank]
        prose = sum(not cell.is_blank for cell in row) == 1 or not any(cell.is_number for cell in row)
        if prose and not any(label.number or label.role or label.unit for label in labels):
            check_remark(row)
            titles.append(row)
        elif [cell.text for cell in row] != heading:
            rows.append(row)
    used = [index for index in range(len(heading)) if any(row[index].text for row in rows)]
    names = [label_of(cell, sheet) for cell in rows[0]]
    # The columns of stations need not come before the waterlines.
    begun = next((index for index in used if names[index].number or names[index].role in EDGE_ROLES), len(names))
    used.sort(key=lambda i: i >= begun and (names[i].role not in STATION_ROLES or bool(names[i].number)))
    return [tuple(row[index] for index in used) for row in rows], titles


def heads_a_grid(row: Row, sheet: Sheet) -> bool:
    """Whether a row has two labelled positions, or two side by side, unlike the title "Lpp, 100, B, 20"."""
    labels = [label_of(cell, sheet) for cell in row if not cell.is_blank]
    named = sum(bool(label.number and label.role) for label in labels)
    return named > 1 or any(first.number and second.number for first, second in pairwise(labels))


def _corner_size(rows: list[Row], sheet: Sheet) -> tuple[int, int]:
    """The rows and the columns of headings. Their shared corner holds names, but no position."""

    def in_corner(cell: Cell) -> bool:
        label = label_of(cell, sheet)
        return not label.number and label.role not in EDGE_ROLES

    first = next(row for row in rows if heads_a_grid(row, sheet))
    width = min(len(list(takewhile(in_corner, row))) for row in (rows[0], first))
    if not width:
        raise first[0].error(
            tr("should be the corner of a grid, empty or a name such as x, with the positions after it")
        )
    height = len(list(takewhile(lambda row: all(map(in_corner, row[:width])), rows)))
    if len(rows) - height < 2 or max(height, width) > _MOST_HEADINGS:
        raise NotOffsetsError(tr("it holds no table of offsets: no stations or waterlines follow {}", first[0].place))
    return height, width


def _names(cell: Cell, sheet: Sheet) -> list[Label]:
    """A corner cell's name, or its two names as in "x \\ z"."""
    parts = [split_unit(part) for part in re.split(r"[\\/|]", cell.text)]
    if len(parts) == 2 and all(role_of(words) for words, _ in parts):
        return [Label(cell, role_of(words), unit=unit) for words, unit in parts]
    label = label_of(cell, sheet)
    return [label if label.role or label.unit else Label(cell, unit=split_unit(cell.text)[1])]


def _named(
    lines: list[list[Label]], names: list[list[Label]], roles: tuple[str, ...]
) -> list[tuple[Label | None, list[Label]]]:
    found = []
    for line, own in zip(lines, names, strict=True):
        name = next((name for name in own if name.role in roles), None)
        if name and not name.unit:
            name = name._replace(unit=next((other.unit for other in own if _is_bare_unit(other)), None))
        found.append((name, line))
    return found


def _is_bare_unit(label: Label) -> bool:
    """Whether a cell holds a unit and nothing else."""
    return bool(label.unit and not label.role and not label.number and len(label.cell.text.split()) == 1)


def _stations_across(
    corner: list[list[list[Label]]], top: list[list[Label]], left: list[list[Label]], origin: Cell
) -> tuple[bool, str]:
    def votes(labels: list[Label], on_top: bool) -> set[bool]:
        return {(label.role in STATION_ROLES) == on_top for label in labels if label.role not in (None, "y")}

    def flat(lines: list[list[Label]]) -> list[Label]:
        return [label for line in lines for label in line]

    told = votes(flat(top), True) | votes(flat(left), False)
    if len(told) == 1:
        return told.pop(), "labels"
    if not told:
        # A name heads its column, unless that column has no positions, or a name beneath it is nearer to them.
        for column, line in enumerate(left):
            names = [(row, cells[column][0]) for row, cells in enumerate(corner) if cells[column][0].role]
            if not any(label.number for label in line):
                told |= votes([name for _, name in names], True)
            elif len(names) > 1 and len(votes([name for _, name in names], True)) == 1:
                told |= votes([names[0][1]], True)
            elif names:
                told |= votes([names[-1][1]], False)
            if told:
                return told.pop(), "corner"
        spans = [max(map(_span, lines)) for lines in (top, left)]
        if max(spans) >= _BEYOND_DOUBT * min(spans):
            return spans[0] > spans[1], "shape"
    remedy = tr("write x\\z in the corner if they run down, or z\\x if across, and give the positions as bare numbers")
    raise InputError(tr("{}: it is not clear whether the stations run down or across; {}", origin.place, remedy))


def _span(line: list[Label]) -> float:
    return float(np.ptp([np.clip(label.number.number(), -1e300, 1e300) for label in line if label.number] or [0]))
