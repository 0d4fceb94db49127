"""The files that a scene can be written to. It imports nothing heavy, so that a bad name is refused at once."""

from pathlib import Path

from carena.saving import check_writable
from carena.show.view import opengl
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr, tr_join

_PICTURES = (".png", ".gif")
_SUFFIXES = (*_PICTURES, ".html", ".glb", ".gltf", ".vtp", ".vtk")


def checked_suffix(path: Path) -> str:
    """Refuse before the work is done what would be refused after it."""
    suffix = path.suffix.lower()
    if suffix not in _SUFFIXES:
        raise InputError(tr("{}: a view's name must end in {}", path, tr_join(_SUFFIXES)))
    check_writable(path)
    if suffix in _PICTURES:
        with naming(str(path)):
            opengl.require()
    return suffix
