"""The solver's entry: a run of heels, each held or let go."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Floats
from hullgeom.kernel.compiled import kernel, subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Balance, Body, gz_slope, pitch_rate
from hydro.solver.search import Search, at_rest, turn
from hydro.solver.trim import CAPSIZES, NOT_CONVERGED, OK, settle

STATE = np.dtype(
    [
        ("status", "i8"),
        ("heel", "f8"),
        ("pitch", "f8"),
        ("pitch_rate", "f8"),
        ("gz", "f8"),
        ("gz_slope", "f8"),
        ("gml", "f8"),
        ("up", "f8", 3),
        ("buoyancy", "f8", 3),
        ("gravity", "f8", 3),
    ]
)


class Solved(NamedTuple):
    """The outcome at one heel."""

    status: int
    heel: float
    gz: float
    slope: float
    state: Balance


@kernel
def sweep(body: Body, heels: Floats, free_heel: bool, states: NDArray[Any], levels: Floats) -> None:
    """Solve each heel from the one before. With `free_heel` the ship is let go there, and comes to rest.

    Writes one row of `states` and of `levels` (a column to each group) for each heel that has an answer.
    """
    guess = body.start_pitch
    for index in range(len(heels)):
        solved = held_at(body, heels[index], guess)
        if free_heel:
            solved = let_go(body, solved, math.inf)
        states[index].status = solved.status
        if solved.status == OK:
            _record(states[index], solved.state, solved.heel, solved.gz, solved.slope)
            states[index].pitch_rate = pitch_rate(body, solved.state)
            for group in range(len(body.spaces.groups)):
                levels[index, group] = body.spaces.groups[group].level
        guess = pitch_near(body, solved, heels[min(index + 1, len(heels) - 1)])


@subroutine
def held_at(body: Body, heel: float, guess: float) -> Solved:
    """The ship held at a heel; `guess` is a pitch that is probably near."""
    status, state = settle(body, heel, guess)
    return Solved(status, heel, _finished_gz(body, state), gz_slope(body, state), state)


@subroutine
def pitch_near(body: Body, solved: Solved, heel: float) -> float:
    """A guess at the pitch for another heel."""
    if solved.status != OK:
        return body.start_pitch
    return solved.state.pitch + pitch_rate(body, solved.state) * min(max(heel - solved.heel, -0.2), 0.2)


@subroutine
def let_go(body: Body, solved: Solved, furthest: float) -> Solved:
    """Follow GZ to the first stable heel. Once it is known to lie beyond `furthest`, the ship has capsized."""
    search = Search(solved.heel, -math.inf, math.inf, math.inf)
    for _ in range(tolerances.SEARCH_STEPS):
        if solved.status != OK or at_rest(solved.gz, solved.slope, body.size):
            return solved
        search = turn(search, solved.gz, solved.slope, body.size)
        if search.low >= furthest or search.high <= -furthest:
            return Solved(CAPSIZES, solved.heel, solved.gz, solved.slope, solved.state)
        solved = held_at(body, search.trial, pitch_near(body, solved, search.trial))
    return Solved(NOT_CONVERGED, solved.heel, solved.gz, solved.slope, solved.state)


@subroutine
def _finished_gz(body: Body, state: Balance) -> float:
    """GZ after the last sliver of trim that the tolerance let pass, so that it is smooth to rounding."""
    if body.free_trim and abs(state.trim_lever) < tolerances.ANGLE * state.gml:
        return state.gz + state.coupling * state.trim_lever / state.gml
    return state.gz


@subroutine
def _record(row: Any, state: Balance, heel: float, gz: float, slope: float) -> None:
    row.status, row.heel, row.pitch, row.gz, row.gz_slope, row.gml = OK, heel, state.pitch, gz, slope, state.gml
    forward, port, up = state.frame
    b, g = state.buoyancy, state.gravity
    for axis in range(3):
        row.up[axis] = up[axis]
        row.buoyancy[axis] = b[0] * forward[axis] + b[1] * port[axis] + b[2] * up[axis]
        row.gravity[axis] = g[0] * forward[axis] + g[1] * port[axis] + g[2] * up[axis]
