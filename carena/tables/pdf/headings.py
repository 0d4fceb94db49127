"""Which lines head a table, and which column each of their words belongs to."""

import re
from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter

from carena.tables.pdf.columns import Span, is_unaligned
from carena.tables.pdf.lines import Line, is_figure, is_unit, joined, may_be_one_number
from carena.tables.pdf.model import DoubtError, Text
from hullgeom.messages import tr

# In ems between baselines.
_NEAR = 3.6
_TIGHT = 1.9
_LOOSER = 1.5  # Times the pitch of the rows.
_MOST_LINES = 7
_MOST_ROWS = 4  # What the readers of tables take for a header.
_WRAPPED = 0.9  # Share of the pitch of the rows. Lines that are closer are in one cell.
_FULL = 0.7  # Share of the columns. A line that names so many may have an empty line beneath it.
_SENTENCE = 7  # Words.

Heading = tuple[Line, list[str]]


def header_lines(above: Sequence[Line], body: Sequence[Line], between: Sequence[Line]) -> list[Line]:
    """The last of the lines `above`, if they name the body's columns."""
    fullest = max(body, key=lambda line: len(line.cells))
    columns = [Span(cell.left, cell.right) for cell in fullest.cells]
    count = len(columns) - sum(may_be_one_number(*pair) for pair in pairwise(fullest.cells))
    header: list[Line] = []
    is_named, below = False, (between or body)[0]
    for line in above[: -_MOST_LINES - 1 : -1]:
        gap = (below.y - line.y) / line.size if line.page == below.page else 1.0
        cells = len(columns) if is_unaligned([line], body) else len(_pieces(line, columns))
        is_extra = is_named and cells < _FULL * count
        reach = max(_TIGHT, _LOOSER * _pitch(body) / line.size) if is_extra else _NEAR
        if line.is_running or not 0 < gap < reach or _is_sentence(line):
            break
        if is_named and (
            abs(line.size - below.size) > 0.03 * line.size or (cells < 2 and _is_title(line, below, columns))
        ):
            break
        header.insert(0, line)
        is_named, below = is_named or (cells > 1 and 2 * cells >= count), line
    return header if is_named else []


def _is_sentence(line: Line) -> bool:
    """Prose, or a statement such as "Trim: 1 m". Several of one kind may head a column each."""
    if any(len(phrase) > _SENTENCE for phrase in line.phrases) and not line.words[0].pitch:
        return True
    stated = re.findall(r"(\w*) ?=", line.text)
    return any(word.text.endswith(":") for word in line.words) or len(set(stated)) == len(stated) > 0


def _is_title(line: Line, below: Line, columns: list[Span]) -> bool:
    """Of a lone phrase. A heading's first line is in the header's type, and has no figure."""
    differs = line.words[0].font != below.words[0].font or any(is_figure(word.text) for word in line.words)
    return differs or (line.words[0].left < columns[0].right and not _is_corner(line.cells, below.cells, columns))


def _is_corner(upper: Sequence[Text], lower: Sequence[Text], columns: Sequence[Span]) -> bool:
    """Whether a line holds only the first column's name, and the line beneath has at most its unit."""
    edge = columns[1].left if columns[1:] else columns[0].right
    beneath = [cell for cell in lower if cell.left < columns[0].right]
    return len(upper) == 1 and upper[0].right < edge and all(is_unit(cell.text) for cell in beneath)


def _pieces(line: Line, spans: Sequence[Span]) -> list[Text]:
    """Its cells. One space may part headings too, if each then keeps to a column of its own."""
    pieces: list[Text] = []
    for phrase in line.phrases:
        under = [[at for at, span in enumerate(spans) if span.meets(word)] for word in phrase]
        ways = {way for step in (1, -1) if (way := _parted(phrase[::step], under[::step], spans))}
        cells = [cell for cell in line.cells if phrase[0].left <= cell.left <= phrase[-1].left]
        pieces += ways.pop() if len(ways) == 1 else _after_units(phrase, spans) or cells
    return pieces


def _after_units(words: list[Text], spans: Sequence[Span]) -> list[Text]:
    """Headings that fill their columns touch, but each ends with its unit. Nothing, unless each then has a column."""
    ends = [at for at, word in enumerate(words, 1) if word.text[-1] in ")]" or at == len(words)]
    parts = [joined(words[start:end]) for start, end in pairwise([0, *ends])]
    under = [at for part in parts for at, span in enumerate(spans) if span.meets(part)]
    are_named = not any(is_unit(part.text) for part in parts)
    return parts if are_named and len(set(under)) == len(under) == len(parts) > 1 else []


