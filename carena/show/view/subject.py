"""What is to be shown: a ship in one state of loading or flooding, at no heel in particular."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.plane import Plane
from hullgeom.solid import Solid
from hydro.floating.equilibrium import Equilibrium, Status
from hydro.floating.levers import SIGNS, Side
from hydro.hulls.hull import Hull
from hydro.vessels.vessel import Vessel

FLOODWATER = "floodwater"


class Water(NamedTuple):
    """It fills `share` of what its room has under `surface`. `kind` is floodwater, or a tank's contents."""

    room: str
    kind: str
    solid: Solid
    share: float
    surface: Plane


@dataclass(frozen=True, eq=False, kw_only=True)
class Subject:
    """`held` is the solver's state at a heel, and `waters` the liquids for a given sea. `rest` is None unless `ok`.

    `marks` are heels that the chart names. `steps` are those beyond which a superstructure has flooded.
    """

    hull: Hull
    title: tuple[str, ...]
    held: Callable[[float], Equilibrium]
    levers: Callable[[Floats], Floats]
    status: Status
    rest: Equilibrium | None
    side: Side
    vessel: Vessel | None = None
    has_gravity: bool = True  # If not, the levers are KN.
    waters: Callable[[Plane], Sequence[Water]] = lambda _: ()
    cargo: Mapping[str, Solid] = field(default_factory=dict)
    flooded: Mapping[str, Solid] = field(default_factory=dict)
    breach: Solid | None = None
    facts: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    marks: Sequence[tuple[str, float]] = ()
    steps: tuple[tuple[float, str], ...] = ()
    reach: float = 90.0

    @cached_property
    def curve(self) -> tuple[Floats, Floats]:
        """Heels to both sides, and their levers, with NaN where the ship does not float."""
        heels = np.linspace(-90.0, 90.0, 361)
        return heels, self.levers(heels)

    @property
    def sign(self) -> float:
        """Of the heels to its `side`."""
        return SIGNS[self.side]


class Case(NamedTuple):
    """The stages of one flooding, or a single intact state. `shown` is the one that is drawn first."""

    stages: Sequence[Subject]
    shown: int = 0
    names: tuple[str, ...] = ()


class Cases(NamedTuple):
    """All that a window steps through. An index has thousands, so each is made when it is asked for."""

    total: int
    make: Callable[[int], Case]
    shown: int = 0
