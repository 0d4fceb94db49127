"""The command for an inclining test or a lightweight survey."""

import dataclasses
from pathlib import Path
from typing import Annotated, Any

from typer import Argument

import carena
from carena.cli.options import ShipPath, load_ship, option
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.errors import InputError
from hullgeom.messages import tr


@dataclasses.dataclass(frozen=True, kw_only=True)
class BareTable:
    """What a table of shifts does not say. Each option is a key of the TOML file."""

    pendulum: Annotated[
        list[str] | None,
        option("NAME=LENGTH", tr("With a table: a column, and its length in m; repeatable.")),
    ] = None
    density: Annotated[float | None, option("D", tr("With a table: of the water, in t/m³."))] = None
    drafts: Annotated[Path | None, option("FILE", tr("With a table: the draught readings."))] = None
    draft: Annotated[float | None, option("M", tr("In place of those: amidships, in m."))] = None
    displacement: Annotated[float | None, option("T", tr("In place of that: in t."))] = None
    trim: Annotated[float | None, option("M", tr("With either: forward draught minus aft draught."))] = None
    heel: Annotated[float | None, option("A", tr("The initial list, positive to starboard."))] = None
    test_weights: Annotated[Path | None, option("FILE", tr("With a table: where they start."))] = None
    tanks: Annotated[Path | None, option("FILE", tr("With a table: the liquids on board."))] = None
    weights_off: Annotated[Path | None, option("FILE", tr("With a table: what is to come off."))] = None
    weights_on: Annotated[Path | None, option("FILE", tr("With a table: what is to go on."))] = None

    def readings(self, path: Path) -> Path | dict[str, Any]:
        """For `carena.incline`."""
        given = {key: value for key, value in vars(self).items() if value is not None}
        if path.suffix.lower() == ".toml":
            if given:
                raise InputError(
                    tr(
                        "--{} goes with a table of shifts; {} has keys for it",
                        next(iter(given)).replace("_", "-"),
                        path,
                    )
                )
            return path
        if not self.pendulum:
            raise InputError(
                tr("{}: a table of shifts needs --pendulum NAME=LENGTH for each; or give a .toml file", path)
            )
        return {"shifts": path, "devices": [_pendulum(text) for text in given.pop("pendulum")], **given}


def _pendulum(text: str) -> dict[str, Any]:
    name, _, length = text.rpartition("=")
    try:
        return {"name": name, "length": float(length)}
    except ValueError:
        raise InputError(tr("--pendulum: write a column's name and a length, as in Fore=4.5, not {!r}", text)) from None


def incline(
    ship: ShipPath,
    readings: Annotated[Path, Argument(metavar="READINGS", help=tr("A .toml file of readings, or a table of shifts."))],
    table: BareTable,
    method: Annotated[
        str, option("kn|gm", tr("The lightship's KG: from the hull's real KN, or by the classic method."))
    ] = "kn",
) -> Description:
    """The lightship from an inclining test or a lightweight survey, with the Code's checks."""
    from carena.show.reports.inclining import inclining_report

    source, loaded = table.readings(readings), load_ship(ship)
    with progress(tr("working out the test")):
        return inclining_report(carena.incline(loaded, source, method=method))
