"""The damages that a standard asks for, judged in each condition."""

import re
from collections.abc import Collection, Mapping
from concurrent.futures import Executor
from typing import NamedTuple

from carena.jobs.damage.cases import DamageCase
from carena.jobs.damage.generating import STANDARDS, Breach, damages_of
from carena.jobs.damage.judge import Judge
from carena.jobs.flooding.points.arrangement import piece_point
from carena.jobs.flooding.states import states_of
from carena.jobs.stages import stages
from criteria.damage.deterministic import DETERMINISTIC
from criteria.damage.loaded import Loaded
from criteria.damage.many import Judging
from criteria.damage.unequalised import Judged
from criteria.open_points import OpenPoint
from criteria.verdicts import complies
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join
from hydro.flooding.piping import with_pipes
from hydro.flooding.spaces import bits
from hydro.parallel import Progress

_NAME = re.compile(r"(.+)-(?:(?:side|bottom|raking)-\d+|worst)")


def standard_in(name: str) -> str | None:
    """That of a generated case, from a name such as marpol-side-12 or marpol-worst."""
    found = _NAME.fullmatch(name)
    return found[1] if found and found[1] in STANDARDS else None


class Found(NamedTuple):
    """Under one standard."""

    cases: list[DamageCase]
    points: list[OpenPoint]


class GeneratedSet:
    """Of one ship under one standard. Errors leave the file's name to the caller."""

    def __init__(self, judge: Judge, rules: str) -> None:
        self._judge, self.rules = judge, rules
        self.generated = damages_of(judge.ship, judge.floodable, rules)
        self.standard = DETERMINISTIC[rules.partition("-")[0]]
        self.breaches: dict[str, Breach] = {}
        for kind in dict.fromkeys(breach.kind for breach in self.generated.breaches):
            its = (breach for breach in self.generated.breaches if breach.kind == kind)
            self.breaches |= {f"{rules}-{kind}-{number}": breach for number, breach in enumerate(its, 1)}
        if not any(breach.is_required for breach in self.breaches.values()):
            raise InputError(tr('the standard "{}" gives no damage to survive; check the rooms and their uses', rules))

    def judging(self, conditions: Collection[Loaded]) -> Judging:
        """Ready for any breaches."""
        judge, drainings = self._judge, [loaded.draining(self.standard) for loaded in conditions]
        return Judging(judge.floodable, judge.devices, judge.solver, self.standard, drainings)

    def opened(self, rooms: int) -> int:
        """Many damages open the same rooms, so every pipe that runs through those is taken as cut."""
        return with_pipes(self._judge.floodable, rooms, None, by_solas=False)

    def judged(
        self, loaded: Mapping[str, Loaded], names: Collection[str], executor: Executor | None, progress: Progress
    ) -> Found:
        """The cases of some names, or all. The worst come first."""
        chosen, judging, floodable = self._chosen(names), self.judging(loaded.values()), self._judge.floodable
        solving, doubting = stages(progress, 4, bool(floodable.apart))
        by_condition = judging.of([self.opened(breach.rooms) for breach in chosen.values()], executor, solving)
        cases = [
            self._case(name, condition, judged)
            for condition, its in zip(loaded, by_condition, strict=True)
            for name, judged in zip(chosen, its, strict=True)
        ]
        cases.sort(key=lambda case: (not case.advisory, case.governing.severity), reverse=True)
        points = []
        if all(case.passed or case.advisory for case in cases):
            required = [breach.rooms for breach in chosen.values() if breach.is_required]
            joined = {floodable.joined(rooms): rooms for rooms in required if floodable.joined(rooms) != rooms}
            for its in judging.of(list(map(self.opened, joined)), executor, doubting):
                failed = (more ^ joined[more] for more, (_, one) in zip(joined, its, strict=True) if not complies(one))
                points += [
                    piece_point(floodable, floodable.wholes[piece].name) for one in failed for piece in bits(one)
                ]
        if self._worst in names:
            cases = [cases[0], *(case for case in cases[1:] if case.name in names)]
        return Found(cases, points)

    @property
    def _worst(self) -> str:
        return f"{self.rules}-worst"

    def _chosen(self, names: Collection[str]) -> dict[str, Breach]:
        for name in names:
            if name not in self.breaches and name != self._worst:
                last = {breach.kind: known for known, breach in self.breaches.items()}.values()
                raise InputError(tr("there is no damage case {!r}; the last of each kind are {}", name, tr_join(last)))
        return self.breaches if not names or self._worst in names else {name: self.breaches[name] for name in names}

    def _case(self, name: str, condition: str, judged: Judged) -> DamageCase:
        judge, breach, (survival, criteria) = self._judge, self.breaches[name], judged
        state, states = states_of(survival, judge.floodable, judge.curves)
        return DamageCase(
            name=name,
            condition=condition,
            rules=self.rules,
            rooms=judge.floodable.names(breach.rooms),
            extent=breach.extent,
            s=None,
            criteria=tuple(criteria),
            state=state,
            stages=states,
            kind=breach.kind,
            side=breach.side,
            advisory=not breach.is_required,
        )
