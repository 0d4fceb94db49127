"""A report as an xlsx workbook. Cells hold every digit, and text is never taken for a formula or a link."""

import io
import re
from typing import Any

import xlsxwriter

from carena.show.formats.marked import FAILED, MarkedDescription
from carena.show.formats.report import Description, Table
from carena.show.translation import Translator
from hullgeom.messages import tr
from hullgeom.steps import in_step

_LONGEST_SHEET_NAME = 31
_ASSUMPTIONS = tr("Assumptions")
_TEXT_STAYS_TEXT = {"strings_to_formulas": False, "strings_to_urls": False, "strings_to_numbers": False}
_MARK = {"bg_color": "#ffc7ce", "font_color": "#9c0006", "bold": True}  # Bold, so that it shows in black and white.


def as_workbook(report: Description, say: Translator) -> bytes:
    """A sheet to each table, then the records if they are laid out otherwise, then the assumptions."""
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True, **_TEXT_STAYS_TEXT}) as book:
        tables = list(report.tables)
        if isinstance(report, MarkedDescription):
            tables += report.sheets
        if not any(table.rows is report.records.rows for table in tables):
            tables.append(report.records)
        names = [_write_table(book, table, say) for table in tables]
        cut = [(name, table.title) for name, table in zip(names, tables, strict=True) if name != say(table.title)]
        _write_assumptions(book, report, say, [(tr("Sheet '{}'", name), title) for name, title in cut])
    return file.getvalue()


def _write_table(book: Any, table: Table, say: Translator) -> str:
    name = re.sub(r"[\[\]:*?/\\']", " ", say(table.title))[:_LONGEST_SHEET_NAME].strip()
    taken = {say(_ASSUMPTIONS).lower(), "history", "", *(sheet.name.lower() for sheet in book.worksheets())}
    sheet = book.add_worksheet(None if name.lower() in taken else name)
    for place, column in enumerate(in_step(table.title, table.columns)):
        is_text = column.digits is None
        heading = book.add_format({"bold": True, "bottom": 1, "align": "left" if is_text else "right"})
        pattern = f"{0:.{column.digits or 0}f}"
        formats = {
            (starred, failed): book.add_format({"num_format": pattern + '"*"' * starred} | (_MARK if failed else {}))
            for starred in (False, True)
            for failed in (False, True)
        }
        values = [row.get(column.key) for row in table.rows]
        widest = max(len(say(text)) for text in (column.heading, *map(column.show, values[:1000])))
        sheet.set_column(place, place, min(widest, 80) + 2)
        sheet.write_string(0, place, say(column.heading), heading)
        for row, value in enumerate(values, 1):
            if isinstance(value, str):
                sheet.write_string(row, place, say(value))  # `write` would take "{=...}" for an array formula.
            elif value is not None:
                flags = table.rows[row - 1]
                style = formats[bool(flags.get(column.starred_by)), column.key in flags.get(FAILED, ())]
                sheet.write(row, place, value, style)
    for row, note in enumerate(table.notes, len(table.rows) + 2):
        sheet.write_string(row, 0, say(note))
    sheet.freeze_panes(1, table.leading)
    sheet.repeat_rows(0)
    return str(sheet.name)


def _write_assumptions(book: Any, report: Description, say: Translator, full_titles: list[tuple[str, str]]) -> None:
    sheet = book.add_worksheet(say(_ASSUMPTIONS))
    sheet.set_column(0, 0, 20, book.add_format({"bold": True, "valign": "top"}))
    sheet.set_column(1, 1, 110, book.add_format({"text_wrap": True}))
    notes = [(tr("Note"), notice) for notice in report.notices]
    lines = [(report.title, report.imprint), *report.facts.items(), *report.point_lines, *full_titles, *notes]
    for row, (label, text) in enumerate(lines):
        sheet.write_string(row, 0, say(label))
        sheet.write_string(row, 1, say(text))
