"""Text for people, marked for translation where it is written.

A `Message` is its English, and also keeps what it was made of. So a result or an error is made once, with no language
set, and can be shown in any; no figure or verdict can depend on the language. An f-string, `str.join` or a slice gives
bare English again: compose with `tr`, `tr_join`, `+` and `*`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from gettext import NullTranslations
from string import Formatter
from typing import NamedTuple, SupportsIndex

_FORMATTER = Formatter()


class Field(NamedTuple):
    """A blank in a template: which of the values fills it, and how that is formatted."""

    place: int
    conversion: str | None
    spec: str


class Wording(NamedTuple):
    """What a catalogue knows a message by. `plural` is for a `number` of things other than one."""

    template: str
    context: str = ""
    plural: str = ""
    number: int = 1

    def found_in(self, catalogue: NullTranslations) -> str:
        """The template in another language."""
        if self.plural:
            return catalogue.ngettext(self.template, self.plural, self.number)
        return catalogue.pgettext(self.context, self.template) if self.context else catalogue.gettext(self.template)


class Message(str):
    """Its `parts` fill the blanks of its `wording`, or else follow each other. Any `change` comes last."""

    __slots__ = ("change", "parts", "wording")
    wording: Wording | None
    parts: tuple[str, ...]
    change: Callable[[str], str] | None

    def __str__(self) -> str:
        return self  # So that it outlives `str(error)`, and a chart's label.

    def __add__(self, other: str) -> str:
        return tr_join((self, other), "") if isinstance(other, str) else NotImplemented

    def __radd__(self, other: str) -> str:
        return tr_join((other, self), "") if isinstance(other, str) else NotImplemented

    def __mul__(self, times: SupportsIndex) -> str:
        return tr_join([self] * times.__index__(), "")


def tr(template: str, *values: object) -> str:
    """As `template.format(*values)`. A value may be a message too; any other text is the user's, and stays as it is."""
    return _filled(Wording(template), template, values) if values else _plain(template)


def tr_in(context: str, template: str, *values: object) -> str:
    """As `tr`, for English that has another translation elsewhere."""
    return _filled(Wording(template, context), template, values)


def tr_count(one: str, several: str, number: int, *values: object) -> str:
    """As `tr`, in the form that suits a `number` of things, which is the first value.

    A form that leaves the number out must number its blanks: "a hole in {1}" beside "{} holes in {}".
    """
    wording = Wording(one, plural=several, number=int(number))
    return _filled(wording, several, (number, *values), shown=one if number == 1 else several)


def tr_join(parts: Iterable[str], separator: str = ", ") -> str:
    """As `separator.join(parts)`."""
    chain = tuple(piece for part in parts for piece in (separator, part))[1:]
    text = "".join(chain)
    return _message(text, None, chain) if any(isinstance(piece, Message) for piece in chain) else text


def sentences(*parts: str | None) -> str:
    """Those that are not empty, one after another."""
    return tr_join(filter(None, parts), " ")


def reworded(text: str, change: Callable[[str], str]) -> str:
    """`change(text)`, in whichever language it is shown. `change` must pickle if the text goes to a cluster."""
    return _message(change(english(text)), None, (text,), change) if isinstance(text, Message) else change(text)


def capitalised(text: str) -> str:
    """With a capital first letter, and the rest as it is."""
    return reworded(text, _with_capital)


def lines_in(text: str) -> list[str]:
    """As `text.split("\\n")`."""
    if "\n" not in text:
        return [text]
    if not isinstance(text, Message) or text.wording or text.change:
        return [reworded(text, partial(_line, place)) for place in range(text.count("\n") + 1)]
    lines = [""]
    for first, *others in map(lines_in, text.parts):
        lines[-1:] = [lines[-1] + first, *others]
    return lines


def english(text: str) -> str:
    """A bare string."""
    return str.__str__(text)


def translated(text: str, look_up: Callable[[Wording], str]) -> str:
    """With the template that `look_up` gives for each wording in it."""
    if not isinstance(text, Message):
        return text
    parts = [translated(part, look_up) for part in text.parts]
    if text.wording:
        for field in fields_of(text.wording.plural or text.wording.template):
            if "," in field.spec:  # It would be read as a decimal comma.
                parts[field.place] = parts[field.place].replace(",", "")
    whole = _written(look_up(text.wording), parts) if text.wording else "".join(parts)
    return text.change(whole) if text.change else whole


def fields_of(template: str) -> list[Field]:
    """Its blanks, in the order written."""
    return [field for _, field in _parsed(template) if field]


@lru_cache(maxsize=4096)
def _parsed(template: str) -> tuple[tuple[str, Field | None], ...]:
    pieces: list[tuple[str, Field | None]] = []
    for literal, name, spec, conversion in _FORMATTER.parse(template):
        place = int(name) if name else sum(field is not None for _, field in pieces)
        pieces.append((literal, None if name is None else Field(place, conversion, spec or "")))
    return tuple(pieces)


@lru_cache(maxsize=4096)
def _plain(template: str) -> str:
    return _filled(Wording(template), template, ())


def _filled(wording: Wording, template: str, values: tuple[object, ...], shown: str = "") -> str:
    """Values are formatted at once: they may change later, or not pickle."""
    parts = [""] * len(values)
    for _, field in _parsed(template):
        if field:
            value = values[field.place]
            if field.conversion or isinstance(value, Exception):
                value = _FORMATTER.convert_field(value, field.conversion or "s")
            parts[field.place] = value if isinstance(value, str) and not field.spec else format(value, field.spec)
    return _message(_written(shown or template, parts), wording, tuple(parts))


def _written(template: str, parts: list[str]) -> str:
    return "".join(
        [piece for text, field in _parsed(template) for piece in (text, parts[field.place] if field else "")]
    )


def _message(
    text: str, wording: Wording | None, parts: tuple[str, ...], change: Callable[[str], str] | None = None
) -> Message:
    message = Message(text)
    message.wording, message.parts, message.change = wording, parts, change
    return message


def _with_capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _line(place: int, text: str) -> str:
    return text.split("\n")[place]
