"""What is in doubt about a damage case."""

from collections.abc import Iterator, Sequence

import numpy as np

from carena.jobs.damage.cases import DamageCase
from carena.jobs.damage.generating import required_standard
from carena.ship.model import Ship
from carena.ship.points.accepting import vouched
from carena.ship.schema.damage import DamageCaseSection
from criteria.open_points import OpenPoint
from hullgeom.arrays import Floats
from hullgeom.messages import reworded, sentences, tr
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


def stage_points(cases: Sequence[DamageCase]) -> Iterator[OpenPoint]:
    """Of cases that pass under rules which leave the stages on the way to the Administration."""
    passed = (case for case in cases if case.s is None and case.passed and not case.advisory)
    if failing := [(case, stage) for case in passed for stage in case.stages if not stage.s]:
        case, stage = failing[0]
        words = tr('The damage "{}" passes in "{}", but not on the way ({}):', case.name, case.condition, stage.name)
        remedy = tr("The Administration must be satisfied with such stages, of which there are {}.", len(failing))
        yield OpenPoint("intermediate_stage", sentences(tr("{} {}.", words, reworded(stage.reason, _bare)), remedy))


def standard_points(ship: Ship) -> tuple[OpenPoint, ...]:
    """For a booklet, which is to hold all that the ship's type requires."""
    if not (required := required_standard(ship)):
        return ()
    words = tr("A ship of this type must survive the damages of {}, and none were generated.", required)
    point = OpenPoint("no_damage_standard", sentences(words, tr("Name the standard in [damage] generate.")))
    return vouched(ship.file, [point])


def _bare(words: str) -> str:
    return words.rstrip(".")
