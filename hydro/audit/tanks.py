"""A tank table's figures, worked out afresh from the room."""

import numpy as np

from hullgeom.arrays import Floats
from hydro.audit.quantities import argument_of
from hydro.compartments.room import Room, surface_of
from hydro.hulls.hull import Hull
from hydro.tabulated.booklet_table import BookletTable

_FULL = 1 - 1e-9


def contents_density(table: BookletTable, room: Room) -> float:
    """What the table states, or else the room's, or else what the table's own mass and volume give. NaN if none."""
    ratios = (table["mass"] / np.where(table["volume"] > 0, table["volume"], np.nan))[np.argsort(table["volume"])]
    known = ratios[np.isfinite(ratios)]
    return (
        table.stated.density or room.density or (float(np.median(known[len(known) // 2 :])) if len(known) else np.nan)
    )


def tank_figures(table: BookletTable, hull: Hull, room: Room, levels: Floats, trims: Floats) -> dict[str, Floats]:
    """`levels` stand for the table's own soundings, ullages or fills. Where one is NaN, the room is full."""
    key, density = argument_of(table), contents_density(table, room)
    rows = []
    for level, trim, heel in zip(levels.tolist(), trims.tolist(), table["heel"].tolist(), strict=True):
        up = hull.waterplane(0.0, trim=trim, heel=heel).normal
        if key == "fill" or np.isnan(level):
            share = 1.0 if np.isnan(level) else level
            liquid = room.below(surface_of([(room.solid, 1.0)], share * room.volume, up))
        else:
            liquid = room.at_sounding(level if key == "sounding" else room.pipe_length - level, up)
        rows.append((liquid.volume, *liquid.centre, liquid.inertia * (liquid.volume < _FULL * room.capacity)))
    found = dict(zip(("volume", "lcg", "tcg", "vcg", "inertia"), np.array(rows).T, strict=True))
    widest = room.greatest_inertia if "greatest_inertia" in table or key not in table else np.nan
    if key not in table:  # A capacity plan lists the greatest free surface.
        found["inertia"] = np.full(len(table), widest)
    return found | {
        "moulded_volume": found["volume"] / (1 - room.structure),
        "mass": density * found["volume"],
        "free_surface_moment": density * found["inertia"],
        "greatest_inertia": np.full(len(table), widest),
        "beyond_rim": np.zeros(len(table)),
    }
