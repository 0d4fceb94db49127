"""Reading and self-checking a sounding book, beside release 0.1.0: `python run.py benchmark sounding_book`."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks.measure import ROOT, check_out, describe_machine, verdict

RELEASE = "ef943c0"
ROWS, LEVELS, REPEATS = 25_000, 250, 3
# The first call loads what the second needs, so neither release is timed on its imports.
PROGRAM = """
import sys, time, carena
carena.validate(sys.argv[1])
started = time.process_time()
result = carena.validate(sys.argv[2])
seconds = time.process_time() - started
assert result.passed and sum(map(len, result.tables)) == int(sys.argv[3])
print(seconds)
"""
NAMES = ("H", "FILL", "VNET", "MASS", "LCG", "VCG", "FSM")
UNITS = ("cm", "%", "m3", "t", "m", "m", "tm")
DECIMALS = (0, 1, 2, 2, 3, 3, 1)


def tank_rows(random: np.random.Generator) -> list[list[str]]:
    """A tank whose sides flare, with a level at every 2 cm."""
    length, breadth, flare, x = random.uniform((5, 2, 0.1, 10), (25, 8, 0.6, 180))
    h = 0.02 * np.arange(1, LEVELS + 1)
    volume = length * (breadth * h + flare * h**2 / 2)
    vcg = length * (breadth * h**2 / 2 + flare * h**3 / 3) / volume
    moment = 1.025 * length * (breadth + flare * h) ** 3 / 12
    columns = 100 * h, 100 * volume / volume[-1], volume, 1.025 * volume, x + h / 50, vcg, moment
    return [
        [f"{value:.{places}f}" for value, places in zip(row, DECIMALS, strict=True)] for row in np.transpose(columns)
    ]


def write_book(path: Path, rows: int) -> Path:
    """As a printout, or as CSV."""
    random, lines = np.random.default_rng(0), []
    for number in range(rows // LEVELS):
        table = [NAMES, UNITS, *tank_rows(random)]
        lines += [f"Compartment ident: R{number}", "Contents: Ballast (RHO = 1.025)", ""]
        lines += [",".join(row) if path.suffix == ".csv" else "".join(f"{cell:>10}" for cell in row) for row in table]
        lines.append("")
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def processor_seconds(source: Path, book: Path, rows: int) -> float:
    """Of `carena.validate` as `source` has it, in a process of its own."""
    command = [sys.executable, "-c", PROGRAM, *map(str, (write_book(book.with_stem("first"), LEVELS), book, rows))]
    environment = os.environ | {"PYTHONPATH": str(source), "OPENBLAS_NUM_THREADS": "1"}
    return float(subprocess.run(command, cwd=source, env=environment, stdout=subprocess.PIPE, check=True).stdout)


def main() -> int:
    """The two releases take turns, and the best of each counts."""
    print(describe_machine())
    shares, growths = [], []
    with tempfile.TemporaryDirectory() as folder:
        release = check_out(RELEASE, Path(folder, "release"))
        for suffix in ("txt", "csv"):
            book, long = (write_book(Path(folder, f"{rows}.{suffix}"), rows) for rows in (ROWS, 10 * ROWS))
            runs = (release, book, ROWS), (ROOT, book, ROWS), (ROOT, long, 10 * ROWS)
            before, now, tenfold = np.min([[processor_seconds(*run) for run in runs] for _ in range(REPEATS)], axis=0)
            shares.append(now / before)
            growths.append(tenfold / now)
            print(f"{suffix}, {ROWS:,} rows: {now:.2f} s; in 0.1.0 {before:.2f} s; {10 * ROWS:,} rows {tenfold:.2f} s")
    return verdict(
        {
            f"at most a third of the time of release 0.1.0: {max(shares):.2f}": max(shares) <= 1 / 3,
            f"ten times the rows cost at most twelve times the time: {max(growths):.1f}": max(growths) <= 12,
        }
    )


if __name__ == "__main__":
    sys.exit(main())
