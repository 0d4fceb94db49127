"""What the public functions take: a ship for a hull, a path for either, and nothing that would fail obscurely."""

from __future__ import annotations

import inspect
import os
from collections.abc import Callable, Collection, Hashable, Mapping
from functools import cache, wraps
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, Protocol, TypeVar, cast

from hullgeom.errors import InputError
from hullgeom.messages import tr

if TYPE_CHECKING:
    from carena.jobs.index.job import SubdivisionIndex
    from carena.ship.model import Ship
    from hydro.hulls.hull import Hull

_Rest = ParamSpec("_Rest")
_Result = TypeVar("_Result", covariant=True)
_PATH = (str, os.PathLike)


class _OfShip(Protocol[_Rest, _Result]):
    def __call__(self, ship: Ship | str | os.PathLike[str], *args: _Rest.args, **kwargs: _Rest.kwargs) -> _Result: ...


class _OfHull(Protocol[_Rest, _Result]):
    def __call__(
        self, hull: Hull | Ship | str | os.PathLike[str], *args: _Rest.args, **kwargs: _Rest.kwargs
    ) -> _Result: ...


class _OfSubject(Protocol[_Rest, _Result]):
    def __call__(
        self, source: Ship | Hull | SubdivisionIndex | str | os.PathLike[str], *args: _Rest.args, **kwargs: _Rest.kwargs
    ) -> _Result: ...


def of_ship(function: Callable[Concatenate[Ship, _Rest], _Result]) -> _OfShip[_Rest, _Result]:
    """`public`, as a type checker should see it."""
    return cast(Any, public(function))


def of_hull(function: Callable[Concatenate[Hull, _Rest], _Result]) -> _OfHull[_Rest, _Result]:
    """`public`, as a type checker should see it."""
    return cast(Any, public(function))


def of_subject(function: Callable[Concatenate[Hull, _Rest], _Result]) -> _OfSubject[_Rest, _Result]:
    """`public`, as a type checker should see it."""
    return cast(Any, public(function))


@cache
def public(function: Callable[..., Any]) -> Callable[..., Any]:
    """The function as `carena` gives it. Each argument is checked, and converted, by its name."""
    signature = inspect.signature(function)

    @wraps(function)
    def checked(*args: Any, **kwargs: Any) -> Any:
        try:
            given = signature.bind(*args, **kwargs)
        except TypeError as error:
            raise TypeError(f"{function.__name__}() {error}") from None
        for name, value in reversed(given.arguments.items()):  # The ship is first, and slow to read.
            take = _TAKERS.get(f"{function.__name__}.{name}", _TAKERS.get(name))
            if take and not (value is None and signature.parameters[name].default is None):
                try:
                    given.arguments[name] = take(value)
                except _UnfitError as unfit:
                    fault = tr("{} must be {}, not {}{}", name, unfit.needed, _kind(value), unfit.hint)
                    raise InputError(tr("{}: {}", function.__name__, fault)) from None
        return function(*given.args, **given.kwargs)

    checked.__module__ = "carena"  # So that pickle finds it.
    return checked


class _UnfitError(Exception):
    def __init__(self, needed: str, hint: str = "") -> None:
        self.needed, self.hint = needed, hint


def _kind(value: Any) -> str:
    name = type(value).__name__
    if value is None:
        return repr(value)
    return tr("an {}", name) if name[0].lower() in "aeio" else tr("a {}", name)


def _hint(value: Any) -> str:
    return tr("; make_ship makes a ship of its data") * isinstance(value, Mapping)


def _ship(value: Any) -> Ship:
    from carena.ship.contents import is_mesh
    from carena.ship.model import Ship
    from carena.ship.sources import load_ship
    from hydro.hulls.hull import Hull

    if isinstance(value, Ship):
        return value
    if isinstance(value, _PATH):
        return load_ship(value)
    bare = tr('; make_ship({{"hull": ..., "conditions": ...}}) makes a ship of it')
    hint = bare if isinstance(value, Hull) or is_mesh(value) else _hint(value)
    raise _UnfitError(tr("a Ship or the path of a ship file"), hint)


def _geometry(value: Any) -> Any:
    """As it is, if `load_hull` can take it."""
    from carena.ship.contents import is_mesh
    from carena.ship.model import Ship
    from hydro.hulls.hull import Hull

    if not (isinstance(value, (Hull, Ship, *_PATH)) or is_mesh(value)):
        raise _UnfitError(tr("a Hull, a Ship, a mesh or the path of one"), _hint(value))
    return value


