"""Carena's own booklet, of which four chapters hold a hull's tables. The others hold what was worked out from them."""

import re
from collections.abc import Iterable, Sequence

from carena.tables.pdf.lines import Line

_IMPRINT = re.compile(r"Carena \d\S* · ")
_CHAPTER_SIZE = 13.0  # Points, as in show/booklet/booklet.typ.
_CHAPTERS = (  # Not translated: they are read, in either language.
    *("Hydrostatics", "Cross curves", "Capacities", "Soundings"),
    *("Tablas hidrostáticas", "Curvas cruzadas", "Capacidades", "Sondas"),
)
_FOOTER_SIZE = 6.5


def other_chapters(pages: Iterable[Sequence[Line]]) -> set[int]:
    """The numbers of the pages that need no reading. A page whose chapter's heading was not seen is read."""
    others: set[int] = set()
    for lines in filter(None, pages):
        footer = next((line for line in lines[-2:] if _IMPRINT.match(line.text)), None)
        if footer is None:
            continue
        least = 0.99 * _CHAPTER_SIZE * footer.size / _FOOTER_SIZE  # It may have been printed to another scale.
        heading = next((line.text.lstrip("0123456789 ") for line in lines[:4] if line.size > least), None)
        if heading not in _CHAPTERS if heading else footer.page - 1 in others:
            others.add(footer.page)
    return others
