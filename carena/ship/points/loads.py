"""The factors and densities of a ship's loads, held against the Code and against what is likely."""

import math
from collections.abc import Iterator

from carena.ship.conditions import Condition
from carena.ship.schema.ship import ShipFile
from criteria.loading import allowances
from criteria.loading.free_surface import hidden_moment, is_cargo_tank
from criteria.loading.timber import LEAST_STOW_DENSITY
from criteria.open_points import INTACT, LOADED, OpenPoint
from hullgeom.messages import sentences, tr
from hullgeom.plane import Plane
from hydro.hulls.decks import exposed_decks
from hydro.vessels.vessel import Vessel

_DENSEST_SEA = 1.045  # t/m³
_DENSITIES = {  # t/m³, with room for heated oil and for brine.
    "ballast": (0.98, 1.3),
    "fresh_water": (0.95, 1.03),
    "fuel": (0.4, 1.05),
    "diesel": (0.78, 0.95),
    "lube_oil": (0.8, 1.0),
}
_NOTABLE_GM = 0.01  # Metres.
_MOST_STRUCTURE = 0.1
_LEAST_PIPE_SPACE = 0.3  # Of the block. Even solid bars leave a fifth.
_LEAST_ICED_DECK = 0.5  # Of what is seen from above.
_LEAST_GRAIN_MOMENT = 0.9  # Of the computed one: a booklet's tables are for the same shift.


def ship_factor_points(file: ShipFile, vessel: Vessel, conditions: list[Condition]) -> Iterator[OpenPoint]:
    """Those that serve every condition."""
    for room in vessel.rooms.values():
        if (share := room.structure) > _MOST_STRUCTURE:
            words = tr('Structure takes {:.0f} % of "{}". It is a share, such as 0.02.', 100 * share, room.name)
            yield OpenPoint("unlikely_factor", words, bears_on=LOADED)
        if room.density and (doubt := density_doubt(room.name, room.contents, room.density)):
            yield OpenPoint("unlikely_density", doubt, bears_on=LOADED)
    least, lightest = file.free_surface.least_displacement, min((one.mass for one in conditions), default=None)
    if file.free_surface.exempt_small_tanks and least and lightest and least > 1.01 * lightest:
        words = tr("The least_displacement is {:g} t, but a condition weighs {:.1f} t. Correct it.", least, lightest)
        yield OpenPoint("unlikely_factor", words, bears_on=LOADED)
    if file.icing.decks and not any(one.section.icing for one in conditions):
        words = tr("No condition has icing, so [icing] is not used. Give a condition icing = true, or leave it out.")
        yield OpenPoint("unused_key", words, bears_on=INTACT)


def condition_factor_points(file: ShipFile, vessel: Vessel | None, condition: Condition) -> Iterator[OpenPoint]:
    """Those of one condition."""
    for id_, words in _of_condition(file, vessel, condition):
        yield OpenPoint(id_, words, condition=condition.section.name, bears_on=LOADED)


def _of_condition(file: ShipFile, vessel: Vessel | None, condition: Condition) -> Iterator[tuple[str, str]]:
    section = condition.section
    if section.density > _DENSEST_SEA:
        yield "unlikely_density", tr("The water is given {:g} t/m³, and the sea is 1.025. Correct it.", section.density)
    others = vessel.rooms.values() if vessel and file.free_surface.worst_consumables else ()
    for tank in condition.tanks:
        room, volume, density = tank
        if density != room.density and (doubt := density_doubt(room.name, room.contents, density)):
            yield "unlikely_density", doubt
        is_unknown = volume and not (room.contents or is_cargo_tank(room))
        if is_unknown and hidden_moment(tank, condition.tanks, others) > _NOTABLE_GM * condition.mass:
            words = tr(
                'The free surface in "{}" is greater if it holds a consumable or cargo (B 3.1.2, 3.1.4).', room.name
            )
            yield "no_contents", sentences(words, tr("Give the room its contents."))
    if section.icing and vessel:
        yield from (("icing_too_light", words) for words in _icing(file, vessel, float(section.icing)))
    yield from (("unlikely_factor", words) for words in _deck_cargo(condition))
    yield from (("grain_moment_disagrees", words) for words in _grain(file, condition))


