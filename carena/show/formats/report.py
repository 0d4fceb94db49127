"""One description of a result, which every format is written from."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import TYPE_CHECKING, Any

from carena.version import __version__
from hullgeom.errors import InputError
from hullgeom.messages import tr

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from carena.ship.model import Ship
    from criteria.open_points import OpenPoint
    from hydro.parallel import Progress

Drawing = Callable[["Figure"], None]
_YES, _NO = tr("yes"), tr("no")


class IllustratedError(InputError):
    """Bad input that a picture helps to find, so `--plot` is honoured although there is no result."""

    def __init__(self, message: str, draw: Drawing) -> None:
        super().__init__(message)
        self.draw = draw


@dataclass(frozen=True)
class Column:
    """`digits` is the number of decimals that people are shown; None marks text. Files keep every digit.

    A cell gets an asterisk where its row is true under the key `starred_by`.
    """

    key: str
    label: str
    unit: str = ""
    digits: int | None = None
    starred_by: str = ""

    @property
    def heading(self) -> str:
        """Label and unit on one line."""
        return tr("{} ({})", self.label, self.unit) if self.unit else self.label

    def show(self, value: Any) -> str:
        """A cell as text; a dash where there is no value."""
        if value is None:
            return "-"
        if isinstance(value, bool):
            return _YES if value else _NO
        return value if isinstance(value, str) else f"{value:z.{self.digits or 0}f}"


class Later(Sequence[Any]):
    """Rows that take long to make, and are made only if a format wants them."""

    def __init__(self, make: Callable[[], list[Any]]) -> None:
        self._rows = cache(make)

    def __len__(self) -> int:
        return len(self._rows())

    def __getitem__(self, index: Any) -> Any:
        return self._rows()[index]


@dataclass(frozen=True)
class Table:
    """The first `leading` columns are repeated when a wide table is split. `notes` stand beneath it."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Mapping[str, Any]]
    leading: int = 1
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Description:
    """People get `facts`, `tables` and `notices`; CSV gets `records`; JSON gets `data` with the facts and notices.

    `succeeded` is false if something does not comply, or could not be found. A `dated` report tells people,
    but not programs, when it was made (IS Code B 4.1.4.5). `open_points` is None where no ship file was read.
    `for_files` does the long work of any `Later` rows beforehand, and tells its progress. A command that changes a ship
    gives the `new_ship`, and one that was `interrupted` by Ctrl-C gives what it had by then.
    """

    title: str
    facts: Mapping[str, str]
    tables: Sequence[Table]
    records: Table
    data: Mapping[str, Any]
    notices: Sequence[str] = field(default_factory=tuple)
    succeeded: bool = True
    draw: Drawing | None = None
    dated: bool = False
    open_points: Sequence[OpenPoint] | None = None
    for_files: Callable[[Progress], None] | None = None
    new_ship: Ship | None = None
    interrupted: bool = False

    @property
    def point_lines(self) -> list[tuple[str, str]]:
        """Of each open point."""
        return [point_line(one) for one in self.open_points or ()]

    @property
    def imprint(self) -> str:
        """The program, its version, and the time if that is wanted."""
        return "Carena " + __version__ + (f", {datetime.now().astimezone():%Y-%m-%d %H:%M %z}" if self.dated else "")


def decimals_for(values: Sequence[float | None], usual: int, significant: int = 5) -> int:
    """More than the usual decimals when values are small, so that a dinghy's table says as much as a tanker's."""
    largest = max((abs(value) for value in values if value), default=0.0)
    if not largest:
        return usual
    return min(max(usual, significant - 1 - int(f"{largest:e}".partition("e")[2])), 9)


def point_line(point: OpenPoint) -> tuple[str, str]:
    """Its label and its words, with the reason if it was accepted."""
    if point.accepted:
        return tr("Accepted, {}", point.id), point.words + " " + tr("Reason: {}", point.reason)
    return tr("OPEN POINT, {}", point.id), point.words
