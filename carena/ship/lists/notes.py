"""The units, signs and datums that a list's titles, comments and sheet name give its columns.

A clause is applied if every word of it is understood. Otherwise it is reported, if it could change a figure.
Not translated: the words here are matched.
"""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from carena.ship.lists.formats import ListFormat
from carena.ship.lists.header import Column
from carena.ship.lists.names import Names
from carena.ship.lists.wording import signs_in, unit_at, units_for, unknown_words
from carena.tables.booklet.phrases import parse, tidied
from carena.tables.headers import plain_words

_KINDS = ("moment", "density", "inertia", "volume", "mass", "length")
# By axis, the words for the positions along it.
_SUBJECTS = {
    "x": r"lcgs?|xg|x|longitudinal\w*|abscisas?",
    "y": r"tcgs?|yg|y|transvers\w+",
    "z": r"vcgs?|zg|z|kg|vertical\w*|heights?|alturas?",
    "": r"arms?|levers?|co ?ordinates|coordenadas|positions?|distanc\w+|dimension\w*|lengths|medidas|cotas|"
    r"centres?|centers?|cgs?|cog|origin|origen|datum|reference|axes|signs?|convention",
}
_SUBJECT = "|".join(_SUBJECTS.values())
_ANOTHER_MATTER = re.compile(r"\b(?:trim|heel|asiento|escora|lcb|lcf|tcb)\b")
_PROSE = re.compile(
    r"\b(?:all|and|notes?|nota|nb|n b|units?|unidades|values?|figures|given|taken|shown|side|at|gravity|gravedad|"
    r"todos|todas|los|las|list|lista|table|masses|loads|point|when|for|by|direction)\b"
)
_CLAUSE_END = re.compile(
    rf";|(?<=\w{{5}})\. |(?:,| - )(?= ?(?:all |the )?(?:{_SUBJECT}|weights|masses|pesos|trim|heel)\b)"
)
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_ORIGIN_IS = re.compile(r"\b(?:origin|origen|datum|reference(?: point)?|zero point|x ?= ?0)\b[ :=]*(?:is |at |en )*")
_AXIS_STARTS = re.compile(r"\b([yz]) ?= ?0\b(?![.,]\d) ?(?:is |at |on |en |: )*")
_IN_FRAMES = re.compile(r"\b(?:in|en|are) (?:frames|frame (?:numbers?|nos?)|cuadernas)\b|^(?:frames|cuadernas)$")
_OF_EACH = re.compile(r"\b(?:each|apiece|c u|cada un[oa])\b(?! (?:side|end))|^(?:x ?\d+|\d+ ?x)$")
_OF_A_COLUMN = re.compile(r"\b(?:[ltv]cg|kg|[xyz]g)\b|\b(?:weight|mass|peso) [ie]n\b", re.IGNORECASE)
_OF_HALF = re.compile(r"\b(?:half (?:ship|hull)|per side|one side only|medio buque|por banda)\b")
_OF_DATUMS = re.compile(r"(?:(?:[lv]cg|[xz]) )?(?:datum|origin|origen|measured from)|(?:[lv]cg|[xz]) (?:ref\w*|from)")
_ELSEWHERE = re.compile(
    r"\b(?:above|over|below|under|abaft|(?:aft|fwd|forward) of|relative|from|desde|sobre|bajo|respecto)\b"
)
_SOURCE = re.compile(
    r"\bplans?\b|report|test|drawing|dwg|inclin|booklet|manual|estimat|model|survey|calculat|maker|vendor|yard|table"
)
_IS_ZERO = re.compile(r"^(.*?\w) ?= ?0\b(?![.,]\d)")
_OTHER_UNIT = re.compile(r"imperial|english|customary|gram\w*|stones?|ounces?|quintal\w*|gallons?|barrels?")
_SCALED = re.compile(r"\b(?:each|per|thousands?|hundreds|miles de|x ?10+|kn|kips?|newtons?)\b")


def _is_another_unit(plain: str, word: str, *, is_of_lengths: bool) -> bool:
    """Weights may be "in" a hold too, but distances are in nothing but a unit."""
    is_after_in = plain.endswith((f" in {word}", f" en {word}")) and word not in ("metric", "si")
    return bool(_OTHER_UNIT.fullmatch(word)) or (is_after_in and (is_of_lengths or len(word) <= 3))


