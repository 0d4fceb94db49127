"""Named damage cases in the ship's loading conditions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache, cached_property, partial
from itertools import chain, cycle
from typing import get_args

import numpy as np

from carena.jobs.damage.points import box_of, case_points
from carena.jobs.flooding.assessing import breadth_of, devices_of, filed_of, floodable_of, numbers_of, standard_of
from carena.jobs.flooding.points import arrangement, particulars
from carena.jobs.flooding.points.people import passenger_ship_points
from carena.jobs.flooding.states import FloodedState, states_of
from carena.ship.building import check_unique
from carena.ship.model import Ship
from carena.ship.schema.damage import DamageCaseSection, DamageRules
from carena.ship.schema.values import nearest
from criteria.damage.factors import depends_on_draft
from criteria.damage.loaded import Loaded
from criteria.damage.survival import Assessor, assumptions
from criteria.open_points import OpenPoint, all_accepted
from criteria.verdicts import Criterion, complies
from hullgeom import checks
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join
from hydro.flooding.piping import ways_of, with_pipes
from hydro.flooding.rounds import Enquiry, Rounds
from hydro.flooding.solving import Solver
from hydro.flooding.spaces import Floodable, bits, mask_of
from hydro.parallel import Progress
from hydro.records import Record


@dataclass(frozen=True, eq=False)
class DamageCase:
    """One damage in one condition. `state` is the one of its `stages` that decides.

    `rooms` are those breached, by the box `extent` if there is one. `s` is None under rules other than `solas`.
    """

    name: str
    condition: str
    rules: str
    rooms: tuple[str, ...]
    extent: Floats | None
    s: float | None
    criteria: tuple[Criterion, ...]
    state: FloodedState
    stages: tuple[FloodedState, ...] = field(repr=False)
    equalising_time: float | None = None

    @property
    def passed(self) -> bool:
        """Whether every one of `criteria` is met."""
        return complies(self.criteria)

    def to_record(self) -> Record:
        """With the figures of its state."""
        keys = ("name", "condition", "rules", "rooms", "s", "passed", "equalising_time")
        return {key: getattr(self, key) for key in keys} | {"flooded_rooms": self.state.rooms} | self.state.figures()


@dataclass(frozen=True, eq=False)
class Damage:
    """Every case in the first condition, then in the next. `provisional` names the unconfirmed figures in use."""

    ship: Ship
    cases: tuple[DamageCase, ...]
    notes: tuple[str, ...]
    provisional: tuple[str, ...]
    open_points: tuple[OpenPoint, ...] = ()

    def __repr__(self) -> str:
        return f"<Damage of {self.ship.name!r}: passed={self.passed}, {len(self.cases)} cases>"

    @property
    def passed(self) -> bool:
        """Whether every case is survived, with no point left open."""
        return all(case.passed for case in self.cases) and all_accepted(self.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a case."""
        return [case.to_record() for case in self.cases]


def damage(
    ship: Ship,
    *,
    conditions: Sequence[str] | None = None,
    cases: Sequence[str] | None = None,
    flood: Sequence[str] | None = None,
    rules: str | None = None,
    edition: int | None = None,
    free_surface: str | None = None,
    progress: Progress | None = None,
) -> Damage:
    """Judge the file's damage cases, or the flooding of the rooms `flood`. `rules` is solas, marpol or icll."""
    names = ship.conditions if conditions is None else checks.names(conditions)
    hull, afloat = ship.hull, {name: ship.afloat(name, free_surface=free_surface) for name in names}
    with naming(ship.path):
        if not names:
            raise InputError(tr("there are no conditions to damage"))
        if rules not in (None, *get_args(DamageRules)):
            raise InputError(tr("{!r} are no damage rules; {}", rules, nearest(rules or "", get_args(DamageRules))))
        entries = _entries(ship, cases, flood)
        judge = _Judge(ship, floodable_of(ship, with_voids=any(entry.x for entry in entries)), rules, edition)
        loaded = {name: Loaded(intact, judge.floodable, filed_of(ship)) for name, intact in afloat.items()}
        breaches = [judge.breach(entry) for entry in entries]
        rounds = Rounds(Solver(judge.floodable), progress=progress)
        wanted = [(*case, *pair) for pair in loaded.items() for case in zip(entries, breaches, strict=True)]
        found = rounds.run([judge.case(*case) for case in wanted])
        doubts = rounds.run([judge.piece_points(*case) for case, its in zip(wanted, found, strict=True) if its.passed])
    by_solas = any(case.rules == "solas" for case in found)
    notices, provisional = assumptions(ship.vessel, judge.assessor.standard if by_solas else None)
    notices += dict.fromkeys(note for one in loaded.values() for note in one.notes)
    raised = [*judge.points(found, loaded), *chain(*doubts)]
    for entry, case in zip(cycle(entries), found):
        raised += case_points(entry, case.s, hull.solid)
    return Damage(ship, tuple(found), tuple(notices), tuple(provisional), ship.points_for("damage", raised, names))


