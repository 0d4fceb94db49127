"""From lines in their reading order to rows of text and rows of tables."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from statistics import median
from typing import NamedTuple

from carena.tables.numbers import readings
from carena.tables.pdf.columns import Span, cells_and_columns, is_unaligned, placed, spans_of
from carena.tables.pdf.headings import Heading, header_lines, headings
from carena.tables.pdf.lines import SECTION, Line, is_figure, is_label
from carena.tables.pdf.model import UNKNOWN, DoubtError, Text
from hullgeom.messages import tr

# In ems between baselines.
_NEAR = 4.0
_WRAPPED = 1.45
_PARTED = 1.3  # Times the pitch of the rows.
_LEAST_FIGURES = 4
_LONGEST_FIGURE = 16  # Characters.
_SLACK = 1.0  # Points.
_NUMERIC = re.compile(rf"[-−+{UNKNOWN}]?[.,]?\d")
_TANK_NUMBER = re.compile(r"[\d.]+ ?[A-Z]{0,4}|[A-Z]{1,2} ?\d+")
_CONTINUED = re.compile(r"[\s,(-]*\bcont(?:inued|inuation|inuaci[oó]n|in[uú]a|'?d)?\b[.)\s]*", re.IGNORECASE)


class Row(NamedTuple):
    """A line of text is one cell. A row `is_continued` if its header stands over an earlier run of rows."""

    line: Line
    texts: list[str]
    in_table: bool = False
    is_continued: bool = False


@dataclass
class _Table:
    titles: list[Line]
    names: list[list[str]]
    header: list[Line]
    columns: list[Span]
    body: list[Line]
    corner: str  # The name of its first row, if it is transposed.


class Flow:
    """`doubts` names each table that is left out. `drawn` are the pages where stray numbers may label a drawing."""

    def __init__(self, lines: Sequence[Line], drawn: Collection[int]) -> None:
        self.rows: list[Row] = []
        self.doubts: list[str] = []
        self._drawn = drawn
        self._table: _Table | None = None
        above: list[Line] = []
        index = 0
        while index < len(lines):
            if not lines[index].holds_values or _is_scale(lines, index):
                above.append(lines[index])
                index += 1
                continue
            is_under_scale = index > 0 and _is_scale(lines, index - 1)
            body, index = _body(lines, index)
            while above and not is_under_scale and _goes_with(above[-1], body[0], body[0]):
                body.insert(0, above.pop())
            for part in _turned_blocks(body):
                above = self._add(above, part)
        self._add_text(above)

    def _add(self, above: list[Line], body: list[Line]) -> list[Line]:
        """Gives back the text that is still to find its table."""
        before = self._table
        titles, header, opening = self._parted(above, body)
        is_repeat = before is not None and _repeats(titles + opening, before.titles)
        is_new = not is_repeat and not all(line.is_running for line in titles)
        try:
            named, values, columns = self._tabulated(header, body, is_new=is_new)
        except DoubtError as doubt:
            if self._is_stray(body, follows=is_repeat):
                return above + [line for line in body if any(map(is_label, line.cells))]
            self.doubts.append(tr("the table at {}: {}", body[0].place, doubt))
            self._add_text(titles + opening)
            self._table = None
            return []
        names = [texts for _, texts in named]
        self._add_text([] if is_repeat else titles)
        if not (before and is_repeat and names == before.names):
            self.rows += [Row(line, texts, True) for line, texts in named]
        self._add_text([] if is_repeat else opening)
        goes_on = not header and not is_label(body[0].cells[0])
        self.rows += [Row(line, texts, True, goes_on) for line, texts in zip(body, values, strict=True)]
        if before and goes_on:
            names, header = before.names, before.header
        corner = "" if header else before.corner if before and is_repeat and before.corner else body[0].cells[0].text
        self._table = _Table(
            before.titles if before and is_repeat else titles + opening, names, header, columns, body, corner
        )
        return []

    def _parted(self, above: list[Line], body: list[Line]) -> tuple[list[Line], list[Line], list[Line]]:
        """The titles, the header, and any statement such as "Trim = 1 m" between the header and the rows."""
        if self._table and _repeats(above, self._table.titles):
            return above, [], []
        for end in len(above), len(above) - 1:
            opening = above[end:]
            if header := header_lines(above[:end], body, opening):
                return above[: end - len(header)], header, opening
            if not above or len(above[-1].cells) > 3:
                break
        return above, [], []

    def _is_stray(self, body: list[Line], *, follows: bool) -> bool:
        """Whether numbers that fit no columns are too few for a table: a formula, or labels on a drawing."""
        if follows and len(body[0].figures) > 1 and body[0].page not in self._drawn:
            return False
        count = sum(len(line.figures) for line in body)
        return count < _LEAST_FIGURES or (len(body) < 3 and body[0].page in self._drawn)

    def _tabulated(
        self, header: list[Line], body: list[Line], *, is_new: bool
    ) -> tuple[list[Heading], list[list[str]], list[Span]]:
        """The header's texts and the body's, by column, and the columns."""
        for upper, lower in pairwise(body):
            if _ends_figures(lower, upper):
                raise DoubtError(
                    tr("line {} may hold the ends of figures that are too wide for their cells", lower.number)
                )
        over = header or (self._table.header if self._table and not is_label(body[0].cells[0]) else [])
        if is_unaligned(over, body):
            named = [(line, [word.text for word in line.words]) for line in header]
            return named, [[cell.text for cell in line.cells] for line in body], spans_of(body[-1].cells)
        cells, spans = cells_and_columns(body, over)
        named, columns = (
            headings(header, body, spans) if header else ([], self._columns_without_header(body, spans, is_new=is_new))
        )
        return named, [placed(line, row, columns) for line, row in zip(body, cells, strict=True)], columns

    def _add_text(self, lines: list[Line]) -> None:
        for is_numeric, run in groupby(lines, _is_numeric):
            if is_numeric and len(rows := list(run)) > 2:
                self.doubts.append(tr("the table at {}: most of its cells are not plain figures", rows[0].place))
        for line in lines:
            if line.page in self._drawn and not any(map(str.isalpha, line.text)):
                continue
            last = self.rows[-1] if self.rows else None
            if last and not last.in_table and _runs_on(last.line, line):
                self.rows[-1] = Row(line, [f"{last.texts[0]} {line.text}"])
            else:
                self.rows.append(Row(line, [_without_section(line)]))

    def _columns_without_header(self, body: list[Line], spans: list[Span], *, is_new: bool) -> list[Span]:
        """Those of the table before, which these rows must go on with, unless each row bears its own name."""
        before = self._table
        if len(body) > 1 and all(is_label(line.cells[0]) for line in body) and (is_new or not before):
            return spans
        if before and body[0].cells[0].text == before.corner:
            return spans
        if before is None or before.body[-1].page < body[0].page - 1:
            raise DoubtError(tr("it has no header"))
        if not is_new and _turns_back(before.body, body[0]):
            raise DoubtError(tr("it has no header, and its first column does not go on from the table before it"))
        places = [[at for at, column in enumerate(before.columns) if column.meets(span)] for span in spans]
        if all(len(its) == 1 for its in places) and len({its[0] for its in places}) == len(spans):
            own = {its[0]: span for its, span in zip(places, spans, strict=True)}
            is_full = len(spans) == len(before.columns)
            if is_full or (0 in own and all(_is_in_line(span, before.columns[at]) for at, span in own.items())):
                return [own.get(at, column) for at, column in enumerate(before.columns)]
        if len(spans) == len(before.columns) and not is_new and _is_turn_of_page(before.body[-1], body[0]):
            return spans
        raise DoubtError(tr("it has no header, and its columns are not those of the table before it"))


def _turns_back(rows: Sequence[Line], following: Line) -> bool:
    """Whether a first column that ran one way goes to a new value the other way, as a page of further columns does."""
    firsts = [max(readings(line.cells[0].text).values(), default=None) for line in (*rows, following)]
    *run, new = [one for one in firsts if one is not None] or [0.0]
    if None in firsts or len(run) < _LEAST_FIGURES or new in run or len({len(line.cells) for line in rows}) > 1:
        return False
    return (run == sorted(run) and new < run[-1]) or (run == sorted(run, reverse=True) and new > run[-1])


def _is_in_line(span: Span, column: Span) -> bool:
    return min(abs(span.left - column.left), abs(span.right - column.right), abs(span.middle - column.middle)) < _SLACK


def _is_turn_of_page(last: Line, first: Line) -> bool:
    return first.page > last.page or first.y < last.y


def _repeats(lines: Sequence[Line], titles: Sequence[Line]) -> bool:
    """Whether lines say only what the top of a table's page and the end of its titles said."""
    heads = {re.sub(r"\d", "", _bare(line)): _bare(line) for line in titles if line.is_running}.values()
    own, said = ([_bare(line) for line in its if _bare(line) not in ("", *heads)] for its in (lines, titles))
    return not own or own == said[-len(own) :]


