"""Subjects that are flooded: the stages of a damage case, or of a case of the index."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from carena.jobs.damage.job import NOTIONAL, Damage, DamageCase
from carena.jobs.flooding.states import FloodedState
from carena.jobs.index.cases import IndexCase
from carena.jobs.index.job import SubdivisionIndex
from carena.ship.model import Ship
from carena.show.reports.common import hull_notices, trim_words
from carena.show.view.caption import some_of
from carena.show.view.intact import in_tanks, tonnes
from carena.show.view.subject import FLOODWATER, Case, Subject, Water
from criteria.damage.factors import DRAFT_WORDS
from criteria.loading.free_surface import Tank
from hullgeom.booleans import intersection
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.prisms import block, extruded
from hullgeom.solid import Solid
from hydro.floating.equilibrium import Equilibrium
from hydro.floating.levers import SIDE_WORDS, SIGNS, Side
from hydro.flooding.arrangement import SAME_PLACE, Waterline

_LEVEL = Plane((0.0, 0.0, 1.0), 0.0)
_LEAST_REACH, _PAST_THE_RANGE = 30.0, 10.0  # Degrees, of the chart.


def named_case(damage: Damage, *, is_named: bool) -> Case:
    """The one case of `damage`. If it is not named, it is a list of rooms, which the notes give."""
    ship, (case,) = damage.ship, damage.cases
    condition = None if case.condition is NOTIONAL else ship.condition(case.condition)
    met = tr("met") if case.passed else tr("NOT MET")
    facts = {tr("{} criteria", case.rules.upper()): met}
    if case.s is not None:
        facts = {tr("Least s asked"): tr("{:.3f}, {}", case.criteria[0].limit, met)} if is_named else {}
    return _stages(
        ship,
        case,
        condition.tanks if condition else (),
        title=tr('{}, damage case "{}"', case.condition, case.name) if is_named else tr("{}, flooded", case.condition),
        facts=facts,
        provisional=bool(damage.provisional),
        cargo={load.name: load.solid for load in (condition.deck_loads if condition else ())},
        breach=None if case.extent is None else intersection([ship.hull.solid, block(*case.extent)]),
    )


def index_case(index: SubdivisionIndex, case: IndexCase, rank: int) -> Case:
    """`rank` counts from 1, by what the case loses."""
    trim = ", " + trim_words(case.initial_trim) if case.initial_trim else ""
    facts = {
        tr("Breach"): tr("{}, x {:z.2f} to {:z.2f} m", SIDE_WORDS[case.side], *case.x),
        tr("Penetration b"): f"{case.b:.2f} m",
        tr("Top of damage"): f"z {case.top:z.2f} m",
        tr("Factors p and v"): f"{case.p:z.5f}, {case.v:.3f}",
        tr("Index lost"): f"{case.lost:z.6f}",
    }
    return _stages(
        index.ship,
        case,
        (),
        title=tr("Index case {:,} of {:,}, {} draught{}", rank, len(index.cases), DRAFT_WORDS[case.draft], trim),
        facts=facts,
        provisional=bool(index.provisional),
        breach=_side_breach(index, case),
    )


def _side(way: float) -> Side:
    return "port" if way < -1e-6 else "starboard"


def _side_breach(index: SubdivisionIndex, case: IndexCase) -> Solid:
    """b is measured from the deepest waterline, so the breach's inner side follows that."""
    hull, outward = index.ship.hull.solid, -SIGNS["starboard" if case.side == "starboard" else "port"]
    deepest = max(one.condition.draft for one in index.conditions)
    x, half_breadth = Waterline(hull, deepest, outward).between(case.x[0] + SAME_PLACE, case.x[1] - SAME_PLACE)
    x[[0, -1]] = case.x  # At a transom itself the waterline has no one breadth.
    beyond = 2 * float(np.abs(hull.bounds[:, 1]).max())
    plan = np.array([*zip(x, half_breadth - case.b, strict=True), (x[-1], beyond), (x[0], beyond)]) * (1, outward)
    outline = shapely.Polygon(plan).simplify(1e-6 * hull.size)
    return intersection([hull, extruded(outline, 2, hull.bounds[0, 2] - 1, case.top)])


def _stages(
    ship: Ship,
    case: DamageCase | IndexCase,
    tanks: Sequence[Tank],
    *,
    title: str,
    facts: dict[str, str],
    provisional: bool,
    **shared: Any,
) -> Case:
    subjects, count = [], len(case.stages)
    for number, state in enumerate(case.stages, 1):
        s = {} if case.s is None else {"s": f"{case.s:.3f}" + tr(", provisional") * provisional}
        if case.s is not None and count > 1:
            s[tr("s of this stage")] = f"{state.s:.3f}"
        reason = tr("It fails: {}.", state.reason) if case.s is None else tr("What limits s: {}.", state.reason)
        notes = [reason] * bool(state.reason)
        if case.s is not None and (dry := [room for room in case.rooms if room not in state.rooms]):
            notes.append(tr("Breached, but left unflooded because that is worse: {}.", some_of(dry)))
        stage = tr("Stage {} of {}: {}", number, count, state.name) if count > 1 else tr("Stage: {}", state.name)
        subject = _subject(ship, state, tanks, (ship.name, title, stage))
        notes += hull_notices(ship.hull)
        subjects.append(replace(subject, facts={**subject.facts, **s, **facts}, notes=tuple(notes), **shared))
    return Case(subjects, case.stages.index(case.state), tuple(state.name for state in case.stages))


def _subject(ship: Ship, state: FloodedState, tanks: Sequence[Tank], title: tuple[str, ...]) -> Subject:
    body, figures = state.body, state.figures()
    kept = [tank for tank in tanks if tank.room.name not in state.rooms]

    def floodwater(sea: Plane) -> list[Water]:
        return [Water(w.room, FLOODWATER, w.solid, w.share, w.surface) for w in state.waters(sea)]

    # Water that is still coming in is in the body's displacement, but GZ is never taken on it.
    rooms, displacement = floodwater(_LEVEL), state.displacement
    factor = body.displacement / displacement

    def held(heel: float) -> Equilibrium:
        found = body.at_heel(heel)
        return replace(found, gz=factor * found.gz)

    rest, facts, marks = None, {tr("Displacement"): tr("{} t, without floodwater", tonnes(displacement))}, []
    way, reach = -body.at_heel(0.0).gz, 90.0
    if state.waterplane:
        heel, span, gm, peak = (float(figures[key]) for key in ("heel", "range", "gm", "max_gz"))
        rest = replace(held(heel), waterplane=state.waterplane)
        way = state.curve[-1][0] or heel
        reach = min(max(_LEAST_REACH, 10 * math.ceil((abs(heel) + span + _PAST_THE_RANGE) / 10)), 90.0)
        facts |= {
            tr("GM at rest"): f"{gm:z.3f} m",
            tr("Greatest GZ"): tr("{:z.3f} m, to {}", peak, SIDE_WORDS[_side(way)]),
            tr("Range"): f"{span:z.1f}°",
        }
        marks.append((tr("end of the range"), heel + math.copysign(span, way)))
    return Subject(
        hull=ship.hull,
        title=title,
        held=held,
        levers=lambda heels: factor * body.at_heels(heels).gz,
        status=state.status,
        rest=rest,
        side=_side(way),
        vessel=ship.vessel,
        waters=lambda sea: [*floodwater(sea), *in_tanks(kept, sea)],
        flooded={one.room: one.solid for one in rooms},
        facts=facts,
        marks=marks,
        reach=reach,
    )
