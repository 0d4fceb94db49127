"""From a TOML file's tables to checked sections, with every error that does not follow from another."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from pydantic import ValidationError

from carena.ship.errors import Errors
from carena.ship.schema.values import NoFramesError, Section, UnknownKeysError, closest, nearest
from hullgeom.errors import InputError
from hullgeom.messages import reworded, tr, tr_count, tr_join

_Section = TypeVar("_Section", bound=Section)
_Steps = tuple[str | int, ...]
# By pydantic's name for a kind of error.
_EXPECTED = {
    "model_type": tr("should be a table"),
    "list_type": tr("should be a list"),
    "tuple_type": tr("should be a list in square brackets"),
    "dict_type": tr("should be a valid dictionary"),
    "bool_type": tr("should be a valid boolean"),
    "int_type": tr("should be a valid integer"),
    "int_parsing_size": tr("unable to parse input string as an integer, exceeded maximum size"),
    "float_type": tr("should be a valid number"),
    "float_parsing": tr("should be a valid number, unable to parse string as a number"),
    "finite_number": tr("should be a finite number"),
    "string_type": tr("should be a valid string"),
    "string_unicode": tr("should be a valid string, unable to parse raw data as a unicode string"),
    "extra_forbidden": tr("extra inputs are not permitted"),
    "invalid_key": tr("keys should be strings"),
    "recursion_loop": tr("recursion error - cyclic reference detected"),
}


class Origins(NamedTuple):
    """By `id`: the table file and row of entries, and the sections with a list that could not be read whole."""

    places: Mapping[int, str]
    incomplete: Collection[tuple[int, str]]


class _Fault(NamedTuple):
    """`steps` lead to it through the file, and `order` is where that is. `error` is pydantic's."""

    steps: _Steps
    order: tuple[int, ...]
    place: str
    value: Any
    error: Any


def validate(
    model: type[_Section],
    raw: dict[str, Any],
    origins: Origins,
    errors: Errors,
    frames: Callable[[float], float] | None = None,
) -> _Section:
    """`raw` as a `model`, unless it or `errors` has any. With `frames`, an x may be a frame number."""
    lines: list[tuple[tuple[int, ...], str]] = []
    in_doubt = set(origins.incomplete)  # Keys that would be there, but for an error that is told already.
    while True:
        try:
            section, faults = model.model_validate(raw, context={"frames": frames}), []
        except RecursionError:
            raise InputError(tr("its shapes are nested too deeply")) from None
        except ValidationError as failure:
            faults = _telling([_located(raw, error, origins) for error in failure.errors()])
        strange = [(fault, why) for fault in faults if isinstance(why := _raised(fault), UnknownKeysError)]
        if not strange:
            break
        # A table with unknown keys was not looked into. Without them, it is tried again.
        for fault, why in strange:
            for key in why.unknown:
                cause = tr("unknown key {!r}; {}", key, nearest(str(key), why.known))
                lines.append((fault.order, _line(fault, cause)))
                if (meant := closest(str(key), why.known)) and meant not in fault.value:
                    in_doubt.add((id(fault.value), meant))
                fault.value.pop(key, None)
    faults = [fault for fault in faults if not _follows(fault, faults, in_doubt)]
    unplaced = [fault for fault in faults if isinstance(_raised(fault), NoFramesError)]
    told = unplaced[:1] if "frames" not in raw and (id(raw), "frames") not in in_doubt else []
    told += [fault for fault in faults if not isinstance(_raised(fault), NoFramesError)]
    lines += [(fault.order, _line(fault, _cause(fault.error))) for fault in told]
    for _, line in sorted(lines, key=lambda pair: pair[0]):
        errors.add(InputError(line))
    errors.raise_any()
    return section


def _located(raw: Any, error: Any, origins: Origins) -> _Fault:
    """The place is such as `rooms "Hold 1", x`. Steps that are pydantic's own, and not in the file, are passed over."""
    steps, order, words = [], [], []
    for step in error["loc"]:
        if isinstance(raw, dict) and step in raw:
            words.append(str(step))
            order.append(list(raw).index(step))
        elif isinstance(raw, list | tuple) and isinstance(step, int) and step < len(raw):
            item = raw[step]
            name = item.get("name", item.get("room")) if isinstance(item, dict) else None
            words[-1] += f' "{name}"' if isinstance(name, str) else tr(" item {}", step + 1)
            words[-1] += tr(" ({})", origins.places[id(item)]) if id(item) in origins.places else ""
            order.append(step)
        else:
            continue
        steps.append(step)
        raw = raw[step]
    return _Fault(tuple(steps), tuple(order), tr_join(words), raw, error)


