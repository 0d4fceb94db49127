"""The outer structure of a 3dm file. rhino3dm skips an object that it cannot read, and says nothing."""

import re
import struct
from collections.abc import Iterator

from hullgeom.errors import InputError
from hullgeom.messages import tr

_START = re.compile(rb"3D Geometry File Format ([ \d]{7}\d)")
_OBJECT_TABLE, _OBJECT, _OBJECT_KIND, _END_OF_FILE = 0x10000013, 0x20008070, 0x82000071, 0x00007FFF
# A chunk with this bit has a value in place of a length, and no body.
_SHORT = 0x80000000
# Surface, Brep, mesh, block instance, SubD and extrusion.
_SHAPE_KINDS = {0x8, 0x10, 0x20, 0x1000, 0x40000, 0x40000000}


def count_shapes(data: bytes) -> int:
    """How many objects with faces the file lists. One that is not a whole 3dm file is refused."""
    start = _START.match(data)
    if start is None:
        raise InputError(tr("it is not a Rhino 3dm file"))
    version = int(start[1].split()[-1])
    if version == 1:  # Rhino 1 has no tables.
        return 0
    head = struct.Struct("<IQ" if version >= 50 else "<II")

    def chunks(body: memoryview) -> Iterator[tuple[int, int, memoryview]]:
        while len(body) >= head.size:
            code, value = head.unpack_from(body)
            end = head.size + (0 if code & _SHORT else value)
            if end > len(body):
                return
            yield code, value, body[head.size : end]
            body = body[end:]

    count = 0
    for table, _, body in chunks(memoryview(data)[start.end() :]):
        if table == _END_OF_FILE:
            return count
        if table == _OBJECT_TABLE:
            fields = (field for code, _, record in chunks(body) if code == _OBJECT for field in chunks(record))
            count += sum(code == _OBJECT_KIND and kind in _SHAPE_KINDS for code, kind, _ in fields)
    raise InputError(tr("it is cut short or damaged: the mark that ends a 3dm file is missing"))
