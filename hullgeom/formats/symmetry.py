"""The symmetry flags of panel codes."""

from dataclasses import replace

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.mesh import Mesh
from hullgeom.messages import tr

# A half may cross its plane of symmetry by this share of its reach, through rounding or careless meshing.
_OVERREACH = 0.05


def with_mirror_image(half: Geometry, axis: int) -> Geometry:
    """Add the reflection in the plane where coordinate number `axis` is zero."""
    mesh, plane = half.mesh, f"{'xyz'[axis]} = 0"
    check_triangles(2 * len(mesh.faces))
    reached = mesh.vertices[mesh.faces, axis]
    low, high = reached.min(initial=0), reached.max(initial=0)
    if min(-low, high) > _OVERREACH * max(-low, high):
        asked = tr("its symmetry flag asks for a mirror image in {}", plane)
        cause = tr("{}, but the panels lie on both sides of that plane ({:g} to {:g})", asked, low, high)
        raise InputError(cause + tr("; set the flag to 0 if the file holds the whole body"))
    image = mesh.transformed(np.diag(np.where(np.arange(3) == axis, -1.0, 1.0)))
    note = tr("mirrored in {}, as its symmetry flag asks", plane)
    return replace(half, mesh=Mesh.joined([mesh, image]), notes=(*half.notes, note))
