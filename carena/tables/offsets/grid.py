"""A grid of half-breadths, station by waterline."""

import re
from typing import NamedTuple

import numpy as np

from carena.tables.offsets.feet import unit_of
from carena.tables.offsets.found import SUBJECTS, Offsets, length, look_like_numbering, numbering_note, settle_units
from carena.tables.offsets.layout import Layout, find_layout
from carena.tables.offsets.spacing import placed
from carena.tables.offsets.unused import remarks_note, unused_note
from carena.tables.offsets.vocabulary import (
    DECK_BREADTH,
    DECK_HEIGHT,
    EDGE_ROLES,
    KEEL_HEIGHT,
    Label,
    length_unit,
    titled_units,
)
from carena.tables.sheet import Cell, Row, Sheet
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.loft import Section
from hullgeom.messages import tr
from hullgeom.placement import METRES_IN

_TOLD_BY = {
    "labels": tr("as its labels say"),
    "corner": tr("as its corner cell says"),
    "shape": tr("going by its proportions"),
}
_SUBJECT_OF = {"x": "stations", "z": "waterlines"}
_IF_NUMBERED = {
    "x": tr("add their positions under the heading x, relabel them x, or add a note such as 'Station spacing 2.5 m'"),
    "z": tr("give their heights, as in 'z=0.5' or 'WL 1 m', or a note such as 'Waterline spacing 0.5 m'"),
}
_LONGEST_COUNTED_STEP = 4


class _Positions(NamedTuple):
    """The heading that gives positions, and its labels that have one, by index. `others` begin those that do not."""

    labels: dict[int, Label]
    values: Floats
    role: str | None
    unit: str | None
    name: Cell
    others: tuple[Cell, ...] = ()


class _Station(NamedTuple):
    """NaN where a cell is blank, or where the table has no such column."""

    x: float
    breadths: Floats
    keel: float
    deck_height: float
    deck_breadth: float
    cells: Row


def read_grid(sheet: Sheet) -> Offsets:
    """Sections that all have a point for the keel and for each waterline, so that waterlines join up."""
    layout = find_layout(sheet)
    stations, levels = _positions(layout.stations, "x"), _positions(layout.levels, "z")
    facts = len(stations.values), len(levels.values), _TOLD_BY[layout.told_by]
    if layout.across:
        notes = [tr("read as {} stations across by {} waterlines down, {}", *facts)]
    else:
        notes = [tr("read as {} stations down by {} waterlines across, {}", *facts)]
    edges = _edge_columns(layout, levels, notes)
    for index, row in enumerate(layout.body):
        if index not in stations.labels and any(cell.is_number for cell in row):
            heading = next(
                line for _, line in layout.stations if any(label in stations.labels.values() for label in line)
            )
            raise heading[index].cell.error(tr("should be a station's position, as there are offsets for it"))
    titled = titled_units(layout.titles, sheet)
    stations, levels = _placed(stations, "x", titled, sheet, notes), _placed(levels, "z", titled, sheet, notes)
    offsets = (row[index] for row in layout.body for index in levels.labels)
    breadth_unit = unit_of(offsets, _breadth_unit(layout, levels))
    metres = settle_units({"x": stations.unit, "y": breadth_unit, "z": levels.unit}, titled, notes)
    scale = {axis: metres[axis] / metres["x"] if metres else 1.0 for axis in "xyz"}

    def edge(row: Row, role: str, axis: str) -> float:
        if role not in edges or row[edges[role][0]].is_blank:
            return np.nan
        index, unit = edges[role]
        if unit and not metres:
            raise row[index].error(tr("is in {}, and the other lengths have no unit; state theirs too", unit))
        value = _breadth(row[index], unit) if axis == "y" else length(row[index], unit)
        return value * (METRES_IN[unit] / metres["x"] if unit else scale[axis])

    heights = np.sort(levels.values) * scale["z"]
    columns = [list(levels.labels)[index] for index in np.argsort(levels.values)]
    table = []
    for index, x in zip(stations.labels, stations.values, strict=True):
        row = layout.body[index]
        cells = tuple(row[column] for column in columns)
        breadths = np.array([np.nan if cell.is_blank else _breadth(cell, breadth_unit) for cell in cells]) * scale["y"]
        deck = edge(row, DECK_HEIGHT, "z"), edge(row, DECK_BREADTH, "y")
        table.append(_Station(float(x), breadths, edge(row, KEEL_HEIGHT, "z"), *deck, cells))
    table = table if table[0].x < table[-1].x else table[::-1]
    if layout.told_by == "corner" and np.ptp(heights) > table[-1].x - table[0].x:
        remedy = tr("write x\\z if the stations run down, or z\\x if across, with their units if these differ")
        raise layout.corner[0].cell.error(tr("would make the hull deeper than it is long; {}", remedy))
    if any(np.isnan(station.deck_breadth) and not np.isnan(station.deck_height) for station in table):
        notes.append(
            tr("where the deck edge has no half-breadth, the side rises plumb to it from the highest waterline")
        )
    if DECK_HEIGHT in edges and any(np.isnan(station.deck_height) for station in table):
        notes.append(tr("where a station has no deck height, it is closed at its highest offset"))
    sections = _sections(table, heights, notes)
    breadths, decks = np.array([one.breadths for one in table]), np.array([[one.deck_height] for one in table])
    above = np.flatnonzero(((heights > decks) & (breadths > 0)).any(axis=0))
    notes += unused_note((levels.labels[columns[n]].cell for n in above), tr("not used where they lie above the deck"))
    notes += [*unused_note([*stations.others, *levels.others]), *remarks_note(layout.titles, sheet, notes)]
    return Offsets(sections, metres.get("x"), notes, deck=DECK_HEIGHT in edges, in_lines=True)


