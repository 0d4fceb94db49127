"""From a file of readings, or a mapping with the same keys, to checked contents."""

import contextlib
import copy
import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from carena.jobs.incline.schema import FORMAT, Devices, DeviceSection, Readings
from carena.ship.building import check_unique
from carena.ship.expanding import Lists
from carena.ship.lists.formats import COUNTED, SHIP_LISTS, Axes, ListFormat, as_entry
from carena.ship.model import Ship
from carena.ship.reading import read_toml
from carena.ship.validating import validate
from carena.tables.headers import plain_words
from criteria.open_points import OpenPoint
from hullgeom.errors import InputError
from hullgeom.messages import tr

Source = str | os.PathLike[str] | Mapping[str, Any]

_WEIGHTS, _TANKS = SHIP_LISTS["weights"], SHIP_LISTS["tanks"]
_SOLIDS = _WEIGHTS._replace(columns={key: _WEIGHTS.columns[key] for key in ("name", "mass", *"xyz")}, aids=COUNTED)
_STATION = {  # Not translated: headings, as they are read.
    "x": ("x", "position"),
    "y": ("length", "half breadth"),
    "port": ("length", "p", "ps", "babor"),
    "starboard": ("length", "s", "sb", "stbd", "estribor"),
    "side": ("word", "banda"),
}
_SHIFT = {  # Not translated: likewise.
    "name": ("text", "shift", "move", "movement", "no", "number", "step", "movimiento"),
    "weight": ("name_or_mass", "weights", "peso"),
    "mass": ("mass", "masa"),
    "distance": ("length", "distancia"),
    "towards": ("word", "direction", "side", "banda"),
    "moment": ("moment", "total moment", "heeling moment", "momento"),
    "from": ("text", "from tank"),
    "room": ("text", "to", "to tank"),
}


def _moved(values: dict[str, Any], path: Path) -> Any:
    to = [values.pop(f"to {axis}", None) for axis in "xyz"]
    return as_entry(values, path) | {"to": to}


_LISTS = {  # Not translated: keys and headings.
    "drafts": ListFormat(
        (),
        {"mark": ("text", "name", "marca"), **_STATION, "draft": ("length", "draught", "calado"), "base": ("length",)},
        lambda values, _: values,
        one_of=("port", "starboard", "draft"),
    ),
    "freeboards": ListFormat(
        ("x",),
        {**_STATION, "freeboard": ("length", "francobordo"), "deck": ("length", "depth"), "coaming": ("length",)},
        lambda values, _: values,
        one_of=("port", "starboard", "freeboard"),
    ),
    "test_weights": _SOLIDS,
    "weights_off": _WEIGHTS,
    "weights_on": _SOLIDS,
    "weights_moved": ListFormat(
        _WEIGHTS.required,
        {
            **{key: _WEIGHTS.columns[key] for key in ("name", "mass")},
            **{axis: (*_WEIGHTS.columns[axis], f"from {axis}") for axis in "xyz"},
            **{f"to {axis}": (_WEIGHTS.columns[axis][0], f"new {axis}") for axis in "xyz"},
        },
        _moved,
        aids=COUNTED,
    ),
    "tanks": _TANKS._replace(columns={**_TANKS.columns, "double_bottom": ("flag",), "viscous": ("flag",)}),
}


def read_readings(source: Source, ship: Ship) -> tuple[Readings, list[str | OpenPoint]]:
    """The contents, and the notes and points of their tables. Errors leave the file's name to the caller."""
    if isinstance(source, Mapping):
        raw, lists = copy.deepcopy(dict(source)), Lists(Path("readings"))
        raw |= {key: os.fspath(value) for key, value in raw.items() if isinstance(value, os.PathLike)}
    elif Path(source).suffix.lower() == ".toml":
        raw, lists = read_toml(Path(source), tr("file of readings"), FORMAT), Lists(Path(source))
    else:
        raise InputError(tr("this needs a file of readings, whose name ends in .toml"))
    hull, frames = ship.file.hull, ship.file.frames
    lists.axes = Axes(hull.ap if hull else None, hull.fp if hull else None, frames.x_of if frames else None)
    for key, form in _LISTS.items():
        lists.expand(raw, key, form)
    _expand_shifts(raw, lists)
    contents = validate(Readings, raw, lists.origins, lists.errors, lists.axes.frames)
    remarks = (remark for _, _, remark in lists.remarks())
    return contents, list(dict.fromkeys(remarks))


def _expand_shifts(raw: dict[str, Any], lists: Lists) -> None:
    """A table of shifts cannot be read until the devices are sound."""
    with lists.errors.kept(), contextlib.suppress(ValidationError):  # Those of the devices are told with the rest.
        devices = Devices.model_validate({"devices": raw.get("devices", [])}).devices
        check_unique("devices", (device.name for device in devices))
        lists.expand(raw, "shifts", _shift_format(devices))
        return
    lists.skip(raw, "shifts")


def _shift_format(devices: Sequence[DeviceSection]) -> ListFormat:
    """Each device's name heads a column."""
    taken = {plain_words(word).replace(" ", "") for key, column in _SHIFT.items() for word in (key, *column[1:])}
    columns = dict(_SHIFT)
    for device in devices:
        if (heading := plain_words(device.name).replace(" ", "")) in taken:
            raise InputError(tr('devices "{}": that name is too like another column of the shifts', device.name))
        taken.add(heading)
        columns[device.name] = ("angle" if device.kind == "inclinometer" else "length",)
    names = tuple(device.name for device in devices)
    return ListFormat(names, columns, partial(_shift, names), to_starboard=("distance", "moment", *names))


def _shift(devices: Sequence[str], values: dict[str, Any], path: Path) -> Any:
    readings = {name: values.pop(name) for name in devices if name in values}
    if isinstance(values.get("weight"), float):
        if "mass" in values:
            raise InputError(tr("both the weight and the mass are given in tonnes; keep one"))
        values["mass"] = values.pop("weight")
    return as_entry(values, path) | {"readings": readings}
