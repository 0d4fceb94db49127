"""A pose as pyvista data, and as VTK files. None of this needs OpenGL."""

import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pyvista
from vtkmodules.vtkCommonCore import vtkStringArray

from carena.show.view.caption import Caption
from carena.show.view.pose import Pose
from carena.show.view.styles import STYLES
from hullgeom.arrays import Floats, Ints


def poly_data(points: Floats, cells: Ints) -> Any:
    """Of triangles or of lines, sharing no memory with the ship."""
    return pyvista.PolyData(np.array(points), **{"faces" if cells.shape[1] == 3 else "lines": _padded(cells)})


def blocks_of(pose: Pose) -> Any:
    """A `MultiBlock` of groups, each a `MultiBlock` of named meshes."""
    blocks = pyvista.MultiBlock()
    groups = {group: pyvista.MultiBlock() for group in dict.fromkeys(part.group for part in pose.parts)}
    for part in pose.parts:
        mesh = poly_data(part.points, part.cells)
        mesh.field_data["kind"] = [part.style]
        if part.volume is not None:
            mesh.field_data["volume"] = [part.volume]
        groups[part.group].append(mesh, part.name)
    for name, group in groups.items():
        blocks.append(group, name)
    return blocks


def as_vtk(pose: Pose, caption: Caption, suffix: str) -> bytes:
    """One data set, since a file of blocks is a folder of files, which cannot be written whole."""
    parts = sorted(pose.parts, key=lambda part: part.cells.shape[1])  # VTK numbers lines before polygons.
    starts = np.cumsum([0, *(len(part.points) for part in parts)])
    cells = [part.cells + start for part, start in zip(parts, starts, strict=False)]
    lines, faces = ([_padded(its) for its in cells if its.shape[1] == corners] for corners in (2, 3))
    points = np.concatenate([part.points for part in parts])
    mesh = pyvista.PolyData(points, faces=np.concatenate(faces), lines=np.concatenate(lines) if lines else None)
    owners = np.repeat(np.arange(len(parts)), [len(its) for its in cells])
    groups = list(dict.fromkeys(part.group for part in pose.parts))
    styles = [STYLES[part.style] for part in parts]
    colours = [(*bytes.fromhex(style.colour[1:]), round(255 * style.opacity)) for style in styles]
    mesh.cell_data["colour"] = np.array(colours, dtype=np.uint8)[owners]
    mesh.cell_data["part"] = owners.astype(np.int32)
    mesh.cell_data["group"] = np.array([groups.index(part.group) for part in parts], dtype=np.int32)[owners]
    names = [f"{part.group}/{part.name}" for part in parts]
    for key, texts in {"part_names": names, "group_names": groups, "caption": [str(caption)]}.items():
        array = vtkStringArray()  # Not through pyvista, which takes only ASCII.
        array.SetName(key)
        for text in texts:
            array.InsertNextValue(text.encode(errors="replace"))
        mesh.GetFieldData().AddArray(array)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"scene{suffix}")
        mesh.save(path)
        return path.read_bytes()


def _padded(cells: Ints) -> Ints:
    return np.insert(cells, 0, cells.shape[1], axis=1).ravel().astype(np.int64)
