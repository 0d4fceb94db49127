"""From the parts of a cross-flooding device to its loss."""

import math
from collections.abc import Sequence

from carena.ship.schema.damage import ConnectionSection
from carena.ship.schema.fittings import AirPipeSection, FittingSection
from criteria.damage import losses
from criteria.damage.cross_flooding import pipe_loss
from hullgeom.errors import InputError
from hullgeom.messages import tr


def flow_area(entry: ConnectionSection | AirPipeSection) -> float:
    """In m²."""
    return entry.area or math.pi * (entry.diameter or 0.0) ** 2 / 4


def loss_of(entry: ConnectionSection, devices: Sequence[ConnectionSection]) -> float:
    """Its whole k. All the `devices` between the same two rooms drive air out through one air pipe."""
    area = flow_area(entry)
    k = (entry.k or 0.0) + pipe_loss(entry.length or 0.0, entry.diameter or 1.0)
    for fitting in entry.fittings:
        diameter = fitting.diameter or math.sqrt(4 * area / math.pi)
        k += fitting.count * losses.referred(_own_loss(fitting, diameter), math.pi * diameter**2 / 4, area)
    alongside = [one for one in devices if {*one.between} == {*entry.between}]
    water = sum(map(flow_area, alongside))
    vents = (one.air_pipe for one in alongside if one.air_pipe)
    return k + max((losses.escaping_air(vent.k, flow_area(vent), water) for vent in vents), default=0.0)


def _own_loss(fitting: FittingSection, diameter: float) -> float:
    angle, length, radius = fitting.angle or 0.0, fitting.length or 0.0, fitting.radius or 0.0
    match fitting.kind:
        case "inlet":
            return losses.inlet(fitting.thickness or 0.0, diameter)
        case "bend" if radius < losses.TIGHTEST_BEND * diameter * (1 - 1e-9):
            raise InputError(tr("a bend's radius must be at least two diameters; give a tighter one as a mitre"))
        case "bend":
            return losses.bend(angle, radius, diameter)
        case "mitre":
            return losses.mitre(angle)
        case "double_mitre" if length < diameter:
            return losses.mitre(90)
        case "double_mitre":
            return losses.double_mitre(length, diameter)
        case "girder_bay":
            return losses.girder_bay(length)
        case "pipe":
            return pipe_loss(length, diameter)
    return losses.VALVES[fitting.kind]
