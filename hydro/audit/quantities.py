"""The quantities that are checked, and the names and units that they go by."""

from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hydro.tabulated.booklet_table import BookletTable, Kind


class Quantity(NamedTuple):
    """`digits` are the decimals that booklets usually print."""

    label: str
    unit: str
    digits: int


QUANTITIES = {
    "draft": Quantity(tr("draught"), "m", 3),
    "sounding": Quantity(tr("sounding"), "m", 3),
    "ullage": Quantity(tr("ullage"), "m", 3),
    "fill": Quantity(tr("fill"), "", 3),
    "displacement": Quantity(tr("displacement"), "t", 1),
    "volume": Quantity(tr("volume"), "m³", 1),
    "moulded_volume": Quantity(tr("moulded volume"), "m³", 1),
    "mass": Quantity(tr("mass"), "t", 1),
    "waterplane_area": Quantity(tr("waterplane"), "m²", 1),
    "tpc": Quantity("TPC", "t/cm", 2),
    "mct": Quantity("MCT", "t·m/cm", 2),
    "inertia": Quantity(tr("inertia"), "m⁴", 1),
    "greatest_inertia": Quantity(tr("most inertia"), "m⁴", 1),
    "free_surface_moment": Quantity(tr("free-surface moment"), "t·m", 1),
    "vcb": Quantity("KB", "m", 3),
    **{key: Quantity(key[:2].upper() + key[2], "m", 3) for key in ("bmt", "bml", "kmt", "kml")},
    **{key: Quantity(key.upper(), "m", 3) for key in ("lcb", "lcf", "tcb", "kn", "lcg", "tcg", "vcg")},
}
ALONG, ACROSS = ("lcb", "lcf", "lcg"), ("tcb", "tcg")
# Wetted area, waterline extents and coefficients are left out: booklets define them in different ways.
CHECKED: dict[Kind, tuple[str, ...]] = {
    "hydrostatics": (
        *("displacement", "volume", "lcb", "tcb", "vcb", "waterplane_area", "lcf"),
        *("bmt", "bml", "kmt", "kml", "tpc", "mct"),
    ),
    "cross_curves": ("displacement", "volume", "kn"),
    "tank": (
        *("volume", "moulded_volume", "mass", "lcg", "tcg", "vcg"),
        *("inertia", "greatest_inertia", "free_surface_moment"),
    ),
}
_COARSEST_LENGTH = 0.005  # m: half a centimetre.
_COARSEST_SHARE = 0.02


def argument_of(table: BookletTable) -> str:
    """The key that a table is entered with. A capacity plan has none, and gives "fill"."""
    keys = ("sounding", "ullage", "fill") if table.kind == "tank" else ("draft", "displacement")
    return next((key for key in keys if key in table), keys[-1])


def checked_keys(table: BookletTable) -> list[str]:
    """Those that the table has, and is not entered with."""
    return [key for key in CHECKED[table.kind] if key in table and key != argument_of(table)]


def credited_rounding(table: BookletTable, key: str) -> Floats:
    """The printed rounding, within reason: a KB printed as "2" is not thereby right to half a metre."""
    rounding = table.rounding(key)
    if QUANTITIES[key].unit == "m":
        return np.minimum(rounding, _COARSEST_LENGTH)
    whole = np.minimum(rounding, _COARSEST_SHARE * np.nanmax(np.abs(table[key]), initial=0))
    return np.where(rounding >= 0.5, whole, rounding)
