"""The attained subdivision index of SOLAS II-1."""

from collections.abc import Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property

from carena.jobs.flooding.points.arrangement import bulkhead_points, piece_point
from carena.jobs.flooding.points.particulars import uncovered_trim_points
from carena.jobs.flooding.timber import at_timber_drafts, served_conditions, timber_conditions
from carena.jobs.index.cases import CaseTable, IndexCase, ZoneGroup, solve_states
from carena.jobs.index.preparing import subdivision_of
from carena.ship.model import Ship
from criteria.damage.collision import CollisionBulkhead
from criteria.damage.factors import DRAFT_WORDS
from criteria.damage.remembered import Remembered
from criteria.damage.subdivision import PartialIndex, Sampled, least_by_draft
from criteria.open_points import OpenPoint, all_accepted
from criteria.verdicts import Criterion, complies
from hullgeom.errors import InputError, naming
from hullgeom.messages import sentences, tr, tr_in
from hullgeom.steps import in_step
from hydro.parallel import Progress, collector_paused
from hydro.records import Record

MOST_SAMPLES = 2_000_000
_SUM_MAY_MISS = 1e-6


@dataclass(frozen=True, eq=False)
class SubdivisionIndex:
    """With further trims, `partial` has the least of each draught, and `attained` is made of those.

    `criteria` are the verdicts of regulations 6, 8 and 9.8. `provisional` names the unconfirmed figures in use.
    """

    ship: Ship
    edition: int
    attained: float
    required: float
    partial: dict[str, float]
    criteria: tuple[Criterion, ...]
    conditions: tuple[PartialIndex, ...]
    zones: tuple[float, ...]
    breadth: float
    table: CaseTable = field(repr=False)
    unsolved: tuple[tuple[str, ...], ...]
    floodings: int
    equilibria: int
    monte_carlo: Sampled | None
    notes: tuple[str, ...]
    provisional: tuple[str, ...]
    collision_bulkhead: CollisionBulkhead
    open_points: tuple[OpenPoint, ...] = ()
    timber: bool = False

    def __repr__(self) -> str:
        return f"<SubdivisionIndex of {self.ship.name!r}: passed={self.passed}, A={self.attained:.5f}>"

    @property
    def passed(self) -> bool:
        """Whether every one of `criteria` is met, with every flooding solved and no point left open."""
        return complies(self.criteria) and not self.unsolved and all_accepted(self.open_points)

    @cached_property
    @collector_paused()
    def cases(self) -> tuple[IndexCase, ...]:
        """A symmetric ship has her starboard ones alone, each of weight one."""
        return tuple(map(self.table.case, range(len(self.table))))

    def by_zones(self) -> list[ZoneGroup]:
        """The cases added up by group of zones, over the draughts with their weights and at the trims that count."""
        return self.table.by_zones()

    def ranked(self) -> list[IndexCase]:
        """The cases that lose some of A, at the trims that count, the greatest loss first."""
        return self.table.ranked()

    def to_records(self) -> list[Record]:
        """One dictionary a case."""
        solve_states(self.cases)
        return [case.to_record() for case in in_step(tr_in("progress", "figures of the cases"), self.cases)]


@collector_paused()
def subdivision_index(
    ship: Ship,
    *,
    edition: int | None = None,
    monte_carlo: int = 0,
    seed: int = 0,
    timber: bool = False,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> SubdivisionIndex:
    """A, R and the verdict, from the rooms and `[subdivision]`. `monte_carlo` breaches are sampled as a check.

    With `timber`, it is the index of `[subdivision.timber]`, and the result's ship has those draughts. Without, that
    index is judged too, and leaves a point open unless it passes.
    """
    if monte_carlo and not 2 <= monte_carlo <= MOST_SAMPLES:
        raise InputError(
            tr("the number of sampled breaches must be from 2 to {:,}, not {:,}", MOST_SAMPLES, monte_carlo)
        )
    with naming(ship.path):
        ready = subdivision_of(ship, edition, executor, progress, timber=timber)
        ship = at_timber_drafts(ship) if timber else ship
        conditions = ready.every_condition()
    work = ready.indexer.outcomes
    work.remember(ship.contents.family.get(Remembered))
    found, partials, criteria = ready.assessed(conditions)
    least = least_by_draft(partials)
    sampled = ready.sampled([one.condition for one in least.values()], monte_carlo, seed) if monte_carlo else None
    bulkhead = ready.collision_bulkhead()
    uncovered = uncovered_trim_points(ship, served_conditions(ship, timber=timber))
    raised = [*ready.open_points, *uncovered, *_points(partials), *bulkhead_points(bulkhead)]
    raised += _bow_points(ready.flooded_bow(bulkhead, conditions))
    if ready.floodable.apart and complies(criteria):
        ready.join_pieces()
        if not complies(ready.assessed(conditions)[2]):
            raised += [piece_point(ready.floodable, name) for name in ready.floodable.apart]
    if not timber and timber_conditions(ship):
        raised += _timber_points(subdivision_index(ship, edition=edition, timber=True, executor=executor), raised)
    ship.contents.family[Remembered] = None if work.unsolved else work.remembered
    return SubdivisionIndex(
        ship=ship,
        edition=ready.standard.edition,
        attained=criteria[0].value or 0.0,
        required=ready.required,
        partial={name: one.attained for name, one in least.items()},
        criteria=tuple(criteria),
        conditions=tuple(partials),
        zones=tuple(ready.layout.borders.tolist()),
        breadth=ready.breaches.breadth,
        table=CaseTable(ready, partials, found),
        unsolved=tuple(map(ready.floodable.names, work.unsolved)),
        floodings=work.floodings,
        equilibria=work.equilibria,
        monte_carlo=sampled,
        notes=tuple(ready.notices),
        provisional=tuple(ready.provisional),
        collision_bulkhead=bulkhead,
        open_points=ship.points_for("index", raised),
        timber=timber,
    )


def _points(partials: Sequence[PartialIndex]) -> Iterator[OpenPoint]:
    for one in partials:
        if not abs(one.sum_of_p - 1) <= _SUM_MAY_MISS:
            draft = DRAFT_WORDS[one.condition.name]
            words = tr("At the {} draught p adds up to {:.6f}, and not to 1.", draft, one.sum_of_p)
            yield OpenPoint("sum_of_p", sentences(words, tr("Check the terminals and the zones.")))


def _timber_points(loaded: SubdivisionIndex, raised: Sequence[OpenPoint]) -> list[OpenPoint]:
    """`check` holds the timber conditions to the GMs of that index, so the ship complies only if it passes too."""
    known = {point.id for point in raised}
    points = [point for point in loaded.open_points if point.id not in known and not point.accepted]
    if loaded.unsolved or not complies(loaded.criteria):
        words = tr("With timber on deck the ship does not comply, so the GMs of [subdivision.timber] are no limit.")
        points.append(OpenPoint("timber_index_fails", sentences(words, tr("See `carena index --timber`."))))
    return points


def _bow_points(flooded: Criterion | None) -> Iterator[OpenPoint]:
    """It is no criterion, since no text at hand confirmed it."""
    if flooded and not flooded.passed:
        words = tr("With the ship flooded before her collision bulkhead, s is {:.3f}: {}", flooded.value, flooded.note)
        rule = tr(
            "The 2020 edition of regulation 12 is understood to ask an s of 1 there, though its text was not at hand."
        )
        yield OpenPoint("bow_not_survived", sentences(words, rule))
