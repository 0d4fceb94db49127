"""The units, signs and datums that a line of text gives to the tables about it.

A word of those classes is either understood or left over. Both make a `Cue`, so none can pass unnoticed.
Not translated: all its words are read.
"""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from carena.tables.booklet.phrases import SIGN, parse, with_signs_in_words
from carena.tables.booklet.units import UNITS
from carena.tables.booklet.vocabulary import TERMS, look_up

_SUBJECTS = {
    "along": r"l\.?c\.?[bfg]|x[bcfg]?|longitudinal\w*|long\.|abscisas?",
    "across": r"t\.?c\.?[bg]|y[bg]|y(?= (?:is|positive|\+))|transverse (?:cent|dist|pos)\w*",
    "trim": r"trims?|asientos?",
    "heel": r"heel\w*|list|escoras?",
    "height": r"k[bmn][tl]?|v\.?c\.?[bg]|z[bg]?|heights?|vertical\w*|alturas?|ordenadas?",
    "level": r"dra(?:f|ugh)ts?|calados?|soundings?|ullages?|sondas?",
}
_SUBJECT = re.compile("|".join(rf"\b(?P<{name}>{words})(?!\w)" for name, words in _SUBJECTS.items()))
_WAY = r"(?:fwd|fore|forward|bow|head|proa|aft|abaft|stern|popa)"
_SIDE = r"(?:port|babor|stbd|starb|starboard|estribor)"
_BEFORE_ITS_SUBJECT = re.compile(rf"({SIGN}|\b{_WAY}(?= trim (?:is |= ?)?{SIGN})) (trim|lc[bfg]|tc[bg])\b")
_SENTENCE_END = re.compile(r";|(?<=[a-z]{2})(?<!long)(?<!pos)(?<!neg)(?<!rel)(?<!abv)(?<!fr)\.(?: |$)")
_REFERRING = (
    r"\b(?:from|above|abv|below|(?:relative|referred) to|origin|datum|reference|zero point|desde|sobre|bajo|origen"
    rf"|{_WAY} (?:of|de)|abaft)\b"
)
_REFERENCE = re.compile(rf"{_REFERRING}(?!$| ?[-+]?\d| (?:the |la )?(?:keel|quilla)\b(?! plate| under))")
_PLACES = {
    "origin": r"frame|transom|stern|stem|station|rudder|bulkhead|a?mid ?ships?|[af]\.?p|perp\w*|cuaderna|espejo",
    "height": r"underside|bottom|usk|bok|deck|water ?line|dwl|cubierta|flotacion|canto",
}
_MEASUREMENT = re.compile(rf"\d ?(?:mm|cm|m|ft)\.? \(?(?:{_REFERRING}|{_WAY}\b)")  # Of some one thing.
_IN_GENERAL = {
    *("all", "dimensions", "distances", "lengths", "units", "unit", "values", "figures", "measurements", "measured"),
    *("positions", "centres", "centers", "coordinates", "hydrostatics", "hydrostatic", "table", "tables"),
    *("todas", "todos", "medidas", "distancias", "unidades", "valores", "tabla"),
}
_FILLING = {
    "are",
    "is",
    "given",
    "shown",
    "note",
    "notes",
    "nb",
    "and",
    "the",
    "of",
    "sign",
    "convention",
    "nota",
    "y",
    "en",
    "in",
}
_BEFORE_A_UNIT = {"in", "en", "unit", "units", "unidades", "(", "["}
_MEASURES = ("length", "mass", "volume", "area", "inertia", "moment")
# What is a unit wherever it stands, and would be wrong if it were passed over.
_TELLING_UNITS = {
    "length": r"feet|ft|inch(?:es)?|pies|pulgadas|[cmd]m|(?:centi|milli|mili|deci)met\w+|imperial|english units",
    "mass": r"(?:long|short) tons?|l\.?t|ltons?|lbs?|pounds|kilo\w+|kips|newtons?|imperial|english units"
    r"|(?:disp\w*|weights?|mass(?:es)?|pesos?)(?: \w+){0,3} kg$",
    "volume": r"(?:cu\.?|cubic) (?:feet|ft)|ft3|lit(?:re|er|ro)s|gal(?:lons?|ones)?|barrels|bbls?",
}
_WHAT_IS_TABULATED = r"(?:disp\w*|despl\w*|weights?|mass(?:es)?|volumes?|values|figures)"
# What changes a table's figures whatever its headings say, and is never applied.
_TELLING = {
    "scale": re.compile(
        rf"(?:^|\(|{_WHAT_IS_TABULATED} )[x\u00d7*] ?10+\b(?![.,]\d\d?\b)|\b(?:in|en) (?:thousands|hundreds|miles de)\b"
        rf"|{_WHAT_IS_TABULATED} (?:are |is )?in [km]n\b"
        r"|(?:^|\b(?:in|as|en) (?:a )?)percent(?:age)? (?:of |de )?l(?:pp|bp|wl)?\b"
        r"|\bhalf (?:of the )?(?:hull|ship)\b|\bmedio (?:casco|buque)\b"
    ),
    "origin": re.compile(r"\b(?:a?mid ?ships?|f\.?p\.?) ?(?:=|is at|at) ?(?:x ?= ?)?0(?![.,]?\d*[1-9])"),
    "density": re.compile(r"\u03b3 ?= ?(?!1[.,]025)[01][.,]\d"),
    "station": re.compile(
        r"\b(?:dra(?:f|ugh)ts?|calados?)(?: are| is| measured| taken| given| read)* (?:at|en) (?:the |la )?"
        r"(?:[af]\.?p|aft|fwd|fore|forward|lcf|marks|cent\w+ of flo\w+|popa|proa|perp\w+)\b(?!.*\d)"
    ),
}
_AN_END_OR_MIDDLE = re.compile(r"\b(?:aft|abaft|stern|popa|a?mid ?ships?|transom|meia nau|maestra)\b")
_LONGEST_NAME = 4  # Words.


