"""The command that shows a ship in 3D."""

import inspect
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

import carena
from carena.cli.inputs import reading_for
from carena.cli.language import Lang
from carena.cli.lists import parse_optional_list
from carena.cli.options import Condition, Flood, Geometry, option, rooms_in
from carena.cli.terminal import compile_notice, progress, say
from carena.show.formats.report import point_line
from carena.show.view import opengl
from carena.show.view.formats import checked_suffix
from hullgeom.messages import tr, tr_in, tr_join

_OUTPUT = tr("In place of a window: .png, .gif, .html, .glb, .gltf, .vtp, .vtk.")


def view(
    *,
    condition: Condition = None,
    flood: Flood = None,
    case: Annotated[
        str | None, option("NAME|worst|N", tr("A damage case, or a case of the index by what it loses."))
    ] = None,
    stage: Annotated[str | None, option("NAME|N", tr("Of the flooding. [default: the deciding one]"))] = None,
    heel: Annotated[float | None, option("A", tr("Hold the ship at this heel. [default: at rest]"))] = None,
    displacement: Annotated[float | None, option("T", tr("In tonnes, for a bare hull."))] = None,
    cog: Annotated[str | None, option("X,Y,Z", tr("The centre of gravity in m, for a bare hull."))] = None,
    draft: Annotated[float | None, option("T", tr("In m, in place of --displacement and --cog."))] = None,
    trim: Annotated[float | None, option("T", tr("With --draft: forward minus aft draught, in m."))] = None,
    density: Annotated[float | None, option("D", tr("In t/m³, for a bare hull. [default: 1.025]"))] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help=_OUTPUT)] = None,
    lang: Lang = "en",
    **placing: Any,
) -> None:
    """The ship in 3D at its computed attitude, intact or flooded: in a window, or as a file."""
    geometry, centre = Geometry(**placing), parse_optional_list("--cog", cog)
    if output is None:
        opengl.require(screen=True)
    else:
        checked_suffix(output)
    with reading_for(output), compile_notice():
        ship = geometry.load_ship() if geometry.hull.suffix.lower() == ".toml" else None
        source = ship or geometry.load()
        with progress(tr("floating the ship")) as update:
            scene = carena.scene(
                source,
                condition=condition,
                flood=rooms_in(flood, ship) if ship else flood,
                case=case,
                stage=stage,
                heel=heel,
                displacement=displacement,
                cog=centre,
                draft=draft,
                trim=trim,
                density=density,
                progress=update,
                lang=lang,
            )
        if output:
            with progress(tr_in("progress", "drawing")):
                scene.save(output)
        for point in ship.open_points if ship else ():
            say(tr_join(point_line(point), ": "))
        sys.stdout.write(scene.caption + "\n")
        sys.stdout.flush()
        if not output:
            scene.show()
    raise typer.Exit(0 if scene.status == "ok" else 1)


# typer has no option groups, so those of `Geometry` are spread in place of **placing.
_parameters = [
    *list(inspect.signature(view).parameters.values())[:-1],
    *inspect.signature(Geometry).parameters.values(),
]
view.__signature__ = inspect.Signature(_parameters)  # type: ignore[attr-defined]
view.__annotations__ = {one.name: one.annotation for one in _parameters}
