"""The chart of a booklet's deviations from the geometry."""

from __future__ import annotations

import textwrap
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.validate.job import Validation
from carena.show.reports.drawing import ACCENT, BELOW, INK, mark_beyond_rim, title
from criteria.booklet.comparing import Comparison
from hullgeom.errors import InputError
from hullgeom.messages import capitalised, reworded, tr, tr_join
from hydro.audit.quantities import QUANTITIES, argument_of
from hydro.audit.words import quantity_words

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_ACROSS = 4
_LONGEST_TITLE = 36  # Characters that fit over a panel.
_WIDE = 12  # Allowances. Beyond so many, the scale turns logarithmic, or the band would vanish.


def draw_deviations(result: Validation, figure: Figure) -> None:
    """A panel to each quantity: booklet less geometry, between the marks of what is allowed."""
    panels: dict[tuple[bool, str], list[Comparison]] = {}
    for row in result.rows:
        panels.setdefault((row.entry.table.kind == "tank", row.entry.key), []).append(row)
    if result.hull is None or not panels:
        raise InputError(tr("--plot: the chart is of deviations from a hull, and nothing was compared"))
    across = min(len(panels), _ACROSS)
    down = -(-len(panels) // across)
    figure.set_size_inches(max(8, 3.3 * across), 1.6 + 2.6 * down + (down == 1))
    for place, key in enumerate(sorted(panels, key=lambda key: (key[0], list(QUANTITIES).index(key[1]))), 1):
        _draw_panel(figure.add_subplot(down, across, place), panels[key])
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc=BELOW, ncols=3)
    adopted = dict.fromkeys(finding.kind for finding in result.findings if finding.adopted)
    own = tr(", with limits of your own") * bool(result.tolerances.own)
    taken = tr("; adopted: {}", tr_join(adopted)) * bool(adopted)
    assumptions = tr("Tolerances of {}", result.tolerances.title) + own + taken
    title(figure, tr("Booklet less geometry"), result.hull, assumptions)


def _draw_panel(panel: Axes, rows: list[Comparison]) -> None:
    name, unit = capitalised(quantity_words(rows[0].entry)), QUANTITIES[rows[0].entry.key].unit
    x, x_label = _abscissa(rows)
    passed, beyond = np.array([row.passed for row in rows]), np.array([row.beyond_rim for row in rows])
    booklet, y, allowed = np.array([(row.booklet, row.difference, row.allowed) for row in rows]).T
    if unit != "m":
        scale = np.maximum(np.abs(booklet), np.abs(np.nan_to_num(booklet - y)) * (booklet == 0)).clip(1e-9) / 100
        y, allowed, unit = y / scale, np.minimum(allowed / scale, 10 * np.median(allowed / scale)), "%"
    panel.plot(np.tile(x, 2), np.concatenate([allowed, -allowed]), "_", color="0.6", ms=5, label=tr("allowed"))
    panel.plot(x[passed], y[passed], ".", color=INK, ms=3, label=tr("within"))
    panel.plot(x[~passed], y[~passed], "o", color=ACCENT, mfc="none", ms=4, mew=0.8, label=tr("outside"))
    mark_beyond_rim(panel, x[beyond], y[beyond])
    if np.nanmax(np.abs(y), initial=0) > _WIDE * allowed.max():
        panel.set_yscale("symlog", linthresh=10 ** np.ceil(np.log10(np.median(allowed))))
        panel.yaxis.set_major_formatter("{x:g}")
    panel.set(xlabel=x_label, ylabel=unit)
    score = tr("{}: {:,} of {:,} fail", name, (~passed).sum(), len(rows))
    panel.set_title(reworded(score, partial(textwrap.fill, width=_LONGEST_TITLE)), fontsize=9)


def _abscissa(rows: list[Comparison]) -> tuple[np.ndarray, str]:
    entries = [row.entry for row in rows]
    if entries[0].key == "kn":
        return np.array([table["heel"][at] for table, _, at in entries]), tr("Heel (°)")
    if entries[0].table.kind == "tank":
        sizes = {table: np.fmax(table["volume"], table["mass"]) for table in {entry.table for entry in entries}}
        shares = {table: size / max(np.nanmax(size), 1e-9) for table, size in sizes.items()}
        return 100 * np.array([shares[table][at] for table, _, at in entries]), tr("Fill (%)")
    key = "draft" if all(argument_of(table) == "draft" for table in {one.table for one in entries}) else "displacement"
    label, unit, _ = QUANTITIES[key]
    return np.array([table[key][at] for table, _, at in entries]), tr("{} ({})", capitalised(label), unit)
