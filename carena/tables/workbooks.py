"""xlsx, xls and ods workbooks, read by calamine."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from dataclasses import replace

from carena.tables import survey
from carena.tables.sheet import Percentage, Sheet, build_sheet, uncollected
from carena.tables.signatures import ZIP
from hullgeom.errors import InputError
from hullgeom.messages import tr


@uncollected()
def read_workbook(data: bytes) -> list[Sheet]:
    """The visible worksheets. Formulas give the values that were saved with them."""
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        surveyed = survey.zipped(data) if data.startswith(ZIP) else survey.binary(data)
        try:
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        except CalamineError:
            if not data.startswith(ZIP):
                raise
            book = CalamineWorkbook.from_filelike(_repacked(data))
        with book:
            found = [
                (index, about, (sheet := book.get_sheet_by_index(index)).start, sheet.to_python())
                for index, about in enumerate(book.sheets_metadata)
                if about.typ == SheetTypeEnum.WorkSheet
            ]
    except (InputError, KeyboardInterrupt, MemoryError, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine is not an Exception.
        cause = " ".join(str(error).split())[:80]
        raise InputError(
            tr("it is damaged, locked by a password, or not an xlsx, xls or ods workbook ({})", cause)
        ) from None

    visible: list[Sheet] = []
    hidden: list[Sheet] = []
    for index, about, start, values in found:
        built = _sheet(about.name, start or (0, 0), values, surveyed.marks.get(index, {}))
        built = replace(built, looks=surveyed.looks[index])
        (visible if about.visible == SheetVisibleEnum.Visible else hidden).append(built)
    return [replace(sheet, hidden=tuple(one for one in hidden if one.rows)) for sheet in visible]


def _repacked(data: bytes) -> io.BytesIO:
    """Calamine refuses a zip whose two records of a part differ in trifles, such as its time."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as archive:
        for name in dict.fromkeys(source.namelist()):
            archive.writestr(name, source.read(name))
    packed.seek(0)
    return packed


def _sheet(
    name: str, start: tuple[int, int], values: Sequence[Sequence[object]], marks: Mapping[tuple[int, int], str]
) -> Sheet:
    top, left = start
    rows = {
        row: {
            column: value if type(value) is float else _plain(value)
            for column, value in enumerate(cells, left + 1)
            if value != ""
        }
        for row, cells in enumerate(values, top + 1)
    }
    for (row, column), mark in marks.items():
        if mark not in (survey.PLACEHOLDER, survey.PERCENT):
            rows.setdefault(row, {})[column] = mark
        elif mark == survey.PERCENT and isinstance(share := rows.get(row, {}).get(column), float):
            rows[row][column] = Percentage(f"{100 * share:.15g}")
    comments = {
        row: text[1:].strip()
        for row, cells in rows.items()
        if len(cells) == 1 and (text := str(*cells.values())).startswith("# ")
    }
    kept = {row: rows[row] for row in sorted(rows.keys() - comments)}
    built = build_sheet(name, kept, comments.values(), commented={row: [f"# {comments[row]}"] for row in comments})
    return replace(built, placeholders=frozenset(place for place, mark in marks.items() if mark == survey.PLACEHOLDER))


def _plain(value: object) -> str | float:
    """Dates and truth values become text, so that they never pass for numbers."""
    return float(value) if isinstance(value, int | float) and not isinstance(value, bool) else str(value)
