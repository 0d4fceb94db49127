"""A fishing vessel's stability notice: one page for the wheelhouse, as the FAO guide suggests for small vessels."""

from functools import partial

from carena.jobs.stability.job import Stability
from carena.ship.model import Ship
from carena.show.booklet import plans
from carena.show.booklet.blocks import Block, Chart, Document, Facts, Heading, Text, notes
from carena.show.booklet.chapters import conditions
from carena.show.booklet.chapters.cover import NO_APPROVAL
from carena.show.booklet.chapters.description import profile_height
from carena.show.booklet.chapters.guidance import PRECAUTIONS
from carena.show.booklet.chapters.shared import left_open, point_blocks, result
from carena.show.booklet.results import Results
from carena.show.formats.report import Column, Table, decimals_for
from carena.show.reports.check import check_report
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.records import Record

_MOST_CONDITIONS = 12  # More could not be read on one page.
_DO_NOT_SAIL = tr("DO NOT SAIL in a loading that is marked below")
_ALL_MEET = tr("Every loading below meets the criteria")
_ONLY_THESE = tr(
    "Only these loadings were checked. Any other needs a new calculation, above all with more weight high up or"
    " less low down."
)
_FISHING = tr("Stow the catch below and divide it with boards. A load that hangs from a block acts at the block.")


def require_fit_for_notice(ship: Ship) -> None:
    """Refuse before the work is done."""
    if ship.file.type != "fishing":
        raise InputError(tr('{}: the stability notice is for a ship of type = "fishing"', ship.path))
    if not 0 < (count := len(ship.conditions)) <= _MOST_CONDITIONS:
        raise InputError(tr("{}: a notice holds 1 to {} conditions, not {}", ship.path, _MOST_CONDITIONS, count))


def notice(results: Results, checksum: str) -> Document:
    """It gives no limit that was not worked out: no sea state, and no load but those of the conditions."""
    ship, check, states = results.ship, results.check, results.states
    assert check is not None
    summary, failures = conditions.summary(check), conditions.failures(check)
    digits = decimals_for([state.curve.displacement for state in states], 1, 3)
    rows = [
        {**row, **_row(state, digits), "floods": _floor(row["downflooding_angle"])}
        for row, state in zip(summary.rows, states, strict=True)
    ]
    columns = [Column("name", tr("Condition")), Column("load", tr("On board")), Column("draft", tr("Draught"), "m", 2)]
    columns += [Column("freeboard", tr("Least freeboard"), "m", 2), Column("gm", "GM", "m", 2)]
    columns += [Column("floods", tr("Hull floods at"), "°", 0), Column("words", tr("Verdict"))]
    blocks: list[Block] = [
        result(_DO_NOT_SAIL if failures else _ALL_MEET, not failures),
        *point_blocks(check.open_points),
    ]
    safe = [
        state.position for state, one in zip(states, check.conditions, strict=True) if one.passed and state.position
    ]
    if ship.file.hull:
        deepest = max(safe, key=lambda position: position.draft, default=None)
        draw = partial(plans.draw_openings, ship, 1, waterplane=deepest.waterplane if deepest else None)
        caption = tr("The deepest loading that complies, and the openings") if deepest else tr("Openings")
        blocks.append(Chart(caption, draw, profile_height(ship, 2.5)))
    blocks += [Table("", columns, rows), Text(_ONLY_THESE, "verdict"), *_openings(ship)]
    blocks += [Heading(tr("General precautions")), *(Text(advice, "item") for advice in (_FISHING, *PRECAUTIONS))]
    remarks = [*check_report(check).notices, NO_APPROVAL, tr("Checksum: {}", checksum)]
    return Document(tr("Stability notice"), [*blocks, *notes(remarks)], [], [*failures, *left_open(check.open_points)])


def _row(state: Stability, digits: int) -> Record:
    dead = [weight for weight in state.weights[state.lightship_items :] if weight.mass]
    solid, liquid = [one for one in dead if one.fill is None], [one for one in dead if one.fill is not None]
    load = [weight.name + f" {weight.mass:.{digits}f} t" for weight in solid]
    load += [tr("in tanks {} t", f"{sum(weight.mass for weight in liquid):.{digits}f}")] * bool(liquid)
    return {"load": tr_join(load, "; "), "freeboard": state.position.least_freeboard if state.position else None}


def _floor(angle: float | None) -> float | None:
    """Whole degrees, on the safe side."""
    return None if angle is None else angle // 1


def _openings(ship: Ship) -> list[Block]:
    if not ship.file.hull:
        return []
    open_ones = ship.vessel.downflooding_openings
    shut = [one for one in ship.openings if one.kind in ("weathertight", "watertight")]
    lists = {tr("Water can get in through"): open_ones, tr("Taken as closed to the sea"): shut}
    facts = {label: tr_join(one.name for one in its) for label, its in lists.items() if its}
    return [Facts(facts)] if facts else []
