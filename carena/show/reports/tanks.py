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
from carena.show.reports.drawing import LINE_STYLES, title
from hullgeom.repair.account import place_of
from hydro.compartments.layout import largest_left_over
from hydro.compartments.soundings import TankTable
from hydro.records import Record, record

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CENTRE = [Column(key, key.upper(), "m", 3) for key in ("lcg", "tcg", "vcg")]
_MOST_PANELS = 12


def tanks_report(ship: Ship, tables: Sequence[TankTable], *, with_soundings: bool) -> Description:
    """JSON always has the soundings; the other formats have them if they were asked for."""
    plan = [_capacity(table) for table in tables]
    digits = decimals_for([row["volume"] for row in plan], 1)
    volume, mass = Column("volume", "Volume", "m³", digits), Column("mass", "Mass", "t", digits)
    inertia = Column("inertia", "Inertia", "m⁴", digits)
    capacities = Table(
        "Capacities",
        [
            *(Column("name", "Room"), Column("use", "Use"), Column("contents", "Contents")),
            *(replace(volume, key="moulded_volume", label="Moulded"), replace(volume, label="Net"), mass, *_CENTRE),
            replace(inertia, key="greatest_inertia", label="Most inertia"),
        ],
        plan,
        notes=[
            f"{contents}: {sum(row['volume'] for row in plan if row['contents'] == contents):,.{digits}f} m³ in all"
            for contents in dict.fromkeys(row["contents"] for row in plan if row["contents"])
        ],
    )
    columns = [Column("sounding", "Sounding", "m", 3), Column("ullage", "Ullage", "m", 3), volume]
    columns += [Column("fill", "Fill", "", 3), mass, *_CENTRE, inertia]
    columns.append(Column("free_surface_moment", "Free surface", "t·m", digits))
    levels = [{"room": table.room.name, **row} for table in tables for row in table.to_records()]
    soundings = [
        Table(f"{room}, {common.trim_words(trim)}, {common.heel_words(heel)}", columns, list(rows))
        for (room, trim, heel), rows in groupby(levels, lambda row: (row["room"], row["trim"], row["heel"]))
    ]
    left, whole = ship.unassigned_volume, ship.hull.solid.volume
    return Description(
        title="Tanks",
        facts={
            "Ship": ship.name,
            **common.hull_facts(ship.hull),
            "Rooms": f"{len(ship.rooms)}; {left:,.{digits}f} m³ of the hull, {left / whole:.1%}, is in no room"
            + _where(ship),
            "Basis": "volumes and inertias are net of structure; sounding and ullage are along the sounding pipe,"
            " or else the vertical through the room's centre",
        },
        tables=[capacities, *soundings] if with_soundings else [capacities],
        records=Table("All soundings", [Column("room", "Room"), common.TRIM, common.HEEL, *columns], levels)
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


def _where(ship: Ship) -> str:
    """The place of the largest piece that is left over, where rooms were evidently meant to fill the hull."""
    if not 1e-7 < ship.unassigned_volume / ship.hull.solid.volume < 0.1:
        return ""
    return f"; its largest piece is at {place_of(largest_left_over(ship.hull.solid, ship.rooms.values()))}"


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
            panel.plot(volumes, levels, LINE_STYLES[index % 4], label=table.title.removeprefix(f"{room}, "))
        panel.set(title=printable(room), xlabel="Volume (m³)", ylabel="Sounding (m)")
    if shown:
        figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    more = f"; the first {_MOST_PANELS} rooms of {len(rooms)}" if len(rooms) > _MOST_PANELS else ""
    title(figure, "Soundings", ship.hull, f"net of structure{more}", name=ship.name)
