"""The columns of each kind of list, and the ship's axes that its figures are brought to.

Not translated: the words here are matched in headings.
"""

import re
from collections.abc import Callable, Mapping
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

from pydantic import ConfigDict, TypeAdapter, ValidationError

from carena.ship.schema.values import X

_NAME = ("text", "item", "description", "nombre", "concepto")
_MASS = ("mass", "weight", "peso", "masa")
_DENSITY = ("density", "densidad")
_POINT = {"x": ("x", "lcg", "xg"), "y": ("length", "tcg", "yg"), "z": ("length", "vcg", "kg", "zg")}
_RANGES = {
    f"{axis} {end}": ("x" if axis == "x" else "length", *synonyms, f"{axis} {other}", f"{axis}{number}")
    for axis, words in {"x": ("aft", "fore"), "y": ("starboard", "port"), "z": ("bottom", "top")}.items()
    for end, other, number, *synonyms in (("min", "from", 1, words[0]), ("max", "to", 2, words[1]))
}
_OF_AN_AXIS = re.compile(r"(?:to )?([xyz])(?: min| max)?")
_X: TypeAdapter[float] = TypeAdapter(X, config=ConfigDict(defer_build=True))
ARMS = MappingProxyType({"x": "LCG", "y": "TCG", "z": "VCG"})
COUNTED = MappingProxyType({"quantity": "count", "unit_mass": "mass", "total_mass": "mass"})
_LIQUID = {"volume": "volume", "unit_volume": "volume", "density": "density", "inertia": "inertia"}


class Axes(NamedTuple):
    """The x of the perpendiculars and of a frame, as far as the ship file gives them."""

    ap: float | None = None
    fp: float | None = None
    frames: Callable[[float], float] | None = None

    def origin(self, name: str | None) -> float | None:
        """The x of "ap", "midships" or "fp"; None if it is not known. An `ap` that is not given is the origin."""
        if name == "midships":
            return None if self.ap is None or self.fp is None else (self.ap + self.fp) / 2
        return self.fp if name == "fp" else (self.ap or 0.0) if name else 0.0

    def metres(self, x: object) -> float | None:
        """Of a number, or of a frame such as "#12"; None for anything else."""
        try:
            return _X.validate_python(x, context={"frames": self.frames})
        except ValidationError:
            return None


def as_entry(values: dict[str, Any], path: Path) -> Any:
    """A row's values under the keys that TOML has for them. `path` is the table's."""
    if values.keys() & _POINT:
        values["at"] = [values.pop(axis, None) for axis in _POINT]
    for axis in "xyz":
        if values.keys() & {f"{axis} min", f"{axis} max"}:
            values[axis] = [values.pop(f"{axis} min", -float("inf")), values.pop(f"{axis} max", float("inf"))]
    if "from" in values:
        values["between"] = [values.pop("from"), values.pop("room", None)]
    if "file" in values:
        values["file"] = str(path.parent.resolve() / values["file"].replace("\\", "/"))
    return values


class ListFormat(NamedTuple):
    """A table needs all the `required` columns, and any `one_of` the others named.

    `columns` has each one's kind of value followed by its synonyms; the first is where a row says "Total".
    `aids` are the kinds of the columns that serve only to work out or to check those. `to_starboard` are the columns
    that are positive that way.
    """

    required: tuple[str, ...]
    columns: Mapping[str, tuple[str, ...]]
    entry: Callable[[dict[str, Any], Path], Any] = as_entry
    one_of: tuple[str, ...] = ()
    aids: Mapping[str, str] = MappingProxyType({})
    to_starboard: tuple[str, ...] = ()

    @property
    def lead(self) -> str:
        """The key of the column that names a row."""
        return next(iter(self.columns))

    def kind(self, key: str) -> str:
        """Of a column's values."""
        return self.columns[key][0] if key in self.columns else self.aids[key]

    def axis(self, key: str) -> str:
        """Along which of x, y and z a column measures; empty if along none."""
        found = _OF_AN_AXIS.fullmatch(key)
        return "y" if key in self.to_starboard else found[1] if found else ""


SHIP_LISTS = {
    "weights": ListFormat(
        ("name", "mass"),
        {"name": _NAME, "mass": _MASS, **_POINT, "room": ("text",), "free_surface_moment": ("moment", "fsm")},
        aids=COUNTED | _LIQUID,
    ),
    "tanks": ListFormat(
        ("room",),
        {"room": ("text", "tank", "name", "tanque"), "fill": ("share", "filling", "llenado"), "mass": _MASS}
        | {"volume": ("volume", "volumen"), "sounding": ("length", "sonda"), "ullage": ("length",)}
        | {"density": _DENSITY},
    ),
    "openings": ListFormat(
        ("name", "x", "y", "z"),
        {"name": (*_NAME, "opening"), **_POINT, "kind": ("word", "type", "tipo"), "room": ("text", "to", "into")}
        | {"from": ("text",), "mirror": ("flag",)},
    ),
    "rooms": ListFormat(
        ("name",),
        {"name": (*_NAME, "room", "tank", "compartment"), **_RANGES, "use": ("word", "uso"), "contents": ("word",)}
        | {"permeability": ("share", "permeabilidad"), "structure": ("share",), "density": _DENSITY}
        | {"mirror": ("flag",), "file": ("text",), "units": ("word",)},
    ),
    "positions": ListFormat(
        ("frame", "x"),
        {"frame": ("number", "fr", "cuaderna"), "x": ("length", "position")},
        lambda values, _: [values.get("frame"), values.get("x")],
    ),
}
