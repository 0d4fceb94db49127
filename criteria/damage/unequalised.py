"""Following a breach under MARPOL and ICLL, which take no credit for equalising: every stage must pass."""

from collections.abc import Callable, Sequence

from criteria.damage.cross_flooding import Device
from criteria.damage.stages import FINAL, UNEQUALISED, Stage, Survival, heeled_to_boundaries
from criteria.verdicts import Criterion, complies
from hullgeom.messages import tr, tr_join
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import Flooding, Intact, Residual
from hydro.flooding.piping import behind_pipes
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Floodable, mask_of, spread


def every_stage(
    floodable: Floodable,
    devices: Sequence[Device],
    intact: Callable[[int], Intact],
    breached: int,
    criteria_of: Callable[[Residual, Floodable], list[Criterion]],
) -> Enquiry[tuple[Survival, list[Criterion]]]:
    """The stages, each with an s of one or nothing, and the criteria of the worst."""

    def severity(residual: Residual) -> tuple[int, float]:
        return max(one.severity for one in criteria_of(residual, floodable) if not one.advisory)

    def flooding(wet: int, wet_later: int = 0) -> Flooding:
        return Flooding(intact(wet), wet, floodable.openings_that_count(wet, wet_later))

    def judge(name: str, _: int, sides: tuple[Residual, ...]) -> Stage:
        residual = max(sides, key=severity)
        criteria = criteria_of(residual, floodable)
        failed = tr_join((one.note or one.description for one in criteria if not (one.passed or one.advisory)), "; ")
        return Stage(name, True, residual, float(complies(criteria)), failed)

    steps = yield from _steps(floodable, devices, intact, breached)
    stages, last, walls = [], steps[-1][1], [boundary.rooms for boundary in floodable.boundaries]
    for name, wet in steps:
        (sides,) = yield [flooding(wet, spread(wet, walls) & last)]
        stages.append(judge(name, wet, sides))
    stages += yield from heeled_to_boundaries(floodable, last, min(stage.s for stage in stages), flooding, judge)
    worst = max(stages, key=lambda stage: severity(stage.residual))
    return Survival(breached, tuple(stages), worst), criteria_of(worst.residual, floodable)


def _steps(
    floodable: Floodable, devices: Sequence[Device], intact: Callable[[int], Intact], wet: int
) -> Enquiry[list[tuple[str, int]]]:
    """The name and the wet rooms of each stage: boundaries give way in turn, then devices flow, then cut pipes."""
    piped, wet = behind_pipes(floodable, wet), wet & floodable.every_room
    steps: list[tuple[str, int]] = []
    while True:
        (sides,) = yield [Flooding(intact(wet), wet, floodable.openings_that_count(wet))]
        if any(side.status is not Status.OK for side in sides):
            break
        seas = [side.waterplane for side in sides]
        flowing = [one for one in devices if mask_of(one.rooms) & wet and any(one.head(sea) > 0 for sea in seas)]
        if beyond := floodable.past_boundaries(wet, seas):
            steps.append((tr("stage {}", len(steps) + 1), wet))
        elif beyond := mask_of(room for device in flowing for room in device.rooms) & ~wet:
            steps.append((UNEQUALISED, wet))
        elif beyond := piped & ~wet:
            steps.append((tr("before flooding through pipes"), wet))
        else:
            break
        wet |= beyond
    return [*steps, (FINAL, wet)]
