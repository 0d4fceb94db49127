"""Jobs in copies of a command's own process. Threads would wait on each other for Python's lock, for the stages."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from typing import Any

from hydro.parallel import cores

_inherited: dict[int, Callable[..., Any]] = {}  # What is called, and so the geometry, is never sent: a copy has it.


class Forks(Executor):
    """For work that is compiled, and that writes nothing. Where no copy can be made, threads do it."""

    def __init__(self) -> None:
        self._pools: dict[int, Executor] = {}

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """As any executor's."""
        if id(fn) not in self._pools:
            self.shutdown()  # An optimiser brings another ship with each run.
            _inherited[id(fn)] = fn
            self._pools[id(fn)] = _copies() or ThreadPoolExecutor(cores())
        return self._pools[id(fn)].submit(_call, id(fn), *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """As any executor's."""
        for key, pool in self._pools.items():
            pool.shutdown(wait, cancel_futures=cancel_futures)
            del _inherited[key]
        self._pools.clear()


def _copies() -> Executor | None:
    # The system libraries of macOS do not bear a fork.
    if sys.platform != "linux" or cores() == 1:
        return None
    try:
        pool = ProcessPoolExecutor(cores(), multiprocessing.get_context("fork"), _serve)
        with warnings.catch_warnings(action="ignore"):  # Of the thread that shows progress, whose locks no job takes.
            pool.submit(int)
    except (OSError, NotImplementedError):
        for child in multiprocessing.active_children():
            child.kill()
        return None
    return pool


def _serve() -> None:
    """A copy is silent, leaves Ctrl-C to the command, and ends with it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr = None
    threading.Thread(target=_end_with_the_command, daemon=True).start()


def _end_with_the_command() -> None:
    if command := multiprocessing.parent_process():
        command.join()
        os._exit(1)


def _call(key: int, /, *args: Any, **kwargs: Any) -> Any:
    return _inherited[key](*args, **kwargs)
