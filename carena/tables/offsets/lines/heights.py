"""What the heights are measured from, and which line is the top of the hull."""

import numpy as np

from carena.tables.offsets.lines.measures import Measures, sense_of
from carena.tables.offsets.lines.sections import BACKBONE, CUTS, TOPS, Line, rise
from carena.tables.sheet import Cell
from hullgeom.errors import InputError
from hullgeom.formats.geometry import IF_UNSIGNED
from hullgeom.messages import tr


def datum_of(given: list[Measures]) -> str | None:
    """What the heights are measured from, which must be one thing."""
    heights = [one for one in given if one.axis == "z"]
    datums = {heading.datum: heading for one in heights for heading in (one.group, one.name) if heading.datum}
    if len(datums) > 1:
        raise list(datums.values())[1].cell.error(tr("is a second datum for the heights; measure all from one"))
    either_way = [one for one in heights if sense_of(one) == 0 and "waterline" in datums]
    if either_way and not any(cell.is_number and cell.number() < 0 for one in either_way for cell in one.cells):
        raise either_way[0].group.cell.error(tr("does not say which are below it; give those a minus sign"))
    return next(iter(datums), None)


def right_way_up(lines: list[Line], given: list[Measures], notes: list[str]) -> list[Line]:
    """A boat that is built upside down has her base line over the sheer."""
    edges = [line for line in lines if line.kind not in CUTS]
    rises = [rise(low, top) for top in edges if top.kind in TOPS for low in edges if low.kind in (*BACKBONE, "chine")]
    senses = {sense_of(one) for one in given if one.axis == "z"}
    upside_down = bool(len(heights := np.concatenate([[], *rises]))) and heights.max() <= 0 and not senses & {1, -1}
    if not upside_down and (senses != {-1} or datum_of(given) == "waterline"):
        return lines
    for line in lines:
        if line.kind == "waterline":
            raise line.name.error(
                tr("cannot be placed, since the heights are measured down; measure them up from a base")
            )
    notes.append(tr("the heights are measured down from a base line over the hull; z = 0 is put at her lowest point"))
    lines = [line._replace(points=line.points * [1, -1 if upside_down else 1]) for line in lines]
    lowest = min(np.nanmin(line.points[:, 1]) for line in lines)
    return [line._replace(points=line.points - [0, lowest]) for line in lines]


def raised_keel(lines: list[Line]) -> list[str]:
    """Many tables measure the sheer up from the load waterline and the keel down from it, with no sign."""
    keels, chines = ([line for line in lines if line.kind in kinds] for kinds in (BACKBONE, ("chine",)))
    rises = np.concatenate([[], *(rise(chine, keel) for keel in keels for chine in chines)])
    return [tr("the keel lies above a chine: {}", IF_UNSIGNED)] if (rises > 0).sum() > len(rises) / 2 else []


def up_to_the_top(lines: list[Line]) -> tuple[list[Line], Line, list[Cell]]:
    """The lines of the hull, the top one, and the names of those above it. A bulwark over a deck keeps out no water."""
    tops = [line for line in lines if line.kind in TOPS]
    if not tops or len(lines) < 2:
        raise InputError(tr("it needs heights and half-breadths for the sheer or the deck, and for a line below"))
    top = min(tops, key=lambda line: (np.nanmean(line.points[:, 1]), line.kind != "deck"))
    above = [line for line in lines if line is not top and line.kind in (*TOPS, "other") and _is_above(line, top)]
    return [line for line in lines if not any(line is other for other in above)], top, [line.name for line in above]


def _is_above(line: Line, top: Line) -> bool:
    return line.kind in TOPS or bool(rise(top, line).sum() > 0)
