"""A loaded vessel afloat: its position, its righting curve, and the angles at which things go under."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hullgeom.arrays import Floats, Point
from hullgeom.forest import Forest
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.compartments.opening import points_of
from hydro.curves.gz import upright_pitch
from hydro.floating.body import FloatingBody, weighted
from hydro.floating.closing import CLEAR_OF_GAP
from hydro.floating.equilibrium import Status
from hydro.floating.levers import SIGNS, NoEquilibriumError, Side, SideSummary
from hydro.floating.righting import RightingCurve
from hydro.hulls.decks import heights_at
from hydro.vessels.loading import Loading, Shift
from hydro.vessels.vessel import Superstructure, Vessel
from hydro.vessels.windage import Windage, split_profile

SMALL_OPENINGS_COUNT_TO = 30.0  # Degrees: what makes an opening `small`, as in IS Code B 3.5.2.9.
_ALIKE = 0.995  # Ratio of two sides' reserves.
_JUDGED_TO = 40.0  # Degrees: most criteria look no further.
_FAR_TRIM = 10.0  # Degrees of pitch from upright.
_AT_ONCE = 1e-9  # Degrees: a step that is taken as soon as the ship leaves upright.


@dataclass(frozen=True)
class Immersions:
    """The heels, with their sign, at which things go under to one side. None if they never do.

    `stalled_at` is the heel at which a search found no balance. An angle not reached by then is given as that heel.
    """

    downflooding_angle: float | None
    downflooding_opening: str | None
    deck_edge_angle: float | None
    stalled_at: float | None = None


@dataclass(frozen=True)
class Position:
    """The ship at rest. Draughts are on the centreline, and freeboards to the lower deck edge."""

    heel: float
    pitch: float
    waterplane: Plane
    draft: float
    draft_aft: float
    draft_forward: float
    trim: float
    marks: dict[str, float]
    buoyancy: Point
    lcf: float
    waterplane_area: float
    freeboard: float
    freeboard_aft: float
    freeboard_forward: float
    least_freeboard: float


class Afloat:
    """Each figure is worked out when it is first asked for. `lost` is any lost buoyancy, as weighted solids."""

    def __init__(
        self,
        vessel: Vessel,
        loading: Loading,
        *,
        fixed_trim: bool = False,
        azimuth: float = 0.0,
        lost: Sequence[tuple[Solid, float]] = (),
    ) -> None:
        self.vessel, self.loading, self.azimuth, self._lost = vessel, loading, azimuth, lost
        self._floats = [*((load.solid, load.buoyancy) for load in loading.deck_loads if load.buoyancy), *lost]
        self._standing = [part for part in vessel.superstructures if part.buoyant]
        self._forest = self._own_forest() if self._floats else vessel.forest
        self._pitch: float | None = None
        self._bodies: dict[tuple[object, ...], FloatingBody] = {}
        while True:  # Losing one superstructure may put the openings of another under.
            self._pitch = upright_pitch(self._body(self._standing))
            self.fixed_trim = fixed_trim and self._pitch is not None
            if not (flooded := self._flooded_upright()):
                break
            self._standing = [part for part in self._standing if part not in flooded]

    @cached_property
    def curve(self) -> RightingCurve:
        """Corrected for free surfaces, with a step wherever a superstructure floods (IS Code B 3.5.2.7)."""
        steps = [(heel, self._body(rest)) for heel, _, rest in self.losses]
        first = self.first_curve
        return first._with(first.body, first.correction, steps) if steps else first

    @cached_property
    def first_curve(self) -> RightingCurve:
        """The same as far as the first step, without a search for where that is."""
        correction = self.loading.about(self.azimuth, self._pitch or 0.0).correction if self.loading.moments else None
        return RightingCurve(self._body(self._standing), fixed_trim=self.fixed_trim, correction=correction)

    @cached_property
    def losses(self) -> list[tuple[float, Superstructure, list[Superstructure]]]:
        """Each heel at which a superstructure floods, which one, and those that still stand."""
        losses = []
        for sign in SIGNS.values():
            standing, heel = self._standing, 0.0
            while standing:
                inlets = [self.vessel.inlets(part) for part in standing]
                curve = self.first_curve._with(self._body(standing))
                try:
                    found = curve.immersion(np.concatenate(inlets), heel, sign * 180)
                except NoEquilibriumError as gap:  # It cannot be relied on beyond where it was last seen dry.
                    # A plunge comes before that step, so that the curve ends there and does not go on without it.
                    found = (gap.heel + sign * 2 * CLEAR_OF_GAP * (gap.status is Status.PLUNGES), 0)
                if found is None:
                    break
                heel = sign * max(abs(found[0]), _AT_ONCE)
                lost = standing[int(np.searchsorted(np.cumsum([len(each) for each in inlets]), found[1], "right"))]
                standing = [part for part in standing if part is not lost]
                losses.append((heel, lost, standing))
        return losses

    @cached_property
    def solid_gm(self) -> float | None:
        """Upright, with every liquid frozen."""
        slope = self._body(self._standing, frozen=True).at_heel(0.0, fixed_trim=self.fixed_trim).gz_slope
        return None if math.isnan(slope) else slope

    @property
    def gm(self) -> float | None:
        """Corrected by the free-surface moments of the deadweight table (IS Code B 3.1.8)."""
        return None if self.solid_gm is None else self.solid_gm - self.loading.free_surface_correction

    @cached_property
    def position(self) -> Position | None:
        """None if the ship sinks, plunges or capsizes."""
        try:
            state = self.curve.at(self.curve.rest())[0]
        except NoEquilibriumError:
            return None
        hull, edge, plane = self.vessel.hull, self.vessel.deck_edge, state.waterplane
        assert plane is not None
        aft, middle, forward = (hull.draft_at(plane, x) for x in (hull.ap, hull.midship, hull.fp))
        _, across, up = plane.normal
        cuts = [(solid.below(plane), share) for solid, share in ((hull.solid, 1.0), *self._lost)]
        area = sum(share * cut.area for cut, share in cuts)
        moment = sum(share * cut.area * cut.area_centre[0] for cut, share in cuts if cut.area)
        boards = [float(heights_at(edge, plane, x).min()) for x in (hull.midship, -math.inf, math.inf)]
        return Position(
            heel=state.heel,
            pitch=state.pitch,
            waterplane=plane,
            draft=middle,
            draft_aft=aft,
            draft_forward=forward,
            trim=forward - aft,
            marks={m.name: hull.draft_at(plane, m.x) - m.y * across / up - m.base for m in self.vessel.marks},
            buoyancy=state.buoyancy,
            lcf=moment / area if area else math.nan,
            waterplane_area=area,
            freeboard=boards[0],
            freeboard_aft=boards[1],
            freeboard_forward=boards[2],
            least_freeboard=float(plane.heights(edge).min()),
        )

    @cached_property
    def profile(self) -> Any:
        """The side outline with the deck cargo, as a shapely geometry."""
        import shapely

        return shapely.union_all([self.vessel.profile, *(load.profile for load in self.loading.deck_loads)])

    @cached_property
    def windage(self) -> Windage | None:
        """At the upright waterline. None if the ship does not float upright."""
        plane = self.curve.upright.waterplane
        return split_profile(self.profile, plane) if plane else None

    @cached_property
    def waterline_length(self) -> float | None:
        """Likewise."""
        plane = self.curve.upright.waterplane
        return section(self.vessel.hull.solid, plane).span(0) if plane else None

    @cached_property
    def least_immersions(self) -> dict[Side, Immersions]:
        """To each side, from upright, even if a search stalls."""
        return {side: self._immersions(side) for side in SIGNS}

    @property
    def immersions(self) -> dict[Side, Immersions]:
        """The same, but raises `NoEquilibriumError` if an angle was not found."""
        for found in self.least_immersions.values():
            if found.stalled_at is not None:
                raise NoEquilibriumError(Status.NOT_CONVERGED, found.stalled_at)
        return self.least_immersions

    @cached_property
    def worse_side(self) -> SideSummary:
        """The side with less area under the curve, up to downflooding: first within 40°, then in all.

        Where those are alike or not known, it is the curve's own worse side.
        """
        worse = self.curve.worse_side
        (other,) = (side for side in self.curve.sides if side is not worse)
        stalled = any(found.stalled_at is not None for found in self.least_immersions.values())
        if stalled or worse.vanishing_angle is None or other.vanishing_angle is None:
            return worse
        for most in (_JUDGED_TO, 180.0):
            its, others = self._reserve(worse, most), self._reserve(other, most)
            if min(its, others) < _ALIKE * max(its, others):
                return worse if its < others else other
        return worse

    def trims_far(self) -> bool:
        """Whether short of downflooding she plunges, or trims so far that a small change of G may change her curve."""
        curve = self.curve
        for side, sign in SIGNS.items():
            try:
                end, status = curve.range_end(
                    curve.rest(), self.least_immersions[side].downflooding_angle or 180 * sign
                )
            except NoEquilibriumError:
                return True
            if status is not Status.OK or max(map(abs, curve._trims(curve.samples(0.0, end).tolist()))) > _FAR_TRIM:
                return True
        return False

    def _reserve(self, side: SideSummary, most: float) -> float:
        assert side.equilibrium_heel is not None and side.vanishing_angle is not None
        sign, flooding = SIGNS[side.side], self.immersions[side.side].downflooding_angle
        start = max(sign * side.equilibrium_heel, 0.0)
        end = min(sign * side.vanishing_angle, most, math.inf if flooding is None else sign * flooding)
        return self.curve.area(sign * start, sign * end) if end > start else 0.0

    def _immersions(self, side: Side) -> Immersions:
        stalls = []

        def dip(points: Floats) -> tuple[float, int | None] | None:
            try:
                return self.curve.dip(points, side)
            except NoEquilibriumError as gap:
                stalls.append(gap.heel)
                return gap.heel, None

        def first_under(*, small: bool) -> tuple[float, str | None] | None:
            openings = [one for one in self.vessel.downflooding_openings if (one.kind == "small") == small]
            found = dip(points_of(openings))
            if found is None or (small and abs(found[0]) > SMALL_OPENINGS_COUNT_TO):
                return None
            return found[0], None if found[1] is None else [one.name for one in openings for _ in one.points][found[1]]

        firsts = filter(None, (first_under(small=False), first_under(small=True)))
        angle, name = min(firsts, key=lambda first: abs(first[0]), default=(None, None))
        edge = dip(self.vessel.deck_edge_points)
        return Immersions(angle, name, edge[0] if edge else None, min(stalls, key=abs, default=None))

    def _flooded_upright(self) -> list[Superstructure]:
        if not self._standing:
            return []
        upright = self._body(self._standing).at_heels([0.0])
        return [part for part in self._standing if not (upright.heights(self.vessel.inlets(part)) > 0).all()]

    def _own_forest(self) -> Forest:
        """With what floats her besides, and without the rooms that hold no liquid."""
        tanks = (solid for shift in self.loading.shifts for solid, _ in weighted(shift.liquid.space))
        standing, floats = (part.solid for part in self._standing), (solid for solid, _ in self._floats)
        return Forest([self.vessel.hull.solid, *standing, *tanks, *floats])

    def _body(self, standing: Collection[Superstructure], *, frozen: bool = False) -> FloatingBody:
        key = (tuple(standing), frozen and bool(self.loading.shifts), self._pitch or 0.0)
        if key not in self._bodies:
            level = self._bodies.get((*key[:2], 0.0))
            shifts = () if frozen else self.loading.shifts
            self._bodies[key] = level._starting_at(key[2]) if level else self._new_body(standing, shifts)
        return self._bodies[key]

    def _new_body(self, standing: Collection[Superstructure], shifts: Sequence[Shift]) -> FloatingBody:
        loading = self.loading
        mass, cog = loading.fixed_part(shifts)
        buoyancy: list[tuple[Solid, float]] = [(self.vessel.hull.solid, 1.0), *((part.solid, 1.0) for part in standing)]
        return FloatingBody(
            buoyancy + self._floats,
            mass=mass,
            cog=cog,
            liquids=[shift.liquid for shift in shifts],
            density=loading.density,
            pitch=self._pitch or 0.0,
            azimuth=self.azimuth,
            forest=self._forest,
        )
