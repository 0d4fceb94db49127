"""The rows and cells of a list that were not used, or that say that something is missing from it."""

import re
from collections.abc import Iterator

from carena.ship.lists.listing import Listing
from carena.ship.lists.moments import FREE_SURFACE
from carena.tables.headers import plain_words
from carena.tables.sheet import Row
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr

_LIGHT = re.compile(r"\blight ?(?:ship|weight)|\brosca\b")
_LOAD = re.compile(rf"{_LIGHT.pattern}|\b(?:weight|mass|peso|masa|t|tonnes?|constant)\b")
_RESULT = re.compile(r"total|displ|despl|dead ?weight|dwt|muerto|max|limit|summer|dens|\bt m3|\btpc\b")


def row_points(listing: Listing) -> Iterator[OpenPoint]:
    """All but those of the totals."""
    if not listing.lines:
        fault = tr("The table {} has a header but no rows, so it gives nothing.", listing.name)
        yield OpenPoint("empty_list", sentences(fault, tr("Fill it in, or do not name it.")))
    if lines := _lost_rows(listing):
        fault = tr("rows with figures are taken for comments or titles, and left out")
        remedy = tr("Put each under the header, with a name that does not start with #, !, % or //; or take it out.")
        yield listing.point("unused_row", fault, remedy, lines)
    read = [row[column.index] for row in listing.header.rows for column in listing.header.columns.values()]
    unknown = listing.sheet.placeholders
    summing = {total.line.row for total in listing.totals}
    top = listing.header.headings[0].row
    failed = [*read, *(cell for row in listing.sheet.left_out if row[0].row > top for cell in row)]
    if lines := [cell.row for cell in failed if cell.is_failed_look_up]:
        fault = tr("rows have look-ups that failed with #N/A, and are read as empty cells")
        yield listing.point("doubtful_cell", fault, tr("Give their values."), lines)
    places = {column.heading.column for column in listing.header.columns.values()}
    labels = zip(listing.header.headings, listing.header.labels, strict=True)
    places |= {cell.column for cell, label in labels if FREE_SURFACE.search(plain_words(label))}
    if lines := [row for row, column in unknown if column in places and row > top and row not in summing]:
        fault = tr("rows have formulas that were never calculated, and are read as 0")
        remedy = tr("Recalculate the workbook in a spreadsheet, and save it again.")
        yield listing.point("doubtful_cell", fault, remedy, lines)
    for key in ("fill", "permeability"):
        column = listing.header.columns.get(key)
        cells = [line.cells[column.index] for line in listing.lines] if column and column.unit == "percent" else []
        bare = [max(cell.values) for cell in cells if cell.is_number and not cell.is_percentage]
        if column and 0 < max(bare, default=0) <= 1:
            fault = tr("no figure under {!r} is over 1 %", column.heading.text)
            yield listing.point("doubtful_cell", fault, tr("If they are shares of 1, take the % out of the heading."))


def figures_above(listing: Listing, *, has_lightship: bool) -> Iterator[str | OpenPoint]:
    """A labelled figure over the header, such as "Crane weight, 40", is no entry. One that may be a load is a point."""
    lost = _lost_rows(listing)
    for row in (row for row in listing.header.titles if row[0].row not in lost and any(cell.is_figure for cell in row)):
        label = plain_words(" ".join(cell.text for cell in row if not cell.is_figure))
        if FREE_SURFACE.search(label):  # That is a note which is not applied.
            continue
        is_load = _LOAD.search(label) and not _RESULT.search(label) and not (has_lightship and _LIGHT.search(label))
        words = listing.sentence(tr("the figures above the header are not used"), [row[0].row])
        if is_load and "mass" in listing.form.columns:
            yield OpenPoint("unused_row", sentences(words, tr("Put a load under the header, or take it out.")))
        else:
            yield words


def _lost_rows(listing: Listing) -> list[int]:
    """Prose has numbers too, such as a date. A row has as many as others, or reaches as far as the header."""
    columns = listing.header.columns
    numeric = [one.heading.column for one in columns.values() if one.kind != "text"]

    def count(row: Row) -> int:
        return sum(cell.is_figure for cell in row if cell.column in numeric)

    fewest = min((count(line.cells) for line in listing.lines), default=len(numeric))
    width, top = max(column.heading.column for column in columns.values()), listing.header.headings[0].row
    above = [*listing.header.titles, *(row for row in listing.sheet.left_out if row[0].row < top)]
    lost = [row for row in above if count(row) >= max(fewest, 2)]
    for row in listing.sheet.left_out:
        figures = sum(cell.is_figure for cell in row)
        if row[0].row > top and figures and (figures >= max(fewest, 1) or len(row) >= width):
            lost.append(row)
    read = {row[0].row for row in listing.header.rows}
    return [row[0].row for row in lost if row[0].row not in read]
