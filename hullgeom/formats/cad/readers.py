"""The three readers: a quick look at the file, then the cache, then a child process."""

import importlib.util
import time

from hullgeom.errors import InputError
from hullgeom.formats.cad import cache, iges, rhino_chunks, step
from hullgeom.formats.cad.child import read_in_child
from hullgeom.formats.geometry import Geometry
from hullgeom.messages import tr


def read_step(data: bytes) -> Geometry:
    """The faces of a STEP file, with every instance of an assembly in its place."""
    return _read(step.checked(data), "step", "cascadio")


def read_iges(data: bytes) -> Geometry:
    """The surfaces of an IGES file."""
    return _read(iges.checked(data), "iges", "cascadio")


def read_3dm(data: bytes) -> Geometry:
    """The visible surfaces, solids and meshes of a Rhino file."""
    rhino_chunks.count_shapes(data)
    return _read(data, "rhino", "rhino3dm")


def _read(data: bytes, module: str, library: str) -> Geometry:
    if importlib.util.find_spec(library) is None:
        raise InputError(tr('reading it needs {}: run pip install ".[cad]" in Carena\'s folder', library))
    key = cache.key(data, library)
    geometry = cache.fetch(key)
    if geometry is None:
        start = time.monotonic()
        geometry = read_in_child(f"{__package__}.{module}", data)
        if time.monotonic() - start >= cache.SLOW_SECONDS:
            cache.keep(key, geometry)
    return geometry
