"""Writing a ship's stability booklet, or its notice, to a file."""

import os
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from carena.jobs.stages import stages
from carena.saving import check_writable, spare_inputs, write_whole
from carena.ship.model import Ship
from carena.show.booklet.contents import booklet
from carena.show.booklet.inputs import checksum, input_files
from carena.show.booklet.notice import notice as notice_of
from carena.show.booklet.notice import require_fit_for_notice
from carena.show.booklet.page import as_html
from carena.show.booklet.pdf import as_pdf, require_typst
from carena.show.booklet.results import results_of
from carena.show.booklet.typeset import CHART_STYLE, Typesetter
from carena.show.formats.press import Press
from carena.show.translation import Translator
from carena.version import __version__
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hydro.hulls.upright import waterlines
from hydro.parallel import Progress, cores

_FORMATS = {".pdf": as_pdf, ".html": as_html, ".htm": as_html}


@dataclass(frozen=True)
class WrittenBooklet:
    """`failures` are those on the first page, in English. `untranslated` is what had to stay in English."""

    failures: tuple[str, ...]
    checksum: str
    untranslated: tuple[str, ...]

    @property
    def passed(self) -> bool:
        """Whether the conditions, and all else that was assessed, comply."""
        return not self.failures


def write_booklet(
    ship: Ship,
    path: str | os.PathLike[str],
    *,
    lang: str = "en",
    incline: str | os.PathLike[str] | None = None,
    notice: bool = False,
    drafts: ArrayLike | None = None,
    trims: ArrayLike | None = None,
    progress: Progress | None = None,
) -> WrittenBooklet:
    """Write the stability booklet as .pdf or .html, whole or not at all; with `notice`, the one-page notice instead.

    `incline` is a file of readings. `drafts` and `trims` are those of the tables; by default they span the conditions.
    `progress` hears thousandths of the whole.
    """
    target, readings = Path(path), None if incline is None else Path(incline)
    translator = Translator(lang)
    check_request(target)
    if notice:
        require_fit_for_notice(ship)
        if readings or drafts is not None or trims is not None:
            raise InputError(tr("{}: a notice has no inclining report and no tables of draughts or trims", target))
    at_drafts, at_trims = _listed(drafts, trims)
    files = input_files(ship, readings)
    spare_inputs([target], [file.path for file in files])
    intact, flooding, limiting, drawing, writing = stages(progress, *_weights(ship, target, notice))
    results = results_of(ship, readings, intact, flooding)
    program = f"Carena {__version__}"  # Not translated: a name.
    date, whole = f"{datetime.now().astimezone():%Y-%m-%d %H:%M %z}", checksum(files)
    stamp = {tr("Program"): program, tr("Date"): date, tr("Checksum"): whole}
    with Press(CHART_STYLE, shared=cores() > 1 and not notice) as press:
        setter = Typesetter(translator, {os.fspath(file.path): file.name for file in files}, press)
        if notice:
            document = notice_of(results, whole)
        else:
            document = booklet(results, files, stamp, at_drafts, at_trims, setter.begin, limiting)
        imprint = f"{program} · {date}"
        typeset = setter.document(document, ship=ship.name, imprint=imprint, checksum=whole, progress=drawing)
    written = WrittenBooklet(tuple(document.failures), whole, tuple(translator.untranslated))
    del results, document, setter  # So that their memory is free for Typst.
    write_whole(target, _FORMATS[target.suffix.lower()](typeset))
    writing(1, 1)
    return written


def _weights(ship: Ship, target: Path, notice: bool) -> list[float]:
    """Roughly how the time is shared among conditions, floodings, limits, charts and the file itself."""
    conditions = len(ship.conditions) * (5 if ship.drilling_unit else 1)
    limits = 0 if notice else 30
    return [conditions, 20 * bool(ship.file.subdivision), limits, 5, 10 * (target.suffix.lower() == ".pdf")]


def check_request(target: Path) -> None:
    """Refuse before the work is done."""
    check_writable(target)
    if target.suffix.lower() not in _FORMATS:
        raise InputError(tr("{}: a booklet's name must end in .pdf or .html", target))
    if target.suffix.lower() == ".pdf":
        with naming(os.fspath(target)):
            require_typst()


def _listed(drafts: ArrayLike | None, trims: ArrayLike | None) -> tuple[list[float] | None, list[float] | None]:
    waterlines([1.0] if drafts is None else drafts, None, [0.0] if trims is None else trims)  # For its checks.
    at_drafts, at_trims = (None if its is None else np.ravel(its).astype(float).tolist() for its in (drafts, trims))
    return at_drafts, at_trims