def _is_elsewhere(plain: str, unread: Sequence[str]) -> bool:
    """Whether a clause may name a datum, and not merely where the figures came from."""
    is_relative = _ELSEWHERE.search(plain) and not _SOURCE.search(" ".join(unread))
    return bool(is_relative) or any(parse(f"from {word}").origin in ("midships", "fp") for word in unread)


class _Claim(NamedTuple):
    """What a clause would set an attribute of some columns to. A `value` of None is not clear."""

    columns: list[Column]
    attribute: str
    value: Any


class Notes:
    """`applied` and `unheeded` gather the texts that changed the columns, and those that perhaps should have."""

    def __init__(self, form: ListFormat, columns: Sequence[Column]) -> None:
        self.applied: list[str] = []
        self.unheeded: list[str] = []
        self._form, self._names = form, Names(form)
        self._columns = [column for column in columns if units_for(column.kind)]
        self._with_unit = {column.key for column in columns if column.unit}  # A heading outranks a note.

    def read(self, text: str, *, is_general: bool = True) -> bool:
        """Whether it speaks of the columns. One that is not `is_general` may hold for some rows alone."""
        says = False
        for clause in self._clauses(text):
            claims, is_understood = self._claims(clause)
            says |= bool(claims) or (is_understood and bool(re.search(rf"\b(?:{_SUBJECT})\b", clause)))
            for claim in claims:
                for column in claim.columns:
                    self._meet(text, column, claim, is_understood and is_general)
        return says

    def read_remark(self, heading: str, text: str) -> None:
        """One beside a row's figures, which is never applied. One with a figure tells how the row was worked out."""
        if _OF_DATUMS.fullmatch(plain_words(heading)):
            self.read(f"{heading} from {text}".replace("from from", "from"), is_general=False)
        elif _OF_A_COLUMN.search(text) and not re.search(r"\d", text):
            self.read(text, is_general=False)
        keys = {column.key for column in self._columns}
        if "mass" in keys and not keys & {"unit_mass", "total_mass"} and _OF_EACH.search(plain_words(text)):
            has_figure = re.search(r"\d ?(?:t|kg|lbs?|ton\w*|each|apiece|c/u)\b", text)  # "At 75 kg each"
            self.unheeded += [text] * (not has_figure)

    def _meet(self, text: str, column: Column, claim: _Claim, may_apply: bool) -> None:
        own = getattr(column, claim.attribute)
        if claim.attribute == "unit":
            is_same = units_for(column.kind).get(claim.value) == column.size
        else:
            usual = {"sign": -1 if column.key in self._form.to_starboard else 1}.get(claim.attribute)
            is_same = claim.value is not None and claim.value == (own or usual)
        if may_apply and not own and claim.value is not None:
            setattr(column, claim.attribute, claim.value)
            self.applied += [text] * (not is_same)
        elif not is_same:
            is_headed = claim.attribute == "unit" and column.key in self._with_unit
            is_exception = is_headed and (not may_apply or any(self._could_have(one, claim) for one in claim.columns))
            self.unheeded += [text] * (not is_exception)

    def _could_have(self, column: Column, claim: _Claim) -> bool:
        """A heading may make an exception to a note's unit; but if all do, one of the two is wrong."""
        return column.key not in self._with_unit or units_for(column.kind).get(claim.value) == column.size

    def _clauses(self, text: str) -> Iterator[str]:
        """Brackets after a title are a clause of their own."""
        text = text.replace("(in)", "(inches)").replace("[in]", "[inches]")
        for clause in _CLAUSE_END.split(tidied(re.sub(r"(?<!\b[IiEe][Nn] )\bKG\b(?!\))", "VCG", text))):
            outside = _BRACKETED.sub(" ", clause)
            is_title = not re.search(rf"\b(?:{_SUBJECT})\b|\+|positiv", outside) and not self._claims(clause)[1]
            yield from [outside, *_BRACKETED.findall(clause)] if is_title else [clause]

    def _claims(self, clause: str) -> tuple[list[_Claim], bool]:
        """What a clause says, and whether that is all that it says."""
        clause = _ORIGIN_IS.sub("datum from ", re.sub(r"\bref\b\.?", "from", clause))
        clause = _AXIS_STARTS.sub(r"\1 from ", clause)
        if (zero := _IS_ZERO.match(clause)) and parse(f"from {zero[1]}").origin:
            clause = f"datum from {zero[1]}{clause[zero.end() :]}"
        phrase, plain = parse(clause, with_values=False), plain_words(clause)
        about = {axis for axis, words in _SUBJECTS.items() if re.search(rf"\b(?:{words})\b", plain.replace("kg", ""))}
        claims, words = self._units(parse(clause.replace(",", " and "), with_values=False).words)
        named = self._names.mentioned(words)
        rest = _PROSE.sub(" ", re.sub(rf"\b(?:{_SUBJECT})\b", " ", " ".join(words)))
        for axis in "xyz":
            rest = " ".join(unknown_words(rest, axis))
        unread = [word for word in rest.split() if word not in named and word not in ("m", "t")]
        keys = set().union(*named.values())
        is_of_units = bool(about or keys or re.search(r"\b(?:units?|unidades)\b", plain))
        if unread and not is_of_units and not re.search(r"\b(?:in|en)\b", plain):
            claims = []  # "LT Smith"
        if len(unread) == 1 and is_of_units and _is_another_unit(plain, unread[0], is_of_lengths=bool(about)):
            meant = [one for one in self._columns if one.key in keys or (one.axis and about & {"", one.axis})]
            claims.append(_Claim(meant or self._columns, "unit", None))
        if not _ANOTHER_MATTER.search(plain) or about - {""}:
            claims += self._directions(clause, about, bool(unread))
            if phrase.origin and (about or re.search(r"\b(?:from|desde|measured)\b|\+", clause) or not unread):
                claims.append(_Claim(self._along("x"), "origin", phrase.origin))
        if about and unread and not phrase.origin and _is_elsewhere(plain, unread):
            claims.append(_Claim(self._along(*(about - {""} or "xyz")), "origin", None))
        if _IN_FRAMES.search(plain):
            claims.append(_Claim([one for one in self._along("x") if one.kind == "x"], "unit", None))
        if _OF_HALF.search(plain):
            claims.append(_Claim([one for one in self._columns if one.kind == "mass"], "origin", None))
        if _SCALED.search(plain):
            claims.append(_Claim([one for one in self._columns if one.key in keys and not one.axis], "origin", None))
        if any(trim.value for trim in parse(clause).trims) or parse(clause).heel:
            claims.append(_Claim([one for one in self._columns if one.key in ("sounding", "ullage")], "origin", None))
        return [claim for claim in claims if claim.columns], not unread

    def _directions(self, clause: str, about: set[str], has_unread: bool) -> list[_Claim]:
        """Prose has sides and signs too: "Pumps - port side", "Crew + stores aft"."""
        is_signed = re.search(r"posi?tiv|negativ|[-+]ve\b" + ("" if has_unread else r"|\+"), clause)
        if not about and not is_signed:
            return []
        signs = signs_in(clause, letters=not has_unread)
        if signs.get("z") == 1:
            del signs["z"]
        return [
            _Claim(self._along(axis), "sign", (axis != "z" and sign) or None) for axis, sign in signs.items() if axis
        ]

    def _along(self, *axes: str) -> list[Column]:
        return [column for column in self._columns if column.axis in axes and not column.is_in_frames]

    def _units(self, words: Sequence[str]) -> tuple[list[_Claim], list[str]]:
        """A unit that follows no number holds for the columns named before it, or else for all that can have it."""
        claims, others, subject, start = [], [], 0, 0
        while start < len(words):
            unit, count = max((unit_at(words, start, units_for(kind)) for kind in _KINDS), key=lambda found: found[1])
            follows_number = start > 0 and bool(re.search(r"\d$", words[start - 1]))
            is_word = (unit == "in" or len(unit) == 1) and not (start and words[start - 1] in ("in", "en"))
            if not unit or follows_number or is_word:
                others.append(words[start])
                start += 1
                continue
            fitting = [one for one in self._columns if unit in units_for(one.kind) and not one.is_in_frames]
            before = " ".join(words[subject:start])
            keys = set().union(*self._names.mentioned(before.split()).values())
            axes = {axis for axis in "xyz" if re.search(rf"\b(?:{_SUBJECTS[axis]})\b", before)}
            named = [one for one in fitting if one.key in keys or one.axis in axes]
            if any(one.kind == "mass" for one in fitting) and not any(one.kind == "moment" for one in named):
                named = [one for one in fitting if one.kind == "mass"]
            claims.append(_Claim(named if named or axes else fitting, "unit", unit))
            start = subject = start + count
        return claims, others
