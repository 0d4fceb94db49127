"""The entries of `[[damage_cases]]`."""

from collections.abc import Iterator

import numpy as np

from carena.ship.schema.damage import DamageCaseSection
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.messages import sentences, tr
from hullgeom.solid import Solid

_LEAST_ASKED = 0.9  # The lowest s that SOLAS asks of any one damage: regulation 8.2.
_FAR = 1000.0  # Metres. A limit of 99 or 999 is a way to say that there is none.


def box_of(entry: DamageCaseSection) -> Floats:
    """Its lowest and its highest corner, as written."""
    return np.array([span or (-np.inf, np.inf) for span in (entry.x, entry.y, entry.z)]).T


def case_points(entry: DamageCaseSection, s: float | None, hull: Solid) -> Iterator[OpenPoint]:
    """`s` is what the case gave, if it was judged by that."""
    if s is not None and entry.least_s <= s < _LEAST_ASKED:
        words = tr('The damage "{}" passes only by its least_s of {:g}.', entry.name, entry.least_s)
        yield OpenPoint("low_least_s", sentences(words, tr("SOLAS asks at least 0.9 of any one damage. Raise it.")))
    beyond = np.abs(box_of(entry) - np.clip(box_of(entry), *hull.bounds))
    if (beyond[np.isfinite(beyond)] > _FAR).any():
        words = tr('The box of the damage "{}" reaches over a kilometre from the hull.', entry.name)
        yield OpenPoint("unlikely_extent", sentences(words, tr("Give it in metres, with inf where it has no limit.")))
