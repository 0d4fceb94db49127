"""Meshes that other libraries hold in memory."""

from typing import Any

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.libraries import contained
from hullgeom.formats.scenes import flatten
from hullgeom.mesh import Mesh
from hullgeom.messages import tr


def mesh_from_object(source: Any) -> Mesh:
    """The triangles of a `Mesh`, a trimesh mesh or scene, a pyvista dataset or MultiBlock, or a meshio mesh."""
    if isinstance(source, Mesh):
        mesh = source
    else:
        with contained(tr("a mesh")):
            mesh = _converted(source)
    check_triangles(len(mesh.faces))
    return mesh


def _converted(source: Any) -> Mesh:
    # Told apart by attributes, so that no library is imported only to rule it out.
    if hasattr(type(source), "extract_surface") or hasattr(type(source), "n_blocks"):
        from hullgeom.formats.skin import skin
        from hullgeom.formats.vtk import refusing_complaints

        with refusing_complaints():
            return skin(source).mesh
    if hasattr(type(source), "cells_dict"):
        from hullgeom.formats.elements import skin_of_elements

        return skin_of_elements(source).mesh
    if hasattr(source, "graph") and hasattr(source, "geometry"):
        return flatten(source)
    if hasattr(source, "vertices") and hasattr(source, "faces"):
        return Mesh(source.vertices, source.faces)
    raise InputError(tr("a hull comes from a file's path, or from a trimesh, pyvista or meshio mesh"))
