"""A mobile offshore drilling unit: IS Code B 2.6."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from carena.ship.schema.geometry import Shape
from carena.ship.schema.values import Flag, Name, NotNegative, Number, Positive, Section, X
from criteria.intact.drilling_unit import Kind, WindShape
from hullgeom.messages import tr

_WIDEST_GAP = 45.0  # Degrees between tested azimuths. The diagonals are often the worst.
_OF_ANY_AREA = {"name", "shape", "coefficient", "mirror"}


class WindAreaSection(Shape):
    """A body in the wind: a shape, or a vertical cylinder. Or, `of_hull`, ranges that mark out a part of the ship."""

    name: Name
    shape: WindShape | None = None
    coefficient: Annotated[Number, Field(ge=0.1, le=5)] | None = None
    """In place of the one that `shape` implies."""
    lattice: Flag = False
    """Open trusswork, of which 60 % of the outline counts."""
    centre: tuple[X, Number] | None = None
    """The x and y of a vertical cylinder's axis."""
    diameter: Positive | None = None
    of_hull: Flag = False
    """The hull and superstructures within `x`, `y` and `z` have this shape. Elsewhere they are flat."""
    mirror: Flag = False

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_one("shape", "coefficient")
        given = {key for key in self.model_fields_set if getattr(self, key)} - _OF_ANY_AREA
        if self.of_hull and (others := given - {"of_hull", "x", "y", "z"}):
            raise ValueError(tr("of_hull takes the ranges x, y and z, and no {}", min(others)))
        if given & {"centre", "diameter"} and given - {"lattice"} != {"centre", "diameter", "z"}:
            raise ValueError(tr("a cylinder is given by centre, diameter and z, and no other limit"))
        return self


class TunnelSection(Section):
    """Heeling moments from a wind tunnel, at full scale, for one draught and one heel axis."""

    draft: Positive
    azimuth: Annotated[Number, Field(ge=0, lt=360)]
    """Of the heel axis, to port of the bow. At 0 the wind is from port, and at 90 from astern."""
    wind_speed: Annotated[Number, Field(ge=1, le=150)]
    """In m/s."""
    moments: Annotated[list[tuple[NotNegative, Positive]], Field(min_length=2)]
    """[heel, moment in t·m], from upright."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.moments[0][0] or any(b[0] <= a[0] for a, b in pairwise(self.moments)):
            raise ValueError(tr("moments must be by rising heel, from 0"))
        return self


class TwinPontoonSection(Section):
    """What B 2.6.4.3 needs that cannot be measured on the hull."""

    pontoon_top: Number
    """Its z."""
    column_top: Number
    """The z of the underside of the upper hull."""
    bracing_volume: NotNegative
    """All that is below `column_top` and is neither pontoon nor column."""
    pontoon_spacing: Positive
    """Between their centrelines."""
    column_spacing: Positive
    """Fore and aft, between the centres of the corner columns."""
    pontoon_length: Positive | None = None
    """By default, the length of the hull below `pontoon_top`."""
    pontoon_volume: Positive | None = None
    """Of both. By default, that of the hull below `pontoon_top`."""
    deck_height: Number | None = None
    """The z of the uppermost exposed deck at the side. By default, the top of the watertight hull."""


class DrillingUnitSection(Section):
    """The kind of unit, and what the wind acts on."""

    kind: Kind
    wind_areas: list[WindAreaSection] = Field(default_factory=list)
    cosine_law: Flag = False
    """For a unit of ship shape: the upright moment times the cosine of heel."""
    wind_tunnel: list[TunnelSection] = Field(default_factory=list)
    """In place of the moments of the wind areas."""
    twin_pontoon: TwinPontoonSection | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.cosine_law and (self.kind != "surface" or self.wind_tunnel):
            raise ValueError(tr('cosine_law needs kind = "surface", and no wind_tunnel'))
        if self.twin_pontoon and self.kind != "column_stabilised":
            raise ValueError(tr('twin_pontoon needs kind = "column_stabilised"'))
        for draft in {run.draft for run in self.wind_tunnel}:
            azimuths = sorted(run.azimuth for run in self.wind_tunnel if run.draft == draft)
            if not all(0 < b - a <= _WIDEST_GAP for a, b in pairwise([*azimuths, azimuths[0] + 360])):
                rule = tr("the azimuths must go all round, each once, and no more than {:g}° apart", _WIDEST_GAP)
                raise ValueError(tr("wind_tunnel: at a draught of {:g} m {}", draft, rule))
        return self
