"""What either layout yields, and the units that its numbers are brought to."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from carena.tables.offsets.feet import Feet, check_written
from carena.tables.sheet import Cell, Row
from hullgeom.errors import InputError
from hullgeom.formats.geometry import IF_ONLY_NUMBERS
from hullgeom.loft import Section
from hullgeom.loft.surface import LARGEST_COORDINATE
from hullgeom.messages import tr, tr_join
from hullgeom.placement import METRES_IN

AXES = {"x": "x", "y": tr("half-breadths"), "z": tr("heights")}
SUBJECTS = {
    "stations": tr("stations"),
    "frames": tr("frames"),
    "waterlines": tr("waterlines"),
    "buttocks": tr("buttocks"),
}
_LONGEST_COUNTED_STEP = 10  # As in frames 0, 10, 20.
_GARBLED = re.compile(r"[-+.]*\d[-+\d.,;| ]*(?:[cm]?m|ft|in)?")


class NotOffsetsError(InputError):
    """A sheet has neither layout, as against having one with a fault in it."""


@dataclass(frozen=True)
class Offsets:
    """Sections in order of x: port halves from the keel up, unless `whole`. `chined` ones are never round."""

    sections: list[Section]
    unit: float | None
    notes: list[str]
    deck: bool
    whole: bool = False
    in_lines: bool = False
    chined: bool = False


def length(cell: Cell, unit: str | None = None) -> float:
    """A cell's number, which must be fit to be a coordinate. Feet and inches are brought to `unit`."""
    if not cell.is_number:
        check_written(cell)
    if abs(value := cell.number()) > LARGEST_COORDINATE:
        raise cell.error(tr("is too large to be a length"))
    return value * (METRES_IN["ft"] / METRES_IN[unit]) if unit and isinstance(cell, Feet) else value


def check_remark(row: Row) -> None:
    """A row that is passed over as a remark must not be numbers that failed to split or to parse."""
    for cell in row:
        if not cell.is_number and _GARBLED.fullmatch(cell.text):
            raise cell.error(tr("is not a number, or is several in one cell"))


def settle_units(headed: Mapping[str, str | None], titled: Mapping[str, str], notes: list[str]) -> dict[str, float]:
    """Metres in the unit of each of x, y and z; empty if the table states none."""
    units = {axis: headed.get(axis) or titled.get(axis) or titled.get("") for axis in AXES}
    stated = sorted({unit for unit in units.values() if unit})
    if not stated:
        return {}
    if unstated := tr_join((AXES[axis] for axis, unit in units.items() if not unit), tr(" and ")):
        if len(stated) > 1:
            both = tr_join(stated, tr(" and "))
            raise InputError(tr("it uses both {}, and gives no unit for {}; state that too", both, unstated))
        notes.append(tr("no unit is given for {}: taken as {}, like the rest", unstated, stated[0]))
    return {axis: METRES_IN[unit or stated[0]] for axis, unit in units.items()}


def look_like_numbering(values: Sequence[float], longest_step: float = 1) -> bool:
    """Whether values run like 0, ½, 1, 2 … 10, as the numbers of stations do."""
    ordered = np.unique(values)
    steps = np.diff(ordered)
    quarters = not (ordered * 4 % 1).any()
    return len(ordered) > 1 and quarters and 1 <= steps.max() <= longest_step and abs(ordered).min() <= 1


def numbering_note(subject: str, values: Sequence[float]) -> str:
    """For numbers without a unit that are taken for lengths. It is a doubt, if they may as well be a count."""
    note = tr("{} {:g} to {:g} are taken as positions", SUBJECTS[subject], min(values), max(values))
    ordered = np.unique(values)
    # Quarters and the like number the stations at the ends of a ship, but never most of them.
    may_count = (ordered * 2 % 1 == 0).mean() > 0.5 and np.diff(ordered).max(initial=0) <= _LONGEST_COUNTED_STEP
    return tr("{}: {}", note, IF_ONLY_NUMBERS) if may_count else note
