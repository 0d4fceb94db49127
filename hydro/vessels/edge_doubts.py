"""Whether a deck edge runs along the ship's side from end to end."""

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.probing import cast
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.hulls.decks import sheer_line
from hydro.vessels.vessel import Vessel

OVERHANG = 0.05  # Of the length: a rudder may hang abaft the hull, and a bulb may reach beyond the deck.
_INBOARD = 0.8  # Of the half-breadth. A deck edge within this is not at the side.
_OFF_THE_SIDE = 0.03  # Of the breadth.
_BREAK = 0.03  # Of the length: the gap that a steep break in the deck may leave in its edge.
_SHEER_MAY_MISS = 0.02  # Of the height: a few straight lines cut the corners of a sheer.
_STATIONS = 200


def deck_edge_doubt(vessel: Vessel) -> str | None:
    """A sentence on the first place where it does not."""
    hull, edge = vessel.bare_hull, vessel.deck_edge
    (aft, fore), length = hull.bounds[:, 0].tolist(), hull.extents[0]
    x, _ = sheer_line(edge, vessel.hull.midship)
    ends = np.concatenate([[aft], x.clip(aft, fore), [fore]])
    allowed = length * np.array([OVERHANG, *[_BREAK] * (len(ends) - 3), 2 * OVERHANG])[: len(ends) - 1]
    for gap in np.flatnonzero(np.diff(ends) > allowed)[:1]:
        return tr("The deck edge is not known from x = {:z.2f} to {:z.2f} m.", ends[gap], ends[gap + 1])
    if vessel.given_deck_edge is not None and (over := _over_the_skin(hull, edge)) is not None:
        return tr("At x = {:z.2f} m the deck edge is above the hull.", over)
    slack = _OFF_THE_SIDE * hull.extents[1]
    for station in aft + length * np.linspace(0.1, 0.7, 7):
        outline, points = (
            section(hull, Plane((1.0, 0.0, 0.0), station)).segments.reshape(-1, 3),
            _passing(edge, station),
        )
        if len(points):
            side = outline[outline[:, 2] <= points[:, 2].min() + slack, 1]
            if side.size and np.ptp(points[:, 1]) < _INBOARD * np.ptp(side) - 2 * slack:
                return tr("At x = {:z.2f} m the deck edge is not at the ship's side.", station)
    return None


def _over_the_skin(hull: Solid, edge: Floats) -> float | None:
    """The first x at which a line has air under it, if it has so for more than a step's length."""
    stations = hull.bounds[0, 0] + hull.extents[0] * (np.arange(_STATIONS) + 0.5001) / _STATIONS
    points = np.concatenate([_passing(edge, station) for station in stations])
    points[:, 1] += _OFF_THE_SIDE * (hull.origin[1] - points[:, 1])
    hits, tops = cast(hull, points, (0, 0, 1)), np.full(len(points), -np.inf)
    np.maximum.at(tops, hits.points, hits.distances)
    over = np.unique(points[np.isfinite(tops) & (tops < -_SHEER_MAY_MISS * hull.extents[2]), 0])
    return float(over[0]) if len(over) > 2 else None


def _passing(edge: Floats, x: float) -> Floats:
    start, stop = edge[(edge[:, 0, 0] < x) != (edge[:, 1, 0] < x)].transpose(1, 0, 2)
    return start + (stop - start) * (x - start[:, :1]) / (stop[:, :1] - start[:, :1])
