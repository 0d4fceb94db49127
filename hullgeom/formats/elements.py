"""Finite-element and CFD meshes, through meshio."""

import io
import re
import tempfile
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import meshio
import pyvista

from hullgeom.errors import InputError, naming
from hullgeom.formats.decks import prepare_deck
from hullgeom.formats.files import extension_of, read_bytes
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.libraries import contained, unreadable
from hullgeom.formats.record import record_read
from hullgeom.formats.skin import skin
from hullgeom.formats.text import as_ascii
from hullgeom.formats.vtk import refusing_complaints
from hullgeom.messages import tr

# meshio reads these two kinds of cell, and then fails to find them in its own table.
meshio._mesh.topological_dimension.update(wedge15=3, pyramid13=3)

# The cells whose nodes meshio puts in VTK's order.
_CELLS = re.compile(r"triangle6?|quad[89]?|tetra(10)?|hexahedron(20|27)?|wedge(15)?|pyramid(13)?|poly.*|VTK_.*")
# How each reader that can take an open file wants it. The others open a path themselves.
_AS_BYTES = {"ansys", "gmsh", "mdpa"}
_AS_TEXT = {"abaqus", "avsucd", "medit", "netgen", "permas", "su2", "tecplot"}
_LOSSES = re.compile(r"not closed|skipping|unsupported|not supported|does not support", re.IGNORECASE)


def read_elements(data: bytes, path: Path) -> Geometry:
    """The surface of a mesh in the format that `path` names. TetGen and XDMF have other files beside it."""
    extension = extension_of(path)
    kind = meshio.extension_to_filetypes[extension][0]
    if extension == ".msh":
        kind = "ansys" if as_ascii(data[:1024]).lstrip().startswith(b"(") else "gmsh"
    # A reader that fails may leave its file open, and Windows then refuses to delete it.
    with contained(kind) as printed, tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # UGRID keeps its byte order in the extension before the last.
        copy = Path(folder, "mesh" + "".join(Path(path.name.lower().removesuffix(".gz")).suffixes[-2:]))
        copy.write_bytes(prepare_deck(kind, as_ascii(data)))
        if kind == "tetgen":
            _copy_other_half(path, copy)
        elif kind == "xdmf":
            _record_arrays(data, path)
        # meshio.read would print the error and exit.
        mesh = _read(kind, path if kind == "xdmf" and data == path.read_bytes() else copy)
        for warning in printed.getvalue().split("Warning:"):
            if _LOSSES.search(" ".join(warning.split())):
                raise unreadable(kind, warning)
        return skin_of_elements(mesh)


def skin_of_elements(mesh: Any) -> Geometry:
    """The surface of a meshio mesh."""
    blocks = [block for block in mesh.cells if block.dim >= 2 and len(block)]
    for block in blocks:
        if not _CELLS.fullmatch(block.type):
            raise InputError(tr("cells of type {} are not read; export first-order cells", block.type))
    with refusing_complaints():
        return skin(pyvista.from_meshio(meshio.Mesh(mesh.points, blocks)))


def _read(kind: str, path: Path) -> Any:
    reader = meshio.gmsh.main.read_buffer if kind == "gmsh" else meshio._helpers.reader_map[kind]
    if kind not in _AS_BYTES | _AS_TEXT or path.suffix == ".meshb":
        return reader(str(path))
    with _Finite(path) as raw, io.BufferedReader(raw) as binary:
        return reader(binary if kind in _AS_BYTES else io.TextIOWrapper(binary, "ascii", "replace"))


def _copy_other_half(path: Path, copy: Path) -> None:
    own, other = (".node", ".ele") if copy.suffix == ".node" else (".ele", ".node")
    start = path.name.lower().rindex(own)
    spelled = other.upper() if path.name[start : start + len(own)].isupper() else other
    name = path.name[:start] + spelled + path.name[start + len(own) :]
    with naming(tr("its other half, {}", name)):
        copy.with_suffix(other).write_bytes(prepare_deck("tetgen", as_ascii(read_bytes(path.with_name(name)))))


def _record_arrays(xdmf: bytes, path: Path) -> None:
    """The files that meshio will open: HDF5 beside the XDMF file, and raw arrays from the working folder."""
    for item in ElementTree.fromstring(xdmf).iter("DataItem"):
        name = (item.text or "").strip()
        match item.get("Format"):  # Not translated: XDMF's names.
            case "HDF":
                record_read(path.resolve().parent / name.partition(":")[0])
            case "Binary":
                record_read(Path(name))


class _Finite(io.FileIO):
    """A file that raises once it is plain that its reader waits at the end for a line that will not come."""

    _PATIENCE = 100
    _empty_reads = 0

    def readinto(self, buffer: Any) -> int:
        count = super().readinto(buffer) or 0
        self._empty_reads = 0 if count else self._empty_reads + 1
        if self._empty_reads > self._PATIENCE:
            raise InputError(tr("the file is cut short"))
        return count
