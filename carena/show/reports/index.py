"""The attained index, as the appendix to MSC.429(98) asks for it, and the cases that lose most of it."""

from functools import partial

from carena.jobs.index.job import IndexCase, SubdivisionIndex
from carena.show.formats.report import Column, Description, Table
from carena.show.reports import common, flooded
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import verdict_table
from carena.show.reports.zone_triangle import draw_zone_triangle
from criteria.verdicts import complies
from hydro.records import Record, record

_NEGATIVE = -1e-12  # Less negative than this is rounding.
_MOST_NAMED = 10
_LONGEST_GROUP = 5  # Longer groups of zones share a column.

_DRAFT = Column("draft", "Draught")
_FACTORS = (
    *(Column(key, key, "", 5) for key in "pr"),
    Column("v", "v", "", 4),
    flooded.S,
    Column("lost", "Lost", "", 5),
)
_CONDITIONS = (
    Column("name", "Draught"),
    Column("draft", "d", "m", 3),
    common.TRIM,
    Column("displacement", "Displacement", "t", 1),
    Column("kg", "KG", "m", 3),
    Column("gm", "GM", "m", 3),
    Column("heeling_moment", "Heeling moment", "t·m", 1),
    Column("sum_of_p", "Sum of p", "", 6),
    Column("attained", "Index", "", 5),
)
_EXTENT = (Column("side", "Side"), Column("zones", "Zones"), Column("b", "b", "m", 2), Column("top", "Top", "m", 2))
_EVERY = (
    *(_DRAFT, Column("initial_trim", "Initial trim", "m", 3), _EXTENT[0], Column("weight", "Weight", "", 1)),
    *(Column(key, key.replace("_", " ").capitalize(), "", 0) for key in ("first_zone", "last_zone")),
    *(Column("x_aft", "Aft", "m", 3), Column("x_forward", "Forward", "m", 3), *_EXTENT[2:], *_FACTORS),
    *(flooded.ROOMS, Column("reached", "Reached"), Column("flooded_rooms", "Flooded"), *flooded.STATE),
)


def index_report(result: SubdivisionIndex, *, worst: int = 15, details: bool = False) -> Description:
    """People get the `worst` cases, and files get all. `details` adds curves, floodwater and stages."""
    ship, rows, ranked = result.ship, result.to_records(), result.ranked()[:worst]
    negative = [case for case in result.cases if case.p < _NEGATIVE]
    conditions = [
        record(**{key: value for key, value in vars(one.condition).items() if key != "initial"})
        | record(attained=one.attained, sum_of_p=one.sum_of_p)
        for one in result.conditions
    ]
    tables = [Table("Initial conditions", _CONDITIONS, conditions), zones_table(result)]
    tables += [ranked_table(ranked)] * bool(ranked)
    tables += case_tables(ranked) if details else []
    sampled = result.monte_carlo
    return Description(
        title="Subdivision index",
        dated=True,
        facts={"Ship": ship.name, **common.hull_facts(ship.hull), **_facts(result, negative)},
        tables=[*tables, verdict_table("Verdict", result.criteria)],
        records=Table("All cases", _EVERY, [_flat(row) for row in rows]),
        data={
            "ship": ship.name,
            **{key: getattr(result, key) for key in ("edition", "attained", "required", "passed", "partial")},
            "provisional": bool(result.provisional),
            "criteria": [one.to_record() for one in result.criteria],
            "conditions": conditions,
            "sum_of_p": max((one.sum_of_p for one in result.conditions), key=lambda total: abs(total - 1)),
            "negative_p": {"cases": len(negative), "sum": _weighted_p(negative)},
            "monte_carlo": sampled and sampled._asdict(),
            **{key: getattr(result, key) for key in ("unsolved", "floodings", "equilibria", "breadth", "zones")},
            "by_zones": [group._asdict() for group in result.by_zones()],
            "cases": [
                row | flooded.details_of(case.state, case.stages) if details else row
                for row, case in zip(rows, result.cases, strict=True)
            ],
        },
        notices=[*ship.notes, *common.hull_notices(ship.hull), *result.notes, *_notices(result)],
        succeeded=result.passed,
        draw=partial(draw_zone_triangle, result),
        open_points=result.open_points,
    )


