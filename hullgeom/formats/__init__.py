"""Geometry files, and other libraries' meshes. Readers repair nothing."""

import importlib
from pathlib import Path
from typing import NamedTuple

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_coordinates, check_triangles
from hullgeom.formats.files import check_file, extension_of, read_bytes
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.objects import mesh_from_object
from hullgeom.messages import tr

__all__ = ["EXTENSIONS", "Geometry", "mesh_from_object", "read_geometry"]


class _Reader(NamedTuple):
    """Named and not imported, so that a library loads only when its format is read."""

    module: str
    function: str
    extensions: str
    takes_path: bool = False


_READERS = {
    extension: reader
    for reader in (
        _Reader("stl", "read_stl", ".stl"),
        _Reader("obj", "read_obj", ".obj"),
        _Reader("ply", "read_ply", ".ply"),
        _Reader("off", "read_off", ".off"),
        _Reader("threemf", "read_3mf", ".3mf"),
        _Reader("gltf", "read_gltf", ".gltf .glb", takes_path=True),
        _Reader("vrml.reader", "read_vrml", ".wrl .wrz .vrml"),
        _Reader("cad.readers", "read_step", ".step .stp"),
        _Reader("cad.readers", "read_iges", ".iges .igs"),
        _Reader("cad.readers", "read_3dm", ".3dm"),
        _Reader("gdf", "read_gdf", ".gdf"),
        _Reader("nemoh", "read_nemoh", ".mar .dat"),
        _Reader("ghs", "read_ghs", ".gf .gf1"),
        _Reader("vtk", "read_vtk", ".vtk .vtp .vtu .vts"),
        _Reader("nastran.reader", "read_nastran", ".bdf .nas .fem"),
        _Reader(
            "elements",
            "read_elements",
            ".msh .inp .mesh .meshb .vol .su2 .ugrid .tec .avs .f3grid .mdpa .post .dato .node .ele "
            ".xml .xdmf .xmf .med .cgns .h5m .hmf .e .exo .ex2",
            takes_path=True,
        ),
    )
    for extension in reader.extensions.split()
}
EXTENSIONS = tuple(_READERS)


def read_geometry(path: Path) -> Geometry:
    """The triangles in a file, as they are. An `InputError` gives the cause, and leaves the file's name out."""
    extension = extension_of(path)
    reader = _READERS.get(extension)
    if reader is None:
        check_file(path)
        cause = tr("{} files are not read", extension) if extension else tr("a file without an extension is not read")
        raise InputError(cause + tr("; these are, also with .gz added: {}", " ".join(EXTENSIONS)))
    try:
        data = read_bytes(path)
        read = getattr(importlib.import_module(f"{__name__}.{reader.module}"), reader.function)
        geometry: Geometry = read(data, path) if reader.takes_path else read(data)
    except MemoryError:
        raise InputError(tr("there is not enough memory to read it")) from None
    if not len(geometry.mesh.faces):
        raise InputError(tr("it holds no faces; points and curves alone bound no volume"))
    check_triangles(len(geometry.mesh.faces))
    check_coordinates(geometry.mesh.bounds)
    return geometry
