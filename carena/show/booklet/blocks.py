"""What a document is made of, before it has a language or a format."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from carena.show.formats.report import Drawing, Table
from criteria.open_points import OpenPoint
from hullgeom.messages import tr


@dataclass(frozen=True)
class Heading:
    """Within a chapter."""

    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Text:
    """An `alert` is a failure; `absent` marks what the booklet ought to have and has not."""

    text: str
    style: Literal["plain", "note", "item", "verdict", "alert", "absent"] = "plain"


@dataclass(frozen=True)
class Facts:
    """Labels and what they stand for."""

    facts: Mapping[str, str]


@dataclass(frozen=True)
class Chart:
    """As wide as the page, and `height` inches high. The `caption` takes the place of the drawing's own title."""

    caption: str
    draw: Drawing
    height: float


Block = Heading | Text | Facts | Table | Chart


@dataclass(frozen=True)
class Chapter:
    """`failures` and `open_points` go to the cover and set the exit status; `notes` go to the assumptions."""

    title: str
    blocks: Sequence[Block]
    failures: Sequence[str] = ()
    notes: Sequence[str] = ()
    provisional: bool = False
    open_points: Sequence[OpenPoint] = ()
    landscape: bool = False


@dataclass(frozen=True)
class Document:
    """With no `chapters`, it is its `front` on a single page."""

    title: str
    front: Sequence[Block]
    chapters: Sequence[Chapter]
    failures: Sequence[str]


def notes(texts: Iterable[str]) -> list[Text]:
    """Each once."""
    return [Text(text, "note") for text in dict.fromkeys(texts)]


def absent(what: str) -> Text:
    """Something that the inputs cannot supply."""
    return Text(tr("NOT SUPPLIED: {}.", what), "absent")
