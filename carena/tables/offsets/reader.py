"""From a table file to a hull."""

import re
from pathlib import Path

from carena.tables.headers import folded
from carena.tables.offsets.found import NotOffsetsError, Offsets
from carena.tables.offsets.grid import read_grid
from carena.tables.offsets.lines import has_named_lines, read_lines
from carena.tables.offsets.points import read_points
from carena.tables.offsets.sheets import read_sheets
from carena.tables.offsets.slips import slips_in
from carena.tables.offsets.spacing import with_spacings_as_comments
from carena.tables.sheet import Sheet
from hullgeom import loft
from hullgeom.errors import InputError
from hullgeom.formats.geometry import Geometry
from hullgeom.loft.outline import sides
from hullgeom.loft.surface import check_size
from hullgeom.messages import tr, tr_join

_SHEET_NAME = re.compile(r"offset|trazado|semimanga")
# Fairing that changes the volume by less than this share has found nothing but rounding.
_NEGLIGIBLE = 1e-6


def read_offsets(path: Path) -> Geometry:
    """Both sides of the hull, closed at bottom and ends, and at the top only if the table gives a deck.

    An `InputError` gives the cause, and leaves the file's name out.
    """
    offsets = _chosen(read_sheets(path))
    check_size(offsets.sections)
    offsets.notes.extend(slips_in(offsets))
    sections = offsets.sections
    in_lines = not offsets.whole and (offsets.in_lines or loft.run_in_lines(sections))
    if offsets.whole:
        mesh = loft.loft_whole(sections, deck=offsets.deck)
    else:
        mesh = loft.loft_halves(sections, deck=offsets.deck, in_lines=in_lines)
    volume = loft.volume_within(mesh)
    if volume <= 0:
        raise InputError(tr("the offsets enclose no volume"))
    method = tr("lofted straight between the offsets")
    if in_lines:
        fair = loft.loft_halves(loft.faired(sections, chined=offsets.chined), deck=offsets.deck, in_lines=True)
        if abs(gain := loft.volume_within(fair) / volume - 1) > _NEGLIGIBLE:
            mesh, volume = fair, loft.volume_within(fair)
            change = tr("{:+.2%} in volume against straight lines", gain)
            method = tr(
                "faired where six or more offsets in a row lie on a curve ({}), and lofted straight elsewhere", change
            )
    if offsets.chined:
        return Geometry(mesh, offsets.unit, (*offsets.notes, method))
    missed = round(_rounded_volume(offsets) / volume - 1, 4) + 0.0
    estimate = tr("a hull that is rounded at every bend would differ by about {:+.2%} in volume", missed)
    return Geometry(mesh, offsets.unit, (*offsets.notes, tr("{}; {}", method, estimate)))


def _chosen(sheets: list[Sheet]) -> Offsets:
    """The offsets of the one sheet that has them."""
    named = [sheet for sheet in sheets if _SHEET_NAME.search(folded(sheet.name or ""))]
    found, errors = {}, []
    for sheet in named or sheets:
        try:
            found[sheet.name] = _read(with_spacings_as_comments(sheet))
        except InputError as error:
            errors.append(error)
    if faults := [error for error in errors if not isinstance(error, NotOffsetsError)]:
        if found and not named:
            raise InputError(tr("{}; if that sheet is not part of the hull, name the one that is 'offsets'", faults[0]))
        raise faults[0]
    if not found:
        raise errors[0]
    if len(found) > 1:
        raise InputError(tr("sheets {} all hold offsets; name only one of them 'offsets'", tr_join(map(repr, found))))
    ((name, offsets),) = found.items()
    if len(sheets) > 1:
        offsets.notes.insert(0, tr("only sheet {!r} is read", name))
    return offsets


def _read(sheet: Sheet) -> Offsets:
    try:
        return read_points(sheet) or read_grid(sheet)
    except InputError:
        if not has_named_lines(sheet):
            raise
    return read_lines(sheet)


def _rounded_volume(offsets: Offsets) -> float:
    if not offsets.whole:
        return loft.rounded_volume(offsets.sections)
    halves = [(x, pair) for x, points in offsets.sections if (pair := sides(points))]
    return sum(loft.rounded_volume([loft.Section(x, pair[side]) for x, pair in halves]) for side in (0, 1)) / 2
