"""What the labels of a table of offsets mean, in English and Spanish."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from carena.tables.headers import folded, known_unit, plain_words, split_unit
from carena.tables.offsets.feet import Feet, feet_in, figure, plainly
from carena.tables.sheet import Cell, Row, Sheet, text_of
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hullgeom.placement import METRES_IN

# Not translated: it is read.
_FROM_AFT = r"(?: ?(?:from|fwd of|forward of|desde|a|de) (?:la )?(?:ap|a p|ppp|pp|popa|stern|transom|origin))?"
# Not translated: it is read.
_ABOVE_BASE = r"(?: ?(?:above|from|sobre|desde) (?:la )?(?:base|baseline|bl|keel|quilla|linea base|lb))?"
HALF_BREADTH = r"half ?(?:breadths?|beams?|widths?)|semi ?mangas?|hb"
_NUMBER = r"(?: no?| number)?"
_NAMES = {
    role: re.compile(pattern)
    for role, pattern in {
        "x": r"(?:(?:station|frame|section) )?(?:x(?: ?(?:pos|position|coord|coordinate))?|position|pos|distance|dist"
        rf"|longitudinal(?: position)?|location|posicion|distancia|abscisa){_FROM_AFT}",
        "y": rf"y(?: ?(?:coord|coordinate))?|(?:{HALF_BREADTH})(?: y)?|offsets?|transverse|transversal",
        "z": rf"(?:(?:waterline|wl) )?(?:z(?: ?(?:coord|coordinate))?|heights?|alturas?|vertical|elevation|cota|draft"
        rf"|draught|calado){_ABOVE_BASE}",
        "station": rf"(?:stations?|st[an]?|sec(?:tions?)?|ord|ordinates?|estacion(?:es)?|est|seccion(?:es)?){_NUMBER}",
        "frame": rf"(?:frames?|fr|cuadernas?|cna|c){_NUMBER}",
        "waterline": rf"(?:w ?l|water ?lines?|l ?a|l ?f|lineas? de (?:agua|flotacion)|flotacion(?:es)?){_NUMBER}",
    }.items()
}
_DECK = re.compile(r"\b(?:deck|sheer|gunwale|cubierta|regala|borda|arrufo)\b")
_KEEL = re.compile(r"\b(?:keel|profile|quilla|perfil)\b")
_HEIGHT = re.compile(r"\b(?:z|h|ht|heights?|alturas?|puntal)\b")
_BREADTH = re.compile(rf"\b(?:y|{HALF_BREADTH})\b")
_BASELINE = re.compile(r"b ?l|base ?(?:line)?|linea (?:de )?base|l ?b")
_NUMBERED = re.compile(r"([^\d]*?)[ =:#_]*([-+−]?(?:\d|(?<![a-z])[.,]\d)[\d.,]*)([^\d]*)")
_WRITTEN_OUT = re.compile(r"""([^\d]{0,40}?) ?((?:[-+] ?)?\d(?:[-+\d ./'"]{0,20}[-+\d'"])?)([^\d]{0,40})""")
_STATED_UNIT = re.compile(r"(?:\b(?:in|en|units?|unidad(?:es)?)\b[ :=]*|[(\[])(?=([a-z]+)\b)")

STATION_ROLES = ("x", "station", "frame")
LEVEL_ROLES = ("z", "waterline")
KEEL_HEIGHT, DECK_HEIGHT, DECK_BREADTH = tr("keel height"), tr("deck height"), tr("deck half-breadth")
EDGE_ROLES = (KEEL_HEIGHT, DECK_HEIGHT, DECK_BREADTH, "deck")


class Label(NamedTuple):
    """A cell as a name, a number or both: "WL 500 mm" has the role waterline, a number and a unit."""

    cell: Cell
    role: str | None = None
    number: Cell | None = None
    unit: str | None = None


def label_of(cell: Cell, sheet: Sheet) -> Label:
    """What a heading says. One that is not understood has no role and no number."""
    if cell.is_number:
        return Label(cell, number=cell, unit="ft" if isinstance(cell, Feet) else None)
    if cell.is_blank:
        return Label(cell)
    if unit := known_unit(cell.text):
        return Label(cell, unit=unit)
    if label := _in_feet_or_fractions(cell):
        return label
    words, unit = split_unit(cell.text)
    if _BASELINE.fullmatch(words):
        return Label(cell, "z", sheet.part_of(cell, "0"))
    if role := role_of(words):
        return Label(cell, role, unit=unit)
    if (parts := _NUMBERED.fullmatch(folded(cell.text))) and (number := sheet.part_of(cell, parts[2])).is_number:
        (before, unit), (after, later_unit) = split_unit(parts[1]), split_unit(parts[3])
        word, _, rest = after.partition(" ")
        if known_unit(word):
            after, later_unit = rest, known_unit(word)
        role = role_of(f"{before} {after}".strip())
        if role in (*STATION_ROLES, *LEVEL_ROLES) or (not before and not after and later_unit):
            return Label(cell, role, number, unit or later_unit)
    return Label(cell)


def _in_feet_or_fractions(cell: Cell) -> Label | None:
    """Such as WL 6", z=1-6-0 or St 9½."""
    parts = _WRITTEN_OUT.fullmatch(plainly(cell.text))
    if not parts or (role := role_of(plain_words(f"{parts[1]} {parts[3]}"))) not in (*STATION_ROLES, *LEVEL_ROLES):
        return None
    place = cell.row, cell.column, cell.sheet
    if re.fullmatch(r"(?:\d{1,4} )?\d\d?/[1-9]\d?", parts[2]):
        return Label(cell, role, Cell(parts[2], *place, figure(parts[2])))
    if re.search(r"""['"]|\d-\d+-\d""", parts[2]) and (feet := feet_in(parts[2])) is not None:
        return Label(cell, role, Feet(parts[2], *place, feet), "ft")
    return None


def role_of(words: str) -> str | None:
    """Of a name in plain words."""
    if role := next((role for role, pattern in _NAMES.items() if pattern.fullmatch(words)), None):
        return role
    if _DECK.search(words):
        return DECK_BREADTH if _BREADTH.search(words) else DECK_HEIGHT if _HEIGHT.search(words) else "deck"
    if _KEEL.search(words) and (_HEIGHT.search(words) or _KEEL.fullmatch(words)):
        return KEEL_HEIGHT
    return None


def length_unit(unit: str | None, cell: Cell) -> str | None:
    """A heading's unit. A remark such as "(from AP)" is none; a unit that is not understood must not be passed over."""
    if unit is None or unit in METRES_IN:
        return unit
    if known_unit(unit) or re.fullmatch(r"[a-zµ]{1,2}|yd\w*|yards?|deci\w+|['\"]", folded(unit)):
        raise cell.error(tr("has a unit that is not one of {}", tr_join(METRES_IN)))
    return None


def titled_units(titles: Iterable[Row], sheet: Sheet) -> dict[str, str]:
    """Units that titles and comments state: for "x", "y" or "z", or under "" for all lengths."""
    lines = [text_of(row) for row in titles if not any(cell.is_number for cell in row)]
    found: dict[str, str] = {}
    for line in (*lines, *sheet.comments):
        for phrase in re.split(r"[,;]", folded(" ".join(line.split()))):
            start = 0
            for stated in _STATED_UNIT.finditer(phrase):
                unit = known_unit(stated[1])
                # "(in mm)" is millimetres, and "Lpp (m): 100" speaks of one figure only.
                if unit not in METRES_IN or re.match(r"in [a-z]|\w+[)\]]? ?[:=]? ?\d", phrase[stated.end() :]):
                    continue
                for axis in _axes_named(plain_words(phrase[start : stated.start()])):
                    if found.setdefault(axis, unit) != unit:
                        raise InputError(
                            tr("its titles give two units, {} and {}; put each in its heading", found[axis], unit)
                        )
                start = stated.end()
    return found


def _axes_named(words: str) -> list[str]:
    patterns = {  # Not translated: they are read.
        "x": r"\b(?:x|stations?|positions?|estaciones|secciones)\b",
        "y": _BREADTH.pattern,
        "z": r"\b(?:z|heights?|waterlines?|alturas?|lineas de agua)\b",
    }
    return [axis for axis, pattern in patterns.items() if re.search(pattern, words)] or [""]
