"""What the words beside a column's name say of its figures. Each word is understood, or else is handed back.

Not translated: the words here are matched.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain

from carena.tables.booklet.phrases import ALONG, SIDES, parse, tidied
from carena.tables.booklet.units import UNITS, Units

FRAMES = ("frame", "frames", "fr", "cuaderna")
_MEASURES = {"x": "length", "name_or_mass": "mass"}
_LONGEST_UNIT = 4  # Words.
_PERPENDICULAR = re.compile(
    r"\b(?:aft|fwd|fore|forward) perp\w*|\bperpendicular de (?:popa|proa)|\b[af][./]p\b|\bf ?ap\b"
)
_SIGN_OR_WORD = re.compile(
    r"(?P<plus>\+ ?ve\b|\+(?! ?\d)|\b(?:pos(?:itiv\w+)?|plus)\b)|(?P<dash>(?<= )-(?= \w))"
    r"|(?P<minus>-ve\b|(?<!\w)-(?! ?\d)|-(?!\w)|\b(?:neg(?:ativ\w+)?|minus)\b)|"
    r"(?P<word>[^\W\d_]+)(?P<of> (?:of|from|de)\b)?"
)
_AMIDSHIPS = re.compile("[⊗⨂⦻]")
_SYMBOL = re.compile(r"[^\w\s()\[\]+\-−\u2013±=.,;:/*·^%°#&\"]|(?<=[(\[])\"(?=[)\]])")
_DATUM_FOLLOWS = re.compile(r"\b(?:from|of|desde|de)(?: the| la)? $")
_SIGN_WORD = re.compile(r"ve|pos|neg|plus|minus|abaft|(?:posi|nega)tiv\w+")
_EACH = re.compile(r"\b(?:each|ea|apiece|(?:per |por )?(?:unit|unidad|ud|item|piece|pc)|c u|unitario)\b")
# What changes nothing; and, by axis, what Carena takes anyway.
_FILLERS = "from|of|to|the|in|en|de|del|desde|la|el|a|is|are|origin|origen|approx|ca|est|estimated|measured|ref|rel|"
_FILLERS += "relative|wrt|towards?|hacia"
_AS_TAKEN = {
    "x": r"fr(?:ame)? ?0|zero (?:pt|point)",
    "y": r"c ?l|cent(?:re|er) ?line|crujia|off",
    "z": r"above|abv?|over|up|upwards?|sobre|s|a?b ?l|l ?b|base ?(?:line)?|linea|keel|quilla",
    "": r"total|net|gross",
}


@dataclass
class Said:
    """`units` are spellings in `UNITS` or `FRAMES`. `sign` is 1 where forward or port is positive, -1, or None."""

    units: list[str] = field(default_factory=list)
    sign: int | None = None
    origin: str | None = None
    is_each: bool = False
    unread: list[str] = field(default_factory=list)


def units_for(kind: str) -> Units:
    """The sizes of the units that a kind of value can have."""
    return UNITS.get(_MEASURES.get(kind, kind), {})


def said_of(parts: Sequence[str], kind: str, axis: str) -> Said:
    """`parts` are what a heading has besides its name, and the cells beneath it."""
    said = Said()
    signs = signs_in(" , ".join(parts)) if axis else {}
    for part in parts:
        phrase = parse(_AMIDSHIPS.sub(" midships ", part), with_values=False)
        said.origin = said.origin or phrase.origin
        if direction := {"x": phrase.along, "y": phrase.across}.get(axis):
            signs.setdefault(axis, direction)
        said.unread += _SYMBOL.findall(_AMIDSHIPS.sub("", part))
        units, words = _units_among(phrase.words, [*units_for(kind), *FRAMES * (kind == "x")])
        said.units += units + ["frame"] * (kind == "x" and part.strip("()[] ") == "#")
        rest = " ".join(words)
        if kind == "mass":
            rest, count = _EACH.subn(" ", rest)
            said.is_each |= bool(count)
        if axis == "x":
            rest = re.sub(r"\bf ?ap\b", "ap", rest)
            rest = " ".join(re.sub(rf"\b(?:{_FILLERS})\b", " ", rest.replace("a p", "ap")).split())
            bare = parse(f"from {rest}", with_values=False)
            if bare.origin and not said.origin:
                said.origin, rest = bare.origin, " ".join(bare.words)
        said.unread += unknown_words(rest, axis)
    if axis in ("x", "y"):
        said.sign = signs.pop(axis) if signs.get(axis) else None
    elif signs.get("z") == 1:
        del signs["z"]
    said.unread += ["±"] * bool(signs) + [said.origin or ""] * bool(said.origin and axis != "x")
    if set(said.units) & set(FRAMES) and (said.sign == -1 or said.origin not in (None, "ap")):
        said.unread += said.units
    return said


def unknown_words(text: str, axis: str) -> list[str]:
    """Of plain words, those that may change a figure. Signs and sides are left to `signs_in`."""
    words = re.sub(rf"\b(?:{_AS_TAKEN[axis]}|{_FILLERS})\b", " ", text).split()
    return [word for word in words if not (axis and (word in SIDES or _SIGN_WORD.fullmatch(word)))]


def signs_in(text: str, *, letters: bool = True) -> dict[str, int]:
    """By axis, 1 where forward, port or up is positive, -1 where it is negative, and 0 where that is not clear.

    Each sign must pair with a side, as in "+ port, - stbd" or "aft positive". Without `letters`, P and S are no sides.
    """
    text = re.sub(r"\ba (?=proa|popa|babor|estribor)|\bs/", " ", _PERPENDICULAR.sub(" ", f" {tidied(text)}"))
    tokens = list(_tokens(text, letters))
    if not any(kind in ("plus", "minus") for kind, _, _ in tokens) and tokens[:1] == [("dash", "", -1)]:
        # "TCG - port" may have a dash or a minus sign.
        return {axis: sign * (kind == "of") for kind, axis, sign in tokens if axis}
    marks, sides = ([token for token in tokens if bool(token[1]) is is_side] for is_side in (False, True))
    if not marks and sides == [("side", "x", -1)]:
        return {"x": 0}  # "LCG aft" may be from aft, or towards it.
    if len(marks) == 1 < len(sides) == len({axis for _, axis, _ in sides}) and marks[0] in (tokens[0], tokens[-1]):
        return {axis: sign * marks[0][2] for _, axis, sign in sides}  # "Positive forward, to port and up"
    for apart in (), ("dash",), ("of",), ("dash", "of"), ("dash", "of", "side"):
        paired = [token for token in tokens if token[0] not in apart]
        pairs = list(zip(paired[::2], paired[1::2], strict=False))
        if 2 * len(pairs) == len(paired) and all(bool(one[1]) != bool(other[1]) for one, other in pairs):
            claims = {(one[1] or other[1], one[2] * other[2]) for one, other in pairs}
            claims |= {(axis, sign) for kind, axis, sign in tokens if axis and kind in apart}
            return {axis: sign * ((axis, -sign) not in claims) for axis, sign in claims}
    has_minus = {kind for kind, _, _ in tokens} - {"dash"} == {"minus"}
    return {axis: 0 for _, axis, _ in tokens if axis} or ({"": 0} if has_minus else {})  # + and +/- say nothing.


def _tokens(text: str, letters: bool) -> Iterator[tuple[str, str, int]]:
    """The kind of each sign or side, the axis of a side, and its direction."""
    for found in _SIGN_OR_WORD.finditer(text):
        word = found["word"]
        if not word:
            yield found.lastgroup or "", "", 1 if found["plus"] else -1
        elif word in ("up", "upward", "upwards", "down", "downward", "downwards"):
            yield "side", "z", 1 if word.startswith("up") else -1
        elif word == "abaft":
            yield "of", "x", -1
        elif word in SIDES and (letters or len(word) > 2 or word in ("ps", "sb")):
            is_datum = _DATUM_FOLLOWS.search(text, 0, found.start())  # "From the stern" gives no sign.
            yield "of" if found["of"] else "side", "x" if word in ALONG else "y", 0 if is_datum else SIDES[word]


def unit_at(words: Sequence[str], start: int, known: Sequence[str] | Units) -> tuple[str, int]:
    """The longest unit that starts at a word, and how many words it has."""
    for count in range(min(_LONGEST_UNIT, len(words) - start), 0, -1):
        unit = "".join(words[start : start + count])
        # Not "m m" for mm, nor "t m" for the Spanish tonne.
        if unit in known and not (count == 2 and (unit == "mm" or (unit == "tm" and "t" in known))):
            return unit, count
    return "", 0


def is_unit(text: str) -> bool:
    """Whether a text is one unit, of anything."""
    return "".join(parse(text, with_values=False).words) in chain(FRAMES, *UNITS.values())


def _units_among(words: Sequence[str], known: Sequence[str]) -> tuple[list[str], list[str]]:
    units, others, start = [], [], 0
    while start < len(words):
        unit, count = unit_at(words, start, known)
        if unit in FRAMES and "".join(words[start + 1 : start + 2]).isdigit():
            unit, count = "", 0
        if unit == "in" and unit_at(words, start + 1, known)[0]:
            unit = ""
        units += [unit] * bool(unit)
        others += [words[start]] * (not count)
        start += count or 1
    return units, others
