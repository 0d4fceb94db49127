"""Giving all of a file's errors in one run."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TypeVar

from hullgeom.errors import InputError
from hullgeom.messages import Message, Wording, lines_in, tr, tr_in, tr_join

_Entry = TypeVar("_Entry")
_Made = TypeVar("_Made")
MOST_CAUSES = 50
_MOST_PLACES = 5
_NO_SUCH_NAME = "there is no "  # Not translated: it is matched.


class FollowOnError(InputError):
    """What cannot be done for a cause that is told elsewhere. It adds no line."""


class _SeveralError(InputError):
    """If any causes are `untold`, the last line counts them."""

    untold = 0


class Errors:
    """Keeps the errors of parts that do not depend on each other."""

    def __init__(self) -> None:
        self._found: list[InputError] = []

    def __bool__(self) -> bool:
        return bool(self._found)

    @contextmanager
    def kept(self) -> Iterator[None]:
        """An `InputError` ends this block alone."""
        try:
            yield
        except InputError as error:
            self.add(error)

    def add(self, error: InputError) -> None:
        """Keep one that was not raised."""
        if not isinstance(error, FollowOnError):
            self._found.append(error)

    def each(self, make: Callable[[_Entry], _Made], entries: Iterable[_Entry]) -> list[_Made]:
        """What can be made of some entries."""
        made = []
        for entry in entries:
            with self.kept():
                made.append(make(entry))
        return made

    def raise_any(self) -> None:
        """As one error, with a cause to a line."""
        if len(self._found) == 1:
            raise self._found[0]
        lines, untold = [], 0
        for error in self._found:
            more = getattr(error, "untold", 0)
            lines += lines_in(str(error))[: -1 if more else None]
            untold += more
        causes = _each_once(lines)
        if causes:
            untold += max(len(causes) - MOST_CAUSES, 0)
            whole = _SeveralError(tr_join([*causes[:MOST_CAUSES], *[tr("and {:,} more", untold)] * bool(untold)], "\n"))
            whole.untold = untold
            raise whole


def _each_once(lines: Iterable[str]) -> list[str]:
    """A name that is missed in several places is one cause."""
    places: dict[str, list[str]] = {}
    for line in dict.fromkeys(lines):
        *names, cause = _parted(line)
        if names and cause.startswith(_NO_SUCH_NAME):
            places.setdefault(cause, []).append(tr_join(names, ": "))
        else:
            places.setdefault(line, [])
    for where in places.values():
        if len(where) > _MOST_PLACES:
            where[_MOST_PLACES:] = [tr_in("places", "others")]
    return [tr("{}: {}", tr_join(where, tr(" and ")), cause) if where else cause for cause, where in places.items()]


def _parted(line: str) -> list[str]:
    """The names that were put before a cause, as `naming` puts them, and then the cause."""
    if not isinstance(line, Message) or line.change:
        return [line]
    if line.wording == Wording("{}: {}"):
        return [line.parts[0], *_parted(line.parts[1])]
    pieces = [part for part in line.parts if part]
    return _parted(pieces[0]) if len(pieces) == 1 and not line.wording else [line]
