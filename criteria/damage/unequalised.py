"""Following a breach under a deterministic standard, which takes no credit for equalising: every stage must pass."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from criteria.damage.cross_flooding import Device
from criteria.damage.deterministic import LEAST_RANGE, Survivability
from criteria.damage.stages import FINAL, UNEQUALISED, Stage, Survival, heeled_to_boundaries, is_lost
from criteria.verdicts import Criterion
from hullgeom.messages import tr, tr_join
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import WHOLE_CURVE, Flooding, Residual
from hydro.flooding.outflow import Laden, part_filled
from hydro.flooding.piping import behind_pipes, ways_of
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Floodable, mask_of, spread

Judged = tuple[Survival, list[Criterion]]

_STAGES = 6  # MSC.1/Circ.1461, 9.1: five on the way, and the last.


def worst_judged(found: Iterable[Judged]) -> Judged:
    """By its most severe criterion."""
    return max(found, key=lambda its: max(one.severity for one in its[1] if not one.advisory))


def every_way(
    floodable: Floodable, devices: Sequence[Device], draining: Laden, breach: int, standard: Survivability
) -> Enquiry[Judged]:
    """The worst of the ways in which a breach, with the pipes that it cuts, can flood."""
    found = []
    for way in ways_of(floodable, breach) if floodable.pipes else (breach,):
        found.append((yield from _every_stage(floodable, devices, draining, way, standard)))
    return found[0] if len(found) == 1 else worst_judged(found)


def _every_stage(
    floodable: Floodable, devices: Sequence[Device], draining: Laden, breached: int, standard: Survivability
) -> Enquiry[Judged]:
    """The stages, each with an s of one or nothing, and the criteria of the worst of those that decide.

    The curves of part-filled stages that pass are left once they have shown enough.
    """
    criteria_of = cache(lambda residual: standard.criteria(residual, floodable))

    @cache
    def severity(residual: Residual) -> tuple[int, float]:
        is_cut = residual.flooding.enough != WHOLE_CURVE and residual.range >= LEAST_RANGE
        return max(
            one.severity for one in criteria_of(residual) if not (one.advisory or (is_cut and one.id == "range"))
        )

    def flooding(wet: int, wet_later: int = 0) -> Flooding:
        enough = standard.enough if standard.verdict_alone else WHOLE_CURVE
        return Flooding(draining.intact(wet), wet, floodable.openings_that_count(wet, wet_later), enough=enough)

    def judge(name: str, _: int, sides: tuple[Residual, ...], *, is_full: bool = True) -> Stage:
        residual = max(sides, key=severity)
        if not severity(residual)[0]:
            return Stage(name, is_full, residual, 1.0, "")
        criteria = criteria_of(residual)
        failed = tr_join((one.note or one.description for one in criteria if not (one.passed or one.advisory)), "; ")
        return Stage(name, is_full, residual, 0.0, failed)

    steps = yield from _steps(floodable, devices, flooding, breached)
    stages: list[Stage] = []
    before, last, walls = 0, steps[-1][1], [boundary.rooms for boundary in floodable.boundaries]
    for name, wet in steps:
        (sides,) = yield [flooding(wet, spread(wet, walls) & last)]
        full = judge(name, wet, sides)
        if (full.s and standard.stages_decide) if standard.verdict_alone else not is_lost(full.residual):
            shares = [number / _STAGES for number in range(1, _STAGES)]
            parts = (part_filled(full.residual, wet & ~before, share, draining, floodable) for share in shares)
            found = yield [part._replace(enough=standard.enough) for part in parts if part.filling]
            for number, its in enumerate(found, 1):
                words = tr("{}/{} of the way to {}", number, _STAGES, name) if len(steps) > 1 else None
                stages.append(judge(words or tr("{}/{} flooded", number, _STAGES), wet, its, is_full=False))
        stages.append(full)
        before = wet

    def deciding() -> list[Stage]:
        return [stage for stage in stages if stage.is_final or standard.stages_decide]

    stages += yield from heeled_to_boundaries(floodable, last, min(stage.s for stage in deciding()), flooding, judge)
    worst = max(reversed(deciding()), key=lambda stage: severity(stage.residual))
    if worst.residual.flooding.enough != WHOLE_CURVE and not standard.verdict_alone:
        (sides,) = yield [worst.residual.flooding._replace(enough=WHOLE_CURVE)]
        place, worst = stages.index(worst), judge(worst.name, 0, sides, is_full=False)
        stages[place] = worst
    return Survival(breached, tuple(stages), worst), criteria_of(worst.residual)


def _steps(
    floodable: Floodable, devices: Sequence[Device], flooding: Callable[[int], Flooding], wet: int
) -> Enquiry[list[tuple[str, int]]]:
    """The name and the wet rooms of each stage: boundaries give way in turn, then devices flow, then cut pipes."""
    piped, wet = behind_pipes(floodable, wet), wet & floodable.every_room
    steps: list[tuple[str, int]] = []
    while True:
        (sides,) = yield [flooding(wet)]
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
