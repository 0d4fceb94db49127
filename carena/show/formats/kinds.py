"""The kinds of file that a report is written as. Each writer loads only when it is used."""

from carena.show.formats.data import as_csv, as_json
from carena.show.formats.report import Description
from carena.show.formats.text import as_text
from carena.show.translation import Translator

KIND_OF_SUFFIX = {".txt": "table", ".csv": "csv", ".json": "json", ".xlsx": "xlsx"}
PICTURES = (".png", ".svg", ".pdf")
PAGE_WIDTH = 120


def text_of(report: Description, kind: str, say: Translator, width: int = PAGE_WIDTH) -> str:
    """`kind` is table, csv or json. The last two are for programs, and the same in every language."""
    return as_text(report, say, width) if kind == "table" else as_csv(report) if kind == "csv" else as_json(report)


def bytes_of(report: Description, kind: str, say: Translator) -> bytes:
    """`kind` may also be xlsx or html; or png, svg or pdf, for a report that has a chart."""
    if kind == "xlsx":
        from carena.show.formats.workbook import as_workbook

        return as_workbook(report, say)
    if f".{kind}" in PICTURES:
        from carena.show.formats.chart import as_picture

        assert report.draw
        return as_picture(report.draw, kind, say)
    if kind == "html":
        from carena.show.formats.html import as_page

        return as_page(report, say).encode(errors="replace")
    return text_of(report, kind, say).encode(errors="replace")
