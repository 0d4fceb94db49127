"""From a TOML file's bytes to its checked contents, with errors that name the key and the cause."""

import contextlib
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import ValidationError

from carena.ship.contents import Keys, Table, lists_of
from carena.ship.errors import Errors
from carena.ship.expanding import Lists
from carena.ship.lists.formats import SHIP_LISTS, Axes
from carena.ship.points.ids import IDS
from carena.ship.schema.geometry import Frames
from carena.ship.schema.remarks import FROM_TABLES, TableRemarks
from carena.ship.schema.ship import FORMAT, ShipFile
from carena.ship.schema.values import nearest
from carena.ship.validating import Origins, validate
from carena.tables.headers import plain_words
from criteria.open_points import AFLOAT, EVERY_JOB, LOADED, OpenPoint
from hullgeom.errors import InputError, naming
from hullgeom.formats.files import check_file
from hullgeom.formats.text import decode
from hullgeom.messages import tr

MOST_BYTES = 10 * 2**20
_BEARS_ON = {"rooms": EVERY_JOB, "positions": EVERY_JOB, "openings": AFLOAT, "weights": LOADED, "tanks": LOADED}
_LIGHTSHIP = re.compile(r"light ?(ship|weight)( mass| weight)?|((peso|buque) en )?rosca")
_TOML_HINTS = (
    (re.compile("[\u201c\u201d\u2018\u2019]"), tr('use straight quotes, as in "text"')),
    (re.compile(r'"[^"]*\\'), tr("write a path with / between its folders")),
    (re.compile(r"=\s*-?\d+,\d"), tr("decimals take a point")),
    (re.compile(r"[=\[,]\s*-?\.\d|\d\.\s*($|[,\]}])"), tr("a decimal point needs a digit on each side")),
    (re.compile(r"[=\[,]\s*#"), tr('a frame number needs quotes, as in "#12"')),
)


class Reading(NamedTuple):
    """The checked `file`, the notes and points of its tables, and the rows of those that were read just now."""

    file: ShipFile
    remarks: list[str | OpenPoint]
    tables: list[Table]


def read_ship_file(path: Path) -> tuple[ShipFile, list[str | OpenPoint]]:
    """The contents, and the notes and points of the tables read for it. Errors leave the file's name to the caller."""
    return read_keys(read_toml(path, tr("ship file"), FORMAT), path)[:2]


def read_keys(raw: Keys, path: Path) -> Reading:
    """The keys of a ship file at `path`. In place, its tables become their rows, and their remarks `from_tables`."""
    lists = Lists(path)
    carried = _take_carried(raw, lists.errors)
    lists.axes = _axes(raw)
    for place, section, key in lists_of(raw):
        lists.expand(section, key, SHIP_LISTS[key], place)
        if key == "positions":
            lists.axes = _axes(raw)
    file = validate(ShipFile, raw, lists.origins, lists.errors, lists.axes.frames)
    pairs = {room.name for room in file.rooms if room.mirror is True}
    for section, key, remark in lists.remarks(raw.get("lightship"), pairs):
        said = {"message": remark} if isinstance(remark, str) else {"point": remark.id, "message": remark.message}
        carried.setdefault((id(section), key), []).append({"list": key, **said})
    for section, key, said in lists.datums():
        carried.setdefault((id(section), key), []).append({"list": key, **said})
    for _, section, key in lists_of(raw):
        for entry in carried.get((id(section), key), ()):
            if entry not in section.setdefault(FROM_TABLES, []):
                section[FROM_TABLES].append(entry)
    return Reading(file, list(dict.fromkeys(_remarks(raw, file, lists.axes))), lists.tables)


