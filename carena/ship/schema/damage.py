"""Subdivision and damage."""

from collections.abc import Iterable
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.fittings import AirPipeSection, FittingSection, SurvivalCraftSection
from carena.ship.schema.piping import BottomWellSection
from carena.ship.schema.rules import CrowdDeckSection
from carena.ship.schema.values import (
    Count,
    Flag,
    Name,
    NotNegative,
    Number,
    OneOrMore,
    Position,
    Positive,
    Range,
    Section,
    Share,
    X,
    XRange,
)
from criteria.damage.generated.standards import KEYS_READ, Freeboard, IgcEdition, StandardName
from hullgeom.messages import tr

DamageRules = Literal["solas", "marpol", "icll", "osv", "ibc", "igc"]


class SubdivisionDraft(Section):
    """One of the three initial conditions of SOLAS II-1 regulation 7. KG and GM are corrected for free surfaces."""

    draft: Positive | None = None
    trim: Number = 0.0
    trims: list[Number] = Field(default_factory=list, max_length=20)
    """Further trims, of this draught alone."""
    kg: Number | None = None
    gm: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("kg", "gm")
        return self


class TimberDrafts(Section):
    """The deepest and partial draughts with timber on deck. The light one has none."""

    deepest: SubdivisionDraft
    partial: SubdivisionDraft


class SubdivisionSection(Section):
    """Particulars for the subdivision index."""

    edition: Literal[2009, 2020] = 2020
    terminals: XRange | None = None
    """The ends of the subdivision length. By default, those of the hull."""
    breadth: Positive | None = None
    """By default, the greatest at or below the deepest draught."""
    persons: Count | None = None
    """All on board."""
    passengers: Count | None = None
    persons_in_lifeboats: Count = 0
    """N1, for the R of the 2009 edition and of a special purpose ship."""
    survival_craft_moment: NotNegative | None = None
    """In t·m."""
    survival_craft: Annotated[list[SurvivalCraftSection], Field(min_length=1)] | None = None
    """Those of both sides, in place of their moment."""
    muster_decks: Annotated[list[CrowdDeckSection], Field(min_length=1)] | None = None
    """All that passengers can stand on, on the decks with muster stations. By default they stand at 0.45 B."""
    constructed_before_2024: Flag = False
    deepest: SubdivisionDraft
    partial: SubdivisionDraft
    light: SubdivisionDraft
    timber: TimberDrafts | None = None
    """For a second index, which counts the buoyancy of the conditions' timber deck cargo."""
    trims: list[Number] = Field(default_factory=list)
    """Further trims, at each of which all three draughts are worked out again."""
    zones: list[X] | None = None
    """Their limits. By default, at every transverse bulkhead."""
    bottom_damage: Flag | list[XRange] = False
    """Parts of the length, or true for all, to assess by regulation 9.8 besides those with no double bottom."""
    bottom_wells: list[BottomWellSection] = Field(default_factory=list, max_length=500)
    large_lower_holds: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("survival_craft_moment", "survival_craft", needed=False)
        deepest, light = self.deepest.draft, self.light.draft
        if deepest is None or light is None or light > deepest:
            raise ValueError(tr("deepest and light each need a draft, and light cannot be the greater"))
        if self.timber and (self.timber.deepest.draft or 0.0) < deepest:
            raise ValueError(tr("timber: deepest needs a draft, at least as deep as the ship's own"))
        for drafts in (self, self.timber) if self.timber else (self,):
            partial = light + 0.6 * ((drafts.deepest.draft or 0.0) - light)
            if drafts.partial.draft is not None and abs(drafts.partial.draft - partial) > 0.01:
                raise ValueError(tr("partial: regulation 2 makes its draft {:.3f}; leave it out", partial))
        if self.terminals and max(map(abs, self.terminals)) == float("inf"):
            raise ValueError(tr("terminals must be finite"))
        if self.persons is not None and (self.passengers or 0) > self.persons:
            raise ValueError(tr("persons are all on board, so there cannot be more passengers"))
        return self


class ConnectionSection(Section):
    """A way for floodwater from one room to another: a boundary that is not watertight, or a cross-flooding device."""

    name: Name | None = None
    between: tuple[Name, Name]
    kind: Literal["non_watertight", "cross_flooding"]
    area: Positive | None = None
    """Of the flow, in m²."""
    diameter: Positive | None = None
    length: NotNegative | None = None
    """Of a pipe with a diameter: it adds 0.02 length / diameter to k."""
    k: NotNegative | None = None
    """The sum of the losses that `length`, `fittings` and `air_pipe` do not give, but not the outlet's."""
    fittings: list[FittingSection] = Field(default_factory=list)
    air_pipe: AirPipeSection | None = None
    at: Position | None = None
    """The device's highest point. Without `ends`, it opens into each room at the nearest point to this."""
    ends: tuple[Position, Position] | None = None
    """Where it opens into each room, in the order of `between`."""
    valve: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.between[0] == self.between[1]:
            raise ValueError(tr("it must be between two different rooms"))
        if self.kind == "non_watertight":
            if self.model_fields_set - {"name", "between", "kind"}:
                raise ValueError(tr("a boundary takes only name, between and kind"))
            return self
        self.require_one("area", "diameter")
        self.require_one("area", "length", needed=False)
        kinds = {fitting.kind for fitting in self.fittings}
        if not self.valve and any(kind.endswith("valve") for kind in kinds):
            raise ValueError(tr("it has a valve among its fittings, so give valve = true"))
        if kinds and self.k is None and not kinds & {"inlet", "girder_bay"}:
            raise ValueError(tr("it needs k, or an inlet or a girder_bay among its fittings"))
        if (self.k is None and not kinds) or (self.at is None and self.ends is None):
            raise ValueError(tr("a cross-flooding device needs k and at, or k and ends"))
        return self


class DamageSection(Section):
    """The standards whose damages are generated from the rooms, and what those need to know."""

    generate: OneOrMore[StandardName] = Field(default_factory=list)
    """A standard, or a list of them."""
    deadweight: Positive | None = None
    """In tonnes, for MARPOL's raking damage. By default, from the load line and the lightship."""
    freeboard: Freeboard | None = None
    """The type of freeboard, for ICLL. By default A for a tanker, and else B-100."""
    igc_edition: IgcEdition | None = None
    """Of the IGC Code. By default, 2016."""
    machinery_space: OneOrMore[Name] = Field(default_factory=list)
    """The room or rooms of the main engines. By default, the largest room whose use is machinery."""

    def unread_by(self, standards: Iterable[str]) -> list[str]:
        """The keys that are given, and that none of some standards reads."""
        read = {key for name in standards for key in KEYS_READ[name]} | {"generate"}
        return [key for key in type(self).model_fields if key not in read and getattr(self, key)]


class DamageCaseSection(Section):
    """A named damage: its rooms, or all those that a box opens."""

    name: Name
    rooms: Annotated[list[Name], Field(min_length=1)] | None = None
    x: XRange | None = None
    y: Range | None = None
    z: Range | None = None
    rules: DamageRules | None = None
    """By default marpol for a tanker, and else solas."""
    least_s: Annotated[Share, Field(gt=0)] = 1.0

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.rooms is None) == (self.x is None) or (self.rooms and (self.y or self.z)):
            raise ValueError(tr("give either rooms, or x with y and z if need be"))
        return self
