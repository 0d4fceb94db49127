"""The search for the greatest KG at each waterline, and what it finds."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Protocol

from carena.jobs.check.judge import Judge, Judgment, Rules
from carena.jobs.check.points import notes_of, points_of, unused_points
from carena.jobs.limits.serving import allowance_for
from carena.jobs.limits.trials import DrillingTrials, HullTrials, Trials
from carena.ship.model import Ship
from carena.ship.points.ids import LIST_IDS
from criteria.damage.gm_limit import LeastGm
from criteria.intact.case import Variation
from criteria.loading.free_surface import FreeSurfaceRules, Liquids, liquids_of
from criteria.open_points import OpenPoint, all_accepted, each_once
from criteria.verdicts import Criterion, complies, worst_deciding
from hullgeom.arrays import Point
from hullgeom.errors import InputError, naming
from hullgeom.messages import sentences, tr
from hydro.floating.body import SEA_WATER
from hydro.hulls.upright import Waterline, cog_over, metacentre
from hydro.parallel import Progress
from hydro.records import Record, record
from hydro.tabulated.grid import BeyondTablesError
from hydro.tabulated.ship import TabulatedShip, Upright
from hydro.vessels.loading import Loading, Weight
from hydro.vessels.tabulated_afloat import TabulatedAfloat

_FIGURES = re.compile(r"\d")
_KG_HOLDS = tr(
    "The KG to compare holds any ice, water in deck cargo and hanging loads, and is raised by the free-surface"
    " moments of all slack tanks, the worst consumables among them (B 3.1)."
)
_UPRIGHT = tr("The limits are for a ship that floats upright.")
_WITH_BALLAST = tr("The limits already allow for every ballast tank being slack (MARPOL I/27).")
_WITHOUT_BALLAST = tr("Add to KG the greatest free-surface moment of every ballast tank (MARPOL I/27).")
_LIKELY_KG = 0.85  # Share of KM: forecasts are best near the limit.
_CogAt = Callable[[float], Point]  # From KG.


class DamageRules(Protocol):
    """Rules that ask for a least GM. `unmet` is the id, the clause and the words of what governs where none will do."""

    notes: list[str]
    provisional: bool
    open_points: tuple[OpenPoint, ...]
    unmet: tuple[str, str, str]

    def at(self, draft: float, trim: float) -> LeastGm | None:
        """None if no GM will do."""


@dataclass(frozen=True)
class LimitingKg:
    """KG and GM are those corrected for free surfaces. Both are None if no KG passes; `note` then says why.

    They are the stricter of `intact_gm` and `damage_gm`; the latter is None where no damage limit is joined.
    `min_kg` is there only if a lower KG was seen to fail. `governed_by` is a criterion's id, and
    `governing_words` its description, for people.
    """

    draft: float
    trim: float
    displacement: float | None
    max_kg: float | None
    min_gm: float | None
    governed_by: str | None
    clause: str | None
    provisional: bool
    note: str
    intact_gm: float | None = None
    damage_gm: float | None = None
    min_kg: float | None = None
    governing_words: str = ""


@dataclass(frozen=True, eq=False)
class Limits:
    """Every draught at the first trim, then at the next. `notes` say what was assumed for want of an input.

    `standards` are those of generated damage whose limits are joined, and `with_index` says that SOLAS II-1's is.
    """

    ship: Ship
    rules: tuple[str, ...]
    condition: str | None
    rows: tuple[LimitingKg, ...]
    notes: tuple[str, ...] = ()
    with_damage: bool = False
    open_points: tuple[OpenPoint, ...] = ()
    standards: tuple[str, ...] = ()
    with_index: bool = False

    def __repr__(self) -> str:
        return f"<Limits of {self.ship.name!r}: passed={self.passed}, {len(self.rows)} rows>"

    @property
    def passed(self) -> bool:
        """Whether every row has a limit, and no point is left open."""
        return all(row.max_kg is not None for row in self.rows) and all_accepted(self.open_points)

    def to_records(self) -> list[Record]:
        """One dictionary a row."""
        return [record(**{key: one for key, one in vars(row).items() if key != "governing_words"}) for row in self.rows]


class LimitSearch:
    """By the rules of `condition`, or of none. It allows for the list and the liquids of the conditions `served`."""

    def __init__(self, ship: Ship, condition: str | None, served: Sequence[str], rules: Rules) -> None:
        lender = None if condition is None else ship.condition(condition)
        self.ship, self.condition, self.served, self.judge = ship, condition, served, Judge(ship, lender, rules)
        self.density = lender.section.density if lender else SEA_WATER
        self.deck_loads = tuple(lender.deck_loads) if lender else ()
        self.allowance = allowance_for(ship, served)
        self.judged: list[Judgment] = []  # At each row's limit, or at the first KG that was tried.

    def limits(self, jobs: list[Waterline], damage: Sequence[DamageRules], progress: Progress | None) -> Limits:
        """A row to each waterline, with any damage limits joined."""
        rows = []
        for job in jobs:
            row = self._row(job)
            with naming(self.ship.path):
                rows.append(self._joined(row, damage) if damage else row)
            if progress:
                progress(len(rows), len(jobs))
        judge, sets = self.judge, self.judged[-1].sets if self.judged else []
        notes = [*(note for one in self.judged for note in notes_of(judge, one)), *self._what_kg_holds(sets)]
        # A point that comes with a figure of its own at each row is given for the first.
        by_row = (point for one in reversed(self.judged) for point in points_of(judge, one))
        raised = [*{(point.id, _FIGURES.sub("", point.message)): point for point in by_row}.values()]
        raised += unused_points(((judge, one) for one in self.judged), self.served)
        # The listing moments and the liquids that they allow for are read from those conditions' lists.
        raised += [one for one in self.ship.points_for("limits", (), self.served) if one.id in LIST_IDS]
        points = self.ship.points_for("limits", raised, [self.condition] if self.condition else [])
        return Limits(
            ship=self.ship,
            rules=tuple(sets),
            condition=self.condition,
            rows=tuple(rows),
            notes=tuple(dict.fromkeys([*notes, *(note for one in damage for note in one.notes)])),
            with_damage=bool(damage),
            open_points=each_once([*points, *(point for one in damage for point in one.open_points)]),
        )

    def loadings_at(self, draft: float, trim: float) -> tuple[float, float, Callable[[float], list[Loading]]]:
        """Of a ship with a hull: the displacement, KM, and at any KG a loading with each list that is allowed for."""
        mass, km, cog = self._by_hull(draft, trim)
        moments = self.allowance.to_port
        return (
            mass,
            km,
            lambda kg: [self._loading(Weight(tr("Ship"), mass, cog(kg)), one, Variation()) for one in moments],
        )

    def _row(self, waterline: Waterline) -> LimitingKg:
        trim, draft, _ = waterline
        try:
            mass, km, trials = self._trials(draft, trim)
        except BeyondTablesError as beyond:
            note = tr("Not assessed: it needs {}.", beyond)
            return LimitingKg(draft, trim, None, None, None, None, None, False, note)
        kg, governing, least = trials.limit(km)
        self.judged.append(trials.judged[next(iter(trials.judged)) if kg is None else kg])
        provisional = trials.provisional
        gm = None if kg is None else trials.afloat(kg, 0.0, Variation()).gm
        note = _note(kg, governing, least)
        row = LimitingKg(draft, trim, mass, kg, gm, None, None, provisional, note, intact_gm=gm, min_kg=least)
        return _governed(row, governing.id, governing.clause, governing.description) if governing else row

    def _joined(self, row: LimitingKg, damage: Sequence[DamageRules]) -> LimitingKg:
        """The envelope of SOLAS II-1 regulation 5-1."""
        leasts = []
        for rules in damage:
            if (its := rules.at(row.draft, row.trim)) is None:
                note = sentences(tr("No KG meets the damage rules."), row.note)
                return _governed(replace(row, max_kg=None, min_gm=None, note=note), *rules.unmet)
            leasts.append(its)
        least = max(leasts, key=lambda one: one.gm)
        row = replace(row, damage_gm=least.gm, provisional=row.provisional or any(one.provisional for one in damage))
        if row.governed_by is not None and (row.min_gm is None or row.min_gm >= least.gm):
            return row
        kg = metacentre(self.ship.hull, row.draft, row.trim) - least.gm
        # A lower KG is not always better intact, as with the weather criterion.
        if not complies(verdicts := self._trials(row.draft, row.trim)[2].verdicts(kg)):
            worst = worst_deciding(verdicts)
            assert worst is not None
            note = tr("The KG that the damage rules need, {:.3f} m, does not pass this.", kg)
            row = replace(row, max_kg=None, min_gm=None, note=note)
            return _governed(row, worst.id, worst.clause, worst.description)
        return _governed(replace(row, max_kg=kg, min_gm=least.gm), least.governed_by, least.clause, least.words)

    def _trials(self, draft: float, trim: float) -> tuple[float, float, Trials]:
        """The displacement, KM, and the ship at any KG."""
        form = self.ship.form
        mass, km, cog = (
            self._by_tables(form, draft, trim) if isinstance(form, TabulatedShip) else self._by_hull(draft, trim)
        )

        def loaded(kg: float, to_port: float, variation: Variation) -> Loading:
            return self._loading(Weight(tr("Ship"), mass, cog(kg)), to_port, variation)

        floated = partial(TabulatedAfloat, form, trim=trim) if isinstance(form, TabulatedShip) else self.ship.floated
        kind = Trials if isinstance(form, TabulatedShip) else DrillingTrials if self.ship.drilling_unit else HullTrials
        return mass, km, kind(self.judge, loaded, floated, self.allowance.to_port, _LIKELY_KG * km)

    def _by_hull(self, draft: float, trim: float) -> tuple[float, float, _CogAt]:
        hull = self.ship.hull
        wet = hull.at_draft(draft, trim=trim)
        if not wet.area:
            raise InputError(tr("{}: at a draught of {:g} m the hull has no waterplane", self.ship.path, draft))
        return self.density * wet.volume, metacentre(hull, draft, trim), partial(cog_over, hull, wet.centre, trim)

    def _by_tables(self, tables: TabulatedShip, draft: float, trim: float) -> tuple[float, float, _CogAt]:
        (tabulated,) = tables.displacements.at(draft, trim).tolist()
        km = Upright(*tables.hydrostatics.at(tabulated, trim).tolist()).kmt
        return tabulated * self.density / tables.density, km, lambda kg: (0.0, 0.0, kg)

    def _loading(self, ship: Weight, to_port: float, variation: Variation) -> Loading:
        x, y, z = ship.centre
        listed = replace(ship, centre=(x, y + to_port / ship.mass, z))
        ballast = self._slack_ballast if variation.slack_ballast else Liquids([], [], [])
        return Loading(
            weights=(listed, *ballast.weights, *variation.weights),
            shifts=tuple(ballast.shifts),
            moments=(*ballast.moments, *self.allowance.liquids),
            deck_loads=self.deck_loads,
            density=self.density,
        )

    @cached_property
    def _slack_ballast(self) -> Liquids:
        rooms = self.ship.rooms.values() if self.ship.file.hull else ()
        return liquids_of([], rooms, FreeSurfaceRules(method=self.ship.method(None), slack_ballast=True))

    def _what_kg_holds(self, sets: Sequence[str]) -> list[str]:
        notes = [_KG_HOLDS]
        if "tanker" in sets:
            notes.append(_WITH_BALLAST if self.ship.file.hull else _WITHOUT_BALLAST)
        for moment in self.allowance.to_port:
            side = tr("port") if moment > 0 else tr("starboard")
            words = tr("The limits allow for a listing moment of {:.1f} t·m to {}.", abs(moment), side)
            notes.append(words if moment else _UPRIGHT)
        if self.allowance.liquids:
            notes.append(tr("They allow for the real shift of the liquids in the conditions that they are given for."))
        return notes


def _governed(row: LimitingKg, id_: str, clause: str, words: str) -> LimitingKg:
    return replace(row, governed_by=id_, clause=clause, governing_words=words)


def _note(kg: float | None, governing: Criterion | None, least: float | None) -> str:
    if governing is None:
        return tr("These rules set no limit to KG.")
    if governing.missing and kg is not None:
        return tr("A higher KG may pass, but that needs {}.", governing.missing)
    if governing.missing:
        return tr("Not assessed: it needs {}.", governing.missing)
    if kg is None:
        return sentences(tr("No KG passes."), governing.note)
    return "" if least is None else tr("A KG under {:.2f} m fails as well.", math.ceil(least * 100) / 100)
