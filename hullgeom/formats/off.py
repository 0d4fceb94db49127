"""Geomview's OFF, as text.

Read here and not by trimesh, which folds concave polygons and accepts a file that was cut short.
"""

import re
from array import array

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.polygons import triangulate
from hullgeom.formats.text import point_from, worded_lines
from hullgeom.messages import tr

# The letters announce texture, colour and normals after x, y and z. Some exporters run the counts on.
_KEYWORD = re.compile(r"\A(ST)?C?N?OFF", re.IGNORECASE)
_COUNTS = re.compile(r"\s*(\d{1,18}) (\d{1,18})( \d+)?")


def read_off(data: bytes) -> Geometry:
    """The faces, which must be as many as the header promises."""
    lines = worded_lines(data)
    line, words = next(lines, (1, []))
    header = _KEYWORD.sub("", " ".join(words))
    if not header:
        line, words = next(lines, (line, []))
        header = " ".join(words)
    if not (counts := _COUNTS.fullmatch(header)):
        raise InputError(tr("line {}: expected OFF, then the numbers of vertices, faces and edges", line))
    vertex_count, face_count = int(counts[1]), int(counts[2])
    check_triangles(face_count)
    coordinates, corners, sizes = array("d"), array("q"), array("q")
    for row, (line, words) in enumerate(lines):
        if row >= vertex_count + face_count:
            raise InputError(tr("line {}: there are more than the {:,} faces that the file promises", line, face_count))
        try:
            if row < vertex_count:
                coordinates.extend(point_from(words))
            else:
                corners.extend(face := _face(words))
                sizes.append(len(face))
        except (ValueError, OverflowError):
            vertex, polygon = tr("a vertex: x, y and z"), tr("a face: a count and that many vertex numbers")
            raise InputError(tr("line {}: expected {}", line, vertex if row < vertex_count else polygon)) from None
    if len(sizes) < face_count:
        raise InputError(tr("the file is cut short: it promises {:,} faces and holds {:,}", face_count, len(sizes)))
    return Geometry(triangulate(np.reshape(coordinates, (-1, 3)), corners, sizes))


def _face(words: list[str]) -> list[int]:
    """A colour may follow the corners."""
    size = int(words[0])
    if not 0 < size < len(words):
        raise ValueError
    return [int(word) for word in words[1 : size + 1]]
