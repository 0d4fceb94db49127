"""What each column of a block is, if the block is a table of a given kind."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import pairwise

from carena.tables.booklet.blocks import Block, is_unit
from carena.tables.booklet.figures import is_figure, is_side
from carena.tables.booklet.mapping import ColumnMap, mapped_term
from carena.tables.booklet.phrases import Phrase, Trim, parse
from carena.tables.booklet.units import LENGTH
from carena.tables.booklet.vocabulary import IGNORE, Term, doubt_about, is_another_matter, look_up, units_of
from carena.tables.sheet import Cell, Sheet
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import Kind

AXES = ("draft", "keel_draft", "lcf_draft", "displacement", "sounding", "ullage", "heel", "trim")
_WITH_UNIT = re.compile(r"([-+]?[\d.,]+) ?([a-z]+[23]?)")


@dataclass
class Column:
    """A column with no `term` is ignored. `at` places all its cells, as a heading "30°" or "trim -1 m" does."""

    heading: str
    top: Cell
    cells: list[Cell]
    term: Term | None = None
    phrase: Phrase = field(default_factory=lambda: Phrase(()))
    at: dict[str, float] = field(default_factory=dict)
    at_unit: str = ""  # That of a draught, displacement or sounding in `at`.
    trim: Trim | None = None
    sides: list[Cell] = field(default_factory=list)
    remark: str = ""
    waived: bool = False  # Nothing is lost by ignoring it.
    slips: list[Cell] = field(default_factory=list)  # Stray cells that hold no number.
    is_lettered: bool = False  # Letters such as F and A give its signs.

    @property
    def key(self) -> str:
        """Empty if it is ignored."""
        return self.term.key if self.term else ""


def read_columns(block: Block, kind: Kind, mapping: ColumnMap) -> list[Column]:
    """Every column that holds anything. Those that are headed by a heel or a trim alone are still to be named."""
    stacks = [[row[index] for row in block.header] for index in range(len(block.rows[0]))]
    headings = [_joined(stack[block.main :]) or _joined(stack) for stack in stacks]
    cells = list(zip(*block.rows, strict=True))
    units_above = block.main > 0 and all(is_unit(cell.text) or cell.is_blank for cell in block.header[block.main - 1])
    columns, spanning = [], _spanning_trims([stack[: block.main] for stack in stacks])
    for index, (stack, heading) in enumerate(zip(stacks, headings, strict=True)):
        column = Column(heading, stack[block.main], list(cells[index]))
        if not heading and all(cell.is_blank for cell in column.cells):
            continue
        _name(column, stack, block.main, kind, mapping.entry_for(heading, headings))
        column.trim = next(iter(column.phrase.trims), spanning[index])
        if column.term and not column.term.unit and units_above:
            unit = "".join(parse(stack[block.main - 1].text).words)
            column.term = Term(column.key, unit if unit in units_of(kind, column.key) else "")
        if column.phrase.heel is not None:
            column.at["heel"] = column.phrase.heel
        columns.append(column)
    _attach_sides(columns)
    for column in columns:
        _take_unit_from_cells(block.sheet, kind, column)
    return columns


def _spanning_trims(stacks: list[list[Cell]]) -> list[Trim | None]:
    """A trim over a column holds until the next. The last spans no more columns than the widest of the others."""
    over = [[trim for cell in stack for trim in parse(cell.text).trims] for stack in stacks]
    starts = [index for index, trims in enumerate(over) if len(trims) == 1]
    widest = max((after - before for before, after in pairwise(starts)), default=len(stacks))
    spanning: list[Trim | None] = [None] * len(stacks)
    for start in starts:
        for index in range(start, min(start + widest, len(stacks))):
            spanning[index] = over[start][0]
    return spanning


def _joined(cells: list[Cell]) -> str:
    """A unit that is both in the heading and beneath it counts once: m over m is not mm."""
    text = ""
    for cell in cells:
        words = parse(cell.text, with_values=False).words
        again = bool(words) and parse(text, with_values=False).words[1:][-len(words) :] == words
        if not cell.is_blank and not (again and not is_figure(cell)):
            text = f"{text} {cell.text}".strip()
    return text


@lru_cache(maxsize=4096)
def read_heading(kind: Kind, text: str) -> tuple[Term, Phrase] | None:
    """None if it names nothing in that kind of table."""
    for phrase in parse(text, with_values=False), parse(text):
        latin = tuple(word for word in phrase.words if word.isascii())
        # A heading in two languages, as "Осадка/Draft".
        for words in (phrase.words, latin) if re.search(r"[^\x00-\u0400]{3} ?/ ?[A-Za-z]", text) else (phrase.words,):
            if term := look_up(kind, words):
                return term, phrase
    return None


def _name(column: Column, stack: list[Cell], main: int, kind: Kind, entry: tuple[str, str] | None) -> None:
    if entry:
        column.waived = entry[0].lower() == IGNORE
        found = None if column.waived else mapped_term(kind, column.heading, *entry)
        column.remark = tr("as mapped") if found or column.waived else tr("such a table has no {}", entry[0])
    else:
        # What stands above the names may be part of them, or a title that spans columns.
        start, found = next(
            ((at, it) for at in range(main + 1) if (it := read_heading(kind, _joined(stack[at:])))), (0, None)
        )
        if found and (above := _joined(stack[:start])):
            over = parse(above)
            signs = {key: getattr(found[1], key) or getattr(over, key) for key in ("along", "across", "origin")}
            found, column.remark = (found[0], replace(found[1], **signs)), tr("under {!r}", above)
        elif found:
            column.heading = _joined(stack)
    if found:
        column.term, column.phrase = found
    elif not entry:
        column.phrase = parse(column.heading)
        column.waived = is_another_matter(column.phrase.words)
        placed = column.phrase.heel is not None or column.phrase.trims
        column.remark = "" if placed and unit_of(column) in LENGTH else doubt_about(column.phrase.words)


def _take_unit_from_cells(sheet: Sheet, kind: Kind, column: Column) -> None:
    """If each has it, as in "8.20 m", and the heading has no other."""
    if not column.term or column.cells[0].is_number:
        return
    found = [_WITH_UNIT.fullmatch(cell.text) for cell in column.cells]
    units = {match and match[2] for match in found}
    if len(units) == 1 and (unit := units.pop()) in units_of(kind, column.key) and column.term.unit in ("", unit):
        column.term = Term(column.key, unit)
        column.cells = [sheet.part_of(cell, one[1]) for cell, one in zip(column.cells, found, strict=True) if one]


def _attach_sides(columns: list[Column]) -> None:
    """A column of F and A gives the sign of its neighbour: the one before it, unless that has no direction."""
    for index, column in enumerate(columns):
        if (
            column.key == "room"
            or not all(is_side(cell) or cell.is_blank for cell in column.cells)
            or all(cell.is_blank for cell in column.cells)
        ):
            continue
        column.term, column.waived = None, True
        near = [*columns[max(index - 1, 0) : index], *columns[index + 1 : index + 2]]
        directed = [one for one in near if one.key in ("lcb", "lcf", "lcg", "trim", "tcb", "tcg") and not one.sides]
        if directed and (directed[0] is near[0] or near[0].term):
            directed[0].sides, column.remark = column.cells, tr("the side of {!r}", directed[0].heading)


def unit_of(column: Column) -> str:
    """The words of its heading, other than a heel or a trim."""
    return "".join(
        parse(column.heading.removeprefix(column.top.text) if column.top.is_number else column.heading).words
    )


def resembled(kind: Kind, column: Column) -> str:
    """The key whose name starts a heading that is not understood as a whole, as in "LCB from frame 12"."""
    words = column.phrase.words
    terms = (look_up(kind, words[:end]) for end in range(len(words) - 1, 0, -1) if len("".join(words[:end])) > 1)
    return next((term.key for term in terms if term), "")
