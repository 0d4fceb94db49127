"""The columns of a list that were not used."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from carena.ship.lists.lines import Line, side_of, unit_of
from carena.ship.lists.listing import Listing
from carena.ship.lists.moments import FREE_SURFACE, MOMENT, ROUNDED, is_moment
from carena.ship.lists.wording import units_for
from carena.tables.headers import plain_words
from carena.tables.numbers import readings
from carena.tables.sheet import Cell
from criteria.open_points import OpenPoint
from hullgeom.messages import tr, tr_in

_LABEL = re.compile(
    r"remarks?|notes?|comments?|observacion(es)?|notas?|id|code|codigo|ref|reference|source|tag|sfi|swbs|wbs|group|"
    r"date|fecha|time|hora|rev|revision|(item|serial|line|row|tag|part|drawing|dwg|ref|tank|room)( no| number)?"
    r"|(fsm|fluid) type|(aft|fwd) limit( \w+)?"
)
_NUMBERING = re.compile(r"|n[or]?|num|number|numero|pos|index|s n|unnamed \d+")
_COUNT = re.compile(
    r"\b(qty|quantit\w+|count|number|n[or]?|nos|num\w*|pcs|pieces|units|cantidad|uds?|unidades|teu"
    r"|off|pax|tiers|multiplier)\b"
)
_MASS = re.compile(
    r"mass|masa|weight|peso|\b(wg?t|w|m?t|load|cargo|tons?|tonnes?|toneladas?|margin|allowance|factor|persons|each)\b|"
    r". (kg|lbs?|lt|kn|knm)\b|dens|\b(s ?g|rho|specific|stowage)\b"
)
_SELECTS = re.compile(r"(?:to )?(?:includ\w+|inclui\w+|on ?board|a bordo|active|sign|signo|add remove)")
_FRAMES = re.compile(r"frames?|fr|cuadernas?")
_OF_LIMITS = {
    "x": re.compile(r"\b(?:x|frames?|fr|cuadernas?|from|to|desde|hasta|start|end|aft|fore|fwd)\b"),
    "y": re.compile(r"\b(?:y|port|stbd|starboard|inner|outer|inboard|outboard)\b"),
    "z": re.compile(r"\b(?:z|top|bott\w*|lower|upper|floor|fondo|techo)\b"),
}
_PRESSED_UP = 98  # Per cent.
_STRUCK_OUT = {"no", "n", "false", "off", "remove", "removed", "deduct", "deleted", "ashore", "excluded", "quitar"}
# Not translated: these are matched in cells.
_NO_ONE_SIDE = ("c", "cl", "centre", "center", "crujia", "p s", "ps sb", "port stbd", "both", "br er", "ambas")


def unused_columns(listing: Listing) -> Iterator[tuple[str, OpenPoint | None]]:
    """The heading of each column that is not read or borne out, and its point, unless it cannot flatter the ship."""
    header, lines = listing.header, listing.lines
    idle = {header.columns[key].index: key for line in lines for key in line.idle}
    columns = {index: [line.cells[index] for line in lines] for index in sorted({*header.unmatched, *idle})}
    masses = [line.values.get("mass") for line in lines]
    factors = {
        index
        for pair in combinations([index for index in columns if _has_numbers(columns[index])][:20], 2)
        if all(_is_product(*row) for row in zip(masses, *(columns[index] for index in pair), strict=True))
        for index in pair
    }
    for index, cells in columns.items():
        label, heading = header.labels[index], header.headings[index]
        words = plain_words(label)
        is_load = label == "#" or any(kind.search(words) for kind in (_MASS, _COUNT, MOMENT, FREE_SURFACE))
        has_figures = _has_numbers(cells) or (is_load and any(re.search(r"^#|\d", cell.text) for cell in cells))
        named = repr(label) if label else str(heading.column)
        is_load |= "sounding" in header.columns and bool(re.search(r"trim|heel|asiento|escora", words))
        if index in idle and index not in factors:
            yield label, _idle_point(listing, idle[index], named)
        elif rows := _unselected(listing, label, cells):
            yield label, _selecting_point(listing, "unused_qualifier", named, rows)
        elif not has_figures and FREE_SURFACE.search(words) and _is_totalled(listing, index):
            yield label, _figures_point(listing, named, words, is_load=True)
        elif not has_figures:
            point = _words_point(listing, index, named)
            yield from [(label, point)] * bool(point or index not in listing.beside.values())
        elif index in factors or _is_harmless(listing, index, words, cells):
            yield label, None
        else:
            yield label, _figures_point(listing, named, words, is_load=is_load)


def _is_totalled(listing: Listing, index: int) -> bool:
    return any(any(total.line.cells[index].values) for total in listing.totals)


def _unselected(listing: Listing, label: str, cells: Sequence[Cell]) -> list[int]:
    """In a column of ticks or signs, the rows that have none, a 0, a no or a minus."""
    is_of_signs = {cell.text for cell in cells} == {"+", "-"}
    if "quantity" not in listing.form.aids or not (is_of_signs or _SELECTS.fullmatch(plain_words(label))):
        return []
    if not any(len(cell.text) <= len("false") and not cell.is_blank for cell in cells):
        return []
    lines = zip(listing.lines, cells, strict=True)
    out = (line for line, cell in lines if cell.is_blank or plain_words(cell.text) in {"0", *_STRUCK_OUT})
    return [line.row for line in out if line.values.get("mass", 0) > 0]


def _selecting_point(listing: Listing, id_: str, named: str, rows: Sequence[int]) -> OpenPoint:
    fault = tr("column {} is not used, and every weight is on board", named)
    return listing.point(id_, fault, tr("Take out the rows that are not meant, or the column."), rows)


def misread_point(listing: Listing, named: str, rows: Sequence[int]) -> OpenPoint:
    """Of a column whose cells show another side or unit than they were read with."""
    fault = tr("the sides or units in column {} are not those that were taken", named)
    remedy = tr("Give the figures their signs, and their units in the heading.")
    return listing.point("unused_qualifier", fault, remedy, rows)


def _figures_point(listing: Listing, named: str, words: str, *, is_load: bool) -> OpenPoint:
    fault = tr("the figures in column {} are not used", named)
    if is_load:
        remedy = tr("If they bear on a weight, work them into the columns that are read; if not, take the column out.")
        return listing.point("unused_mass_column", fault, remedy)
    missing = listing.form.columns.keys() - listing.header.columns.keys()  # A room that lacks a limit is another room.
    # Not translated: keys.
    is_limit = any(kind.search(words) and missing & {f"{axis} min", f"{axis} max"} for axis, kind in _OF_LIMITS.items())
    id_ = "unused_qualifier" if is_limit else "unused_column"
    return listing.point(id_, fault, tr("Give it a heading that is read, or take it out."))


def _idle_point(listing: Listing, key: str, named: str) -> OpenPoint:
    """Of a column that is known, and that is neither used nor borne out in some rows."""
    columns, lines = listing.header.columns, [line for line in listing.lines if key in line.idle]
    rows, is_read = [line.row for line in lines], all(key in line.values for line in lines)
    id_ = "unused_column" if key in ("volume", "unit_volume", "fill", "sounding", "ullage") else "unused_mass_column"
    if key == "quantity" and is_read and not columns.keys() & {"unit_mass", "total_mass"}:
        fault = tr("nothing shows whether a mass is that of one or of the whole quantity")
        return listing.point(id_, fault, tr("It is taken as the whole; head it 'Unit mass' or 'Total mass'."), rows)
    if key == "unit_mass" and not any("quantity" in line.values for line in lines):
        fault = tr("the masses in column {} have no quantity", named)
        return listing.point(id_, fault, tr("Give it in a column 'Quantity'."), rows)
    if key in lines[0].spare:
        fault = tr("tanks are filled by another column, and {} is not checked", named)
        id_ = "unused_mass_column" if key == "mass" or columns[key].is_own else id_
        return listing.point(id_, fault, tr_in("columns", "Keep one of the two."), rows)
    fault = tr("the figures in column {} are not used, nor do the others bear them out", named)
    return listing.point(id_, fault, tr("Correct them, or take the column out."), rows)


def _words_point(listing: Listing, index: int, named: str) -> OpenPoint | None:
    """A column of text can change a figure too: by a side, by a unit, or by saying that a weight is not on board."""
    written = [(line, line.cells[index].text) for line in listing.lines if not line.cells[index].is_blank]
    texts = [text for _, text in written]
    is_applied = index in listing.beside.values()
    if _LABEL.fullmatch(plain_words(listing.header.labels[index])):
        return None
    sided = sum(bool(side_of(text)) or plain_words(text) in _NO_ONE_SIDE for text in texts)
    is_of_sides = listing.beside.get("y") == index or (2 * sided > len(texts) and not _are_letters(texts))
    rows = [line.row for line, text in written if is_of_sides and _is_off_side(listing, line, text)]
    units = sum(any(unit_of(text, kind) for kind in ("mass", "length")) for text in texts)
    if not is_applied and 2 * units > len(texts):
        rows += [line.row for line, text in written if _is_other_unit(listing, text)]
    elif listing.beside.get("mass") == index:
        rows += [line.row for line, text in written if not unit_of(text, "mass")]
    if rows:
        return misread_point(listing, named, rows)
    out = [line.row for line, text in written if plain_words(text) in _STRUCK_OUT]
    if out and "quantity" in listing.form.aids:
        return _selecting_point(listing, "unused_column", named, out)
    return None


def _are_letters(texts: Sequence[str]) -> bool:
    """As decks and groups have: A, B, C."""
    return any(len(text) == 1 and not side_of(text) and text.lower() != "c" for text in texts)


def _is_off_side(listing: Listing, line: Line, text: str) -> bool:
    y, side = line.values.get("y"), side_of(text)
    if side and side[0] == "x":
        is_ambiguous = len(text) == 1 and listing.header.columns.get("x") and listing.header.columns["x"].origin
        return bool(is_ambiguous) and "x" not in listing.beside
    if "y min" in listing.form.columns and side and not line.values.keys() & {"file", "mirror"}:
        low, high = line.values.get("y min", -math.inf), line.values.get("y max", math.inf)
        return bool(low == -high or side[1] * (low + high) < 0)
    if not y or line.values.get("mirror") is True or "side" in listing.form.columns:
        return False
    return side is None or side[1] * y < 0


def _is_other_unit(listing: Listing, text: str) -> bool:
    """One that no column of its kind is read in."""
    for kind in ("mass", "length"):
        sizes = {column.size for column in listing.header.columns.values() if column.kind == kind}
        if sizes and (unit := unit_of(text, kind)):
            return units_for(kind)[unit] not in sizes
    return False


def _has_numbers(cells: Sequence[Cell]) -> bool:
    return any(cell.is_figure for cell in cells)


def _number(cell: Cell) -> float:
    """NaN if it has none, or could have two."""
    return cell.values[0] if len(cell.values) == 1 else math.nan


def _percent(cell: Cell) -> float:
    """0 if it has no figure."""
    return min(readings(cell.text.removesuffix("%")).values(), default=0.0)


def _is_product(mass: float | None, one: Cell, other: Cell) -> bool:
    """Such as a count and the mass of one, or a volume and a density."""
    if one.is_blank and other.is_blank:
        return True
    return mass is not None and math.isclose(_number(one) * _number(other), mass, rel_tol=ROUNDED)


def _is_harmless(listing: Listing, index: int, words: str, cells: Sequence[Cell]) -> bool:
    """A label, a serial number, a count of one, nothing but zeros, or a moment that is the mass times an arm."""
    numbers = [_number(cell) for cell in cells if not cell.is_blank]
    if _LABEL.fullmatch(words):
        return True
    if "z" in listing.header.columns and _FRAMES.fullmatch(words):
        return True
    if "frame" in listing.form.columns and re.search("spacing|clara", words):
        return True
    if "quantity" in listing.form.aids and re.fullmatch(r"full|fill(ing)?( level)?|llenado", words):
        moments = (line.values.get("free_surface_moment") for line in listing.lines)
        return all(moment or not 0 < _percent(cell) < _PRESSED_UP for cell, moment in zip(cells, moments, strict=True))
    if _NUMBERING.fullmatch(words):
        is_first = index < min(column.index for column in listing.header.columns.values())
        steps = pairwise((cell.row, _number(cell)) for cell in cells if not cell.is_blank)
        in_turn = numbers[:1] in ([0], [1]) and all(
            after == before + 1 or (after == 1 and row > above + 1) for (above, before), (row, after) in steps
        )
        rising = len(set(numbers)) == len(numbers) > 1 and not any(b < a for a, b in pairwise(numbers))
        if in_turn or (is_first and rising):
            return True
    if all(number == (1 if _COUNT.search(words) else 0) for number in numbers):
        return True
    return is_moment(listing, index, listing.lines, [line.values.get("mass") for line in listing.lines])
