"""The attained index, as the appendix to MSC.429(98) asks for it, and the cases that lose most of it."""

from collections.abc import Sequence
from functools import partial

from carena.jobs.index.cases import IndexCase, solve_states
from carena.jobs.index.job import SubdivisionIndex
from carena.show.formats.report import Column, Description, Later, Table
from carena.show.reports import common, flooded
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import verdict_table
from carena.show.reports.words import worded
from carena.show.reports.zone_triangle import draw_zone_triangle
from criteria.damage.factors import DRAFT_WORDS
from criteria.verdicts import complies
from hullgeom.messages import sentences, tr, tr_count, tr_in, tr_join
from hullgeom.steps import in_step
from hydro.records import Record, record

_NEGATIVE = -1e-12  # Less negative than this is rounding.
_MOST_NAMED = 10
_LONGEST_GROUP = 5  # Longer groups of zones share a column.

_DRAFT = Column("draft", tr("Draught"))
_FACTORS = (
    *(Column(key, key, "", 5) for key in "pr"),
    Column("v", "v", "", 4),
    flooded.S,
    Column("lost", tr("Lost"), "", 5),
)
_CONDITIONS = (
    Column("name", tr("Draught")),
    Column("draft", "d", "m", 3),
    common.TRIM,
    Column("displacement", tr("Displacement"), "t", 1),
    Column("kg", "KG", "m", 3),
    Column("gm", "GM", "m", 3),
    Column("heeling_moment", tr("Heeling moment"), "t·m", 1),
    Column("sum_of_p", tr("Sum of p"), "", 6),
    Column("attained", tr("Index"), "", 5),
)
_SIDE = Column("side", tr("Side"))
_REACH = (Column("b", "b", "m", 2), Column("top", tr("Top"), "m", 2))
_EVERY = (
    *(
        _DRAFT,
        Column("initial_trim", tr("Initial trim"), "m", 3),
        _SIDE,
        Column("weight", tr_in("weighting", "Weight"), "", 1),
    ),
    *(Column("first_zone", tr("First zone"), "", 0), Column("last_zone", tr("Last zone"), "", 0)),
    *(Column("x_aft", tr("Aft"), "m", 3), Column("x_forward", tr("Forward"), "m", 3), *_REACH, *_FACTORS),
    *(flooded.ROOMS, Column("reached", tr("Reached")), Column("flooded_rooms", tr("Flooded")), *flooded.STATE),
    Column("pipes", tr("Pipes cut")),
)


def index_report(result: SubdivisionIndex, *, worst: int = 15, details: bool = False) -> Description:
    """People get the `worst` cases, and files get all. `details` adds curves, floodwater and stages."""
    ship, rows, ranked = result.ship, Later(result.to_records), result.table.ranked(worst)
    negative = result.table.weighted_below(_NEGATIVE)
    conditions = [
        record(**{key: value for key, value in vars(one.condition).items() if key != "initial"})
        | record(attained=one.attained, sum_of_p=one.sum_of_p)
        for one in result.conditions
    ]
    tables = [Table(tr("Initial conditions"), _CONDITIONS, worded(conditions, name=DRAFT_WORDS)), zones_table(result)]
    tables += [ranked_table(ranked)] * bool(ranked)
    tables += case_tables(ranked) if details else []
    sampled, bulkhead = result.monte_carlo, result.collision_bulkhead
    return Description(
        title=tr("Subdivision index with timber on deck") if result.timber else tr("Subdivision index"),
        dated=True,
        facts={tr("Ship"): ship.name, **common.hull_facts(ship.hull), **_facts(result, negative)},
        tables=[*tables, verdict_table(tr("Verdict"), result.criteria)],
        records=Table(tr("All cases"), _EVERY, Later(lambda: worded(map(_flat, rows), draft=DRAFT_WORDS))),
        data={
            "ship": ship.name,
            **{key: getattr(result, key) for key in ("edition", "timber", "attained", "required", "passed", "partial")},
            "provisional": bool(result.provisional),
            "criteria": [one.to_record() for one in result.criteria],
            "conditions": conditions,
            "sum_of_p": max((one.sum_of_p for one in result.conditions), key=lambda total: abs(total - 1)),
            "negative_p": {"cases": len(negative), "sum": sum(negative, 0.0)},
            "monte_carlo": sampled and sampled._asdict(),
            **{key: getattr(result, key) for key in ("unsolved", "floodings", "equilibria", "breadth", "zones")},
            "collision_bulkhead": record(**bulkhead._asdict(), is_within_limits=bulkhead.is_within_limits),
            "by_zones": [group._asdict() for group in result.by_zones()],
            "cases": Later(partial(_detailed, result, rows)) if details else rows,
        },
        notices=[*ship.notes, *common.hull_notices(ship.hull), *result.notes, *index_notices(result)],
        succeeded=result.passed,
        draw=partial(draw_zone_triangle, result),
        open_points=result.open_points,
        for_files=lambda progress: solve_states(result.cases, progress),
    )


def _detailed(result: SubdivisionIndex, rows: Sequence[Record]) -> list[Record]:
    pairs = zip(rows, in_step(tr_in("progress", "stages of the cases"), result.cases), strict=True)
    return [row | flooded.details_of(case.state, case.stages) for row, case in pairs]


