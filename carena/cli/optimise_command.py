"""The command that moves walls to raise the attained index."""

import signal
import threading
from typing import TYPE_CHECKING, Annotated, Any, Self

from typer import Option

import carena
from carena.cli.options import Edition, Scheduler, ShipPath, executor_at, flooding_executor, load_ship, option
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.errors import InputError
from hullgeom.messages import tr

if TYPE_CHECKING:
    from carena.jobs.optimise.trials import Run

_ROOMS_WORTH_COPIES = 20  # The index of fewer is done before copies of the process would have started.


def optimise(
    ship: ShipPath,
    move: Annotated[
        list[str],
        option(
            "X:LOW:HIGH",
            tr("Every wall at x = X may move within these limits; y=Y:LOW:HIGH and z=Z:LOW:HIGH likewise; repeatable."),
        ),
    ],
    least_volume: Annotated[list[str] | None, option("ROOM=M3", tr("A room's least net volume; repeatable."))] = None,
    least_share: Annotated[float, option("S", tr("Every other room keeps this share of its volume."))] = 0.0,
    snap: Annotated[bool, Option("--snap", help=tr("Put bulkheads only on frames."))] = False,
    budget: Annotated[int | None, option("N", tr("The most layouts to try. [default: 30 to each wall]"))] = None,
    seed: Annotated[int, Option(metavar="N", min=0, help=tr("Of the search."))] = 0,
    edition: Edition = None,
    scheduler: Scheduler = None,
) -> Description:
    """Move bulkheads, decks and longitudinal walls to make the attained index greatest."""
    from carena.show.reports.optimisation import optimisation_report

    least, loaded = dict(map(_volume, least_volume or ())), load_ship(ship)
    workers = flooding_executor if len(loaded.file.rooms) >= _ROOMS_WORTH_COPIES else executor_at
    with workers(scheduler) as executor, _Watcher() as watcher, progress(watcher.label) as update:

        def heard(done: int, total: int) -> None:
            update(done, total)
            if watcher.is_stopped:
                raise KeyboardInterrupt

        result = carena.optimise(
            loaded,
            move,
            least_volumes=least,
            least_share=least_share,
            snap=snap,
            budget=budget,
            seed=seed,
            edition=edition,
            executor=executor,
            progress=heard,
            watch=watcher.see,
        )
    return optimisation_report(result)


def _volume(text: str) -> tuple[str, float]:
    name, _, volume = text.rpartition("=")
    try:
        return name.strip(), float(volume if name else "")
    except ValueError:
        raise InputError(tr("--least-volume: write a room's name, = and its volume in m³, not {!r}", text)) from None


class _Watcher:
    """Once there is a best to keep, the first Ctrl-C only asks the search to stop. A second ends the command."""

    def __init__(self) -> None:
        self.is_stopped = False
        self._best: float | None = None
        self._usual: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._hand_back()

    def label(self) -> str:
        return tr("layouts") if self._best is None else tr("A = {:.5f}; layouts", self._best)

    def see(self, run: "Run") -> None:
        if self._best is None and threading.current_thread() is threading.main_thread():
            self._usual = signal.signal(signal.SIGINT, self._stop)
        if run.is_best:
            self._best = run.attained

    def _stop(self, *_: object) -> None:
        self.is_stopped = True
        self._hand_back()

    def _hand_back(self) -> None:
        if self._usual is not None:
            signal.signal(signal.SIGINT, self._usual)
