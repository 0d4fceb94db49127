"""The chapters of a stability booklet, in their order."""

from collections.abc import Callable, Sequence

from carena.jobs.damage.points import standard_points
from carena.show.booklet import ranges
from carena.show.booklet.blocks import Chapter, Document
from carena.show.booklet.chapters import conditions, damage, description, guidance, tables
from carena.show.booklet.chapters.cover import cover
from carena.show.booklet.chapters.inclining import inclining_test
from carena.show.booklet.chapters.limits import limiting_kg
from carena.show.booklet.chapters.shared import left_open
from carena.show.booklet.chapters.subdivision import subdivision
from carena.show.booklet.inputs import InputFile
from carena.show.booklet.results import Results
from criteria.open_points import each_once
from hullgeom.messages import tr
from hydro.parallel import Progress

_HYDROSTATIC_ROWS, _CROSS_CURVE_ROWS = 44, 20


def booklet(
    results: Results,
    files: list[InputFile],
    stamp: dict[str, str],
    drafts: Sequence[float] | None,
    trims: Sequence[float] | None,
    begin: Callable[[list[Chapter]], None],
    progress: Progress,
) -> Document:
    """A chapter that the inputs cannot fill is left out, and the first chapter says so.

    `begin` is given the chapters that are ready before the long search for the limits, whose `progress` is told.
    """
    ship, states = results.ship, results.states
    at_trims = trims or ranges.table_trims(ship, states)
    body = []
    if ship.file.hull:
        body.append(description.lines_and_arrangement(ship))
    body += [
        tables.hydrostatic_tables(ship, drafts or ranges.table_drafts(ship, states, _HYDROSTATIC_ROWS), at_trims),
        *tables.cross_curve_tables(ship, drafts or ranges.table_drafts(ship, states, _CROSS_CURVE_ROWS), at_trims),
    ]
    if ship.file.hull:
        body += tables.capacities_and_soundings(ship) if ship.rooms else []
        body.append(description.openings(ship))
    place_of_limits = len(body)
    body += [conditions.loading_conditions(results.check, states)] if results.check else []
    body += [inclining_test(results.inclining)] if results.inclining else []
    body += [damage.connections(ship)] if ship.file.connections else []
    body += [subdivision(index, states) for index in (results.index, results.timber_index) if index]
    body += [damage.damage_cases(results.damage)] if results.damage else []
    begin(body)
    if ship.file.type or ship.file.rules.sets or ship.file.criteria:
        body.insert(place_of_limits, limiting_kg(ship, states, drafts, trims, progress))
    chapters = [description.particulars(ship), guidance.instructions(), guidance.assumptions(ship, body, files), *body]
    failures = [failure for chapter in chapters for failure in chapter.failures]
    failures += [tr("There are no loading conditions, so intact stability was not assessed")] * (not states)
    points = each_once([*(point for chapter in chapters for point in chapter.open_points), *standard_points(ship)])
    failures += left_open(points)
    front = cover(results, chapters, failures, points, stamp)
    return Document(tr("Stability booklet"), front, [guidance.coverage(chapters), *chapters], failures)