def _bare(line: Line) -> str:
    """What a title says, whichever page it is on."""
    text = re.sub(r"(?i)\b(page|p[aá]gina)\W*\d+", r"\1", line.text)
    return _CONTINUED.sub(" ", text).strip().casefold()


def _is_numeric(line: Line) -> bool:
    """Whether it would be a row of figures but for their dress, as in "2.5 m" or feet and inches."""
    count = sum(bool(_NUMERIC.match(cell.text)) and len(cell.text) < _LONGEST_FIGURE for cell in line.cells)
    return count > 1 and 2 * count > len(line.cells)


def _without_section(line: Line) -> str:
    """A heading's number is no part of a tank's name. A tank's own number has no dot, and a trim has a unit."""
    number = SECTION.match(line.text)
    if not number or len(line.phrases[0]) > 1:
        return line.text
    name = line.text[number.end() :]
    # A name such as "3 P" would pass for a figure. Not translated: it is read as a title.
    return f"Tank: {name}" if line.is_heading and _TANK_NUMBER.fullmatch(name) else name


def _runs_on(before: Line, line: Line) -> bool:
    """Whether a sentence goes on in the next line."""
    is_close = before.page == line.page and 0 < line.y - before.y < 1.7 * line.size
    is_open = len(before.phrases[-1]) > 6 and before.text[-1] not in ".:" and abs(before.size - line.size) < 0.1
    return is_close and is_open and line.text[0].islower()


