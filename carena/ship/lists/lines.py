"""From a list's cells to values in metres and tonnes, in the ship's axes."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from carena.ship.lists.formats import Axes, ListFormat
from carena.ship.lists.header import Column, Header
from carena.ship.lists.wording import units_for
from carena.tables.booklet.phrases import ALONG, SIDES, parse
from carena.tables.headers import plain_words
from carena.tables.sheet import NUMBERED, Cell, Row, Sheet
from hullgeom.errors import InputError
from hullgeom.messages import tr

_FLAGS = {"yes": True, "true": True, "si": True, "1": True, "no": False, "false": False, "0": False}
_SUFFIXED = re.compile(r"(?P<number>[-−+]?[\d.,' ]*\d) ?(?P<suffix>%|[^\W\d_][\w./·^ ]*)")
_PIECES = ("off", "x", "pc", "pcs", "no", "nos", "ea", "ud", "uds")
_CENTRELINE = ("cl", "c l", "centreline", "centerline", "crujia")
_NEEDED = ("name", "mass", "x", "y", "z")
_GREATEST_DENSITY = 20
_SHOWN_UNITS = dict.fromkeys(("mass", "name_or_mass"), tr("t, kg, lb or LT")) | {"length": tr("m, cm, mm, ft or in")}
_SHOWN_UNITS |= {"x": tr("m, cm, mm, ft, in or frame"), "volume": tr("m3, l or ft3"), "density": tr("t/m3 or kg/m3")}
_SHOWN_UNITS |= {"moment": tr("t·m, kg·m or LT·ft"), "angle": "deg", "share": "%"}
# What a column may hold under a heading that is not the list's own.
_HELD = (tr("quantity"), tr("volume"), tr("unit volume"), tr("density"), tr("inertia"), tr("free surface moment"))
_HELD_BY_KEY = {word.replace(" ", "_"): word for word in (*_HELD, tr("fill"), tr("sounding"), tr("ullage"))}


@dataclass
class Line:
    """A row's `values` by key. `idle` are the keys of those that were neither used nor found to agree with the rest.

    `spare` ones only say again what another says. `faults` are its errors, which count unless it turns out to be
    a total or a remark.
    """

    cells: Row
    values: dict[str, Any] = field(default_factory=dict)
    idle: set[str] = field(default_factory=set)
    spare: set[str] = field(default_factory=set)
    faults: list[InputError] = field(default_factory=list)

    @property
    def row(self) -> int:
        """As in the file."""
        return self.cells[0].row

    @property
    def text(self) -> str:
        """All that it holds."""
        return " ".join(cell.text for cell in self.cells if cell.text)


def side_of(text: str) -> tuple[str, int] | None:
    """The axis and direction of such as P, stbd or aft."""
    word = plain_words(text).removesuffix(" side")
    return ("x" if word in ALONG else "y", SIDES[word]) if word in SIDES else None


def unit_of(text: str, kind: str) -> str:
    """The spelling in `UNITS`; empty if it is no unit of that kind."""
    unit = "".join(parse(text, with_values=False).words)
    return unit if unit in units_for(kind) else ""


class LineReader:
    """`beside` has the index of the column that gives the sides or the units of another, by that one's key."""

    def __init__(self, sheet: Sheet, header: Header, form: ListFormat, axes: Axes, beside: dict[str, int]) -> None:
        self._sheet, self._header, self._form, self._axes, self._beside = sheet, header, form, axes, beside

    def read(self, row: Row) -> Line:
        """A column that only aids, or has another's name, never stops the reading: what it cannot give is idle."""
        line = Line(row)
        for key, column in self._header.columns.items():
            cell = row[column.index]
            if cell.is_blank:
                continue
            try:
                line.values[key] = self._value(cell, column, row[self._beside[key]].text if key in self._beside else "")
            except InputError as error:
                if column.is_own or key in _NEEDED or not self._header.is_own:
                    line.faults.append(error)
                else:
                    line.idle.add(key)
        for axis in "xy":
            self._turn_range(line.values, axis)
        return line

    def _turn_range(self, values: dict[str, Any], axis: str) -> None:
        """Where the sign is reversed, the least as printed is the greatest. "Aft" and "port" still mean those ends."""
        low, high = ends = f"{axis} min", f"{axis} max"  # Not translated: keys.
        columns = [self._header.columns[key] for key in ends if key in self._header.columns]
        if any(column.sign == -1 and plain_words(column.label).startswith(axis) for column in columns):
            taken = {key: values.pop(key) for key in ends if key in values}
            values |= {high if key == low else low: value for key, value in taken.items()}

    def _value(self, cell: Cell, column: Column, beside: str) -> Any:
        kind = column.kind
        if kind == "text" or (kind == "name_or_mass" and not column.unit):
            return cell.text
        if kind == "word":
            return plain_words(cell.text).replace(" ", "_")
        if kind == "flag":
            return _FLAGS.get(plain_words(cell.text), cell.text)
        if column.key == "y" and plain_words(cell.text) in _CENTRELINE:
            return 0.0
        suffixed = _SUFFIXED.fullmatch(cell.text) if cell.is_percentage or not cell.is_number else None
        if kind == "number" and cell.text.startswith("#"):
            return self._sheet.part_of(cell, cell.text[1:].strip()).number()
        if kind == "x" and not cell.is_number and not suffixed:
            return cell.text
        if column.unread and not (column.unit or column.sign or column.origin or cell.is_percentage):
            remedy = tr("use {}", _SHOWN_UNITS[kind]) if kind in _SHOWN_UNITS else tr("use none")
            raise column.heading.error(tr("has a unit that is not read here; {}", remedy))
        if column.is_in_frames:
            return f"#{cell.number():f}"
        number, size, side = cell, column.size, side_of(beside)
        if cell.is_percentage and (cell.is_number or kind in ("share", "count")):
            share = cell.number() if cell.is_number else _percentage(cell)
            return self._placed(share / 100 * (1.0 if kind == "share" else size), cell, column, side)
        if suffixed:
            suffix = suffixed["suffix"]
            unit, side = unit_of(suffix, kind), side_of(suffix) or side
            if unit or (side_of(suffix) and column.axis) or (kind == "count" and plain_words(suffix) in _PIECES):
                number, size = self._sheet.part_of(cell, suffixed["number"]), units_for(kind).get(unit, size)
        elif unit := unit_of(beside, kind):
            size = units_for(kind)[unit]
        return self._placed(number.number() * size, cell, column, side)

    def _placed(self, value: float, cell: Cell, column: Column, side: tuple[str, int] | None) -> float:
        is_likely = 0 < value <= _GREATEST_DENSITY if column.kind == "density" else value >= 0
        if not (is_likely or column.is_own or column.axis or column.kind == "mass"):
            raise cell.error(tr("is no likely {}", _HELD_BY_KEY.get(column.key, column.key)))
        if column.axis not in ("x", "y"):
            if side and column.axis:
                raise cell.error(tr("has a side, which this column cannot have"))
            return value
        usual = -1 if column.key in self._form.to_starboard else 1
        if side and side[0] != column.axis:
            raise cell.error(tr("has a side that this column cannot have"))
        if side and column.axis == "x" and not column.origin:
            raise cell.error(tr("has a side, but no datum; head its column as in 'LCG (m from midships)'"))
        if side and not cell.is_number and value < 0:
            raise cell.error(tr("has both a minus sign and a side"))
        directed = abs(value) * side[1] if side and value >= 0 else value * (column.sign or usual)
        return directed * usual + ((self._axes.origin(column.origin) or 0.0) if column.axis == "x" else 0.0) + 0.0


