"""One partial index at many values of GM, where each trial solves only what the earlier ones leave in doubt."""

import numpy as np

from criteria.damage.subdivision import Subdivision
from hullgeom.arrays import Floats
from hydro.parallel import collector_paused


class GmTrials:
    """At one draught and trim."""

    def __init__(self, ready: Subdivision, name: str, trim: float) -> None:
        self._ready, self._name, self._trim = ready, name, trim
        cases = ready.indexer.cases_at(ready.filed[name].draft)
        self._extents, self._weights = cases.extents, np.bincount(cases.extents_of, cases.p * cases.v / 2)
        self._solved: dict[float, Floats] = {}  # The s of each set of extents; NaN where it was taken on trust.

    @collector_paused()
    def index(self, gm: float, *, is_sure: bool) -> float:
        """Unless it `is_sure`, a damage that is survived with less GM is taken as survived, and one that is lost with
        more as lost. That is nearly always so, and serves to steer a search."""
        solved = self._solved.setdefault(gm, np.full(len(self._extents), np.nan))
        s = solved.copy()
        for other, its in () if is_sure else self._solved.items():
            settled = 1.0 if other < gm else 0.0
            s[np.isnan(s) & (its == settled)] = settled
        if doubted := np.flatnonzero(np.isnan(s)).tolist():
            ship = self._ready.condition(self._name, self._trim, gm).initial
            outcomes = self._ready.indexer.worst((ship, self._extents[number]) for number in doubted)
            s[doubted] = solved[doubted] = [outcome.s for outcome in outcomes]
        return float(s @ self._weights)
