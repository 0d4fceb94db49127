"""The three draughts as a ship's file gives them, and the limiting GM that goes with them: MSC.429, 5-1.4."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import numpy as np

from criteria.damage.factors import DRAFTS
from criteria.verdicts import ROUNDING
from hydro.hulls.hull import Hull
from hydro.hulls.upright import metacentre

_TRIM_COVERED = 0.005  # Share of L.


class Filed(NamedTuple):
    """One draught, with its own trim and the further ones. `kg` counts only where there is no `gm`."""

    draft: float
    trim: float
    further: tuple[float, ...]
    kg: float
    gm: float | None

    @property
    def trims(self) -> list[float]:
        """Each once."""
        return list(dict.fromkeys([self.trim, *self.further]))


def is_covered(trim: float, worked_out: Iterable[float], length: float) -> bool:
    """Whether a trim is near enough to one that the index is worked out at."""
    return any(abs(trim - one) <= _TRIM_COVERED * length for one in worked_out)


def falls_short(gm: float, least: float) -> bool:
    """Whether a condition is outside the limit."""
    return gm < least - ROUNDING


class FiledLimit:
    """It holds only if the index is met at these GMs. `drafts` and `gms` run from the light draught to the deepest."""

    def __init__(self, hull: Hull, filed: Mapping[str, Filed], length: float) -> None:
        self._filed, self._length = [filed[name] for name in reversed(DRAFTS)], length
        self.drafts = [one.draft for one in self._filed]
        self.gms: list[float] = []
        for one in self._filed:
            kms = (metacentre(hull, one.draft, trim) for trim in one.trims if hull.at_draft(one.draft, trim=trim).area)
            self.gms.append(one.gm or max(kms, default=np.nan) - one.kg)

    def least_gm(self, draft: float) -> float:
        """Linear between the three draughts, and constant beyond them. NaN if one of them is off the hull."""
        return float(np.interp(draft, self.drafts, self.gms))

    def covers(self, draft: float, trim: float) -> bool:
        """The draughts' own trims are interpolated. A further one is joined to the nearest of each other draught."""
        lines = [[one.trim for one in self._filed]]
        for further in (its for one in self._filed for its in one.further):
            lines.append([one.trims[int(np.abs(np.subtract(one.trims, further)).argmin())] for one in self._filed])
        return is_covered(trim, [float(np.interp(draft, self.drafts, line)) for line in lines], self._length)
