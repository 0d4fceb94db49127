"""A booklet's tables as they were printed: what they say, how finely, and where."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import PurePath
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Ints
from hullgeom.messages import tr_join
from hydro.records import Record, record

Kind = Literal["hydrostatics", "cross_curves", "tank"]
Origin = Literal["ap", "midships", "fp"]


class Place(NamedTuple):
    """A value's cell. `row` and `column` count from 1, as in the file; `words` name it for people."""

    sheet: str | None
    row: int
    column: int
    words: str


@dataclass(frozen=True, kw_only=True)
class Stated:
    """What a table says of itself, in its titles or headings. None where it is silent.

    `origin` is where its lengths along the ship start; they are kept as printed, but positive forward.
    `draft_at_lcf` marks draughts taken at the centre of flotation, which matters only with trim.
    """

    density: float | None = None
    fixed_trim: bool | None = None
    azimuth: float = 0.0
    origin: Origin | None = None
    draft_at_lcf: bool = False
    trim_sign: bool = False  # It says which way its trim is positive.
    perpendiculars: tuple[float, float] | None = None
    trim_from_name: bool = False  # Its sheet's name is a number, which was taken for its trim.
    trim_in_name: bool = False  # Its sheet's name gives its trim in words, as "Trim 1.0" does.


@dataclass(frozen=True, eq=False, kw_only=True)
class BookletTable:
    """One record to each hydrostatic row, KN point or tank level, in the order printed, for all of its trims.

    `table[key]` is a column in metres, tonnes and degrees, under the keys of Carena's own results: NaN in a blank
    cell, and all NaN if the table has no such column. A record is placed by its `draft`, `displacement` or
    `sounding`, its `heel`, and its `trim`, which is positive by the bow, and zero if the table gives none.

    `steps` holds one unit of each value's last printed digit, so rounding is at most half of it.
    `captions` are the lines of text above the table.
    """

    kind: Kind
    file: str
    title: str
    values: Mapping[str, Floats]
    steps: Mapping[str, Floats]
    places: Mapping[str, Sequence[Place | None]]
    stated: Stated = field(default_factory=Stated)
    room: str | None = None
    captions: tuple[str, ...] = ()
    _groups: dict[tuple[str, ...], list[Ints]] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.values["trim"])

    def __contains__(self, key: str) -> bool:
        return key in self.values and bool(np.isfinite(self.values[key]).any())

    def __getitem__(self, key: str) -> Floats:
        return self.values[key] if key in self.values else np.full(len(self), np.nan)

    @property
    def name(self) -> str:
        """The file's name, and the sheet, title or room within it."""
        room = self.room if self.room and self.room not in self.title else ""
        return tr_join(filter(None, (self.name_of_block, room)))

    @property
    def name_of_block(self) -> str:
        """Without the room, since one printed table may hold several."""
        return tr_join(filter(None, (PurePath(self.file).name, self.title)))

    def rounding(self, key: str) -> Floats:
        """The most that printing can have changed each value."""
        return np.nan_to_num(self.steps[key]) / 2 if key in self.steps else np.zeros(len(self))

    def place(self, key: str, index: int) -> Place | None:
        """None for a value that stands in no cell."""
        return self.places[key][index] if key in self.places else None

    def groups(self, *keys: str) -> Iterator[Ints]:
        """The indices of the records that agree in `keys`, group by group, in the order printed."""
        if keys not in self._groups:
            columns = np.array([self[key] for key in keys])
            columns[np.isnan(columns)] = np.inf
            order = np.lexsort(columns)
            starts = np.flatnonzero((columns[:, order[1:]] != columns[:, order[:-1]]).any(axis=0)) + 1
            spans = pairwise([0, *starts.tolist(), len(order)])
            self._groups[keys] = sorted((order[start:end] for start, end in spans if end), key=lambda rows: rows[0])
        return iter(self._groups[keys])

    def to_records(self) -> list[Record]:
        """One dictionary a record, with None for NaN."""
        return [record(**{key: column[index] for key, column in self.values.items()}) for index in range(len(self))]
