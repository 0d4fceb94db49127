"""Keeps other libraries' readers to the contract: silent, and one line of InputError for bad input."""

import io
import logging
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout

from hullgeom.errors import InputError
from hullgeom.messages import tr

# Streams, warning filters and logging belong to the whole process, so two readers must not swap them at once.
_LOCK = threading.RLock()


@contextmanager
def contained(kind: str) -> Iterator[io.StringIO]:
    """Gives what the library printed. Whatever it raises means that the input is not a sound `kind`."""
    printed = io.StringIO()
    with _LOCK, redirect_stdout(printed), redirect_stderr(printed), warnings.catch_warnings(action="ignore"):
        disabled = logging.root.manager.disable
        logging.disable()
        try:
            yield printed
        except InputError:
            raise
        except ImportError as error:
            raise InputError(tr("reading {} needs the package {}, which is not installed", kind, error.name)) from None
        except (Exception, SystemExit) as error:
            raise unreadable(kind, f"{type(error).__name__}: {error}".rstrip(": ")) from None
        finally:
            logging.disable(disabled)


def unreadable(kind: str, detail: str) -> InputError:
    """The error for a library's complaint, which may run to many lines and quote raw bytes."""
    words = "".join(letter if letter.isprintable() else " " for letter in detail[:400]).split()
    return InputError(tr("it cannot be read as {}: it may be cut short or damaged ({})", kind, " ".join(words)[:120]))
