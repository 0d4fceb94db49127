"""The survey of an xlsx workbook."""

import io
import posixpath
import re
from collections.abc import Collection, Iterator, Mapping
from xml.etree import ElementTree
from zipfile import ZipFile, ZipInfo

from carena.tables import ceilings
from carena.tables.sheet import UNCALCULATED
from carena.tables.survey.extent import ERROR, PLACEHOLDER, PLAIN, Extent, Style, attributes, local, telling_styles

_Placed = tuple[int, int, ElementTree.Element]
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(1|true)"')
_REFERENCE = re.compile(r"([A-Za-z]+)(\d+)")
# Cells as the usual programs write them, which need no XML parser.
_CELL = rb'<c r="([A-Z]{1,3})(\d{1,7})"(?: (?:s|t|cm|vm|ph)="\w*")*'
_IRREGULAR = re.compile(rb'<c(?=[\s>/])(?! r="[A-Z]{1,3}\d{1,7}"(?: (?:s|t|cm|vm|ph)="\w*")* ?/?>)')
_PREFIXED = re.compile(rb":[cfv][\s>/]")
_FILLED = re.compile(_CELL + rb" ?>(?!</c>)")
_HIDDEN_ROW = re.compile(rb'[<:]row (?=[^>]*\bhidden="[1t])[^>]*?\br="(\d{1,7})"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_NO_VALUE = rb"[^>]*>\s*<f(?:[^>]*/>|[^>]*(?<!/)>[^<]*</f>)(?!<v>(?!0<)[^<])"


def cover_xlsx(archive: ZipFile, parts: Mapping[str, ZipInfo], extent: Extent) -> None:
    """Every sheet. `parts` go by their names in lower case."""
    book = archive.read(parts["xl/workbook.xml"])
    is_uncalculated = bool(_RECALCULATE.search(book))
    styles = _styles(archive.read(parts["xl/styles.xml"])) if "xl/styles.xml" in parts else {}
    for index, name in enumerate(_sheet_parts(book, archive.read(parts["xl/_rels/workbook.xml.rels"]))):
        extent.start_sheet(index)
        if name not in parts:
            continue
        xml = archive.read(parts[name])
        is_regular = b"</c>" in xml and not _IRREGULAR.search(xml) and not _PREFIXED.search(xml)
        if is_regular:
            _cover_corners(xml, extent)
        for row, column, cell in _unusual_cells(xml, styles) if is_regular else _every_cell(xml):
            if content := {local(child.tag): child.text for child in cell}:
                style = styles.get(int(cell.get("s") or 0), PLAIN)
                extent.cover(row, column, _fault(cell.get("t"), content, is_uncalculated), style)
        if b'hidden="1' in xml or b'hidden="t' in xml:
            extent.shown.hidden_rows.update(map(int, _HIDDEN_ROW.findall(xml)))
        for letters, top, bottom in _MERGED.findall(xml):
            extent.shown.merged[int(top), _column(letters.decode())] = int(bottom)


def _fault(kind: str | None, content: Mapping[str, str | None], is_uncalculated: bool) -> str:
    value = content.get("v")
    if kind == "e":
        return value or ERROR
    if "f" not in content:
        return ""
    if not value and kind not in ("str", "inlineStr"):
        return UNCALCULATED
    return PLACEHOLDER * (is_uncalculated and (value == PLACEHOLDER or content.keys() == {"f"}))


def _sheet_parts(book: bytes, links: bytes) -> list[str]:
    # Not translated: XML names.
    targets = {link.get("Id"): link.get("Target", "").lower() for link in ElementTree.fromstring(links)}
    sheets = (sheet for sheet in ElementTree.fromstring(book).iter() if local(sheet.tag) == "sheet")
    found = [targets[attributes(sheet)["id"]] for sheet in sheets]
    return [posixpath.normpath("xl/" + target.lstrip("/").removeprefix("xl/")) for target in found]


def _styles(xml: bytes) -> dict[int, Style]:
    groups = {local(group.tag): list(group) for group in ElementTree.fromstring(xml)}
    codes = {int(one.get("numFmtId", 0)): one.get("formatCode", "") for one in groups.get("numFmts", ())}
    struck = {
        str(index)
        for index, font in enumerate(groups.get("fonts", ()))
        if any(local(part.tag) == "strike" and part.get("val") not in ("0", "false") for part in font)
    }
    own = [(int(style.get("numFmtId", 0)), style.get("fontId") in struck) for style in groups.get("cellXfs", ())]
    return telling_styles(own, codes)


def _column(letters: str) -> int:
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return column


def _cover_corners(xml: bytes, extent: Extent) -> None:
    ceilings.check_cells(xml.count(b"</v>"))
    if places := _FILLED.findall(xml):
        columns = [_column(letters.decode()) for letters in {letters for letters, _ in places}]
        rows = [int(digits) for digits in {digits for _, digits in places}]
        extent.cover(min(rows), min(columns))
        extent.cover(max(rows), max(columns))


def _unusual_cells(xml: bytes, styles: Collection[int]) -> Iterator[_Placed]:
    """Those with an error, one of some styles, or a formula whose value is 0 or missing."""
    signs = [rb'[^>]* t="e"'] * (b't="e"' in xml) + [_NO_VALUE] * (b"<f" in xml)
    signs += [rb'[^>]* s="(?:%s)"' % b"|".join(b"%d" % style for style in styles)] * bool(styles)
    signs += [rb'(?![^>]* s=")'] * (0 in styles)
    if signs:
        pattern = rb'<c r="([A-Z]+)(\d+)"(?=%s)[^>]*(?<!/)>.*?</c>' % b"|".join(signs)
        for found in re.finditer(pattern, xml, re.DOTALL):
            # Out of its sheet, an attribute's prefix is not declared.
            cell = ElementTree.fromstring(re.sub(rb' \w+:\w+="[^"<>]*"', b"", found[0]))
            yield int(found[2]), _column(found[1].decode()), cell


def _every_cell(xml: bytes) -> Iterator[_Placed]:
    row = 0
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if local(element.tag) != "row":
            continue
        row, column = int(element.get("r", row + 1)), 0
        for cell in element:
            own_row, column = row, column + 1
            if reference := _REFERENCE.fullmatch(cell.get("r", "")):
                own_row, column = int(reference[2]), _column(reference[1])
            yield own_row, column, cell
        element.clear()
