"""Choosing the rules for a ship and a condition, and gathering what they need."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

from carena.ship.conditions import Condition
from carena.ship.model import Ship
from carena.ship.points.accepting import reason_for
from carena.ship.schema.rules import CriterionSection, RulesSection
from carena.ship.schema.values import nearest
from criteria.intact.afloat import Float, cases_of, loll_of, loss_of
from criteria.intact.case import Case, Variation
from criteria.intact.own import QUANTITIES, HeelingLever, own_rule
from criteria.intact.particulars import CrowdDeck, GearPull
from criteria.intact.rule import Rule
from criteria.intact.sets import RULE_SETS, sets_for_load, unnamed_container, usual_sets
from criteria.verdicts import Criterion
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_in
from hydro.floating.equilibrium import Status
from hydro.floating.levers import Side

Rules = Sequence[str | Rule] | str | None
OWN = "own"


class Judgment(NamedTuple):
    """The names of the sets applied, their verdicts, and the two sides."""

    sets: list[str]
    verdicts: list[Criterion]
    cases: list[Case]


class Judge:
    """Applies `rules`, or else those that the ship file calls for, to the ship in one condition or in none."""

    def __init__(self, ship: Ship, condition: Condition | None, rules: Rules) -> None:
        self.ship, self.condition = ship, condition
        self._asked = rules.split(",") if isinstance(rules, str) else rules
        own = condition.section.rules if condition else RulesSection()
        self.inputs = own.over(ship.file.rules)
        self._given = self._particulars()

    def __call__(self, floated: Float, *, cut_at: Mapping[Side, float] | None = None) -> Judgment:
        """With `cut_at`, as if the ship flooded at those heels."""
        floated, file = cache(floated), self.ship.file
        cases = cases_of(floated, self._given, file.hull.load_line if file.hull else None)
        if cut_at:
            cases = [case.cut_at(cut_at[case.side]) for case in cases]
        chosen = self._chosen(cases[0])
        names = [rule if isinstance(rule, str) else rule.heading.id for rule in chosen]
        lost = loss_of(floated(Variation()), cases)
        verdicts = [lost] if lost else []
        if cases[0].curve.status_at(0.0) is not Status.OK:
            return Judgment(names, verdicts, cases)
        for rule in chosen:
            if isinstance(rule, Rule):
                verdicts.append(rule.judge(cases))
            elif rule == OWN:
                verdicts += [own.judge(cases) for own in self._own_rules()]
            else:
                verdicts += [verdict for verdict in RULE_SETS[rule](cases) if verdict not in verdicts]
        if file.type == "container" and self.by_type:
            verdicts += unnamed_container(cases, verdicts)
        loll = loll_of(cases[0], verdicts) if verdicts else None
        return Judgment(names, [*verdicts, *filter(None, [loll])], cases)

    @property
    def by_type(self) -> bool:
        """Whether nobody named the sets, so that the ship's type picks them."""
        return self._asked is None and not self.inputs.sets

    @property
    def by_caller(self) -> bool:
        """Whether the rules were named for this run, and not in the ship file."""
        return self._asked is not None

    def names(self, rule_set: str) -> bool:
        """Whether the caller or the ship file asks for a set by its name."""
        return rule_set in map(_spelt, self._asked or self.inputs.sets or ())

    def required(self, case: Case) -> list[str]:
        """The sets that the ship's type and its load call for."""
        ship_type = self.ship.file.type
        return [*(usual_sets(ship_type) if ship_type else ()), *self._for_load(case)]

    def _for_load(self, case: Case) -> list[str]:
        return [*sets_for_load(case), *[OWN] * bool(self._own_rules())]

    def _chosen(self, case: Case) -> list[str | Rule]:
        file, asked = self.ship.file, self._asked
        if asked is None:
            if not (self.inputs.sets or file.type or file.criteria):
                raise InputError(tr("{}: give the ship a type or [rules] sets, or name the rules", self.ship.path))
            asked = [*self.inputs.sets, *self._for_load(case)] if self.inputs.sets else self.required(case)
        chosen = [_spelt(rule) for rule in asked]
        for rule in chosen:
            if not isinstance(rule, Rule) and rule not in (*RULE_SETS, OWN):
                hint = nearest(str(rule), [*RULE_SETS, OWN])
                raise InputError(tr("{}: there is no rule set {!r}; {}", self.ship.path, rule, hint))
        if OWN in chosen and not file.criteria:
            words = tr("the rule set {!r} is asked for, but there are no [[criteria]]", OWN)
            raise InputError(tr("{}: {}", self.ship.path, words))
        return [rule for index, rule in enumerate(chosen) if rule not in chosen[:index]]

    def _own_rules(self) -> list[Rule]:
        name = self.condition.section.name if self.condition else None
        return [
            self._own(entry) for entry in self.ship.file.criteria if not entry.conditions or name in entry.conditions
        ]

    def _own(self, entry: CriterionSection) -> Rule:
        levers = {lever.name: HeelingLever(**dict(lever)) for lever in self.ship.file.levers}
        return own_rule(
            id=entry.id,
            clause=tr_in("clause", "own") if entry.clause == OWN else entry.clause,
            description=entry.description or QUANTITIES[entry.quantity][0],
            quantity=entry.quantity,
            sense="at_most" if entry.at_least is None else "at_least",
            limit=(entry.at_most if entry.at_least is None else entry.at_least) or 0.0,
            levers=[levers[name] for name in entry.levers],
            start=entry.start,
            stop=entry.stop,
        )

    def _particulars(self) -> dict[str, Any]:
        inputs, hull, condition = self.inputs, self.ship.file.hull or self.ship.file.booklet, self.condition
        given = {key: value for key, value in inputs if key != "sets"}
        given |= {key: getattr(hull, key) for key in ("bilge", "keel_area") if hull}
        sizes = self.ship.dimensions
        given |= {key: getattr(sizes, key) or None for key in ("length", "breadth", "depth")}
        given["greatest_length"] = sizes.longest or None
        given["alternative_unnamed"] = self.by_type and not reason_for(self.ship.file, "unnamed_alternative")
        given["wide_shallow"] = self.names("wide_shallow")
        if inputs.passengers is None and self.ship.file.subdivision:
            given["passengers"] = self.ship.file.subdivision.passengers
        given["drilling_unit"] = self.ship.drilling_unit
        if inputs.crowding_decks:
            given["crowding_decks"] = [CrowdDeck(deck.x, deck.y, deck.z) for deck in inputs.crowding_decks]
        if inputs.gear:
            given["gear"] = GearPull(**dict(inputs.gear))
        if inputs.coamings:
            given["coamings"] = (inputs.coamings.length, inputs.coamings.breadth, inputs.coamings.height)
        if condition:
            given["arrival"], given["timber"] = condition.section.arrival, condition.has_timber_stow
            given["grain"] = condition.grain or None
        return given


def _spelt(rule: str | Rule) -> str | Rule:
    return rule.strip().lower().replace("-", "_") if isinstance(rule, str) else rule