def _telling(faults: Sequence[_Fault]) -> list[_Fault]:
    """Where a value may be of several kinds, only the complaints of the kind that got furthest into it."""
    best: dict[_Steps, tuple[tuple[int, bool, bool], str | int]] = {}
    for fault in faults:
        kind = fault.error["type"]
        reach = len(fault.steps), kind == "value_error", not kind.endswith("_type")
        for fork, branch in _branches(fault):
            if fork not in best or reach > best[fork][0]:
                best[fork] = reach, branch
    return [fault for fault in faults if all(best[fork][1] == branch for fork, branch in _branches(fault))]


def _branches(fault: _Fault) -> Iterator[tuple[_Steps, str | int]]:
    """Each step that is pydantic's name for one kind of several, with the steps before it."""
    location = fault.error["loc"][: -1 if fault.error["type"] == "missing" else None]
    passed = 0
    for index, step in enumerate(location):
        if fault.steps[passed : passed + 1] == (step,):
            passed += 1
        else:
            yield location[:index], step


def _raised(fault: _Fault) -> Exception | None:
    raised: Exception | None = fault.error.get("ctx", {}).get("error")
    return raised


def _follows(fault: _Fault, faults: Sequence[_Fault], in_doubt: Collection[tuple[int, str]]) -> bool:
    """Whether it comes of a misspelt key, or of entries that were refused."""
    kind, depth = fault.error["type"], len(fault.steps)
    if kind == "too_short" or (kind == "missing" and isinstance(fault.error["loc"][-1], int)):
        return any(len(other.steps) > depth and other.steps[:depth] == fault.steps for other in faults)
    if kind in ("missing", "value_error"):
        return any((id(fault.value), word) in in_doubt for word in re.findall(r"\w+", _cause(fault.error)))
    return False


def _line(fault: _Fault, cause: str) -> str:
    return reworded(tr("{}: {}", fault.place, cause), _on_one_line) if fault.place else cause


def _on_one_line(text: str) -> str:
    return " ".join(text.splitlines())


def _cause(error: Any) -> str:
    kind, given = error["type"], error["input"]
    if kind == "missing":
        key = error["loc"][-1]
        return tr("{} is missing", key) if isinstance(key, str) else tr("{} is too short", given)
    if kind == "value_error":
        return str(error["ctx"]["error"])
    if kind == "literal_error" and isinstance(given, str):
        choices = re.findall("'([^']+)'", error["ctx"]["expected"])
        return tr("{!r} is not known; {}", given, nearest(given, choices))
    if given is None:
        return tr("a value is missing")
    return tr("{}, but it is {!r}", _EXPECTED.get(kind) or _beyond_limit(error), str(given)[:60])


def _beyond_limit(error: Any) -> str:
    """Pydantic's own words, if it is of a kind that is not known here."""
    match error.get("ctx"):
        case {"gt": limit}:
            return tr("should be greater than {:.15g}", limit)
        case {"ge": limit}:
            return tr("should be greater than or equal to {:.15g}", limit)
        case {"lt": limit}:
            return tr("should be less than {:.15g}", limit)
        case {"le": limit}:
            return tr("should be less than or equal to {:.15g}", limit)
        case {"expected": choices}:
            return tr("should be {}", tr_join(choices.split(" or "), tr(" or ")))  # Not translated: it is matched.
        case {"min_length": least, "actual_length": count, "field_type": "Value"}:
            return tr("value should have at least {}, not {}", tr_count("{} item", "{} items", least), count)
        case {"min_length": least, "actual_length": count}:
            return tr("list should have at least {}, not {}", tr_count("{} item", "{} items", least), count)
        case {"max_length": most, "actual_length": count, "field_type": "Tuple"}:
            return tr("the list should have at most {} items, not {}", most, count)
        case {"max_length": most, "actual_length": count}:
            return tr("list should have at most {} items, not {}", most, count)
        case {"min_length": least}:
            return tr("string should have at least {}", tr_count("{} character", "{} characters", least))
        case {"max_length": most}:
            return tr("string should have at most {} characters", most)
    return str(error["msg"])
