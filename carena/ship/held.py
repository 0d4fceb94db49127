"""A mesh or a `Hull` that is in no file, and the PLY file that holds all of it.

A hull's repairs and notes raise open points, so they go with its triangles, in the comments of that file.
"""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

import numpy as np

from carena.ship.contents import Held
from hullgeom.arrays import Floats
from hullgeom.errors import InputError
from hullgeom.formats import Geometry
from hullgeom.formats.files import read_bytes
from hullgeom.messages import tr
from hullgeom.repair import Repair
from hydro.hulls.hull import Hull

_MARK = b"comment carena-hull "
_WIDTH = 200  # Other programs' readers have a limit to a line.


@dataclass(frozen=True)
class Repaired(Geometry):
    """The triangles of what was a `Hull`, with the `repairs` that made it one."""

    repairs: tuple[Repair, ...] = ()

    def transformed(self, matrix: Floats) -> "Repaired":
        """By a turn and a scale."""
        scale = float(np.linalg.norm(matrix[0]))
        repairs = (
            replace(one, area=one.area * scale**2, volume_bound=one.volume_bound * scale**3, edges=one.edges @ matrix.T)
            for one in self.repairs
        )
        return replace(self, mesh=self.mesh.transformed(matrix), repairs=tuple(repairs))


def geometry_of(hull: Hull) -> Repaired:
    """As a file that says that it is in metres."""
    return Repaired(hull.solid, 1.0, hull.notes, hull.repairs)


def as_ply(held: Held) -> bytes:
    """Binary, in double precision."""
    mesh, lines = held.solid if isinstance(held, Hull) else held, [b"ply", b"format binary_little_endian 1.0"]
    if isinstance(held, Hull):
        repairs = [asdict(one) | {"edges": one.edges.tolist()} for one in held.repairs]
        history = json.dumps({"notes": held.notes, "repairs": repairs}, default=np.generic.item).encode()
        lines += [_MARK + history[at : at + _WIDTH] for at in range(0, len(history), _WIDTH)]
    lines += [b"element vertex %d" % len(mesh.vertices), *(b"property double " + axis for axis in (b"x", b"y", b"z"))]
    lines += [b"element face %d" % len(mesh.faces), b"property list uchar int vertex_indices", b"end_header", b""]
    faces = np.empty(len(mesh.faces), dtype=[("count", "u1"), ("corners", "<i4", 3)])
    faces["count"], faces["corners"] = 3, mesh.faces
    return b"\n".join(lines) + mesh.vertices.astype("<f8").tobytes() + faces.tobytes()


def with_history(geometry: Geometry, ply: Path) -> Geometry:
    """What was read from a PLY file, and any repairs and notes that `as_ply` put in it."""
    data = read_bytes(ply)
    header = data[: max(data.find(b"\nend_header"), 0)].splitlines()
    if not (text := b"".join(line.removeprefix(_MARK) for line in header if line.startswith(_MARK))):
        return geometry
    try:
        history = json.loads(text)
        repairs = tuple(
            Repair(
                str(one["kind"]),
                str(one["message"]),
                int(one["count"]),
                float(one["area"]),
                float(one["volume_bound"]),
                np.array(one["edges"], dtype=np.float64).reshape(-1, 2, 3),
            )
            for one in history["repairs"]
        )
        return Repaired(geometry.mesh, 1.0, tuple(map(str, history["notes"])), repairs)
    except (ValueError, KeyError, TypeError, OverflowError, RecursionError):
        raise InputError(tr("the file is damaged: its comments on the hull's repairs cannot be read")) from None
