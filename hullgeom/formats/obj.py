"""Wavefront OBJ.

Read here and not by trimesh, which folds concave polygons, and counts negative vertex numbers from the end of
the file instead of from the face.
"""

from array import array

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.polygons import triangulate
from hullgeom.formats.text import point_from, worded_lines
from hullgeom.messages import tr

_EXPECTED = {"v": tr("a vertex: x, y and z"), "f": tr("a face: three or more vertex numbers")}


def read_obj(data: bytes) -> Geometry:
    """The faces of every object and group."""
    coordinates, corners, sizes = array("d"), array("q"), array("q")
    for line, (keyword, *values) in worded_lines(data):
        keyword = keyword.lower()
        try:
            if keyword == "v":
                coordinates.extend(point_from(values))
            elif keyword == "f":
                corners.extend(_face(values, len(coordinates) // 3))
                sizes.append(len(values))
        except (ValueError, OverflowError):
            raise InputError(tr("line {}: expected {}", line, _EXPECTED[keyword])) from None
        if keyword == "surf":
            raise InputError(tr("line {}: NURBS surfaces in OBJ are not read; export a polygon mesh, or STEP", line))
        if not keyword.isidentifier():
            raise InputError(tr("line {}: {!r} is not an OBJ statement", line, keyword[:30]))
    return Geometry(triangulate(np.reshape(coordinates, (-1, 3)), corners, sizes))


def _face(references: list[str], vertices_so_far: int) -> list[int]:
    numbers = [int(reference.partition("/")[0]) for reference in references]
    if len(numbers) < 3 or 0 in numbers:
        raise ValueError
    return [number - 1 if number > 0 else vertices_so_far + number for number in numbers]
