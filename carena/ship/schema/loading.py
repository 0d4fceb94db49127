"""Weights and loading conditions."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.rules import GrainSection, RulesSection
from carena.ship.schema.values import (
    Density,
    Flag,
    Name,
    NotNegative,
    Number,
    Position,
    Positive,
    Range,
    Section,
    Share,
    XRange,
)
from criteria.loading.free_surface import Method
from hullgeom.messages import tr


class WeightSection(Section):
    """A weight that does not move. A negative mass takes one off."""

    name: Name
    mass: Number
    at: Position | None = None
    suspended_from: Position | None = None
    """A hanging load acts at the point that it hangs from."""
    room: Name | None = None
    """A cargo spread evenly through a room."""
    fill: Annotated[Share, Field(gt=0)] | None = None
    """The share of that room that it takes up, from the bottom."""
    free_surface_moment: NotNegative = 0.0
    """In t·m, for a liquid whose tank is not modelled."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.suspended_from is None:
            self.require_one("at", "room")
        if self.fill is not None and self.room is None:
            raise ValueError(tr("fill needs a room"))
        return self


class Lightship(Section):
    """The empty ship, which every condition includes."""

    mass: Positive | None = None
    at: Position | None = None
    weights: list[WeightSection] = Field(default_factory=list)
    """Items, in place of `mass` and `at` or as well."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.mass is None) != (self.at is None) or (self.mass is None and not self.weights):
            raise ValueError(tr("give mass and at, or weights"))
        return self


class TankSection(Section):
    """A liquid in a room, by one of fill, volume, mass, sounding and ullage."""

    room: Name
    fill: NotNegative | None = None
    """A share of the net volume, from 0 to 1."""
    volume: NotNegative | None = None
    mass: NotNegative | None = None
    sounding: NotNegative | None = None
    ullage: NotNegative | None = None
    trim: Number = 0.0
    """The ship's trim when the sounding or ullage was taken."""
    heel: Annotated[Number, Field(ge=-45, le=45)] = 0.0
    density: Density | None = None
    """By default, the room's."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("fill", "volume", "mass", "sounding", "ullage")
        if (self.trim or self.heel) and self.sounding is None and self.ullage is None:
            raise ValueError(tr("trim and heel belong with a sounding or an ullage"))
        return self


class DeckCargoSection(Section):
    """A block of cargo on deck, which adds to the windage."""

    name: Name
    mass: Positive
    x: XRange
    y: Range
    z: Range
    at: Position | None = None
    """By default, the block's centre."""
    kind: Literal["general", "timber", "pipes"] = "general"
    absorption: Share | None = None
    """Timber: water absorbed, as a share of its mass. By default 0.10 on arrival, and else none."""
    buoyant: Flag = False
    """Timber: count its buoyancy, as IS Code B 3.5.3 lets the Administration allow."""
    permeability: Share | None = None
    """Of buoyant timber; 0.25 by default."""
    net_volume: Positive | None = None
    """Pipes: the space in and between them. By default, the block less their steel."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        kinds = {"absorption": "timber", "buoyant": "timber", "permeability": "timber", "net_volume": "pipes"}
        for key, kind in kinds.items():
            if key in self.model_fields_set and self.kind != kind:
                raise ValueError(tr('{} needs kind = "{}"', key, kind))
        if max(map(abs, (*self.x, *self.y, *self.z))) == float("inf"):
            raise ValueError(tr("a deck cargo's ranges must be finite"))
        return self


class ConditionSection(Section):
    """A loading condition: the lightship, if there is one, and all that is listed here."""

    name: Name
    based_on: Name | None = None
    """An earlier condition to start from. An entry here replaces one there of the same name or room."""
    weights: list[WeightSection] = Field(default_factory=list)
    tanks: list[TankSection] = Field(default_factory=list)
    deck_cargo: list[DeckCargoSection] = Field(default_factory=list)
    grain: list[GrainSection] = Field(default_factory=list)
    rules: RulesSection = RulesSection()
    density: Annotated[Number, Field(ge=0.9, le=1.3)] = 1.025
    """Of the water that the ship floats in."""
    arrival: Flag = False
    icing: Flag | Positive = False
    """Add the ice of IS Code B 6.3.1; a number scales it."""


def with_base(section: ConditionSection, base: ConditionSection) -> ConditionSection:
    """A condition together with what it takes from the one that it is based on."""
    merged = {key: getattr(section, key) for key in section.model_fields_set}
    for key in merged.keys() & {"weights", "tanks", "deck_cargo", "grain"}:
        own = {getattr(entry, "name", None) or entry.room for entry in merged[key]}
        merged[key] = [e for e in getattr(base, key) if (getattr(e, "name", None) or e.room) not in own] + merged[key]
    merged["rules"] = section.rules.over(base.rules)
    return base.model_copy(update=merged)


class FreeSurfaceSection(Section):
    """How free surfaces are allowed for: IS Code B 3.1."""

    method: Method = "shift"
    worst_consumables: Flag = True
    """For each consumable on board, take the worst pair or single tank as slack."""
    exempt_small_tanks: Flag = False
    least_displacement: Positive | None = None
    """For that exemption. By default the lightship's, which exempts fewer."""


class ExposedDeck(Section):
    """A deck or gangway that ice can form on."""

    area: Positive
    at: Position


class IcingSection(Section):
    """Where ice forms."""

    decks: list[ExposedDeck] = Field(default_factory=list)
    """By default, all of the hull, superstructures and deck cargo that is seen from above."""
