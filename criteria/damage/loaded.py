"""A loading condition with some rooms open to the sea: their permeabilities, and the verdict of each set of rules."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np

from criteria.damage.deterministic import Survivability
from criteria.damage.factors import EMPTY_TANK, Standard, is_cargo_space, permeability, rule_permeability
from criteria.damage.filed import Filed
from criteria.damage.survival import Assessor, Initial
from criteria.damage.unequalised import Judged
from criteria.verdicts import Criterion
from hullgeom.messages import capitalised, tr
from hydro.compartments.room import Room
from hydro.flooding.draining import Draining, as_afloat, as_intact
from hydro.flooding.floodings import Intact
from hydro.flooding.rounds import Enquiry
from hydro.flooding.spaces import Floodable, bits
from hydro.vessels.afloat import Afloat


class Loaded:
    """`filed` is empty if the ship has no subdivision draughts. `notes` say what was assumed."""

    def __init__(self, intact: Afloat, floodable: Floodable, filed: dict[str, Filed]) -> None:
        self.intact, self.floodable, self._drafts = intact, floodable, [one.draft for one in reversed(filed.values())]
        hull, upright = floodable.vessel.hull, intact.curve.upright
        self.draft = upright.waterplane and hull.draft_at(upright.waterplane, hull.midship)
        self._pitch = upright.pitch if upright.waterplane else 0.0
        self.notes: dict[str, None] = {}
        self._drainings: dict[Survivability, Draining] = {}
        self._tanks = {weight.name for weight in intact.loading.weights if weight.volume}

    def permeability(self, room: Room) -> float:
        """The room's own, or else that of regulation 7-3."""
        if room.permeabilities and not self._drafts:
            self.notes[tr("Without the draughts of [subdivision], a room has the greatest of its permeabilities.")] = (
                None
            )
        if room.permeabilities and self._drafts and self.draft and not self._is_emptied(room):
            return permeability(room, float(np.interp(self.draft, self._drafts, (2, 1, 0))))
        if room.permeability is not None:
            return room.permeability
        if room.use is None:
            return permeability(room, 2)
        if is_cargo_space(room) and not self._drafts and not self._is_emptied(room):
            note = tr("Without the draughts of [subdivision], a cargo space has the light draught's permeability.")
            self.notes[note] = None
        return self.by_rule(room)

    def by_rule(self, room: Room) -> float:
        """The permeability of 7-3. A cargo space's is interpolated between the three draughts of `[subdivision]`."""
        if self._is_emptied(room):
            return EMPTY_TANK
        if not (self._drafts and self.draft):
            return rule_permeability(room, 2)
        return rule_permeability(room, float(np.interp(self.draft, self._drafts, (2, 1, 0))))

    def _is_emptied(self, room: Room) -> bool:
        """The lower figures of a cargo space stand for cargo that stays in it, and a liquid runs out."""
        return room.use == "cargo_liquid" or (is_cargo_space(room) and room.name in self._tanks)

    def _without(self) -> Callable[[int], Intact]:
        """What gives the ship once a set of rooms is breached."""

        @cache
        def intact(breached: int) -> Intact:
            shares = {room: self.permeability(self.floodable.wholes[room]) for room in bits(breached)}
            return as_intact(self.intact.loading, self.floodable, shares, self._pitch)

        return intact

    def flooded(self, wet: int, *, fixed_trim: bool, azimuth: float) -> Afloat:
        """With these rooms, and no others, open to the sea: to be heeled at will."""
        shares = {room: self.permeability(self.floodable.wholes[room]) for room in bits(wet)}
        return as_afloat(self.intact.loading, self.floodable, shares, fixed_trim=fixed_trim, azimuth=azimuth)

    def heeling_moment(self, standard: Standard, breadth: float) -> float:
        """7-2.4, in t·m. A ship that does not float has none."""
        if standard.as_passenger_ship and self.intact.windage and self.draft:
            return standard.heeling_moment(breadth, self.intact.windage, self.draft)
        return 0.0

    def by_s(self, assessor: Assessor, rooms: int, least: float, moment: float) -> Enquiry[Judged]:
        """Regulation 7-2."""
        lever = moment / self.intact.loading.displacement
        survival = yield from assessor.worst_of(Initial(self._without(), lever), rooms)
        words, reason = tr("Survival factor s"), survival.worst.reason
        note = reason and tr("{}: {}.", capitalised(survival.worst.name), reason)
        verdict = Criterion(id="s", clause="II-1/7-2", description=words, value=survival.s, limit=least, note=note)
        return survival, [verdict]

    def draining(self, standard: Survivability) -> Draining:
        """With the permeabilities of a deterministic standard."""
        if standard not in self._drainings:
            shares = [standard.share_of(room, holds_liquid=room.name in self._tanks) for room in self.floodable.wholes]
            self._drainings[standard] = Draining(self.intact.loading, self.floodable, shares, self._pitch)
        return self._drainings[standard]
