"""Free surfaces of liquids in tanks: IS Code B 3.1."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations
from typing import Literal, NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Point
from hullgeom.messages import tr
from hydro.compartments.notional import Effect, NotionalMoment, Slack
from hydro.compartments.room import Room
from hydro.compartments.shifting import HEELS
from hydro.floating.body import SEA_WATER
from hydro.floating.levers import Lever
from hydro.vessels.loading import InertiaMoment, Loading, Shift, Weight

Method = Literal["shift", "actual", "maximum", "k_factor"]
METHODS: dict[Method, str] = {
    "shift": tr("real shift of the liquids in heel and trim (IS Code B 3.1.9.1)"),
    "actual": tr("inertia of each surface at its actual level (IS Code B 3.1.9.2)"),
    "maximum": tr("greatest inertia of each slack tank (IS Code B 3.1.3.2)"),
    "k_factor": tr("the k-factor formula of the Spanish Order of 16 March 1979, appendix I 3.1.3"),
}
CONSUMABLES = ("fresh_water", "fuel", "diesel", "lube_oil")
NOMINALLY_FULL = 0.98  # B 3.1.2
CARGO_AT_98 = tr("cargo as at 98 %, B 3.1.2")  # The remark on such a tank's weight.
_CARGO_HEEL = 5.0  # B 3.1.2
_SMALL_TANK_HEEL, _SMALL_TANK_LEVER = 30.0, 0.01  # B 3.1.12


class Tank(NamedTuple):
    """A liquid as loaded. The volume is net, in m³."""

    room: Room
    volume: float
    density: float


@dataclass(frozen=True, kw_only=True)
class FreeSurfaceRules:
    """`least_displacement`, in tonnes, turns on the exemption of small tanks."""

    method: Method = "shift"
    worst_consumables: bool = True
    least_displacement: float | None = None
    slack_ballast: bool = False  # Every ballast tank at its worst, as MARPOL I/27 asks.


class Liquids(NamedTuple):
    """What tanks add to a `Loading`."""

    weights: list[Weight]
    shifts: list[Shift]
    moments: list[Lever]


class _Surface(NamedTuple):
    """A tank's free surface: `inertia` corrects GM, and `effect` the curve."""

    effect: Effect
    inertia: float = 0.0
    remark: str = ""


def liquids_of(tanks: Sequence[Tank], rooms: Iterable[Room], rules: FreeSurfaceRules) -> Liquids:
    """The weight of each tank, and the free surface that the Code gives it. `rooms` are all the ship's.

    A tank that is taken as slack keeps the effect of its real filling, and has the rest added: so it is never milder.
    """
    carried = {tank.room: tank for tank in tanks if tank.volume > 0}
    choices = _choices(carried, list(rooms), rules)
    taken = {tank.room: tank for groups in choices for tank in groups[0]}
    liquids, uncounted = Liquids([], [], []), []
    for room, tank in (carried | taken).items():
        real = _as_loaded(tank, rules)
        surface = _at_its_worst(tank, rules) if room in taken else real
        liquids.weights.append(_weight(tank, max(surface.inertia, real.inertia), surface.remark))
        counted = Effect(room, tank.density)
        if rules.method == "shift" and (surface.inertia or real.effect.volumes):
            counted = replace(real.effect, volumes=real.effect.volumes[:1])
            moving = sum(counted.volumes)  # None, in a tank that is only taken as slack.
            liquids.shifts.append(Shift(room.liquid(moving, tank.density), _centre(room, moving)))
        elif real.effect.formula and not real.effect.volumes:
            counted = real.effect
            liquids.moments.append(real.effect.formula)
        uncounted += [Slack(real.effect, counted)] * (real.effect != counted)
    if uncounted:
        liquids.moments.append(NotionalMoment((tuple(uncounted),)))
    for groups in choices:
        liquids.moments.append(NotionalMoment(tuple(tuple(_slack(tank, rules) for tank in group) for group in groups)))
    return liquids


