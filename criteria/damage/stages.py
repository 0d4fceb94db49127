"""The stages of a flooding, and the worth of a boundary or a duct that is dry in the last of them."""

from collections.abc import Callable
from operator import attrgetter
from typing import NamedTuple

from hullgeom.messages import tr, tr_in
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import WHOLE_CURVE, Flooding, Residual
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Duct, Floodable, mask_of

FURTHEST_HEEL = 35.0  # Degrees. No s is above zero there, so the index stops its search for a rest.
FINAL, UNEQUALISED = tr_in("stage", "final"), tr("before cross-flooding")
_HEELED, _S = tr("final, heeled to a boundary"), attrgetter("s")
FATES = {
    Status.SINKS: tr("the ship sinks"),
    Status.PLUNGES: tr("the ship plunges"),
    Status.CAPSIZES: tr("the ship capsizes"),
    Status.NOT_CONVERGED: tr("could not be solved"),
}
Cause = str | Callable[[], str]  # The index has very many, and words for them take long to make.


def is_lost(residual: Residual) -> bool:
    """Whether the ship has no rest, so that nothing which follows can save her."""
    return residual.status is not Status.OK


class Stage(NamedTuple):
    """A state on the way, and the s that it allows."""

    name: str
    is_final: bool
    residual: Residual
    s: float
    cause: Cause

    @property
    def reason(self) -> str:
        """What keeps s under one."""
        return self.cause if isinstance(self.cause, str) else self.cause()


class Survival(NamedTuple):
    """The stages of the worst way in which a breach can flood. `worst` is the one that gives s."""

    breached: int
    stages: tuple[Stage, ...]
    worst: Stage
    equalising_time: float | None = None
    full: int = 0  # The tanks that are taken as full.

    @property
    def s(self) -> float:
        """7-2.1.1."""
        return self.worst.s


def heeled_to_boundaries(
    floodable: Floodable,
    wet: int,
    at_rest: float,
    flooding: Callable[[int], Flooding],
    judge: Callable[[str, int, tuple[Residual, ...]], Stage],
) -> Enquiry[list[Stage]]:
    """A stage, if an s of `at_rest` relies on a boundary, or a duct with no valve, that goes under as the ship heels.

    As with an unprotected opening, either the range ends there or the room behind is lost: the better one stands.
    `flooding` is that of some wet rooms. `judge` is given a name, those rooms, and the curve to each side.
    """
    if not (at_rest and (floodable.boundaries_around(wet) or _ducts_around(floodable, wet))):
        return []

    def least(wet: int, is_first: bool) -> Enquiry[Stage]:
        plain, around, ducts = flooding(wet), floodable.boundaries_around(wet), _ducts_around(floodable, wet)
        # With more rooms lost, s may fall by the heel alone, and what ends a long curve then decides the next step.
        bounded = plain._replace(openings=plain.openings | around, enough=plain.enough if is_first else WHOLE_CURVE)
        (sides,) = yield [bounded]
        for duct in ducts:
            sides = yield from _ended_at(duct, sides, bounded)
        worse, stages = judge(_HEELED, wet, sides), []
        # She rolls to both sides, and each may have a boundary of its own.
        for stage in (worse, *(judge(_HEELED, wet, (side,)) for side in sides if side is not worse.residual)):
            ended_by = None if stage.s >= at_rest or is_lost(stage.residual) else stage.residual.ended_by
            if ended_by is not None and (around >> ended_by & 1 or any(ended_by in duct.openings for duct in ducts)):
                behind = mask_of(floodable.sides_of(floodable.openings[ended_by]))
                stage = max(stage, (yield from least(wet | behind, False)), key=_S)
            stages.append(stage)
        return min(stages, key=_S)

    stage = yield from least(wet, True)
    return [stage] * (stage.s < at_rest)


def _ducts_around(floodable: Floodable, wet: int) -> list[Duct]:
    """Those with no valve, between a wet room and a dry one."""
    return [duct for duct in floodable.ducts if duct.openings and (mask_of(duct.rooms) & wet).bit_count() == 1]


def _ended_at(duct: Duct, sides: tuple[Residual, ...], flooding: Flooding) -> Enquiry[tuple[Residual, ...]]:
    """The curves, each ending no later than where the last of the duct's points goes under."""
    if any(map(is_lost, sides)):
        return sides
    by_point = yield [flooding._replace(openings=flooding.openings | 1 << point) for point in duct.openings]
    span = attrgetter("range")
    return tuple(min(side, max(its, key=span), key=span) for side, *its in zip(sides, *by_point, strict=True))
