"""The progress of work that has several stages, as one count."""

from collections.abc import Collection, Iterator
from functools import partial
from typing import TypeVar

from hydro.parallel import Progress

_Item = TypeVar("_Item")

WHOLE = 1000


def stages(progress: Progress | None, *weights: float) -> list[Progress]:
    """One to each stage, in order. `progress` hears thousandths of the whole, and never fewer than before."""
    reached = 0

    def report(stage: int, done: int, total: int) -> None:
        nonlocal reached
        share = (sum(weights[:stage]) + weights[stage] * (done / total if total else 1)) / (sum(weights) or 1)
        reached = max(reached, round(WHOLE * share))
        if progress:
            progress(reached, WHOLE)

    return [partial(report, stage) for stage in range(len(weights))]


def counted(items: Collection[_Item], progress: Progress | None) -> Iterator[_Item]:
    """The items. Each is done when the next is asked for."""
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done, len(items))
