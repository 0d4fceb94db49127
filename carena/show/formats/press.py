"""Many charts as SVG. Matplotlib is bound to one core, so a second process lays them out while this one goes on.

That process is this module, run as a program. It is not one of `multiprocessing`, which would run the user's own
script again, or else fork a process that has threads. The pictures are the same whichever process wrote them.
"""

import contextlib
import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Self

import matplotlib
from matplotlib.figure import Figure
from matplotlib.transforms import TransformNode

from carena.show.formats.chart import as_figure, saved
from carena.show.formats.report import Drawing
from hullgeom.messages import Message, english


class Press:
    """Use it in a `with`. `style` goes over matplotlib's settings. Unless `shared`, all is done in this process."""

    def __init__(self, style: Mapping[str, object], *, shared: bool) -> None:
        self._settings: Any = {key: matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"}
        self._settings |= style
        self._shared, self._courier = shared, ThreadPoolExecutor(1)
        self._process: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
        self._courier.shutdown(cancel_futures=True)
        if self._process:
            self._process.communicate()

    def add(self, draw: Drawing) -> Callable[[], bytes]:
        """Gives a function for the picture, which writes it here unless the other process has taken it up.

        That one works from the first chart on, so ask for the last one first.
        """
        if self._shared and not self._process:
            self._process = _started()
            self._shared = self._process is not None
        with matplotlib.rc_context(self._settings):
            figure = as_figure(draw)
        request = self._shared and _packed((self._settings, figure))
        if not request:
            picture = _svg(self._settings, figure)
            return lambda: picture
        answer = self._courier.submit(self._ask, request)
        return lambda: (not answer.cancel() and answer.result()) or _svg(*pickle.loads(request))

    def _ask(self, request: bytes) -> bytes | None:
        """None if the process has failed."""
        assert self._process and self._process.stdin and self._process.stdout
        try:
            self._process.stdin.write(request)
            self._process.stdin.flush()
            return pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            return None


def _started() -> subprocess.Popen[bytes] | None:
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(os.fspath(entry) for entry in sys.path if entry)}
    pipe, command = subprocess.PIPE, [sys.executable or "", "-P", "-m", __name__]
    try:
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
    except OSError:
        return None


def _svg(settings: Any, figure: Figure) -> bytes:
    with matplotlib.rc_context(settings):
        return saved(figure, "svg")


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, Message):  # It may hold a function. All that is shown has been translated by now.
            return str, (english(value),)
        if isinstance(value, TransformNode):
            # Its dependants are kept by their addresses. In a copy, a new one at an old address would push one out,
            # which would then be drawn where it was before the layout.
            state: Any = value.__getstate__()
            return object.__new__, (type(value),), state | {"_parents": dict(enumerate(state["_parents"].values()))}
        return NotImplemented


def _packed(request: object) -> bytes | None:
    """None for a figure that cannot leave this process."""
    file = io.BytesIO()
    try:
        _Packer(file).dump(request)
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
    return file.getvalue()


def _serve() -> None:
    """Until the other end of the pipe is closed."""
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    with contextlib.suppress(EOFError):
        while True:
            pickle.dump(_svg(*pickle.load(sys.stdin.buffer)), answers)
            answers.flush()


if __name__ == "__main__":
    _serve()
