"""The readings of an inclining test or a lightweight survey."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from carena.ship.schema.loading import TankSection
from carena.ship.schema.values import Flag, Name, NotNegative, Number, Position, Positive, Section, X
from criteria.inclining import DeviceKind
from hullgeom.messages import tr

FORMAT = 1
_SIDES = {
    **dict.fromkeys(("p", "ps", "babor", "br"), "port"),
    **dict.fromkeys(("s", "sb", "stb", "stbd", "estribor", "er"), "starboard"),
}


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


Side = Annotated[
    Literal["port", "starboard"],
    BeforeValidator(lambda word: _SIDES.get(word.lower(), word.lower()) if isinstance(word, str) else word),
]
Sample = Annotated[Number, Field(ge=0.9, le=1.3)]


class _Station(Section):
    """A place along the ship, read on one side or both."""

    x: X | None = None
    y: Number | None = None
    """By default the ship's side. With `port`, `starboard` or `side`, its sign does not matter."""
    port: Number | None = None
    starboard: Number | None = None
    side: Side | None = None

    def check_readings(self, single: str) -> None:
        """`single` is the key for one reading."""
        if self.port is None and self.starboard is None and getattr(self, single) is None:
            raise ValueError(tr("port, starboard or {} is needed", single))
        for key in ("port", "starboard"):
            self.require_one(key, single, needed=False)
            self.require_one(key, "side", needed=False)


class DraftSection(_Station):
    """Draughts at a mark of the ship file, or at an x."""

    mark: Name | None = None
    draft: Number | None = None
    base: Number | None = None
    """The z of the scale's zero: negative for the underside of a keel. By default the mark's, or the baseline."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.x is None:
            self.require_one("mark", "x")
        self.check_readings("draft")
        return self


class FreeboardSection(_Station):
    """Distances down to the water."""

    x: X
    freeboard: Number | None = None
    deck: Number | None = None
    """The z of the deck. By default, that of the ship's deck edge."""
    coaming: Number = 0.0
    """How far above that the tape was held: plating, and any coaming or bulwark."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.check_readings("freeboard")
        if self.freeboard is not None and self.side is None and self.y is None:
            raise ValueError(tr("a freeboard needs its side, or y"))
        return self


class DeviceSection(Section):
    """What measures heel. A pendulum's length is from pivot to batten, and a U-tube's from leg to leg."""

    name: Name
    kind: DeviceKind = "pendulum"
    length: Annotated[Positive, Field(le=100)] | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.length is None) != (self.kind == "inclinometer"):
            raise ValueError(tr("length is missing") if self.length is None else tr("an inclinometer has no length"))
        return self


class Devices(Section):
    """Checked before the rest, because their names head the columns of the shifts."""

    devices: Annotated[list[DeviceSection], Field(max_length=20)] = Field(default_factory=list)


class ShiftSection(Section):
    """One movement, and what the devices read after it. Distances and readings are positive to starboard."""

    name: Name | None = None
    weight: Name | None = None
    """A test weight, or several joined by +."""
    mass: NotNegative | None = None
    distance: Number | None = None
    towards: Side | None = None
    moment: Number | None = None
    """In t·m, of all the movements since the start."""
    between: tuple[Name, Name] | None = None
    """The tanks that `mass` was pumped from and to."""
    readings: dict[str, Number] = Field(default_factory=dict)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for key in ("weight", "distance", "moment", "towards"):
            self.require_one("between", key, needed=False)
        if self.between:
            if not self.mass or self.between[0] == self.between[1]:
                raise ValueError(tr("a transfer needs a mass, and two different tanks"))
        elif self.distance and not (self.weight or self.mass):
            raise ValueError(tr("a distance needs a weight or a mass"))
        elif self.distance is None and self.moment is None and (self.weight or self.mass):
            raise ValueError(tr("distance is missing"))
        if self.towards and (self.distance is None or self.distance < 0):
            raise ValueError(tr("towards needs a distance, without a sign"))
        return self


class ItemSection(Section):
    """A weight where it lay when the waterline was read, or where it will go."""

    name: Name
    mass: Positive
    at: Position


class SurplusSection(ItemSection):
    """A weight on board that is no part of the lightship."""

    free_surface_moment: NotNegative = 0.0
    """In t·m, for a liquid whose tank is not modelled."""


class MoveSection(ItemSection):
    """A part of the lightship that was not in its place."""

    to: Position


class SoundedSection(TankSection):
    """A tank's contents. A level is taken as read at the test's own trim and list, unless others are given."""

    double_bottom: Flag | None = None
    """By default, a tank that lies wholly in the lowest third of the hull."""
    viscous: Flag = False
    """Too thick to run, so that it has no free surface (annex 1 2.1.2)."""


class ReferenceSection(Section):
    """The lead ship's lightship, or the approved one."""

    mass: Positive
    at: Position


class Readings(Devices):
    """Metres, tonnes and degrees, in the ship file's axes."""

    format: Literal[1] = 1
    name: Name | None = None
    density: Annotated[list[Sample], BeforeValidator(_listed), Field(min_length=1)]
    """Of the water, as measured: one sample, or several to be averaged."""
    drafts: list[DraftSection] = Field(default_factory=list)
    freeboards: list[FreeboardSection] = Field(default_factory=list)
    draft: Positive | None = None
    displacement: Positive | None = None
    trim: Number | None = None
    heel: Annotated[Number, Field(ge=-15, le=15)] | None = None
    test_weights: list[ItemSection] | None = None
    shifts: Annotated[list[ShiftSection], Field(max_length=200)] = Field(default_factory=list)
    small_heel_accepted: Flag = False
    tanks: list[SoundedSection] = Field(default_factory=list)
    weights_off: list[SurplusSection] = Field(default_factory=list)
    weights_on: list[ItemSection] = Field(default_factory=list)
    weights_moved: list[MoveSection] = Field(default_factory=list)
    survey: Literal["sister", "periodic"] | None = None
    reference: ReferenceSection | None = None
    operating_displacement: Positive | None = None
    kg: Number | None = None
    """The lightship's, where there are no shifts to find it. By default the reference's."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        stated = [key for key in ("draft", "displacement", "trim") if getattr(self, key) is not None]
        if self.drafts or self.freeboards:
            if stated:
                raise ValueError(tr("{} cannot be given as well as drafts or freeboards", stated[0]))
        elif self.trim is None or len(stated) != 2:
            raise ValueError(
                tr("the waterline needs drafts or freeboards; or else trim, with one of draft and displacement")
            )
        if self.shifts and not self.devices:
            raise ValueError(tr("shifts need the devices that they were read on"))
        if self.shifts and self.kg is not None:
            raise ValueError(tr("kg cannot be given as well as the shifts that measure it"))
        if not self.shifts and (self.devices or (self.survey is None and self.kg is None)):
            raise ValueError(tr("there are no shifts; a lightweight survey has no devices, and needs survey or kg"))
        if self.reference and not self.survey:
            raise ValueError(tr('a reference needs survey = "sister" or "periodic"'))
        return self