def _percentage(cell: Cell) -> float:
    try:
        return float(cell.text.removesuffix("%").replace(",", "."))
    except ValueError:
        raise cell.error(tr("is not a percentage")) from None


def numbered_rows(sheet: Sheet, header: Header) -> Iterator[Row]:
    """The comments that are rows, with a name such as "#1 hatch" or a frame such as "#12"."""
    top, places = header.headings[0].row, [cell.column for cell in header.headings]
    used = [column.heading.column for column in header.columns.values()]
    numeric = [one.heading.column for one in header.columns.values() if one.kind not in ("text", "word", "flag")]
    # Where the other rows start with a number, "#3" is one of them that was struck out.
    has_numbers_first = any(row[0].is_number for row in header.rows)
    fewest = min((_figures(row, numeric) for row in header.rows), default=len(numeric))
    for row in sheet.left_out:
        if row[0].row < top or row[0].column != 1 or not NUMBERED.match(row[0].text) or len(row) < 2:
            continue
        if sheet.separator == " " and len(row) != len(places):
            continue
        is_whole = len(row) >= max(used) and (_figures(row, numeric) or row[0].text[1] != " ")
        if (is_whole or _figures(row, numeric) >= max(fewest, 2)) and not (has_numbers_first and row[0].is_figure):
            if any(cell.text for cell in row if cell.column not in places):
                continue
            cells = {cell.column: cell for cell in row}
            yield tuple(cells.get(place) or Cell("", row[0].row, place, sheet.name, None) for place in places)


def _figures(row: Row, places: Sequence[int]) -> int:
    return sum(cell.is_figure for cell in row if cell.column in places)
