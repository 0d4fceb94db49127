"""Which rooms lie against the shell, and how far the others are from it."""

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.probing import windings
from hullgeom.solid import Solid
from hydro.flooding.approach import Approach
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.reach import Faces

THINNEST_SKIN = 0.2  # Metres. A thinner space is a misfit of meshes, and no double skin.
_STEEP = 0.7  # A cosine: the side and the bottom meet where the shell slopes at about 45°.
_POINTS_AT_ONCE = 500


def on_shell(faces: Faces, hull: Solid, approach: Approach) -> Faces:
    """Those that have the sea just outside them, as the approach comes."""
    faces = faces.facing(approach)
    outside = faces.triangles.mean(axis=1) + approach.of_ship(np.array([0, THINNEST_SKIN, 0]))
    return faces.selected(windings(hull, outside) <= 0)


class Shell:
    """One side of a hull, or its bottom."""

    def __init__(self, hull: Solid, approach: Approach, furthest: float) -> None:
        faces = Faces.of([hull]).facing(approach)
        _, sideways, up = faces.normals.T
        is_bottom = -up > _STEEP * np.hypot(sideways, up)
        is_deck = up > _STEEP * np.hypot(sideways, up)
        self._triangles = faces.triangles[is_bottom if approach.axis == 2 else ~is_bottom & ~is_deck]
        self._lows, self._highs = self._triangles.min(axis=1) - furthest, self._triangles.max(axis=1) + furthest

    def distances(self, points: Floats) -> Floats:
        """To the nearest of its plating. Beyond the `furthest` that was asked for, they may be given as infinite."""
        from trimesh.triangles import closest_point  # It takes half a second to load.

        places, numbers = np.unique(points.round(6), axis=0, return_inverse=True)  # In order of x.
        found = np.full(len(places), np.inf)
        for start in range(0, len(places), _POINTS_AT_ONCE):
            some = places[start : start + _POINTS_AT_ONCE, None]
            near = np.flatnonzero((self._lows[:, 0] <= some[-1, 0, 0]) & (self._highs[:, 0] >= some[0, 0, 0]))
            point, face = np.nonzero(((some >= self._lows[near]) & (some <= self._highs[near])).all(axis=2))
            if len(point):
                gaps = closest_point(self._triangles[near[face]], some[point, 0]) - some[point, 0]
                np.minimum.at(found, start + point, np.linalg.norm(gaps, axis=1))
        # Cells stop just short of their ends, so the corners of a room on the shell may be that far from it.
        return np.where(found < 2 * SAME_PLACE, 0.0, found)[numbers]
