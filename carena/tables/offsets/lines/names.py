"""What the heading of a line of offsets says, in English and Spanish."""

import re
from typing import Literal, NamedTuple

from carena.tables.headers import folded, plain_words, split_unit
from carena.tables.offsets.vocabulary import HALF_BREADTH
from carena.tables.sheet import Cell

Kind = Literal["diagonal", "buttock", "waterline", "fitting", "deck", "sheer", "chine", "rabbet", "keel", "other"]

# Not translated: it is read.
_WATER = r"(?:load |design |datum )?water ?lines?|[ld] ?w ?l|w ?l|lineas? de agua|flotacion"
# The first that fits counts.
_KINDS: dict[Kind, re.Pattern[str]] = {
    "diagonal": re.compile(r"\b(?:diag\w*|d ?\d|vagras?)\b"),
    "buttock": re.compile(r"(?<![a-z])(?:butt(?:ock)?s?|btk|longitudinal(?:es)?)(?![a-z])|^b ?\d"),
    "waterline": re.compile(rf"(?<![a-z])(?:{_WATER})(?![a-z])|^l ?a\b"),
    "fitting": re.compile(
        r"coaming|cabin|cockpit|seat|thwart|riser|\bsole\b|floor|shaft|bevel|angle|bulwark|crown|camber|brazola|amurada|brusca"
        r"|deck.*\b(?:c ?l|cent(?:re|er)\w*)\b|\b(?:c ?l|cent(?:re|er)\w*)\b.*deck"
    ),
    "deck": re.compile(r"\b(?:deck|cubierta)\b"),
    "sheer": re.compile(r"\b(?:sheer|shear|gunwh?ale|gunnel|regala|borda|arrufo)(?:line)?\b"),
    "chine": re.compile(r"\b(?:chines?|codillo|arista|pantoque)(?![a-z])"),
    "rabbet": re.compile(r"\b(?:rabbet|rabbit|rebate|fairbody|alefriz)\b"),
    "keel": re.compile(r"\b(?:keel|profile|bottom|skeg|cent(?:re|er) ?line|quilla|perfil|fondo)\b"),
}
_AXES = {
    "y": re.compile(rf"\b(?:{HALF_BREADTH}|1 2 ?(?:w|b|breadths?)|h b|breadths?|widths?|mangas?|y)\b"),
    "z": re.compile(r"\b(?:heights?|hts?|depths?|elevations?|alturas?|z)\b"),
    "diagonal": re.compile(r"^(?:diagonals|diagonales|vagras)$"),
}
_DATUM = re.compile(
    r"\b(above (?:and |or )?below|above|over|sobre|below|under|bajo|from|off|desde) (?:the |la |el )?"
    rf"(?:({_WATER})|(base ?(?:line)?|b ?l|datum|keel|linea (?:de )?base|quilla)|cent(?:re|er) ?line|c ?l|crujia)\b"
)
# As in "Base to chine", which is "chine from base".
_DATUM_FIRST = re.compile(
    rf"^(base ?(?:line)?|c\.?l\.?|cent(?:re|er) ?line|{_WATER}|[ld]\.w\.l\.?) to ([^(\[]+)", re.IGNORECASE
)
_IDLE = re.compile(r"\b(?:of|to|at|the|de|del|line(?! ?\d))\b")


class Heading(NamedTuple):
    """A cell's words. `name` is what is left of them, after those for the axis, the datum and the unit.

    `sense` is 1 for heights above the datum, −1 for those below, 0 for both, and None if it does not say.
    """

    cell: Cell
    axis: str | None
    name: str
    unit: str | None
    datum: Literal["base", "waterline"] | None
    sense: int | None

    @property
    def kind(self) -> Kind:
        """Which line of the hull it names."""
        return next((kind for kind, pattern in _KINDS.items() if pattern.search(self.name)), "other")


def spaced(text: str) -> str:
    """With the words of a name such as ChineY apart."""
    return re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)


def heading_of(cell: Cell) -> Heading:
    """A title that speaks of both heights and half-breadths has no axis."""
    text = _DATUM_FIRST.sub(r"\2 from \1 ", spaced(cell.text))
    words, unit = split_unit(text)
    found = _DATUM.search(plain_words(text))
    words = _DATUM.sub(" ", words)
    axes = [axis for axis, pattern in _AXES.items() if pattern.search(words)]
    name = _AXES[axes[0]].sub(" ", words) if len(axes) == 1 else words
    datum: Literal["base", "waterline"] | None = None
    sense = -1 if re.search(r"\bdepths?\b", folded(cell.text)) else None
    if found and (found[2] or found[3]):
        datum = "waterline" if found[2] else "base"
        senses = {"above": 1, "over": 1, "sobre": 1, "below": -1, "under": -1, "bajo": -1}
        sense = senses.get(found[1], sense or 0)
    return Heading(
        cell, axes[0] if len(axes) == 1 else None, " ".join(_IDLE.sub(" ", name).split()), unit, datum, sense
    )
