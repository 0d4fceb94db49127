"""PLY, text and binary.

Read here and not by trimesh, which folds concave polygons, and cannot read a binary file that mixes triangles
with quads.
"""

import re
import struct
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.polygons import triangulate
from hullgeom.formats.text import as_ascii, worded_lines
from hullgeom.messages import tr

_END_OF_HEADER = re.compile(rb"[\r\n][ \t]*end_header[ \t]*(\r\n|\n|\r)")
_BYTE_ORDERS = {"ascii": "=", "binary_little_endian": "<", "binary_big_endian": ">"}
_TYPES = {"char": "b", "uchar": "B", "short": "h", "ushort": "H", "int": "i", "uint": "I", "float": "f", "double": "d"}
_TYPES |= {np.dtype(code).name: code for code in "bBhHiIqQfd"}

_LENGTH = " length"

_Columns = dict[str, NDArray[Any]]


class _Property(NamedTuple):
    name: str
    code: str
    length_code: str | None


class _Element(NamedTuple):
    name: str
    records: int
    properties: list[_Property]


def read_ply(data: bytes) -> Geometry:
    """The `face` element's polygons. The content must be just what the header promises."""
    if b"format binary" not in data[:4096]:
        data = as_ascii(data)
    if not data.lstrip().lower().startswith(b"ply"):
        raise InputError(tr("this is not a PLY file: it does not start with 'ply'"))
    if not (end := _END_OF_HEADER.search(data)):
        raise InputError(tr("the file is cut short: its header does not end"))
    is_text, elements = _header(data[: end.start()])
    check_triangles(sum(element.records for element in elements if element.name == "face"))
    body = _as_doubles(data[end.end() :]) if is_text else data[end.end() :]
    tables, offset = {}, 0
    for element in elements:
        tables[element.name], offset = _read_element(element, body, offset)
    if body[offset:] if is_text else body[offset:].strip(b"\0\r\n"):
        raise InputError(tr("the file is damaged: it holds more than its header promises"))
    vertices, faces = tables.get("vertex", {}), tables.get("face", {})
    name = "vertex_index" if "vertex_index" in faces else "vertex_indices"
    if not {"x", "y", "z"} <= vertices.keys() or name + _LENGTH not in faces or "x" + _LENGTH in vertices:
        raise InputError(tr("it has no faces with x, y and z at their corners; a point cloud bounds no volume"))
    with np.errstate(invalid="ignore"):
        corners = faces[name].astype(np.int64)
        if (corners != faces[name]).any() or len({len(vertices[axis]) for axis in "xyz"}) > 1:
            raise InputError(tr("the file is damaged: its numbers do not fit its header"))
        points = np.column_stack([vertices[axis].astype(np.float64) for axis in "xyz"])
    return Geometry(triangulate(points, corners, faces[name + _LENGTH]))


def _header(header: bytes) -> tuple[bool, list[_Element]]:
    """Whether the body is text, and its elements. Text is turned into doubles, whatever type is declared."""
    elements: list[_Element] = []
    order = None
    for line, words in worded_lines(header.replace(b"\\", b"/")):
        match words:
            case ["format", form, _] if form in _BYTE_ORDERS:
                order = _BYTE_ORDERS[form]
            case ["element", name, count] if order and re.fullmatch("[0-9]{1,18}", count):
                elements.append(_Element(name, int(count), []))
            case ["property", kind, name] if elements and kind in _TYPES:
                elements[-1].properties.append(_Property(name, _code(order, kind), None))
            case ["property", "list", length, kind, name] if elements and {length, kind} <= _TYPES.keys():
                elements[-1].properties.append(_Property(name, _code(order, kind), _code(order, length)))
            case ["format" | "element" | "property", *_]:
                raise InputError(tr("line {}: {!r} does not fit a PLY header here", line, " ".join(words)[:60]))
    return order == "=", [element for element in elements if element.records and element.properties]


def _code(order: str | None, kind: str) -> str:
    return "=d" if order == "=" else f"{order}{_TYPES[kind]}"


def _as_doubles(text: bytes) -> bytes:
    try:
        return np.array(text.replace(b",", b".").split(), dtype=np.float64).tobytes()
    except ValueError as error:
        raise InputError(tr("it holds something other than a number ({})", str(error)[-40:])) from None


def _read_element(element: _Element, body: bytes, offset: int) -> tuple[_Columns, int]:
    """Each property's values end to end, with "NAME length" for a list; and the offset of what follows."""
    if len({item.name for item in element.properties}) < len(element.properties):
        raise InputError(tr("its {!r} element has two properties of one name", element.name[:30]))
    first, stop = _read_one_by_one(element, 1, body, offset)
    end = offset + (stop - offset) * element.records
    # Most files have lists of one length, and then the first record's layout serves for all.
    if end <= len(body):
        layout = np.dtype([(name, values.dtype, values.shape) for name, values in first.items()])
        table = np.frombuffer(body, layout, element.records, offset)
        if all((table[name] == first[name]).all() for name in first if name.endswith(_LENGTH)):
            return {name: table[name].ravel() for name in first}, end
    return _read_one_by_one(element, element.records, body, offset)


def _read_one_by_one(element: _Element, records: int, body: bytes, offset: int) -> tuple[_Columns, int]:
    codes: dict[str, str] = {}
    for name, code, length_code in element.properties:
        codes |= {name + _LENGTH: length_code, name: code} if length_code else {name: code}
    columns = {name: bytearray() for name in codes}
    for _ in range(records):
        length = 1
        for name, code in codes.items():
            start, offset = offset, offset + length * struct.calcsize(code)
            if offset > len(body):
                promise = tr("its header promises {:,} of {!r}", element.records, element.name[:30])
                raise InputError(tr("the file is cut short, or damaged: {}", promise))
            columns[name] += body[start:offset]
            (count,) = struct.unpack_from(code, body, start) if name.endswith(_LENGTH) else (1,)
            if count < 0 or count % 1:
                raise InputError(tr("the file is damaged: its numbers do not fit its header"))
            length = int(count)
    return {name: np.frombuffer(column, codes[name]) for name, column in columns.items()}, offset
