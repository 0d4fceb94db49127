"""From the blocks of each sheet to tables, and to an account of whatever did not become one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePath
from typing import NamedTuple

import numpy as np

from carena.tables.booklet.account import BookletTables, ColumnReading, NotUnderstoodError, Qualifier
from carena.tables.booklet.assembly import TOTALS, assemble
from carena.tables.booklet.blocks import Block, keys_named
from carena.tables.booklet.columns import Column, resembled
from carena.tables.booklet.conventions import Cue
from carena.tables.booklet.figures import is_figure
from carena.tables.booklet.joining import drop_repeats, merged
from carena.tables.booklet.kinds import Readings, kinds_of, readings_of
from carena.tables.booklet.ledger import places_of, strays_of
from carena.tables.booklet.mapping import ColumnMap
from carena.tables.booklet.pages import is_pdf_file
from carena.tables.booklet.phrases import Trim
from carena.tables.booklet.qualifiers import first_cues, unapplied
from carena.tables.booklet.soundings import CORRECTION
from carena.tables.booklet.titles import Statements, speaks_of_levers, statements, tank_title
from carena.tables.booklet.trims import may_be_a_trim
from carena.tables.booklet.vocabulary import in_words
from carena.tables.booklet.wide import taken_for
from carena.tables.sheet import Cell, Sheet, text_of
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.tabulated.booklet_table import BookletTable, Kind

_OF_ONE_TABLE = ("trim", "heel", "room", "doubt")
_ARGUMENTS = {"draft", "keel_draft", "lcf_draft", "displacement", "sounding", "ullage"}
_OF_A_HULL = {"vcb", "lcb", "lcf", "kmt", "kml", "bmt", "bml", "tpc", "mct", "waterplane_area"}
_LONGEST_TITLE = 80
_HIGHEST_HEADER = 6  # Lines above its figures.
_MOST_SHOWN = 8  # Headings.


class Naming(NamedTuple):
    """A sheet's whole name, and the trim that it is if it is a number."""

    name: str
    trim: Trim | None


class _Setting(NamedTuple):
    """What the text about one block makes of it."""

    title: str
    naming: Naming
    said: Statements
    density_of_tank: float | None  # What is said of the sea, or of another tank, is not said of a tank's contents.
    cues: dict[Cue, str]
    lines: list[str]


