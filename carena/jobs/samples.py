"""The sample ships that come with Carena."""

import json
import os
from pathlib import Path

from carena.saving import write_whole
from carena.ship.schema.values import nearest
from hullgeom.errors import InputError
from hullgeom.formats.files import read_bytes
from hullgeom.messages import tr

SCHEMA_NAME = "ship.schema.json"


def samples_folder() -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).parents[1]
    return package / "meshes" if (package / "meshes").is_dir() else package.parent / "meshes"


def examples() -> dict[str, str]:
    """The name of each sample ship, and what it is."""
    return {
        "cargo": tr("General cargo ship, 140 m"),
        "ferry": tr("Ro-ro passenger ferry, 130 m"),
        "fishing": tr("Stern trawler, 24 m"),
        "semisub": tr("Semi-submersible drilling unit, 92 m"),
        "supply": tr("Offshore supply vessel, 70 m"),
        "tanker": tr("Product tanker, 176 m"),
    }


def copy_example(name: str, folder: str | os.PathLike[str]) -> Path:
    """Copy a sample ship into a folder, with the schema for editors, and give its ship file. Nothing is overwritten."""
    if name not in examples():
        raise InputError(tr("there is no sample {!r}; {}", name, nearest(name, examples())))
    target = Path(folder)
    contents = {target / file.name: read_bytes(file) for file in (samples_folder() / name).iterdir() if file.is_file()}
    contents[target / SCHEMA_NAME] = schema_text().encode()
    try:
        for path, content in contents.items():
            if path.exists() and path.read_bytes() != content:
                raise InputError(tr("{}: this file is there already, and will not be written over", path))
        target.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(tr("{}: cannot be written to: {}", target, error.strerror or error)) from None
    for path, content in contents.items():
        write_whole(path, content)
    return target / "ship.toml"


def schema_text() -> str:
    """The ship file's JSON Schema."""
    from carena.ship.schema.ship import json_schema

    return json.dumps(json_schema(), indent=1) + "\n"
