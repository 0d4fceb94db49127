"""The words of a list's rows and titles, held against the figures that were read."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

from carena.ship.lists.lines import Line, side_of
from carena.ship.lists.listing import Listing
from carena.ship.lists.points.totals import totalled_rows
from carena.ship.lists.totals import label_of
from carena.tables.headers import folded, plain_words
from criteria.open_points import OpenPoint
from hullgeom.messages import tr

_NAMED_SIDE = re.compile(  # Not as in "Freeing port".
    r"(?:[ (]|(?<=\d)[-.]?)([PS]|SB|(?i:stbd|starboard|babor|estribor|(?:(?<=\()|(?<=[-,] ))port|port(?= side)))"
    r"(?i: side)?[.)]*$"
)
_BOTH_SIDES = re.compile(
    r"\b(?:ps?|port|br|babor) ?(?:[&/+]|and|y) ?(?:sb?|stbd|starboard|er|estribor)\b|±|\+/-"
    r"|\b(?:both|each) sides?\b|\bamb[ao]s (?:bandas|costados)|\bcada banda|\bsy?i?mm?etric|\bmirrored"
)
_OF_CONDITIONS = re.compile("condi[tc]ion|case|situacion")
# Not translated: these are matched.
_TAKEN_OFF = r"deduct\w*|remov(?:e|ed|als?)|subtract\w*|come off|deducir|quitar|restar|retirar"
_HEADS_DEDUCTIONS = re.compile(rf"\b(?:{_TAKEN_OFF}|less|weights off|menos)\b")
_IS_DEDUCTION = re.compile(r"(?:less|minus|menos|deduct|remove|subtract|deducir|quitar)\b|.* removed$")


def side_points(listing: Listing, pairs: Collection[str]) -> Iterator[OpenPoint]:
    """`pairs` are the names of the mirrored rooms. A list that is positive to starboard seldom says so."""
    if rows := [line.row for line in listing.lines if _named_side(line) * _across(line) < 0]:
        fault = tr("rows are named for one side, and lie on the other")
        yield listing.point("unused_qualifier", fault, tr("Port is positive, unless a heading says +stbd."), rows)
    if "mirror" in listing.form.columns and (rows := _unmirrored(listing)):
        fault = tr("rows are said to be on both sides, and are taken on one")
        yield listing.point("unused_qualifier", fault, tr("Give them 'yes' in a column 'mirror'."), rows)
    tanks = [line for line in listing.lines if listing.form.lead == "room" and line.values.get("room") in pairs]
    if rows := [line.row for line in tanks if any((side_of(text) or "-")[0] == "y" for text in _unread(listing, line))]:
        fault = tr("rows give a side, and fill both rooms of a pair")
        yield listing.point("unused_qualifier", fault, tr("End the room's name with P or S."), rows)


def load_points(listing: Listing) -> Iterator[OpenPoint]:
    """Of the weights that a ship carries."""
    weighed = [line for line in listing.lines if line.values.get("mass", 0) > 0]
    if rows := _deductions(listing, weighed):
        fault = tr("rows are named as deductions, and are added")
        yield listing.point("unused_qualifier", fault, tr("Give their masses a minus sign, or take them out."), rows)
    if rows := [line.row for line in weighed if _centre(line) == (0, 0, 0)]:
        fault = tr("rows have a mass, and 0 for every arm")
        yield listing.point("doubtful_cell", fault, tr("Give their values."), rows)
    if rows := _repeats(listing, weighed):
        fault = tr("rows are of a second condition, or repeat earlier ones, and are added")
        remedy = tr("Give each condition a sheet of its own, or end with a total of all.")
        yield listing.point("counted_twice", fault, remedy, rows)


def _unread(listing: Listing, line: Line) -> list[str]:
    return [line.cells[index].text for index in listing.header.unmatched if not line.cells[index].is_figure]


def _centre(line: Line) -> tuple[object, ...]:
    return tuple(line.values.get(axis) for axis in "xyz")


def _named_side(line: Line) -> int:
    name = line.values.get("name", "")
    found = None if _BOTH_SIDES.search(folded(name)) or line.values.get("mirror") else _NAMED_SIDE.search(name)
    return (side_of(found[1]) or ("", 0))[1] if found and found.start() else 0


def _across(line: Line) -> float:
    """Positive if it lies wholly to port, and negative if to starboard."""
    values = line.values
    return float(values.get("y", max(values.get("y min", 0), 0) + min(values.get("y max", 0), 0)))


def _unmirrored(listing: Listing) -> list[int]:
    """Those that have words such as "P&S" in them or over them, and no image."""
    header = listing.header
    spoken = [*header.asides, *(line.text for line in listing.remarks), *listing.sheet.comments]
    spoken += [column.label for column in header.columns.values() if "±" in column.label]
    is_of_all = any(_BOTH_SIDES.search(folded(text)) and not re.search(r"posi?tiv|\+", text) for text in spoken)
    asking = [index for index in header.unmatched if _BOTH_SIDES.search(folded(header.labels[index]))]
    places = {(line.values.get("x", line.values.get("x min")), _across(line)) for line in listing.lines}
    return [
        line.row
        for line in listing.lines
        if _across(line) and "mirror" not in line.values
        if (line.values.get("x", line.values.get("x min")), -_across(line)) not in places
        if is_of_all or _BOTH_SIDES.search(folded(line.text)) or any(_is_ticked(line, index) for index in asking)
    ]


def _is_ticked(line: Line, index: int) -> bool:
    return plain_words(line.cells[index].text) in ("yes", "y", "si", "true", "x", "1")


def _deductions(listing: Listing, weighed: Sequence[Line]) -> list[int]:
    """By a row's own name, or by the heading right above it."""
    rows = [line.row for line in weighed if _IS_DEDUCTION.match(plain_words(label_of(listing, line)))]
    remarks, positive = {line.row for line in listing.remarks}, {line.row for line in weighed}
    in_turn = sorted([*listing.lines, *listing.remarks], key=lambda line: line.row)
    return rows + [
        line.row
        for above, line in pairwise(in_turn)
        if above.row in remarks and line.row in positive and _HEADS_DEDUCTIONS.search(plain_words(above.text))
    ]


