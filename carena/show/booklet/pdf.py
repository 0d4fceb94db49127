"""A typeset document as PDF. It reaches Typst as data, so no name is ever read as markup."""

import ctypes
import gc
import json
import sys
import tempfile
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

import matplotlib

from carena.show.booklet.typeset import Node
from hullgeom.errors import InputError
from hullgeom.messages import tr


def require_typst() -> None:
    """Refuse before the work is done."""
    if find_spec("typst") is None:
        raise InputError(tr('a PDF needs typst: run pip install ".[pdf]" in Carena\'s folder, or write a .html file'))


def as_pdf(document: Node) -> bytes:
    """In matplotlib's own DejaVu Sans, as the charts are; the machine's fonts serve for scripts that it lacks."""
    import typst

    _release_memory()
    template = files(__package__).joinpath("booklet.typ").read_bytes()
    fonts = Path(matplotlib.get_data_path(), "fonts", "ttf")
    # An empty root: there is no file that the compiler could read.
    with tempfile.TemporaryDirectory() as root:
        inputs = {"document": json.dumps(document)}
        return typst.compile(template, root=root, font_paths=[str(fonts)], sys_inputs=inputs)


def _release_memory() -> None:
    """Typst needs as much as all the work before it. Its threads cannot use what glibc keeps back for the others."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
