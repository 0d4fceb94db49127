"""What the reports on damage say of a flooded state."""

from collections.abc import Iterable, Sequence

from carena.jobs.flooding.states import FloodedState
from carena.show.formats.report import Column, Table
from carena.show.reports import common
from carena.show.reports.words import worded
from hullgeom.messages import tr, tr_join
from hydro.records import Record

S = Column("s", "s", "", 4)
ROOMS = Column("rooms", tr("Rooms"))
POSITION = (
    Column("mean_draft", tr("Draught"), "m", 3),
    common.TRIM,
    common.HEEL,
    Column("gm", "GM", "m", 3),
    Column("max_gz", tr("GZ max"), "m", 3),
    Column("range", tr("Range"), "°", 1),
)
STATE = (
    Column("stage", tr("Stage")),
    common.STATUS,
    *POSITION,
    Column("floodwater_volume", tr("Floodwater"), "m³", 1),
    Column("critical_opening", tr("Unprotected opening")),
    Column("critical_angle", tr("under at"), "°", 1),
    Column("weathertight_opening", tr("Weathertight opening")),
    Column("weathertight_clearance", tr("above water"), "m", 3),
    Column("weathertight_angle", tr("under at"), "°", 1),
    Column("equalising_time", tr("Equalising"), "s", 0),
    Column("reason", tr("Reason")),
)
_WATER = (Column("room", tr("Room")), Column("volume", tr("Volume"), "m³", 1))
_CENTRE = tuple(Column(key, key, "m", 3) for key in "xyz")


def with_names_joined(row: Record) -> Record:
    """For a table, whose cells hold no lists."""
    return row | {key: tr_join(row[key]) for key in ("rooms", "reached", "pipes", "flooded_rooms") if key in row}


def details_of(state: FloodedState, stages: Sequence[FloodedState]) -> Record:
    """The floodwater and the curve of a case's deciding state, and each of its stages."""
    own = state.to_record()
    return {"floodwater": own["floodwater"], "curve": own["curve"], "stages": [one.to_record() for one in stages]}


def state_tables(
    title: str, state: FloodedState, stages: Sequence[FloodedState], *, with_s: bool = True
) -> list[Table]:
    """Its stages, its floodwater and its curve."""
    rows = worded({"s": stage.s, **stage.figures()} for stage in stages)
    columns = [*STATE[:2], *POSITION, *[S] * with_s]
    tables = [Table(tr("{}: stages", title), columns, rows, notes=_openings(state.figures()))]
    water = [
        {"room": room, "volume": volume, **dict(zip("xyz", centre or (), strict=False))}
        for room, (volume, centre) in state.floodwater.items()
    ]
    curve = [{"heel": heel, "gz": gz} for heel, gz in state.curve]
    tables += [Table(tr("{}: floodwater, {}", title, state.name), [*_WATER, *_CENTRE], water)] * bool(water)
    levers = [common.HEEL, Column("gz", "GZ", "m", 3)]
    tables += [Table(tr("{}: GZ, {}", title, state.name), levers, curve)] * bool(curve)
    return tables


def provisional_notices(figures: Iterable[str]) -> list[str]:
    """One notice, if there are any."""
    listed = tr_join(figures, "; ")
    return [tr("Provisional, because no rule text at hand confirmed it: {}.", listed)] if listed else []


def _openings(figures: Record) -> list[str]:
    notes = []
    if name := figures["critical_opening"]:
        notes.append(tr('Unprotected "{}" goes under at {}.', name, common.heel_words(figures["critical_angle"])))
    if name := figures["weathertight_opening"]:
        angle = figures["weathertight_angle"]
        under = tr("stays dry through the range") if angle is None else tr("is under at {}", common.heel_words(angle))
        notes.append(
            tr('Weathertight "{}" is {:.3f} m above the water, and {}.', name, figures["weathertight_clearance"], under)
        )
    return notes
