"""The `floodable` command."""

from typing import Annotated

import carena
from carena.cli.lists import parse_list, parse_optional_list
from carena.cli.options import Geometry, option
from carena.cli.terminal import progress
from carena.show.formats.report import Description
from hullgeom.messages import tr

_DRAFT = option("T", tr("The draught in m, at even keel. [default: a ship file's load line]"))
_MARGIN_LINE = option("Z|deck", tr("Its height in m, or 76 mm under the deck edge. [default: deck, for a ship file]"))
_KG = option("Z", tr("Balance her truly, with G at this height. [default: the classic balance]"))
_POSITIONS = option("LIST", tr("The x in m of the middle of each stretch. [default: round steps]"))
_BULKHEADS = option("LIST", tr("The x in m of each main bulkhead. [default: those of a ship file's rooms]"))


def floodable(
    geometry: Geometry,
    draft: Annotated[float | None, _DRAFT] = None,
    margin_line: Annotated[str | None, _MARGIN_LINE] = None,
    permeability: Annotated[str, option("LIST", tr("Shares, from 0 to 1: a curve to each."))] = "0.95,0.85,0.6",
    kg: Annotated[float | None, _KG] = None,
    positions: Annotated[str | None, _POSITIONS] = None,
    bulkheads: Annotated[str | None, _BULKHEADS] = None,
) -> Description:
    """The floodable length against a margin line, with the ship's compartments beside it."""
    from carena.show.reports.floodable import floodable_report

    shares, places = parse_list("--permeability", permeability), parse_optional_list("--positions", positions)
    walls = parse_optional_list("--bulkheads", bulkheads)
    source = geometry.load_ship() if geometry.hull.suffix.lower() == ".toml" else geometry.load()
    with progress(tr("floodable length")) as update:
        result = carena.floodable_length(
            source,
            draft=draft,
            margin_line=margin_line,
            permeability=shares,
            kg=kg,
            positions=places,
            bulkheads=walls,
            progress=update,
        )
    return floodable_report(result)
