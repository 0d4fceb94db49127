"""The survival criteria of MARPOL I/28, ICLL 27, the supply-vessel guidelines, and the IBC and IGC Codes."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from criteria.damage.factors import EMPTY_TANK
from criteria.damage.stages import FATES
from criteria.verdicts import Criterion, Detail, Details
from hullgeom.messages import capitalised, tr
from hydro.compartments.room import Room
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import Enough, Residual
from hydro.flooding.spaces import Floodable, bits

LEAST_RANGE, LEAST_GZ, LEAST_AREA = 20.0, 0.1, 0.0175
# With twice the GZ and area, a stage is nearer its limit of heel than of these, so no more of them is needed.
_AMPLE = Enough(LEAST_RANGE, 2 * LEAST_GZ, area=2 * LEAST_AREA)
_PASSING = Enough(LEAST_RANGE, 1.25 * LEAST_GZ, area=1.25 * LEAST_AREA, upright_gm=True)
_MARPOL_PERMEABILITIES = {"stores": 0.60, "machinery": 0.85}
_DECK_STEP = 0.05  # Metres: how finely the deck edge is followed.
_LETTING_WATER_IN = ("unprotected", "weathertight")
_WORDS = {
    "heel": (tr("Heel at rest"), "°"),
    "openings": (tr("Lowest opening above the water"), "m"),
    "equipment": (tr("Lowest immersion limit above the water"), "m"),
    "gm": (tr("GM upright"), "m"),
    "range": (tr("Range beyond rest"), "°"),
    "max_gz": (tr("Greatest GZ within 20°"), "m"),
    "area": (tr("Area within 20°"), "m·rad"),
    "afloat": (tr("Afloat at rest"), ""),
}


def marpol_permeability(room: Room) -> float:
    """28.4.2, which allows no other figure. The two Codes and the supply-vessel guidelines have the same."""
    return _MARPOL_PERMEABILITIES.get(room.use or "", 0.95)


def icll_permeability(room: Room) -> float:
    """27(7) and (9), which allow no other figure."""
    return 0.85 if room.use == "machinery" else 0.95


def marpol(ship: "_Flooded") -> list[Criterion]:
    """28.3."""
    return [ship.heel(25.0, 30.0), *ship.openings(), *ship.curve()]


def icll(ship: "_Flooded") -> list[Criterion]:
    """27(13). The residual curve is asked for only where the deck is under water outside the flooded rooms."""
    gm = ship.verdict("gm", ship.residual.upright_gm, 0.0)
    return [ship.heel(15.0, 17.0), *ship.openings(), gm, *ship.curve(advisory=not ship.deck_is_under_elsewhere())]


def supply_vessel(ship: "_Flooded") -> list[Criterion]:
    """MSC.235(82), 3.3. It asks for no area, though some class rules do."""
    span, gz, _ = ship.curve()
    return [ship.heel(15.0, 17.0), *ship.openings(), span, gz, ship.curve(advisory=True)[-1]]


def chemical_tanker(ship: "_Flooded") -> list[Criterion]:
    """IBC Code 2.9. The emergency source of power must still work."""
    return [ship.heel(25.0, 30.0), *ship.openings(), *ship.equipment(), *ship.curve()]


def gas_carrier(ship: "_Flooded") -> list[Criterion]:
    """IGC Code 2.7. The 20° are taken from rest, though the Code of 2016 lets them begin further on."""
    return [ship.heel(30.0, 30.0), *ship.openings(), *ship.equipment(), *ship.curve()]


class _Flooded(NamedTuple):
    """A ship at rest, and what the standards measure of her."""

    residual: Residual
    floodable: Floodable
    clause: str

    def verdict(self, id_: str, value: float | None, limit: float | None, **more: Any) -> Criterion:
        words, unit = _WORDS[id_]
        return Criterion(id=id_, clause=self.clause, description=words, unit=unit, value=value, limit=limit, **more)

    def heel(self, with_deck_under: float, with_deck_dry: float) -> Criterion:
        is_dry = self.residual.waterplane.heights(self.floodable.vessel.deck_edge_points).min() >= 0
        limit = with_deck_dry if is_dry else with_deck_under
        return self.verdict("heel", abs(self.residual.heel), limit, sense="at_most")

    def openings(self) -> list[Criterion]:
        return self._lowest("openings", _LETTING_WATER_IN)

    def equipment(self) -> list[Criterion]:
        return self._lowest("equipment", ("immersion_limit",))

    def curve(self, *, advisory: bool = False) -> list[Criterion]:
        gz, area = self.residual.within_20
        figures = ("range", self.residual.range, LEAST_RANGE), ("max_gz", gz, LEAST_GZ), ("area", area, LEAST_AREA)
        return [self.verdict(*its, advisory=advisory) for its in figures]

    def deck_is_under_elsewhere(self) -> bool:
        edge = self.floodable.vessel.deck_edge
        if self.residual.waterplane.heights(edge).min() >= 0:
            return False
        pieces = math.ceil(np.linalg.norm(edge[:, 1] - edge[:, 0], axis=1).max() / _DECK_STEP)
        points = np.linspace(edge[:, 0], edge[:, 1], pieces + 1).reshape(-1, 3)
        under = points[self.residual.waterplane.heights(points) < 0]
        # A low or inboard room does not own the deck edge beside it.
        for room in bits(self.residual.flooding.wet):
            low, high = self.floodable.rooms[room].solid.bounds
            under = under[((under < low - _DECK_STEP) | (under > high + _DECK_STEP)).any(axis=1)]
        return bool(len(under))

    def _lowest(self, id_: str, kinds: tuple[str, ...]) -> list[Criterion]:
        height, number = min(map(self.residual.lowest, kinds), key=lambda lowest: lowest[0])
        if number is None:
            return []
        name = Detail(tr("opening"), self.floodable.openings[number].name)
        return [self.verdict(id_, height, 0.0, details=Details({"opening": name}))]


class Survivability(NamedTuple):
    """What one standard asks of a flooded ship.

    Where part-filled stages are left to the Administration, they do not `stages_decide`. `enough` is as much of
    their curves as is wanted. `provisional` names what no rule text at hand confirmed.
    """

    clause: str
    rule: Callable[[_Flooded], list[Criterion]]
    permeability: Callable[[Room], float] = marpol_permeability
    stages_decide: bool = True
    enough: Enough = _AMPLE
    provisional: tuple[str, ...] = ()
    verdict_alone: bool = False

    def share_of(self, room: Room, *, holds_liquid: bool) -> float:
        """Its permeability. A room for a liquid is a tank, whatever use it is given."""
        return EMPTY_TANK if holds_liquid or room.contents else self.permeability(room)

    def for_the_verdict_alone(self) -> "Survivability":
        """Every curve is left once it has passed, and a ship that has failed is followed no further."""
        return self._replace(enough=_PASSING, verdict_alone=True)

    def criteria(self, residual: Residual, floodable: Floodable) -> list[Criterion]:
        """In one stage, to one side."""
        ship = _Flooded(residual, floodable, self.clause)
        if residual.status is Status.OK:
            return self.rule(ship)
        is_unsolved = residual.status is Status.NOT_CONVERGED
        note = tr("It could not be solved.") if is_unsolved else capitalised(FATES[residual.status]) + "."
        return [ship.verdict("afloat", None, None, note=note)]


DETERMINISTIC = {
    "marpol": Survivability("MARPOL I/28.3", marpol),
    "icll": Survivability(
        "ICLL 27(13)", icll, icll_permeability, stages_decide=False, enough=_AMPLE._replace(upright_gm=True)
    ),
    "osv": Survivability(
        "MSC.235(82) 3.3",
        supply_vessel,
        stages_decide=False,
        provisional=(tr("that the supply-vessel guidelines ask for no area under GZ"),),
    ),
    "ibc": Survivability("IBC 2.9", chemical_tanker),
    "igc": Survivability("IGC 2.7", gas_carrier),
}
