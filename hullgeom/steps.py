"""How far a long step of reading or writing has got, for whoever listens. Calculations take a `progress` instead."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import islice
from typing import TypeVar

Listener = Callable[[str, int, int], None]  # Called with a step's name, how much is done, and how much there is.
_Item = TypeVar("_Item")

_MOST_REPORTS = 200

_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def heard_by(listener: Listener) -> Iterator[None]:
    """The steps that this thread takes within it. Each is heard to end, even by an error."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


@contextmanager
def step(name: str, total: int) -> Iterator[Callable[[int], None]]:
    """It gives a function to call with how much is done."""
    listener = _listener.get() or (lambda *_: None)
    try:
        yield lambda done: listener(name, done, total)
    finally:
        listener(name, total, total)


def in_step(name: str, items: Collection[_Item]) -> Iterator[_Item]:
    """The items. Each is done when the next is asked for."""
    rest, stride = iter(items), len(items) // _MOST_REPORTS + 1
    with step(name, len(items)) as reached:
        for done in range(0, len(items), stride):
            reached(done)
            yield from islice(rest, stride)
