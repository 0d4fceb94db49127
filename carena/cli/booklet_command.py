"""The command that writes the stability booklet."""

from pathlib import Path
from typing import Annotated

import typer
from typer import Option

import carena
from carena.cli.inputs import reading_for
from carena.cli.language import Lang, spoken
from carena.cli.lists import parse_optional_list
from carena.cli.options import ShipPath, load_ship, option
from carena.cli.terminal import compile_notice, progress, say
from hullgeom.messages import tr


def booklet(
    ship: ShipPath,
    output: Annotated[Path, Option("--output", "-o", metavar="FILE", help=tr("The .pdf or .html file to write."))],
    lang: Lang = "en",
    incline: Annotated[Path | None, option("READINGS", tr("Add this inclining test's report."))] = None,
    notice: Annotated[bool, Option("--notice", help=tr("Write a fishing vessel's one-page notice instead."))] = False,
    drafts: Annotated[str | None, option("LIST", tr("Of the tables. [default: span the conditions]"))] = None,
    trims: Annotated[str | None, option("LIST", tr("Of the tables. [default: span the conditions]"))] = None,
) -> None:
    """The stability booklet, as PDF or as one HTML page."""
    from carena.show.booklet.writing import check_request

    at_drafts, at_trims = parse_optional_list("--drafts", drafts), parse_optional_list("--trims", trims)
    check_request(output)
    with reading_for(output), compile_notice():
        loaded = load_ship(ship)
        with progress(tr("working out the booklet"), as_share=True) as update:
            written = carena.write_booklet(
                loaded,
                output,
                lang=lang,
                incline=incline,
                notice=notice,
                drafts=at_drafts,
                trims=at_trims,
                progress=update,
            )
    for text in written.untranslated:
        say(tr("note: left in English: {}", text))
    for failure in written.failures:
        say(failure)
    verdict = (
        tr("all that was assessed complies") if written.passed else tr("DOES NOT COMPLY, or could not be shown to")
    )
    typer.echo(spoken()(tr("Written: {}. Checksum of the inputs: {}", verdict, written.checksum)))
    raise typer.Exit(0 if written.passed else 1)
