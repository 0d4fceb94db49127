"""What the text of an IGES file declares: that it is whole, its unit and its faces."""

import codecs
import math
import re
from collections import Counter
from dataclasses import replace
from itertools import groupby

from hullgeom.errors import InputError
from hullgeom.formats.cad import opencascade
from hullgeom.formats.cad.iges_defaults import with_defaults
from hullgeom.formats.geometry import Geometry
from hullgeom.messages import tr, tr_count

_WIDTH, _LETTER_COLUMN, _OWNER_COLUMN = 80, 72, 64
_SCALE, _UNIT_FLAG, _UNIT_NAME = 12, 13, 14
_BY_NAME = 3
_UNITS = {1: 0.0254, 2: 0.001, 4: 0.3048, 5: 1609.344, 6: 1.0, 7: 1000.0, 8: 2.54e-5, 9: 1e-6, 10: 0.01, 11: 2.54e-8}
_FLAGS = {"IN": 1, "INCH": 1, "MM": 2, "FT": 4, "MI": 5, "M": 6, "KM": 7, "MIL": 8, "UM": 9, "CM": 10, "UIN": 11}
_LETTERS = (b"S", b"G", b"D", b"P", b"T")
_STRING_START = re.compile(r" *(\d+)H")
_GEOMETRY_RECORD = re.compile(r" *(?:1[0-2]\d|14[0-4]|5[01]\d)\D")
_NOT_A_NUMBER = re.compile("[A-CF-Z]", re.IGNORECASE)
# Bounded and trimmed surfaces and the faces of solids always give a face; bare surfaces, when they stand alone.
_FACES = {143, 144, 510}
_SURFACES = {114, 118, 120, 122, 128, 140}


def checked(data: bytes) -> bytes:
    """The file with plain line ends, if it is IGES and has all the lines that its last one counts."""
    # Columns count bytes, so names in other alphabets must not be decoded.
    lines = data.removeprefix(codecs.BOM_UTF8).rstrip(b"\0\x1a \r\n").splitlines()
    if len(lines) == 1:
        lines = [lines[0][start : start + _WIDTH] for start in range(0, len(lines[0]), _WIDTH)]
    lines = [line for line in lines if line.strip()]
    letters = b"".join(line[_LETTER_COLUMN : _LETTER_COLUMN + 1] for line in lines)
    if not letters.startswith((b"S", b"G")):
        raise InputError(tr("it is not an IGES file in the usual text form, of 80 columns"))
    if not letters.endswith(b"T"):
        raise InputError(tr("it is cut short: the terminate section that ends an IGES file is missing"))
    counts: Counter[bytes] = Counter()
    for place, line in enumerate(lines, 1):
        letter, number = line[_LETTER_COLUMN : _LETTER_COLUMN + 1], line[_LETTER_COLUMN + 1 : _WIDTH].strip(b" ")
        counts[letter] += 1
        if letter not in _LETTERS or (letter in b"DP" and number.lstrip(b"0") != b"%d" % counts[letter]):
            raise InputError(tr("it is damaged at line {:,}", place))
    for letter, promised in re.findall(rb"([DP]) *(\d+)", lines[-1][:32]):
        if (found := counts[letter]) < int(promised):
            section, count = letter.decode(), int(promised)
            raise InputError(tr("it is damaged: section {} has {:,} of its {:,} lines", section, found, count))
    return b"\n".join([*lines, b""])


