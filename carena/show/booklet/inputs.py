"""The files that a booklet was made from, and their checksum."""

import hashlib
import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from carena.jobs.incline.schema import FORMAT as READINGS_FORMAT
from carena.ship.expanding import beside
from carena.ship.model import Ship
from carena.ship.reading import read_ship_file, read_toml
from carena.ship.schema.ship import FORMAT
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr

# Any other string that names a file is taken for an input, so that a new key cannot escape the checksum.
_NAMING = {"name", "room", "between", "mirror", "within", "minus", "based_on", "sheet", "description"}


class InputFile(NamedTuple):
    """`name` says nothing of the machine: it is relative to the ship file, or has no folder."""

    path: Path
    name: str
    sha256: str


def input_files(ship: Ship, readings: Path | None) -> list[InputFile]:
    """The ship file, the readings, and all that they name."""
    home = Path(ship.path)
    with naming(ship.path):
        if read_ship_file(home)[0] != ship.file:
            raise InputError(tr("it has changed since it was loaded, so the checksum would be false; load it again"))
        ship.contents.check_unchanged()
        # The file as written names its tables; as read, it has the meshes that those tables name.
        paths = [home, *_named(home, [read_toml(home, tr("ship file"), FORMAT), ship.file.model_dump()])]
    if readings:
        with naming(os.fspath(readings)):
            paths += [readings, *_named(readings, read_toml(readings, tr("file of readings"), READINGS_FORMAT))]
    distinct: dict[Path, Path] = {}
    for path in paths:
        distinct.setdefault(path.resolve(), path)
    return [InputFile(path, _shown(real, home.resolve().parent), _sha256(path)) for real, path in distinct.items()]


def checksum(files: list[InputFile]) -> str:
    """SHA-256 of the files' own, sorted and each on a line: it depends on their contents alone."""
    return hashlib.sha256("".join(sorted(f"{file.sha256}\n" for file in files)).encode()).hexdigest()


def _strings(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Every string in nested tables and lists, with the key that it is under."""
    if isinstance(value, str):
        yield key, value
    elif isinstance(value, Mapping):
        for inner, item in value.items():
            yield from _strings(item, inner)
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _strings(item, key)


def _named(file: Path, contents: Any) -> list[Path]:
    paths = (beside(file, text) for key, text in dict.fromkeys(_strings(contents)) if key not in _NAMING)
    return [path for path in paths if os.path.isfile(path)]  # noqa: PTH113 - Path.is_file raises on a long name.


def _shown(path: Path, folder: Path) -> str:
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) else path.name


def _sha256(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(tr("{}: {}", path, error.strerror or error)) from None
