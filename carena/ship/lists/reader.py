"""From a table's file to a list."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations
from pathlib import Path

from carena.ship.errors import Errors
from carena.ship.lists.formats import ARMS, Axes, ListFormat
from carena.ship.lists.header import Header
from carena.ship.lists.lines import Line, LineReader, numbered_rows, side_of, unit_of
from carena.ship.lists.listing import Listing
from carena.ship.lists.notes import Notes
from carena.ship.lists.sheets import chosen_sheet, slip_for
from carena.ship.lists.sorting import sort_lines
from carena.ship.lists.wording import is_unit
from carena.tables import read_table
from carena.tables.booklet.units import BARE_TONS, FOOT, INCH
from carena.tables.headers import plain_words
from carena.tables.sheet import Sheet
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

# Not translated: these are matched in headings.
_SIDE_HEADINGS = {"y": ("side", "p s", "ps sb", "port stbd", "banda", "costado"), "x": ("f a", "a f", "fwd aft")}
_MAXSURF_ARM, _MAXSURF_HEADINGS = "trans arm", {"item name", "fsm type"}  # Not translated: likewise.
_AMOUNTS = ("mass", "name_or_mass", "volume", "moment", "inertia")
_UNIT_HEADINGS = ("unit", "units", "uom", "unidad", "unidades", "ud", "")


def read_list(path: Path, sheet_name: str | None, kind: str, form: ListFormat, axes: Axes, errors: Errors) -> Listing:
    """A table of `kind`. A row that cannot be read is left out, and its causes are added to `errors`."""
    sheets = read_table(path)
    sheet, header, rivals = chosen_sheet(sheets, sheet_name, kind, form)
    others = [one for one in sheets if one is not sheet and one.name not in rivals]
    prose = [one for one in others if not any(cell.is_number for row in one.rows for cell in row)]
    unnamed = [one.name or "" for one in others if sheet_name is None and all(one is not page for page in prose)]
    listing = Listing(path.name, path.resolve(), form, axes, sheet, header, rivals, unnamed)
    header.rows = sorted([*header.rows, *numbered_rows(sheet, header)], key=lambda row: row[0].row)
    _spread_merged_cells(sheet, header)
    _share_conventions(header, form)
    _take_notes(listing, prose)
    _take_maxsurf_sign(header)
    _take_sign_from_the_bow(header)
    _find_sides_and_units(listing)
    _check_tons(header)
    reader = LineReader(sheet, header, form, axes, listing.beside)
    sort_lines(listing, [reader.read(row) for row in header.rows])
    slips = _slips(header, form, kind) or _missing_axes(listing)
    for error in slips:
        errors.add(error)
    for line in listing.lines:
        line.faults += [] if slips else _blank_arms(listing, line)
        for error in line.faults:
            errors.add(error)
        if not line.faults and not slips:
            values = {key: value for key, value in line.values.items() if key in form.columns and key not in line.spare}
            with errors.kept():
                listing.entries[line.row] = form.entry(values, path)
    return listing


def _spread_merged_cells(sheet: Sheet, header: Header) -> None:
    """A cell that spans several rows holds for each, unless it is a name or an amount, which they share."""
    spread = [one for one in header.columns.values() if one.key not in ("name", "room") and one.kind not in _AMOUNTS]
    for column in spread if sheet.looks.merged else ():
        source, last = header.headings[column.index], 0
        for at, row in enumerate(header.rows):
            cell = row[column.index]
            if cell.row <= last and not cell.text:
                header.rows[at] = (*row[: column.index], replace(source, row=cell.row), *row[column.index + 1 :])
            else:
                source, last = cell, sheet.looks.merged.get((cell.row, cell.column), 0)


def _share_conventions(header: Header, form: ListFormat) -> None:
    """The unit, sign and datum of "x min" are those of "x max" too, where only one heading gives them."""
    for axis in "xyz":
        along = [one for one in header.columns.values() if one.axis == axis and one.key not in form.to_starboard]
        for column, other in permutations(along, 2):
            column.sign, column.origin = column.sign or other.sign, column.origin or other.origin
            is_in_frames = any(row[column.index].text.startswith("#") for row in header.rows)
            column.unit = column.unit or other.unit * (not is_in_frames)


def _take_notes(listing: Listing, prose: Sequence[Sheet]) -> None:
    """What stands among the rows, or on another sheet, may not be meant for all of them."""
    sheet, header = listing.sheet, listing.header
    notes, read = Notes(listing.form, list(header.columns.values())), {row[0].row for row in header.rows}
    figured = {row[0].row for row in header.rows if any(cell.is_figure for cell in row)}
    first, last = min(figured, default=0), max(figured, default=0)
    placed = {row[0].row: row for row in sheet.left_out if row[0].row not in read}
    placed |= {row[0].row: row for row in header.rows if sum(not cell.is_blank for cell in row) <= 2}
    for text in (sheet.name or "", *header.asides):
        notes.read(text)
    for number, row in placed.items():
        if number not in figured:
            text = tr_join(cell.text for cell in row if cell.text).lstrip('"#/%! ')
            if notes.read(text, is_general=not first < number < last):
                listing.note_rows.add(number)
    for row in (row for page in prose for row in page.rows):
        notes.read(" ".join(cell.text for cell in row if cell.text), is_general=False)
    for index in header.unmatched:
        for text in dict.fromkeys(row[index].text for row in header.rows if row[0].row in figured):
            if any(map(str.isalpha, text)) and not is_unit(text):  # A column of units has its own account.
                notes.read_remark(header.labels[index], text)
    listing.applied, listing.unheeded = notes.applied, notes.unheeded


def _take_maxsurf_sign(header: Header) -> None:
    """Its load cases do not say that the transverse arm is positive to starboard."""
    labels, across = {plain_words(label) for label in header.labels}, header.columns.get("y")
    if across and plain_words(across.label).startswith(_MAXSURF_ARM) and labels & _MAXSURF_HEADINGS:
        across.sign = across.sign or -1


def _take_sign_from_the_bow(header: Header) -> None:
    """From the forward perpendicular, with no sign given, the ship lies the way that most of the figures do."""
    columns = [column for column in header.columns.values() if column.origin == "fp" and column.sign is None]
    if sum(sum(row[column.index].values[:1]) for column in columns for row in header.rows) > 0:
        for column in columns:
            column.sign = -1


def _find_sides_and_units(listing: Listing) -> None:
    """A column of P and S gives y its sign, and a column of units gives them to a mass that has none."""
    header, columns = listing.header, listing.header.columns
    for index in header.unmatched:
        label, texts = plain_words(header.labels[index]), {row[index].text for row in header.rows}
        for axis, headings in _SIDE_HEADINGS.items():
            column = columns.get(axis)
            is_for_it = column and (label in headings or (not label and index == column.index + 1))
            sides = {side[0] for side in map(side_of, texts) if side}
            if column and is_for_it and sides == {axis} and (axis == "y" or column.origin) and "side" not in columns:
                listing.beside.setdefault(axis, index)
        mass = columns.get("mass")
        is_for_mass = mass and label in _UNIT_HEADINGS and (label or index == mass.index + 1)
        is_needed = mass and is_for_mass and not mass.unit and "quantity" not in columns
        if is_needed and any(unit_of(text, "mass") for text in texts):
            listing.beside.setdefault("mass", index)


def _check_tons(header: Header) -> None:
    """Beside feet, a ton may be long or short."""
    if any(column.kind in ("length", "x") and column.size in (FOOT, INCH) for column in header.columns.values()):
        for column in header.columns.values():
            if column.unit.replace("ft", "") in BARE_TONS:
                if "ton" in column.label.lower():
                    raise column.heading.error(tr("may be in long, short or metric tons; write LT, short tons or t"))
                column.unit = ""  # A note gave it.


def _missing_axes(listing: Listing) -> list[InputError]:
    """One error for the column, in place of one for each row."""
    header = listing.header
    missing = [axis for axis in "xyz" if axis not in header.columns]
    if "y" not in listing.form.columns or "z" not in listing.form.columns or not missing:
        return []
    if not any(line.values.keys() & {*"xyz"} for line in listing.lines):
        return []
    unknown = [repr(header.labels[index]) for index in header.unmatched if header.labels[index]]
    needed = tr_join((f"{axis} ({ARMS[axis]})" for axis in missing), tr(" or "))
    rest = tr("; these headings are not understood: {}", tr_join(unknown)) * bool(unknown)
    rest += tr("; on the centreline, give a column of zeros") * (missing == ["y"])
    return [InputError(tr("row {} has no column for {}", header.headings[0].row, needed) + rest)]


def _blank_arms(listing: Listing, line: Line) -> list[InputError]:
    """In a row that gives some of its three."""
    columns = listing.header.columns
    if not columns.keys() >= ARMS.keys() or not line.values.keys() & ARMS:
        return []
    blank = {axis: cell for axis in ARMS if (cell := line.cells[columns[axis].index]).is_blank}
    hints = {"y": tr("; write 0 for the centreline")}
    return [cell.error(tr("gives no {}", ARMS[axis]) + hints.get(axis, "")) for axis, cell in blank.items()]


def _slips(header: Header, form: ListFormat, kind: str) -> list[InputError]:
    """A misspelt limit would make a room larger in silence."""
    found = []
    for cell in (header.headings[index] for index in header.unmatched):
        if meant := slip_for(cell.text, form.columns):
            found.append(cell.error(tr("is no column of a list of {}; did you mean {!r}?", kind, meant)))
    return found
