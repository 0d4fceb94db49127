"""The layout before and after, and A against the runs."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.optimise.job import Move, Optimisation
from carena.ship.model import Ship
from carena.show.reports.drawing import ACCENT, BELOW, INK, title
from carena.show.reports.points import verdict_words
from criteria.verdicts import complies
from hullgeom.arrays import Bools, Floats
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import section

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_OFF = 2e-3  # Metres: a cut just off a wall finds what is on one side of it.
_MOST_CUTS = 12
_NORMALS = {1: (0.0, 1.0, 0.0), 2: (0.0, 0.0, 1.0)}


def draw_optimisation(result: Optimisation, figure: Figure) -> None:
    """A profile and a plan, each cut where it shows most of what moved. Old walls show from under the new."""
    from matplotlib.collections import LineCollection

    given, ship = result.index_before.ship, result.ship
    length, breadth, height = ship.hull.solid.extents
    heights = [min(10 * size / length, 3.5) + 0.3 for size in (height, breadth)]
    figure.set_size_inches(11, 4.6 + sum(heights))
    *views, history = figure.subplots(3, height_ratios=[*heights, 2.6])
    for panel, axis in zip(views, (1, 2), strict=True):
        level = _level(result, axis)
        old, new = (_cut(one, axis, level) for one in (given, ship))
        is_gone = _is_at(old, result.moves, axis, "before")
        is_new = _is_at(new, result.moves, axis, "after")
        panel.add_collection(LineCollection(list(new), colors="0.35", lw=0.6))
        panel.add_collection(LineCollection(_joined(old[is_gone]), colors=ACCENT, lw=1.2, ls=":", label=tr("Before")))
        panel.add_collection(LineCollection(list(new[is_new]), colors=INK, lw=2, label=tr("After")))
        panel.set(xlabel="x (m)", ylabel="z (m)" if axis == 1 else "y (m)", aspect="equal")  # Not translated: axes.
        panel.set_title(tr("Cut at {} = {:z.1f} m", "xyz"[axis], level), loc="left", fontsize=9)
        panel.margins(0.015, 0.06)
        panel.autoscale_view()
        panel.set_xlim(ship.hull.solid.bounds[:, 0] + 0.015 * length * np.array([-1, 1]))
        panel.grid(False)
    _draw_history(result, history)
    (walls, names), (runs, labels) = (panel.get_legend_handles_labels() for panel in (views[0], history))
    figure.legend([*walls, *runs], [*names, *labels], loc=BELOW, ncols=6)
    after = result.index_after
    verdict = verdict_words(result.passed, complies(after.criteria) and not result.too_small, ())
    words = tr("A goes from {:.4f} to {:.4f}, R = {:.4f}; {}", result.before, result.after, after.required, verdict)
    words = tr("STOPPED by Ctrl-C: {}", words) if result.interrupted else words
    title(figure, tr("Optimised subdivision"), ship.hull, words, name=ship.name)


def _draw_history(result: Optimisation, panel: Axes) -> None:
    from matplotlib.ticker import MaxNLocator

    runs = [(number, run) for number, run in enumerate(result.runs, 1) if run.attained is not None]
    for is_rejected, marker, colour, label in ((False, ".", "0.55", tr("Tried")), (True, "x", ACCENT, tr("Rejected"))):
        if points := [(number, run.attained) for number, run in runs if bool(run.rejected) == is_rejected]:
            panel.plot(*zip(*points, strict=True), marker, color=colour, ms=4, label=label)
    bests = [(number, run.attained) for number, run in runs if run.is_best]
    steps = zip(*bests, (len(result.runs), result.after), strict=True)
    panel.step(*steps, where="post", color="black", lw=1.2, label=tr("Best so far"))
    low, high = panel.get_ylim()
    if abs(result.index_after.required - (low + high) / 2) < high - low:  # Further off, it would flatten the rest.
        panel.axhline(result.index_after.required, color=ACCENT, lw=0.8, ls="--", label="R")
    panel.set(xlabel=tr("Run"), ylabel="A")
    panel.xaxis.set_major_locator(MaxNLocator(integer=True))


def _level(result: Optimisation, axis: int) -> float:
    """Of some cuts through the rooms that changed, the one that meets most of the moved walls."""
    ship = result.ship
    centres = sorted({round(ship.rooms[one.name].solid.centre[axis], 1) for one in result.rooms})
    levels = [round(ship.hull.solid.centre[axis], 1), *centres[:: 1 + len(centres) // _MOST_CUTS]]

    def shown(level: float) -> int:
        cut = _cut(ship, axis, level)
        return sum(bool(_is_at(cut, [move], axis, "after").any()) for move in result.moves)

    return max(levels, key=shown)


def _cut(ship: Ship, axis: int, level: float) -> Floats:
    """Segments in the other two coordinates, shape (n, 2, 2)."""
    plane = Plane(_NORMALS[axis], level + _OFF)
    solids = [ship.hull.solid, *(room.solid for room in ship.rooms.values())]
    cut = np.delete(np.concatenate([section(solid, plane).segments for solid in solids]), axis, axis=2)
    return cut[np.ptp(cut, axis=1).max(axis=1) > 1e-6]


def _is_at(cut: Floats, moves: Sequence[Move], axis: int, when: str) -> Bools:
    """Which segments lie in a wall that moved."""
    found = np.zeros(len(cut), dtype=bool)
    for move in moves:
        if move.after != move.before and move.axis != "xyz"[axis]:
            places = cut[..., int(move.axis != "x")]
            for sign in (1, -1) if move.axis == "y" else (1,):
                found |= (np.abs(sign * places - getattr(move, when)) < _OFF / 2).all(axis=1)
    return found & (np.ptp(cut, axis=1).max(axis=1) > _OFF)


def _joined(cut: Floats) -> list[Floats]:
    """Each wall once, as two rooms' dots would fill each other's gaps."""
    import shapely

    lines = shapely.line_merge(shapely.union_all(shapely.linestrings(cut.round(6)))) if len(cut) else None
    return [shapely.get_coordinates(line) for line in shapely.get_parts(lines)] if lines else []
