"""Bytes to text, for every file that people may have saved from an editor or a spreadsheet."""

import codecs
import re
from collections.abc import Iterator

from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_in
from hullgeom.steps import in_step

READING_TEXT = tr_in("progress", "its text")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_END = "\x1a"
_XML_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>\s*")  # It names the encoding that the text no longer has.


def decode(data: bytes) -> str:
    """UTF-8, 16 or 32, else Windows-1252; every kind of line end becomes a newline."""
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")
    text = text.rstrip(f"\0{_DOS_END}")
    if "\0" in text:
        raise InputError(tr("it is not a text file, or it is damaged"))
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows by the zero byte beside each digit and Latin letter.
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 10 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def as_ascii(data: bytes) -> bytes:
    """Text as the plain ASCII that any library reads, in any locale; binary data as it is."""
    try:
        text = decode(data).replace("\N{NO-BREAK SPACE}", " ")
    except InputError:
        return data
    return (_XML_DECLARATION.sub("", text.lstrip("\n")).rstrip() + "\n").encode("ascii", errors="replace")


def worded_lines(data: bytes) -> Iterator[tuple[int, list[str]]]:
    """The number and the words of each line that has any. `#` starts a comment, and a final backslash joins lines."""
    words: list[str] = []
    for number, line in enumerate(in_step(READING_TEXT, [*decode(data).split("\n"), ""]), 1):
        content = line.partition("#")[0].rstrip()
        words += content.removesuffix("\\").split()
        if words and not content.endswith("\\"):
            yield number, words
            words = []


def point_from(words: list[str]) -> list[float]:
    """The first three words as x, y and z, with decimal points or commas. Raises ValueError."""
    x, y, z = (float(word.replace(",", ".")) for word in words[:3])
    return [x, y, z]