def _is_scale(lines: Sequence[Line], index: int) -> bool:
    """Whether a line of numbers heads the rows beneath it, as heels and trims do."""
    line = lines[index]
    row = next((one for one in lines[index + 1 : index + 5] if one.holds_values), None)
    if row is None or not is_figure(row.cells[0].text) or len(line.figures) < 2:
        return False
    if row.cells[0].right > line.figures[0].left:
        return False
    if is_figure(line.cells[0].text):
        follows = index > 0 and lines[index - 1].holds_values
        if follows or len(line.cells) >= len(row.cells):
            return False
    numbers = [max(readings(cell.text.rstrip("spSP")).values(), default=0.0) for cell in line.figures]
    return numbers in (sorted(set(numbers)), sorted(set(numbers), reverse=True)) or is_label(line.cells[0])


def _body(lines: Sequence[Line], start: int) -> tuple[list[Line], int]:
    """The rows that run on from a first one, and the index of the line after them."""
    body, index = [lines[start]], start + 1
    fullest = body[0]
    while index < len(lines):
        line, last = lines[index], lines[index - 1]
        if line.page != last.page or not 0 < line.y - last.y < _NEAR * last.size or line.is_running:
            break
        if line.holds_values and _is_scale(lines, index):
            break
        if line.holds_values or _goes_with(line, last, fullest) or _ends_figures(line, last):
            body.append(line)
            fullest = max(fullest, line, key=lambda one: len(one.figures))
        elif not _is_wrapped(line, lines[index + 1 : index + 2], body, fullest):
            break
        index += 1
    return _unwrapped(body, [line for line in lines[start:index] if line not in body]), index


