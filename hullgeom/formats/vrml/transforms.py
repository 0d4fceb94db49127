"""The nodes that move what follows them, or what they hold, as 4 × 4 matrices for column vectors."""

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.formats.vrml.nodes import Node
from hullgeom.messages import tr

_GROUP = "children bboxCenter bboxSize"  # Not translated: VRML's names.
_FIELDS = {  # Not translated: VRML's names.
    "Transform": f"translation rotation scale scaleFactor scaleOrientation center {_GROUP}",
    "Translation": "translation",
    "Rotation": "rotation",
    "Scale": "scaleFactor",
    "MatrixTransform": "matrix",
}
TRANSFORMS = frozenset(_FIELDS)


def matrix_of(node: Node) -> Floats:
    """Scale along the turned axes, rotate, both about the centre, and then translate."""
    node.check_fields(_FIELDS[node.kind])
    if node.kind == "MatrixTransform":
        matrix = node.vector("matrix", np.eye(4).ravel().tolist()).reshape(4, 4).T  # Written for row vectors.
        if matrix[3, :3].any() or not matrix[3, 3]:
            raise node.error(tr("has a perspective in it; its translation belongs in the last row"))
        return np.asarray(matrix / matrix[3, 3])
    scale = node.vector("scale" if "scale" in node.fields else "scaleFactor", (1, 1, 1))
    axes, centre = _rotation(node, "scaleOrientation"), node.vector("center", (0, 0, 0))
    matrix = np.eye(4)
    matrix[:3, :3] = _rotation(node, "rotation") @ (axes * scale) @ axes.T
    matrix[:3, 3] = node.vector("translation", (0, 0, 0)) + centre - matrix[:3, :3] @ centre
    return matrix


def _rotation(node: Node, name: str) -> Floats:
    """Rodrigues' formula. Exporters write 0 0 0 0 for no rotation."""
    axis, (angle,) = np.split(node.vector(name, (0, 0, 1, 0)), [3])
    if not angle or not axis.any():
        return np.eye(3)
    across = np.cross(np.eye(3), axis / np.linalg.norm(axis))
    return np.asarray(np.eye(3) + np.sin(angle) * across + (1 - np.cos(angle)) * across @ across)
