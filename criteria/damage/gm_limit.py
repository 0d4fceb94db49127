"""The least GM that damage stability allows: SOLAS II-1 regulation 5-1.4."""

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from itertools import count
from typing import NamedTuple

import numpy as np

from criteria.damage.factors import DRAFT_WORDS, DRAFTS
from criteria.damage.filed import is_covered
from criteria.damage.gm_trials import GmTrials
from criteria.damage.least_gm import least_gm
from criteria.damage.minor import Requirement
from criteria.damage.subdivision import Subdivision
from criteria.verdicts import complies
from hullgeom.messages import tr
from hydro.parallel import Progress

ATTAINED = ("attained", "II-1/6.1", tr("Attained index A"))
_USUAL_TRIALS = 12
_FIRST_RISE = 0.1  # Metres of GM: one trim seldom needs more than this over another.


class LeastGm(NamedTuple):
    """With the id, clause and description of what fails below it."""

    gm: float
    governed_by: str
    clause: str
    words: str


class DamageLimit:
    """At each of the three draughts, the least GM whose partial index reaches R and that meets regulations 8 and 9.8.

    A is then at least R whichever draughts are at their limits.
    """

    unmet = ATTAINED  # What governs where no GM will do.

    def __init__(self, ready: Subdivision) -> None:
        self._ready, self.notes = ready, [*ready.notices]
        self.provisional, self.open_points = bool(ready.provisional), ready.open_points
        self._lines: dict[float | None, list[LeastGm] | None] = {}
        self._leasts: dict[tuple[str, tuple[float, ...]], LeastGm | None] = {}
        self._tried: Callable[[], None] = lambda: None

    def search(self, trims: Iterable[float], progress: Progress) -> None:
        """All that `at` will need for some trims. The progress counts trials, of which the total is a guess."""
        lines = dict(map(self._trims_for, trims))
        searches = {(name, tuple(its)) for line in lines.values() for name, its in line.items()}
        total, trials = sum(_USUAL_TRIALS + len(its) for _, its in searches), count(1)
        self._tried = lambda: progress(min(next(trials), total - 1), total)
        self._lines |= {key: self._line(line) for key, line in lines.items() if key not in self._lines}
        self._tried = lambda: None

    def at(self, draft: float, trim: float) -> LeastGm | None:
        """Linear between the draughts and constant beyond them. None if no GM will do."""
        ready, (key, trims) = self._ready, self._trims_for(trim)
        if key not in self._lines:
            self._lines[key] = self._line(trims)
        line, drafts = self._lines[key], [one.draft for one in ready.filed.values()]
        if line is None:
            return None
        nearest = line[int(np.argmin(np.abs(np.subtract(drafts, draft))))]
        return nearest._replace(gm=float(np.interp(draft, drafts[::-1], [one.gm for one in line[::-1]])))

    def _trims_for(self, trim: float) -> tuple[float | None, dict[str, list[float]]]:
        """A key, which is None for any trim that the file covers; and the trims that each draught is tried at."""
        filed = {name: one.trims for name, one in self._ready.filed.items()}
        covered = {name: is_covered(trim, filed[name], self._ready.length) for name in DRAFTS}
        # The light draught has a service trim of its own, which says nothing of it at this one.
        trims = {
            name: filed[name] * covered["deepest"] + [trim] * (not (covered["deepest"] and covered[name]))
            for name in DRAFTS
        }
        return None if all(covered.values()) else trim, trims

    def _line(self, trims: dict[str, list[float]]) -> list[LeastGm] | None:
        line = []
        for name in DRAFTS:
            key = name, tuple(trims[name])
            if key not in self._leasts:
                self._leasts[key] = self._least(name, trims[name])
            if (least := self._leasts[key]) is None:
                return self._as_filed(name, trims)
            line.append(least)
        return line

    def _least(self, name: str, trims: Sequence[float]) -> LeastGm | None:
        ready, start, highest = self._ready, self._filed_gm(name, trims), self._ready.breaches.breadth / 2
        floor, governing = 0.0, ATTAINED
        for requirement in ready.requirements:  # They are quick, and may settle it.
            gm = least_gm(partial(self._margin, requirement, name, trims), start, floor, highest)
            if gm is None:
                return None
            if gm > floor:
                floor, governing = gm, (requirement.id, f"II-1/{requirement.clause}", requirement.description)
        greatest_first = sorted(trims, key=abs, reverse=True)  # It is the likeliest to need most.
        gm = self._reaching_r([GmTrials(ready, name, trim) for trim in greatest_first], start, floor, highest)
        if gm is None:
            return None
        # More GM is nearly always better, but the limit is given only if it has been seen to pass.
        if not self._survives(name, trims, gm):
            return None
        return LeastGm(gm, *governing) if gm == floor else LeastGm(gm, *ATTAINED)

    def _reaching_r(self, trims: list[GmTrials], start: float, floor: float, highest: float) -> float | None:
        """Each trim that fails at the GM so far raises it, until all have been seen to pass at one GM."""

        def margin(trials: GmTrials, gm: float, *, is_sure: bool = False) -> float:
            self._tried()
            return trials.index(gm, is_sure=is_sure) - self._ready.required

        gm = least_gm(partial(margin, trims[0]), start, floor, highest)
        while gm is not None and (short := next((one for one in trims if margin(one, gm, is_sure=True) < 0), None)):
            gm = least_gm(partial(margin, short), gm + _FIRST_RISE, gm, highest)
        return gm

    def _as_filed(self, short: str, trims: dict[str, list[float]]) -> list[LeastGm] | None:
        """The GMs of the ship file, if the ship complies with them."""
        ready, gms = self._ready, {name: self._filed_gm(name, trims[name]) for name in DRAFTS}
        indices = {name: self._index(name, trims[name], gm) for name, gm in gms.items()}
        is_met = complies(ready.regulation_6(indices)) and all(
            self._survives(name, trims[name], gms[name]) for name in gms
        )
        outcome = tr("no limit can be given")
        if is_met:
            outcome = tr("the limit is the GMs of [subdivision], with which the ship complies")
        words = tr("No GM is enough for the {} draught to meet R and the minor damages on its own", DRAFT_WORDS[short])
        self.notes.append(tr("{}, so {}.", words, outcome))
        return [LeastGm(gm, *ATTAINED) for gm in gms.values()] if is_met else None

    def _filed_gm(self, name: str, trims: Sequence[float]) -> float:
        return max(self._ready.condition(name, trim).gm for trim in trims)

    def _index(self, name: str, trims: Sequence[float], gm: float) -> float:
        return min(GmTrials(self._ready, name, trim).index(gm, is_sure=True) for trim in trims)

    def _margin(self, requirement: Requirement, name: str, trims: Sequence[float], gm: float) -> float:
        ready = self._ready
        ships = [ready.condition(name, trim, gm).initial for trim in trims]
        outcomes = ready.indexer.worst((ship, (rooms,)) for ship in ships for rooms in requirement.breaches or (0,))
        margin = float(np.min([outcome.s for outcome in outcomes])) - requirement.least_s
        return -1.0 if np.isnan(margin) else margin  # An s that is no number does not pass.

    def _survives(self, name: str, trims: Sequence[float], gm: float) -> bool:
        return all(self._margin(requirement, name, trims, gm) >= 0 for requirement in self._ready.requirements)
