"""Solving floodings in batches. A `Solver` holds arrays alone, so it is cheap to send to a cluster."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hullgeom.arrays import Bools, Floats, Ints
from hullgeom.forest import Forest
from hullgeom.kernel.tree import new_queues
from hydro.compartments.opening import Opening
from hydro.floating.equilibrium import STATUS_OF_CODE
from hydro.flooding.floodings import KIND_NUMBERS, Batch, Flooding, Residual
from hydro.flooding.spaces import Floodable, flags_of, mask_of, masks_of
from hydro.solver.levels import GROUP, Spaces
from hydro.solver.openings import UNUSED, WATCHED, Points
from hydro.solver.residual import FLOODING, RESIDUAL, Findings, survey
from hydro.solver.trim import OK


class Watched(NamedTuple):
    """Points that never count. They are as one more opening, after the vessel's, which a residual has as `immersed` if
    any of them is under water at rest, or if one of those `on_curve` may be within the range."""

    at_rest: Floats = np.empty((0, 3))
    on_curve: Floats = np.empty((0, 3))


class Job(NamedTuple):
    """Some floodings, as the kernel takes them."""

    floodings: NDArray[Any]
    groups: NDArray[Any]
    members: Ints
    weights: Floats
    counted: Bools
    starts: list[int]


class Solver:
    """For one vessel. A ship that would come to rest beyond `furthest_heel` counts as capsized."""

    def __init__(self, floodable: Floodable, furthest_heel: float = 90.0, watched: Watched | None = None) -> None:
        hull, rooms = floodable.vessel.hull.solid, [room.solid for room in floodable.rooms]
        # A tank keeps its own shape as a container, though only its part inside the hull can lose buoyancy.
        tanks = [room.solid for room in floodable.vessel.rooms.values()]
        stows = [stow.solid for stow in floodable.stows]
        forest, self._stows = Forest([hull, *stows, *rooms, *tanks]), len(stows)
        self._trees, self.origin, self._size = forest.trees, forest.origin, hull.size
        self._furthest = math.radians(furthest_heel)
        self._solids = np.array([forest.numbers[solid] for solid in (hull, *stows, *rooms, *tanks)], dtype=np.int64)
        self._net = [1 - room.structure for room in floodable.vessel.rooms.values()]
        self._reach = np.max(
            [np.abs(solid.bounds - self.origin).max(axis=0) for solid in (hull, *stows, *tanks)], axis=0
        )
        self._watched = watched = watched or Watched()
        openings = [*floodable.openings, Opening(name="", points=np.concatenate(watched))]
        owners = np.repeat(np.arange(len(openings)), [len(opening.points) for opening in openings]).astype(np.int64)
        places = np.concatenate([opening.points for opening in openings]) - self.origin
        kinds = np.array([KIND_NUMBERS[opening.kind] for opening in openings], dtype=np.int64)[owners]
        kinds[len(kinds) - len(watched.on_curve) :] = WATCHED
        self._points = Points(places, owners, kinds, np.zeros(len(openings), dtype=bool))

    def __call__(self, job: Job) -> Batch:
        """Solve some floodings, without the interpreter's lock."""
        results, water = np.zeros((len(job.floodings), 2), dtype=RESIDUAL), np.zeros((2, len(job.members), 4))
        spaces = Spaces(self._trees, job.members, job.weights, job.groups, new_queues(self._trees))
        spare = np.zeros(2 * (job.floodings["last"] - job.floodings["first"]).max(), dtype=GROUP)
        found = Findings(results, np.zeros((*results.shape, len(self._points.counted)), dtype=bool), water)
        survey(spaces, job.floodings, self._points, job.counted, self._size, self._furthest, found, spare)
        if len(self._watched.on_curve):
            found.immersed[..., -1] |= (results["status"] == OK) & ~results["watched_stay_dry"]
        offsets = results["level"] + (results["up"] * self.origin).sum(axis=2)
        return Batch(*found, job.starts, np.dstack([results["up"], offsets]), self.origin)

    def packed(self, floodings: Sequence[Flooding]) -> Job:
        """Ready to be solved. A flooding's first group is the sea's, and the hull is that group's first member."""
        intacts = {intact: number for number, intact in enumerate(dict.fromkeys(one.intact for one in floodings))}
        groups: list[tuple[int, int, float, float]] = []  # Each one's solids, ship, volume and share.
        firsts, tanks = [], len(self._solids) - len(self._net) - self._stows
        masses = [one.displacement if one.mixtures else one.intact.displacement for one in floodings]
        for one, mass in zip(floodings, masses, strict=True):
            intact, number = one.intact, intacts[one.intact]
            afloat, liquids = intact.displacement, []
            if one.filling:
                for (space, volume), density in zip(one.filling, one.densities, strict=True):
                    afloat += volume * density
                    liquids.append((space << 1, number, volume, density / mass))
            for room, volume, density in intact.liquids:
                liquids.append((1 << tanks + room, number, volume, density / mass))
            firsts.append(len(groups))
            groups += [(one.lost << 1 | 1, number, afloat / intact.density, intact.density / mass), *liquids]
        masks, numbers, volumes, shares = zip(*groups, strict=True)
        if self._stows:  # Those that float come between the hull and the rooms, so that the water keeps its order.
            floating = [1 | mask_of(n for n, share in enumerate(one.stows, 1) if share) for one in intacts]
            pairs = zip(masks, numbers, strict=True)
            masks = tuple(mask >> 1 << 1 + self._stows | (mask & 1 and floating[ship]) for mask, ship in pairs)
        owners, columns = np.nonzero(flags_of(masks, len(self._solids)))
        is_sea, ships = np.bincount(firsts, minlength=len(groups)) > 0, np.array(numbers)
        weights = np.array([(1.0, *one.stows, *one.permeabilities, *self._net) for one in intacts])
        weights = weights[ships[owners], columns]
        weights[is_sea[owners] & (columns > self._stows)] *= -1
        members, packed = self._solids[columns], np.zeros(len(groups), dtype=GROUP)
        ends = np.searchsorted(owners, np.arange(len(groups) + 1))
        capacities = np.bincount(owners, weights * self._trees.roots["volume"][members], len(groups))
        packed["first"], packed["last"], packed["capacity"], packed["share"] = ends[:-1], ends[1:], capacities, shares
        packed["volume"] = np.where(is_sea, volumes, np.minimum(volumes, capacities))
        packed["half_extents"] = self._reach
        packed["pivot"] = self._trees.roots["centre"][members[ends[:-1]]]  # A level is first sought within its room.

        rows = np.zeros(len(floodings), dtype=FLOODING)
        rows["first"], rows["last"] = firsts, [*firsts[1:], len(groups)]
        moments = np.array([(one.cog - self.origin) * one.mass for one in intacts])
        rows["moment"] = moments[ships[firsts]] / np.array(masses)[:, None]
        rows["pitch"] = np.radians([one.pitch for one in intacts])[ships[firsts]]
        span, rows["lever"], heel, rows["area"], upright_gm = zip(*(one.enough for one in floodings), strict=True)
        rows["span"], rows["heel"] = np.radians(span), np.radians(heel)
        rows["upright_gm"] = np.isinf(span) | np.array(upright_gm)
        counted = flags_of([one.openings for one in floodings], len(self._points.counted))
        starts = ends[firsts] + np.bincount(owners[columns <= self._stows], minlength=len(groups))[firsts]
        return Job(rows, packed, members, weights, counted, starts.tolist())

    def residuals(self, floodings: Sequence[Flooding], batch: Batch) -> list[tuple[Residual, ...]]:
        """One for each flooding, or one to each side where it is symmetric or all but upright."""
        indices, sides = np.nonzero(batch.results["status"] != UNUSED)
        status, heel, span, gz = (batch.results[key][indices, sides] for key in ("status", "heel", "range", "max_gz"))
        columns = (column.tolist() for column in (np.degrees(heel), np.degrees(span), gz))
        immersed = masks_of(batch.immersed[indices, sides])
        figures = zip(map(STATUS_OF_CODE.__getitem__, status.tolist()), *columns, immersed, strict=True)
        found: list[tuple[Residual, ...]] = [()] * len(floodings)
        for index, side, its in zip(indices.tolist(), sides.tolist(), figures, strict=True):
            found[index] += (Residual(floodings[index], batch, (index, side), its),)
        return found
