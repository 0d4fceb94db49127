"""From a PDF's bytes to sheets."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from importlib.util import find_spec
from itertools import groupby, islice

from carena.tables.pdf.charts import may_be_chart, without_charts
from carena.tables.pdf.flow import Flow
from carena.tables.pdf.lines import lines_of
from carena.tables.pdf.margins import Face, without_margins
from carena.tables.pdf.model import Page
from carena.tables.pdf.own import other_chapters
from carena.tables.pdf.scans import BLANK, has_large_picture, lack_of_text
from carena.tables.pdf.sheets import sheets_of
from carena.tables.pdf.sides import in_reading_order
from carena.tables.sheet import Sheet
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

_LEAST_RULE = 8.0  # Points.
_SHOWN = 3


@dataclass
class Omissions:
    """`unread` names each page or table that may hold figures and was not read. `notes` tell of what holds none."""

    unread: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def read_pdf(data: bytes, pages: Sequence[int] | None, omissions: Omissions) -> list[Sheet]:
    """`pages` count from 1. What is not read is added to `omissions`."""
    if find_spec("pdfplumber") is None:
        raise InputError(tr('reading a PDF needs pdfplumber: run pip install ".[pdf]" in Carena\'s folder'))
    from carena.tables.pdf.opening import pages_in

    faces: dict[int, list[Face]] = {}
    lacks: dict[int, str] = {}
    pictured: list[int] = []
    notes: list[str] = []
    for page in pages_in(data, pages):
        lack = lack_of_text(page)
        if lack and pages is not None:
            raise InputError(tr("page {} is {}", page.number, lack))
        if lack and lack != BLANK:
            lacks[page.number] = lack
        else:
            faces[page.number] = list(_faces(page))
            pictured += [page.number] * has_large_picture(page)
    if not any(faces.values()):
        lack = next(iter(lacks.values()), BLANK)
        raise InputError(tr("it is {}; ask for the PDF that the program itself wrote", lack))
    if others := other_chapters(face.lines for its in faces.values() for face in its):
        faces = {number: its for number, its in faces.items() if number not in others}
        read = tr("only the hydrostatics, cross curves, capacities and soundings are read")
        notes.append(tr("Of Carena's own booklet, {}, and not {}", read, _pages(sorted(others))))
    unread = [tr("{}: {}", _pages(list(its)), lack) for lack, its in groupby(lacks, lacks.__getitem__)]
    unread += [tr("{}: in part a scan or a picture, which is not read", _pages(pictured))] if pictured else []
    flows = list(_flows(faces))
    unread += [doubt for flow in flows for doubt in flow.doubts]
    sheets = sheets_of([flow.rows for flow in flows])
    if not sheets:
        causes = tr_join([tr("no table of figures is read from its text"), *unread[:_SHOWN]], "; ")
        raise InputError(tr_join([causes, *notes], ". "))
    omissions.unread += unread
    omissions.notes += [note + "." for note in notes]
    return sheets


def _faces(page: Page) -> Iterator[Face]:
    """Text that is turned from the rest counts only if it has a table; otherwise it labels a chart."""
    main = max(page.glyphs, key=lambda quarters: len(page.glyphs[quarters]), default=0)
    for quarters, glyphs in sorted(page.glyphs.items()):
        strokes, curves = ([box.turned(quarters) for box in boxes] for boxes in (page.strokes, page.curves))
        lines = without_charts(lines_of(glyphs, strokes, page.number), strokes, curves)
        if quarters in (0, main) or sum(line.holds_values for line in lines) > 1:
            rules = [box for box in strokes if box.right - box.left > _LEAST_RULE]
            yield Face(page.box.turned(quarters), lines, rules, any(map(may_be_chart, curves)))


def _flows(faces: dict[int, list[Face]]) -> Iterator[Flow]:
    """One to each run of pages, since no table goes on over a page that is not read."""
    trimmed = iter(without_margins([face for its in faces.values() for face in its]))
    drawn = {number for number, its in faces.items() if any(face.has_curves for face in its)}
    for run in _runs(list(faces)):
        own = islice(trimmed, sum(len(faces[number]) for number in run))
        yield Flow([line for face in own for line in in_reading_order(face.lines, face.rules)], drawn)


def _runs(numbers: list[int]) -> list[list[int]]:
    return [[number for _, number in its] for _, its in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]


def _pages(numbers: list[int]) -> str:
    """Such as "pages 3, 7-9"."""
    listed = tr_join(f"{run[0]}-{run[-1]}" if run[1:] else str(run[0]) for run in _runs(numbers))
    return tr("pages {}", listed) if numbers[1:] else tr("page {}", listed)
