"""A ship made ready for the subdivision index: its zones, its initial conditions and what it must survive."""

import math
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from criteria.damage import bottom
from criteria.damage.breaching import Outcomes
from criteria.damage.collision import CollisionBulkhead, collision_bulkhead
from criteria.damage.factors import DRAFT_WORDS, DRAFTS, WEIGHTS, permeability
from criteria.damage.filed import Filed
from criteria.damage.index import Contributions, Indexer
from criteria.damage.layout import Layout
from criteria.damage.minor import Requirement, bow_damages, regulation_8
from criteria.damage.outcome import Undamaged
from criteria.damage.probability import Breaches
from criteria.damage.survival import Assessor, assumptions
from criteria.open_points import OpenPoint
from criteria.verdicts import Criterion, Detail, Details
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.floating.body import SEA_WATER
from hydro.flooding.floodings import Intact
from hydro.flooding.piping import pipe_names
from hydro.hulls.upright import cog_over, metacentre_of
from hydro.parallel import Progress
from hydro.vessels.windage import split_profile

_SHORTEST_CARGO_SHIP = 80.0  # Metres: regulations 4.2.1 and 9.6.


@dataclass(frozen=True, eq=False)
class InitialCondition:
    """One of the three draughts at one trim. `heeling_moment` is that of regulation 7-2.4, in t·m."""

    name: str
    draft: float
    trim: float
    displacement: float
    kg: float
    gm: float
    heeling_moment: float
    initial: Undamaged = field(repr=False)


class PartialIndex(NamedTuple):
    """Of one initial condition. `sum_of_p` is over all its cases, with v, and should be one."""

    condition: InitialCondition
    attained: float
    sum_of_p: float


class Sampled(NamedTuple):
    """The index from random breaches."""

    attained: float
    standard_error: float
    breaches: int


class Arrangement(NamedTuple):
    """What the designer says of the subdivision. `bottom_parts` are the stretches of x with bottom damage."""

    breaches: Breaches
    length: float
    zones: Sequence[float] | None
    bottom_parts: Sequence[tuple[float, float]]
    large_lower_holds: bool
    is_tanker: bool


