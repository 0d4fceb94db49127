"""Cross curves of stability: KN over displacement and heel."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Bools, Floats, read_only
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hullgeom.plane import sin_cos
from hullgeom.wells import Well
from hydro.floating.body import SEA_WATER, FloatingBody
from hydro.floating.equilibrium import Equilibria, Status
from hydro.floating.heels import checked_heels
from hydro.floating.levers import SIGNS
from hydro.floating.righting import RightingCurve
from hydro.hulls.hull import Hull
from hydro.hulls.upright import Waterline, cog_over, waterlines
from hydro.hulls.wells import wells_immersed
from hydro.parallel import Progress, run_jobs
from hydro.records import Record, record


@dataclass(frozen=True, eq=False)
class CrossCurves:
    """`kn`, `pitch` and `status` have a row to each displacement and a column to each heel.

    With several trims, the rows are every displacement at the first trim, then at the next. `trims`,
    `drafts` (upright), `displacements` and `lcgs` have one value a row. Without an equilibrium KN is NaN.

    If repair added a deck, `beyond_rim` marks the points that rest on it, and `rim_angles` has the heels at
    which its rim goes under: a column for starboard and one for port, NaN where there is none.
    """

    hull: Hull
    density: float
    kg: float
    tcg: float
    fixed_trim: bool
    azimuth: float
    heels: Floats
    trims: Floats
    drafts: Floats
    displacements: Floats
    lcgs: Floats
    kn: Floats
    pitch: Floats
    status: tuple[tuple[Status, ...], ...]
    beyond_rim: Bools
    rim_angles: Floats

    def __repr__(self) -> str:
        return f"<CrossCurves of {self.hull.name!r}: {len(self.kn)} rows by {len(self.heels)} heels>"

    def to_records(self) -> list[Record]:
        """One dictionary a point, with None for NaN. Each names the G and the kind of trim that it assumes."""
        return [
            record(
                draft=self.drafts[row],
                trim=self.trims[row],
                displacement=self.displacements[row],
                heel=heel,
                kn=self.kn[row, column],
                pitch=self.pitch[row, column],
                status=self.status[row][column],
                lcg=self.lcgs[row],
                tcg=self.tcg,
                kg=self.kg,
                trim_mode="fixed" if self.fixed_trim else "free",
                beyond_rim=bool(self.beyond_rim[row, column]),
                rim_angle=self.rim_angles[row, int(heel < 0)],
            )
            for row in range(len(self.kn))
            for column, heel in enumerate(self.heels)
        ]


def cross_curves(
    hull: Hull,
    *,
    heels: ArrayLike,
    drafts: ArrayLike | None = None,
    displacements: ArrayLike | None = None,
    trims: ArrayLike = (0.0,),
    lcg: float | None = None,
    tcg: float = 0.0,
    kg: float = 0.0,
    fixed_trim: bool = False,
    azimuth: float = 0.0,
    density: float = SEA_WATER,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> CrossCurves:
    """KN = GZ + KG sin(heel) at each of `drafts` (m) or `displacements` (t), for each starting trim (m).

    K is on the baseline under G. Without `lcg`, G is where it floats the ship upright at the starting trim.
    """
    case = _Case(
        hull,
        checked_heels(heels),
        None if lcg is None else checks.finite("lcg", lcg),
        checks.finite("tcg", tcg),
        checks.finite("kg", kg),
        bool(fixed_trim),
        checks.finite(tr("the azimuth"), azimuth),
        checks.positive(tr("the density"), density),
    )
    jobs = waterlines(drafts, displacements, trims, rows_each=len(case.heels))
    rows = run_jobs(case.solve, jobs, executor=executor, progress=progress)
    return CrossCurves(
        hull=hull,
        density=case.density,
        kg=case.kg,
        tcg=case.tcg,
        fixed_trim=case.fixed_trim,
        azimuth=case.azimuth,
        heels=read_only(case.heels),
        trims=read_only(np.array([job.trim for job in jobs])),
        drafts=read_only(np.array([row.draft for row in rows])),
        displacements=read_only(np.array([row.displacement for row in rows])),
        lcgs=read_only(np.array([row.lcg for row in rows])),
        kn=read_only(np.array([row.states.gz for row in rows]) + case.kg * np.sin(np.radians(case.heels))),
        pitch=read_only(np.array([row.states.pitch for row in rows])),
        status=tuple(row.states.status for row in rows),
        beyond_rim=read_only(np.array([row.beyond_rim for row in rows])),
        rim_angles=read_only(np.array([row.rim_angles for row in rows], dtype=np.float64)),
    )


class _Row(NamedTuple):
    draft: float
    displacement: float
    lcg: float
    states: Equilibria
    beyond_rim: Bools
    rim_angles: list[float | None]


class _Case(NamedTuple):
    hull: Hull
    heels: Floats
    lcg: float | None
    tcg: float
    kg: float
    fixed_trim: bool
    azimuth: float
    density: float

    def solve(self, waterline: Waterline) -> _Row:
        hull, (trim, _, displacement) = self.hull, waterline
        draft, lcg = waterline.solved_draft(hull, self.density), math.nan
        if not math.isnan(draft):
            wet = hull.at_draft(draft, trim=trim)
            lcg = cog_over(hull, wet.centre, trim, self.kg)[0]
            if math.isnan(displacement):
                displacement = self.density * wet.volume
            if displacement == 0:
                keel = hull.solid.bounds[0, 2]
                words = tr("a draught of {:g} m leaves it dry; its lowest point is {:g} m", draft, keel)
                raise InputError(tr("{}: {}", hull.name, words))
        if self.lcg is not None:
            lcg = self.lcg
        body = FloatingBody(
            hull.solid,
            mass=displacement,
            cog=(hull.midship if math.isnan(lcg) else lcg, self.tcg, self.kg),
            density=self.density,
            pitch=math.degrees(math.asin(sin_cos(self.azimuth)[1] * trim / math.hypot(trim, hull.length))),
            azimuth=self.azimuth,
        )
        curve = RightingCurve(body, fixed_trim=self.fixed_trim)
        states = curve.at(self.heels)
        beyond = hull.rim_is_under(states.heights(hull.rim))
        return _Row(draft, displacement, lcg, states, beyond, [curve.dip_angle(hull.rim, side) for side in SIGNS])


def wet_wells(curves: CrossCurves) -> list[Well] | None:
    """Those that the results depend on. None where a point has no result, which any well may be the cause of."""
    hull, volumes = curves.hull, curves.displacements / curves.density
    if not hull.wells or np.isnan(curves.pitch).any():
        return None
    floatings = [(hull.waterplane(0.0, trim=trim), volume) for trim, volume in zip(curves.trims, volumes, strict=True)]
    for (row, column), trim in np.ndenumerate(hull.length * np.tan(np.radians(curves.pitch))):
        plane = hull.waterplane(0.0, trim=trim, heel=float(curves.heels[column]), azimuth=curves.azimuth)
        floatings.append((plane, volumes[row]))
    return wells_immersed(hull, floatings)
