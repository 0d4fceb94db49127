"""The index on a real Dask cluster, started on this machine as a user would start it."""

import json
import socket
import subprocess
import sys

import pytest

import carena
from tests.carena.jobs.test_index import CARGO, random_layout, subdivision
from tests.ship_files import write_ship

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder, processes = tmp_path_factory.mktemp("dask"), []

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
        command += ["--dashboard-address", "127.0.0.1:0", "--scheduler-file", "scheduler.json"]
        processes.append(subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        with distributed.Client(scheduler_file=str(folder / "scheduler.json"), set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
        yield json.loads((folder / "scheduler.json").read_text())["address"], processes[1:]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_gives_the_same_index_even_if_a_worker_dies(tmp_path, carena_cli, cluster):
    address, workers = cluster
    path = write_ship(tmp_path, subdivision() + random_layout(0), head=CARGO)
    ship = carena.load_ship(path)
    expected = carena.subdivision_index(ship).attained
    assert carena_cli("index", path, "--scheduler", address, "--format", "json").json()["attained"] == expected
    wall = ship.file.rooms[0].x[1]
    search = ["optimise", path, "--move", f"{wall}:{wall - 1}:{wall + 1}", "--budget", 2, "--format", "json"]
    assert carena_cli(*search, "--scheduler", address).json() == carena_cli(*search).json()

    def kill_part_way(done, total):
        if total / 4 < done < total and workers[0].poll() is None:
            workers[0].kill()
            workers[0].wait()

    data = ship.to_dict()
    data["hull"]["file"] = ship.hull  # The workers need no file.
    with carena.Cluster(address) as executor:
        made = carena.make_ship(data)
        assert carena.subdivision_index(made, executor=executor, progress=kill_part_way).attained == expected
    assert workers[0].poll() is not None


def test_losing_the_last_worker_is_an_error(tmp_path, cluster, monkeypatch):
    address, workers = cluster
    ship = carena.load_ship(write_ship(tmp_path, subdivision() + random_layout(0), head=CARGO))
    with carena.Cluster(address) as executor, pytest.raises(carena.InputError, match="has had no workers"):
        monkeypatch.setattr("carena.jobs.cluster._PATIENCE_SECONDS", 0.5)
        carena.subdivision_index(ship, executor=executor, progress=lambda *_: [worker.kill() for worker in workers])


def test_a_missing_extra_gives_the_command(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(carena.InputError, match=r'pip install "\.\[cluster\]"'):
        carena.Cluster("")


def test_no_scheduler_is_a_clear_error(monkeypatch):
    monkeypatch.setattr("carena.jobs.cluster._PATIENCE_SECONDS", 0.4)
    with socket.socket() as ours:  # Bound but not listening, so nothing else can be at this port.
        ours.bind(("127.0.0.1", 0))
        with pytest.raises(carena.InputError, match="no Dask scheduler"):
            carena.Cluster(f"tcp://127.0.0.1:{ours.getsockname()[1]}")
