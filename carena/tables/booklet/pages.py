"""The pages of a PDF that its user chooses."""

import re
from collections.abc import Iterable, Sequence
from numbers import Integral
from pathlib import Path

from hullgeom.errors import InputError
from hullgeom.formats.files import extension_of
from hullgeom.messages import tr

Pages = str | int | Sequence[int]
_RANGE = re.compile(r"\s*(\d{1,9})\s*(?:[-\u2013]\s*(\d{1,9})\s*)?", re.ASCII)
_LAST_PAGE = 100_000


def page_numbers(pages: Pages | None) -> list[int] | None:
    """From numbers, or from a text such as "3,12-15". They count from 1, as a PDF viewer's do."""
    if pages is None:
        return None
    parts = pages.split(",") if isinstance(pages, str) else pages if isinstance(pages, Iterable) else [pages]
    numbers: set[int] = set()
    for part in parts:
        found = _RANGE.fullmatch(str(part)) if isinstance(part, str | Integral) else None
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (0, 0)
        if not 1 <= first <= last <= _LAST_PAGE:
            raise InputError(tr("pages: {!r} is no page or rising range of pages; count from 1, as in 3,12-15", part))
        numbers.update(range(first, last + 1))
    if not numbers:
        raise InputError(tr("pages: give at least one, as in 3,12-15"))
    return sorted(numbers)


def pages_of(path: Path, among: Iterable[Path], pages: Pages | None) -> Pages | None:
    """Pages are those of the PDFs among several files. With no PDF, each file is left to refuse them."""
    return pages if is_pdf_file(path) or not any(map(is_pdf_file, among)) else None


def is_pdf_file(path: Path) -> bool:
    """By its name."""
    return extension_of(path) == ".pdf"
