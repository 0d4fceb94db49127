"""Finding a list's header, which may be several rows deep, and what it says of each column."""

import re
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import chain

from carena.ship.lists.formats import ListFormat
from carena.ship.lists.names import WORDY, Named, Names
from carena.ship.lists.wording import FRAMES, Said, is_unit, units_for
from carena.tables.headers import known_unit, plain_words
from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.messages import tr, tr_join

_MOST_TITLES = 200  # Rows, above a header that has none of the list's own names.
_MOST_BENEATH = 2


@dataclass
class Column:
    """`label` is the whole heading. `unit`, `sign`, `origin` and `unread` are as in `Said`."""

    key: str
    kind: str
    axis: str
    index: int
    heading: Cell
    label: str
    is_own: bool
    unit: str = ""
    sign: int | None = None
    origin: str | None = None
    unread: list[str] = field(default_factory=list)

    @property
    def size(self) -> float:
        """Of its unit, in metres and tonnes."""
        return units_for(self.kind).get(self.unit, 1.0)

    @property
    def is_in_frames(self) -> bool:
        """Its numbers count frames."""
        return self.unit in FRAMES


@dataclass
class Header:
    """`labels` are the headings of all the columns. `asides` are the texts in and above it that head none.

    `repeats` are the rows where it stands again.
    """

    headings: Row
    labels: list[str]
    columns: dict[str, Column]
    titles: Sequence[Row]
    asides: list[str]
    rows: list[Row]
    is_own: bool
    repeats: list[int] = field(default_factory=list)

    @property
    def unmatched(self) -> list[int]:
        """The indices of the columns that have no key."""
        used = {column.index for column in self.columns.values()}
        return [index for index in range(len(self.headings)) if index not in used]


def find_list_header(sheet: Sheet, form: ListFormat) -> Header | None:
    """The first row with the needed columns under the list's own names; failing that, under any."""
    names = Names(form)
    if (own := own_header_row(sheet, form)) is not None:
        return _header(sheet, own, form, names, is_own=True)
    for number, row in enumerate(sheet.rows[:_MOST_TITLES]):
        if sum(bool(cell.text) and not cell.is_figure for cell in row) > 1 and any(_alone(row, names)):
            header = _header(sheet, number, form, names, is_own=False)
            if _suffice(header.columns, form):
                return header
    return None


def own_header_row(sheet: Sheet, form: ListFormat) -> int | None:
    """The index of the first row with the needed columns under the list's own names."""
    names = Names(form)
    keys = ({names.own(cell.text) for cell in row if cell.text and not cell.is_number} for row in sheet.rows)
    return next((number for number, found in enumerate(keys) if _suffice(found, form)), None)


def _suffice(keys: Collection[str | None], form: ListFormat) -> bool:
    has_mass = "unit_mass" in keys or "total_mass" in keys or ("volume" in keys and "density" in keys)
    needed = set(form.required) - ({"mass"} if has_mass else set())
    return any(keys) and needed.issubset(keys) and (not form.one_of or any(key in keys for key in form.one_of))


def _alone(row: Row, names: Names) -> list[Named | None]:
    return [names.read([cell.text]) if cell.text and not cell.is_number else None for cell in row]


def _header(sheet: Sheet, number: int, form: ListFormat, names: Names, *, is_own: bool) -> Header:
    row, titles, rest = sheet.rows[number], sheet.rows[:number], sheet.rows[number + 1 :]
    kinds = [form.kind(named.key) if named else "" for named in _alone(row, names)]
    lead = next((index for index, named in enumerate(_alone(row, names)) if named and named.key == form.lead), None)
    depth = 0
    while depth < min(_MOST_BENEATH, len(rest)) and _belongs_to_header(rest[depth], kinds, lead):
        depth += 1
    # A long table may repeat its header on every page.
    repeats = [[cell.text for cell in line] for line in (row, *rest[:depth])]
    body = [line for line in rest[depth:] if [cell.text for cell in line] not in repeats]
    beneath = [_lined_up(line, kinds, body) for line in rest[:depth]]
    spans = titles and any(cell.text and not cell.is_figure for cell in titles[-1][1:])
    above = [cell.text for cell in titles[-1]] if spans else []
    left_out = [cell for line in sheet.left_out if line[0].row > row[0].row for cell in line]
    header = Header(row, [], {}, titles, [], body, is_own)
    for index, cell in enumerate(row):
        parts = [text for text in ("" if cell.is_number else cell.text, *(line[index] for line in beneath)) if text]
        named = _with_above(above[index], parts, names) if above and above[index] else None
        if named:
            parts, above[index] = [above[index], *parts], ""
        named = named or (names.read(parts) if parts else None)
        if not named and parts[1:] and (named := names.read(parts[1:])):
            header.asides.append(parts[0])  # It spans columns, as "Centre of gravity" does.
        header.labels.append(" ".join(parts))
        cells = chain((line[index] for line in body), (one for one in left_out if one.column == cell.column))
        if named and (named.is_own or form.kind(named.key) in WORDY or not body or _is_filled(named, parts, cells)):
            _add(header, _column(named, form, index, cell, header.labels[-1]))
    lines = [[cell.text for cell in line] for line in titles[: -1 if above else None]] + [above]
    header.repeats = [line[0].row for line in rest if [cell.text for cell in line] == repeats[0]]
    _drop_later_headers(header, names)
    header.asides += [" ".join(filter(None, texts)) for texts in lines if any(texts)]
    return header


