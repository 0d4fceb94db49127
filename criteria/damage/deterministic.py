"""The survival criteria of MARPOL Annex I regulation 28 and of ICLL regulation 27."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from criteria.damage.stages import FATES
from criteria.verdicts import Criterion, Detail, Details
from hullgeom.messages import capitalised, tr
from hydro.compartments.room import Room
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import Residual
from hydro.flooding.spaces import Floodable, bits

_MARPOL_PERMEABILITIES = {"stores": 0.60, "machinery": 0.85}
_DECK_STEP = 0.05  # Metres: how finely the deck edge is followed.


def marpol_permeability(room: Room) -> float:
    """28.4.2, which allows no other figure."""
    return _MARPOL_PERMEABILITIES.get(room.use or "", 0.95)


def icll_permeability(room: Room) -> float:
    """27(7) and (9), which allow no other figure."""
    return 0.85 if room.use == "machinery" else 0.95


def marpol(residual: Residual, floodable: Floodable) -> list[Criterion]:
    """28.3."""
    return _survival(residual, floodable, "MARPOL I/28.3", (25.0, 30.0), lambda: True, needs_gm=False)


def icll(residual: Residual, floodable: Floodable) -> list[Criterion]:
    """27(13). The residual curve is asked for only where the deck is under water outside the flooded rooms."""

    def deck_is_under_elsewhere() -> bool:
        edge = floodable.vessel.deck_edge
        pieces = math.ceil(np.linalg.norm(edge[:, 1] - edge[:, 0], axis=1).max() / _DECK_STEP)
        points = np.linspace(edge[:, 0], edge[:, 1], pieces + 1).reshape(-1, 3)
        under = points[residual.waterplane.heights(points) < 0]
        # A low or inboard room does not own the deck edge beside it.
        for room in bits(residual.flooding.lost):
            low, high = floodable.rooms[room].solid.bounds
            under = under[((under < low - _DECK_STEP) | (under > high + _DECK_STEP)).any(axis=1)]
        return bool(len(under))

    return _survival(residual, floodable, "ICLL 27(13)", (15.0, 17.0), deck_is_under_elsewhere, needs_gm=True)


def _survival(
    residual: Residual,
    floodable: Floodable,
    clause: str,
    heels: tuple[float, float],
    needs_curve: Callable[[], bool],
    *,
    needs_gm: bool,
) -> list[Criterion]:
    def verdict(id: str, description: str, unit: str, value: float | None, limit: float | None) -> Criterion:
        return Criterion(id=id, clause=clause, description=description, unit=unit, value=value, limit=limit)

    if residual.status is not Status.OK:
        is_unsolved = residual.status is Status.NOT_CONVERGED
        note = tr("It could not be solved.") if is_unsolved else capitalised(FATES[residual.status]) + "."
        return [replace(verdict("afloat", tr("Afloat at rest"), "", None, None), note=note)]
    deck_is_dry = residual.waterplane.heights(floodable.vessel.deck_edge).min() >= 0
    verdicts = [
        replace(verdict("heel", tr("Heel at rest"), "°", abs(residual.heel), heels[bool(deck_is_dry)]), sense="at_most")
    ]
    height, number = min((residual.lowest(kind) for kind in ("unprotected", "weathertight")), key=lambda low: low[0])
    if number is not None:
        clear = verdict("openings", tr("Lowest opening above the water"), "m", height, 0.0)
        name = Detail(tr("opening"), floodable.openings[number].name)
        verdicts.append(replace(clear, details=Details({"opening": name})))
    if needs_gm:
        verdicts.append(verdict("gm", tr("GM upright"), "m", residual.upright_gm, 0.0))
    gz, area = residual.within_20
    curve = [
        verdict("range", tr("Range beyond rest"), "°", residual.range, 20.0),
        verdict("max_gz", tr("Greatest GZ within 20°"), "m", gz, 0.1),
        verdict("area", tr("Area within 20°"), "m·rad", area, 0.0175),
    ]
    advisory = not needs_curve()
    return verdicts + [replace(one, advisory=advisory) for one in curve]


DETERMINISTIC = {"marpol": (marpol, marpol_permeability), "icll": (icll, icll_permeability)}