def _positions(headings: list[tuple[Label | None, list[Label]]], axis: str) -> _Positions:
    """Of the headings with numbers, such as station numbers beside x, the one that gives positions."""
    found, plural = [], SUBJECTS[_SUBJECT_OF[axis]]
    for order, (name, line) in enumerate(headings):
        labels = {index: label for index, label in enumerate(line) if label.number}
        if not labels:
            continue
        roles = [label.role for label in (*labels.values(), name) if label and label.role]
        beneath = [other[index] for _, other in headings[order + 1 :] for index in labels if not other[index].number]
        units = {length_unit(label.unit, label.cell) for label in (*labels.values(), name) if label} - {None}
        if axis == "x":
            units = units or {length_unit(label.unit, label.cell) for label in beneath} - {None}
        if len(units) > 1:
            raise next(iter(labels.values())).cell.error(tr("begins {} in more than one unit; use one", plural))
        values = np.array([length(label.number) for label in labels.values() if label.number])
        role = axis if axis in roles[-1:] else roles[-1] if roles else None
        first = (name or next(iter(labels.values()))).cell
        found.append(_Positions(labels, values, role, units.pop() if units else None, first))
    if not any(len(option.labels) > 1 for option in found):
        raise headings[-1][1][0].cell.error(tr("should begin the positions of two or more {}", plural))

    def merit(option: _Positions) -> tuple[bool, bool, bool, bool]:
        return (
            option.role == axis,
            bool(option.unit),
            not look_like_numbering(option.values.tolist()),
            bool(option.role),
        )

    best = max(found, key=merit)
    others = [option for option in found if option is not best]
    for other in others:
        # Only a running number may go without a name. Anything else is offsets that have lost their position.
        if not other.role and (len(other.values) < 2 or (np.diff(other.values) != 1).any()):
            first = next(iter(other.labels.values())).cell
            raise first.error(tr("begins a line of numbers whose heading is not understood"))
    if rivals := [option for option in others if merit(option) == merit(best)]:
        first = next(iter(rivals[0].labels.values())).cell
        raise first.error(tr("begins a second set of {}; label one of them {}", plural, axis))
    cells = [label.cell for label in best.labels.values()]
    if len(cells) < 2:
        raise cells[0].error(tr("should begin the positions of two or more {}", plural))
    steps = np.diff(best.values) * (1 if best.values[-1] >= best.values[0] else -1)
    for index, step in enumerate(steps):
        # Two stations at one x are a step in the hull.
        if step < 0 or (step == 0 and (axis == "z" or 0 in steps[index + 1 : index + 2])):
            raise cells[index + 1].error(
                tr("is out of order among the {}, or repeated, after {!r}", plural, cells[index].text)
            )
    return best._replace(others=tuple(other.name for other in others))


