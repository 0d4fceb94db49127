"""What the optimiser moved and gained, and all else that changed with it."""

from collections import Counter
from collections.abc import Iterator
from functools import partial

from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.optimise.job import Optimisation
from carena.show.formats.report import Column, Description, Table
from carena.show.reports import common
from carena.show.reports.index import index_notices
from carena.show.reports.optimisation_chart import draw_optimisation
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import verdict_table
from criteria.verdicts import complies
from hullgeom.messages import capitalised, sentences, tr, tr_count, tr_in, tr_join

_BEFORE, _AFTER = tr("Before"), tr("After")
_MOVES = (
    Column("axis", tr("Axis")),
    *(Column("before", _BEFORE, "m", 3), Column("after", _AFTER, "m", 3), Column("frame", tr("Frame"), "", 0)),
    *(Column("low", tr("From"), "m", 3), Column("high", tr("To"), "m", 3)),
)
_ROOMS = (
    Column("name", tr("Room")),
    *(Column("before", _BEFORE, "m³", 1), Column("after", _AFTER, "m³", 1)),
    Column("least", tr_in("volume", "Least"), "m³", 1),
)
_FITTINGS = (Column("name", tr("Name")), *(Column(axis, axis, "m", 3) for axis in "xyz"))
_CONDITIONS = (Column("name", tr("Condition")), Column("before", _BEFORE, "t", 1), Column("after", _AFTER, "t", 1))


def optimisation_report(result: Optimisation) -> Description:
    """CSV has the moves; JSON has every run as well."""
    ship, before, after = result.ship, result.index_before, result.index_after
    moves = Table(tr("Walls"), _MOVES, result.to_records())
    lists = {key: [one._asdict() for one in getattr(result, key)] for key in ("rooms", "fittings", "conditions")}
    fittings = [row | {"name": capitalised(row["name"])} for row in lists["fittings"]]
    changes = [
        Table(tr("Net volumes of the rooms that change"), _ROOMS, lists["rooms"]),
        Table(tr("Moved with the walls, by"), _FITTINGS, fittings),
        Table(tr("Masses of the conditions that change"), _CONDITIONS, lists["conditions"]),
    ]
    verdicts = [
        verdict_table(tr("Verdict before"), before.criteria),
        verdict_table(tr("Verdict after"), after.criteria),
    ]
    return Description(
        title=tr("Optimised subdivision"),
        dated=True,
        facts={tr("Ship"): ship.name, **common.hull_facts(ship.hull), **_facts(result)},
        tables=[moves, *(table for table in changes if table.rows), *verdicts],
        records=moves,
        data={
            "ship": ship.name,
            "edition": after.edition,
            **{key: getattr(result, key) for key in ("before", "after", "passed")},
            "passed_before": before.passed,
            "required": after.required,
            "provisional": bool(after.provisional),
            "moves": moves.rows,
            **lists,
            "criteria_before": [one.to_record() for one in before.criteria],
            "criteria": [one.to_record() for one in after.criteria],
            **{key: getattr(result, key) for key in ("too_small", "budget", "seed", "interrupted", "best_run")},
            "runs": [dict(vars(run)) for run in result.runs],
        },
        notices=[*ship.notes, *common.hull_notices(ship.hull), *after.notes, *index_notices(after), *_notices(result)],
        succeeded=result.passed,
        draw=partial(draw_optimisation, result),
        open_points=result.open_points,
        new_ship=ship,
        interrupted=result.interrupted,
    )


def _facts(result: Optimisation) -> dict[str, str]:
    runs = tr_count("{:,} run", "{:,} runs", len(result.runs))
    search = tr(
        "{} of a budget of {:,}, with seed {}; the best is run {:,}", runs, result.budget, result.seed, result.best_run
    )
    gain = f"{result.after - result.before:+.5f}"
    after = tr("DOES NOT HOLD THE LEAST VOLUMES") if result.too_small else ""
    return {
        tr("Rules"): tr("SOLAS II-1 part B-1, {} edition", result.index_after.edition),
        tr("Search"): tr("STOPPED by Ctrl-C after {}", search) if result.interrupted else search,
        tr("Index"): tr(
            "A goes from {:.5f} to {:.5f} ({}); R = {:.5f}",
            result.before,
            result.after,
            gain,
            result.index_after.required,
        ),
        _BEFORE: _verdict(result.index_before),
        _AFTER: tr_join(filter(None, [after, _verdict(result.index_after)]), "; "),
    }


def _verdict(index: SubdivisionIndex) -> str:
    return verdict_words(index.passed, complies(index.criteria), index.open_points)


def _notices(result: Optimisation) -> Iterator[str]:
    counts = Counter(run.rejected for run in result.runs if run.rejected)
    firsts = {run.rejected: (number, run.reason) for number, run in reversed(list(enumerate(result.runs, 1)))}
    if counts:
        listed = tr_join((tr("{:,} like run {:,} ({})", count, *firsts[kind]) for kind, count in counts.items()), "; ")
        yield tr("Layouts that were rejected: {}.", listed)
    if result.too_small:
        yield tr(
            "FAILED: no layout that was tried gives these rooms their least volume: {}.", tr_join(result.too_small)
        )
    elif result.index_after is result.index_before:
        yield tr("No better layout was found, so the ship is as it was.")
    elif result.after < result.before:
        yield tr("A is less than it was, because the ship as given fails a criterion or a least volume that now holds.")
    if result.interrupted:
        yield sentences(tr("The search was stopped by Ctrl-C."), tr("This is the best layout up to then."))
    yield from result.notes
