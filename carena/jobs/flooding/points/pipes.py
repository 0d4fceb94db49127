"""Pipes and wells, held against the geometry. One that is in the wrong place is cut by the wrong damages."""

from collections.abc import Iterator

import numpy as np

from carena.ship.model import Ship
from carena.ship.points.places import top_at
from criteria.damage.bottom import keel_line
from criteria.damage.pipes import LEAST_UNDER_A_WELL
from criteria.open_points import OpenPoint
from hullgeom.booleans import intersection
from hullgeom.messages import tr
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.contacts import distance_to
from hydro.flooding.pipes import PipePlan
from hydro.flooding.spaces import Floodable

_OFF_THE_ROOM = 0.5  # Metres.
_HIGHEST_LOOP = 2.5  # Metres above the ship's outline, with nothing modelled to bear it.
_ALL = 1 - 1e-6
_LARGEST_SMALL_WELL = 4.0  # m², in plan.


def pipe_points(ship: Ship, floodable: Floodable) -> Iterator[OpenPoint]:
    """Of pipes and wells."""
    for plan, _ in floodable.pipes:
        for fault in _faults_of(plan, ship):
            yield OpenPoint("pipe_disagrees", fault)


def well_points(ship: Ship, edition: int) -> Iterator[OpenPoint]:
    """Regulation 9.3."""
    for well in ship.file.subdivision.bottom_wells if ship.file.subdivision else ():
        area = (well.x[1] - well.x[0]) * (well.y[1] - well.y[0])
        if well.kind == "drainage" and area > _LARGEST_SMALL_WELL:
            words = tr(
                'The well "{}" covers {:.1f} m², yet is taken as a small one. Correct its kind.', well.name, area
            )
            yield OpenPoint("large_bottom_well", words)
        if edition == 2009 and well.z[0] - keel_line(ship.vessel) < LEAST_UNDER_A_WELL - SAME_PLACE:
            words = tr('The well "{}" is within 0.5 m of the keel line, which the 2009 edition forbids.', well.name)
            yield OpenPoint("deep_bottom_well", words)


def _faults_of(plan: PipePlan, ship: Ship) -> Iterator[str]:
    for name, at in plan.ends:
        room = ship.rooms[name].solid
        if (off := distance_to(room, at)) > _OFF_THE_ROOM:
            yield tr('The open end of "{}" is {:.1f} m from its room "{}". Correct one of them.', plan.name, off, name)
        elif len(plan.ends) == 1 and intersection([plan.solid, room]).volume > _ALL * plan.solid.volume:
            yield tr('"{}" never leaves its room "{}", so it leads no water in. Correct its place.', plan.name, name)
    (low, high), (least, most) = ship.hull.solid.bounds, plan.solid.bounds
    path = [point for entry in ship.file.pipes if entry.name == plan.name for point in entry.path]
    deck = ship.vessel.deck_edge[..., 2].min(initial=high[2])
    is_astray = any(at[2] < deck and distance_to(ship.hull.solid, at) > _OFF_THE_ROOM for at in path)
    if is_astray or np.concatenate([low - least, (most - high)[:2]]).max() > _OFF_THE_ROOM:
        yield tr('"{}" runs outside the hull. Correct its place.', plan.name)
    above = max((z - top_at(ship.vessel.profile, x, _OFF_THE_ROOM) for x, _, z in path if z > deck), default=0.0)
    if above > _HIGHEST_LOOP:  # No water would ever be found to run over it.
        yield tr('The pipe "{}" rises {:.1f} m above the ship. Correct its path.', plan.name, above)
