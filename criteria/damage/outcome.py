"""What the index asks of one breach, and what it keeps of the answer."""

from typing import NamedTuple

from criteria.damage.stages import Survival
from criteria.damage.survival import Initial
from hydro.flooding.floodings import Intact


class Undamaged(NamedTuple):
    """An initial condition of the index: its rooms hold nothing that could run out."""

    intact: Intact
    heeling_lever: float

    def initial(self, *, s_alone: bool) -> Initial:
        """With nothing known of it yet."""
        return Initial(lambda _: self.intact, self.heeling_lever, s_alone)


class Outcome(NamedTuple):
    """The least s with some rooms `breached`: it comes with the tanks of `full` full."""

    s: float
    breached: int
    full: int
    equalising_time: float | None

    @classmethod
    def of(cls, survival: Survival) -> "Outcome":
        """Without its stages."""
        return cls(survival.worst.s, survival.breached, survival.full, survival.equalising_time)
