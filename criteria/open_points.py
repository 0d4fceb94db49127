"""What could flatter a ship, and stops "complies" until its user mends it or vouches for it."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal, get_args

from hullgeom.messages import sentences, tr
from hydro.records import Record

Job = Literal["check", "limits", "damage", "index", "incline"]
EVERY_JOB: frozenset[Job] = frozenset(get_args(Job))
AFLOAT: frozenset[Job] = EVERY_JOB - {"incline"}
INTACT: frozenset[Job] = frozenset({"check", "limits"})
LOADED: frozenset[Job] = INTACT | {"damage"}  # The jobs that read the loading conditions.


@dataclass(frozen=True)
class OpenPoint:
    """`message` says what is in doubt and how to mend it. `reason` is why it was accepted, if it was.

    It holds back the verdict of the jobs that it `bears_on`: in one `condition`, or else in all.
    """

    id: str
    message: str
    reason: str | None = None
    condition: str | None = None
    bears_on: frozenset[Job] = field(default=EVERY_JOB, compare=False, repr=False)

    @property
    def accepted(self) -> bool:
        """Whether someone has vouched for it."""
        return self.reason is not None

    @property
    def words(self) -> str:
        """The message, with the condition that it is about, and the way to accept it if it is open."""
        about = tr("{}: {}", self.condition, self.message) if self.condition else self.message
        way = tr('To vouch for it, give [accept] {} = "your reason".', self.id)
        return about if self.accepted else sentences(about, way)

    def to_record(self) -> Record:
        """With `words` as the message."""
        own = {"id": self.id, "message": self.words, "accepted": self.accepted}
        return own | {"reason": self.reason, "condition": self.condition}


def all_accepted(points: Iterable[OpenPoint]) -> bool:
    """Whether no point is left open."""
    return all(point.accepted for point in points)


def each_once(points: Iterable[OpenPoint]) -> tuple[OpenPoint, ...]:
    """Those that are left open come first."""
    return tuple(sorted(dict.fromkeys(points), key=lambda point: point.accepted))
