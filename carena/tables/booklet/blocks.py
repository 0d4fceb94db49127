"""Finding the blocks of numbers in a sheet, each with its header and the text above it."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby, pairwise, takewhile

from carena.tables.booklet.figures import is_figure, is_filler
from carena.tables.booklet.mapping import ColumnMap
from carena.tables.booklet.phrases import parse
from carena.tables.booklet.titles import Statements, statements
from carena.tables.booklet.units import UNITS
from carena.tables.booklet.vocabulary import TERMS, look_up
from carena.tables.sheet import Cell, Row, Sheet, text_of

MOST_HEADER_ROWS = 4
_AXES = {"draft", "keel_draft", "lcf_draft", "displacement", "heel", "trim", "sounding", "ullage"}
_UNIT_SPELLINGS = {spelling for units in UNITS.values() for spelling in units}


@dataclass
class Block:
    """`header[main]` is the row with the names; those above it may span columns, and those beneath hold units.

    `footers` are the lines of text that belong beneath it. `lines` are the numbers of the rows that its columns cover.
    """

    sheet: Sheet
    captions: list[str]
    header: list[Row]
    main: int
    rows: list[Row]
    footers: list[str] = field(default_factory=list)
    lines: set[int] = field(default_factory=set)

    @property
    def labels(self) -> list[list[str]]:
        """The texts of the header, from its row of names down."""
        return [[cell.text for cell in row] for row in self.header[self.main :]]


@lru_cache(maxsize=4096)
def keys_named(text: str) -> set[str]:
    """What a label may be in any kind of table. A corner cell such as "Draught/Heel" has two."""
    parts = [text, *text.replace("\\", "/").split("/")] if "/" in text or "\\" in text else [text]
    for part in parts[:1], parts[1:]:
        phrases = [parse(one, with_values=valued) for one in part for valued in (False, True)]
        if keys := {term.key for phrase in phrases for kind in TERMS if (term := look_up(kind, phrase.words))}:
            return keys
    return set()


def find_blocks(sheet: Sheet, mapping: ColumnMap) -> list[Block]:
    """Transposed blocks are turned."""
    blocks: list[Block] = []
    above: list[Row] = []
    for sort, rows in _runs(sheet, mapping):
        if sort == "text":
            above += rows
            continue
        if blocks:
            blocks[-1].footers, above = _footers(blocks[-1], above)
        block = _turned(sheet, above, rows) if sort == "turned" else _headed(sheet, above, rows, mapping)
        if blocks and not block.header and sort != "turned":
            block.header, block.main = blocks[-1].header, blocks[-1].main
        block.lines = {row[0].row for row in (rows if sort == "turned" else (*block.header[block.main :], *rows))}
        blocks.append(block)
        above = []
    if blocks:
        blocks[-1].footers = [text_of(row) for row in above]
    return blocks


def _footers(block: Block, beneath: list[Row]) -> tuple[list[str], list[Row]]:
    """Text that touches a table, and has an empty line after it, is no title of the next one."""
    end = max(cell.row for cell in block.rows[-1])
    count = sum(row[0].row == end + place for place, row in enumerate(beneath, 1))
    has_own_title = count < len(beneath) and any(not text_of(row[1:]) for row in beneath[count:])
    if not has_own_title or any(text_of(row[1:]) or parse(text_of(row)).trims for row in beneath[:count]):
        return [], beneath
    return [text_of(row) for row in beneath[:count]], beneath[count:]


def _runs(sheet: Sheet, mapping: ColumnMap) -> list[tuple[str, list[Row]]]:
    """Runs of "text", of "values", and of "turned" rows, each of which is a labelled quantity."""
    sorted_rows = list(_turned_rows(sheet, mapping))
    rows, sorts = [row for _, row in sorted_rows], [sort for sort, _ in sorted_rows]
    by_room = False
    for index, row in enumerate(rows):
        if not sorts[index]:
            after_values = index > 0 and sorts[index - 1] == "values"
            following = rows[min(index + 1, len(rows) - 1)]
            sorts[index] = (
                "values"
                if _holds_values(row, following, mapping, after_values=after_values, by_room=by_room)
                else "text"
            )
        if sorts[index] == "text" and row[0].text:
            by_room = "room" in keys_named(row[0].text) and not row[0].text.endswith(":") and bool(text_of(row[1:]))
    pairs = groupby(zip(sorts, rows, strict=True), lambda pair: pair[0])
    runs = [(sort, [row for _, row in group]) for sort, group in pairs]
    return [(sort, part) for sort, run in runs for part in (_stacked_blocks(run) if sort == "turned" else [run])]


def _stacked_blocks(rows: list[Row]) -> list[list[Row]]:
    """A transposed table that is too wide for the page goes on beneath, and starts again from its first row."""
    starts = [index for index, row in enumerate(rows) if _label(row) == _label(rows[0])]
    blocks = [rows[start:end] for start, end in pairwise([*starts, len(rows)])]
    return blocks if min(map(len, blocks)) > 1 else [rows]


def _turned_rows(sheet: Sheet, mapping: ColumnMap) -> Iterator[tuple[str, Row]]:
    """Each row, marked "turned" if it is one. A lone word among such rows is a label's wrapped end, or a subtitle."""
    labelled = list(map(_is_labelled, sheet.rows))
    within, labels = list(labelled), set()
    for index, row in enumerate(sheet.rows):
        if labelled[index]:
            labels.add(_label(row))
        elif index and labelled[index - 1] and _is_label(row[0]) and not text_of(row[1:]) and not _is_statement(row):
            goes_on = any(labelled[index + 1 : index + 2]) and _label(sheet.rows[index + 1]) not in labels
            within[index] = is_unit(row[0].text) or (
                goes_on and not keys_named(_label(sheet.rows[index + 1])) & {"draft"}
            )
        if not within[index]:
            labels.clear()
    for is_within, group in groupby(zip(within, labelled, sheet.rows, strict=True), lambda marked: marked[0]):
        members = [(is_labelled, row) for _, is_labelled, row in group]
        rows, subtitles = _unwrapped(members) if is_within else ([], [])
        named = [_label(row) for row in rows if _is_name(_label(row), mapping)]
        placed = any(keys_named(label) & _AXES or mapping.knows(label) for label in named)
        if placed and len(set(named)) > 1 and 3 * len(named) > len(rows):
            yield from (*(("text", row) for row in subtitles), *(("turned", row) for row in rows))
        else:
            yield from (("", row) for _, row in members)


