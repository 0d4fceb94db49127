"""From draughts and freeboards as they were read to a waterline."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from carena.jobs.incline.schema import DraftSection, FreeboardSection, Readings
from carena.ship.errors import Errors
from carena.ship.schema.values import nearest
from hullgeom.errors import InputError, naming
from hullgeom.messages import tr
from hullgeom.plane import Plane
from hullgeom.sections import section
from hydro.inclining.waterline import Waterline, fit_waterline, outermost, plane_at, plane_for
from hydro.vessels.vessel import Vessel

_SIGNS = {"port": 1.0, "starboard": -1.0}
_BEYOND = 0.05  # Share of the hull's extent by which a mark may stand outside the mesh, as on a rudder.


@dataclass(frozen=True)
class Level:
    """One reading, the point of the water's surface that it gives, and how far that is above the fitted line."""

    name: str
    kind: str
    side: str | None
    reading: float
    x: float
    y: float
    z: float
    residual: float = 0.0


def waterline_of(readings: Readings, vessel: Vessel, density: float) -> tuple[Waterline, tuple[Level, ...]]:
    """Fitted to the readings, or as it is stated in their place."""
    if readings.trim is not None:
        hull, mass, attitude = vessel.hull, readings.displacement, (readings.trim, readings.heel or 0.0)
        plane = plane_for(hull, mass, *attitude, density) if mass else plane_at(hull, readings.draft or 0.0, *attitude)
        return Waterline(plane, plane, readings.heel is not None), ()
    levels: list[Level] = []
    errors = Errors()
    for number, draft in enumerate(readings.drafts, 1):
        with errors.kept(), naming(f'drafts "{draft.mark}"' if draft.mark else tr("drafts item {}", number)):
            levels += (_on_the_hull(level, vessel) for level in _drafts(draft, vessel))
    for number, freeboard in enumerate(readings.freeboards, 1):
        with errors.kept(), naming(tr("freeboards item {}", number)):
            levels += (_on_the_hull(level, vessel) for level in _freeboards(freeboard, vessel))
    errors.raise_any()
    with naming(tr("drafts and freeboards")):
        waterline = fit_waterline(vessel.hull, np.array([(one.x, one.y, one.z) for one in levels]), readings.heel)
    return waterline, tuple(replace(one, residual=off) for one, off in zip(levels, waterline.residuals, strict=True))


def _sides(entry: DraftSection | FreeboardSection, single: float | None) -> list[tuple[str | None, float]]:
    pairs = [("port", entry.port), ("starboard", entry.starboard), (entry.side, single)]
    return [(side, reading) for side, reading in pairs if reading is not None]


def _drafts(entry: DraftSection, vessel: Vessel) -> Iterator[Level]:
    marks = {mark.name: mark for mark in vessel.marks}
    mark, x = marks.get(entry.mark or ""), entry.x
    if x is None:
        if mark is None:
            raise InputError(tr("the ship file has no such mark, so give its x; {}", nearest(entry.mark or "", marks)))
        x = mark.x
    base = entry.base if entry.base is not None else mark.base if mark else 0.0
    for side, reading in _sides(entry, entry.draft):
        z, y = base + reading, entry.y if entry.y is not None else mark.y if mark else 0.0
        if side and (y or entry.y is not None):
            y = _SIGNS[side] * abs(y)
        elif side and len(outline := section(vessel.hull.solid, Plane((0.0, 0.0, 1.0), z)).segments):
            y = outermost(outline, x, _SIGNS[side])[0]
        yield Level(entry.mark or f"x = {x:g}", "draft", side or _side_of(y), reading, x, y, z)


def _freeboards(entry: FreeboardSection, vessel: Vessel) -> Iterator[Level]:
    for told, reading in _sides(entry, entry.freeboard):
        side = told or _side_of(entry.y or 0.0)
        y, deck = outermost(vessel.deck_edge, entry.x, _SIGNS[side or "port"])
        if entry.y is not None:
            y = _SIGNS[told] * abs(entry.y) if told else entry.y
        z = (deck if entry.deck is None else entry.deck) + entry.coaming - reading
        yield Level(f"x = {entry.x:g}", "freeboard", side, reading, entry.x, y, z)


def _side_of(y: float) -> str | None:
    return None if not y else "port" if y > 0 else "starboard"


def _on_the_hull(level: Level, vessel: Vessel) -> Level:
    solid = vessel.hull.solid
    for axis, value, low, high, extent in zip(
        "xyz", (level.x, level.y, level.z), *solid.bounds, solid.extents, strict=True
    ):
        if not low - _BEYOND * extent <= value <= high + _BEYOND * extent:
            at = f"{axis} = {value:g}"
            raise InputError(
                tr("this puts the water at {}, off the hull ({:g} to {:g}); is it in metres?", at, low, high)
            )
    return level
