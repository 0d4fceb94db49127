"""Options that several commands share, so that each has one spelling and one help text."""

import contextlib
import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

import carena
from carena.cli.collector import is_own_process
from carena.cli.inputs import loaded
from carena.cli.terminal import progress_by_steps
from hullgeom.errors import InputError
from hullgeom.messages import tr

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from carena.ship.model import Ship
    from hydro import Hull


def option(placeholder: str, help: str) -> Any:
    """One that takes a value."""
    return Option(metavar=placeholder, help=help)


Drafts = Annotated[str | None, option("LIST", tr("Draughts in m, midway between the perpendiculars."))]
Displacements = Annotated[str | None, option("LIST", tr("Displacements in t, in place of draughts."))]
Trims = Annotated[str, option("LIST", tr("Trims in m: forward draught minus aft draught."))]
Density = Annotated[float, option("D", tr("Of the water, in t/m³."))]
FixedTrim = Annotated[bool, Option("--fixed-trim", help=tr("Hold the upright pitch at every heel."))]
Azimuth = Annotated[float, option("A", tr("Heel about an axis this many degrees to port of the bow."))]
ShipPath = Annotated[Path, Argument(metavar="SHIP", help=tr("A ship file."))]
Condition = Annotated[str | None, option("NAME", tr("A loading condition of the ship file."))]
FreeSurface = Annotated[
    str | None, option("METHOD", tr("shift, actual, maximum or k_factor. [default: the ship file's]"))
]
Flood = Annotated[list[str] | None, option("ROOMS", tr("Rooms open to the sea, between commas; repeatable."))]
Edition = Annotated[int | None, option("2009|2020", tr("Of SOLAS II-1. [default: the ship file's, or 2020]"))]
Scheduler = Annotated[str | None, option("ADDRESS", tr("Solve on this Dask cluster. [default: all cores]"))]


def executor_at(scheduler: str | None) -> contextlib.AbstractContextManager["Executor | None"]:
    """None stands for this machine's cores."""
    return contextlib.nullcontext() if scheduler is None else carena.Cluster(scheduler)


def flooding_executor(scheduler: str | None) -> contextlib.AbstractContextManager["Executor | None"]:
    """As `executor_at`; but in a command's own process, the cores are used by copies of it."""
    if scheduler is None and is_own_process():
        from carena.cli.forks import Forks

        return Forks()
    return executor_at(scheduler)


def rooms_in(lists: list[str] | None, ship: "Ship") -> list[str] | None:
    """The names in `--flood`, of which some may hold commas themselves."""
    names = []
    for text in lists or ():
        parts = text.split(",")
        while parts:
            count = next((n for n in range(len(parts), 1, -1) if ",".join(parts[:n]).strip() in ship.rooms), 1)
            names.append(",".join(parts[:count]).strip())
            parts = parts[count:]
    return names or None


def load_ship(path: Path) -> "Ship":
    """Read a ship file."""
    with progress_by_steps(tr("reading the ship")):
        ship = carena.load_ship(path)
    loaded(ship)
    return ship


@dataclasses.dataclass(frozen=True, kw_only=True)
class Geometry:
    """The hull and the geometry options."""

    hull: Annotated[Path, Argument(metavar="HULL", help=tr("A geometry file, or a ship file."))]
    add: Annotated[list[Path] | None, option("FILE", tr("A part to add, such as a skeg; repeatable."))] = None
    subtract: Annotated[list[Path] | None, option("FILE", tr("A tunnel or recess to take away."))] = None
    units: Annotated[str | None, option("m|cm|mm|ft|in", tr("The file's units. [default: as it says, or m]"))] = None
    scale: Annotated[float, option("S", tr("Multiply every length, as for a model."))] = 1.0
    forward: Annotated[str, option("AXIS", tr("The file's axis towards the bow, such as -x."))] = "+x"
    up: Annotated[str, option("AXIS", tr("The file's upward axis."))] = "+z"
    baseline: Annotated[str, option("Z|keel", tr("The height in m that becomes z = 0."))] = "0"
    centreline: Annotated[str, option("Y|middle", tr("The y in m that becomes y = 0."))] = "0"
    origin: Annotated[str, option("X|aft|middle|fore", tr("The x in m that becomes x = 0."))] = "0"
    ap: Annotated[float | None, option("X", tr("Aft perpendicular in m. [default: aft end]"))] = None
    fp: Annotated[float | None, option("X", tr("Forward perpendicular in m. [default: fore end]"))] = None
    mirror: Annotated[
        bool | None, Option("--mirror/--no-mirror", help=tr("Mirror in y = 0. [default: if it is an open half]"))
    ] = None
    wells: Annotated[str, option("flooded|dry", tr("Dry covers an open hold or cockpit at its rim."))] = "flooded"

    def load_ship(self) -> "Ship":
        """Read HULL as a ship file."""
        if self._options() != Geometry(hull=self.hull)._options():
            raise InputError(tr("{}: a ship file has its own geometry options, under [hull]", self.hull))
        return load_ship(self.hull)

    def load(self) -> "Hull":
        """Read the hull."""
        if self.hull.suffix.lower() == ".toml":
            return self.load_ship().hull
        with progress_by_steps(tr("reading the hull")):
            hull = carena.load_hull(self.hull, **self._options())
        loaded()
        return hull

    def _options(self) -> dict[str, Any]:
        options = {key: value for key, value in vars(self).items() if value is not None and key != "hull"}
        for key in ("baseline", "centreline", "origin"):
            with contextlib.suppress(ValueError):
                options[key] = float(options[key])
        return options