class Reading:
    """One file. `prose` is the text of its sheets that have no table, and `trims` are the user's."""

    def __init__(self, file: str, mapping: ColumnMap, prose: Sequence[str], trims: Mapping[str, Trim]) -> None:
        self._file, self._mapping, self._prose, self._trims = file, mapping, prose, trims
        self._general, self._general_cues = Statements().over(statements(prose), but=_OF_ONE_TABLE), first_cues(prose)
        self.tables: list[BookletTable] = []
        self.unread: list[str] = []
        self.unused_rows: list[str] = []
        self.notes: list[str] = []
        self.slips: list[str] = []
        self._columns: list[ColumnReading] = []
        self._passed_over: list[ColumnReading] = []
        self._failed_cells: list[str] = []
        self._qualifiers: list[Qualifier] = []
        self._copies: list[tuple[str, str]] = []
        self._used: set[str] = set()
        self._untrimmed: list[BookletTable] = []
        self._first_of_sheet = 0
        self._is_whole_book = is_pdf_file(Path(file))  # It has tables of weights, criteria and much else.

    def result(self) -> BookletTables:
        """All that has been added."""
        return BookletTables(
            file=self._file,
            tables=tuple(self.tables),
            columns=(*self._columns, *self._passed_over),
            unread=tuple(self.unread),
            notes=tuple(self.notes),
            slips=tuple(self.slips),
            used=frozenset(self._used),
            unused_rows=tuple(self.unused_rows),
            failed_cells=tuple(self._failed_cells),
            qualifiers=tuple(dict.fromkeys(self._qualifiers)),
            copies=tuple(self._copies),
        )

    def add(self, sheet: Sheet, blocks: list[Block], naming: Naming) -> None:
        """Every figure of the sheet ends in a table, in a column that is named as ignored, or in a sentence."""
        self._first_of_sheet = len(self.tables)
        blocks = [block for block in blocks if block.header or sum(is_figure(c) for row in block.rows for c in row) > 3]
        heads = [*sheet.comments, naming.name]
        cues = self._general_cues | first_cues(
            [*heads, *(text for one in blocks for text in one.captions + one.footers)]
        )
        named = statements(heads)
        earlier, last_words = named, statements(blocks[-1].footers if blocks else ())
        for block in blocks:
            own = statements(block.captions).over(statements(block.footers), but=_OF_ONE_TABLE)
            earlier = own.over(earlier, but=["room"] * bool(block.captions and not sheet.name))
            said = earlier.over(last_words, but=_OF_ONE_TABLE).over(self._general)
            caption = (tank_title(block.captions) or "".join(block.captions[-1:]))[:_LONGEST_TITLE]
            title = naming.name if len(blocks) == 1 and naming.name else tr_join(filter(None, (naming.name, caption)))
            lines = [*heads, *block.captions, *block.footers, *(() if said.trim or naming.trim else self._prose)]
            try:
                by_name = named.trim or naming.trim
                is_given = self._given_trim(block, title, naming) is not None
                if len(blocks) == 1 and own.trim and by_name and not is_given:
                    if not own.trim.agrees_with(by_name):
                        raise NotUnderstoodError(tr("its name and its title give different trims"))
                    said = replace(said, trim=by_name) if by_name.directed else said
                self._add_block(block, _Setting(title, naming, said, own.over(named).density, cues, lines))
            except NotUnderstoodError as cause:
                self.unread.append(tr("the table at {}: {}", block.rows[0][0].place, cause))
        rows, particulars = strays_of(sheet, blocks)
        if self._is_whole_book and len(self.tables) == self._first_of_sheet:
            rows, particulars = [], rows + particulars
        self.unused_rows += [tr("the figures at {} stand in no table", places_of(rows))] * bool(rows)
        self.notes += [tr("Figures beside the tables are not used ({}).", places_of(particulars))] * bool(particulars)

    def _given_trim(self, block: Block, title: str, naming: Naming) -> Trim | None:
        labels = [title, *reversed(block.captions), naming.name, block.sheet.name or "", PurePath(self._file).name]
        for label in labels:
            for name, trim in self._trims.items():
                if name.split() == label.split():
                    self._used.add(name)
                    return trim
        return None

    def _add_block(self, block: Block, setting: _Setting) -> None:
        if not block.header:
            raise NotUnderstoodError(_without_header(block))
        repeats = drop_repeats(block)
        readings = readings_of(block, self._mapping)
        kinds, said = kinds_of(readings), setting.said
        if not kinds:
            self._pass_over(block, readings)
            return
        guessed = any(column.remark == taken_for("kn") for column in readings["cross_curves"])
        if "cross_curves" in kinds and guessed and said.kg != 0 and speaks_of_levers([setting.title, *block.captions]):
            raise NotUnderstoodError(tr("its title speaks of righting levers, which are KN only at KG = 0; state KN"))
        keys = {column.key for column in readings[kinds[0]]}
        has_trims = (
            "trim" in keys or {"forward_draft", "aft_draft"} <= keys or any(one.trim for one in readings[kinds[0]])
        )
        given = self._given_trim(block, setting.title, setting.naming)
        if given and has_trims:
            place = block.rows[0][0].place
            raise InputError(tr("the table at {} has trims of its own, so it cannot be given one", place))
        by_name = None if given or said.trim or has_trims else setting.naming.trim
        said = replace(said, trim=given, doubt=None) if given else replace(said, trim=said.trim or by_name)
        in_name = bool(said.trim and not (given or has_trims) and said.trim == statements([setting.naming.name]).trim)
        tables = []
        for kind in kinds:
            own = replace(said, density=setting.density_of_tank) if kind == "tank" else said
            for table in assemble(block, kind, readings[kind], own, file=self._file, title=setting.title):
                stated = replace(table.stated, trim_from_name=bool(by_name), trim_in_name=in_name)
                tables.append(replace(table, stated=stated))
        if not tables:
            raise NotUnderstoodError(tr("it holds no figures"))
        if not said.trim and not has_trims:
            self._check_untrimmed(tables)
            if may_be_a_trim(setting.naming.name) and kinds != ["tank"]:
                words = tr("the name of sheet {!r} may be a trim, and is not applied", setting.naming.name)
                self._qualifiers += [Qualifier(kind, words) for kind in kinds]
        for table in {table.kind: table for table in tables}.values():
            self._qualifiers += unapplied(
                table, readings[table.kind], said, setting.cues, [] if given else setting.lines
            )
        self.notes += [tr("Rows that repeat those before them are read once ({}).", places_of(repeats))] * bool(repeats)
        names = [self._keep(table, setting.naming.name) for table in tables]
        self._account(block, names[0], {kind: readings[kind] for kind in kinds})

    def _keep(self, table: BookletTable, sheet: str) -> str:
        """As part of an earlier table of its sheet, if it only adds quantities to that. It gives the name."""
        for index in range(self._first_of_sheet, len(self.tables)) if table.kind == "hydrostatics" else ():
            earlier = self.tables[index]
            if whole := merged(earlier, table, sheet):
                self.tables[index] = whole
                self._columns = [
                    replace(one, table=whole.name) if one.table == earlier.name else one for one in self._columns
                ]
                return whole.name
        self.tables.append(table)
        return table.name_of_block

    def _account(self, block: Block, name: str, readings: Readings) -> None:
        kind = next(iter(readings))
        for alike in zip(*readings.values(), strict=True):
            column = next((one for one in alike if one.term), alike[0])
            self.slips += [str(cell.error(tr("is not a number"))) for cell in column.slips]
            if column.key == "room" and (totals := [cell for cell in column.cells if cell.text.lower() in TOTALS]):
                self.notes.append(tr("Rows of totals are not used ({}).", places_of(totals)))
            if column.term:
                failed = _failed(block, column)
                self._failed_cells += [str(cell.error(tr("is a formula with no value"))) for cell in failed]
            self._columns.append(_reading_of(column, name, kind))

    def _pass_over(self, block: Block, readings: Readings) -> None:
        if (title := self._title_of_corrections(block, readings["tank"])) is not None:
            self._columns.append(ColumnReading(self.tables[-1].name_of_block, title, None, is_idle=True))
            return
        columns = max(readings.values(), key=lambda its: sum(bool(one.term) for one in its))
        numeric = [column for column in columns if any(map(is_figure, column.cells))]
        unknown = [column for column in numeric if not column.term and not column.waived]
        if not unknown and any(column.waived for column in numeric):
            self.notes.append(tr("The table at {} is no hydrostatic, KN or tank table.", block.rows[0][0].place))
            return
        if unknown and all(column.trim for column in unknown) and block.captions:
            title, before = block.captions[-1], self.tables[self._first_of_sheet :][-1:]
            if not before or before[0].kind != "hydrostatics":
                raise NotUnderstoodError(
                    tr("its title names no known quantity; map {!r} as if it were a heading", title)
                )
            is_unknown = not self._mapping.knows(title)
            self._columns.append(ColumnReading(before[0].name, title, None, is_unknown=is_unknown, is_idle=True))
            return
        if self._is_whole_book and not _may_be_part_of_one(readings):
            self.notes.append(tr("The table at {} is no hydrostatic, KN or tank table.", block.rows[0][0].place))
            name = tr("the table at {}", block.rows[0][0].place)
            self._passed_over += [ColumnReading(name, one.heading or name, None, is_idle=True) for one in numeric]
            return
        if bare := next((one for one in unknown if not one.heading), None):
            raise NotUnderstoodError(tr("the column at {} has no heading; write one over it", bare.cells[0].place))
        shown = [repr(one.heading) + tr(" ({})", one.remark) * bool(one.remark) for one in unknown[:_MOST_SHOWN]]
        raise NotUnderstoodError(
            tr("map its columns {}{}", tr_join(shown), ", ..." * (len(unknown) > len(shown)))
            if unknown
            else tr("it needs a draught, displacement or sounding, and a quantity beside it")
        )

    def _title_of_corrections(self, block: Block, columns: list[Column]) -> str | None:
        """If the block follows a tank's table, and has what is to be added to that for heel or trim."""
        texts = [*(cell.text for row in block.header for cell in row), *block.captions[-2:], block.sheet.name or ""]
        follows = self.tables and self.tables[-1].kind == "tank"
        is_placed = any(column.key in ("sounding", "ullage") for column in columns)
        return next(filter(CORRECTION.search, texts), None) if follows and is_placed else None

    def _check_untrimmed(self, tables: list[BookletTable]) -> None:
        """Two tables for the same draughts must be for two trims, and say which."""
        tables = [table for table in tables if table.kind != "tank"]
        for table in tables:
            for other in self._untrimmed:
                alike = table.kind == other.kind and table.stated == other.stated
                key = "draft" if "draft" in table else "displacement"
                same = (
                    alike and table.values.keys() == other.values.keys() and np.isin(table[key], other[key]).sum() > 1
                )
                if not same or not (table.kind == "hydrostatics" or np.isin(table["heel"], other["heel"]).all()):
                    continue
                if all(np.array_equal(table[one], other[one], equal_nan=True) for one in table.values):
                    self._copies.append((table.name, other.name))
                cause = tr("it repeats the rows of {}, and neither gives a trim", other.name)
                remedy = tr(
                    "title each as 'trim = -1.0 m', or give each sheet its trim, with --trim or [booklet] trims"
                )
                raise NotUnderstoodError(tr("{}; {}", cause, remedy))
        self._untrimmed += tables


