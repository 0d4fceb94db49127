"""The command that checks a booklet's tables."""

import dataclasses
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

import carena
from carena.cli.options import Geometry, option
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.errors import InputError
from hullgeom.messages import tr

if TYPE_CHECKING:
    from carena.ship.model import Ship
    from hydro import Hull


@dataclasses.dataclass(frozen=True, kw_only=True)
class OptionalGeometry(Geometry):
    """The hull as an option."""

    hull: Annotated[
        Path | None, Option("--hull", metavar="HULL", help=tr("A geometry file, or a ship file, which tanks need."))
    ] = None  # type: ignore[assignment]

    def load_any(self) -> "Hull | Ship | None":
        """A ship file gives the whole ship."""
        if self.hull is None:
            if self != OptionalGeometry():
                raise InputError(tr("the geometry options need --hull"))
            return None
        geometry = Geometry(**vars(self))
        return geometry.load_ship() if self.hull.suffix.lower() == ".toml" else geometry.load()


def validate(
    tables: Annotated[list[Path], Argument(metavar="TABLE...", help=tr("Hydrostatic, KN and tank tables."))],
    geometry: OptionalGeometry,
    column: Annotated[list[str] | None, option("HEADING=KEY", tr("What a column is, as Xc=lcb; repeatable."))] = None,
    columns: Annotated[Path | None, option("FILE", tr("A file with one HEADING=KEY to a line."))] = None,
    room: Annotated[list[str] | None, option("SHEET=ROOM", tr("Whose a tank table is; repeatable."))] = None,
    skip: Annotated[list[str] | None, option("SHEET", tr("A sheet to leave out; repeatable."))] = None,
    trim: Annotated[
        list[str] | None, option("SHEET=METRES", tr("A sheet's trim, positive by the bow; repeatable."))
    ] = None,
    pages: Annotated[str | None, option("LIST", tr("Of a PDF, as 3,12-15. [default: all]"))] = None,
    rules: Annotated[str, option("imo|iacs", tr("Tolerances of MSC.1/Circ.1229, or of UR L5."))] = "imo",
    tolerance: Annotated[
        list[str] | None, option("KEY=LIMIT", tr("Your own, as kn=0.03 or mct=1%; repeatable."))
    ] = None,
    density: Annotated[
        float | None, option("D", tr("Of the tables' water. [default: as they state, or 1.025]"))
    ] = None,
    fixed_trim: Annotated[
        bool | None, Option("--fixed-trim/--free-trim", help=tr("How KN was worked out. [default: as stated, or free]"))
    ] = None,
    adopt: Annotated[
        list[str] | None, option("KINDS", tr("Causes that count in the verdict, as density,draft_datum."))
    ] = None,
) -> Description:
    """Check a booklet's tables against themselves and against the hull, and say why they differ."""
    from carena.show.reports.validation import validation_report
    from carena.tables.booklet.mapping import pairs_of, read_pairs
    from hullgeom.errors import naming

    with naming(str(columns)):
        listed = read_pairs(columns) if columns else []
    headings, rooms, limits = pairs_of([*listed, *(column or [])]), pairs_of(room or []), pairs_of(tolerance or [])
    hull = geometry.load_any()
    with progress(tr("validating"), as_share=True) as update:
        result = carena.validate(
            tables,
            hull=hull,
            columns=headings,
            rooms=rooms,
            skip=skip or [],
            pages=pages,
            trims=pairs_of(trim or []),
            rules=rules,
            tolerances=limits,
            density=density,
            fixed_trim=fixed_trim,
            adopt=[kind.strip() for kinds in adopt or [] for kind in kinds.split(",")],
            progress=update,
        )
        return validation_report(result)