def _parted(words: list[Text], under: list[list[int]], spans: Sequence[Span]) -> tuple[Text, ...]:
    """A word over no column goes with the one before it. Nothing, unless the parts are all aligned alike."""
    groups: dict[int, list[Text]] = {}
    column = next((its[0] for its in under if its), 0)
    for word, its in zip(words, under, strict=True):
        column = its[0] if its else column
        groups.setdefault(column, []).append(word)
    parts = {at: joined(sorted(its)) for at, its in groups.items()}
    is_set_alike = any(
        all(abs(edge(part) - edge(spans[at])) < (1.1 * part.pitch or 0.5) for at, part in parts.items())
        for edge in map(attrgetter, ("left", "right", "middle"))
    )
    is_plain = all(len(its) == 1 for its in under) and bool(words[0].pitch) and len(parts) == len(spans)
    apart = len(parts) > 1 and all(len(its) < 2 for its in under) and (is_set_alike or is_plain)
    return tuple(sorted(parts.values())) if apart else ()


def headings(header: Sequence[Line], body: Sequence[Line], spans: list[Span]) -> tuple[list[Heading], list[Span]]:
    """Each line's text by column, and the columns, which now take in those that have a heading and no figures."""
    ruled = _ruled(spans, body[0].bars)
    pieces = [_pieces(line, ruled) for line in header]
    main = max(range(len(header)), key=lambda at: len(pieces[at]))
    columns, reaches, names = _named(pieces[main], spans, ruled)
    rows = [
        (line, names if at == main else _further(pieces[at], columns, reaches, names, is_above=at < main))
        for at, line in enumerate(header)
    ]
    pitch = _pitch(body)
    if main and _is_corner(pieces[main - 1], pieces[main], columns):
        main -= 1
        rows[main : main + 2] = [_stacked(rows[main], rows[main + 1])]
    while main and header[main].y - header[main - 1].y < _WRAPPED * pitch and _is_wrapped(pieces[main - 1], columns):
        if any(
            upper and is_figure(lower.rstrip("°º"))
            for upper, lower in zip(rows[main - 1][1], rows[main][1], strict=True)
        ):
            break
        main -= 1
        rows[main : main + 2] = [_stacked(rows[main], rows[main + 1])]
    while len(rows) > _MOST_ROWS:
        at = min(range(len(rows) - 1), key=lambda at: abs(rows[at + 1][0].y - rows[at][0].y))
        rows[at : at + 2] = [_stacked(rows[at], rows[at + 1])]
    return rows, columns


def _pitch(body: Sequence[Line]) -> float:
    return min((below.y - above.y for above, below in pairwise(body)), default=1.6 * body[0].size)


def _stacked(upper: Heading, lower: Heading) -> Heading:
    return lower[0], [f"{a} {b}".strip() for a, b in zip(upper[1], lower[1], strict=True)]


def _is_wrapped(pieces: list[Text], columns: list[Span]) -> bool:
    return not any(sum(span.meets(one) for span in columns) > 1 or any(map(str.isdigit, one.text)) for one in pieces)


def _ruled(spans: list[Span], bars: Sequence[float]) -> list[Span]:
    """Out to the upright rules, if those part every column from the next."""
    if not all(any(a.right <= bar <= b.left for bar in bars) for a, b in pairwise(spans)):
        return spans
    return [
        Span(
            max((bar for bar in bars if bar <= span.left), default=span.left),
            min((bar for bar in bars if bar >= span.right), default=span.right),
        )
        for span in spans
    ]


