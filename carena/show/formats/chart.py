"""A report's chart as a picture, drawn without a display."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axis import Axis
from matplotlib.backends.backend_svg import FigureCanvasSVG, RendererSVG
from matplotlib.figure import Figure
from matplotlib.text import Text

from carena.show.formats.report import Drawing
from carena.show.translation import Translator

_DPI = 150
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
        return saved(self, "png")


def as_figure(draw: Drawing, say: Translator | None = None) -> Figure:
    """One that pyplot does not hold."""
    with _styled():
        figure = Chart(figsize=(9, 5.6), layout="constrained")
        draw(figure)
        translate_figure(figure, say or Translator())
    return figure


def translate_figure(figure: Figure, say: Translator) -> None:
    """Every text that has been placed in it."""
    for text in texts_in(figure):
        if (words := say(text.get_text())) != text.get_text():
            text.set_text(words)


def texts_in(artist: Artist) -> Iterator[Text]:
    """All but the labels of ticks: to list those would make every tick, and they are written anew when drawn."""
    if isinstance(artist, Text):
        yield artist
    for child in [artist.label] if isinstance(artist, Axis) else artist.get_children():
        yield from texts_in(child)


def as_picture(draw: Drawing, kind: str, say: Translator | None = None) -> bytes:
    """`kind` is png, svg or pdf."""
    return saved(as_figure(draw, say), kind)


def saved(figure: Figure, kind: str) -> bytes:
    """A figure from `as_figure`, as a picture."""
    file = io.BytesIO()
    with _styled():
        if kind == "svg":  # `savefig` would draw it twice.
            figure.set_dpi(_DPI)
            _SvgCanvas(figure).print_svg(file)  # type: ignore[no-untyped-call,unused-ignore]
        else:
            figure.savefig(file, format=kind, dpi=_DPI)
    return file.getvalue()


class _SvgCanvas(FigureCanvasSVG):
    @staticmethod
    @cache
    def get_renderer() -> RendererSVG:
        """What the layout measures with. Sizes of texts are kept with a renderer, so all charts share one."""
        return RendererSVG(1, 1, io.StringIO())  # type: ignore[no-untyped-call,unused-ignore]


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type,unused-ignore]
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        yield
