"""From a ship's contents to a ship file, and to mesh files for the geometry that is in none."""

import contextlib
import itertools
import os
import tomllib
from collections.abc import Iterable
from pathlib import Path

from carena.saving import check_writable, is_same_file, spare_inputs, write_whole
from carena.ship.contents import Contents, Held, Keys, Original, Table, change_files, in_full, lists_of, plain
from carena.ship.expanding import beside
from carena.ship.held import as_ply
from carena.ship.reading import MOST_BYTES, read_keys, read_text
from carena.ship.schema.remarks import FROM_TABLES
from carena.ship.toml_editing import edited
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr

_Placed = dict[tuple[str, str], list[tuple[int, Table]]]  # By a list's place and key: its tables, and their starts.


def write_ship(contents: Contents, target: Path) -> None:
    """Whole or not at all. The meshes are written first, so that the ship file never names one that is not there."""
    original = contents.original
    tables = [*contents.tables, *(original.tables if original else ())]
    if target.suffix.lower() != ".toml":
        raise InputError(tr("{}: a ship file's name must end in .toml", target))
    check_writable(target)
    if any(is_same_file(target, path) for path in contents.inputs + tuple(Path(table.path) for table in tables)):
        raise InputError(tr("{}: this is one of the ship's meshes or tables, and will not be written over", target))
    spare_inputs([target])
    overwritten = original if original and is_same_file(target, original.path) else None
    with naming(os.fspath(target)):
        if overwritten and read_text(target, tr("ship file")) not in (overwritten.text, overwritten.saved):
            raise InputError(tr("it has changed since the ship was read from it; load it again, or give another name"))
        keys, meshes = _with_mesh_files(contents, target)
        keys = _with_tables(keys, tables)
        _respell(keys, target, original)
        text = edited(original.text if original else "", keys)
        if len(text.encode()) > MOST_BYTES:
            raise InputError(tr("it would be larger than a ship file's limit of {} MiB", MOST_BYTES >> 20))
    with contextlib.ExitStack() as undo:
        for path, content in meshes.items():
            write_whole(path, content)
            undo.callback(path.unlink, missing_ok=True)
        write_whole(target, text.encode())
        undo.pop_all()
    if overwritten:
        overwritten.saved = text


def _with_mesh_files(contents: Contents, target: Path) -> tuple[Keys, dict[Path, bytes]]:
    """The keys with a path for each mesh, and the files yet to be written. One that is there already will do."""
    keys, new = plain(contents.keys), dict[Path, bytes]()
    hull = keys.get("hull", {}).get("file")

    def path_for(given: str | Held) -> str:
        if isinstance(given, str):
            contents.check_unchanged([given])
            return given
        content, word = as_ply(given), "hull" if given is hull else "mesh"
        names = (f"{target.stem}-{word}{f'-{number}' * (number > 1)}.ply" for number in itertools.count(1))
        for path in map(target.with_name, names):
            if _holds(path, content) if os.path.lexists(path) else new.setdefault(path, content) == content:
                break
        return in_full(path)

    change_files(keys, path_for)
    return keys, new


def _holds(path: Path, content: bytes) -> bool:
    with contextlib.suppress(OSError):
        return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
    return False


def _with_tables(keys: Keys, tables: list[Table]) -> Keys:
    """A table takes the place of its rows if, read again now, it gives those rows and raises nothing new."""
    placed = {
        (place, key): found
        for place, section, key in lists_of(keys)
        if key in section and (found := _find_rows(section[key], [one for one in tables if one.key == key], place))
    }
    while placed:
        try:
            again = _read_again(keys, placed)
        except InputError:
            sound = {at: found for at, found in placed.items() if _can_be_read(keys, {at: found})}
            placed = sound if len(sound) < len(placed) else {}
            continue
        shortened, stale = _shortened(keys, placed), False
        for (place, section, key), (_, read, _) in zip(lists_of(shortened), lists_of(again), strict=True):
            if (place, key) in placed:
                rows = next(its[key] for at, its, name in lists_of(keys) if (at, name) == (place, key))
                raised = _raised(read, key, (table for _, table in placed[place, key]))
                carried = section.get(FROM_TABLES, [])
                if read[key] != rows or any(remark not in carried for remark in raised):
                    del placed[place, key]
                    stale = True
                elif raised:
                    section[FROM_TABLES] = [remark for remark in carried if remark not in raised]
                    if not section[FROM_TABLES]:
                        del section[FROM_TABLES]
        if not stale:
            return shortened
    return keys


def _find_rows(entries: list[Keys], tables: list[Table], place: str) -> list[tuple[int, Table]]:
    """Where the rows of each table stand together, unchanged. A condition that was renamed or copied has none of
    its own, and may use another's."""
    found, taken = [], set[int]()
    for table in [one for one in tables if one.place == place] or [one for one in tables if one.rows]:
        count = len(table.rows)
        for start in sorted(range(len(entries) - count + 1), key=lambda start: abs(start - table.start)):
            span = range(start, start + count)
            if taken.isdisjoint(span) and entries[start : start + count] == table.rows:
                found.append((start, table))
                taken.update(span)
                break
    return sorted(found, key=lambda pair: (pair[0], len(pair[1].rows)))


def _shortened(keys: Keys, placed: _Placed) -> Keys:
    shortened = plain(keys)
    for place, section, key in lists_of(shortened):
        for start, table in reversed(found := placed.get((place, key), [])):
            section[key][start : start + len(table.rows)] = [table.entry | {"table": table.path}]
        if found and len(section[key]) == 1 and found[0][1].is_bare:
            section[key] = found[0][1].path
    return shortened


def _read_again(keys: Keys, placed: _Placed) -> Keys:
    """With only the remarks that the tables themselves raise."""
    again = _shortened(keys, placed)
    for _, section, _ in lists_of(again):
        section.pop(FROM_TABLES, None)
    read_keys(again, Path("ship.toml"))
    change_files(again, lambda name: in_full(Path(name)))
    return again


def _can_be_read(keys: Keys, placed: _Placed) -> bool:
    with contextlib.suppress(InputError):
        return bool(_read_again(keys, placed))
    return False


def _raised(section: Keys, key: str, tables: Iterable[Table]) -> list[Keys]:
    """Each table is called as it was when first read."""
    remarks = [dict(remark) for remark in section.get(FROM_TABLES, ()) if remark["list"] == key]
    for table, remark in itertools.product(tables, remarks):
        remark["message"] = remark["message"].replace(table.path, table.entry["table"])
    return remarks


def _respell(keys: Keys, target: Path, original: Original | None) -> None:
    """In place: each path as the ship's own file had it, if that still leads there, or else from the new folder."""
    spellings: list[str] = []
    if original:
        change_files(tomllib.loads(original.text), spellings.append)
        spellings += [table.entry["table"] for table in original.tables]
    kept = {in_full(beside(target, name)): name for name in reversed(spellings)}

    def spelt(path: str) -> str:
        with contextlib.suppress(ValueError):  # On Windows, no relative path leads to another drive.
            return kept.get(path) or Path(os.path.relpath(path, os.path.realpath(target.parent))).as_posix()
        return Path(path).as_posix()

    change_files(keys, spelt)
    for _, section, key in lists_of(keys):
        if isinstance(section.get(key), str):
            section[key] = spelt(section[key])
            continue
        for entry in section.get(key, ()):
            if isinstance(entry, dict) and "table" in entry:
                entry["table"] = spelt(entry["table"])