def _unwrapped(members: list[tuple[bool, Row]]) -> tuple[list[Row], list[Row]]:
    """The labelled rows, with the units that stand beneath their labels; and the other rows."""
    rows: list[Row] = []
    others = []
    for is_labelled, row in members:
        if is_labelled:
            rows.append(row)
        elif is_unit(row[0].text):
            rows[-1] = replace(rows[-1][0], text=f"{rows[-1][0].text} {row[0].text}"), *rows[-1][1:]
        else:
            others.append(row)
    return rows, others


def is_unit(text: str) -> bool:
    """Of any measure."""
    return "".join(parse(text).words) in _UNIT_SPELLINGS


def _is_label(cell: Cell) -> bool:
    return not is_figure(cell) and not is_filler(cell)


def _label(row: Row) -> str:
    return text_of(tuple(takewhile(lambda cell: not is_figure(cell), row)))


def _is_labelled(row: Row) -> bool:
    if row[0].is_number:
        return False
    values = row[len(list(takewhile(lambda cell: not is_figure(cell), row))) :]
    labels = row[: len(row) - len(values)]
    return any(map(_is_label, labels)) and sum(map(is_figure, values)) > max(1, 2 * sum(map(_is_label, values)))


def _is_name(text: str, mapping: ColumnMap) -> bool:
    phrase = parse(text)
    valued = not phrase.words and (phrase.heel is not None or bool(phrase.trims))
    return bool(text) and (valued or bool(keys_named(text)) or mapping.knows(text))


def _holds_values(row: Row, following: Row, mapping: ColumnMap, *, after_values: bool, by_room: bool) -> bool:
    if row[0].is_number and all(cell.is_number or not cell.text for cell in row):
        return True
    filled = [cell for cell in row if cell.text]
    numbers, labels = sum(map(is_figure, filled)), [cell for cell in filled if _is_label(cell)]
    if by_room and len(filled) > 1 and row[0].text and "room" not in keys_named(row[0].text):
        return numbers > 0 or any(cell.is_blank for cell in filled)
    if not numbers or any(keys_named(cell.text) & _AXES or mapping.knows(cell.text) for cell in labels):
        return False
    has_no_level = not row[0].text or row[0] in labels
    if not after_values and has_no_level and is_figure(following[0]) and _are_places(filled, labels):
        return False  # Heels or trims, with nothing but a unit over the first column.
    if not after_values and labels == [row[0]] and is_figure(following[0]) and numbers > 2 and _is_scale(filled):
        return False  # Likewise, with a name that is not known.
    if not after_values and labels == [row[0]] and is_unit(row[0].text):
        return False  # Likewise, beside the unit of the first column.
    if all(cell.text[-1] in "sp" for cell in filled if is_figure(cell)) and not is_figure(row[0]):
        return False  # Heels, as GHS has them: 10.00s.
    if _is_label(filled[0]):
        return numbers > len(labels)
    return numbers >= len(labels) or (after_values and len(filled) > 1)


