"""Fore-and-aft lines to a section at each station."""

from typing import NamedTuple

import numpy as np

from carena.tables.offsets.lines.names import Kind
from carena.tables.offsets.unused import unused_note
from carena.tables.sheet import Cell, Row
from hullgeom.arrays import Floats
from hullgeom.loft import Section
from hullgeom.loft.outline import without_repeats
from hullgeom.messages import tr

TOPS = ("deck", "sheer")
CUTS = ("waterline", "buttock")
BACKBONE = ("keel", "rabbet")


class Line(NamedTuple):
    """`points` has y and z at each station, or NaN. `cells` are its heights, or a waterline's half-breadths."""

    name: Cell
    kind: Kind
    points: Floats
    cells: Row

    @property
    def given(self) -> list[int]:
        """The stations that it reaches."""
        return list(np.flatnonzero(~np.isnan(self.points).any(axis=1)))


def rise(low: Line, high: Line) -> Floats:
    """How far one line is above another, at each station that both reach."""
    return np.asarray((high.points - low.points)[sorted({*low.given} & {*high.given}), 1])


def sections_of(lines: list[Line], top: Line, x: Floats, notes: list[str]) -> tuple[list[Section], bool]:
    """In order of x; and whether their nth points make fore-and-aft lines."""
    edges = _along_the_girth([line for line in lines if line.kind not in CUTS and line is not top], top)
    cuts = [line for line in lines if line.kind in CUTS]
    cuts.sort(key=lambda line: float(np.nanmean(line.points[:, 1])))
    for line in edges:
        if gaps := sorted({*range(line.given[0], line.given[-1])} - {*line.given} - {*np.flatnonzero(np.isnan(x))}):
            raise line.cells[gaps[0]].error(
                tr("is a gap in the line {!r}; give both of its offsets there", line.name.text)
            )
    stations = [index for index in range(len(x)) if not np.isnan(x[index]) and any(index in e.given for e in edges)]
    stations = stations if not stations or x[stations[0]] <= x[stations[-1]] else stations[::-1]
    outside: list[Cell] = []
    sections = [Section(float(x[index]), _outline(edges, cuts, index, outside)) for index in stations]
    outside += [line.name for line in cuts if not {*line.given} <= {*stations}]
    why = tr("not used where they lie beyond the sheer, the keel or the stations")
    notes += unused_note(dict.fromkeys(outside), why)
    # Waterlines and buttocks cross the chines and one another, so the loft must then find what joins what.
    if cuts and any(line.kind not in (*BACKBONE, "waterline") for line in (*edges[:-1], *cuts)):
        return [Section(at, without_repeats(points)) for at, points in sections], False
    return sections, True


def _along_the_girth(lines: list[Line], top: Line) -> list[Line]:
    """The keel first, even under a tunnel. Then outward and upward, which also orders a flat or a turned-down chine."""

    def passed(line: Line) -> int:
        return sum(np.nansum((line.points - other.points).sum(axis=1)) > 0 for other in lines)

    return [*sorted(lines, key=lambda line: (line.kind not in BACKBONE, passed(line))), top]


def _outline(edges: list[Line], cuts: list[Line], station: int, outside: list[Cell]) -> Floats:
    """A line that misses the station repeats the point before it."""
    reached = [line for line in edges if station in line.given]
    points = [reached[0].points[station]]
    for line in edges:
        points.append(line.points[station] if station in line.given else points[-1])
    side = np.array(points[1:])
    lowest, highest = side[:, 1].min(), side[-1, 1]
    for line in reached:
        if line.points[station, 1] > highest:
            raise line.cells[station].error(tr("puts {!r} above {!r}", line.name.text, reached[-1].name.text))
    backbone = [line.points[station] for line in reached if line.kind in BACKBONE]
    crossings = [backbone[-1] if backbone else side[0]]
    for line in cuts:
        y, z = point = line.points[station]
        if station in line.given and line.kind == "waterline" and y and z < lowest and backbone:
            raise line.cells[station].error(tr("lies below the keel; check the height of {!r}", line.name.text))
        within = (
            station in line.given and (z >= lowest or not backbone) and (z <= highest or edges[-1] is not reached[-1])
        )
        if station in line.given and y and not within:
            outside.append(line.name)
        crossings.append(point if within else side[-1] if z > highest else crossings[-1])
    every = np.vstack([side[:-1], *crossings[1:], side[-1:]])
    heights = np.concatenate([np.maximum.accumulate(side[:-1, 1]), every[len(side) - 1 :, 1]])
    return np.asarray(every[np.argsort(heights, kind="stable")])