def _take_carried(raw: Keys, errors: Errors) -> dict[tuple[int, str], list[Keys]]:
    """The remarks of tables that were read in before, by the `id` of their section and the key of their list."""
    carried: dict[tuple[int, str], list[Keys]] = {(id(section), key): [] for _, section, key in lists_of(raw)}
    for place, section, _ in lists_of(raw):
        if FROM_TABLES in section:
            given = {FROM_TABLES: section.pop(FROM_TABLES)}
            with errors.kept(), naming(place) if place else contextlib.nullcontext():
                checked = validate(TableRemarks, given, Origins({}, ()), Errors()).from_tables
                for one, entry in zip(checked, given[FROM_TABLES], strict=True):
                    if (id(section), one.list) not in carried:
                        raise InputError(tr("from_tables: a list of {} does not belong here", one.list))
                    if one.point and one.point not in IDS:
                        hint = nearest(one.point, IDS)
                        raise InputError(tr("from_tables: {!r} is no open point; {}", one.point, hint))
                    marked = {"message": entry["message"]}  # Pydantic's copy of it is bare English.
                    carried[id(section), one.list].append(one.model_dump(exclude_none=True) | marked)
    return carried


def _axes(raw: dict[str, Any]) -> Axes:
    """As far as they are sound. Their errors are told with the rest."""
    axes = Axes()
    with contextlib.suppress(ValidationError):
        axes = Axes(frames=Frames.model_validate(raw.get("frames")).x_of)
    particulars = raw.get("hull", raw.get("booklet"))
    if not isinstance(particulars, dict):
        return axes
    return axes._replace(ap=axes.metres(particulars.get("ap")), fp=axes.metres(particulars.get("fp")))


def _remarks(raw: Keys, file: ShipFile, axes: Axes) -> Iterator[str | OpenPoint]:
    """The point of a condition's list holds for that condition, and for those that are based on it."""
    names = {id(table): section.name for table, section in zip(raw.get("conditions", ()), file.conditions, strict=True)}
    for _, section, key in lists_of(raw):
        remarks = [one for one in section.get(FROM_TABLES, ()) if one["list"] == key]
        if key == "weights" and raw.get("lightship") and id(section) in names:
            remarks += _lightships(section.get(key, []))
        for remark in remarks:
            if "datum" in remark and axes.origin(remark["datum"]) == remark.get("datum_x"):
                continue
            if "point" not in remark:
                yield remark["message"]
                continue
            family = [names.get(id(section))]
            for other in file.conditions:
                family += [other.name] * bool(other.based_on and other.based_on in family)
            for name in family:
                yield OpenPoint(remark["point"], remark["message"], condition=name, bears_on=_BEARS_ON[key])


def _lightships(weights: list[Keys]) -> Iterator[Keys]:
    """In a condition of a ship that has a lightship of its own. A loading sheet starts with that."""
    for weight in weights:
        if _LIGHTSHIP.fullmatch(plain_words(name := weight.get("name", ""))) and weight.get("mass", 0) > 0:
            words = tr("The weight {!r} is added to the ship's own [lightship]. Keep one of the two.", name)
            yield {"point": "counted_twice", "message": words}


def read_toml(path: Path, kind: str, newest: int) -> dict[str, Any]:
    """A `kind` of file whose `format` is no later than `newest`, not yet checked further."""
    return check_format(parse(read_text(path, kind)), kind, newest)


def check_format(raw: Keys, kind: str, newest: int) -> Keys:
    """The keys as they are, if their `format` can be read."""
    version = raw.get("format")
    if type(version) is not int or version < 1:
        raise InputError(tr("format: a {} starts with `format = {}`", kind, newest))
    if version > newest:
        fault = tr("format: {} is newer than this Carena reads ({}); install a later release", version, newest)
        raise InputError(fault)
    return raw


def read_text(path: Path, kind: str) -> str:
    """In whatever encoding an editor gave it."""
    check_file(path)
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(tr("it is larger than a {}'s limit of {} MiB", kind, MOST_BYTES >> 20))
        return decode(path.read_bytes()).replace("\u00a0", " ")
    except OSError as error:
        raise InputError(error.strerror or str(error)) from None


def parse(text: str) -> Keys:
    """With a hint at the usual slips."""
    if not text.strip():
        raise InputError(tr("the file is empty"))
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(tr("its brackets are nested too deeply")) from None
    except ValueError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else ""
        hint = next(("; " + hint for pattern, hint in _TOML_HINTS if pattern.search(line)), "")
        raise InputError(tr("it is not valid TOML: {}", error) + hint) from None
