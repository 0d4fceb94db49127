"""From `[drilling_unit]` in the ship file to what the criteria need."""

import math

import numpy as np

from carena.ship.building import check_unique
from carena.ship.contents import Find
from carena.ship.errors import Errors
from carena.ship.schema.drilling import DrillingUnitSection, WindAreaSection
from carena.ship.shapes import ShapeMaker, no_rooms
from criteria.intact import drilling_unit
from criteria.intact.drilling_unit import DrillingUnit, HullZone, TunnelRun, WindElement
from criteria.open_points import OpenPoint
from hullgeom.booleans import difference, intersection
from hullgeom.errors import InputError, naming
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.prisms import extruded, round_a_circle
from hullgeom.solid import Solid
from hydro.vessels.vessel import Vessel

_REACH = 500.0  # Metres beyond the hull: legs and derricks are taller than a hull is long.


def build_drilling_unit(
    find: Find, section: DrillingUnitSection, vessel: Vessel
) -> tuple[DrillingUnit, list[str | OpenPoint]]:
    """The unit, and what its user should know about how it was built."""
    maker = ShapeMaker(find, vessel.hull)
    maker.reach = vessel.hull.solid.bounds + np.array([[-_REACH], [_REACH]])
    own = [vessel.hull.solid, *(part.solid for part in vessel.superstructures)]
    elements, zones, form, errors = [], [], None, Errors()
    with errors.kept():
        check_unique("wind_areas", (area.name for area in section.wind_areas))
    for area in section.wind_areas:
        coefficient = drilling_unit.SHAPE_COEFFICIENTS[area.shape] if area.shape else area.coefficient
        assert coefficient is not None
        with errors.kept(), naming(f'wind_areas "{area.name}"'):
            solid = _solid(area, maker, own)
            for copy in (solid, solid.mirrored()) if area.mirror else (solid,):
                if area.of_hull:
                    zones.append(HullZone(copy.bounds, coefficient))
                else:
                    elements.append(WindElement(copy, coefficient, area.lattice))
    with errors.kept(), naming("twin_pontoon"):
        if section.twin_pontoon:
            form = drilling_unit.twin_pontoon(vessel.hull.solid, **dict(section.twin_pontoon))
    with naming("drilling_unit"):
        errors.raise_any()
    runs = [TunnelRun(run.draft, run.azimuth, run.wind_speed, *np.array(run.moments).T) for run in section.wind_tunnel]
    unit = DrillingUnit(
        kind=section.kind,
        elements=tuple(elements),
        zones=tuple(zones),
        cosine_law=section.cosine_law,
        tunnel=tuple(runs),
        twin_pontoon=form,
        provisional=any(area.shape in drilling_unit.UNCONFIRMED_SHAPES for area in section.wind_areas),
    )
    return unit, maker.notes


def _solid(area: WindAreaSection, maker: ShapeMaker, own: list[Solid]) -> Mesh:
    solid = maker.make(area, no_rooms)
    if not len(solid.faces):
        raise InputError(tr("its limits leave nothing"))
    if area.of_hull:
        if not any(intersection([part, solid]).volume for part in own):
            raise InputError(tr("no part of the hull or the superstructures is within its ranges"))
        return solid
    if area.centre and area.diameter:
        solid = extruded(round_a_circle(area.centre, area.diameter), 2, *solid.bounds[:, 2])
    if (solid.bounds[0] <= maker.reach[0]).any() or (solid.bounds[1] >= maker.reach[1]).any():
        raise InputError(tr("it must end within {:g} m of the hull on every side; give x, y and z, in metres", _REACH))
    if difference(solid, own).volume <= 1e-6 * math.prod(solid.extents):
        raise InputError(tr("it is within the hull or a superstructure; to give those a shape, use of_hull = true"))
    return solid
