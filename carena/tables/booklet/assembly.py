"""From a block's columns to tables of records."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.blocks import Block
from carena.tables.booklet.columns import Column
from carena.tables.booklet.figures import steps_of
from carena.tables.booklet.measures import LONGITUDINAL, Measured, Measures
from carena.tables.booklet.phrases import Trim
from carena.tables.booklet.titles import Statements
from carena.tables.booklet.vocabulary import in_words
from carena.tables.sheet import Cell
from hullgeom.arrays import Bools, Floats
from hullgeom.messages import tr, tr_join
from hydro.tabulated.booklet_table import BookletTable, Kind, Place, Stated

_OTHER_DRAFTS = {"keel_draft": tr("taken as from the baseline"), "lcf_draft": tr("taken at the centre of flotation")}
_WORDS = ("room", "trim_mode")
TOTALS = ("total", "totals", "subtotal", "totales", "suma")
_WORKING = ("forward_draft", "aft_draft", "pitch", "azimuth")
_ARGUMENTS: dict[Kind, tuple[str, ...]] = {
    "hydrostatics": ("draft", "displacement"),
    "cross_curves": ("draft", "displacement"),
    "tank": ("sounding", "ullage", "fill"),
}
_At = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class _Places(Sequence[Place | None]):
    """Worded only when asked for: of a long table's cells, few ever are. `records` count by row and then by group."""

    cells: dict[int, list[Cell]]
    groups: int
    records: Sequence[int]

    def __len__(self) -> int:
        return len(self.records)

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return replace(self, records=self.records[index])
        row, group = divmod(self.records[index], self.groups)
        cell = self.cells[group][row] if group in self.cells else None
        return cell and Place(cell.sheet, cell.row, cell.column, cell.place)


@dataclass
class _Records:
    """Arrays of row by group, where a group is the columns that share a heel and a trim."""

    shape: tuple[int, int]
    values: dict[str, Floats] = field(default_factory=dict)
    decimals: dict[str, Floats] = field(default_factory=dict)
    sizes: dict[str, Floats] = field(default_factory=dict)
    cells: dict[str, dict[int, list[Cell]]] = field(default_factory=dict)

    def column(self, key: str) -> Floats:
        return self.values.setdefault(key, np.full(self.shape, np.nan))

    def put(self, column: Column, measured: Measured, group: int) -> None:
        key = column.key
        self.column(key)[:, group] = measured.values
        self.decimals.setdefault(key, np.full(self.shape, np.nan))[:, group] = measured.decimals
        self.sizes.setdefault(key, np.ones(self.shape))[:, group] = measured.size
        self.cells.setdefault(key, {})[group] = column.cells


def assemble(
    block: Block, kind: Kind, columns: list[Column], said: Statements, *, file: str, title: str
) -> Iterator[BookletTable]:
    """One table, or one to each room. Remarks are added to the columns."""
    at_lcf = _settle_draft(columns)
    used = [column for column in columns if column.term and column.key not in _WORDS]
    measures = Measures(block.sheet, kind, used, said)
    records, directed = _records(kind, used, measures, said)
    _check_attitude(kind, records)
    if kind == "cross_curves":
        for key in ("kg", "tcg", "lcg"):
            if getattr(said, key) is not None and key not in records.values:
                records.column(key)[:] = getattr(said, key) * measures.length
    origins = {column.phrase.origin for column in used if column.key in LONGITUDINAL} - {None}
    if len(origins) > 1:
        raise NotUnderstoodError(tr("its lengths along the ship are from two different origins"))
    modes = {cell.text.lower() for column in columns if column.key == "trim_mode" for cell in column.cells} - {""}
    modes |= {"fixed" for column in columns if column.key == "trim" and column.cells[0].text.endswith("(fixed)")}
    azimuths = set(np.nan_to_num(records.values.get("azimuth", np.array([said.azimuth or 0.0]))).flat)
    if len(modes) > 1 or modes - {"fixed", "free"} or len(azimuths) > 1:
        raise NotUnderstoodError(tr("it needs one trim mode, free or fixed, and one azimuth for all its rows"))
    stated = Stated(
        density=said.density,
        fixed_trim="fixed" in modes if modes else said.fixed_trim,
        azimuth=float(azimuths.pop()),
        origin=origins.pop() if origins else said.origin,
        draft_at_lcf=at_lcf,
        trim_sign=directed,
        perpendiculars=said.perpendiculars,
    )
    values = {key: array.ravel() for key, array in records.values.items() if key not in _WORKING}
    steps = {key: steps_of(array.ravel()) * records.sizes[key].ravel() for key, array in records.decimals.items()}
    every = range(records.shape[0] * records.shape[1])
    places = {key: _Places(cells, records.shape[1], every) for key, cells in records.cells.items()}
    rooms = np.repeat(_rooms(columns, said, len(block.rows)), records.shape[1])
    kept = _placed(kind, values, places, by_room=any(column.key == "room" for column in columns))
    for room in dict.fromkeys(rooms[kept].tolist()):
        if room.lower() in TOTALS:
            continue
        own = np.flatnonzero(kept & (rooms == room))
        indices = own.tolist()
        yield BookletTable(
            kind=kind,
            file=file,
            title=title,
            values={key: array[own] for key, array in values.items()},
            steps={key: array[own] for key, array in steps.items() if key in values},
            places={key: replace(its, records=indices) for key, its in places.items() if key in values},
            stated=stated,
            room=room or None,
            captions=tuple(block.captions),
        )


