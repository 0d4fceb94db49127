"""WAMIT's geometric data file of flat panels: a title, ULEN GRAV, ISX ISY, NPAN, then four corners a panel."""

import math

import numpy as np

from hullgeom.errors import InputError
from hullgeom.formats.ceilings import check_triangles
from hullgeom.formats.fortran import Row, read_rows
from hullgeom.formats.geometry import Geometry
from hullgeom.formats.lid import without_lid
from hullgeom.formats.polygons import triangulate_quads
from hullgeom.formats.symmetry import with_mirror_image
from hullgeom.formats.text import decode
from hullgeom.messages import tr

_PANEL = 12
_GRAVITY = 9.80665
# Metres are not listed: exporters write 9.80665 whatever the model's unit, so that value declares nothing.
_UNITS = {tr("feet"): 0.3048, tr("inches"): 0.0254, tr("centimetres"): 0.01, tr("millimetres"): 0.001}


def read_gdf(data: bytes) -> Geometry:
    """The panels, with the mirror images that ISX and ISY ask for.

    ULEN only makes WAMIT's results dimensionless: the coordinates are already lengths, in the unit of GRAV.
    """
    rows = read_rows(decode(data).split("\n")[1:], first_line=2)
    if len(rows) < 3:
        raise InputError(tr("the file is cut short, or is not GDF: it needs a title, ULEN GRAV, ISX ISY and NPAN"))
    constants, symmetry, size, *body = rows
    if len(constants.numbers) < 2:
        raise constants.error(tr("expected ULEN and GRAV, as in a WAMIT GDF file"))
    flags = symmetry.whole(2, tr("the symmetry flags ISX and ISY"))
    if not set(flags) <= {0, 1}:
        raise symmetry.error(tr("the symmetry flags ISX and ISY must each be 0 or 1"))
    count = _panel_count(size)
    check_triangles(2 * count * 2 ** sum(flags))
    numbers, rest = _panels(body, count)
    unit, notes = _unit(*constants.numbers[:2])
    mesh = triangulate_quads(np.reshape(numbers, (-1, 3)), np.arange(4 * count).reshape(-1, 4))
    geometry = without_lid(Geometry(mesh, unit, notes + _dipoles(rest, count)))
    for axis in np.flatnonzero(flags):
        geometry = with_mirror_image(geometry, int(axis))
    return geometry


def _panel_count(row: Row) -> int:
    meaning = tr("NPAN, the number of panels")
    count, *method = row.whole(max(len(row.numbers), 1), meaning)
    if count < 1 or len(method) > 1:
        raise row.error(tr("expected {}", meaning))
    # IGDEF = 0 means flat patches, written just as panels are.
    if any(method):
        advice = tr("export low-order panels, or use the _low.gdf file that WAMIT writes with ILOWGDF")
        raise row.error(tr("this is a higher-order GDF file (IGDEF = {}), which is not read; {}", method[0], advice))
    return count


def _panels(rows: list[Row], count: int) -> tuple[list[float], list[Row]]:
    """The coordinates of `count` panels, and the rows that follow them."""
    widths = [len(row.numbers) for row in rows]
    if sum(widths) == _PANEL * count and len(set(widths[:-1])) <= 1:
        return [number for row in rows for number in row.numbers], []
    # WAMIT starts each panel on a new line and skips the rest of its last one, where some files number it.
    # Lines must hold whole corners, or a lost number would shift all that follow.
    numbers: list[float] = []
    for used, row in enumerate(rows, 1):
        wanted, given = _PANEL - len(numbers) % _PANEL, len(row.numbers)
        if not (wanted <= given < wanted + 3 or (0 < given < wanted and given % 3 == 0)):
            if used == len(rows) and given < wanted:
                break
            raise row.error(tr("expected x, y and z for each corner of panel {}", len(numbers) // _PANEL + 1))
        numbers += row.numbers[:wanted]
        if len(numbers) == _PANEL * count:
            return numbers, rows[used:]
    raise InputError(tr("the file is cut short: it promises {:,} panels and holds {:,}", count, len(numbers) // _PANEL))


def _dipoles(rows: list[Row], count: int) -> tuple[str, ...]:
    """Only NPAND and its dipole panels may follow the body's panels."""
    rows = [row for row in rows if row.numbers]
    dipoles = 0
    if rows and len(rows[0].numbers) == 1:
        (dipoles,) = rows[0].whole(1, tr("NPAND, the number of dipole panels"))
        rows = _panels(rows[1:], dipoles)[1] if dipoles > 0 else rows[1:]
    if rows:
        raise rows[0].error(tr("there are more numbers than the {:,} panels that the file promises", count))
    return (tr("left out {:,} dipole panels, which have no thickness", dipoles),) if dipoles > 0 else ()


def _unit(reference_length: float, gravity: float) -> tuple[float | None, tuple[str, ...]]:
    notes: tuple[str, ...] = ()
    if reference_length != 1:
        notes = (tr("not scaled by ULEN = {:g}, which in WAMIT only makes results dimensionless", reference_length),)
    for name, unit in _UNITS.items():
        if math.isclose(gravity * unit, _GRAVITY, rel_tol=0.01):
            return unit, (*notes, tr("GRAV = {:g} says that the file is in {}", gravity, name))
    return None, notes
