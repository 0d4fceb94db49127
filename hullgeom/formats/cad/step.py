"""What the text of a STEP file (ISO 10303-21) declares: that it is whole, its unit and its faces."""

import math
import re
from collections import Counter
from dataclasses import replace

from hullgeom.errors import InputError
from hullgeom.formats.cad import opencascade
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.text import decode
from hullgeom.messages import tr

# An apostrophe in a string should be doubled, but some programs forget.
_STRING_OR_COMMENT = re.compile(r"'(?:[^';]|;(?!\s*#\d+\s*=)|''|'(?!\s*[,)/]))*+'|/\*.*?\*/", re.DOTALL)
_ENTITY = re.compile(r"#0*(\d+)=([^=]*\))")
_OTHER_STATEMENT = re.compile(r"(?:[-A-Z_\d]+(?:\([^=]*\))?)?")
_UNKNOWN_UNIT = tr("its unit of length cannot be understood; export it again in millimetres or metres")
_REFERENCE = re.compile(r"#0*(\d+)")
_FACE = re.compile(r"\b(?:ADVANCED_FACE|FACE_SURFACE|FACE|CURVE_BOUNDED_SURFACE)\(")
_SHAPING = re.compile("FACE|EDGE|LOOP|SHELL|BREP|CURVE|LINE|CIRCLE|PLANE|VERTEX|VECTOR|AXIS|TRANSFORMATION|UNIT_ASS")
_WITH_FACES = re.compile(r"BREP|SHELL|FACE\(")
_UNIT_CONTEXT = re.compile(r"GLOBAL_UNIT_ASSIGNED_CONTEXT\([^(]*\(([^)]*)\)")
_SI_LENGTH = re.compile(r"SI_UNIT\((?:\*,)?(?:\$|\.(\w+)\.),\.METRE\.\)")
_CONVERSION = re.compile(r"CONVERSION_BASED_UNIT\('*,#0*(\d+)\)")
_MEASURE = re.compile(r"MEASURE_WITH_UNIT\((?:\w+\()?([-+.\dE]+)\)?,#0*(\d+)\)")
_PREFIXES = {None: 1.0, "KILO": 1e3, "HECTO": 1e2, "DECA": 10.0, "DECI": 0.1, "CENTI": 0.01, "MILLI": 1e-3}
_PREFIXES |= {"MICRO": 1e-6, "NANO": 1e-9}


def checked(data: bytes) -> bytes:
    """The file as plain UTF-8, if it is STEP from its first line to its last."""
    text = decode(data)
    start, end = text.find("ISO-10303-21;"), text.rfind("END-ISO-10303-21")
    if start < 0 or 0 <= end < start:
        raise InputError(tr("it is not a STEP file: it does not start with ISO-10303-21"))
    if end < 0:
        raise InputError(tr("it is cut short: a STEP file ends with END-ISO-10303-21"))
    return f"{text[start:end]}END-ISO-10303-21;\n".encode()


def tessellate(data: bytes) -> Geometry:
    """The triangles of a checked file."""
    entities = _entities(data.decode())
    _check_references(entities)
    units = _length_units(entities)
    face_count = sum(bool(_FACE.search(body)) for body in entities.values())
    geometry = opencascade.tessellate(opencascade.Model(data, "step", units[0] if units else None, face_count))
    notes = list(geometry.notes)
    if len(units) > 1:
        notes.append(tr("converted the parts that declare other units"))
    if _hides_surfaces(entities):
        notes.append(tr("may have read surfaces that the file marks as hidden; delete any that are not hull"))
    return replace(geometry, notes=tuple(notes))


def _entities(text: str) -> dict[str, str]:
    """Each entity's text by its number, without blanks, comments or the contents of strings."""
    bare = _STRING_OR_COMMENT.sub(lambda match: "''" if match[0].startswith("'") else "", text)
    entities: dict[str, str] = {}
    for statement in "".join(bare.split()).upper().split(";"):
        entity = _ENTITY.fullmatch(statement)
        if entity and statement.count("(") == statement.count(")"):
            entities[entity[1]] = entity[2]
        elif not _OTHER_STATEMENT.fullmatch(statement):
            raise InputError(tr("it is damaged at {!r}", statement[:40]))
    return entities


def _check_references(entities: dict[str, str]) -> None:
    """Open CASCADE would do without the missing part, and give another shape."""
    for name, body in entities.items():
        missing = [number for number in _REFERENCE.findall(body) if number not in entities and number != "0"]
        if missing and _SHAPING.search(body) and "STYLE" not in body:
            raise InputError(tr("it is damaged: entity #{} refers to #{}, which is not there", name, missing[0]))


def _hides_surfaces(entities: dict[str, str]) -> bool:
    """The mark is on a style or a layer, which in turn refers to the shape."""
    bodies = {body for body in entities.values() if body.startswith("INVISIBILITY(")}
    for _ in range(2):
        bodies |= {entities.get(number, "") for body in bodies for number in _REFERENCE.findall(body)}
    return any(_WITH_FACES.search(body) for body in bodies)


def _length_units(entities: dict[str, str]) -> list[float]:
    """The units that geometry is given in, as metres, the commonest first."""
    contexts = (_UNIT_CONTEXT.search(body) for body in entities.values() if "GLOBAL_UNIT" in body)
    assigned = (number for context in contexts if context for number in _REFERENCE.findall(context[1]))
    units = Counter(_metres(entities, number) for number in assigned if "LENGTH_UNIT(" in entities.get(number, ""))
    if not units and any("METRE" in body or "GLOBAL_UNIT" in body for body in entities.values()):
        raise InputError(_UNKNOWN_UNIT)
    return [unit for unit, _ in units.most_common()]


def _metres(entities: dict[str, str], number: str) -> float:
    factor = 1.0
    for _ in range(8):  # A foot may be defined by an inch, but not by itself.
        body = entities.get(number, "")
        if (metric := _SI_LENGTH.search(body)) and metric[1] in _PREFIXES and 0 < factor < math.inf:
            return float(f"{factor * _PREFIXES[metric[1]]:.12g}")
        conversion = _CONVERSION.search(body)
        measure = conversion and _MEASURE.search(entities.get(conversion[1], ""))
        if not measure:
            break
        factor, number = factor * float(measure[1]), measure[2]
    raise InputError(_UNKNOWN_UNIT)