class Cue(NamedTuple):
    """`topic` is a key or a measure, for a unit, or else a field of `Statements` or a subject."""

    topic: str
    understood: bool


class Conventions(NamedTuple):
    """`fields` are those of `Statements`."""

    fields: dict[str, Any]
    cues: tuple[Cue, ...]


def conventions(text: str) -> Conventions:
    """Of one tidied line."""
    fields: dict[str, Any] = {}
    cues: list[Cue] = []
    subjects: set[str] = set()
    for sentence in _SENTENCE_END.split(_BEFORE_ITS_SUBJECT.sub(r"\2 \1", with_signs_in_words(text))):
        for own, clause in _clauses(sentence):
            subjects = own or subjects
            for topic, value in _signs_and_datums(subjects, clause):
                # One sign and one origin serve LCB and LCF alike, so a second cannot be applied.
                cues.append(Cue(topic, value is not None and fields.setdefault(topic, value) == value))
        cues += [Cue(topic, understood=False) for topic, words in _TELLING.items() if words.search(sentence)]
        for measure, names, unit in _units(sentence):
            cues += [Cue(name, understood=True) for name in names] or [Cue(measure, understood=False)]
            fields["units"] = (*fields.get("units", ()), *((name, unit) for name in names))
    return Conventions(fields, tuple(cues))


def _clauses(sentence: str) -> Iterator[tuple[set[str], str]]:
    """Each run of subjects, with what is said of it. What stands before the first is said of that."""
    found = list(_SUBJECT.finditer(sentence))
    subjects: set[str] = set()
    start = 0
    for subject, end in zip(found, [*(one.start() for one in found[1:]), len(sentence)], strict=False):
        subjects.add(str(subject.lastgroup))
        if end == len(sentence) or not re.fullmatch(r"[ ,/&]*(?:(?:and|y|e) )?", sentence[subject.end() : end]):
            yield subjects, sentence[start:end]
            subjects, start = set(), end
    if not found:
        yield subjects, sentence


