"""Tables of one quantity, with a column to each heel, trim or draught."""

import re
from dataclasses import replace

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.blocks import Block
from carena.tables.booklet.columns import AXES, Column, read_heading, unit_of
from carena.tables.booklet.figures import is_figure
from carena.tables.booklet.mapping import ColumnMap, mapped_term
from carena.tables.booklet.phrases import Phrase, Trim
from carena.tables.booklet.soundings import CORRECTION, place_by_titles
from carena.tables.booklet.trims import trim_in_heading
from carena.tables.booklet.units import LENGTH
from carena.tables.booklet.vocabulary import Term, in_words, units_of
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import Kind

_LEAST_RANGE_OF_HEEL = 20


def name_wide(block: Block, columns: list[Column], kind: Kind, mapping: ColumnMap) -> None:
    """Columns that are headed by a heel, a trim or a bare number take their quantity from the text about them."""
    free = [one for one in columns if not one.term and not one.remark and not one.waived]
    bare = [one for one in free if one.top.is_number]
    for column in free if kind != "cross_curves" else ():
        if not column.phrase.trims and (trim := trim_in_heading(column.heading)):
            column.trim, column.phrase = trim, Phrase((), (trim,))
    units = {"", *units_of("cross_curves", "kn"), *units_of("tank", "volume"), *units_of("tank", "mass")}
    wide = [one for one in free if one not in bare and (one.at or one.phrase.trims) and _unit_beside(one) in units]
    if not bare and not wide:
        return
    first = min(cell.column for cell in block.header[0])
    labels = [cell.text for row in block.header for cell in row if not is_figure(cell) and not cell.is_blank]
    spanning = [cell.text for row in block.header[: block.main] for cell in row if cell.text and cell.column > first]
    has_level = kind == "tank" and any(one.key in ("sounding", "ullage") for one in columns)
    if bare and has_level and (placed := place_by_titles(block, bare)):
        wide, bare = [*wide, *(one for one in placed if not one.term)], []
    elif bare and not _place_bare(columns, bare, labels, spanning, kind):
        return
    titles = [*spanning, *reversed(block.captions), block.sheet.name or ""]
    quantity, phrase = _mapped_title(kind, titles, mapping) or _quantity(kind, titles, columns) or (None, Phrase(()))
    above = {stack[-1].column: [cell.text for cell in stack] for stack in zip(*block.header, strict=True)}
    for column in bare + wide:
        heeled = "heel" in column.at or any(one.key == "heel" for one in columns)
        term = Term("kn", "") if kind == "cross_curves" and heeled else None
        if quantity and (term is None or quantity.key == "kn"):
            term = quantity
        elif quantity or (term and _quantity("hydrostatics", spanning, columns)):
            term = None
        elif kind == "tank" and column.trim:
            term = _contents(column, columns, [*block.captions[block.main :], *above.get(column.top.column, ())])
        if term:
            unit = _unit_beside(column) if _unit_beside(column) in units_of(kind, term.key) else ""
            if column in bare and "heel" not in column.at:
                unit = ""  # It is that of the number above it.
            column.term = Term(term.key, unit or term.unit)
            column.phrase = replace(column.phrase, along=phrase.along, across=phrase.across, origin=phrase.origin)
            column.remark = column.remark or ("" if quantity else taken_for(term.key))


def taken_for(key: str) -> str:
    """The remark on a column whose quantity is a guess."""
    return tr("taken for {}, since no title names it", in_words(key))


def _unit_beside(column: Column) -> str:
    """Such a trim as "1 m aft" is not among a heading's phrases, and is no unit either."""
    return "" if trim_in_heading(column.heading) else unit_of(column)


def _contents(column: Column, columns: list[Column], titles: list[str]) -> Term | None:
    """What a sounding book's column for one trim holds: what its unit says, or else a volume, if it fills like one."""
    if CORRECTION.search(" ".join([*titles, column.heading])):
        return None
    for key in ("volume", "mass"):
        if unit_of(column) in units_of("tank", key):
            return Term(key, "")
    level = next((one for one in columns if one.key in ("sounding", "ullage")), None)
    pairs = zip(level.cells, column.cells, strict=True) if level else ()
    rows = sorted((at.values[0], held.values[0]) for at, held in pairs if at.is_number and held.is_number)
    ends = [held for _, held in rows[:1] + rows[-1:]][:: -1 if level and level.key == "ullage" else 1]
    return Term("volume", "") if ends and 0 <= 2 * ends[0] < ends[1] else None


def _mapped_title(kind: Kind, titles: list[str], mapping: ColumnMap) -> tuple[Term, Phrase] | None:
    entries = ((title, mapping.entry_for(title, titles)) for title in titles)
    return next((mapped_term(kind, title, *entry) for title, entry in entries if entry), None)


def _quantity(kind: Kind, texts: list[str], columns: list[Column]) -> tuple[Term, Phrase] | None:
    others = {*AXES, "room", "pitch", "kg", "trim_mode", *["lcg"] * (kind != "tank")}
    if (
        kind == "hydrostatics"
        and any(column.trim for column in columns)
        and all(column.key != "displacement" for column in columns)
    ):
        others.remove("displacement")
    for text in texts:
        for part in text, re.sub(r"(?i)\b(?:for|at|against|from|para|según|table)\b[^(\[]*", " ", text):
            if (found := read_heading(kind, part)) and found[0].key not in others:
                return found
    return None


def _place_bare(columns: list[Column], bare: list[Column], labels: list[str], spanning: list[str], kind: Kind) -> bool:
    """Find what the numbers across the top are. A corner cell may name both that and its own column."""
    across: Term | None = None
    sign = None
    numbers = [column.top.number() for column in bare]
    for column in columns:
        if column.term or column in bare or column.waived:
            continue
        parts = [part for label in labels if label in column.heading for part in re.split(r"[\\/]", label)]
        both = {found[0].key: found for part in parts if (found := read_heading(kind, part)) and found[0].key in AXES}
        top: str = "heel" if "heel" in both else "trim"
        if len(both) != 2 or top not in both:
            continue
        (down,) = both.keys() - {top}
        if top == "heel" and kind == "cross_curves":
            own = [cell.number() for cell in column.cells if cell.is_number]
            if _are_heels(numbers) == _are_heels(own):
                raise NotUnderstoodError(tr("{!r} does not show whether the heels run across or down", column.heading))
            top, down = (top, down) if _are_heels(numbers) else (down, top)
        (across, phrase), (column.term, column.phrase) = both[top], both[down]
        sign = phrase.along
    taken = {column.key for column in columns}
    named = [found for text in spanning if (found := read_heading(kind, text)) and found[0].key in set(AXES) - taken]
    across = across or (named[0][0] if named else None)
    if across is None and kind == "cross_curves" and "heel" not in taken and _are_heels(numbers):
        across = Term("heel", "")
    if across is None:
        return False
    for column, number in zip(bare, numbers, strict=True):
        if across.key == "trim":
            sign = sign or (named[0][1].along if named else None)
            column.trim = Trim(
                number * (sign or 1), across.unit or unit_of(column) * (unit_of(column) in LENGTH), directed=bool(sign)
            )
        else:
            column.at[across.key], column.at_unit = number, across.unit
    return True


def _are_heels(numbers: list[float]) -> bool:
    sizes = [abs(number) for number in numbers]
    return len(sizes) > 1 and min(sizes) <= 15 and _LEAST_RANGE_OF_HEEL <= max(sizes) <= 180
