"""A report's chart as a picture, drawn without a display."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager

import matplotlib
from matplotlib.figure import Figure
from matplotlib.text import Text

from carena.show.formats.report import Drawing
from carena.show.translation import Translator

_STYLE = {
    "axes.grid": True,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "grid.color": "0.88",
    "font.size": 9,
    "legend.frameon": False,
    "text.parse_math": False,  # A dollar sign in a file's name is a dollar sign.
    "text.usetex": False,
}


class Chart(Figure):
    """A notebook shows a plain figure only after pyplot has been used."""

    def _repr_png_(self) -> bytes:
        return _saved(self, "png")


def as_figure(draw: Drawing, say: Translator | None = None) -> Figure:
    """One that pyplot does not hold."""
    with _styled():
        figure = Chart(figsize=(9, 5.6), layout="constrained")
        draw(figure)
        translate_figure(figure, say or Translator())
    return figure


def translate_figure(figure: Figure, say: Translator) -> None:
    """Every text that has been placed in it."""
    for text in figure.findobj(Text):
        if (words := say(text.get_text())) != text.get_text():
            text.set_text(words)


def as_picture(draw: Drawing, kind: str, say: Translator | None = None) -> bytes:
    """`kind` is png, svg or pdf."""
    return _saved(as_figure(draw, say), kind)


def _saved(figure: Figure, kind: str) -> bytes:
    file = io.BytesIO()
    with _styled():
        figure.savefig(file, format=kind, dpi=150)
    return file.getvalue()


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type,unused-ignore]
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield
