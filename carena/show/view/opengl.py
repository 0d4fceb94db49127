"""Finding out whether VTK can draw here. Where it cannot it ends the process, so another process tries first."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from hullgeom.errors import InputError
from hullgeom.messages import sentences, tr

_CHOICE = "VTK_DEFAULT_OPENGL_WINDOW"
_WITHOUT_SCREEN = ("vtkEGLRenderWindow", "vtkOSOpenGLRenderWindow")
_PATIENCE_SECONDS = 60
# Not translated: it is a program.
_TRIAL = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.AddRenderer(vtkRenderer())
window.Render()
print(window.GetClassName() if window.SupportsOpenGL() else "")
"""
_REMEDIES = {
    "linux": tr("Install Mesa: apt install libosmesa6, or dnf install mesa-libOSMesa."),
    "win32": tr("Install the graphics card's driver, or put Mesa's osmesa.dll on the PATH."),
}


@cache
def window_class() -> str | None:
    """The kind of VTK window that works, if any does."""
    command = [sys.executable, "-P", "-c", _TRIAL]
    try:
        done = subprocess.run(command, capture_output=True, stdin=subprocess.DEVNULL, timeout=_PATIENCE_SECONDS)
    except (OSError, subprocess.TimeoutExpired):
        return None
    found = done.stdout.decode(errors="replace").split()
    return found[-1] if not done.returncode and found and found[-1].startswith("vtk") else None


def require(*, screen: bool = False) -> str:
    """The `window_class`, or an error that says what to do."""
    found = window_class()
    if found is None:
        remedy = _REMEDIES.get(sys.platform, tr("Run it in a desktop session."))
        others = tr("A .html, .glb, .gltf, .vtp or .vtk file needs no OpenGL.")
        raise InputError(sentences(tr("drawing needs OpenGL 3.2, and none was found."), remedy, others))
    if screen and found in _WITHOUT_SCREEN:
        raise InputError(
            tr("there is no display to open a window on; write a file, such as -o ship.png or -o ship.html")
        )
    return found


@contextmanager
def working_window(*, screen: bool = False) -> Iterator[None]:
    """Windows made inside are of the kind that works, so VTK does not complain of each that it would try first."""
    found, before = require(screen=screen), os.environ.get(_CHOICE)
    os.environ[_CHOICE] = before or found
    try:
        yield
    finally:
        if before is None:
            del os.environ[_CHOICE]