def is_cargo_tank(room: Room) -> bool:
    """By its contents, or by its use."""
    return room.contents == "cargo" or room.use == "cargo_liquid"


def hidden_moment(tank: Tank, tanks: Sequence[Tank], rooms: Iterable[Room]) -> float:
    """B 3.1.2 and 3.1.4: what more a liquid of unknown kind could cost, in t·m, were it cargo or a consumable.

    That is in its own tank, or in one of `rooms` whose consumable none of `tanks` has.
    """
    counted = 0.0 if _is_full(tank) else tank.room.holding(tank.volume).inertia
    on_board = {other.room.contents for other in tanks if other.volume}
    others = [room for room in rooms if room.contents in CONSUMABLES and room.contents not in on_board]
    return tank.density * (max(room.greatest_inertia for room in (tank.room, *others)) - counted)


def consumable_groups(tanks: Sequence[Tank]) -> list[tuple[Tank, ...]]:
    """B 3.1.4: the pairs abreast and the single tanks of one consumable, that of the greatest inertia first."""
    pairs = [pair for pair in combinations(tanks, 2) if _are_abreast(pair[0].room, pair[1].room)]
    groups: list[tuple[Tank, ...]] = [(tank,) for tank in tanks if not any(tank in pair for pair in pairs)]
    groups += pairs
    return sorted(groups, key=lambda group: sum(tank.density * tank.room.greatest_inertia for tank in group))[::-1]


def k_factor(breadth_over_height: float, heels: Floats) -> Floats:
    """The closed forms behind the Order's table, which are exact for a half-full box; odd in heel."""
    angles = np.radians(np.abs(heels))
    acute = np.minimum(angles, np.pi - angles)
    ratio, sin, cos, tan = breadth_over_height, np.sin(acute), np.cos(acute), np.tan(acute)
    wedge = sin / 12 * (1 + tan**2 / 2) * ratio
    steep = np.maximum(tan, 1 / ratio)
    corner = (cos + sin / ratio) / 8 - cos * (1 + 0.5 / steep**2) / (12 * ratio**2)
    # Past 90° the liquid lies on the tank's top, half its height above where it started.
    overturned = np.where(angles > np.pi / 2, sin / (4 * ratio), 0.0)
    k = np.where(tan * ratio <= 1, wedge, corner)
    return np.sign(heels) * np.where(angles > np.pi / 2, overturned - k, k)


@dataclass(frozen=True)
class KFactorMoment:
    """Volume × breadth × density × k × √(fullness of the tank), in t·m."""

    room: Room
    density: float

    def __call__(self, heels: Floats) -> Floats:
        """At each heel."""
        (length, breadth, height), volume = self.room.solid.extents, self.room.capacity
        fullness = volume / (length * breadth * height)
        return volume * breadth * self.density * k_factor(breadth / height, heels) * math.sqrt(fullness)


def has_k_factor(loading: Loading) -> bool:
    """Whether that formula corrects its curve."""
    notional = (each for each in loading.moments if isinstance(each, NotionalMoment))
    return any(isinstance(effect.formula, KFactorMoment) for each in notional for effect in each.effects)


def _choices(
    carried: Mapping[Room, Tank], rooms: Sequence[Room], rules: FreeSurfaceRules
) -> list[list[tuple[Tank, ...]]]:
    """For each liquid that is taken as slack, the groups of tanks of which the worst is so taken."""

    def tanks_of(contents: str, density: float | None = None) -> list[Tank]:
        empty = (Tank(room, 0.0, density or room.density or SEA_WATER) for room in rooms if room.contents == contents)
        its = (carried.get(tank.room, tank) for tank in empty)
        return [tank for tank in its if not _is_small(_at_its_worst(tank, rules).effect, rules)]

    choices = []
    for contents in CONSUMABLES if rules.worst_consumables else ():
        if densest := max((tank.density for tank in carried.values() if tank.room.contents == contents), default=0):
            choices.append(consumable_groups(tanks_of(contents, densest)))
    if rules.slack_ballast and (ballast := tanks_of("ballast")):
        choices.append([tuple(ballast)])
    return [groups for groups in choices if groups]


