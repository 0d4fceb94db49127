"""The commands for a damaged ship."""

from typing import Annotated

from typer import Option

import carena
from carena.cli.options import (
    Edition,
    Flood,
    FreeSurface,
    Scheduler,
    ShipPath,
    flooding_executor,
    load_ship,
    option,
    rooms_in,
)
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.messages import tr, tr_in

_GENERATE = tr(
    "Every damage of a standard: marpol, icll, osv, ibc-1, ibc-2, ibc-3, igc-1g, igc-2g, igc-2pg or igc-3g; repeatable."
)


def damage(
    ship: ShipPath,
    condition: Annotated[list[str] | None, option("NAME", tr("Only this condition; repeatable."))] = None,
    case: Annotated[list[str] | None, option("NAME", tr("Only this damage case; repeatable."))] = None,
    flood: Flood = None,
    rules: Annotated[
        str | None, option("NAME", tr("solas, marpol, icll, osv, ibc or igc. [default: each case's own]"))
    ] = None,
    generate: Annotated[list[str] | None, option("RULES", _GENERATE)] = None,
    worst: Annotated[int, Option(metavar="N", min=0, help=tr("How many of the generated cases to list."))] = 15,
    edition: Edition = None,
    free_surface: FreeSurface = None,
    scheduler: Scheduler = None,
) -> Description:
    """Whether each loading condition survives named damages, those of a standard, or the flooding of some rooms."""
    from carena.show.reports.damage import damage_report

    loaded = load_ship(ship)
    with flooding_executor(scheduler) as executor, progress(tr_in("progress", "flooding"), as_share=True) as update:
        result = carena.damage(
            loaded,
            conditions=condition or None,
            cases=case or None,
            flood=rooms_in(flood, loaded),
            rules=rules,
            generate=generate or None,
            edition=edition,
            free_surface=free_surface,
            executor=executor,
            progress=update,
        )
    return damage_report(result, worst=worst)


def index(
    ship: ShipPath,
    edition: Edition = None,
    worst: Annotated[int, Option(metavar="N", min=0, help=tr("How many of the cases that lose most to list."))] = 15,
    details: Annotated[
        bool, Option("--details", help=tr("Give each case's curve, floodwater and stages too."))
    ] = False,
    monte_carlo: Annotated[int, option("N", tr("Check A with this many random breaches."))] = 0,
    seed: Annotated[int, Option(metavar="N", min=0, help=tr("Of the random breaches."))] = 0,
    timber: Annotated[
        bool, Option("--timber", help=tr("At the timber draughts, with the buoyancy of timber on deck."))
    ] = False,
    scheduler: Scheduler = None,
) -> Description:
    """The attained subdivision index of SOLAS II-1, straight from the rooms."""
    from carena.show.reports.index import index_report

    loaded = load_ship(ship)
    with flooding_executor(scheduler) as executor, progress(tr("floodings")) as update:
        result = carena.subdivision_index(
            loaded,
            edition=edition,
            monte_carlo=monte_carlo,
            seed=seed,
            timber=timber,
            executor=executor,
            progress=update,
        )
    return index_report(result, worst=worst, details=details)


def heads(ship: ShipPath, edition: Edition = None, scheduler: Scheduler = None) -> Description:
    """The heads of water on doors, and the worst waterlines, over the damages that count in the index."""
    from carena.show.reports.heads import heads_report

    loaded = load_ship(ship)
    with flooding_executor(scheduler) as executor, progress(tr("floodings")) as update:
        return heads_report(carena.water_heads(loaded, edition=edition, executor=executor, progress=update))
