"""The files of a booklet, read together, and what their reading left over."""

import os
from collections.abc import Collection, Iterator, Mapping, Sequence
from pathlib import Path, PurePath

from carena.ship.schema.values import nearest
from carena.tables.booklet import BookletTables, read_booklet_tables
from carena.tables.booklet.pages import Pages, page_numbers, pages_of
from carena.tables.booklet.trims import given_trims, signed_like, unsigned_sheets
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.audit.copies import copy_words
from hydro.audit.findings import Finding
from hydro.audit.quantities import CHECKED, argument_of
from hydro.tabulated.booklet_table import BookletTable

File = str | os.PathLike[str]
_PLACING = {"trim", "heel", "room", "trim_mode", "azimuth", "pitch", "forward_draft", "aft_draft"}
_OF_THE_CURVES = {"kg", "lcg", "tcg"}  # What KN was worked out for.


def read_files(
    given: File | Sequence[File],
    *,
    columns: Mapping[str, str],
    skip: Collection[str],
    pages: Pages | None,
    trims: Mapping[str, float | str],
) -> list[BookletTables]:
    """An option that finds nothing to act on is an error."""
    paths, numbers = [given] if isinstance(given, str | os.PathLike) else list(given), page_numbers(pages)
    given_trims(trims)
    files = []
    for path in paths:
        with naming(os.fspath(path)):
            own = pages_of(Path(path), map(Path, paths), numbers)
            files.append(read_booklet_tables(path, columns=columns, skip=skip, list_slips=True, pages=own, trims=trims))
    if not files:
        raise InputError(tr("give at least one table"))
    used = {name for file in files for name in file.used}
    for name in columns:
        if " ".join(name.split()) not in used:
            headings = [column.heading for file in files for column in file.columns]
            raise InputError(tr("no table has a column {!r}; {}", name, nearest(name, headings)))
    for name in set(skip) - used:
        raise InputError(tr("no workbook has a sheet {!r}", name))
    for name in set(trims) - used:
        hint = nearest(name, [table.title or _name(file) for file in files for table in file.tables])
        raise InputError(tr("no sheet, title or file is called {!r}, to be given a trim; {}", name, hint))
    return [signed_like(file, files) for file in files]


def unread(file: BookletTables) -> list[str]:
    """What bars a pass, since it may be part of a table."""
    return _of(file, *file.unread, *file.slips, *file.failed_cells, *file.unused_rows)


def unapplied(file: BookletTables) -> list[str]:
    """Words that would change the meaning of a table. If they do, the geometry shows it."""
    words = list(dict.fromkeys(one.words for one in file.qualifiers if not one.harmless))
    if sheets := unsigned_sheets(file.tables):
        words.append(tr("nothing shows which way the trims of sheets {} run; give each its own with --trim", sheets))
    return _of(file, *words)


def notes_on(file: BookletTables) -> list[str]:
    """What needs no answer."""
    return _of(file, *file.notes, *dict.fromkeys(one.words + "." for one in file.qualifiers if one.harmless))


def faults_of(file: BookletTables) -> Iterator[Finding]:
    """Those that reading alone shows."""
    for slip in file.slips:
        yield Finding("outlier", _name(file), tr("{}: a typing slip is likely.", slip))
    for copy, original in file.copies:
        yield Finding("duplicate", copy, copy_words(copy, original))


def idle_headings(files: Sequence[BookletTables], unseen: Mapping[BookletTable, set[str]]) -> tuple[str, ...]:
    """Those of the columns of figures that no check saw. `unseen` has the keys that one might have."""
    headings = []
    for file in files:
        idle: dict[str, set[str]] = {}
        for table in file.tables:
            own = {*CHECKED[table.kind], *_PLACING, argument_of(table)} | (
                _OF_THE_CURVES if table.kind == "cross_curves" else set()
            )
            keys = {key for key in table.values.keys() - own if key in table} | unseen.get(table, set())
            idle.setdefault(table.name_of_block, set()).update(keys)
        headings += [one.heading for one in file.columns if one.is_idle or one.key in idle.get(one.table, ())]
    return tuple(dict.fromkeys(headings))


def _of(file: BookletTables, *texts: str) -> list[str]:
    return [tr("{}: {}", _name(file), text) for text in texts]


def _name(file: BookletTables) -> str:
    return PurePath(file.file).name
