"""Offshore supply vessels: IS Code B 2.4, and the Spanish Order of 16 March 1979."""

import math
from collections.abc import Sequence

from criteria.intact import general
from criteria.intact.case import Case
from criteria.intact.rule import Rule, criterion
from criteria.verdicts import Measure, at_least
from hullgeom.messages import tr

LONGEST_FOR_THE_ALTERNATIVE = 100.0  # B 2.4.1.1
LONGEST_SPECIAL_PURPOSE = math.nextafter(100.0, 0.0)  # B 2.5.2 says under 100 m.


@criterion("stern_freeboard", "B 2.4.4.2", tr("Freeboard at the stern"), "m", sided=False)
def stern_freeboard(case: Case) -> Measure:
    return at_least(case.ship.stern_freeboard, 0.005 * case.ship.length)


def _numbered(clause: str, rules: Sequence[Rule], numbers: Sequence[int] = range(1, 6)) -> tuple[Rule, ...]:
    return tuple(rule.cited(tr("{}.{}", clause, number)) for number, rule in zip(numbers, rules, strict=True))


ALTERNATIVE = "B 2.4.5.2"
EQUIVALENT = _numbered(ALTERNATIVE, general.EQUIVALENT)
ORDER_1979 = _numbered(tr("Order of 1979, 5.1"), general.GENERAL, (1, 1, 1, 2, 3, 4))
ORDER_1979_EQUIVALENT = _numbered(tr("Order of 1979, 5.2"), general.EQUIVALENT)
