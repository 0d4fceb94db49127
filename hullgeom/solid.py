"""A closed mesh, and the exact integrals of its part below any plane."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats, Ints, Point, as_point, read_only
from hullgeom.errors import InputError
from hullgeom.kernel.clip import Frame, clip_solid
from hullgeom.kernel.grouping import connect
from hullgeom.kernel.tree import Trees, build_tree, new_queues
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.plane import Plane

# A volume or an area under this share of the solid's own scale is rounding, and has no centre.
_NOTHING = 1e-14
_NOWHERE = (math.nan, math.nan, math.nan)


@dataclass(frozen=True)
class Portion:
    """The part of a solid below a plane. A centre is NaN where there is nothing to have one.

    The inertias are the section's, about its own centre: `inertia_transverse` is about the plane's first
    axis (fore and aft, for a waterplane) and `inertia_longitudinal` about its second.
    """

    volume: float
    centre: Point
    area: float
    area_centre: Point
    inertia_transverse: float
    inertia_longitudinal: float
    inertia_product: float


class Solid(Mesh):
    """A mesh that is closed and faces outward. `make_solid` gets one from any mesh that allows it."""

    def __init__(self, vertices: ArrayLike, faces: ArrayLike) -> None:
        super().__init__(vertices, faces)
        if not _edges_cancel(self.faces, len(self.vertices)):
            raise InputError(tr("the mesh is not closed, or its faces do not all point the same way"))
        if self.volume < -_NOTHING * self.size**3:
            raise InputError(tr("the mesh is inside out"))

    @cached_property
    def origin(self) -> Floats:
        """The middle of the bounding box. Sums are taken about it, so distance from (0, 0, 0) costs no digits."""
        return read_only(self.bounds.mean(axis=0))

    @cached_property
    def tree(self) -> Trees:
        """The moment tree, about `origin`."""
        vertices = self.vertices - self.origin
        return build_tree(vertices, self.faces, np.abs(self.bounds - self.origin).max(axis=0))

    @property
    def volume(self) -> float:
        """The enclosed volume."""
        return float(self.tree.roots["volume"][0])

    @property
    def centre(self) -> Point:
        """The centroid of the enclosed volume."""
        return as_point(self.origin + self.tree.roots["moment"][0] / self.volume) if self.volume else _NOWHERE

    @property
    def shells(self) -> int:
        """The number of separate bodies."""
        links = np.concatenate([self.faces[:, :2], self.faces[:, 1:]])
        return len(np.unique(connect(len(self.vertices), links)[0][self.faces[:, 0]]))

    def below(self, plane: Plane) -> Portion:
        """Exact on the mesh. A face that lies in the plane is not below it."""
        frame = Frame(*plane.axes)
        level = -float(plane.heights(self.origin))
        cut = clip_solid(self.tree, 0, frame, level, new_queues(self.tree))
        axes = np.array(frame)
        volume, centre = 0.0, _NOWHERE
        if cut.volume > _NOTHING * math.prod(self.extents):
            volume = cut.volume
            centre = as_point(self.origin + np.dot((cut.volume_x, cut.volume_y, cut.volume_z), axes) / volume)
        if cut.area <= _NOTHING * self.size**2:
            return Portion(volume, centre, 0.0, _NOWHERE, 0.0, 0.0, 0.0)
        x, y = cut.area_x / cut.area, cut.area_y / cut.area
        return Portion(
            volume,
            centre,
            cut.area,
            as_point(self.origin + np.dot((x, y, level), axes)),
            inertia_transverse=cut.area_yy - y * cut.area_y,
            inertia_longitudinal=cut.area_xx - x * cut.area_x,
            inertia_product=cut.area_xy - x * cut.area_y,
        )

    def level_inertias(self, heights: Floats) -> Floats:
        """The `inertia_transverse` that `below` gives for the level plane at each height, in a fraction of its time."""
        frame, queues = Frame(*Plane((0, 0, 1), 0).axes), new_queues(self.tree)
        cuts = [clip_solid(self.tree, 0, frame, level, queues) for level in (heights - self.origin[2]).tolist()]
        least = _NOTHING * self.size**2
        return np.array([cut.area_yy - cut.area_y / cut.area * cut.area_y if cut.area > least else 0.0 for cut in cuts])


def _edges_cancel(faces: Ints, vertex_count: int) -> bool:
    """Whether each edge is run as often one way as the other, by a 64-bit checksum and no sorting."""
    tails, heads = np.random.default_rng(0).integers(2**64, size=(2, vertex_count), dtype=np.uint64)
    following = np.roll(faces, -1, axis=1)
    return bool((tails[faces] * heads[following]).sum() == (tails[following] * heads[faces]).sum())
