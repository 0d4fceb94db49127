"""The files that `[booklet]` names: their tables, and a point or a note for all else that they hold."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from carena.ship.errors import Errors
from carena.ship.expanding import beside
from carena.ship.schema.booklet import BookletSection
from criteria.open_points import INTACT, OpenPoint
from hullgeom import checks
from hullgeom.errors import InputError, naming
from hullgeom.messages import sentences, tr, tr_in, tr_join
from hydro.tabulated.booklet_table import BookletTable, Kind

if TYPE_CHECKING:
    from carena.tables.booklet import BookletTables

_MAP = tr('In [booklet] columns, say what each heading means, or "ignore".')
_QUALIFY = tr("Say it in the headings, in [booklet] columns or in [booklet] trims.")
_NO_TABLE = {
    "hydrostatics": tr("it holds no table of hydrostatics."),
    "cross_curves": tr("it holds no table of cross curves."),
}
# Without these the tables are still used, on an assumption that may flatter the ship.
_ASSUMED = {"trim", "lcb", "lcf", "mct", "heel", "kn"}


class BookletFiles:
    """The hydrostatics are read first, since they show which way the trims run."""

    def __init__(self, path: Path, section: BookletSection) -> None:
        self._path, self._section = path, section
        self._found: dict[str, BookletTables] = {}

    def read(self, kind: Kind, notes: list[str | OpenPoint]) -> list[BookletTable]:
        """It adds to `notes`."""
        from carena.tables.booklet.trims import signed_like, unsigned_sheets

        tables: list[BookletTable] = []
        errors, is_told = Errors(), "trim_positive" in self._section.model_fields_set
        for name in checks.names(getattr(self._section, kind) or []):
            with errors.kept(), naming(name):
                found = self._file(name) if is_told else signed_like(self._file(name), self._found.values())
                if found.slips:
                    raise InputError(tr_join(found.slips, "\n"))
                if not (own := found.of_kind(kind)):
                    raise InputError(sentences(_NO_TABLE[kind], *found.unread))
                if kind == "hydrostatics":
                    own = _usable(name, own, notes)
                tables += own
                notes += [*(tr("{}: {}", name, note) for note in found.notes), *_unused(name, found, kind)]
                if not is_told and (sheets := unsigned_sheets(own)):
                    words = tr("In {}, nothing shows which way the trims of sheets {} run.", name, sheets)
                    notes.append(table_point("unused_qualifier", words, tr("Give [booklet] trim_positive.")))
                is_kn = kind == "cross_curves" and not self._section.assumed_kg
                if is_kn and any(np.nan_to_num(table["kg"]).any() for table in own):
                    words = tr("In {}, the cross curves name a KG, and are taken as KN all the same.", name)
                    notes.append(sentences(words, tr("If they are GZ, give [booklet] assumed_kg.")))
        errors.raise_any()
        return tables

    def unmatched(self) -> Iterator[InputError]:
        """For each entry of `columns` and `trims` that found nothing."""
        used = {name for found in self._found.values() for name in found.used}
        for heading in sorted({" ".join(heading.split()) for heading in self._section.columns} - used):
            yield InputError(tr("booklet, columns: no table has the heading {!r}", heading))
        for name in sorted(self._section.trims.keys() - used):
            yield InputError(tr("booklet, trims: no sheet, title or file is called {!r}", name))

    def _file(self, name: str) -> "BookletTables":
        from carena.tables.booklet import read_booklet_tables
        from carena.tables.booklet.pages import pages_of

        section = self._section
        if name not in self._found:
            every = [*checks.names(section.hydrostatics), *checks.names(section.cross_curves or [])]
            pages = pages_of(Path(name), map(Path, every), section.pages)
            self._found[name] = read_booklet_tables(
                beside(self._path, name), columns=section.columns, list_slips=True, pages=pages, trims=section.trims
            )
        return self._found[name]


def _usable(name: str, tables: tuple[BookletTable, ...], notes: list[str | OpenPoint]) -> tuple[BookletTable, ...]:
    """Of sheets named by their trims, the most level alone, unless LCB can tell between them."""
    from carena.tables.booklet.trims import is_unsigned

    if len(tables) == 1 or not all(table.stated.trim_from_name for table in tables):
        return tables
    if all("lcb" in table and not (is_unsigned(table) and table["trim"].any()) for table in tables):
        return tables
    level = min(tables, key=lambda table: abs(table["trim"][0]))
    words = tr("In {}, only sheet {!r} is used, since no LCB changes from one trim to another.", name, level.title)
    notes.append(table_point("unread_table", words, tr("Give each sheet its LCB, or take the others out.")))
    return (level,)


def table_point(id_: str, fault: str, remedy: str) -> OpenPoint:
    """Tables serve only the intact ship."""
    return OpenPoint(id_, sentences(fault, remedy), bears_on=INTACT)


def _unused(name: str, found: "BookletTables", kind: Kind) -> Iterator[str | OpenPoint]:
    for cause in found.unread:
        yield table_point("unread_table", tr("In {}, a table is not used ({}).", name, cause), _MAP)
    for cause in found.unused_rows:
        words = tr("In {}, some rows are not used ({}).", name, cause)
        yield table_point("unused_row", words, tr("Put them in their table, or take them out."))
    for cause in found.failed_cells[:1]:
        words = tr("In {}, a cell of a table cannot be used ({}).", name, cause)
        yield table_point("doubtful_cell", words, tr("Calculate the workbook, and save it."))
    for qualifier in (one for one in found.qualifiers if one.kind == kind):
        words = tr("In {}, something written about a table is passed over ({}).", name, qualifier.words)
        yield words if qualifier.harmless else table_point("unused_qualifier", words, _QUALIFY)
    tables = {table.name: table for table in found.of_kind(kind)}
    for column in found.columns:
        if not column.is_unknown or column.table not in tables:
            continue
        heading = column.heading
        words = tr("In {}, the figures in column {!r} are not used.", name, heading)
        has_another = any(one.key == column.resembles and one.table == column.table for one in found.columns)
        if heading.count("(") + heading.count("[") > 2:
            words = tr("In {}, the units in {!r} do not line up with the columns, and are not read.", name, heading)
            yield table_point("unused_qualifier", words, tr_in("units", "Put each under its heading."))
        else:
            is_missed = column.resembles in _ASSUMED and not has_another
            yield table_point("unused_qualifier" if is_missed else "unused_column", words, _MAP)
