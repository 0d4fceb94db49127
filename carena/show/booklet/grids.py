"""Fitting a table to the page: wide ones are split, words wrap, and a number is never cut."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from carena.show.formats.text import cell_len

_PADDING = 1.0  # Widths are in ems of the tables' type.
_LONGEST_WORD = 14.0  # The formats may break a longer one anywhere.
_MOST_STRETCH = 2.2  # A table of few columns is not spread over the whole page.
_WRAPPED = 9.0  # Text is not squeezed below this.


@dataclass(frozen=True)
class Strip:
    """One column, as text."""

    label: str
    unit: str
    cells: list[str]
    numeric: bool

    @cached_property
    def least(self) -> float:
        """The width with everything wrapped that may be."""
        words = [word for text in (self.label, self.unit, *self.cells) for word in text.split()]
        word = min(max(map(_ems, words), default=0.0), _LONGEST_WORD)
        return max(word, self._widest if self.numeric else min(self._widest, _WRAPPED)) + _PADDING

    @property
    def most(self) -> float:
        """The width with no cell wrapped."""
        return max(self.least, self._widest + _PADDING)

    @cached_property
    def _widest(self) -> float:
        return max(map(_ems, self.cells), default=0.0)


def fitted(strips: Sequence[Strip], leading: int, room: float) -> Iterator[dict[str, Any]]:
    """As few even parts as fit in `room`, each with the `leading` columns. `widths` are shares of the page."""
    fixed, rest = list(strips[:leading]), list(strips[leading:])
    for count in range(1, max(len(rest), 1) + 1):
        size = max(-(-len(rest) // count), 1)
        parts = [fixed + rest[start : start + size] for start in range(0, max(len(rest), 1), size)]
        if all(sum(strip.least for strip in part) <= room for part in parts):
            break
    for part in parts:
        yield {
            "labels": [strip.label for strip in part],
            "units": [strip.unit for strip in part],
            "numeric": [strip.numeric for strip in part],
            "widths": _shares(part, room),
            "rows": [list(row) for row in zip(*(strip.cells for strip in part), strict=True)],
        }


def _shares(strips: Sequence[Strip], room: float) -> list[float]:
    least, most = [strip.least for strip in strips], [strip.most for strip in strips]
    given = min(max(room - sum(least), 0) / (sum(most) - sum(least) or 1), 1)
    widths = [low + given * (high - low) for low, high in zip(least, most, strict=True)]
    return [width / max(sum(widths), room / _MOST_STRETCH) for width in widths]


def _ems(text: str) -> float:
    """A little over the width in DejaVu Sans."""
    return sum(map(_ems_of_letter, text))


@cache
def _ems_of_letter(c: str) -> float:
    return 0.36 if c in " .,-:;()ijlft" else 0.78 if c.isupper() or c in "mw%" else 0.64 * cell_len(c)
