"""A loading condition worked out from tables."""

import contextlib
import math
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats, read_only
from hullgeom.messages import tr
from hydro.curves.gz import GzCurve, figures_of, listed_heels
from hydro.floating.body import SEA_WATER
from hydro.floating.levers import SIGNS, Side
from hydro.tabulated.grid import BeyondTablesError, Grid
from hydro.tabulated.ship import TabulatedShip, Upright, at_draft
from hydro.vessels.afloat import Immersions
from hydro.vessels.loading import Loading
from hydro.vessels.tabulated_curve import TabulatedCurve
from hydro.vessels.windage import Windage

_BALANCED = 1e-3  # Metres between B and G: tables print LCB no finer.
_NOTABLE_TRIM = 5e-4  # Metres.


class TabulatedAfloat:
    """As much of `Afloat` as tables can tell. A figure that they do not cover is None.

    The trim is the one that balances the loading, unless it is given; the tables must then be for that very trim.
    `notes` say what was assumed.
    """

    def __init__(self, ship: TabulatedShip, loading: Loading, *, trim: float | None = None) -> None:
        self.ship, self.loading, self.trim, self._held = ship, loading, trim, trim is not None
        self.notes: list[str] = []
        self.upright: Upright | None = None
        self.draft: float | None = None
        self._mass = loading.displacement * ship.density / loading.density
        heels = kn = np.empty(0)
        try:
            self.upright = self._float()
            heels, kn = self._cross_curve(self.upright)
            wanting = tr("cross curves beyond {:g}° of heel", heels.max(initial=0))
        except BeyondTablesError as beyond:
            wanting = str(beyond)
        self.curve = TabulatedCurve(loading, self.upright.kmt if self.upright else math.nan, heels, kn, wanting)

    @property
    def solid_gm(self) -> float | None:
        """KM less KG."""
        return self.upright.kmt - self.loading.cog[2] if self.upright else None

    @property
    def gm(self) -> float | None:
        """Corrected by the free-surface moments of the deadweight table (IS Code B 3.1.8)."""
        return None if self.solid_gm is None else self.solid_gm - self.loading.free_surface_correction

    @property
    def immersions(self) -> dict[Side, Immersions]:
        """The same to each side. An angle is None if it is not known."""
        flooding, edge = self._pair("downflooding_angle", "deck_edge_angle")
        return {
            side: Immersions(flooding and sign * flooding, None, edge and sign * edge) for side, sign in SIGNS.items()
        }

    @property
    def windage(self) -> Windage | None:
        """The water's resistance is taken at half the draught, as IS Code A 2.3.2 allows."""
        (area, z), draft = self._pair("windage_area", "windage_z"), self.draft
        if area is None or z is None or draft is None or z <= draft:
            return None
        return Windage(area, (math.nan, z), math.nan, (math.nan, draft / 2), z - draft)

    @property
    def draft_at_sea(self) -> float | None:
        """What a ship in lighter water will rise to; the present draught if the tables do not show that."""
        if self.loading.density >= SEA_WATER:
            return self.draft
        at_sea = TabulatedAfloat(self.ship, Loading(weights=self.loading.weights))
        return self.draft if at_sea.draft is None or self.draft is None else at_sea.draft

    def tabulate(self, heels: ArrayLike | None) -> GzCurve:
        """The curve at some heels, or at the usual ones. Tables say nothing of draught and trim under heel."""
        curve, loading = self.curve, self.loading
        angles = listed_heels(curve, heels, curve.worse_side)
        unknown = read_only(np.full(len(angles), np.nan))
        return GzCurve(
            source=self.ship,
            density=loading.density,
            displacement=loading.displacement,
            cog=loading.cog,
            fixed_trim=False,
            azimuth=0.0,
            draft=self.draft,
            trim=self.trim if self.upright else None,
            gm=self.gm,
            **figures_of(curve, curve.worse_side),
            heels=read_only(angles),
            gz=read_only(curve.levers(angles)[0]),
            pitch=unknown,
            drafts=unknown,
            trims=unknown,
            status=tuple(map(curve.status_at, angles.tolist())),
            beyond_rim=read_only(np.zeros(len(angles), dtype=bool)),
            rim_angles=(None, None),
        )

    def _pair(self, *keys: str) -> list[float | None]:
        return [None if self.draft is None else at_draft(getattr(self.ship, key), self.draft) for key in keys]

    def _float(self) -> Upright:
        ship, table = self.ship, self.ship.hydrostatics
        if self.trim is None:
            self.trim = self._trim_between(table) if len(table.trims) > 1 else self._trim_by_mct(table)
        entered = self._trim_to_enter(table)
        upright = Upright(*table.at(self._mass, entered).tolist())
        self._check_trim(table, upright.draft)
        self.draft = upright.draft
        if ship.perpendiculars and self.trim is not None and math.isfinite(upright.lcf):
            (ap, fp), change = ship.perpendiculars, self.trim - entered * (not ship.draft_at_lcf)
            self.draft += change * ((ap + fp) / 2 - upright.lcf) / (fp - ap)  # She trims about the centre of flotation.
        return upright

    def _trim_by_mct(self, table: Grid) -> float | None:
        row = Upright(*table.at_level(0, self._mass).tolist())
        trim = table.trims[0] + self._mass * self._ahead_of_b(row, table.trims[0]) / (100 * (row.mct or math.nan))
        return float(trim) if math.isfinite(trim) else None

    def _trim_between(self, table: Grid) -> float:
        ahead = np.full(len(table.trims), np.nan)
        for level, trim in enumerate(table.trims):
            with contextlib.suppress(BeyondTablesError):
                ahead[level] = self._ahead_of_b(Upright(*table.at_level(level, self._mass).tolist()), trim)
        for (low, aft), (high, fore) in pairwise(zip(table.trims, ahead, strict=True)):
            if aft >= 0 > fore:
                return float(low + (high - low) * aft / (aft - fore))
        nearest = int(np.nan_to_num(np.abs(ahead), nan=np.inf).argmin())
        if abs(ahead[nearest]) <= _BALANCED:
            return float(table.trims[nearest])
        table.at_level(nearest, self._mass)  # If it is the displacement that is wanting, this says so.
        wanting = tr("hydrostatics at the trim that an LCG of {:.3f} m gives", self.loading.cog[0])
        raise BeyondTablesError(wanting + tr("; their trims run from {:g} to {:g} m", *table.trims[[0, -1]]))

    def _ahead_of_b(self, row: Upright, trim: float) -> float:
        """How far G is forward of the vertical through B."""
        (lcg, _, kg), ship = self.loading.cog, self.ship
        length = ship.perpendiculars[1] - ship.perpendiculars[0] if ship.perpendiculars else ship.length
        return lcg - row.lcb + ((kg - row.vcb) * trim / length if length and math.isfinite(row.vcb) else 0.0)

    def _trim_to_enter(self, table: Grid) -> float:
        if len(table.trims) == 1 and not self._held:
            return float(table.trims[0])
        if self.trim is None:
            raise BeyondTablesError(
                tr("LCB and MCT in the hydrostatics, to choose among the trims of the {}", table.name)
            )
        return self.trim

    def _check_trim(self, table: Grid, draft: float) -> None:
        """A table of one trim is used at another only so far, and never in silence (IS Code A 2.1.7)."""
        if len(table.trims) > 1:
            return
        own, limit = table.trims[0], draft / 2 if self.ship.trim_limit is None else self.ship.trim_limit
        if self.trim is None:
            note = tr("With no LCB and MCT the trim is not known, and is taken as the tables' own, {:g} m.", own)
        elif abs(self.trim - own) > limit + _NOTABLE_TRIM:
            wanting = tr("{} for a trim of {:.3f} m", table.name, self.trim)
            raise BeyondTablesError(wanting + tr("; they are for {:g} m, and trim_limit is {:.3g} m", own, limit))
        elif abs(self.trim - own) > _NOTABLE_TRIM:
            kind, size = tr("a trim of {:g} m", own) if own else tr("level trim"), abs(self.trim)
            used = tr("{:.3f} m by the bow", size) if self.trim > 0 else tr("{:.3f} m by the stern", size)
            note = tr("Tables for {} are used at {}: trim is taken to have no effect.", kind, used)
        else:
            return
        self.notes += [note] * (note not in self.notes)

    def _cross_curve(self, upright: Upright) -> tuple[Floats, Floats]:
        """The heels and KN, up to the first blank cell."""
        ship, table = self.ship, self.ship.cross_curves
        if table is None:
            raise BeyondTablesError("[booklet] cross_curves")
        if ship.downflooding_angle is not None and self._pair("downflooding_angle") == [None]:
            raise BeyondTablesError(tr("[booklet] downflooding_angle at a draught of {:.3f} m", self.draft))
        kn = table.at(self._mass if table.entered_by == "displacement" else upright.draft, self._trim_to_enter(table))
        self._check_trim(table, upright.draft)
        known = np.logical_and.accumulate(np.isfinite(kn))
        return ship.heels[known], kn[known]
