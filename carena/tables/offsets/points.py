"""Rows of x, y and z."""

import re
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from carena.tables.headers import find_header, split_unit
from carena.tables.offsets.feet import unit_of
from carena.tables.offsets.found import Offsets, check_remark, length, look_like_numbering, numbering_note, settle_units
from carena.tables.offsets.girth import ordered_sections
from carena.tables.offsets.layout import heads_a_grid
from carena.tables.offsets.spacing import placed
from carena.tables.offsets.unused import remarks_note, unused_note
from carena.tables.offsets.vocabulary import STATION_ROLES, label_of, length_unit, role_of, titled_units
from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

# Without a header, x is the column that spans this many times as much as the others.
_LONGER = 1.5
# A difference in fullness or in taper that tells half-breadths from heights.
_TELLING = 0.15
_TITLE_ROWS = 50


def read_points(sheet: Sheet) -> Offsets | None:
    """None if the sheet is not laid out like this."""
    names: dict[str, set[str]] = {role: set() for role in ("y", "z", *STATION_ROLES)}
    for cell in (cell for row in sheet.rows[:_TITLE_ROWS] for cell in row if not cell.is_number):
        words = split_unit(cell.text)[0]
        names.get(role_of(words) or "", set()).add(words)
    header = find_header(sheet, names, required=("y", "z"))
    along = next((role for role in STATION_ROLES if header and role in header.columns), None)
    if not header or not along:
        return _without_header(sheet)

    columns = dict(zip("xyz", (header.columns[key] for key in (along, "y", "z")), strict=True))
    headed = {cell.column for cell in (*header.ignored, *(column.heading for column in header.columns.values()))}
    rows, remarks = _data_rows(header.rows, [column.index for column in columns.values()])
    for cell in (cell for row in rows for cell in row if cell.is_number and cell.column > max(headed)):
        raise cell.error(tr("has no heading; if it is the end of a number with a decimal comma, put that in quotes"))
    cells = [[row[column.index] for column in columns.values()] for row in rows]
    if not cells:
        raise columns["x"].heading.error(tr("heads no points"))
    for above, row in pairwise(cells):
        # A section's x is often written once, beside its first point.
        row[0] = row[0] if row[0].text else above[0]
    units = {
        axis: unit_of((row[index] for row in cells), length_unit(column.unit, column.heading))
        for index, (axis, column) in enumerate(columns.items())
    }
    points = _numbers(cells, list(units.values()))

    headings = [column.heading.text for column in columns.values()]
    notes = [tr("read as rows of x, y and z, from the columns {!r}, {!r} and {!r}", *headings)]
    if header.ignored:
        notes.append(tr("columns left out: {}", tr_join(repr(cell.text) for cell in header.ignored)))
    used = [column.index for column in columns.values()]
    others = [column.heading for column in header.columns.values() if column.index not in used]
    unheaded = {cell.column: cell for row in rows[::-1] for cell in row if cell.is_number and cell.column not in headed}
    notes += unused_note([*others, *unheaded.values()])
    numbered = along != "x" and not units["x"]
    if numbered and (spaced := placed(points[:, 0].tolist(), f"{along}s", sheet, notes)):
        points[:, 0], units["x"] = spaced
    elif numbered:
        if along == "frame" or look_like_numbering(points[:, 0].tolist(), 2):
            raise columns["x"].heading.error(tr("seems only to number the sections; add their positions in a column x"))
        notes.append(numbering_note("stations", points[:, 0].tolist()))
    metres = settle_units(units, titled_units([*header.titles, *remarks], sheet), notes)
    if metres:
        points *= [metres[axis] / metres["x"] for axis in "xyz"]
    notes += remarks_note([*header.titles, *remarks], sheet, notes)
    return ordered_sections(points, [row[1] for row in cells], metres.get("x"), notes)


def _data_rows(rows: Sequence[Row], indexes: Sequence[int]) -> tuple[list[Row], list[Row]]:
    """The rows with a number in any of the columns, and the others: notes and subheadings."""
    numeric = [any(row[index].is_number for index in indexes) for row in rows]
    data, others = ([row for row, has in zip(rows, numeric, strict=True) if has == wanted] for wanted in (True, False))
    for row in others:
        check_remark(row)
    return data, others


def _numbers(cells: Sequence[Sequence[Cell]], units: Sequence[str | None]) -> Floats:
    return np.array([list(map(length, row, units)) for row in cells]) + 0.0


