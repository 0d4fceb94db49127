"""Weights that the IS Code adds to a condition: ice, and water in deck cargo."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hullgeom.arrays import Point
from hullgeom.messages import tr
from hydro.hulls.decks import heights_at
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import DeckLoad, Loading, Weight
from hydro.vessels.windage import Windage

TIMBER_ABSORPTION = 0.10  # B 3.4.2.6, on arrival.
TIMBER_PERMEABILITY = 0.25  # B 3.5.3
LEAST_ICING = 0.5  # B 6.3.2.6
_STEEL = 7.85  # t/m³
_SETTLED = 1e-7  # Share of the displacement.
_MOST_ROUNDS = 50


def icing(deck_area: float, deck_centre: Point, windage: Windage, factor: float = 1.0) -> list[Weight]:
    """B 6.3.1: 30 kg/m² on exposed decks, and 7.5 kg/m² on each side above water.

    Rails and rigging add 5 % to the side area and 10 % to its moment, which is taken about the baseline: that
    puts the ice higher than a moment about the waterline would. `factor` is the scale that B 6.3.2 allows.
    """
    weights = [Weight(tr("Ice on decks"), factor * 0.030 * deck_area, deck_centre, remark="B 6.3.1.1")]
    if windage.area:
        x, z = windage.centre
        mass = factor * 0.0075 * 2 * 1.05 * windage.area
        weights.append(Weight(tr("Ice on sides and rigging"), mass, (x, 0.0, z * 1.10 / 1.05), remark="B 6.3.1.2, .3"))
    return weights


def absorbed_water(timber: Weight, share: float | None, *, arrival: bool) -> list[Weight]:
    """B 3.4.2.6: timber on deck is 10 % heavier on arrival, unless another `share` is given."""
    share = TIMBER_ABSORPTION * arrival if share is None else share
    water = Weight(tr("Water in {}", timber.name), share * timber.mass, timber.centre, remark=f"{share:.0%}, B 3.4.2.6")
    return [water] if share else []


def net_volume(pipes: DeckLoad, mass: float) -> float:
    """B 3.4.2.7.4: the space in and between steel pipes."""
    return pipes.solid.volume - mass / _STEEL


def trapped_water(pipes: DeckLoad, space: float, afloat: Afloat, length: float) -> Weight:
    """B 3.4.2.7.4: a share of their net volume, `space`, holds water, by the freeboard amidships."""
    vessel, plane = afloat.vessel, afloat.curve.upright.waterplane
    assert plane is not None
    freeboard = heights_at(vessel.deck_edge, plane, vessel.hull.midship).min()
    share = float(np.interp(freeboard / length, [0.015, 0.03], [0.30, 0.10]))
    remark = tr("{:.1%} of the net volume, B 3.4.2.7.4", share)
    mass = share * space * afloat.loading.density
    return Weight(tr("Water in {}", pipes.name), mass, pipes.solid.centre, remark=remark)


def settled(dry: Loading, allowances: Callable[[Loading], list[Weight] | None]) -> Loading:
    """Ice and trapped water depend on the waterline, which depends on them. There are None if the ship is lost."""
    loading = dry
    for _round in range(_MOST_ROUNDS):
        if (added := allowances(loading)) is None:
            return loading
        before, loading = loading, replace(dry, weights=(*dry.weights, *added))
        if abs(loading.displacement - before.displacement) <= _SETTLED * dry.displacement:
            break
    return max(before, loading, key=lambda each: each.displacement)
