"""A report as plain text. Wide tables are split into blocks; a number is never cut or wrapped."""

import textwrap
import unicodedata
from collections.abc import Iterator

from carena.show.formats.report import Column, Description, Table

_GAP = "  "


def as_text(report: Description, width: int) -> str:
    """Facts first, then tables with the open points under the verdict, and notices last, where the eye ends."""
    lines = [f"{report.title} ({report.imprint})", ""]
    indent = max(map(len, report.facts), default=0) + len(_GAP)
    for label, fact in report.facts.items():
        lines += _wrapped(label.ljust(indent), fact, width)
    for table in report.tables:
        lines += _table(table, width)
    lines += [""] * bool(report.open_points)
    for label, words in report.point_lines:
        lines += [f"{label}:", *_wrapped("  ", words, width)]
    if report.notices:
        lines.append("")
    for notice in report.notices:
        lines += _wrapped("Note: ", notice, width)
    return "\n".join(lines) + "\n"


def printable(text: str) -> str:
    """Users' text on one line, with nothing in it that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " for c in text)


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


def _table(table: Table, width: int) -> Iterator[str]:
    with_units = any(column.unit for column in table.columns)
    columns = [_column(column, table, with_units) for column in table.columns]
    leading = columns[: table.leading]
    room = width - sum(len(cells[0]) + len(_GAP) for cells in leading)
    blocks: list[list[list[str]]] = [[]]
    for cells in columns[table.leading :]:
        if blocks[-1] and sum(len(other[0]) + len(_GAP) for other in blocks[-1]) + len(cells[0]) > room:
            blocks.append([])
        blocks[-1].append(cells)
    yield from ("", printable(table.title))
    for block in blocks:
        yield ""
        yield from (_GAP.join(cells).rstrip() for cells in zip(*leading, *block, strict=True))
    yield from [""] * bool(table.notes)
    for note in table.notes:
        lead, _, rest = printable(note).partition(": ")
        yield from _wrapped(f"  {lead}: ", rest, width)


def _column(column: Column, table: Table, with_units: bool) -> list[str]:
    heading = [column.label, column.unit] if with_units else [column.label]
    values = [column.show(row.get(column.key)) for row in table.rows]
    stars = [bool(row.get(column.starred_by)) for row in table.rows]
    if any(stars):
        values = [value + ("*" if star else " ") for value, star in zip(values, stars, strict=True)]
    cells = [printable(text) for text in (*heading, *values)]
    width = max(map(cell_len, cells))
    cells.insert(len(heading), "-" * width)
    if column.digits is None:
        return [cell + " " * (width - cell_len(cell)) for cell in cells]
    return [cell.rjust(width) for cell in cells]
