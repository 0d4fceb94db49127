"""The heads of water on doors, and the worst waterlines."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from carena.jobs.index.heads import DoorHead, WaterHeads
from carena.show.formats.report import Column, Description, Table
from carena.show.formats.text import printable
from carena.show.reports import common, flooded
from carena.show.reports.drawing import ACCENT, BELOW, INK, title
from carena.show.reports.points import verdict_words
from carena.show.reports.verdicts import WORDS
from criteria.damage.factors import DRAFT_WORDS
from criteria.damage.heads import is_door
from hullgeom.messages import tr, tr_join
from hydro.records import Record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_SIDES = {"starboard": tr("Starboard side"), "centreline": tr("Centreline"), "port": tr("Port side")}
_STAGES = {"final": tr("Final"), "intermediate": tr("Intermediate")}
_VERDICTS = {True: WORDS["passed"], False: WORDS["failed"], None: WORDS["not_assessed"]}
_DOORS = (
    Column("name", tr("Door")),
    *(Column(key, label, "m", 3) for key, label in _STAGES.items()),
    *(Column("in_range", tr("In the range"), "m", 3), Column("needed", tr("Head needed"), "m", 3)),
    *(Column("head", tr("Built for"), "m", 3), Column("words", tr("Verdict"))),
)
_MEANING = tr("Each is the greatest depth of the door's lowest point; a negative one is its height above the water.")
_LOST = tr("A damage that would put a door under more than its head is lost, and is left out: see `carena index`.")
_MOST_NAMED = 12


def heads_report(result: WaterHeads) -> Description:
    """CSV gets the doors, or the waterlines of a ship that has none."""
    ship, rows = result.ship, result.to_records()
    shown = [flooded.with_names_joined(row) | {"words": _VERDICTS[row["sufficient"]]} for row in rows]
    causes = [_cause(door) for door in result.doors if door.needed]
    doors = Table(tr("Heads of water on doors"), _DOORS, shown, notes=[_MEANING, *causes])
    columns = [*_DOORS[:-1], Column("sufficient", tr("Passed")), flooded.ROOMS, Column("draft", tr("Draught"))]
    lines, are_held = _waterlines(result), all(door.sufficient is not False for door in result.doors)
    facts = {tr("Ship"): ship.name, **common.hull_facts(ship.hull)}
    facts[tr("Rules")] = tr("SOLAS II-1 regulation 17, {} edition", result.edition)
    if result.doors:
        facts[tr("Result")] = verdict_words(result.passed, are_held and not result.unsolved, result.open_points)
    doubts = shortcomings(result) + flooded.provisional_notices(result.provisional)
    doubts += [_LOST] * any(door.head for door in result.doors)
    return Description(
        title=tr("Heads of water"),
        dated=True,
        facts=facts,
        tables=[*[doors] * bool(rows), lines],
        records=Table(doors.title, columns, shown) if rows else lines,
        data={
            "ship": ship.name,
            **{key: getattr(result, key) for key in ("edition", "passed", "unsolved")},
            "provisional": bool(result.provisional),
            "doors": rows,
            "waterlines": [line._asdict() for line in result.waterlines],
        },
        notices=[*ship.notes, *common.hull_notices(ship.hull), *result.notes, *doubts],
        succeeded=result.passed,
        draw=partial(_draw, result),
        open_points=result.open_points,
    )


def shortcomings(result: WaterHeads) -> list[str]:
    """What keeps it from passing, but for open points."""
    found = [tr("{:,} floodings could not be solved, so a head may be greater.", result.unsolved)] * bool(
        result.unsolved
    )
    if all(line.final is None for line in result.waterlines):
        found.append(tr("The ship survives no damage, so there is no waterline to give."))
    for door in result.doors:
        if door.sufficient is None:
            found.append(
                tr('"{}" must hold {:.3f} m of water. Make it watertight, and give its head.', door.name, door.needed)
            )
        elif not door.sufficient:
            found.append(tr('FAILED: "{}" must be watertight under {:.3f} m of water.', door.name, door.needed))
    return found


def _cause(door: DoorHead) -> str:
    return tr("{}: {}, at the {} draught.", door.name, tr_join(door.rooms), DRAFT_WORDS[door.draft or "deepest"])


def _waterlines(result: WaterHeads) -> Table:
    rows: dict[float, Record] = {}
    for line in result.waterlines:
        rows.setdefault(line.x, {"x": line.x}).update(
            {f"{stage}_{line.side}": getattr(line, stage) for stage in _STAGES}
        )
    columns = [Column("x", "x", "m", 2)]
    columns += [
        Column(f"{stage}_{side}", tr("{}: {}", its, words), "m", 3)
        for stage, its in _STAGES.items()
        for side, words in _SIDES.items()
    ]
    note = tr("Each is the highest z of the sea, with the ship at rest. The sides are at half the breadth B.")
    return Table(tr("Worst waterlines"), columns, list(rows.values()), notes=[note])


def _draw(result: WaterHeads, figure: Figure) -> None:
    """In profile. Each side's line is the higher of port and starboard."""
    ship, panel = result.ship, figure.subplots()
    figure.set_size_inches(11, 5.5)
    for part in getattr(ship.vessel.profile, "geoms", [ship.vessel.profile]):
        panel.fill(*part.exterior.xy, facecolor="0.94", edgecolor="0.6", lw=0.7)
    x = [line.x for line in result.waterlines[:: len(_SIDES)]]
    for (stage, words), colour in zip(_STAGES.items(), (INK, ACCENT), strict=True):
        levels = np.array([getattr(line, stage) for line in result.waterlines], dtype=float).reshape(-1, len(_SIDES))
        if np.isfinite(levels).any():
            panel.plot(x, levels.max(axis=1), color=colour, label=tr("{}: {}", words, tr("Ship's side")))
            panel.plot(x, levels[:, 1], color=colour, ls="--", label=tr("{}: {}", words, _SIDES["centreline"]))
    sills = {one.name: one.points[one.points[:, 2].argmin(), ::2] for one in filter(is_door, ship.openings)}
    if sills:
        panel.plot(*np.transpose(list(sills.values())), "s", color="black", ms=4, label=tr("Door"))
    for name, sill in sills.items() if len(sills) <= _MOST_NAMED else ():
        # Not translated: matplotlib's words.
        panel.annotate(
            printable(name), tuple(sill), xytext=(0, -11), textcoords="offset points", ha="center", fontsize=7
        )
    panel.set(xlabel="x (m)", ylabel="z (m)")
    if panel.get_legend_handles_labels()[0]:
        figure.legend(loc=BELOW, ncols=5)
    words = tr("SOLAS II-1 regulation 17, {} edition", result.edition)
    title(figure, tr("Worst waterlines"), ship.hull, words, name=ship.name)
