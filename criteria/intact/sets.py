"""The rule sets by name, and those that each type of ship gets."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from criteria.intact import cargoes, container, fishing, general, high_speed, passenger, pontoon, supply, weather
from criteria.intact.case import Case
from criteria.intact.drilling import sets as drilling
from criteria.intact.particulars import Particulars
from criteria.intact.rule import Rule
from criteria.verdicts import Criterion, complies
from hullgeom.messages import sentences, tr, tr_join

RuleSet = Callable[[Sequence[Case]], list[Criterion]]


def all_of(rules: Sequence[Rule]) -> RuleSet:
    """A set that is the same for every ship."""
    return lambda cases: [rule.judge(cases) for rule in rules]


def _or_else(cases: Sequence[Case], usual: Sequence[Rule], alternative: Sequence[Rule]) -> list[Criterion]:
    """The usual criteria if they are met, and else the alternative, whose first verdict says why."""
    verdicts = all_of(usual)(cases)
    if complies(verdicts):
        return verdicts
    unmet = tr_join((tr("{} ({})", one.description, one.clause) for one in verdicts if not one.passed), "; ")
    first, *rest = all_of(alternative)(cases)
    why = tr("The alternative criteria apply, as these have not passed: {}.", unmet)
    return [replace(first, note=sentences(why, first.note)), *rest]


def _supply(
    usual: Sequence[Rule],
    equivalent: Sequence[Rule],
    also: Sequence[Rule] = (),
    *,
    longest: float = supply.LONGEST_FOR_THE_ALTERNATIVE,
) -> RuleSet:
    def judge(cases: Sequence[Case]) -> list[Criterion]:
        ship = cases[0].ship
        is_short = ship.given("greatest_length", ship.given("length", float("inf"))) <= longest
        applies = is_short and not ship.given("alternative_unnamed")
        return (_or_else(cases, usual, equivalent) if applies else all_of(usual)(cases)) + all_of(also)(cases)

    return judge


def _tanker(cases: Sequence[Case]) -> list[Criterion]:
    ship = cases[0].ship
    at_sea = cargoes.TANKER_WIDE_SHALLOW if ship.given("wide_shallow") else cargoes.TANKER_AT_SEA
    return all_of(cargoes.TANKER_IN_PORT if ship.given("in_port") else (*at_sea, *weather.WEATHER))(cases)


def _general(cases: Sequence[Case]) -> list[Criterion]:
    return all_of(general.WIDE_SHALLOW if cases[0].ship.given("wide_shallow") else general.GENERAL)(cases)


def _timber(cases: Sequence[Case]) -> list[Criterion]:
    """The alternative of A 3.3.2 is only for a ship of 24 m or more with a full stow of timber on deck."""
    ship = cases[0].ship
    if ship.given("timber") and ship.given("length", 0.0) >= cargoes.SHORTEST_TIMBER_SHIP:
        return all_of(cargoes.TIMBER)(cases)
    return _general(cases) + all_of(weather.WEATHER)(cases)


def _has_weather(ship: Particulars) -> bool:
    """With no length given, only a fishing boat too light to be 24 m long is spared the weather criterion."""
    return ship.reaches(fishing.SMALL) if ship.given("length") else ship.displacement > fishing.SURELY_SMALL


def _fishing(cases: Sequence[Case]) -> list[Criterion]:
    return all_of((*fishing.FISHING, *(fishing.WEATHER if _has_weather(cases[0].ship) else ())))(cases)


def _high_speed(cases: Sequence[Case]) -> list[Criterion]:
    """HSC table 2.3.4: a stiff craft with an early peak is a multihull, a tender one with a late peak a monohull."""
    is_stiff = cases[0].ship.given("gm", 0.0) > 3
    peak = general.max_gz_angle.judge(cases)
    peaks_early = is_stiff if peak.missing else (peak.value or 0.0) <= 25
    if is_stiff == peaks_early:
        return all_of(high_speed.MULTIHULL if is_stiff else high_speed.MONOHULL)(cases)
    return _or_else(cases, high_speed.MONOHULL, high_speed.MULTIHULL)


RULE_SETS: dict[str, RuleSet] = {
    "general": _general,
    "wide_shallow": all_of(general.WIDE_SHALLOW),
    "weather": all_of(weather.WEATHER),
    "a562": all_of(weather.A562),
    "passenger": all_of(passenger.PASSENGER),
    "tanker": _tanker,
    "timber": _timber,
    "grain": all_of(cargoes.GRAIN),
    "high_speed": _high_speed,
    "high_speed_monohull": all_of(high_speed.MONOHULL),
    "high_speed_multihull": all_of(high_speed.MULTIHULL),
    "fishing": _fishing,
    "fishing_simplified": all_of([fishing.simplified_gm]),
    "fao": all_of(fishing.FAO),
    "roll_period": all_of([fishing.roll_period]),
    "gear": all_of([fishing.gear_heel]),
    "pontoon": all_of(pontoon.PONTOON),
    "container": all_of(container.CONTAINER),
    "supply": _supply(general.GENERAL, supply.EQUIVALENT, [supply.stern_freeboard]),
    "supply_1979": _supply(supply.ORDER_1979, supply.ORDER_1979_EQUIVALENT),
    "special_purpose": all_of([rule.cited(f"B 2.5.2, {rule.heading.clause}") for rule in general.GENERAL]),
    "special_purpose_as_supply": _supply(general.GENERAL, supply.EQUIVALENT, longest=supply.LONGEST_SPECIAL_PURPOSE),
    "drilling_unit": drilling.usual,
    "drilling_unit_alternative": drilling.for_twin_pontoons,
}
_BY_TYPE = {
    "cargo": ("general", "weather"),
    "passenger": ("general", "weather", "passenger"),
    "roro_passenger": ("general", "weather", "passenger"),
    "container": ("general", "weather"),
}
# What a set holds of others, or may replace. Each alternative fails a ship that it does not apply to.
_STANDS_FOR = {
    "general": ("special_purpose",),
    "special_purpose": ("general",),
    "special_purpose_as_supply": ("special_purpose",),
    "wide_shallow": ("general", "special_purpose"),
    "container": ("general",),
    "timber": ("general", "weather"),
    "tanker": ("general", "weather"),
    "high_speed_monohull": ("high_speed",),
    "high_speed_multihull": ("high_speed",),
    "drilling_unit_alternative": ("drilling_unit",),
}


def usual_sets(ship_type: str) -> list[str]:
    """Those of a type of ship. They hold no alternative that needs the Administration's consent."""
    return list(_BY_TYPE.get(ship_type, (ship_type,)))


