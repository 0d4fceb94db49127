"""Free-trim cross curves beside navaltoolbox: `python run.py benchmark cross_curves [HULL.stl]`."""

import os
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import navaltoolbox
import numpy as np
import trimesh

import carena
from benchmarks.measure import DTMB, ROOT, describe_machine, median_seconds, peak_bytes, verdict

HEELS = np.arange(0.0, 91.0, 5.0).tolist()
SHARES = np.linspace(0.15, 0.6, 10)  # Of the displacement of the whole hull.
LEAST_RATIO = 1000


class Result(NamedTuple):
    """For one mesh."""

    triangles: int
    ours: float
    peer: float
    difference: float
    bytes_each: float


def compare(path: Path) -> Result:
    """Both programs with the mesh loaded, on all cores, for the same 190 points."""
    hull = carena.load_hull(path)
    masses = (1.025 * hull.solid.volume * SHARES).tolist()
    lcg = float(carena.cross_curves(hull, displacements=masses, heels=[0]).lcgs[5])
    calculator = navaltoolbox.StabilityCalculator(navaltoolbox.Vessel(navaltoolbox.Hull(str(path))), 1025.0)
    theirs: list[list[float]] = []

    def peer() -> None:
        theirs[:] = [curve.values() for curve in calculator.kn_curve([1000 * m for m in masses], HEELS, lcg=lcg)]

    def ours() -> carena.CrossCurves:
        return carena.cross_curves(hull, displacements=masses, heels=HEELS, lcg=lcg)

    triangles = len(hull.solid.faces)
    peer_seconds, our_seconds = median_seconds(peer, 3 if triangles < 100_000 else 1), median_seconds(ours, 51)
    job = f"import carena; carena.cross_curves(carena.load_hull({{!r}}), displacements={masses}, heels={HEELS})"
    memory = peak_bytes(job.format(str(path))) - peak_bytes(job.format(str(ROOT / "meshes" / "box.stl")))
    return Result(triangles, our_seconds, peer_seconds, np.abs(ours().kn - theirs).max(), memory / triangles)


def peer_script(path: Path) -> str:
    """A whole program for the same 190 points."""
    masses = (1.025 * carena.load_hull(path).solid.volume * SHARES).tolist()
    return (
        f"import navaltoolbox as n; ship = n.StabilityCalculator(n.Vessel(n.Hull({str(path)!r})), 1025.0);"
        f"print([curve.values() for curve in ship.kn_curve({[1000 * m for m in masses]}, {HEELS}, lcg=70.2)])"
    )


def time_commands(path: Path, cache: Path) -> float:
    """How many times as fast the whole command is as a script for the peer, each in a new process."""
    masses = (1.025 * carena.load_hull(path).solid.volume * SHARES).tolist()
    ours = ["-m", "carena", "kn", str(path), "--displacements", ",".join(map(str, masses)), "--heels", "0:90:5"]
    script = peer_script(path)

    def run(*arguments: str) -> None:
        environment = os.environ | {"NUMBA_CACHE_DIR": str(cache)}
        subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, check=True)

    cold, warm = (median_seconds(lambda: run(*ours, "--lcg", "70.2"), repeats) for repeats in (1, 5))
    peer = median_seconds(lambda: run("-c", script), 5)
    print(f"\nWhole process: carena kn {warm:.2f} s, the peer's script {peer:.2f} s; ratio {peer / warm:.1f}")
    print(f"The first run compiles for {cold - warm:.1f} s more")
    return peer / warm


def compare_sizes(source: Path) -> list[Result]:
    """The hull as it is, and with 16 and 256 times the triangles. Each is printed."""
    print(f"{'triangles':>10} {'Carena ms':>10} {'peer s':>8} {'ratio':>7} {'KN differs m':>13} {'B/triangle':>11}")
    mesh, results = trimesh.load_mesh(source), []
    with tempfile.TemporaryDirectory() as folder:
        for size in range(3):
            mesh = mesh.subdivide().subdivide() if size else mesh
            mesh.export(Path(folder, "hull.stl"))
            results.append(r := compare(Path(folder, "hull.stl")))
            print(
                f"{r.triangles:10,} {r.ours * 1e3:10.2f} {r.peer:8.2f} {r.peer / r.ours:7.0f}"
                f" {r.difference:13.3f} {r.bytes_each:11.0f}"
            )
    return results


def main(source: Path) -> int:
    """With the mesh loaded, and then as whole processes."""
    if not source.exists():
        sys.exit(f"{source} is not here; name another closed STL file")
    print(describe_machine())
    results = compare_sizes(source)
    with tempfile.TemporaryDirectory() as folder:
        whole = time_commands(source, Path(folder, "cache"))
    growth = [large.ours / small.ours for small, large in pairwise(results)]
    return verdict(
        {
            f"at least {LEAST_RATIO} times the peer at each size": all(r.peer >= LEAST_RATIO * r.ours for r in results),
            f"16 times the triangles cost at most 5 times the time: {growth[0]:.1f}, {growth[1]:.1f}": max(growth) <= 5,
            "the whole command is at least twice as fast as the peer's script": whole >= 2,
            "under 1 kB a triangle above a process that solves a box": all(r.bytes_each < 1000 for r in results),
        }
    )


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) if sys.argv[1:] else DTMB))
