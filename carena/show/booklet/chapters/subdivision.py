"""The probabilistic damage submission: the appendix to MSC.429(98), 2.2 and 2.3."""

from collections.abc import Sequence

from carena.jobs.flooding.pipes import pipes_of
from carena.jobs.flooding.timber import served_conditions
from carena.jobs.index.heads import water_heads
from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.stability.job import Stability
from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, Text, absent
from carena.show.booklet.chapters import shared
from carena.show.booklet.chapters.damage_limit import damage_limit
from carena.show.booklet.words import plain
from carena.show.formats.report import Column, Table, decimals_for
from carena.show.reports.heads import heads_report, shortcomings
from carena.show.reports.index import case_tables, index_report
from criteria.damage.factors import permeability
from criteria.damage.heads import is_door
from hullgeom.messages import tr, tr_join

_RANKED, _IN_FULL = 25, 5
_LACKING = tr("the pressures on watertight doors (MSC.429, appendix 2.2.9)")
_NO_PIPES = tr(
    "The ship file gives no pipe, duct or tunnel. None is taken to lead water from a breach into another room"
    " (regulation 7.7)."
)


def subdivision(found: SubdivisionIndex, states: Sequence[Stability]) -> Chapter:
    """Thousands of cases cannot be printed: these are the totals by zones, and the cases that lose most."""
    ship, report = found.ship, index_report(found, worst=_RANKED)
    initial, *by_cases, _ = report.tables
    served = served_conditions(ship, timber=found.timber)
    limit, outside = damage_limit(found, states, served)
    doors, weak = ([], []) if found.timber else _doors(ship)
    words = shared.outcome(report.title, report)
    the_rest = tr(
        "Of {:,} cases, only those that lose most are printed. `carena index SHIP -o cases.xlsx` lists them all, and"
        " belongs with this booklet in a submission (MSC.429, appendix 2.3.1.2).",
        len(found.table),
    )
    assert report.draw is not None
    arrangement: list[Block] = [Heading(tr("Rooms and permeabilities")), _rooms(ship), *doors]
    arrangement += [Heading(tr("Pipes, ducts, tunnels and wells")), *_pipes(ship)]
    blocks: list[Block] = [
        *shared.headline(words, report, provisional=bool(found.provisional)),
        *[Text(tr("Not every condition is shown to be within the limiting GM."), "alert")] * bool(outside),
        Facts(shared.own_facts(ship, report)),
        initial,
        shared.verdicts(tr("Criteria"), found.criteria),
        *shared.own_notes(ship, report),
        *limit,
        *([] if found.timber else arrangement),
        Heading(tr("Contributions to the index")),
        Chart(tr("Zone triangle"), report.draw, 3.9),
        *by_cases,
        Text(the_rest, "absent"),
    ]
    ranked = found.table.ranked(_IN_FULL)
    blocks += [Heading(tr("The worst cases in full"))] * bool(ranked) + case_tables(ranked)
    failed = shared.with_unmet(words, found.criteria)
    failures = [*[failed] * (not report.succeeded), *outside, *weak]
    provisional = bool(found.provisional) or any(one.provisional for one in found.criteria)
    notices = shared.own_notices(ship, report)
    return Chapter(report.title, blocks, failures, notices, provisional, found.open_points)


def _doors(ship: Ship) -> tuple[list[Block], list[str]]:
    """Appendix 2.2.9, and the failures among them. A door with no head given is yet to be chosen, and is none."""
    if not any(map(is_door, ship.openings)):
        return [absent(_LACKING)], []
    found = water_heads(ship)
    report = heads_report(found)
    doors, lines = report.tables
    assert report.draw is not None
    blocks: list[Block] = [
        Heading(report.title),
        shared.marked(doors, [door.sufficient is False for door in found.doors]),
        *(Text(words, "absent") for words in shortcomings(found)),
        Chart(lines.title, report.draw, 3.4),
        lines,
    ]
    return blocks, [tr("{}: head of water: FAILED", door.name) for door in found.doors if door.sufficient is False]


def _rooms(ship: Ship) -> Table:
    rows = []
    for number, room in enumerate(ship.rooms.values(), 1):
        is_known = room.use or room.permeability is not None
        shares = {str(level): permeability(room, level) for level in range(3) if is_known}
        row = {"number": number, "name": room.name, "use": plain(room.use), "volume": room.volume}
        rows.append(row | dict(zip("xyz", room.solid.centre, strict=True)) | shares)
    columns = [Column("number", tr("No."), "", 0), Column("name", tr("Room")), Column("use", tr("Use"))]
    digits = decimals_for([room.volume for room in ship.rooms.values()], 1)
    columns += [Column("volume", tr("Moulded"), "m³", digits), *(Column(axis, axis, "m", 3) for axis in "xyz")]
    columns += [Column(str(level), f"μ {name}", "", 2) for level, name in enumerate(("ds", "dp", "dl"))]
    note = tr(
        "μ is the permeability at the deepest, partial and light draughts. A room for liquids that has none of"
        " its own takes 0 or 0.95, whichever is worse."
    )
    return Table("", columns, rows, leading=2, notes=[note])


def _pipes(ship: Ship) -> list[Block]:
    """Appendix 2.2.12."""
    rows = [
        {"name": plan.name, "rooms": tr_join(room for room, _ in plan.ends), "treatment": treatment}
        | dict(
            zip(("aft", "starboard", "bottom", "fore", "port", "top"), plan.solid.bounds.ravel().tolist(), strict=True)
        )
        for plan, treatment, _ in pipes_of(ship)
    ]
    columns = [Column("name", tr("Name")), Column("rooms", tr("Open to"))]
    limits = {"aft": "x ≥", "fore": "x ≤", "starboard": "y ≥", "port": "y ≤", "bottom": "z ≥", "top": "z ≤"}
    columns += [*(Column(key, label, "m", 2) for key, label in limits.items()), Column("treatment", tr("Taken as"))]
    blocks: list[Block] = [Table("", columns, rows)] if rows else []
    return blocks + [Text(_NO_PIPES, "absent")] * (not ship.file.pipes)
