"""A report as plain text. Wide tables are split into blocks; a number is never cut or wrapped."""

import textwrap
import unicodedata
from collections.abc import Iterator

from carena.show.formats.report import Column, Description, Table
from carena.show.translation import Translator
from hullgeom.messages import reworded, tr
from hullgeom.steps import in_step

_GAP = "  "


def as_text(report: Description, say: Translator, width: int) -> str:
    """Facts first, then tables with the open points under the verdict, and notices last, where the eye ends."""
    lines = [f"{say(report.title)} ({report.imprint})", ""]
    indent = max((len(say(label)) for label in report.facts), default=0) + len(_GAP)
    for label, fact in report.facts.items():
        lines += _wrapped(say(label).ljust(indent), say(fact), width)
    for table in report.tables:
        lines += _table(table, say, width)
    lines += [""] * bool(report.open_points)
    for label, words in report.point_lines:
        lines += [f"{say(label)}:", *_wrapped("  ", say(words), width)]
    if report.notices:
        lines.append("")
    for notice in report.notices:
        lines += _wrapped(say(tr("Note")) + ": ", say(notice), width)
    return "\n".join(lines) + "\n"


def printable(text: str) -> str:
    """Users' text on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else reworded(text, _on_one_line)


def _on_one_line(text: str) -> str:
    return "".join(c if c.isprintable() else " " for c in text)


def cell_len(text: str) -> int:
    """The columns that it takes on a terminal: none for an accent that combines, and two for a wide character."""
    if text.isascii():
        return len(text)
    shown = (c for c in text if unicodedata.category(c) not in ("Mn", "Mc", "Me", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in shown)


def _wrapped(lead: str, text: str, width: int) -> list[str]:
    return textwrap.wrap(
        printable(text),
        width,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def _table(table: Table, say: Translator, width: int) -> Iterator[str]:
    with_units = any(column.unit for column in table.columns)
    columns = [_column(column, table, say, with_units) for column in in_step(table.title, table.columns)]
    leading = columns[: table.leading]
    room = width - sum(len(cells[0]) + len(_GAP) for cells in leading)
    blocks: list[list[list[str]]] = [[]]
    for cells in columns[table.leading :]:
        if blocks[-1] and sum(len(other[0]) + len(_GAP) for other in blocks[-1]) + len(cells[0]) > room:
            blocks.append([])
        blocks[-1].append(cells)
    yield from ("", printable(say(table.title)))
    for block in blocks:
        yield ""
        yield from (_GAP.join(cells).rstrip() for cells in zip(*leading, *block, strict=True))
    yield from [""] * bool(table.notes)
    for note in table.notes:
        lead, _, rest = (text := printable(say(note))).partition(": ")
        hangs = rest.strip() and len(lead) < width / 2
        yield from _wrapped(f"  {lead}: ", rest, width) if hangs else _wrapped("  ", text, width)


def _column(column: Column, table: Table, say: Translator, with_units: bool) -> list[str]:
    heading = [say(column.label), *[say(column.unit)] * with_units]
    values = [say(column.show(row.get(column.key))) for row in table.rows]
    stars = [bool(row.get(column.starred_by)) for row in table.rows]
    if any(stars):
        values = [value + ("*" if star else " ") for value, star in zip(values, stars, strict=True)]
    cells = [printable(text) for text in (*heading, *values)]
    width = max(map(cell_len, cells))
    cells.insert(len(heading), "-" * width)
    if column.digits is None:
        return [cell + " " * (width - cell_len(cell)) for cell in cells]
    return [cell.rjust(width) for cell in cells]
