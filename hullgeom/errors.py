"""The one error that bad input raises."""

from collections.abc import Iterator
from contextlib import contextmanager

from hullgeom.messages import lines_in, tr, tr_join


class InputError(ValueError):
    """A file or a value cannot be used. The message has one line to each cause, which names the file."""


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Put a name before each cause of any `InputError`, and keep whatever else the error carries."""
    try:
        yield
    except InputError as error:
        error.args = (tr_join((tr("{}: {}", name, cause) for cause in lines_in(str(error))), "\n"),)
        raise
