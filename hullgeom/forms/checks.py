"""Refusals of bad parameters, worded alike for every form."""

from math import inf
from numbers import Integral, Real

from hullgeom.errors import InputError
from hullgeom.messages import tr


def require_positive(**dimensions: float) -> None:
    """Each dimension is a finite number above zero."""
    for name, value in dimensions.items():
        if not (isinstance(value, Real) and 0 < value < inf):
            raise InputError(tr("{} must be a positive number, not {!r}", name, value))


def require_between(name: str, value: float, least: float, most: float) -> None:
    """The value is a number in the closed range."""
    if not isinstance(value, Real):
        raise InputError(tr("{} must be a number, not {!r}", name, value))
    if not least <= value <= most:
        raise InputError(tr("{} must be between {:.4g} and {:.4g}, not {:.6g}", name, least, most, float(value)))


def require_count(name: str, value: int, least: int) -> None:
    """The value is a whole number, and large enough."""
    if not (isinstance(value, Integral) and value >= least):
        raise InputError(tr("{} must be a whole number of at least {}, not {!r}", name, least, value))
