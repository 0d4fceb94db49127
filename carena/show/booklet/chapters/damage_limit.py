"""The limiting GM that goes with an attained index, and each loading condition against it."""

from collections.abc import Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from carena.jobs.flooding.assessing import filed_limit
from carena.jobs.index.job import SubdivisionIndex
from carena.jobs.stability.job import Stability
from carena.show.booklet.blocks import Block, Chart, Heading, Text
from carena.show.booklet.chapters.shared import marked
from carena.show.formats.report import Column, Table
from carena.show.reports import common
from carena.show.reports.drawing import INK
from criteria.damage.filed import falls_short
from criteria.verdicts import complies
from hullgeom.messages import tr, tr_join
from hydro.records import Record

_BASIS = tr(
    "The limit is the GM that the index was worked out with: linear between the three draughts, and constant"
    " beyond them (MSC.429, regulation 5-1.4). It holds only within 0.5 % of L of a trim that was worked out."
)
_COLUMNS = (
    *(Column("number", tr("No."), "", 0), Column("name", tr("Condition")), common.DRAFT, common.TRIM),
    *(Column("gm", "GM", "m", 3), Column("least", tr("Least GM"), "m", 3), Column("words", tr("Verdict"))),
)


def damage_limit(
    found: SubdivisionIndex, states: Sequence[Stability], served: Sequence[str]
) -> tuple[list[Block], list[str]]:
    """The section, and the `served` conditions that the index says nothing good of. A failed one gives no limit."""
    heading = Heading(tr("Limiting GM for damage"))
    if not found.passed and complies(found.criteria) and not found.unsolved:
        return [heading, Text(tr("No limit can be given while a point is left open."), "alert")], []
    if not found.passed:
        words = tr("No limit can be given, because the ship does not comply at these values of GM.")
        return [heading, Text(words, "alert")], []
    limit = filed_limit(found.ship)
    rows: list[Record] = []
    for number, state in (its for its in enumerate(states, 1) if its[1].condition in served):
        draft, trim, gm = state.curve.draft, state.curve.trim, state.curve.gm
        least, words = None, tr("NOT ASSESSED")
        if draft is not None and trim is not None and gm is not None:
            least, covered = limit.least_gm(draft), limit.covers(draft, trim)
            words = tr("passed") if covered else tr("NOT ASSESSED: [subdivision] trims do not cover this trim")
            words = tr("FAILED") if falls_short(gm, least) else words
        figures = {"draft": draft, "trim": trim, "gm": gm, "least": least}
        rows.append({"number": number, "name": state.condition, **figures, "words": words})
    bad = [row for row in rows if row["words"] != "passed"]
    blocks: list[Block] = [
        heading,
        Text(_BASIS),
        Chart(tr("Least GM, and the conditions by number"), partial(_draw, limit.drafts, limit.gms, rows), 3.0),
    ]
    blocks += [marked(Table("", _COLUMNS, rows, leading=2), [row in bad for row in rows])] * bool(rows)
    return blocks, [tr("{}: least GM for damage: {}", row["name"], row["words"]) for row in bad]


def _draw(drafts: list[float], gms: list[float], rows: list[Record], figure: Figure) -> None:
    panel, points = figure.subplots(), [row for row in rows if row["least"] is not None]
    across = sorted([*drafts, *(row["draft"] for row in points)])
    panel.plot(across, np.interp(across, drafts, gms), color=INK, lw=1.6)
    panel.plot(drafts, gms, "s", color=INK, ms=4)
    panel.plot([row["draft"] for row in points], [row["gm"] for row in points], "o", color="black", mfc="white", ms=5)
    # Conditions that lie close together share a label.
    near = np.ptp(across) / 20, max([*gms, *(row["gm"] for row in points)]) / 10
    labels: dict[tuple[float, float], list[str]] = {}
    for row in points:
        point = row["draft"], row["gm"]
        point = next((other for other in labels if (np.abs(np.subtract(other, point)) < near).all()), point)
        labels[point] = [*labels.get(point, ()), str(row["number"])]
    for point, numbers in labels.items():
        # Not translated: matplotlib's words.
        panel.annotate(tr_join(numbers), point, xytext=(0, 8), textcoords="offset points", ha="center")
    panel.margins(0.05, 0.2)
    panel.set(xlabel=common.DRAFT.heading, ylabel="GM (m)", ylim=(min(0, panel.get_ylim()[0]), None))
