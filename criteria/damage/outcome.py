"""What the index asks of one breach, and what it keeps of the answer."""

from typing import NamedTuple

from criteria.damage.survival import Initial
from hydro.flooding.solving import Intact


class Undamaged(NamedTuple):
    """An initial condition of the index: its rooms hold nothing that could run out."""

    intact: Intact
    heeling_lever: float

    def initial(self, *, s_alone: bool) -> Initial:
        """With nothing known of it yet."""
        return Initial(lambda _: self.intact, self.heeling_lever, s_alone)


class Outcome(NamedTuple):
    """The least s of some extents of damage: it comes of the rooms `breached`, with the tanks of `full` full."""

    s: float
    breached: int
    full: int
    equalising_time: float | None
