"""Pages whose figures are not in a text layer, or not in one that can be trusted."""

from carena.tables.pdf.model import UNKNOWN, Page
from hullgeom.messages import tr

BLANK = tr("blank, with no text layer")
_LARGE = 0.15  # Share of the page. A logo or a stamp is smaller.
_FEW_GLYPHS = 200  # As in a running head, or a stamp.
_OUTLINES = 300  # Small curves. So many, beside a few glyphs, are letters that were drawn as shapes.
_LETTER = 15.0  # Points.


def lack_of_text(page: Page) -> str:
    """Why none of the page can be read, as words to follow "is"; empty if it can be."""
    texts = [glyph.text for glyphs in page.glyphs.values() for glyph in glyphs if glyph.text.strip()]
    if page.pictures and page.hidden_glyphs > len(texts):
        return tr("a scan, with text from character recognition (OCR) whose digits cannot be trusted")
    if not texts:
        if page.pictures:
            return tr("a scan, with no text layer")
        return tr("a drawing, with no text layer") if page.curves or page.strokes else BLANK
    if 2 * texts.count(UNKNOWN) > len(texts):
        return tr("in a font that does not say which characters it shows")
    small = sum(max(box.right - box.left, box.bottom - box.top) < _LETTER for box in page.curves)
    if len(texts) < _FEW_GLYPHS and small > _OUTLINES and small > 0.9 * len(page.curves):
        return tr("a drawing, with its letters as shapes and not in the text layer")
    return ""


def has_large_picture(page: Page) -> bool:
    """One that may be a table. A picture with the page's text over it is only the paper."""
    bare = 0.0
    for box in page.pictures:
        over = (box.turned(turn).holds(one.middle, one.y) for turn, its in page.glyphs.items() for one in its)
        if box.area < _LARGE * page.box.area or sum(over) < _FEW_GLYPHS:
            bare += box.area
    return bare > _LARGE * page.box.area
