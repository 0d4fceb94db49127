"""Lines of numbers in Fortran's free format, as panel codes read them."""

import math
import re
from typing import NamedTuple

from hullgeom.errors import InputError
from hullgeom.messages import tr

_NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?", re.IGNORECASE | re.ASCII)
_LOOKS_NUMERIC = re.compile(r"[-+.\d]|nan$|inf(inity)?$|\*+$", re.IGNORECASE)
_DECIMAL_POINT = re.compile(r"\d\.|\.\d")
_DECIMAL_COMMA = re.compile(r"\d,\d")
_LIST_COMMA = re.compile(r",[^\s;]*,|,(?!\d)")
_COMMENT = re.compile(r"[!#].*")
_SEPARATORS = str.maketrans(",;", "  ")


class Row(NamedTuple):
    """The numbers that a line starts with. Words after them are a comment."""

    line: int
    numbers: list[float]

    def error(self, cause: str) -> InputError:
        return InputError(tr("line {}: {}", self.line, cause))

    def whole(self, count: int, meaning: str) -> list[int]:
        """The first `count` numbers, which must be whole."""
        numbers = self.numbers[:count]
        if len(numbers) < count or not all(number.is_integer() and abs(number) < 2**53 for number in numbers):
            raise self.error(tr("expected {}", meaning))
        return [int(number) for number in numbers]


def read_rows(lines: list[str], first_line: int = 1) -> list[Row]:
    """One row for each line that is neither blank nor all comment."""
    lines = [_COMMENT.sub("", line) for line in lines]
    decimal_commas = _has_decimal_commas(lines)
    rows = []
    for number, line in enumerate(lines, first_line):
        if words := (line.replace(",", ".") if decimal_commas else line).translate(_SEPARATORS).split():
            rows.append(Row(number, _leading_numbers(words, number)))
    return rows


def _has_decimal_commas(lines: list[str]) -> bool:
    """Commas separate numbers, unless there is no decimal point and each word has at most one, between digits."""
    # The first lines are left out: they hold labels, and constants that exporters write as fixed text.
    body = "\n".join(lines[3:])
    return bool(_DECIMAL_COMMA.search(body)) and not (_DECIMAL_POINT.search(body) or _LIST_COMMA.search(body))


def _leading_numbers(words: list[str], line: int) -> list[float]:
    numbers = []
    for word in words:
        if _NUMBER.fullmatch(word) and math.isfinite(value := float(word.lower().replace("d", "e"))):
            numbers.append(value)
        elif _LOOKS_NUMERIC.match(word) and word.strip("-"):
            raise InputError(tr("line {}: {!r} is not a finite number", line, word[:30]))
        else:
            break
    return numbers
