"""The ship itself: particulars, lines, arrangement and openings."""

from functools import partial

from carena.ship.conditions import lightship_of
from carena.ship.model import Ship
from carena.show.booklet import plans
from carena.show.booklet.blocks import Block, Chapter, Chart, Facts, Heading, Text, absent
from carena.show.booklet.chapters.shared import lightship_words
from carena.show.booklet.words import plain
from carena.show.formats.report import Column, Table, decimals_for
from carena.show.reports import common
from hullgeom.messages import tr, tr_join
from hydro.vessels.loading import Loading

_NAME = Column("name", tr("Name"))
_XYZ = [Column(axis, axis, "m", 3) for axis in "xyz"]
_SIZES = {"load_line": tr("Load line draught"), "timber_load_line": tr("Timber load line draught")}
_BUOYANCY = {"always": tr("always"), "until_openings_dip": tr("until an opening into it dips"), "never": tr("never")}
_CLOSED = tr(
    "Only the openings marked for downflooding end the intact curve. All others are taken as closed, and must be kept"
    " so at sea. Each condition gives its downflooding angle."
)
_LANDSCAPE_WIDTH, _PORTRAIT_WIDTH, _AXES = 9.9, 6.5, 0.55  # Inches.


def particulars(ship: Ship) -> Chapter:
    """Only what the file gives or the mesh shows."""
    file, section = ship.file, ship.file.hull or ship.file.booklet
    facts = {tr("Ship"): ship.name, tr("Type"): plain(file.type) or tr("not given")}
    if file.hull:
        facts[tr("Length between perpendiculars")] = f"{ship.hull.length:.3f} m"
    facts |= common.dimension_facts(ship)
    facts |= {label: f"{size:.3f} m" for key, label in _SIZES.items() if (size := getattr(section, key, None))}
    if weights := lightship_of(file, ship.vessel if file.hull else None):
        light = Loading(weights=tuple(weights))
        facts[tr("Lightship")] = lightship_words(light.displacement, light.cog)
    blocks: list[Block] = [Facts(facts | common.hull_facts(ship.source))]
    if file.superstructures:
        rows = [{"name": part.name, "buoyant": _BUOYANCY[part.buoyant]} for part in file.superstructures]
        blocks.append(Table(tr("Superstructures"), [_NAME, Column("buoyant", tr("Gives buoyancy"))], rows))
    if file.hull and ship.vessel.marks:
        columns = [_NAME, *_XYZ[:2], Column("base", tr("Zero at z"), "m", 3)]
        blocks.append(Table(tr("Draught marks"), columns, [vars(mark) for mark in ship.vessel.marks]))
    return Chapter(tr("Particulars"), [*blocks, absent(tr("the ship's number, flag, owner, builder and class"))])


def lines_and_arrangement(ship: Ship) -> Chapter:
    """Each view is to scale, and has its axes in metres."""
    bare = ship.vessel.bare_hull
    ys, zs = (tr_join(f"{level:zg}" for level in plans.levels_of(bare, axis)) for axis in (1, 2))
    aft = (
        tr("those aft of amidships are to the left")
        if plans.is_symmetric(bare)
        else tr("those aft of amidships are dashed")
    )
    body = tr("Body plan: 21 stations, evenly spaced between the perpendiculars; {}", aft)
    blocks: list[Block] = [
        Heading(tr("Lines")),
        *[Text(tr("A dashed level line is the load line."))] * bool(ship.file.hull and ship.file.hull.load_line),
        Chart(body, partial(plans.draw_body_plan, ship), 5.0),
        Chart(tr("Buttocks at y = {} m", ys), partial(plans.draw_lines, ship, 1), _height(ship, 2, bare=True)),
        Chart(tr("Waterlines at z = {} m", zs), partial(plans.draw_lines, ship, 2), _height(ship, 1, bare=True)),
    ]
    if ship.rooms:
        blocks += [
            Heading(tr("Arrangement"), new_page=True),
            Text(tr("Rooms have the numbers of the table of capacities. Tanks are shaded.")),
            Chart(tr("Centreline section"), partial(plans.draw_rooms, ship, 1, 0.0), _height(ship, 2)),
            *(
                Chart(tr("Plan at z = {:z.2f} m", z), partial(plans.draw_rooms, ship, 2, z), _height(ship, 1))
                for z in plans.deck_levels(ship)
            ),
        ]
    return Chapter(tr("Lines and arrangement"), blocks, landscape=True)


def openings(ship: Ship) -> Chapter:
    """An outline is listed by its lowest corner."""
    blocks: list[Block] = [
        Chart(tr("Wind profile and openings"), partial(plans.draw_openings, ship, 1), profile_height(ship))
    ]
    if not ship.openings:
        return Chapter(tr("Openings"), [*blocks, absent(tr("the openings"))])
    length, breadth, _ = ship.hull.solid.extents
    height = min(_PORTRAIT_WIDTH * breadth / length + _AXES, 4.0)
    rows = [
        {
            "name": one.name,
            "kind": plain(one.kind),
            "rooms": tr_join(one.rooms) or None,
            "downflooding": one in ship.vessel.downflooding_openings,
            **dict(zip("xyz", one.points[one.points[:, 2].argmin()].tolist(), strict=True)),
            "outline": len(one.points) > 1,
        }
        for one in ship.openings
    ]
    digits = decimals_for([length], 2, 4)
    columns = [Column("name", tr("Opening")), Column("kind", tr("Kind")), Column("rooms", tr("Rooms"))]
    columns += [Column(axis, axis, "m", digits, "outline") for axis in "xyz"]
    columns.append(Column("downflooding", tr("Downflooding")))
    corner = [tr("* The lowest corner of an outline.")] * any(row["outline"] for row in rows)
    blocks += [
        Chart(tr("Openings from above"), partial(plans.draw_openings, ship, 2), height),
        Text(_CLOSED),
        Table("", columns, rows, notes=corner),
    ]
    return Chapter(tr("Openings"), blocks)


def profile_height(ship: Ship, most: float = 4.2) -> float:
    """In inches, with its legend, across an upright page."""
    aft, low, fore, high = ship.vessel.profile.bounds
    return min(_PORTRAIT_WIDTH * (high - low) / (fore - aft) + _AXES + 0.4, most)


def _height(ship: Ship, axis: int, *, bare: bool = False) -> float:
    extents = (ship.vessel.bare_hull if bare else ship.hull.solid).extents
    most = 5.0 if axis == 1 and extents[1] > extents[0] / 2 else 2.8
    return min(1.07 * _LANDSCAPE_WIDTH * float(extents[axis] / extents[0]) + _AXES, most)