def _weight(tank: Tank, inertia: float, remark: str) -> Weight:
    room, volume, density = tank
    fill = volume / room.capacity
    return Weight(room.name, volume * density, _centre(room, volume), density * inertia, volume, fill, density, remark)


def _centre(room: Room, volume: float) -> Point:
    return room.holding(volume).centre if volume else room.solid.centre


def _slack(tank: Tank, rules: FreeSurfaceRules) -> Slack:
    return Slack(_at_its_worst(tank, rules).effect, _as_loaded(tank, rules).effect)


def _as_loaded(tank: Tank, rules: FreeSurfaceRules) -> _Surface:
    room, volume, density = tank
    none, nominally_full = Effect(room, density), NOMINALLY_FULL * room.capacity
    if not volume:
        return _Surface(none)
    if _is_full(tank):
        if not is_cargo_tank(room):
            return _Surface(none, remark=tr("full, B 3.1.2"))
        inertia = room.holding(nominally_full, heel=_CARGO_HEEL).inertia
        volumes = (nominally_full, *[volume] * (nominally_full < volume < room.capacity))
        effect = Effect(room, density, _formula(tank, inertia, rules.method), volumes)
        surface = _Surface(effect, inertia, CARGO_AT_98)
    elif rules.method == "shift":
        surface = _Surface(Effect(room, density, volumes=(volume,)), room.holding(volume).inertia)
    elif rules.method == "actual":
        inertia = room.holding(volume).inertia
        surface = _Surface(Effect(room, density, _formula(tank, inertia, rules.method)), inertia)
    else:
        surface = _at_its_worst(tank, rules)._replace(remark="")
    return _Surface(none, remark=tr("small tank, B 3.1.12")) if _is_small(surface.effect, rules) else surface


def _at_its_worst(tank: Tank, rules: FreeSurfaceRules) -> _Surface:
    """B 3.1.3.2: the most that any filling gives. A formula may fall short of the real shift, which then counts."""
    room, volume, density = tank
    is_slack = 0 < volume < NOMINALLY_FULL * room.capacity
    inertia = room.greatest_inertia
    volumes = (volume,) * (is_slack and rules.method in ("maximum", "k_factor"))
    effect = Effect(room, density, _formula(tank, inertia, rules.method), volumes, rules.method != "actual")
    remark = tr("slack ballast, MARPOL I/27") if room.contents == "ballast" else tr("worst consumable, B 3.1.4")
    return _Surface(effect, inertia, remark)


def _formula(tank: Tank, inertia: float, method: Method) -> Lever | None:
    if method == "k_factor":
        return KFactorMoment(tank.room, tank.density)
    return None if method == "shift" else InertiaMoment(tank.density * inertia, tank.room)


def _is_full(tank: Tank) -> bool:
    return tank.volume >= NOMINALLY_FULL * tank.room.capacity * (1 - 1e-9)


def _is_small(effect: Effect, rules: FreeSurfaceRules) -> bool:
    """B 3.1.12, on the moment at 30° by the method in use."""
    if rules.least_displacement is None:
        return False
    moment = effect.moments()[np.abs(HEELS) == _SMALL_TANK_HEEL].max()
    return bool(moment < _SMALL_TANK_LEVER * rules.least_displacement)


@lru_cache(maxsize=1024)  # Every condition asks of the same pairs.
def _are_abreast(one: Room, other: Room) -> bool:
    """On opposite sides of the centreline, and side by side over half the length of the shorter."""
    if one.solid.centre[1] * other.solid.centre[1] >= 0:
        return False
    (low, high), (other_low, other_high) = one.solid.bounds, other.solid.bounds
    common = np.minimum(high, other_high) - np.maximum(low, other_low)
    shorter = min(one.solid.extents[0], other.solid.extents[0])
    is_wing = [abs(room.solid.centre[1]) > room.solid.extents[1] / 10 for room in (one, other)]
    return bool(all(is_wing) and common[0] > shorter / 2 and common[2] > 0)
