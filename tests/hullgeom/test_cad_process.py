"""The child process and the cache."""

import errno
import importlib.util
import json
import os
import subprocess
import sys
import time

import numpy as np
import pytest

from hullgeom import InputError, Mesh
from hullgeom.formats import Geometry
from hullgeom.formats.cad import cache, child, readers, tolerance
from hullgeom.formats.cad.readers import read_step
from hullgeom.messages import translated
from tests.hullgeom.test_cad_step import BOX, cache_folder  # noqa: F401

GEOMETRY = Geometry(Mesh.from_triangles([[(0, 0, 0), (1, 0, 0), (0, 1, 0.1)]]), 0.3048, ("a note",))


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """A folder to import stand-in readers from, and an empty temporary folder."""
    (tmp_path / "temp").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "temp"))
    monkeypatch.syspath_prepend(tmp_path)
    return tmp_path


def stand_in(folder, body):
    (folder / "stand_in.py").write_text(f"import os, sys, time\ndef tessellate(data):\n    {body}\n")
    return "stand_in"


def wait_for(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("os.write(1, b'noise'); os.write(2, b'noise'); os._exit(139)", "crashed"),
        ("raise KeyError('a\\nb')", "damaged"),
    ],
)
def test_a_failure_is_one_quiet_line(scratch, capfd, body, cause):
    with pytest.raises(InputError, match=cause) as caught:
        child.read_in_child(stand_in(scratch, body), b"")
    assert "\n" not in str(caught.value)
    assert capfd.readouterr() == ("", "")
    assert not any((scratch / "temp").iterdir())


def test_a_refusal_keeps_its_marks_and_is_one_line(scratch):
    imports = "from hullgeom import InputError; from hullgeom.messages import tr, tr_count"
    body = f"{imports}; raise InputError(tr('in {{}}: ', 'a\\nb') + tr_count('{{}} face', '{{}} faces', 2))"
    with pytest.raises(InputError, match=r"^in a b: 2 faces$") as caught:
        child.read_in_child(stand_in(scratch, body), b"")
    shouted = translated(str(caught.value), lambda wording: (wording.plural or wording.template).upper())
    assert shouted == "IN a b: 2 FACES"


def test_a_temporary_folder_with_no_room(scratch):
    pytest.importorskip("resource")
    code = (
        "import resource; from hullgeom.formats.cad import child;"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100)); child.read_in_child('unread', bytes(1000))"
    )
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)
    assert f"InputError: the temporary folder cannot be used: {os.strerror(errno.EFBIG)}" in run.stderr


def test_the_time_limit(scratch, monkeypatch):
    monkeypatch.setattr(child, "MOST_SECONDS", 0.2)
    with pytest.raises(InputError, match=r"limit of 0\.2 s"):
        child.read_in_child(stand_in(scratch, "time.sleep(60)"), b"")
    assert not any((scratch / "temp").iterdir())


def test_the_child_ends_with_its_parent(scratch):
    beat = scratch / "beat"
    stand_in(scratch, "for _ in range(6000): open('beat', 'a').write('.'); time.sleep(0.01)")
    code = (
        f"import os, sys, threading; sys.path.append({str(scratch)!r}); from hullgeom.formats.cad import child;"
        "threading.Thread(target=child.read_in_child, args=('stand_in', b'')).start(); os.read(0, 1); os._exit(130)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE, cwd=scratch):
        wait_for(beat.exists)
    wait_for(lambda: not any((scratch / "temp").iterdir()))
    beats = beat.read_text()
    time.sleep(0.1)
    assert beat.read_text() == beats


def test_a_missing_extra_gives_the_command(monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda _: None)
    with pytest.raises(InputError, match=r'pip install "\.\[cad\]"'):
        read_step(BOX)


@pytest.fixture
def readings(monkeypatch):
    """The files that were really read, each counted as slow."""
    files = []
    monkeypatch.setattr(cache, "SLOW_SECONDS", 0)
    monkeypatch.setattr(readers, "read_in_child", lambda _, data: files.append(data) or GEOMETRY)
    return files


def test_a_slow_file_is_read_once(readings, monkeypatch):
    read_step(BOX)
    again = read_step(BOX)
    assert len(readings) == 1
    assert (again.mesh.triangles == GEOMETRY.mesh.triangles).all()
    assert (again.unit, again.notes) == (GEOMETRY.unit, GEOMETRY.notes)
    read_step(BOX.replace(b"hull", b"boat"))
    monkeypatch.setattr(tolerance, "SHARE_OF_SIZE", 0.1)
    read_step(BOX)
    assert len(readings) == 3


@pytest.mark.parametrize(
    "damage", [lambda data: b"", lambda data: data[:-40], lambda data: data.replace(b"\xf0\x3f", b"\xf1\x3f")]
)
def test_a_damaged_entry_is_replaced(readings, cache_folder, damage):  # noqa: F811
    read_step(BOX)
    (entry,) = cache_folder.iterdir()
    entry.write_bytes(damage(entry.read_bytes()))
    for _ in range(2):
        assert (read_step(BOX).mesh.vertices == GEOMETRY.mesh.vertices).all()
    assert len(readings) == 2


def test_an_entry_whose_notes_are_bare_text_is_read(cache_folder):  # noqa: F811
    cache_folder.mkdir(parents=True)
    about = json.dumps({"unit": 0.3048, "notes": ["a note"]})
    np.savez(cache_folder / "old.npz", vertices=GEOMETRY.mesh.vertices, faces=GEOMETRY.mesh.faces, about=about)
    assert cache.fetch("old").notes == ("a note",)


def test_an_unwritable_cache_is_harmless(readings, tmp_path):
    (tmp_path / "cache").write_text("a file, where the folder should be")
    assert read_step(BOX) is GEOMETRY


def test_the_longest_unused_entry_goes_first(tmp_path, monkeypatch):
    for age, name in enumerate("ab"):
        cache.keep(name, GEOMETRY)
        entry = tmp_path / "cache" / "cad" / f"{name}.npz"
        os.utime(entry, (age, age))
    monkeypatch.setattr(cache, "MOST_CACHE_BYTES", 2 * entry.stat().st_size)
    cache.fetch("a")
    cache.keep("c", GEOMETRY)
    assert [name for name in "abc" if cache.fetch(name)] == ["a", "c"]
