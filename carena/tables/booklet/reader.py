"""From a file to a booklet's tables."""

import os
import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path

from carena.tables.booklet.account import BookletTables
from carena.tables.booklet.blocks import find_blocks
from carena.tables.booklet.joining import joined
from carena.tables.booklet.mapping import ColumnMap
from carena.tables.booklet.pages import Pages, page_numbers
from carena.tables.booklet.reading import Naming, Reading
from carena.tables.booklet.trims import (
    against_the_figures,
    given_trims,
    serial_trims,
    sign_from_figures,
    signed,
    trims_by_name,
)
from carena.tables.files import read_table
from carena.tables.pdf import Omissions
from carena.tables.sheet import text_of, uncollected
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

_NO_ROWS = tr(
    "no rows of numbers stand under a header; a table needs a row, or a column, to each of several waterlines or levels"
)
_FULL_TITLE = re.compile(r"Sheet '(.*)'")  # How Carena's workbooks list a title that is too long for a tab.


@uncollected()
def read_booklet_tables(
    path: str | os.PathLike[str],
    *,
    columns: Mapping[str, str] | None = None,
    skip: Collection[str] = (),
    list_slips: bool = False,
    pages: Pages | None = None,
    trims: Mapping[str, float | str] | None = None,
) -> BookletTables:
    """Every hydrostatic, KN and tank table of a file, and an account of all its figures.

    `columns` maps a heading to a key, which a unit or a sign may follow, as in "lcb ft +aft", or to "ignore".
    `skip` names sheets to leave out. A table that needs a guess is listed in `unread`, and left out. If none is
    read, or a cell holds no number, an `InputError` gives the cause, and leaves the file's name out. With
    `list_slips`, a stray cell of that kind is listed and left blank instead. `pages` are those of a PDF.
    `trims` gives a sheet, a title or the file its trim, in metres and positive by the bow.
    """
    file, mapping = os.fspath(path), ColumnMap(columns or {})
    given = given_trims(trims or {})
    omissions = Omissions()
    sheets = read_table(Path(path), printout=True, pages=page_numbers(pages), omissions=omissions)
    skipped = {name for name in skip for sheet in sheets if name.strip() == (sheet.name or "").strip()}
    kept = [sheet for sheet in sheets if (sheet.name or "").strip() not in {name.strip() for name in skipped}]
    found = [(sheet, joined(find_blocks(sheet, mapping))) for sheet in kept]
    prose = [row for sheet, blocks in found if not blocks for row in sheet.rows]
    full_titles = {tab[1]: row[-1].text for row in prose if (tab := _FULL_TITLE.fullmatch(row[0].text))}
    named = trims_by_name(sheet.name for sheet, blocks in found if sheet.name and blocks)
    reading = Reading(file, mapping, [text_of(row) for row in prose], given)
    reading.unread += omissions.unread
    reading.notes += omissions.notes
    reading.notes += [tr("Sheet {!r} was left out, as asked.", name) for name in sorted(skipped)]
    reading.notes += [tr("Sheet {!r} is hidden, and is not read.", one.name) for one in sheets[0].hidden]
    for sheet, blocks in found:
        name = sheet.name or ""
        reading.add(sheet, blocks, Naming(full_titles.get(name, name), named.get(name)))
    if not reading.tables:
        causes = tr_join([*reading.unread, *reading.unused_rows][:3], "; ") or _NO_ROWS
        raise InputError(tr("it holds no hydrostatic, KN or tank table that is understood: {}", causes))
    if reading.slips and not list_slips:
        raise InputError(reading.slips[0])
    read = reading.result()
    read = replace(read, used=read.used | mapping.used | skipped)
    read = signed(read, sign_from_figures(read.tables), tr("as the movement of LCB shows"))
    return replace(read, qualifiers=(*read.qualifiers, *against_the_figures(read.tables), *serial_trims(read.tables)))
