"""The `carena` command.

Exit status: 0 done; 1 done, but something failed or was not found; 2 bad input; 3 an unexpected failure.
"""

import atexit
import contextlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from typing import Annotated

import typer

from carena.cli import (
    booklet_command,
    damage_commands,
    floodable_command,
    hull_commands,
    incline_command,
    optimise_command,
    ship_commands,
    validate_command,
    view_command,
)
from carena.cli.collector import collect_seldom
from carena.cli.command import as_command
from carena.cli.delivery import ShipDelivery
from carena.cli.failures import INTERRUPTED, UNEXPECTED, Commands, status_after
from carena.cli.language import Lang, choose_language, spoken, translate_help
from carena.saving import discard_unfinished
from carena.version import __version__
from hullgeom.messages import tr

_LISTS = tr("A LIST is 1,2,5 or start:stop:step, both ends included.")
app = typer.Typer(
    cls=Commands,
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
app.command()(as_command(hull_commands.inspect))
for _function in (hull_commands.hydrostatics, hull_commands.kn, hull_commands.gz, ship_commands.tanks):
    app.command(epilog=_LISTS)(as_command(_function))
app.command()(as_command(ship_commands.check))
app.command()(as_command(ship_commands.limits))
app.command()(as_command(incline_command.incline))
app.command()(as_command(validate_command.validate))
app.command()(as_command(damage_commands.damage))
app.command()(as_command(damage_commands.index))
app.command(epilog=_LISTS)(as_command(floodable_command.floodable))
app.command()(as_command(damage_commands.heads))
app.command()(as_command(optimise_command.optimise, ShipDelivery))
app.command()(view_command.view)
app.command()(booklet_command.booklet)
app.command()(as_command(ship_commands.example))
app.command()(ship_commands.schema)


def _show_version(wanted: bool) -> None:
    if wanted:
        typer.echo("carena " + __version__)
        raise typer.Exit


@app.callback()
def _carena(
    version: Annotated[bool, typer.Option("--version", callback=_show_version, help=tr("Show the version."))] = False,
    lang: Lang = "en",
) -> None:
    """Exact hydrostatics and stability from a hull mesh.

    Metres, tonnes and degrees; x forward, y to port, z up from the baseline.
    """


def run(arguments: Sequence[str] | None = None) -> int:
    """Run one command line, and give its exit status."""
    try:
        status = _status_of(arguments)
        sys.stdout.flush()
    except BaseException as failure:  # A panic in a Rust library is not an Exception.
        return status_after(failure)
    return status


def _status_of(arguments: Sequence[str] | None) -> int:
    choose_language(sys.argv[1:] if arguments is None else arguments)
    command = typer.main.get_command(app)
    if spoken().lang != "en":
        translate_help(command)
    try:
        command(arguments, prog_name="carena")
    except SystemExit as done:
        return int(done.code or 0)
    return 0


def main() -> None:
    """The entry point: as `run`, in a process of its own."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # An old console may have no "°", and Windows would write a redirected stream in its own code page.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    signal.signal(signal.SIGINT, _stop)
    collect_seldom()
    # The matrices are small, and OpenBLAS's idle threads would spin on the cores that the solver needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    status = UNEXPECTED
    atexit.register(lambda: _leave(status))  # Before any library's handler, so that it runs after them.
    status = run()
    sys.exit(status)


def _leave(status: int) -> None:
    """Without freeing every object one by one, which would be much of a short run."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with contextlib.suppress(OSError, ValueError):
            stream.flush()
    os._exit(status)


def _stop(*_: object) -> None:
    # Not KeyboardInterrupt: the compiler swallows one that is raised inside its callbacks.
    discard_unfinished()
    os.write(2, ("\ncarena: " + spoken()(tr("stopped")) + "\n").encode())
    os._exit(INTERRUPTED)
