"""The runs that hold offsets: which line and axis each gives, and in what unit."""

import re
from typing import NamedTuple

import numpy as np

from carena.tables.offsets.feet import Feet, unit_of
from carena.tables.offsets.found import length, settle_units
from carena.tables.offsets.lines.layout import Run, gives_stations
from carena.tables.offsets.lines.names import Heading, Kind
from carena.tables.offsets.lines.sections import CUTS
from carena.tables.offsets.vocabulary import length_unit, titled_units
from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hullgeom.placement import METRES_IN

_STRAIGHT = re.compile(r"[-<\s]*(?:str(?:aight)?\.?(?: line)?|recta)[->\s]*", re.IGNORECASE)
_NO_OFFSET = re.compile(r"x|\*|\.+", re.IGNORECASE)


class Measures(NamedTuple):
    """One run, with the headings that it has from the runs before it. `group` says which axis it gives."""

    name: Heading
    group: Heading
    kind: Kind
    axis: str
    unit: str | None
    cells: Row


def sorted_runs(runs: list[Run], sheet: Sheet) -> tuple[list[Run], list[Measures], list[Cell]]:
    """Those of the stations, those of offsets, and the headings of any others that have numbers."""
    along, given, unused = list[Run](), list[Measures](), list[Cell]()
    name = group = None
    for run in runs:
        own = next((heading for heading in run.headings if heading.axis), None)
        names = [
            heading for heading in run.headings if heading.name and not (heading.unit and heading.name == heading.unit)
        ]
        name, group = names[0] if names else name if own else None, own or group
        if gives_stations(run, sheet):
            along.append(run)
        elif not given and not (name and (name.kind != "other" or (group and run.has_numbers))):
            along += [run] if sum(not cell.is_blank for cell in run.cells) > 1 else []
            unused += [run.first] if run not in along and _has_figures(run) else []
        elif name and run.has_numbers and (offsets := _offsets(run, name, group)):
            given.append(offsets)
        elif _has_figures(run):
            unused.append(run.first)
    if not along:
        raise InputError(tr("it names lines such as the sheer, but no stations; head them 'Station', or 'x'"))
    if any(gives_stations(run, sheet) for run in along):
        # Beside these, only a run that names the ends says anything more.
        titles = [run for run in along if not gives_stations(run, sheet) and run.has_numbers]
        unused += [run.first for run in titles]
        along = [_without_numbers(run) if run in titles else run for run in along]
    return along, given, unused


def _without_numbers(run: Run) -> Run:
    return run._replace(
        cells=tuple(Cell("." if c.is_number else c.text, c.row, c.column, c.sheet, None) for c in run.cells)
    )


def _has_figures(run: Run) -> bool:
    return any(re.search(r"\d", cell.text) for cell in (*run.cells, *(heading.cell for heading in run.headings)))


def _offsets(run: Run, name: Heading, group: Heading | None) -> Measures | None:
    """None for a run that gives no points of the side, such as a diagonal."""
    kind = name.kind
    if kind == "other" and group and (name.cell.is_number or name.datum):
        kind = "waterline" if group.axis == "y" else "buttock"
    axis = {"waterline": "y", "buttock": "z"}.get(kind) or (group.axis if group else None)
    if kind in ("diagonal", "fitting") or axis == "diagonal" or name.axis not in (None, axis):
        return None
    if axis is None:
        raise name.cell.error(tr("does not say whether it gives heights or half-breadths; put either word before it"))
    group = group if group and group.axis == axis else name
    # The unit in the name of a waterline or a buttock is that of its position.
    headings = [heading for heading in (*run.headings, group) if heading is not name or kind not in CUTS]
    unit = next(filter(None, (length_unit(heading.unit, heading.cell) for heading in headings)), None)
    return Measures(name, group, kind, axis, unit, run.cells)


def with_units(
    given: list[Measures], unit_of_x: str | None, titles: list[Row], sheet: Sheet, notes: list[str]
) -> tuple[list[Measures], dict[str, float]]:
    """The runs, those in feet and inches marked so; and the metres in the unit of each axis."""
    _check_eighths(given, [*(cell.text for row in titles for cell in row), *sheet.comments])
    units = {axis: _axis_unit(given, axis) for axis in "yz"}
    given = [one._replace(unit=one.unit or ("ft" if _has_feet(one) else None)) for one in given]
    return given, settle_units({"x": unit_of_x} | units, titled_units(titles, sheet), notes)


def _has_feet(offsets: Measures) -> bool:
    return any(isinstance(cell, Feet) for cell in offsets.cells)


def _check_eighths(given: list[Measures], titles: list[str]) -> None:
    """2.64 or 264 may stand for 2-6-4, and must not pass for feet."""
    titles = [*titles, *(one.group.cell.text for one in given)]
    if any(re.search(r"\b(?:eighth?s|8ths)", title.lower()) for title in titles):
        for cell in (cell for one in given for cell in one.cells if cell.is_number and not isinstance(cell, Feet)):
            if cell.number():
                raise cell.error(tr("is a plain number in a table of feet-inches-eighths; write it as in 2-6-0"))


def _axis_unit(given: list[Measures], axis: str) -> str | None:
    """For the runs of that axis that have none of their own."""
    own = [one for one in given if one.axis == axis]
    written = unit_of((cell for one in own if not one.unit for cell in one.cells), None)
    return written or next((one.unit for one in own if one.unit), None)


def scale_of(unit: str | None, axis: str, metres: dict[str, float]) -> float:
    """From a unit, or else from that of its axis, to the unit of x."""
    return (METRES_IN[unit] if unit else metres[axis]) / metres["x"] if metres else 1.0


def values_of(offsets: Measures, metres: dict[str, float]) -> Floats:
    """In the unit of x."""
    scale = scale_of(offsets.unit, offsets.axis, metres)
    cells = offsets.cells
    marks = (_NO_OFFSET,) if offsets.kind in CUTS else (_NO_OFFSET, _STRAIGHT)
    values = np.array(
        [np.nan if c.is_blank or any(m.fullmatch(c.text) for m in marks) else length(c, offsets.unit) for c in cells]
    )
    if offsets.axis == "y" and len(wrong := np.flatnonzero(values < 0)):
        raise cells[wrong[0]].error(tr("is negative, and a half-breadth cannot be"))
    return values * scale * (-1 if offsets.axis == "z" and sense_of(offsets) == -1 else 1)


def straightened(values: Floats, cells: Row, x: Floats) -> Floats:
    """Each gap that has the word "straight" in it is filled, from the offsets on either side."""
    known, filled = np.flatnonzero(~np.isnan(values + x)), values.copy()
    for index in (index for index, cell in enumerate(cells) if _STRAIGHT.fullmatch(cell.text)):
        after = int(np.searchsorted(known, index))
        if not 0 < after < len(known) or x[known[after - 1]] == x[known[after]]:
            raise cells[index].error(tr("needs an offset at a station on each side of it"))
        start, stop = known[after - 1 : after + 1]
        shares = (x[start + 1 : stop] - x[start]) / (x[stop] - x[start])
        filled[start + 1 : stop] = values[start] + shares * (values[stop] - values[start])
    return filled


def sense_of(offsets: Measures) -> int | None:
    """That of its own name, or else of its group."""
    own = offsets.name.sense if offsets.kind not in CUTS else None
    return offsets.group.sense if own is None else own
