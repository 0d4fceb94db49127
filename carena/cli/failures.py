"""The last words and the exit status of a run that could not finish. None of them can pass for a verdict."""

import contextlib
import errno
import os
import traceback
from typing import Any

from typer.core import TyperGroup

from carena.cli.language import misuse, spoken
from carena.cli.terminal import say
from hullgeom.errors import InputError
from hullgeom.messages import lines_in, tr

BAD_INPUT, UNEXPECTED, INTERRUPTED, PIPE_CLOSED = 2, 3, 130, 141
_TRACEBACK = "CARENA_TRACEBACK"
_DISK_FAULTS = {errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO}
_LONGEST_CAUSE = 300


class _CarriedError(Exception):
    """Takes its cause past typer."""


class Commands(TyperGroup):
    """Typer ends a closed pipe or an early end of file with status 1, and a library may exit with any."""

    def invoke(self, ctx: Any) -> Any:
        """As typer's, but those reach `status_after`."""
        try:
            return super().invoke(ctx)
        except (BrokenPipeError, EOFError, SystemExit) as error:
            raise _CarriedError from error
        except Exception as error:
            if spoken().lang != "en" and (words := misuse(error)):
                raise InputError(words) from None
            raise


def status_after(failure: BaseException) -> int:
    """Say what went wrong, if that can still be said. A reader that has closed its pipe wants nothing more."""
    error = failure.__cause__ if isinstance(failure, _CarriedError) and failure.__cause__ else failure
    if isinstance(error, BrokenPipeError):
        return PIPE_CLOSED
    with contextlib.suppress(Exception):
        if os.environ.get(_TRACEBACK):
            traceback.print_exception(error)
        for cause in lines_in(str(error)) if isinstance(error, InputError) else [_in_one_line(error)]:
            say(cause)
    return BAD_INPUT if isinstance(error, InputError) else UNEXPECTED


def _in_one_line(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return tr("failed, with no verdict: there is not enough memory")
    if isinstance(error, OSError) and error.errno in _DISK_FAULTS:
        return tr("failed, with no verdict: {}", error.strerror)
    cause = " ".join(f"{type(error).__name__}: {error}".split()).rstrip(":")[:_LONGEST_CAUSE]
    return tr("failed unexpectedly, with no verdict: {}; set {}=1 to see where", cause, _TRACEBACK)