def zones_table(result: SubdivisionIndex) -> Table:
    """What the damages that begin in each zone add to A, by the number of zones that they open."""
    borders = result.zones
    rows: list[Record] = [
        {"zone": str(number), "aft": borders[number - 1], "forward": borders[number]}
        for number in range(1, len(borders))
    ]
    total: Record = {"zone": "All"}
    for (first, last), p, index in result.by_zones():
        count = str(min(last - first + 1, _LONGEST_GROUP))
        for row in (rows[first - 1], total):
            for key, value in ((count, index), ("all", index), ("lost", p - index)):
                row[key] = row.get(key, 0.0) + value
    labels = {str(count): f"{count} zones" for count in range(1, _LONGEST_GROUP)} | {"1": "1 zone"}
    labels |= {str(_LONGEST_GROUP): "More", "all": "In all", "lost": "Lost"}
    columns = [Column("zone", "First zone"), Column("aft", "From", "m", 2), Column("forward", "To", "m", 2)]
    columns += [Column(key, label, "", 5) for key, label in labels.items() if key in total]
    return Table("A by zones", columns, [*rows, total])


def ranked_table(cases: list[IndexCase]) -> Table:
    """With the reason for each."""
    rows = [
        case.to_record() | {"rank": str(rank), "zones": "-".join(map(str, dict.fromkeys(case.zones)))}
        for rank, case in enumerate(cases, 1)
    ]
    notes = [
        f"{rank}: {case.state.reason}{'' if case.state.name == 'final' else f' ({case.state.name})'}"
        f"{f', from a trim of {case.initial_trim:g} m' if case.initial_trim else ''}; {', '.join(case.rooms)}."
        for rank, case in enumerate(cases, 1)
    ]
    columns = [Column("rank", "Rank"), _DRAFT, *_EXTENT, *_FACTORS]
    return Table("Cases that lose most: p v (1 - s), weighted as in A", columns, rows, notes=notes)


def case_tables(cases: list[IndexCase]) -> list[Table]:
    """Each in full, by its rank."""
    return [
        one for n, case in enumerate(cases, 1) for one in flooded.state_tables(f"Case {n}", case.state, case.stages)
    ]


def _flat(row: Record) -> Record:
    ends = dict(zip(("first_zone", "last_zone", "x_aft", "x_forward"), (*row["zones"], *row["x"]), strict=True))
    return flooded.with_names_joined(row) | ends


def _weighted_p(cases: list[IndexCase]) -> float:
    return sum((case.weight * case.p * case.v for case in cases), 0.0)


def _facts(result: SubdivisionIndex, negative: list[IndexCase]) -> dict[str, str]:
    aft, fore = result.zones[0], result.zones[-1]
    sides = "one side, the ship being symmetric" if result.cases[0].weight == 1 else "both sides"
    facts = {
        "Rules": f"SOLAS II-1 part B-1, {result.edition} edition",
        "Subdivision": f"Ls {fore - aft:.3f} m, from x = {aft:z.3f} m; B {result.breadth:.3f} m;"
        f" {len(result.zones) - 1} zones",
        "Work": f"{len(result.cases):,} cases on {sides}; {result.floodings:,} floodings;"
        f" {result.equilibria:,} equilibria",
        "Negative p": f"{len(negative):,} cases, {_weighted_p(negative):.6f} in all, kept" if negative else "none",
        "Index": f"A = {result.attained:.5f}, R = {result.required:.5f}",
    }
    if sampled := result.monte_carlo:
        facts["Monte Carlo"] = (
            f"A = {sampled.attained:.5f}, standard error {sampled.standard_error:.5f}; {sampled.breaches:,} breaches"
        )
    return facts | {"Result": verdict_words(result.passed, complies(result.criteria), result.open_points)}


def _notices(result: SubdivisionIndex) -> list[str]:
    notices = flooded.provisional_notices(result.provisional)
    if result.unsolved:
        listed = "; ".join(", ".join(rooms) for rooms in result.unsolved[:_MOST_NAMED])
        more = " JSON lists the rest." * (len(result.unsolved) > _MOST_NAMED)
        notices.append(f"{len(result.unsolved):,} floodings could not be solved, and count as s = 0: {listed}.{more}")
    return notices + [f"FAILED: {one.description} ({one.clause})." for one in result.criteria if not one.passed]
