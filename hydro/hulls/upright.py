"""The upright waterlines that a table is made for, from draughts or from displacements."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hullgeom import checks
from hullgeom.arrays import Floats, Point
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.solid import Portion
from hydro.floating.loads import held_upright
from hydro.hulls.hull import Hull

MOST_ROWS = 1_000_000  # A spreadsheet holds no more.


class Waterline(NamedTuple):
    """A trim with a draught or a displacement; the other is NaN."""

    trim: float
    draft: float
    displacement: float

    def solved_draft(self, hull: Hull, density: float) -> float:
        """NaN if the hull sinks."""
        if math.isnan(self.draft):
            return hull.draft_of(self.displacement, trim=self.trim, density=density)
        return self.draft


def waterlines(
    drafts: ArrayLike | None, displacements: ArrayLike | None, trims: ArrayLike, *, rows_each: int = 1
) -> list[Waterline]:
    """Every draught or displacement at the first trim, then at the next."""
    if drafts is not None and displacements is None:
        pairs = [(draft, math.nan) for draft in checks.numbers("drafts", drafts).tolist()]
    elif displacements is not None and drafts is None:
        masses = checks.numbers("displacements", displacements)
        pairs = [(math.nan, checks.positive(tr("a displacement"), mass)) for mass in masses.tolist()]
    else:
        raise InputError(tr("give either drafts or displacements"))
    trim_list = checks.numbers("trims", trims).tolist()
    check_rows(len(trim_list) * len(pairs) * rows_each)
    return [Waterline(trim, *pair) for trim in trim_list for pair in pairs]


def uprights(hull: Hull, lines: Floats, density: float) -> tuple[Floats, Floats, Floats]:
    """The draught, displacement and B of each row of `lines`, which are of one call of `waterlines`.

    Where the hull sinks, the draught and B are NaN.
    """
    trims, drafts, displacements = lines.T
    if math.isnan(drafts[0]):
        pitches = [hull.pitch_of(trim) for trim in trims.tolist()]
        drafts, centres = held_upright(hull.solid, displacements / density, pitches, hull.midship)
        return drafts, displacements, centres
    wet = [hull.at_draft(draft, trim=trim) for trim, draft, _ in lines.tolist()]
    for draft, part in zip(drafts.tolist(), wet, strict=True):
        if part.volume == 0:
            words = tr("a draught of {:g} m leaves it dry; its lowest point is {:g} m", draft, hull.solid.bounds[0, 2])
            raise InputError(tr("{}: {}", hull.name, words))
    return drafts, density * np.array([part.volume for part in wet]), np.array([part.centre for part in wet])


def check_rows(rows: int) -> None:
    """Refuse a table that would be too long."""
    if rows > MOST_ROWS:
        raise InputError(tr("the lists make {:,} rows, and the limit is {:,}", rows, MOST_ROWS))


def metacentre_of(wet: Portion, waterplane: Plane) -> float:
    """KM, in the ship's own axes, of what lies under an upright waterplane. NaN if nothing does."""
    return wet.centre[2] + wet.inertia_transverse / wet.volume * waterplane.normal[2] if wet.volume > 0 else math.nan


def metacentre(hull: Hull, draft: float, trim: float) -> float:
    """The same, at a draught and a trim."""
    return metacentre_of(hull.at_draft(draft, trim=trim), hull.waterplane(draft, trim=trim))


def draft_and_trim(hull: Hull, waterplane: Plane) -> tuple[float, float]:
    """The mean and the difference of the draughts at the perpendiculars."""
    aft, forward = hull.draft_at(waterplane, hull.ap), hull.draft_at(waterplane, hull.fp)
    return (aft + forward) / 2, forward - aft


def cog_over(hull: Hull, buoyancy: Point, trim: float, kg: float) -> Point:
    """The centre of gravity at height `kg` that holds the ship upright at a trim."""
    x, y, z = buoyancy
    return x + (z - kg) * trim / hull.length, y, kg
