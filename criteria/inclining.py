"""The limits on an inclining test and a lightweight survey: IS Code B 8 and annex 1.

A value of None is an input that is lacking, and the check is then not assessed.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from criteria.loading.free_surface import Tank
from criteria.verdicts import Criterion, Detail, Details
from hullgeom.arrays import Floats
from hullgeom.messages import tr, tr_join
from hullgeom.solid import Solid
from hydro.floating.levers import SIDE_WORDS

DeviceKind = Literal["pendulum", "u_tube", "inclinometer"]
PRESSED_FULL = 1 - 1e-6  # Annex 1 2.1.3: 98 % will not do. The margin is for a capacity copied to six figures.
LONGEST_PENDULUM = 6.0  # Metres: the most that annex 1 2.4.1 recommends.
# The Code asks for a straight line and for readings that agree, and gives no figures. These are Carena's.
STRAIGHT = 0.02  # Share of half the range of the tangents.
_DEVICES_AGREE = 2.0  # Per cent of GM.
_DRAFTS_AGREE = 0.02  # Metres.
_DOUBLE_BOTTOM = 1 / 3  # Share of the hull's height.
_CENTRELINE = 0.02  # Share of its breadth.
_FIT_FOR_SLACK = (None, "fresh_water", "fuel", "diesel", "lube_oil", "other")


class SlackTank(NamedTuple):
    """`fill` is a share, and None if it is not known. `side` is 1 for port, -1 for starboard and 0 for the centre."""

    name: str
    fill: float | None
    side: int
    double_bottom: bool = False
    contents: str | None = None


def is_slack(tank: Tank) -> bool:
    """Neither empty nor pressed full."""
    return 0 < tank.volume < PRESSED_FULL * tank.room.capacity


def side_of(hull: Solid, y: float) -> int:
    """As a `SlackTank` has it."""
    off = y - hull.centre[1]
    return int(np.sign(off)) if abs(off) > _CENTRELINE * hull.extents[1] else 0


def slack_tank(hull: Solid, tank: Tank, double_bottom: bool | None) -> SlackTank:
    """Unless it is said, a tank is a double bottom if it lies low."""
    room = tank.room
    if double_bottom is None:
        double_bottom = bool(room.solid.bounds[1, 2] - hull.bounds[0, 2] <= _DOUBLE_BOTTOM * hull.extents[2])
    side = side_of(hull, room.solid.centre[1])
    return SlackTank(room.name, tank.volume / room.capacity, side, double_bottom, room.contents)


def _least(
    id: str,
    clause: str,
    description: str,
    value: float | None,
    limit: float,
    unit: str = "",
    needs: str = "",
    **more: Any,
) -> Criterion:
    missing = (needs or None) if value is None else None
    return Criterion(
        id=id, clause=clause, description=description, value=value, limit=limit, unit=unit, missing=missing, **more
    )


def _most(*arguments: Any, **more: Any) -> Criterion:
    return _least(*arguments, **more, sense="at_most")


def _annex(clause: str) -> str:
    return tr("Annex 1 {}", clause)


def _per_cent(part: float | None, whole: float | None) -> float | None:
    return None if part is None or whole is None else 100 * abs(part) / whole


def waterline_readings(side: str, drafts: Sequence[float], freeboards: Sequence[float]) -> Criterion:
    """B 8.4.1.1: on each side, the marks forward, amidships and aft, or else five freeboards.

    Places are shares of the length from aft. A mark may stand for a freeboard (annex 1 4.2.5).
    """
    thirds = len({int(np.clip(3 * place, 0, 2)) for place in drafts})
    places = np.sort([*drafts, *freeboards])
    # Five places at about equal intervals leave no third of the ship unread, and no two of them are neighbours.
    apart = int(np.count_nonzero(np.diff(places, prepend=-np.inf) > 0.05))
    spread = len({int(np.clip(3 * place, 0, 2)) for place in places}) == 3
    count, limit = (thirds, 3) if thirds == 3 or not freeboards else (apart if spread else min(apart, 4), 5)
    at = SIDE_WORDS[side]
    words = tr("Marks read along the {} side", at) if limit == 3 else tr("Freeboards read along the {} side", at)
    needs = tr("drafts or freeboards that were read on the {} side", at)
    return _least(f"readings_{side}", "B 8.4.1.1", words, count or None, limit, "", needs)


def waterline_agreement(residual: float | None) -> Criterion:
    """Annex 1 4.2.8: the readings lie on one straight, hogged or sagged line."""
    words = tr("Furthest reading from the waterline")
    needs = tr("more drafts or freeboards than the waterline takes to fit")
    return _most("waterline_agreement", _annex("4.2.8"), words, residual, _DRAFTS_AGREE, "m", needs, provisional=True)


def initial_list(heel: float | None) -> Criterion:
    """B 8.2.2.7: half a degree, with the weights where they start."""
    value, needs = None if heel is None else abs(heel), tr("readings on both sides, or heel")
    return _most("initial_list", "B 8.2.2.7", tr("Initial list"), value, 0.5, "°", needs)


def heel_range(heels: Floats, *, small_heel_accepted: bool = False) -> list[Criterion]:
    """B 8.2.2.8: from 1° to 4° to each side. The Administration may accept less of a large ship."""
    reach = {"starboard": float(heels.max()), "port": -float(heels.min())}
    words = {side: tr("Heel to {}", SIDE_WORDS[side]) for side in reach}
    least = [
        _least(f"heel_{side}", "B 8.2.2.8", words[side], heel, 1.0, "°", advisory=small_heel_accepted)
        for side, heel in reach.items()
    ]
    return [*least, _most("greatest_heel", "B 8.2.2.8", tr("Greatest heel"), max(reach.values()), 4.0, "°")]


def devices(kinds: Sequence[DeviceKind]) -> list[Criterion]:
    """B 8.2.2.9: two devices, and better three, of which one is a pendulum."""
    return [
        _least("devices", "B 8.2.2.9", tr("Devices"), len(kinds), 2),
        _least("devices_recommended", "B 8.2.2.9", tr("Devices, as recommended"), len(kinds), 3, advisory=True),
        _least("pendulums", "B 8.2.2.9", tr("Pendulums"), kinds.count("pendulum"), 1),
    ]


def deflection(name: str, kind: DeviceKind, length: float, deflections: Floats) -> list[Criterion]:
    """Annex 1 2.4.1 and 2.5.3: 15 cm to each side, for which a pendulum is generally 3 m long or more."""
    reach = {"starboard": float(np.nanmax(deflections)), "port": -float(np.nanmin(deflections))}
    side, clause = min(reach, key=reach.__getitem__), _annex("2.4.1" if kind == "pendulum" else "2.5.3")
    enough = _least(
        f"deflection:{name}", clause, tr("Deflection of {}, lesser side", name), reach[side], 0.15, "m", side=side
    )
    long = _least(f"length:{name}", clause, tr("Length of {}", name), length, 3.0, "m", advisory=True)
    return [enough, long] if kind == "pendulum" else [enough]


def shifts(count: int) -> Criterion:
    """B 8.4.1.2: eight are usual, and six are enough if they give a straight line."""
    return _least("shifts", "B 8.4.1.2", tr("Shifts read on every device"), count, 6)


def straight_line(residual: float | None, amplitude: float) -> Criterion:
    """B 8.4.1.2 and annex 1 4.3.2: a point off the line is repeated, or explained."""
    words, value = tr("Furthest reading from the line"), _per_cent(residual, amplitude)
    return _most("straight_line", "B 8.4.1.2", words, value, 100 * STRAIGHT, "%", tr("more shifts"), provisional=True)


def device_agreement(gms: Sequence[float]) -> Criterion:
    """Annex 1 4.3.5: readings are averaged only if the devices agree."""
    value = _per_cent(max(gms) - min(gms), sum(gms) / len(gms)) if len(gms) > 1 else None
    words, needs = tr("Spread of the devices' GM"), tr("a second device")
    return _most("device_agreement", _annex("4.3.5"), words, value, _DEVICES_AGREE, "%", needs, provisional=True)


def slack_tanks(tanks: Sequence[SlackTank]) -> list[Criterion]:
    """Annex 1 2.1.2: one to port and one to starboard, or else one; of consumables or slops; neither low nor high."""
    clause, is_pair = _annex("2.1.2"), {tank.side for tank in tanks} >= {1, -1}
    names = Details({"tanks": Detail(tr("tanks"), tr_join(tank.name for tank in tanks) or None)})
    verdicts = [_most("slack_tanks", clause, tr("Slack tanks"), len(tanks), 2 if is_pair else 1, details=names)]
    if tanks:
        unfit = sum(tank.contents not in _FIT_FOR_SLACK for tank in tanks)
        verdicts.append(_most("slack_contents", clause, tr("Slack tanks of ballast or cargo"), unfit, 0, advisory=True))
    for tank in tanks:
        low, high = (40.0, 60.0) if tank.double_bottom else (20.0, 80.0)
        fill, kind = _per_cent(tank.fill, 1.0), tr("double-bottom tank") if tank.double_bottom else tr("deep tank")
        words = tr("Filling of {}, {}", tank.name, kind)
        judge, limit = (_most, high) if (fill or 0.0) > 50 else (_least, low)
        verdicts.append(
            judge(f"slack_fill:{tank.name}", clause, words, fill, limit, "%", tr("the tank as a room, under tanks"))
        )
    return verdicts


def completeness(missing: float, surplus: float, lightship: float | None) -> list[Criterion]:
    """B 8.2.2.2 and 8.2.2.3 ask only for little. The figures are class practice, and no text here confirms them."""
    on, off = _per_cent(missing, lightship), _per_cent(surplus, lightship)
    verdicts = [
        _most("missing_weight", "B 8.2.2.2", tr("Weight still to go on"), on, 2.0, "%", "test_weights"),
        _most("surplus_weight", "B 8.2.2.3", tr("Weight still to come off"), off, 4.0, "%", "test_weights"),
    ]
    return [replace(verdict, advisory=True, provisional=True) for verdict in verdicts]


class Deviation(NamedTuple):
    """A lightship less its reference, and the reference's mass. All are None if either lightship is lacking."""

    mass: float | None = None
    lcg: float | None = None
    tcg: float | None = None
    reference_mass: float | None = None