def _may_be_part_of_one(readings: Readings) -> bool:
    """Whether a PDF's table has heels or trims across it, or a hull's own quantities, and is no list or GZ curve."""
    keys = {column.key for columns in readings.values() for column in columns}
    first, *others = readings["cross_curves"]
    is_wide = any(not one.term and not one.waived and (one.at or one.trim or one.top.is_number) for one in others)
    is_wide |= sum(one.key == "kn" and bool(one.at) for one in others) > 1
    runs_by_figures = first.key != "heel" and all(map(is_figure, first.cells))
    return (is_wide and bool(keys & _ARGUMENTS)) or (runs_by_figures and (is_wide or bool(keys & _OF_A_HULL)))


def _without_header(block: Block) -> str:
    first = block.rows[0][0].row
    above = [row for row in block.sheet.rows if first - _HIGHEST_HEADER <= row[0].row < first]
    names = {row[0].row: sum(map(bool, map(keys_named, text_of(row).split()))) for row in above}
    above = [row for row in above if len(text_of(row).split()) > 1 and not is_figure(row[0])]
    if not above or block.sheet.name:
        return tr("it has no header")
    width = sum(bool(cell.text) for cell in block.rows[0])
    line = max((row[0].row for row in above), key=names.__getitem__)
    return tr("it has no header: line {} does not give one heading to each of its {} columns", line, width)


def _failed(block: Block, column: Column) -> list[Cell]:
    placeholders = block.sheet.placeholders
    cells = column.cells if placeholders else [cell for cell in column.cells if not cell.is_number]
    return [cell for cell in cells if cell.is_failed_look_up or (cell.row, cell.column) in placeholders]


def _reading_of(column: Column, table: str, kind: Kind) -> ColumnReading:
    at = [tr("at {} {:g}", in_words(key), value) for key, value in column.at.items()]
    at += [tr("at trim {:zg}", column.trim.value)] if column.trim else []
    remark = tr_join(filter(None, (*at * bool(column.term), column.remark)), "; ")
    has_figures = not column.term and any(map(is_figure, column.cells))
    unknown = has_figures and not column.waived
    heading = column.heading or column.top.place
    return ColumnReading(
        table, heading, column.key or None, remark, unknown, resembled(kind, column) * unknown, has_figures
    )
