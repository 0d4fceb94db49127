"""The residual stability of many floodings in one call: each one's rest, and its curve as far as it lasts."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.kernel.clip import clip_solid, dot, reach
from hullgeom.kernel.compiled import kernel, subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Balance, Body, pitch_rate
from hydro.solver.glancing import NOT_PLAIN, Glance, glance, plain_rest
from hydro.solver.levels import Spaces
from hydro.solver.search import Search, advance
from hydro.solver.sweep import Solved, held_at, let_go, pitch_near
from hydro.solver.trim import CAPSIZES, NOT_CONVERGED, OK, SINKS

ENDS_THE_RANGE, WEATHERTIGHT, KINDS = 0, 1, 4  # Points of the first kind end the curve where they go under.
UNUSED = -1
_CURVE_POINTS = 28

FLOODING = np.dtype(
    [
        ("first", "i8"),  # Of its groups.
        ("last", "i8"),
        ("moment", "f8", 3),
        ("pitch", "f8"),
        ("span", "f8"),  # The curve is left once it has both this range
        ("lever", "f8"),  # and this GZ,
        ("heel", "f8"),  # and is not begun from a rest beyond this.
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
        ("equilibria", "i8"),
        ("points", "i8"),
        ("curve", "f4", (_CURVE_POINTS, 2)),
    ]
)


class Points(NamedTuple):
    """The corners of all openings, and which openings count in the flooding at hand."""

    places: Floats
    openings: Ints
    kinds: Ints
    counted: Bools


class _Sample(NamedTuple):
    solved: Solved
    margin: float  # Positive while the ship rights itself with its openings clear.
    opening: int
    weathertight: tuple[float, int]  # The lowest one's clearance and number.


@kernel
def survey(
    spaces: Spaces,
    floodings: NDArray[Any],
    points: Points,
    counted: Bools,
    size: float,
    furthest: float,
    results: NDArray[Any],
    water: Floats,
    spare: NDArray[Any],
) -> None:
    """Write two `results` for each flooding, and for each of them the volume and moments of every member's `water`.

    `spare` is room for a copy of the groups. Each search starts from one, so none depends on which others were made.
    """
    for index in range(len(floodings)):
        flooding = floodings[index]
        groups = spaces.groups[flooding.first : flooding.last]
        its = Spaces(spaces.trees, spaces.members, spaces.weights, groups, spaces.queues)
        moment = (flooding.moment[0], flooding.moment[1], flooding.moment[2])
        body = Body(its, moment, (1.0, 0.0), flooding.pitch, True, size, tolerances.STEEPEST_FLOODED_PITCH)
        results[index, 0].status, results[index, 1].status = SINKS, UNUSED
        if groups[0].volume < groups[0].capacity:
            openings = Points(points.places, points.openings, points.kinds, counted[index])
            _survey_sides(body, flooding, openings, furthest, results[index], water, spare)


@subroutine
def _survey_sides(
    body: Body, flooding: Any, points: Points, furthest: float, rows: NDArray[Any], water: Floats, spare: NDArray[Any]
) -> None:
    groups = body.spaces.groups
    status, heel, seen = plain_rest(body, 0.0, flooding.pitch, furthest)
    rest = upright = Solved(status, heel, seen.gz, seen.slope, seen.state)
    if status == NOT_PLAIN:
        upright = held_at(body, 0.0, flooding.pitch)
    lever = upright.gz if status == NOT_PLAIN else -heel * abs(seen.slope)
    symmetric = upright.status == OK and abs(lever) < tolerances.SYMMETRIC_LEVER
    side = -1.0 if upright.status in (OK, CAPSIZES) and not symmetric and lever > 0 else 1.0
    _copy(groups, spare)
    for second in range(2):
        if second:
            if not symmetric and (rows[0].status != OK or abs(rows[0].heel) > tolerances.SLIGHT_LIST):
                break
            side = -side
            _copy(spare, groups)
        if status == NOT_PLAIN:
            rest = _sure_rest(body, upright, side if symmetric else 0.0, furthest)
        if rest.status == OK and abs(rest.heel) > furthest:  # A search's last step may land beyond it.
            rest = Solved(CAPSIZES, rest.heel, rest.gz, rest.slope, rest.state)
        row = rows[second]
        row.status, row.side, row.heel, row.pitch = rest.status, side, rest.heel, rest.state.pitch
        row.equilibria = 2 + int(abs(rest.heel) / tolerances.WALK_STEP)
        if rest.status == OK:
            _describe_rest(body.spaces, rest, points, row, water[second])
            settled = Body(body.spaces, body.fixed_moment, body.axis, row.pitch, True, body.size, body.steepest)
            _follow_curve(settled, rest, flooding, points, row, spare[len(groups) :])
    if flooding.span == math.inf and rest.status == OK and status == OK:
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
def _copy(groups: NDArray[Any], to: NDArray[Any]) -> None:
    for index in range(min(len(groups), len(to))):
        to[index] = groups[index]


@subroutine
def _lowest(points: Points, kind: int, state: Balance, level: float) -> tuple[float, int]:
    least, opening = math.inf, UNUSED
    for point in range(len(points.places)):
        if points.kinds[point] == kind and points.counted[points.openings[point]]:
            height = dot(state.frame.up, points.places[point]) - level
            if height < least:
                least, opening = height, points.openings[point]
    return least, opening


@subroutine
def _describe_rest(spaces: Spaces, rest: Solved, points: Points, row: Any, water: Floats) -> None:
    frame = rest.state.frame
    row.gm, row.level = rest.slope, spaces.groups[0].level
    for kind in range(KINDS):
        row.clearance[kind], row.lowest[kind] = _lowest(points, kind, rest.state, row.level)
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


@subroutine
def _sample(body: Body, near: Solved, heel: float, side: float, points: Points, row: Any) -> _Sample:
    solved = held_at(body, heel, pitch_near(body, near, heel))
    row.equilibria += 1
    if solved.status != OK:
        if solved.status == NOT_CONVERGED:
            row.status = NOT_CONVERGED
        return _Sample(solved, -1.0, UNUSED, (math.inf, UNUSED))
    level = body.spaces.groups[0].level
    clearance, opening = _lowest(points, ENDS_THE_RANGE, solved.state, level)
    weathertight = _lowest(points, WEATHERTIGHT, solved.state, level)
    if clearance < side * solved.gz:
        return _Sample(solved, clearance, opening, weathertight)
    return _Sample(solved, side * solved.gz, UNUSED, weathertight)


@subroutine
def _clearance_within(body: Body, points: Points, state: Balance, turn: float) -> float:
    """The least that an opening which ends the range can have within a `turn` of heel.

    The ship turns about her centre of flotation, which may leap to either side, as when one hull of two lifts.
    """
    sea, least = body.spaces.groups[0], math.inf
    furthest = abs(dot(state.frame.port, sea.centre)) + reach(sea.half_extents, state.frame.port)
    for point in range(len(points.places)):
        if points.kinds[point] == ENDS_THE_RANGE and points.counted[points.openings[point]]:
            arm = abs(dot(state.frame.port, points.places[point])) + furthest
            least = min(least, dot(state.frame.up, points.places[point]) - sea.level - arm * turn)
    return least


@subroutine
def _is_ample(body: Body, rest: Solved, flooding: Any, points: Points, row: Any) -> bool:
    """Whether a few glances show, with a wide margin, all the range and GZ that are wanted. If so, they are kept."""
    stride = (flooding.span + tolerances.RANGE) / math.ceil(flooding.span / tolerances.AMPLE_STEP - 1e-9)
    last, highest, span = Glance(True, rest.state.pitch, 0.0, rest.slope, 0.0, rest.state), 0.0, 0.0
    clear_before = _clearance_within(body, points, rest.state, stride / 2)
    while span < flooding.span or (highest < flooding.lever and last.slope > 0 and span < math.pi / 4):
        span += stride
        heel = rest.heel + row.side * span
        seen = glance(body, heel, last.pitch + pitch_rate(body, last.state) * row.side * stride)
        for _ in range(tolerances.NEWTON_STEPS):
            if seen.is_plain and seen.doubt > min(tolerances.ROUGH_GLANCE, row.side * seen.gz / 3):
                seen = glance(body, heel, seen.pitch)
        row.equilibria += 1
        before, gz = row.side * last.gz, row.side * seen.gz - seen.doubt
        # Each end's tangent is followed halfway to the other, where it falls.
        between = min(before + min(last.slope, 0.0) * stride / 2, gz - max(seen.slope, 0.0) * stride / 2)
        clear = _clearance_within(body, points, seen.state, stride / 2) - 2 * seen.doubt
        if not (seen.is_plain and gz > tolerances.AMPLE_LEVER and between >= 0):
            return False
        if not min(clear_before, clear) - abs(seen.pitch - last.pitch) * body.size > tolerances.AMPLE_CLEARANCE:
            return False
        last, clear_before, highest = seen, clear, max(highest, gz)
    if highest >= flooding.lever:
        row.range, row.max_gz = span, highest
    return highest >= flooding.lever


@subroutine
def _follow_curve(body: Body, rest: Solved, flooding: Any, points: Points, row: Any, spare: NDArray[Any]) -> None:
    """March away from rest until GZ vanishes, an opening goes under, the ship is on her side, or it is enough."""
    side = row.side
    row.range = row.max_gz = row.near_gz = row.near_area = 0.0
    row.ended_by, row.points = row.lowest[ENDS_THE_RANGE], 0
    _keep(row, rest, rest, side)
    row.weathertight = row.lowest[WEATHERTIGHT]
    row.weathertight_heel = rest.heel if row.clearance[WEATHERTIGHT] <= 0 else math.nan
    if row.clearance[ENDS_THE_RANGE] <= 0:
        return
    row.ended_by, last = UNUSED, _Sample(rest, 0.0, UNUSED, (row.clearance[WEATHERTIGHT], row.weathertight))
    if abs(rest.heel) > flooding.heel or not flooding.span:
        return
    if flooding.span < math.inf:
        _copy(body.spaces.groups, spare)
        if _is_ample(body, rest, flooding, points, row):
            return
        _copy(spare, body.spaces.groups)
    while side * last.solved.heel < math.pi / 2 - tolerances.RANGE and row.status == OK:
        near = row.range < tolerances.RESIDUAL_SPAN - tolerances.RANGE
        step = min(tolerances.RESIDUAL_STEP if near else tolerances.FAR_STEP, math.pi / 2 - side * last.solved.heel)
        ahead = _sample(body, last.solved, last.solved.heel + side * step, side, points, row)
        if ahead.margin > 0 and last.solved.slope < 0 < ahead.solved.slope:
            trough = _sample(body, last.solved, _turn(last.solved, ahead.solved), side, points, row)
            ahead = trough if trough.margin <= 0 else ahead
        ended = ahead.margin <= 0
        if ended:
            ahead = _end_between(body, last, ahead, side, points, row)
        if ahead.weathertight[0] <= 0 and math.isnan(row.weathertight_heel):
            _find_weathertight(body, last, ahead, side, points, row)
        if last.solved.slope > 0 > ahead.solved.slope:
            crest = _sample(body, last.solved, _turn(last.solved, ahead.solved), side, points, row)
            if crest.margin > 0:
                _keep(row, last.solved, crest.solved, side)
                last = crest
        _keep(row, last.solved, ahead.solved, side)
        last = ahead
        if ended or (row.range > flooding.span + tolerances.RANGE and row.max_gz >= flooding.lever):
            return


@subroutine
def _turn(one: Solved, other: Solved) -> float:
    return one.heel + (other.heel - one.heel) * one.slope / (one.slope - other.slope)


@subroutine
def _find_weathertight(body: Body, dry: _Sample, wet: _Sample, side: float, points: Points, row: Any) -> None:
    """By false position: a point's height is all but straight over one step."""
    for _ in range(tolerances.SEARCH_STEPS):
        share = dry.weathertight[0] / (dry.weathertight[0] - wet.weathertight[0])
        heel = dry.solved.heel + share * (wet.solved.heel - dry.solved.heel)
        settled = abs(heel - row.weathertight_heel) < 10 * tolerances.RANGE
        row.weathertight_heel, row.weathertight = heel, wet.weathertight[1]
        if settled:
            return
        trial = _sample(body, dry.solved, heel, side, points, row)
        if trial.solved.status != OK:
            return
        if trial.weathertight[0] > 0:
            dry = trial
        else:
            wet = trial


