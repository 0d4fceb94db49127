"""The classic chart of the floodable length: curves over the ship's profile, to one scale."""

from __future__ import annotations

from itertools import cycle
from pathlib import PurePath
from typing import TYPE_CHECKING

import numpy as np

from carena.show.formats.text import printable
from carena.show.reports.drawing import ACCENT, BELOW, INK, LINE_STYLES, heading
from hullgeom.booleans import silhouette
from hullgeom.messages import reworded, tr
from hydro.hulls.decks import sheer_line

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    from carena.jobs.floodable.job import FloodableLength

_COLOURS = (INK, "#1b7f5c", "#b07a0c", "#6b4a9c", "#2a8fbd")
_WIDTH, _FRAME = 10.0, 1.9  # Inches: the figure, and the height of what is written round the panel.


def draw_floodable(result: FloodableLength, assumptions: str, figure: Figure) -> None:
    """A compartment is a triangle as high as it is long, so its sides are parallel to the end lines."""
    panel, hull = figure.add_subplot(), result.hull
    (aft, _, keel), (fore, _, top) = hull.solid.bounds
    for (share, curve), colour, style in zip(result.curves.items(), cycle(_COLOURS), cycle(LINE_STYLES)):
        x, lengths = np.array([(row.x, row.length) for row in curve]).T
        panel.plot(x, lengths, color=colour, ls=style, lw=1.5, label=tr("Permeability {:g}", share))
    reach = [np.nanmax([0.0, *(curve[end].length for curve in result.curves.values())]) for end in (0, -1)]
    ends = [aft, aft + reach[0] / 2, np.nan, fore - reach[1] / 2, fore]
    panel.plot(ends, [0, reach[0], np.nan, reach[1], 0], color="0.2", lw=0.8, label=tr("End lines"))
    _draw_profile(panel, result)
    _draw_compartments(panel, result)
    low, high, edge = min(keel, 0.0), 1.05 * max(panel.dataLim.y1, top), (fore - aft) / 50
    panel.set(xlim=(aft - edge, fore + edge), ylim=(low, high), aspect="equal", axisbelow=True)
    panel.set(xlabel=tr("x of the middle of the flooded stretch (m)"), ylabel=tr("Length, and height (m)"))
    figure.set_size_inches(_WIDTH, _FRAME + min(0.9 * (high - low) / (fore - aft), 1.0) * _WIDTH)
    figure.legend(loc=BELOW, ncols=4)
    name = result.ship.name if result.ship else reworded(hull.name, lambda path: PurePath(path).name)
    wells = [tr("Wells are taken as flooded: see --wells dry")] * bool(hull.wells)
    heading(figure, tr("{}: {}", tr("Floodable length"), printable(name)), assumptions, *wells)


def _draw_profile(panel: Axes, result: FloodableLength) -> None:
    import shapely

    for part in shapely.get_parts(silhouette(result.hull.solid, (0, 2))):
        panel.fill(*part.exterior.xy, facecolor="0.92", edgecolor="0.45", lw=0.8, zorder=0.8)
    line = sheer_line(result._stretches.margin_line.segments, result.hull.midship)
    panel.plot(*line, color=ACCENT, lw=0.9, ls="--", label=tr("Margin line"))
    panel.plot(result.hull.solid.bounds[:, 0], [result.draft] * 2, color="#5aa7d6", lw=0.9, label=tr("Waterline"))


def _draw_compartments(panel: Axes, result: FloodableLength) -> None:
    line, labels = result._stretches.margin_line, {False: tr("Compartment"), True: tr("Longer than is floodable")}
    for number, one in enumerate(result.compartments, 1):
        middle, is_long = (one.aft + one.fore) / 2, one.ratio > 1
        colour, label = ACCENT if is_long else "0.3", labels.pop(is_long, None)
        sides = [one.aft, middle, one.fore], [0, one.length, 0]
        panel.fill(*sides, facecolor=(colour, 0.12), edgecolor=colour, lw=0.8, hatch="//" * is_long, label=label)
        panel.text(middle, 0, str(number), ha="center", va="bottom", size=7)
        if number > 1:
            panel.plot([one.aft] * 2, [0, line.height_at(one.aft)], color="0.45", lw=0.8)
    if inner := result.compartments[1:-1]:
        marks = [((one.aft + one.fore) / 2, one.floodable_length) for one in inner]
        panel.plot(*np.transpose(marks), "o", color="black", ms=3, label=tr("At the compartment's own permeability"))
