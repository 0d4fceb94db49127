"""What makes a ship one of a type: the IS Code's introduction, section 2."""

import numpy as np

from criteria.loading.free_surface import is_cargo_tank
from hydro.floating.body import SEA_WATER
from hydro.vessels.vessel import Vessel

MOST_PASSENGERS = 12  # 2.2
WITH_PASSENGERS = ("passenger", "roro_passenger")
MAY_CARRY_MANY = (*WITH_PASSENGERS, "high_speed", "special_purpose", "drilling_unit", None)
PONTOON_FULLNESS, PONTOON_WIDTH = 0.9 - 0.005, 3.0  # 2.16: the block coefficient before rounding, and B/D.
SERVICE_SPEED = 0.9  # Share of the greatest speed, which is the one in 2.9.
RULE_LENGTHS = (24.0, 30.0, 45.0, 70.0, 80.0, 100.0)  # Metres, at which one rule or another changes.
_LEAST_TANKER = 5000.0  # Tonnes of deadweight, A 3.2.
_MOSTLY = 0.4  # Of the hull's volume.
_WELL_AFT = 0.1  # Of the length, abaft midships.
_COLUMN_LEVELS = np.linspace(0.3, 0.7, 5)  # Shares of the height at which columns are looked for.
_COLUMNS_FILL = 0.5  # Of length times breadth, at the most.


def high_speed(volume: float) -> float:
    """2.9: the speed, in m/s, from which a craft of this displaced volume is a high-speed one."""
    return 3.7 * volume**0.1667


def design_draft(vessel: Vessel, load_line: float | None) -> float:
    """The load line if it is on the hull, and else the waterline of 2.12, at 85 % of the depth."""
    deck, depth = vessel.measured.deck, vessel.measured.depth
    return load_line if load_line and deck - depth < load_line < deck else deck - 0.15 * depth


def may_be_tanker(vessel: Vessel, draft: float) -> bool:
    """A 3.2: it may have a deadweight of 5,000 t, and much of it is cargo tanks."""
    tanks = sum(room.volume for room in vessel.rooms.values() if is_cargo_tank(room))
    return SEA_WATER * vessel.hull.at_draft(draft).volume > _LEAST_TANKER and tanks > _MOSTLY * vessel.bare_hull.volume


def has_superstructure_aft(vessel: Vessel, length: float) -> bool:
    """2.7: a supply vessel has it forward."""
    above = vessel.upperworks
    return above.area > length and above.centroid.x < vessel.hull.midship - _WELL_AFT * length


def has_columns(vessel: Vessel) -> bool:
    """2.8.1: somewhere between its lower hulls and its deck, a column-stabilised unit has a small waterplane."""
    hull, (length, breadth, height) = vessel.hull, vessel.bare_hull.extents
    levels = hull.solid.bounds[0, 2] + height * _COLUMN_LEVELS
    return min(hull.at_draft(level).area for level in levels) <= _COLUMNS_FILL * length * breadth
