"""Which criteria apply, what they need to know, and a user's own."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from carena.ship.schema.values import (
    Count,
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
from criteria.intact.drilling_unit import Wind
from criteria.intact.own import Landmark, Quantity
from hullgeom.messages import tr

Heel = Annotated[Number, Field(ge=-90, le=180)]


class CrowdDeckSection(Section):
    """A rectangle of deck, at height `z`, that passengers can stand on."""

    x: XRange
    y: Range
    z: Number

    @model_validator(mode="after")
    def _check(self) -> Self:
        if max(map(abs, (*self.x, *self.y))) == float("inf"):
            raise ValueError(tr("a deck's ranges must be finite"))
        return self


class GearSection(Section):
    """The pull of fishing gear, abeam. It is tried on both sides."""

    pull: Positive
    """In tonnes."""
    at: Position
    angle: Annotated[Number, Field(ge=0, le=90)] = 0.0
    """Below the horizontal."""


class CoamingsSection(Section):
    """Hatch coamings within a quarter of the length of midships: IS Code B 2.3.2.6."""

    length: Positive
    """Summed."""
    breadth: Positive
    height: Positive


class RulesSection(Section):
    """The rule sets and their inputs. A condition's own `rules` overrule the ship's, key by key."""

    sets: Annotated[list[Name], Field(min_length=1)] | None = None
    """By default, those of the ship's type."""
    in_port: Flag | None = None
    wind_pressure: Annotated[Number, Field(ge=50, le=5000)] | None = None
    """In Pa, where the Administration has approved one other than the Code's."""
    wind_speed: Positive | None = None
    """In m/s: a high-speed craft's worst intended wind, or a drilling unit's if it is more than the Code's."""
    wind: Wind | None = None
    """The wind that a drilling unit is to stand: IS Code B 2.6.2.4."""
    roll_period: Positive | None = None
    """As measured, in seconds."""
    roll_angle: Annotated[Positive, Field(le=90)] | None = None
    """From model tests."""
    speed_knots: Positive | None = None
    turn_radius: Positive | None = None
    lightest_draft: Positive | None = None
    passengers: Count | None = None
    passenger_mass: Annotated[Number, Field(ge=0.075, le=0.5)] | None = None
    """In tonnes; 0.075 by default."""
    passenger_vcg: Number | None = None
    """The height that the condition's weights give the passengers."""
    crowding_decks: Annotated[list[CrowdDeckSection], Field(min_length=1)] | None = None
    crowding_moment: NotNegative | None = None
    """In t·m, in place of `crowding_decks`."""
    grain_moment: NotNegative | None = None
    """In t·m, for the whole ship, in place of the holds' own."""
    approved_gm: Annotated[Number, Field(ge=0.15)] | None = None
    """A fishing vessel's least GM, where the Administration has lowered it."""
    complete_superstructure: Flag | None = None
    superstructure_length: NotNegative | None = None
    gear: GearSection | None = None
    gear_heel_limit: Positive | None = None
    coamings: CoamingsSection | None = None


class GrainSection(Section):
    """Grain in bulk. It is a weight of the condition as well."""

    room: Name | None = None
    name: Name | None = None
    stowage_factor: Annotated[Number, Field(ge=0.5, le=5)]
    """In m³/t."""
    mass: Positive | None = None
    fill: Annotated[Share, Field(gt=0)] | None = None
    at: Position | None = None
    """By default, the centre of the volume that it takes up in the room."""
    volumetric_moment: NotNegative | None = None
    """In m⁴, with any factor included. By default it is computed, for a partly filled hold."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("mass", "fill")
        if self.room is None and None in (self.name, self.mass, self.at, self.volumetric_moment):
            raise ValueError(tr("without a room, grain needs name, mass, at and volumetric_moment"))
        return self


class LeverSection(Section):
    """A heeling lever, by one of lever, moment, wind_pressure and points."""

    name: Name
    lever: NotNegative | None = None
    moment: NotNegative | None = None
    """In t·m."""
    wind_pressure: NotNegative | None = None
    """In Pa, on the windage."""
    points: Annotated[list[tuple[Heel, Number]], Field(min_length=2)] | None = None
    """[heel, lever], by rising heel."""
    cosine_power: Annotated[Number, Field(ge=0, le=4)] = 0.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("lever", "moment", "wind_pressure", "points")
        if self.points and (self.cosine_power or any(b[0] <= a[0] for a, b in pairwise(self.points))):
            raise ValueError(tr("points must be by rising heel, and take no cosine_power"))
        return self


class CriterionSection(Section):
    """A criterion of the user's own."""

    id: Name
    clause: Name = "own"
    description: Name | None = None
    quantity: Quantity
    at_least: Number | None = None
    at_most: Number | None = None
    levers: list[Name] = Field(default_factory=list)
    """Heeling levers, which are added together and taken from GZ."""
    start: Heel | Landmark | None = None
    stop: list[Heel | Landmark] = Field(default_factory=list)
    """The least of these ends it. Downflooding and the vanishing angle always do."""
    conditions: Annotated[list[Name], Field(min_length=1)] | None = None
    """By default, all."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("at_least", "at_most")
        of_the_curve = self.model_fields_set & {"levers", "start", "stop"}
        if of_the_curve and self.quantity in ("gm", "freeboard", "downflooding_angle"):
            raise ValueError(tr("{} takes no levers, start or stop", self.quantity))
        if self.quantity == "gz" and self.start is None:
            raise ValueError(tr("gz needs the heel, as start"))
        if self.quantity == "area_ratio" and not self.levers:
            raise ValueError(tr("area_ratio needs levers"))
        return self
