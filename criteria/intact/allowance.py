"""What a limiting KG must allow for besides the height of G: a list, and the real shift of liquids."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hydro.floating.levers import Lever
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import Loading, Weight
from hydro.vessels.tabulated_afloat import TabulatedAfloat

_HEELS = np.arange(-90.0, 90.1, 2.5)
_NOTICED = 1e-4  # Metres of lever.
_OWN_LIST = 1.0  # Degrees. A condition that lists more has a limit of its own.


class Allowance(NamedTuple):
    """What a corrected KG does not tell, in t·m.

    `to_port` has the greatest listing moment to each side that there is one to.
    `liquids` is by how much they heel it more than a rise of G would.
    """

    to_port: tuple[float, ...]
    liquids: tuple[Lever, ...]


def allowance(conditions: Iterable[Afloat | TabulatedAfloat]) -> Allowance:
    """The worst of them."""
    lists, excess = [0.0], np.zeros_like(_HEELS)
    for afloat in conditions:
        loading, upright = afloat.loading, _upright_lever(afloat)
        lists.append(loading.displacement * upright * (abs(upright) > _NOTICED))
        if isinstance(afloat, Afloat) and (loading.shifts or loading.moments):
            excess = np.maximum(excess, _beyond_a_rise_of_g(afloat))
    moments = np.sign(_HEELS) * excess
    worst = tuple(filter(None, (min(lists), max(lists)))) or (0.0,)
    return Allowance(worst, (lambda heels: np.interp(heels, _HEELS, moments),) * bool(excess.any()))


def own_list(afloat: Afloat | TabulatedAfloat) -> int:
    """1 to port and -1 to starboard, if it is too much for a limit that others share. Else 0."""
    upright = _upright_lever(afloat)
    return int(np.sign(upright)) * (abs(upright) > max(afloat.gm or 0.0, 0.15) * np.radians(_OWN_LIST))


def _upright_lever(afloat: Afloat | TabulatedAfloat) -> float:
    curve = afloat.first_curve if isinstance(afloat, Afloat) else afloat.curve
    return float(np.nan_to_num(curve.levers(np.zeros(1))[0][0]))


def _beyond_a_rise_of_g(afloat: Afloat) -> Floats:
    loading = afloat.loading
    raised = Weight(tr("Ship"), loading.displacement, (*loading.cog[:2], loading.corrected_kg))
    rigid = Loading(weights=(raised,), deck_loads=loading.deck_loads, density=loading.density)
    vessel = replace(afloat.vessel, superstructures=())  # The two curves would step at slightly different heels.
    lost = np.subtract(*(Afloat(vessel, each).curve.levers(_HEELS)[0] for each in (rigid, loading)))
    lost = np.nan_to_num(np.sign(_HEELS) * lost)
    return loading.displacement * np.where(lost > _NOTICED, lost, 0.0)
