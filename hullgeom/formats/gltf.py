"""glTF and GLB, through trimesh, which is handed the bare geometry and nothing that it would misread."""

import base64
import io
import json
import struct
from pathlib import Path
from typing import Any
from urllib.parse import unquote

import trimesh

from hullgeom.errors import InputError, naming
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.files import read_bytes
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.libraries import contained
from hullgeom.formats.scenes import flatten
from hullgeom.formats.text import decode
from hullgeom.messages import tr

_AXES = tr("glTF has y up by convention and was not rotated; if the hull lies on its side, --up +y turns it")
_TRIANGLES, _STRIP = 4, 5  # Lower modes are points and lines.
_PLACEMENT = ("children", "mesh", "matrix", "translation", "rotation", "scale")

_Json = dict[str, Any]


def read_gltf(data: bytes, path: Path) -> Geometry:
    """The default scene, flattened. `path` says where side buffers lie."""
    with contained("glTF"):
        text, binary = _chunks(data) if data.startswith(b"glTF") else (data, b"")
        tree = json.loads(decode(text))
        if not str(tree["asset"]["version"]).startswith("2"):
            raise InputError(tr("only version 2 of glTF is read"))
        bare = _bare_geometry(tree)
        used = {view["buffer"] for view in bare["bufferViews"]}
        buffers = {
            str(number): _buffer(entry, binary, path.parent) if number in used else b""
            for number, entry in enumerate(tree.get("buffers", []))
        }
        bare["buffers"] = [{"uri": name} for name in buffers]
        source = io.BytesIO(json.dumps(bare).encode())
        mesh = flatten(trimesh.load_scene(source, file_type="gltf", resolver=buffers, process=False))
    return Geometry(mesh, notes=(_AXES,))


def _chunks(data: bytes) -> tuple[bytes, bytes]:
    """A GLB's JSON, and its binary buffer."""
    version, length, text_length = struct.unpack_from("<3I", data, 4)
    if version != 2:
        raise InputError(tr("only version 2 of glTF is read"))
    if len(data) < length:
        raise InputError(tr("the file is cut short: it promises {:,} bytes and holds {:,}", length, len(data)))
    return data[20 : 20 + text_length], data[28 + text_length : length]


def _buffer(entry: _Json, binary: bytes, folder: Path) -> bytes:
    uri = entry.get("uri")
    if uri is None:
        content = binary
    elif uri.startswith("data:"):
        content = base64.b64decode(uri.partition(",")[2], validate=True)
    else:
        # The name is judged before the file system sees it: on Windows, resolving //host/share asks that host.
        name = unquote(uri).replace("\\", "/")
        if ":" in name or name.startswith("/") or not (folder / name).resolve().is_relative_to(folder.resolve()):
            raise InputError(tr("its buffer {!r} lies outside its own folder, and is not fetched", uri[:80]))
        with naming(tr("its buffer {!r}", uri[:80])):
            content = read_bytes(folder / name)
    if len(content) < entry["byteLength"]:
        raise InputError(tr("a buffer is cut short: it holds {:,} of {:,} bytes", len(content), entry["byteLength"]))
    return content


def _bare_geometry(tree: _Json) -> _Json:
    """The document without materials, cameras, names or anything else that the scene's triangles do not need."""
    nodes = tree.get("nodes", [])
    children = {child for node in nodes for child in node.get("children", [])}
    roots = [number for number in range(len(nodes)) if number not in children]
    if tree.get("scenes"):
        roots = tree["scenes"][tree.get("scene", 0)].get("nodes", [])
    shown = [nodes[number] for number in _descendants(nodes, roots) if "mesh" in nodes[number]]
    bare: _Json = {
        "scenes": [{"nodes": roots}],
        "nodes": [{key: node[key] for key in _PLACEMENT if key in node} for node in nodes],
        "meshes": [{"primitives": []} for _ in tree.get("meshes", [])],
        "accessors": [],
        "bufferViews": [],
    }
    triangles = 0
    for node in shown:
        mesh = tree["meshes"][node["mesh"]]
        deformed = "skin" in node or any(node.get("weights", mesh.get("weights", ())))
        if deformed or "EXT_mesh_gpu_instancing" in node.get("extensions", {}):
            raise InputError(tr("skins, morphs and GPU instances are not read; apply them before exporting"))
        surfaces = [item for item in mesh["primitives"] if item.get("mode", _TRIANGLES) >= _TRIANGLES]
        triangles += sum(_triangle_count(tree, surface) for surface in surfaces)
        check_triangles(triangles)
        if not (kept := bare["meshes"][node["mesh"]]["primitives"]):
            kept += [_bare_surface(tree, surface, bare) for surface in surfaces]
    return bare


def _descendants(nodes: list[_Json], roots: list[int]) -> list[int]:
    found, seen = list(roots), set()
    for number in found:
        if number in seen or number < 0:
            raise InputError(tr("the file is damaged: its nodes do not form a tree"))
        seen.add(number)
        found += nodes[number].get("children", [])
    return found


def _triangle_count(tree: _Json, surface: _Json) -> int:
    corners = tree["accessors"][surface.get("indices", surface["attributes"]["POSITION"])]["count"]
    return max(corners // 3 if surface.get("mode", _TRIANGLES) == _TRIANGLES else corners - 2, 0)


def _bare_surface(tree: _Json, surface: _Json, bare: _Json) -> _Json:
    if surface.get("mode", _TRIANGLES) not in (_TRIANGLES, _STRIP):
        raise InputError(tr("triangle fans are not read; export plain triangles"))
    kept = {
        "mode": surface.get("mode", _TRIANGLES),
        "attributes": {"POSITION": _keep_accessor(tree, surface["attributes"]["POSITION"], bare)},
    }
    return kept | ({"indices": _keep_accessor(tree, surface["indices"], bare)} if "indices" in surface else {})


def _keep_accessor(tree: _Json, number: int, bare: _Json) -> int:
    """Copy an accessor and its view, and give its new number. trimesh would read a packed one as zeros."""
    accessor = tree["accessors"][number]
    view = tree["bufferViews"][accessor["bufferView"]] if "bufferView" in accessor else None
    packed = "sparse" in accessor or accessor.get("normalized")
    if view is None or packed or any("compression" in name for name in view.get("extensions", {})):
        raise InputError(tr("its mesh is compressed (Draco, meshopt, normalised or sparse); export it uncompressed"))
    bare["accessors"].append(accessor | {"bufferView": len(bare["bufferViews"])})
    bare["bufferViews"].append(view)
    return len(bare["accessors"]) - 1
