"""A flooded state as users are given it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from criteria.damage.stages import Stage, Survival
from hullgeom.arrays import Point
from hullgeom.plane import Plane
from hydro.floating.body import FloatingBody
from hydro.floating.equilibrium import Status
from hydro.flooding.floodings import Residual
from hydro.flooding.spaces import Floodable
from hydro.flooding.waters import Water, body_of, waters_of
from hydro.flooding.whole_curves import WholeCurves
from hydro.hulls.upright import draft_and_trim
from hydro.parallel import Progress
from hydro.records import Record, record

_FIGURES = """heel mean_draft trim gm max_gz range floodwater_volume critical_opening critical_angle
    weathertight_opening weathertight_clearance weathertight_angle"""  # Not translated: keys.


@dataclass(frozen=True, eq=False)
class FloodedState:
    """One stage of a flooding: the ship at rest, and its residual curve. With a status other than `ok`, no figures.

    `rooms` are open to the sea or filling from it; a breached tank that is taken as full is not among them.
    """

    _stage: Stage = field(repr=False)
    _floodable: Floodable = field(repr=False)
    _curves: WholeCurves | None = field(default=None, repr=False)  # For a stage whose curve was left early.

    @property
    def _whole(self) -> Residual:
        return self._curves.of(self._stage.residual) if self._curves else self._stage.residual

    @property
    def displacement(self) -> float:
        """What GZ is taken on, in tonnes: all that is aboard but the sea water."""
        return self._stage.residual.flooding.displacement

    @property
    def name(self) -> str:
        """Such as "final"."""
        return self._stage.name

    @property
    def s(self) -> float:
        """What this stage allows."""
        return self._stage.s

    @property
    def reason(self) -> str:
        """What keeps s under one."""
        return self._stage.reason

    @property
    def status(self) -> Status:
        """What became of the ship."""
        return self._stage.residual.status

    @property
    def rooms(self) -> tuple[str, ...]:
        """By name."""
        return self._floodable.names(self._stage.residual.flooding.wet)

    @property
    def waterplane(self) -> Plane | None:
        """At rest."""
        return self._stage.residual.waterplane if self.status is Status.OK else None

    @property
    def floodwater(self) -> dict[str, tuple[float, Point | None]]:
        """The volume and centre of the water in each room."""
        water = self._stage.residual.floodwater() if self.status is Status.OK else {}
        return {self._floodable.rooms[room].name: found for room, found in water.items()}

    @property
    def curve(self) -> list[list[float]]:
        """Heel and GZ from rest to the end of the range."""
        return self._whole.curve.round(5).tolist() if self.status is Status.OK else []

    @cached_property
    def body(self) -> FloatingBody:
        """The ship of this stage, to be held at any heel. Water that is still coming in is in its displacement."""
        return body_of(self._stage.residual.flooding, self._floodable)

    def waters(self, sea: Plane) -> list[Water]:
        """The floodwater, when the ship floats at `sea`."""
        return waters_of(self._stage.residual.flooding, self._floodable, sea)

    def figures(self) -> Record:
        """The floating position, the curve's figures and the critical openings."""
        found: dict[str, Any] = dict.fromkeys(_FIGURES.split())
        residual, plane, hull = self._whole, self.waterplane, self._floodable.vessel.hull
        if plane:
            found["mean_draft"], found["trim"] = draft_and_trim(hull, plane)
            found |= {key: getattr(residual, key) for key in ("heel", "gm", "max_gz", "range", "floodwater_volume")}
            openings = self._floodable.openings
            if residual.ended_by is not None:
                found |= {"critical_opening": openings[residual.ended_by].name, "critical_angle": residual.curve[-1, 0]}
            if first := residual.first_weathertight:
                opening = openings[first[0]]
                found |= {"weathertight_opening": opening.name, "weathertight_angle": first[1]}
                found |= {"weathertight_clearance": plane.heights(opening.points).min()}
        return record(stage=self.name, status=self.status, reason=self.reason, **found)

    def to_record(self) -> Record:
        """The figures, with the rooms, their floodwater and the curve."""
        water = [
            {"room": room, "volume": volume, "centre": centre} for room, (volume, centre) in self.floodwater.items()
        ]
        return {"rooms": self.rooms, "s": self.s, **self.figures(), "floodwater": water, "curve": self.curve}


def states_of(
    survival: Survival, floodable: Floodable, curves: WholeCurves | None = None
) -> tuple[FloodedState, tuple[FloodedState, ...]]:
    """The stage that decides, and them all."""
    stages = tuple(FloodedState(stage, floodable, curves) for stage in survival.stages)
    return stages[survival.stages.index(survival.worst)], stages


def solve_curves(states: Iterable[FloodedState], progress: Progress | None = None) -> None:
    """Of the states of one result, together, which is quicker than as each is asked for."""
    left = [state for state in states if state._curves]
    if left and left[0]._curves:
        left[0]._curves.solve([state._stage.residual for state in left], progress)
