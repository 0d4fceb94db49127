"""Many charts as SVG, on two cores. Matplotlib is bound to one, so a second process lays out and writes some.

That process is this module, run as a program. It is not one of `multiprocessing`, which would run the user's own
script again, or else fork a process that has threads. The pictures are the same whichever process wrote them.
"""

import contextlib
import io
import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

import matplotlib
from matplotlib.figure import Figure

from carena.show.formats.chart import as_figure, saved
from carena.show.formats.report import Drawing
from hullgeom.messages import Message, english

_WORTH_A_PROCESS = 12  # Charts. It takes as long to start as some five of them.
_WAITING = 3  # With so many figures, the other process is still at work when this one has written one itself.


def svg_pictures(drawings: Sequence[Drawing], cores: int, progress: Callable[[int, int], None]) -> list[bytes]:
    """In order, under matplotlib's present settings."""
    pictures: dict[int, bytes] = {}
    sent: dict[int, tuple[Figure, Future[bytes | None]]] = {}

    def keep(place: int, figure: Figure, picture: bytes | None = None) -> None:
        pictures[place] = picture or saved(figure, "svg")
        progress(len(pictures), len(drawings))

    def collect(places: list[int]) -> None:
        for place in places:
            figure, answer = sent.pop(place)
            keep(place, figure, answer.result())

    with _second_process() if cores > 1 and len(drawings) >= _WORTH_A_PROCESS else contextlib.nullcontext() as send:
        for place, draw in enumerate(drawings):
            figure = as_figure(draw)
            collect([earlier for earlier, (_, answer) in sent.items() if answer.done()])
            if send and len(sent) < _WAITING:
                sent[place] = figure, send(figure)
            else:
                keep(place, figure)
        collect(list(sent))
    return [pictures[place] for place in range(len(drawings))]


@contextlib.contextmanager
def _second_process() -> Iterator[Callable[[Figure], Future[bytes | None]] | None]:
    """Gives a way to send it a figure, or None if it cannot be started. If it fails later, each answer is None."""
    settings = {key: matplotlib.rcParams[key] for key in matplotlib.rcParams if key != "backend"}
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(os.fspath(entry) for entry in sys.path if entry)}
    pipe, command = subprocess.PIPE, [sys.executable or "", "-P", "-m", __name__]
    try:
        process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, env=environment)
    except OSError:
        yield None
        return

    def ask(request: bytes | None) -> bytes | None:
        assert process.stdin and process.stdout
        if request is None:
            return None
        try:
            process.stdin.write(request)
            process.stdin.flush()
            return pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            return None

    try:
        with ThreadPoolExecutor(1) as courier:
            try:
                yield lambda figure: courier.submit(ask, _packed((settings, figure)))
            finally:
                process.kill()
    finally:
        process.communicate()


class _Packer(pickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        """A message may hold a function. All that is shown has been translated by now."""
        return (str, (english(value),)) if isinstance(value, Message) else NotImplemented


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
            settings, figure = pickle.load(sys.stdin.buffer)
            with matplotlib.rc_context(settings):
                pickle.dump(saved(figure, "svg"), answers)
            answers.flush()


if __name__ == "__main__":
    _serve()
