"""The parts of a cross-flooding device, and the survival craft."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.values import Count, Name, NotNegative, Number, Positive, Section
from hullgeom.messages import tr, tr_join

_NEEDS = {
    "inlet": ["thickness"],
    "bend": ["angle", "radius"],
    "mitre": ["angle"],
    "double_mitre": ["length"],
    "girder_bay": ["length"],
    "pipe": ["length", "diameter"],
}
_Repeats = Annotated[Count, Field(ge=1, le=100)]
_Tonnes = Annotated[NotNegative, Field(le=200)]


class FittingSection(Section):
    """A part of a cross-flooding device, which adds its loss to k. Sizes are in metres."""

    kind: Literal[
        "inlet",
        "bend",
        "mitre",
        "double_mitre",
        "girder_bay",
        "pipe",
        "non_return_valve",
        "gate_valve",
        "butterfly_valve",
        "disc_valve",
    ]
    count: _Repeats = 1
    thickness: Annotated[Positive, Field(le=0.1)] | None = None
    """Of the wall at an inlet."""
    angle: Annotated[Positive, Field(le=90)] | None = None
    """Of a bend or a mitre, in degrees."""
    radius: Annotated[Positive, Field(le=50)] | None = None
    """Of a bend."""
    length: Annotated[Positive, Field(le=100)] | None = None
    """Of a pipe, of the bay between two girders, or between the turns of a double mitre."""
    diameter: Annotated[Positive, Field(le=5)] | None = None
    """If it is not the device's."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        needs = _NEEDS.get(self.kind, [])
        given = {key for key in ("thickness", "angle", "radius", "length", "diameter") if getattr(self, key)}
        if given | {"diameter"} != {*needs, "diameter"} or not given >= {*needs}:
            sizes = tr_join(needs) if needs else tr("no size but its diameter")
            raise ValueError(tr("a fitting of kind {!r} takes {}", self.kind, sizes))
        return self


class AirPipeSection(Section):
    """The way out for the air of a cross-flooded room: of the one of the two that has less."""

    area: Positive | None = None
    """Of all its air pipes together, in m²."""
    diameter: Positive | None = None
    k: NotNegative
    """The sum of its losses, its head's too, but not the outlet's."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("area", "diameter")
        return self


class SurvivalCraftSection(Section):
    """A lifeboat, a rescue boat, or the one liferaft on a davit: SOLAS II-1, 7-2.4.1.3."""

    name: Name | None = None
    count: _Repeats = 1
    mass: _Tonnes
    """In tonnes, as it is stowed."""
    load: _Tonnes
    """In tonnes: all who board it."""
    stowed_y: Number
    launch_y: Number
    """Where it hangs when swung out, or the furthest out that it goes while it is launched."""
