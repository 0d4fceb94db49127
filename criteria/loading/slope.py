"""The righting curve's slope at rest, and why it is not GM where it is not."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from criteria.loading.free_surface import CARGO_AT_98, NOMINALLY_FULL, has_k_factor
from hullgeom.messages import sentences, tr
from hydro.floating.levers import LeverCurve, NoEquilibriumError
from hydro.vessels.afloat import Afloat
from hydro.vessels.tabulated_afloat import TabulatedAfloat

_ALIKE_METRES, _ALIKE_SHARE = 0.005, 0.01  # The two agree within the greater of these.
_NOTABLE = 0.25  # Share of that, from which a cause is named.
_BESIDE = 1e-4  # Degrees from rest: a step or a kink right there shows only to one side of it.

_STEPPED = tr("At that heel a superstructure is flooded.")
_KINKED = tr(
    "The upright waterline lies at a step in the hull or at an opening, so the least heel changes the waterplane."
)
_CARGO = tr(
    "GM takes the surface in a full cargo tank at 5° of heel (IS Code B 3.1.2), but the curve has its real shift."
)
_TRIM = tr(
    "GM takes each free surface at level trim, but the curve has the liquids as they lie at the ship's own trim."
)
_AXIS = tr("GM takes each free surface for heel to the side, but the curve is about another axis.")
_FORMULA = tr("GM takes the inertia of each free surface, but the curve has the k-factor formula, which gives more.")
_TABLES = tr("GM is from KM in the hydrostatics, but KN in the cross curves is too small to agree with it.")


class Slope(NamedTuple):
    """In metres a radian; None if the ship has no place of rest. `note` is empty if it agrees with GM."""

    value: float | None = None
    note: str = ""


def slope_of(afloat: Afloat | TabulatedAfloat) -> Slope:
    """Of a loading condition. It agrees with GM if it is within 5 mm or 1 %."""
    gm = afloat.gm
    if gm is None:
        return Slope()
    apart = float(afloat.curve.levers(np.zeros(1))[1][0]) - gm
    return slope_at_rest(afloat.curve, gm, _liquids(afloat, apart) if isinstance(afloat, Afloat) else {_TABLES: apart})


def slope_at_rest(curve: LeverCurve, gm: float | None, upright_causes: Mapping[str, float] | None = None) -> Slope:
    """Of any curve. `upright_causes` are sentences, each with the metres by which it parts the two when upright."""
    try:
        rest = curve.rest()
    except NoEquilibriumError:
        return Slope()
    upright, at_rest, *beside = curve.levers(np.array([0.0, rest, rest - _BESIDE, rest + _BESIDE]))[1].tolist()
    if gm is None:
        return Slope(at_rest)
    tolerance = max(_ALIKE_METRES, _ALIKE_SHARE * abs(gm))
    slope = min((each for each in beside if abs(each - at_rest) > _NOTABLE * tolerance), default=at_rest)
    if abs(slope - gm) <= tolerance:
        return Slope(slope)
    heeled = tr("GM is for the ship upright, but she comes to rest at {:.2f}° of heel.", abs(rest))
    if any(abs(step) <= abs(rest) and step * rest > 0 for step in curve.breaks):
        heeled = sentences(heeled, _STEPPED)
    causes = {heeled: slope - upright} if round(rest, 2) else {_KINKED: slope - upright}
    causes |= upright_causes or {}
    reasons = [cause for cause, metres in causes.items() if abs(metres) >= _NOTABLE * tolerance]
    figures = tr("The curve's slope at rest is {:z.3f} m a radian, where GM is {:z.3f} m.", slope, gm)
    return Slope(slope, sentences(figures, *reasons))


def _liquids(afloat: Afloat, apart: float) -> dict[str, float]:
    """What each way of taking the liquids accounts for. Nothing else parts the upright slope from GM."""
    loading, cargo = afloat.loading, 0.0
    for weight in loading.weights:
        if weight.remark == CARGO_AT_98 and weight.density:
            room = afloat.vessel.rooms[weight.name]
            less = weight.free_surface_moment - weight.density * room.holding(NOMINALLY_FULL * room.capacity).inertia
            # A method that has a formula takes the greater of that and the real shift.
            cargo += (less if loading.shifts else min(less, 0.0)) / loading.displacement
    if afloat.azimuth % 180:
        return {_AXIS: apart}
    return {_CARGO: cargo, _FORMULA if has_k_factor(loading) and apart < cargo else _TRIM: apart - cargo}
