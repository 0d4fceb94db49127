"""A residual curve, step by step from rest."""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

from hullgeom.kernel.compiled import subroutine
from hydro.solver import tolerances
from hydro.solver.ample import is_ample
from hydro.solver.balance import Body
from hydro.solver.levels import copy_groups
from hydro.solver.openings import ENDS_THE_RANGE, UNUSED, WEATHERTIGHT, Points, lowest_of, lowest_unclosed
from hydro.solver.search import Search, advance
from hydro.solver.sweep import Solved, held_at, pitch_near
from hydro.solver.trim import NOT_CONVERGED, OK

CURVE_POINTS = 28


class _Sample(NamedTuple):
    solved: Solved
    margin: float  # Positive while the ship rights itself with its openings clear.
    opening: int
    weathertight: tuple[float, int]  # The lowest one's clearance and number.
    unclosed: tuple[float, float]  # As `lowest_unclosed` gives it.


@subroutine
def follow_curve(body: Body, rest: Solved, flooding: Any, points: Points, row: Any, spare: NDArray[Any]) -> None:
    """March away from rest until GZ vanishes, an opening goes under, the ship is on her side, or it is enough."""
    side = row.side
    row.range = row.max_gz = row.near_gz = row.near_area = 0.0
    row.ended_by, row.points, row.watched_stay_dry = row.lowest[ENDS_THE_RANGE], 0, True
    _keep(row, rest, rest, side)
    row.weathertight = row.lowest[WEATHERTIGHT]
    row.weathertight_heel = rest.heel if row.clearance[WEATHERTIGHT] <= 0 else math.nan
    if row.clearance[ENDS_THE_RANGE] <= 0:
        return
    weathertight, row.ended_by = (row.clearance[WEATHERTIGHT], row.weathertight), UNUSED
    last = _Sample(rest, 0.0, UNUSED, weathertight, lowest_unclosed(body, points, rest.state))
    if abs(rest.heel) > flooding.heel or not flooding.span:
        return
    row.watched_stay_dry = False
    if flooding.span < math.inf:
        copy_groups(body.spaces.groups, spare)
        if is_ample(body, rest, flooding, points, row):
            return
        copy_groups(spare, body.spaces.groups)
    while side * last.solved.heel < math.pi / 2 - tolerances.RANGE and row.status == OK:
        near = row.range < tolerances.RESIDUAL_SPAN - tolerances.RANGE
        step = min(tolerances.RESIDUAL_STEP if near else tolerances.FAR_STEP, math.pi / 2 - side * last.solved.heel)
        ahead = _sample(body, last.solved, last.solved.heel + side * step, side, points, row)
        if ahead.margin > 0 and last.solved.slope < 0 < ahead.solved.slope:
            trough = _sample(body, last.solved, _turn(last.solved, ahead.solved), side, points, row)
            ahead = trough if trough.margin <= 0 else ahead
        if ahead.margin > 0:
            ahead = _dip_between(body, last, ahead, side, points, row)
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
def _sample(body: Body, near: Solved, heel: float, side: float, points: Points, row: Any) -> _Sample:
    solved = held_at(body, heel, pitch_near(body, near, heel))
    row.equilibria += 1
    if solved.status != OK:
        if solved.status == NOT_CONVERGED:
            row.status = NOT_CONVERGED
        return _Sample(solved, -1.0, UNUSED, (math.inf, UNUSED), (math.inf, 0.0))
    level = body.spaces.groups[0].level
    clearance, opening = lowest_of(points, ENDS_THE_RANGE, solved.state, level)
    weathertight = lowest_of(points, WEATHERTIGHT, solved.state, level)
    unclosed = lowest_unclosed(body, points, solved.state)
    if clearance < side * solved.gz:
        return _Sample(solved, clearance, opening, weathertight, unclosed)
    return _Sample(solved, side * solved.gz, UNUSED, weathertight, unclosed)


@subroutine
def _dip_between(body: Body, last: _Sample, ahead: _Sample, side: float, points: Points, row: Any) -> _Sample:
    """A sample at which an opening is under water, if one goes under and comes out again; or else `ahead`."""
    falling, rising = last, ahead
    for _ in range(tolerances.NEWTON_STEPS):
        one, fall = falling.unclosed
        other, rise = rising.unclosed
        width = rising.solved.heel - falling.solved.heel
        if not (side * fall < 0 < side * rise and min(one + fall * width, other - rise * width) < 0):
            break
        share = min(max((other - one - rise * width) / ((fall - rise) * width), 0.1), 0.9)  # Where the tangents meet.
        trial = _sample(body, falling.solved, falling.solved.heel + share * width, side, points, row)
        if trial.margin <= 0:
            return trial
        falling, rising = (trial, rising) if side * trial.unclosed[1] < 0 else (falling, trial)
    return ahead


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
    place = min(row.points, CURVE_POINTS - 1)
    row.curve[place, 0], row.curve[place, 1], row.points = math.degrees(solved.heel), solved.gz, place + 1