def zones_table(result: SubdivisionIndex) -> Table:
    """What the damages that begin in each zone add to A, by the number of zones that they open."""
    borders = result.zones
    rows: list[Record] = [
        {"zone": str(number), "aft": borders[number - 1], "forward": borders[number]}
        for number in range(1, len(borders))
    ]
    total: Record = {"zone": tr_in("zones", "All")}
    for (first, last), p, index in result.by_zones():
        count = str(min(last - first + 1, _LONGEST_GROUP))
        for row in (rows[first - 1], total):
            for key, value in ((count, index), ("all", index), ("lost", p - index)):
                row[key] = row.get(key, 0.0) + value
    labels = {str(count): _zones(count) for count in range(1, _LONGEST_GROUP)}
    labels |= {str(_LONGEST_GROUP): tr("More"), "all": tr("In all"), "lost": tr("Lost")}
    columns = [Column("zone", tr("First zone"))]
    columns += [Column("aft", tr("From"), "m", 2), Column("forward", tr("To"), "m", 2)]
    columns += [Column(key, label, "", 5) for key, label in labels.items() if key in total]
    return Table(tr("A by zones"), columns, [*rows, total])


def ranked_table(cases: list[IndexCase]) -> Table:
    """With the reason for each."""
    solve_states(cases)
    rows = [
        case.to_record() | {"rank": str(rank), "zones": "-".join(map(str, dict.fromkeys(case.zones)))}
        for rank, case in enumerate(cases, 1)
    ]
    notes = [tr("{}: {}; {}.", rank, _reason(case), _opened(case)) for rank, case in enumerate(cases, 1)]
    columns = [Column("rank", tr("Rank")), _DRAFT, _SIDE, Column("zones", tr("Zones")), *_REACH, *_FACTORS]
    return Table(
        tr("Cases that lose most: p v (1 - s), weighted as in A"), columns, worded(rows, draft=DRAFT_WORDS), notes=notes
    )


def case_tables(cases: list[IndexCase]) -> list[Table]:
    """Each in full, by its rank."""
    tables = (flooded.state_tables(tr("Case {}", n), case.state, case.stages) for n, case in enumerate(cases, 1))
    return [table for its in tables for table in its]


def _zones(count: int) -> str:
    return tr_count("{} zone", "{} zones", count)


def _reason(case: IndexCase) -> str:
    stage = tr(" ({})", case.state.name) * (case.state.name != "final")
    return case.state.reason + stage + tr(", from a trim of {:g} m", case.initial_trim) * bool(case.initial_trim)


def _opened(case: IndexCase) -> str:
    return tr_join(case.rooms) + tr("; through {}", tr_join(case.pipes)) * bool(case.pipes)


def _flat(row: Record) -> Record:
    ends = dict(zip(("first_zone", "last_zone", "x_aft", "x_forward"), (*row["zones"], *row["x"]), strict=True))
    return flooded.with_names_joined(row) | ends


def _facts(result: SubdivisionIndex, negative: list[float]) -> dict[str, str]:
    aft, fore = result.zones[0], result.zones[-1]
    sides = tr("one side, the ship being symmetric") if result.table.weight == 1 else tr("both sides")
    extent = tr("Ls {:.3f} m, from x = {:z.3f} m; B {:.3f} m", fore - aft, aft, result.breadth)
    work = len(result.table), sides, result.floodings, result.equilibria
    kept = tr("{:,} cases, {:.6f} in all, kept", len(negative), sum(negative, 0.0))
    found = result.collision_bulkhead
    bulkhead = found.x, found.aft_limit, found.fore_limit
    facts = {
        tr("Rules"): tr("SOLAS II-1 part B-1, {} edition", result.edition),
        tr("Subdivision"): tr("{}; {}", extent, _zones(len(result.zones) - 1)),
        tr("Collision bulkhead"): tr("x = {:z.3f} m; regulation 12 allows {:z.3f} to {:z.3f} m", *bulkhead),
        tr("Work"): tr("{:,} cases on {}; {:,} floodings; {:,} equilibria", *work),
        tr("Negative p"): kept if negative else tr("none"),
        tr("Index"): f"A = {result.attained:.5f}, R = {result.required:.5f}",
    }
    if sampled := result.monte_carlo:
        figures = sampled.attained, sampled.standard_error, sampled.breaches
        facts[tr("Monte Carlo")] = tr("A = {:.5f}, standard error {:.5f}; {:,} breaches", *figures)
    return facts | {tr("Result"): verdict_words(result.passed, complies(result.criteria), result.open_points)}


def index_notices(result: SubdivisionIndex) -> list[str]:
    """What is provisional, unsolved or failed."""
    notices = flooded.provisional_notices(result.provisional)
    if result.unsolved:
        listed = tr_join((tr_join(rooms) for rooms in result.unsolved[:_MOST_NAMED]), "; ")
        words = tr("{:,} floodings could not be solved, and count as s = 0: {}.", len(result.unsolved), listed)
        notices.append(sentences(words, tr("JSON lists the rest.") * (len(result.unsolved) > _MOST_NAMED)))
    return notices + [tr("FAILED: {} ({}).", one.description, one.clause) for one in result.criteria if not one.passed]
