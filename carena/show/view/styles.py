"""How each kind of thing is drawn, in every format."""

from typing import Literal, NamedTuple

from hullgeom.messages import tr


class Style(NamedTuple):
    """`key` is its sign in the legend; one with none is not listed. `width` is that of lines, in pixels."""

    label: str
    colour: str
    opacity: float = 1.0
    key: Literal["area", "line", "ball", "diamond"] | None = "area"
    width: float = 1.0


# Blue is for the sea and what came from it, and red for the breach and unprotected openings.
STYLES = {
    "sea": Style(tr("Sea"), "#7fb8dc", 0.3),
    "waterline": Style(tr("Waterline"), "#0b5c9c", key="line", width=2.0),
    "hull": Style(tr("Hull"), "#aab2ba", 0.2, key=None),
    "hull_edges": Style(tr("Hull edges"), "#2c343c", key=None, width=1.4),
    "superstructure": Style(tr("Superstructure"), "#aab2ba", 0.14, key=None),
    "room": Style(tr("Rooms"), "#59636e", 0.45, key="line"),
    "deck_cargo": Style(tr("Deck cargo"), "#c9a66b", 0.45),
    "floodwater": Style(tr("Floodwater"), "#1268d8"),
    "flooded_room": Style(tr("Flooded rooms"), "#0a2f7a", key="line", width=1.8),
    "open_room": Style(tr("Open to the sea"), "#7a5fb5", 0.6),
    "breach": Style(tr("Breach"), "#e02020", 0.22),
    "breach_edges": Style(tr("Breach edges"), "#e02020", key=None, width=2.5),
    "ballast": Style(tr("Ballast"), "#3f9c7d"),
    "fresh_water": Style(tr("Fresh water"), "#86dbe0"),
    "fuel": Style(tr("Fuel"), "#8a5a33"),
    "diesel": Style(tr("Diesel"), "#dba13a"),
    "lube_oil": Style(tr("Lubricating oil"), "#c9cc58"),
    "cargo": Style(tr("Liquid cargo"), "#b07aa1"),
    "other": Style(tr("Other liquid"), "#9a9486"),
    "unprotected": Style(tr("Unprotected opening"), "#e02020", key="ball"),
    "weathertight": Style(tr("Weathertight opening"), "#f59300", key="ball"),
    "watertight": Style(tr("Watertight opening"), "#2e9e44", key="ball"),
    "small": Style(tr("Small opening"), "#f08fb5", key="ball"),
    "escape_route": Style(tr("Escape route"), "#9333c9", key="ball"),
    "immersion_limit": Style(tr("Immersion limit"), "#00a6a6", key="ball"),
    "immersed": Style(tr("Opening under water"), "#000000", key="diamond", width=2.0),
    "G": Style(tr("G, centre of gravity"), "#000000", key="ball"),
    "B": Style(tr("B, centre of buoyancy"), "#d1008f", key="ball"),
}
CENTRES = ("G", "B")
GREY = "#59636e"
