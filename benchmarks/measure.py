"""What the benchmarks share."""

import io
import platform
import statistics
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from pathlib import Path

from hydro.parallel import cores

ROOT = Path(__file__).parents[1]
DTMB = ROOT.parent / "shared" / "data" / "dtmb5415" / "dtmb5415.stl"


def median_seconds(work: Callable[[], object], repeats: int) -> float:
    """The median wall time of some runs."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        work()
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def peak_bytes(program: str) -> int:
    """The most memory that a new Python process holds while it runs `program`. Linux only."""
    report = "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    result = subprocess.run([sys.executable, "-c", f"{program}\n{report}"], capture_output=True, text=True, check=True)
    return 1024 * int(result.stdout.split()[-1])


def check_out(commit: str, folder: Path) -> Path:
    """`folder`, with the project as it was then."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, stdout=subprocess.PIPE, check=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def describe_machine() -> str:
    """One line for the top of a benchmark's output."""
    return f"{platform.system()} {platform.machine()}, {cores()} cores, Python {platform.python_version()}"


def verdict(targets: dict[str, bool]) -> int:
    """Print whether each target is met, and give an exit status."""
    print()
    for target, met in targets.items():
        print(f"{'met   ' if met else 'MISSED'} {target}")
    return 0 if all(targets.values()) else 1
