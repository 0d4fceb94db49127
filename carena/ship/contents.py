"""A ship's keys as plain data: copying them, and finding the paths and lists among them."""

import numbers
import os
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple, Self

from carena.ship.schema.remarks import FROM_TABLES
from hullgeom.errors import InputError, naming
from hullgeom.formats import mesh_from_object
from hullgeom.mesh import Mesh
from hullgeom.messages import Message, tr
from hydro.hulls.hull import Hull

Keys = dict[str, Any]
Held = Mesh | Hull  # Geometry that is in no file. Neither can be changed, so a ship may share it with its maker.
Find = Callable[[str], Path | Held]  # From what a key such as `file` says to the geometry.

_NAMING = ("name", "room", "id", "table")
_MESH_LIKE = ("vertices", "extract_surface", "n_blocks", "cells_dict", "geometry")
_SHAPES = ("rooms", "superstructures", "drilling_unit", "wind_areas", "parts", "minus")
_FILES = {"hull": ("file", "add", "subtract"), "booklet": ("hydrostatics", "cross_curves")}


class Table(NamedTuple):
    """The `rows` that an `entry` of a list stood for, from `start` on. If `is_bare`, the list was the file's name.

    `path` is the table's, in full.
    """

    place: str
    key: str
    start: int
    entry: Keys
    is_bare: bool
    rows: list[Any]
    path: str = ""


@dataclass(eq=False)
class Original:
    """The file that a ship was read from. `saved` is what was last written over it, if anything."""

    path: Path
    text: str
    tables: tuple[Table, ...] = ()
    saved: str | None = None


class ShipData(Keys):
    """A dict that remembers the ship that it came from: for its file's comments, and for rows that are moved.

    A row also has the `points` of the table that it was read from, however it is changed.
    """

    source: "Contents | None" = None
    points: tuple[Keys, ...] = ()

    def copy(self) -> "ShipData":
        """Shallow, as a dict's."""
        other = ShipData(self)
        other.source, other.points = self.source, self.points
        return other

    def __or__(self, other: Any) -> Any:
        joined = self.copy()
        joined.update(other)
        return joined


@dataclass(frozen=True, eq=False)
class Contents:
    """What a ship was built from: its `keys`, with tables read in and paths in full.

    `tables` are those that its data named, beside the original's. `inputs` are the meshes and tables that were read,
    and `stamps` what they were like then. Ships that are made from one another share a `family`, in which a job may
    leave work that the next of them can use.
    """

    keys: Keys
    original: Original | None = None
    tables: tuple[Table, ...] = ()
    inputs: tuple[Path, ...] = ()
    stamps: tuple[tuple[int, int] | None, ...] = ()
    is_from_file: bool = False
    family: dict[type, Any] = field(default_factory=dict)

    def to_dict(self) -> Keys:
        """A copy that shares nothing which can be changed."""
        data = ShipData(plain(self.keys))
        data.source = self
        for _, section, key in lists_of(data):
            points = tuple(dict(one) for one in section.get(FROM_TABLES, ()) if one["list"] == key and "point" in one)
            if key != "positions" and points and key in section:
                section[key] = [ShipData(row) for row in section[key]]
                for row in section[key]:
                    row.source, row.points = self, points
        return data

    def restore_points(self, keys: Keys) -> None:
        """In place, give a table's points to any list that has taken its rows, and left `from_tables` behind."""
        lists = [(key, section.get(key, []), section.get(FROM_TABLES, [])) for _, section, key in lists_of(self.keys)]
        for key, rows, remarks in lists:
            for point in (one for one in remarks if one["list"] == key and "point" in one):
                sound = [row for its, others, said in lists if its == key and point not in said for row in others]
                for _, section, its in lists_of(keys):
                    given, said = section.get(its), section.get(FROM_TABLES, [])
                    is_bare = its == key and isinstance(given, list) and isinstance(said, list) and point not in said
                    if is_bare and any(_is_doubted(row, point, rows, sound) for row in section[key]):
                        section[FROM_TABLES] = [*said, dict(point)]

    def check_unchanged(self, paths: Collection[str] | None = None) -> None:
        """Refuse if one of its `inputs`, or of those with these full `paths`, is not the file that was read."""
        for path, stamp in zip(self.inputs, self.stamps, strict=True):
            if (paths is None or in_full(path) in paths) and stamp_of(path) != stamp:
                if path.exists():
                    raise InputError(tr("{} has changed since the ship was read; load the ship again", path))
                raise InputError(tr("{} is no longer there; load the ship again", path))

    def __deepcopy__(self, memo: Any) -> Self:
        return self