def _named(pieces: list[Text], spans: list[Span], ruled: list[Span]) -> tuple[list[Span], list[Span], list[str]]:
    """The columns, their reach with their names, and the names, from the header's fullest line."""
    under = [[at for at, span in enumerate(ruled) if span.meets(piece)] for piece in pieces]
    owners: dict[int, Text] = {}
    for piece, its in sorted(zip(pieces, under, strict=True), key=lambda pair: len(pair[1])):
        free = [at for at in its if at not in owners]
        if len(free) > 1 and _may_span(piece, free, spans):
            free = free[:1]
        if len(free) > 1:
            raise DoubtError(tr("the heading {!r} stands over several columns", piece.text))
        if its and not free:
            if is_figure(piece.text) or piece.left > owners[its[0]].right + 2 * piece.size:
                raise DoubtError(
                    tr("the headings {!r} and {!r} stand over one column", owners[its[0]].text, piece.text)
                )
            first, second = sorted((owners[its[0]], piece))
            owners[its[0]] = first.plus(second)
        owners |= dict.fromkeys(free, piece)
    loose = [piece for piece, its in zip(pieces, under, strict=True) if not its]
    if loose and len(owners) < len(spans) and ruled is spans:
        owners |= _beside(loose, spans, owners)
    every = [(spans[at], ruled[at], owners.get(at)) for at in range(len(spans))]
    every += [(Span(*one[:2]), Span(*one[:2]), one) for one in loose if one not in owners.values()]
    every.sort(key=lambda column: column[0])
    reaches = [Span(min(span.left, (one or span).left), max(span.right, (one or span).right)) for _, span, one in every]
    return [span for span, _, _ in every], reaches, [one.text if one else "" for _, _, one in every]


def _may_span(piece: Text, columns: list[int], spans: list[Span]) -> bool:
    """A figure and its side, F or A, have one heading."""
    return len(columns) == 2 and spans[columns[1]].right - spans[columns[1]].left < 0.8 * piece.size


def _beside(loose: list[Text], spans: list[Span], owners: dict[int, Text]) -> dict[int, Text]:
    """Headings set to the left over figures set to the right, or the other way, must leave no column without one."""
    bare = [at for at in range(len(spans)) if at not in owners]
    ways = []
    for step in 0, 1:
        found = {}
        for piece in loose[:: -1 if step else 1]:
            found[sum(span.middle < piece.middle for span in spans) - step] = piece
        if found.keys() >= set(bare):
            ways.append({at: found[at] for at in bare})
    if len(ways) == 1:
        return ways[0]
    near = {sum(span.middle < piece.middle for span in spans) - step for piece in loose for step in (0, 1)}
    if near & set(bare):
        raise DoubtError(tr("the heading {!r} stands between two columns", loose[0].text))
    return {}


def _further(
    pieces: list[Text], columns: list[Span], reaches: list[Span], names: list[str], *, is_above: bool
) -> list[str]:
    """Another line of the header. What spans several columns goes to the first of them."""
    texts = [""] * len(columns)
    starts = _groups(pieces, reaches, names) if is_above else None
    are_values = len(pieces) > 1 and all(any(map(str.isdigit, piece.text)) for piece in pieces)
    if is_above and are_values and not starts and len(set(names)) < len(names) > len(pieces) + 1:
        raise DoubtError(tr("it is not clear which columns {!r} stands over", pieces[0].text))
    for index, piece in enumerate(pieces):
        under = [at for at, span in enumerate(columns) if span.meets(piece)]
        beneath = [names[at] for at, span in enumerate(reaches) if span.meets(piece)]
        if is_above and len(beneath) > 1 and all(map(is_unit, beneath)) and len(pieces) < len(columns):
            raise DoubtError(tr("the heading {!r} stands over several columns", piece.text))
        if len(under) > 1 and is_above:
            column = under[0]
        else:
            shared = [min(span.right, piece.right) - max(span.left, piece.left) for span in reaches]
            column = (
                index
                if len(pieces) == len(columns) and len(under) < 2 and under in ([], [index])
                else shared.index(max(shared))
            )
        column = starts[index] if starts else column
        texts[column] = f"{texts[column]} {piece.text}".strip()
    return texts


def _groups(pieces: list[Text], reaches: list[Span], names: list[str]) -> list[int] | None:
    """The first column under each piece, if the same run of names stands under every one."""
    count = len(pieces)
    for width in range(len(names) // count if count > 1 else 0, 0, -1):
        for first in range(len(names) - width * count + 1):
            starts = list(range(first, first + width * count, width))
            edges = [reaches[first - 1].middle if first else -float("inf")]
            edges += [(reaches[at - 1].right + reaches[at].left) / 2 for at in starts[1:]]
            alike = names[first : first + width] * count == names[first : first + width * count]
            if alike and [sum(edge < one.middle for edge in edges) for one in pieces] == [*range(1, count + 1)]:
                return starts
    return None
