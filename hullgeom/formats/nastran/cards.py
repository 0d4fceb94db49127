"""Lines to cards, in small, large or free fields, with their continuations."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

from hullgeom.errors import InputError
from hullgeom.messages import tr

_BEGIN = re.compile(r"^[ \t]*BEGIN[ \t]+BULK.*", re.MULTILINE)
_COMMENT = re.compile(r"\$.*|^(?://|#).*")
# The E may be left out, as in 1.5-3.
_REAL = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+))(?:(?:[ED]|(?=[-+]))([-+]?\d+))?", re.ASCII)
_WHOLE = re.compile(r"\+?\d{1,18}", re.ASCII)
_SMALL, _LARGE, _DATA_END, _LINE_END = 8, 16, 72, 80


class Card(NamedTuple):
    """`fields` are those after the name, without the marks of continuation."""

    name: str
    line: int
    fields: list[str]

    def error(self, complaint: str) -> InputError:
        """An error that gives the line and the card's name, and then the complaint."""
        return InputError(tr("line {}: {} {}", self.line, self.name, complaint))

    def text(self, index: int) -> str:
        """Empty for a field that is blank or absent."""
        return self.fields[index] if index < len(self.fields) else ""

    def whole(self, index: int) -> int:
        """0 if it is blank."""
        if (text := self.text(index)) and not _WHOLE.fullmatch(text):
            raise self.error(tr("has {!r} where a whole number belongs", text[:20]))
        return int(text or 0)

    def real(self, index: int) -> float:
        """0 if it is blank."""
        parts = _REAL.fullmatch(self.text(index).replace(" ", "") or "0")
        if not parts or not math.isfinite(value := float(f"{parts[1]}e{parts[2] or 0}")):
            raise self.error(tr("has {!r} where a number belongs", self.text(index)[:20]))
        return value


def read_cards(text: str) -> Iterator[Card]:
    """From BEGIN BULK, if the file has it, to ENDDATA."""
    text = text.upper()
    start = begin.end() if (begin := _BEGIN.search(text)) else 0
    card, awaited = Card("", 0, []), ""
    for number, written in enumerate(text[start:].split("\n"), text.count("\n", 0, start) + 1):
        if not (line := _COMMENT.sub("", written).rstrip()):
            continue
        first, fields, mark = _split(line)
        if first[:1] in ("", "+", "*"):
            if first[1:] and awaited[1:] and first[1:].strip() != awaited[1:].strip():
                raise InputError(tr("line {}: the continuation {!r} does not follow its own card", number, first[:20]))
            card.fields.extend(fields)
        else:
            yield card
            if line.lstrip().startswith("ENDDATA"):
                return
            card = Card(first.rstrip("*_ "), number, fields)  # meshio writes CTETRA_ for ten nodes.
        awaited = mark
    raise InputError(tr("the file is cut short, or is not nastran: it has no ENDDATA"))


def _split(line: str) -> tuple[str, list[str], str]:
    """The first field, the eight small or four large ones, and the mark that a continuation will bear."""
    if "," not in line[:_DATA_END]:
        line = line.expandtabs(_SMALL)
        width = _LARGE if "*" in line[:_SMALL] else _SMALL
        fields = [line[start : start + width].strip() for start in range(_SMALL, _DATA_END, width)]
        return line[:_SMALL].strip(), fields, line[_DATA_END:_LINE_END].strip()
    first, *fields = (field.strip() for field in line.split(","))
    count = 4 if "*" in first else 8
    # A line may also run on past its tenth field, with no mark.
    marked = len(fields) == count + 1 and not re.match(r"[-.\d]", fields[-1])
    mark = fields.pop() if marked or fields[-1] in ("+", "*") else ""
    return first, fields + [""] * (-len(fields) % count), mark
