"""Cells and sheets."""

import gc
import math
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import chain, repeat

from carena.tables.numbers import decimal_mark, is_blank, is_simple, readings, value_of
from hullgeom.errors import InputError
from hullgeom.messages import tr

_SHOWN = 40
_FAILED_LOOK_UP = re.compile(r"#n/[ad]", re.IGNORECASE)
_DRESSED_NUMBER = re.compile(r"(#|fr\.? ?)?[-−+]?\d[\d.,]*( ?[-+] ?[\d.,]+| ?%)?", re.IGNORECASE)
NUMBERED = re.compile(r"# ?-?\d")  # As "#1 hatch" and "#12" are, which may be no comments.
UNCALCULATED = "#UNCALCULATED!"  # In place of a formula that has no value.
_ACCOUNTANTS_MINUS = re.compile(r"\(([\d.,]+)\)|([\d.,]+)-")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


class Percentage(float):
    """The figure that a workbook shows before a % sign: 95, where it holds 0.95."""


@dataclass(slots=True, unsafe_hash=True)  # Never changed; but a frozen one takes four times as long to make.
class Cell:
    """`row` and `column` count from 1, as in the file. `sheet` is None in a text file, where a row is a line."""

    text: str
    row: int
    column: int
    sheet: str | None
    _value: float | None

    @property
    def place(self) -> str:
        """Such as "line 4, column 2" or "cell B4 of sheet 'Hull'"."""
        if self.sheet is None:
            return tr("line {}, column {}", self.row, self.column)
        letters, rest = "", self.column
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return tr("cell {}{} of sheet {!r}", letters, self.row, self.sheet)

    @property
    def is_blank(self) -> bool:
        """Empty, a dash, NaN or the like."""
        return self._value is None and is_blank(self.text)

    @property
    def is_number(self) -> bool:
        """True also for a number whose decimal mark is in doubt."""
        return self._value is not None

    @property
    def is_figure(self) -> bool:
        """A number, a percentage or a frame."""
        return self.is_number or bool(_DRESSED_NUMBER.fullmatch(self.text))

    @property
    def is_percentage(self) -> bool:
        """It shows a % sign. In a workbook it is a number too, which is the figure shown: 95 for 95 %."""
        return self.text.endswith("%") and self.is_figure

    @property
    def is_failed_look_up(self) -> bool:
        """A spreadsheet's #N/A. It is blank, but was meant to have a value."""
        return bool(_FAILED_LOOK_UP.fullmatch(self.text))

    @property
    def values(self) -> tuple[float, ...]:
        """What it may be: no number, one, or two if its decimal mark is in doubt."""
        if self._value is None:
            return ()
        return tuple(readings(self.text).values()) if math.isnan(self._value) else (self._value,)

    @property
    def rounding(self) -> float:
        """Half a unit of a number's last digit."""
        decimals = re.search(r"[.,](\d+)\D*$", self.text)
        return 0.5 * 10.0 ** -len(decimals[1]) if decimals else 0.5

    def number(self) -> float:
        """The value; an `InputError` that names the cell if it has none, or if it could have two."""
        if self._value is None:
            if self.text == UNCALCULATED:
                raise self.error(
                    tr("is a formula with no value; recalculate the workbook in a spreadsheet, and save it")
                )
            if minus := _ACCOUNTANTS_MINUS.fullmatch(self.text):
                raise self.error(tr("is not a number; if it is negative, write -{}", minus[1] or minus[2]))
            raise self.error(tr("is not a number") if self.text else tr("needs a number"))
        if math.isnan(self._value):
            small, large = sorted(readings(self.text).values(), key=abs)
            doubt = tr("may be {:g} or {:g}, and the table does not settle it", small, large)
            remedy = tr("write it as {}0 if it is a decimal, or else remove the thousands marks", self.text)
            raise self.error(tr("{}; {}", doubt, remedy))
        return self._value

    def error(self, complaint: str) -> InputError:
        """An error that gives the place, the content and then the complaint."""
        shown = quoted(self.text, _SHOWN) if self.text else tr("the empty cell")
        return InputError(tr("{}: {} {}", self.place, shown, complaint))


Row = tuple[Cell, ...]


def text_of(row: Row) -> str:
    """A row as a line of text."""
    return " ".join(cell.text for cell in row if cell.text)


def quoted(text: str, longest: int) -> str:
    """The user's words, for a message."""
    return repr(text[:longest] + "…" * (len(text) > longest))


