"""The top level of a ship file."""

from typing import Any, Literal, Self

from pydantic import Field, model_validator

from carena.ship.schema.booklet import BookletSection
from carena.ship.schema.damage import ConnectionSection, DamageCaseSection, DamageSection, SubdivisionSection
from carena.ship.schema.descriptions import WithDescriptions
from carena.ship.schema.drilling import DrillingUnitSection
from carena.ship.schema.geometry import (
    Frames,
    HullSection,
    MarkSection,
    OpeningSection,
    RoomSection,
    SuperstructureSection,
    WindageSection,
)
from carena.ship.schema.loading import ConditionSection, FreeSurfaceSection, IcingSection, Lightship
from carena.ship.schema.piping import PipeSection
from carena.ship.schema.remarks import FROM_TABLES, TableRemark
from carena.ship.schema.rules import CriterionSection, LeverSection, RulesSection
from carena.ship.schema.values import Name, Reason, Section, nearest
from hullgeom.messages import tr

FORMAT = 2
ShipType = Literal[
    "cargo",
    "passenger",
    "roro_passenger",
    "tanker",
    "container",
    "fishing",
    "supply",
    "special_purpose",
    "pontoon",
    "drilling_unit",
    "high_speed",
]


class ShipFile(Section):
    """A Carena ship file. Metres, tonnes and degrees; x forward, y to port, z up from the baseline."""

    format: Literal[1, 2]
    """Format 1 has accepted the open points that come of silence; format 2 has not."""
    name: Name | None = None
    type: ShipType | None = None
    """Picks the default rule set."""
    frames: Frames | None = None
    hull: HullSection | None = None
    booklet: BookletSection | None = None
    windage: WindageSection = WindageSection()
    superstructures: list[SuperstructureSection] = Field(default_factory=list)
    rooms: list[RoomSection] = Field(default_factory=list)
    openings: list[OpeningSection] = Field(default_factory=list)
    marks: list[MarkSection] = Field(default_factory=list)
    lightship: Lightship | None = None
    free_surface: FreeSurfaceSection = FreeSurfaceSection()
    icing: IcingSection = IcingSection()
    conditions: list[ConditionSection] = Field(default_factory=list)
    rules: RulesSection = RulesSection()
    drilling_unit: DrillingUnitSection | None = None
    levers: list[LeverSection] = Field(default_factory=list)
    criteria: list[CriterionSection] = Field(default_factory=list)
    connections: list[ConnectionSection] = Field(default_factory=list)
    damage: DamageSection = DamageSection()
    pipes: list[PipeSection] = Field(default_factory=list, max_length=500)
    damage_cases: list[DamageCaseSection] = Field(default_factory=list)
    subdivision: SubdivisionSection | None = None
    accept: dict[str, Reason] = Field(default_factory=dict)
    """The ids of open points that you vouch for, each with your reason."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.hull is None and self.booklet is None:
            raise ValueError(tr("a ship needs [hull], or [booklet] in its place"))
        for key in ("levers", "conditions"):
            known = [entry.name for entry in getattr(self, key)]
            for criterion in self.criteria:
                for name in set(getattr(criterion, key) or ()) - set(known):
                    cause = tr("there is no {!r}; {}", name, nearest(name, known))
                    raise ValueError(tr("{}: {}", f'criteria "{criterion.id}", {key}', cause))
        return self


def json_schema() -> dict[str, Any]:
    """For editors. It also allows what the reader expands before it checks: lists that are kept in tables."""
    schema = ShipFile.model_json_schema(schema_generator=WithDescriptions)
    names = {"table": {"type": "string"}, "sheet": {"type": "string"}}
    table = {"type": "object", "properties": names, "required": ["table"], "additionalProperties": False}
    lightship, frames = (schema["$defs"][model.__name__] for model in (Lightship, Frames))
    lists = [(schema, "rooms"), (schema, "openings"), (lightship, "weights")]
    lists += [(schema["$defs"]["ConditionSection"], key) for key in ("weights", "tanks")]
    for section, key in lists:
        listed = section["properties"][key]
        listed.update(type=["array", "string"], items={"anyOf": [listed["items"], table]})
    frames["properties"]["positions"]["anyOf"].append({"type": "string"})
    remark = TableRemark.model_json_schema(schema_generator=WithDescriptions)
    for section in (*(section for section, _ in lists), frames):
        section["properties"][FROM_TABLES] = {"type": "array", "items": remark}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
