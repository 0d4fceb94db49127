"""The pipes that a breach cuts, and the further rooms that they open.

A breach is one set: its rooms, and after the last room of the ship, the stows and the pipes that it cuts.
"""

from functools import reduce
from operator import or_

from hullgeom.arrays import Floats
from hullgeom.booleans import intersection
from hullgeom.mesh import Mesh
from hullgeom.prisms import block
from hullgeom.solid import Solid
from hydro.flooding.arrangement import SAME_PLACE
from hydro.flooding.pipes import Pipe
from hydro.flooding.spaces import Floodable, bits, mask_of

_GRAZED = 1e-6  # Share of a pipe: what only touches it does not cut it.


def further_rooms(floodable: Floodable, rooms: int, box: Floats | None) -> int:
    """Those, besides `rooms`, that the pipes in a box open. It has its lowest and its highest corner.

    Where many damages open the same rooms, one box does not stand for them all: give None.
    """
    return behind_pipes(floodable, with_pipes(floodable, rooms, box, by_solas=False))


def with_pipes(floodable: Floodable, rooms: int, box: Floats | None, *, by_solas: bool) -> int:
    """The breach of some rooms and of the pipes in its box. With no box, of every pipe that runs through the rooms."""
    if not floodable.pipes:
        return rooms
    damaged: list[Mesh]
    if box is None:
        damaged = [floodable.rooms[room].solid for room in bits(rooms) if len(floodable.rooms[room].solid.faces)]
    else:
        damaged = [block(*box)] if (box[1] > box[0]).all() else []

    def is_cut(pipe: Pipe) -> bool:
        if pipe.plan.is_waived and by_solas:
            return False
        # One that is waived has no opening to stand for it while it is whole.
        is_entered = pipe.plan.is_waived and pipe.rooms & rooms
        return bool(pipe.rooms & ~rooms) and bool(is_entered or any(enters(pipe.plan.solid, one) for one in damaged))

    return rooms | mask_of(n for n, pipe in enumerate(floodable.pipes, floodable.first_pipe) if is_cut(pipe))


def enters(pipe: Solid, space: Mesh) -> bool:
    """Whether it does more than touch."""
    if (pipe.bounds[0] >= space.bounds[1]).any() or (pipe.bounds[1] <= space.bounds[0]).any():
        return False
    return intersection([pipe, space]).volume > _GRAZED * pipe.volume


def pipes_of(floodable: Floodable, breach: int) -> list[Pipe]:
    """Those that it cuts."""
    return [floodable.pipes[number] for number in bits(breach >> floodable.first_pipe)]


def pipe_names(floodable: Floodable, breach: int) -> tuple[str, ...]:
    """Of those that it cuts."""
    return tuple(pipe.plan.name for pipe in pipes_of(floodable, breach))


def behind_pipes(floodable: Floodable, breach: int) -> int:
    """The rooms that it opens through pipes alone."""
    return reduce(or_, (pipe.rooms for pipe in pipes_of(floodable, breach)), 0) & ~breach


def ways_of(floodable: Floodable, breach: int) -> tuple[int, ...]:
    """The breaches to try for one: with all its pipes first, then those that lead to one side, and each alone.

    A lesser damage may cut fewer, and one room may fill before another. A pipe that opens nothing new is left out.
    """
    rooms = breach & (1 << floodable.first_pipe) - 1
    leading: dict[int, int] = {}  # One pipe to each set of further rooms.
    for number in bits(breach ^ rooms):
        if further := behind_pipes(floodable, rooms | 1 << number):
            leading.setdefault(further, 1 << number)
    middle = floodable.vessel.bare_hull.bounds[:, 1].mean()

    def keeps_to(side: int, further: int) -> bool:
        return all(side * (floodable.rooms[room].solid.centre[1] - middle) > -SAME_PLACE for room in bits(further))

    sides = [sum(pipe for further, pipe in leading.items() if keeps_to(side, further)) for side in (1, -1)]
    choices = dict.fromkeys([sum(leading.values()), *sides, *leading.values()])
    return tuple(rooms | pipes for pipes in choices if pipes) or (rooms,)
