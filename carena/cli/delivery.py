"""The output options, and handing a report over as they ask."""

import shutil
import sys
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Annotated

from typer import Option

from carena.cli.language import Lang, spoken
from carena.cli.options import option
from carena.cli.terminal import progress, progress_by_steps, say
from carena.saving import check_writable, is_same_file, spare_inputs, write_whole
from carena.show.formats.kinds import KIND_OF_SUFFIX, PAGE_WIDTH, PICTURES, bytes_of, text_of
from carena.show.formats.report import Description, Drawing
from hullgeom.errors import InputError
from hullgeom.messages import tr, tr_join


class Format(StrEnum):
    """What standard output can carry."""

    TABLE = "table"
    CSV = "csv"
    JSON = "json"


@dataclass(frozen=True, kw_only=True)
class Delivery:
    """Checked when made, which is before any work is done."""

    format: Annotated[Format | None, Option(case_sensitive=False, help=tr("[default: table]"))] = None
    output: Annotated[
        Path | None, Option("--output", "-o", metavar="FILE", help=tr("Write to a .txt, .csv, .json or .xlsx file."))
    ] = None
    plot: Annotated[Path | None, option("FILE", tr("Also draw a chart: .png, .svg or .pdf."))] = None
    lang: Lang = "en"

    def __post_init__(self) -> None:
        if self.output:
            check_writable(self.output)
            if self.output.suffix.lower() not in KIND_OF_SUFFIX and not self.format:
                raise InputError(
                    tr("{}: the name must end in {}, or give --format", self.output, tr_join(KIND_OF_SUFFIX))
                )
            if self.format and self.kind != self.format:
                raise InputError(
                    tr("{}: the name asks for {}, but --format asks for {}", self.output, self.kind, self.format)
                )
        if self.plot:
            check_writable(self.plot)
            if self.plot.suffix.lower() not in PICTURES:
                raise InputError(tr("{}: a chart's name must end in {}", self.plot, tr_join(PICTURES)))
            if self.output and is_same_file(self.output, self.plot):
                raise InputError(tr("{}: -o and --plot name the same file", self.plot))

    @property
    def kind(self) -> str:
        """table, csv, json or xlsx."""
        suffix = self.output.suffix.lower() if self.output else ""
        return KIND_OF_SUFFIX.get(suffix) or self.format or Format.TABLE

    def deliver(self, report: Description) -> None:
        """Make everything first, so that a failure writes nothing."""
        if self.plot and not report.draw:
            raise InputError(tr("--plot: this command has no chart"))
        if report.for_files and self.kind != Format.TABLE:
            with progress(tr("whole curves")) as update:
                report.for_files(update)
        files: dict[Path, bytes] = {}
        with progress_by_steps(tr("writing")):
            if self.plot:
                files[self.plot] = bytes_of(report, self.plot.suffix.lower()[1:], spoken())
            if self.output:
                files[self.output] = bytes_of(report, self.kind, spoken())
            else:
                width = shutil.get_terminal_size().columns - 1 if sys.stdout.isatty() else PAGE_WIDTH
                text = text_of(report, self.kind, spoken(), max(width, 40))
            spare_inputs(files)
            for path, content in files.items():
                write_whole(path, content)
        if not self.output:
            sys.stdout.write(text)
            sys.stdout.flush()
        if self.output or self.kind != Format.TABLE:
            for label, words in report.point_lines:
                say(tr("{}: {}", label, words))
            for notice in report.notices:
                say(tr("note: {}", notice))

    def draw_only(self, draw: Drawing) -> None:
        """The chart, where there is no report to go with it."""
        if self.plot:
            from carena.show.formats.chart import as_picture

            write_whole(self.plot, as_picture(draw, self.plot.suffix.lower()[1:], spoken()))


@dataclass(frozen=True, kw_only=True)
class ShipDelivery(Delivery):
    """For a command that changes a ship. If `-o` names a ship file, the report goes to standard output."""

    output: Annotated[
        Path | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help=tr("Save the new ship as a .toml file; or write the report to a .txt, .csv, .json or .xlsx file."),
        ),
    ] = None

    def __post_init__(self) -> None:
        if self._ship_file:
            check_writable(self._ship_file)
        elif self.output and self.output.suffix.lower() not in KIND_OF_SUFFIX and not self.format:
            endings = tr_join([".toml", *KIND_OF_SUFFIX])
            raise InputError(tr("{}: the name must end in {}, or give --format", self.output, endings))
        self._of_report()

    def deliver(self, report: Description) -> None:
        """The report is given even if the ship cannot be saved, so that the work is not lost."""
        assert report.new_ship is not None
        words = tr("The new ship was not saved: give -o FILE.toml.")
        try:
            if self._ship_file:
                report.new_ship.save(self._ship_file)
                words = tr("The new ship is saved as {}.", self._ship_file)
        finally:
            self._of_report().deliver(replace(report, notices=[*report.notices, words]))

    @property
    def _ship_file(self) -> Path | None:
        return self.output if self.output and self.output.suffix.lower() == ".toml" else None

    def _of_report(self) -> Delivery:
        output = None if self._ship_file else self.output
        return Delivery(format=self.format, output=output, plot=self.plot, lang=self.lang)
