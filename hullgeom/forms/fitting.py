"""Choosing the fullness of each end to meet a block coefficient and a centre of buoyancy."""

from collections.abc import Callable

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.forms.particulars import Particulars
from hullgeom.mesh import area_vectors
from hullgeom.messages import tr

# At the end of its range, one end's fullness is the other's to the power of this squared.
GREATEST_IMBALANCE = 4.0
# Well below the steps that the volume takes when a cell of the mesh changes its diagonal.
FULLNESS_TOLERANCE = 1e-7


def fitted_fullness(
    ship: Particulars, shell: Callable[[float, float], Floats], block_coefficient: float, lcb: float | None
) -> tuple[float, float]:
    """The fullness aft and forward at which the port side `shell(aft, fore)` meets the targets."""
    from scipy.optimize import brentq

    def block_at(aft: float, fore: float) -> float:
        return _buoyancy(shell(aft, fore), ship.draft)[0] / (ship.length * ship.breadth * ship.draft)

    def ends_at(imbalance: float) -> tuple[float, float]:
        # Powers leave 0 and 1 in place, so every imbalance spans the same block coefficients.
        power = GREATEST_IMBALANCE**imbalance

        def excess(level: float) -> float:
            return block_at(level**power, level ** (1 / power)) - block_coefficient

        level = brentq(excess, 0, 1, xtol=FULLNESS_TOLERANCE**2, rtol=FULLNESS_TOLERANCE, maxiter=200)
        return level**power, level ** (1 / power)

    def lcb_at(imbalance: float) -> float:
        return _buoyancy(shell(*ends_at(imbalance)), ship.draft)[1]

    finest, fullest = block_at(0, 0), block_at(1, 1)
    if not finest <= block_coefficient <= fullest:
        reach = tr("this form gives {:.3f} to {:.3f}; change parallel_body, bilge_radius or deadrise", finest, fullest)
        raise InputError(tr("block_coefficient {:g} is out of reach: {}", block_coefficient, reach))
    if lcb is None:
        return ends_at(0)
    aftmost, foremost = lcb_at(-1), lcb_at(1)
    if not aftmost <= lcb <= foremost:
        reach = tr("the form gives {:.5g} to {:.5g} from the aft perpendicular", aftmost, foremost)
        raise InputError(tr("lcb {:g} is out of reach: at this block coefficient {}", lcb, reach))
    return ends_at(brentq(lambda imbalance: lcb_at(imbalance) - lcb, -1, 1, xtol=1e-5))


def _buoyancy(port_side: Floats, draft: float) -> tuple[float, float]:
    """The whole ship's volume and LCB, as integrals of the half breadth over the wetted profile."""
    wet = _below(port_side, draft)
    profile_areas = area_vectors(wet)[:, 1]
    x, y = wet[..., 0], wet[..., 1]
    half_volume = profile_areas @ y.mean(axis=1)
    half_moment = profile_areas @ (x.sum(axis=1) * y.sum(axis=1) + (x * y).sum(axis=1)) / 12
    return float(2 * half_volume), float(half_moment / half_volume)


def _below(triangles: Floats, height: float) -> Floats:
    """Triangles that add up to the part below `height`; a dry tip is taken off by a reversed triangle."""
    wet = triangles[..., 2] < height
    wet_corners = wet.sum(axis=1)
    parts = [triangles[wet_corners >= 2]]
    for count, is_tip, turn in ((1, wet, 1), (2, ~wet, -1)):
        cut = wet_corners == count
        tip_first = (is_tip[cut].argmax(axis=1)[:, None] + np.arange(3)) % 3
        corners = np.take_along_axis(triangles[cut], tip_first[..., None], axis=1)
        tip, edges = corners[:, :1], corners[:, 1:] - corners[:, :1]
        crossings = tip + edges * (height - tip[..., 2:]) / edges[..., 2:]
        parts.append(np.concatenate([tip, crossings[:, ::turn]], axis=1))
    return np.concatenate(parts)
