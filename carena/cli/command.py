"""What turns a function that returns a report into a command."""

import dataclasses
import inspect
from collections.abc import Callable
from typing import Any

import typer

from carena.cli.delivery import Delivery
from carena.cli.failures import INTERRUPTED
from carena.cli.inputs import reading_for
from carena.cli.terminal import compile_notice, say
from carena.show.formats.report import Description, IllustratedError
from hullgeom.messages import tr


def as_command(function: Callable[..., Description], outputs: type[Delivery] = Delivery) -> Callable[..., None]:
    """Add the output options, and spread each dataclass parameter into options: typer has no option groups."""
    own = list(inspect.signature(function).parameters.values())
    groups: dict[str, Any] = {one.name: one.annotation for one in own if dataclasses.is_dataclass(one.annotation)}
    groups["delivery"] = outputs
    parameters = [one for one in own if one.name not in groups]
    for group in groups.values():
        parameters += inspect.signature(group).parameters.values()

    def command(**options: Any) -> None:
        for name, group in groups.items():
            options[name] = group(**{field.name: options.pop(field.name) for field in dataclasses.fields(group)})
        from hydro import NoEquilibriumError

        delivery = options.pop("delivery")
        with reading_for(delivery.output, delivery.plot) as reading, compile_notice():
            try:
                report = function(**options)
            except IllustratedError as error:
                delivery.draw_only(error.draw)
                raise
            except NoEquilibriumError as error:
                say(tr("there is no result: {}", error))
                raise typer.Exit(1) from None
            if report.open_points is None and reading.ship:
                report = dataclasses.replace(report, open_points=reading.ship.open_points)
            delivery.deliver(report)
        raise typer.Exit(INTERRUPTED if report.interrupted else 0 if report.succeeded else 1)

    command.__name__, command.__doc__ = function.__name__, function.__doc__
    command.__annotations__ = {one.name: one.annotation for one in parameters}
    signature = inspect.Signature([one.replace(kind=one.KEYWORD_ONLY) for one in parameters])
    command.__signature__ = signature  # type: ignore[attr-defined]
    return command