def density_doubt(
    room: str, contents: str | None, density: float, otherwise: tuple[float, float] = (0.0, math.inf)
) -> str | None:
    """What is odd in the density of a liquid, if anything. One of no known kind has the bounds `otherwise`."""
    least, most = _DENSITIES.get(contents or "", otherwise)
    if least <= density <= most:
        return None
    words = tr('The liquid in "{}" is given {:g} t/m³, where {:g} to {:g} is likely.', room, density, least, most)
    return sentences(words, tr("Correct it."))


def _icing(file: ShipFile, vessel: Vessel, factor: float) -> Iterator[str]:
    if factor < allowances.LEAST_ICING:
        yield tr("The icing factor is {:g}, and B 6.3.2.6 allows no less than 0.5. Raise it.", factor)
    if decks := file.icing.decks:
        bottom = float(vessel.bare_hull.bounds[0, 2])
        area, seen = sum(deck.area for deck in decks), exposed_decks(vessel.bodies, Plane((0, 0, 1), bottom))[0]
        if area < _LEAST_ICED_DECK * seen:
            yield tr("The [icing] decks have {:.1f} m², but {:.1f} m² is open to the sky. List them all.", area, seen)
        if min(deck.at[2] for deck in decks) < (bottom + vessel.measured.deck) / 2:
            yield tr("One of the [icing] decks is far below the ship's deck. Correct its place.")


def _deck_cargo(condition: Condition) -> Iterator[str]:
    for entry, load in zip(condition.section.deck_cargo, condition.deck_loads, strict=True):
        name, volume, mass = entry.name, load.solid.volume, entry.mass
        absorbed, net = entry.absorption, entry.net_volume
        if condition.section.arrival and absorbed is not None and absorbed < allowances.TIMBER_ABSORPTION:
            yield tr('"{}" absorbs {:g} % on arrival, where B 3.4.2.6 takes 10 %. Raise it.', name, 100 * absorbed)
        if entry.buoyant and entry.permeability is not None and entry.permeability < allowances.TIMBER_PERMEABILITY:
            yield tr('"{}" has a permeability of {:g}, where B 3.5.3 takes 0.25. Raise it.', name, entry.permeability)
        if entry.buoyant and mass < LEAST_STOW_DENSITY * volume:
            yield tr('"{}" floats as {:.0f} m³ of timber, but weighs {:g} t. Correct one of them.', name, volume, mass)
        if net and not _LEAST_PIPE_SPACE * volume <= net <= 1.01 * volume:
            yield tr('"{}" has a net_volume of {:g} m³ in a block of {:.0f} m³. Correct it.', name, net, volume)


def _grain(file: ShipFile, condition: Condition) -> Iterator[str]:
    holds = 0.0
    for hold, computed in zip(condition.grain, condition.computed_grain_moments, strict=True):
        holds += max(hold.volumetric_moment, computed) / hold.stowage_factor
        if hold.volumetric_moment < _LEAST_GRAIN_MOMENT * computed:
            its = hold.name, hold.volumetric_moment, computed
            words = tr('"{}" is given a volumetric_moment of {:g} m⁴, but its shift makes at least {:.0f} m⁴.', *its)
            yield sentences(words, tr("Correct it, or leave it out."))
    given = condition.section.rules.over(file.rules).grain_moment
    if given is not None and given < _LEAST_GRAIN_MOMENT * holds:
        words = tr("The grain_moment is given as {:g} t·m, but the holds make {:.0f} t·m.", given, holds)
        yield sentences(words, tr("Correct it, or leave it out."))
