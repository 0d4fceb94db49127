"""The survey of an xls workbook."""

import io
import struct
from collections.abc import Iterator

from carena.tables.survey.extent import ERROR, PLACEHOLDER, PLAIN, Extent, telling_styles
from hullgeom.errors import InputError
from hullgeom.messages import tr

_SHEET, _DIMENSIONS, _END, _FORMULA, _TRUTH_OR_ERROR, _NUMBERS = 0x85, 0x200, 0x0A, 0x06, 0x205, 0xBD
_FORMAT, _STYLE, _FONT, _ROW, _MERGED = 0x41E, 0xE0, 0x31, 0x208, 0xE5
_EXCEL_97, _EXCEL_5 = "Workbook", "Book"  # Not translated: the names of their streams.
_STRUCK, _HIDDEN = 0x08, 0x20  # Among the flags of a font, and of a row.
_NO_FONT = 4  # The fonts' numbers skip it.
_CELL_RECORDS = {_FORMULA, _TRUTH_OR_ERROR, _NUMBERS, 0xD6, 0xFD, 0x203, 0x204, 0x27E}
_FAILED, _EMPTY = 2, 3  # The kinds of a formula's result.
_EMPTY_TEXT, _SHARED = b"\x17\x00", b"\x01"  # Among its tokens.


def binary(data: bytes) -> Extent:
    """Of an xls workbook."""
    import olefile  # type: ignore[import-untyped]

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        name = next((name for name in (_EXCEL_97, _EXCEL_5) if container.exists(name)), None)
        if name is None:
            raise InputError(tr("it is locked by a password, or it is not a workbook"))
        stream = container.openstream(name).read()
    extent, common = Extent(), list(_records(stream, 0))
    codes = {_short(body, 0): _code(body, name == _EXCEL_5) for kind, body in common if kind == _FORMAT}
    fonts = [body for kind, body in common if kind == _FONT]
    struck = {index + (index >= _NO_FONT) for index, body in enumerate(fonts) if _short(body, 2) & _STRUCK}
    own = [(_short(body, 2), _short(body, 0) in struck) for kind, body in common if kind == _STYLE]
    styles = telling_styles(own, codes)
    for index, start in enumerate(struct.unpack_from("<I", body)[0] for kind, body in common if kind == _SHEET):
        extent.start_sheet(index)
        for kind, body in _records(stream, start):
            if kind == _DIMENSIONS:
                top, bottom, left, right = struct.unpack_from("<IIHH" if len(body) >= 14 else "<4H", body)
                if not (top <= bottom <= 2**16 and left <= right <= 2**8):
                    raise InputError(tr("it is damaged: a sheet claims more rows or columns than xls allows"))
            elif kind in _CELL_RECORDS:
                row, column = struct.unpack_from("<HH", body)
                for step in range((len(body) - 6) // 6 if kind == _NUMBERS else 1):
                    style = styles.get(_short(body, 4 + 6 * step), PLAIN)
                    extent.cover(row + 1, column + 1 + step, _fault(kind, body), style)
            elif kind == _ROW and _short(body, 12) & _HIDDEN:
                extent.shown.hidden_rows.add(_short(body, 0) + 1)
            elif kind == _MERGED:
                for at in range(2, len(body) - 7, 8):
                    extent.shown.merged[_short(body, at) + 1, _short(body, at + 4) + 1] = _short(body, at + 2) + 1
    return extent


def _fault(kind: int, body: bytes) -> str:
    result = body[6] if kind == _FORMULA and body[12:14] == b"\xff\xff" else None
    if result == _FAILED or (kind == _TRUTH_OR_ERROR and body[7]):
        return ERROR
    # A writer that cannot calculate gives empty text, also for a formula that has none in it.
    return PLACEHOLDER * (result == _EMPTY and _EMPTY_TEXT not in body[22:] and body[22:23] != _SHARED)


def _short(body: bytes, at: int) -> int:
    return int.from_bytes(body[at : at + 2], "little")


def _code(body: bytes, is_excel_5: bool) -> str:
    if is_excel_5:
        return body[3:].decode("latin-1")
    return body[5:].decode("utf-16-le" if body[4] & 1 else "latin-1", "replace")


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if kind == _END:
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size
