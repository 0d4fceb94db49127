"""The hull, and the spaces and openings in it."""

from __future__ import annotations

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.values import (
    Density,
    FileName,
    Flag,
    Name,
    NotNegative,
    Number,
    Position,
    Positive,
    Range,
    Section,
    Share,
    X,
    XOutline,
    XRange,
)
from hullgeom.messages import tr
from hydro.compartments.opening import Kind
from hydro.compartments.room import Contents, Use

Units = Literal["m", "cm", "mm", "ft", "in"]
Line = Annotated[list[Position], Field(min_length=2)]


class Frames(Section):
    """Where the frames are, so that any x may be written as "#12" or "#12+0.3"."""

    spacing: Positive | None = None
    """Even spacing in metres, from frame 0 at `origin`."""
    origin: Number | None = None
    positions: Annotated[list[tuple[Number, Number]], Field(min_length=2)] | None = None
    """[frame, x] wherever the spacing changes, and at both ends; or a table's file name."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("spacing", "positions")
        self.require_one("origin", "positions", needed=False)
        for (first, start), (last, stop) in pairwise(self.positions or ()):
            if last <= first or stop <= start:
                raise ValueError(tr("frames and their x must both rise, but frame {:g} follows {:g}", last, first))
        return self

    def x_of(self, frame: float) -> float:
        """To a nanometre, so that "#3" and 1.8 are one bulkhead."""
        if self.positions is None:
            return round((self.origin or 0.0) + frame * (self.spacing or 0.0), 9)
        for (first, start), (last, stop) in pairwise(self.positions):
            if first <= frame <= last:
                return round(start + (stop - start) * (frame - first) / (last - first), 9)
        raise ValueError(tr("frame {:g} is outside [frames], {:g} to {:g}", frame, self.positions[0][0], last))


class ParticularsSection(Section):
    """What [hull] and [booklet] both take."""

    ap: X | None = None
    fp: X | None = None
    length: Positive | None = None
    """The rule length L. By default, the length between perpendiculars."""
    breadth: Positive | None = None
    """Moulded. With a hull, by default the greatest breadth of the mesh."""
    depth: Positive | None = None
    """Moulded, to the deck edge amidships. With a hull, by default from the mesh."""
    bilge: Literal["round", "sharp"] | None = None
    keel_area: NotNegative = 0.0
    """Of bilge keels and a bar keel together, in m²."""
    load_line: Positive | None = None
    """The summer draught: above a hull's baseline, or measured as a booklet's draughts are."""


class HullSection(ParticularsSection):
    """The geometry file, the geometry options, and particulars that a mesh does not show."""

    file: FileName
    add: list[FileName] = Field(default_factory=list)
    subtract: list[FileName] = Field(default_factory=list)
    units: Units | None = None
    scale: Positive = 1.0
    forward: str = "+x"
    up: str = "+z"
    baseline: Number | Literal["keel"] = 0.0
    centreline: Number | Literal["middle"] = 0.0
    origin: Number | Literal["aft", "middle", "fore"] = 0.0
    mirror: Flag | None = None
    wells: Literal["flooded", "dry"] = "flooded"
    """An open hold or a cockpit is open to the sea, or else covered at its rim."""
    timber_load_line: Positive | None = None
    deck_edge: Line | Positive | None = None
    """Points from aft to fore (one side is mirrored), or the z of a level deck. By default, from the mesh."""


class Boundary(Section):
    """A sloped wall: a point of it, and a normal that points out of the space."""

    point: Position
    normal: tuple[Number, Number, Number]


class Shape(Section):
    """What lies within all the limits given, and in one of `parts` if there are any, and in none of `minus`."""

    x: XRange | None = None
    y: Range | None = None
    z: Range | None = None
    plan: XOutline | None = None
    """An outline in x and y."""
    profile: XOutline | None = None
    """An outline in x and z."""
    section: Annotated[list[tuple[Number, Number]], Field(min_length=3)] | None = None
    """An outline in y and z."""
    planes: list[Boundary] = Field(default_factory=list)
    file: FileName | None = None
    """A mesh, in the hull file's axes and with its scale, baseline, centreline and origin."""
    units: Units | None = None
    """Of `file`. By default what it declares, or else the hull's `units`."""
    parts: list[Shape] = Field(default_factory=list)
    minus: list[Name | Shape] = Field(default_factory=list)
    """Shapes, or the names of rooms."""


class RoomSection(Shape):
    """A watertight space. It is cut by the hull, unless it has its own `file`."""

    name: Name
    mirror: Flag | Name = False
    """The name of a mirror image to add. With true, the two are named with P and S at the end."""
    within: Name | None = None
    """Keep it to the "hull", below the weather deck, or to an enclosed superstructure of this name."""
    use: Use | None = None
    permeability: Share | None = None
    permeabilities: tuple[Share, Share, Share] | None = None
    """In place of one: at the deepest, partial and light draughts of [subdivision]."""
    contents: Contents | None = None
    density: Density | None = None
    """Of the usual contents, in t/m³."""
    structure: Annotated[Share, Field(lt=0.5)] = 0.0
    """The share of the volume that structure takes from a liquid, such as 0.02."""
    sounding_pipe: Line | None = None
    """From its foot to its top."""
    outside_hull: Flag = False
    """A tank on deck: it is not cut by the hull, and gives no buoyancy."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("permeability", "permeabilities", needed=False)
        return self


class SuperstructureSection(Shape):
    """A structure on deck. Unless it has a `file`, it is cut to what is over the weather deck."""

    name: Name
    buoyant: Literal["always", "until_openings_dip", "never"]
    in_mesh: Flag = False
    """It is already a part of the hull's mesh, and the shape marks that part out."""


class OpeningSection(Section):
    """A point, or an outline that is under water when any corner of it is."""

    name: Name
    at: Position | None = None
    outline: Line | None = None
    kind: Kind = "unprotected"
    room: Name | None = None
    """The room or superstructure that it leads into from outside."""
    between: tuple[Name, Name] | None = None
    progressive: Flag | None = None
    """Under water in a damaged ship, it floods the dry room. By default, if it is unprotected and between rooms."""
    head: Annotated[Positive, Field(le=60)] | None = None
    """The metres of water over its lowest point that a watertight one is built to hold. Under more, s is zero."""
    mirror: Flag | Name = False
    """As for a room. The image leads into the room's own mirror image, if it has one."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("at", "outline")
        self.require_one("room", "between", needed=False)
        if self.head and self.kind != "watertight":
            raise ValueError(tr('only an opening of kind = "watertight" has a head'))
        return self


class MarkSection(Section):
    """A draught mark."""

    name: Name
    x: X
    y: Number = 0.0
    base: Number = 0.0
    """The z of the mark's zero: negative for the underside of a keel."""


class WindageSection(Section):
    """What the wind acts on, beyond the hull's mesh and the superstructures."""

    profile: XOutline | None = None
    """The whole side outline, in x and z."""
