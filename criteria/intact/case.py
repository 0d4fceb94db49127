"""A ship in one condition, heeling to one side: all that a rule is given."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from criteria.intact.particulars import Particulars
from criteria.verdicts import MissingInputError, Sketch, angle_words
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hydro.floating.levers import Constant, Lever, LeverCurve, Side
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import Weight


class Variation(NamedTuple):
    """A change to the condition that a rule asks for."""

    slack_ballast: bool = False
    weights: tuple[Weight, ...] = ()


@dataclass(frozen=True, eq=False)
class Case:
    """Heels and righting levers are positive towards `side`. An angle that is never reached is infinite.

    `deck_edge` is None if it is not known. `geometry` exists where there is a hull.
    """

    curve: LeverCurve
    ship: Particulars
    side: Side = "starboard"
    downflooding: float = math.inf
    deck_edge: float | None = None
    geometry: Afloat | None = None
    vary: Callable[[Variation], Case] | None = None
    downflooding_opening: str | None = None

    @property
    def deck_edge_angle(self) -> float:
        """For a rule that cannot do without it."""
        if self.deck_edge is None:
            raise MissingInputError(tr("the deck-edge angle at this draught, as [booklet] deck_edge_angle"))
        return self.deck_edge

    @property
    def afloat(self) -> Afloat:
        """For a rule that needs the hull itself."""
        if self.geometry is None:
            raise MissingInputError(tr("a hull"))
        return self.geometry

    def varied(self, variation: Variation) -> Case:
        """The same side of the changed condition."""
        if self.vary is None:
            raise MissingInputError(tr("a hull and its tanks"))
        return self.vary(variation)

    def cut_at(self, heel: float) -> Case:
        """As if the ship flooded there, at the latest."""
        return replace(
            self, downflooding=min(self.downflooding, heel), vary=lambda change: self.varied(change).cut_at(heel)
        )

    @cached_property
    def free(self) -> Heeled:
        """With no heeling lever."""
        return Heeled(self, None)

    def under(self, lever: Lever | float) -> Heeled:
        """Heeled by a lever in metres: a constant, or a function of heels in degrees."""
        if callable(lever):
            return Heeled(self, lever)
        if lever not in self._under_constants:
            self._under_constants[lever] = Heeled(self, constant(lever))
        return self._under_constants[lever]

    @cached_property
    def _under_constants(self) -> dict[float, Heeled]:
        return {}


class Heeled:
    """What is left of a case's curve against a heeling lever.

    It ends at the second crossing or at downflooding, beyond which the ship has no stability (IS Code B 3.5.2.8).
    """

    def __init__(self, case: Case, lever: Lever | None) -> None:
        self.case, self.lever = case, lever
        self.residual = case.curve.minus(lever) if lever else case.curve

    @cached_property
    def heel(self) -> float:
        """The first crossing. Raises `NoEquilibriumError` if the lever capsizes the ship."""
        heel = self.residual.rest()
        if heel < 0 and self.residual.levers(np.zeros(1))[1][0] < 0:
            return self.residual.rest(-heel)  # A ship that lolls to the other side may rest on this one too.
        return heel

    def end(self, most: float = 180.0) -> float:
        """The least of `most`, downflooding and the second crossing."""
        stop = min(most, self.case.downflooding)
        return self.residual.range_end(self.heel, stop)[0] if stop > self.heel else stop

    @cached_property
    def vanishing(self) -> float:
        """The second crossing, whether or not the ship floods before it."""
        return self.residual.range_end(self.heel, 180.0)[0]

    def area(self, start: float, stop: float) -> float:
        """From `start` to `stop` or to the curve's end, in m·rad; none if that comes first."""
        end = self.end(stop)
        return self.residual.area(start, end) if end > start else 0.0

    def peak(self, start: float | None = None, stop: float = 180.0) -> tuple[float, float]:
        """The heel and size of the greatest lever from `start`, or the first crossing, to the curve's end."""
        start, end = self.heel if start is None else start, self._end if stop >= 180 else self.end(stop)
        return self.residual.peak(start, end) if end > start else (end, 0.0)

    def sketch(self, name: str = "", *, area: tuple[float, float] | None = None, **angles: float) -> Sketch:
        """A drawing of this lever, with an area and some angles."""
        shaded = ((name, area[0], self.end(area[1]), self.lever),) if area else ()
        marks = tuple((angle_words(label), heel) for label, heel in angles.items())
        return Sketch(self.case.curve, ((name, self.lever),) if self.lever else (), marks, shaded)

    @cached_property
    def _end(self) -> float:
        return self.end()


def constant(lever: float) -> Lever:
    """A lever that is the same at every heel."""
    return Constant(lever)


def cosine(lever: float, power: float = 1.0) -> Lever:
    """A lever that falls with the cosine of heel, as that of a shifted weight does."""

    def at(heels: Floats) -> Floats:
        cosines = np.cos(np.radians(heels))
        return lever * np.sign(cosines) ** (power > 0) * np.abs(cosines) ** power

    return at
