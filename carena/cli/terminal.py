"""What the user sees while waiting. All of it goes to standard error."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from carena.cli.language import spoken
from carena.show.formats.text import printable
from hullgeom.messages import tr

_PATIENCE_SECONDS = 2.0
_REDRAW_SECONDS, _LOG_SECONDS = 0.2, 5.0
_BAR = 24
_lock = threading.Lock()


def say(message: str) -> None:
    """One line, over any progress bar."""
    _write("carena: " + printable(spoken()(message)), "\n")


@contextmanager
def progress(label: str) -> Iterator[Callable[[int, int], None]]:
    """Show `label` if the work inside takes long: as a bar on a terminal, and as a line now and then in a log."""
    counts = [0, 0]
    finished = threading.Event()
    on_terminal = sys.stderr.isatty()

    def update(done: int, total: int) -> None:
        counts[:] = done, total

    def show() -> None:
        wait, waited = _PATIENCE_SECONDS, 0.0
        while not finished.wait(wait):
            waited += wait
            done, total = counts
            bar = tr("[{}] {:,} of {:,}, ", ("#" * (_BAR * done // total)).ljust(_BAR), done, total) if total else ""
            _write("carena: " + spoken()(label + " " + bar) + f"{waited:.0f} s", "" if on_terminal else "\n")
            wait = _REDRAW_SECONDS if on_terminal else _LOG_SECONDS
        if waited and on_terminal:
            _write("", "")

    display = threading.Thread(target=show, daemon=True)
    display.start()
    try:
        yield update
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


def _write(text: str, end: str) -> None:
    blank = f"\r{' ' * 78}\r" if sys.stderr.isatty() else ""
    with _lock:
        sys.stderr.write(blank + text + end)
        sys.stderr.flush()
