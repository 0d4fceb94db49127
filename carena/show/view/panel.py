"""The column beside the ship: caption, legend and righting curve.

It is drawn by matplotlib, because VTK's own text reads $ and | in a name as markup.
"""

import math
import warnings
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D

from carena.show.formats.chart import translate_figure
from carena.show.reports.drawing import ACCENT, INK
from carena.show.translation import Translator
from carena.show.view.caption import Caption, caption_of
from carena.show.view.pose import Pose
from carena.show.view.styles import STYLES
from hullgeom.messages import tr

PAPER = "#f5f6f8"
_WIDTH, _HEIGHT = 330.0, 720.0  # Points: the least room that the layout needs. It is scaled to the pixels there are.
_MARGIN, _GAP, _VALUES, _CHART, _LEADING = 14.0, 4.0, 128.0, 205.0, 1.32
_TYPE_SIZES = (11.0, 10.0, 9.0, 8.0, 7.0, 6.0)
_MOST_LINES = 6  # Of one paragraph.
_KEYS: dict[str, dict[str, Any]] = {
    "area": {"marker": "s", "ls": "", "ms": 9, "mew": 0},
    "line": {"lw": 1.6},
    "ball": {"marker": "o", "ls": "", "ms": 6},
    "diamond": {"marker": "D", "ls": "", "ms": 6, "mfc": "none"},
}
_LEGEND: dict[str, Any] = {"loc": "lower left", "ncols": 2, "frameon": False}  # Not translated: matplotlib's words.
_LEGEND |= {"labelspacing": 0.4, "columnspacing": 1.2, "handlelength": 1.4}
_Line = tuple[float, float, str, dict[str, Any]]  # From the left, from the top, the words, and their type.


def panel_image(pose: Pose, translator: Translator, width: int, height: int) -> Any:
    """Rows of RGB pixels, from the top."""
    scale = min(width / _WIDTH, height / _HEIGHT)
    across, down = width / scale, height / scale
    with matplotlib.rc_context({"text.parse_math": False, "text.usetex": False}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure = Figure(figsize=(across / 72 + 1e-6, down / 72 + 1e-6), dpi=72 * scale, facecolor=PAPER)
        canvas: Any = FigureCanvasAgg(figure)
        keys = [(STYLES[name], STYLES[name].key) for name in pose.layers]
        handles = [Line2D([], [], color=s.colour, label=translator(s.label), **_KEYS[key]) for s, key in keys if key]
        caption = caption_of(pose, translator)
        room = down - _CHART - 13 * math.ceil(len(handles) / 2) - 2 * _MARGIN
        for size in _TYPE_SIZES:
            lines = _set(caption, size, across - _MARGIN, canvas.get_renderer(), scale)
            if lines[-1][1] <= room:
                break
        for x, y, words, font in lines:
            figure.text(x / across, 1 - y / down, words, **font)
        _add_legend(figure, handles, (6 / across, _CHART / down))
        draw_curve(figure.add_axes((52 / across, 40 / down, 1 - 70 / across, (_CHART - 58) / down)), pose)
        translate_figure(figure, translator)
        canvas.draw()
    return np.asarray(canvas.buffer_rgba())[..., :3]


def draw_curve(chart: Axes, pose: Pose) -> None:
    """To the side that the ship is heeled to, with a dot at the attitude drawn."""
    subject, heel = pose.subject, pose.state.heel if pose.state else 0.0
    sign = pose.sign
    heels, levers = (sign * values for values in subject.curve)
    end = max(subject.reach, min(abs(heel) + 5, 90.0))
    shown = (heels >= 0) & (heels <= end)
    chart.axhline(0, color="0.3", lw=0.8)
    chart.plot(heels[shown], levers[shown], color=INK, lw=1.6)
    if np.isnan(levers[shown]).all():
        chart.text(0.5, 0.7, tr("It floats at no heel"), ha="center", transform=chart.transAxes)
        chart.set_yticks([])
    for label, angle in subject.marks:
        if 0 <= sign * angle <= end and math.copysign(1, angle) == sign:
            chart.axvline(sign * angle, color="0.3", ls="--", lw=1, label=label + f", {abs(angle):.1f}°")
            # Not translated: a place in matplotlib.
            chart.legend(fontsize=8, loc="lower right", bbox_to_anchor=(1, 1), frameon=False, borderaxespad=0)
    if pose.state and abs(heel) <= end:
        chart.plot(sign * heel, sign * pose.state.gz, "o", color=ACCENT, clip_on=False, zorder=5)
    chart.set_xlim(0, end)
    chart.set_xlabel(tr("Heel to starboard, °") if sign > 0 else tr("Heel to port, °"), fontsize=9)
    chart.set_ylabel("GZ, m" if subject.has_gravity else "KN, m", fontsize=9)
    chart.tick_params(labelsize=8)
    chart.grid(color="0.88")


def _add_legend(figure: Figure, handles: list[Line2D], corner: tuple[float, float]) -> None:
    """In smaller type if its words are too long for the panel."""
    for size in _TYPE_SIZES[2:]:
        figure.legends.clear()
        legend = figure.legend(handles=handles, fontsize=size, bbox_to_anchor=corner, **_LEGEND)
        if legend.get_window_extent().x1 <= figure.bbox.x1:
            break


def _set(caption: Caption, size: float, right: float, renderer: Any, scale: float) -> list[_Line]:
    lines: list[_Line] = []

    def paragraph(text: str, left: float, top: float, colour: str = "black", end: float = right, **font: Any) -> float:
        font = {"size": size} | font

        def fits(words: str) -> bool:
            length = renderer.get_text_width_height_descent(words, FontProperties(**font), False)[0]
            return length <= (end - left) * scale

        for words in _wrapped(text, fits):
            top += _LEADING * font["size"]
            lines.append((left, top, words, font | {"color": colour}))
        return top

    top = paragraph(caption.title[0], _MARGIN, _MARGIN / 2, INK, size=1.3 * size, weight="bold")
    for text in caption.title[1:]:
        top = paragraph(text, _MARGIN, top + 1)
    top = paragraph(caption.warning, _MARGIN, top + size / 4, ACCENT, weight="bold") + size / 4
    for label, value in caption.facts.items():
        top = max(paragraph(label, _MARGIN, top, "0.35", _VALUES - _GAP), paragraph(value, _VALUES, top))
    top += size / 3
    for text in caption.notes:
        top = paragraph(text, _MARGIN, top + 2, "0.2", size=0.85 * size)
    return lines


def _wrapped(text: str, fits: Any) -> list[str]:
    lines: list[str] = []
    while text and len(lines) < _MOST_LINES:
        end = min(len(text), 120)
        while end > 1 and not fits(text[:end]):
            space = text.rfind(" ", 1, end)
            end = space if space > 0 else end - 1
        lines.append(text[:end])
        text = text[end:].lstrip()
    return [*lines[:-1], lines[-1][:-2] + "…"] if text else lines
