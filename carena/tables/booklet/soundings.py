"""A sounding book whose columns are headed by bare numbers, under titles such as "Trim by stern"."""

import re
from itertools import takewhile

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.blocks import Block
from carena.tables.booklet.columns import Column
from carena.tables.booklet.phrases import ALONG, SIDES, Trim, parse, tidied
from carena.tables.booklet.units import LENGTH
from carena.tables.booklet.vocabulary import Term, look_up, units_of
from carena.tables.sheet import text_of
from hullgeom.messages import tr

CORRECTION = re.compile(r"(?i)\bcorr|\bkoreksi")
_ENDS = {word for word in ALONG if len(word) > 2}
_TRIMS = {"trim", "trims", "asiento", "asientos", "even", *_ENDS}
_OF_TRIM = {*_TRIMS, *LENGTH, "keel", "at", "for", "by", "the", "a", "por", "para", "con", "en"}
_OF_HEEL = re.compile(r"heel|\blist\b|escora|deg")
_GREATEST_TRIM = 6.0  # m, of numbers that nothing calls trims.


def place_by_titles(block: Block, bare: list[Column]) -> list[Column]:
    """Give a trim to each column whose titles are wholly understood, and a term if they name one. It gives those."""
    spans = _spans(block, bare)
    guessed = not any(_TRIMS & set(_words(title)) for titles in spans for title in titles)
    if guessed:
        about = tidied(" ".join([*block.captions[-1:], *map(text_of, block.header)]))
        numbers = [column.top.number() for column in bare]
        are_trims = len(set(numbers)) == len(numbers) > 1 and 0 in numbers and max(map(abs, numbers)) <= _GREATEST_TRIM
        if not are_trims or _OF_HEEL.search(about) or CORRECTION.search(about):
            return []
        directions = [caption for caption in block.captions[-1:] if _ENDS & set(_words(caption))]
        spans = [directions + titles for titles in spans]
    elif not spans[0] and len(set(map(tuple, spans))) > 2:
        raise NotUnderstoodError(tr("its titles do not show which trims they are over; head each as 'trim = -1.0 m'"))
    elif not spans[0]:  # One title, over the middle of its columns.
        spans = [spans[-1]] * len(spans)
    placed = []
    for column, titles in zip(bare, spans, strict=True):
        if _place(column, [*titles, column.heading.removeprefix(column.top.text)]):
            placed.append(column)
            column.remark = tr("its number is taken for a trim") * guessed
        column.heading = " ".join([*titles, column.heading])
    return placed


def _words(title: str) -> tuple[str, ...]:
    return parse(title, with_values=False).words


def _spans(block: Block, bare: list[Column]) -> list[list[str]]:
    """The titles over each column. One holds until the next, or until a column with a name of its own."""
    own = {column.top.column for column in bare}
    held, spans = [""] * block.main, {}
    for *above, top in zip(*block.header[: block.main + 1], strict=True):
        for level, cell in enumerate(above):
            if cell.text or top.column not in own:
                held[level:] = [cell.text * (top.column in own), *[""] * (block.main - level - 1)]
        spans[top.column] = list(filter(None, held))
    return [spans[column.top.column] for column in bare]


def _place(column: Column, titles: list[str]) -> bool:
    """Each title may name the quantity or its unit, and may then speak of trim: "Volume (m3) at trim by stern (m)"."""
    name: list[str] = []
    rest: list[str] = []
    for words in map(_words, titles):
        head = list(takewhile(lambda word: word not in _TRIMS, words))
        while head and head[-1] in _OF_TRIM and not (len(head) > 1 and _term(head)):
            head.pop()
        name, rest = name + head, [*rest, *words[len(head) :]]
    signs = {SIDES[word] for word in rest if word in _ENDS} | {parse(title).along for title in titles} - {None}
    units = {word for word in rest if word in LENGTH and word != "in"}
    if not _OF_TRIM.issuperset(rest) or len(signs) > 1 or len(units) > 1 or (name and not _term(name)):
        return False
    sign, number = next(iter(signs), None), column.top.number()
    if "even" in rest and number:
        return False
    column.term = _term(name) if name else None
    column.trim = Trim(number * (sign or 1) + 0.0, "".join(units), directed=bool(sign))
    return True


def _term(words: list[str]) -> Term | None:
    unit = "".join(words)
    by_unit = next((Term(key, unit) for key in ("volume", "mass") if unit in units_of("tank", key)), None)
    term = by_unit or look_up("tank", tuple(words))
    return term if term and term.key not in ("sounding", "ullage", "heel", "trim", "room") else None