def _signs_and_datums(subjects: set[str], clause: str) -> Iterator[tuple[str, object]]:
    """Topics with their values, which are None where they were not understood."""
    phrase = parse(clause)
    left = " ".join(phrase.words)
    if (
        (measured := _MEASUREMENT.search(clause))
        and not (subjects and _REFERENCE.search(clause[: measured.start()]))  # Then it is the datum that is measured.
        and not re.search(SIGN, clause)
        and not re.search(r"\b(?:lc[bf]|origin|datum)", clause)
    ):
        return
    unclear = bool(re.search(r"\b(?:positiv|negativ|ve\b|plus\b|minus\b)", left))
    unclear |= bool(re.search(r"\+(?! ?\.?\d)", clause) and re.search(rf"\b(?:{_WAY}|{_SIDE})\b", left))
    general = not subjects and (set(phrase.words) <= _FILLING or bool(_IN_GENERAL & set(phrase.words)))
    if not subjects:
        by_an_end = re.search(r"\b(?:bow|head|stern)\b", clause)
        subjects = {"trim" if by_an_end else "along"} if re.search(rf"\b{_WAY}\b", clause) or phrase.origin else set()
        subjects |= {"across"} if re.search(rf"\b{_SIDE}\b", clause) else set()
        subjects = subjects or ({"along", "across", "trim"} if unclear and general else set())
        unclear |= not general
    if re.search(SIGN, clause) or phrase.along:
        for subject, sign in {
            "along": phrase.along,
            "trim": phrase.along,
            "across": phrase.across,
            "heel": None,
        }.items():
            if subject in subjects and (sign or unclear or subject == "heel"):
                yield subject.replace("trim", "trim_sign"), None if unclear else sign
    elif "across" in subjects and re.search(rf"\bto {_SIDE}", clause):
        yield "across", None
    elif re.match(r"(?:l\.?c\.?[bfg]|x[bfg]?)\b", clause) and not re.search("[1-9]", clause):
        found = None if phrase.origin else _AN_END_OR_MIDDLE.search(left)
        yield from [("along" if re.fullmatch(_WAY, found[0]) else "origin", None)] if found else []
    if phrase.origin and "along" in subjects:
        yield "origin", phrase.origin if general or _SUBJECT.search(clause) or not unclear else None
    if reference := _REFERENCE.search(left):
        topics = {"origin" if one == "along" else one for one in subjects & {"along", "height", "level"}}
        places = {topic for topic, nouns in _PLACES.items() if re.search(rf"\b(?:{nouns})\b", left[reference.end() :])}
        yield from ((topic, None) for topic in (topics if _SUBJECT.search(clause) else places))


def _units(sentence: str) -> Iterator[tuple[str, list[str], str]]:
    """A measure, the keys or the measure that a unit is given to, and the unit. No names, if that is not clear."""
    words = re.findall(r"[(\[,]|\d[\d.,]*|[^\W\d]\w*", sentence.replace("^", ""))
    left, start, at, after_unit = [], 0, 0, False
    while at < len(words):
        ends = range(min(at + _LONGEST_NAME, len(words)), at, -1)
        end = next((end for end in ends if _measure_of("".join(words[at:end]))), None)
        unit, before = "".join(words[at:end]), words[at - 1] if at else ""
        if end and (before[:1].isdigit() or "".join(words[end : end + 1])[:1].isdigit() or before in ("per", "por")):
            start, at, after_unit = end, end, False  # That of one figure.
        elif (
            end
            and unit != "in"
            and (before in _BEFORE_A_UNIT or after_unit)
            and (names := _given_to(words[start:at], unit))
        ):
            yield _measure_of(unit), names, unit
            start, at, after_unit = end, end, True
        else:
            left.append(words[at])
            at, after_unit = at + 1, after_unit and words[at] in ("and", "y", ",")
    for measure, units in _TELLING_UNITS.items():
        if re.search(rf"(?<!\d )\b(?:{units})\b", " ".join(left)) and not re.search(rf"/ ?(?:{units})\b", sentence):
            yield measure, [], ""


def _measure_of(unit: str) -> str:
    return next((measure for measure in _MEASURES if unit in UNITS[measure]), "")


def _given_to(words: list[str], unit: str) -> list[str]:
    words = [word for word in words if word not in "([,"]
    singular = [re.sub("ies$", "y", word).removesuffix("s") if len(word) > 3 else word for word in words]
    names = {
        tuple(its[at : at + size])
        for its in (words, singular)
        for size in range(1, _LONGEST_NAME)
        for at in range(len(its))
    }
    keys = {(kind, term.key) for name in names for kind in TERMS if (term := look_up(kind, name)) and not term.unit}
    fitting = sorted({key for kind, key in keys if unit in UNITS[TERMS[kind][key][0]]})
    general = set(words) <= _FILLING or _IN_GENERAL & set(words)
    return fitting or [_measure_of(unit)] * bool(general)
