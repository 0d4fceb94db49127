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
from hydro.tabulated.booklet_table import BookletTable, Kind

if TYPE_CHECKING:
    from carena.tables.booklet import BookletTables

_MAP = 'In [booklet] columns, say what each heading means, or "ignore".'
_QUALIFY = "Say it in the headings, in [booklet] columns or in [booklet] trims."
_NAMES_A_KG = "the cross curves name a KG, and are taken as KN all the same. If they are GZ, give [booklet] assumed_kg"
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
                    raise InputError("\n".join(found.slips))
                if not (own := found.of_kind(kind)):
                    raise InputError(" ".join([f"it holds no table of {kind.replace('_', ' ')}.", *found.unread]))
                if kind == "hydrostatics":
                    own = _usable(name, own, notes)
                tables += own
                notes += [*(f"{name}: {note}" for note in found.notes), *_unused(name, found, kind)]
                if not is_told and (sheets := unsigned_sheets(own)):
                    words = f"In {name}, nothing shows which way the trims of sheets {sheets} run."
                    notes.append(_point("unused_qualifier", f"{words} Give [booklet] trim_positive."))
                is_kn = kind == "cross_curves" and not self._section.assumed_kg
                if is_kn and any(np.nan_to_num(table["kg"]).any() for table in own):
                    notes.append(f"In {name}, {_NAMES_A_KG}.")
        errors.raise_any()
        return tables

    def unmatched(self) -> Iterator[InputError]:
        """For each entry of `columns` and `trims` that found nothing."""
        used = {name for found in self._found.values() for name in found.used}
        for heading in sorted({" ".join(heading.split()) for heading in self._section.columns} - used):
            yield InputError(f"booklet, columns: no table has the heading {heading!r}")
        for name in sorted(self._section.trims.keys() - used):
            yield InputError(f"booklet, trims: no sheet, title or file is called {name!r}")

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
    words = f"In {name}, only sheet {level.title!r} is used, since no LCB changes from one trim to another."
    notes.append(_point("unread_table", f"{words} Give each sheet its LCB, or take the others out."))
    return (level,)


def _point(id_: str, words: str) -> OpenPoint:
    return OpenPoint(id_, words, bears_on=INTACT)


def _unused(name: str, found: "BookletTables", kind: Kind) -> Iterator[str | OpenPoint]:
    for cause in found.unread:
        yield _point("unread_table", f"In {name}, a table is not used ({cause}). {_MAP}")
    for cause in found.unused_rows:
        yield _point(
            "unused_row", f"In {name}, some rows are not used ({cause}). Put them in their table, or take them out."
        )
    for cause in found.failed_cells[:1]:
        yield _point(
            "doubtful_cell",
            f"In {name}, a cell of a table cannot be used ({cause}). Calculate the workbook, and save it.",
        )
    for qualifier in (one for one in found.qualifiers if one.kind == kind):
        words = f"In {name}, something written about a table is passed over ({qualifier.words})."
        yield words if qualifier.harmless else _point("unused_qualifier", f"{words} {_QUALIFY}")
    tables = {table.name: table for table in found.of_kind(kind)}
    for column in found.columns:
        if not column.is_unknown or column.table not in tables:
            continue
        words = f"In {name}, the figures in column {column.heading!r} are not used."
        has_another = any(one.key == column.resembles and one.table == column.table for one in found.columns)
        if column.heading.count("(") + column.heading.count("[") > 2:
            words = f"In {name}, the units in {column.heading!r} do not line up with the columns, and are not read."
            yield _point("unused_qualifier", f"{words} Put each under its heading.")
        else:
            is_missed = column.resembles in _ASSUMED and not has_another
            yield _point("unused_qualifier" if is_missed else "unused_column", f"{words} {_MAP}")
