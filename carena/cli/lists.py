"""Lists of numbers as they are typed: `1,2,5`, `0:90:5`, or both at once."""

from decimal import Decimal, InvalidOperation

from hullgeom.errors import InputError
from hullgeom.messages import tr

MOST_VALUES = 100_000
_MOST_DIGITS = 15


def parse_list(option: str, text: str) -> list[float]:
    """A range holds both its ends, even where the step does not divide it."""
    values: list[Decimal] = []
    for item in text.replace("−", "-").split(","):
        numbers = [_number(option, part) for part in item.split(":")]
        if len(numbers) == 1:
            values += numbers
            continue
        if len(numbers) != 3:
            raise InputError(tr("{}: a range is start:stop:step, not {!r}", option, item.strip()))
        start, stop, step = numbers
        if not step or (stop - start) * step < 0:
            raise InputError(tr("{}: a step of {} never gets from {} to {}", option, step, start, stop))
        steps = int((stop - start) / step)
        if len(values) + steps >= MOST_VALUES:
            raise InputError(tr("{}: {} makes more than the limit of {:,} values", option, item.strip(), MOST_VALUES))
        values += [start + index * step for index in range(steps + 1)]
        if abs(values[-1] - stop) < abs(step) / 1000 and steps:
            values.pop()  # A step such as 0.33333 meant to land on the end.
        if values[-1] != stop:
            values.append(stop)
    return [float(value) for value in values]


def parse_optional_list(option: str, text: str | None) -> list[float] | None:
    """None for an option that was not given."""
    return None if text is None else parse_list(option, text)


def _number(option: str, text: str) -> Decimal:
    # Decimal, so that 0.1:0.3:0.1 ends at 0.3.
    try:
        number = Decimal(text)
    except InvalidOperation:
        number = Decimal("NaN")
    if not number.is_finite() or (number and abs(number.adjusted()) > _MOST_DIGITS):
        raise InputError(tr("{}: {!r} is not a usable number; write a list as 1,2.5,4 or 0:90:5", option, text.strip()))
    return number
