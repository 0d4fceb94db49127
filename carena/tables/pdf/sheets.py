"""From a document's rows to sheets, one to a chapter: what a chapter states does not hold in the next."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from carena.tables import ceilings
from carena.tables.numbers import decimal_mark, value_of
from carena.tables.pdf.flow import Row
from carena.tables.sheet import Cell, Sheet
from hullgeom.messages import tr

_LARGER = 1.15  # Times the size of the running text, for a heading.
_BLANK_LINE = 1.9  # Ems between baselines.
# Far from any table, these are said of a loading condition or of a cargo, and not of the tables.
_OF_A_LOAD = re.compile(
    r"(?i)^(?!.*(?:assumed|supuest|\bkn\b)).*\b(?:kg|[vlt]cg)[ :=]+[-+]?\d"
    r"|^(?!.*(?:sea|salt|\bmar\b|salada|hydrostat|hidrost)).*(?:densi|gravity|/m[³3])"
)
# A sign, a datum or a unit holds in the chapters that follow too.
_CONVENTION = re.compile(r"(?i)^\D*(?:positiv|negativ|\+ve|\bfrom\b|\bdesde\b|\b(?:aft|fwd|forward) of|\bfeet\b)\D*$")
_OF_ONE_TABLE = re.compile(r"(?i)keel|nivel|aguas iguales|\b(?:free|fixed|libre|fijo)\b")
_CAPTION = re.compile(r"(?i)(?:table|tabla|cuadro) \d[\d.-]*(?:[:.] | [-\u2013\u2014] | (?-i:[A-Z]))")
_FOOTNOTE = re.compile(r"(?<=\d)[*⁰¹²³⁴⁵⁶⁷⁸⁹]+$")


@dataclass(slots=True, unsafe_hash=True, kw_only=True)
class PageCell(Cell):
    """Its `row` runs on from page to page, and skips one where the page leaves a gap."""

    page: int
    line: int

    @property
    def place(self) -> str:
        """Such as "page 12, line 4, column 2"."""
        return tr("page {}, line {}, column {}", self.page, self.line, self.column)


class _PageSheet(Sheet):
    def part_of(self, cell: Cell, text: str) -> Cell:
        part = super().part_of(cell, text)
        if not isinstance(cell, PageCell):
            return part
        return PageCell(text, cell.row, cell.column, None, part._value, page=cell.page, line=cell.line)


def sheets_of(runs: Sequence[Sequence[Row]]) -> list[Sheet]:
    """From each run of pages that follow one another. Text that is far from any table has a sheet of its own."""
    ceilings.check_cells(sum(len(row.texts) for rows in runs for row in rows))
    decimal = _decimal([row for rows in runs for row in rows])
    sheets, prose = [], []
    conventions: dict[str, None] = {}
    for rows in runs:
        chapters = list(_chapters(_with_captions_above(rows)))
        front: list[str] = []
        for chapter in chapters:
            pages = {row.line.page for row in chapter if row.in_table}
            near = [row for row in chapter if {row.line.page, row.line.page + 1} & pages]
            prose += [row for row in chapter if not {row.line.page, row.line.page + 1} & pages]
            if near:
                sheets.append(_sheet(near, decimal or _decimal(near), [*conventions, *front]))
                texts = [row.texts[0] for row in near if not row.in_table]
                conventions |= {
                    text: None for text in texts if _CONVENTION.search(text) and not _OF_ONE_TABLE.search(text)
                }
            elif chapter is chapters[0] and chapters[1:] and chapter[0].line.page == chapters[1][0].line.page:
                front = [row.texts[0] for row in chapter]  # The title of all that follows.
    prose = [row for row in prose if not _OF_A_LOAD.search(row.texts[0]) and any(map(str.isalpha, row.texts[0]))]
    return [*sheets, _sheet(prose, decimal, [])] if sheets else []


def _with_captions_above(rows: Sequence[Row]) -> list[Row]:
    """Where each "Table 3" follows a table, it is of that one, and must not give its trim to the next."""
    moved = list(rows)
    flowing = [at for at, row in enumerate(rows) if row.in_table or not row.line.is_running]
    tabular = [False, *(rows[at].in_table for at in flowing), False]
    captions = [place for place, at in enumerate(flowing) if _CAPTION.match(rows[at].texts[0])]
    if all(tabular[place] for place in captions) and not all(tabular[place + 2] for place in captions):
        for place in captions:
            first = max(before for before in range(place) if not tabular[before])
            moved.insert(flowing[first], moved.pop(flowing[place]))
    return moved


def _decimal(rows: Sequence[Row]) -> str | None:
    return decimal_mark({text for row in rows if row.in_table for text in row.texts}, " ")


def _chapters(rows: Sequence[Row]) -> Iterator[list[Row]]:
    """Chapters begin at the largest type that heads more than one, and at any that is larger."""
    sizes: Counter[float] = Counter()
    for row in rows:
        sizes[round(row.line.size, 1)] += sum(map(len, row.texts))
    usual = max(sizes, key=sizes.__getitem__, default=0.0)
    opening = {
        index: round(row.line.size, 1)
        for index, row in enumerate(rows)
        if not row.in_table and row.line.size > _LARGER * usual
        if not index or rows[index - 1].in_table or rows[index - 1].line.size < row.line.size - 0.1
    }
    least = max((size for size, count in Counter(opening.values()).items() if count > 1), default=float("inf"))
    starts = [0]
    for index in (index for index, size in opening.items() if size >= least):
        while index > starts[-1] and rows[index - 1].line.is_running and not rows[index - 1].in_table:
            index -= 1
        if index > starts[-1] and not _goes_on(rows[index:]):
            starts.append(index)
    return (list(rows[start:end]) for start, end in pairwise([*starts, len(rows)]) if end > start)


def _goes_on(rows: Sequence[Row]) -> bool:
    """Whether the next table has no header of its own."""
    first = next((row for row in rows if row.in_table), None)
    return first is not None and first.is_continued


def _sheet(rows: Sequence[Row], decimal: str | None, comments: list[str]) -> Sheet:
    width = max((len(row.texts) for row in rows), default=0)
    ceilings.check_cells(width * len(rows))
    built, number = [], 0
    for before, row in zip([*rows[:1], *rows], rows, strict=False):
        line = row.line
        is_next = line.page == before.line.page and 0 <= line.y - before.line.y < _BLANK_LINE * line.size
        number += 1 if is_next or (row.in_table and before.in_table) else 2
        texts = [_FOOTNOTE.sub("", text) for text in row.texts] + [""] * (width - len(row.texts))
        built.append(
            tuple(
                PageCell(text, number, column, None, value_of(text, decimal), page=line.page, line=line.number)
                for column, text in enumerate(texts, 1)
            )
        )
    return _PageSheet(None, tuple(built), tuple(comments), decimal)
