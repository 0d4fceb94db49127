"""Lines, arrangement and profile, drawn from the solids that the figures come from."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from carena.ship.model import Ship
from carena.show.booklet.words import plain
from carena.show.reports.drawing import ACCENT, BELOW, INK
from hullgeom.arrays import Floats
from hullgeom.booleans import silhouette
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import section
from hullgeom.solid import Solid
from hydro.compartments.room import Room

_STATIONS = 20
_MOST_LEVELS = 10
_OFF = 1e-4  # Metres: a cut just off a deck or the centreline finds what is on one side of it.
_DIGIT = 0.005  # The width of one in a room's number, as a share of the ship's length.
_MARKERS = {"unprotected": "v", "small": "1", "weathertight": "o", "watertight": "s"}


def draw_body_plan(ship: Ship, figure: Figure) -> None:
    """Stations aft of amidships to the left, and the rest to the right."""
    hull, solid, panel = ship.hull, ship.vessel.bare_hull, _panel(figure, "y", "z")
    for x in np.linspace(hull.ap, hull.fp, _STATIONS + 1):
        cut, side = _cut(solid, 0, x + _OFF), 1 if x >= hull.midship else -1
        if is_symmetric(solid):
            cut = _half(cut, side)
        _lines(panel, cut, colors="black", lw=0.5, ls="-" if side > 0 or is_symmetric(solid) else "--")
    panel.axvline(0, color="black", lw=0.5, ls="-.")
    _load_line(ship, panel)


def draw_lines(ship: Ship, axis: int, figure: Figure) -> None:
    """Buttocks if `axis` is 1, and waterlines if it is 2."""
    solid, panel = ship.vessel.bare_hull, _panel(figure, "x", "z" if axis == 1 else "y")
    for level in levels_of(solid, axis):
        _lines(panel, _cut(solid, axis, level + _OFF), colors=INK, lw=0.5)
    _outline(panel, silhouette(solid, (0, 3 - axis)), color="black", lw=0.9)
    for x in np.linspace(ship.hull.ap, ship.hull.fp, _STATIONS + 1):
        panel.axvline(x, color="0.75", lw=0.3, zorder=0)
    if axis == 1:
        _load_line(ship, panel)


def levels_of(solid: Solid, axis: int) -> Floats:
    """Round offsets for buttocks or waterlines."""
    low, high = solid.bounds[:, axis]
    low = max(low, 0.0) if axis == 1 and high > 0 else low
    ticks = np.asarray(MaxNLocator(9 if axis == 1 else 11, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high))
    # A waterline in a flat bottom would show only the mesh's rounding.
    return ticks[(ticks > low + _OFF) & (ticks < high)]


def deck_levels(ship: Ship) -> list[float]:
    """Few heights that between them cut every room."""
    left = list(ship.rooms.values())
    levels: list[float] = []
    while left and len(levels) < _MOST_LEVELS:
        heights = sorted({round(room.solid.centre[2], 2) for room in left})
        best = max(heights, key=lambda z: sum(_reaches(room, z) for room in left))
        left = [room for room in left if not _reaches(room, best)]
        levels.append(best)
    return sorted(levels, reverse=True)


def draw_rooms(ship: Ship, axis: int, level: float, figure: Figure) -> None:
    """A cut through the rooms, each with its number. Tanks are shaded."""
    panel = _panel(figure, "x", "z" if axis == 1 else "y")
    _outline(panel, silhouette(ship.hull.solid, (0, 3 - axis)), color="0.6", lw=0.4)
    for number, room in enumerate(ship.rooms.values(), 1):
        cut = _cut(room.solid, axis, level + _OFF)
        _lines(panel, cut, colors="black", lw=0.5)
        area = shapely.build_area(shapely.multilinestrings(cut.round(6))) if len(cut) else shapely.Polygon()
        for piece in shapely.get_parts(area) if area.area else ():
            if is_tank(room) and not piece.interiors:
                panel.fill(*piece.exterior.xy, color="0.88", lw=0)
            _label(panel, piece, str(number), float(ship.hull.solid.extents[0]))
    _lines(panel, _cut(ship.hull.solid, axis, level + _OFF), colors="black", lw=1)


def draw_openings(ship: Ship, axis: int, figure: Figure, *, waterplane: Plane | None = None) -> None:
    """The openings by kind, on the wind profile if `axis` is 1, or from above if it is 2."""
    vessel, kept = ship.vessel, [0, 3 - axis]
    panel = _panel(figure, "x", "z" if axis == 1 else "y")
    if axis == 1:
        _outline(panel, vessel.profile, color="0.4", lw=0.6)
    for solid in (vessel.bare_hull, *(part.solid for part in vessel.superstructures)):
        _outline(panel, silhouette(solid, (0, 3 - axis)), color="black", lw=0.8 if solid is vessel.bare_hull else 0.4)
    for kind in dict.fromkeys(opening.kind for opening in ship.openings):
        points = np.concatenate([opening.points for opening in ship.openings if opening.kind == kind])[:, kept]
        colour, face = (ACCENT, ACCENT) if kind == "unprotected" else (INK, "none")
        panel.plot(*points.T, _MARKERS.get(kind, "x"), color=colour, mfc=face, ms=4, mew=0.7, label=plain(kind))
    if waterplane:
        ends = vessel.bare_hull.bounds[:, 0]
        panel.plot(ends, [ship.hull.draft_at(waterplane, x) for x in ends], color=INK, lw=1.5, label=tr("waterline"))
    elif axis == 1:
        _load_line(ship, panel)
    if axis == 1 and panel.get_legend_handles_labels()[0]:
        figure.legend(loc=BELOW, ncols=6)


def is_symmetric(solid: Solid) -> bool:
    """About the centreline, to judge by its centre and its breadths."""
    return bool(max(abs(solid.centre[1]), abs(solid.bounds[:, 1].sum())) < 1e-4 * solid.extents[1])


def is_tank(room: Room) -> bool:
    """A room of no stated use may be one."""
    return room.use in (None, "liquid", "cargo_liquid") or room.contents is not None


def _reaches(room: Room, z: float) -> bool:
    """Well within it, where the cut is not a sliver."""
    low, high = room.solid.bounds[:, 2]
    return bool(low + 0.15 * (high - low) < z < high - 0.05 * (high - low))


def _label(panel: Axes, piece: Any, text: str, length: float) -> None:
    """Where the piece is roomiest; on end, if it is narrow."""
    spoke, point = shapely.maximum_inscribed_circle(piece), piece.centroid
    if not piece.contains(point) or piece.boundary.distance(point) < 0.8 * spoke.length:
        point = shapely.Point(spoke.coords[0])
    aft, low, fore, high = piece.bounds
    turn = 90 if fore - aft < min(_DIGIT * length * (len(text) + 0.5), high - low) else 0
    size = 5.5 if spoke.length > _DIGIT * length else 4.5
    panel.text(point.x, point.y, text, fontsize=size, ha="center", va="center", rotation=turn)


def _panel(figure: Figure, across: str, up: str) -> Axes:
    panel = figure.subplots()
    panel.set(xlabel=f"{across} (m)", ylabel=f"{up} (m)", aspect="equal")
    panel.margins(0.015, 0.05)
    panel.grid(False)
    return panel


def _load_line(ship: Ship, panel: Axes) -> None:
    if ship.file.hull and ship.file.hull.load_line:
        panel.axhline(ship.file.hull.load_line, color=ACCENT, lw=0.7, ls="--", label=tr("load line"))


def _cut(solid: Solid, axis: int, level: float) -> Floats:
    """Segments in the other two coordinates, shape (n, 2, 2)."""
    x, y, z = np.eye(3)[axis].tolist()
    return np.delete(section(solid, Plane((x, y, z), level)).segments, axis, axis=2)


def _half(segments: Floats, side: int) -> Floats:
    kept = segments[(side * segments[..., 0] > 0).any(axis=1)]
    start, stop = kept[:, :1], kept[:, 1:]
    run = (stop - start)[..., :1]
    crossing = start - np.divide(start[..., :1], run, out=np.zeros_like(run), where=run != 0) * (stop - start)
    return np.where(side * kept[..., :1] < 0, crossing, kept)


def _lines(panel: Axes, segments: Floats, **style: Any) -> None:
    """Joined up first: a path to each segment would make the picture ten times the size."""
    if len(segments):
        joined = shapely.line_merge(shapely.multilinestrings(segments.round(6)))
        _add(panel, shapely.get_parts(joined), style)


def _outline(panel: Axes, area: Any, *, color: str, lw: float) -> None:
    _add(panel, shapely.get_rings(shapely.get_parts(area)), {"colors": color, "lw": lw})


def _add(panel: Axes, lines: Iterable[Any], style: dict[str, Any]) -> None:
    paths: Sequence[Floats] = [shapely.get_coordinates(line.simplify(1e-5 * line.length)) for line in lines]
    panel.add_collection(LineCollection(paths, **style))
    panel.autoscale_view()
