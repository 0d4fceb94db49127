"""The figures of a sheet that stand in no table. A table accounts for its own, column by column."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from carena.tables.booklet.blocks import Block
from carena.tables.booklet.figures import is_figure, is_filler
from carena.tables.booklet.titles import Statements, statements
from carena.tables.sheet import Cell, Row, Sheet, text_of
from hullgeom.messages import tr, tr_join

_MOST_NAMED = 5


class Strays(NamedTuple):
    """The first figure of each line. `rows` could be a table's; `particulars` have a label to each figure."""

    rows: list[Cell]
    particulars: list[Cell]


def strays_of(sheet: Sheet, blocks: Iterable[Block]) -> Strays:
    """Whatever `blocks` do not hold, commented lines included, unless it is a statement that was understood."""
    held: set[int] = set()
    for block in blocks:
        held |= block.lines
    strays = Strays([], [])
    for row in sorted(
        (row for row in (*sheet.rows, *sheet.left_out) if row[0].row not in held), key=lambda row: row[0].row
    ):
        figures = list(_figures(sheet, row))
        if not figures:
            continue
        labels = sum(not is_figure(cell) and not is_filler(cell) for cell in row)
        if len(figures) > max(labels, 1) and (len(figures) > 2 or statements([text_of(row)]) == Statements()):
            strays.rows.append(figures[0])
        elif statements([text_of(row)]) == Statements():
            strays.particulars.append(figures[0])
    return strays


def places_of(cells: Sequence[Cell]) -> str:
    """The first few, and how many more there are."""
    more = len(cells) - _MOST_NAMED
    return tr_join((cell.place for cell in cells[:_MOST_NAMED]), "; ") + tr("; and {} more", more) * (more > 0)


def _figures(sheet: Sheet, row: Row) -> Iterator[Cell]:
    """A line of a printout that was not split is one cell, and a comment's mark clings to its first figure."""
    for cell in row:
        if is_figure(cell):
            yield cell
        elif (parts := [sheet.part_of(cell, word) for word in cell.text.lstrip("#%!/ ").split()]) and (
            2 * sum(part.is_number for part in parts) > len(parts)
        ):
            yield from (part for part in parts if part.is_number)
