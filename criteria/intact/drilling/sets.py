"""Which criteria apply to a unit in a condition."""

from collections.abc import Sequence
from dataclasses import replace

from criteria.intact.case import Case
from criteria.intact.drilling import alternative, standard
from criteria.intact.rule import Rule
from criteria.verdicts import Criterion
from hullgeom.messages import sentences, tr

_RANGES = (alternative.pontoon_volume_ratio, alternative.waterplane_ratio, alternative.inertia_ratio)


def usual(cases: Sequence[Case]) -> list[Criterion]:
    """B 2.6.3.1."""
    unit = cases[0].ship.given("drilling_unit")
    ratio = standard.column_area_ratio if unit and unit.kind == "column_stabilised" else standard.hull_area_ratio
    return _in_wind(cases, (ratio, standard.positive_righting))


def for_twin_pontoons(cases: Sequence[Case]) -> list[Criterion]:
    """B 2.6.4 in a severe storm, and else B 2.6.3.1. B 2.6.3.3 still asks for initial stability."""
    if cases[0].ship.given("wind", "severe_storm") != "severe_storm":
        first, *rest = usual(cases)
        return [replace(first, note=sentences(tr("B 2.6.4 is only for a severe storm."), first.note)), *rest]
    in_wind = _in_wind(cases, (alternative.capsize, alternative.downflooding, standard.positive_righting))
    return [rule.judge(cases) for rule in _RANGES] + in_wind


def _in_wind(cases: Sequence[Case], rules: Sequence[Rule]) -> list[Criterion]:
    unit = cases[0].ship.given("drilling_unit")
    return [rule.cited(rule.heading.clause, provisional=bool(unit and unit.provisional)).judge(cases) for rule in rules]
