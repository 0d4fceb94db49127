"""From glyphs to words, lines and cells."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise
from statistics import median

from carena.tables.aligned import RUN_TOGETHER
from carena.tables.numbers import is_blank, readings
from carena.tables.pdf.model import UNKNOWN, Box, Text
from hullgeom.messages import tr

# In ems.
_SAME_LINE = 0.3
_KERNING = 0.13
_SPACE = 0.45  # The widest in a proportional font.
_OVERPRINT = 0.1
_SMALLER = 0.85
_HEADING = 1.35  # Times the page's usual size.
_SQUARE = 6.0  # Points.

SECTION = re.compile(r"(?i)[1-9]\d?(?:\.[1-9]\d{0,2})+\.? (?!(?:c?m|ft|met\w+|feet|deg\w*|trim|by)\b)")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_RULING = re.compile(r"[-=_+|\u2500-\u257f]+")
_BAR = re.compile(r"[|\u2500-\u257f]")
_LEADER = re.compile(r"-{2,}(?=[^\d.-])|(?<=[^-])-{2,}|[-=_.]{4,}")  # As in "Draft----Weight".
_DRESSING = re.compile(rf"^(?:[FAPS] |{UNKNOWN})|(?: ?[fapsFAPS%]|[*⁰¹²³⁴⁵⁶⁷⁸⁹]+)$")
_THOUSANDS = re.compile(r"[-−+\u2013]?[1-9]\d{0,2}(?: \d{3})*")
_UNIT = re.compile(r"[(\[].*|[a-z%°]{1,2}[²³⁴234]?(?:[/·.].*)?|deg")
_LAST_GROUP = re.compile(r"\d{3}(?:[.,]\d+)?[fapsFAPS*]?")


@lru_cache(maxsize=2**16)
def is_figure(text: str) -> bool:
    """A number, perhaps with its side or a mark."""
    return bool(readings(_DRESSING.sub("", text)))


def is_label(cell: Text) -> bool:
    """Neither a figure nor a mark for the lack of one."""
    return not is_figure(cell.text) and not is_blank(cell.text) and cell.text not in ("F", "A", "P", "S")


def is_unit(text: str) -> bool:
    """By its looks: in brackets, or of a small letter or two."""
    return bool(_UNIT.fullmatch(text))


def may_be_one_number(first: Text, second: Text) -> bool:
    """Whether a space between them may part thousands."""
    return is_spaced(first, second) and bool(_THOUSANDS.fullmatch(first.text) and _LAST_GROUP.fullmatch(second.text))


def is_spaced(first: Text, second: Text) -> bool:
    """Whether no more than one space parts them."""
    return second.left - first.right < max(1.3 * first.pitch, _SPACE * first.size)


@dataclass(frozen=True)
class Line:
    """`number` counts from the top of the page. `bars` are the x of the upright rules that cross it."""

    page: int
    number: int
    words: tuple[Text, ...]
    bars: tuple[float, ...] = ()
    is_heading: bool = False  # A section's, in large type.
    is_running: bool = False  # It belongs to the page, and not to what flows over it.

    @cached_property
    def y(self) -> float:
        """The baseline."""
        return max(self.words, key=lambda word: word.size).y

    @cached_property
    def size(self) -> float:
        """Of its largest type."""
        return max(word.size for word in self.words)

    @cached_property
    def text(self) -> str:
        """With single spaces."""
        return " ".join(word.text for word in self.words)

    @property
    def place(self) -> str:
        """For messages."""
        return tr("page {}, line {}", self.page, self.number)

    @cached_property
    def phrases(self) -> list[list[Text]]:
        """Runs of words that single spaces part."""
        phrases = [[self.words[0]]]
        for before, word in pairwise(self.words):
            if is_spaced(before, word) and not any(before.middle < bar < word.middle for bar in self.bars):
                phrases[-1].append(word)
            else:
                phrases.append([word])
        return phrases

    @cached_property
    def cells(self) -> list[Text]:
        """Its phrases, but with figures apart. A monospaced "1 234" is two, until its table shows otherwise."""
        return [cell for phrase in self.phrases for cell in _cells(phrase)]

    @cached_property
    def figures(self) -> list[Text]:
        """Those of its cells."""
        return [cell for cell in self.cells if is_figure(cell.text)]

    @cached_property
    def holds_values(self) -> bool:
        """Whether it has several cells, and most are not words."""
        labels = [cell.text for cell in self.cells if is_label(cell)]
        stated = any(label[-1] in "=:" for label in labels)
        return bool(self.figures) and len(self.cells) > max(1, 2 * len(labels)) and not (stated or self.is_heading)

    def only(self, words: Iterable[Text]) -> "Line | None":
        """With some of its words, if there are any."""
        kept = tuple(words)
        return replace(self, words=kept) if kept else None


def joined(words: Sequence[Text]) -> Text:
    """With single spaces."""
    return words[0]._replace(right=words[-1].right, text=" ".join(word.text for word in words))


def _cells(phrase: list[Text]) -> list[Text]:
    words = phrase[:1]
    for word in phrase[1:]:
        if not word.pitch and may_be_one_number(words[-1], word):
            words[-1] = words[-1].plus(word)
        else:
            words.append(word)
    values = [not is_label(word) for word in words]
    counted = [is_figure(word.text) or is_blank(word.text) for word in words]
    if sum(counted) < 2 or not any(map(all, pairwise(values))):
        return [joined(words)]
    cells = words[:1]
    for word, (before, own) in zip(words[1:], pairwise(counted), strict=True):
        if before or own:
            cells.append(word)
        else:
            cells[-1] = cells[-1].plus(word)
    return cells


def lines_of(glyphs: Sequence[Text], strokes: Sequence[Box], page: int) -> list[Line]:
    """Top down. Lines that are only rules are counted, and left out."""
    edges = [(x, box.top, box.bottom) for box in strokes if box.bottom - box.top > 4 for x in {box.left, box.right}]
    lines = []
    for number, row in enumerate(rows_of(_levelled(glyphs)), 1):
        level = row[0].y - 0.3 * row[0].size
        bars = {round(x, 1) for x, top, bottom in edges if top < level < bottom}
        bars |= {glyph.middle for glyph in row if _BAR.fullmatch(glyph.text)}
        words = _words(row)
        if not all(_RULING.fullmatch(word.text) for word in words):
            lines.append(Line(page, number, tuple(part for word in words for part in _unled(word)), (*sorted(bars),)))
    usual = median(glyph.size for glyph in glyphs) if glyphs else 0.0
    return [
        replace(line, is_heading=True)
        if line.size > _HEADING * usual and len(line.phrases) < 3 and SECTION.match(line.text)
        else line
        for line in lines
        if line.words
    ]


def rows_of(texts: Iterable[Text]) -> list[list[Text]]:
    """By baseline, each from left to right."""
    rows: list[list[Text]] = []
    for text in sorted(texts, key=lambda one: one.y):
        if not rows or text.y - rows[-1][0].y > _SAME_LINE * min(text.size, rows[-1][0].size):
            rows.append([])
        rows[-1].append(text)
    return [sorted(row) for row in rows]


def _levelled(glyphs: Sequence[Text]) -> list[Text]:
    """Without spaces, and with each index on its line. A raised digit must not lengthen a figure."""
    found: list[Text] = []
    ends: defaultdict[tuple[int, int], list[Text]] = defaultdict(list)  # By the square that each ends in.
    for glyph in sorted(glyph for glyph in glyphs if glyph.text.strip()):
        x, y = int(glyph.left // _SQUARE), int(glyph.y // _SQUARE)
        near = (
            one for across in (-1, 0, 1) for down in (-1, 0, 1) for one in ends.get((x + across, y + down), ())[-4:]
        )
        if base := next((one for one in near if glyph.size < _SMALLER * one.size and _touches(one, glyph)), None):
            text = glyph.text.translate(_RAISED) if glyph.y < base.y - 0.15 * base.size else glyph.text
            glyph = glyph._replace(left=base.right, y=base.y, size=base.size, text=text)
        found.append(glyph)
        ends[int(glyph.right // _SQUARE), int(glyph.y // _SQUARE)].append(glyph)
    return found


def _touches(base: Text, index: Text) -> bool:
    is_near = abs(index.left - base.right) < 0.2 * base.size and abs(index.y - base.y) < 0.6 * base.size
    return is_near and index.size > 0.4 * base.size


def _words(row: list[Text]) -> list[Text]:
    words: list[Text] = []
    last = None
    for glyph in row:
        if _BAR.fullmatch(glyph.text):
            continue
        if last and glyph.text == last.text and glyph.left - last.left < _OVERPRINT * glyph.size:
            continue  # Struck twice, for bold.
        if last and glyph.left - words[-1].right < _KERNING * min(glyph.size, last.size):
            # Digits of two cells that run over one another must not pass for one number.
            clash = glyph.left < last.middle and glyph.text.isdigit() and last.text.isdigit()
            words[-1] = words[-1].plus(glyph, UNKNOWN * clash)
        else:
            words.append(glyph)
        last = glyph
    return words


def _unled(word: Text) -> list[Text]:
    """Its parts, without the dashes or dots that lead the eye across."""
    text = _LEADER.sub(lambda leader: " " * len(leader[0]), word.text)
    is_several = word.pitch and RUN_TOGETHER.fullmatch(text)
    if (text == word.text and not is_several) or (is_blank(word.text) and len(text) < 9):
        return [word]
    step = (word.right - word.left) / len(text)
    return [
        word._replace(left=word.left + step * part.start(), right=word.left + step * part.end(), text=part[0])
        for part in re.finditer(r"-?[^-]+" if is_several else r"\S+", text)
    ]
