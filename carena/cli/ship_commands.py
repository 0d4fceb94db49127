"""The commands that need a ship file."""

import sys
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import carena
from carena.cli.language import Lang
from carena.cli.lists import parse_list, parse_optional_list
from carena.cli.options import Edition, FreeSurface, Scheduler, ShipPath, Trims, flooding_executor, load_ship, option
from carena.cli.terminal import progress
from carena.show.formats.report import Column, Description, Table
from hullgeom.messages import tr

Rules = Annotated[
    str | None,
    option("NAMES", tr("Rule sets, such as general,weather. [default: those of the ship's type]")),
]


def tanks(
    ship: ShipPath,
    room: Annotated[list[str] | None, option("NAME", tr("Give this room's soundings; repeatable."))] = None,
    soundings: Annotated[str | None, option("LIST", tr("In m. [default: round steps]"))] = None,
    ullages: Annotated[str | None, option("LIST", tr("In m, in place of soundings."))] = None,
    trims: Trims = "0",
    heels: Annotated[str, option("LIST", tr("Degrees, positive to starboard."))] = "0",
) -> Description:
    """The capacity plan, and sounding and ullage tables."""
    from carena.show.reports.tanks import tanks_report

    levels = parse_optional_list("--soundings", soundings), parse_optional_list("--ullages", ullages)
    at_trims, at_heels = parse_list("--trims", trims), parse_list("--heels", heels)
    loaded = load_ship(ship)
    with progress(tr("sounding tables")) as update:
        tables = carena.tank_tables(
            loaded,
            rooms=room or None,
            soundings=levels[0],
            ullages=levels[1],
            trims=at_trims,
            heels=at_heels,
            progress=update,
        )
        return tanks_report(
            loaded, tables, with_soundings=bool(room or soundings or ullages or any(at_trims + at_heels))
        )


def check(
    ship: ShipPath,
    condition: Annotated[list[str] | None, option("NAME", tr("Only this condition; repeatable."))] = None,
    rules: Rules = None,
    free_surface: FreeSurface = None,
) -> Description:
    """Whether each loading condition meets the intact criteria, and by how much."""
    from carena.show.reports.check import check_report

    loaded = load_ship(ship)
    with progress(tr("checking")) as update:
        options = {"rules": rules, "free_surface": free_surface}
        return check_report(carena.check(loaded, conditions=condition or None, progress=update, **options))


def limits(
    ship: ShipPath,
    drafts: Annotated[str, option("LIST", tr("Draughts in m, midway between the perpendiculars."))],
    trims: Trims = "0",
    rules: Rules = None,
    condition: Annotated[str | None, option("NAME", tr("Use its deck cargo and rule inputs."))] = None,
    intact_only: Annotated[
        bool, Option("--intact-only", help=tr("Leave out the damage limit of [subdivision]."))
    ] = False,
    edition: Edition = None,
    scheduler: Scheduler = None,
) -> Description:
    """The greatest KG and the least GM that meet the intact criteria and the subdivision index."""
    from carena.show.reports.limits import limits_report

    at_drafts, at_trims = parse_list("--drafts", drafts), parse_list("--trims", trims)
    loaded = load_ship(ship)
    with flooding_executor(scheduler) as executor, progress(tr("limits")) as update:
        options: dict[str, Any] = {"rules": rules, "condition": condition, "intact_only": intact_only}
        options |= {"edition": edition, "executor": executor}
        return limits_report(carena.limits(loaded, drafts=at_drafts, trims=at_trims, progress=update, **options))


def example(
    name: Annotated[str | None, Argument(metavar="NAME", help=tr("The sample to copy."))] = None,
    folder: Annotated[Path | None, Argument(metavar="FOLDER", help=tr("Where to put it. [default: NAME]"))] = None,
) -> Description:
    """List the sample ships, or copy one out."""
    if name is None:
        rows = [{"name": key, "description": description} for key, description in carena.examples().items()]
        table = Table(tr("Sample ships"), [Column("name", tr("Name")), Column("description", tr("Description"))], rows)
        return Description(
            tr("Examples"), {tr("To copy one"): tr("carena example NAME FOLDER")}, [table], table, {"examples": rows}
        )
    ship = str(carena.copy_example(name, folder or name))
    facts = {tr("Ship file"): ship, tr("Try"): f"carena tanks {ship}"}  # Not translated: a command.
    table = Table(tr("Copied"), [Column("ship", tr("Ship file"))], [{"ship": ship}])
    return Description(tr("Example"), facts, [], table, {"ship": ship})


def schema(lang: Lang = "en") -> None:
    """Print the ship file's JSON Schema, for editors."""
    from carena.jobs.samples import schema_text

    sys.stdout.write(schema_text())
