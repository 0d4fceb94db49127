"""Where the stations of a table of lines are."""

import re
from typing import NamedTuple

import numpy as np

from carena.tables.headers import plain_words
from carena.tables.offsets.found import length, look_like_numbering, numbering_note
from carena.tables.offsets.lines.layout import Run
from carena.tables.offsets.spacing import placed
from carena.tables.offsets.unused import unused_note
from carena.tables.offsets.vocabulary import STATION_ROLES, Label, label_of, length_unit
from carena.tables.sheet import Cell, Sheet
from hullgeom.arrays import Floats
from hullgeom.messages import tr

_BOW = re.compile(r"\b(?:stem|bow|f ?p|roda|proa)\b")
_STERN = re.compile(r"\b(?:transom|stern|a ?p|espejo|popa)\b|^t$")
_FROM_BOW = re.compile(r"\b(?:aft of|abaft|from|desde) (?:the |la )?(?:stem|bow|f ?p|roda|proa)\b")


class Stations(NamedTuple):
    """`x` is NaN for a station that has a name and no position."""

    x: Floats
    unit: str | None
    cells: tuple[Cell, ...]


class _Option(NamedTuple):
    run: Run
    labels: list[Label]
    values: Floats
    role: str | None
    unit: str | None

    @property
    def known(self) -> list[float]:
        return [value for value in self.values.tolist() if not np.isnan(value)]

    @property
    def merit(self) -> tuple[bool, ...]:
        return len(self.known) > 1, self.role == "x", bool(self.unit), not look_like_numbering(self.known, 2)


def find_stations(runs: list[Run], sheet: Sheet, notes: list[str]) -> Stations:
    """From the runs that number, name or place the stations. If they start at the bow, x is turned round."""
    options = [_option(run, sheet) for run in runs]
    best = max(options, key=lambda option: option.merit)
    if len(best.known) < 2:
        raise best.run.first.error(tr("should begin the numbers or positions of two or more stations"))
    others = [one for one in options if not np.array_equal(one.values, best.values, equal_nan=True) and one.known]
    for other in others:
        if other.merit == best.merit:
            raise other.run.first.error(tr("begins stations that differ from the others; give each line the same ones"))
    notes += unused_note(other.run.first for other in others)
    x, unit = _positions(best, sheet, notes)
    order = np.flatnonzero(~np.isnan(x))
    steps = np.diff(x[order]) * (1 if x[order[-1]] >= x[order[0]] else -1)
    if len(wrong := np.flatnonzero(steps < 0)):
        raise best.run.cells[order[wrong[0] + 1]].error(tr("is out of order among the stations"))
    rising = x[order[-1]] > x[order[0]]
    if _starts_at_the_bow(runs, rising):
        notes.append(tr("the stations are counted from the bow, so x is measured forward from the aftmost one"))
        x = np.nanmax(x) - x
    elif best.role != "x" and _starts_at_the_bow(runs, rising) is None:
        notes.append(tr("the lowest station is taken as aft; if it is the bow, give --forward=-x"))
    return Stations(x, unit, best.run.cells)


def _option(run: Run, sheet: Sheet) -> _Option:
    labels = [label_of(cell, sheet) for cell in run.cells]
    names = [label_of(heading.cell, sheet) for heading in run.headings]
    roles = {label.role for label in (*names, *labels) if label.cell.text.lower() != "x" or label in names}
    units = {length_unit(label.unit, label.cell) for label in labels if label.number}
    headed = [heading for heading in run.headings[::-1] if not heading.axis and "eighth" not in heading.name]
    unit = next(filter(None, (*(length_unit(name.unit, name.cell) for name in headed), *sorted(units, key=str))), None)
    if len(units - {None}) > 1:
        raise run.first.error(tr("begins stations in more than one unit; use one"))
    values = np.array([length(label.number, unit) if label.number else np.nan for label in labels])
    return _Option(run, labels, values, next((role for role in STATION_ROLES if role in roles), None), unit)


def _positions(option: _Option, sheet: Sheet, notes: list[str]) -> tuple[Floats, str | None]:
    if option.role == "x" or option.unit:
        return option.values, option.unit
    if spaced := placed(option.known, "frames" if option.role == "frame" else "stations", sheet, notes):
        x = option.values.copy()
        x[~np.isnan(x)] = spaced.values
        return x, spaced.unit
    if option.role == "frame" or look_like_numbering(option.known, 2):
        span = tr("{:g} to {:g}", min(option.known), max(option.known))
        remedy = tr("add their positions under the heading x, or a note such as 'Station spacing 24 in'")
        raise option.run.first.error(
            tr("begins {} that seem only to be numbered, {}; {}", tr("stations"), span, remedy)
        )
    notes.append(numbering_note("stations", option.known))
    return option.values, None


def _starts_at_the_bow(runs: list[Run], rising: bool) -> bool | None:
    """Whether the least station is at the bow; None if nothing says."""
    for run in runs:
        if any(_FROM_BOW.search(plain_words(heading.cell.text)) for heading in run.headings):
            return True
        names = [plain_words(cell.text) for cell in run.cells if not cell.is_blank]
        for index, name in enumerate(names):
            if bool(_BOW.search(name)) != bool(_STERN.search(name)) and len(names) > 1:
                return ((2 * index < len(names) - 1) == rising) == bool(_BOW.search(name))
    return None
