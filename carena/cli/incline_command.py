"""The command for an inclining test or a lightweight survey."""

import dataclasses
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import carena
from carena.cli.options import ShipPath, load_ship
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.errors import InputError


@dataclasses.dataclass(frozen=True, kw_only=True)
class BareTable:
    """What a table of shifts does not say. Each option is a key of the TOML file."""

    pendulum: Annotated[
        list[str] | None, Option(metavar="NAME=LENGTH", help="With a table: a column, and its length in m; repeatable.")
    ] = None
    density: Annotated[float | None, Option(metavar="D", help="With a table: of the water, in t/m³.")] = None
    drafts: Annotated[Path | None, Option(metavar="FILE", help="With a table: the draught readings.")] = None
    draft: Annotated[float | None, Option(metavar="M", help="In place of those: amidships, in m.")] = None
    displacement: Annotated[float | None, Option(metavar="T", help="In place of that: in t.")] = None
    trim: Annotated[float | None, Option(metavar="M", help="With either: forward draught minus aft draught.")] = None
    heel: Annotated[float | None, Option(metavar="A", help="The initial list, positive to starboard.")] = None
    test_weights: Annotated[Path | None, Option(metavar="FILE", help="With a table: where they start.")] = None
    tanks: Annotated[Path | None, Option(metavar="FILE", help="With a table: the liquids on board.")] = None
    weights_off: Annotated[Path | None, Option(metavar="FILE", help="With a table: what is to come off.")] = None
    weights_on: Annotated[Path | None, Option(metavar="FILE", help="With a table: what is to go on.")] = None

    def readings(self, path: Path) -> Path | dict[str, Any]:
        """For `carena.incline`."""
        given = {key: value for key, value in vars(self).items() if value is not None}
        if path.suffix.lower() == ".toml":
            if given:
                raise InputError(
                    f"--{next(iter(given)).replace('_', '-')} goes with a table of shifts; {path} has keys for it"
                )
            return path
        if not self.pendulum:
            raise InputError(f"{path}: a table of shifts needs --pendulum NAME=LENGTH for each; or give a .toml file")
        return {"shifts": path, "devices": [_pendulum(text) for text in given.pop("pendulum")], **given}


def _pendulum(text: str) -> dict[str, Any]:
    name, _, length = text.rpartition("=")
    try:
        return {"name": name, "length": float(length)}
    except ValueError:
        raise InputError(f"--pendulum: write a column's name and a length, as in Fore=4.5, not {text!r}") from None


def incline(
    ship: ShipPath,
    readings: Annotated[Path, Argument(metavar="READINGS", help="A .toml file of readings, or a table of shifts.")],
    table: BareTable,
    method: Annotated[
        str, Option(metavar="kn|gm", help="The lightship's KG: from the hull's real KN, or by the classic method.")
    ] = "kn",
) -> Description:
    """The lightship from an inclining test or a lightweight survey, with the Code's checks."""
    from carena.show.reports.inclining import inclining_report

    source, loaded = table.readings(readings), load_ship(ship)
    with progress("working out the test"):
        return inclining_report(carena.incline(loaded, source, method=method))
