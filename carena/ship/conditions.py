"""From a condition in the ship file to a loading, with the allowances that it asks for."""

from dataclasses import replace
from functools import cached_property

from carena.ship.building import check_near
from carena.ship.dimensions import dimensions_of
from carena.ship.errors import Errors
from carena.ship.schema.loading import ConditionSection, DeckCargoSection, TankSection, WeightSection, with_base
from carena.ship.schema.rules import GrainSection
from carena.ship.schema.ship import ShipFile
from carena.ship.schema.values import nearest
from criteria.intact import cargoes
from criteria.intact.particulars import GrainHold
from criteria.loading import allowances, timber
from criteria.loading.free_surface import FreeSurfaceRules, Method, Tank, liquids_of
from hullgeom.arrays import Point, as_point
from hullgeom.booleans import difference
from hullgeom.errors import InputError, naming
from hullgeom.messages import english, tr
from hullgeom.prisms import block
from hydro.compartments.room import Room
from hydro.hulls.decks import exposed_decks
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import DeckLoad, InertiaMoment, Loading, Weight
from hydro.vessels.vessel import Vessel

_OVERFULL = 1 + 1e-6  # A capacity copied from a table, to six figures, is not overfilling.


class Condition:
    """A condition's entries, checked against the vessel if there is one. `loading` applies the rules to them."""

    def __init__(
        self, section: ConditionSection, file: ShipFile, vessel: Vessel | None, lightship: list[Weight]
    ) -> None:
        self.section, self._file, self._vessel = section, file, vessel
        self.lightship, errors = lightship, Errors()
        with naming(f'conditions "{section.name}"'):
            self.weights = errors.each(lambda entry: _weight(entry, vessel), section.weights)
            self.tanks = errors.each(lambda entry: tank_of(entry, _needed(vessel)), section.tanks)
            grain = errors.each(lambda entry: _grain(entry, vessel, section, file), section.grain)
            self.deck_loads = errors.each(lambda entry: _deck_load(entry, _needed(vessel)), section.deck_cargo)
            filled = [tank.room.name for tank in self.tanks] + [entry.room for entry in section.grain if entry.room]
            errors.each(lambda name: _check_filled_once(name, filled, section), dict.fromkeys(filled))
            errors.raise_any()
            self.weights += [weight for weight, _, _ in grain]
            self.grain = [hold for _, hold, _ in grain]
            self.computed_grain_moments = [moment for _, _, moment in grain]
            for entry, load in zip(section.deck_cargo, self.deck_loads, strict=True):
                self.weights += _deck_weights(entry, load, section.arrival)
            liquids = sum(tank.volume * tank.density for tank in self.tanks)
            self.mass = sum(weight.mass for weight in (*lightship, *self.weights)) + liquids  # Without allowances.
            if self.mass <= 0:
                raise InputError(tr("it weighs nothing; give it weights, or the ship a [lightship]"))

    @cached_property
    def timber_stow(self) -> float | None:
        """The share of the well that timber fills from side to side; None with no timber on deck."""
        cargo = zip(self.section.deck_cargo, self.deck_loads, strict=True)
        stacks = [(load.solid, entry.mass) for entry, load in cargo if entry.kind == "timber"]
        return timber.stowed_share(_needed(self._vessel), stacks) if stacks else None

    @property
    def has_timber_stow(self) -> bool:
        """Enough of it on deck for the timber criteria and load line."""
        return (self.timber_stow or 0.0) >= timber.LEAST_STOW

    def loading(self, method: Method, *, slack_ballast: bool = False) -> Loading:
        """With free surfaces by `method`."""
        rules = replace(self._rules(method), slack_ballast=slack_ballast)
        liquids = liquids_of(self.tanks, self._vessel.rooms.values() if self._vessel else (), rules)
        fixed = [*self.lightship, *self.weights]
        stated = [InertiaMoment(weight.free_surface_moment) for weight in fixed if weight.free_surface_moment]
        dry = Loading(
            weights=(*fixed, *liquids.weights),
            shifts=tuple(liquids.shifts),
            moments=(*stated, *liquids.moments),
            deck_loads=tuple(self.deck_loads),
            density=self.section.density,
        )
        has_allowances = self.section.icing or any(cargo.kind == "pipes" for cargo in self.section.deck_cargo)
        return allowances.settled(dry, self._allowances) if has_allowances else dry

    def _rules(self, method: Method) -> FreeSurfaceRules:
        section, least = self._file.free_surface, None
        if section.exempt_small_tanks:
            least = section.least_displacement or sum(weight.mass for weight in self.lightship)
            if least <= 0:
                raise InputError(tr("free_surface: exempt_small_tanks needs least_displacement, or a [lightship]"))
        return FreeSurfaceRules(method=method, worst_consumables=section.worst_consumables, least_displacement=least)

    def _allowances(self, loading: Loading) -> list[Weight] | None:
        """None if the ship does not float."""
        vessel = _needed(self._vessel)
        afloat = Afloat(vessel, loading)
        plane, weights = afloat.curve.upright.waterplane, []
        if plane is None or afloat.windage is None:
            return None
        if self.section.icing:
            bodies = [*vessel.bodies, *(load.solid for load in self.deck_loads)]
            area, centre = self._given_decks() or exposed_decks(bodies, plane)
            weights += allowances.icing(area, centre, afloat.windage, float(self.section.icing))
        for entry, load in zip(self.section.deck_cargo, self.deck_loads, strict=True):
            if entry.kind == "pipes":
                space = entry.net_volume or allowances.net_volume(load, entry.mass)
                weights.append(allowances.trapped_water(load, space, afloat, dimensions_of(self._file, vessel).length))
        return weights

    def _given_decks(self) -> tuple[float, Point] | None:
        decks = self._file.icing.decks
        area = sum(deck.area for deck in decks)
        return (
            (area, as_point(sum(deck.area * deck.at[k] for deck in decks) / area for k in range(3))) if decks else None
        )