def _settle_draft(columns: list[Column]) -> bool:
    """Of several draughts, the one amidships from the baseline serves. True if the one at the LCF must."""
    at_lcf = False
    for key, remark in _OTHER_DRAFTS.items():
        for column in columns:
            if column.term and column.key == key:
                if any(other.key == "draft" for other in columns):
                    column.term, column.waived, column.remark = None, True, tr("another column gives the draught")
                else:
                    column.term, column.remark, at_lcf = column.term._replace(key="draft"), remark, key == "lcf_draft"
    return at_lcf


def _records(kind: Kind, columns: list[Column], measures: Measures, said: Statements) -> tuple[_Records, bool]:
    def metres(trim: Trim) -> float:
        if trim.value and trim.unit.startswith(("deg", "grados")):
            raise NotUnderstoodError(tr("its trim is an angle, and is needed as a length"))
        return trim.metres(1.0 if trim.unit else measures.length, measures.trim_sign or 1) if trim.value else 0.0

    def at(column: Column) -> _At:
        places = {"draft" if key in _OTHER_DRAFTS else key: value for key, value in measures.at(column).items()}
        return tuple(sorted((places | ({"trim": metres(column.trim)} if column.trim else {})).items()))

    titled = said.trim if not said.doubt else None
    level = {
        "trim": metres(titled) if titled and not any(one.key == "trim" for one in columns) else 0.0,
        "heel": said.heel or 0.0,
    }
    places = {id(column): at(column) for column in columns}
    # Beside a column to each trim, one with no trim is for the table's own; it shares that one's records.
    own = (
        next((place for place in places.values() if place and set(place) <= level.items()), ())
        if kind != "cross_curves"
        else ()
    )
    seen = _one_to_a_place(kind, [(column, places[id(column)]) for column in columns], own)
    columns = [column for column in columns if column.term]
    argument = next((key for key in _ARGUMENTS[kind] if () in seen.get(key, {})), "")
    everywhere = {argument, "trim", "heel"}
    shared = [column for column in columns if not places[id(column)]]
    groups = list(dict.fromkeys(places[id(column)] for column in columns if places[id(column)]))
    if kind == "cross_curves":
        groups = list(dict.fromkeys(places[id(column)] for column in columns if column.key == "kn"))
    elif not groups or (not own and any(column.key not in everywhere for column in shared)):
        groups.insert(0, ())
    records = _Records((len(columns[0].cells), len(groups)))
    directed = bool(measures.trim_sign) or any(column.trim and column.trim.directed for column in columns)
    for column in columns:
        measured = measures.of(column)
        column.remark = tr_join(filter(None, (column.remark, measured.remark)), "; ")
        directed |= column.key == "trim" and measured.directed
        for index, group in enumerate(groups):
            if places[id(column)]:
                belongs = set(places[id(column)]) <= set(group)
            else:  # Beside a column to each trim, a displacement is that of one trim alone.
                untrimmed = not dict(group).get("trim") if kind == "cross_curves" else group == own
                belongs = (column.key in everywhere or untrimmed) and column.key not in dict(group)
            if belongs:
                records.put(column, measured, index)
        if not any(cells is column.cells for cells in records.cells.get(column.key, {}).values()):
            column.term, column.remark = None, tr("it is for no trim or heel that the table has")
    for key in ("trim", "heel", *([argument] if "heel" in records.values and kind == "cross_curves" else [])):
        if key in records.values:
            _fill_down(records.values[key], only_with_heel=key == argument, records=records)
    ends = [records.values.get(key) for key in ("forward_draft", "aft_draft")]
    if ends[0] is not None and ends[1] is not None:
        records.values.setdefault("draft", (ends[0] + ends[1]) / 2)
        directed |= "trim" not in records.values
        records.values.setdefault("trim", ends[0] - ends[1])
    for index, group in enumerate(groups):
        for key, value in group:
            records.column(key)[:, index] = value
    if "trim" not in records.values and np.nan_to_num(records.values.get("pitch", 0.0)).any():
        raise NotUnderstoodError(tr("its trim is an angle, and is needed as a length"))
    if "trim" not in seen:
        titled = said.checked_trim()
        directed |= bool(titled and titled.directed)
        records.column("trim")[np.isnan(records.column("trim"))] = metres(titled) if titled else 0.0
    if kind == "tank" and "heel" not in seen:
        records.column("heel")[np.isnan(records.column("heel"))] = said.heel or 0.0
    if kind == "hydrostatics" and said.heel:
        raise NotUnderstoodError(tr("it is for a heeled ship, and only upright hydrostatics are read"))
    return records, directed


