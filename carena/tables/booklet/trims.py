"""Trims that a sheet's name or the user gives, and which way they run."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from carena.tables.booklet.account import BookletTables, Qualifier
from carena.tables.booklet.phrases import NUMBER, SIDES, Trim, number_in, parse, tidied
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.audit.quantities import argument_of
from hydro.tabulated.booklet_table import BookletTable

_END = "aft|fwd|forward|stern|bow|head|popa|proa"
_NAME = re.compile(
    rf"(?:tr ?|t ?(?=[-+])|(?P<lead>{_END}) ?)?(?P<value>{NUMBER}) ?(?P<unit>m|cm|ft)? ?(?P<end>[af]|{_END})?"
)
_LIKE_A_TRIM = re.compile(
    rf"(?<![\w)] )(?<!\w)[-+]\d| [-+]\d|(?<=[a-z])[-+]\d[.,]\d+ ?m?$|\b(?:{_END})\b.*\d|\d.*\b(?:{_END})\b"
)
_GREATEST = 15.0  # m. No ship is tabulated at more trim than this.


def given_trims(trims: Mapping[str, float | str]) -> dict[str, Trim]:
    """Each is in metres and positive by the bow, or in words, as "1 m by the stern"."""
    found = {}
    for name, given in trims.items():
        phrase = parse(f"trim = {given:f}" if isinstance(given, float) and math.isfinite(given) else f"trim = {given}")
        trim = phrase.trims[0] if len(phrase.trims) == 1 and set(phrase.words) <= {"trim"} else None
        if trim is None or trim.unit.startswith(("deg", "grados")) or abs(trim.metres(1.0, 1)) > 10 * _GREATEST:
            raise InputError(
                tr("the trim of {!r} must be a length, as -1.0 or '1 m by the stern', not {!r}", name, given)
            )
        found[name] = Trim(trim.value, trim.unit or "m", directed=True)
    return found


def trims_by_name(names: Iterable[str]) -> dict[str, Trim]:
    """Sheets called -1.0, 0 and 0.5 are named by their trims. Those called 1 and 2, or 1.025, need not be."""
    found = {name: match for name in names if (match := _NAME.fullmatch(tidied(name)))}
    trims = {name: _trim(match) for name, match in found.items()}
    marked = any(trims[name].directed or match[0][0] in "+-t" for name, match in found.items())
    from_level = any(not trim.value for trim in trims.values()) and not all(
        match[0].isdigit() for match in found.values()
    )
    likely = all(abs(trim.metres(1.0, 1)) <= _GREATEST for trim in trims.values())
    return trims if (marked or from_level) and likely else {}


def may_be_a_trim(name: str) -> bool:
    """Whether a sheet's name is a number other than a serial one, or has one with a sign or an end of the ship."""
    if match := _NAME.fullmatch(tidied(name)):
        return bool(not match[0].isdigit() and number_in(match["value"]))
    return bool(_LIKE_A_TRIM.search(tidied(name)))


def serial_trims(tables: Sequence[BookletTable]) -> list[Qualifier]:
    """A word of warning, if the sheets are "Trim 1", "Trim 2" and so on."""
    names = {table.title: table.kind for table in tables if table.stated.trim_in_name}
    numbers = [re.findall(r"[-+]?[\d.,]+.*", name) for name in names]
    if len(names) < 2 or numbers != [[str(number + 1)] for number in range(len(names))]:
        return []
    words = tr("sheets {} may only be numbered; give each its trim with --trim", tr_join(map(repr, names)))
    return [Qualifier(kind, words) for kind in dict.fromkeys(names.values())]


def trim_in_heading(text: str) -> Trim | None:
    """Of one such as "1.0 A" or "0.5 m fwd", which says that it is a trim only by naming an end."""
    match = _NAME.fullmatch(tidied(text))
    return trim if match and (trim := _trim(match)).directed else None


def sign_from_figures(tables: Sequence[BookletTable]) -> int | None:
    """1 if named trims are positive by the bow, or -1: B moves towards the end that goes down."""
    signs = _signs_shown(table for table in tables if _is_named(table) or not table["trim"].any())
    return signs.pop() if len(signs) == 1 else None


def against_the_figures(tables: Sequence[BookletTable]) -> list[Qualifier]:
    """A word of warning, if some LCB moves away from the end that is read as going down."""
    if -1 not in _signs_shown(table for table in tables if not is_unsigned(table)):
        return []
    return [Qualifier("hydrostatics", tr("LCB moves against the trim, so one of the two has the other sign"))]


def _signs_shown(tables: Iterable[BookletTable]) -> set[int]:
    """By each two neighbouring trims."""
    pages = [
        (table, rows[np.argsort(table[argument_of(table)][rows])])
        for table in tables
        if table.kind == "hydrostatics" and "lcb" in table
        for rows in table.groups("trim")
    ]
    signs = set()
    for (one, own), (other, theirs) in pairwise(sorted(pages, key=lambda page: page[0]["trim"][page[1][0]])):
        key = "draft" if "draft" in one and "draft" in other else "displacement"
        lcbs = np.interp(one[key][own], other[key][theirs], other["lcb"][theirs], left=np.nan, right=np.nan)
        shifts = (lcbs - one["lcb"][own])[np.isfinite(lcbs + one["lcb"][own])]
        finest = min(one.rounding("lcb")[own].max(), other.rounding("lcb")[theirs].max())
        is_comparable = one["trim"][own[0]] != other["trim"][theirs[0]] and one.stated.origin == other.stated.origin
        if is_comparable and len(shifts) and abs(shift := np.median(shifts)) > 2 * finest:
            signs.add(int(np.sign(shift)))
    return signs


def _is_named(table: BookletTable) -> bool:
    """Whether its sheet's name gives its trim, in figures or in words, and not which way that runs."""
    return (table.stated.trim_from_name or table.stated.trim_in_name) and not table.stated.trim_sign


def is_unsigned(table: BookletTable) -> bool:
    """Whether its trim is from its sheet's name, and nothing has yet shown which way that runs."""
    return table.stated.trim_from_name and not table.stated.trim_sign


def signed(found: BookletTables, sign: int | None, because: str) -> BookletTables:
    """With that sign given to each trim that waits for one."""
    if not sign or not any(map(_is_named, found.tables)):
        return found
    tables = tuple(
        replace(
            table,
            values={**table.values, "trim": sign * table["trim"] + 0.0},
            stated=replace(table.stated, trim_sign=True),
        )
        if _is_named(table)
        else table
        for table in found.tables
    )
    way = tr("positive by the bow") if sign > 0 else tr("positive by the stern")
    note = tr("The sheets' names are taken as trims, {}, {}.", way, because)
    return replace(found, tables=tables, notes=(*found.notes, note), trim_sign=sign)


def signed_like(found: BookletTables, others: Iterable[BookletTables]) -> BookletTables:
    """One booklet names its sheets one way, and only its hydrostatics show which."""
    signs = {other.trim_sign for other in others} - {None}
    return signed(found, signs.pop() if len(signs) == 1 else None, tr("as those of the hydrostatics are"))


def unsigned_sheets(tables: Iterable[BookletTable]) -> str:
    """The titles of those whose trim could run either way, and so are taken as positive by the bow."""
    return tr_join(dict.fromkeys(repr(table.title) for table in tables if is_unsigned(table) and table["trim"].any()))


def _trim(match: re.Match[str]) -> Trim:
    value, unit = number_in(match["value"]), match["unit"] or ""
    end = match["end"] or match["lead"]
    return Trim(SIDES[end] * abs(value), unit, True) if end else Trim(value, unit, False)
