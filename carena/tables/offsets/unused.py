"""Notes that name the numbers of a file that did not go into the hull."""

import re
from collections.abc import Iterable

from carena.tables.offsets.spacing import has_only_spacings
from carena.tables.sheet import Cell, Row, Sheet, quoted, text_of
from hullgeom.messages import tr, tr_join

_MOST_NAMED = 40
_SHOWN = 60


def unused_note(cells: Iterable[Cell], why: str = tr("not used")) -> list[str]:
    """A note that names each cell, which may be the heading of a row or a column; or none."""
    return _note([tr("{} ({})", quoted(cell.text, _SHOWN), cell.place) for cell in cells], why)


def lacking_note(cells: Iterable[Cell], consequence: str) -> list[str]:
    """The same for offsets that would have shaped the hull, which makes it a doubt."""
    return [tr("{}: {}", note, consequence) for note in unused_note(cells)]


def remarks_note(rows: Iterable[Row], sheet: Sheet, notes: Iterable[str]) -> list[str]:
    """The same for the titles, remarks and comments that have figures, but for the spacings that `notes` tell of."""
    told = " ".join(notes)
    named = []
    for row in rows:
        if re.search(r"\d", text := text_of(row)):
            named.append(tr("{} ({})", quoted(text, _SHOWN), next(cell for cell in row if cell.text).place))
    for comment in sheet.comments:
        if re.search(r"\d", comment) and not has_only_spacings(comment, told):
            named.append(quoted(comment.strip(',;"\t '), _SHOWN))
    return _note(named, tr("remarks whose figures are not used"))


def _note(named: list[str], why: str) -> list[str]:
    more = tr(" and {:,} more", len(named) - _MOST_NAMED) if len(named) > _MOST_NAMED else ""
    return [tr("{}: {}{}", why, tr_join(named[:_MOST_NAMED]), more)] if named else []
