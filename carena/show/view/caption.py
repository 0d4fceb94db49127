"""The words and figures that go with a picture."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from carena.show.formats.text import printable
from carena.show.reports.common import MEANINGS, heel_words, trim_words
from carena.show.translation import Translator
from carena.show.view.intact import tonnes
from carena.show.view.pose import Pose
from carena.show.view.subject import FLOODWATER
from hullgeom.messages import tr, tr_join
from hydro.floating.equilibrium import Status

_MOST_NAMES = 5
_LEAST_RISE = 0.1  # As the solver's own draughts: nearer to her side than 84°, a ship has none.
_FATES = {
    Status.SINKS: tr("The ship sinks"),
    Status.PLUNGES: tr("The ship plunges"),
    Status.CAPSIZES: tr("The ship capsizes"),
    Status.NOT_CONVERGED: tr("No floating position was found"),
}


class Caption(NamedTuple):
    """In one language. `warning` is empty unless the ship is lost."""

    title: tuple[str, ...]
    warning: str
    facts: dict[str, str]
    notes: tuple[str, ...]

    def __str__(self) -> str:
        facts = (f"{label}: {value}" for label, value in self.facts.items())
        return "\n".join(filter(None, (*self.title, self.warning, *facts, *self.notes)))


def caption_of(pose: Pose, translator: Translator) -> Caption:
    """Figures are those of the attitude drawn, unless their label says otherwise."""
    subject, notes = pose.subject, []
    if subject.flooded:
        largest_first = sorted(subject.flooded, key=lambda name: -subject.flooded[name].volume)
        notes.append(tr("Flooded: {}.", some_of(largest_first)))
    if pose.immersed:
        notes.append(tr("Openings under water: {}.", some_of([one.name for one in pose.immersed])))
    heel = pose.state.heel if pose.state else 0.0
    if lost := [name for step, name in subject.steps if math.copysign(1, step) * heel >= abs(step)]:
        notes.append(tr("No longer buoyant at this heel: {}.", some_of(lost)))

    def shown(text: str) -> str:
        return printable(translator(text))

    facts = {shown(label): shown(value) for label, value in (_position(pose) | dict(subject.facts)).items()}
    title = tuple(map(shown, subject.title))
    return Caption(title, shown(_warning(pose)), facts, tuple(map(shown, (*notes, *subject.notes))))


def some_of(names: Sequence[str]) -> str:
    """The first few, and a count of the rest."""
    rest = len(names) - _MOST_NAMES
    return tr_join(names) if rest <= 1 else tr("{} and {} more", tr_join(names[:_MOST_NAMES]), rest)


def _warning(pose: Pose) -> str:
    if pose.state:
        fate = pose.subject.status
        return "" if fate is Status.OK else tr("{} when let go; it is held at this heel.", _FATES[fate])
    where = "" if pose.held_at is None else tr(" at {:z.1f}° of heel", pose.held_at)
    cause = "" if pose.subject.flooded else ": " + MEANINGS[pose.status]
    return tr("{}{}{}. It is drawn upright and out of the water.", _FATES[pose.status], where, cause)


def _position(pose: Pose) -> dict[str, str]:
    state, sea, hull = pose.state, pose.sea, pose.subject.hull
    if not (state and sea):
        return {}
    heel, is_free = heel_words(state.heel), pose.held_at is None and pose.subject.has_gravity
    facts = {tr("Heel"): tr("{}, at rest", heel) if is_free else tr("{}, held", heel)}
    if sea.normal[2] > _LEAST_RISE:
        aft, middle, forward = (hull.draft_at(sea, x) for x in (hull.ap, hull.midship, hull.fp))
        facts |= {tr("Draught aft"): f"{aft:z.3f} m", tr("Draught midships"): f"{middle:z.3f} m"}
        facts |= {tr("Draught forward"): f"{forward:z.3f} m", tr("Trim"): trim_words(forward - aft)}
    if pose.held_at is not None:
        # Signed as a naval architect reads it: positive when it rights the ship.
        facts["GZ" if pose.subject.has_gravity else "KN"] = f"{pose.sign * state.gz:z.3f} m"
    if pose.subject.flooded:
        facts[tr("Floodwater")] = tonnes(sum(v for water, _, v in pose.waters if water.kind == FLOODWATER)) + " m³"
    return facts
