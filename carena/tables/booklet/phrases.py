"""What a heading or a title says besides a name: a trim, a heel, a sign, an origin. Not translated: it is read."""

import re
from dataclasses import dataclass
from functools import lru_cache
from math import isclose
from typing import NamedTuple

from carena.tables.booklet.units import INCH, LENGTH
from carena.tables.headers import folded, plain_words
from hydro.tabulated.booklet_table import Origin

NUMBER = r"[-+]?(?:\d+(?:[.,]\d+)?|\.\d+)"
# Forward and port are positive.
SIDES = {
    word: sign
    for words, sign in {
        "f fwd fore forward bow head proa pr": 1,
        "a aft stern popa pp": -1,
        "p ps port babor br": 1,
        "s sb stbd starb starboard estribor er": -1,
    }.items()
    for word in words.split()
}
ALONG = {"f", "fwd", "fore", "forward", "bow", "head", "proa", "pr", "a", "aft", "stern", "popa", "pp"}

_END = r"(?:fwd|fore|forward|bow|head|proa|aft|stern|popa)\b"
_SIDE = r"(?:port|babor|stbd|starb|starboard|estribor)\b"
_TOWARDS = r"(?:(?:by|to|a|por|hacia|is|when|for) )?(?:(?:the|la) )?"
_ORIGINS: dict[Origin, str] = {
    "midships": r"a?mid ?ships?|a?midsh|ms|(?:seccion |cuaderna )?maestra|l/2|lpp/2",
    "ap": r"a\.?p|aft perp\w*|ppp|perpendicular de popa",
    "fp": r"f\.?p|(?:fwd|fore|forward) perp\w*|ppr|perpendicular de proa",
}
_FROM = re.compile(
    r"\b(?:from|frm|desde|relative to|rel\.? to|referred to|about|w\.?r\.?t\.?|respecto (?:a|de)"
    rf"|(?:origin|origen|datum)(?: is)?(?: at| en| ?[:=])?|(?P<side>{_END}|abaft(?= ))"
    r"(?: of| from| de|(?<=abaft))) (?:the |la )?"
    rf"(?:{'|'.join(f'(?P<{key}>{names})' for key, names in _ORIGINS.items())}"
    r"|zero pt|zero point|origin|(?:frame|fr\.?|cuaderna) ?#?0(?![.,]?\d))\b"
)
_WAY = rf"(?:{_END}|{_SIDE})"
_PLUS = r"\+ve|\+(?! ?\.?\d)|positiv[aeo]s?|\bpos\b\.?|\bplus\b(?! ?\d)"
_MINUS = r"-ve\b|negativ[aeo]s?|\bneg\b\.?|\bminus\b(?! ?\d)"
SIGN = rf"(?:{_PLUS}|{_MINUS})"
_LINK = r" ?(?:(?:[=:]|(?:values?|signs?|figures?|is|are|means?|denotes?|indicates?|when|if|es|son|indica)\b) ?)*"
_OF_ORIGIN = rf"(?: (?:of|de) (?:the |la )?(?:{'|'.join(_ORIGINS.values())})\b\.?)?"
_POSITIVE = re.compile(
    rf"(?:(?P<minus>{_MINUS})|{_PLUS}){_LINK}{_TOWARDS}(?P<side>{_WAY})"
    rf"|\b{_TOWARDS}(?P<first>{_WAY}){_OF_ORIGIN}{_LINK}(?:(?P<less>{_MINUS})|{_PLUS})"
    rf"(?!{_LINK}{_TOWARDS}{_WAY}(?!.*{SIGN}))"
)
_QUOTED_SIGN = re.compile(r"""["'\u2018\u201c(\[] ?([-+])(?:ve)? ?["'\u2019\u201d)\]]""")
# A dash is a minus sign only where it can be nothing else.
_BARE_MINUS = re.compile(
    rf"(?P<kept>[(\[,;/] ?|\+ ?{_WAY} )-(?= ?{_TOWARDS}{_WAY})|-(?= ?= ?{_TOWARDS}{_WAY})"
    rf"|(?P<way>\b{_WAY}(?: ?=)?) ?-(?= ?(?:[)\],;/]|$))"
)
_USUAL_DATUM = re.compile(
    r"\b(?:from|above|abv\.?|sobre|desde) (?:the |la )?(?:moulded )?"
    r"(?:base ?line|b\.?l|(?:linea (?:de )?)?base|c\.?l|cent(?:re|er) ?line|crujia)\b|\(intact\)"
)
_LEVEL = re.compile(
    r"\b(?:even keel|level keel|(?:no|zero|level) trim|trim:? zero|aguas iguales|sin asiento|asiento a nivel)\b"
)
_INCH = r"inch(?:es)?|in(?! (?!by |aft|fwd|trim)[a-z])"  # Not as in "trim 1 in salt water".
_LENGTHS = "|".join(name for name, size in LENGTH.items() if size != INCH)
_UNIT = rf"(?: ?\(?(?P<unit>{_LENGTHS}|{_INCH}|deg\w*|grados)\b\)?)?"
_TRIM = r"(?:trim|asiento|trimado|compasso)"
_BY = r"(?:down )?(?:by|towards?|a|por|pela|hacia)(?: the| la)? "
_DOWN = rf"{_END}(?! up\b)"
# A figure that goes on, as 1/2, 1'6", 1 000 and 1 % do, is not the one that it starts with. GHS has rise over length.
_WHOLE = r"(?![.,]?\d|(?<![.,\d]\d) \d{1,3}\b(?![.,]\d)| ?['\"\u2019\u2032]|/\d(?!\d)| (?:percent|rad|l|lpp|lbp|of)\b)"
_TRIMS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:\b{_TRIM}[ :=]*)?(?<![\w.,/'])(?!(?<=\d )\d{{3}}\b)(?P<value>{NUMBER}){_UNIT}"
        rf"[.,]? \(?(?:{_TRIM} )?{_BY}(?P<end>{_END})",
        rf"\b(?P<end>{_END}) {_TRIM}[ :=]*(?P<value>{NUMBER}){_WHOLE}{_UNIT}",
        rf"\b{_TRIM}[ :=(]*{_TOWARDS}(?P<end>{_END})[ .:=)]*(?P<value>{NUMBER}){_WHOLE}{_UNIT}",
        rf"\b(?:{_TRIM}|tr(?= ?=))(?: ?[(\[](?P<ahead>m|cm|ft|deg)[)\]])?(?: of| de| is| at)?[ :=]*"
        rf"(?P<value>{NUMBER}){_WHOLE}{_UNIT}(?: ?\(?(?P<end>{_DOWN}|[af](?=\)|$|[,;]| m$)))?",
        # Not as in "4.2 Trim and stability".
        rf"(?<![\w.,])(?P<value>{NUMBER})(?! {_TRIM} (?:and|&|y|e) ){_UNIT} (?:(?P<end>{_END}) )?{_TRIM}\b",
    )
]
_TOWARDS_SIDE = rf"(?:\.? ?\(?{_TOWARDS}(?P<side>{_SIDE}|[sp]$))?"
_HEELS = [
    re.compile(pattern)
    for pattern in (
        rf"(?:\b(?:heel|escora)[ :=]*)?(?<![\d.,])(?P<value>{NUMBER}) ?(?:deg\w*|grados){_TOWARDS_SIDE}",
        rf"\b(?:heel|escora|phi|φ|θ)[ :=]*(?P<value>{NUMBER}){_TOWARDS_SIDE}",
        rf"(?:(?<=^kn)|(?<=^lk))[ (@]*(?:at )?(?P<value>{NUMBER}){_TOWARDS_SIDE}",
        rf"^(?P<value>{NUMBER}) ?(?P<side>[sp])$",
    )
]


