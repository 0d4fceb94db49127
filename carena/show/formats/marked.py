"""A report whose workbook has further sheets, with the failing cells marked."""

from collections.abc import Sequence
from dataclasses import dataclass

from carena.show.formats.report import Description, Table

FAILED = "_failed"  # Under this key a row lists the keys of its cells that a workbook marks.


@dataclass(frozen=True)
class MarkedDescription(Description):
    """`sheets` are too long for a page of text, and go to a workbook alone."""

    sheets: Sequence[Table] = ()
