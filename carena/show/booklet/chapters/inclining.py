"""The report of the inclining test or the lightweight survey."""

from carena.jobs.incline.job import Inclining
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Text
from carena.show.booklet.chapters import shared
from carena.show.reports.inclining import inclining_report
from hullgeom.messages import tr

_NOT_FED_BACK = tr("The conditions use the lightship of the ship file. The one found here is not put in its place.")


def inclining_test(found: Inclining) -> Chapter:
    """A test whose checks fail is a failure of the booklet."""
    ship, report, light = found.ship, inclining_report(found), found.lightship
    facts = shared.own_facts(ship, report)
    if light:
        facts[tr("Lightship")] = shared.lightship_words(light.mass, light.at)
    assert report.draw is not None
    words = shared.outcome(report.title, report)
    blocks: list[Block] = [
        *shared.headline(words, report),
        Text(_NOT_FED_BACK),
        Facts(facts),
        *report.tables[:-1],
        Chart(tr("Readings"), report.draw, 7.0 if found.experiment else 2.6),
        shared.verdicts(tr("Checks"), found.criteria),
        *shared.own_notes(ship, report),
    ]
    provisional = any(one.provisional for one in found.criteria)
    failures, notices = [words] * (not found.passed), [_NOT_FED_BACK, *shared.own_notices(ship, report)]
    return Chapter(report.title, blocks, failures, notices, provisional, found.open_points)