def _entries(ship: Ship, cases: Sequence[str] | None, flood: Sequence[str] | None) -> list[DamageCaseSection]:
    if flood:
        if cases:
            raise InputError(tr("give either damage cases or rooms to flood"))
        rooms = checks.names(flood)
        return [DamageCaseSection.model_construct(name=tr_join(rooms), rooms=rooms)]
    check_unique("damage_cases", (entry.name for entry in ship.file.damage_cases))
    entries = {entry.name: entry for entry in ship.file.damage_cases}
    if not entries:
        raise InputError(tr("it has no [[damage_cases]]; add some, or name the rooms to flood"))
    names = checks.names(() if cases is None else cases) or list(entries)
    for name in names:
        if name not in entries:
            raise InputError(tr("there is no damage case {!r}; {}", name, nearest(name, entries)))
    return [entries[name] for name in names]


class _Judge:
    def __init__(self, ship: Ship, floodable: Floodable, rules: str | None, edition: int | None) -> None:
        self._ship, self.floodable, self._rules, self._edition = ship, floodable, rules, edition
        self._devices, self._breadth = devices_of(ship, floodable), cache(partial(breadth_of, ship))

    @cached_property
    def assessor(self) -> Assessor:
        return Assessor(self.floodable, standard_of(self._ship, self._edition), self._devices)

    def breach(self, entry: DamageCaseSection) -> tuple[int, Floats | None]:
        """The rooms that a case opens, and its box."""
        with naming(tr('damage case "{}"', entry.name)):
            if entry.rooms:
                return numbers_of(entry.rooms, self.floodable), None
            extent = np.clip(box_of(entry), *self._ship.hull.solid.bounds)
            if not (rooms := self.floodable.rooms_in(extent)):
                raise InputError(tr("its box misses the hull"))
            return rooms, extent

    def case(
        self, entry: DamageCaseSection, breach: tuple[int, Floats | None], condition: str, loaded: Loaded
    ) -> Enquiry[DamageCase]:
        rooms, extent = breach
        rules = self._rules or entry.rules or ("marpol" if self._ship.file.type == "tanker" else "solas")
        found = []
        for way in ways_of(self.floodable, with_pipes(self.floodable, rooms, extent, by_solas=rules == "solas")):
            if rules == "solas":
                judged = loaded.by_s(self.assessor, way, entry.least_s, self._breadth(loaded.draft or 0.0)[0])
            else:
                judged = loaded.by_criteria(rules, self._devices, way)
            found.append((yield from judged))
        survival, criteria = max(found, key=lambda its: max(one.severity for one in its[1] if not one.advisory))
        state, stages = states_of(survival, self.floodable)
        return DamageCase(
            name=entry.name,
            condition=condition,
            rules=rules,
            rooms=self.floodable.names(rooms),
            extent=extent,
            s=survival.worst.s if rules == "solas" else None,
            criteria=tuple(criteria),
            state=state,
            stages=stages,
            equalising_time=survival.equalising_time,
        )

    def piece_points(
        self, entry: DamageCaseSection, breach: tuple[int, Floats | None], condition: str, loaded: Loaded
    ) -> Enquiry[list[OpenPoint]]:
        """Of a case that passes: whether it would fail if a room in pieces were read another way."""
        floodable, (rooms, extent) = self.floodable, breach
        for other in dict.fromkeys(arrangement.other_readings(floodable, rooms, by_name=extent is None)):
            if other in (0, rooms):
                continue
            if not (yield from self.case(entry, (other, extent), condition, loaded)).passed:
                names = dict.fromkeys(floodable.wholes[piece].name for piece in bits(rooms ^ other))
                return [arrangement.piece_point(floodable, name) for name in names]
        return []

    def points(self, cases: Sequence[DamageCase], loaded: dict[str, Loaded]) -> Iterator[OpenPoint]:
        """Those of the ship that bear on some cases."""
        ship, floodable, section = self._ship, self.floodable, self._ship.file.subdivision
        numbers = {room.name: number for number, room in enumerate(floodable.rooms)}
        yield from arrangement.opening_points(floodable)
        yield from arrangement.connection_points(ship, floodable, self._devices)
        goes_by_draft = False
        for case in cases:
            wet = mask_of(numbers[name] for stage in case.stages for name in (*case.rooms, *stage.rooms))
            yield from arrangement.unnamed_space_points(floodable, wet)
            for room in (floodable.wholes[number] for number in bits(wet) if case.rules == "solas"):
                yield from arrangement.permeability_points(room, loaded[case.condition].by_rule(room))
                goes_by_draft |= depends_on_draft(room)
        if section and goes_by_draft:
            yield from particulars.draft_points(ship, section)
        if any(case.rules == "solas" for case in cases):
            yield from passenger_ship_points(ship, self.assessor.standard)
            if section and self.assessor.standard.as_passenger_ship:
                yield from particulars.breadth_points(ship, section)
