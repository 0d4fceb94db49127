"""The kinds of value in a ship file, and what every table in it has in common."""

import difflib
import re
from collections.abc import Callable, Iterable
from typing import Annotated, Any, Self, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetJsonSchemaHandler,
    StringConstraints,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from hullgeom.messages import tr, tr_in, tr_join

_FRAME = re.compile(r"\s*(?:#|fr(?:ame|\.)?)\s*(-?\d+(?:\.\d+)?)\s*(?:([+-])\s*(\d*\.?\d+))?\s*", re.IGNORECASE)
_LARGEST = 1e9


def closest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that a word may be a slip for."""
    spellings = {choice.lower(): choice for choice in choices}
    close = difflib.get_close_matches(word.lower(), spellings, n=1, cutoff=0.5)
    return spellings[close[0]] if close else None


def nearest(word: str, choices: Iterable[str]) -> str:
    """A question to end an error with, or a list of the choices if none is near."""
    names = list(dict.fromkeys(choices))
    if close := closest(word, names):
        return tr("did you mean {!r}?", close)
    listed = tr_join(names[:20] + ["..."] * (len(names) > 20))
    return tr("the choices are {}", listed) if names else tr_in("choices", "there are none")


class UnknownKeysError(ValueError):
    """`unknown` are the keys that a table should not have, and `known` those that it may."""

    def __init__(self, unknown: list[str], known: list[str]) -> None:
        super().__init__(unknown)
        self.unknown, self.known = unknown, known


class NoFramesError(ValueError):
    """A frame number cannot be placed."""


class Section(BaseModel):
    """A table of the ship file."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _only_known_keys(cls, values: Any) -> Any:
        if isinstance(values, dict) and (unknown := [key for key in values if key not in cls.model_fields]):
            raise UnknownKeysError(unknown, list(cls.model_fields))
        return values

    def over(self, other: Self) -> Self:
        """The other section, with the keys that were given in this one."""
        return other.model_copy(update={key: getattr(self, key) for key in self.model_fields_set})

    def require_one(self, *keys: str, needed: bool = True) -> None:
        """For keys that say the same thing in different ways."""
        given = [key for key in keys if getattr(self, key) is not None]
        if len(given) > 1:
            raise ValueError(tr("{} and {} cannot both be given", given[0], given[1]))
        if needed and not given:
            raise ValueError(tr("one of {} is needed", tr_join(keys)))


def _frame_to_x(value: Any, info: ValidationInfo) -> Any:
    return x_of_frame(value, (info.context or {}).get("frames")) if isinstance(value, str) else value


def x_of_frame(value: str, frames: Callable[[float], float] | None) -> float:
    """Of a place such as "#12+0.3". `frames` gives the x of a frame's number."""
    match = _FRAME.fullmatch(value)
    if not match:
        remedy = tr('write metres without quotes, or a frame as "#12" or "#12+0.3"')
        raise ValueError(tr("{!r} is no position; {}", value, remedy))
    if frames is None:
        raise NoFramesError(tr("{!r} is a frame number, but there is no [frames] table", value))
    return frames(float(match[1])) + (float(match[2] + match[3]) if match[2] else 0.0)


def _rising(ends: tuple[float, float]) -> tuple[float, float]:
    if not ends[0] < ends[1]:  # So too with NaN.
        raise ValueError(tr("a range runs from low to high, not from {:g} to {:g}", *ends))
    return ends


class _OrOneAlone:
    """Tells editors that a list of one may go without its brackets."""

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: Any, handler: GetJsonSchemaHandler) -> dict[str, Any]:
        listed = handler(schema)
        return {"anyOf": [listed["items"], listed]}


_Item = TypeVar("_Item")
OneOrMore = Annotated[
    list[_Item], BeforeValidator(lambda its: its if isinstance(its, list | tuple) else [its]), _OrOneAlone
]

_FRAMED = (
    BeforeValidator(_frame_to_x),
    # Not translated: a JSON Schema has one language.
    WithJsonSchema({"type": ["number", "string"], "description": 'Metres, or a frame such as "#12" or "#12+0.3".'}),
)

Number = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=-_LARGEST, le=_LARGEST)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Density = Annotated[Number, Field(gt=0, le=20)]  # So that kg/m³ is not taken for t/m³.
Count = Annotated[int, Field(strict=True, ge=0, le=_LARGEST)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200)]
Reason = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=1000)]
FileName = Annotated[str, StringConstraints(min_length=1)]

X = Annotated[Number, *_FRAMED]
Position = tuple[X, Number, Number]
_End = Annotated[float, Field(strict=True)]  # May be inf.
Range = Annotated[tuple[_End, _End], AfterValidator(_rising)]
XRange = Annotated[tuple[Annotated[_End, *_FRAMED], Annotated[_End, *_FRAMED]], AfterValidator(_rising)]
XOutline = Annotated[list[tuple[X, Number]], Field(min_length=3)]
