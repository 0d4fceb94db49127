"""The words for a table's values and for their places."""

import numpy as np

from hullgeom.messages import tr, tr_in, tr_join
from hydro.audit.findings import Entry
from hydro.audit.quantities import QUANTITIES, argument_of
from hydro.tabulated.booklet_table import BookletTable


def amount(key: str, value: float) -> str:
    """A value with its unit."""
    return f"{value:z.6g} {QUANTITIES[key].unit}".strip()


def quantity_words(entry: Entry) -> str:
    """A tank's volume is not the hull's."""
    label = QUANTITIES[entry.key].label
    return tr_in("quantity", "tank {}", label) if entry.table.kind == "tank" else label


def position(table: BookletTable, index: int, *, with_heel: bool = True) -> str:
    """As in "draught 5 m, trim -1 m, heel 30°"."""
    key, trim, heel = argument_of(table), table["trim"][index], table["heel"][index]
    key = "displacement" if key == "draft" and np.isnan(table[key][index]) else key
    words = [QUANTITIES[key].label + " " + amount(key, table[key][index]) if key in table else tr_in("tank", "full")]
    words += [tr("trim {:g} m", trim)] * bool(trim)
    words += [tr("heel {:g}°", heel)] * bool(with_heel and np.nan_to_num(heel))
    return tr_join(words)


def cell_words(table: BookletTable, key: str, index: int) -> str:
    """A value's quantity, position and cell."""
    place = table.place(key, index)
    where = position(table, index, with_heel=key == "kn" or table.kind == "tank")
    return tr_in("cell", "{} at {}", QUANTITIES[key].label, where) + (tr(" ({})", place.words) if place else "")


def printed_words(table: BookletTable, key: str, index: int) -> str:
    """As in "KB at draught 5 m (B7) is 2.6 m"."""
    return tr_in("cell", "{} is {}", cell_words(table, key, index), amount(key, table[key][index]))


def estimate(key: str, value: float) -> str:
    """As `amount`, for a value that was worked out and has no last digit of its own."""
    return amount(key, float(f"{value:.5g}"))
