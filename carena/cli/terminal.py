"""What the user sees while waiting. All of it goes to standard error."""

import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from carena.cli.language import spoken
from carena.show.formats.text import printable
from hullgeom.messages import tr
from hullgeom.steps import heard_by

_PATIENCE_SECONDS = 2.0
_REDRAW_SECONDS, _LOG_SECONDS = 0.2, 5.0
_BAR = 12
_lock = threading.Lock()


def say(message: str) -> None:
    """One line, over any progress bar."""
    _write("carena: " + printable(spoken()(message)), "\n")


class Pace:
    """How much of some work is done, and how long the rest will take. Times are seconds since it began."""

    def __init__(self) -> None:
        # The count, and the count and time of the first report: compiling and setting up come before that.
        self._state = 0, 0, 0, 0.0

    def update(self, done: int, total: int, now: float) -> None:
        """A count that falls is that of another round of work."""
        before, _, first, since = self._state
        self._state = (done, total, first, since) if 0 < before <= done else (done, total, done, now)

    def words(self, now: float, *, as_share: bool = False) -> str:
        """With no count yet, only the time."""
        done, total, first, since = self._state
        if not total:
            return _duration(now)
        count = tr("{} %", 100 * done // total) if as_share else tr("{:,} of {:,}", done, total)
        words = tr("[{}] {} in {}", ("#" * (_BAR * done // total)).ljust(_BAR), count, _duration(now))
        if not first < done < total:
            return words
        return tr("{}, about {} left", words, _duration(max((now - since) * (total - done) / (done - first), 1)))


def _duration(seconds: float) -> str:
    return f"{seconds:.0f} s" if seconds < 120 else f"{seconds / 60:.0f} min"  # Not translated: units.


class Steps:
    """Those that are under way, each with its own pace."""

    def __init__(self) -> None:
        self._paces: dict[str, Pace] = {}

    def update(self, name: str, done: int, total: int, now: float) -> None:
        """A step that is all done is forgotten."""
        if done < total:
            self._paces.setdefault(name, Pace()).update(done, total, now)
        else:
            self._paces.pop(name, None)

    def words(self, label: str, now: float) -> str:
        """Of the outermost; or only the time, between steps."""
        for name, pace in self._paces.copy().items():
            return tr("{}: {}", label, name + " " + pace.words(now, as_share=True))
        return label + " " + _duration(now)


@contextmanager
def progress(label: str | Callable[[], str], *, as_share: bool = False) -> Iterator[Callable[[int, int], None]]:
    """Show `label` if the work inside takes long, with the counts that it gives to the function."""
    pace, started = Pace(), time.monotonic()
    name = label if callable(label) else lambda: label
    with _showing(lambda: name() + " " + pace.words(time.monotonic() - started, as_share=as_share)):
        yield lambda done, total: pace.update(done, total, time.monotonic() - started)


@contextmanager
def progress_by_steps(label: str) -> Iterator[None]:
    """Likewise for reading and writing, whose steps tell of themselves."""
    steps, started = Steps(), time.monotonic()
    with (
        _showing(lambda: steps.words(label, time.monotonic() - started)),
        heard_by(lambda name, done, total: steps.update(name, done, total, time.monotonic() - started)),
    ):
        yield


@contextmanager
def _showing(words: Callable[[], str]) -> Iterator[None]:
    """As a bar on a terminal, and as a line now and then in a log."""
    finished, on_terminal = threading.Event(), sys.stderr.isatty()

    def show() -> None:
        shown = False
        while not finished.wait((_REDRAW_SECONDS if on_terminal else _LOG_SECONDS) if shown else _PATIENCE_SECONDS):
            line = "carena: " + printable(spoken()(words()))
            _write(*((line[: _width()], "") if on_terminal else (line, "\n")))
            shown = True
        if shown and on_terminal:
            _write("", "")

    display = threading.Thread(target=show, daemon=True)
    display.start()
    try:
        yield
    finally:
        finished.set()
        display.join()


@contextmanager
def compile_notice() -> Iterator[None]:
    """Say so, once, if Numba has to compile."""
    from numba.core import event

    class Listener(event.Listener):  # type: ignore[misc]
        told = False

        def on_start(self, _: Any) -> None:
            if not self.told:
                self.told = True
                say(tr("compiling the engine for this machine; it takes a few seconds, and is kept for later runs"))

        def on_end(self, _: Any) -> None:
            pass

    with event.install_listener("numba:compile", Listener()):
        yield


def _width() -> int:
    """A line that wrapped could not be drawn over."""
    try:
        return (os.get_terminal_size(sys.stderr.fileno()).columns or 80) - 1
    except (OSError, ValueError):
        return 79


def _write(text: str, end: str) -> None:
    blank = f"\r{' ' * _width()}\r" if sys.stderr.isatty() else ""
    with _lock:
        sys.stderr.write(blank + text + end)
        sys.stderr.flush()
