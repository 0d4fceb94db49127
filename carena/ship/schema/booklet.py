"""Tables in place of a hull."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.geometry import ParticularsSection
from carena.ship.schema.values import Count, FileName, Name, NotNegative, Number, Positive
from hullgeom.messages import tr

Files = FileName | Annotated[list[FileName], Field(min_length=1)]
Angle = Annotated[Number, Field(ge=0, le=180)]
AngleByDraft = Angle | Annotated[list[tuple[Number, Angle]], Field(min_length=1)]
SizeByDraft = Positive | Annotated[list[tuple[Number, Positive]], Field(min_length=1)]
BY_DRAFT = ("downflooding_angle", "deck_edge_angle", "windage_area", "windage_z")


class BookletSection(ParticularsSection):
    """Tables that stand in for a hull, and what else a stability booklet gives."""

    hydrostatics: Files
    cross_curves: Files | None = None
    columns: dict[Name, Name] = Field(default_factory=dict)
    """Headings that are not known, each with its quantity, such as { "H. meta." = "kmt" }."""
    pages: Name | Count | Annotated[list[Count], Field(min_length=1)] | None = None
    """Those to read of a PDF, such as "3,12-15" or [3, 12]. By default, all."""
    density: Annotated[Number, Field(ge=0.9, le=1.3)] | None = None
    """Of the water that the tables are for. By default what they say, or else 1.025."""
    assumed_kg: NotNegative = 0.0
    """If the cross curves give GZ for this KG, and not KN."""
    trim_positive: Literal["bow", "stern"] = "bow"
    """For tables that do not say which way their trim is positive."""
    trims: dict[Name, Number | Name] = Field(default_factory=dict)
    """Sheets, titles or files, each with its trim in m, positive by the bow, such as { "Sheet2" = -1.0 }."""
    trim_limit: NotNegative | None = None
    """How far from its own trim a table of one trim may be used, in m. By default, half the draught."""
    downflooding_angle: AngleByDraft | None = None
    """A constant, or [draught, angle] by rising draught. So may the next three be."""
    deck_edge_angle: AngleByDraft | None = None
    windage_area: SizeByDraft | None = None
    """The lateral area above water, with any deck cargo, in m²."""
    windage_z: SizeByDraft | None = None
    """The height of that area's centre above the baseline."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        for one, other in (("ap", "fp"), ("windage_area", "windage_z")):
            if (getattr(self, one) is None) != (getattr(self, other) is None):
                raise ValueError(tr("give both {} and {}, or neither", one, other))
        if self.ap is not None and self.fp is not None and self.fp <= self.ap:
            raise ValueError(tr("fp must be forward of ap"))
        if self.assumed_kg and self.cross_curves is None:
            raise ValueError(tr("assumed_kg needs cross_curves"))
        for key in BY_DRAFT:
            points = getattr(self, key)
            if isinstance(points, list) and any(after[0] <= before[0] for before, after in pairwise(points)):
                raise ValueError(tr("{} must be [draught, value] by rising draught", key))
        return self
