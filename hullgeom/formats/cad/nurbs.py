"""NURBS curves and surfaces, and the points at which to sample them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
from scipy.interpolate import NdBSpline

from hullgeom.arrays import Floats, Ints
from hullgeom.errors import InputError
from hullgeom.formats.ceilings import MOST_TRIANGLES
from hullgeom.messages import tr

_MOST_ROUNDS = 12
# Refining by stages lets the parameter's uneven speed show.
_MOST_PARTS = 8
_TINY = 1e-300


class Nurbs:
    """A curve (one knot vector) or a surface (two). Control points are (wx, wy, wz, w); parameters run from 0 to 1."""

    def __init__(self, knots: Sequence[Floats], points: Floats) -> None:
        self.degrees = tuple(len(vector) - count - 1 for vector, count in zip(knots, points.shape, strict=False))
        self.knots = tuple(
            (vector - vector[degree]) / (vector[-degree - 1] - vector[degree])
            for vector, degree in zip(knots, self.degrees, strict=True)
        )
        self._spline = NdBSpline(self.knots, points, self.degrees)

    def at(self, parameters: Floats) -> Floats:
        """Points, for parameters of shape (..., 1) or (..., 2)."""
        weighted = self._spline(parameters)
        return weighted[..., :3] / weighted[..., 3:]

    def on_grid(self, u: Floats, v: Floats) -> Floats:
        """A surface's points, shape (len(u), len(v), 3)."""
        return self.at(grid(u, v))

    def with_tangents(self, uv: Floats) -> tuple[Floats, Floats]:
        """A surface's points, shape (n, 3), and their derivatives, shape (n, 3, 2)."""
        weighted = self._spline(uv)
        points = weighted[:, :3] / weighted[:, 3:]
        slopes = np.stack([self._spline(uv, nu=order) for order in ((1, 0), (0, 1))], axis=2)
        return points, (slopes[:, :3] - points[:, :, None] * slopes[:, 3:]) / weighted[:, 3:, None]

    def breaks(self, axis: int, low: float = 0.0, high: float = 1.0) -> Floats:
        """Every knot, so that knuckles stay sharp, and enough values between them that no wave hides."""
        knots = self.knots[axis]
        spans = np.unique([low, *knots[(knots > low + 1e-9) & (knots < high - 1e-9)], high])
        return divided(spans, np.full(len(spans) - 1, min(self.degrees[axis], 2)))

    @cached_property
    def size(self) -> float:
        """The diagonal of the control points' bounding box."""
        weighted = self._spline.c.reshape(-1, 4)
        return float(np.linalg.norm(np.ptp(weighted[:, :3] / weighted[:, 3:], axis=0)))


def grid(u: Floats, v: Floats) -> Floats:
    """Every pair, shape (len(u), len(v), 2)."""
    return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1)


def divided(values: Floats, parts: Ints) -> Floats:
    """Each interval cut into its number of equal parts."""
    ends = np.concatenate([[0], np.cumsum(parts)])
    return np.interp(np.arange(ends[-1] + 1), ends, values)


def nearest_on_chords(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """The point of each segment that is nearest to the point that goes with it."""
    chords = ends - starts
    shares = ((points - starts) * chords).sum(axis=-1) / np.maximum((chords**2).sum(axis=-1), _TINY)
    return starts + np.clip(shares, 0, 1)[..., None] * chords


def off_chords(points: Floats, starts: Floats, ends: Floats) -> Floats:
    """The distance of each point from its segment."""
    return np.linalg.norm(points - nearest_on_chords(points, starts, ends), axis=-1)


def polyline(curve: Nurbs, gap: float) -> Floats:
    """Points of a curve whose chords stay within `gap` of it."""
    values = curve.breaks(0)
    for _ in range(_MOST_ROUNDS):
        points = curve.at(values[:, None])
        rises = np.max([off_chords(curve.at(t[:, None]), points[:-1], points[1:]) for t in _probes(values)], axis=0)
        if rises.max() <= gap:
            return points
        values = divided(values, _parts(rises / gap))
        _check_count(len(values))
    raise InputError(tr("a curve is too irregular to follow"))


def grid_lines(surface: Nurbs, gap: float, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Values of u and v from `low` to `high` whose cells, as pairs of triangles, stay within about `gap`."""
    u, v = (surface.breaks(axis, low[axis], high[axis]) for axis in (0, 1))
    for _ in range(_MOST_ROUNDS):
        _check_count(2 * len(u) * len(v))
        points = surface.on_grid(u, v)
        # On a dome the rises along u and along v add, so each gets half.
        along_u = np.max([off_chords(surface.on_grid(t, v), points[:-1], points[1:]) for t in _probes(u)], axis=(0, 2))
        along_v = np.max(
            [off_chords(surface.on_grid(u, t), points[:, :-1], points[:, 1:]) for t in _probes(v)], axis=(0, 1)
        )
        excess_u, excess_v = along_u / (gap / 2), along_v / (gap / 2)
        if max(excess_u.max(), excess_v.max()) <= 1:
            twists = _twists(points) / gap
            if twists.max() <= 1:
                return u, v
            excess_u, excess_v = twists.max(axis=1), twists.max(axis=0)
        u, v = divided(u, _parts(excess_u)), divided(v, _parts(excess_v))
    raise InputError(tr("its surface is too irregular to follow"))


def _probes(values: Floats) -> list[Floats]:
    """The middle of an S-bend lies on its chord, so two other points are tried. They show 8/9 of an arc's rise."""
    return [values[:-1] + share * np.diff(values) for share in (1 / 3, 2 / 3)]


def _twists(points: Floats) -> Floats:
    """How far the middle of each cell lies from either diagonal."""
    a, b, c, d = points[:-1, :-1], points[1:, :-1], points[1:, 1:], points[:-1, 1:]
    normals = np.cross(c - a, d - b)
    return np.abs(((a + c - b - d) * normals).sum(axis=-1)) / np.maximum(4 * np.linalg.norm(normals, axis=-1), _TINY)


def _parts(excess: Floats) -> Ints:
    if not np.isfinite(excess).all():
        raise InputError(tr("some coordinates are not finite numbers"))
    return np.clip(np.ceil(np.sqrt(excess)), 1, _MOST_PARTS).astype(np.int64)


def _check_count(count: int) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(tr("it would take more than {:,} triangles", MOST_TRIANGLES))
