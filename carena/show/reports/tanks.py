"""The capacity plan, and sounding tables."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

from carena.ship.model import Ship
from carena.show.formats.report import Column, Description, Table, decimals_for
from carena.show.formats.text import printable
from carena.show.reports import common
from carena.show.reports.drawing import BELOW, LINE_STYLES, title
from carena.show.reports.words import worded
from hullgeom.messages import tr
from hullgeom.repair.account import place_of
from hydro.compartments.layout import largest_left_over
from hydro.compartments.soundings import TankTable
from hydro.records import Record, record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CENTRE = [Column(key, key.upper(), "m", 3) for key in ("lcg", "tcg", "vcg")]
_MOST_PANELS = 12
_BASIS = tr(
    "volumes and inertias are net of structure; sounding and ullage are along the sounding pipe,"
    " or else the vertical through the room's centre"
)


def tanks_report(ship: Ship, tables: Sequence[TankTable], *, with_soundings: bool) -> Description:
    """JSON always has the soundings; the other formats have them if they were asked for."""
    plan = worded(map(_capacity, tables))
    digits = decimals_for([row["volume"] for row in plan], 1)
    volume, mass = Column("volume", tr("Volume"), "m³", digits), Column("mass", tr("Mass"), "t", digits)
    inertia = Column("inertia", tr("Inertia"), "m⁴", digits)
    totals = {
        contents: sum(row["volume"] for row in plan if row["contents"] == contents)
        for contents in dict.fromkeys(row["contents"] for row in plan if row["contents"])
    }
    notes = [tr("{}: {} m³ in all", contents, common.grouped(total, digits)) for contents, total in totals.items()]
    columns = [Column("name", tr("Room")), Column("use", tr("Use")), Column("contents", tr("Contents"))]
    columns += [replace(volume, key="moulded_volume", label=tr("Moulded")), replace(volume, label=tr("Net"))]
    columns += [mass, *_CENTRE, replace(inertia, key="greatest_inertia", label=tr("Most inertia"))]
    capacities = Table(tr("Capacities"), columns, plan, notes=notes)
    columns = [Column("sounding", tr("Sounding"), "m", 3), Column("ullage", tr("Ullage"), "m", 3), volume]
    columns += [Column("fill", tr("Fill"), "", 3), mass, *_CENTRE, inertia]
    columns.append(Column("free_surface_moment", tr("Free surface"), "t·m", digits))
    levels = [{"room": table.room.name, **row} for table in tables for row in table.to_records()]
    soundings = [
        Table(tr("{}, {}", room, _attitude(trim, heel)), columns, list(rows))
        for (room, trim, heel), rows in groupby(levels, lambda row: (row["room"], row["trim"], row["heel"]))
    ]
    left, whole = ship.unassigned_volume, ship.hull.solid.volume
    spare = tr("{} m³ of the hull, {:.1%}, is in no room", common.grouped(left, digits), left / whole)
    return Description(
        title=tr("Tanks"),
        facts={
            tr("Ship"): ship.name,
            **common.hull_facts(ship.hull),
            tr("Rooms"): tr("{}; {}{}", len(ship.rooms), spare, _where(ship)),
            tr("Basis"): _BASIS,
        },
        tables=[capacities, *soundings] if with_soundings else [capacities],
        records=Table(tr("All soundings"), [Column("room", tr("Room")), common.TRIM, common.HEEL, *columns], levels)
        if with_soundings
        else capacities,
        data={
            "ship": ship.name,
            "unassigned_volume": left,
            "rooms": [
                row | {"centre": table.room.solid.centre, "soundings": table.to_records()}
                for row, table in zip(plan, tables, strict=True)
            ],
        },
        notices=[*ship.notes, *ship.hull.doubts],
        draw=partial(_draw, ship, soundings),
    )


def _attitude(trim: float, heel: float) -> str:
    return tr("{}, {}", common.trim_words(trim), common.heel_words(heel))


def _where(ship: Ship) -> str:
    """The place of the largest piece that is left over, where rooms were evidently meant to fill the hull."""
    if not 1e-7 < ship.unassigned_volume / ship.hull.solid.volume < 0.1:
        return ""
    return tr("; its largest piece is at {}", place_of(largest_left_over(ship.hull.solid, ship.rooms.values())))


def _capacity(table: TankTable) -> Record:
    room = table.room
    return record(
        name=room.name,
        use=room.use,
        contents=room.contents,
        moulded_volume=room.volume,
        volume=room.capacity,
        density=room.density,
        mass=room.density and room.density * room.capacity,
        **dict(zip(("lcg", "tcg", "vcg"), room.solid.centre, strict=True)),
        greatest_inertia=room.greatest_inertia if room.use in (None, "liquid", "cargo_liquid") else None,
    )


def _draw(ship: Ship, soundings: list[Table], figure: Figure) -> None:
    rooms = [(room, list(tables)) for room, tables in groupby(soundings, lambda table: table.rows[0]["room"])]
    shown = rooms[:_MOST_PANELS]
    across = min(len(shown), 4) or 1
    down = -(-len(shown) // across) or 1
    figure.set_size_inches(max(8, 3.2 * across), 2 + 3 * down)
    for place, (room, tables) in enumerate(shown, 1):
        panel = figure.add_subplot(down, across, place)
        for index, table in enumerate(tables):
            volumes, levels = ([row[key] for row in table.rows] for key in ("volume", "sounding"))
            label = _attitude(table.rows[0]["trim"], table.rows[0]["heel"])
            panel.plot(volumes, levels, LINE_STYLES[index % 4], label=label)
        panel.set(title=printable(room), xlabel=tr("Volume (m³)"), ylabel=tr("Sounding (m)"))
    if shown:
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc=BELOW, ncols=max(2, across))
    more = tr("; the first {} rooms of {}", _MOST_PANELS, len(rooms)) if len(rooms) > _MOST_PANELS else ""
    title(figure, tr("Soundings"), ship.hull, tr("net of structure") + more, name=ship.name)
