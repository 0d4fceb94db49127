"""The limit of a standard whose damages are generated, at any waterline."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

from carena.jobs.damage.cargo_points import cargo_points, weight_points
from carena.jobs.damage.generated import GeneratedSet
from carena.jobs.damage.generating import filed_standards
from carena.jobs.damage.judge import Judge
from carena.jobs.flooding.assessing import floodable_of
from carena.jobs.flooding.points import arrangement
from carena.jobs.limits.search import LimitSearch
from carena.ship.conditions import lightship_of
from carena.ship.model import Ship
from carena.ship.points.accepting import reason_for
from criteria.damage.gm_limit import LeastGm
from criteria.damage.standard_limit import StandardLimit, fillings_of
from criteria.damage.survival import assumptions
from criteria.loading.free_surface import is_cargo_tank
from hullgeom.messages import tr
from hydro.floating.body import SEA_WATER
from hydro.flooding.draining import as_intact
from hydro.flooding.floodings import Intact
from hydro.flooding.piping import behind_pipes
from hydro.flooding.spaces import Floodable, spread

_LIGHTSHIP_SHARE = 0.25  # Of the displacement, for a ship whose file has no lightship.


def standard_limits(search: LimitSearch, executor: Executor | None) -> list["GeneratedLimit"]:
    """Of the ship file's standards. ICLL's has one condition of its own, and so no limit. Errors name no file."""
    ship = search.ship
    if not (names := [name for name in filed_standards(ship) if name != "icll"]) or not ship.file.hull:
        return []
    judge = Judge(ship, floodable_of(ship, with_voids=True), None, None)
    return [GeneratedLimit(search, judge, name, executor) for name in names]


class GeneratedLimit:
    """It allows for the list and the liquids that `search` does."""

    def __init__(self, search: LimitSearch, judge: Judge, rules: str, executor: Executor | None) -> None:
        ship, floodable, found = search.ship, judge.floodable, GeneratedSet(judge, rules)
        self._search, self._floodable = search, floodable
        self._lightship = sum(weight.mass for weight in lightship_of(ship.file, ship.vessel))
        rooms = {name: breach.rooms for name, breach in found.breaches.items() if breach.is_required}
        if not reason_for(ship.file, "room_in_pieces"):  # It then holds for a room in pieces taken either way.
            joined = {name: floodable.joined(its) for name, its in rooms.items()}
            rooms |= {f"{name}+": its for name, its in joined.items() if its != rooms[name]}
        densities = _densities(ship, floodable)
        cargoes = [density for room, density in densities.items() if is_cargo_tank(floodable.rooms[room])]
        self._shares = tuple(
            found.standard.share_of(room, holds_liquid=n in densities) for n, room in enumerate(floodable.wholes)
        )
        pairs = [way.rooms for ways in (floodable.boundaries, judge.devices) for way in ways]
        self._limit = StandardLimit(
            floodable,
            judge.devices,
            found.standard,
            {name: found.opened(its) for name, its in rooms.items()},
            fillings_of(floodable, densities),
            lambda breach: spread(breach | behind_pipes(floodable, breach), pairs),
            executor,
        )
        self.rules, self.provisional = rules, bool(found.generated.provisional or found.standard.provisional)
        self.unmet = rules, found.standard.clause, tr("The damages of {}", rules)
        self.notes = [found.generated.basis, *found.generated.notes, *assumptions(ship.vessel, None)[0]]
        self.notes += [_fillings_note(max(cargoes, default=SEA_WATER)), OUTSIDE_THE_LIMIT]
        raised = [
            *found.generated.open_points,
            *cargo_points(ship, rules, for_limits=True),
            *weight_points(ship, search.served),
            *arrangement.opening_points(floodable),
            *arrangement.connection_points(ship, floodable, judge.devices),
            *arrangement.unnamed_space_points(floodable, floodable.every_room),
        ]
        self.open_points = ship.points_for("damage", raised)

    def at(self, draft: float, trim: float) -> LeastGm | None:
        """None if no GM will do."""
        mass, km, loadings = self._search.loadings_at(draft, trim)
        pitch = self._search.ship.hull.pitch_of(trim)
        shares = self._shares

        def ships(gm: float) -> Sequence[Intact]:
            return [
                replace(as_intact(one, self._floodable, {}, pitch), permeabilities=shares) for one in loadings(km - gm)
            ]

        lightship = self._lightship or _LIGHTSHIP_SHARE * mass
        return self._limit.least(ships, km, max(mass - lightship, 0.0))


OUTSIDE_THE_LIMIT = tr(
    "A condition that is outside the damage limit, but within the intact one, is sound if it passes `carena damage`."
)


def _fillings_note(density: float) -> str:
    return tr(
        "For damage, the cargo tanks are tried empty and at each quarter of their capacity, all alike, with cargo of"
        " {:g} t/m³; and all breached tanks full. Run `carena damage` on a condition with denser cargo, with cargo"
        " tanks that are filled unlike, or with other tanks slack that are not so in the file's conditions.",
        density,
    )


def _densities(ship: Ship, floodable: Floodable) -> dict[int, float]:
    """Of each tank: the greatest that the file has for it; for a cargo tank, for any cargo."""
    given = [(room, room.density) for room in ship.rooms.values() if room.density]
    given += [(tank.room, tank.density) for name in ship.conditions for tank in ship.condition(name).tanks]
    cargo = max((density for room, density in given if is_cargo_tank(room)), default=SEA_WATER)
    own = {room.name: density for room, density in sorted(given, key=lambda pair: pair[1])}
    wholes = enumerate(floodable.wholes)
    return {
        n: cargo if is_cargo_tank(room) else own[room.name]
        for n, room in wholes
        if is_cargo_tank(room) or room.name in own
    }
