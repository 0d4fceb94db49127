"""The levers on a ship held at one heel and pitch, and how fast they change."""

import math
from typing import NamedTuple

from hullgeom.arrays import Point
from hullgeom.kernel.clip import Frame, dot
from hullgeom.kernel.compiled import subroutine
from hydro.solver import tolerances
from hydro.solver.levels import Spaces, fill


class Body(NamedTuple):
    """A ship as the solver sees it."""

    spaces: Spaces
    fixed_moment: Point  # Of the weights that do not shift, over the displacement.
    axis: tuple[float, float]  # Cosine and sine of the heel axis's azimuth.
    start_pitch: float
    free_trim: bool
    size: float
    steepest: float  # Beyond it the ship has plunged.


class Balance(NamedTuple):
    """The state at one attitude. B and G are in its earth frame: forward, port, up."""

    found: bool
    exact: bool
    pitch: float
    gz: float
    trim_lever: float  # B forward of G.
    gmt: float
    gml: float
    coupling: float  # Product of inertia of all the surfaces, over the displaced volume.
    frame: Frame
    buoyancy: Point
    gravity: Point
    layer: float  # Metres by which the sea's level was finished without a clip.


@subroutine
def earth_frame(heel: float, pitch: float, axis: tuple[float, float]) -> Frame:
    """The earth's axes as a ship sees them after heeling about `axis` and then pitching."""
    sin_heel, cos_heel, sin_pitch, cos_pitch = math.sin(heel), math.cos(heel), math.sin(pitch), math.cos(pitch)
    c, s = axis
    return Frame(
        (c * cos_pitch - s * sin_pitch * sin_heel, s * cos_pitch + c * sin_pitch * sin_heel, sin_pitch * cos_heel),
        (-s * cos_heel, c * cos_heel, -sin_heel),
        (-c * sin_pitch - s * cos_pitch * sin_heel, c * cos_pitch * sin_heel - s * sin_pitch, cos_pitch * cos_heel),
    )


@subroutine
def balance(body: Body, heel: float, pitch: float, slack: float) -> Balance:
    """Sink the ship to its displacement, level every liquid, and compare B with G."""
    frame = earth_frame(heel, pitch, body.axis)
    groups = body.spaces.groups
    gx, gy, gz = (
        dot(frame.forward, body.fixed_moment),
        dot(frame.port, body.fixed_moment),
        dot(frame.up, body.fixed_moment),
    )
    bx = by = bz = xx = xy = yy = layer = 0.0
    found = exact = True
    for index in range(len(groups)):
        filling = fill(body.spaces, index, frame, slack * (tolerances.LIQUID_SLACK if index else 1.0))
        found, exact = found and filling.found, exact and filling.exact
        share = groups[index].share
        if index == 0:
            bx, by, bz = share * filling.x, share * filling.y, share * filling.z
            layer = filling.layer
        else:
            gx, gy, gz = gx + share * filling.x, gy + share * filling.y, gz + share * filling.z
            share = -share
        xx, xy, yy = xx + share * filling.xx, xy + share * filling.xy, yy + share * filling.yy
    rise = gz - bz
    b, g = (bx, by, bz), (gx, gy, gz)
    return Balance(found, exact, pitch, gy - by, bx - gx, yy - rise, xx - rise, xy, frame, b, g, layer)


@subroutine
def pitch_rate(body: Body, state: Balance) -> float:
    """d(pitch)/d(heel) as the ship keeps its balance."""
    if not (body.free_trim and state.gml > 0):
        return 0.0
    return (math.sin(state.pitch) * state.gz + math.cos(state.pitch) * state.coupling) / state.gml


@subroutine
def gz_slope(body: Body, state: Balance) -> float:
    """d(GZ)/d(heel), per radian. Upright, this is GM."""
    at_fixed_pitch = math.cos(state.pitch) * state.gmt + math.sin(state.pitch) * state.trim_lever
    return at_fixed_pitch - state.coupling * pitch_rate(body, state)
