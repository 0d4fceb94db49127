"""Solving on a Dask cluster."""

from __future__ import annotations

import contextlib
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import CancelledError, Executor, Future
from typing import Any

from carena.version import __version__
from hullgeom.errors import InputError
from hullgeom.messages import tr

_PATIENCE_SECONDS = 20
_LOOKS = 20  # At the workers, within that time.
_MOST_KEPT = 4  # Of what is called: an optimiser sends another ship with each run.


class Cluster(Executor):
    """An executor on the workers of the scheduler at `address`. Use it in a `with` block.

    What is called, and so the geometry, is sent once. The jobs of a worker that dies go to the others. If none is
    left, and none joins within 20 s, they end with an `InputError`.
    """

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(tr('a cluster needs Dask: run pip install ".[cluster]" in Carena\'s folder')) from None
        self._address = address
        self._sent: dict[Callable[..., Any], Any] = {}
        self._waiting: dict[Future[Any], Any] = {}
        self._closed = threading.Event()
        try:
            self._client = Client(address, timeout=_PATIENCE_SECONDS / 2, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(tr("{}: no Dask scheduler answers there ({})", address, error)) from None
        try:
            self._check_workers()
        except BaseException:
            self._client.close()
            raise
        threading.Thread(target=self._watch, daemon=True).start()

    def submit(self, fn: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        """As any executor's."""
        # As a task rather than scattered data, so that the scheduler can make it again if its worker dies.
        # As bytes, which Dask does not search for tasks.
        if fn not in self._sent:
            self._sent[fn] = self._client.submit(pickle.loads, pickle.dumps(fn), pure=False)
            if len(self._sent) > _MOST_KEPT:  # Dask keeps it for as long as any job still needs it.
                del self._sent[next(iter(self._sent))]
        remote = self._client.submit(_call, self._sent[fn], pickle.dumps((args, kwargs)), pure=False)
        local: Future[Any] = Future()
        self._waiting[local] = remote
        local.add_done_callback(lambda _: remote.cancel() if local.cancelled() else None)
        remote.add_done_callback(lambda done: self._settle(local, done))
        return local

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Leave the cluster, which goes on running."""
        self._closed.set()
        self._client.close()

    def _settle(self, local: Future[Any], remote: Any) -> None:
        from distributed import KilledWorker

        if not self._claim(local):
            return
        try:
            local.set_result(remote.result())
        except (CancelledError, KilledWorker, OSError) as error:
            local.set_exception(self._lost(error))
        except Exception as error:
            local.set_exception(error)

    def _claim(self, local: Future[Any]) -> bool:
        """True for just one of the threads that may settle a job, unless it was cancelled."""
        return self._waiting.pop(local, None) is not None and local.set_running_or_notify_cancel()

    def _watch(self) -> None:
        """Dask would keep the jobs for ever, for a worker that may yet come."""
        last_seen = time.monotonic()
        while not self._closed.wait(_PATIENCE_SECONDS / _LOOKS):
            with contextlib.suppress(Exception):  # A scheduler that does not answer shows no workers.
                if self._client.nthreads():
                    last_seen = time.monotonic()
            if time.monotonic() - last_seen > _PATIENCE_SECONDS:
                for local in filter(self._claim, list(self._waiting)):
                    local.set_exception(self._lost(tr("it has had no workers for {:g} s", _PATIENCE_SECONDS)))

    def _lost(self, cause: object) -> InputError:
        return InputError(tr("{}: the cluster was lost part-way ({})", self._address, cause))

    def _check_workers(self) -> None:
        try:
            self._client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
        except TimeoutError:
            raise InputError(tr("{0}: it has no workers; start one with: dask worker {0}", self._address)) from None

        def version() -> str | None:  # Nested, so that it travels whole to a worker that lacks Carena.
            try:
                return str(__import__("carena").__version__)
            except ImportError:
                return None

        for worker, found in self._client.run(version).items():
            if found != __version__:
                need = tr("{}: the worker {} needs Carena {}", self._address, worker, __version__)
                raise InputError(tr("{}, and has {}", need, found) if found else tr("{}, and has none", need))


def _call(function: Callable[..., Any], arguments: bytes) -> Any:
    args, kwargs = pickle.loads(arguments)
    return function(*args, **kwargs)
