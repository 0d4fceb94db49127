"""The residual stability of many floodings in one call: each one's rest, and its curve as far as it lasts."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats
from hullgeom.kernel.clip import clip_solid
from hullgeom.kernel.compiled import kernel, subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Body
from hydro.solver.glancing import NOT_PLAIN, plain_rest
from hydro.solver.levels import Spaces, copy_groups
from hydro.solver.marching import CURVE_POINTS, follow_curve
from hydro.solver.openings import KINDS, UNUSED, Points, lowest_of, mark_immersed
from hydro.solver.sweep import Solved, held_at, let_go
from hydro.solver.trim import CAPSIZES, OK, SINKS

FLOODING = np.dtype(
    [
        ("first", "i8"),  # Of its groups.
        ("last", "i8"),
        ("moment", "f8", 3),
        ("pitch", "f8"),
        ("span", "f8"),  # The curve is left once it has both this range
        ("lever", "f8"),  # and this GZ,
        ("area", "f8"),  # and any area, all three then within that range,
        ("heel", "f8"),  # and is not begun from a rest beyond this.
        ("upright_gm", "i8"),  # Whether that is wanted.
    ]
)
RESIDUAL = np.dtype(
    [
        ("status", "i8"),  # UNUSED for the second side of a flooding that comes to rest with a list.
        ("side", "f8"),
        ("heel", "f8"),
        ("pitch", "f8"),
        ("gm", "f8"),
        ("upright_gm", "f8"),
        ("up", "f8", 3),
        ("level", "f8"),
        ("clearance", "f8", KINDS),  # Of the lowest point of each kind, at rest.
        ("lowest", "i8", KINDS),
        ("range", "f8"),
        ("ended_by", "i8"),  # An opening, or UNUSED.
        ("weathertight_heel", "f8"),  # Where the first such opening goes under; NaN if none does within the range.
        ("weathertight", "i8"),
        ("max_gz", "f8"),
        ("near_gz", "f8"),  # These two are within RESIDUAL_SPAN of rest.
        ("near_area", "f8"),
        ("watched_stay_dry", "?"),  # Whether that was shown, beyond the rest, for as much curve as was followed.
        ("equilibria", "i8"),
        ("points", "i8"),
        ("curve", "f4", (CURVE_POINTS, 2)),
    ],
    align=True,
)


class Findings(NamedTuple):
    """To each of two sides: a `RESIDUAL`, the openings under water at rest, and each member's volume and moments."""

    results: NDArray[Any]  # By flooding and side,
    immersed: Bools  # and by opening.
    water: Floats  # By side and member.


@kernel
def survey(
    spaces: Spaces,
    floodings: NDArray[Any],
    points: Points,
    counted: Bools,
    size: float,
    furthest: float,
    found: Findings,
    spare: NDArray[Any],
) -> None:
    """Write what is `found` of each flooding.

    `spare` is room for a copy of the groups. Each search starts from one, so none depends on which others were made.
    """
    for index in range(len(floodings)):
        flooding = floodings[index]
        groups = spaces.groups[flooding.first : flooding.last]
        its = Spaces(spaces.trees, spaces.members, spaces.weights, groups, spaces.queues)
        moment = (flooding.moment[0], flooding.moment[1], flooding.moment[2])
        body = Body(its, moment, (1.0, 0.0), flooding.pitch, True, size, tolerances.STEEPEST_FLOODED_PITCH)
        found.results[index, 0].status, found.results[index, 1].status = SINKS, UNUSED
        if groups[0].volume < groups[0].capacity:
            openings = Points(points.places, points.openings, points.kinds, counted[index])
            _survey_sides(
                body,
                flooding,
                openings,
                furthest,
                Findings(found.results[index], found.immersed[index], found.water),
                spare,
            )


@subroutine
def _survey_sides(
    body: Body, flooding: Any, points: Points, furthest: float, found: Findings, spare: NDArray[Any]
) -> None:
    groups, rows = body.spaces.groups, found.results
    status, heel, seen = plain_rest(body, 0.0, flooding.pitch, furthest)
    rest = upright = Solved(status, heel, seen.gz, seen.slope, seen.state)
    if status == NOT_PLAIN:
        upright = held_at(body, 0.0, flooding.pitch)
    lever = upright.gz if status == NOT_PLAIN else -heel * abs(seen.slope)
    symmetric = upright.status == OK and abs(lever) < tolerances.SYMMETRIC_LEVER
    side = -1.0 if upright.status in (OK, CAPSIZES) and not symmetric and lever > 0 else 1.0
    copy_groups(groups, spare)
    for second in range(2):
        if second:
            if not symmetric and (rows[0].status != OK or abs(rows[0].heel) > tolerances.SLIGHT_LIST):
                break
            side = -side
            copy_groups(spare, groups)
        if status == NOT_PLAIN:
            rest = _sure_rest(body, upright, side if symmetric else 0.0, furthest)
        if rest.status == OK and abs(rest.heel) > furthest:  # A search's last step may land beyond it.
            rest = Solved(CAPSIZES, rest.heel, rest.gz, rest.slope, rest.state)
        row = rows[second]
        row.status, row.side, row.heel, row.pitch = rest.status, side, rest.heel, rest.state.pitch
        row.equilibria = 2 + int(abs(rest.heel) / tolerances.LONGEST_WALK_STEP)
        if rest.status == OK:
            _describe_rest(body.spaces, rest, points, row, found.water[second])
            mark_immersed(points, rest.state, row.level, found.immersed[second])
            settled = Body(body.spaces, body.fixed_moment, body.axis, row.pitch, True, body.size, body.steepest)
            follow_curve(settled, rest, flooding, points, row, spare[len(groups) :])
    if flooding.upright_gm and rest.status == OK and status == OK:
        upright = held_at(body, 0.0, flooding.pitch)
    rows[0].upright_gm = rows[1].upright_gm = upright.slope if upright.status == OK and not upright.heel else math.nan


@subroutine
def _sure_rest(body: Body, upright: Solved, side: float, furthest: float) -> Solved:
    """A ship that is balanced upright on a crest is pushed to `side`."""
    start = upright
    if side and upright.slope <= 0:
        start = held_at(body, side * tolerances.RESIDUAL_STEP / 4, upright.state.pitch)
        if start.status == OK:
            status, heel, seen = plain_rest(body, start.heel, start.state.pitch, furthest)
            if status != NOT_PLAIN:
                return Solved(status, heel, seen.gz, seen.slope, seen.state)
    rest = let_go(body, start, furthest)
    # Once more, so that the groups' levels are this state's.
    return held_at(body, rest.heel, rest.state.pitch) if rest.status == OK else rest


@subroutine
def _describe_rest(spaces: Spaces, rest: Solved, points: Points, row: Any, water: Floats) -> None:
    frame = rest.state.frame
    row.gm, row.level = rest.slope, spaces.groups[0].level
    for kind in range(KINDS):
        row.clearance[kind], row.lowest[kind] = lowest_of(points, kind, rest.state, row.level)
    for axis in range(3):
        row.up[axis] = frame.up[axis]
    for group in range(len(spaces.groups)):
        for member in range(spaces.groups[group].first + (group == 0), spaces.groups[group].last):
            part = clip_solid(spaces.trees, spaces.members[member], frame, spaces.groups[group].level, spaces.queues)
            share = abs(spaces.weights[member])
            water[member, 0] = share * part.volume
            for axis in range(3):
                moment = part.volume_x * frame.forward[axis] + part.volume_y * frame.port[axis]
                water[member, 1 + axis] = share * (moment + part.volume_z * frame.up[axis])
