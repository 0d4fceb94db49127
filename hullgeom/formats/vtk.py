"""VTK's legacy and XML files, through its own readers."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pyvista
from vtkmodules.vtkCommonCore import vtkLogger, vtkOutputWindow, vtkStringOutputWindow
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkIOXML import vtkXMLPolyDataReader, vtkXMLStructuredGridReader, vtkXMLUnstructuredGridReader

from hullgeom.errors import InputError
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.libraries import contained, unreadable
from hullgeom.formats.skin import skin
from hullgeom.formats.text import as_ascii
from hullgeom.messages import tr

_XML_READERS = {
    b"PolyData": vtkXMLPolyDataReader,
    b"StructuredGrid": vtkXMLStructuredGridReader,
    b"UnstructuredGrid": vtkXMLUnstructuredGridReader,
}
_XML_KIND = re.compile(rb"<VTKFile[^>]*?\stype\s*=\s*[\"'](\w+)")
# The legacy reader crashes on a section that has no count.
_UNCOUNTED = re.compile(rb"\n(POINTS|POLYGONS|CELLS|CELL_TYPES)\s+[^\s\d]")
_ORIGIN = re.compile(r".*?, line \d+\s*(\w+ \(\w+\):)?", re.DOTALL)


def read_vtk(data: bytes) -> Geometry:
    """The surface of the dataset; the content tells which kind it is."""
    data = as_ascii(data)
    kind = _XML_KIND.search(data[:4096])
    if kind and b"</VTKFile>" not in data[-4096:]:
        raise InputError(tr("the file is cut short: it does not end with </VTKFile>"))
    if not (kind[1] in _XML_READERS if kind else data.lstrip().lower().startswith(b"# vtk")):
        raise InputError(tr("this is not a VTK file of polygons, or of a structured or unstructured grid"))
    if not kind and (section := _UNCOUNTED.search(data, data.find(b"DATASET"))):
        raise InputError(tr("the file is damaged: no count follows {}", section[1].decode()))
    with contained("VTK"), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, "mesh")
        copy.write_bytes(data)
        with refusing_complaints():
            reader = _XML_READERS[kind[1]]() if kind else vtkDataSetReader()
            reader.SetFileName(str(copy))
            reader.Update()
        with refusing_complaints():
            return skin(pyvista.wrap(reader.GetOutput()))


@contextmanager
def refusing_complaints() -> Iterator[None]:
    """VTK does not raise: it prints a warning and carries on with what it has."""
    window, users_window = vtkStringOutputWindow(), vtkOutputWindow.GetInstance()
    verbosity = vtkLogger.GetCurrentVerbosityCutoff()
    vtkOutputWindow.SetInstance(window)
    vtkLogger.SetStderrVerbosity(vtkLogger.VERBOSITY_OFF)
    try:
        yield
    finally:
        vtkLogger.SetStderrVerbosity(verbosity)
        vtkOutputWindow.SetInstance(users_window)
    if complaint := window.GetOutput():
        text = complaint.decode(errors="replace") if isinstance(complaint, bytes) else complaint
        raise unreadable("VTK", _ORIGIN.sub("", text, count=1).strip().partition("\n")[0])
