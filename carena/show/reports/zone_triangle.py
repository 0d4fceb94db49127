"""The zone triangle: each group of zones stands over its middle, shaded by how much of it is lost."""

from __future__ import annotations

from typing import TYPE_CHECKING

from carena.jobs.index.job import SubdivisionIndex
from carena.show.reports.drawing import title
from carena.show.reports.points import verdict_words
from criteria.verdicts import complies
from hullgeom.messages import tr

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_ROOM_FOR_A_FIGURE = 0.03  # Share of the length.


def draw_zone_triangle(result: SubdivisionIndex, figure: Figure) -> None:
    """A damage from x1 to x2 is the point over its middle, at the height of its length."""
    from matplotlib.collections import PolyCollection

    borders, groups = result.zones, [group for group in result.by_zones() if group.p > 0]
    figure.set_size_inches(11, 5.5)
    panel, cells, shares = figure.subplots(), [], []
    for (first, last), p, index in groups:
        (aft, inner_aft), (inner_fore, fore) = borders[first - 1 : first + 1], borders[last - 1 : last + 1]
        ends = [(aft, inner_fore), (inner_aft, inner_fore), (inner_aft, fore), (aft, fore)]
        cells.append([((one + other) / 2, other - one) for one, other in ends if other >= one])
        shares.append(min(max(index / p, 0.0), 1.0))
        if min(inner_aft - aft, fore - inner_fore) >= _ROOM_FOR_A_FIGURE * (borders[-1] - borders[0]):
            x, y = (sum(axis) / len(axis) for axis in zip(*cells[-1], strict=True))
            colour = "black" if shares[-1] > 0.45 else "white"
            panel.text(x, y, f"{shares[-1]:.2f}", ha="center", va="center", fontsize=7, color=colour)
    shaded = PolyCollection(cells, array=shares, cmap="Blues_r", edgecolors="0.35", linewidths=0.4, clim=(0, 1))
    panel.add_collection(shaded)
    panel.set(xlim=(borders[0], borders[-1]), ylim=(0, 1.03 * max(y for cell in cells for _, y in cell)))
    panel.set(xlabel=tr("Middle of the damage, x (m)"), ylabel=tr("Length of the damage (m)"))
    panel.grid(False)
    figure.colorbar(shaded, label=tr("Mean s of the group of zones"))
    verdict = verdict_words(result.passed, complies(result.criteria), ())
    words = tr("SOLAS {}: A = {:.4f}, R = {:.4f}; {}", result.edition, result.attained, result.required, verdict)
    title(figure, tr("Zone triangle"), result.ship.hull, words, name=result.ship.name)