class Subdivision:
    """`notices` say what was assumed. `open_points` are those that hold back whatever is worked out from it."""

    def __init__(
        self,
        assessor: Assessor,
        filed: dict[str, Filed],
        given: Arrangement,
        open_points: tuple[OpenPoint, ...],
        executor: Executor | None,
        progress: Progress | None,
    ) -> None:
        self.assessor = assessor
        self.floodable = floodable = assessor.floodable
        self.standard, self.filed, self.open_points = assessor.standard, filed, open_points
        self.hull, self.breaches, self.length = floodable.vessel.hull, given.breaches, given.length
        self.notices, self.provisional = assumptions(floodable.vessel, self.standard)
        if voids := floodable.rooms[floodable.named :]:
            volume = sum(void.volume for void in voids)
            self.notices.append(tr("{:,.6g} m³ of the hull is in no room, and floods as void.", volume))
        (height, bare), parts = self._bottom(given), given.bottom_parts
        extra = [bottom.keel_of(floodable) + height] if parts or bare else []
        self.layout = Layout(floodable, self.breaches, filed["deepest"].draft, zones=given.zones, extra_levels=extra)
        self.requirements = regulation_8(self.layout, self.standard, self.length, self.hull.fp)
        is_small = not self.standard.as_passenger_ship and self.length < _SHORTEST_CARGO_SHIP
        if parts or bare:
            is_eased = is_small and self.standard.edition == 2020
            self.requirements.append(
                bottom.regulation_9(self.layout, parts, bare, height, self.length, is_small=is_eased)
            )
        self.required = self.standard.required_index(self.breaches.length)
        if is_small:
            self.notices.append(tr("Part B-1 applies to cargo ships from 80 m: R is its formula, carried below that."))
        drafts = [one.draft for one in filed.values()]
        self.indexer = Indexer(self.layout, Outcomes(assessor, executor, progress), drafts)

    def collision_bulkhead(self) -> CollisionBulkhead:
        """Regulation 12."""
        return collision_bulkhead(self.floodable, self.length, self.filed["deepest"].draft)

    def flooded_bow(self, bulkhead: CollisionBulkhead, conditions: Sequence[InitialCondition]) -> Criterion | None:
        """Regulation 12 of 2020 alone: s before that bulkhead, at the deepest draught, level or by the bow."""
        deepest = [one for one in conditions if one.name == "deepest"]
        if self.standard.edition != 2020 or not bulkhead.is_within_limits:
            return None
        words, breaches = tr("s with all before the collision bulkhead flooded"), bow_damages(self.layout, bulkhead.x)
        asked = [one for one in deepest if one.trim >= 0] or deepest
        return self.judged(Requirement("flooded_bow", "12", words, 1.0, breaches), asked)

    def join_pieces(self) -> None:
        """From now on, a room in pieces that do not touch is also tried as one, in case that was meant."""
        self.indexer.joins_pieces = bool(self.floodable.apart)

    def condition(self, name: str, trim: float, gm: float | None = None) -> InitialCondition:
        """At the file's KG or GM, unless `gm` is given. With a KG, further trims keep that KG."""
        hull, draft, given = self.hull, self.filed[name].draft, self.filed[name]
        wet, plane = hull.at_draft(draft, trim=trim), hull.waterplane(draft, trim=trim)
        if not wet.area:
            raise InputError(tr("subdivision, {}: the hull has no waterplane at a trim of {:g} m", name, trim))
        mass = SEA_WATER * wet.volume
        km, gm = metacentre_of(wet, plane), given.gm if gm is None else gm
        kg = given.kg if gm is None else km - gm
        if kg >= km:
            raise InputError(tr("subdivision, {}: kg is {:g} m, and the metacentre is only at {:.3f} m", name, kg, km))
        shares = tuple(permeability(room, DRAFTS.index(name)) for room in self.floodable.rooms)
        stows = tuple(stow.buoyancy * (name != "light") for stow in self.floodable.stows)
        intact = Intact(mass, cog_over(hull, wet.centre, trim, kg), hull.pitch_of(trim), SEA_WATER, shares, stows=stows)
        moment = 0.0
        if self.standard.as_passenger_ship:
            windage = split_profile(self.floodable.vessel.profile, plane)
            moment = self.standard.heeling_moment(self.breaches.breadth, windage, draft)
        # The 2009 wording could mean the deepest displacement, but that would understate the lever of a lighter ship.
        return InitialCondition(name, draft, trim, mass, kg, km - kg, moment, Undamaged(intact, moment / mass))

    def every_condition(self) -> list[InitialCondition]:
        """Each draught at each of its trims."""
        return [self.condition(name, trim) for name, filed in self.filed.items() for trim in filed.trims]

    def assessed(
        self, conditions: Sequence[InitialCondition]
    ) -> tuple[list[Contributions], list[PartialIndex], list[Criterion]]:
        """The cases and the index of each condition, and the verdicts of regulations 6, 8 and 9.8."""
        found = self.indexer.contributions([(condition.initial, condition.draft) for condition in conditions])
        partials = [PartialIndex(one, its.attained, its.sum_of_p) for one, its in zip(conditions, found, strict=True)]
        criteria = self.regulation_6({name: one.attained for name, one in least_by_draft(partials).items()})
        return found, partials, criteria + [self.judged(one, conditions) for one in self.requirements]

    def regulation_6(self, indices: dict[str, float]) -> list[Criterion]:
        """From the partial index of each draught. The first verdict is on A."""
        least, provisional = self.standard.partial_share * self.required, bool(self.provisional)
        attained = sum(WEIGHTS[name] * index for name, index in indices.items())
        figures = [("attained", tr("Attained index A"), attained, self.required)]
        figures += [
            (name, tr("Partial index, {} draught", DRAFT_WORDS[name]), index, least) for name, index in indices.items()
        ]
        return [
            Criterion(id=id_, clause="II-1/6.1", description=words, value=value, limit=limit, provisional=provisional)
            for id_, words, value, limit in figures
        ]

    def judged(self, requirement: Requirement, conditions: Sequence[InitialCondition]) -> Criterion:
        """The least s over all that a regulation asks to be survived."""
        wanted = [(condition, rooms) for condition in conditions for rooms in requirement.breaches or (0,)]
        outcomes = self.indexer.worst((condition.initial, (rooms,)) for condition, rooms in wanted)
        (condition, rooms), worst = min(zip(wanted, outcomes, strict=True), key=lambda pair: pair[1].s)
        (survival,) = self.indexer.outcomes.in_full([(condition.initial, worst)])
        cut = pipe_names(self.floodable, worst.breached)
        names, draft = tr_join([*self.floodable.names(rooms), *cut]), DRAFT_WORDS[condition.name]
        where = tr("{} at the {} draught: {}.", names, draft, survival.worst.reason)
        return Criterion(
            id=requirement.id,
            clause=f"II-1/{requirement.clause}",
            description=requirement.description,
            value=worst.s,
            limit=requirement.least_s,
            details=Details({"damages": Detail(tr("damages tried"), len(requirement.breaches))}),
            note=where if worst.s < 1 else "",
        )

    def sampled(self, conditions: Sequence[InitialCondition], count: int, seed: int) -> Sampled:
        """Given one condition to each draught."""
        s = self.indexer.sampled([(condition.initial, condition.draft) for condition in conditions], count, seed)
        weighted = np.array([WEIGHTS[condition.name] for condition in conditions]) @ s
        return Sampled(float(weighted.mean()), float(weighted.std(ddof=1) / math.sqrt(count)), count)

    def _bottom(self, given: Arrangement) -> tuple[float, int]:
        """The height of bottom damage, and the rooms that must stand it for want of a double bottom."""
        floodable, standard, breadth = self.floodable, self.standard, self.breaches.breadth
        is_raised, deepest = given.large_lower_holds, self.filed["deepest"].draft
        if standard.as_passenger_ship and (holds := bottom.large_lower_holds(floodable, breadth, deepest)):
            listed, is_raised = tr_join(floodable.names(holds)), True
            self.notices.append(
                tr("The higher bottom damage of regulation 9.9 is used, for a large lower hold: {}.", listed)
            )
        # Both editions ask the same height of a double bottom, though that of 2009 has no least height of damage.
        needed, height = (
            bottom.bottom_height(breadth, edition, large_lower_holds=is_raised) for edition in (2020, standard.edition)
        )
        bare = bottom.without_double_bottom(floodable, needed, self.filed["partial"].draft, self.filed["deepest"].draft)
        if not bare or given.is_tanker:  # A tanker's bottom is for MARPOL.
            return height, 0
        names = tr_join([*floodable.names(bare), *pipe_names(floodable, bare)])
        self.notices.append(tr("There is no double bottom of {:.2f} m under {}.", needed, names))
        return height, bare


def least_by_draft(partials: Sequence[PartialIndex]) -> dict[str, PartialIndex]:
    """Of the trims of each draught, the one that counts."""
    return {
        name: min((one for one in partials if one.condition.name == name), key=lambda one: one.attained)
        for name in DRAFTS
    }