def conditions_of(file: ShipFile, vessel: Vessel | None) -> dict[str, Condition]:
    """By name. A tank entry that names a mirrored pair stands for each of the two."""
    sections: dict[str, ConditionSection] = {}
    conditions: dict[str, Condition] = {}
    errors = Errors()
    lightship = [Weight(tr("Lightship"), 1.0, (0.0, 0.0, 0.0))]  # If it is wrong, no more errors follow.
    with errors.kept():
        lightship = lightship_of(file, vessel)
    for section in file.conditions:
        if section.tanks and vessel:
            tanks = [
                tank.model_copy(update={"room": room}) for tank in section.tanks for room in _each(tank.room, vessel)
            ]
            section = section.model_copy(update={"tanks": tanks})
        with errors.kept():
            base = section.based_on
            if base is not None and base not in sections:
                hint = nearest(base, sections)
                sections[section.name] = section
                raise InputError(tr('conditions "{}", based_on: no earlier one is named so; {}', section.name, hint))
            sections[section.name] = section if base is None else with_base(section, sections[base])
            if base is None or base in conditions:  # Else it would repeat the errors of its base.
                conditions[section.name] = Condition(sections[section.name], file, vessel, lightship)
    errors.raise_any()
    return conditions


def _check_filled_once(room: str, filled: list[str], section: ConditionSection) -> None:
    if filled.count(room) > 1 or room in (entry.room for entry in section.weights):
        raise InputError(tr('room "{}" is filled twice', room))


def _needed(vessel: Vessel | None) -> Vessel:
    if vessel is None:
        raise InputError(tr("this needs [hull] and its rooms, and the ship has only [booklet]"))
    return vessel


def _each(name: str, vessel: Vessel) -> list[str]:
    pair = [f"{name} P", f"{name} S"]
    return pair if name not in vessel.rooms and all(room in vessel.rooms for room in pair) else [name]


def lightship_of(file: ShipFile, vessel: Vessel | None) -> list[Weight]:
    """Its items; none if the file has no lightship."""
    if file.lightship is None:
        return []
    mass, at, items = file.lightship.mass, file.lightship.at, file.lightship.weights
    whole = [WeightSection.model_construct(name=tr("Lightship"), mass=mass, at=at)] if mass else []  # Keeps the mark.
    errors = Errors()
    with naming("lightship"):
        weights = errors.each(lambda entry: _weight(entry, vessel), (*whole, *items))
        errors.raise_any()
    return weights


def room_named(name: str, vessel: Vessel) -> Room:
    """Or an error that suggests the nearest name."""
    if name not in vessel.rooms:
        raise InputError(tr("there is no room {!r}; {}", name, nearest(name, vessel.rooms)))
    return vessel.rooms[name]


def _weight(entry: WeightSection, vessel: Vessel | None) -> Weight:
    with naming(f'weights "{english(entry.name)}"'):
        centre, remark = entry.suspended_from or entry.at, tr("suspended") if entry.suspended_from else ""
        if centre is None:
            room = room_named(entry.room or "", _needed(vessel))
            centre, remark = room.holding((entry.fill or 1.0) * room.capacity).centre, tr("in {}", room.name)
        if vessel:
            check_near(centre, vessel.hull)
    return Weight(entry.name, entry.mass, centre, entry.free_surface_moment, remark=remark)