def _are_places(cells: list[Cell], labels: list[Cell]) -> bool:
    """Whether a row holds only units and scales, such as one of trims and then one of heels."""
    numbers = [cell for cell in cells if cell.is_number]
    are_round = all(_is_scale([cell]) for cell in numbers)
    repeats = sum(before.values == after.values for before, after in pairwise(numbers))
    return all(is_unit(cell.text) for cell in labels) and are_round and repeats <= (len(numbers) > 4)


def _is_scale(cells: list[Cell]) -> bool:
    """Whether numbers are in order and round, as chosen ones are."""
    numbers = [cell.values[0] for cell in cells if cell.is_number]
    in_order = numbers in (sorted(set(numbers)), sorted(set(numbers), reverse=True))
    return in_order and all(abs(20 * number - round(20 * number)) < 1e-9 for number in numbers)


def _headed(sheet: Sheet, above: list[Row], rows: list[Row], mapping: ColumnMap) -> Block:
    near = [index for index, row in enumerate(above) if not _is_statement(row)][-MOST_HEADER_ROWS:]

    def weight(index: int) -> tuple[int, int]:
        filled = [cell for cell in above[index] if cell.text]
        if all(is_unit(cell.text) or cell.is_blank for cell in filled):
            return 0, 0
        if sum(cell.is_number for cell in filled) > 1 and all(one.is_number or is_unit(one.text) for one in filled):
            return len(above[index]), len(filled)
        return sum(is_figure(cell) or _is_name(cell.text, mapping) for cell in filled), len(filled)

    main = max(near, key=weight, default=None)
    if main is None or max(sum(bool(cell.text) for cell in above[index]) for index in near if index >= main) < 2:
        return Block(sheet, [text_of(row) for row in above], _listed(sheet, above[-1:], rows[0]), 0, rows)
    header = [index for index in near if index >= main or text_of(above[index][1:])]
    if sum(cell.is_number for cell in above[main]) > 1 and main > 0 and _spans_numbers(above[main - 1]):
        header = sorted({*header, main - 1})
    captions = [text_of(above[index]) for index in header if index < main]
    captions += [text_of(row) for index, row in enumerate(above) if index not in header]
    return Block(sheet, captions, [above[index] for index in header], header.index(main), rows)


def _spans_numbers(row: Row) -> bool:
    """Whether a row such as "Trim (cm), positive by the bow" is indented, and has no figure of its own."""
    return not row[0].text and not re.search(r"\d", text_of(row))


def _listed(sheet: Sheet, above: list[Row], first: Row) -> list[Row]:
    """The header, if a line lists a known name for each column with marks of its own: "(sounding-volume-lcg)"."""
    names = re.findall(r"[^\s,;|()\[\]-]+", text_of(above[0])) if above else []
    if len(names) != len(first) or len(names) < 2 or not all(map(keys_named, names)):
        return []
    line = above[0][0].row
    return [tuple(Cell(name, line, cell.column, sheet.name, None) for name, cell in zip(names, first, strict=True))]


def _is_statement(row: Row) -> bool:
    """Such as "Trim = -1 m", in one cell or in three, which may stand between a header and its rows."""
    texts = [cell.text for cell in row if cell.text]
    short = len(texts) == 1 or (len(texts) <= 3 and sum(map(is_figure, row)) == 1)
    is_a_unit = len(texts) == 1 and is_unit(texts[0])
    return short and not is_a_unit and statements([text_of(row)]) != Statements()


def _turned(sheet: Sheet, above: list[Row], rows: list[Row]) -> Block:
    columns = [column for column in zip(*rows, strict=True) if text_of(column)]
    header = list(takewhile(lambda column: not any(map(is_figure, column)), columns))
    return Block(sheet, [text_of(row) for row in above], header, 0, columns[len(header) :])
