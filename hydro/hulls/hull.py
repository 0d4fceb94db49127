"""A solid with the few facts that make it a hull: perpendiculars to measure draught and trim at."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hullgeom import checks
from hullgeom.arrays import Bools, Floats, read_only
from hullgeom.errors import InputError
from hullgeom.formats.geometry import doubts_among
from hullgeom.messages import tr
from hullgeom.placement import Placement
from hullgeom.plane import Plane, sin_cos
from hullgeom.repair import Repair
from hullgeom.solid import Portion, Solid
from hullgeom.wells import Well, find_wells
from hydro.floating.body import SEA_WATER, FloatingBody
from hydro.hulls.doubts import doubts_about, drained_hollow

# Share of the hull's diagonal. Files are rounded, so a top this near the water is taken to lie in it.
AWASH = 1e-5
RIMMED = ("deck", "well", "high_gap")  # The repairs that assume a watertight cover.


@dataclass(frozen=True, eq=False, init=False)
class Hull:
    """In metres, x forward, y to port, z up from the baseline.

    A perpendicular that is not given is put at that end of the mesh, and `perpendiculars_given` is false.
    `repairs`, the reader's `notes` and the `placement` tell how the solid came from its file.
    """

    solid: Solid
    name: str
    ap: float
    fp: float
    perpendiculars_given: bool
    repairs: tuple[Repair, ...]
    notes: tuple[str, ...]
    placement: Placement

    def __init__(
        self,
        solid: Solid,
        *,
        name: str = "hull",
        ap: float | None = None,
        fp: float | None = None,
        repairs: tuple[Repair, ...] = (),
        notes: tuple[str, ...] = (),
        placement: Placement | None = None,
    ) -> None:
        if not isinstance(solid, Solid) or solid.volume <= 0:
            raise InputError(tr("{}: a hull needs a Solid that encloses some volume", name))
        aft = checks.finite("ap", solid.bounds[0, 0] if ap is None else ap)
        forward = checks.finite("fp", solid.bounds[1, 0] if fp is None else fp)
        if forward <= aft:
            raise InputError(tr("{}: fp ({:g} m) must be forward of ap ({:g} m)", name, forward, aft))
        given = ap is not None and fp is not None
        vars(self).update(solid=solid, name=name, ap=aft, fp=forward, perpendiculars_given=given)
        vars(self).update(repairs=repairs, notes=notes, placement=placement or Placement())

    def __repr__(self) -> str:
        return f"<Hull {self.name!r}: {self.length:g} m, {len(self.solid.faces):,} triangles>"

    def with_solid(self, solid: Solid) -> Hull:
        """The same hull with more or less to it."""
        name = tr("{}, with its superstructures", self.name)
        hull = Hull(solid, name=name, ap=self.ap, fp=self.fp, repairs=self.repairs, notes=self.notes)
        vars(hull).update(placement=self.placement, perpendiculars_given=self.perpendiculars_given)
        # A hatch cover that shuts a well in does not pump it out.
        vars(hull).update(wells=find_wells(solid, sealed=True) if self.wells else ())
        return hull

    @property
    def length(self) -> float:
        """Between the perpendiculars."""
        return self.fp - self.ap

    @property
    def midship(self) -> float:
        """The x midway between the perpendiculars, where draught is taken."""
        return (self.ap + self.fp) / 2

    @cached_property
    def doubts(self) -> tuple[str, ...]:
        """Questions about a size or a position that is unlikely for a ship, each with the option that would mend it."""
        about = doubts_about(self.solid, self.ap, self.fp, self.placement)
        return (*doubts_among(self.notes), *about, *filter(None, [drained_hollow(self.solid, self.wells)]))

    @cached_property
    def wells(self) -> tuple[Well, ...]:
        """Open holds, cockpits and the like, which float as if the sea ran freely into them."""
        return find_wells(self.solid)

    @cached_property
    def rim(self) -> Floats:
        """The corners of the edge of any cover that repair added, shape (n, 3). Beyond it the hull is assumed."""
        return self.rim_of(*RIMMED)

    def rim_of(self, *kinds: str) -> Floats:
        """The part of `rim` that comes of some kinds of repair."""
        edges = [repair.edges.reshape(-1, 3) for repair in self.repairs if repair.kind in kinds]
        return read_only(np.unique(np.concatenate(edges), axis=0) if edges else np.empty((0, 3)))

    def rim_is_under(self, heights: Floats) -> Bools:
        """From the heights of `rim` above each waterplane, along the last axis. A rim in the plane is not under."""
        return heights.min(axis=-1, initial=np.inf) < -AWASH * self.solid.size

    def pitch_of(self, trim: float) -> float:
        """The angle, in degrees, of an upright ship with this trim."""
        return math.degrees(math.atan2(trim, self.length))

    def waterplane(self, draft: float, *, trim: float = 0.0, heel: float = 0.0, azimuth: float = 0.0) -> Plane:
        """The plane through `draft` on the centreline amidships, at a heel and at the pitch of `trim`."""
        (sin_heel, cos_heel), (s, c) = sin_cos(heel), sin_cos(azimuth)
        along = -trim / self.length
        normal = (c * along - s * sin_heel, s * along + c * sin_heel, cos_heel)
        return Plane.through((self.midship, 0.0, draft), normal)

    def at_draft(self, draft: float, *, trim: float = 0.0, heel: float = 0.0, azimuth: float = 0.0) -> Portion:
        """The part of the hull below that `waterplane`."""
        return self.solid.below(self.waterplane(draft, trim=trim, heel=heel, azimuth=azimuth))

    def draft_of(self, displacement: float, *, trim: float = 0.0, density: float = SEA_WATER) -> float:
        """The upright draught at a displacement; NaN if the hull sinks."""
        body = FloatingBody(self.solid, mass=displacement, cog=(0, 0, 0), density=density, pitch=self.pitch_of(trim))
        plane = body.at_heel(0.0, fixed_trim=True).waterplane
        return math.nan if plane is None else self.draft_at(plane, self.midship)

    def draft_at(self, waterplane: Plane, x: float) -> float:
        """The height above the baseline at which a waterplane crosses the centreline."""
        along, _, up = waterplane.normal
        return (waterplane.offset - along * x) / up
