"""SOLAS II-1: the required index (regulation 6), the factor s (7-2) and permeabilities (7-3)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_in
from hydro.compartments.opening import UNCLOSED
from hydro.compartments.room import Room
from hydro.vessels.windage import Windage

Edition = Literal[2009, 2020]
Service = Literal["cargo", "passenger", "special_purpose"]
DRAFTS = ("deepest", "partial", "light")
DRAFT_WORDS = {
    one: one for one in (tr_in("draught", "deepest"), tr_in("draught", "partial"), tr_in("draught", "light"))
}
WEIGHTS = {"deepest": 0.4, "partial": 0.4, "light": 0.2}  # 7.1
SERVICES: dict[str | None, Service] = {  # By the type of ship. Any other is a cargo ship.
    "passenger": "passenger",
    "roro_passenger": "passenger",
    "special_purpose": "special_purpose",
}
INTERMEDIATE_TARGETS = (0.05, 7.0)  # 7-2.2: GZ and range.
SPARE_GZ = 0.04  # 7-2.4: metres, over the heeling lever.

EMPTY_TANK = 0.95
_FIXED = {"stores": 0.60, "accommodation": 0.95, "machinery": 0.85, "void": 0.95, "liquid": EMPTY_TANK}
_CARGO = {  # At the deepest, partial and light draughts.
    "dry_cargo": (0.70, 0.80, 0.95),
    "containers": (0.70, 0.80, 0.95),
    "roro": (0.90, 0.90, 0.95),
    "cargo_liquid": (0.70, 0.80, 0.95),
    "timber": (0.35, 0.70, 0.95),
    "wood_chips": (0.60, 0.70, 0.95),
}


def partial_draft(deepest: float, light: float) -> float:
    """2.12."""
    return light + 0.6 * (deepest - light)


def permeability(room: Room, lightness: float) -> float:
    """7-3. `lightness` is 0 at the deepest draught, 1 at the partial one and 2 at the light one."""
    if room.permeabilities:
        return float(np.interp(lightness, (0, 1, 2), room.permeabilities))
    if room.permeability is not None:
        return room.permeability
    if room.use is None:
        raise InputError(tr('rooms "{}": flooding it needs its use or its permeability', room.name))
    return rule_permeability(room, lightness)


def rule_permeability(room: Room, lightness: float) -> float:
    """7-3.1 and 7-3.2, whatever the room's own is. One of no known use has the greatest, a void's."""
    use = room.use or "void"
    return _FIXED[use] if use in _FIXED else float(np.interp(lightness, (0, 1, 2), _CARGO[use]))


def is_cargo_space(room: Room) -> bool:
    """7-3.2."""
    return room.use in _CARGO


def depends_on_draft(room: Room) -> bool:
    """Whether a room's permeability is a cargo space's, or its own at each draught."""
    return bool(room.permeabilities) or (room.permeability is None and is_cargo_space(room))


def may_be_full(room: Room) -> bool:
    """7-3.1: whether a room is also tried with a permeability of 0, in case that is worse."""
    return room.use == "liquid"


@dataclass(frozen=True, kw_only=True)
class Standard:
    """What the formulas depend on. `persons` are all on board; `in_lifeboats` is the 2009 formula's N1.

    A `passenger_moment`, from the muster decks, takes the place of the formula's.
    """

    edition: Edition = 2020
    service: Service = "cargo"
    persons: int = 0
    in_lifeboats: int = 0
    passengers: int = 0
    passenger_moment: float | None = None
    survival_craft_moment: float = 0.0
    has_cross_flooding: bool = False
    constructed_before_2024: bool = False

    @property
    def as_passenger_ship(self) -> bool:
        """A special purpose ship is treated as one."""
        return self.service != "cargo"

    @property
    def critical_heels(self) -> tuple[float, float]:
        """7-2.3: K falls from one to nothing between these."""
        return (7.0, 15.0) if self.as_passenger_ship else (25.0, 30.0)

    @property
    def judges_stages(self) -> bool:
        """7-2.2: whether intermediate stages count."""
        return self.as_passenger_ship or (self.edition == 2020 and self.has_cross_flooding)

    @property
    def weathertight_in_stages(self) -> bool:
        """Whether a weathertight opening under water fails an intermediate stage too."""
        return self.as_passenger_ship and self.edition == 2020 and not self.constructed_before_2024

    @property
    def partial_share(self) -> float:
        """6.1: of R, which each partial index must reach."""
        return 0.9 if self.as_passenger_ship else 0.5

    def required_index(self, length: float) -> float:
        """6.2, for a subdivision length."""
        if self.service == "cargo":
            full = 1 - 128 / (length + 152)
            return full if length > 100 else 1 - 1 / (1 + length / 100 * full / (1 - full))
        if self.service == "special_purpose":  # The SPS Code keeps the 2009 formula under both editions.
            return float(np.interp(self.persons, (60, 240), (0.8, 1.0))) * self._index_of_2009(length)
        return self._index_of_2009(length) if self.edition == 2009 else self._index_of_2020()

    def final_targets(self, roro: bool) -> tuple[float, float]:
        """7-2.3: TGZmax and TRange, beyond which s grows no more."""
        return (0.20, 20.0) if roro and self.as_passenger_ship and self.edition == 2020 else (0.12, 16.0)

    def fatal_openings(self, is_final: bool) -> list[str]:
        """7-2.5: the kinds of opening that make s zero if one is under water at rest."""
        kinds = [*UNCLOSED, "immersion_limit"]
        kinds += ["weathertight"] * (is_final or self.weathertight_in_stages)
        return kinds + ["escape_route"] * (is_final and self.as_passenger_ship)

    def s_final(self, heel: float, max_gz: float, span: float, *, roro: bool = False) -> float:
        """7-2.3. `roro` says that a ro-ro space is damaged."""
        least, most = self.critical_heels
        gz, needed = self.final_targets(roro)
        k = math.sqrt(min(max((most - abs(heel)) / (most - least), 0.0), 1.0))
        return k * _fourth_root(max_gz / gz, span / needed)

    def s_intermediate(self, heel: float, max_gz: float, span: float) -> float:
        """7-2.2."""
        gz, needed = INTERMEDIATE_TARGETS
        return 0.0 if abs(heel) > self.critical_heels[1] else _fourth_root(max_gz / gz, span / needed)

    def heeling_moment(self, breadth: float, windage: Windage, draft: float) -> float:
        """7-2.4.1: the greatest of passengers, wind and survival craft, in t·m."""
        if not self.as_passenger_ship:
            return 0.0
        wind = 120 * windage.area * (windage.centre[1] - draft / 2) / 9806 if windage.area else 0.0
        crowd = 0.075 * self.passengers * 0.45 * breadth if self.passenger_moment is None else self.passenger_moment
        return max(crowd, wind, self.survival_craft_moment)

    def _index_of_2009(self, length: float) -> float:
        boats = min(self.in_lifeboats, self.persons)
        return 1 - 5000 / (length + 2.5 * (boats + 2 * (self.persons - boats)) + 15225)

    def _index_of_2020(self) -> float:
        n = self.persons
        if n < 400:
            return 0.722
        if n <= 1350:
            return n / 7580 + 0.66923
        return 0.0369 * math.log(n + 89.048) + 0.579 if n <= 6000 else 1 - (852.5 + 0.03875 * n) / (n + 5000)


def s_moment(max_gz: float, heeling_lever: float) -> float:
    """7-2.4. The lever is the heeling moment over the intact displacement; a cargo ship has none."""
    return min(max((max_gz - SPARE_GZ) / heeling_lever, 0.0), 1.0) if heeling_lever else 1.0


def _fourth_root(gz: float, span: float) -> float:
    return (min(max(gz, 0.0), 1.0) * min(max(span, 0.0), 1.0)) ** 0.25
