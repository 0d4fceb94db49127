"""Running independent jobs on an executor, with progress, in a way that Ctrl-C can stop."""

import gc
import math
import os
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from typing import TypeVar

Progress = Callable[[int, int], None]  # Called with the jobs done and the jobs in all.
_Job = TypeVar("_Job")
_Result = TypeVar("_Result")

_WORTH_THREADS_SECONDS = 0.003  # Less work than this is done before threads have paid for their start.
_WAKE_SECONDS = 0.2  # On Windows a wait with no time limit does not hear Ctrl-C.


def cores() -> int:
    """How many this process may use: those of its affinity, or fewer under a control group's quota."""
    return max(1, math.ceil(min(_affinity(), _quota(Path("/")))))


def _affinity() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    if sys.platform == "win32":
        import ctypes

        own, system, this_process = ctypes.c_size_t(), ctypes.c_size_t(), ctypes.c_void_p(-1)
        ctypes.windll.kernel32.GetProcessAffinityMask(this_process, ctypes.byref(own), ctypes.byref(system))
        if own.value != system.value:  # A mask covers 64 processors at most, so a full one says nothing.
            return own.value.bit_count()
    return os.cpu_count() or 1


@cache
def _quota(root: Path) -> float:
    """In cores: the least of the process's own control group and of those above it, in version 1 or 2."""
    quotas = [math.inf]
    for line in _text_of(root / "proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers and "cpu" not in controllers.split(","):
            continue
        names = ["cpu.cfs_quota_us", "cpu.cfs_period_us"] if controllers else ["cpu.max"]
        own = Path(group.lstrip("/"))
        for folder in (own, *own.parents):
            words = " ".join(_text_of(root / "sys/fs/cgroup" / controllers / folder / name) for name in names).split()
            if len(words) == 2 and all(word.isdigit() for word in words):  # With no quota, the first is max or -1.
                quotas.append(int(words[0]) / int(words[1]))
    return min(quotas)


def _text_of(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""


def run_jobs(
    work: Callable[[_Job], _Result],
    jobs: Sequence[_Job],
    *,
    executor: Executor | None = None,
    progress: Progress | None = None,
    at_once: bool = False,
) -> list[_Result]:
    """`work` of each job, in order. With no executor, threads on all cores do it.

    The first job runs here, so that any compiling is done once, and where it can be interrupted. With `at_once`,
    which is for work that is compiled already and is worth the threads, the others do not wait for it.
    """
    report = progress or (lambda done, total: None)
    results: list[_Result] = []

    def keep(result: _Result) -> None:
        results.append(result)
        report(len(results), len(jobs))

    while not at_once and len(results) < len(jobs):
        started = time.perf_counter()
        keep(work(jobs[len(results)]))
        if executor or (time.perf_counter() - started) * (len(jobs) - len(results)) > _WORTH_THREADS_SECONDS:
            break
    if len(results) == len(jobs):
        return results
    with ExitStack() as stack:
        pool = executor or stack.enter_context(ThreadPoolExecutor(cores()))
        futures: list[Future[_Result]] = []
        stack.callback(lambda: [future.cancel() for future in futures])
        futures.extend(pool.submit(work, job) for job in jobs[len(results) or 1 :])
        if at_once:
            keep(work(jobs[0]))
        for future in futures:
            keep(wait_for(future))
    return results


@contextmanager
def collector_paused() -> Iterator[None]:
    """For work that keeps very many small objects: each search of them for cycles would stall every thread."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()


def wait_for(future: Future[_Result]) -> _Result:
    """Its result."""
    while True:
        try:
            future.exception(_WAKE_SECONDS)
        except TimeoutError:
            continue
        return future.result()
