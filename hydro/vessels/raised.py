"""A vessel afloat at another height of G, foreseen without the solver. It guides a search, and proves nothing."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from hullgeom.arrays import as_point
from hydro.floating.levers import Side
from hydro.floating.raised import RaisedCurve
from hydro.vessels.afloat import Afloat, Immersions
from hydro.vessels.loading import Loading
from hydro.vessels.windage import Windage


class RaisedAfloat(Afloat):
    """`solved` under a `loading` that differs only in the height of G. At each heel it lies as `solved` does."""

    def __init__(self, solved: Afloat, loading: Loading, *, rough: bool) -> None:
        self._rough = rough
        self._solved, self._shift = solved, as_point(np.subtract(loading.cog, solved.loading.cog))
        self.vessel, self.loading, self.azimuth, self._lost = solved.vessel, loading, solved.azimuth, solved._lost
        self.fixed_trim, self.losses = solved.fixed_trim, solved.losses

    @cached_property
    def curve(self) -> RaisedCurve:
        """Less the rise of G."""
        return RaisedCurve(self._solved.curve, self._shift, rough=self._rough)

    @cached_property
    def solid_gm(self) -> float | None:
        """Likewise."""
        return None if self._solved.solid_gm is None else self._solved.solid_gm - self._shift[2]

    @cached_property
    def windage(self) -> Windage | None:
        """The same at any KG."""
        return self._solved.windage

    @cached_property
    def waterline_length(self) -> float | None:
        """Likewise."""
        return self._solved.waterline_length

    @cached_property
    def least_immersions(self) -> dict[Side, Immersions]:
        """Likewise, but for the trim that is neglected."""
        return self._solved.least_immersions
