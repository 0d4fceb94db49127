"""What a criterion measures, and the verdict on it."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from hullgeom.messages import tr, tr_in
from hydro.floating.levers import Lever, LeverCurve
from hydro.records import Record, record

Sense = Literal["at_least", "at_most"]
Verdict = Literal["passed", "failed", "not_assessed"]

ROUNDING = 1e-9  # A value that meets its limit exactly passes, whatever the last bit says.


class MissingInputError(LookupError):
    """A criterion needs something that was not given. The message names it."""


class Detail(NamedTuple):
    """An intermediate value, with the label and the unit that people see. `words` stand for a value that is a key."""

    label: str
    value: Any
    unit: str = ""
    words: str = ""


class Details(dict[str, Any]):
    """Bare values by their keys, as programs get them. `labelled` keeps those that came as a `Detail`."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        super().__init__(values)
        self.labelled = {key: one for key, one in self.items() if isinstance(one, Detail)}
        self.update({key: one.value for key, one in self.labelled.items()})


def for_people(details: Mapping[str, Any]) -> dict[str, Detail]:
    """A value that came with no label, as a user's may, goes by the words of its key."""
    labelled = details.labelled if isinstance(details, Details) else {}
    return {key: labelled.get(key, Detail(key.replace("_", " "), value)) for key, value in details.items()}


class Sketch(NamedTuple):
    """How to draw a criterion: a curve, heeling levers, limiting angles, and areas from one heel to another.

    An area lies between the curve and its lever, or the axis. A curve that is not the case's own has `axis`: the
    azimuth that it heels about, and its downflooding angle.
    """

    curve: LeverCurve
    levers: tuple[tuple[str, Lever], ...] = ()
    angles: tuple[tuple[str, float], ...] = ()
    areas: tuple[tuple[str, float, float, Lever | None], ...] = ()
    axis: tuple[float, float] | None = None


_ANGLES = {
    "heel": tr("heel"),
    "limit": tr("limit"),
    "end": tr_in("of an area", "end"),
    "greatest_GZ": tr("greatest GZ"),
    "half_freeboard": tr("half freeboard"),
    "end_of_range": tr("end of range"),
    "downflooding": tr("downflooding"),
    "first_intercept": tr("first intercept"),
    "second_intercept": tr("second intercept"),
    "limiting_angle": tr("limiting angle"),
    "end_of_A": tr("end of A"),
    "end_of_curve": tr("end of the curve"),
}


def angle_words(keyword: str) -> str:
    """For an angle in a sketch. A user's own goes by the words of its keyword."""
    return _ANGLES.get(keyword) or keyword.replace("_", " ")


@dataclass(frozen=True)
class Measure:
    """A value against its limit. A value of None is a failure that `note` explains.

    It `grows` if more of the curve could only widen its margin, so that a pass on a curve cut short stands.
    """

    value: float | None
    limit: float | None
    sense: Sense
    details: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    sketch: Sketch | None = None
    grows: bool = False


def at_least(
    value: float | None,
    limit: float,
    *,
    note: str = "",
    sketch: Sketch | None = None,
    grows: bool = False,
    **details: Any,
) -> Measure:
    """Other keywords are intermediate values, for a surveyor to follow: each a `Detail`, or a bare value."""
    return Measure(value, limit, "at_least", Details(details), note, sketch, grows)


def at_most(
    value: float | None, limit: float, *, note: str = "", sketch: Sketch | None = None, **details: Any
) -> Measure:
    """Other keywords are intermediate values, for a surveyor to follow: each a `Detail`, or a bare value."""
    return Measure(value, limit, "at_most", Details(details), note, sketch)


@dataclass(frozen=True, kw_only=True)
class Criterion:
    """One verdict. It is `not_assessed` if an input is `missing`, and that never counts as passed.

    An `advisory` one does not decide compliance. A `provisional` one rests on a figure that no rule text confirmed.
    One that is `beyond_rim` rests on a deck that repair added.
    """

    id: str
    clause: str
    description: str
    unit: str = ""
    value: float | None = None
    limit: float | None = None
    sense: Sense = "at_least"
    missing: str | None = None
    side: str | None = None
    advisory: bool = False
    provisional: bool = False
    details: Mapping[str, Any] = field(default_factory=dict)
    note: str = ""
    sketch: Sketch | None = field(default=None, compare=False, repr=False)
    beyond_rim: bool = False

    @property
    def margin(self) -> float | None:
        """By how much the limit is met, in the criterion's unit; negative if it is not."""
        if self.missing or self.value is None or self.limit is None or math.isnan(self.value - self.limit):
            return None
        return self.value - self.limit if self.sense == "at_least" else self.limit - self.value

    @property
    def passed(self) -> bool | None:
        """None if it was not assessed."""
        return None if self.missing else self.margin is not None and bool(self.margin >= -ROUNDING)

    @property
    def verdict(self) -> Verdict:
        """`passed` in words."""
        return "not_assessed" if self.passed is None else "passed" if self.passed else "failed"

    @property
    def severity(self) -> tuple[int, float]:
        """Greater for a worse result: a failure, then a missing input, then the narrower pass."""
        if (margin := self.margin) is None:
            return 1 if self.missing else 2, math.inf
        return 0 if margin >= -ROUNDING else 2, -margin / (abs(self.limit or 0.0) or 1.0)

    def to_record(self) -> Record:
        """With None for NaN."""
        own = {key: value for key, value in vars(self).items() if key not in ("details", "sketch")}
        return record(
            **own, margin=self.margin, passed=self.passed, verdict=self.verdict, details=record(**self.details)
        )


def worst_deciding(criteria: Iterable[Criterion]) -> Criterion | None:
    """The most severe of those that are not advisory."""
    return max((one for one in criteria if not one.advisory), key=lambda one: one.severity, default=None)


def complies(criteria: Iterable[Criterion]) -> bool:
    """Only if something was judged, and all that decides was assessed and passed."""
    deciding = [criterion.passed for criterion in criteria if not criterion.advisory]
    return bool(deciding) and all(deciding)
