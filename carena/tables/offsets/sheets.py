"""From a path to sheets in which feet, inches and eighths are numbers."""

import re
from dataclasses import replace
from itertools import count
from pathlib import Path

from carena.tables import ceilings
from carena.tables.delimited import read_text
from carena.tables.files import read_table
from carena.tables.offsets.feet import feet_in, plainly, with_feet
from carena.tables.sheet import Cell, Row, Sheet
from carena.tables.signatures import is_pdf, is_workbook
from hullgeom.formats.files import check_file, read_bytes
from hullgeom.formats.text import decode

# A whole cell after a separator, quoted or not; or else a word in three parts, or with both its marks.
_CANDIDATE = re.compile(
    r"""(?<=[,;\t])(?:"\d(?:[^"\n]|""){1,20}"|\d[^,;\t\n]{0,8}['"\u2032\u2033-][^,;\t\n]{0,10})(?![^,;\t\n])"""
    r"""|(?<![\w.-])\d{1,3}([-.\u2013])\d{1,2}\1\d{1,2}[-+]?(?![\w.])|(?<!\S)\d{1,3}'-?[\d.]{1,5}"(?!\S)"""
)
# "0,5 2 3,5" has the same look, so a text must speak of eighths for its cells to be parted by spaces.
_OR_SPACED = re.compile(_CANDIDATE.pattern + r"|(?<=[,;\t])\d{1,3} \d{1,2} \d[-+]?(?![^,;\t\n])")
_STAND_IN = re.compile(r"(?<!\d)0\d{4,}")


def read_sheets(path: Path) -> list[Sheet]:
    """As `read_table` does."""
    text = _text(path)
    pattern = _OR_SPACED if "eighth" in text.lower() else _CANDIDATE
    written = {found[0] for found in pattern.finditer(text)}
    lengths = [own for own in written if feet_in(plainly(_unquoted(own)), parts=16) is not None]
    sheets = [_split(text, pattern, lengths)] if lengths else []
    return [with_feet(sheet) for sheet in (sheets if sheets and sheets[0].rows else read_table(path))]


def _unquoted(cell: str) -> str:
    return cell[1:-1].replace('""', '"') if cell.startswith('"') else cell.strip()


def _text(path: Path) -> str:
    """Empty for any other kind of file, and for one past the limit."""
    check_file(path)
    data = read_bytes(path) if path.stat().st_size <= ceilings.MOST_BYTES else b""
    return "" if len(data) > ceilings.MOST_BYTES or is_workbook(data) or is_pdf(data) else decode(data)


def _split(text: str, pattern: re.Pattern[str], lengths: list[str]) -> Sheet:
    """Text is parted into cells by where its numbers are, so a number of equal width stands in for each 2-6-0."""
    taken = {int(digits[-9:]) for digits in _STAND_IN.findall(text)}
    serials = (serial for serial in count() if serial not in taken)
    written = sorted(lengths, key=lambda own: (len(own), own))
    stand_ins = {own: f"0{serial:0{max(len(own) - 1, 4)}}" for own, serial in zip(written, serials, strict=False)}
    originals = {stand_in: _unquoted(own) for own, stand_in in stand_ins.items()}
    sheet = read_text(pattern.sub(lambda found: stand_ins.get(found[0], found[0]), text))

    def restored(text: str) -> str:
        return _STAND_IN.sub(lambda found: originals.get(found[0], found[0]), text)

    def cell_of(cell: Cell) -> Cell:
        own = restored(cell.text)
        return cell if own == cell.text else sheet.part_of(cell, own)

    def rows_of(rows: tuple[Row, ...]) -> tuple[Row, ...]:
        return tuple(tuple(map(cell_of, row)) for row in rows)

    comments = tuple(map(restored, sheet.comments))
    return replace(sheet, rows=rows_of(sheet.rows), left_out=rows_of(sheet.left_out), comments=comments)
