"""Find a trimmed face's outline on its surface, since rhino3dm gives the edges in space but not in (u, v)."""

from collections.abc import Sequence

import numpy as np
from scipy.spatial import KDTree

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.errors import InputError
from hullgeom.formats.cad.nurbs import Nurbs, divided, grid, off_chords
from hullgeom.messages import tr

_LEAST_SEEDS = 24
_SEED_TRIES = 8
_NEWTON_STEPS = 30
_MOST_ROUNDS = 10
# Points closer than this share of the surface's size are one point.
_SAME_POINT = 1e-8


class Chart:
    """The way from space back to a surface's parameters. An edge may lie up to `slack` off the surface."""

    def __init__(self, surface: Nurbs, gap: float, slack: float) -> None:
        self.surface, self.gap, self.slack = surface, gap, slack
        u, v = (_seed_values(surface.breaks(axis)) for axis in (0, 1))
        self._seeds = grid((u[:-1] + u[1:]) / 2, (v[:-1] + v[1:]) / 2).reshape(-1, 2)
        self._tree = KDTree(surface.at(self._seeds))
        points = surface.on_grid(u, v)
        sides = ((points[0], points[-1]), (points[:, 0], points[:, -1]))
        same = _SAME_POINT * surface.size
        self._closed = np.array([np.abs(first - last).max() <= same for first, last in sides])
        # A side that shrinks to a point: the parameter that is fixed on it, its value, and the point.
        self._poles = [
            (axis, end, side[0])
            for axis in (0, 1)
            for end, side in enumerate(sides[axis])
            if np.ptp(side, axis=0).max() <= same
        ]

    def ring(self, edges: Sequence[Floats]) -> tuple[Floats, Floats]:
        """A loop's parameters and points, from its edges as polylines in order, with the face on their left."""
        traced = [self._trace(edge) for edge in edges]
        uv, points = (np.concatenate(parts) for parts in zip(*traced, strict=True))
        if (self._strays(np.concatenate([uv, uv[:1]]), np.concatenate([points, points[:1]])) > 2 * self.slack).any():
            raise InputError(tr("its edges do not join up on its surface"))
        return uv, points

    def _trace(self, points: Floats) -> tuple[Floats, Floats]:
        if len(points) == 2:  # Both ends may be on a seam or a pole, where only a neighbour tells the side.
            points = np.linspace(points[0], points[1], 3)
        found = self._invert(points)
        for _ in range(_MOST_ROUNDS):
            uv = self._settled(found, points)
            misses = np.linalg.norm(self.surface.at(uv) - points, axis=1)
            if misses.max() > self.slack:
                raise InputError(tr("its edges do not lie on its surface"))
            # A chord in space is a curve in (u, v).
            bent = np.flatnonzero(self._strays(uv, points) > self.gap / 2 + np.maximum(misses[:-1], misses[1:]))
            if not len(bent):
                break
            middles = (points[bent] + points[bent + 1]) / 2
            found = np.insert(found, bent + 1, self._invert(middles), axis=0)
            points = np.insert(points, bent + 1, middles, axis=0)
        return self._settled(found, points), points

    def _strays(self, uv: Floats, points: Floats) -> Floats:
        """How far each straight line in (u, v) leads from the chord that it stands for."""
        probes = (self.surface.at(uv[:-1] + share * np.diff(uv, axis=0)) for share in (1 / 3, 2 / 3))
        return np.max([off_chords(probe, points[:-1], points[1:]) for probe in probes], axis=0)

    def _invert(self, points: Floats) -> Floats:
        """The nearest seed may be on the other side of a thin body, so those that miss try the next ones."""
        seeds = self._seeds[self._tree.query(points, _SEED_TRIES)[1]]
        uv, misses = self._descend(seeds[:, 0], points)
        if len(again := np.flatnonzero(misses > self.gap / 2)):
            tried, tried_misses = self._descend(seeds[again].reshape(-1, 2), points[again].repeat(_SEED_TRIES, axis=0))
            best = tried_misses.reshape(-1, _SEED_TRIES).argmin(axis=1) + _SEED_TRIES * np.arange(len(again))
            uv[again] = tried[best]
        return uv

    def _descend(self, uv: Floats, targets: Floats) -> tuple[Floats, Floats]:
        """Gauss-Newton steps, shortened wherever they do not bring a point nearer."""
        uv, reach = uv.copy(), np.ones((len(uv), 1))
        misses = np.linalg.norm(self.surface.at(uv) - targets, axis=1)
        for _ in range(_NEWTON_STEPS):
            points, tangents = self.surface.with_tangents(uv)
            steps = _least_squares(tangents, targets - points)
            blocked = ~self._closed & (((uv <= 0) & (steps < 0)) | ((uv >= 1) & (steps > 0)))
            if blocked.any():
                steps = _least_squares(tangents * ~blocked[:, None], targets - points)
            steps = np.clip(steps, -0.25, 0.25) * reach
            if np.abs(steps).max() < 1e-10:
                break
            moved = np.where(self._closed, (uv + steps) % 1, np.clip(uv + steps, 0, 1))
            new_misses = np.linalg.norm(self.surface.at(moved) - targets, axis=1)
            nearer = new_misses < misses
            uv[nearer], misses[nearer] = moved[nearer], new_misses[nearer]
            reach = np.where(nearer[:, None], np.minimum(2 * reach, 1), reach / 4)
        return uv, misses

    def _settled(self, found: Floats, points: Floats) -> Floats:
        """One edge's parameters, with a choice made where a point has several: on a pole or a seam."""
        uv = found.copy()
        for axis, end, pole in self._poles:
            on_pole = np.linalg.norm(points - pole, axis=1) <= self.gap / 8
            uv[on_pole, axis] = end
            if not on_pole.all():
                uv[on_pole, 1 - axis] = uv[_nearest_others(on_pole), 1 - axis]
        seams = {axis: self._on_seam(uv, axis) for axis in (0, 1) if self._closed[axis]}
        for axis, on_seam in seams.items():
            if not on_seam.all():
                uv[on_seam, axis] = np.round(uv[_nearest_others(on_seam), axis])
        for axis, on_seam in seams.items():
            if on_seam.all():
                # With the face on its left, an edge runs up the side u = 1 and along the side v = 0.
                rising = uv[-1, 1 - axis] > uv[0, 1 - axis]
                uv[:, axis] = rising == (axis == 0)
        return uv

    def _on_seam(self, uv: Floats, axis: int) -> Bools:
        moved = uv.copy()
        moved[:, axis] = 0
        return np.linalg.norm(self.surface.at(moved) - self.surface.at(uv), axis=1) <= self.gap / 8


def _seed_values(breaks: Floats) -> Floats:
    return divided(breaks, np.full(len(breaks) - 1, max(2, _LEAST_SEEDS // (len(breaks) - 1))))


def _least_squares(tangents: Floats, offsets: Floats) -> Floats:
    normal = tangents.transpose(0, 2, 1) @ tangents
    # A little damping keeps this solvable where a tangent vanishes.
    normal += np.eye(2) * (1e-14 * normal.trace(axis1=1, axis2=2) + 1e-100)[:, None, None]
    return np.linalg.solve(normal, tangents.transpose(0, 2, 1) @ offsets[:, :, None])[:, :, 0].astype(np.float64)


def _nearest_others(chosen: Bools) -> Ints:
    """For each chosen position, the nearest one that is not chosen."""
    others = np.flatnonzero(~chosen)
    return others[np.abs(np.flatnonzero(chosen)[:, None] - others).argmin(axis=1)]