def _hull(value: Any) -> Hull:
    from hydro.hulls.hull import Hull

    if isinstance(value, Hull):  # Before the ship file's schema is imported.
        return value
    from carena.ship.sources import load_hull

    return load_hull(_geometry(value))


def _hull_or_ship(value: Any) -> Hull | Ship:
    from carena.ship.model import Ship
    from carena.ship.sources import is_ship_file

    return _ship(value) if isinstance(value, Ship) or is_ship_file(value) else _hull(value)


def _ship_with_a_file(value: Any) -> Ship:
    ship = _ship(value)
    if not ship.contents.is_from_file:
        fault = tr("{}: a booklet bears the checksum of the ship's file, and it has none", ship.path)
        raise InputError(fault + tr('; give ship.save("ship.toml") in its place'))
    return ship


def _subject(value: Any) -> Any:
    from carena.jobs.index.job import SubdivisionIndex

    if isinstance(value, SubdivisionIndex):
        return value
    try:
        return _hull_or_ship(value)
    except _UnfitError as unfit:
        raise _UnfitError(tr("a Ship, a Hull, the path of either, or a SubdivisionIndex"), unfit.hint) from None


def _fit(needed: str, fits: Callable[[Any], bool]) -> Callable[[Any], Any]:
    def take(value: Any) -> Any:
        if not fits(value):
            raise _UnfitError(needed)
        return value

    return take


def _one_or_more(value: Any, kinds: Any) -> bool:
    return isinstance(value, kinds) or (hasattr(value, "__iter__") and _all_are(value, kinds))


def _all_are(values: Any, kinds: Any) -> bool:
    """An iterator cannot be looked into without spending it."""
    return iter(values) is values or all(isinstance(value, kinds) for value in values)


def _are_moves(value: Any) -> bool:
    return isinstance(value, str) or (isinstance(value, Collection) and _all_are(value, Collection))


_path = _fit(tr("a path"), lambda value: isinstance(value, _PATH))
_text = _fit(tr("text"), lambda value: isinstance(value, str))
_names = _fit(tr("a name or a list of names"), lambda value: _one_or_more(value, str))
_mapping = _fit(tr("a mapping"), lambda value: isinstance(value, Mapping))
_flag = _fit(
    tr("True or False"), lambda value: value is None or (isinstance(value, Hashable) and value in (True, False))
)
_whole = _fit(tr("a whole number"), lambda value: value is None or isinstance(value, Integral))
_TAKERS: dict[str, Callable[[Any], Any]] = {
    "ship": _ship,
    "write_booklet.ship": _ship_with_a_file,
    "hull": _hull,
    "floodable_length.hull": _hull_or_ship,
    "validate.hull": _geometry,
    "load_hull.source": _geometry,
    "scene.source": _subject,
    "readings": _fit(tr("a path or a mapping"), lambda value: isinstance(value, (Mapping, *_PATH))),
    "tables": _fit(tr("a path or a list of paths"), lambda value: _one_or_more(value, _PATH)),
    "executor": _fit(tr("a concurrent.futures.Executor"), lambda value: hasattr(value, "submit")),
    "progress": _fit(tr("a function of (done, total)"), callable),
    **dict.fromkeys(("origin", "margin_line"), _fit(tr("a number or a word"), lambda one: isinstance(one, Hashable))),
    "edition": _fit(tr("a year"), lambda value: isinstance(value, Real)),
    "columns": _fit(
        tr("a mapping of text"), lambda value: isinstance(value, Mapping) and _all_are(value.values(), str)
    ),
    "moves": _fit(tr("a list of moves, each X:LOW:HIGH or three numbers"), _are_moves),
    "least_volumes": _fit(
        tr("a mapping of rooms' names to numbers"),
        lambda value: isinstance(value, Mapping) and _all_are(value, str) and _all_are(value.values(), Real),
    ),
    "least_share": _fit(tr("a number"), lambda value: isinstance(value, Real)),
    "watch": _fit(tr("a function of one run"), callable),
    "budget": _whole,
    "snap": _flag,
    "rules": _fit(tr("a name or a list of rule sets"), lambda value: hasattr(value, "__iter__")),
    **dict.fromkeys(("fixed_trim", "intact_only", "notice", "timber", "mirror"), _flag),
    **dict.fromkeys(("monte_carlo", "seed"), _whole),
    **dict.fromkeys(("path", "folder", "incline"), _path),
    **dict.fromkeys(("name", "condition", "free_surface", "method", "lang", "damage.rules", "validate.rules"), _text),
    **dict.fromkeys(("conditions", "cases", "flood", "generate", "rooms", "skip", "adopt"), _names),
    **dict.fromkeys(("tolerances", "validate.rooms", "validate.trims"), _mapping),
}
