"""Cross curves of stability: KN over displacement and heel."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hullgeom import checks
from hullgeom.arrays import Bools, Floats, read_only
from hullgeom.messages import tr
from hullgeom.plane import sin_cos
from hullgeom.wells import Well
from hydro.floating.body import SEA_WATER, FloatingBody
from hydro.floating.equilibrium import Status
from hydro.floating.heels import checked_heels
from hydro.floating.levers import SIGNS
from hydro.floating.loads import is_compiled, under_loads
from hydro.floating.righting import RightingCurve
from hydro.hulls.hull import Hull
from hydro.hulls.upright import cog_over, uprights, waterlines
from hydro.hulls.wells import wells_immersed
from hydro.parallel import Progress, cores, run_jobs
from hydro.records import Record, record

# Points to a block of rows. Fewer are not worth a thread; with more, progress and Ctrl-C would wait.
_LEAST_POINTS, _MOST_POINTS = 40, 400
_POINTS_OF_RIM = 100  # What the search for a row's rim angles costs.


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
    rows = _solved(case, np.array(jobs), executor, progress)
    return CrossCurves(
        hull=hull,
        density=case.density,
        kg=case.kg,
        tcg=case.tcg,
        fixed_trim=case.fixed_trim,
        azimuth=case.azimuth,
        heels=read_only(case.heels),
        trims=read_only(np.array([job.trim for job in jobs])),
        drafts=read_only(rows.drafts),
        displacements=read_only(rows.displacements),
        lcgs=read_only(rows.lcgs),
        kn=read_only(rows.gz + case.kg * np.sin(np.radians(case.heels))),
        pitch=read_only(rows.pitch),
        status=tuple(map(tuple, rows.status.tolist())),
        beyond_rim=read_only(rows.beyond_rim),
        rim_angles=read_only(rows.rim_angles),
    )


class _Rows(NamedTuple):
    drafts: Floats
    displacements: Floats
    lcgs: Floats
    gz: Floats
    pitch: Floats
    status: NDArray[np.object_]
    beyond_rim: Bools
    rim_angles: Floats


class _Case(NamedTuple):
    hull: Hull
    heels: Floats
    lcg: float | None
    tcg: float
    kg: float
    fixed_trim: bool
    azimuth: float
    density: float

    def solve(self, lines: Floats) -> _Rows:
        """`lines` has a `Waterline` in each row."""
        hull, trims, shape = self.hull, lines[:, 0], (len(lines), len(self.heels))
        drafts, displacements, centres = uprights(hull, lines, self.density)
        if self.lcg is None:
            pairs = zip(centres.tolist(), trims.tolist(), strict=True)
            lcgs = np.array([cog_over(hull, centre, trim, self.kg)[0] for centre, trim in pairs])
        else:
            lcgs = np.full(len(lines), self.lcg)
        cogs = np.array([(hull.midship if math.isnan(lcg) else lcg, self.tcg, self.kg) for lcg in lcgs.tolist()])
        along = sin_cos(self.azimuth)[1]
        pitches = [math.degrees(math.asin(along * trim / math.hypot(trim, hull.length))) for trim in trims.tolist()]
        states = under_loads(
            hull.solid,
            volumes=displacements / self.density,
            cogs=cogs,
            pitches=pitches,
            heels=self.heels,
            fixed_trim=self.fixed_trim,
            azimuth=self.azimuth,
        )
        beyond, rim_angles = np.zeros(shape, dtype=bool), np.full((len(lines), len(SIGNS)), math.nan)
        if len(hull.rim):
            beyond = hull.rim_is_under(states.heights(hull.rim)).reshape(shape)
            rim_angles[:] = [self._rim_angles(*load) for load in zip(displacements, cogs, pitches, strict=True)]
        gz, pitch, status = (
            np.reshape(its, shape) for its in (states.gz, states.pitch, np.array(states.status, object))
        )
        return _Rows(drafts, displacements, lcgs, gz, pitch, status, beyond, rim_angles)

    def _rim_angles(self, mass: float, cog: Floats, pitch: float) -> list[float | None]:
        solid = self.hull.solid
        body = FloatingBody(solid, mass=mass, cog=cog, density=self.density, pitch=pitch, azimuth=self.azimuth)
        curve = RightingCurve(body, fixed_trim=self.fixed_trim)
        return [curve.dip_angle(self.hull.rim, side) for side in SIGNS]


def _solved(case: _Case, lines: Floats, executor: Executor | None, progress: Progress | None) -> _Rows:
    """In blocks of rows, as many to each core. No row's figures depend on its block."""
    points, threads = len(lines) * (len(case.heels) + _POINTS_OF_RIM * bool(len(case.hull.rim))), cores()
    count = min(threads * math.ceil(points / (threads * _MOST_POINTS)), math.ceil(points / _LEAST_POINTS), len(lines))
    ends = [len(lines) * block // count for block in range(count + 1)]

    def report(done: int, _: int) -> None:
        if progress:
            for row in range(ends[done - 1], ends[done]):
                progress(row + 1, len(lines))

    blocks = [lines[start:stop] for start, stop in pairwise(ends)]
    at_once = count > 1 and threads > 1 and is_compiled()
    solved = run_jobs(case.solve, blocks, executor=executor, progress=report, at_once=at_once)
    return _Rows(*map(np.concatenate, zip(*solved, strict=True)))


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
