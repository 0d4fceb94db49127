"""One clip to a heel, for a ship that is stiff in trim: what is left of her sinkage and trim is allowed for by the
waterplane. It steers a search, or shows a wide margin. No figure that is given out comes from it."""

import math
from typing import NamedTuple

from hullgeom.kernel.compiled import subroutine
from hydro.solver import tolerances
from hydro.solver.balance import Balance, Body, balance, gz_slope, pitch_rate
from hydro.solver.search import at_rest
from hydro.solver.trim import CAPSIZES, OK, is_plain

NOT_PLAIN = -2


class Glance(NamedTuple):
    """`pitch` and `gz` are those that the ship is heading for. Her waterline has `doubt` metres yet to move."""

    is_plain: bool
    pitch: float
    gz: float
    slope: float
    doubt: float
    state: Balance


@subroutine
def glance(body: Body, heel: float, pitch: float) -> Glance:
    """Nothing in it holds unless it `is_plain`."""
    state = balance(body, heel, pitch, tolerances.GLANCED_VOLUME)
    turn = -state.trim_lever / state.gml
    doubt = abs(state.layer) + abs(turn) * body.size / 2
    gz = state.gz - state.coupling * turn
    return Glance(is_plain(body, state), pitch + turn, gz, gz_slope(body, state), doubt, state)


@subroutine
def plain_rest(body: Body, heel: float, pitch: float, furthest: float) -> tuple[int, float, Glance]:
    """As `let_go`, by Newton's method on sinkage, pitch and heel together: the status, and the heel.

    It gives NOT_PLAIN wherever the way is in doubt, as on a crest, and leaves that ship to the search that is sure.
    """
    start, way, seen = heel, 0.0, glance(body, heel, pitch)
    for _ in range(int(furthest / tolerances.WALK_STEP) + 2 * tolerances.NEWTON_STEPS):
        state, step = seen.state, 0.0
        # A ship that looked stiff before she had sunk may have been stepped off a crest.
        if not seen.is_plain or (not way and heel != start and seen.slope <= tolerances.PLAIN_GM):
            break
        is_trimmed = state.exact and at_rest(state.trim_lever, state.gml, body.size)
        if is_trimmed and seen.slope > tolerances.PLAIN_GM and at_rest(seen.gz, seen.slope, body.size):
            return OK, heel, seen
        is_clear = abs(seen.gz) > seen.doubt + tolerances.SYMMETRIC_LEVER
        if is_clear and not way:
            way = -math.copysign(1.0, seen.gz)
        goes_on = is_clear and way * seen.gz < 0
        if goes_on and way * heel >= furthest:
            return CAPSIZES, heel, seen
        # A ship that is stiff has one rest near, and a step that is astray is soon taken back.
        is_stiff = seen.slope > tolerances.STIFF_GM and seen.doubt < tolerances.ROUGH_GLANCE
        if is_clear or is_stiff or seen.doubt < tolerances.GLANCE:
            if seen.slope > max(tolerances.PLAIN_GM, abs(seen.gz) / tolerances.WALK_STEP):
                step = -seen.gz / seen.slope
            elif goes_on or (is_stiff and not way):
                step = -math.copysign(tolerances.WALK_STEP, seen.gz)
            elif is_clear or state.exact:
                break
        heel, seen = _stepped(body, heel, seen, step)
    return NOT_PLAIN, heel, seen


@subroutine
def _stepped(body: Body, heel: float, seen: Glance, step: float) -> tuple[float, Glance]:
    """The next heel, and a glance there. A whole step is lengthened where no rest can lie in what is added.

    With no liquids, GZ falls no faster than G is above B. So a lever that still heels her did so for some way back.
    """
    rate, way = pitch_rate(body, seen.state), math.copysign(1.0, step)
    if abs(step) == tolerances.WALK_STEP and len(body.spaces.groups) == 1:
        fall = _steepest_fall(seen.state)
        longer = (tolerances.WALK_STEP * fall + abs(seen.gz) - seen.doubt) / (fall + 2 * max(seen.slope, 0.0))
        longer = min(longer, tolerances.LONGEST_WALK_STEP)
        if longer > 1.25 * tolerances.WALK_STEP:
            sea = body.spaces.groups[0]
            pivot = sea.pivot[0], sea.pivot[1], sea.pivot[2]
            ahead = glance(body, heel + way * longer, seen.pitch + rate * way * longer)
            lost = (longer - tolerances.WALK_STEP) * max(fall, _steepest_fall(ahead.state))
            if ahead.is_plain and -way * ahead.gz - ahead.doubt > lost:
                return heel + way * longer, ahead
            sea.pivot[0], sea.pivot[1], sea.pivot[2] = pivot
    return heel + step, glance(body, heel + step, seen.pitch + rate * step)


@subroutine
def _steepest_fall(state: Balance) -> float:
    """Of GZ, in metres a radian: that of a ship with no waterplane."""
    return max(state.gravity[2] - state.buoyancy[2], tolerances.STIFF_GM)
