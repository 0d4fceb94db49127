"""Run a reader in another process, because the CAD libraries print, cannot be interrupted and may crash."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from hullgeom.errors import InputError
from hullgeom.formats.cad import archive, guard
from hullgeom.formats.geometry import Geometry
from hullgeom.messages import reworded, tr

MOST_SECONDS = 900.0
_ADVICE = tr("export it again, or export the hull alone as a mesh (STL or OBJ)")


def read_in_child(module: str, data: bytes) -> Geometry:
    """What `tessellate(data)` gives in the module of that name."""
    status, answer = _run(module, data)
    if status == guard.DONE:
        return archive.unpack(answer)
    if status == guard.REFUSED:
        raise InputError(reworded(archive.as_text(json.loads(answer)), _in_one_line))
    if status == guard.NO_FOLDER:
        raise InputError(tr("the temporary folder cannot be used: {}", answer.decode(errors="replace")))
    if status == guard.TOO_SLOW:
        raise InputError(tr("reading it took more than the limit of {:g} s; {}", MOST_SECONDS, _ADVICE))
    raise InputError(tr("the CAD library crashed on it, so it may be damaged; {}", _ADVICE))


def _in_one_line(text: str) -> str:
    return " ".join(text.split())


def _run(module: str, data: bytes) -> tuple[int, bytes]:
    worker = [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), module]
    command = [sys.executable, "-I", "-S", guard.__file__, str(len(data)), str(MOST_SECONDS), *worker]
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(os.fspath(entry) for entry in sys.path if entry)}
    try:
        process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=environment
        )
    except OSError as error:
        raise InputError(tr("the process that reads it could not start: {}", error.strerror)) from None
    assert process.stdin and process.stdout
    try:
        with suppress(OSError):  # The guard has ended early, and its status says why.
            process.stdin.write(data)
            process.stdin.flush()
        answer = process.stdout.read()
    finally:
        # Closing its input is what tells the guard to stop.
        with suppress(OSError):
            process.stdin.close()
        process.stdout.close()
        process.wait()
    return process.returncode, answer
