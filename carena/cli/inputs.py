"""What a running command has read: its files, which it must not write over, and its ship."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from carena.cli.collector import spare_what_is_loaded
from carena.saving import spare_inputs

if TYPE_CHECKING:
    from carena.ship.model import Ship


@dataclass
class Reading:
    """`outputs` are the files that the command is to write. `ship` is None until a ship file is read."""

    outputs: list[Path]
    ship: "Ship | None" = None


_current: ContextVar[Reading] = ContextVar("reading")


@contextmanager
def reading_for(*outputs: Path | None) -> Iterator[Reading]:
    """Within this, no file that was read can be written."""
    from hullgeom.formats.record import recording_reads

    token = _current.set(Reading([output for output in outputs if output]))
    try:
        with recording_reads():
            yield _current.get()
    finally:
        _current.reset(token)


def loaded(ship: "Ship | None" = None) -> None:
    """Say that a hull or a ship is read, so that an output that is one of its files is refused before the work."""
    reading = _current.get()
    reading.ship = ship
    spare_inputs(reading.outputs)
    spare_what_is_loaded()