class Trim(NamedTuple):
    """`unit` is as written, or empty. If `directed`, the value is positive by the bow; otherwise it is as printed."""

    value: float
    unit: str
    directed: bool

    def metres(self, usual_unit: float, sign: int) -> float:
        """`sign` is that of the table's convention."""
        return self.value * LENGTH.get(self.unit, usual_unit) * (1 if self.directed else sign) + 0.0

    def agrees_with(self, other: "Trim") -> bool:
        """Whether the two may be one trim. Beside one with a direction, a bare sign may run either way."""
        own, theirs = (one.metres(LENGTH.get(self.unit or other.unit, 1.0), 1) for one in (self, other))
        return isclose(own, theirs) or (self.directed != other.directed and isclose(own, -theirs))


@dataclass(frozen=True)
class Phrase:
    """`words` are what is left. `along` and `across` are 1 where forward or port is positive, -1 or else None."""

    words: tuple[str, ...]
    trims: tuple[Trim, ...] = ()
    heel: float | None = None
    along: int | None = None
    across: int | None = None
    origin: Origin | None = None


def tidied(text: str) -> str:
    """In lower case, with one spelling for degrees and for the minus sign."""
    text = re.sub(r"\bt ?= ?", "trim = ", text)  # A capital T is a draught.
    text = folded(re.sub("[°º˚]", " deg ", text)).replace("%", " percent ").replace("_", " ").replace("∆", "δ")
    text = text.replace("apopante", "a popa").replace("aproante", "a proa").replace("astern", "aft")
    text = re.sub(r"\bfoap\b", "fwd of ap", text)
    return " ".join(re.sub(r"(?<==) ?([-+]) ", r" \1", re.sub("[−\u2013]", "-", text)).split())


