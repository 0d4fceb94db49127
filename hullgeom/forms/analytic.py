"""Hulls whose hydrostatics have closed forms."""

from itertools import product

import numpy as np

from hullgeom.errors import InputError
from hullgeom.forms.checks import require_count, require_positive
from hullgeom.forms.skin import both_sides, deck, grid_of, plating
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# With the customary length of 16 draughts, this makes the depth a tenth of the length.
WIGLEY_DEPTH_OVER_DRAFT = 1.6
# A lower side than this share of the draught would vanish in the float32 of an STL file.
LEAST_FREEBOARD = 1e-6


def box(length: float, breadth: float, depth: float) -> Mesh:
    """A rectangular barge of 12 triangles, from x = 0 to `length`."""
    require_positive(length=length, breadth=breadth, depth=depth)
    corners = list(product((0, length), (-breadth / 2, breadth / 2), (0, depth)))
    sides = np.array([[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]])
    return Mesh(corners, np.concatenate([sides[:, [0, 1, 2]], sides[:, [0, 2, 3]]]))


def wigley(
    length: float,
    breadth: float,
    draft: float,
    *,
    depth: float | None = None,
    stations: int = 61,
    waterlines: int = 21,
) -> Mesh:
    """The parabolic Wigley hull, y = B/2 (1 − (2x/L − 1)²) (1 − (1 − z/T)²), wall-sided up to a flat deck.

    `depth` is 1.6 draughts unless given. `stations` and `waterlines` are evenly spaced and count both ends:
    the perpendiculars, and the keel and the draught. The volume to the draught tends to 4/9 L B T from below.
    """
    require_positive(length=length, breadth=breadth, draft=draft)
    depth = WIGLEY_DEPTH_OVER_DRAFT * draft if depth is None else depth
    require_positive(depth=depth)
    if depth < draft:
        raise InputError(tr("depth must be at least the draft of {:g}, not {:g}", draft, depth))
    require_count("stations", stations, 3)
    require_count("waterlines", waterlines, 2)

    along = np.linspace(0, 1, stations)[:, None]
    up = np.linspace(0, 1, waterlines)
    if depth > draft * (1 + LEAST_FREEBOARD):
        up = np.append(up, 1.0)
    z = np.append(draft * up[:-1], depth)
    side = grid_of(length * along, 2 * breadth * along * (1 - along) * up * (2 - up), z)
    return both_sides(plating(side), plating(deck(side[:, -1])))