def _turned_blocks(body: list[Line]) -> list[list[Line]]:
    """A transposed table comes in blocks, one under another, and each has columns of its own."""
    names = [line.cells[0].text for line in body]
    if len(set(names)) == len(names) or not all(is_label(line.cells[0]) for line in body):
        return [body]
    gaps = [lower.y - upper.y for upper, lower in pairwise(body)]
    starts = [at for at, gap in enumerate(gaps, 1) if gap > _PARTED * median(gaps)]
    if len({names[at] for at in starts}) != 1:
        return [body]
    return [body[start:end] for start, end in pairwise([0, *starts, len(body)])]


def _goes_with(line: Line, neighbour: Line, row: Line) -> bool:
    """Whether a line with few figures, or many words, is a row like another."""
    if line.page != neighbour.page or abs(line.y - neighbour.y) > _NEAR * line.size or line.is_running:
        return False
    columns = spans_of(row.figures)
    under = [cell for cell in line.cells if any(span.meets(cell) for span in columns)]
    if not line.figures or line.is_heading or not under or {"=", ":"} & set(line.text):
        return False
    is_alike = abs(line.size - row.size) < 0.1 and all(sum(span.meets(cell) for span in columns) < 2 for cell in under)
    words = [cell for cell in under if is_label(cell)]
    if line.y < neighbour.y:
        return is_alike and not words and len(under) > 1
    # A word such as "sinks" may stand for a figure, but a number and a name are a heading.
    return is_alike and is_figure(under[0].text) and (len(line.figures) > 1 or all(map(_is_in_place_of_figure, words)))


def _ends_figures(line: Line, row: Line) -> bool:
    """Whether each of its few cells would make one number with the longer figure above it, as "10475." and "7" do."""
    if line.words[0].pitch or len(line.cells) >= len(row.figures) or not 0 < line.y - row.y < _WRAPPED * line.size:
        return False
    return all(
        any(
            Span(*above[:2]).meets(cell) and len(cell.text) < len(above.text) and is_figure(above.text + cell.text)
            for above in row.figures
        )
        for cell in line.cells
    )


def _is_in_place_of_figure(cell: Text) -> bool:
    return cell.text.islower() or bool(_NUMERIC.match(cell.text))


def _is_wrapped(line: Line, following: Sequence[Line], body: list[Line], row: Line) -> bool:
    """Whether it is more of a name in the row above or beneath."""
    gaps = [line.y - body[-1].y, *(one.y - line.y for one in following if one.holds_values and one.y > line.y)]
    labels = spans_of(cell for one in (*body, *following) if one.holds_values for cell in one.cells if is_label(cell))
    is_clear = not any(span.meets(cell) for span in spans_of(row.figures) for cell in line.cells)
    is_under = all(any(span.meets(cell) for span in labels) for cell in line.cells)
    is_plain = not line.words[0].pitch and not {"=", ":"} & set(line.text)
    return is_clear and is_under and is_plain and min(gaps) < _WRAPPED * line.size


def _unwrapped(body: list[Line], wrapped: list[Line]) -> list[Line]:
    """Each of the `wrapped` lines joins the name in its nearest row."""
    for line in wrapped:
        at = min(range(len(body)), key=lambda at: abs(body[at].y - line.y))
        row = body[at]
        cells = list(row.cells)
        for part in line.cells:
            same = next((cell for cell in cells if is_label(cell) and Span(*cell[:2]).meets(part)), None)
            if same:
                upper, lower = sorted((same, part), key=lambda one: one.y)
                cells.remove(same)
                cells.append(upper.plus(lower)._replace(left=min(same.left, part.left), y=max(row.y, lower.y)))
            else:
                cells.append(part)
        body[at] = row.only(sorted(cells)) or row
    return body
