"""When a well that is taken as flooded bears on a result."""

from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr
from hullgeom.plane import Plane
from hullgeom.solid import Solid
from hullgeom.wells import Well, cover_wells
from hydro.hulls.hull import AWASH, Hull

_DEEP, _LARGE = 0.5, 0.05  # Shares of the height of its brim over the keel, and of the hull's volume.

_dry: WeakKeyDictionary[Hull, tuple[Solid, Floats]] = WeakKeyDictionary()


def wells_words(wells: Sequence[Well]) -> str:
    """What they are, and how they are taken."""
    size, floor = sum(well.volume for well in wells), min(well.floor for well in wells)
    if len(wells) == 1:
        words = tr("The hull has a well of {:,.6g} m³, down to z = {:z.3f} m.", size, floor)
        return sentences(words, tr("It is taken as flooded to the level of the sea."))
    words = tr("The hull has {} wells of {:,.6g} m³ in all, down to z = {:z.3f} m.", len(wells), size, floor)
    return sentences(words, tr("They are taken as flooded to the level of the sea."))


def wells_under(hull: Hull, waterplanes: Iterable[Plane]) -> list[Well]:
    """Those that reach below any of the waterplanes."""
    planes, awash = list(waterplanes) if hull.wells else [], AWASH * hull.solid.size
    return [well for well in hull.wells if any(plane.heights(well.points).min() < -awash for plane in planes)]


def wells_immersed(hull: Hull, floatings: Sequence[tuple[Plane, float]]) -> list[Well]:
    """The same, where each waterplane is known by a plane parallel to it and by the volume below it."""

    def is_wet(well: Well, plane: Plane, volume: float) -> bool:
        return hull.solid.below(Plane(plane.normal, float((well.points @ plane.normal).min()))).volume < volume

    return [well for well in hull.wells if any(is_wet(well, *floating) for floating in floatings)]


def is_hold(hull: Hull, well: Well) -> bool:
    """Whether it is the inside of the ship, and no mere recess in her deck or space within her bulwarks."""
    is_deep = well.brim - well.floor > _DEEP * (well.brim - hull.solid.bounds[0, 2])
    return bool(is_deep and well.volume > _LARGE * hull.solid.volume)


def lever_gained(hull: Hull, waterplanes: Iterable[Plane]) -> float:
    """The most that flooded wells add to the righting lever, over waterplanes of growing heel, until a rim dips.

    Buoyancy that a well loses is made up at the centre of flotation, which rights the ship if that is on the low side.
    """
    if hull not in _dry:
        covered, (repair, *_) = cover_wells(hull.solid, hull.wells)
        _dry[hull] = covered, repair.edges.reshape(-1, 3)
    (covered, rim), most = _dry[hull], 0.0
    for plane in waterplanes:
        if plane.heights(rim).min() < 0:
            break
        dry, flooded = covered.below(plane), hull.solid.below(plane)
        if dry.area and flooded.volume:
            lost = dry.volume * np.subtract(dry.centre, dry.area_centre)
            lost -= flooded.volume * np.subtract(flooded.centre, dry.area_centre)
            most = max(most, float(np.sign(plane.normal[1]) * lost @ plane.axes[1]) / flooded.volume)
    return most