@subroutine
def _end_between(body: Body, inside: _Sample, outside: _Sample, side: float, points: Points, row: Any) -> _Sample:
    """The last sample that is still inside the range, by secants that fall back on bisection."""
    low, high = side * inside.solved.heel, side * outside.solved.heel
    search, latest, before = Search(high, low, high, math.inf), outside, inside
    for _ in range(tolerances.SEARCH_STEPS):
        if search.high - search.low <= 2 * tolerances.RANGE:
            break
        slope = (before.margin - latest.margin) / (side * (latest.solved.heel - before.solved.heel))
        search = advance(search, -latest.margin, slope if latest.solved.status == OK else 0.0, math.inf)
        # Never nearer an end than the tolerance, so that the bracket closes from both sides.
        trial = min(max(search.trial, search.low + tolerances.RANGE), search.high - tolerances.RANGE)
        before, latest = latest, _sample(body, inside.solved, side * trial, side, points, row)
        if latest.margin > 0:
            inside, search = latest, Search(trial, trial, search.high, search.step)
        else:
            outside, search = latest, Search(trial, search.low, trial, search.step)
    row.ended_by = outside.opening
    return inside


@subroutine
def _keep(row: Any, before: Solved, solved: Solved, side: float) -> None:
    """Add a stretch of the curve that lies within the range."""
    width = side * (solved.heel - before.heel)
    row.range, row.max_gz = side * (solved.heel - row.heel), max(row.max_gz, side * solved.gz)
    if row.range <= tolerances.RESIDUAL_SPAN + tolerances.RANGE:
        row.near_gz = row.max_gz
        row.near_area += width * side * (before.gz + solved.gz) / 2 + width**2 * (before.slope - solved.slope) / 12
    place = min(row.points, _CURVE_POINTS - 1)
    row.curve[place, 0], row.curve[place, 1], row.points = math.degrees(solved.heel), solved.gz, place + 1