@dataclass
class Looks:
    """What a workbook shows of a sheet besides its values. Rows and columns are as in `Cell`.

    `struck` are the cells with a line through them. `words` are those that a cell's format shows with its number, as
    in 12 kg; any for a negative number follow a semicolon. `merged` has the last row of each cell that spans several.
    """

    hidden_rows: set[int] = field(default_factory=set)
    struck: set[tuple[int, int]] = field(default_factory=set)
    words: dict[tuple[int, int], str] = field(default_factory=dict)
    merged: dict[tuple[int, int], int] = field(default_factory=dict)


@dataclass(frozen=True)
class Sheet:
    """Rows of equal length, without the empty rows and columns. `comments` holds the comment lines' text.

    `left_out` has the cells of the comments, and of rows with nothing but failed look-ups; they vary in length.
    `placeholders` are the row and column of each 0 or blank that a program wrote for a formula that it did not
    calculate. `hidden` are the workbook's hidden sheets. `separator` is empty in a workbook.
    """

    name: str | None
    rows: tuple[Row, ...]
    comments: tuple[str, ...]
    decimal: str | None
    left_out: tuple[Row, ...] = ()
    placeholders: frozenset[tuple[int, int]] = frozenset()
    hidden: tuple["Sheet", ...] = ()  # Not translated: a type.
    separator: str = ""
    looks: Looks = field(default_factory=Looks, compare=False, repr=False)

    def part_of(self, cell: Cell, text: str) -> Cell:
        """Some of a cell's text as a cell in the same place, such as the number in "WL 0,5"."""
        # Labels are typed by hand, so "WL 1,500" may have a decimal comma in a table of decimal points.
        decimal = None if "," in text and self.decimal != "," else self.decimal
        return Cell(text, cell.row, cell.column, cell.sheet, value_of(text, decimal))


@contextmanager
def uncollected() -> Iterator[None]:
    """Python's search for cycles takes a third of the time of making cells, and they have none."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@uncollected()
def build_sheet(
    name: str | None,
    rows: Mapping[int, Mapping[int, str | float]],
    comments: Iterable[str],
    separator: str = "",
    commented: Mapping[int, Sequence[str]] | None = None,
) -> Sheet:
    """From values by row and column number. `commented` has each comment split into cells, by its row."""
    written = set(chain.from_iterable(values.values() for values in rows.values()))
    texts = {value for value in written if isinstance(value, str)}
    simple = list(filter(is_simple, texts))
    tidy = {text: _tidied(text) for text in texts.difference(simple)} | {"": ""}
    void = {value for value, text in tidy.items() if is_blank(text.strip("=:+_"))}
    filled = {row: values for row, values in rows.items() if not void.issuperset(values.values())}
    aside = {row: dict(enumerate(map(_tidied, parts), 1)) for row, parts in (commented or {}).items()}
    numbered = [text for parts in aside.values() if NUMBERED.match(parts.get(1, "")) for text in parts.values()]
    decimal = decimal_mark(chain(simple, tidy.values(), numbered), separator)
    for row in rows.keys() - filled.keys():
        blanks = {column: tidy[str(value)] for column, value in rows[row].items()}
        aside[row] = {column: text for column, text in blanks.items() if _FAILED_LOOK_UP.match(text)}
    left_out = tuple(
        tuple(Cell(text, row, column, name, value_of(text, decimal)) for column, text in aside[row].items())
        for row in sorted(aside)
        if aside[row]
    )

    # A long table repeats its values, so each is read once.
    stored = [value for value in written if not isinstance(value, str)]
    shown_as: dict[str | float, str] = {value: f"{value:.15g}" for value in stored}
    shown_as.update(chain(tidy.items(), zip(simple, simple, strict=True)))
    number_of: dict[str | float, float | None] = {value: float(value) for value in filter(math.isfinite, stored)}
    number_of.update((text, value_of(tidied, decimal)) for text, tidied in tidy.items())
    values = map(float, simple) if decimal == "." else map(value_of, simple, repeat(decimal))
    number_of.update(zip(simple, values, strict=True))
    columns = []
    for column in sorted(set(chain.from_iterable(filled.values()))):
        own = [line.get(column, "") for line in filled.values()]
        if any(shown := list(map(shown_as.__getitem__, own))):
            if Percentage in set(map(type, own)):
                shown = [text + "%" * isinstance(value, Percentage) for text, value in zip(shown, own, strict=True)]
            columns.append(map(Cell, shown, filled, repeat(column), repeat(name), map(number_of.get, own)))
    return Sheet(name, tuple(zip(*columns, strict=True)), tuple(comments), decimal, left_out, separator=separator)


def _tidied(text: str) -> str:
    text = " ".join(text.translate(_INVISIBLE).split())
    # The ways to make a spreadsheet keep a number as text.
    bare = text[2:-1] if text.startswith('="') and text.endswith('"') else text.removeprefix("'")
    return bare if bare != text and readings(bare) else text
