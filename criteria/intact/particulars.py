"""What rules need to know of a ship in a condition, besides its righting curve."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Generic, NamedTuple, Self, TypeVar, overload

from criteria.intact.drilling_unit import DrillingUnit, Wind
from criteria.verdicts import MissingInputError
from hullgeom.arrays import Point
from hullgeom.messages import tr
from hydro.vessels.windage import Windage

_Value = TypeVar("_Value")


class CrowdDeck(NamedTuple):
    """A deck area that passengers can stand on."""

    x: tuple[float, float]
    y: tuple[float, float]
    z: float


class GearPull(NamedTuple):
    """A pull in tonnes, abeam, at `angle` degrees below the horizontal."""

    pull: float
    at: Point
    angle: float


class GrainHold(NamedTuple):
    """A volumetric heeling moment in m⁴, with its factor applied, and a stowage factor in m³/t."""

    name: str
    volumetric_moment: float
    stowage_factor: float


class Input(Generic[_Value]):
    """An attribute that raises `MissingInputError` if it was not given, so no rule can pass without it."""

    def __init__(self, where: str = "") -> None:
        self._where = where

    def __set_name__(self, owner: type, name: str) -> None:
        self._name, self._where = name, self._where or f"[rules] {name}"

    @overload
    def __get__(self, particulars: None, owner: type) -> Self: ...
    @overload
    def __get__(self, particulars: Particulars, owner: type) -> _Value: ...
    def __get__(self, particulars: Particulars | None, owner: type) -> Any:
        if particulars is None:
            return self
        value = particulars.given(self._name)
        if value is None:
            raise MissingInputError(particulars.wanted.get(self._name) or self._where)
        return value


class Particulars:
    """Metres, tonnes and degrees. A value may be given as a function of no arguments, to be found if it is needed."""

    displacement = Input[float](tr("a hull, for the displacement"))
    draft = Input[float](tr("a hull, for the draught"))  # Moulded, amidships.
    kg = Input[float](tr("a hull, for the KG"))  # Corrected for free surfaces.
    gm = Input[float](tr("a hull, for the GM"))  # Likewise.
    length = Input[float]("[hull] length")
    greatest_length = Input[float]("[hull] length")  # That the rule length could be, with no rudder stock known.
    breadth = Input[float]("[hull] breadth")  # Moulded.
    depth = Input[float]("[hull] depth")
    bilge = Input[str]("[hull] bilge")
    keel_area = Input[float]("[hull] keel_area")
    volume = Input[float](tr("a hull, for the volume"))
    waterplane_area = Input[float](tr("a hull, for the waterplane area"))
    waterline_length = Input[float](tr("a hull, for the waterline length"))
    half_draft_breadth = Input[float](tr("a hull, for the breadth at half the draught"))
    loaded_length = Input[float]("[hull] load_line")  # On the deepest waterline.
    loaded_breadth = Input[float]("[hull] load_line")
    stern_freeboard = Input[float](tr("a hull, for the freeboard at the stern"))
    least_freeboard = Input[float](tr("a hull, for the least freeboard"))
    windage = Input[Windage](tr("a hull, for the windage"))
    lightest_windage = Input[Windage]("[rules] lightest_draft")

    wide_shallow = Input[bool]()  # Whether that alternative is among the sets named.
    alternative_unnamed = Input[bool]()  # Whether only the type picked the set, and nobody vouched for B 2.4.5.2.
    arrival = Input[bool]()
    in_port = Input[bool]()
    timber = Input[bool]()
    grain = Input[Sequence[GrainHold]](tr("grain in the condition"))
    grain_moment = Input[float]()
    gear = Input[GearPull]()
    gear_heel_limit = Input[float]()
    wind_pressure = Input[float]()
    wind_speed = Input[float]()
    roll_period = Input[float]()
    roll_angle = Input[float]()
    speed_knots = Input[float]()
    turn_radius = Input[float]()
    lightest_draft = Input[float]()
    passengers = Input[int]()
    passenger_mass = Input[float]()
    passenger_vcg = Input[float]()
    crowding_moment = Input[float]()
    crowding_decks = Input[Sequence[CrowdDeck]](tr("[rules] crowding_decks or crowding_moment"))
    approved_gm = Input[float]()
    complete_superstructure = Input[bool]()
    superstructure_length = Input[float]()
    coamings = Input[tuple[float, float, float]]()  # Summed length, mean breadth, mean height.
    drilling_unit = Input[DrillingUnit]("[drilling_unit]")
    wind = Input[Wind](tr("wind in the condition's rules: operating, severe_storm or sheltered"))

    def __init__(self, wanted: Mapping[str, str] | None = None, /, **values: Any) -> None:
        self.wanted = wanted or {}  # Where to give a particular, if not in the usual place.
        for name in values:
            if not isinstance(getattr(type(self), name, None), Input):
                raise TypeError(f"{name!r} is no particular")
        self._values = values
        self.asked: set[str] = set()  # So that an input which no rule reads can be pointed out.

    def reaches(self, length: float) -> bool:
        """Whether the rule length may be so much, for a rule that is stricter on a longer ship."""
        return self.given("greatest_length", self.length) >= length

    def given(self, name: str, otherwise: Any = None) -> Any:
        """A particular that a rule can do without."""
        self.asked.add(name)
        if callable(self._values.get(name)):
            self._values[name] = self._values[name]()
        value = self._values.get(name)
        return otherwise if value is None else value

    def without(self, *names: str) -> Particulars:
        """A copy that lacks some particulars. What is asked of it is not asked of this one."""
        return Particulars(self.wanted, **{name: value for name, value in self._values.items() if name not in names})
