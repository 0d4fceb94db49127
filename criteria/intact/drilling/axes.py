"""A unit in one condition, heeled about any axis, and the axis that is critical for a criterion (B 2.6.2.1)."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, lru_cache

import numpy as np

from criteria.intact.case import Case
from criteria.intact.drilling.curves import AxisCurves
from criteria.intact.drilling.search import least_around, least_near, least_of
from criteria.intact.drilling.tunnel import TunnelMoments
from criteria.intact.drilling.wind import cosine_law, exposure_of, heeling_moment
from criteria.verdicts import Detail, Details, Measure, MissingInputError, Sketch, angle_words, for_people
from hullgeom.arrays import Floats
from hullgeom.messages import tr
from hullgeom.plane import sin_cos
from hydro.exposure.projection import Projection, is_compiled
from hydro.floating.equilibrium import Equilibria, Status
from hydro.floating.levers import NoEquilibriumError
from hydro.parallel import run_jobs
from hydro.vessels.afloat import Afloat
from hydro.vessels.loading import Loading
from hydro.vessels.vessel import Vessel


class AboutAxes(Afloat):
    """A unit that is judged about some `azimuths` alone. That can show that it fails, but not that it passes.

    With `follow`, the axes near the worst of them are searched as well.
    """

    def __init__(self, vessel: Vessel, loading: Loading, azimuths: Sequence[float], *, follow: bool) -> None:
        super().__init__(vessel, loading)
        self.azimuths, self.follow = azimuths, follow


class Axes:
    """The wind blows across each axis, and heels the unit positively about it."""

    def __init__(self, case: Case) -> None:
        self.unit, self._case = case.ship.drilling_unit, case
        self._vessel, self._loading = case.afloat.vessel, case.afloat.loading
        if not (self.unit.elements or self.unit.zones or self.unit.tunnel):
            raise MissingInputError(tr("[drilling_unit] wind_areas or wind_tunnel"))
        tanks = [weight for weight in self._loading.weights if weight.volume is not None]
        if not self._loading.shifts and any(tank.free_surface_moment for tank in tanks):
            raise MissingInputError(tr('the free-surface method "shift", as the others know only heel to the side'))
        # The deadweight table may allow for more free surface than the curve has at upright (B 3.1.4, 3.1.8).
        self._gm_allowance = max(case.afloat.curve.upright.gz_slope - case.ship.gm, 0.0)
        self._curves: dict[float, AxisCurves] = {}

    def about(self, azimuth: float) -> AxisCurves:
        """The curves about one axis."""
        if azimuth not in self._curves:
            self._curves[azimuth] = self._about(azimuth)
        return self._curves[azimuth]

    def upright(self, curves: AxisCurves) -> Projection:
        """What the wind sees before the unit heels."""
        exposure = exposure_of(self.unit, self._vessel, self._loading.deck_loads)
        return exposure.project(curves.states(np.zeros(1)), curves.afloat.azimuth)

    def critical(self, measure: Callable[[AxisCurves], Measure]) -> Measure:
        """About the axis with the least value, which is added to the details."""

        @cache
        def measured(azimuth: float) -> Measure:
            try:
                return measure(self.about(azimuth))
            except NoEquilibriumError as lost:
                losses = {
                    Status.SINKS: tr("The unit sinks at {:.1f}°.", lost.heel),
                    Status.PLUNGES: tr("The unit plunges at {:.1f}°.", lost.heel),
                    Status.CAPSIZES: tr("The unit capsizes at {:.1f}°.", lost.heel),
                }
                note = losses.get(lost.status) or tr("The solver found no balance at {:.1f}°.", lost.heel)
                return Measure(None, None, "at_least", note=note)

        def value(azimuth: float) -> float:
            found = measured(azimuth).value
            return -math.inf if found is None or math.isnan(found) else found

        def try_about(azimuth: float) -> None:
            with suppress(MissingInputError):  # It is raised again if the search comes to this axis.
                measured(azimuth)

        def prepare(azimuths: list[float]) -> None:
            # Only the solver gains by threads, so the axes that an earlier criterion has solved are left out.
            if unsolved := [azimuth for azimuth in azimuths if azimuth not in self._curves]:
                run_jobs(try_about, unsolved, at_once=is_compiled())

        if isinstance(afloat := self._case.afloat, AboutAxes):
            prepare(list(afloat.azimuths))
            azimuth = least_of(value, afloat.azimuths)
            azimuth = least_near(value, azimuth) if afloat.follow else azimuth
        else:
            azimuth = least_around(value, prepare)
        worst = measured(azimuth)
        axis = {
            "azimuth": Detail(tr("heel axis, to port of the bow"), azimuth, "°"),
            "wind_from": Detail(tr("wind from, to port of the bow"), (azimuth + 90) % 360, "°"),
        }
        return replace(worst, details=Details(axis | for_people(worst.details)))

    def _about(self, azimuth: float) -> AxisCurves:
        unit, afloat, origin = self.unit, Afloat(self._vessel, self._loading, azimuth=azimuth), self._origin(azimuth)
        tunnel = TunnelMoments(unit.tunnel, self._case.ship.draft, azimuth) if unit.tunnel else None
        exposure = exposure_of(unit, self._vessel, self._loading.deck_loads, cargo_only=bool(tunnel))

        def moment(heels: Floats, states: Equilibria) -> Floats:
            if unit.cosine_law:
                return cosine_law(heeling_moment(exposure.project(afloat.curve.at(origin), azimuth))[0], heels)
            return heeling_moment(exposure.project(states, azimuth)) + (tunnel(heels) if tunnel else 0.0)

        known_to = tunnel.last_heel if tunnel else 180.0
        return AxisCurves(afloat, moment, origin=origin, wind_known_to=known_to, gm_allowance=self._gm_allowance)

    def _origin(self, azimuth: float) -> float:
        """A surface unit is upright at its own trim, as any ship is. The others are upright when level."""
        plane = self._case.afloat.curve.upright.waterplane
        if self.unit.kind != "surface" or plane is None:
            return 0.0
        (sine, cosine), (x, y, z) = sin_cos(azimuth), plane.normal
        return math.degrees(math.atan2(y * cosine - x * sine, z))


@lru_cache(maxsize=1)
def axes_of(case: Case) -> Axes:
    """The criteria of one condition share their curves."""
    return Axes(case)


def sketch(curves: AxisCurves, speed: float, *areas: tuple[str, float, float], **angles: float | None) -> Sketch:
    """Both curves, with areas under GZ and those of the angles that exist."""
    flooding = curves.downflooding
    return Sketch(
        curves,
        ((tr("wind of {:.3g} m/s", speed), curves.wind(speed)),),
        tuple((angle_words(name), heel) for name, heel in angles.items() if heel is not None),
        tuple((*area, None) for area in areas),
        axis=(curves.afloat.azimuth, flooding[0] if flooding else math.inf),
    )


def ending_note(end: float) -> str:
    """For a criterion that wanted more of the curve than there is."""
    return tr("The unit loses its stability in trim at {:.1f}°, and nothing beyond is counted.", end) * (end < 180)
