"""Which sheet of a workbook holds a list."""

from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from carena.ship.lists.formats import ListFormat
from carena.ship.lists.header import Header, find_list_header, own_header_row
from carena.ship.schema.values import closest, nearest
from carena.tables.headers import plain_words, split_unit
from carena.tables.sheet import Sheet
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

_SEARCHED_FOR_SLIPS = 10  # Rows.


def chosen_sheet(
    sheets: Sequence[Sheet], name: str | None, kind: str, form: ListFormat
) -> tuple[Sheet, Header, list[str]]:
    """With its header and its rivals. A hidden sheet is read only if it is named."""
    hidden = sheets[0].hidden
    if name is not None:
        names = [sheet.name for sheet in (*sheets, *hidden) if sheet.name]
        if name not in names:
            raise InputError(tr("there is no sheet {!r}; {}", name, nearest(name, names)))
        sheets, hidden = [sheet for sheet in (*sheets, *hidden) if sheet.name == name], ()
    has_own = [own_header_row(sheet, form) is not None for sheet in sheets]
    fitting = [
        (sheet, header)
        for sheet, is_own in zip(sheets, has_own, strict=True)
        if (header := (find_list_header if is_own or not any(has_own) else _header_if_sound)(sheet, form))
    ]
    found = [pair for pair in fitting if pair[1].is_own] or fitting
    found = [pair for pair in fitting if plain_words(pair[0].name or "") == plain_words(kind)] or found
    if not found:
        needed = tr_join(filter(None, [*form.required, tr_join(form.one_of, tr(" or "))])) + _hint(sheets, form)
        raise InputError(tr("no row names the columns that a list of {} needs: {}", kind, needed))
    if len(found) > 1:
        first, second = (sheet.name for sheet, _ in found[:2])
        raise InputError(tr("sheets {!r} and {!r} could both be the {}; give `sheet`", first, second, kind))
    sheet, header = found[0]
    fitting += [(one, its) for one in hidden if (its := _header_if_sound(one, form))]
    alike = (other for other, its in fitting if its.rows and _is_alike(its, header))
    return sheet, header, [other.name or "" for other in alike if other is not sheet]


def _hint(sheets: Sequence[Sheet], form: ListFormat) -> str:
    """At a heading that is all but one of those that are needed."""
    names = [name for key in (*form.required, *form.one_of) for name in (key, *form.columns[key][1:])]
    for cell in (cell for sheet in sheets for row in sheet.rows[:_SEARCHED_FOR_SLIPS] for cell in row):
        written = split_unit(cell.text)[0]
        if written not in names and (meant := slip_for(written, names)):
            return tr("; did you mean {!r} by {!r}, in {}?", meant, cell.text, cell.place)
    return ""


def slip_for(written: str, names: Iterable[str]) -> str | None:
    """The name that a heading is all but the same as."""
    meant = closest(written, names) or ""
    is_near = SequenceMatcher(None, plain_words(written), plain_words(meant)).ratio() >= 0.8
    return meant if len(meant) > 3 and is_near else None


def _header_if_sound(sheet: Sheet, form: ListFormat) -> Header | None:
    """Of a sheet that is not likely to be the one meant."""
    try:
        return find_list_header(sheet, form)
    except InputError:
        return None


def _is_alike(one: Header, other: Header) -> bool:
    """With the same columns, or with masses and their heights as well."""
    both = [{key.rpartition("_")[2] for key in header.columns} for header in (one, other)]
    return both[0] == both[1] or {"mass", "z"} <= both[0] & both[1]
