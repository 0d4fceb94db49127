"""The ship file's named and generated damage cases, and its cross-flooding devices."""

from dataclasses import replace
from functools import partial

from carena.jobs.damage.job import Damage, DamageCase
from carena.jobs.flooding.assessing import whole_loss
from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, Text, absent
from carena.show.booklet.chapters import shared
from carena.show.booklet.words import plain
from carena.show.formats.report import Column, Table
from carena.show.reports import flooded, generated
from carena.show.reports.damage import damage_report, draw_curves, named_table
from hullgeom.messages import tr, tr_join

_LISTED = 20
_CONNECTIONS = (
    *(Column("name", tr("Name")), Column("rooms", tr("Rooms")), Column("kind", tr("Kind"))),
    *(Column("area", tr("Area"), "m²", 3), Column("diameter", tr("Diameter"), "m", 3)),
    *(Column("length", tr("Length"), "m", 2), Column("k", "Σk", "", 2)),
    *(Column("top", tr("Top"), "m", 2), Column("valve", tr("Valve"))),
)


def damage_cases(found: Damage) -> Chapter:
    """Every named case in every condition, and the worst of the generated ones.

    A failure, and any case under rules other than SOLAS, has its criteria in full.
    """
    ship, report, named = found.ship, damage_report(found), [case for case in found.cases if not case.kind]
    words = shared.outcome(tr("Damage cases"), report)
    blocks: list[Block] = [
        *shared.headline(words, report, provisional=bool(found.provisional)),
        Facts(shared.own_facts(ship, report)),
        *([shared.marked(named_table(named), [not case.passed for case in named])] if named else []),
    ]
    failures = [tr("{}, {}: FAILED", case.condition, case.name) for case in named if not case.passed]
    shown = list(named)
    for rules, _, _ in found.standards:
        worst = [cases[0] for cases in generated.by_condition(found, rules).values()]
        listed = [case for case in found.cases if case.kind and case.rules == rules][:_LISTED]
        blocks.append(shared.marked(generated.condition_table(found, rules), list(map(_fails, worst))))
        blocks.append(shared.marked(generated.worst_table(listed), list(map(_fails, listed))))
        failures += [tr("{}, {}: FAILED", case.condition, case.name) for case in worst if _fails(case)]
        shown += worst
    blocks += [*generated.notional_tables(found), *shared.own_notes(ship, report)]
    for name in dict.fromkeys(case.condition for case in shown):
        cases = tuple(case for case in found.cases if case.condition == name)
        blocks.append(Heading(tr('Damage in "{}"', name)))
        draw = partial(draw_curves, replace(found, cases=cases))
        blocks.append(Chart(tr("Residual GZ, from rest to the end of the range"), draw, 3.2))
        for case in (case for case in shown if case.condition == name):
            blocks.append(flooded.state_tables(case.name, case.state, case.stages, with_s=case.s is not None)[0])
            blocks += [shared.verdicts(case.name, case.criteria)] * (case.s is None or not case.passed)
    failures += [words] * (not (found.passed or failures))
    notices, provisional = shared.own_notices(ship, report), bool(found.provisional)
    return Chapter(tr("Damage cases"), blocks, failures, notices, provisional, found.open_points)


def _fails(case: DamageCase) -> bool:
    return not (case.passed or case.advisory)


def connections(ship: Ship) -> Chapter:
    """As the ship file gives them, with the whole loss of each device."""
    rows = [
        dict(entry)
        | {"rooms": tr_join(entry.between), "kind": plain(entry.kind)}
        | {"top": max((point[2] for point in (entry.at, *(entry.ends or ())) if point), default=None)}
        | ({"k": whole_loss(ship, entry)} if entry.kind == "cross_flooding" else {"valve": None})
        for entry in ship.file.connections
    ]
    lead = Text(tr("Floodwater passes between these rooms, and the damage calculations allow for it."))
    lacking = absent(tr("how and when to work the devices"))
    return Chapter(tr("Cross-flooding"), [lead, Table("", _CONNECTIONS, rows), lacking])
