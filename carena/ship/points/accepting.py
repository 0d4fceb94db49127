"""Which open points a ship file has vouched for."""

from collections.abc import Iterable
from dataclasses import replace

from carena.ship.points.ids import IDS
from carena.ship.schema.ship import ShipFile
from carena.ship.schema.values import nearest
from criteria.open_points import OpenPoint, each_once
from hullgeom.errors import InputError
from hullgeom.messages import tr

BY_FORMAT_1 = tr("A format 1 file takes this for granted")


def check_accepted(id_: str) -> None:
    """A misspelt id would accept nothing."""
    if id_ not in IDS:
        raise InputError(tr("accept: there is no open point {!r}; {}", id_, nearest(id_, IDS)))


def reason_for(file: ShipFile, id_: str) -> str | None:
    """Why the points of an id are accepted, if they are."""
    return file.accept.get(id_) or (BY_FORMAT_1 if IDS[id_] and file.format == 1 else None)


def vouched(file: ShipFile, points: Iterable[OpenPoint]) -> tuple[OpenPoint, ...]:
    """Each point once, with its reason if it has one. Those left open come first."""
    return each_once(replace(point, reason=reason_for(file, point.id) or point.reason) for point in points)