def tank_of(entry: TankSection, vessel: Vessel) -> Tank:
    """The liquid that an entry puts in its room."""
    with naming(f'tanks "{entry.room}"'):
        room = room_named(entry.room, vessel)
        density = entry.density or room.density
        if density is None:
            raise InputError(tr("no density is given, here or as the room's density or contents"))
        if entry.fill is not None:
            volume = entry.fill * room.capacity
        elif entry.mass is not None:
            volume = entry.mass / density
        else:
            volume = _sounded(entry, room, vessel) if entry.volume is None else entry.volume
        _check_holds(room, volume, tr("fill is a share, from 0 to 1") if entry.fill else "")
    return Tank(room, min(volume, room.capacity), density)


def _check_holds(room: Room, volume: float, hint: str = "") -> None:
    if volume > _OVERFULL * room.capacity:
        words = tr("it is overfilled: {:.6g} m³ is asked for, and it holds {:.6g} m³", volume, room.capacity)
        raise InputError(tr("{}; {}", words, hint) if hint else words)


def _sounded(entry: TankSection, room: Room, vessel: Vessel) -> float:
    reading = entry.sounding if entry.sounding is not None else entry.ullage or 0.0
    if reading > _OVERFULL * (pipe := room.pipe_length):
        if entry.ullage is not None:
            raise InputError(tr("the ullage is {:g} m, and the pipe is {:.3f} m long", reading, pipe))
        raise InputError(tr("it is overfilled: the sounding is {:g} m, and the pipe is {:.3f} m long", reading, pipe))
    sounding = reading if entry.ullage is None else pipe - reading
    return room.at_sounding(sounding, vessel.hull.waterplane(0.0, trim=entry.trim, heel=entry.heel).normal).volume


def _grain(
    entry: GrainSection, vessel: Vessel | None, condition: ConditionSection, file: ShipFile
) -> tuple[Weight, GrainHold, float]:
    """With the least volumetric moment that its shift makes; zero if it has no room."""
    name = entry.name or tr("Grain in {}", entry.room)
    mass, centre, moment, computed = entry.mass or 0.0, entry.at, entry.volumetric_moment, 0.0
    with naming(f'grain "{entry.room or name}"'):
        if entry.room:
            room = room_named(entry.room, _needed(vessel))
            volume = entry.fill * room.capacity if entry.fill else mass * entry.stowage_factor
            _check_holds(room, volume)
            mass, centre = volume / entry.stowage_factor, centre or room.holding(volume).centre
            computed = cargoes.least_moment(room, volume)
            if moment is None and not cargoes.is_filled(room, volume):
                moment = computed
        if moment is None and condition.rules.grain_moment is None and file.rules.grain_moment is None:
            raise InputError(
                tr("a filled hold's heeling moment comes from voids that are not modelled; give volumetric_moment")
            )
    assert centre is not None
    weight = Weight(name, mass, centre, remark=tr("grain"))
    return weight, GrainHold(name, moment or 0.0, entry.stowage_factor), computed


def _deck_load(entry: DeckCargoSection, vessel: Vessel) -> DeckLoad:
    with naming(f'deck_cargo "{entry.name}"'):
        corners = check_near(list(zip(entry.x, entry.y, entry.z, strict=True)), vessel.hull)
        solid = difference(block(*corners), [vessel.hull.solid, *(part.solid for part in vessel.superstructures)])
        if solid.volume <= entry.mass / 20:
            raise InputError(
                tr("only {:.4g} m³ of its block is outside the hull, too little for {:g} t", solid.volume, entry.mass)
            )
        permeability = allowances.TIMBER_PERMEABILITY if entry.permeability is None else entry.permeability
        load = DeckLoad(entry.name, solid, 1 - permeability if entry.buoyant else 0.0)
        if entry.kind == "pipes" and entry.net_volume is None and allowances.net_volume(load, entry.mass) <= 0:
            words = tr("its block of {:.4g} m³ is smaller than {:g} t of solid steel", solid.volume, entry.mass)
            raise InputError(words)
    return load


def _deck_weights(entry: DeckCargoSection, load: DeckLoad, arrival: bool) -> list[Weight]:
    remark = tr("on deck, buoyant, B 3.5.3") if entry.buoyant else tr("on deck")
    cargo = Weight(entry.name, entry.mass, entry.at or load.solid.centre, remark=remark)
    water = allowances.absorbed_water(cargo, entry.absorption, arrival=arrival) if entry.kind == "timber" else []
    return [cargo, *water]
