"""A pose as glTF 2.0. VTK's own exporter needs OpenGL, and drops the names.

Not translated: programs find the parts and the materials by their names.
"""

import base64
import json
import struct
from typing import Any

from carena.show.view.caption import Caption
from carena.show.view.pose import Pose
from carena.show.view.styles import STYLES, Style
from carena.version import __version__

_FLOAT, _UNSIGNED, _VERTICES, _INDICES = 5126, 5125, 34962, 34963
_MODES = {2: 1, 3: 4}  # Lines and triangles, by their corners.
_Y_UP = [-(0.5**0.5), 0.0, 0.0, 0.5**0.5]


def as_gltf(pose: Pose, caption: Caption, *, binary: bool) -> bytes:
    """One file either way. Each group is a node, with a named node for each of its parts."""
    data, styles = bytearray(), list(pose.layers)
    views: list[dict[str, Any]] = []
    accessors: list[dict[str, Any]] = []

    def store(array: Any, target: int, **about: Any) -> int:
        views.append({"buffer": 0, "byteOffset": len(data), "byteLength": array.nbytes, "target": target})
        accessors.append({"bufferView": len(views) - 1, "count": len(array), **about})
        data.extend(array.tobytes())
        return len(accessors) - 1

    middle = pose.ship_points.mean(axis=0).round()  # Single precision would ruin a hull far from the origin.
    meshes, nodes = [], []
    for number, part in enumerate(pose.parts):
        points = (part.points - middle).astype("<f4")
        ends = {"min": points.min(axis=0).tolist(), "max": points.max(axis=0).tolist()}
        primitive = {
            "attributes": {"POSITION": store(points, _VERTICES, componentType=_FLOAT, type="VEC3", **ends)},
            "indices": store(part.cells.astype("<u4").ravel(), _INDICES, componentType=_UNSIGNED, type="SCALAR"),
            "mode": _MODES[part.cells.shape[1]],
            "material": styles.index(part.style),
        }
        meshes.append({"name": part.name, "primitives": [primitive]})
        extras = {} if part.volume is None else {"extras": {"volume": part.volume}}
        nodes.append({"name": part.name, "mesh": number, **extras})
    for group in dict.fromkeys(part.group for part in pose.parts):
        children = [number for number, part in enumerate(pose.parts) if part.group == group]
        nodes.append({"name": group, "translation": middle.tolist(), "children": children})
    nodes.append({"name": caption.title[0], "rotation": _Y_UP, "children": list(range(len(meshes), len(nodes)))})
    embedded = {} if binary else {"uri": "data:application/octet-stream;base64," + base64.b64encode(data).decode()}
    document = {
        "asset": {"version": "2.0", "generator": f"Carena {__version__}"},
        "scene": 0,
        "scenes": [{"nodes": [len(nodes) - 1], "extras": {"caption": str(caption)}}],
        "nodes": nodes,
        "meshes": meshes,
        "materials": [_material(STYLES[style]) for style in styles],
        "accessors": accessors,
        "bufferViews": views,
        "buffers": [{"byteLength": len(data), **embedded}],
    }
    text = json.dumps(document, allow_nan=False).encode()
    if not binary:
        return text
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text + struct.pack("<I4s", len(data), b"BIN\0") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def _material(style: Style) -> dict[str, Any]:
    linear = [(byte / 255) ** 2.2 for byte in bytes.fromhex(style.colour[1:])]
    return {
        "name": style.label,
        "pbrMetallicRoughness": {"baseColorFactor": [*linear, style.opacity], "metallicFactor": 0.0},
        "alphaMode": "BLEND" if style.opacity < 1 else "OPAQUE",
        "doubleSided": True,
    }