_REFERENCE = tr("a lightship, and a [reference] or the ship file's [lightship]")


def _deviations(id: str, clause: str, found: Deviation, length: float, mass: float, lcg: float) -> list[Criterion]:
    heavier, further = _per_cent(found.mass, found.reference_mass), _per_cent(found.lcg, length)
    tonnes = Details({"tonnes": Detail(tr("mass less the reference's"), found.mass, "t")})
    metres = Details(
        {
            "metres": Detail(tr("LCG less the reference's"), found.lcg, "m"),
            "length": Detail(tr("length L"), length, "m"),
        }
    )
    return [
        _most(f"{id}_mass", clause, tr("Deviation of the mass"), heavier, mass, "%", _REFERENCE, details=tonnes),
        _most(f"{id}_lcg", clause, tr("Deviation of the LCG"), further, lcg, tr("% of L"), _REFERENCE, details=metres),
    ]


def sister_ship(found: Deviation, length: float) -> list[Criterion]:
    """B 8.1.2: 2 % of the mass up to 50 m, falling to 1 % at 160 m; and 0.5 % of the length in LCG."""
    return _deviations("sister", "B 8.1.2", found, length, float(np.interp(length, (50, 160), (2, 1))), 0.5)


def periodic_survey(found: Deviation, length: float) -> list[Criterion]:
    """B 8.1.5: 2 % of the mass, and 1 % of the length in LCG."""
    return _deviations("periodic", "B 8.1.5", found, length, 2.0, 1.0)


def sister_unit(found: Deviation, length: float, breadth: float) -> list[Criterion]:
    """B 8.5.2: for a drilling unit, 1 % of the mass and of each horizontal dimension."""
    needs = _REFERENCE if found.mass is None else tr("readings on both sides, or heel")
    words, off = tr("Deviation of the TCG"), _per_cent(found.tcg, breadth)
    across = _most("sister_tcg", "B 8.5.2", words, off, 1.0, tr("% of B"), needs)
    return [*_deviations("sister", "B 8.5.2", found, length, 1.0, 1.0), across]


def periodic_unit(found: Deviation, operating_displacement: float | None) -> list[Criterion]:
    """B 8.5.5: for a column-stabilised unit, 1 % of the operating displacement."""
    value, needs = _per_cent(found.mass, operating_displacement), "operating_displacement"
    words = tr("Deviation of the mass, of the operating displacement")
    return [_most("periodic_mass", "B 8.5.5", words, value, 1.0, "%", _REFERENCE if found.mass is None else needs)]
