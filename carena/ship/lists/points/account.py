"""The account of a list: a note or an open point for all that its table holds besides the entries."""

from collections.abc import Collection, Iterator

from carena.ship.lists.header import Column
from carena.ship.lists.listing import Listing
from carena.ship.lists.points.columns import unused_columns
from carena.ship.lists.points.looks import look_points
from carena.ship.lists.points.rows import row_points
from carena.ship.lists.points.totals import total_remarks, unfounded_notes
from carena.tables.booklet.units import FOOT, IMPERIAL_MASS, INCH
from carena.tables.headers import plain_words
from carena.tables.sheet import quoted
from criteria.open_points import OpenPoint
from hullgeom.messages import tr, tr_in, tr_join

_DATUMS = {"ap": tr("the aft perpendicular"), "midships": tr_in("datum", "midships")}
_DATUMS |= {"fp": tr("the forward perpendicular")}
_LONGEST_QUOTE = 120
_MOST_QUOTES = 10


def account_of(listing: Listing, taken: Collection[str | None]) -> Iterator[str | OpenPoint]:
    """`taken` are the sheets of its workbook that any list reads."""
    columns = list(unused_columns(listing))
    if harmless := [repr(label) for label, point in columns if label and not point]:
        yield tr("{}: ignored the columns {}", listing.name, tr_join(harmless))
    yield from (point for _, point in columns if point)
    yield from total_remarks(listing)
    yield from row_points(listing)
    yield from look_points(listing)
    for column in listing.header.columns.values():
        yield from _of_heading(listing, column)
    yield from (tr("{}: applied the note {}", listing.name, quoted(text, _LONGEST_QUOTE)) for text in listing.applied)
    for text in list(dict.fromkeys([*listing.unheeded, *unfounded_notes(listing)]))[:_MOST_QUOTES]:
        fault = tr("the note {} may change what the figures mean, and is not applied", quoted(text, _LONGEST_QUOTE))
        yield listing.point("unused_qualifier", fault, tr("Say it in the headings, or take it out."))
    for name in (name for name in listing.rivals if name not in taken):
        fault = tr("the sheet {!r} has the same columns, and is not used", name)
        yield listing.point("unused_sheet", fault, tr("Give each sheet that is meant, with `sheet`."))
    if others := [repr(name) for name in listing.others if name not in taken]:
        yield tr("{}: ignored the sheets {}", listing.name, tr_join(others))


def _of_heading(listing: Listing, column: Column) -> Iterator[str | OpenPoint]:
    cells = [line.cells[column.index] for line in listing.lines]
    label, datum, origin = column.label, _DATUMS.get(column.origin or ""), listing.axes.origin(column.origin)
    is_lettered = column.key in listing.beside or not any(any(cell.values) for cell in cells)
    if set(column.unread) - ({"±"} if is_lettered else set()):
        fault = tr("not all of the heading {!r} is understood", label)
        remedy = tr("Give the figures in the ship file's axes and signs, and take the rest out of the heading.")
        yield listing.point("unused_qualifier", fault, remedy)
    if origin is None:
        fault = tr("column {!r} is measured from {}, whose x is not known", label, datum)
        yield listing.point("unused_qualifier", fault, tr("Give ap and fp in the ship file."))
    elif origin and column.axis == "x":
        yield listing.sentence(tr("column {!r} is read from {}, at x = {:g} m", label, datum, origin))
    if column.sign == (1 if column.key in listing.form.to_starboard else -1):
        across = tr("positive to port") if column.sign == 1 else tr("positive to starboard")
        way = tr("positive aft") if column.axis == "x" else across
        yield listing.sentence(tr("column {!r} is read as {}", label, way))
    if _lacks_unit(listing, column) and any(any(cell.values) for cell in cells):
        fault = tr("column {!r} has no unit, and is read in metres and tonnes, though others are not", label)
        yield listing.point("unused_qualifier", fault, tr("Give its unit in the heading."))


def _lacks_unit(listing: Listing, column: Column) -> bool:
    """Beside imperial units; or beside others of its kind that are not in metres or tonnes."""
    if column.unit or column.key in listing.beside or column.kind not in ("x", "length", "mass", "moment", "volume"):
        return False
    others = listing.header.columns.values()
    if any(one.unit in IMPERIAL_MASS or (one.kind in ("x", "length") and one.size in (FOOT, INCH)) for one in others):
        return True
    if column.axis:  # A heading's unit may have been meant to span them all.
        return any(one.axis and one.size != 1 and one.unit in plain_words(one.label).split() for one in others)
    return column.kind in ("mass", "moment") and any(one.kind == "mass" and one.size != 1 for one in others)
