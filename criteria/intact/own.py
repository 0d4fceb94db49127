"""A user's own criteria, made from the same parts as the built-in ones."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from criteria.intact.case import Case, Heeled, cosine
from criteria.intact.rule import Rule, criterion
from criteria.intact.weather import wind_lever
from criteria.verdicts import Detail, Details, Measure, MissingInputError, Sense
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hydro.floating.levers import Lever

Quantity = Literal[
    "gm", "heel", "gz", "max_gz", "max_gz_angle", "range", "area", "area_ratio", "downflooding_angle", "freeboard"
]
Landmark = Literal["equilibrium", "peak", "downflooding", "deck_edge", "vanishing"]
Angle = float | Landmark

QUANTITIES: dict[Quantity, tuple[str, str]] = {  # The description, unless the user gives one, and the unit.
    "gm": (tr("GM, corrected for free surfaces"), "m"),
    "heel": (tr("Heel at equilibrium"), "°"),
    "gz": ("GZ", "m"),
    "max_gz": (tr("Greatest GZ"), "m"),
    "max_gz_angle": (tr("Heel of the greatest GZ"), "°"),
    "range": (tr("Range of stability"), "°"),
    "area": (tr("Area under GZ"), "m·rad"),
    "area_ratio": (tr("Righting area over heeling area"), ""),
    "downflooding_angle": (tr("Downflooding angle"), "°"),
    "freeboard": (tr("Least freeboard"), "m"),
}
_GROWING = ("max_gz", "max_gz_angle", "range", "area")


@dataclass(frozen=True, kw_only=True)
class HeelingLever:
    """One of a `lever` in m, a `moment` in t·m, a `wind_pressure` in Pa, and `points` of heel and lever."""

    name: str
    lever: float | None = None
    moment: float | None = None
    wind_pressure: float | None = None
    points: Sequence[tuple[float, float]] | None = None
    cosine_power: float = 0.0

    def on(self, case: Case) -> Lever:
        """For one ship. Beyond its ends a table keeps its last value."""
        if self.points:
            heels, levers = np.transpose(self.points)
            return lambda at: np.interp(at, heels, levers)
        if self.wind_pressure is not None:
            return cosine(wind_lever(case.ship, self.wind_pressure)["lw1"].value, self.cosine_power)
        upright = (self.moment or 0.0) / case.ship.displacement if self.lever is None else self.lever
        return cosine(upright, self.cosine_power)


def own_rule(
    *,
    id: str,
    clause: str,
    description: str,
    quantity: Quantity,
    sense: Sense,
    limit: float,
    levers: Sequence[HeelingLever] = (),
    start: Angle | None = None,
    stop: Sequence[Angle] = (),
) -> Rule:
    """A quantity of what is left of GZ against the sum of `levers`, from `start` to the least of `stop`."""

    @criterion(id, clause, description, QUANTITIES[quantity][1])
    def measure(case: Case) -> Measure:
        if quantity in _OF_THE_SHIP:
            return Measure(_OF_THE_SHIP[quantity](case), limit, sense)
        parts = [lever.on(case) for lever in levers]

        def total(heels: Floats) -> Floats:
            return sum((part(heels) for part in parts), np.zeros_like(heels))

        heeled = case.under(total) if parts else case.free
        first = _angle(heeled, ("equilibrium" if parts or quantity != "area" else 0.0) if start is None else start)
        furthest = first if quantity in ("heel", "gz") else 180.0
        last = heeled.end(min([furthest, *(_angle(heeled, angle) for angle in stop)]))
        name = " + ".join(lever.name for lever in levers) or description
        sketch = heeled.sketch(name, area=(first, max(first, last)) if quantity.startswith("area") else None)
        grows = sense == "at_least" and quantity in _GROWING and start not in ("peak", "downflooding")
        details = Details(
            {"start": Detail(tr("first heel counted"), first, "°"), "stop": Detail(tr("last heel counted"), last, "°")}
        )
        return Measure(_value(quantity, heeled, first, last), limit, sense, details, "", sketch, grows)

    return measure


def _downflooding(case: Case) -> float:
    if case.geometry is None and case.downflooding > 180:
        raise MissingInputError("[booklet] downflooding_angle")
    return min(case.downflooding, 180.0)


_OF_THE_SHIP: dict[str, Callable[[Case], float]] = {
    "gm": lambda case: case.ship.gm,
    "freeboard": lambda case: case.ship.least_freeboard,
    "downflooding_angle": _downflooding,
}


def _angle(heeled: Heeled, angle: Angle) -> float:
    landmarks: dict[str, Callable[[], float]] = {
        "equilibrium": lambda: heeled.heel,
        "peak": lambda: heeled.peak()[0],
        "downflooding": lambda: heeled.case.downflooding,
        "deck_edge": lambda: heeled.case.deck_edge_angle,
        "vanishing": lambda: heeled.vanishing,
    }
    return min(landmarks[angle](), 180.0) if isinstance(angle, str) else angle


def _value(quantity: Quantity, heeled: Heeled, first: float, last: float) -> float | None:
    if quantity == "heel":
        return heeled.heel if heeled.heel <= heeled.case.downflooding else None
    if quantity == "gz":
        return heeled.residual.gz(first) if first <= last else 0.0
    if quantity in ("max_gz", "max_gz_angle"):
        return heeled.peak(first, last)[quantity == "max_gz"]
    if quantity == "range":
        return max(last - first, 0.0)
    left = heeled.area(first, last)
    if quantity == "area":
        return left
    righting = heeled.case.curve.area(first, last) if last > first else 0.0
    return righting / (righting - left) if righting > left else None
