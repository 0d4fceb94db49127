"""Runs of heights and of half-breadths, paired into lines."""

import numpy as np

from carena.tables.offsets.found import AXES
from carena.tables.offsets.lines.cuts import cut_positions
from carena.tables.offsets.lines.heights import datum_of
from carena.tables.offsets.lines.measures import Measures, scale_of, straightened, values_of
from carena.tables.offsets.lines.names import Kind
from carena.tables.offsets.lines.sections import BACKBONE, TOPS, Line
from carena.tables.offsets.unused import lacking_note
from carena.tables.sheet import Cell, Sheet
from hullgeom.arrays import Floats
from hullgeom.formats.geometry import LACKS_LINES
from hullgeom.messages import tr

_SHAPING = ("other", "deck")


def named_lines(
    given: list[Measures], x: Floats, metres: dict[str, float], notes: list[str]
) -> tuple[list[Line], list[Cell]]:
    """The lines that have both, and the names of the runs and the cells that have no partner."""
    runs: dict[str, dict[str, Measures]] = {"y": {}, "z": {}}
    for one in given:
        if runs[one.axis].setdefault(one.name.name, one) is not one:
            raise one.name.cell.error(tr("is there twice among the {}", AXES[one.axis]))
    breadths, heights = runs["y"], runs["z"]
    lines, unused, single = [], [], []
    for name, height in heights.items():
        # Such as the height of the sheer, with the half-breadth of the deck.
        alike = [key for key, one in breadths.items() if key not in heights and _are_alike(one.kind, height.kind)]
        breadth = breadths.pop(name, None) or (breadths.pop(alike[0]) if len(alike) == 1 else None)
        if not breadth and height.kind not in BACKBONE:
            if height.kind == "chine":
                raise height.name.cell.error(tr("has heights, but no half-breadths under that name"))
            single.append(height)
            continue
        if not breadth and height.kind == "rabbet":
            notes.append(tr("the rabbet has no half-breadths, and is taken on the centreline"))
        z = straightened(values_of(height, metres), height.cells, x)
        y = straightened(values_of(breadth, metres), breadth.cells, x) if breadth else np.zeros(len(z))
        reached = np.flatnonzero(~np.isnan(z))
        ends = reached if height.kind in BACKBONE else reached[[0, -1]]
        y[ends] = np.nan_to_num(y[ends])  # A line ends on the centreline, where its half-breadth is often left blank.
        cells = tuple((breadth if breadth and np.isnan(y[n]) else height).cells[n] for n in range(len(z)))
        unused += [breadth.cells[n] for n in np.flatnonzero(np.isnan(z) & (y > 0))] if breadth else []
        lines.append(Line(height.name.cell, height.kind, np.column_stack([y, z]), cells))
    for one in breadths.values():
        if one.kind == "chine":
            raise one.name.cell.error(tr("has half-breadths, but no heights under that name"))
    single += breadths.values()
    # A knuckle would have shaped the side, and a deck would have ended it lower.
    notes += lacking_note((one.name.cell for one in single if one.kind in _SHAPING), LACKS_LINES)
    return lines, [*unused, *(one.name.cell for one in single if one.kind not in _SHAPING)]


def _are_alike(one: Kind, other: Kind) -> bool:
    return {one, other} <= {*TOPS} or {one, other} <= {*BACKBONE}


def cut_lines(
    given: list[Measures], metres: dict[str, float], sheet: Sheet, notes: list[str]
) -> tuple[list[Line], list[Cell]]:
    """The waterlines and buttocks, and the names of those whose positions are not given."""
    lines, unplaced = [], []
    for kind, axis in (("waterline", "z"), ("buttock", "y")):
        cuts = [one for one in given if one.kind == kind]
        positions = cut_positions([one.name for one in cuts], f"{kind}s", datum_of(given), sheet, notes)
        for one, parts in zip(cuts, positions, strict=True):
            if parts is None:
                unplaced.append(one)
                continue
            if not metres and any(part.unit for part in parts):
                raise one.name.cell.error(tr("has a unit, and the other lengths have none; state theirs too"))
            at = sum(part.length * scale_of(part.unit, axis, metres) for part in parts)
            points = np.column_stack([values_of(one, metres), np.full(len(one.cells), at)])
            lines.append(Line(one.name.cell, one.kind, points if axis == "z" else points[:, ::-1], one.cells))
    # Between chines the sections are straight, or nearly so. A round bilge has nothing else to give its shape.
    lost = [one for one in unplaced if one.kind == "waterline"] if lines else unplaced
    if len(lost) > len(lines) / 4 and not any(one.kind == "chine" for one in given):
        remedy = tr("or add a note such as 'Waterline spacing 6 in' or 'LWL is 18 in above base'")
        raise lost[0].name.cell.error(tr("does not say where it lies; write it as in 'WL 12 in', {}", remedy))
    return lines, [one.name.cell for one in unplaced]
