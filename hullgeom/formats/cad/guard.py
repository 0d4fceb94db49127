"""A script that stands between Carena and the worker: `guard.py BYTES SECONDS COMMAND...`.

The worker cannot watch over itself, since cascadio holds the interpreter's lock throughout. The guard ends it and
removes its folder when time is up, or when standard input closes, as it does however Carena ends, on any system.
"""

import os
import signal
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

DONE, REFUSED, TOO_SLOW, CRASHED, NO_FOLDER = 0, 20, 21, 22, 23
QUESTION, ANSWER = "question", "answer"


def _supervise(command: list[str], seconds: float, folder: str) -> int:
    environment = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), folder)
    quiet = subprocess.DEVNULL
    with subprocess.Popen([*command, folder], stdin=quiet, stdout=quiet, stderr=quiet, env=environment) as worker:
        threading.Thread(target=_end_with_parent, args=(worker,), daemon=True).start()
        try:
            status = worker.wait(seconds)
        except subprocess.TimeoutExpired:
            worker.kill()
            return TOO_SLOW
    return status if status in (DONE, REFUSED) and Path(folder, ANSWER).exists() else CRASHED


def _end_with_parent(worker: "subprocess.Popen[bytes]") -> None:
    os.read(sys.stdin.fileno(), 1)
    worker.kill()


def _main(size: str, seconds: str, *command: str) -> int:
    # Ctrl-C and a closed terminal reach all three processes, and this one must stay to clear up.
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda *_: None)
    data = sys.stdin.buffer.read(int(size))
    try:
        with tempfile.TemporaryDirectory(prefix="carena-", ignore_cleanup_errors=True) as folder:
            Path(folder, QUESTION).write_bytes(data)
            del data
            status = _supervise(list(command), float(seconds), folder)
            answer = Path(folder, ANSWER).read_bytes() if status in (DONE, REFUSED) else b""
    except OSError as error:
        status, answer = NO_FOLDER, str(error.strerror).encode()
    sys.stdout.buffer.write(answer)
    return status


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
