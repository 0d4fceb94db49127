"""The columns of a run of figures."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from carena.tables.numbers import is_blank
from carena.tables.pdf.lines import Line, is_figure, is_label, joined, may_be_one_number
from carena.tables.pdf.model import DoubtError, Text
from hullgeom.messages import tr

_UNGROUPED = re.compile(r"\D?\d{4}")
_MINUS = ("-", "−", "\u2013")


class Span(NamedTuple):
    """A stretch across the page."""

    left: float
    right: float

    @property
    def middle(self) -> float:
        """Across the page."""
        return (self.left + self.right) / 2

    def meets(self, other: "Span | Text") -> bool:
        """Whether one lies partly over the other."""
        return min(self.right, other.right) - max(self.left, other.left) > 0.01


def spans_of(texts: Iterable[Text]) -> list[Span]:
    """The stretches that they cover."""
    spans: list[Span] = []
    for text in sorted(texts):
        if spans and spans[-1].meets(text):
            spans[-1] = Span(spans[-1].left, max(text.right, spans[-1].right))
        else:
            spans.append(Span(text.left, text.right))
    return spans


def is_unaligned(header: Sequence[Line], body: Sequence[Line]) -> bool:
    """Whether single spaces part all the cells, and every line has as many, so that their order is enough."""
    is_turned = not header and len(body) > 1 and all(is_label(line.cells[0]) for line in body)
    counts = {len(line.words) for line in (*header, *body) if header} | {len(line.cells) for line in body}
    if not (header or is_turned) or len(counts) > 1 or any(len(line.phrases) > 1 for line in (*header, *body)):
        return False
    return not all(any(may_be_one_number(*pair) for pair in pairwise(line.cells)) for line in body)


def cells_and_columns(body: Sequence[Line], header: Sequence[Line]) -> tuple[list[list[Text]], list[Span]]:
    """Each line's cells, and the columns that their figures and words fill."""
    rows = _with_thousands(body, header)
    for attempt in rows, [_unlabelled(line, row) for line, row in zip(body, rows, strict=True)]:
        spans = spans_of(cell for row in attempt for cell in row if not is_blank(cell.text))
        clashing = [line for line, row in zip(body, attempt, strict=True) if _clashes(row, spans)]
        if not clashing:
            return attempt, spans
    raise DoubtError(tr("the figures of line {} do not keep to the columns of the others", clashing[0].number))


def placed(line: Line, row: Sequence[Text], spans: Sequence[Span]) -> list[str]:
    """A text to each column. A dash that stands for no empty cell may be the sign of the figure after it."""
    texts = [""] * len(spans)
    for cell in row:
        if not is_blank(cell.text):
            column = next(index for index, span in enumerate(spans) if span.left <= cell.middle <= span.right)
            texts[column] = f"{texts[column]} {cell.text}".strip()
    for cell in row:
        if is_blank(cell.text):
            under = [index for index, span in enumerate(spans) if span.meets(cell)]
            after = sum(span.middle < cell.middle for span in spans)
            empty = [index for index in under or (after - 1, after) if 0 <= index < len(spans) and not texts[index]]
            if empty:
                texts[empty[0]] = cell.text
            elif cell.text in _MINUS and any(is_figure(one.text) for one in row[row.index(cell) + 1 :][:1]):
                raise DoubtError(tr("a dash in line {} may be an empty cell or a minus sign", line.number))
    return texts


def _clashes(row: Sequence[Text], spans: Sequence[Span]) -> bool:
    """Whether a figure shares its column with another cell."""
    filled = [cell for cell in row if not is_blank(cell.text)]
    columns = [sum(span.right < cell.middle for span in spans) for cell in filled]
    return any(
        same == other and (is_figure(first.text) or is_figure(second.text))
        for (first, same), (second, other) in pairwise(zip(filled, columns, strict=True))
    )


def _unlabelled(line: Line, row: list[Text]) -> list[Text]:
    """With a figure apart from the long name that reaches it."""
    words = line.phrases[0]
    if len(words) > 1 and words[0].pitch and row[0] == joined(words) and is_figure(words[-1].text):
        return [joined(words[:-1]), words[-1], *row[1:]]
    return row


def _with_thousands(body: Sequence[Line], header: Sequence[Line]) -> list[list[Text]]:
    """In monospaced type one space parts thousands and columns alike, and only the whole table can tell which."""
    rows = [list(line.cells) for line in body]
    gaps = {round(a.right, 1) for row in rows for a, b in pairwise(row) if a.pitch and may_be_one_number(a, b)}
    has_ungrouped = any(_UNGROUPED.match(cell.text) for line in body for cell in line.figures)
    for x in sorted(gaps):
        ends = [(row, at) for row in rows for at, cell in enumerate(row) if abs(cell.right - x) < cell.pitch / 2]
        pairs = [(row, at) for row, at in ends if row[at + 1 :] and may_be_one_number(row[at], row[at + 1])]
        halves = [(row[at], row[at + 1]) for row, at in pairs]
        if pairs and _is_thousands(halves, header, has_others=has_ungrouped or len(ends) > len(pairs)):
            for row, at in pairs:
                row[at : at + 2] = [row[at].plus(row[at + 1])]
    return rows


def _is_thousands(pairs: list[tuple[Text, Text]], header: Sequence[Line], *, has_others: bool) -> bool:
    """Two columns have a heading each. `has_others` if some of the table's numbers do not keep to that form."""
    if any(second.text.startswith("0") for _, second in pairs):
        return True
    before, after = (spans_of(side)[0] for side in zip(*pairs, strict=True))
    words = [word for line in header for word in line.words]
    reach = Span(after.left, after.right + 2 * pairs[0][1].pitch)
    if any(before.meets(word) and after.meets(word) for word in words):
        return True
    if header and not (any(map(before.meets, words)) and any(map(reach.meets, words))):
        return True
    if has_others or any(before.meets(one[-1]) and is_label(one[-1]) for line in header for one in line.phrases):
        return False
    raise DoubtError(tr("'{} {}' may be one figure or two", pairs[0][0].text, pairs[0][1].text))
