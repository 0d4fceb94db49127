"""The centre of gravity of an inclined ship: from its GM, and from the hull's own KN at each measured heel."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from hullgeom.arrays import Floats, Point, as_point
from hullgeom.errors import InputError
from hullgeom.forest import Forest
from hullgeom.messages import tr
from hydro.compartments.room import Room
from hydro.floating.body import FloatingBody
from hydro.hulls.hull import Hull
from hydro.hulls.upright import metacentre_of
from hydro.inclining.regression import Line, centred, fit_line
from hydro.inclining.waterline import Waterline
from hydro.vessels.loading import Weight

_SETTLED = 1e-8  # Share of the hull's size, for KG; and a tangent, for a device's zero.
_MOST_ROUNDS = 60


class Slack(NamedTuple):
    """A liquid that is free to run. The volume is net, in m³."""

    room: Room
    volume: float
    density: float


class Step(NamedTuple):
    """All that has been moved since the start: a solid `moment` to starboard, in t·m, and m³ pumped into rooms."""

    moment: float
    pumped: Mapping[Room, float]


@dataclass(frozen=True, eq=False)
class Estimate:
    """One method's result, for the ship as she lay at the start. `centre` has the liquids level and frozen.

    `gm` is upright, with the free surfaces. `error` is the standard error of KG, and NaN if there is none.
    `residuals` are the measured tangents less those that the method gives.
    """

    centre: Point
    gm: float
    error: float
    residuals: Floats


class InclinedShip:
    """A ship whose waterline and liquids are known, and whose G is sought.

    `stated_moment`, in t·m, is the free surface of liquids whose tanks are not modelled.
    """

    def __init__(
        self, hull: Hull, waterline: Waterline, density: float, liquids: Sequence[Slack], stated_moment: float = 0.0
    ) -> None:
        self._hull, self._waterline, self._density, self._liquids = hull, waterline, density, liquids
        wet = hull.solid.below(waterline.plane)
        if not (wet.volume and wet.area):
            raise InputError(tr("the waterline misses the hull; is the draught in metres?"))
        self.displacement, self.keel = density * wet.volume, float(hull.solid.bounds[0, 2])
        self._solid_mass = self.displacement - sum(liquid.volume * liquid.density for liquid in liquids)
        if self._solid_mass <= 0:
            raise InputError(tr("the liquids weigh more than the displacement of {:,.1f} t", self.displacement))
        self._forest = Forest([hull.solid, *(liquid.room.solid for liquid in liquids)])
        self._stated_rise = stated_moment / self._solid_mass
        levels = [(liquid, liquid.room.holding(liquid.volume)) for liquid in liquids if liquid.volume]
        self._level_moment = sum((one.volume * one.density * np.array(at.centre) for one, at in levels), np.zeros(3))
        self._surfaces = {one.room: one.density * at.inertia for one, at in levels}
        self._stated_moment = stated_moment
        self._start_moment = self._liquid_moment({}, waterline.heel)
        self._on_the_vertical = (self.displacement * np.array(wet.centre) - self._start_moment) / self._solid_mass
        upright = self._body(np.zeros(3), {}).at_heel(0.0, fixed_trim=True).waterplane
        assert upright is not None
        self.km = metacentre_of(hull.solid.below(upright), upright)
        self.sag_displacement = self.displacement - density * hull.solid.below(waterline.chord).volume

    def free_surface_correction(self, apart_from: Mapping[Room, float] | None = None) -> float:
        """The loss of GM, in metres, from all the liquids or all but some."""
        moments = (moment for room, moment in self._surfaces.items() if room not in (apart_from or ()))
        return (self._stated_moment + sum(moments)) / self.displacement

    def centre_at(self, kg: float) -> Point:
        """The G at this height that gives the ship her trim and list, with the liquids level and frozen."""
        return as_point((self._solid_mass * self._solid_centre(kg) + self._level_moment) / self.displacement)

    def kg_for(self, light_kg: float, corrections: Sequence[Weight]) -> float:
        """The KG that `corrections` turn into a lightship's."""
        light_mass = self.displacement + sum(weight.mass for weight in corrections)
        return (light_mass * light_kg - sum(one.mass * one.centre[2] for one in corrections)) / self.displacement

    def heeling_moments(self, steps: Sequence[Step], tangents: Floats) -> Floats:
        """In t·m to starboard. Pumped water counts by its real movement, across and up, at the measured heel."""
        moments = np.array([step.moment for step in steps])
        for index, (step, tangent) in enumerate(zip(steps, np.nanmean(tangents, axis=1), strict=True)):
            if step.pumped:
                now = self._liquid_moment(step.pumped, math.degrees(math.atan(tangent)), only_pumped=True)
                then = self._liquid_moment(dict.fromkeys(step.pumped, 0.0), self._waterline.heel, only_pumped=True)
                _, across, up = now - then
                moments[index] += up * tangent - across
        return moments

    def by_gm(self, line: Line, steps: Sequence[Step]) -> Estimate:
        """The classic method: GM = moment / (displacement · tan(heel)), under a metacentre that stays where it is."""
        measured = 1 / (self.displacement * line.slope)
        kg = self.km - measured - self.free_surface_correction(apart_from=steps[0].pumped)
        return self._estimate(kg, measured * line.error / line.slope, line.residuals)

    def by_kn(self, steps: Sequence[Step], moments: Floats, tangents: Floats) -> Estimate:
        """The KG at which the hull, free to trim and with its liquids running, balances at the measured heels.

        What is left of each balance is regressed on the moment as a tangent is in the classic method, and KG and the
        devices' zeros are moved until no slope and no intercept remain. The draughts' list then fixes TCG.
        """
        line = fit_line(moments, tangents)
        stiffness = 1 / (self.displacement * line.slope)
        kg, zeros = self.by_gm(line, steps).centre[2], np.zeros(tangents.shape[1])
        for _ in range(_MOST_ROUNDS):
            trial = tangents - zeros
            levers, slopes = self._unbalance(kg, steps, trial)
            turned = trial - math.tan(math.radians(self._waterline.heel))
            # Newton's step: a rise of G takes `turned` from each lever, and a zero takes `slopes`.
            own = [np.where(np.arange(len(zeros)) == device, 1.0, 0.0 * trial) for device in range(len(zeros))]
            tests = np.nan_to_num([centred(moments[:, None] + 0.0 * trial) / np.ptp(moments), *own])
            effects = np.nan_to_num([turned, *(slopes * one for one in own)])
            jacobian = np.einsum("aij,bij->ab", tests, effects)
            change = np.linalg.solve(jacobian, np.einsum("aij,ij->a", tests, np.nan_to_num(levers)))
            kg, zeros = kg + change[0], zeros + change[1:]
            if abs(change[0]) < _SETTLED * self._hull.solid.size and np.abs(change[1:]).max() < _SETTLED:
                return self._estimate(kg, fit_line(moments, levers).error / line.slope, levers / stiffness)
        raise InputError(tr("no one centre of gravity balances the hull at these heels; check the readings"))

    def _estimate(self, kg: float, error: float, residuals: Floats) -> Estimate:
        return Estimate(self.centre_at(kg), self.km - kg - self.free_surface_correction(), error, residuals)

    def _solid_centre(self, kg: float) -> Floats:
        """Of all but the running liquids."""
        height, up = (self.displacement * kg - self._level_moment[2]) / self._solid_mass, self._waterline.plane.normal
        centre = self._on_the_vertical + np.multiply(up, (height - self._on_the_vertical[2]) / up[2])
        # A stated free surface lifts the point that is over B, across the ship only.
        return centre + np.array([0.0, self._stated_rise * up[1] / up[2], 0.0])

    def _unbalance(self, kg: float, steps: Sequence[Step], tangents: Floats) -> tuple[Floats, Floats]:
        """GZ / cos(heel) at each reading, and its rate of change with tan(heel)."""
        levers, slopes, centre = np.full_like(tangents, np.nan), np.full_like(tangents, np.nan), self._solid_centre(kg)
        for index, step in enumerate(steps):
            read = np.isfinite(tangents[index])
            heels = np.arctan(tangents[index, read])
            body = self._body(centre - np.array([0.0, step.moment / self._solid_mass, 0.0]), step.pumped)
            states, rise = body.at_heels(np.degrees(heels)), self._stated_moment / self.displacement
            if not states.found.all():
                raise InputError(tr("the hull finds no stable trim with a KG of {:.3f} m; check the readings", kg))
            levers[index, read] = states.gz / np.cos(heels) - rise * np.tan(heels)
            slopes[index, read] = states.gz_slope * np.cos(heels) + states.gz * np.sin(heels) - rise
        return levers, slopes

    def _liquid_moment(self, pumped: Mapping[Room, float], heel: float, *, only_pumped: bool = False) -> Floats:
        """About the ship's origin, as the liquids lie at a heel and the starting pitch."""
        liquids = [liquid for liquid in self._liquids if liquid.room in pumped or not only_pumped]
        body = self._body(np.zeros(3), pumped, liquids)
        return body.displacement * np.array(body.at_heel(heel, fixed_trim=True).gravity)

    def _body(self, centre: Floats, pumped: Mapping[Room, float], only: Sequence[Slack] | None = None) -> FloatingBody:
        liquids = [
            room.liquid(volume + pumped.get(room, 0.0), density)
            for room, volume, density in (self._liquids if only is None else only)
        ]
        return FloatingBody(
            self._hull.solid,
            mass=self._solid_mass,
            cog=centre,
            liquids=[liquid for liquid in liquids if liquid.volume > 0],
            density=self._density,
            pitch=self._waterline.pitch,
            forest=self._forest,
        )
