"""STL, binary and text.

Read here and not by trimesh, which takes longer to import than a table of cross curves takes to
compute, and which accepts a text file that was cut short.
"""

import codecs
import re
from itertools import chain

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.text import READING_TEXT, as_ascii
from hullgeom.mesh import Mesh, area_vectors
from hullgeom.messages import tr
from hullgeom.steps import step

_HEADER = 84
_FACET = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("attributes", "<u2")])
_START = re.compile(rb"\s*solid", re.IGNORECASE)
_NAMES = re.compile(rb"solid(?:(?!facet\s+normal)[^\r\n])*")
_END = re.compile(rb"end\s*solid[^\r\n]*")
_END_OF_LOOP = re.compile(rb"end\s*loop", re.IGNORECASE)
_FACET_TEXT = re.compile(rb"vertex([^v]*)vertex([^v]*)vertex([^l]*)end\s*loop")
_VERTEX = re.compile(rb"vertex((?:(?!vertex|end)[^\r\n])*)")
_DECIMALS = bytes.maketrans(b",d", b".e")  # Decimal commas, and Fortran's exponents.
_CHUNK = 1 << 20


def read_stl(data: bytes) -> Geometry:
    """The triangles of an STL file, unwelded."""
    count = int.from_bytes(data[80:_HEADER], "little")
    spare = len(data) - _HEADER - count * _FACET.itemsize
    if 0 <= spare < _FACET.itemsize or (count and spare > 0 and not data[-spare:].strip(b"\0")):
        check_triangles(count)
        with np.errstate(invalid="ignore"):
            return Geometry(Mesh.from_triangles(np.frombuffer(data, _FACET, count, _HEADER)["corners"]))
    text = _narrow_text(data)
    if b"\0" not in text[:1024]:
        if not _START.match(text):
            raise InputError(tr("this is not an STL file: it is text that does not start with 'solid'"))
        return Geometry(Mesh.from_triangles(_text_corners(text)))
    held = max(len(data) - _HEADER, 0) // _FACET.itemsize
    cause = tr("the file is cut short, or is not STL") if spare < 0 else tr("this is not an STL file, or it is damaged")
    raise InputError(tr("{}: its header promises {:,} triangles and it has room for {:,}", cause, count, held))


def write_stl(mesh: Mesh) -> bytes:
    """Binary STL, which rounds to single precision."""
    facets = np.zeros(len(mesh.faces), dtype=_FACET)
    corners = mesh.triangles
    normals = area_vectors(corners)
    facets["normal"] = normals / np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-300)
    facets["corners"] = corners
    return b"Carena; metres".ljust(80) + len(facets).to_bytes(4, "little") + facets.tobytes()


def _narrow_text(data: bytes) -> bytes:
    """Only names can hold other letters, so any code page will do as it is. UTF-16 will not."""
    return as_ascii(data) if b"\0" in data[:_HEADER] else data.removeprefix(codecs.BOM_UTF8)


def _text_corners(text: bytes) -> Floats:
    """Chunks end between facets, and are small enough to stay in the processor's cache."""
    rest, ends = _END.subn(b"", text[-_CHUNK:].lower().rpartition(b"endloop")[2])
    if not ends or (b"solid" in rest and b"endloop" in text[-_CHUNK:].lower()):
        raise InputError(tr("the file is cut short: it does not end with 'endsolid'"))
    parts, start, count = [], 0, 0
    with step(READING_TEXT, len(text)) as reached:
        while start < len(text):
            reached(start)
            boundary = _END_OF_LOOP.search(text, start + _CHUNK)
            stop = boundary.end() if boundary else len(text)
            chunk = text[start:stop].lower()
            if b"solid" in chunk:
                chunk = _NAMES.sub(b" ", chunk)
            try:
                parts.append(_chunk_corners(chunk))
            except ValueError:
                before, cause = _first_fault(chunk)
                before = text[:start] + before
                line = 1 + (before.count(b"\n") or before.count(b"\r"))
                raise InputError(tr("line {}: {}", line, cause)) from None
            start, count = stop, count + len(parts[-1]) // 3
            check_triangles(count)
    return np.concatenate(parts)


def _chunk_corners(chunk: bytes) -> Floats:
    """Raises ValueError unless every facet is sound."""
    facets = _FACET_TEXT.findall(chunk)
    if not 3 * len(facets) == chunk.count(b"vertex") == 3 * chunk.count(b"outer"):
        raise ValueError
    if not facets:
        return np.empty((0, 3))
    # A vertex is written about six times, and finding its text again is cheaper than converting it again.
    corners = list(map(bytes.strip, chain.from_iterable(facets)))
    numbers = {corner: number for number, corner in enumerate(dict.fromkeys(corners))}
    words = b" | ".join(numbers).translate(_DECIMALS).split()
    del words[3::4]  # Any bar that is left is no number, and shows a vertex with too few or too many.
    points = np.array(words, dtype=np.float64).reshape(len(numbers), 3)
    return points[np.fromiter(map(numbers.__getitem__, corners), np.int64, len(corners))]


def _first_fault(chunk: bytes) -> tuple[bytes, str]:
    """The text before the first bad facet of a chunk that has one, and what is wrong."""
    start = 0
    for stop in [*(end.end() for end in _END_OF_LOOP.finditer(chunk)), len(chunk)]:
        try:
            _chunk_corners(chunk[start:stop])
        except ValueError:
            break
        start = stop
    for vertex in _VERTEX.finditer(chunk, start, stop):
        for word in vertex[1].split()[:3]:
            try:
                float(word.translate(_DECIMALS))
            except ValueError:
                shown = word[:30].decode(errors="replace")
                return chunk[: vertex.start()], tr("a vertex holds something other than a number: {!r}", shown)
    facet = max(chunk.find(b"outer", start, stop), start)
    return chunk[:facet], tr("a facet does not have three vertices of three numbers")
