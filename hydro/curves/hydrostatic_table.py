"""The hydrostatic table of a stability booklet."""

import math
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial

from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import Section, section
from hydro.floating.body import SEA_WATER
from hydro.floating.equilibrium import Status
from hydro.hulls.hull import AWASH, Hull
from hydro.hulls.upright import Waterline, metacentre_of, waterlines
from hydro.parallel import Progress, run_jobs
from hydro.records import Record, record


@dataclass(frozen=True)
class Hydrostatics:
    """One upright waterline, in the ship's axes. A figure that does not exist there is NaN.

    `tpc` is in t/cm and `mct` in t·m/cm, with BMl standing for GMl. The coefficients are on waterline
    length and breadth, and on the draught above the baseline. `beyond_rim` marks a row that rests on an added deck.
    """

    draft: float
    trim: float
    volume: float = math.nan
    displacement: float = math.nan
    lcb: float = math.nan
    tcb: float = math.nan
    vcb: float = math.nan
    waterplane_area: float = math.nan
    lcf: float = math.nan
    bmt: float = math.nan
    bml: float = math.nan
    kmt: float = math.nan
    kml: float = math.nan
    tpc: float = math.nan
    mct: float = math.nan
    wetted_area: float = math.nan
    waterline_length: float = math.nan
    waterline_breadth: float = math.nan
    midship_area: float = math.nan
    block_coefficient: float = math.nan
    prismatic_coefficient: float = math.nan
    midship_coefficient: float = math.nan
    waterplane_coefficient: float = math.nan
    status: Status = Status.OK
    beyond_rim: bool = False


@dataclass(frozen=True)
class HydrostaticTable:
    """Every draught at the first trim, then at the next."""

    hull: Hull
    density: float
    rows: tuple[Hydrostatics, ...]

    def __repr__(self) -> str:
        return f"<HydrostaticTable of {self.hull.name!r}: {len(self.rows)} rows>"

    def to_records(self) -> list[Record]:
        """One dictionary a row, with None for NaN."""
        return [record(**vars(row)) for row in self.rows]


def hydrostatics(
    hull: Hull,
    *,
    drafts: ArrayLike | None = None,
    displacements: ArrayLike | None = None,
    trims: ArrayLike = (0.0,),
    density: float = SEA_WATER,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> HydrostaticTable:
    """The upright hydrostatics at each of `drafts` (m), or of `displacements` (t), for each of `trims` (m)."""
    density = checks.positive(tr("the density"), density)
    jobs = waterlines(drafts, displacements, trims)
    midship = section(hull.solid, Plane((1.0, 0.0, 0.0), hull.midship))
    rows = run_jobs(partial(_row, hull, midship, density), jobs, executor=executor, progress=progress)
    return HydrostaticTable(hull, density, tuple(rows))


def _row(hull: Hull, midship: Section, density: float, waterline: Waterline) -> Hydrostatics:
    draft = waterline.solved_draft(hull, density)
    if math.isnan(draft):
        return Hydrostatics(draft, waterline.trim, displacement=waterline.displacement, status=Status.SINKS)
    plane = hull.waterplane(draft, trim=waterline.trim)
    surface = _under_an_awash_top(hull, plane)
    wet, outline = hull.solid.below(plane), section(hull.solid, surface)
    if surface is not plane:
        wet = replace(hull.solid.below(surface), volume=wet.volume, centre=wet.centre)
    length, breadth, midship_area = outline.span(0), outline.span(1), midship.area_below(plane)
    bmt, bml = _ratio(wet.inertia_transverse, wet.volume), _ratio(wet.inertia_longitudinal, wet.volume)
    cos_pitch = plane.normal[2]
    return Hydrostatics(
        draft=draft,
        trim=waterline.trim,
        volume=wet.volume,
        displacement=density * wet.volume if math.isnan(waterline.displacement) else waterline.displacement,
        lcb=wet.centre[0],
        tcb=wet.centre[1],
        vcb=wet.centre[2],
        waterplane_area=wet.area,
        lcf=wet.area_centre[0],
        bmt=bmt,
        bml=bml,
        kmt=metacentre_of(wet, plane),
        kml=wet.centre[2] + bml * cos_pitch,
        tpc=density * wet.area * cos_pitch / 100,
        mct=density * wet.inertia_longitudinal / (100 * hull.length),
        wetted_area=outline.skin_area,
        waterline_length=length,
        waterline_breadth=breadth,
        midship_area=midship_area,
        block_coefficient=_ratio(wet.volume, length * breadth * draft),
        prismatic_coefficient=_ratio(wet.volume, length * midship_area),
        midship_coefficient=_ratio(midship_area, breadth * draft),
        waterplane_coefficient=_ratio(wet.area, length * breadth),
        beyond_rim=bool(hull.rim_is_under(plane.heights(hull.rim))),
    )


def _under_an_awash_top(hull: Hull, plane: Plane) -> Plane:
    """A hull drawn up to this very draught has its whole waterplane, though rounding put its top a hair lower."""
    awash = AWASH * hull.solid.size
    if abs(plane.offset - hull.solid.bounds[1, 2]) > awash or plane.normal[2] < 1:
        return plane
    heights = hull.solid.vertices[:, 2]
    return Plane(plane.normal, min(plane.offset, heights[heights >= hull.solid.bounds[1, 2] - awash].min()))


def _ratio(part: float, whole: float) -> float:
    return part / whole if whole > 0 else math.nan
