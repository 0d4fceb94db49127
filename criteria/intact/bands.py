"""Where a band of failing KGs could lie unseen, between two KGs that pass."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from typing import NamedTuple

from criteria.verdicts import ROUNDING, Criterion

Margins = dict[tuple[str, int], float]

_CAUTION = 2.0  # A margin may stray from its trend by so many times what is seen.


class Scrutiny(NamedTuple):
    """Two KGs more than `widest` apart are always looked between, and two within `narrowest` never.

    A margin whose slope changes by less than the share `bend` is taken to be smooth.
    """

    widest: float
    narrowest: float
    bend: float


def margins_of(verdicts: list[Criterion]) -> Margins:
    """Of those that decide, by their id and their turn among those with that id."""
    turns, margins = Counter[str](), {}
    for one in verdicts:
        if not one.advisory and (margin := one.margin) is not None:
            turns[one.id] += 1
            margins[one.id, turns[one.id]] = margin
    return margins


def doubtful_spans(passing: Mapping[float, Margins], scrutiny: Scrutiny) -> list[tuple[float, float]]:
    """Neighbouring KGs between which a margin, carried on as it runs to either side, might be used up."""
    kgs, spans = sorted(passing), []
    for place, (low, high) in enumerate(pairwise(kgs)):
        approaches = [(before, low, high) for before in kgs[max(place - 1, 0) : place]]
        approaches += [(before, high, low) for before in kgs[place + 2 : place + 3]]
        if high - low > scrutiny.widest or (
            high - low > scrutiny.narrowest
            and any(_may_run_out(passing, *three, scrutiny.bend) for three in approaches)
        ):
            spans.append((low, high))
    return spans


def _may_run_out(passing: Mapping[float, Margins], before: float, near: float, far: float, bend: float) -> bool:
    """Whether a margin that falls from `before` to `near` is so much better at `far` that it may have dipped."""
    for key, margin in passing[near].items():
        if key in passing[before]:
            fall = (passing[before][key] - margin) * (far - near) / (near - before)
            left = passing[far].get(key, margin)
            recovery = left - (margin - fall)
            if fall > ROUNDING and recovery > bend * fall and _CAUTION * recovery > left:
                return True
    return False