def _one_to_a_place(kind: Kind, placed: list[tuple[Column, _At]], own: _At) -> dict[str, dict[_At, Column]]:
    """The columns by key and place. One that repeats another, heading and all, as Maxsurf's draught does, is waived."""
    seen: dict[str, dict[_At, Column]] = {}
    for column, place in placed:
        others = seen.setdefault(column.key, {})
        rivals = (
            one
            for where, one in others.items()
            if (where or own) == (place or own) or (kind == "cross_curves" and not (where and place))
        )
        if (rival := next(rivals, None)) is None:
            others[place] = column
        elif rival.heading == column.heading and [one.values for one in rival.cells] == [
            one.values for one in column.cells
        ]:
            column.term, column.waived, column.remark = None, True, tr("it is there twice")
        elif column.key == "volume" and kind != "tank" and _is_moulded(column) != _is_moulded(rival):
            others[place], total = (column, rival) if _is_moulded(column) else (rival, column)
            total.term, total.waived, total.remark = None, True, tr("another column gives the moulded volume")
        else:
            raise NotUnderstoodError(
                tr("both {!r} and {!r} may be {}; map one of them to ignore", rival.heading, column.heading, column.key)
            )
    return seen


def _is_moulded(column: Column) -> bool:
    return bool(re.search(r"mld|mou?ld|^volm\b", " ".join(column.phrase.words)))


def _fill_down(values: Floats, *, only_with_heel: bool, records: _Records) -> None:
    """A merged cell has its value in its first row alone. A lone gap in a full column is no merged cell."""
    blank = np.asarray(np.isnan(values).all(axis=1))
    others = [records.values[key] for key in ("draft", "displacement") if only_with_heel and key in records.values]
    if 2 * blank.sum() < len(blank) or any(np.isfinite(other[blank]).any() for other in others):
        return
    for row in np.flatnonzero(blank[1:]) + 1:
        values[row] = values[row - 1]


def _check_attitude(kind: Kind, records: _Records) -> None:
    if kind == "hydrostatics" and np.nan_to_num(records.values.pop("heel", np.zeros(1))).any():
        raise NotUnderstoodError(tr("it is for a heeled ship, and only upright hydrostatics are read"))
    if (np.abs(records.values.get("heel", np.zeros(1))) > 180).any():
        raise NotUnderstoodError(tr("it has a heel of more than 180°"))


def _rooms(columns: list[Column], said: Statements, count: int) -> list[str]:
    cells = next((column.cells for column in columns if column.key == "room"), None)
    if cells is None:
        return [said.room or ""] * count
    names: list[str] = []
    for cell in cells:
        # Carena's own CSV guards a name such as "=1" with an apostrophe.
        name = cell.text[1:] if cell.text.startswith(("'=", "'+", "'-", "'@")) else cell.text
        names.append(name or (names[-1] if names else said.room or ""))
    return names


def _placed(kind: Kind, values: dict[str, Floats], places: Mapping[str, _Places], *, by_room: bool) -> Bools:
    """Which records hold anything. One that has figures, and nothing to place them by, is an error."""
    arguments = [key for key in _ARGUMENTS[kind] if key in values]
    needs = [arguments] * bool(arguments or not by_room) + [[key] for key in ("trim", "heel") if key in values]
    contents = [key for key in places if key in values and key not in ("trim", "heel")]
    held = np.asarray(np.isfinite([values[key] for key in contents]).any(axis=0))
    for keys in needs:
        for index in np.flatnonzero(held & np.isnan([values[key] for key in keys]).all(axis=0))[:1]:
            place = next(places[key][index] for key in contents if np.isfinite(values[key][index]))
            lacking = tr_join(map(in_words, keys), tr(" or "))
            raise NotUnderstoodError(tr("{} has no {} beside it", place.words if place else tr("a value"), lacking))
    return held
