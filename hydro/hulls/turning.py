"""For a mesh that repair refuses: whether it is a sound hull that was read in the wrong axes."""

from collections.abc import Sequence

import numpy as np

from hullgeom.errors import InputError
from hullgeom.mesh import Mesh
from hullgeom.messages import tr
from hullgeom.placement import Placement, as_keys
from hullgeom.repair import make_solid
from hullgeom.symmetry import middle_of
from hydro.hulls.doubts import attitude_doubts

_MOST_TRIANGLES = 60_000  # Each try is a whole repair, and a refusal should be quick.
_WHOLE_DECK = 0.5  # Share of the length. Any hole closes as a deck, if it is turned to the top.


def axes_that_close(parts: Sequence[Mesh], placement: Placement, mirror: bool | None) -> str:
    """A clause that names the options under which the parts make a likely hull; empty if there are none."""
    if sum(len(part.faces) for part in parts) > _MOST_TRIANGLES:
        return ""
    length = "xyz"[int(parts[0].extents.argmax())]
    for up in (sign + axis for axis in "zyx" if axis != length for sign in "+-"):
        for forward in (f"+{length}", f"-{length}"):
            turn = Placement(forward=forward, up=up).matrix()
            if (forward, up) != ("+x", "+z") and _is_likely([part.transformed(turn) for part in parts], mirror):
                axes = {"forward": placement.file_axis(forward), "up": placement.file_axis(up)}
                if axes["up"] == placement.file_axis("+z"):
                    del axes["up"]
                elif axes["forward"] == placement.file_axis("+x"):
                    del axes["forward"]
                flags = " ".join(f"--{key}={axis}" for key, axis in axes.items())
                return tr("; it closes with {}, or in a ship file {}", flags, as_keys(**axes))
    return ""


def _is_likely(parts: list[Mesh], mirror: bool | None) -> bool:
    try:
        solid, repairs = make_solid(parts, mirror=mirror)
    except InputError:
        return False
    decks = [np.ptp(repair.edges[..., 0]) for repair in repairs if repair.kind == "deck"]
    kinds = {repair.kind for repair in repairs}
    is_closed = bool(kinds & {"transom", "mirror"}) and "high_gap" not in kinds
    is_meant = max(decks) > _WHOLE_DECK * solid.extents[0] if decks else is_closed
    return bool(is_meant and middle_of(solid).is_symmetric and not attitude_doubts(solid, Placement()))
