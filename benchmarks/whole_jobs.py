"""Whole jobs, in units of the peer's time: `python run.py benchmark whole_jobs [ROW ...]`. Linux only.

P is the time of navaltoolbox's whole process for one 190-point KN table on DTMB 5415. The ships are the samples
of an old commit, so that a change to a sample does not move the figures.
"""

import contextlib
import os
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import carena
from benchmarks.cross_curves import LEAST_RATIO, compare_sizes, peer_script
from benchmarks.measure import DTMB, ROOT, check_out, describe_machine, median_seconds, verdict

COMMIT = "ef943c0"
REPEATS = 3
FERRY_BULKHEADS = (6, 18, 30, 42, 57, 72, 84, 96, 108, 120, 132, 143, 154)  # Frames.
Targets = dict[str, bool]


class Bench(NamedTuple):
    """`old` is the checkout of `COMMIT`, and `unit` is P in seconds."""

    old: Path
    unit: float

    def ship(self, name: str) -> Path:
        """A sample's ship file."""
        return self.old / "meshes" / name / "ship.toml"


class Run(NamedTuple):
    """Of one process. `busy` is its processor time."""

    seconds: float
    busy: float
    megabytes: float
    output: str


def run(*arguments: object, source: Path = ROOT) -> Run:
    """Python in a new process, which keeps its bytecode as an installed package has it."""
    environment = os.environ | {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": ""}
    with tempfile.TemporaryFile("w+", encoding="utf-8") as output, tempfile.TemporaryFile("w+") as errors:
        command, started = [sys.executable, *map(str, arguments)], time.perf_counter()
        process = subprocess.Popen(command, cwd=source, env=environment, stdout=output, stderr=errors)
        ended, sizes = threading.Event(), [0]
        threading.Thread(target=_watch_memory, args=(process.pid, sizes, ended)).start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            ended.set()
        seconds, process.returncode = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        text = output.read()
        if process.returncode not in (0, 1) or not text:  # 1 is a verdict.
            sys.exit(f"{' '.join(command)} failed:\n{errors.read()}")
    return Run(seconds, usage.ru_utime + usage.ru_stime, max(sizes) / 1e6, text)


def _watch_memory(process: int, sizes: list[int], ended: threading.Event) -> None:
    """Its own peak, and its size together with its children. `ru_maxrss` would start from this process's size."""

    def size(which: int, field: str, file: str = "status") -> int:
        return 1024 * int(Path(f"/proc/{which}/{file}").read_text().split(field)[1].split()[0])

    while not ended.wait(0.05):
        with contextlib.suppress(OSError, IndexError):  # One has just ended.
            sizes.append(size(process, "VmHWM:"))
            family = [process, *map(int, Path(f"/proc/{process}/task/{process}/children").read_text().split())]
            # A copy shares its parent's memory, but for what it has written to.
            apart = {Path(f"/proc/{one}/cmdline").read_bytes(): one for one in reversed(family)}.values()
            written = sum(size(one, "Private_Dirty:", "smaps_rollup") for one in family if one not in apart)
            sizes.append(written + sum(size(one, "VmRSS:") for one in apart))


def median_run(*arguments: object) -> Run:
    """After one that compiles."""
    run(*arguments)
    return sorted(run(*arguments) for _ in range(REPEATS))[REPEATS // 2]


def command(words: str, ship: str, options: str, most: float, bench: Bench, most_megabytes: int = 0) -> Targets:
    """One row of the table. The first of the `words` is the command."""
    listed = [option.format(bench.old) for option in options.split()]
    found = median_run("-m", "carena", words.replace(",", "").split()[0], bench.ship(ship), *listed)
    share, busy = found.seconds / bench.unit, found.busy / found.seconds
    print(f"{words:58} {found.seconds:7.2f} {share:6.2f} {most:8} {busy:6.1f} {found.megabytes:5.0f}", flush=True)
    memory = {f"{words}: {found.megabytes:.0f} MB, of {most_megabytes}": found.megabytes <= most_megabytes}
    return {f"{words}: {share:.2f} P, of {most}": share <= most} | (memory if most_megabytes else {})


def cross_curves(_: Bench) -> Targets:
    """With the mesh loaded, at three sizes."""
    ratios = [result.peer / result.ours for result in compare_sizes(DTMB)]
    listed = ", ".join(f"{ratio:.0f}" for ratio in ratios)
    return {f"cross curves: {listed} times the peer, of {LEAST_RATIO}": min(ratios) >= LEAST_RATIO}


def one_condition(bench: Bench) -> Targets:
    """The mean over the conditions, each judged for the first time since its ship was loaded."""

    def mean_seconds() -> float:
        ship = carena.load_ship(bench.ship("cargo"))
        calls = [partial(carena.check, ship, conditions=[name]) for name in ship.conditions]
        return statistics.mean(median_seconds(call, 1) for call in calls)

    share = statistics.median(mean_seconds() for _ in range(5)) / bench.unit
    return {f"one condition of the cargo ship, from Python: {share:.4f} P, of 0.01": share <= 0.01}


_MOVED = """
import sys, time, carena

def seconds(ship):
    started = time.perf_counter()
    kept.append(carena.subdivision_index(ship))
    return time.perf_counter() - started

kept, ship = [], carena.load_ship(sys.argv[1])
first, data = seconds(ship), ship.to_dict()
moved = {f"#{sys.argv[2]}": f"#{int(sys.argv[2]) + 1}"}
for room in data["rooms"]:
    if "x" in room:
        room["x"] = [moved.get(end, end) for end in room["x"]]
    if "plan" in room:
        room["plan"] = [[moved.get(x, x), y] for x, y in room["plan"]]
print(first, seconds(carena.make_ship(data)))
assert kept[0].attained != kept[1].attained
"""


def moved_bulkhead(bench: Bench) -> Targets:
    """Each main bulkhead in turn goes a frame forward, in a process of its own."""
    run("-m", "carena", "index", bench.ship("ferry"))  # It compiles.
    shares = {}
    for frame in FERRY_BULKHEADS:
        first, second = map(float, run("-c", _MOVED, bench.ship("ferry"), frame).output.split())
        shares[frame] = second / first
    words, mean, worst = (
        "the ferry's index after a bulkhead is moved",
        statistics.mean(shares.values()),
        max(shares.values()),
    )
    listed = ", ".join(f"{share:.2f} at frame {frame}" for frame, share in shares.items())
    return {
        f"{words}, in the mean: {mean:.2f} of its first time, of 0.5": mean <= 0.5,
        f"{words}, for each: {listed}": worst <= 0.5,
    }


class _TimedJobs(Executor):
    """Does each job at once, and adds up the time that other workers could have taken over."""

    seconds = 0.0

    def submit(self, work: Callable[..., Any], /, *arguments: Any, **options: Any) -> Future[Any]:
        future: Future[Any] = Future()
        self.seconds += median_seconds(lambda: future.set_result(work(*arguments, **options)), 1)
        return future


_SERIAL = "from benchmarks.whole_jobs import print_serial; import sys; print_serial(sys.argv[1])"


def print_serial(path: str) -> None:
    """The index's time on one thread, and the part of it that was not handed to the executor."""
    ship, jobs = carena.load_ship(path), _TimedJobs()
    whole = median_seconds(lambda: carena.subdivision_index(ship, executor=jobs), 1)
    print(whole, whole - jobs.seconds)


def serial_share(bench: Bench) -> Targets:
    """In a new process, which has no earlier index to draw on."""
    whole, serial = map(float, median_run("-c", _SERIAL, bench.ship("ferry")).output.split())
    words = f"serial part of the ferry's index on one thread: {serial:.2f} s in {whole:.2f} s"
    return {f"{words}; {serial / whole:.2f}, of 0.1": serial <= 0.1 * whole}


_DRILLING = """
import sys, time, carena
ship = carena.load_ship(sys.argv[1])
carena.check(ship, conditions=["transit"])
started = time.perf_counter()
carena.limits(ship, drafts=[19, 21], condition="operating")
print(time.perf_counter() - started)
"""


def drilling_limits(bench: Bench) -> Targets:
    """Beside the code of `COMMIT`. The ship is loaded, and a check has compiled the engine."""
    before, now = (float(run("-c", _DRILLING, bench.ship("semisub"), source=code).output) for code in (bench.old, ROOT))
    words = f"the drilling unit's limits: {now:.2f} s, from {before:.2f} s"
    return {f"{words}; a gain of {before / now:.1f}, of 10": before >= 10 * now}


_STANDARD = """
import sys, time, carena
ship = carena.load_ship(sys.argv[1])
started = time.perf_counter()
cases = carena.damage(ship, generate="marpol").cases
print(time.perf_counter() - started, len(cases))
"""


def tanker_marpol(bench: Bench) -> Targets:
    """Today's sample, in a new process: from when she is loaded, and as a whole command."""
    ship = ROOT / "meshes" / "tanker" / "ship.toml"
    seconds, cases = map(float, median_run("-c", _STANDARD, ship).output.split())
    whole = median_run("-m", "carena", "damage", ship).seconds
    words = f"the tanker's {cases:.0f} MARPOL cases: {seconds / bench.unit:.2f} P, of 1"
    return {f"{words}; {whole / bench.unit:.2f} P as a whole command": seconds <= bench.unit}


ROWS: dict[str, Callable[[Bench], Targets]] = {
    "check": partial(command, "check, cargo ship, six conditions", "cargo", "", 0.5),
    "intact_limits": partial(
        command,
        "limits --intact-only, cargo ship, 10 draughts by 2 trims",
        "cargo",
        "--intact-only --drafts 4:8.5:0.5 --trims=-1,0",
        1.5,
    ),
    "index": partial(command, "index, ferry", "ferry", "", 1.5),
    "damage_limits": partial(command, "limits with damage, cargo ship, 4 draughts", "cargo", "--drafts 5.4:8.4:1", 3),
    "booklet": partial(command, "booklet, cargo ship, PDF", "cargo", "-o {}/booklet.pdf", 5, most_megabytes=600),
    "cross_curves": cross_curves,
    "one_condition": one_condition,
    "moved_bulkhead": moved_bulkhead,
    "serial_share": serial_share,
    "drilling_limits": drilling_limits,
    "tanker_marpol": tanker_marpol,
}


def main(names: list[str]) -> int:
    """The rows that are named, or all. Each time in the table is the median of three."""
    if set(names) - set(ROWS):
        sys.exit(f"The rows are {', '.join(ROWS)}")
    if not DTMB.exists():
        sys.exit(f"{DTMB} is not here, and P is measured on it")
    print(describe_machine())
    unit = median_run("-c", peer_script(DTMB)).seconds
    print(f"P = {unit:.2f} s\n\n{'Job':58} {'seconds':>7} {'P':>6} {'at most':>8} {'cores':>6} {'MB':>5}", flush=True)
    targets: Targets = {}
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(check_out(COMMIT, Path(folder)), unit)
        for name in (name for name in ROWS if name in names or not names):
            targets |= ROWS[name](bench)
    return verdict(targets)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
