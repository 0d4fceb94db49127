"""The commands that need no more than a hull. Each imports its report late, to keep `--help` quick."""

from typing import Annotated, Any

import carena
from carena.cli.lists import parse_list, parse_optional_list
from carena.cli.options import (
    Azimuth,
    Condition,
    Density,
    Displacements,
    Drafts,
    FixedTrim,
    Flood,
    FreeSurface,
    Geometry,
    Trims,
    option,
    rooms_in,
)
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.errors import InputError
from hullgeom.messages import tr


def inspect(geometry: Geometry) -> Description:
    """The hull's size, what was repaired, and anything unlikely about it."""
    from carena.show.reports.inspection import illustrated, inspection_report
    from hullgeom.repair import DefectError

    try:
        hull = geometry.load()
    except DefectError as defect:
        raise illustrated(defect) from None
    return inspection_report(hull)


def hydrostatics(
    geometry: Geometry,
    drafts: Drafts = None,
    displacements: Displacements = None,
    trims: Trims = "0",
    density: Density = 1.025,
) -> Description:
    """The hydrostatic table of the upright hull."""
    from carena.show.reports.hydrostatics import hydrostatics_report

    lists = _waterlines(drafts, displacements, trims)
    hull = geometry.load()
    with progress(tr("hydrostatics")) as update:
        return hydrostatics_report(carena.hydrostatics(hull, **lists, density=density, progress=update))


def kn(
    geometry: Geometry,
    drafts: Drafts = None,
    displacements: Displacements = None,
    heels: Annotated[str, option("LIST", tr("Degrees, positive to starboard."))] = "0:90:10",
    trims: Trims = "0",
    lcg: Annotated[float | None, option("X", tr("[default: floats the ship at the starting trim]"))] = None,
    tcg: Annotated[float, option("Y", tr("Of the G assumed, and of K below it."))] = 0.0,
    kg: Annotated[float, option("Z", tr("The KG assumed in finding the trim."))] = 0.0,
    fixed_trim: FixedTrim = False,
    azimuth: Azimuth = 0.0,
    density: Density = 1.025,
) -> Description:
    """Cross curves: KN over displacement and heel, at free trim."""
    from carena.show.reports.kn import kn_report

    lists = _waterlines(drafts, displacements, trims)
    lists["heels"] = parse_list("--heels", heels)
    hull = geometry.load()
    with progress(tr("cross curves")) as update:
        curves = carena.cross_curves(
            hull,
            **lists,
            lcg=lcg,
            tcg=tcg,
            kg=kg,
            fixed_trim=fixed_trim,
            azimuth=azimuth,
            density=density,
            progress=update,
        )
        return kn_report(curves, lcg_given=lcg is not None)


def gz(
    geometry: Geometry,
    condition: Condition = None,
    free_surface: FreeSurface = None,
    flood: Flood = None,
    displacement: Annotated[float | None, option("T", tr("In tonnes, for a bare hull."))] = None,
    cog: Annotated[str | None, option("X,Y,Z", tr("The centre of gravity in m, for a bare hull."))] = None,
    heels: Annotated[str | None, option("LIST", tr("[default: 0:90:5, to the worse side]"))] = None,
    fixed_trim: FixedTrim = False,
    azimuth: Azimuth = 0.0,
    density: Density = 1.025,
) -> Description:
    """The righting curve of a loading condition, or of a bare hull at a displacement and centre of gravity."""
    from carena.show.reports.gz import gz_report

    angles = parse_optional_list("--heels", heels)
    if displacement is None and cog is None and geometry.hull.suffix.lower() == ".toml":
        from carena.show.reports.condition import condition_report

        if density != 1.025:
            raise InputError(tr("--density: a condition has its own, in the ship file"))
        ship = geometry.load_ship()
        with progress(tr("righting curve")):
            options: dict[str, Any] = {"free_surface": free_surface, "fixed_trim": fixed_trim, "azimuth": azimuth}
            return condition_report(
                carena.stability(ship, condition, heels=angles, flood=rooms_in(flood, ship), **options)
            )
    if displacement is None or cog is None or condition or free_surface or flood:
        raise InputError(tr("give either a hull with --displacement and --cog, or a ship file with --condition"))
    centre = parse_list("--cog", cog)
    hull = geometry.load()
    with progress(tr("righting curve")):
        curve = carena.gz_curve(
            hull,
            displacement=displacement,
            cog=centre,
            heels=angles,
            fixed_trim=fixed_trim,
            azimuth=azimuth,
            density=density,
        )
        return gz_report(curve)


def _waterlines(drafts: str | None, displacements: str | None, trims: str) -> dict[str, Any]:
    if (drafts is None) == (displacements is None):
        raise InputError(tr("give either --drafts or --displacements"))
    return {
        "drafts": parse_optional_list("--drafts", drafts),
        "displacements": parse_optional_list("--displacements", displacements),
        "trims": parse_list("--trims", trims),
    }
