"""Free trim at one heel.

Where several trims are stable, the answer is the one that the ship settles in when let go from its
starting pitch. It therefore does not depend on which heel was solved before.
"""

import math

from hullgeom.kernel.compiled import subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Balance, Body, balance
from hydro.solver.search import Search, at_rest, turn

OK, SINKS, PLUNGES, NOT_CONVERGED, CAPSIZES = range(5)


@subroutine
def settle(body: Body, heel: float, guess: float) -> tuple[int, Balance]:
    """The status and state at a heel; `guess` is a pitch that is probably near."""
    if not body.free_trim:
        state = balance(body, heel, body.start_pitch, 0.0)
        return (OK if state.found else NOT_CONVERGED), state

    # Newton's method on sinkage and pitch together: one clip a step.
    pitch = guess
    for _ in range(tolerances.NEWTON_STEPS):
        state = balance(body, heel, pitch, tolerances.ROUGH_VOLUME)
        if not is_plain(body, state):
            break
        if state.exact and at_rest(state.trim_lever, state.gml, body.size):
            return OK, state
        pitch -= state.trim_lever / state.gml

    status, state = _release(body, heel, body.start_pitch)
    if status != PLUNGES:
        return status, state

    # It went over on one end. Look for a trough towards the other, beyond the crest on that side.
    away = -1.0 if state.pitch > body.start_pitch else 1.0
    pitch = body.start_pitch + away * tolerances.SCAN_STEP
    while abs(pitch) < body.steepest:
        state = balance(body, heel, pitch, tolerances.SCANNED_VOLUME)
        if not state.exact and away * state.trim_lever <= tolerances.SCANNED_VOLUME * body.size:
            state = balance(body, heel, pitch, 0.0)
        if not state.found:
            return NOT_CONVERGED, state
        if away * state.trim_lever < 0:
            return _release(body, heel, pitch)
        pitch += away * tolerances.SCAN_STEP
    return PLUNGES, state


@subroutine
def is_plain(body: Body, state: Balance) -> bool:
    """Whether Newton's method finds the only trim that is near."""
    stiff = state.gml > tolerances.PLAIN_STIFFNESS * max(state.gravity[2] - state.buoyancy[2], 0.0)
    return state.found and stiff and abs(state.pitch - body.start_pitch) <= tolerances.PLAIN_PITCH


@subroutine
def _release(body: Body, heel: float, pitch: float) -> tuple[int, Balance]:
    """Follow the trimming moment from `pitch` to the first stable balance."""
    steepest = body.steepest
    search = Search(pitch, -math.inf, math.inf, math.inf)
    state = balance(body, heel, pitch, 0.0)
    for _ in range(tolerances.SEARCH_STEPS):
        if not state.found:
            break
        if at_rest(state.trim_lever, state.gml, body.size):
            return OK, state
        search = turn(search, state.trim_lever, state.gml, body.size)
        # Where the stiffness passes through zero, the bracket may close on a lever that is too small to follow.
        if search.high - search.low < tolerances.ANGLE and abs(state.trim_lever) <= tolerances.LEVER * body.size:
            return OK, state
        if search.low >= steepest or search.high <= -steepest:
            return PLUNGES, state
        search = Search(min(max(search.trial, -steepest), steepest), search.low, search.high, search.step)
        state = balance(body, heel, search.trial, 0.0)
    return NOT_CONVERGED, state
