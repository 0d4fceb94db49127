"""What leads water from a breach into a room that it does not reach."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.values import Flag, Name, Number, Position, Positive, Range, Section, XRange
from hullgeom.messages import tr

_SHORTEST = 0.005  # Metres.


class PipeSection(Section):
    """A pipe, duct or tunnel, from where it is open to a room as far as its first shut valve: SOLAS II-1, 7.7."""

    name: Name
    path: Annotated[list[Position], Field(min_length=2, max_length=100)]
    """Its centre line, from its open end."""
    room: Name | None = None
    """The room that it is open to, at the start of its path."""
    between: tuple[Name, Name] | None = None
    """In place of `room`, if it is open at both ends: the room at the start, and that at the end."""
    diameter: Annotated[Number, Field(ge=_SHORTEST, le=5)]
    """In metres. Of a duct or a tunnel, the greater of its breadth and its height."""
    area: Positive | None = None
    """Of the flow, in m², for `minor`. By default, that of the diameter."""
    minor: Flag = False
    """The Administration allows its flooding as minor. It still counts if the area between two rooms is too great."""
    stiffening: Annotated[Positive, Field(le=2)] | None = None
    """The depth of the stiffeners of the wall that it passes. If it ends within that, it is a part of the wall."""

    @property
    def rooms(self) -> tuple[str, ...]:
        """Those that it is open to."""
        return self.between or (self.room or "",)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("room", "between")
        self.require_one("stiffening", "between", needed=False)
        if len(set(self.rooms)) < len(self.rooms):
            raise ValueError(tr("it must be between two different rooms"))
        if min(math.dist(*pair) for pair in pairwise(self.path)) < _SHORTEST:
            raise ValueError(tr("path: two points in a row are at one place"))
        if self.area and not (self.minor and self.diameter**2 / 20 <= self.area <= self.diameter**2):
            raise ValueError(tr("area goes with minor = true, and must be in m² and fit the diameter"))
        return self


class BottomWellSection(Section):
    """A well in the double bottom, open to the room above it: SOLAS II-1, 9.3. Leave it out of that room's shape."""

    name: Name
    room: Name
    kind: Literal["drainage", "lubricating_oil", "other"] = "other"
    """A small well for drainage, one for the oil under a main engine, or any other."""
    x: XRange
    y: Range
    z: Range
    """From its bottom to the inner bottom."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not all(_SHORTEST <= high - low < math.inf for low, high in (self.x, self.y, self.z)):
            raise ValueError(tr("a well's ranges must be finite, and at least 5 mm long"))
        return self
