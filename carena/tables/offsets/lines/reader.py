"""From a table of lines to sections."""

import re

import numpy as np

from carena.tables.headers import plain_words
from carena.tables.offsets.feet import plainly
from carena.tables.offsets.found import Offsets
from carena.tables.offsets.lines.heights import raised_keel, right_way_up, up_to_the_top
from carena.tables.offsets.lines.layout import find_runs
from carena.tables.offsets.lines.measures import Measures, sorted_runs, with_units
from carena.tables.offsets.lines.names import spaced
from carena.tables.offsets.lines.pairing import cut_lines, named_lines
from carena.tables.offsets.lines.sections import CUTS, Line, sections_of
from carena.tables.offsets.lines.stations import find_stations
from carena.tables.offsets.unused import lacking_note, remarks_note, unused_note
from carena.tables.sheet import Cell, Sheet
from hullgeom.arrays import Floats
from hullgeom.formats.geometry import IF_WHOLE_BREADTHS, LACKS_LINES, LACKS_STATIONS
from hullgeom.messages import tr, tr_join

_HALF = re.compile(r"half|semi|\b(?:1 ?2 ?[a-z]*|h ?b|y|c ?l|cent(?:re|er) ?line|crujia)\b")
_BEAMY = 2.5  # Length over breadth. Few boats are less, and most are when their breadth is doubled.


def read_lines(sheet: Sheet) -> Offsets:
    """Sections that run from the keel up to the sheer, straight from each line to the next."""
    runs, remarks = find_runs(sheet)
    along, given, unused = sorted_runs(runs, sheet)
    notes: list[str] = []
    stations = find_stations(along, sheet, notes)
    titles = [*remarks, *((heading.cell,) for run in along for heading in run.headings if not heading.unit)]
    given, metres = with_units(_fitted(given, len(stations.x)), stations.unit, titles, sheet, notes)
    edges, unpaired = named_lines([one for one in given if one.kind not in CUTS], stations.x, metres, notes)
    cuts, unplaced = cut_lines(given, metres, sheet, notes)
    lines, top, above = up_to_the_top(right_way_up([*edges, *cuts], given, notes))
    unused += [*unpaired, *above]
    nowhere = [
        stations.cells[index] if stations.cells[index].text else cells[0]
        for index in np.flatnonzero(np.isnan(stations.x))
        if (cells := [line.cells[index] for line in lines if index in line.given])
    ]
    notes += [*lacking_note(nowhere, LACKS_STATIONS), *lacking_note(unplaced, LACKS_LINES)]
    notes += [*raised_keel(lines), *_whole_breadths(given, top, stations.x)]
    sections, in_lines = sections_of(lines, top, stations.x, notes)
    names = tr_join(repr(line.name.text) for line in lines)
    notes.insert(0, tr("read by the lines {}, at {} stations", names, len(sections)))
    notes += [*unused_note(unused), *remarks_note(remarks, sheet, notes)]
    chined = not cuts or any(line.kind == "chine" for line in lines)
    return Offsets(sections, metres.get("x"), notes, deck=top.kind == "deck", in_lines=in_lines, chined=chined)


def _whole_breadths(given: list[Measures], top: Line, x: Floats) -> list[str]:
    """Boatbuilders write "widths" for half-breadths, and others mean what they say."""
    headings = [one.group.cell for one in given if one.axis == "y"]
    if not headings or any(_HALF.search(plain_words(spaced(plainly(cell.text)))) for cell in headings):
        return []
    note = tr("the widths are taken as half-breadths")
    is_beamy = np.nanmax(x) - np.nanmin(x) < _BEAMY * 2 * np.nanmax(top.points[:, 0])
    return [tr("{}: {}", note, IF_WHOLE_BREADTHS) if is_beamy else note]


def _fitted(given: list[Measures], count: int) -> list[Measures]:
    """With a cell for each station: a second block may be longer or shorter than the first."""
    for cell in (cell for one in given for cell in one.cells[count:] if cell.is_number):
        raise cell.error(tr("has no station"))
    blanks = [Cell("", last.row, last.column, last.sheet, None) for last in (one.cells[-1] for one in given)]
    return [one._replace(cells=(*one.cells, *[end] * count)[:count]) for one, end in zip(given, blanks, strict=True)]
