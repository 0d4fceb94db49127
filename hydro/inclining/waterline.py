"""The waterline that best fits the points at which the water was seen to stand."""

import math
from dataclasses import dataclass

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import section
from hydro.floating.body import FloatingBody
from hydro.hulls.decks import heights_at
from hydro.hulls.hull import Hull

# A term is fitted only if the points spread this far along it, beyond what the other terms explain.
_SPREAD_FOR_TRIM = 0.25  # Share of the length.
_SPREAD_FOR_SAG = 0.25  # Share of the parabola's height.
_SPREAD_FOR_HEEL = 0.25  # Share of the breadth.


@dataclass(frozen=True)
class Waterline:
    """`plane` has the volume and the LCB of the bent hull, and `chord` passes through the perpendiculars' draughts.

    `sag` is the draught amidships less the chord's: negative for a hog, and None if the points do not show it.
    `residuals` are the points' heights above the fitted line, which has `spare` more points than it needs.
    """

    plane: Plane
    chord: Plane
    heel_is_known: bool
    sag: float | None = None
    residuals: tuple[float, ...] = ()
    spare: int = 0

    @property
    def heel(self) -> float:
        """Degrees, positive to starboard."""
        return math.degrees(math.atan2(*self.plane.normal[1:]))

    @property
    def pitch(self) -> float:
        """Degrees, positive bow down."""
        return -math.degrees(math.asin(self.plane.normal[0]))

    def drafts(self, hull: Hull) -> tuple[float, float, float]:
        """Of the bent hull: aft, amidships and forward."""
        aft, forward = (hull.draft_at(self.chord, x) for x in (hull.ap, hull.fp))
        return aft, (aft + forward) / 2 + (self.sag or 0.0), forward

    def sag_at(self, hull: Hull, x: Floats) -> Floats:
        """How far the fitted line is above the chord."""
        return (self.sag or 0.0) * _parabola((x - hull.midship) / hull.length)


def plane_at(hull: Hull, draft: float, trim: float, heel: float) -> Plane:
    """`trim` is the difference of the perpendiculars' draughts on the centreline, whatever the heel."""
    return Plane.through((hull.midship, 0.0, draft), (-trim / hull.length, math.tan(math.radians(heel)), 1.0))


def plane_for(hull: Hull, displacement: float, trim: float, heel: float, density: float) -> Plane:
    """The same, under which the hull displaces so much."""
    pitch = hull.pitch_of(trim * math.cos(math.radians(heel)))
    body = FloatingBody(hull.solid, mass=displacement, cog=(0, 0, 0), density=density, pitch=pitch)
    if (plane := body.at_heel(heel, fixed_trim=True).waterplane) is None:
        raise InputError(tr("displacement: the hull cannot float {:g} t", displacement))
    return plane


def outermost(line: Floats, x: float, sign: float) -> tuple[float, float]:
    """The y and z at which a line of segments passes `x`, furthest to the side where y has this `sign`."""
    outward = -heights_at(line, Plane((0.0, -sign, 0.0), 0.0), x)
    heights = heights_at(line, Plane((0.0, 0.0, 1.0), 0.0), x)
    if not len(outward):
        raise InputError(tr("the ship's side is not found at x = {:g}; give y", x))
    return sign * float(outward.max()), float(heights[outward.argmax()])


def fit_waterline(hull: Hull, points: Floats, heel: float | None = None) -> Waterline:
    """By least squares: a draught, a trim, a parabolic sag, and the heel unless it is given."""
    x, y, z = points.T
    along = (x - hull.midship) / hull.length
    if np.ptp(along) < _SPREAD_FOR_TRIM:
        raise InputError(tr("the readings do not show the trim; some are needed both forward and aft"))
    terms = {"draft": np.ones_like(x), "trim": along}
    if _spread(_parabola(along), terms) >= _SPREAD_FOR_SAG:
        terms["sag"] = _parabola(along)
    if heel is None and _spread(y, terms) >= _SPREAD_FOR_HEEL * hull.solid.extents[1]:
        terms["tangent"] = -y
    design, levels = np.column_stack(list(terms.values())), z + y * math.tan(math.radians(heel or 0.0))
    solution = np.linalg.lstsq(design, levels)[0]
    found = dict(zip(terms, solution.tolist(), strict=True))
    draft, trim, sag = found["draft"], found["trim"], found.get("sag", 0.0)
    if "tangent" in found:
        heel = math.degrees(math.atan(found["tangent"]))
    rise, tilt = _straightened(hull, plane_at(hull, draft + 2 / 3 * sag, trim, heel or 0.0))
    return Waterline(
        plane=plane_at(hull, draft + rise * sag, trim + tilt * sag, heel or 0.0),
        chord=plane_at(hull, draft, trim, heel or 0.0),
        heel_is_known=heel is not None,
        sag=found.get("sag"),
        residuals=tuple((levels - design @ solution).tolist()),
        spare=len(points) - len(terms),
    )


def _parabola(along: Floats) -> Floats:
    return 1 - 4 * along**2


def _spread(column: Floats, terms: dict[str, Floats]) -> float:
    others = np.column_stack(list(terms.values()))
    return float(np.ptp(column - others @ np.linalg.lstsq(others, column)[0]))


def _straightened(hull: Hull, plane: Plane) -> tuple[float, float]:
    """The draught and trim of a flat layer with the volume and moment of a metre of sag, over this waterplane."""
    segments = section(hull.solid, plane).segments
    if not len(segments):
        raise InputError(tr("the waterline that they give misses the hull; are they in metres?"))
    # Green's theorem makes each integral over the area one along its edge, for which three points are exact.
    nodes, weights = np.polynomial.legendre.leggauss(3)
    runs = segments[:, 1] - segments[:, 0]
    points = segments[:, None, 0] + (nodes[:, None] + 1) / 2 * runs[:, None]
    areas = (points[..., 1] * runs[:, :1] * weights).ravel()
    along = (points[..., 0].ravel() - hull.midship) / hull.length
    flat = np.stack([np.ones_like(along), along])
    rise, tilt = np.linalg.solve(flat * areas @ flat.T, flat * areas @ _parabola(along))
    return float(rise), float(tilt)
