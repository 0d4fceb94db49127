"""Names for the array and point types that all packages share, and a few helpers for them."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Point = tuple[float, float, float]

_Array = TypeVar("_Array", bound=NDArray[Any])


def read_only(array: _Array) -> _Array:
    """Lock an array, so that the frozen object that holds it is frozen throughout."""
    array.flags.writeable = False
    return array


def as_point(values: Any) -> Point:
    """Three coordinates as plain floats."""
    x, y, z = values
    return float(x), float(y), float(z)


def ranges(starts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Many ranges end to end: which one each number is from, and the number."""
    counts = np.maximum(stops - starts, 0)
    owners = np.repeat(np.arange(len(counts)), counts)
    return owners, np.arange(len(owners)) + (starts + counts - np.cumsum(counts))[owners]
