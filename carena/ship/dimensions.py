"""The length, breadth and depth that the rules use, and where each came from."""

from collections.abc import Mapping
from dataclasses import dataclass

from carena.ship.schema.ship import ShipFile
from hullgeom.messages import tr
from hydro.tabulated.ship import TabulatedShip
from hydro.vessels.vessel import Vessel

GIVEN = tr("as given")


@dataclass(frozen=True)
class Dimensions:
    """The rule length and the moulded breadth and depth; zero where a ship that is known by tables has none.

    `longest` is the most that the rule length could be. It is more than `length` if the rudder stock is not known.
    """

    length: float
    breadth: float
    depth: float
    longest: float
    sources: Mapping[str, str]


def dimensions_of(file: ShipFile, form: Vessel | TabulatedShip) -> Dimensions:
    """Those that are given, and else by IS Code introduction 2.12 to 2.14."""
    section = file.hull or file.booklet
    assert section is not None
    derived: dict[str, tuple[float, str]] = {"breadth": (0.0, ""), "depth": (0.0, "")}
    if isinstance(form, TabulatedShip):
        longest = form.length or 0.0
        derived["length"] = longest, tr("between the perpendiculars")
    else:
        found = form.measured
        length, (aft, fore) = found.length(section.ap), found.waterline
        longest = length if section.ap is not None else fore - aft
        by_stock, by_waterline = tr("stem to ap at 85 % of the depth"), tr("96 % of the waterline at 85 % of the depth")
        deck = tr("to the line of the lower deck amidships") if found.step else tr("to the deck edge amidships")
        derived = {
            "length": (length, by_stock if length > found.length(None) else by_waterline),
            "breadth": (found.breadth, tr("of the mesh amidships, below the deck")),
            "depth": (found.depth, deck),
        }
    derived |= {key: (getattr(section, key), GIVEN) for key in derived if getattr(section, key)}
    return Dimensions(
        length=derived["length"][0],
        breadth=derived["breadth"][0],
        depth=derived["depth"][0],
        longest=section.length or longest,
        sources={key: derived[key][1] for key in ("length", "breadth", "depth") if derived[key][0]},
    )
