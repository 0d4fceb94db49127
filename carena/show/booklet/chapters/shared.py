"""What the chapters take from the reports in the same way."""

from collections.abc import Sequence
from dataclasses import replace

from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Text, notes
from carena.show.formats.report import Description, Table
from carena.show.reports import common
from carena.show.reports.check import ship_notices
from carena.show.reports.verdicts import verdict_table
from criteria.open_points import OpenPoint
from criteria.verdicts import Criterion
from hullgeom.messages import reworded, tr, tr_join


def own_facts(ship: Ship, report: Description, *without: str) -> dict[str, str]:
    """Less its result, and those that the particulars give once for all."""
    given = {tr("Ship"), tr("Result"), *common.hull_facts(ship.source), *common.dimension_facts(ship), *without}
    return {label: fact for label, fact in report.facts.items() if label not in given}


def own_notices(ship: Ship, report: Description) -> list[str]:
    """Less those that every report on the ship has."""
    general = ship_notices(ship)
    return [notice for notice in dict.fromkeys(report.notices) if notice not in general]


def own_notes(ship: Ship, report: Description) -> list[Text]:
    """The same, to stand under its tables."""
    return notes(own_notices(ship, report))


def verdicts(title: str, criteria: Sequence[Criterion]) -> Table:
    """With the failures marked."""
    return marked(verdict_table(title, criteria), [not (one.passed or one.advisory) for one in criteria])


def marked(table: Table, marks: Sequence[bool], mark: str = "failed") -> Table:
    """With some rows made to stand out."""
    return replace(table, rows=[{**row, "mark": mark * bool(its)} for row, its in zip(table.rows, marks, strict=True)])


def result(words: str, passed: bool) -> Text:
    """In a frame, or in white on red."""
    return Text(words, "verdict" if passed else "alert")


def outcome(subject: str, report: Description) -> str:
    """Its verdict without the ids of the open points, which a booklet gives in full."""
    return tr("{}: {}", subject, reworded(report.facts[tr("Result")], lambda words: words.partition("; ")[0]))


def headline(words: str, report: Description, *, provisional: bool = False) -> list[Block]:
    """The verdict that a chapter begins with, and its open points."""
    return [
        result(words + tr(", provisional") * provisional, report.succeeded),
        *point_blocks(report.open_points or ()),
    ]


def left_open(points: Sequence[OpenPoint]) -> list[str]:
    """Each point that holds a verdict back."""
    return [tr("Open point: {}", point.words) for point in points if not point.accepted]


def accepted(points: Sequence[OpenPoint]) -> list[Text]:
    """Each point that was vouched for, with the reason."""
    return [Text(tr("Accepted: {} Reason: {}", one.words, one.reason), "item") for one in points if one.accepted]


def point_blocks(points: Sequence[OpenPoint]) -> list[Text]:
    """All of them, to stand under a verdict."""
    return [*(Text(words, "item") for words in left_open(points)), *accepted(points)]


def with_unmet(words: str, criteria: Sequence[Criterion]) -> str:
    """A verdict, and the criteria that are to blame."""
    unmet = tr_join((one.description for one in criteria if not (one.passed or one.advisory)), "; ")
    return tr("{}; not met: {}", words, unmet) if unmet else words


def lightship_words(mass: float, centre: Sequence[float]) -> str:
    """Alike for the ship file's and an inclining's."""
    return tr("{:,.6g} t; LCG {:z.3f} m, TCG {:z.3f} m, KG {:.3f} m", mass, *centre)
