"""The righting curve of each condition, with the areas, levers and angles of its criteria."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.check.job import Check, ConditionCheck
from carena.show.formats.text import printable
from carena.show.reports.drawing import ACCENT, INK, LINE_STYLES, angle_label, title
from criteria.intact.case import Case
from criteria.loading.free_surface import METHODS
from criteria.verdicts import Criterion, Sketch
from hullgeom.messages import reworded, tr
from hydro.floating.levers import SIDE_WORDS

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_HATCHES = ("///", "\\\\\\", "...", "xx")
_MOST_PANELS_ACROSS = 4
_TITLE_WIDTH = 56  # Characters over a panel.


def draw_check(result: Check, words: Sequence[str], figure: Figure) -> None:
    """A row of panels to each condition, whose verdict is in `words`."""
    groups = [panels_of(condition) for condition in result.conditions]
    across = min(max(map(len, groups)), _MOST_PANELS_ACROSS)
    rows, first = sum(math.ceil(len(panels) / across) for panels in groups), 1
    figure.set_size_inches(max(9, 5.5 * across), 0.8 + 3.8 * rows)
    for condition, verdict, panels in zip(result.conditions, words, groups, strict=True):
        for place, (case, verdicts) in enumerate(panels):
            panel = figure.add_subplot(rows, across, first + place)
            draw_criteria(panel, case, verdicts)
            subject = panel_title(case, verdicts) if place else tr("{}: {}", condition.name, verdict)
            is_good = all(one.passed or one.advisory for one in verdicts) and (place or condition.passed)
            panel.set_title(reworded(printable(subject), _fitted), color="black" if is_good else ACCENT)
        first += across * math.ceil(len(panels) / across)
    ship = result.ship
    method = tr("Free surface: {}", METHODS[ship.method(result.free_surface)])
    title(figure, tr("Intact stability"), ship.source, method, ship.name)


def panels_of(condition: ConditionCheck) -> list[tuple[Case, list[Criterion]]]:
    """Each criterion is drawn to the side that governs it. Those on GZ alone share a panel to each side."""
    sides: dict[str | None, Case] = {case.side: case for case in condition.cases}
    with_lever = [verdict for verdict in condition.criteria if verdict.sketch and verdict.sketch.levers]
    plain = [verdict for verdict in condition.criteria if verdict not in with_lever]
    by_severity = sorted((one for one in plain if one.side), key=lambda one: one.severity, reverse=True)
    ranked = Counter(one.side for one in by_severity if not one.passed) or Counter(one.side for one in by_severity)
    worst, *others = dict.fromkeys(
        [*(side for side, _ in ranked.most_common()), *(one.side for one in by_severity)] or [None]
    )
    panels = [(worst, [one for one in plain if one.side not in others])]
    panels += [(side, [one for one in plain if one.side == side]) for side in others]
    panels += [(verdict.side, [verdict]) for verdict in with_lever]
    return [(sides.get(side, condition.cases[0]), verdicts) for side, verdicts in panels]


def panel_title(case: Case, verdicts: Sequence[Criterion]) -> str:
    """For any panel but a condition's first."""
    has_lever = verdicts[0].sketch and verdicts[0].sketch.levers
    return verdicts[0].description if has_lever else tr("Criteria that are worse to {}", SIDE_WORDS[case.side])


def draw_criteria(panel: Axes, case: Case, verdicts: Sequence[Criterion]) -> None:
    """GZ, with the levers, areas and limiting angles of some criteria."""
    sketches = [verdict.sketch for verdict in verdicts if verdict.sketch] or [Sketch(case.curve)]
    curve = sketches[0].curve if sketches[0].levers else case.curve
    azimuth, flooding = sketches[0].axis or (None, case.downflooding)
    angles = dict(angle for sketch in sketches for angle in sketch.angles)
    areas = [area for sketch in sketches for area in sketch.areas if area[2] > area[1]]
    low = min([0.0, *(heel - 3 for heel in angles.values() if heel < 0)])
    high = max([60.0, *(heel + 5 for heel in (*angles.values(), *(area[2] for area in areas)) if math.isfinite(heel))])
    heels = np.linspace(low, min(high, 180), 241)
    gz = curve.levers(heels)[0]
    panel.axhline(0, color="black", lw=0.8)
    panel.plot(heels, np.where(heels <= flooding, gz, np.nan), color=INK, lw=1.8, label="GZ")
    panel.plot(heels, gz, ":", color=INK, lw=1)
    for index, (name, lever) in enumerate(lever for sketch in sketches for lever in sketch.levers):
        panel.plot(heels, lever(heels), LINE_STYLES[1 + index % 3], color=ACCENT, lw=1.2, label=printable(name))
    # An area that others tile, such as 0° to 40°, would only hide them.
    for index, (name, start, stop, floor) in enumerate(a for a in areas if not any(_holds(a, b) for b in areas)):
        span = np.linspace(start, stop, 81)
        style = {"facecolor": "none", "edgecolor": "0.55", "hatch": _HATCHES[index % 4], "lw": 0.5}
        panel.fill_between(span, curve.levers(span)[0], floor(span) if floor else 0, label=tr("area {}", name), **style)  # type: ignore[arg-type]
    if flooding < heels[-1]:
        angles[tr("downflooding")] = flooding
    for index, (name, heel) in enumerate(angles.items()):
        if math.isfinite(heel):
            marker = "o^sDv"[index % 5]
            panel.axvline(heel, color="0.5", lw=0.6)
            lever_there = curve.levers(np.array([heel]))[0]
            panel.plot(heel, lever_there, marker, color="black", mfc="white", ms=5, label=angle_label(heel, name))
    about = azimuth is not None and tr("Heel about the axis {:.1f}° to port of the bow (°)", azimuth)
    panel.set(xlabel=about or tr("Heel to {} (°)", SIDE_WORDS[case.side]), ylabel=tr("Lever (m)"))
    panel.legend(fontsize=7.5, frameon=True, framealpha=0.85)


def _fitted(heading: str) -> str:
    """Broken before the verdict and never within it, where half of it could say the opposite."""
    return heading if len(heading) <= _TITLE_WIDTH else ":\n".join(heading.rsplit(": ", 1))


def _holds(outer: tuple[str, float, float, object], inner: tuple[str, float, float, object]) -> bool:
    return outer[1] <= inner[1] and inner[2] <= outer[2] and outer[2] - outer[1] > inner[2] - inner[1]
