"""The first page: what was judged, what was not, and every failure."""

from collections.abc import Sequence

from carena.show.booklet.blocks import Block, Chapter, Facts, Text
from carena.show.booklet.chapters.shared import accepted
from carena.show.booklet.results import Results
from carena.show.booklet.words import plain
from criteria.open_points import OpenPoint
from hullgeom.messages import sentences, tr

NO_APPROVAL = tr(
    "Carena has no approval from a class society or an Administration. This document is not approved until one"
    " of them has examined and stamped it."
)
NOT_COMPLYING = tr("DOES NOT COMPLY, or could not be shown to")


def cover(
    results: Results,
    chapters: Sequence[Chapter],
    failures: Sequence[str],
    points: Sequence[OpenPoint],
    stamp: dict[str, str],
) -> list[Block]:
    """`stamp` has the program, the date and the checksum."""
    by_title, count = {chapter.title: chapter for chapter in chapters}, len(results.states)

    def outcome(title: str, wanting: str) -> str:
        if (chapter := by_title.get(title)) is None:
            return tr("NOT ASSESSED: {}", wanting)
        return (NOT_COMPLYING if chapter.failures else tr("complies")) + tr(", provisional") * chapter.provisional

    test = tr("Lightweight survey") if results.inclining and not results.inclining.experiment else tr("Inclining test")
    timber = tr("Subdivision index with timber on deck")
    index = outcome(tr("Subdivision index"), tr("the ship file has no [subdivision]"))
    scope = {
        tr("Type"): plain(results.ship.file.type) or tr("not given"),
        tr("Loading conditions"): str(count),
        tr("Intact stability"): outcome(tr("Loading conditions"), tr("there are no conditions")),
        tr("Subdivision index and limiting GM"): index,
        **({timber: outcome(timber, "")} if results.timber_index else {}),
        tr("Damage cases"): outcome(tr("Damage cases"), tr("none is given for a condition")),
        test: outcome(test, tr("no readings were given")),
    }
    if failures:
        verdict = [Text(NOT_COMPLYING, "alert"), *(Text(one, "item") for one in failures)]
    else:
        marks = tr("Some results are provisional: see the assumptions.") * any(one.provisional for one in chapters)
        verdict = [Text(sentences(tr("All that was assessed complies."), marks), "verdict")]
    return [*verdict, *accepted(points), Facts(scope | stamp), Text(NO_APPROVAL, "absent")]
