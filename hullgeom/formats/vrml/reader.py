"""A walk through the scene. In VRML 1 a node acts on those that follow it; in VRML 2, on those that it holds."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.text import decode
from hullgeom.formats.vrml import shapes
from hullgeom.formats.vrml.nodes import CHILDREN, Node
from hullgeom.formats.vrml.syntax import Parser
from hullgeom.formats.vrml.transforms import TRANSFORMS, matrix_of
from hullgeom.messages import tr

_HEADER = re.compile(r"\s*#\s*VRML\s*(?:V?(1)\.\d|V?2\.0|97)", re.IGNORECASE)
_AXES = tr("VRML has y up by convention and was not rotated; if the hull lies on its side, --up +y turns it")
_ALL_CHILDREN = -3
_NO_GEOMETRY = re.compile(
    r"\w*(?:Light|Camera|Sensor|Interpolator|Binding|Info)|Texture\w*|Material|Normal|BaseColor|FontStyle|Background"
    r"|Fog|Viewpoint|Sound|AudioClip|Script|Appearance|Color|DrawStyle|LightModel|Complexity|Label|Environment|Font"
)
_NO_VOLUME = (
    "IndexedLineSet",
    "LineSet",
    "PointSet",
    "Text",
    "AsciiText",
    "Billboard",
)  # Not translated: VRML's names.
_GROUP, _SWITCH = "Group", "Switch"  # Not translated: VRML's names.
# Not translated: VRML's names.
_GROUP_FIELDS = f"{CHILDREN} bboxCenter bboxSize choice whichChoice whichChild level range center screenArea"
_SEPARATORS = ("Separator", "WWWAnchor", "Anchor", "Collision")  # Not translated: VRML's names.


class _State(NamedTuple):
    matrix: Floats
    coordinates: Node | None = None
    clockwise: bool = False


def read_vrml(data: bytes) -> Geometry:
    """Every face set and box that the scene shows, in its place."""
    text = decode(data).replace("\N{NO-BREAK SPACE}", " ")
    if not (header := _HEADER.match(text)):
        cause = tr("it does not begin with '#VRML V1.0' or '#VRML V2.0'; X3D and Inventor are not read")
        raise InputError(tr("line {}: {}", 1, cause))
    parser = Parser(text)
    scene = parser.scene()
    walk = _Walk(parser.prototypes, first_version=bool(header[1]))
    with np.errstate(all="ignore"):  # A mesh refuses coordinates that overflowed.
        walk.visit(scene, _State(np.eye(4)))
        mesh = shapes.joined(walk.instances)
    left_out = (tr("left out {}: {:,}", what, count) for what, count in walk.left_out.items() if count)
    return Geometry(mesh, notes=(_AXES, *left_out))


class _Walk:
    def __init__(self, prototypes: dict[str, str], *, first_version: bool) -> None:
        self.instances: list[tuple[shapes.Polygons, Floats]] = []
        self.left_out: Counter[str] = Counter()
        self._prototypes, self._first_version = prototypes, first_version
        self._triangles = 0
        # A node is worked out once, however often it is used.
        self._matrix, self._points = cache(matrix_of), cache(shapes.points_of)
        self._polygons = cache(self._polygons_of)

    def visit(self, node: Node, state: _State) -> _State:
        """Gather a node's shapes, and give the state that it leaves for the next."""
        match node.kind:  # Not translated: the names of nodes and fields.
            case kind if kind in self._prototypes:
                if not _NO_GEOMETRY.fullmatch(self._prototypes[kind]):
                    raise node.error(tr("is a PROTO, which is not read; export the scene with its prototypes expanded"))
            case kind if kind in TRANSFORMS:
                moved = state._replace(matrix=state.matrix @ self._matrix(node))
                self._visit_all(node.nodes(), moved)
                return moved if self._first_version else state
            case kind if kind in _SEPARATORS:
                self._visit_all(node.nodes(), state)
            case "TransformSeparator":
                return self._visit_all(node.nodes(), state)._replace(matrix=state.matrix)
            case "Group" | "Switch" | "LOD" | "LevelOfDetail":
                return self._visit_all(self._shown(node), state)
            case "Shape":
                node.check_fields("appearance geometry")
                self._visit_all(node.nodes("geometry"), state)
            case "Coordinate3":
                return state._replace(coordinates=node)
            case "ShapeHints":
                ordering = node.word("vertexOrdering")
                return state._replace(clockwise=ordering == "CLOCKWISE") if ordering else state
            case "IndexedFaceSet" | "Box" | "Cube":
                self._add(node, state)
            case kind if kind in _NO_VOLUME:
                self.left_out[tr("sets of lines, points or lettering")] += 1
            case "Inline" | "WWWInline":
                raise node.error(tr("brings in another file, which is not read; export the scene as one file"))
            case kind if not _NO_GEOMETRY.fullmatch(kind):
                advice = tr("export it as a polygon mesh (IndexedFaceSet), or NURBS as STEP or IGES")
                raise node.error(tr("is not read; {}", advice))
        return state

    def _visit_all(self, nodes: list[Node], state: _State) -> _State:
        for node in nodes:
            state = self.visit(node, state)
        return state

    def _shown(self, node: Node) -> list[Node]:
        """All of a group, the choice of a switch, or the finest level of detail."""
        node.check_fields(_GROUP_FIELDS)
        nodes = [*node.nodes(), *node.nodes("choice"), *node.nodes("level")]
        if node.kind != _SWITCH:
            return nodes if node.kind == _GROUP else nodes[:1]
        (which,) = node.vector("whichChild" if self._first_version else "whichChoice", (-1,))
        if which == _ALL_CHILDREN and self._first_version:
            return nodes
        hidden = [other for index, other in enumerate(nodes) if index != which]
        self.left_out[tr("parts that a Switch hides")] += sum(not _NO_GEOMETRY.fullmatch(one.kind) for one in hidden)
        return [other for index, other in enumerate(nodes) if index == which]

    def _add(self, node: Node, state: _State) -> None:
        own = [*node.nodes("coord"), *node.nodes("vertexProperty")]
        polygons = self._polygons(node, own[0] if own else state.coordinates, state.clockwise)
        self._triangles += polygons.triangle_count
        check_triangles(self._triangles)
        self.instances.append((polygons, state.matrix))

    def _polygons_of(self, node: Node, coordinates: Node | None, clockwise: bool) -> shapes.Polygons:
        if node.kind != "IndexedFaceSet":
            return shapes.box(node)
        polygons = shapes.face_set(node, self._points(coordinates) if coordinates else np.empty((0, 3)))
        return polygons.turned() if clockwise or node.word("ccw") == "FALSE" else polygons
