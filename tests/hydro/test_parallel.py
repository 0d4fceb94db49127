"""Counting cores, and running jobs on them."""

import math
import os

import pytest

from hydro import parallel

V1, V2 = "4:memory:/a\n3:cpu,cpuacct:/docker/abc\n0::/\n", "0::/jobs/mine\n"


@pytest.mark.parametrize(
    ("groups", "files", "expected"),
    [
        (V2, {"jobs/mine/cpu.max": "150000 100000\n"}, 1.5),
        (V2, {"jobs/mine/cpu.max": "400000 100000\n", "jobs/cpu.max": "200000 100000\n"}, 2),
        (V2, {"jobs/mine/cpu.max": "max 100000\n", "jobs/other/cpu.max": "100000 100000\n"}, math.inf),
        (V1, {"cpu,cpuacct/cpu.cfs_quota_us": "300000\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n"}, 3),
        (V1, {"cpu,cpuacct/cpu.cfs_quota_us": "-1\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n"}, math.inf),
        (None, {}, math.inf),
    ],
)
def test_the_quota_is_the_least_of_the_groups_that_hold_the_process(tmp_path, groups, files, expected):
    texts = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in (texts | ({"proc/self/cgroup": groups} if groups else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert parallel._quota(tmp_path) == expected


@pytest.mark.parametrize(("quota", "expected"), [(0.2, 1), (2.5, 3), (64, 8), (math.inf, 8)])
def test_a_quota_lowers_the_count(monkeypatch, quota, expected):
    monkeypatch.setattr(parallel, "_affinity", lambda: 8)
    monkeypatch.setattr(parallel, "_quota", lambda root: quota)
    assert parallel.cores() == expected


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="affinity cannot be set here")
def test_a_process_held_to_one_core_counts_one():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(allowed)])
    try:
        assert parallel.cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)
