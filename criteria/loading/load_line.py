"""Whether a ship is loaded past its load line."""

from criteria.verdicts import Criterion
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hydro.floating.body import SEA_WATER
from hydro.hulls.hull import Hull

TOLERANCE = 0.001  # Metres: a condition that was made up to the mark is not over it.
_WORDS = tr("Load line under water")
LOAD_LINE = Criterion(
    id="load_line", clause="B 4.1.4.3", description=_WORDS, unit="m", limit=TOLERANCE, sense="at_most"
)


def depth_over_load_line(hull: Hull, waterplane: Plane, density: float, load_line: float) -> float:
    """Amidships and upright, in metres; negative if the mark is clear.

    In water lighter than the sea the mark may be under by as much as the ship will rise on reaching it.
    """
    wet = hull.solid.below(waterplane)
    allowance = wet.volume * max(1 - density / SEA_WATER, 0.0) / wet.area if wet.area else 0.0
    return hull.draft_at(waterplane, hull.midship) - allowance - load_line
