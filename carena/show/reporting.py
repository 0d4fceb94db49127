"""Any result as its command shows it, for a notebook or a script."""

from __future__ import annotations

import os
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from carena.jobs.check.job import Check
from carena.jobs.damage.job import Damage
from carena.jobs.floodable.job import FloodableLength
from carena.jobs.incline.job import Inclining
from carena.jobs.index.heads import WaterHeads
from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.limits.job import Limits
from carena.jobs.optimise.job import Optimisation
from carena.jobs.stability.job import Stability
from carena.jobs.tanks import TankTables, tank_tables
from carena.jobs.validate.job import Validation
from carena.saving import check_writable, spare_inputs, write_whole
from carena.ship.model import Ship
from carena.show.formats.html import as_fragment
from carena.show.formats.kinds import KIND_OF_SUFFIX, PICTURES, bytes_of, text_of
from carena.show.formats.report import Description
from carena.show.reports.check import check_report
from carena.show.reports.condition import condition_report
from carena.show.reports.damage import damage_report
from carena.show.reports.floodable import floodable_report
from carena.show.reports.gz import gz_report
from carena.show.reports.heads import heads_report
from carena.show.reports.hydrostatics import hydrostatics_report
from carena.show.reports.inclining import inclining_report
from carena.show.reports.index import index_report
from carena.show.reports.inspection import inspection_report
from carena.show.reports.kn import kn_report
from carena.show.reports.limits import limits_report
from carena.show.reports.optimisation import optimisation_report
from carena.show.reports.tanks import tanks_report
from carena.show.reports.validation import validation_report
from carena.show.translation import Translator
from hullgeom.errors import InputError
from hullgeom.formats.record import files_ever_read
from hullgeom.messages import tr, tr_join
from hydro import CrossCurves, GzCurve, Hull, HydrostaticTable

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SUFFIXES = (*KIND_OF_SUFFIX, ".html", *PICTURES)
_REPORTS: dict[type, Any] = {
    Hull: inspection_report,
    HydrostaticTable: hydrostatics_report,
    CrossCurves: lambda curves: kn_report(curves, lcg_given=len(set(curves.lcgs.tolist())) == 1),
    GzCurve: gz_report,
    Ship: lambda ship: tanks_report(ship, tank_tables(ship), with_soundings=False),
    TankTables: lambda tables: tanks_report(tables.ship, tables, with_soundings=True),
    Stability: condition_report,
    Check: check_report,
    Limits: limits_report,
    Damage: damage_report,
    SubdivisionIndex: index_report,
    FloodableLength: floodable_report,
    WaterHeads: heads_report,
    Optimisation: optimisation_report,
    Inclining: inclining_report,
    Validation: validation_report,
}
_saved: set[Path] = set()  # A report may replace an earlier one, even if that has been read since.


@dataclass(frozen=True, eq=False, repr=False)
class Report:
    """It shows itself in a notebook, and `print` gives the command's text."""

    _contents: Description
    _say: Translator

    def __repr__(self) -> str:
        return f"<Report {self._contents.title!r}>"

    def __str__(self) -> str:
        return text_of(self._contents, "table", self._say)

    def _repr_html_(self) -> str:
        return as_fragment(self._contents, self._say)

    def figure(self) -> Figure:
        """The command's chart, as a new matplotlib figure."""
        from carena.show.formats.chart import as_figure

        if not self._contents.draw:
            raise InputError(tr("this report has no chart"))
        return as_figure(self._contents.draw, self._say)

    def save(self, path: str | os.PathLike[str]) -> None:
        """As .txt, .csv, .json, .xlsx or .html; or its chart, as .png, .svg or .pdf.

        A failure leaves an earlier file as it was. A file that Carena has read is not written over.
        """
        if not isinstance(path, str | os.PathLike):
            raise InputError(tr("save needs a file's name, not {}", type(path).__name__))
        path = Path(path)
        check_writable(path)
        if (suffix := path.suffix.lower()) not in _SUFFIXES:
            raise InputError(tr("{}: the name must end in {}", path, tr_join(_SUFFIXES)))
        if suffix in PICTURES and not self._contents.draw:
            raise InputError(tr("{}: this report has no chart", path))
        spare_inputs([path], files_ever_read() - _saved)
        write_whole(path, bytes_of(self._contents, KIND_OF_SUFFIX.get(suffix, suffix[1:]), self._say))
        _saved.add(path.absolute())


def report(result: object, *, lang: str = "en") -> Report:
    """Of what any of Carena's calculations gives. A hull gets its inspection, and a ship its capacity plan."""
    make = next((make for kind, make in _REPORTS.items() if isinstance(result, kind)), None)
    if make is None:
        raise InputError(
            tr("report needs a result, such as that of check or cross_curves, not {}", type(result).__name__)
        )
    contents, ship = make(result), getattr(result, "ship", result)
    if contents.open_points is None and isinstance(ship, Ship):
        contents = replace(contents, open_points=ship.open_points)
    return Report(contents, Translator(lang))