def with_signs_in_words(text: str) -> str:
    """Tidied text, with "negative" for a sign such as (-), which would be lost among the punctuation."""
    text = _QUOTED_SIGN.sub(lambda sign: " positive " if sign[1] == "+" else " negative ", text)
    return " ".join(_BARE_MINUS.sub(r"\g<kept>\g<way> negative ", text).split())


def number_in(text: str) -> float:
    """Of a match for `NUMBER`."""
    return float(text.replace(",", "."))


@lru_cache(maxsize=4096)
def parse(text: str, *, with_values: bool = True) -> Phrase:
    """Without `with_values`, numbers stay among the words, as they must in "moment to trim 1 cm"."""
    text = _USUAL_DATUM.sub(" ", with_signs_in_words(tidied(text)))
    signs: dict[bool, int] = {}
    origin, understood = None, list(_POSITIVE.finditer(text))
    for found in understood:
        side = found["side"] or found["first"]
        sign = SIDES[side] * (-1 if found["minus"] or found["less"] else 1)
        if signs.setdefault(side in ALONG, sign) != sign:
            signs, understood = {}, []  # Both ways are said to be positive, so the words are left over.
            break
    starts = list(_FROM.finditer(text))
    if len({start.lastgroup for start in starts} - {"side", None}) < 2:
        understood += starts
        for start in starts:
            origin = next((key for key in _ORIGINS if start[key]), origin)
            if start["side"]:
                signs.setdefault(True, SIDES.get(start["side"], -1))
    for found in understood:
        text = text[: found.start()] + " " * len(found[0]) + text[found.end() :]
    text = " ".join(re.sub(r"\( *\)", " ", text).split())
    trims, heel = [], None
    if with_values:
        trims = [Trim(0.0, "", directed=False)] * bool(_LEVEL.search(text))
        text = _LEVEL.sub(" ", text)
        for pattern in _TRIMS:
            trims += map(_trim, pattern.finditer(text))
            text = pattern.sub(" ", text)
        if angle := next(filter(None, (pattern.search(text) for pattern in _HEELS)), None):
            heel = number_in(angle["value"])
            heel = -abs(heel) if SIDES.get(angle["side"]) == 1 else heel
            text = f"{text[: angle.start()]} {text[angle.end() :]}"
    words = tuple(plain_words(text).split())
    return Phrase(words, tuple(dict.fromkeys(trims)), heel, signs.get(True), signs.get(False), origin)


def _trim(found: re.Match[str]) -> Trim:
    value, unit = number_in(found["value"]), found["unit"] or found.groupdict().get("ahead") or ""
    if unit == "mm" and re.search(r"[1-9][.,]\d{3}$", found["value"]):
        value *= 1000  # Nobody gives a trim to a thousandth of a millimetre.
    return Trim(SIDES[found["end"]] * abs(value), unit, True) if found["end"] else Trim(value, unit, False)
