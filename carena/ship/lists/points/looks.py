"""What a workbook shows of a list, and its values do not."""

from collections.abc import Iterator

from carena.ship.lists.header import Column
from carena.ship.lists.lines import Line, side_of, unit_of
from carena.ship.lists.listing import Listing
from carena.ship.lists.points.columns import misread_point
from carena.ship.lists.points.totals import totalled_rows
from carena.ship.lists.wording import units_for
from criteria.open_points import OpenPoint
from hullgeom.messages import tr


def look_points(listing: Listing) -> Iterator[OpenPoint]:
    """A hidden row is surely meant if a total counts it. One more opening can only be safer."""
    looks, columns = listing.sheet.looks, listing.header.columns.values()
    lines = [line for line in listing.lines if line.values.get("mass") != 0 and "kind" not in listing.form.columns]
    counted = {row for rows in totalled_rows(listing) for row in rows} if looks.hidden_rows else set()
    hidden = [line.row for line in lines if line.row in looks.hidden_rows and line.row not in counted]
    struck = [line.row for line in lines if any((line.row, one.heading.column) in looks.struck for one in columns)]
    if hidden or struck:
        fault = tr("rows are hidden or struck out, and are read like the others")
        yield listing.point("doubtful_cell", fault, tr("Delete them, or show them plainly."), hidden + struck)
    for column in columns if looks.words else ():
        if rows := [line.row for line in listing.lines if _shows_otherwise(listing, line, column)]:
            yield misread_point(listing, repr(column.label), rows)


def _shows_otherwise(listing: Listing, line: Line, column: Column) -> bool:
    """Whether a cell's format gives it another unit or side than it was read with."""
    cell, taken = line.cells[column.index], listing.axes.metres(line.values.get(column.key))
    if not any(cell.values) or taken is None:
        return False
    shown = listing.sheet.looks.words.get((cell.row, cell.column), "").split(";")[:2]
    words = shown[-1 if cell.values[0] < 0 else 0]
    if unit := unit_of(words, column.kind):
        return units_for(column.kind)[unit] != column.size and column.key not in listing.beside
    axis, side = side_of(words) or ("", 0)
    if axis == column.axis == "x":
        return not column.origin or side * (taken - (listing.axes.origin(column.origin) or 0.0)) < 0
    return axis == column.axis == "y" and side * taken * (-1 if column.key in listing.form.to_starboard else 1) < 0
