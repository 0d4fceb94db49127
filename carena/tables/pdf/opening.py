"""From a PDF's bytes to its pages, or to the reason why they cannot be had."""

import io
import logging
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import pdfplumber
from pdfminer.pdfdocument import PDFEncryptionError
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import LITERALS_FLATE_DECODE, PDFStream, resolve1

from carena.tables.pdf.model import Page
from carena.tables.pdf.painting import painted
from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_PAGES = 500  # Of those that are read.
MOST_PAGE_BYTES = 10 * 2**20  # Of a page's instructions, unpacked.

# It warns of every odd colour and font, on the user's terminal.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())


def pages_in(data: bytes, chosen: Sequence[int] | None) -> Iterator[Page]:
    """In the file's order, each once."""
    if b"%%EOF" not in data.rstrip(b"\0 \r\n")[-2048:]:
        raise InputError(tr("it is a damaged PDF: its end is missing; get a whole copy"))
    with _refusing(tr("it is a damaged PDF")):
        document = pdfplumber.open(io.BytesIO(data))
        # Not translated: PDF keys.
        count = int(resolve1(resolve1(document.doc.catalog["Pages"])["Count"]))
        numbers = _checked(chosen, count)
        pages = list(zip(range(numbers[-1]), PDFPage.create_pages(document.doc), strict=False))
    if len(pages) < numbers[-1]:
        raise InputError(
            tr("it is a damaged PDF: only {} of its {} pages are found; get a whole copy", len(pages), count)
        )
    for number in numbers:
        with _refusing(tr("page {} is damaged", number)):
            _check_contents(pages[number - 1][1], number)
            page = painted(pages[number - 1][1], number, document.rsrcmgr)
        yield page


def _checked(chosen: Sequence[int] | None, count: int) -> Sequence[int]:
    numbers = range(1, count + 1) if chosen is None else sorted(set(chosen))
    if not numbers:
        raise InputError(tr("it has no pages") if chosen is None else tr("no page is chosen"))
    for number in numbers[0], numbers[-1]:
        if not 1 <= number <= count:
            raise InputError(tr("it has no page {}: its last is page {}, counting from 1", number, count))
    if len(numbers) > MOST_PAGES:
        raise InputError(
            tr("it has {:,} pages to read, and the limit is {}; choose some with --pages", len(numbers), MOST_PAGES)
        )
    return numbers


@contextmanager
def _refusing(words: str) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # pdfminer raises errors of every kind on a broken file.
        if any(isinstance(one, PDFEncryptionError) for one in (error, *error.args)):
            words = tr("it is an encrypted PDF; open it with its password, and save a copy with none")
            raise InputError(words) from None
        raise InputError(tr("{}, and cannot be read; get a whole copy", words)) from error


def _check_contents(page: PDFPage, number: int) -> None:
    """pdfminer would read a broken stream as far as it goes, and say nothing."""
    size = 0
    for stream in map(resolve1, page.contents):
        if not isinstance(stream, PDFStream):
            raise ValueError("a stream is missing")  # Not translated: `_refusing` words it.
        data, filters = stream.rawdata or b"", stream.get_filters()
        if data and filters and filters[0][0] in LITERALS_FLATE_DECODE:
            if stream.decipher:
                data = stream.decipher(stream.objid or 0, stream.genno or 0, data, stream.attrs)
            unpacker = zlib.decompressobj()
            data = unpacker.decompress(data, MOST_PAGE_BYTES + 1)
            if not unpacker.eof and len(data) <= MOST_PAGE_BYTES:
                raise ValueError("a stream is cut short")  # Not translated: likewise.
        size += len(data)
        if size > MOST_PAGE_BYTES:
            cause = tr("page {} unpacks to more than the limit of {:,} bytes", number, MOST_PAGE_BYTES)
            raise InputError(tr("{}; leave it out with --pages", cause))
