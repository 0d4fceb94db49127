"""One ship's damages, judged in her loading conditions."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, cached_property, partial, reduce
from operator import or_

import numpy as np

from carena.jobs.damage.cases import DamageCase
from carena.jobs.damage.points import box_of, stage_points
from carena.jobs.flooding.assessing import breadth_of, devices_of, numbers_of, standard_of
from carena.jobs.flooding.points import arrangement, particulars
from carena.jobs.flooding.points.people import passenger_ship_points
from carena.jobs.flooding.states import states_of
from carena.ship.model import Ship
from carena.ship.schema.damage import DamageCaseSection
from criteria.damage.deterministic import DETERMINISTIC
from criteria.damage.factors import depends_on_draft
from criteria.damage.loaded import Loaded
from criteria.damage.survival import Assessor
from criteria.damage.unequalised import every_way, worst_judged
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.flooding.piping import ways_of, with_pipes
from hydro.flooding.rounds import Enquiry
from hydro.flooding.solving import Solver
from hydro.flooding.spaces import Floodable, bits, mask_of
from hydro.flooding.whole_curves import WholeCurves


class Judge:
    """`rules` overrule those of each named case."""

    def __init__(self, ship: Ship, floodable: Floodable, rules: str | None, edition: int | None) -> None:
        self.ship, self.floodable, self._rules, self._edition = ship, floodable, rules, edition
        self.devices, self._breadth = devices_of(ship, floodable), cache(partial(breadth_of, ship))
        self.solver = Solver(floodable)
        self.curves = WholeCurves(self.solver)

    @cached_property
    def assessor(self) -> Assessor:
        """For regulation 7-2."""
        return Assessor(self.floodable, standard_of(self.ship, self._edition), self.devices)

    def breach(self, entry: DamageCaseSection) -> tuple[int, Floats | None]:
        """The rooms that a case opens, and its box."""
        with naming(tr('damage case "{}"', entry.name)):
            if entry.rooms:
                return numbers_of(entry.rooms, self.floodable), None
            extent = np.clip(box_of(entry), *self.ship.hull.solid.bounds)
            if not (rooms := self.floodable.rooms_in(extent)):
                raise InputError(tr("its box misses the hull"))
            return rooms, extent

    def case(
        self, entry: DamageCaseSection, breach: tuple[int, Floats | None], condition: str, loaded: Loaded
    ) -> Enquiry[DamageCase]:
        """A named case in one condition."""
        (rooms, extent), moment = breach, 0.0
        rules = self._rules or entry.rules or ("marpol" if self.ship.file.type == "tanker" else "solas")
        opened = with_pipes(self.floodable, rooms, extent, by_solas=rules == "solas")
        if rules == "solas":
            moment, found = loaded.heeling_moment(self.assessor.standard, self._breadth(loaded.draft or 0.0)[0]), []
            for way in ways_of(self.floodable, opened):
                found.append((yield from loaded.by_s(self.assessor, way, entry.least_s, moment)))
            survival, criteria = worst_judged(found)
        else:
            standard = DETERMINISTIC[rules]
            draining = loaded.draining(standard)
            survival, criteria = yield from every_way(self.floodable, self.devices, draining, opened, standard)
        state, stages = states_of(survival, self.floodable, self.curves)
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
            heeling_moment=moment,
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

    def points(self, cases: Sequence[DamageCase], loaded: Mapping[str, Loaded]) -> Iterator[OpenPoint]:
        """Those of the ship that bear on some cases."""
        ship, floodable, section = self.ship, self.floodable, self.ship.file.subdivision
        yield from arrangement.opening_points(floodable)
        yield from arrangement.connection_points(ship, floodable, self.devices)
        yield from stage_points(cases)
        goes_by_draft, wets = False, self._wet_rooms(cases)
        for wet in dict.fromkeys(wets):
            yield from arrangement.unnamed_space_points(floodable, wet)
        for case, wet in zip(cases, wets, strict=True):
            for room in (floodable.wholes[number] for number in bits(wet) if case.rules == "solas"):
                yield from arrangement.permeability_points(room, loaded[case.condition].by_rule(room))
                goes_by_draft |= depends_on_draft(room)
        if section and goes_by_draft:
            yield from particulars.draft_points(ship, section)
        if any(case.rules == "solas" for case in cases):
            yield from passenger_ship_points(ship, self.assessor.standard)
            if section and self.assessor.standard.as_passenger_ship:
                yield from particulars.breadth_points(ship, section)

    def notes(self, cases: Sequence[DamageCase]) -> list[str]:
        """What was not used."""
        wets = set(self._wet_rooms([case for case in cases if case.s is None]))
        own = mask_of(number for number, room in enumerate(self.floodable.rooms) if room.permeability is not None)
        words = tr("Rules other than SOLAS have permeabilities of their own, which take the place of a room's.")
        return [words] * any(wet & own for wet in wets)

    def _wet_rooms(self, cases: Sequence[DamageCase]) -> list[int]:
        """Those that each case breaches, or that water reaches in any of its stages."""
        numbers = {room.name: number for number, room in enumerate(self.floodable.rooms)}
        mask = cache(lambda names: mask_of(numbers[name] for name in names))
        return [reduce(or_, (mask(stage.rooms) for stage in case.stages), mask(case.rooms)) for case in cases]
