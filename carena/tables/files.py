"""From a path to sheets."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from carena.tables import ceilings
from carena.tables.delimited import read_text
from carena.tables.sheet import Sheet
from carena.tables.signatures import is_pdf, is_workbook
from hullgeom.errors import InputError
from hullgeom.formats.files import check_file, extension_of, read_bytes
from hullgeom.formats.text import decode
from hullgeom.messages import tr, tr_join

if TYPE_CHECKING:
    from carena.tables.pdf import Omissions

EXTENSIONS = (".csv", ".tsv", ".tab", ".txt", ".prn", ".xlsx", ".xlsm", ".xls", ".ods")


def is_table(path: Path) -> bool:
    """By its extension alone, in any letter case, and under any `.gz`."""
    return extension_of(path) in EXTENSIONS


def read_table(
    path: Path, *, printout: bool = False, pages: Sequence[int] | None = None, omissions: Omissions | None = None
) -> tuple[Sheet, ...]:
    """The sheets that hold anything; a text file is one. The content tells the kind of file, not the name.

    With `printout`, text that spaces part may hold prose, and tables of several widths. Only then is a PDF read:
    all of it, or its `pages`, which count from 1. A page or a table of it that cannot be read is named in `omissions`,
    or without those is an error.
    An `InputError` gives the cause, and leaves the file's name out.
    """
    check_file(path)
    ceilings.check_bytes(path.stat().st_size, ceilings.MOST_BYTES, is_unpacked=False)
    data = read_bytes(path)
    ceilings.check_bytes(len(data), ceilings.MOST_BYTES, is_unpacked=True)
    if is_pdf(data):
        if not printout:
            raise InputError(
                tr("it is a PDF, from which only a booklet's tables are read; give a CSV file or a workbook")
            )
        from carena.tables.pdf import Omissions, read_pdf

        sheets = read_pdf(data, pages, omitted := omissions or Omissions())
        if omitted.unread and omissions is None:
            raise InputError(tr_join([*omitted.unread[:3], tr("choose the other pages with --pages")], "; "))
    elif extension_of(path) == ".pdf":
        raise InputError(tr("it is no PDF, whatever its name: it does not begin as one"))
    elif pages is not None:
        raise InputError(tr("it is no PDF, so it has no pages to choose from"))
    elif is_workbook(data):
        from carena.tables.workbooks import read_workbook

        sheets = read_workbook(data)
    else:
        sheets = [read_text(decode(data), printout=printout)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError(tr("it holds no table: every cell is empty"))
    return tuple(sheet for sheet in sheets if sheet.rows)