def _is_doubted(row: Any, point: Keys, rows: list[Any], sound: list[Any]) -> bool:
    """Whether it is one of a point's `rows`, or a copy of one by its name or its figures, and not of a `sound` one."""
    if not isinstance(row, dict):
        return False
    if "datum" in point and "at" in row and all(row["at"] != one.get("at") for one in rows):
        return False  # It has been moved with its datum.
    return point in getattr(row, "points", ()) or any(
        (trait := of(row)) in map(of, rows) and trait and trait not in map(of, sound)
        for of in (dict, entry_name, _figures)
    )


def _figures(row: Keys) -> Keys:
    return {key: value for key, value in row.items() if key != "name"}


def entry_name(entry: Any) -> str | None:
    """What tells an entry of a list from the others, if anything does."""
    return next((str(entry[key]) for key in _NAMING if key in entry), None) if isinstance(entry, dict) else None


def sources_in(data: Any) -> set[Contents]:
    """The ships that some data, or the rows of its lists, were taken from."""
    found = {data.source} if isinstance(data, ShipData) and data.source else set()
    inner = data.values() if isinstance(data, Mapping) else data if isinstance(data, list | tuple) else ()
    return found.union(*map(sources_in, inner))


def stamp_of(path: Path) -> tuple[int, int] | None:
    """A file's size and time, if it is there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_size, status.st_mtime_ns


def plain(value: Any) -> Any:
    """A copy made of what TOML holds, and of `Held` geometry. A key whose value is None is left out."""
    if value is None or type(value) in (str, Message, int, float, bool) or isinstance(value, Held):
        return value
    if isinstance(value, Mapping):
        copy: Keys = {}
        if isinstance(value, ShipData) and value.points:
            copy = value.copy()
            copy.clear()
        for key, inner in value.items():
            if not isinstance(key, str):
                raise InputError(tr("a key must be text, not {!r}", key))
            if inner is not None:
                with naming(key):
                    copy[plain(key)] = plain(inner)
        return copy
    if isinstance(value, str | os.PathLike):
        return str.__str__(os.fsdecode(value))
    if isinstance(value, list | tuple | range):
        return [plain(inner) for inner in value]
    if is_mesh(value):
        return mesh_from_object(value)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if hasattr(type(value), "tolist"):
        return plain(value.tolist())
    hint = tr('; give its to_dict("records")') if type(value).__name__ == "DataFrame" else ""
    raise InputError(tr("a ship's data cannot hold a {}", type(value).__name__) + hint)


def is_mesh(value: Any) -> bool:
    """Whether it looks like a mesh of hullgeom, trimesh, pyvista or meshio."""
    return not isinstance(value, type) and any(hasattr(value, name) for name in _MESH_LIKE)


def change_files(keys: Keys, change: Callable[[Any], Any]) -> None:
    """In place, each value that names a file or holds a mesh. The keys need not be sound."""
    for name, files in _FILES.items():
        section = keys.get(name)
        for key in (key for key in files if isinstance(section, dict) and key in section):
            given = keys[name][key]
            keys[name][key] = [*map(change, given)] if isinstance(given, list) else change(given)
    for shape in _shapes(keys):
        if "file" in shape:
            shape["file"] = change(shape["file"])


def _shapes(section: Keys) -> Iterator[Keys]:
    for given in map(section.get, _SHAPES):
        for inner in given if isinstance(given, list) else [given]:
            if isinstance(inner, dict):
                yield inner
                yield from _shapes(inner)


def lists_of(keys: Keys) -> Iterator[tuple[str, Keys, str]]:
    """Where a table may stand for a list, in the order of reading: a name for the section, the section, and the key."""
    conditions = keys["conditions"] if isinstance(keys.get("conditions"), list) else []
    places = [("frames", keys.get("frames"), "positions"), ("", keys, "rooms"), ("", keys, "openings")]
    places += [("lightship", keys.get("lightship"), "weights")]
    for section in (section for section in conditions if isinstance(section, dict)):
        places += [(f'conditions "{section.get("name")}"', section, key) for key in ("weights", "tanks")]
    return ((place, section, key) for place, section, key in places if isinstance(section, dict))


def in_full(path: Path) -> str:
    """From any working directory. A link to a file keeps its own name, which tells its format."""
    return os.fspath(Path(os.path.realpath(path.parent)) / path.name)
