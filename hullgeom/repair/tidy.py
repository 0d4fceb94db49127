"""Changes that move nothing: joining equal vertices, and dropping faces that add nothing."""

import numpy as np

from hullgeom.arrays import Bools, Ints
from hullgeom.kernel.grouping import first_equal
from hullgeom.mesh import Mesh
from hullgeom.messages import tr_count
from hullgeom.repair.account import Repair, outlines


def weld_equal(mesh: Mesh) -> Mesh:
    """Join vertices that are exactly equal. Every STL needs this, so it is no repair."""
    first = first_equal((mesh.vertices + 0.0).view(np.int64))  # Adding zero turns -0.0 into 0.0.
    kept = first == np.arange(len(first))
    return Mesh(mesh.vertices[kept], (np.cumsum(kept) - 1)[first][mesh.faces])


def collapsed(faces: Ints) -> Bools:
    """Faces with two corners at one vertex. A sliver with three vertices stays: it holds its neighbours together."""
    a, b, c = faces.T
    return (a == b) | (b == c) | (c == a)


def repeated(faces: Ints) -> Bools:
    """Faces whose corners, in any order, are those of an earlier face."""
    low, high = np.minimum(faces[:, 0], faces[:, 1]), np.maximum(faces[:, 0], faces[:, 1])
    low, high = np.minimum(low, faces[:, 2]), np.maximum(high, faces[:, 2])
    return first_equal(np.column_stack([low, high, faces[:, 0] + faces[:, 1] + faces[:, 2]])) != np.arange(len(faces))


def drop_idle_faces(mesh: Mesh) -> tuple[Mesh, list[Repair]]:
    """Drop collapsed faces, and all but the first of faces with the same corners."""
    degenerate = collapsed(mesh.faces)
    duplicate = repeated(mesh.faces) & ~degenerate
    messages = {
        "degenerate": tr_count("dropped {:,} degenerate face", "dropped {:,} degenerate faces", int(degenerate.sum())),
        "duplicate": tr_count("dropped {:,} duplicate face", "dropped {:,} duplicate faces", int(duplicate.sum())),
    }
    repairs = [
        Repair(
            kind,
            messages[kind],
            int(faces.sum()),
            area=-float(mesh.face_areas[faces].sum()),
            edges=outlines(mesh.vertices[mesh.faces[faces]]),
        )
        for kind, faces in (("degenerate", degenerate), ("duplicate", duplicate))
        if faces.any()
    ]
    return mesh.selected(~(degenerate | duplicate)), repairs
