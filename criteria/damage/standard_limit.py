"""The least GM at which a ship survives every damage of a deterministic standard: MSC/Circ.406, 3.

Nothing is known of how she is loaded, so the breached tanks are tried with several fillings, which run out.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import NamedTuple

import numpy as np

from criteria.damage.cross_flooding import Device
from criteria.damage.deterministic import Survivability
from criteria.damage.gm_limit import LeastGm
from criteria.damage.least_gm import PRECISION, least_gm
from criteria.damage.unequalised import every_way
from criteria.loading.free_surface import NOMINALLY_FULL, is_cargo_tank
from criteria.verdicts import Criterion, worst_deciding
from hullgeom.messages import tr
from hydro.compartments.shifting import HEELS, shift_of
from hydro.flooding.floodings import Intact
from hydro.flooding.outflow import AssumedContents, Contents
from hydro.flooding.rounds import Rounds
from hydro.flooding.solving import Solver
from hydro.flooding.spaces import Floodable, mask_of
from hydro.parallel import collector_paused, run_jobs

_CARGO_FILLS = (0.25, 0.5, 0.75, NOMINALLY_FULL)
_JUDGED = (HEELS != 0) & (np.abs(HEELS) <= 50)  # The greatest heel at rest, and the range beyond it.
_JOB = 100  # Breaches.
_ADDED, _KEPT = 3, 9  # Of the trials that have failed, to steer by.
_FIRST_RISE = 0.1  # Metres of GM.
# A flooded ship with less GM upright than this may pass where she lolls or lists, and yet fail with a lower KG.
_TENDER, _RUNG, _LEAST_UPRIGHT = 0.3, 0.04, -2.0

Ships = Callable[[float], Sequence[Intact]]  # At a GM: one with each list that is allowed for.


class _Trial(NamedTuple):
    ship: int
    filling: int
    name: str


class _Found(NamedTuple):
    worst: Criterion
    upright_gm: float  # The least of any stage.


@dataclass(frozen=True, eq=False)
class _Worker:
    """It is sent to a cluster once."""

    floodable: Floodable
    devices: Sequence[Device]
    solver: Solver
    standard: Survivability

    def __call__(self, job: tuple[AssumedContents, list[int]]) -> list[_Found]:
        enquiries = [every_way(self.floodable, self.devices, job[0], rooms, self.standard) for rooms in job[1]]
        found = []
        for survival, criteria in Rounds(self.solver).run(enquiries):
            gms = [stage.residual.upright_gm for stage in survival.stages]
            least = min(gm if gm > _LEAST_UPRIGHT else _LEAST_UPRIGHT for gm in gms)
            found.append(_Found(worst_deciding(criteria) or criteria[0], least))
        return found


class Filling(NamedTuple):
    """Of the tanks, by their numbers. `rise`, in t·m, is what their real shift adds to a corrected KG."""

    tanks: dict[int, Contents]
    rise: float = 0.0


def fillings_of(floodable: Floodable, densities: Mapping[int, float]) -> list[Filling]:
    """All tanks empty; the cargo tanks at each quarter; and all full. `densities` are of the rooms that are tanks."""

    def filled(rooms: Sequence[int], share: float) -> dict[int, Contents]:
        volumes = {room: share * floodable.rooms[room].capacity for room in rooms}
        return {
            room: Contents(densities[room] * volume, volume, floodable.rooms[room].holding(volume).centre)
            for room, volume in volumes.items()
            if volume > 0
        }

    def rise(room: int, volume: float) -> float:
        tank = floodable.rooms[room]
        worst = (shift_of(tank, volume)[_JUDGED] / np.abs(np.sin(np.radians(HEELS[_JUDGED])))).max()
        return densities[room] * max(float(worst) - tank.holding(volume).inertia, 0.0)

    cargo = [room for room in densities if is_cargo_tank(floodable.rooms[room])]
    slack = (filled(cargo, share) for share in _CARGO_FILLS)
    by_quarters = [Filling(its, sum(rise(room, one.volume) for room, one in its.items())) for its in slack]
    return [Filling({}), *by_quarters, Filling(filled(list(densities), NOMINALLY_FULL))]


class StandardLimit:
    """`breaches` are by name, and `fillings` are those of `fillings_of`. `reach` gives the rooms that one may flood."""

    def __init__(
        self,
        floodable: Floodable,
        devices: Sequence[Device],
        standard: Survivability,
        breaches: Mapping[str, int],
        fillings: Sequence[Filling],
        reach: Callable[[int], int],
        executor: Executor | None,
    ) -> None:
        self._worker = _Worker(floodable, devices, Solver(floodable), standard.for_the_verdict_alone())
        self._breaches, self._fillings, self._executor = breaches, fillings, executor
        tanks, self._tried = [mask_of(filling.tanks) for filling in fillings], []
        for name, breach in breaches.items():
            held = [rooms & reach(breach) for rooms in tanks]
            # The last filling differs from the one before it only in tanks that are not for cargo.
            quarters = [bool(rooms or filling.rise) for rooms, filling in zip(held[1:-1], fillings[1:-1], strict=True)]
            differs = [True, *quarters, held[-1] != held[-2]]
            self._tried += [(number, name) for number, its in enumerate(differs) if its]
        self._steering: list[_Trial] = []  # Those that have governed at other waterlines.
        self._latest = PRECISION

    @collector_paused()
    def least(self, ships: Ships, highest: float, deadweight: float) -> LeastGm | None:
        """To 1 mm, and seen to pass every trial. None if `highest` fails. No more than `deadweight` can run out."""
        judged = partial(self._judged, ships, deadweight)
        every = [_Trial(ship, *its) for ship in range(len(ships(highest))) for its in self._tried]

        def margin(gm: float) -> float:
            worst = max((one.worst for one in judged(self._steering, gm).values()), key=lambda one: one.severity)
            return max(-worst.severity[1], 0.0) if worst.passed else min(max(-worst.severity[1], -1.0), -1e-9)

        gm = least_gm(margin, self._latest, 0.0, highest) if self._steering else PRECISION
        doubted = every
        while gm is not None:
            failed = _failed(found := judged(doubted, gm))
            if not failed and doubted is every:
                if (band := _failing_band(judged, found, gm)) is None:
                    self._latest = gm
                    return self._governed(gm, judged(self._steering or every, max(gm - PRECISION, 0.0)))
                gm, failed = band
            doubted = failed or every
            if failed:
                self._steering = [*failed[:_ADDED], *self._steering][:_KEPT]
                gm = least_gm(margin, gm + _FIRST_RISE, gm, highest)
        self._steering = []
        return None

    def _governed(self, gm: float, below: Mapping[_Trial, _Found]) -> LeastGm:
        trial = max(below, key=lambda one: below[one].worst.severity)
        worst = below[trial].worst
        return LeastGm(gm, trial.name, worst.clause, tr("{}, after {}", worst.description, trial.name))

    def _judged(self, ships: Ships, deadweight: float, trials: Sequence[_Trial], gm: float) -> dict[_Trial, _Found]:
        intacts, groups = ships(gm), dict[tuple[int, int], list[_Trial]]()
        for trial in trials:
            groups.setdefault((trial.ship, trial.filling), []).append(trial)
        parts = [its[start : start + _JOB] for its in groups.values() for start in range(0, len(its), _JOB)]
        jobs = [
            (
                AssumedContents(intacts[part[0].ship], *self._fillings[part[0].filling], deadweight),
                [self._breaches[trial.name] for trial in part],
            )
            for part in parts
        ]
        executor = self._executor if len(trials) > _KEPT else None
        # With no steering yet, nothing has been compiled.
        found = run_jobs(self._worker, jobs, executor=executor, at_once=bool(self._steering) and len(trials) > _KEPT)
        return dict(zip(chain(*parts), chain(*found), strict=True))


def _failed(found: Mapping[_Trial, _Found]) -> list[_Trial]:
    """The worst first."""
    failed = (trial for trial, one in found.items() if not one.worst.passed)
    return sorted(failed, key=lambda trial: found[trial].worst.severity, reverse=True)


def _failing_band(
    judged: Callable[[Sequence[_Trial], float], dict[_Trial, _Found]], passed: Mapping[_Trial, _Found], gm: float
) -> tuple[float, list[_Trial]] | None:
    """The greatest GM above one that has `passed`, at which trials with little GM upright fail; and those."""
    rungs = math.ceil((_TENDER - min(one.upright_gm for one in passed.values())) / _RUNG)
    for rise in (_RUNG * rung for rung in range(rungs, 0, -1)):
        tender = [trial for trial, one in passed.items() if one.upright_gm + rise < _TENDER + _RUNG]
        if failed := _failed(judged(tender, gm + rise)):
            return gm + rise, failed
    return None