def omitted_sets(required: Sequence[str], named: Collection[str], case: Case) -> list[str]:
    """Those of `required` for which nothing that is named stands."""
    ship, covered = case.ship, {*named, *(other for name in named for other in _STANDS_FOR.get(name, ()))}
    if "fao" in named and not _has_weather(ship):
        covered.add("fishing")
    if "tanker" not in required and ship.given("in_port") and "tanker" in named:
        covered -= {"general", "weather"} - set(named)
    return [name for name in required if name not in covered]


def unnamed_container(cases: Sequence[Case], verdicts: Sequence[Criterion]) -> list[Criterion]:
    """For a container ship over 100 m, what B 2.3 adds to the criteria that decide, as advice."""
    if cases[0].ship.given("length", 0.0) < container.SHORTEST:
        return []
    taken = {verdict.id for verdict in verdicts}
    rules = [rule.cited(rule.heading.clause, advisory=True) for rule in container.CONTAINER]
    first, *rest = all_of([rule for rule in rules if rule.heading.id not in taken] or rules[:1])(cases)
    hint = tr('B 2.3 replaces A 2.2 only if the Administration allows it: then name sets = ["container", "weather"].')
    return [replace(first, note=sentences(hint, first.note)), *rest]


def sets_for_load(case: Case) -> list[str]:
    """Those that a condition calls for by what it carries or does."""
    ship = case.ship
    has_grain = ship.given("grain") or ship.given("grain_moment") is not None
    return ["grain"] * bool(has_grain) + ["gear"] * bool(ship.given("gear"))


def is_beyond_a_2_2(cases: Sequence[Case], verdicts: Sequence[Criterion]) -> bool:
    """Whether a supply vessel's verdict rests on B 2.4.5.2, or would pass if it did."""
    if any(one.clause.startswith(supply.ALTERNATIVE) for one in verdicts):
        return True
    is_short = cases[0].ship.given("greatest_length", float("inf")) <= supply.LONGEST_FOR_THE_ALTERNATIVE
    fails = any(one.passed is False and one.clause.startswith("A 2.2") for one in verdicts)
    return is_short and fails and complies(all_of(supply.EQUIVALENT)(cases))
