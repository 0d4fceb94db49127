"""The surface of a pyvista dataset, whatever its cells."""

from typing import Any

import numpy as np
import pyvista
from scipy import sparse
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonDataModel import vtkGenericCell
from vtkmodules.vtkFiltersGeometry import vtkDataSetSurfaceFilter

from hullgeom.arrays import Bools, Ints
from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.polygons import triangulate
from hullgeom.mesh import Mesh, check_corners
from hullgeom.messages import tr, tr_count


def skin(dataset: Any) -> Geometry:
    """Its faces, and the outer faces of its volume cells. Second-order cells pass through their middle nodes."""
    if isinstance(dataset, pyvista.MultiBlock):
        dataset = dataset.combine(merge_points=False)
    if not dataset.n_cells:
        return Geometry(Mesh((), ()))
    if isinstance(dataset, pyvista.PolyData):
        return Geometry(_faces(dataset))
    grid = dataset if isinstance(dataset, pyvista.UnstructuredGrid) else dataset.cast_to_unstructured_grid()
    corners, sizes = _cells(grid.GetCells(), grid.n_points)
    dimensions = _dimensions(grid, sizes)
    solids = int((dimensions == 3).sum())
    if solids and (dimensions == 2).any():
        grid = grid.extract_cells(np.flatnonzero(~_on_volume_cells(grid, corners, sizes, dimensions)))
    surface = vtkDataSetSurfaceFilter()
    surface.SetInputData(grid)
    surface.Update()
    note = tr_count("took the skin of {:,} volume cell", "took the skin of {:,} volume cells", solids)
    return Geometry(_faces(pyvista.wrap(surface.GetOutput())), notes=(note,) if solids else ())


def _faces(surface: Any) -> Mesh:
    corners, sizes = _cells(surface.GetPolys(), surface.n_points)
    strips, lengths = _cells(surface.GetStrips(), surface.n_points)
    check_triangles(len(strips) - 2 * len(lengths))
    place = np.arange(len(strips)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    last = np.flatnonzero(place >= 2)
    odd = place[last] % 2  # Every second triangle of a strip runs the other way round.
    triangles = np.column_stack([strips[last - 2 + odd], strips[last - 1 - odd], strips[last]])
    return triangulate(surface.points, np.append(corners, triangles), np.append(sizes, np.full(len(last), 3)))


def _cells(cells: Any, point_count: int) -> tuple[Ints, Ints]:
    """Point numbers end to end, and how many each cell has. VTK's filters crash on bad ones."""
    corners = vtk_to_numpy(cells.GetConnectivityArray()).astype(np.int64)
    sizes = np.diff(vtk_to_numpy(cells.GetOffsetsArray()).astype(np.int64))
    if (sizes < 0).any() or sizes.sum() != len(corners):
        raise InputError(tr("it is damaged: its cells do not fit their offsets"))
    check_corners(corners, point_count)
    return corners, sizes


def _dimensions(grid: Any, sizes: Ints) -> Ints:
    """2 for each face and 3 for each volume cell, once each is known to have the points that its kind needs."""
    kinds = np.asarray(grid.celltypes)
    if len(kinds) != len(sizes):
        raise InputError(tr("it is cut short or damaged: not every cell has a type"))
    dimensions = np.zeros(len(kinds), dtype=np.int64)
    for kind in np.unique(kinds):
        cell = vtkGenericCell()
        cell.SetCellType(int(kind))
        needed = cell.GetNumberOfPoints()
        if cell.GetCellType() != kind or (needed and (sizes[kinds == kind] != needed).any()):
            raise InputError(tr("it is damaged: a cell of type {} does not have that type's number of points", kind))
        dimensions[kinds == kind] = cell.GetCellDimension()
    return dimensions


def _on_volume_cells(grid: Any, corners: Ints, sizes: Ints, dimensions: Ints) -> Bools:
    """Which cells are faces of a volume cell. Other faces are plating in their own right, and stay."""
    places = np.unique(grid.points + 0.0, axis=0, return_inverse=True)[1].ravel()
    owners = np.repeat(np.arange(len(sizes)), sizes)
    incidence = sparse.csr_array((np.ones(len(corners), dtype=bool), (owners, places[corners]))).astype(np.int32)
    incidence.resize(len(sizes), len(places))
    faces = incidence[dimensions == 2]
    shared = (faces @ incidence[dimensions == 3].T).max(axis=1).toarray().ravel()
    covered = np.zeros(len(sizes), dtype=bool)
    covered[dimensions == 2] = shared == faces.sum(axis=1)
    return covered
