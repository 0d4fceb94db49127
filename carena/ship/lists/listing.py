"""A list as it was read, with all that is needed to account for the rest of its table."""

from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from carena.ship.lists.formats import Axes, ListFormat
from carena.ship.lists.header import Header
from carena.ship.lists.lines import Line
from carena.tables.sheet import Sheet
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr, tr_join

_NAMED_AT_ONCE = 5


class Total(NamedTuple):
    """A row that is left out, and that comes `after` this many of the list's `lines`."""

    label: str
    line: Line
    after: int


@dataclass
class Listing:
    """`lines` are the rows that are read, and `entries` what TOML would hold for each, by its row.

    `remarks` are the rows that give no entry and are no total. `beside` has the index of each column of sides or units
    that was applied, by the key that it was applied to. `rivals` are the other sheets that would have served as well,
    and `others` the rest of those with figures. `applied` and `unheeded` are notes, as in `Notes`, and
    `note_rows` those of the rows that hold one.
    """

    name: str
    path: Path
    form: ListFormat
    axes: Axes
    sheet: Sheet
    header: Header
    rivals: list[str]
    others: list[str]
    beside: dict[str, int] = field(default_factory=dict)
    applied: list[str] = field(default_factory=list)
    unheeded: list[str] = field(default_factory=list)
    note_rows: set[int] = field(default_factory=set)
    lines: list[Line] = field(default_factory=list)
    entries: dict[int, Any] = field(default_factory=dict)
    totals: list[Total] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)

    def sentence(self, fault: str, rows: Collection[int] = ()) -> str:
        """A clause about this table, with the first few of any `rows` that it is about."""
        if not rows:
            return tr("In {}, {}.", self.name, fault)
        distinct = sorted(set(rows))
        few = [*map(str, distinct[:_NAMED_AT_ONCE]), *["…"] * (len(distinct) > _NAMED_AT_ONCE)]
        return tr("In {}, {} (row {}).", self.name, fault, tr_join(few))

    def point(self, id_: str, fault: str, remedy: str, rows: Collection[int] = ()) -> OpenPoint:
        """`fault` and `rows` are as for `sentence`."""
        return OpenPoint(id_, sentences(self.sentence(fault, rows), remedy))