def _placed(found: _Positions, axis: str, titled: dict[str, str], sheet: Sheet, notes: list[str]) -> _Positions:
    """Numbers that count stations or waterlines need a spacing, and must not pass for metres."""
    if found.role == axis or found.unit:
        return found
    subject, values = _SUBJECT_OF[axis], found.values.tolist()
    if spaced := placed(values, "frames" if found.role == "frame" else subject, sheet, notes):
        return found._replace(values=spaced.values, unit=spaced.unit)
    labels = list(found.labels.values())
    if axis == "x":
        doubtful = found.role == "frame" or look_like_numbering(values, 2 if found.role else 1)
    else:
        decimals = any(re.search(r"\d[.,]\d", label.cell.text) for label in labels)
        doubtful = not decimals and look_like_numbering(values)
    plural, span = SUBJECTS[subject], tr("{:g} to {:g}", min(values), max(values))
    if doubtful and (found.role or axis == "x") and axis not in titled:
        raise labels[0].cell.error(
            tr("begins {} that seem only to be numbered, {}; {}", plural, span, _IF_NUMBERED[axis])
        )
    may_count = not (found.values * 4 % 1).any() and np.abs(np.diff(values)).max() <= _LONGEST_COUNTED_STEP
    if may_count and axis in titled:
        notes.append(tr("{} {} are taken as positions in {}, as a title says", plural, span, titled[axis]))
    elif axis not in titled and (may_count or (found.role and axis == "x")):
        notes.append(numbering_note(subject, values))
    return found


def _edge_columns(layout: Layout, levels: _Positions, notes: list[str]) -> dict[str, tuple[int, str | None]]:
    """The index and the unit of each column for the keel or the deck edge."""
    edges: dict[str, tuple[int, str | None]] = {}
    for index in range(len(layout.body[0])):
        cells = [row[index] for row in layout.body if not row[index].is_blank]
        labels = [line[index] for _, line in layout.levels if not line[index].cell.is_blank]
        if index in levels.labels or not cells:
            continue
        if not labels:
            raise cells[0].error(tr("has no waterline or other heading"))
        label = next((label for label in labels if label.role in EDGE_ROLES), labels[0])
        if label.role == "deck":
            raise label.cell.error(
                tr("does not say what it gives; head two columns 'deck height' and 'deck half-breadth'")
            )
        if label.role in edges:
            raise label.cell.error(tr("is a second {}", label.role))
        if label.role in EDGE_ROLES:
            unit = next((other.unit for other in labels if other.unit), None)
            edges[label.role] = index, unit_of(cells, length_unit(unit, label.cell))
        elif any(cell.is_number for cell in cells):
            raise label.cell.error(
                tr("is not a waterline's height, a keel height or a deck edge; correct it, or remove what it heads")
            )
        else:
            notes.append(tr("{!r} ({}) is left out", label.cell.text, label.cell.place))
    if DECK_BREADTH in edges and DECK_HEIGHT not in edges:
        raise InputError(tr("it gives the deck edge's half-breadths, but no 'deck height'"))
    return edges


def _breadth_unit(layout: Layout, levels: _Positions) -> str | None:
    """From a unit row beneath the waterlines, or from a label such as "half-breadths (mm)"."""
    labels = [label for _, line in layout.levels for index, label in enumerate(line) if index in levels.labels]
    stated = [label for label in labels if not label.number and label.role in (None, "y")]
    stated += [label for label in layout.corner if label.role == "y"]
    units = {unit: label for label in stated if (unit := length_unit(label.unit, label.cell))}
    if len(units) > 1:
        raise list(units.values())[1].cell.error(tr("is a second unit for the half-breadths; use one"))
    return next(iter(units), None)


def _breadth(cell: Cell, unit: str | None) -> float:
    if (value := length(cell, unit)) < 0:
        raise cell.error(tr("is negative, and a half-breadth cannot be"))
    return value


