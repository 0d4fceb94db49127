"""Checks of numbers as they come in, so that nothing further in has to doubt them."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from hullgeom.arrays import Floats, Point, as_point
from hullgeom.errors import InputError
from hullgeom.messages import tr

# Far past any ship in any unit, yet its fourth power is still a float.
LARGEST = 1e15


def finite(name: str, value: Any) -> float:
    """`value` as a float."""
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    if not abs(number) <= LARGEST:
        raise InputError(tr("{} must be a finite number, not {!r}", name, value))
    return number


def positive(name: str, value: Any) -> float:
    """`value` as a float above zero."""
    number = finite(name, value)
    if number <= 0:
        raise InputError(tr("{} must be above zero, not {:g}", name, number))
    return number


def numbers(name: str, values: ArrayLike) -> Floats:
    """One number, or a list of them, as a new flat array."""
    try:
        array = np.array(values, dtype=np.float64, ndmin=1)
    except (TypeError, ValueError):
        raise InputError(tr("{} must be a list of numbers", name)) from None
    if array.ndim != 1 or not len(array):
        raise InputError(tr("{} must be a flat list of at least one number", name))
    if not np.abs(array).max() <= LARGEST:
        raise InputError(tr("{} must be finite numbers", name))
    return array


def point(name: str, values: ArrayLike) -> Point:
    """x, y and z."""
    array = numbers(name, values)
    if len(array) != 3:
        raise InputError(tr("{} needs three numbers, x, y and z, not {}", name, len(array)))
    return as_point(array)


def names(given: str | Iterable[str]) -> list[str]:
    """A lone name stands for a list of one, and not for its letters."""
    return [given] if isinstance(given, str) else list(given)
