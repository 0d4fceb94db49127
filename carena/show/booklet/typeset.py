"""A document in one language, as plain data: strings, numbers and SVG. PDF and HTML are both written from it."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import Any

from matplotlib.figure import Figure

from carena.jobs.stages import counted
from carena.show.booklet.blocks import Block, Chapter, Chart, Document, Facts, Heading, Text
from carena.show.booklet.chapters.cover import NOT_COMPLYING
from carena.show.booklet.grids import Strip, fitted
from carena.show.formats.chart import texts_in
from carena.show.formats.press import Press
from carena.show.formats.report import Column, Table
from carena.show.formats.text import printable
from carena.show.reports.drawing import BELOW
from carena.show.translation import Translator
from hullgeom.messages import tr
from hydro.parallel import Progress

Node = dict[str, Any]

# Of A4 within the margins of booklet.typ, upright and on its side.
_INCHES = {False: 180 / 25.4, True: 267 / 25.4}
_TABLE_POINTS = 7.0
CHART_STYLE: dict[str, object] = {
    "svg.fonttype": "none",
    "svg.hashsalt": "carena",
    "axes.labelsize": 8,
    "axes.titlesize": 8.5,
}
CHART_STYLE |= {"xtick.labelsize": 7.5, "ytick.labelsize": 7.5, "legend.fontsize": 7.5}
_MOST_LISTED = 14  # A chapter with more headings, such as one to a tank, leaves them to the index.
_KEY_INCHES, _LETTER_INCHES = 0.5, 0.058  # Of an entry in a legend.
_SIGNS = {">=": "≥", "<=": "≤"}


class Typesetter:
    """`paths` has the name to print for each path that a report may mention."""

    def __init__(self, translator: Translator, paths: Mapping[str, str], press: Press) -> None:
        self._translator, self._press = translator, press
        self._charts: dict[Chart, tuple[Node, Callable[[], bytes]]] = {}
        self._paths = sorted(paths.items(), key=lambda pair: -len(pair[0]))

    def begin(self, chapters: Iterable[Chapter]) -> None:
        """Send their charts to the press, ahead of the rest of the document."""
        for chapter in chapters:
            for chart in (block for block in chapter.blocks if isinstance(block, Chart)):
                self._chart(chart, chapter.landscape)

    def document(self, document: Document, *, ship: str, imprint: str, checksum: str, progress: Progress) -> Node:
        """Headings are numbered here, so that both formats agree."""
        chapters: list[Node] = []
        contents, entries = [], []
        for number, chapter in enumerate(document.chapters, 1):
            nodes = [node for block in chapter.blocks for node in self._nodes(block, chapter.landscape)]
            head = {"number": str(number), "text": self._shown(chapter.title)}
            sections = [node for node in nodes if node["kind"] == "heading"]
            for place, node in enumerate(sections, 1):
                node["number"] = f"{number}.{place}"
            its = [{key: node[key] for key in head} for node in (head, *sections)]
            contents += its if len(sections) <= _MOST_LISTED else its[:1]
            entries += its
            chapters.append(head | {"landscape": chapter.landscape, "nodes": nodes})
        front = [node for block in document.front for node in self._nodes(block, landscape=False)]
        for node, picture in counted([*reversed(self._charts.values())], progress):
            node["svg"] = picture().decode()
        footer = tr("{} · Units: metres, tonnes and degrees · Inputs {}", imprint, checksum[:12])
        banner = tr("{}: see the first page", NOT_COMPLYING) if chapters else NOT_COMPLYING
        return {
            "lang": self._translator.lang,
            "title": self._shown(document.title),
            "ship": printable(ship),
            "footer": self._shown(footer),
            "banner": self._shown(banner) if document.failures else "",
            "words": {"contents": self._shown(tr("Contents")), "index": self._shown(tr("Index"))},
            "front": front,
            "chapters": chapters,
            "contents": contents,
            "index": sorted(entries, key=lambda entry: _alphabetical(entry["text"])),
        }

    def _shown(self, text: str) -> str:
        text = self._translator(text)
        for path, name in self._paths:
            text = text.replace(path, name)
        return printable(text)

    def _nodes(self, block: Block, landscape: bool) -> Iterator[Node]:
        match block:
            case Heading(text, new_page):
                yield {"kind": "heading", "text": self._shown(text), "new_page": new_page}
            case Text(text, style):
                yield {"kind": style, "text": self._shown(text)}
            case Facts(facts):
                yield {"kind": "facts", "rows": [[self._shown(key), self._shown(fact)] for key, fact in facts.items()]}
            case Chart():
                yield self._chart(block, landscape)
            case Table():
                strips = [self._strip(block, column) for column in block.columns]
                strips = [strip for strip in strips if set(strip.cells) - {"-"} or not block.rows]
                marks = [row.get("mark") or "" for row in block.rows]  # The rows that must catch the eye.
                for part in fitted(strips, block.leading, _INCHES[landscape] * 72 / _TABLE_POINTS):
                    yield {"kind": "table", "text": self._shown(block.title), **part, "marks": marks}
                yield from ({"kind": "note", "text": self._shown(note)} for note in block.notes)

    def _chart(self, chart: Chart, landscape: bool) -> Node:
        """As yet without its picture."""
        if chart not in self._charts:
            picture = self._press.add(partial(self._draw, chart, _INCHES[landscape]))
            self._charts[chart] = {"kind": "chart", "text": self._shown(chart.caption)}, picture
        return self._charts[chart][0]

    def _strip(self, table: Table, column: Column) -> Strip:
        cells = []
        for row in table.rows:
            value = row.get(column.key)
            text = column.show(value)
            if isinstance(value, str | bool):
                text = _SIGNS.get(text) or self._shown(text)
            cells.append(text + "*" * bool(row.get(column.starred_by)))
        return Strip(self._shown(column.label), self._shown(column.unit), cells, column.digits is not None)

    def _draw(self, chart: Chart, width: float, figure: Figure) -> None:
        chart.draw(figure)
        shrink = min(width / figure.get_figwidth(), 1.0)
        figure.set_size_inches(width, chart.height)
        for inside in (text for panel in figure.axes for text in panel.texts):
            inside.set_fontsize(shrink * float(inside.get_fontsize()))
        heading = figure.get_suptitle()
        for label in texts_in(figure):
            if heading and label.get_text() == heading:
                label.set(text="", visible=False, in_layout=False)
            else:
                label.set_text(self._shown(label.get_text()))
        for legend in list(figure.legends):  # Made for a wider figure, and for shorter words.
            labels = [label.get_text() for label in legend.get_texts()]
            across = int(width / (_KEY_INCHES + _LETTER_INCHES * max(map(len, labels), default=0)))
            legend.remove()
            handles = [handle for handle in legend.legend_handles if handle]
            figure.legend(handles, labels, loc=BELOW, ncols=max(across, 1))


def _alphabetical(text: str) -> list[str]:
    """Without accents, and with tank 10 after tank 9."""
    plain = "".join(c for c in unicodedata.normalize("NFD", text.casefold()) if not unicodedata.combining(c))
    return [part.zfill(12) if part.isdigit() else part for part in re.split(r"(\d+)", plain)]
