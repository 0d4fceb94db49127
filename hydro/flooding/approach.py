"""The ways in which damage comes at a hull, and the line that its depth is measured from."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Bools, Floats
from hullgeom.mesh import Mesh
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.flooding.arrangement import SAME_PLACE, Waterline

_STRAIGHT = 1e-6  # A change of slope that is no corner.


class Approach(NamedTuple):
    """From a side or from below. Its own axes are x, outward, and across: that is z for a side, and y for the bottom.

    `axis` is the ship's that runs outward, and `sign` which way. The datum has corners at `x`, and reaches to `out`.
    """

    axis: int
    sign: float
    x: Floats
    out: Floats

    @classmethod
    def from_side(cls, hull: Solid, draft: float, sign: float) -> Approach:
        """To port if `sign` is 1. Depths run from the waterline at `draft`; beyond its ends, from the centreline."""
        waterline = Waterline(hull, draft, sign)
        return cls(1, sign, *_corners(waterline.x, waterline.y))

    @classmethod
    def from_below(cls, hull: Solid, keel: float, highest: float) -> Approach:
        """Depths run from the bottom at the centreline, where that is between the heights `keel` and `highest`."""
        turned, middle = Mesh(hull.vertices[:, [0, 2, 1]], hull.faces), hull.bounds.mean(axis=0)
        if len(section(turned, Plane((0, 0, 1), middle[1])).segments):
            profile = Waterline(turned, middle[1], -1.0)
            if -profile.at(middle[:1])[0] < highest:
                return cls(2, -1.0, *_corners(profile.x, np.clip(profile.y, -highest, -keel)))
        return cls(2, -1.0, hull.bounds[:, 0], np.full(2, -keel))  # The centreline is between two hulls.

    def own(self, points: Floats) -> Floats:
        """From the ship's axes."""
        return points[..., [0, self.axis, 3 - self.axis]] * (1, self.sign, 1)

    def of_ship(self, points: Floats) -> Floats:
        """From its own axes."""
        return (points * (1, self.sign, 1))[..., [0, self.axis, 3 - self.axis]]

    def datum(self, x: Floats) -> Floats:
        """How far outward it is."""
        return np.interp(x, self.x, self.out)

    def depths(self, points: Floats) -> Floats:
        """Of points in its own axes. Outside the datum they are negative."""
        return self.datum(points[..., 0]) - points[..., 1]

    @property
    def hollows(self) -> Floats:
        """The x of the corners at which the datum may come nearer to a flat wall than it does on either hand."""
        slopes = np.diff(self.out) / np.diff(self.x)
        return self.x[np.diff(slopes, prepend=0.0, append=0.0) > _STRAIGHT]

    def may_reach(self, triangles: Floats, depth: float) -> Bools:
        """Of faces in its own axes: false only for those that are nowhere within a depth."""
        x = triangles[..., 0]
        first, last = np.searchsorted(self.x, (x.min(axis=1), x.max(axis=1)))
        out = np.concatenate([self.out[:1], self.out, self.out[-1:], self.out[-1:]])
        narrowest = np.minimum.reduceat(out, np.column_stack([first, last + 2]).ravel())[::2] if len(x) else out[:0]
        return np.asarray(narrowest - triangles[..., 1].max(axis=1) < depth - SAME_PLACE)


def _corners(x: Floats, out: Floats) -> tuple[Floats, Floats]:
    """Without those on a straight stretch, and with one of each pair that `Waterline` has where there is no step."""
    kept = (np.diff(x, prepend=-np.inf) > SAME_PLACE) | (np.abs(np.diff(out, prepend=np.inf)) > SAME_PLACE / 10)
    x, out = x[kept], out[kept]
    turns = np.abs(np.diff(np.diff(out) / np.diff(x), prepend=np.inf, append=np.inf)) > _STRAIGHT
    return x[turns], out[turns]
