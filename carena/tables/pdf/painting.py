"""What a page's instructions paint. This alone runs them, with the pdfminer that comes with pdfplumber."""

import math
import unicodedata
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import MATRIX_IDENTITY, Matrix, apply_matrix_pt, mult_matrix

from carena.tables.pdf.model import UNKNOWN, Box, Page, Text, turned
from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_GLYPHS = 100_000  # On one page.
_INVISIBLE_MODES = (3, 7)
_SKEW = 0.02  # Radians. Text at a greater angle to the page's edges is a watermark, or a label on a drawing.
_HAIR = 0.5  # Points.
_COVERING = 0.5  # Share of the page. A picture of this size hides the text that was painted before it.


def painted(page: PDFPage, number: int, resources: PDFResourceManager) -> Page:
    """The page as it is shown, after any rotation of its own."""
    left, bottom, right, top = page.mediabox
    width, height = abs(right - left), abs(top - bottom)
    if page.rotate % 180:
        width, height = height, width
    device = _Device(resources, Page(number, Box(0, -height, width, 0)))
    PDFPageInterpreter(resources, device).process_page(page)
    return device.page


def _bounds(points: Sequence[tuple[float, float]]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), -max(ys), max(xs), -min(ys))


class _Device(PDFTextDevice):
    def __init__(self, resources: PDFResourceManager, page: Page) -> None:
        super().__init__(resources)
        self.page = page
        self._count, self._is_hidden = 0, False
        self._outer: list[Matrix | None] = []
        self._letters: dict[tuple[PDFFont, int], tuple[str, float]] = {}
        self._pitches: dict[PDFFont, float] = {}

    def begin_figure(self, name: str, bbox: Any, matrix: Matrix) -> None:
        self._outer.append(self.ctm)

    def end_figure(self, name: str) -> None:
        self.ctm = self._outer.pop()  # pdfminer leaves a form's own matrix in force.

    def render_image(self, name: str, stream: Any) -> None:
        box = _bounds([apply_matrix_pt(self.ctm or MATRIX_IDENTITY, (x, y)) for x in (0, 1) for y in (0, 1)])
        self.page.pictures.append(box)
        is_clear = any(stream.get(key) for key in ("SMask", "Mask", "ImageMask"))  # Not translated: PDF keys.
        if box.area > _COVERING * self.page.box.area and not is_clear:
            for quarters, glyphs in self.page.glyphs.items():
                cover = box.turned(quarters)
                shown = [glyph for glyph in glyphs if not cover.holds(glyph.middle, glyph.y)]
                self.page.hidden_glyphs += len(glyphs) - len(shown)
                glyphs[:] = shown

    def paint_path(self, graphicstate: Any, stroke: bool, fill: bool, evenodd: bool, path: Sequence[Any]) -> None:
        parts: list[list[tuple[float, float]]] = []
        for operator, *numbers in path:
            if operator == "m" or not parts:
                parts.append([])
            parts[-1] += [apply_matrix_pt(self.ctm or MATRIX_IDENTITY, tuple(numbers[-2:]))] if numbers else []
        for points in parts:
            if len(points) > 1:
                square = all(min(abs(a[0] - b[0]), abs(a[1] - b[1])) < _HAIR for a, b in pairwise(points))
                (self.page.strokes if square and len(points) < 7 else self.page.curves).append(_bounds(points))

    def render_string(self, textstate: Any, *rest: Any, **more: Any) -> None:
        self._is_hidden = textstate.render in _INVISIBLE_MODES
        super().render_string(textstate, *rest, **more)

    def render_char(
        self, matrix: Matrix, font: PDFFont, fontsize: float, scaling: float, rise: float, cid: int, *_: Any
    ) -> float:
        self._count += 1
        if self._count > MOST_GLYPHS:
            raise InputError(tr("page {} has more than the limit of {:,} characters", self.page.number, MOST_GLYPHS))
        text, width = self._letters.get((font, cid)) or self._letters.setdefault((font, cid), _letter(font, cid))
        if self._is_hidden:
            self.page.hidden_glyphs += 1
        elif text:
            self._add(mult_matrix((fontsize * scaling, 0, 0, fontsize, 0, rise), matrix), font, text, width)
        return width * fontsize * scaling

    def _add(self, matrix: Matrix, font: PDFFont, text: str, width: float) -> None:
        a, b, c, d, x, y = matrix
        angle, stretch = math.atan2(b, a), math.hypot(a, b)
        quarters = round(angle / (math.pi / 2))
        if abs(angle - quarters * math.pi / 2) > _SKEW or not stretch or not self.page.box.holds(x, -y):
            return
        if font not in self._pitches:
            self._pitches[font] = _pitch(font)
        left, baseline = turned(x, -y, quarters % 4)
        size, pitch = abs(a * d - b * c) / stretch, self._pitches[font] * stretch
        glyph = Text(left, left + width * stretch, baseline, size, text, str(font.fontname), pitch)
        self.page.glyphs.setdefault(quarters % 4, []).append(glyph)


def _letter(font: PDFFont, cid: int) -> tuple[str, float]:
    """Its text, and its width in ems."""
    try:
        text = font.to_unichr(cid)
    except PDFUnicodeNotDefined:
        text = UNKNOWN
    text = text.replace("\xad", "-")  # A soft hyphen that is painted is a minus sign.
    text = "".join(one for one in text if unicodedata.category(one) != "Cf")
    if text.strip() and not text.isprintable():
        text = UNKNOWN
    return unicodedata.normalize("NFKC", text) if "\ufb00" <= text <= "\ufb06" else text, font.char_width(cid)


def _pitch(font: PDFFont) -> float:
    """In ems, if all its glyphs have one width. Digits do in most fonts, so a few glyphs prove nothing."""
    widths = [width for width in font.widths.values() if isinstance(width, int | float) and width]
    if not widths:
        return font.default_width * font.hscale if font.flags & 1 else 0.0
    usual = max(set(widths), key=widths.count)
    is_even = widths.count(usual) > 0.95 * len(widths) and (len(widths) > 14 or font.flags & 1)
    return usual * font.hscale if is_even else 0.0
