"""Text whose cells are parted by a separator, or else by spaces."""

import csv
import re
from collections.abc import Iterator

from carena.tables import ceilings
from carena.tables.aligned import split_aligned
from carena.tables.headers import known_unit
from carena.tables.numbers import readings
from carena.tables.printout import has_ruled_columns, is_row_of_values, split_printout
from carena.tables.sheet import NUMBERED, Sheet, build_sheet, uncollected
from hullgeom.errors import InputError
from hullgeom.messages import tr

_SEPARATORS = "\t;|,"
_SPACES = " "
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*', re.IGNORECASE)
# Not "#," that heads a column of row numbers, nor a spreadsheet's "#N/A" or "#REF!".
_COMMENT = re.compile(r'\s*"?(?:#(?![,;|"]|N/[AD]|[A-Z/0]+[!?])|//|%(?![,;|\t"])|!)')
_SAMPLE_LINES = 200
_LONGEST_COMMENT = 1000  # Characters, of those that are looked into.


@uncollected()
def read_text(text: str, *, printout: bool = False) -> Sheet:
    """The one sheet of a text file. A `printout` may hold prose, and tables of several widths."""
    ceilings.check_cells(text.count("\n"))
    lines = written = dict(enumerate(text.split("\n"), 1))
    first = next((number for number, line in lines.items() if line.strip()), 1)
    if declared := _DECLARED.fullmatch(lines[first]):
        del lines[first]
    comments = {number: line.strip().lstrip('"#/%! \t') for number, line in lines.items() if _is_comment(line)}
    lines = {number: line for number, line in lines.items() if line.strip() and number not in comments}
    separator = declared[1] if declared else _find_separator(_telling(list(lines.values()), printout))
    if separator == _SPACES and not printout and not declared:  # Titles may outnumber the rows of a short list.
        numbered = [written[number] for number in comments if NUMBERED.match(written[number])]
        separator = _find_separator(_rows_of_values([*lines.values(), *numbered]))
    if heading := _commented_header(lines, comments, separator):
        lines = {heading: comments.pop(heading)} | lines

    if separator == _SPACES:
        ceilings.check_cells(sum(len(line.split()) for line in lines.values()))
        rows = split_printout(lines) if printout else split_aligned(lines)
    else:
        ceilings.check_cells(sum(line.count(separator) for line in lines.values()))
        rows = dict(_split(lines, separator))
    ceilings.check_cells(len(rows) * max(map(len, rows.values()), default=0))
    cells = {number: dict(enumerate(row, 1)) for number, row in rows.items()}
    commented = {number: _split_comment(written[number][:_LONGEST_COMMENT], separator) for number in comments}
    return build_sheet(None, cells, comments.values(), separator, commented)


def _is_comment(line: str) -> bool:
    """A row of units may start with %."""
    return bool(_COMMENT.match(line)) and not (len(words := line.split()) > 1 and all(map(_is_unit, words)))


def _is_unit(word: str) -> bool:
    return bool(known_unit(word)) or word.lower() in ("-", "m4", "tm", "t.m", "l")


def _split_comment(line: str, separator: str) -> list[str]:
    """As the row that it may be, with a name such as "#1 hatch". Its quotes need not pair up."""
    if separator == _SPACES:
        return re.split(r"\s{2,}|\t", line.strip()) if re.search(r"\S(\s{2,}|\t)\S", line) else line.split()
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    except (csv.Error, ValueError):
        return line.split(separator)


def _split(lines: dict[int, str], separator: str) -> Iterator[tuple[int, list[str]]]:
    if not any('"' in line for line in lines.values()):
        yield from ((number, line.split(separator)) for number, line in lines.items())
        return
    numbers = list(lines)
    start = 0
    try:
        reader = csv.reader((line + "\n" for line in lines.values()), delimiter=separator, skipinitialspace=True)
        for row in reader:
            # A quote that is never closed would swallow the rest of the table.
            if "\n" in "".join(row) and sum(lines[at].count('"') for at in numbers[start : reader.line_num]) % 2:
                raise InputError(tr("line {}: a quotation mark is never closed", numbers[start]))
            yield numbers[start], row
            start = reader.line_num
    except InputError:
        raise
    except (csv.Error, ValueError) as error:
        line = numbers[start] if numbers else 1
        raise InputError(tr("line {}: it cannot be split into cells: {}", line, error)) from None


def _telling(lines: list[str], printout: bool) -> list[str]:
    """The lines that show the separator. Prose has commas and semicolons of its own."""
    if not printout:
        return lines
    if not any("\t" in line for line in lines) and any(map(has_ruled_columns, lines)):
        return []
    return _rows_of_values(lines)


def _rows_of_values(lines: list[str]) -> list[str]:
    """Enough of them to show the separator; or else all the lines."""
    for some in lines[:: len(lines) // (10 * _SAMPLE_LINES) + 1], lines:
        if rows := [line for line in some if is_row_of_values(re.sub(r'[\t;|,"]', " ", line))]:
            return rows
    return lines


def _find_separator(lines: list[str]) -> str:
    """Of the marks that most lines have, the one that leaves the greatest share of numbers."""
    with_digits = [line[:10_000] for line in lines if re.search(r"\d", line)] or lines
    sample = with_digits[:: len(with_digits) // _SAMPLE_LINES + 1]
    unquoted = [re.sub(r'"[^"]*"', "", line).strip(" ") for line in sample]
    common = [mark for mark in _SEPARATORS if 2 * sum(mark in line for line in unquoted) >= max(len(sample), 1)]
    if "," in common and len(common) > 1:
        # Beside another separator, a comma between digits is a decimal or thousands mark.
        parting = sum(bool(re.search(r",(?!\d)", line)) for line in unquoted)
        common = common if 2 * parting >= len(sample) else common[:-1]
    elif common in ([], [","]):
        common.append(_SPACES)
    return max(common, key=lambda mark: _share_of_numbers(sample, mark))


def _share_of_numbers(lines: list[str], separator: str) -> float:
    cells = [cell.strip().strip('"') for line in lines for cell in line.split(separator)]
    filled = [cell for cell in cells if cell]
    return sum(" " not in cell and bool(readings(cell)) for cell in filled) / max(len(filled), 1)


def _commented_header(lines: dict[int, str], comments: dict[int, str], separator: str) -> int | None:
    """The line of a header written as a comment, as numpy and gnuplot have it: "# x z y"."""
    first = next(iter(lines), 0)
    above = max((number for number in comments if number < first), default=None)
    if above is None:
        return None
    names, values = (
        re.sub(r" +(?=[(\[])", "", line).split(None if separator == _SPACES else separator)
        for line in (comments[above], lines[first])
    )
    fits = len(names) == len(values) > 1 and not readings(names[0]) and any(map(readings, values))
    return above if fits and all(readings(value) or not value.strip("- ") for value in values) else None
