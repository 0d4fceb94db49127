"""From a column's cells to numbers, with the side that a letter gives them and the digits that were printed."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from carena.tables.booklet.phrases import ALONG, SIDES
from carena.tables.sheet import Cell, Sheet
from hullgeom.arrays import Floats
from hullgeom.messages import tr

# What Carena prints in place of a figure, and the other words of its exports.
_NO_FIGURE = {"sinks", "plunges", "capsizes", "not_converged"}
_FLAGS = {"ok", "true", "false", "yes", "no", "free", "fixed"}
_LETTERED = re.compile(
    r"(?:(?P<before>[A-Za-z]+) ?)?(?P<number>[-−+]?[\d.,' ]*\d) ?(?P<after>[A-Za-z]+)?\.?\*?(?: \(fixed\))?"
)
_MISTYPED = re.compile(r"[-+]?[\d.,' ]*\d[\d.,' ]*[^\d\s°º%]?[\d.,' ]*|[OolI][\d.,]+|#[A-Z/0]+[!?]|\d{4}-\d\d-\d\d.*")
_PLAIN_COLUMN = re.compile(r"(?:-?(?=[\d.]{1,9}+\n)\d++(?:\.\d++)?+\n)++", re.ASCII)
_NOISE = 2e-7  # Share of a value. A workbook may hold 2376.9 as 2376.89990234375, from single precision.
_MOST_TYPED_DIGITS = 9
_MOST_SLIPS = 0.05  # Share of a column. With more, it is doubtful that the column is what it seems.


class Figures(NamedTuple):
    """`directed` is true if letters gave the signs, which are then positive forward and to port."""

    values: Floats
    decimals: Floats
    directed: bool
    slips: list[Cell]


def is_figure(cell: Cell) -> bool:
    """A number, with or without a letter for its side, or what is evidently meant for one."""
    if cell.is_number or cell.is_percentage:
        return True
    found = _LETTERED.fullmatch(cell.text)
    return bool(found and _letter(found) in ("", *SIDES)) or bool(_MISTYPED.fullmatch(cell.text))


def is_filler(cell: Cell) -> bool:
    """What stands in a row of values, and is neither a number nor a label."""
    return cell.is_blank or cell.text.lower() in _NO_FIGURE | _FLAGS or is_side(cell)


def is_side(cell: Cell) -> bool:
    """Such as F, A or port."""
    return cell.text.lower().rstrip(".") in SIDES


def figures(sheet: Sheet, cells: Sequence[Cell], *, axis: str = "", sides: Sequence[Cell] = ()) -> Figures:
    """`axis` is "along" or "across" where a letter may give the side, in the cell itself or in `sides`.

    It is "share" where a percent sign may follow.
    """
    if not sides and (plain := _plain(cells)):
        return plain
    values, decimals = np.full(len(cells), np.nan), np.full(len(cells), np.nan)
    letters = [side.text.lower().rstrip(".") if is_side(side) else "" for side in sides] or [""] * len(cells)
    slips = []
    for index, cell in enumerate(cells):
        if cell.is_blank or cell.text.lower() in _NO_FIGURE:
            continue
        number = cell
        if not cell.is_number and (found := _LETTERED.fullmatch(cell.text)) and _letter(found) in ("", *SIDES):
            number, letters[index] = sheet.part_of(cell, found["number"]), _letter(found) or letters[index]
        elif not cell.is_number and axis == "share":
            number = sheet.part_of(cell, cell.text.rstrip("% "))
        if not number.is_number:
            slips.append(cell)
            continue
        value = number.number()
        if letter := letters[index]:
            if axis != ("along" if letter in ALONG else "across"):
                raise cell.error(tr("has the side {!r}, which this column cannot have", letter.upper()))
            if value < 0:
                raise cell.error(tr("has both a minus sign and a side"))
            value *= SIDES[letter]
        values[index], decimals[index] = value, _decimals(number.text, value)
    if len(slips) > _MOST_SLIPS * len(cells):
        raise slips[0].error(tr("is not a number"))
    if any(letters):
        for cell, letter, value in zip(cells, letters, values, strict=True):
            if not letter and abs(value) > 0:
                raise cell.error(tr("has no side, and the others in its column have"))
    return Figures(values, decimals, any(letters), slips)


def _plain(cells: Sequence[Cell]) -> Figures | None:
    """At once, for a column of nothing but short decimal numbers."""
    texts = [cell.text for cell in cells]
    if not _PLAIN_COLUMN.fullmatch("\n".join([*texts, ""])):
        return None
    values = [cell.number() for cell in cells]
    if values != list(map(float, texts)):
        return None  # The point marks thousands.
    return Figures(np.array(values), np.array([len(text.partition(".")[2]) for text in texts], dtype=float), False, [])


def steps_of(decimals: Floats) -> Floats:
    """Spreadsheets drop trailing zeros, so no value counts as coarser than is usual in its column."""
    known = decimals[np.isfinite(decimals)]
    return 10.0 ** -np.maximum(decimals, np.sort(known)[round(0.7 * (len(known) - 1))] if len(known) else 0)


def _letter(found: re.Match[str]) -> str:
    return ((found["before"] or "") + (found["after"] or "")).lower()


def _decimals(text: str, value: float) -> int:
    digits, tail = re.sub(r"\D", "", text), re.search(r"[.,](\d+)$", text)
    if tail and len(digits) <= _MOST_TYPED_DIGITS and abs(int(digits) - abs(value) * 10 ** len(tail[1])) < 0.5:
        return len(tail[1])
    return next((places for places in range(12) if abs(round(value, places) - value) <= _NOISE * abs(value)), 12)
