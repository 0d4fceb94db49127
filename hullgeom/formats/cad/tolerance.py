"""How closely triangles follow a curved face."""

import numpy as np

from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# The greatest gap between a triangle and its face, as a share of the hull's size.
SHARE_OF_SIZE = 1 / 3000
# The mean gap is what costs volume: 4 times this share of a cylinder's, and 6 times of a sphere's.
MEAN_SHARE_OF_SIZE = 5e-5
# On a grid of Carena's own the mean gap is about half of the greatest.
GRID_SHARE_OF_SIZE = 2 * MEAN_SHARE_OF_SIZE
# So much of the area at each end of an axis does not count: masts, cranes and stray scraps.
_OUTLYING_AREA = 0.02


def hull_size(rough: Mesh) -> float:
    """The least of length, breadth and depth of the bulk of the surface, from however rough a mesh."""
    areas = rough.face_areas
    if not areas.sum() > 0:
        raise InputError(tr("its surfaces have no area"))
    corners = rough.triangles
    low = np.quantile(corners.min(axis=1), _OUTLYING_AREA, axis=0, weights=areas, method="inverted_cdf")
    high = np.quantile(corners.max(axis=1), 1 - _OUTLYING_AREA, axis=0, weights=areas, method="inverted_cdf")
    # A flat sheet has no least extent, and one that lies at an angle has too great a one; area bounds both.
    root_area = np.sqrt(areas.sum())
    return float(np.clip((high - low).min(), root_area / 50, root_area))


def rounded(tolerance: float) -> float:
    """Two figures, so that rounding errors in the size do not change the mesh."""
    return float(f"{tolerance:.2g}")
