"""Writing a file whole or not at all, and never over one that was read."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Iterable
from pathlib import Path

from hullgeom.errors import InputError
from hullgeom.messages import tr

_unfinished: set[Path] = set()


def check_writable(path: Path) -> None:
    """Refuse before the work is done what would be refused after it."""
    if os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises on a name that is too long.
        raise InputError(tr("{}: this is a folder, not a file", path))
    if os.path.exists(path) and not os.path.isfile(path):  # noqa: PTH110, PTH113 - such as NUL or CON on Windows.
        raise InputError(tr("{}: this is a pipe or a device, not a regular file", path))
    if not os.path.isdir(path.parent):  # noqa: PTH112
        raise InputError(tr("{}: the folder {} does not exist", path, path.parent))


def is_same_file(one: Path, other: Path) -> bool:
    """Through any link or spelling. Of files that are yet to be made, letter case may not tell them apart."""
    with contextlib.suppress(OSError, ValueError):
        if not one.exists() and not other.exists():
            return os.path.realpath(one).casefold() == os.path.realpath(other).casefold()
        return one.samefile(other)
    return False


def spare_inputs(outputs: Iterable[Path], inputs: Iterable[Path] = ()) -> None:
    """Refuse an output that is one of `inputs`, or that the running command has read."""
    from hullgeom.formats.record import files_read  # Its package loads numpy, which `--help` does without.

    read = [*inputs, *files_read()]
    for output in outputs:
        if any(is_same_file(output, path) for path in read):
            raise InputError(tr("{}: this is an input of the command, and will not be written over", output))


def write_whole(path: Path, content: bytes) -> None:
    """Write beside the file, then swap: a failure leaves an earlier file as it was."""
    spare_inputs([path])
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".carena-{secrets.token_hex(6)}.tmp")
    _unfinished.add(draft)
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        # Windows says only "Access is denied" of a file that Excel or a PDF viewer holds open.
        held = isinstance(error, PermissionError) and os.path.isfile(target)  # noqa: PTH113
        hint = tr("; if it is open in another program, close it") * held
        raise InputError(tr("{}: cannot be written: {}{}", path, error.strerror or error, hint)) from None
    finally:
        _discard(draft)


def discard_unfinished() -> None:
    """For a process that is about to be ended from a signal handler."""
    for draft in list(_unfinished):
        _discard(draft)


def _discard(draft: Path) -> None:
    with contextlib.suppress(OSError):
        if os.name == "nt":
            draft.chmod(0o600)  # A draft that took a read-only file's mode could not be deleted.
        draft.unlink()
    _unfinished.discard(draft)
