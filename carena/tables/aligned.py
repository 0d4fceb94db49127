"""Text whose cells are parted by spaces. Only the columns' alignment can show where a cell is empty."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from typing import NamedTuple

from carena.tables.numbers import is_blank, readings
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_count

_PHRASE = re.compile(r'"[^"]*"|[^ ]+(?: [^ "][^ ]*)*')
# A word, with the unit or the "= value" that follows it.
_WORD = re.compile(r'"[^"]*"|[(\[][^)\]]{0,20}[)\]](?= |$)|[^ ]+(?: = [^ ]+| [(\[][^)\]]{0,20}[)\]])*')
# A non-breaking space, other than a thousands mark.
_HARD_SPACE = re.compile(r"(?<!\d)[\xa0\u202f]|[\xa0\u202f](?!\d{3}(?!\d))")

# A minus sign that fills its field leaves no space before it: 5.00-12.00.
RUN_TOGETHER = re.compile(r"(?<!\S)-?\d+[.,]\d+(?:-\d+[.,]\d+)+(?!\S)")
_PLAIN_NUMBER = re.compile(r"-?\d{1,20}+(?:\.\d{1,20}+)?+", re.ASCII)
PLAIN_NUMBERS = re.compile(rf" *+{_PLAIN_NUMBER.pattern}(?: ++{_PLAIN_NUMBER.pattern})++ *", re.ASCII)
_SIGNED = re.compile(r"-?[^-]+")
_SHAPE = str.maketrans("0123456789-", "9" * 11)


class _Token(NamedTuple):
    start: int
    end: int
    text: str

    @property
    def is_value(self) -> bool:
        return bool(_PLAIN_NUMBER.fullmatch(self.text) or readings(self.text)) or is_blank(self.text)


def split_aligned(lines: dict[int, str], *, among_prose: bool = False) -> dict[int, list[str]]:
    """Each line's cells, by line number. `among_prose`, words that cannot be given their columns stay in one cell."""
    # Lines of plain numbers that are spaced alike are split alike, so one stands for all.
    models: dict[str, int] = {}
    twins = {
        number: model
        for number, line in lines.items()
        if PLAIN_NUMBERS.fullmatch(line) and (model := models.setdefault(line.translate(_SHAPE), number)) != number
    }
    cells = _split({number: line for number, line in lines.items() if number not in twins}, among_prose)
    for number, model in twins.items():
        words = lines[number].split()
        if len(words) < len(cells[model]):
            rest = iter(words)
            words = [" ".join(next(rest) for _ in cell.split()) for cell in cells[model]]
        cells[number] = words
    return {number: cells[number] for number in lines if number in cells}


def count_cells(line: str) -> int:
    """As its own spaces part it."""
    return len(_tokens(line))


def _split(lines: dict[int, str], among_prose: bool) -> dict[int, list[str]]:
    rows = {
        number: _tokens(_HARD_SPACE.sub(" ", line).expandtabs())
        for number, line in lines.items()
        if line.strip("-=_+| ")
    }
    data = {number: row for number, row in rows.items() if 2 * sum(token.is_value for token in row) > len(row) > 1}
    data = data or rows
    if not data:
        return {}
    width = max(map(len, data.values()))
    first = next(iter(data))
    prose = {}
    for number in rows.keys() - data.keys() if among_prose else ():
        if len(rows[number]) < width == len(words := _words(lines[number])):
            rows[number] = words
        elif len(rows[number]) != width:
            prose[number] = [lines[number]]
    heading = next((row for number, row in reversed(rows.items()) if number < first and len(row) > width), [])
    for guides in ([heading, *data.values()], list(data.values())):
        spans = _spans(token for row in guides for token in row)
        apart = all(len({_column(token, spans) for token in row}) == len(row) for row in guides)
        if apart and len(spans) == max(map(len, guides)):
            unspaced = {number: row for number, row in prose.items() if "  " not in row[0] and " " in row[0].strip()}
            fitting = {number for number in unspaced if len(rows[number]) == len(spans)}
            placed = {number: _placed(row, spans) for number, row in rows.items()}
            return placed | {number: row for number, row in unspaced.items() if number not in fitting}

    cells = {number: [token.text for token in row] for number, row in rows.items()}
    for number, row in data.items():
        if number == first and len(row) == width - 1:
            cells[number].insert(0, "")  # A header with nothing over the first column.
        elif len(row) < width and number != first:
            count = tr_count("{} cell", "{} cells", len(row))
            cause = tr("line {} has {} where others have {}", number, count, width)
            raise InputError(
                tr("{}, and the columns do not line up to show which are empty; write - in each empty cell", cause)
            )
    return cells | prose


def _words(line: str, start: int = 0, end: int | None = None) -> list[_Token]:
    words = []
    for word in _WORD.finditer(line, start, len(line) if end is None else end):
        if RUN_TOGETHER.fullmatch(word[0]):
            words += [_Token(*part.span(), part[0]) for part in _SIGNED.finditer(line, *word.span())]
        else:
            words.append(_Token(*word.span(), word[0].strip('"')))
    return words


def _tokens(line: str) -> list[_Token]:
    """Two spaces always part cells. One does so between numbers, and where a line has no wider gap."""
    phrases = list(_PHRASE.finditer(line))
    found = []
    for phrase in phrases:
        words = _words(line, *phrase.span())
        values = [word.is_value for word in words]
        if len(phrases) > 1 and sum(values) <= 1:
            found.append(_Token(*phrase.span(), phrase[0].strip('"')))
            continue
        labels = [index for index in range(len(words) - 1) if values[index : index + 2] == [False, True]]
        if len(labels) > 1 and len(labels) == sum(values):
            for index in reversed(labels):  # WL 1 WL 2
                start, end = words[index].start, words[index + 1].end
                words[index : index + 2] = [_Token(start, end, line[start:end])]
        found += words
    return found


def _spans(tokens: Iterable[_Token]) -> list[tuple[int, int]]:
    """The stretches of the line that tokens cover."""
    spans: list[tuple[int, int]] = []
    for start, end in sorted({token[:2] for token in tokens}):
        if spans and start < spans[-1][1]:
            spans[-1] = spans[-1][0], max(end, spans[-1][1])
        else:
            spans.append((start, end))
    return spans


def _column(token: _Token, spans: list[tuple[int, int]]) -> int:
    middle = (token.start + token.end) / 2
    after = bisect_right(spans, middle, key=lambda span: span[0])
    near = range(max(after - 1, 0), min(after + 1, len(spans)))
    return min(near, key=lambda column: max(spans[column][0] - middle, middle - spans[column][1]))


def _placed(row: list[_Token], spans: list[tuple[int, int]]) -> list[str]:
    if len(row) == len(spans):
        return [token.text for token in row]
    cells = [""] * len(spans)
    for token in row:
        cells[_column(token, spans)] += " " + token.text
    return cells
