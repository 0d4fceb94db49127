"""Making a rule of a function, and applying it to both sides of a ship."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from criteria.intact.case import Case
from criteria.verdicts import Criterion, Measure, MissingInputError
from hullgeom.messages import sentences, tr
from hydro.floating.equilibrium import Status
from hydro.floating.levers import SIGNS, NoEquilibriumError

# Share of a limit by which port must be worse to be named: few meshes are symmetric to the last digit.
_ALIKE = 1e-7
LOSSES = {
    Status.SINKS: tr("The ship sinks."),
    Status.PLUNGES: tr("The ship plunges."),
    Status.CAPSIZES: tr("The ship capsizes."),
}


@dataclass(frozen=True)
class Rule:
    """A function of a `Case`, with the words that its verdict carries. Calling the rule calls the function."""

    heading: Criterion
    measure: Callable[[Case], Measure]
    sided: bool = True

    def __call__(self, case: Case) -> Measure:
        """Measure one side."""
        return self.measure(case)

    def cited(self, clause: str, *, advisory: bool = False, provisional: bool = False) -> Rule:
        """The same rule, as another text gives it."""
        provisional = provisional or self.heading.provisional
        return replace(self, heading=replace(self.heading, clause=clause, advisory=advisory, provisional=provisional))

    def judge(self, cases: Sequence[Case]) -> Criterion:
        """The verdict on the worse side."""
        worst, *others = (self._judge_side(case) for case in (cases if self.sided else cases[:1]))
        for other in others:
            if other.severity > (worst.severity[0], worst.severity[1] + _ALIKE):
                worst = other
        return worst

    @cached_property
    def _headings(self) -> dict[str | None, Criterion]:
        return {side: replace(self.heading, side=side) for side in (*SIGNS, None)}

    def _judge_side(self, case: Case) -> Criterion:
        heading = self._headings[case.side if self.sided else None]
        try:
            measure = self.measure(case)
        except MissingInputError as missing:
            return replace(heading, missing=str(missing), side=None)
        except NoEquilibriumError as lost:
            if lost.status is Status.BEYOND_TABLES:
                return self._judge_within_tables(case, heading)
            stalled = tr("The solver found no balance at {:.1f}°.", abs(lost.heel))
            return replace(heading, note=LOSSES.get(lost.status, stalled))
        return _verdict(heading, measure)

    def _judge_within_tables(self, case: Case, heading: Criterion) -> Criterion:
        """A pass stands if the rest of the curve could not undo it. Anything else is not known."""
        try:
            measure = self.measure(case.cut_at(case.curve.reach))
        except MissingInputError as missing:
            return replace(heading, missing=str(missing), side=None)
        except NoEquilibriumError:
            measure = None
        if measure and measure.grows and (verdict := _verdict(heading, measure)).passed:
            note = tr("Met within the tables, which end at {:g}°; the true value may be greater.", case.curve.reach)
            return replace(verdict, note=sentences(note, verdict.note))
        return replace(heading, missing=case.curve.wanting, side=None)


def _verdict(heading: Criterion, measure: Measure) -> Criterion:
    fields = vars(heading) | vars(measure)
    del fields["grows"]
    return Criterion(**fields)


def criterion(
    id: str, clause: str, description: str, unit: str = "", *, provisional: bool = False, sided: bool = True
) -> Callable[[Callable[[Case], Measure]], Rule]:
    """Decorate a function that measures a `Case` with `at_least` or `at_most`.

    It is applied to each side, unless it is not `sided`. If it reads a particular that was not given, it is not
    assessed; if it needs a heel at which the ship is lost, it fails.
    """
    heading = Criterion(id=id, clause=clause, description=description, unit=unit, provisional=provisional)
    return lambda measure: Rule(heading, measure, sided)
