"""A column's values in metres and tonnes, with Carena's signs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from carena.tables.booklet.account import NotUnderstoodError
from carena.tables.booklet.columns import AXES, Column
from carena.tables.booklet.figures import figures
from carena.tables.booklet.titles import Statements
from carena.tables.booklet.units import FOOT, IMPERIAL_MASS, INCH
from carena.tables.booklet.vocabulary import TERMS, Term, units_of
from carena.tables.sheet import Sheet
from hullgeom.arrays import Floats
from hullgeom.messages import tr, tr_join
from hydro.tabulated.booklet_table import Kind

LONGITUDINAL = ("lcb", "lcf", "lcg")
TRANSVERSE = ("tcb", "tcg")
_TO_STARBOARD = ("heel", "kn")  # Unlike y.
_BARE_TONS = re.compile(r"(?:ft)?tons?(?:ft)?(?:per)?(?:in|inch)?")


@dataclass(frozen=True)
class Measured:
    """`size` is that of the printed unit. `directed` is true if the table says which way is positive."""

    values: Floats
    decimals: Floats
    size: float
    directed: bool
    remark: str


class Measures:
    """The units and signs of one table: a column that states none follows the others, or the titles."""

    def __init__(self, sheet: Sheet, kind: Kind, columns: Sequence[Column], said: Statements) -> None:
        self._sheet, self._kind = sheet, kind
        self._stated = dict(said.units)
        for column in columns:
            if column.term and not column.term.unit and (unit := self._stated_unit(column.key)):
                column.term = column.term._replace(unit=unit)
        terms = [column.term for column in columns if column.term]
        terms += [
            Term(key, one.at_unit or self._stated_unit(key)) for one in columns for key in one.at if key != "heel"
        ]
        lengths = {self._size(*term) for term in terms if term.unit and TERMS[kind][term.key][0] == "length"}
        masses = {term.unit for term in terms if term.key in ("displacement", "mass")}
        self._long_tons = any(unit.startswith(("lt", "long")) for unit in masses)
        in_feet = bool({said.length_unit, *lengths} & {FOOT, INCH})
        self._imperial = in_feet or (any(term.unit.endswith(("ltin", *IMPERIAL_MASS)) for term in terms))
        self._length = said.length_unit or (FOOT if lengths == {FOOT} else None if self._imperial else 1.0)
        signs = {column.phrase.along for column in columns if column.key in LONGITUDINAL} - {None}
        self._along = signs.pop() if len(signs) == 1 else said.along
        self._across = said.across
        trims = [column.phrase.along for column in columns if column.key == "trim"]
        self.trim_sign = next(filter(None, trims), said.trim_sign)

    @property
    def length(self) -> float:
        """The size of a length that has no unit of its own."""
        if self._length is None:
            raise NotUnderstoodError(tr("it has imperial units, and lengths with no unit; map them, as in 'KM=kmt ft'"))
        return self._length

    def at(self, column: Column) -> dict[str, float]:
        """Where its heading places a column."""
        return {
            key: value
            * self._unit(replace(column, term=Term(key, column.at_unit or self._stated_unit(key))), np.empty(0))
            if key != "heel"
            else value
            for key, value in column.at.items()
        }

    def of(self, column: Column) -> Measured:
        """An `InputError` names a cell that holds no number."""
        assert column.term is not None
        key, unit = column.term
        axis = "along" if key in (*LONGITUDINAL, "trim") else "across" if key in (*TRANSVERSE, *_TO_STARBOARD) else ""
        values, decimals, lettered, column.slips = figures(
            self._sheet, column.cells, axis="share" if key == "fill" else axis, sides=column.sides
        )
        column.is_lettered = lettered
        if column.slips and key in AXES and key != "displacement":
            raise column.slips[0].error(tr("is not a number"))
        size, remarks = self._unit(column, values), []
        if not np.isclose(size, 1):
            remarks.append(tr("converted, times {:.6g}", size))
        elif not unit and units_of(self._kind, key) and key != "fill":
            remarks.append(tr("no unit is given"))
        usual = (
            {"trim": self.trim_sign}
            | dict.fromkeys(LONGITUDINAL, self._along)
            | dict.fromkeys(TRANSVERSE, self._across)
        )
        sign = (
            None
            if key == "kn"
            else {"along": column.phrase.along, "across": column.phrase.across}.get(axis) or usual.get(key)
        )
        if lettered:
            sign = 1
            remarks.append(tr("signs are from the letters"))
        elif key == "trim" and not sign and np.nan_to_num(values).any():
            remarks.append(tr("taken as positive by the bow"))
        elif sign == -1 and key not in _TO_STARBOARD:
            remarks.append(tr("printed positive aft") if axis == "along" else tr("printed positive to starboard"))
        turned = (sign or 1) * (-1 if key in _TO_STARBOARD and sign else 1)
        return Measured(values * size * turned + 0.0, decimals, size, bool(sign), tr_join(remarks, "; "))

    def _stated_unit(self, key: str) -> str:
        """What a note gives to that quantity, or to all of its measure."""
        measure = TERMS[self._kind][key][0]
        return self._stated.get("draft" if key.endswith("_draft") else key) or self._stated.get(measure, "")

    def _size(self, key: str, unit: str) -> float:
        return units_of(self._kind, key)[unit]

    def _unit(self, column: Column, values: Floats) -> float:
        assert column.term is not None
        key, unit = column.term
        measure = TERMS[self._kind][key][0]
        if _BARE_TONS.fullmatch(unit) and (self._imperial or "ft" in unit or "in" in unit):
            long = re.sub("tons?", "lt", unit)
            if not self._long_tons or long not in units_of(self._kind, key):
                doubt = tr("the tons of {!r} may be long, short or metric", column.heading)
                raise NotUnderstoodError(tr("{}; map it, as in '...={} {}'", doubt, key, long))
            unit = long
        if unit:
            return self._size(key, unit)
        if measure == "length":
            return self.length
        if measure == "share":
            return (
                0.01 if np.nanmax(values, initial=0) > 1.5 or any(cell.is_percentage for cell in column.cells) else 1.0
            )
        if not self._imperial or measure in ("angle", "none"):
            return 1.0
        if key == "mct" and "mt1" in column.phrase.words:
            return self._size(key, "ftltin")
        raise NotUnderstoodError(tr("it has imperial units, and none for {!r}; map it with its unit", column.heading))
