"""Linear interpolation in a table's rows, and between its trims."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr

_ROUNDING = 1e-9  # A sum of weights that lands on the last row is within the table.
UNITS = {"displacement": "t", "draught": "m", "trim": "m"}


class BeyondTablesError(LookupError):
    """The message names the tables that would be needed."""


@dataclass(frozen=True, eq=False)
class Grid:
    """At each of the rising `trims`, rows of `values` against rising `entries`: displacements or draughts."""

    name: str
    entered_by: str
    trims: Floats
    entries: tuple[Floats, ...]
    values: tuple[Floats, ...]

    @classmethod
    def of(cls, name: str, entered_by: str, trims: Floats, entries: Floats, values: Floats) -> Grid:
        """From rows in any order. One may be repeated, but not contradicted."""
        levels, layers = np.unique(trims), []
        for trim in levels:
            its = trims == trim
            keys, firsts, places = np.unique(entries[its], return_index=True, return_inverse=True)
            rows = values[its]
            same = np.isclose(rows, rows[firsts][places], rtol=1e-9, atol=1e-9, equal_nan=True).all(axis=1)
            if not same.all():
                entry = tr("{} of {:g} {}", entered_by, entries[its][~same][0], UNITS[entered_by])
                raise InputError(tr("two different rows are for a {} and a trim of {:g} m", entry, trim))
            layers.append((keys, rows[firsts]))
        return cls(name, entered_by, levels, *map(tuple, zip(*layers, strict=True)))

    def at_level(self, level: int, entry: float) -> Floats:
        """At one of the table's own trims."""
        shares = self._shares(self.entries[level], entry, self.entered_by)
        return np.sum([share * self.values[level][row] for row, share in shares], axis=0)

    def at(self, entry: float, trim: float) -> Floats:
        """NaN wherever a cell that counts is blank."""
        shares = self._shares(self.trims, trim, tr("trim"))
        return np.sum([share * self.at_level(level, entry) for level, share in shares], axis=0)

    def _shares(self, known: Floats, wanted: float, quantity: str) -> list[tuple[int, float]]:
        nearest = int(np.abs(known - wanted).argmin())
        if abs(known[nearest] - wanted) <= _ROUNDING * max(abs(wanted), 1.0):
            return [(nearest, 1.0)]
        if not known[0] < wanted < known[-1]:
            unit, first, last = UNITS[quantity], known[0], known[-1]
            span = tr("they run from {:g} to {:g}", first, last) if len(known) > 1 else tr("they are for {:g}", first)
            wanting = tr("{} for a {} of {:.6g} {}", self.name, quantity, wanted, unit)
            raise BeyondTablesError(tr("{}; {} {}", wanting, span, unit))
        above = int(np.searchsorted(known, wanted))
        share = float((wanted - known[above - 1]) / (known[above] - known[above - 1]))
        return [(above - 1, 1 - share), (above, share)]
