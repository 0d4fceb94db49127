"""The GZ curve of a hull at one displacement and centre of gravity."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Bools, Floats, Point, read_only
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hydro.floating.body import SEA_WATER, FloatingBody
from hydro.floating.equilibrium import Status
from hydro.floating.heels import checked_heels
from hydro.floating.levers import SIGNS, LeverCurve, NoEquilibriumError, Side, SideSummary
from hydro.floating.righting import RightingCurve
from hydro.hulls.hull import Hull
from hydro.hulls.upright import draft_and_trim
from hydro.records import Record, record
from hydro.tabulated.ship import TabulatedShip

_USUAL_HEELS = np.arange(0.0, 91.0, 5.0)


@dataclass(frozen=True, eq=False)
class GzCurve:
    """`gz`, `pitch`, `drafts`, `trims` and `status` at the listed `heels`, and figures that do not depend on that list.

    `gm`, `draft` and `trim` are those of the ship held upright. `max_gz` and its angles are those of the
    worse `side`; `sides` has both. A figure that does not exist is None, and `outcome` says why.
    `levers` gives any other heel or area. Where the `source` is a hull, `righting` solves immersion angles too.

    If repair added a deck, its rim goes under at `rim_angles`, to starboard and to port. `beyond_rim` marks
    the listed heels that rest on that deck.
    """

    source: Hull | TabulatedShip
    density: float
    displacement: float
    cog: Point
    fixed_trim: bool
    azimuth: float
    draft: float | None
    trim: float | None
    gm: float | None
    side: Side
    outcome: Status
    equilibrium_heel: float | None
    max_gz: float | None
    max_gz_angle: float | None
    vanishing_angle: float | None
    sides: tuple[SideSummary, SideSummary]
    heels: Floats
    gz: Floats
    pitch: Floats
    drafts: Floats
    trims: Floats
    status: tuple[Status, ...]
    beyond_rim: Bools
    rim_angles: tuple[float | None, float | None]
    levers: LeverCurve

    def __repr__(self) -> str:
        return f"<GzCurve of {self.source.name!r}: {self.displacement:g} t, {self.outcome}>"

    @property
    def hull(self) -> Hull:
        """The `source`, unless that is tables."""
        if not isinstance(self.source, Hull):
            raise InputError(tr("this needs a hull, and the curve is from tables"))
        return self.source

    @property
    def righting(self) -> RightingCurve:
        """`levers`, unless they are from tables."""
        if not isinstance(self.levers, RightingCurve):
            raise InputError(tr("this needs a hull, and the curve is from tables"))
        return self.levers

    def to_records(self) -> list[Record]:
        """One dictionary a heel, with None for NaN."""
        return [
            record(
                heel=self.heels[row],
                gz=self.gz[row],
                pitch=self.pitch[row],
                draft=self.drafts[row],
                trim=self.trims[row],
                status=self.status[row],
                beyond_rim=bool(self.beyond_rim[row]),
            )
            for row in range(len(self.heels))
        ]


def gz_curve(
    hull: Hull,
    *,
    displacement: float,
    cog: ArrayLike,
    heels: ArrayLike | None = None,
    fixed_trim: bool = False,
    azimuth: float = 0.0,
    density: float = SEA_WATER,
) -> GzCurve:
    """The righting curve at `displacement` (t) with G at `cog`. By default, 0° to 90° to the worse side.

    With `fixed_trim` the ship keeps the pitch at which it floats upright.
    """
    displacement = checks.positive(tr("the displacement"), displacement)

    def body(pitch: float) -> FloatingBody:
        return FloatingBody(hull.solid, mass=displacement, cog=cog, density=density, pitch=pitch, azimuth=azimuth)

    pitch = upright_pitch(body(0.0))
    curve = RightingCurve(body(pitch or 0.0), fixed_trim=fixed_trim and pitch is not None)
    gm = curve.upright.gz_slope
    centre = checks.point(tr("the centre of gravity"), cog)
    return tabulate(hull, curve, heels, curve.worse_side, cog=centre, gm=None if math.isnan(gm) else gm)


def upright_pitch(body: FloatingBody) -> float | None:
    """Where free trim starts from, and what fixed trim holds.

    None if the ship does not float upright. Free trim then gives true statuses, where fixed trim would give numbers.
    """
    pitch = body.at_heel(0.0).pitch
    return None if math.isnan(pitch) else pitch


def tabulate(
    hull: Hull, curve: RightingCurve, heels: ArrayLike | None, worse: SideSummary, *, cog: Point, gm: float | None
) -> GzCurve:
    """A curve at some heels, or at the usual ones to the worse side, with its figures."""
    states, plane = curve.at(listed_heels(curve, heels, worse)), curve.upright.waterplane
    return GzCurve(
        source=hull,
        density=curve.body.density,
        displacement=curve.body.displacement,
        cog=cog,
        fixed_trim=curve.fixed_trim,
        azimuth=curve.body.azimuth,
        draft=hull.draft_at(plane, hull.midship) if plane else None,
        trim=draft_and_trim(hull, plane)[1] if plane else None,
        gm=gm,
        **figures_of(curve, worse),
        heels=read_only(states.heel),
        gz=read_only(states.gz.copy()),
        pitch=read_only(states.pitch),
        drafts=read_only(states.drafts(hull.midship)),
        trims=read_only(states.drafts(hull.fp) - states.drafts(hull.ap)),
        status=states.status,
        beyond_rim=read_only(hull.rim_is_under(states.heights(hull.rim))),
        rim_angles=(curve.dip_angle(hull.rim, "starboard"), curve.dip_angle(hull.rim, "port")),
    )


def listed_heels(curve: LeverCurve, heels: ArrayLike | None, worse: SideSummary) -> Floats:
    """Those given, or else the usual ones to the worse side, as far as the curve is known."""
    return SIGNS[worse.side] * _USUAL_HEELS[curve.reach >= _USUAL_HEELS] if heels is None else checked_heels(heels)


def figures_of(curve: LeverCurve, worse: SideSummary) -> dict[str, Any]:
    """The fields of a `GzCurve` that follow from the levers alone."""
    try:
        rest = curve.rest()
    except NoEquilibriumError:
        rest = None
    figures = {key: getattr(worse, key) for key in ("side", "max_gz", "max_gz_angle", "vanishing_angle")}
    return figures | {"outcome": worse.status, "equilibrium_heel": rest, "sides": curve.sides, "levers": curve}