def _repeats(listing: Listing, weighed: Sequence[Line]) -> list[int]:
    """With the name and centre of an earlier row, beyond a total or a title, and under no total that counts both."""
    breaks = [*(total.line.row for total in listing.totals), *(line.row for line in listing.remarks)]
    breaks += listing.header.repeats
    latest: dict[object, int] = {}
    pairs = []
    for line in (line for line in weighed if "z" in line.values):
        key = (line.values.get("name"), _centre(line))
        if key in latest and any(latest[key] < row < line.row for row in breaks):
            pairs.append((latest[key], line.row))
        latest[key] = line.row
    pairs += _starts_of_conditions(listing, weighed)
    counted = totalled_rows(listing) if pairs else []
    return [later for first, later in pairs if not any(first in rows and later in rows for rows in counted)]


def _starts_of_conditions(listing: Listing, weighed: Sequence[Line]) -> list[tuple[int, int]]:
    """The rows either side of a change from departure to arrival or back, in a title or a column of words."""
    header, stages, stage = listing.header, [], _stage(" ".join(listing.header.asides))
    indices = [index for index in header.unmatched if _OF_CONDITIONS.search(plain_words(header.labels[index]))]
    for line in sorted([*weighed, *listing.remarks], key=lambda line: line.row):
        if line.values.get("mass"):
            stages += [(line.row, _stage(" ".join(line.cells[index].text for index in indices)) or stage)]
        else:
            stage = _stage(line.text) or stage
    staged = [(row, stage) for row, stage in stages if stage]
    return [(above, row) for (above, before), (row, stage) in pairwise(staged) if stage != before]


def _stage(text: str) -> str:
    found = {"departure", "arrival", "salida", "llegada"}.intersection(plain_words(text).split())
    return found.pop() if len(found) == 1 else ""
