"""What only a process of its own can show: imports, the compile cache and Ctrl-C."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import carena
from hydro.parallel import cores
from tests.shapes import ROOT

KN = ["-m", "carena", "kn", str(ROOT / "meshes" / "ship.stl")]


def python(*arguments, folder=ROOT, **environment):
    return subprocess.run(
        [sys.executable, *arguments], cwd=folder, env=os.environ | environment, capture_output=True, text=True
    )


@pytest.mark.parametrize("command", [[], ["kn"]])
def test_help_loads_nothing_heavy(command):
    result = python("-X", "importtime", "-m", "carena", *command, "--help")
    loaded = {line.rpartition("|")[2].strip().partition(".")[0] for line in result.stderr.splitlines()}
    assert "Usage" in result.stdout and "typer" in loaded
    assert not loaded & {"numba", "vtk", "vtkmodules", "pyvista", "numpy", "matplotlib", "trimesh"}


def test_a_ship_is_read_with_compiled_kernels_and_no_reader_that_it_does_not_need():
    command = ["-m", "carena", "tanks", str(ROOT / "meshes" / "ferry" / "ship.toml")]
    first, second = python(*command), python("-X", "importtime", *command)
    loaded = {line.rpartition("|")[2].strip() for line in second.stderr.splitlines()}
    assert first.returncode == second.returncode == 0 and "carena.ship.lists.reader" in loaded
    needless = {"scipy.linalg", "carena.tables.pdf", "carena.tables.workbooks", "carena.tables.booklet.reader"}
    assert not loaded & needless


@pytest.mark.skipif(sys.platform != "linux", reason="the user's cache is moved with XDG_CACHE_HOME")
def test_an_install_that_cannot_be_written_to_compiles_once_and_says_so(tmp_path):
    for package in ("carena", "hydro", "hullgeom", "criteria"):
        shutil.copytree(ROOT / package, tmp_path / "site" / package, ignore=shutil.ignore_patterns("__pycache__"))
    # Root ignores permissions, but nobody can make a folder where a file stands.
    for module in list((tmp_path / "site").rglob("__init__.py")):
        (module.parent / "__pycache__").touch()
    place = {"folder": tmp_path / "site", "XDG_CACHE_HOME": str(tmp_path / "cache"), "NUMBA_CACHE_DIR": ""}
    first, second = (python(*KN, "--drafts", "5", **place) for _ in range(2))
    assert (first.stderr.count("compiling"), second.stderr.count("compiling")) == (1, 0)
    assert first.stdout == second.stdout and "KN from even keel" in first.stdout


@pytest.mark.skipif(os.name == "nt", reason="Windows cannot send Ctrl-C to one process")
def test_long_work_shows_progress_and_stops_at_ctrl_c(tmp_path):
    (tmp_path / "kn.csv").write_text("earlier")
    # Nearly full and upside down, each point is a search of every trim.
    lists = ["--displacements", "31000:31290:1", "--heels", "150:180:0.01", "-o", str(tmp_path / "kn.csv")]
    with subprocess.Popen([sys.executable, *KN, *lists], cwd=ROOT, stderr=subprocess.PIPE, text=True) as process:
        assert any("of 291" in line for line in process.stderr)
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert process.returncode == 130 and "Traceback" not in rest
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def copies_of(process):
    """Of a command that solves floodings, once it has made them."""
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
    while len(found := children.read_text().split()) < cores():
        assert process.poll() is None
        time.sleep(0.02)
    return list(map(int, found))


@pytest.mark.skipif(sys.platform != "linux" or cores() < 2, reason="only there are floodings solved by copies")
@pytest.mark.parametrize(("fate", "status"), [("stopped", 130), ("killed", -signal.SIGTERM), ("copy lost", 3)])
def test_copies_end_with_their_command_and_a_lost_one_leaves_no_verdict(fate, status):
    command = [sys.executable, "-m", "carena", "index", str(ROOT / "meshes" / "ferry" / "ship.toml")]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        copies = copies_of(process)
        os.kill(
            copies[0] if fate == "copy lost" else process.pid, signal.SIGINT if fate == "stopped" else signal.SIGTERM
        )
        output, errors = process.communicate(timeout=60)  # The pipes close only once every copy has ended.
    assert (process.returncode, output) == (status, "") and "Traceback" not in errors


def test_copies_give_the_index_that_threads_do():
    ship = ROOT / "meshes" / "cargo" / "ship.toml"
    found = json.loads(python("-m", "carena", "index", str(ship), "--format", "json").stdout)
    assert [case["s"] for case in found["cases"]] == [case.s for case in carena.subdivision_index(ship).cases]
