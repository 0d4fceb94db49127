"""What the chapters take from the reports in the same way."""

from collections.abc import Sequence
from dataclasses import replace

from carena.ship.model import Ship
from carena.show.booklet.blocks import Block, Facts, Text, notes
from carena.show.formats.report import Description, Table
from carena.show.reports import common
from carena.show.reports.check import ship_notices
from carena.show.reports.verdicts import verdict_table
from criteria.open_points import OpenPoint
from criteria.verdicts import Criterion


def own_facts(ship: Ship, report: Description, *without: str) -> Facts:
    """Less those that the particulars give once for all."""
    given = {"Ship", *common.hull_facts(ship.source), *common.dimension_facts(ship), *without}
    return Facts({label: fact for label, fact in report.facts.items() if label not in given})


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
    return f"{subject}: {report.facts['Result'].partition('; ')[0]}"


def headline(words: str, report: Description, *, provisional: bool = False) -> list[Block]:
    """The verdict that a chapter begins with, and its open points."""
    return [result(words + ", provisional" * provisional, report.succeeded), *point_blocks(report.open_points or ())]


def left_open(points: Sequence[OpenPoint]) -> list[str]:
    """Each point that holds a verdict back."""
    return [f"Open point: {point.words}" for point in points if not point.accepted]


def accepted(points: Sequence[OpenPoint]) -> list[Text]:
    """Each point that was vouched for, with the reason."""
    return [Text(f"Accepted: {point.words} Reason: {point.reason}", "item") for point in points if point.accepted]


def point_blocks(points: Sequence[OpenPoint]) -> list[Text]:
    """All of them, to stand under a verdict."""
    return [*(Text(words, "item") for words in left_open(points)), *accepted(points)]


def with_unmet(words: str, criteria: Sequence[Criterion]) -> str:
    """A verdict, and the criteria that are to blame."""
    unmet = "; ".join(one.description for one in criteria if not (one.passed or one.advisory))
    return f"{words}; not met: {unmet}" if unmet else words


def lightship_words(mass: float, centre: Sequence[float]) -> str:
    """Alike for the ship file's and an inclining's."""
    return f"{mass:,.6g} t; LCG {centre[0]:z.3f} m, TCG {centre[1]:z.3f} m, KG {centre[2]:.3f} m"


def plain(identifier: str | None) -> str | None:
    """A key of the ship file, as words."""
    return identifier and identifier.replace("_", " ")
