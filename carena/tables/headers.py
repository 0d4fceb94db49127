"""Finding a header by the names that its columns are known by."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.messages import tr

_UNITS = {  # Not translated: they are read.
    spelling: unit
    for unit, spellings in {
        "m": "m metre metres meter meters metro metros",
        "cm": "cm centimetres centimeters centimetros",
        "mm": "mm millimetres millimeters milimetros",
        "ft": "ft feet foot pie pies",
        "in": "in inch inches pulg pulgadas",
        "t": "t tonne tonnes tonelada toneladas",
        "kg": "kg",
        "lb": "lb lbs",
        "m2": "m2",
        "m3": "m3",
        "t/m3": "t/m3",
        "deg": "deg degrees grados °",
        "%": "%",
    }.items()
    for spelling in spellings.split()
}
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_LAST_WORD = re.compile(r"(.*?\w)(?: in| en)?[ _,/]+([^ _,/]+)")
_LONGEST_LABEL = 200


@dataclass(frozen=True)
class Column:
    """`index` counts within a row of the sheet. A known `unit` has one spelling; any other is as it was written."""

    index: int
    unit: str | None
    heading: Cell


@dataclass(frozen=True)
class Header:
    """The columns by key, the headings that matched none, and the rows above and beneath."""

    columns: Mapping[str, Column]
    ignored: tuple[Cell, ...]
    titles: tuple[Row, ...]
    rows: tuple[Row, ...]


def find_header(sheet: Sheet, names: Mapping[str, Iterable[str]], *, required: Collection[str]) -> Header | None:
    """The first row that has all the required keys of `names`, each by itself or by one of its synonyms.

    Letter case, accents and punctuation do not matter. A unit may follow a name, or stand in the row beneath.
    """
    keys = {plain_words(name).replace(" ", ""): key for key, synonyms in names.items() for name in (*synonyms, key)}
    for number, row in enumerate(sheet.rows):
        labels = {index: split_unit(cell.text) for index, cell in enumerate(row) if cell.text and not cell.is_number}
        matches = {
            index: keys[name] for index, (words, _) in labels.items() if (name := words.replace(" ", "")) in keys
        }
        if not matches or not set(required) <= set(matches.values()):
            continue
        rows = sheet.rows[number + 1 :]
        beneath = [cell.text if not cell.is_blank else "" for cell in rows[0]] if rows else []
        has_units = any(map(known_unit, beneath)) and not any(cell.is_number for cell in rows[0])
        columns: dict[str, Column] = {}
        for index, key in matches.items():
            if key in columns:
                raise row[index].error(tr("is a second column for {}, after {!r}", key, columns[key].heading.text))
            unit = labels[index][1]
            if has_units and beneath[index]:
                unit, above = known_unit(beneath[index]) or beneath[index].strip("()[] "), unit
                if above != unit and known_unit(above or ""):
                    raise rows[0][index].error(tr("contradicts the unit in the heading {!r}", row[index].text))
            columns[key] = Column(index, unit, row[index])
        ignored = tuple(cell for index, cell in enumerate(row) if cell.text and index not in matches)
        # A long table may repeat its header on every page.
        repeats = [[cell.text for cell in line] for line in (row, *rows[:has_units])]
        body = tuple(line for line in rows if [cell.text for cell in line] not in repeats)
        return Header(columns, ignored, sheet.rows[:number], body)
    return None


def folded(text: str) -> str:
    """In lower case, without accents."""
    return "".join(
        c for c in unicodedata.normalize("NFKD", text[:_LONGEST_LABEL]).lower() if not unicodedata.combining(c)
    )


def plain_words(text: str) -> str:
    """In lower case, without accents or punctuation."""
    return " ".join(re.findall(r"[^\W_]+", folded(text)))


def known_unit(text: str) -> str | None:
    """The one spelling of a unit that stands alone, in brackets or not."""
    return _UNITS.get(re.sub(r"^(?:in|en) (?=\w)", "", folded(text).strip("()[]. ")).replace("^", ""))


def split_unit(label: str) -> tuple[str, str | None]:
    """A label's plain words, and its unit: "x (mm)", "x [mm]", "x, mm", "x_mm" and "x in mm" give x and mm."""
    label = label[:_LONGEST_LABEL]
    asides = [aside.strip() for aside in _BRACKETED.findall(label)]
    name = _BRACKETED.sub(" ", label).strip()
    # Such as "(m from AP)".
    known = [unit for aside in asides if (unit := known_unit(aside) or known_unit(re.split("[ ,;]", aside)[0]))]
    if known:
        return plain_words(name), known[0]
    if (parts := _LAST_WORD.fullmatch(name)) and (unit := known_unit(parts[2])):
        return plain_words(parts[1]), unit
    return plain_words(name), next(filter(None, asides), None)
