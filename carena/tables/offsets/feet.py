"""Lengths as boatbuilders write them: 2-6-4+ in feet, inches and eighths, or 2'-6 1/2"."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import replace

from carena.tables.sheet import Cell, Sheet
from hullgeom.messages import tr

_MARKS = str.maketrans("\u2032\u2019\u2018\u2033\u201d\u201c\u2044", "'''" + '"""' + "/")
_DASH = re.compile("[−\u2010-\u2015]")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_FIGURE = r"(?:(?:\d{1,4}[ -])?\d{1,2}/[1-9]\d?|\d{1,4}(?:\.\d+)?|\.\d+)"
MARKED = rf"""(?:({_FIGURE}) ?'(?: ?-? ?({_FIGURE})(?: ?")?)?|({_FIGURE}) ?")"""
PARTED = r"(\d{1,3}) ?[-.,:/ ] ?(\d{1,2}) ?[-.,:/ ] ?(\d{1,2})(?: ?(\+|-|1/2))?"
_SIGNED = r"([-+]?) ?"
_MARKED, _PARTED = re.compile(_SIGNED + MARKED), re.compile(_SIGNED + PARTED)
_FEET_AND_INCHES = re.compile(_SIGNED + r"(\d{1,3})-(\d{1,2}(?: \d{1,2}/[1-9]\d?)?)")
_FRACTION = re.compile(r"(?:(\d{1,4})[ -])?(\d{1,2})/([1-9]\d?)")
_DATE = re.compile(r"(?:19|20)\d\d-\d\d-\d\d.*|\d\d?[-/.]\d\d?[-/.](?:19|20)\d\d")
_HALVES = {None: 0.0, "+": 0.5, "1/2": 0.5, "-": -0.5}
# Fewer cells than this in three parts are a date, or a slip for a decimal.
_LEAST_CELLS = 3


class Feet(Cell):
    """A cell that says itself that it is in feet and inches. Its number is in feet."""

    __slots__ = ()


def with_feet(sheet: Sheet) -> Sheet:
    """With a number in each cell that holds feet and inches, or a fraction."""
    plain = {cell.text: plainly(cell.text) for row in sheet.rows for cell in row if not cell.is_number}
    prose = " ".join([*plain, *sheet.comments]).lower()
    parts = 16 if re.search(r"inches\W+(?:(?:and|&) )?(?:sixteenths|16ths)", prose) else 8
    parted = sum(bool(_PARTED.fullmatch(plain[cell.text])) for row in sheet.rows for cell in row if not cell.is_number)
    bare = parted >= _LEAST_CELLS or bool(re.search(r"\b(?:feet|ft)\W+(?:and )?(?:inches|ins?)\b", prose))
    # Among eighths, 11-4 may as well be inches and eighths as feet and inches.
    unclear = _FEET_AND_INCHES if parted or "eighth" in prose else None
    feet = {
        text: feet_in(own, parts, bare=bare) for text, own in plain.items() if not (unclear and unclear.fullmatch(own))
    }
    fractions = {text: figure(own) for text, own in plain.items() if _FRACTION.fullmatch(own)}

    def read(cell: Cell) -> Cell:
        if (value := feet.get(cell.text)) is not None:
            return Feet(cell.text, cell.row, cell.column, cell.sheet, value)
        if cell.text in fractions:
            return Cell(cell.text, cell.row, cell.column, cell.sheet, fractions[cell.text])
        return cell

    return replace(sheet, rows=tuple(tuple(map(read, row)) for row in sheet.rows))


def plainly(text: str) -> str:
    """With typewriter marks for feet, inches, dashes and fractions."""
    text = _VULGAR.sub(lambda found: " " + unicodedata.normalize("NFKD", found[0]), text)
    text = _DASH.sub("-", text.translate(_MARKS)).replace("''", '"')
    return " ".join(re.sub(r'"+', '"', text).split())


def feet_in(text: str, parts: int = 8, *, bare: bool = True) -> float | None:
    """Of a plainly written length. Without `bare` it needs its marks. A last + or − is half of one of the `parts`."""
    if found := _MARKED.fullmatch(text):
        inches = 12 * figure(found[2] or "0") + figure(found[3] or found[4] or "0")
    elif bare and (found := _PARTED.fullmatch(text)) and int(found[3]) < 12 and int(found[4]) < parts:
        inches = 12 * int(found[2]) + int(found[3]) + (int(found[4]) + _HALVES[found[5]]) / parts
    elif bare and (found := _FEET_AND_INCHES.fullmatch(text)) and figure(found[3]) < 12:
        inches = 12 * int(found[2]) + figure(found[3])
    else:
        return None
    return (-inches if found[1] == "-" else inches) / 12


def figure(text: str) -> float:
    """Of 6.5, or of 6 1/2."""
    parts = _FRACTION.fullmatch(text)
    return int(parts[1] or 0) + int(parts[2]) / int(parts[3]) if parts else float(text)


def unit_of(cells: Iterable[Cell], headed: str | None) -> str | None:
    """The unit in these cells' heading, or else feet if they are written so."""
    numbers = [cell for cell in cells if cell.is_number]
    if headed or not any(isinstance(cell, Feet) for cell in numbers):
        return headed
    for cell in numbers:
        if not isinstance(cell, Feet) and cell.number():
            raise cell.error(tr("is a plain number among feet and inches; write it as they are, such as 2-6-0"))
    return "ft"


def check_written(cell: Cell) -> None:
    """Say why a cell that was meant as feet, inches and eighths is no number."""
    if _DATE.fullmatch(cell.text):
        raise cell.error(
            tr("is a date; a spreadsheet makes one of feet-inches-eighths, unless its cells are set to text")
        )
    if (found := _PARTED.fullmatch(plainly(cell.text))) and (int(found[3]) > 11 or int(found[4]) > 7):
        raise cell.error(tr("is not a number, nor feet-inches-eighths: inches run to 11, and eighths to 7"))
