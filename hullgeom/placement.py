"""The geometry options: from a file's own units and axes to metres, x forward and z up from the baseline."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hullgeom import checks
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join

METRES_IN = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "in": 0.0254}
_ALONG = {"aft": 0.0, "middle": 0.5, "fore": 1.0}


@dataclass(frozen=True, kw_only=True)
class Placement:
    """Applied in this order. `baseline`, `centreline` and `origin` are therefore in metres, along the new axes."""

    units: str | None = None
    scale: float = 1.0
    forward: str = "+x"
    up: str = "+z"
    baseline: float | Literal["keel"] = 0.0
    centreline: float | Literal["middle"] = 0.0
    origin: float | Literal["aft", "middle", "fore"] = 0.0

    def __post_init__(self) -> None:
        if self.units is not None and str(self.units).lower() not in METRES_IN:
            raise InputError(tr("units must be one of {}, not {!r}", tr_join(METRES_IN), self.units))
        checks.positive(tr("the scale"), self.scale)
        if _direction("forward", self.forward) @ _direction("up", self.up):
            raise InputError(tr("forward ({}) and up ({}) must be different axes", self.forward, self.up))
        if self.baseline != "keel":
            checks.finite(tr("the baseline, unless it is 'keel',"), self.baseline)
        if self.centreline != "middle":
            checks.finite(tr("the centreline, unless it is 'middle',"), self.centreline)
        if self.origin not in _ALONG:
            checks.finite(tr("the origin, unless it is 'aft', 'middle' or 'fore',"), self.origin)

    def matrix(self, declared: float | None = None) -> Floats:
        """Units, scale and rotation together. `declared` is the file's own unit in metres, which `units` overrides."""
        return self.metres(declared) * float(self.scale) * self._rotation()

    def metres(self, declared: float | None = None) -> float:
        """The length of one of the file's numbers, before scaling."""
        return METRES_IN[self.units.lower()] if self.units else declared or 1.0

    def file_axis(self, ship_axis: str) -> str:
        """What the file calls one of the ship's axes, such as "-z"."""
        direction = _direction(tr("an axis"), ship_axis) @ self._rotation()
        return f"{'+' if direction.sum() > 0 else '-'}{'xyz'[int(np.abs(direction).argmax())]}"

    def _rotation(self) -> Floats:
        forward, up = _direction("forward", self.forward), _direction("up", self.up)
        return np.array([forward, np.cross(up, forward), up])

    def zero(self, lowest: float = 0.0) -> Floats:
        """What becomes (0, 0, 0), with the keel at `lowest`. A word for x or y means 0, until the hull is whole."""
        x, y = (0.0 if isinstance(given, str) else given for given in (self.origin, self.centreline))
        return np.array([x, y, lowest if self.baseline == "keel" else self.baseline], dtype=np.float64)

    def origin_between(self, aft: float, fore: float) -> float:
        """The x that a word names on a hull with these ends; 0 if `origin` is a number."""
        return aft + _ALONG[self.origin] * (fore - aft) if isinstance(self.origin, str) else 0.0


def _direction(name: str, text: str) -> Floats:
    spelled = str(text).strip().lower()
    sign, axis = spelled[:-1], spelled[-1:]
    if sign not in ("", "+", "-") or axis not in ("x", "y", "z"):
        raise InputError(tr("{} must be one of +x, -x, +y, -y, +z, -z, not {!r}", name, text))
    return np.eye(3)["xyz".index(axis)] * (-1 if sign == "-" else 1)


def as_keys(**options: str | float | bool) -> str:
    """Geometry options as a ship file has them."""
    values = (f'"{value}"' if isinstance(value, str) else str(value).lower() for value in options.values())
    # Not translated: it is typed into a file.
    return "[hull] " + ", ".join(f"{key} = {value}" for key, value in zip(options, values, strict=True))