def _drop_later_headers(header: Header, names: Names) -> None:
    """A second table is read on with the first only if its columns of figures are headed alike."""
    figured = [column.index for column in header.columns.values() if column.kind not in WORDY]
    worded = {column.index for column in header.columns.values()} - {*figured}
    first = _alone(header.headings, names)
    for row in [row for row in header.rows if not any(cell.is_figure for cell in row)]:
        named = _alone(row, names)
        if sum(bool(named[index]) and not re.search(r"[=:] ?[-\d]", row[index].text) for index in figured) < 2:
            continue
        for index, (cell, own) in enumerate(zip(row, header.headings, strict=True)):
            is_alike = cell.text in (own.text, header.labels[index]) or _is_same(named[index], first[index])
            if cell.text and not is_alike and index not in worded and (index in figured or named[index]):
                fault = tr("heads a second table, whose columns differ; give that a sheet or a file of its own")
                raise cell.error(fault)
        header.rows.remove(row)
        header.repeats.append(row[0].row)


def _is_same(later: Named | None, first: Named | None) -> bool:
    """A later heading may leave out the unit, sign and datum."""
    return bool(later and first and later.key == first.key and later.said in (first.said, Said()))


def _is_filled(named: Named, parts: Sequence[str], cells: Iterable[Cell]) -> bool:
    """With a figure, or with what should have been one. "Units" may head a count, or the units themselves."""
    is_of_units = plain_words(" ".join(parts)).startswith("uni")
    needs_figures = named.key in ("quantity", "free_surface_moment", "inertia") and not is_of_units
    return any(re.search(r"^#|\d", cell.text) or (needs_figures and not cell.is_blank) for cell in cells)


def _belongs_to_header(row: Row, kinds: Sequence[str], lead: int | None) -> bool:
    if any(cell.is_figure or (cell.text.startswith("#") and len(cell.text) > 1) for cell in row):
        return False
    filled = [(cell.text, kind) for cell, kind in zip(row, kinds, strict=True) if not cell.is_blank]
    for text, kind in filled:
        if _several_units(text) or (kind not in WORDY and (known_unit(text) or is_unit(text))):
            return True
    return ((lead is None or row[lead].is_blank) and len(filled) > 1) or _are_bracketed([text for text, _ in filled])


def _are_bracketed(texts: Sequence[str]) -> bool:
    return len(texts) > 1 and all(text[0] in "([" for text in texts)


def _several_units(text: str) -> list[str]:
    """In text that spaces part, "(t) (m) (m)" may have come as one cell."""
    units = re.findall(r"[(\[][^()\[\]]*[)\]]|\S+", text)
    return units if len(units) > 1 and _are_bracketed(units) and all(map(is_unit, units)) else []


def _lined_up(row: Row, kinds: Sequence[str], body: Sequence[Row]) -> list[str]:
    """A row of units that leaves no gap under the names is moved over, if it has one for each column of figures."""
    texts = ["" if cell.is_blank else cell.text for cell in row]
    astray = [
        cell
        for cell, kind in zip(row, kinds, strict=True)
        if _several_units(cell.text) or (kind == "text" and is_unit(cell.text) and sum(map(is_unit, texts)) > 1)
    ]
    if not astray:
        return texts
    units = [unit for text in texts if text for unit in _several_units(text) or [text]]
    figured = [at for at, kind in enumerate(kinds) if kind not in WORDY and any(line[at].is_figure for line in body)]
    uncounted = [at for at in figured if kinds[at] != "count"]
    for places in (figured, uncounted, [at for at in figured if units_for(kinds[at])]):
        if len(places) == len(units):
            placed = dict(zip(places, units, strict=True))
            return [placed.get(index, "") for index in range(len(row))]
    fault = tr("is in a row of units that does not line up with the columns; put each unit in its heading")
    raise astray[0].error(fault)


def _with_above(above: str, parts: Sequence[str], names: Names) -> Named | None:
    """The cell above is part of a heading if all of it is understood so: "Unit" over "Mass", or "mm" over "LCG"."""
    alone = names.read(parts) if parts else None
    found = (names.read(stack) for stack in ([above, *parts], [*parts, above]))
    whole = (one for one in found if one and not one.said.unread and one != alone)
    return None if parts and names.own(above) else next(whole, None)


def _column(named: Named, form: ListFormat, index: int, heading: Cell, label: str) -> Column:
    key, said, is_own = named
    kind = form.kind(key)
    if len({units_for(kind).get(unit) for unit in said.units}) > 1:
        units = tr_join(said.units, tr(" and "))
        raise heading.error(tr("is given the units {}, and one contradicts the other", units))
    unit = said.units[0] if said.units else ""
    return Column(key, kind, form.axis(key), index, heading, label, is_own, unit, said.sign, said.origin, said.unread)


def _add(header: Header, column: Column) -> None:
    """Of two columns for one thing, that with the list's own name is read. The other is left to be accounted for."""
    other = header.columns.get(column.key)
    if other and other.is_own and column.is_own:
        raise column.heading.error(tr("is a second column for {}, after {!r}", column.key, other.heading.text))
    if not other or column.is_own:
        header.columns[column.key] = column