def tessellate(data: bytes) -> Geometry:
    """The triangles of a checked file."""
    lines = data.decode("latin-1").split("\n")
    header = "".join(_section(lines, "G")).lstrip()
    fields = _global_fields(header)
    flag, named_flag, scale = _units([header[field].strip() for field in fields])
    unit = _UNITS[flag]
    # Open CASCADE takes a unit that it does not know for millimetres, so it is given the flag plainly.
    flag_field = fields[_UNIT_FLAG]
    plain_header = f"{header[: flag_field.start]}{flag}{header[flag_field.stop :]}"
    comma, end = header[fields[0]].strip() or ",", header[fields[1]].strip() or ";"
    _check_numbers(_section(lines, "P"), end)
    face_count, blanked = _count_faces(_section(lines, "D"))
    entities = with_defaults(_section(lines, "D"), _section(lines, "P"), comma, end)
    data = _file(_section(lines, "S"), plain_header, *entities)
    geometry = opencascade.tessellate(opencascade.Model(data, "iges", unit, face_count))
    notes = list(geometry.notes)
    if named_flag not in (flag, None):
        notes.append(tr("followed its unit flag, although it names the unit {}", header[fields[_UNIT_NAME]].strip()))
    if scale != 1:
        notes.append(tr("divided its unit by {:g}, the model scale that it declares", scale))
    if blanked:
        surfaces = tr_count("{:,} surface", "{:,} surfaces", blanked)
        notes.append(tr("read {} that the file marks as hidden; delete any that are not hull", surfaces))
    return replace(geometry, unit=unit / scale, notes=tuple(notes))


def _section(lines: list[str], letter: str) -> list[str]:
    return [line[:_LETTER_COLUMN] for line in lines if line[_LETTER_COLUMN : _LETTER_COLUMN + 1] == letter]


def _global_fields(header: str) -> list[slice]:
    """Strings are written as a length, H and the characters; the first two may replace the delimiters."""
    comma = header[2:3] if header.startswith("1H") else ","
    fields: list[slice] = []
    position = 0
    while position < len(header) and len(fields) <= _UNIT_NAME:
        string = _STRING_START.match(header, position)
        start = string.end() if string else position
        end = header.find(comma, start + (int(string[1]) if string else 0))
        fields.append(slice(start, len(header) if end < 0 else end))
        position = fields[-1].stop + 1
    return fields


def _units(values: list[str]) -> tuple[int, int | None, float]:
    """The unit's flag, the flag that goes with its name, and the model's scale."""
    try:
        named_flag = _FLAGS.get(values[_UNIT_NAME].upper())
        flag = int(values[_UNIT_FLAG] or _BY_NAME)
        if flag == _BY_NAME and (named_flag or not values[_UNIT_NAME]):
            flag = named_flag or _FLAGS["INCH"]  # The standard's default.
        scale = float(values[_SCALE].upper().replace("D", "E") or 1)
        if flag in _UNITS:
            return flag, named_flag, scale if 0 < scale < math.inf else 1.0
    except (IndexError, ValueError):
        pass
    raise InputError(tr("its unit of length cannot be understood; export it again in millimetres or metres"))


def _file(start: list[str], header: str, directory: list[str], parameters: list[str]) -> bytes:
    rows = [header[first : first + _LETTER_COLUMN] for first in range(0, len(header.rstrip()), _LETTER_COLUMN)]
    sections = {"S": start or [""], "G": rows, "D": directory, "P": parameters}
    sections["T"] = ["".join(f"{letter}{len(rows):7}" for letter, rows in sections.items())]
    lines = (f"{row:{_LETTER_COLUMN}}{key}{n:7}\n" for key, rows in sections.items() for n, row in enumerate(rows, 1))
    return "".join(lines).encode("latin-1")


def _check_numbers(parameters: list[str], end: str) -> None:
    """Open CASCADE would skip what is not a number, and give another shape."""
    for owner, rows in groupby(parameters, key=lambda row: row[_OWNER_COLUMN:].strip()):
        record = "".join(row[:_OWNER_COLUMN] for row in rows).partition(end)[0]
        if _GEOMETRY_RECORD.match(record) and _NOT_A_NUMBER.search(record):
            raise InputError(tr("it is damaged: entity {} has letters among its numbers", owner))


def _count_faces(directory: list[str]) -> tuple[int, int]:
    """How many faces the directory lists, and how many of them are blanked."""
    faces = blanked = 0
    for entry in directory[::2]:
        if not entry[:8].strip().isdecimal():
            raise InputError(tr("it is damaged: its directory section cannot be read"))
        kind, status = int(entry[:8]), entry[64:72].replace(" ", "0")
        stands_alone = status[2:4] in ("00", "02")
        if kind in _FACES or (kind in _SURFACES and stands_alone):
            faces += 1
            blanked += stands_alone and status[:2] == "01"
    return faces, blanked