def _sections(table: list[_Station], heights: Floats, notes: list[str]) -> list[Section]:
    reached = [index for index, station in enumerate(table) if _is_reached(station)]
    if not reached:
        raise table[0].cells[0].error(tr("and all the other half-breadths are blank"))
    solid = np.array([station.breadths for station in table]) > 0
    sections = []
    guessed = []
    for index in range(reached[0], reached[-1] + 1):
        station = table[index]
        if not _is_reached(station):
            raise station.cells[0].error(tr("begins a station without offsets in the midst of the hull"))
        given = np.flatnonzero(~np.isnan(station.breadths))
        for level in range(given[0], given[-1]) if len(given) else ():
            # The gap between a bulb and the stem opens toward an end of the ship. Any other is a lost number.
            if level not in given and solid[:index, level].any() and solid[index:, level].any():
                raise station.cells[level].error(tr("is surrounded by offsets; give its half-breadth, or 0"))
        if np.isnan(station.keel) and len(given) and given[0] and station.breadths[given[0]]:
            guessed.append(station.x)
        sections.append(Section(station.x, _outline(station, heights)))
    if guessed:
        where = tr("at {} of the stations, first at x = {:g}", len(guessed), guessed[0])
        guess = tr("the keel lies between two waterlines {}, and its height there is estimated", where)
        notes.append(tr("{}; a 'keel height' column would settle it", guess))
    if heights[0] > 0 and all(np.isnan(station.keel) for station in table):
        notes.append(tr("the bottom is closed flat at the lowest waterline, z = {:g}", heights[0]))
    for index, end in ((reached[0] - 1, 0), (reached[-1] + 1, -1)):
        if 0 <= index < len(table) and sections[end].points[:, 0].any():
            sections.insert(len(sections) * -end, Section(table[index].x, sections[end].points * [0.0, 1.0]))
            notes.append(
                tr("the station at x = {:g} is blank: the hull is taken to end there in an edge", table[index].x)
            )
    return sections


def _is_reached(station: _Station) -> bool:
    return not np.isnan([*station.breadths, station.deck_height]).all()


def _outline(station: _Station, heights: Floats) -> Floats:
    """The keel, each waterline and the deck edge. Waterlines that miss the section repeat its nearest point."""
    breadths = np.where((heights < station.keel) & (station.breadths == 0), np.nan, station.breadths)
    if len(sunk := np.flatnonzero((heights < station.keel) & (breadths > 0))):
        raise station.cells[sunk[0]].error(tr("lies below the keel height of its station"))
    if station.deck_height < station.keel or (np.isnan(station.deck_height) and station.deck_breadth >= 0):
        raise station.cells[0].error(tr("begins a station whose deck height is missing, or below its keel"))
    deck_breadth = station.deck_breadth
    given = np.flatnonzero(~np.isnan(breadths))
    if np.isnan(deck_breadth):
        deck_breadth = np.interp(station.deck_height, heights[given], breadths[given]) if len(given) else 0.0
    given = given[~(heights[given] > station.deck_height)]
    deck = [] if np.isnan(station.deck_height) else [(deck_breadth, station.deck_height)]

    points = np.column_stack([np.nan_to_num(breadths), heights])
    side = np.array([*(points[given[0] : given[-1] + 1] if len(given) else ()), *deck])
    if not len(side):
        return np.tile([0.0, station.keel], (len(heights) + 2, 1))
    missed = given[0] if len(given) else int(np.searchsorted(heights, station.deck_height))
    keel = station.keel
    if np.isnan(keel):
        keel = _keel_height(side, heights[missed - 1]) if missed else side[0, 1]
    foot = side[0] if keel == side[0, 1] else (0.0, keel)
    return np.array([(0.0, keel), *[foot] * missed, *side, *[side[-1]] * (len(heights) + 1 - missed - len(side))])


def _keel_height(side: Floats, missed: float) -> float:
    """Where the side, carried on down, meets the centreline, but not below the waterline that misses it."""
    breadth, height = side[0]
    if len(side) < 2:
        return missed if breadth else height
    spread, rise = side[1] - side[0]
    # A side that does not narrow downward ends in a flat bottom.
    return max(missed, height - breadth * rise / spread) if spread > 1e-9 * breadth else height
