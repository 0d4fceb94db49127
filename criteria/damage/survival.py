"""Whether a ship survives a breach, stage by stage: regulation 7-2 and its explanatory notes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from operator import attrgetter
from typing import NamedTuple

from criteria.damage.cross_flooding import Device
from criteria.damage.factors import INTERMEDIATE_TARGETS, SPARE_GZ, Standard, may_be_full, s_moment
from criteria.damage.spreading import Spreader, Step
from criteria.damage.stages import FATES, FINAL, Cause, Stage, Survival, heeled_to_boundaries
from hullgeom.messages import tr, tr_join
from hydro.compartments.opening import UNCLOSED
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import REST_ALONE, WHOLE_CURVE, Enough, Flooding, Intact, Residual
from hydro.flooding.piping import behind_pipes
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Floodable, bits, mask_of, spread
from hydro.vessels.vessel import Vessel

_OFF_CENTRE = 0.01  # Metres.
_ROUNDING = 1e-9
_S = attrgetter("s")


@dataclass(frozen=True, eq=False)
class Initial:
    """The ship before damage. `intact` gives it once some rooms have lost their contents.

    With `s_alone`, each curve is left where s stops growing, so its figures are not to be shown.
    """

    intact: Callable[[int], Intact]
    heeling_lever: float = 0.0
    s_alone: bool = False


class _Needs(NamedTuple):
    passing: Enough
    intermediate: Enough
    final: Enough
    roro: Enough


_WHOLE_CURVES = _Needs(WHOLE_CURVE, WHOLE_CURVE, WHOLE_CURVE, WHOLE_CURVE)


@lru_cache(maxsize=64)
def _needs(standard: Standard, heeling_lever: float) -> _Needs:
    """How much of a curve can add to s, in each kind of stage."""
    heel, against_moment = standard.critical_heels[1] + _ROUNDING, (SPARE_GZ + heeling_lever) * bool(heeling_lever)
    finals = ((max(gz, against_moment), span) for gz, span in map(standard.final_targets, (False, True)))
    return _Needs(REST_ALONE, *(Enough(span, gz + _ROUNDING, heel) for gz, span in (INTERMEDIATE_TARGETS, *finals)))


@lru_cache(maxsize=1024)  # The solver knows a ship by her identity.
def _without_stows(intact: Intact, lost: int) -> Intact:
    return replace(intact, stows=tuple(0.0 if lost >> n & 1 else share for n, share in enumerate(intact.stows)))


class Assessor:
    """Follows breaches through one ship. `tanks` are the rooms that are also tried full.

    `sides` are the rooms to port, and those to starboard.
    """

    def __init__(self, floodable: Floodable, standard: Standard, devices: Sequence[Device]) -> None:
        self.floodable, self.standard, self.devices = floodable, standard, devices
        self._spreader = Spreader(floodable, devices, with_phases=standard.judges_stages)
        self.joined_pairs = self._spreader.pairs
        self._stows = mask_of(range(len(floodable.rooms), floodable.first_pipe))
        self._spreads: dict[int, int] = {}
        rooms = list(enumerate(floodable.rooms))
        self.tanks = mask_of(number for number, room in rooms if may_be_full(room))
        middle = floodable.vessel.bare_hull.bounds[:, 1].mean()
        self.sides = tuple(
            mask_of(number for number, room in rooms if side * (room.solid.centre[1] - middle) > _OFF_CENTRE)
            for side in (1, -1)
        )
        self.roro = mask_of(number for number, room in rooms if room.use == "roro")
        openings = list(enumerate(floodable.openings))
        self._progressive = mask_of(number for number, one in openings if one.progressive and floodable.sides_of(one))
        self._unclosed = mask_of(number for number, one in openings if one.kind in UNCLOSED)
        self._behind_unclosed = self._rooms_behind(self._unclosed)
        self._fatal = {
            is_final: mask_of(number for number, one in openings if one.kind in standard.fatal_openings(is_final))
            for is_final in (False, True)
        }
        always_open = [boundary.rooms for boundary in floodable.boundaries]
        always_open += [device.rooms for device in devices if not device.has_valve]
        self._open_tanks = [pair for pair in always_open if not mask_of(pair) & ~self.tanks]

    def _spread(self, wet: int) -> int:
        if wet not in self._spreads:
            self._spreads[wet] = spread(wet, self.joined_pairs)
        return self._spreads[wet]

    def worst_of(self, initial: Initial, breached: int) -> Enquiry[Survival]:
        """With no tank full, and then with each of `full_tanks`."""
        worst = yield from self.flood(initial, breached, 0)
        for full in self.full_tanks(breached) if worst.s else ():
            found = yield from self.flood(initial, breached, full)
            worst = found if found.s < worst.s else worst
            if not worst.s:
                break
        return worst

    def full_tanks(self, breached: int) -> list[int]:
        """The sets to try, of the tanks that water reaches: all, and all but those of one side."""
        joined, opened = self._spreader.joined, breached
        if breached > self.floodable.every_room:
            opened |= behind_pipes(self.floodable, breached)
        tanks = (opened | self._spread(opened & joined)) & self.tanks
        choices = [tanks, *(tanks & ~side for side in self.sides[::-1])] if tanks else []
        if tanks & joined:  # Tanks that are open to each other cannot be one full and one empty.
            choices = [full & ~spread(tanks & ~full, self._open_tanks) for full in choices]
        return [full for full in dict.fromkeys(choices) if full]

    def flood(self, initial: Initial, breached: int, full: int) -> Enquiry[Survival]:
        """One breach, with some tanks `full`. The rooms behind any pipes that it cuts flood last."""
        needs = _needs(self.standard, initial.heeling_lever) if initial.s_alone else _WHOLE_CURVES
        if breached & self._stows:
            whole, stows = initial.intact, (breached & self._stows) >> len(self.floodable.rooms)
            initial = replace(initial, intact=lambda wet: _without_stows(whole(wet), stows))
        # Other openings bear on s only at rest. Without them, many floodings are one and the same.
        on_curve = self._unclosed_that_count if initial.s_alone else self.floodable.openings_that_count

        def flooding(step: Step, wet_later: int = 0, ignored: int = 0) -> Flooding:
            """A step is taken for a final one, unless rooms are wet later."""
            lost, wet = step.wet & ~full, step.rooms
            counted = on_curve(wet, wet_later) & ~ignored
            final = needs.roro if wet & self.roro else needs.final
            enough = needs.passing if step.is_passing else needs.intermediate if wet_later else final
            return Flooding(initial.intact(lost | wet & ~step.wet), lost, counted, step.filling, enough)

        def judge(name: str, wet: int, sides: tuple[Residual, ...]) -> Stage:
            return self._stage(Step(name, wet, is_final=True), sides, initial)

        stages: list[Stage] = []
        wet, time, start = breached & self.floodable.every_room, None, 0
        piped = behind_pipes(self.floodable, breached) if wet != breached else 0
        steps: list[Step] = []
        while True:
            if wet & self._spreader.joined:
                wet, seconds = yield from self._spreader.spread(wet, steps, flooding)
                time = seconds if time is None else max(time, seconds or 0.0)
            steps.append(Step(FINAL, wet, is_final=True))
            (last,) = yield [flooding(steps[-1])]
            under = (last[0].immersed | last[-1].immersed) & self._progressive
            under = under and under & self.floodable.openings_that_count(wet)
            for step in steps[start:]:
                if step.is_final or self.standard.judges_stages:
                    later = 0 if step.is_final else wet
                    (sides,) = [last] if step is steps[-1] and not under else (yield [flooding(step, later, under)])
                    stages.append(self._stage(step, sides, initial, later, under))
            if not under and wet & self._spreader.joined:
                least = min(map(_S, stages))
                stages += yield from heeled_to_boundaries(
                    self.floodable, wet, least, lambda rooms: flooding(Step("", rooms)), judge
                )
            worst = min(stages, key=_S)
            worst = stages[-1] if worst.s == 1 else worst
            if not (under or piped & ~wet) or not worst.s:
                return Survival(breached, tuple(stages), worst, time, full)
            # Notes to 7-2, General 3: s is the lower of that without the opening and that with its flooding.
            behind, start = self._rooms_behind(under) | piped, len(steps)
            steps += yield from self._spreader.phases(tr("progressive flooding"), wet, behind & ~wet, flooding)
            wet |= behind

    def _rooms_behind(self, openings: int) -> int:
        floodable = self.floodable
        return mask_of(room for number in bits(openings) for room in floodable.sides_of(floodable.openings[number]))

    def _unclosed_that_count(self, wet: int, wet_later: int) -> int:
        rooms = self._behind_unclosed
        return self.floodable.openings_that_count(wet & rooms, wet_later & rooms) & self._unclosed

    def _stage(
        self, step: Step, sides: tuple[Residual, ...], initial: Initial, wet_later: int = 0, ignored: int = 0
    ) -> Stage:
        """That of the worse side."""
        # Water gathers on a ro-ro deck however it got there.
        rooms, is_final, stages = step.rooms, step.is_final, []
        for residual in sides:
            if under := residual.immersed & self._fatal[is_final]:
                under &= residual.flooding.openings | self.floodable.openings_that_count(rooms, wet_later) & ~ignored
            s, cause = self._factor(residual, is_final, initial, bool(rooms & self.roro), under)
            stages.append(Stage(step.name, is_final, residual, s, cause))
        return min(stages, key=_S)

    def _factor(
        self, residual: Residual, is_final: bool, initial: Initial, roro: bool, under_water: int
    ) -> tuple[float, Cause]:
        standard, status = self.standard, residual.status
        if status is not Status.OK:
            return 0.0, FATES[status]
        if under_water:
            return 0.0, partial(self._under_water_words, residual, is_final)
        figures = residual.heel, residual.max_gz, residual.range
        s = standard.s_final(*figures, roro=roro) if is_final else standard.s_intermediate(*figures)
        moment = s_moment(residual.max_gz, initial.heeling_lever) if is_final else 1.0
        return s * moment, "" if s * moment == 1 else partial(self._reason, residual, is_final, moment < s)

    def _under_water_words(self, residual: Residual, is_final: bool) -> str:
        lowest = map(residual.lowest, self.standard.fatal_openings(is_final))
        opening = next(number for height, number in lowest if height <= 0 and number is not None)
        return tr('"{}" is under water', self.floodable.openings[opening].name)

    def _reason(self, residual: Residual, is_final: bool, by_moment: bool) -> str:
        heel, least, most = abs(residual.heel), *self.standard.critical_heels
        if heel >= most:
            return tr("heel of {:.1f}°", heel)
        parts = [tr("heel of {:.1f}°", heel)] * (is_final and heel > least)
        parts += [tr("too little for the heeling moment")] * by_moment
        curve = tr("GZ of {:.3f} m over {:.1f}°", residual.max_gz, residual.range)
        if residual.ended_by is not None:
            curve += tr(', ended by "{}"', self.floodable.openings[residual.ended_by].name)
        return tr_join([*parts, curve], "; ")


def assumptions(vessel: Vessel, standard: Standard | None) -> tuple[list[str], list[str]]:
    """Notices on what was taken on the safe side, and the unconfirmed figures that the results rest on."""
    notices = []
    if any(part.buoyant for part in vessel.superstructures):
        notices.append(tr("Superstructures with openings into them give no buoyancy in a damaged ship."))
    return notices, [tr("the cross-flooding time of MSC.362(92)")] * bool(standard and standard.has_cross_flooding)
