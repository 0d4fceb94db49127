"""What the charts have in common."""

from __future__ import annotations

import textwrap
from functools import partial
from pathlib import PurePath
from typing import TYPE_CHECKING, Final

from carena.show.formats.text import printable
from hullgeom.messages import reworded, tr, tr_join
from hydro import Hull

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from numpy.typing import ArrayLike

    from hydro.tabulated.ship import TabulatedShip

LINE_STYLES = ("-", "--", "-.", ":")  # So that lines differ in black and white too.
INK, ACCENT = "#14406b", "#b5381f"
BELOW: Final = "outside lower center"  # Not translated: matplotlib's name for a legend's place.


def mark_beyond_rim(panel: Axes, x: ArrayLike, y: ArrayLike) -> None:
    """Cross the points that rest on an added deck. `title` explains the mark."""
    panel.plot(x, y, "x", color="black", ms=4, mew=0.7)


def mark_angle(panel: Axes, heel: float, label: str, style: str) -> None:
    """A vertical line, explained in the legend."""
    panel.axvline(heel, color="0.3", ls=style, lw=1, label=angle_label(heel, label))


def angle_label(heel: float, what: str) -> str:
    """For a legend."""
    return tr("{:z.1f}°: {}", heel, printable(what))


def title(figure: Figure, subject: str, hull: Hull | TabulatedShip, assumptions: str, name: str | None = None) -> None:
    """A chart travels alone, so it carries its own assumptions."""
    if not isinstance(hull, Hull):
        heading(figure, tr("{}: {}, from its tables", subject, printable(name or hull.name)), assumptions)
        return
    name = name or reworded(hull.name, lambda path: PurePath(path).name)
    lines = [tr("{}: {}", subject, printable(name)), assumptions]
    if len(hull.rim_of("deck")):
        lines.append(tr("The deck is assumed: points marked × have its rim under water"))
    elif len(hull.rim):
        lines.append(tr("A cover is assumed: points marked × have its rim under water"))
    if hull.wells:
        lines.append(tr("Wells are taken as flooded: see --wells dry"))
    heading(figure, *lines)


def heading(figure: Figure, *lines: str) -> None:
    """Wrapped here, because matplotlib's own wrapping reads dollar signs as mathematics."""
    figure.suptitle(reworded(tr_join(lines, "\n"), partial(_wrapped, int(13 * figure.get_figwidth()))), fontsize=10)


def _wrapped(width: int, text: str) -> str:
    return "\n".join(textwrap.fill(line, width) for line in text.splitlines())
