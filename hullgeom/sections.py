"""Where a plane meets a solid's skin: the outline of the cut, and the skin on one side of it."""

from dataclasses import dataclass

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.mesh import Mesh
from hullgeom.plane import Plane


@dataclass(frozen=True, eq=False)
class Section:
    """`segments`, shape (n, 2, 3), run anticlockwise about the cut as seen from above the plane, in no order."""

    plane: Plane
    segments: Floats
    skin_area: float  # Below the plane.

    def span(self, axis: int) -> float:
        """The cut's extent along one of the plane's two axes."""
        return float(np.ptp(self.segments @ self.plane.axes[axis])) if len(self.segments) else 0.0

    def area_below(self, plane: Plane) -> float:
        """The area of the part of the cut that is below a second plane, which must cross the first."""
        heights = plane.heights(self.segments)
        kept = (heights < 0).any(axis=1)
        if not kept.any():
            return 0.0
        ends, heights = self.segments[kept], heights[kept]
        crossed = (heights >= 0).any(axis=1)
        share = np.divide(heights[:, 0], heights[:, 0] - heights[:, 1], out=np.zeros(len(ends)), where=crossed)
        crossing = ends[:, 0] + share[:, None] * (ends[:, 1] - ends[:, 0])
        ends = np.where((heights < 0)[..., None], ends, crossing[:, None])
        # Trapezia between each segment and the line where the planes meet.
        line = np.cross(plane.normal, self.plane.normal)
        widths = (ends[:, 1] - ends[:, 0]) @ line / (line @ line)
        return float(-widths @ np.minimum(heights, 0).mean(axis=1))


def section(mesh: Mesh, plane: Plane) -> Section:
    """Cut a mesh. As everywhere, a vertex in the plane is not below it."""
    heights = plane.heights(mesh.vertices)
    below = (heights < 0).view(np.int8)
    corners_below = below[mesh.faces[:, 0]] + below[mesh.faces[:, 1]] + below[mesh.faces[:, 2]]
    crossed = np.flatnonzero((corners_below == 1) | (corners_below == 2))
    faces = mesh.faces[crossed]
    segments, tip_shares = crossings(mesh.vertices[faces], heights[faces])
    tips = tip_shares * mesh.face_areas[crossed]
    return Section(plane, segments, float(mesh.face_areas[corners_below >= 2].sum() + tips.sum()))


def crossings(triangles: Floats, heights: Floats) -> tuple[Floats, Floats]:
    """Of triangles that have corners on both sides of a plane: the segment that it cuts from each, and the share of
    each one's area that is in its tip, which is negative if the tip is above."""
    below = heights < 0
    tip_below = below.sum(axis=1) == 1
    alone = (below == tip_below[:, None]).argmax(axis=1)
    turned = np.arange(len(alone))[:, None], (alone[:, None] + np.arange(3)) % 3
    corners, height = triangles[turned], heights[turned]
    shares = height[:, :1] / (height[:, :1] - height[:, 1:])
    ends = corners[:, :1] + shares[..., None] * (corners[:, 1:] - corners[:, :1])
    tips = shares.prod(axis=1)
    return np.where(tip_below[:, None, None], ends[:, ::-1], ends), np.where(tip_below, tips, -tips)