def _without_header(sheet: Sheet) -> Offsets | None:
    start = next((index for index, row in enumerate(sheet.rows) if sum(cell.is_number for cell in row) >= 2), None)
    if start is None:
        return None
    indexes = [index for index, cell in enumerate(sheet.rows[start]) if not cell.is_blank]
    if len(sheet.rows[start]) == 3 and sheet.rows[start][0].is_number and not start:
        indexes = [0, 1, 2]
    elif len(indexes) != 3 or not all(sheet.rows[start][index].is_number for index in indexes):
        return None
    titles = sheet.rows[:start]
    if any(heads_a_grid(row, sheet) for row in titles):
        return None
    rows, remarks = _data_rows(sheet.rows[start:], range(len(sheet.rows[0])))
    if any(row[index].is_number for row in rows[1:2] for index in range(indexes[0])):
        return None  # A grid of three columns, with an empty corner.
    for cell in (cell for row in rows for index, cell in enumerate(row) if cell.is_number and index not in indexes):
        raise cell.error(tr("is a fourth number in a row of x, y and z; add a header to say which column is which"))
    if titles and all(not titles[-1][index].is_blank for index in indexes):
        labels = [label_of(titles[-1][index], sheet) for index in indexes]
        if any(label.role or re.search(r"[(\[]", label.cell.text) for label in labels):
            raise next((label for label in labels if not label.role), labels[-1]).cell.error(
                tr("is not understood as a heading; name the three columns x, y and z")
            )
    cells = [[row[index] for index in indexes] for row in rows]
    unit = unit_of((cell for row in cells for cell in row), None)
    values = _numbers(cells, [unit] * 3)
    order = _axes(values, cells[0][0])
    columns = [cells[0][column].column for column in order]
    notes = [
        tr("there is no header: x, y and z are taken from columns {}, {} and {}, going by the hull's shape", *columns)
    ]
    if look_like_numbering(values[:, order[0]].tolist()):
        raise cells[0][order[0]].error(
            tr("begins what may be station numbers; if they are positions, add a header x, y, z")
        )
    metres = settle_units(dict.fromkeys("xyz", unit), titled_units([*titles, *remarks], sheet), notes)
    notes += remarks_note([*titles, *remarks], sheet, notes)
    if metres:
        values[:, order] *= [metres[axis] / metres["x"] for axis in "xyz"]
    return ordered_sections(values[:, order], [row[order[1]] for row in cells], metres.get("x"), notes)


def _axes(values: Floats, first: Cell) -> list[int]:
    """The columns of x, y and z, where the shape leaves no doubt or agrees with that very order."""
    unclear = InputError(tr("{}: it is not clear which columns are x, y and z; name them in a header", first.place))
    spans = np.ptp(values, axis=0)
    x = int(spans.argmax())
    if spans[x] < _LONGER * np.sort(spans)[1] or not spans.all():
        raise unclear
    y, z = (column for column in range(3) if column != x)
    lopsided = np.abs(values.max(axis=0) + values.min(axis=0)) / spans
    if (lopsided[y] < 0.01) != (lopsided[z] < 0.01):
        return [x, y, z] if lopsided[y] < 0.01 else [x, z, y]

    values = values[np.argsort(values[:, x], kind="stable")]
    sections = np.split(values[:, [y, z]], np.flatnonzero(np.diff(values[:, x])) + 1)
    extents = np.array([np.ptp(section, axis=0) for section in sections])
    largest = sections[extents.prod(axis=1).argmax()]
    if not extents.prod(axis=1).any():
        raise unclear
    # A midship section fills its box from the side, and a hull's ends narrow more than they shoal.
    fuller = _fullness(largest) - _fullness(largest[:, ::-1])
    narrowest, shoalest = extents.min(axis=0) / extents.max(axis=0)
    signs = {bool(hint > 0) for hint in (fuller, shoalest - narrowest) if abs(hint) > _TELLING}
    if x == 0 and (fuller > _TELLING or False not in signs):
        return [x, y, z]
    if len(signs) != 1:
        raise unclear
    return [x, y, z] if signs.pop() else [x, z, y]


def _fullness(points: Floats) -> float:
    """The share of its box that a half section fills, whatever the order of its points."""
    heights, level = np.unique(points[:, 1], return_inverse=True)
    breadths = np.zeros(len(heights))
    np.maximum.at(breadths, level, np.abs(points[:, 0]))
    return float(np.trapezoid(breadths, heights) / (breadths.max() * np.ptp(heights)))
